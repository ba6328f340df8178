//! ODS, the out-degree scheduler that the paper compares with.

use super::builder::{Builder, Reason, least_score};
use super::lanes::{self, all};
use super::outcome::Findings;
use super::registry::{About, Family, Knob};
use super::sweep::{Placer, Sweep};
use super::trace::Rule;
use super::{Allocation, Context};
use crate::model::hazard::failure;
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

pub fn allocate(context: Context) -> Allocation {
    let problem = context.problem;
    let degrees = (0..problem.task_count())
        .map(|task| problem.graph().successors(task).len() as f64)
        .collect();
    let tens = || (1..=10).map(|tens| f64::from(tens) * 10.0).collect();
    let thetas = context.options.theta.map_or_else(tens, |theta| vec![theta]);
    let (plan, chosen) =
        Sweep::new(context, "number of successors", degrees, thetas).choose::<Ods>();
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
    finishes: Vec<f64>,
    scores: Vec<f64>,
}

impl Placer for Ods {
    fn new(Context { problem, .. }: Context) -> Self {
        let copies = (0..problem.task_count())
            .flat_map(|task| problem.hazards(task).iter().zip(problem.times(task)));
        Self {
            risks: copies
                .map(|(&hazard, time)| failure(hazard) * time)
                .collect(),
            finishes: vec![0.0; problem.processor_count()],
            scores: vec![0.0; problem.processor_count()],
        }
    }

    #[inline]
    fn place(&mut self, builder: &mut Builder, task: usize, among_first: bool, theta: f64) {
        if !among_first {
            return builder.place_cheapest(task, f64::MAX);
        }
        builder.timeline.finishes(task, &mut self.finishes);
        let risks = builder.context.problem.row(&self.risks, task);
        lanes::combine(&mut self.scores, &self.finishes, risks, |finish, risk| {
            finish + risk * all(theta)
        });
        let best = least_score(&self.scores, &self.finishes, &self.finishes, f64::MAX, 0.0);
        let reason = Reason {
            scores: &self.scores,
            ..Reason::new(Rule::OdsScore { theta }, f64::MAX)
        };
        builder.place(task, &[best], &reason);
    }
}
