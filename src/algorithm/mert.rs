//! MERT: Algorithm 1 of the paper.

use super::builder::{Builder, Reason, least_score};
use super::lanes::{self, Lanes, all};
use super::outcome::Findings;
use super::registry::{About, Family, Knob};
use super::shares::Shares;
use super::sweep::{Placer, Survey, Sweep};
use super::trace::Rule;
use super::{Allocation, Context};
use crate::model::numeric::greatest;
use crate::model::options::FrequencyStep;

pub const ABOUT: About = About {
    id: "mert",
    name: "MERT",
    spelled_out: "Makespan and Energy under a Reliability Target",
    summary: "Places the tasks that wait longest for an early finish and the rest for low energy, one copy each.",
    family: Family::SingleCopy,
    then: Some(FrequencyStep::Soea),
    knobs: &[Knob::Ell, Knob::Alpha],
};

/// Scores this close differ only by rounding.
const TIE: f64 = 1e-12;

/// Takes `O(n·m + e)` for each of the sweep's candidates.
pub fn allocate(context: Context) -> Allocation {
    let (plan, chosen) = sweep(context).choose::<Mert>();
    let findings = Findings {
        ell: Some(chosen.ell),
        alpha: Some(chosen.weight),
        ..Findings::default()
    };
    Allocation { plan, findings }
}

pub fn survey(context: Context) -> Survey {
    sweep(context).survey::<Mert>()
}

/// Lines 1 to 3. The task order is the context's, and the sweep sorts the tasks by wait time (Eq. 21).
fn sweep(context: Context) -> Sweep {
    let problem = context.problem;
    let wait = |task| {
        greatest(
            problem
                .graph()
                .predecessors(task)
                .iter()
                .map(|link| link.time),
        ) + problem.mean_time(task)
    };
    let tenths = || (0..=10).map(|tenths| f64::from(tenths) / 10.0).collect();
    let alphas = context
        .options
        .alpha
        .map_or_else(tenths, |alpha| vec![alpha]);
    Sweep::new(
        context,
        "wait time",
        (0..problem.task_count()).map(wait).collect(),
        alphas,
    )
}

struct Mert {
    shares: Shares,
    time_scales: Vec<Scale>,
    finishes: Vec<f64>,
    scores: Vec<f64>,
}

impl Placer for Mert {
    fn new(context: Context) -> Self {
        let problem = context.problem;
        Self {
            shares: Shares::proportional(context, problem.least_hazards()),
            time_scales: (0..problem.task_count())
                .map(|task| Scale::of(problem.times(task)))
                .collect(),
            finishes: vec![0.0; problem.processor_count()],
            scores: vec![0.0; problem.processor_count()],
        }
    }

    /// The body of the loop at line 4.
    #[inline]
    fn place(&mut self, builder: &mut Builder, task: usize, among_first: bool, alpha: f64) {
        // Lines 5 and 6: the task's target (Eq. 19). The set δ is the processors within it.
        let allowance = builder.single_copy_allowance(&self.shares, task);
        if !among_first {
            // The else branch of line 7.
            return builder.place_cheapest(task, allowance);
        }
        // Line 8.
        let problem = builder.context.problem;
        builder.timeline.finishes(task, &mut self.finishes);
        let (by_finish, by_time) = (Scale::of(&self.finishes), self.time_scales[task]);
        lanes::combine(
            &mut self.scores,
            &self.finishes,
            problem.times(task),
            |finish, time| {
                by_finish.apply(finish) * all(alpha) + by_time.apply(time) * all(1.0 - alpha)
            },
        );
        let best = least_score(
            &self.scores,
            &self.finishes,
            problem.hazards(task),
            allowance,
            TIE,
        );
        let reason = Reason {
            scores: &self.scores,
            ..Reason::new(Rule::MertScore { alpha }, allowance)
        };
        builder.place(task, &[best], &reason);
    }
}

/// Min-max scaling over the processors where a task can run, with 0/0 as 0.
#[derive(Clone, Copy)]
struct Scale {
    least: f64,
    per_unit: f64,
}

impl Scale {
    #[inline(always)]
    fn of(values: &[f64]) -> Self {
        let (least, greatest) = lanes::finite_range(values);
        let span = greatest - least;
        Self {
            least,
            per_unit: if span > f64::MIN_POSITIVE {
                1.0 / span
            } else {
                0.0
            },
        }
    }

    #[inline(always)]
    fn apply(self, values: Lanes) -> Lanes {
        (values - all(self.least)) * all(self.per_unit)
    }
}
