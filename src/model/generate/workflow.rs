//! Draws the workflow that a recipe describes.

use super::edges;
use super::recipe::{Factor, Recipe, Shape};
use crate::model::error::Result;
use crate::model::graph::Edge;
use crate::model::processor::Processor;
use crate::model::random::Random;
use crate::model::task::{Task, Time};
use crate::model::workflow::Workflow;

impl Recipe {
    pub fn workflow(&self) -> Result<Workflow> {
        let count = self.task_count()?;
        let random = &mut Random::new(self.seed);
        let processors = (1..=self.processors)
            .map(|number| random_processor(number, random))
            .collect();
        let pairs = match self.shape {
            Shape::Fft => edges::fft(self.size),
            Shape::Gauss => edges::gauss(self.size),
            Shape::Layered => edges::layered(count, random),
            Shape::ForkJoin => edges::fork_join(count, random),
            Shape::Random => {
                let of = |factor| self.get(factor).unwrap_or_default();
                edges::random(
                    count,
                    of(Factor::Width),
                    of(Factor::OutDegree) as usize,
                    random,
                )?
            }
        };
        let (mut tasks, mut all_times) = (Vec::new(), 0.0);
        for number in 1..=count {
            let times = self.times_of_task(random);
            all_times += times.iter().flatten().sum::<f64>();
            tasks.push(Task::new(format!("T{number}"), Time::Each(times.into())));
        }
        let edge = |(from, to)| Edge::new(from, to, random_time(random));
        let mut edges = Vec::from_iter(pairs.into_iter().map(edge));
        if let Some(ccr) = self.get(Factor::Ccr) {
            scale_to_mean(
                &mut edges,
                ccr * all_times / (count * self.processors) as f64,
            );
        }
        Ok(Workflow {
            processors,
            tasks,
            edges,
            ..Workflow::default()
        })
    }

    /// With a heterogeneity β they lie within `1 ± β/2` of one mean, and else each is drawn alone.
    fn times_of_task(&self, random: &mut Random) -> Vec<Option<f64>> {
        let spread = (self.get(Factor::Heterogeneity)).map(|beta| (random_time(random), beta));
        let mut time = || match spread {
            None => random_time(random),
            // In hundredths, cut towards the mean so that they stay in range.
            Some((mean, beta)) => {
                let hundredths = 100.0 * mean;
                (hundredths + libm::trunc(hundredths * beta * (random.unit() - 0.5))) / 100.0
            }
        };
        (0..self.processors).map(|_| Some(time())).collect()
    }
}

fn random_time(random: &mut Random) -> f64 {
    (10 + random.below(91)) as f64
}

fn scale_to_mean(edges: &mut [Edge], mean: f64) {
    let scale = mean * edges.len() as f64 / edges.iter().map(|edge| edge.time).sum::<f64>();
    edges.iter_mut().for_each(|edge| edge.time *= scale);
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
