//! What a generator is asked for.

use crate::model::error::{Result, refuse};
use crate::model::limits::{self, check_range};
use crate::model::text::{exact, quoted};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    Fft,
    Gauss,
    Layered,
    ForkJoin,
    Random,
}

impl Shape {
    pub const ALL: [Self; 5] = [
        Self::Fft,
        Self::Gauss,
        Self::Layered,
        Self::ForkJoin,
        Self::Random,
    ];

    pub fn id(self) -> &'static str {
        ["fft", "gauss", "layered", "fork-join", "random"][self as usize]
    }

    pub fn name(self) -> &'static str {
        [
            "Fast Fourier transform",
            "Gaussian elimination",
            "Layered random",
            "Fork-join",
            "Random",
        ][self as usize]
    }

    /// The paper's sizes for its own two graphs.
    pub fn default_size(self) -> usize {
        [5, 20, 50, 30, 50][self as usize]
    }

    pub fn size_meaning(self) -> &'static str {
        match self {
            Self::Fft => "ρ: 2^ρ points",
            Self::Gauss => "ρ: matrix rows",
            _ => "tasks",
        }
    }

    pub fn parse(id: &str) -> Result<Self> {
        match Self::ALL.into_iter().find(|shape| shape.id() == id) {
            Some(shape) => Ok(shape),
            None => refuse!(
                "there is no generator {}; choose from {}",
                quoted(id),
                Self::ALL.map(Self::id).join(", ")
            ),
        }
    }

    /// For an empty field.
    pub fn default_in_words(self, factor: Factor) -> String {
        Recipe::standard(self, 0)
            .get(factor)
            .map_or("not set".into(), exact)
    }

    pub fn factors(self) -> &'static [Factor] {
        &Factor::ALL[..if self == Self::Random { 6 } else { 4 }]
    }
}

/// A number in a recipe, which an experiment may vary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Factor {
    Size,
    Processors,
    /// The communication-to-computation ratio: the mean time of an edge over that of a task.
    Ccr,
    /// β: a task's times lie within `1 ± β/2` of their mean.
    Heterogeneity,
    /// α: a level has about `α·√n` tasks.
    Width,
    OutDegree,
}

impl Factor {
    pub const ALL: [Self; 6] = [
        Self::Size,
        Self::Processors,
        Self::Ccr,
        Self::Heterogeneity,
        Self::Width,
        Self::OutDegree,
    ];

    /// As columns and options have it.
    pub fn id(self) -> &'static str {
        [
            "size",
            "processors",
            "ccr",
            "heterogeneity",
            "width",
            "out_degree",
        ][self as usize]
    }

    pub fn parse(id: &str) -> Result<Self> {
        match Self::ALL.into_iter().find(|factor| factor.id() == id) {
            Some(factor) => Ok(factor),
            None => refuse!(
                "there is no factor {}; choose from {}",
                quoted(id),
                Self::ALL.map(Self::id).join(", ")
            ),
        }
    }

    /// For fields and axes.
    pub fn title(self, shape: Shape) -> String {
        match self {
            Self::Size => return format!("Size ({})", shape.size_meaning()),
            Self::Processors => "Processors",
            Self::Ccr => "Communication (CCR)",
            Self::Heterogeneity => "Heterogeneity, 0 to 2",
            Self::Width => "Width",
            Self::OutDegree => "Out-degree",
        }
        .into()
    }

    pub fn is_whole(self) -> bool {
        matches!(self, Self::Size | Self::Processors | Self::OutDegree)
    }

    pub fn name(self) -> &'static str {
        [
            "the size",
            "the number of processors",
            "the CCR",
            "the heterogeneity",
            "the width",
            "the out-degree",
        ][self as usize]
    }

    pub fn check(self, value: f64) -> Result<()> {
        if self.is_whole() && !(value >= 0.0 && libm::trunc(value) == value) {
            refuse!(
                "{} is {}, but must be a whole number, 1 or more",
                self.name(),
                exact(value)
            );
        }
        let range = match self {
            Self::Processors if value == 0.0 => refuse!("there must be at least one processor"),
            Self::Processors => return limits::PROCESSORS.check(value as usize),
            Self::Size => return limits::TASKS.check(value as usize),
            Self::Ccr => (0.0, 1e6),
            Self::Heterogeneity => (0.0, 2.0),
            Self::Width => (1e-3, 1e3),
            Self::OutDegree => (1.0, limits::TASKS.most as f64),
        };
        check_range(self.name(), value, range)
    }
}

/// By [`Factor`].
pub type Levels = [Option<f64>; Factor::ALL.len()];

/// What `random` takes where it is given nothing. Links depend on these too.
const DEFAULTS_OF_RANDOM: Levels = [None, None, Some(1.0), Some(0.5), Some(1.0), Some(3.0)];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    pub shape: Shape,
    pub size: usize,
    pub processors: usize,
    pub ccr: Option<f64>,
    pub heterogeneity: Option<f64>,
    pub width: Option<f64>,
    pub out_degree: Option<f64>,
    pub seed: u64,
}

impl Recipe {
    pub fn new(shape: Shape, size: usize, processors: usize, seed: u64) -> Self {
        Self {
            shape,
            size,
            processors,
            ccr: None,
            heterogeneity: None,
            width: None,
            out_degree: None,
            seed,
        }
    }

    /// One of the paper's settings: 32 processors.
    pub fn standard(shape: Shape, seed: u64) -> Self {
        Self::new(shape, shape.default_size(), 32, seed)
    }

    /// The value that the generator uses, if it uses one.
    pub fn get(&self, factor: Factor) -> Option<f64> {
        let given = match factor {
            Factor::Size => Some(self.size as f64),
            Factor::Processors => Some(self.processors as f64),
            Factor::Ccr => self.ccr,
            Factor::Heterogeneity => self.heterogeneity,
            Factor::Width => self.width,
            Factor::OutDegree => self.out_degree,
        };
        given.or(DEFAULTS_OF_RANDOM[factor as usize].filter(|_| self.shape == Shape::Random))
    }

    pub fn levels(&self) -> Levels {
        Factor::ALL.map(|factor| self.get(factor))
    }

    /// `None` stands for the shape's default.
    pub fn with(mut self, factor: Factor, value: Option<f64>) -> Result<Self> {
        value.map_or(Ok(()), |value| factor.check(value))?;
        let standard = Self::standard(self.shape, self.seed);
        let whole = |usual: usize| value.map_or(usual, |value| value as usize);
        match factor {
            Factor::Size => self.size = whole(standard.size),
            Factor::Processors => self.processors = whole(standard.processors),
            Factor::Ccr => self.ccr = value,
            Factor::Heterogeneity => self.heterogeneity = value,
            Factor::Width => self.width = value,
            Factor::OutDegree => self.out_degree = value,
        }
        Ok(self)
    }

    pub fn with_levels(self, levels: Levels) -> Result<Self> {
        let set = |recipe: Self, factor: Factor| recipe.with(factor, levels[factor as usize]);
        Factor::ALL.into_iter().try_fold(self, set)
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
        for factor in Factor::ALL {
            let Some(value) = self.get(factor) else {
                continue;
            };
            factor.check(value)?;
            if !self.shape.factors().contains(&factor) {
                refuse!(
                    "{} is only for the shape random, and not for {}",
                    factor.name(),
                    self.shape.id()
                );
            }
        }
        let count = match self.shape {
            Shape::Fft => ((2 + self.size) << self.size.min(16)) - 1,
            Shape::Gauss => (self.size * self.size + self.size - 2) / 2,
            _ => self.size,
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
}
