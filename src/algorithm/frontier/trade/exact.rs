//! For small graphs: finds the shortest schedule first, and then works on the one request.

use super::super::anneal::soft::parameters::Parameters;
use super::super::anneal::timed::Effort;
use super::super::incumbent::Incumbent;
use super::super::pace::Aim;
use super::workshop::Workshop;
use crate::model::hazard::within;

/// Most small graphs are settled by a short search and its proof. The others get a longer search.
const FIRST_HURRY: Effort = Effort::restarting(2_000_000, 6);
const PROOF_STEPS: usize = 4_000_000;
const SECOND_HURRY: Effort = Effort::restarting(7_000_000, 18);
/// The search for the request gets the steps that the second hurry does not take.
const THRIFT: Effort = Effort::restarting(2_500_000, 9);
const LONGER_THRIFT: Effort = Effort::restarting(6_000_000, 18);
/// The soft annealer sets frequencies as it goes, and so finds what the timed one's estimate hides.
const SOFT_RUNS: usize = 3;
const SOFT_VISITS: usize = 16_000;
const BUDGET_PROOF_STEPS: usize = 1_000_000;
/// The share of the progress shown that the shortest schedule takes.
const PROGRESS_OF_SHORTEST: f64 = 0.5;

pub fn search(workshop: &mut Workshop, aim: Aim, best: &mut Incumbent) {
    let enough = match aim {
        Aim::Deadline(deadline) => deadline,
        Aim::Budget(_) => 0.0,
    };
    workshop.hurry(enough, FIRST_HURRY);
    if !workshop.is_fast_enough(enough) {
        workshop.prove_fastest(PROOF_STEPS);
    }
    let thrift = if workshop.is_fast_enough(enough) {
        LONGER_THRIFT
    } else {
        THRIFT
    };
    workshop.hurry(enough, SECOND_HURRY);
    (workshop.context.progress)(PROGRESS_OF_SHORTEST);

    let shortest = workshop.fastest.makespan;
    best.offer(workshop.fastest.plan.clone());
    best.offer_paced(&workshop.fastest.plan, aim);
    // Where the shortest schedule is the answer, all that is left is to make it cheap.
    let aim = match aim {
        Aim::Deadline(deadline) if !within(shortest, deadline) => Aim::Deadline(best.makespan),
        Aim::Budget(_) if within(best.makespan, shortest) => Aim::Deadline(best.makespan),
        aim => aim,
    };
    for plan in &workshop.seeds {
        best.offer_paced(plan, aim);
    }
    let parameters = Parameters::fresh(SOFT_VISITS);
    for _ in 0..SOFT_RUNS {
        for plan in workshop.soften(aim, workshop.thriftiest, &parameters, &|_| {}) {
            best.offer_paced(&plan, aim);
        }
    }
    workshop.economise(aim, best, thrift);
    if let Aim::Budget(budget) = aim {
        workshop.prove_within(budget, best, BUDGET_PROOF_STEPS);
    }
}
