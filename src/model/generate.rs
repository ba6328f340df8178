//! Seeded workflows with the paper's parameter ranges.
//!
//! A link to a generated workflow stores only its recipe, so the output for a recipe must never change.

use super::error::{Result, refuse};
use super::limits;
use super::processor::Processor;

use super::graph::Edge;
use super::random::Random;
use super::task::{Task, Time};
use super::text::quoted;
use super::workflow::Workflow;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    Fft,
    Gauss,
    Layered,
    ForkJoin,
}

impl Shape {
    pub const ALL: [Self; 4] = [Self::Fft, Self::Gauss, Self::Layered, Self::ForkJoin];

    pub fn id(self) -> &'static str {
        ["fft", "gauss", "layered", "fork-join"][self as usize]
    }

    pub fn name(self) -> &'static str {
        [
            "Fast Fourier transform",
            "Gaussian elimination",
            "Layered random",
            "Fork-join",
        ][self as usize]
    }

    /// The paper's sizes for its own two graphs.
    pub fn default_size(self) -> usize {
        [5, 20, 50, 30][self as usize]
    }

    pub fn size_meaning(self) -> &'static str {
        ["ρ: 2^ρ points", "ρ: matrix rows", "tasks", "tasks"][self as usize]
    }

    pub fn parse(id: &str) -> Result<Self> {
        match Self::ALL.into_iter().find(|shape| shape.id() == id) {
            Some(shape) => Ok(shape),
            None => refuse!(
                "there is no generator {}; choose fft, gauss, layered or fork-join",
                quoted(id)
            ),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recipe {
    pub shape: Shape,
    pub size: usize,
    pub processors: usize,
    pub seed: u64,
}

impl Recipe {
    /// One of the paper's settings: 32 processors.
    pub fn standard(shape: Shape, seed: u64) -> Self {
        Self {
            shape,
            size: shape.default_size(),
            processors: 32,
            seed,
        }
    }

    /// The number of tasks, if the recipe is within the limits.
    pub fn task_count(&self) -> Result<usize> {
        let smallest = if self.shape == Shape::Gauss { 2 } else { 1 };
        if self.size < smallest {
            refuse!(
                "the size of {} must be at least {smallest}",
                self.shape.id()
            );
        }
        if self.processors == 0 {
            refuse!("there must be at least one processor");
        }
        limits::PROCESSORS.check(self.processors)?;
        limits::TASKS.check(self.size)?;
        let count = match self.shape {
            Shape::Fft => ((2 + self.size) << self.size.min(16)) - 1,
            Shape::Gauss => (self.size * self.size + self.size - 2) / 2,
            Shape::Layered | Shape::ForkJoin => self.size,
        };
        limits::TASKS.check(count).map(|()| count)
    }

    pub fn name(&self) -> String {
        format!(
            "{}, {} tasks",
            self.shape.name(),
            self.task_count().unwrap_or(0)
        )
    }

    pub fn workflow(&self) -> Result<Workflow> {
        let count = self.task_count()?;
        let random = &mut Random::new(self.seed);
        let processors = (1..=self.processors)
            .map(|number| random_processor(number, random))
            .collect();
        let pairs = match self.shape {
            Shape::Fft => fft(self.size),
            Shape::Gauss => gauss(self.size),
            Shape::Layered => layered(count, random),
            Shape::ForkJoin => fork_join(count, random),
        };
        let mut time = || (10 + random.below(91)) as f64;
        let mut times = || Time::Each((0..self.processors).map(|_| Some(time())).collect());
        let tasks = (1..=count)
            .map(|number| Task::new(format!("T{number}"), times()))
            .collect();
        let edges = pairs
            .into_iter()
            .map(|(from, to)| Edge::new(from, to, time()))
            .collect();
        Ok(Workflow {
            processors,
            tasks,
            edges,
            ..Workflow::default()
        })
    }
}

pub fn random_processor(number: usize, random: &mut Random) -> Processor {
    let mut draw = |low, high, scale: f64| libm::round(random.between(low, high) * scale) / scale;
    Processor {
        static_power: draw(0.4, 0.8, 1e3),
        capacitance: draw(0.8, 1.3, 1e3),
        exponent: draw(2.7, 3.0, 1e3),
        fault_rate: draw(1e-6, 1e-5, 1e9),
        fault_sensitivity: draw(1.0, 3.0, 1e3),
        ..Processor::typical(format!("P{number}"))
    }
}

type Pairs = Vec<(usize, usize)>;

/// A binary tree of recursive calls, then `depth` levels of butterflies.
fn fft(depth: usize) -> Pairs {
    let points = 1 << depth;
    let mut pairs: Pairs = (1..2 * points - 1)
        .map(|child| ((child - 1) / 2, child))
        .collect();
    for level in 0..depth {
        let first = points - 1 + level * points;
        for point in 0..points {
            pairs.extend(
                [point, point ^ (1 << level)].map(|next| (first + point, first + points + next)),
            );
        }
    }
    pairs
}

/// Each step has a pivot and an update for each column that is left.
fn gauss(rows: usize) -> Pairs {
    let (mut pairs, mut pivot) = (Pairs::new(), 0);
    for updates in (1..rows).rev() {
        pairs.extend((1..=updates).map(|column| (pivot, pivot + column)));
        if updates > 1 {
            pairs.extend((1..=updates).map(|column| (pivot + column, pivot + updates + column)));
        }
        pivot += updates + 1;
    }
    pairs
}

/// Layers of about √n tasks, each with one to three predecessors in the layer before.
fn layered(count: usize, random: &mut Random) -> Pairs {
    let (mut pairs, mut previous, typical) = (Pairs::new(), 0..0, count.isqrt());
    while previous.end < count {
        let width = typical.div_ceil(2) + random.below(typical + 1);
        let layer = previous.end..count.min(previous.end + width);
        for task in layer.clone().filter(|_| !previous.is_empty()) {
            let first = pairs.len();
            for _ in 0..=random.below(3) {
                let pair = (previous.start + random.below(previous.len()), task);
                if !pairs[first..].contains(&pair) {
                    pairs.push(pair);
                }
            }
        }
        previous = layer;
    }
    pairs
}

/// Stages that fan out from one task and meet in the next.
fn fork_join(count: usize, random: &mut Random) -> Pairs {
    let (mut pairs, mut fork) = (Pairs::new(), 0);
    while fork + 1 < count {
        let join = (fork + 3 + random.below(2 * count.isqrt())).min(count - 1);
        if join == fork + 1 {
            pairs.push((fork, join));
        }
        pairs.extend((fork + 1..join).flat_map(|branch| [(fork, branch), (branch, join)]));
        fork = join;
    }
    pairs
}
