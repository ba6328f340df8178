//! The exact frequencies of a fixed mapping and order, against a scan of a grid.

use super::every_schedule::frequencies;
use super::without_rivals;
use crate::algorithm::frontier::speed_scaling::scale;
use crate::algorithm::frontier::totals::Request;
use crate::algorithm::list::timeline;
use crate::model::hazard::within;
use crate::model::options::Goal;
use crate::model::schedule::Placement;
use crate::tests::exhaustive::undominated;
use crate::tests::instances::{instance, options, seeded};
use proptest::prelude::*;
use proptest::sample::Index;

const TASKS: usize = 4;
const LEVELS: u32 = 9;
const PRECISION: f64 = 1.0 + 1e-5;

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn no_frequencies_on_a_grid_beat_the_solved_ones(instance in instance(TASKS, 3), strictness in -1.0..0.0, hosts in any::<[Index; TASKS]>(), pick in any::<Index>()) {
        without_rivals(&instance, &options("frontier", instance.target(strictness)), |context| {
            let (problem, allowed) = (context.problem, context.allowed);
            let placed = |&task: &usize| Placement::at_full_speed(task, *hosts[task].get(&Vec::from_iter(problem.hosts(task))));
            let plan: Vec<Placement> = context.order.tasks.iter().map(placed).collect();
            let mut grid = vec![Vec::new()];
            for copy in &plan {
                let levels = frequencies(&instance.chips[copy.processor], LEVELS);
                grid = grid.iter().flat_map(|before| levels.iter().map(move |&level| [before, &[copy.at(level)][..]].concat())).collect();
            }
            let on_target = grid.iter().map(|plan| timeline::time(problem, plan)).filter(|schedule| schedule.hazard <= allowed);
            let front = undominated(on_target.map(|schedule| (schedule.energy, schedule.makespan)).collect());
            if front.first().is_none_or(|&(_, makespan)| makespan == 0.0) {
                return Ok(());
            }
            let &(energy, makespan) = pick.get(&front);
            let solved = |goal| timeline::time(problem, &scale(problem, &plan, Request { goal, allowed }).unwrap());
            let cheap = solved(Goal::Deadline(makespan));
            prop_assert!(within(cheap.makespan, makespan) && within(cheap.hazard, allowed));
            prop_assert!(cheap.energy <= energy * PRECISION, "{} against {energy}", cheap.energy);
            let budget = energy * PRECISION;
            let fast = solved(Goal::Budget(budget));
            prop_assert!(within(fast.energy, budget) && within(fast.hazard, allowed));
            prop_assert!(fast.makespan <= makespan * PRECISION, "{} against {makespan}", fast.makespan);
            Ok(())
        })?;
    }
}
