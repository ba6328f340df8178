//! The processors as Frontier sees them: kinds of interchangeable ones, and the clocks that they share.

use crate::model::numeric::{greatest, least, least_by};
use crate::model::physics::cost::{Cost, OperatingPoint};
use crate::model::physics::evaluate::standing_energy;
use crate::model::physics::processor::Physics;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;
use std::ops::Range;

/// Bounds and lists weigh this many options of all tasks together, and take levels in bands to fit.
const MOST_OPTIONS: usize = 400_000;
const FEWEST_BANDS: usize = 3;

/// A level for each shared clock, as an index into its points. A shorter one leaves the last clocks open.
pub type Setting = Vec<usize>;

/// Cores on which every task costs the same.
pub struct Kind {
    pub cores: Vec<usize>,
    pub clock: Option<usize>,
    /// By rising frequency.
    pub points: Vec<OperatingPoint>,
    /// For bounds: no frequency beats all of these. Each has the best time, energy and hazard of a band.
    optimistic: Vec<OperatingPoint>,
    /// For lists: indices of the points that are worth trying, the cheapest and the safest among them.
    sampled: Vec<usize>,
    safest: usize,
}

impl Kind {
    fn new(physics: &Physics, clock: Option<usize>, most_bands: [usize; 2]) -> Self {
        let points = physics.steps();
        let last = points.len() - 1;
        let [width, stride] = most_bands.map(|most| points.len().div_ceil(most));
        // A formula also has the frequencies between its points, so its bands overlap by one.
        let overlap = usize::from(physics.levels().is_none());
        let band = |first: usize| best_of(&points[first..=last.min(first + width - 1 + overlap)]);
        let best = |cost: fn(&OperatingPoint) -> f64| {
            least_by((0..=last).rev(), |index| cost(&points[index])).unwrap_or(last)
        };
        let (cheapest, safest) = (
            best(|point| point.energy_rate),
            best(|point| point.hazard_rate),
        );
        let is_sampled = |&index: &usize| {
            (last - index).is_multiple_of(stride) || index == cheapest || index == safest
        };
        Self {
            cores: Vec::new(),
            clock,
            optimistic: (0..=last).step_by(width).map(band).collect(),
            sampled: (0..=last).filter(is_sampled).collect(),
            safest,
            points,
        }
    }

    /// Its level, if the setting fixes it.
    #[inline(always)]
    pub fn fixed_level(&self, setting: &[usize]) -> Option<usize> {
        setting.get(self.clock?).copied()
    }

    pub fn optimistic(&self, setting: &[usize]) -> &[OperatingPoint] {
        self.fixed_level(setting)
            .map_or(&self.optimistic, |level| &self.points[level..=level])
    }

    pub fn sampled<'a>(&'a self, setting: &'a [usize]) -> &'a [usize] {
        self.clock
            .map_or(&self.sampled, |clock| &setting[clock..=clock])
    }

    pub fn safest(&self, setting: &[usize]) -> usize {
        self.fixed_level(setting).unwrap_or(self.safest)
    }

    pub fn fastest(&self, setting: &[usize]) -> usize {
        self.fixed_level(setting).unwrap_or(self.points.len() - 1)
    }

    /// The level of least energy plus weighted hazard plus weighted time.
    pub fn level_at(&self, hazard_multiplier: f64, time_multiplier: f64) -> usize {
        let cost = |level: usize| {
            let Cost {
                duration,
                energy,
                hazard,
            } = self.points[level].cost(1.0);
            energy + hazard_multiplier * hazard + time_multiplier * duration
        };
        least_by((0..self.points.len()).rev(), cost).unwrap_or(0)
    }

    /// The index of this frequency, or of the next faster one.
    pub fn level_of(&self, frequency: f64) -> usize {
        self.points
            .partition_point(|point| point.frequency < frequency)
            .min(self.points.len() - 1)
    }
}

fn best_of(band: &[OperatingPoint]) -> OperatingPoint {
    OperatingPoint {
        frequency: band[band.len() - 1].frequency,
        energy_rate: least(band.iter().map(|point| point.energy_rate)),
        hazard_rate: least(band.iter().map(|point| point.hazard_rate)),
    }
}

pub struct Platform<'a> {
    pub problem: &'a Problem,
    pub kinds: Vec<Kind>,
    /// By processor.
    pub kind_of: Vec<usize>,
    /// By clock: one of the kinds that run on it.
    clocks: Vec<usize>,
}

impl<'a> Platform<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (physics, tasks) = (problem.physics(), 0..problem.task_count());
        let mut firsts: Vec<usize> = Vec::new();
        let mut kind_of = Vec::new();
        for core in 0..physics.len() {
            let has_same_times = |other: usize| {
                tasks
                    .clone()
                    .all(|task| problem.times(task)[core] == problem.times(task)[other])
            };
            let twin = firsts.iter().position(|&first| {
                physics[first].is_twin_of(&physics[core]) && has_same_times(first)
            });
            kind_of.push(twin.unwrap_or(firsts.len()));
            firsts.extend(twin.is_none().then_some(core));
        }
        // A bound looks at each kind, and a list at each core.
        let most_bands = [firsts.len(), physics.len()]
            .map(|hosts| (MOST_OPTIONS / (tasks.len() * hosts)).max(FEWEST_BANDS));
        let (mut kinds, mut clocks) = (Vec::new(), Vec::<usize>::new());
        for (kind, &first) in firsts.iter().enumerate() {
            let clock = physics[first].shared_clock().map(|cluster| {
                let known = clocks
                    .iter()
                    .position(|&other| physics[firsts[other]].shared_clock() == Some(cluster));
                clocks.extend(known.is_none().then_some(kind));
                known.unwrap_or(clocks.len() - 1)
            });
            kinds.push(Kind::new(&physics[first], clock, most_bands));
        }
        kind_of
            .iter()
            .enumerate()
            .for_each(|(core, &kind)| kinds[kind].cores.push(core));
        Self {
            problem,
            kinds,
            kind_of,
            clocks,
        }
    }

    /// The task's time at full speed on this kind, or infinity.
    #[inline(always)]
    pub fn work(&self, task: usize, kind: usize) -> f64 {
        self.problem.times(task)[self.kinds[kind].cores[0]]
    }

    pub fn clock_count(&self) -> usize {
        self.clocks.len()
    }

    pub fn levels(&self, clock: usize) -> Range<usize> {
        0..self.kinds[self.clocks[clock]].points.len()
    }

    /// The levels for the clock that comes after those of `setting`. Two clusters that are alike could
    /// trade places, so the later is never the faster.
    pub fn next_levels(&self, setting: &[usize]) -> Range<usize> {
        let clock = setting.len();
        let twin = (0..clock)
            .rev()
            .find(|&earlier| self.are_alike(earlier, clock));
        twin.map_or(self.levels(clock), |twin| 0..setting[twin] + 1)
    }

    fn are_alike(&self, first: usize, second: usize) -> bool {
        let has_one_kind = |clock| {
            self.kinds
                .iter()
                .filter(|kind| kind.clock == Some(clock))
                .count()
                == 1
        };
        let [a, b] = [first, second].map(|clock| self.clocks[clock]);
        self.kinds[a].points == self.kinds[b].points
            && self.kinds[a].cores.len() == self.kinds[b].cores.len()
            && self.problem.network().is_uniform()
            && has_one_kind(first)
            && has_one_kind(second)
            && (0..self.problem.task_count()).all(|task| self.work(task, a) == self.work(task, b))
    }

    /// Each clock at the level that `choose` picks for one of its kinds.
    pub fn setting(&self, choose: impl Fn(&Kind) -> usize) -> Setting {
        self.clocks
            .iter()
            .map(|&kind| choose(&self.kinds[kind]))
            .collect()
    }

    /// The setting that a plan keeps to. A clock that it does not use is at its lowest level.
    pub fn setting_of(&self, plan: &[Placement]) -> Setting {
        let mut setting = vec![0; self.clocks.len()];
        for copy in plan {
            let kind = &self.kinds[self.kind_of[copy.processor]];
            if let Some(clock) = kind.clock {
                setting[clock] = kind.level_of(copy.frequency);
            }
        }
        setting
    }

    /// The longest that one core can be busy in a schedule of this makespan that is on time.
    pub fn capacity(&self, makespan: f64) -> f64 {
        let (problem, jobs) = (self.problem, self.problem.jobs());
        match problem
            .period()
            .filter(|_| problem.windows().is_some() && makespan.is_finite())
        {
            Some(period) if jobs.repeat() => period,
            Some(period) => period.min(makespan),
            None => makespan,
        }
    }

    /// More than the copies of any schedule of this length take: every core at its highest power throughout.
    pub fn most_energy(&self, makespan: f64) -> f64 {
        /// Room for rounding, and for the tolerance of a deadline.
        const MARGIN: f64 = 1.01;
        let power = |point: &OperatingPoint| point.energy_rate * point.frequency;
        let of_kind =
            |kind: &Kind| kind.cores.len() as f64 * greatest(kind.points.iter().map(power));
        let running = self.kinds.iter().map(of_kind).sum::<f64>() * self.capacity(makespan);
        (running + standing_energy(self.problem, makespan)) * MARGIN + f64::MIN_POSITIVE
    }

    /// By task: its shortest duration at this setting.
    pub fn least_durations(&self, setting: &[usize]) -> Vec<f64> {
        let fastest: Vec<OperatingPoint> = self
            .kinds
            .iter()
            .map(|kind| kind.points[kind.fastest(setting)])
            .collect();
        let of_task = |task| {
            let kinds = fastest.iter().enumerate();
            least(kinds.map(|(kind, point)| point.cost(self.work(task, kind)).duration))
        };
        (0..self.problem.task_count()).map(of_task).collect()
    }
}
