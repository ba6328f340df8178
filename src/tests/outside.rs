//! A scheduler that uses only the public interface, against the built-in one with the same rule.

use super::instances::{checked, instance, options, seeded, strictness};
use crate::{Error, FrequencyStep, Plan, Request, Scheduler, schedule_with};
use proptest::prelude::*;

struct MostReliable;

impl Scheduler for MostReliable {
    fn name(&self) -> &str {
        "twin"
    }

    fn plan(&self, request: &Request, plan: &mut Plan) -> Result<(), Error> {
        for &task in request.tasks_by_rank() {
            let key = |&host: &usize| {
                let hazard = request.cost(task, host, 1.0).unwrap().hazard;
                (hazard, plan.finish_time(task, host, 1.0).unwrap())
            };
            let hosts = request.hosts(task);
            let best = hosts.min_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
            plan.place(task, best.unwrap(), 1.0)?;
        }
        Ok(())
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn an_outside_twin_of_mr_gets_the_same_schedule(instance in instance(12, 4), strictness in strictness()) {
        let project = instance.project();
        let mut options = options("mr", instance.target(strictness));
        options.frequency = Some(FrequencyStep::Soea);
        let outside = schedule_with(&project, &options, &MostReliable).unwrap();
        let built_in = checked(&project, &options);
        prop_assert_eq!((outside.slots, outside.energy, outside.meets_target), (built_in.slots, built_in.energy, built_in.meets_target));
    }
}
