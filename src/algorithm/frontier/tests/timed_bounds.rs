//! The raw bounds on makespan, and on energy within a deadline, against a search of everything.
//!
//! A proof that is handed the optimum has nothing left to get wrong, so each is also run alone and
//! told of a poor schedule only.

use super::every_schedule::{Scope, over_every_schedule};
use super::{in_any_unit, without_rivals};
use crate::algorithm::frontier::bounds::lagrangian::{continuous, untimed};
use crate::algorithm::frontier::bounds::makespan::prove;
use crate::algorithm::frontier::instance;
use crate::algorithm::frontier::solve::solve;
use crate::algorithm::frontier::totals::Totals;
use crate::model::options::{Limit, Options};
use crate::tests::instances::{Instance, instance, options, seeded, strictness};
use proptest::prelude::*;
use proptest::sample::Index;

const ROUNDING: f64 = 1.0 + 1e-8;
/// How much worse than the optimum the schedule is that a proof is told of.
const POOR: f64 = 1.5;
const AMPLE_STEPS: usize = 2_000_000;

/// A request, and the schedules that the brute force finds for it.
#[derive(Debug)]
struct Case {
    instance: Instance,
    options: Options,
    /// The energy and makespan of one schedule that none beats in both.
    point: (f64, f64),
    shortest: f64,
}

fn case(most_tasks: usize, scope: Scope) -> impl Strategy<Value = Case> {
    let parts = (
        in_any_unit(instance(most_tasks, 3)),
        strictness(),
        any::<(Index, bool)>(),
    );
    parts.prop_filter_map(
        "no schedule",
        move |(instance, strictness, (pick, no_replicas))| {
            let target = instance.target(if scope.replicas {
                strictness
            } else {
                -strictness.abs()
            });
            let front = over_every_schedule(&instance, scope, instance.allowed(target));
            Some(Case {
                shortest: front.last()?.1,
                point: *pick.get(&front),
                instance,
                options: Options {
                    no_replicas: no_replicas && !scope.replicas,
                    ..options("frontier", target)
                },
            })
        },
    )
}

fn any_case() -> impl Strategy<Value = Case> {
    let scope = |levels, replicas| Scope { levels, replicas };
    prop_oneof![
        case(7, scope(1, false)),
        case(4, scope(4, false)),
        case(2, scope(40, false)),
        case(3, scope(2, true)),
        case(2, scope(5, true)),
    ]
}

impl Case {
    fn asking(&self, limit: Option<Limit>) -> Options {
        Options {
            limit,
            fastest: limit.is_none(),
            ..self.options.clone()
        }
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn no_schedule_gets_under_the_bounds_of_a_whole_search(case in any_case()) {
        let (energy, makespan) = case.point;
        let bounds = |limit| without_rivals(&case.instance, &case.asking(limit), |context| solve(context).1);
        let by_deadline = bounds(Some(Limit::Deadline(makespan)));
        prop_assert!(by_deadline.energy <= energy * ROUNDING, "{}", by_deadline.energy);
        prop_assert!(by_deadline.makespan <= case.shortest * ROUNDING, "{}", by_deadline.makespan);
        let on_budget = bounds(Some(Limit::EnergyBudget(energy))).makespan;
        prop_assert!(on_budget <= makespan * ROUNDING, "{on_budget}");
        let fastest = bounds(None).makespan;
        prop_assert!(fastest <= case.shortest * ROUNDING, "{fastest}");
    }

    #[test]
    fn the_proofs_hold_alone_and_when_their_steps_run_out(case in any_case(), steps in prop_oneof![0..2000usize, Just(AMPLE_STEPS)]) {
        let (energy, makespan) = case.point;
        without_rivals(&case.instance, &case.options, |context| {
            let (instance, multiplier) = (&instance::Instance::new(context), untimed::solve(context).multiplier);
            let known = Totals { makespan: POOR * makespan, energy: POOR * energy, hazard: context.allowed, lateness: 0.0 };
            for (budget, least) in [(energy, makespan), (f64::INFINITY, case.shortest)] {
                let by_branching = prove(instance, budget, None, known.makespan, steps).bound;
                prop_assert!(by_branching <= least * ROUNDING, "{by_branching} on {budget}");
                let by_multipliers = continuous::least_makespan(instance, budget, known, multiplier, 0.0);
                prop_assert!(by_multipliers <= least * ROUNDING, "{by_multipliers} on {budget}");
            }
            let least = continuous::least_energy(instance, makespan, known, multiplier, steps, &mut |_| known.energy);
            prop_assert!(least <= energy * ROUNDING, "{least}");
            Ok(())
        })?;
    }

    #[test]
    fn branching_alone_finds_and_proves_the_shortest_schedule(case in case(7, Scope { levels: 1, replicas: false })) {
        let options = Options { no_replicas: true, ..case.options.clone() };
        let proof = without_rivals(&case.instance, &options, |context| {
            prove(&instance::Instance::new(context), f64::INFINITY, None, POOR * case.shortest, AMPLE_STEPS)
        });
        prop_assert!(proof.bound <= case.shortest * ROUNDING && case.shortest <= proof.bound * ROUNDING, "{}", proof.bound);
    }
}
