//! Judges the schedules that algorithms made, by the same rules as anyone's.

use super::inspection::Inspection;
use super::optima::{Bounds, Optima};
use super::verdict::Verdict;
use crate::algorithm::outcome::Outcome;
use crate::model::error::Result;
use crate::model::given::GivenSchedule;
use crate::model::options::Options;
use crate::model::problem::Problem;
use crate::model::workflow::Workflow;

/// All are runs for `request`. Whatever Frontier has proved among them tightens the bounds for all.
pub fn judge(
    workflow: &Workflow,
    problem: &Problem,
    request: &Options,
    bounds: Bounds,
    outcomes: Vec<Result<Outcome>>,
) -> Vec<Result<Verdict>> {
    // What it proves under a ban on replicas does not hold for every schedule.
    let proofs = outcomes.iter().flatten().filter(|_| !request.no_replicas);
    let proofs = Vec::from_iter(proofs.map(|outcome| outcome.findings));
    let request = &request.request();
    let problem = &*problem.under(request);
    let mut prove = bounds.prover(problem);
    let mut optima = |asked: &Options| {
        let of_asked = proofs.iter().filter(|_| asked == request);
        Ok(of_asked.fold(prove(asked)?, Optima::raised_to))
    };
    let mut verdict = |Outcome { schedule, .. }| {
        let given = GivenSchedule::of(String::new(), workflow, &schedule);
        // The algorithm's own totals are kept, so that they match its result to the last digit.
        let inspection = Inspection {
            schedule,
            ..Inspection::of(workflow, problem, &given.slots, request)
        };
        Verdict::of_inspection(problem, request, inspection, &mut optima)
    };
    outcomes
        .into_iter()
        .map(|outcome| verdict(outcome?))
        .collect()
}
