//! For the largest graphs: one long run of the soft annealer, aimed at the request.

use super::super::anneal::soft::parameters::Parameters;
use super::super::anneal::timed::Effort;
use super::super::incumbent::Incumbent;
use super::super::pace::Aim;
use super::workshop::{FASTEST, Workshop};

const VISITS: usize = 1_500_000;
const FEWEST_PASSES: usize = 250;
const COOLING_VISITS: usize = 40_000;
const THRIFT: Effort = Effort::polishing(1_500_000, 1);
const HURRY: Effort = Effort::polishing(20_000_000, 2);

pub fn search(workshop: &mut Workshop, aim: Aim, best: &mut Incumbent) {
    let parameters = Parameters {
        fewest_passes: FEWEST_PASSES,
        ..Parameters::fresh(VISITS)
    };
    let (progress, from) = (workshop.context.progress, workshop.thriftiest);
    let mut plans = workshop.soften(aim, from, &parameters, progress);
    plans.extend(workshop.front.best_for(aim).map(|point| point.plan.clone()));
    for plan in plans {
        best.offer(plan.clone());
        best.offer_paced(&plan, aim);
    }
    match aim {
        Aim::Deadline(_) if best.standing.within_limit => return,
        Aim::Deadline(deadline) => {
            if !workshop.is_fast_enough(deadline) {
                workshop.soften(FASTEST, from, &parameters, &|_| {});
            }
            workshop.hurry(deadline, HURRY);
        }
        Aim::Budget(_) => workshop.hurry(0.0, HURRY),
    }
    let fastest = workshop.make_fastest_cheap(&Parameters::cooling(COOLING_VISITS), THRIFT);
    best.offer_paced(&fastest, aim);
    best.offer(fastest);
}
