//! The evaluator's windows and tree, against timing the whole schedule and against summing over every path.

use super::without_rivals;
use crate::algorithm::frontier::bounds::lagrangian::relaxation::Relaxation;
use crate::algorithm::frontier::evaluator::penalties::Penalties;
use crate::algorithm::frontier::evaluator::{Evaluator, Paths, Timing};
use crate::algorithm::frontier::instance::Instance;
use crate::algorithm::frontier::operators::Neighbourhood;
use crate::algorithm::frontier::operators::edit::Edit;
use crate::algorithm::frontier::reorder::reorder;
use crate::algorithm::frontier::solution::Solution;
use crate::algorithm::frontier::totals::{Request, Totals};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::model::hazard::failure;
use crate::model::options::Goal;
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Run};
use crate::tests::instances::{heft_example, instance, options, project, seeded};
use crate::tests::standby::standby;
use crate::tests::tables::board;
use proptest::prelude::*;

const SWEEPS: usize = 4;
const MOVES: usize = 6;
const NO_BOUND: Relaxation = Relaxation {
    energy: 0.0,
    hazard_multiplier: 0.0,
    hazards: Vec::new(),
};

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs()).max(1e-3)
}

fn first_solution(instance: &Instance) -> Solution {
    let place = |&task: &usize| {
        Placement::at_full_speed(task, instance.problem.hosts(task).next().unwrap())
    };
    let plan = Vec::from_iter(instance.ranked.iter().map(place));
    Solution::new(instance, &plan, &instance.platform.setting_of(&plan))
}

fn timed(instance: &Instance, solution: &Solution) -> Totals {
    let (problem, plan) = (instance.problem, solution.plan(instance));
    let schedule = timeline::time(problem, &plan);
    // The evaluator does not count on a replica that happens to start after another has ended.
    let unplanned = |(copy, run): (&Placement, &Run)| {
        let earlier = plan
            .iter()
            .zip(&schedule.runs)
            .filter(|(other, _)| other.task == copy.task && other.stage < copy.stage);
        (earlier
            .map(|(_, other)| failure(other.hazard))
            .product::<f64>()
            - run.chance())
            * run.added_energy
    };
    let energy = schedule.energy + plan.iter().zip(&schedule.runs).map(unplanned).sum::<f64>();
    Totals {
        energy,
        ..Totals::of(problem, &schedule)
    }
}

/// Makes random moves with a hard maximum. Each is judged against a ceiling a little over or under
/// its true cost, which comes from timing the whole plan.
fn check_moves(context: Context, goal: Goal, seed: u64) {
    let instance = &Instance::new(context);
    let mut edit = Edit::new(instance, first_solution(instance));
    // Half the hazard of the first solution, so that replicas come into play.
    let allowed = 0.5 * timed(instance, &edit.solution).hazard.max(1e-9);
    let request = Request { goal, allowed };
    let neighbourhood = Neighbourhood::new(&Instance::new(Context { allowed, ..context }), goal);
    let mut draw = neighbourhood.draw(seed);
    let penalties = |first| Penalties::new(instance.problem, request, first, &NO_BOUND);
    let mut evaluator = Evaluator::new(
        instance,
        Paths::new(instance),
        &mut edit.solution,
        penalties,
    );
    for _ in 0..SWEEPS {
        let (totals, truth) = (
            evaluator.totals(&mut edit.solution),
            timed(instance, &edit.solution),
        );
        assert!(is_near(totals.makespan, truth.makespan) && is_near(totals.energy, truth.energy));
        assert!(is_near(totals.hazard / allowed, truth.hazard / allowed));
        reorder(
            instance,
            &mut edit.solution,
            totals.makespan,
            &mut draw.random,
        );
        assert!(is_near(
            timed(instance, &edit.solution).makespan,
            truth.makespan
        ));
        evaluator.begin_sweep(&mut edit.solution, totals, 0.0);
        for cursor in 0..edit.solution.order.len() {
            for _ in 0..MOVES {
                let (before, now) = (
                    edit.solution.plan(instance),
                    timed(instance, &edit.solution),
                );
                assert!(
                    (evaluator.at_cursor(&mut edit.solution).0 / evaluator.penalties.cost(now)
                        - 1.0)
                        .abs()
                        < 1e-6
                );
                edit.begin(cursor);
                let is_made = draw
                    .one_of(&neighbourhood.operators)
                    .apply(&mut edit, &mut draw)
                    .is_some();
                let mut is_kept = false;
                if is_made {
                    // It also settles which copies must wait.
                    edit.add_up();
                    let truth = timed(instance, &edit.solution);
                    // A running total keeps no digits once it has held a hazard that is far larger.
                    is_kept = draw.toss() && truth.hazard < 100.0 * allowed;
                    let margin = if is_kept { 1e-6 } else { -1e-6 };
                    let ceiling = evaluator.penalties.cost(truth) * (1.0 + margin);
                    assert_eq!(evaluator.accepts(&mut edit, ceiling), is_kept);
                }
                if !is_kept {
                    edit.undo();
                    assert_eq!(edit.solution.plan(instance), before);
                }
            }
            evaluator.timing.advance(&mut edit.solution);
        }
    }
}

/// `τ·ln Σ exp(length/τ)` over the paths from a processor's first copy to a processor's last, and the
/// share of that sum which passes through the plan's first task.
fn over_every_path(problem: &Problem, plan: &[Placement], softness: f64) -> (f64, f64) {
    let mut leaving = vec![0.0; plan.len()];
    let (mut sum, mut through_first) = (0.0, 0.0);
    for (index, copy) in plan.iter().enumerate().rev() {
        let later = || index + 1..plan.len();
        let next = later().find(|&other| plan[other].processor == copy.processor);
        let mut onwards = next.map_or(1.0, |next| leaving[next]);
        for link in problem.graph().successors(copy.task) {
            let receivers = later().filter(|&other| {
                plan[other].task == link.task && plan[other].processor != copy.processor
            });
            onwards += (link.transfer.uniform_time() / softness).exp()
                * receivers.map(|other| leaving[other]).sum::<f64>();
        }
        leaving[index] = onwards
            * (problem.duration(copy.task, copy.processor, copy.frequency) / softness).exp();
        if plan[..index]
            .iter()
            .all(|other| other.processor != copy.processor)
        {
            sum += leaving[index];
            through_first += if index == 0 { leaving[index] } else { 0.0 };
        }
    }
    let unused = (0..problem.processor_count())
        .filter(|&host| plan.iter().all(|copy| copy.processor != host));
    sum += unused.count() as f64;
    (softness * sum.ln(), through_first / sum)
}

fn goals() -> impl Strategy<Value = Goal> {
    prop_oneof![
        (1.0..200.0).prop_map(Goal::Deadline),
        (1.0..500.0).prop_map(Goal::Budget)
    ]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_move_costs_what_timing_the_whole_plan_gives(case in instance(20, 5), goal in goals(), seed: u64) {
        without_rivals(&case, &options("frontier", case.target(-0.5)), |context| check_moves(context, goal, seed));
    }

    #[test]
    fn so_it_does_with_backups(case in instance(12, 4), goal in goals(), seed: u64) {
        without_rivals(&case, &standby(options("frontier", case.target(-0.5))), |context| check_moves(context, goal, seed));
    }

    #[test]
    fn so_it_does_on_levels_with_idling(mut board in board(10, 4, 4), goal in goals(), period in 5.0..60.0, seed: u64) {
        board.period = Some(period);
        super::on_board(&board, 1.0, None, |context| check_moves(context, goal, seed));
    }

    #[test]
    fn the_soft_makespan_sums_over_every_path(case in instance(12, 4), softness in 5.0..50.0, hosts: [prop::sample::Index; 12]) {
        without_rivals(&case, &options("frontier", case.target(-0.5)), |context| {
            let (instance, problem) = (&Instance::new(context), context.problem);
            let place = |&task: &usize| Placement::at_full_speed(task, *hosts[task].get(&Vec::from_iter(problem.hosts(task))));
            let plan = Vec::from_iter(instance.ranked.iter().map(place));
            let (expected, share) = over_every_path(problem, &plan, softness);
            let mut solution = Solution::new(instance, &plan, &[]);
            let request = Request { goal: Goal::Budget(1e9), allowed: 1.0 };
            let mut evaluator = Evaluator::new(instance, Paths::new(instance), &mut solution, |first| Penalties::new(instance.problem, request, first, &NO_BOUND));
            let truth = timed(instance, &solution);
            evaluator.begin_sweep(&mut solution, truth, softness);
            prop_assert!(is_near(evaluator.at_cursor(&mut solution).0, evaluator.penalties.cost(truth)));
            prop_assert!((evaluator.at_cursor(&mut solution).1 - share).abs() < 0.02);
            // Wherever the cursor is, the same paths are counted, and each once.
            for cursor in 0..plan.len() {
                let soft = evaluator.timing.past(cursor);
                prop_assert!((soft - expected).abs() < 0.03 * softness, "{soft} against {expected} at {cursor}");
                evaluator.timing.advance(&mut solution);
            }
            Ok(())
        })?;
    }
}

/// Of an objective of 200 and a deadline of 10, with a stiffness of 5 and a multiplier of 0.5. The
/// penalty is `0.5 · (1 + 5x)² / 10` for a violation `x`, and ends at `x = −0.2`.
#[test]
fn a_penalty_is_flat_within_its_limit_and_its_multiplier_follows_the_violation() {
    let totals = |makespan| Totals {
        makespan,
        energy: 200.0,
        hazard: 0.0,
        lateness: 0.0,
    };
    let request = Request {
        goal: Goal::Deadline(10.0),
        allowed: 1.0,
    };
    let problem = Problem::new(&project(&heft_example()).workflow).unwrap();
    let mut penalties = Penalties::new(&problem, request, totals(10.0), &NO_BOUND);
    penalties.set_stiffness(5.0);
    for (makespan, expected) in [(1.0, 1.0), (8.0, 1.0), (10.0, 1.05), (12.0, 1.2)] {
        assert!(is_near(penalties.cost(totals(makespan)), expected));
    }
    assert_eq!(penalties.slopes(), (0.05, 0.005));
    // A tenth late is half a whole error, at the least gain of 0.2.
    penalties.adjust(totals(11.0), 0.0);
    assert!(is_near(penalties.slopes().0, 0.05 * 0.1_f64.exp()));
    // A sweep that is a fiftieth of the run has a gain of 0.5.
    penalties.adjust(totals(1.0), 0.02);
    assert!(is_near(penalties.slopes().0, 0.05 * (0.1_f64 - 0.5).exp()));
}
