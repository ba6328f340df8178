//! SOEA: the frequencies of least energy for an allocation of single copies.
//!
//! - **Source:** Huang et al. (2020), as Section 4 of the paper uses it.
//! - **Idea:** put a Lagrange multiplier on hazard, run each processor at its best frequency for that multiplier, and
//!   find the least multiplier that meets the target. Energy against hazard is convex, so this is exact.
//! - **Cost:** `O(n)`, and `O(m)` for each step of the search, since only each processor's total
//!   work matters.

use super::slack::free_of_target;
use crate::algorithm::list::context::Context;
use crate::algorithm::list::trace::Retiming;
use crate::model::hazard;
use crate::model::physics::multiplier::Setting;
use crate::model::problem::Problem;
use crate::model::roots::least_passing;
use crate::model::schedule::Placement;

/// The share of the energy that slowing down typically trades for the hazard: a first guess.
const TYPICAL_SAVING: f64 = 0.1;
/// How closely, as a share, the multiplier is found.
const MULTIPLIER_PRECISION: f64 = 1e-12;
/// The way down from full speed is shown in this many equal parts of the spare hazard.
const TRACED_STAGES: u32 = 4;

pub fn slow_down(context: Context, plan: &mut [Placement]) {
    let problem = context.problem;
    let work = problem.work(plan);
    let setting = solve(problem, &work, context.allowed);
    context.record(|trace| {
        let least_hazard = Setting::safest(problem, &work).hazard;
        let spent = setting.hazard - least_hazard;
        for stage in (1..TRACED_STAGES).filter(|_| spent > 0.0) {
            let allowed = least_hazard + spent * f64::from(stage) / f64::from(TRACED_STAGES);
            let part_way = solve(problem, &work, allowed);
            apply(problem, &part_way, plan);
            trace.retime(
                problem,
                plan,
                Retiming::Soea {
                    multiplier: part_way.multiplier,
                },
            );
        }
    });
    apply(problem, &setting, plan);
    context.record(|trace| {
        trace.retime(
            problem,
            plan,
            Retiming::Soea {
                multiplier: setting.multiplier,
            },
        )
    });
}

/// The least multiplier that keeps the hazard within `allowed`; full speed if none does.
pub fn solve(problem: &Problem, work: &[f64], allowed: f64) -> Setting {
    let mut setting = Setting::safest(problem, work);
    if setting.hazard >= allowed && setting.hazard > 0.0 {
        return setting;
    }
    let guess = TYPICAL_SAVING * setting.energy(problem, work) / allowed;
    if setting.set_multiplier(problem, work, 0.0) > allowed {
        let mut excess =
            |multiplier| hazard::excess(setting.set_multiplier(problem, work, multiplier), allowed);
        let multiplier = least_passing(guess, MULTIPLIER_PRECISION, &mut excess);
        if multiplier != setting.multiplier {
            setting.set_multiplier(problem, work, multiplier);
        }
    }
    setting
}

fn apply(problem: &Problem, setting: &Setting, plan: &mut [Placement]) {
    for copy in plan.iter_mut() {
        copy.frequency = setting.frequencies[copy.processor];
    }
    free_of_target(problem, plan);
}
