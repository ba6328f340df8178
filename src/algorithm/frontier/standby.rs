//! What follows a search under standby: needless backups go, and replicas alone get their chance.

use super::bounds::lagrangian::relaxation::CLOSE_ENOUGH;
use super::bounds::lagrangian::{levels, untimed};
use super::goals::Bounds;
use super::incumbent::Timed;
use super::instance::{Instance, is_stepped};
use super::solve::{goal_of, solve};
use super::totals::{Request, Totals};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::timeline;
use crate::model::hazard::{of_copies, within};
use crate::model::numeric::sorted_by;
use crate::model::options::Goal;
use crate::model::schedule::Placement;

/// As [`solve`], and never worse than the same request with replicas.
pub fn solve_with_backups(context: Context) -> (Timed, Bounds) {
    let request = Request {
        goal: goal_of(context),
        allowed: context.allowed,
    };
    let half = |first: f64| move |done: f64| (context.progress)(first + 0.5 * done);
    let (mut best, bounds) = solve(Context {
        progress: &half(0.0),
        ..context
    });
    let problem = context.problem.with_replicas();
    let plain = Context {
        problem: &problem,
        progress: &half(0.5),
        preview: &|_| {},
        ..context
    };
    let Totals {
        energy, makespan, ..
    } = best.totals;
    let cannot_lose = request.is_feasible(best.totals)
        && match request.goal {
            Goal::Budget(_) => within(makespan, bounds.makespan),
            _ => within(energy, bounds.energy) || takes_more_than(plain, energy),
        };
    if !cannot_lose && problem.regimes().can_reach(context.allowed) {
        let replicas = Timed::new(context.problem, solve(plain).0.plan);
        if request.prefers(replicas.totals, best.totals) {
            best = replicas;
        }
    }
    (without_needless_backups(context, request, best), bounds)
}

/// Whether a quick bound shows that every schedule which meets the request takes more energy.
fn takes_more_than(context: Context, energy: f64) -> bool {
    let deadline = match goal_of(context) {
        Goal::Deadline(deadline) => deadline,
        _ => f64::INFINITY,
    };
    match is_stepped(context.problem) {
        true => {
            levels::least_energy(
                &Instance::new(context),
                deadline,
                energy * (1.0 + CLOSE_ENOUGH),
            ) > energy
        }
        false => untimed::quick_bound(context) > energy,
    }
}

/// A backup costs so little that a search leaves in some that the target does not need. Those that do least go first.
fn without_needless_backups(context: Context, request: Request, mut best: Timed) -> Timed {
    let problem = context.problem;
    while request.meets_target(best.totals) {
        let schedule = timeline::time_by_priority(problem, &best.plan);
        let (runs, hazards, by_job) = (
            &schedule.runs,
            schedule.job_hazards(),
            schedule.runs_by_job(problem.task_count()),
        );
        let gain = |job: usize| match by_job[job].split_last() {
            Some((&last, rest)) if runs[last].is_backup() => {
                problem.exposure(job) * of_copies(rest.iter().map(|&run| runs[run].hazard))
                    - hazards[job]
            }
            _ => f64::INFINITY,
        };
        let (mut spare, mut is_kept) = (context.allowed - schedule.hazard, vec![true; runs.len()]);
        for job in sorted_by(0..by_job.len(), gain) {
            spare -= gain(job);
            if let Some(&last) = by_job[job].last().filter(|_| spare >= 0.0) {
                is_kept[last] = false;
            }
        }
        let kept = || {
            runs.iter()
                .zip(&is_kept)
                .filter(|(_, is_kept)| **is_kept)
                .map(|(run, _)| run)
        };
        // Starting sooner can make a copy overlap the one that it followed, or take another's opening.
        let sooner = Vec::from_iter(kept().map(|run| run.placement()));
        let held = Vec::from_iter(kept().map(|run| Placement {
            not_before: run.start,
            ..run.placement()
        }));
        let mut fewer = [sooner, held]
            .into_iter()
            .filter(|plan| plan.len() < runs.len())
            .map(|plan| Timed::new(problem, plan));
        match fewer.find(|found| !request.prefers(best.totals, found.totals)) {
            Some(found) => best = found,
            None => break,
        }
    }
    best
}
