//! MERT, the paper's method for single copies.
//!
//! - **Source:** Algorithm 1 of the paper. Comments give its line numbers.
//! - **Idea:** give each task a share of the hazard that it is sure to be able to keep. Within it,
//!   place the ℓ tasks that wait longest for time, and the rest for energy.
//! - **Cost:** `O(n·m + e)` for each candidate of the sweep, which has 11 values of α for each of
//!   up to 256 values of ℓ.

use crate::algorithm::baseline::energy_to_beat::energy_to_beat;
use crate::algorithm::frequency::{self, soea};
use crate::algorithm::list::builder::{Builder, Reason, least_score};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::Shares;
use crate::algorithm::list::trace::Rule;
use crate::algorithm::method::{About, Allocation, Family, Findings, Knob};
use crate::algorithm::sweep::batch::Batch;
use crate::algorithm::sweep::candidate::Candidates;
use crate::algorithm::sweep::{Placer, Setup, Sweep};
use crate::model::lanes::{CmpGt, Lanes, all};
use crate::model::numeric::{greatest, least};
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

const ALPHAS: [f64; 11] = [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0];
/// Scores this close differ only by rounding.
const TIE: f64 = 1e-12;
/// Dividing by less could overflow.
const LEAST_SPAN: f64 = f64::MIN_POSITIVE;

pub fn allocate(context: Context) -> Allocation {
    let (plan, chosen) = sweep(context).choose::<Mert>();
    let findings = Findings {
        ell: Some(chosen.ell),
        alpha: Some(chosen.weight),
        ..Findings::default()
    };
    Allocation { plan, findings }
}

pub fn candidates(context: Context) -> Candidates {
    sweep(context).candidates::<Mert>()
}

/// Line 1 is the context's order, and the sweep does the sorting of line 3.
fn sweep(context: Context) -> Sweep {
    let problem = context.problem;
    // Line 2 (Eq. 21).
    let wait = |task| {
        let inputs = problem.data_graph().predecessors(task).iter();
        greatest(inputs.map(|link| problem.network().mean_time(link.transfer)))
            + problem.mean_time(task)
    };
    let setup = Setup {
        priorities: (0..problem.task_count()).map(wait).collect(),
        measure: "wait time",
        weights: context
            .options
            .alpha
            .map_or(ALPHAS.into(), |alpha| vec![alpha]),
        slow_down: soea::solve,
        slow_plan: frequency::slow_single_copies,
        energy_to_beat,
    };
    Sweep::new(context, setup)
}

struct Mert {
    shares: Shares,
    time_scales: Vec<Scale>,
}

impl Placer for Mert {
    fn new(context: Context) -> Self {
        let problem = context.problem;
        Self {
            shares: Shares::proportional(context, problem.least_hazards()),
            time_scales: (0..problem.task_count())
                .map(|task| Scale::of(problem.times(task)))
                .collect(),
        }
    }

    /// The body of the loop at line 4.
    fn place(&self, builder: &mut Builder, task: usize, among_first: bool, alpha: f64) {
        // Lines 5 and 6: the task's target (Eq. 19). The set δ is the processors within it.
        let allowance = builder.single_copy_allowance(&self.shares, task);
        if !among_first {
            // The else branch of line 7.
            return builder.place_cheapest(task, allowance);
        }
        // Line 8.
        let (problem, finishes) = (builder.context.problem, builder.finishes(task));
        let (by_finish, by_time) = (Scale::of(&finishes), self.time_scales[task]);
        let score = |(&finish, &time)| {
            by_finish.apply(finish) * alpha + by_time.apply(time) * (1.0 - alpha)
        };
        let scores = Vec::from_iter(finishes.iter().zip(problem.times(task)).map(score));
        let best = least_score(&scores, &finishes, problem.hazards(task), allowance, TIE);
        let reason = Reason {
            scores: &scores,
            ..Reason::new(Rule::MertScore { alpha }, allowance)
        };
        builder.place(task, &[best], &reason);
    }

    #[inline(always)]
    fn place_in_step(&self, batch: &mut Batch, task: usize, among_first: bool, alphas: Lanes) {
        let (turn, allowance) = (
            batch.turn(),
            batch.single_copy_allowance(&self.shares, task),
        );
        if !among_first {
            return batch.place_cheapest(&turn, allowance);
        }
        let (earliest, latest) = match batch.shortlist(&turn, allowance) {
            // It wins on any scale.
            1 => (Lanes::ZERO, Lanes::ZERO),
            _ => batch.finish_range(&turn),
        };
        let span = latest - earliest;
        let per_unit = (all(1.0) / span) & span.cmp_gt(all(LEAST_SPAN));
        let (times, by_time) = (batch.context.problem.times(task), self.time_scales[task]);
        batch.place_least(&turn, allowance, TIE, |processor, finish| {
            let time = all(by_time.apply(times[processor]));
            (finish - earliest) * per_unit * alphas + time * (all(1.0) - alphas)
        });
    }
}

/// Min-max scaling over the processors where a task can run, with 0/0 as 0.
#[derive(Clone, Copy)]
struct Scale {
    least: f64,
    per_unit: f64,
}

impl Scale {
    fn of(values: &[f64]) -> Self {
        let finite = || values.iter().copied().filter(|value| value.is_finite());
        let least = least(finite());
        let span = greatest(finite()) - least;
        Self {
            least,
            per_unit: if span > LEAST_SPAN { 1.0 / span } else { 0.0 },
        }
    }

    #[inline(always)]
    fn apply(self, value: f64) -> f64 {
        (value - self.least) * self.per_unit
    }
}
