//! ODS, the out-degree scheduler.
//!
//! - **Source:** Huang et al. (2020), as Section 5 of the paper describes it.
//! - **Idea:** place the ℓ tasks of most successors for an early finish, with a weight θ on the
//!   time that a failure would waste, and the rest for energy. Tasks have no share of the hazard,
//!   so it can miss the target.
//! - **Cost:** `O(n·m + e)` for each candidate of the sweep, which has 10 values of θ for each of
//!   up to 256 values of ℓ.

use super::energy_to_beat::energy_to_beat;
use crate::algorithm::frequency::{self, soea};
use crate::algorithm::list::builder::{Builder, Reason, UNLIMITED, least_score};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::trace::Rule;
use crate::algorithm::method::{About, Allocation, Family, Findings, Knob};
use crate::algorithm::sweep::batch::Batch;
use crate::algorithm::sweep::{Placer, Setup, Sweep};
use crate::model::hazard::failure;
use crate::model::lanes::{Lanes, all};
use crate::model::options::FrequencyStep;

pub const ABOUT: About = About {
    id: "ods",
    name: "ODS",
    spelled_out: "Out-Degree Scheduling",
    summary: "Places the tasks with most successors for an early, safe finish and the rest for low energy. It can miss the target.",
    family: Family::SingleCopy,
    then: Some(FrequencyStep::Soea),
    knobs: &[Knob::Ell, Knob::Theta],
};

const THETAS: [f64; 10] = [10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0, 100.0];

pub fn allocate(context: Context) -> Allocation {
    let problem = context.problem;
    let out_degree = |task| problem.data_graph().successors(task).len() as f64;
    let setup = Setup {
        priorities: (0..problem.task_count()).map(out_degree).collect(),
        measure: "number of successors",
        weights: context
            .options
            .theta
            .map_or(THETAS.into(), |theta| vec![theta]),
        slow_down: soea::solve,
        slow_plan: frequency::slow_single_copies,
        energy_to_beat,
    };
    let (plan, chosen) = Sweep::new(context, setup).choose::<Ods>();
    let findings = Findings {
        ell: Some(chosen.ell),
        theta: Some(chosen.weight),
        ..Findings::default()
    };
    Allocation { plan, findings }
}

struct Ods {
    /// `(1 − r)·time`, task by processor.
    risks: Vec<f64>,
}

impl Placer for Ods {
    fn new(Context { problem, .. }: Context) -> Self {
        let copies = (0..problem.task_count())
            .flat_map(|task| problem.hazards(task).iter().zip(problem.times(task)));
        Self {
            risks: copies
                .map(|(&hazard, time)| failure(hazard) * time)
                .collect(),
        }
    }

    fn place(&self, builder: &mut Builder, task: usize, among_first: bool, theta: f64) {
        if !among_first {
            return builder.place_cheapest(task, UNLIMITED);
        }
        let finishes = builder.finishes(task);
        let risks = builder.context.problem.row(&self.risks, task);
        let score = |(finish, risk): (&f64, &f64)| finish + risk * theta;
        let scores = Vec::from_iter(finishes.iter().zip(risks).map(score));
        let best = least_score(&scores, &finishes, &finishes, UNLIMITED, 0.0);
        let reason = Reason {
            scores: &scores,
            ..Reason::new(Rule::OdsScore { theta }, UNLIMITED)
        };
        builder.place(task, &[best], &reason);
    }

    #[inline(always)]
    fn place_in_step(&self, batch: &mut Batch, task: usize, among_first: bool, thetas: Lanes) {
        let (turn, allowance) = (batch.turn(), all(UNLIMITED));
        if !among_first {
            return batch.place_cheapest(&turn, allowance);
        }
        let risks = batch.context.problem.row(&self.risks, task);
        batch.shortlist(&turn, allowance);
        batch.place_least(&turn, allowance, 0.0, |processor, finish| {
            finish + all(risks[processor]) * thetas
        });
    }
}
