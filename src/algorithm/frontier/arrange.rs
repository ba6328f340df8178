//! Orders chosen copies for a short makespan, at no cost in energy or reliability.

use crate::algorithm::list::order::by_falling_rank;
use crate::algorithm::list::timeline::{Timeline, in_order_of_start};
use crate::model::graph::Link;
use crate::model::numeric::{greatest, least_by};
use crate::model::problem::Problem;
use crate::model::schedule::{Placement, Span};

/// Each round ranks the tasks by the schedule of the round before.
const ROUNDS: usize = 4;
/// A copy that ends after this share of the makespan is late.
const LATE: f64 = 0.9;
/// The share of its lateness that is added to a task's rank, and so to its ancestors'.
const PULL: f64 = 0.5;

/// `copies` are grouped by task, in file order. Fills gaps, taking tasks by their real distance to
/// the end.
pub fn for_makespan(problem: &Problem, copies: &[Placement]) -> Vec<Placement> {
    let by_task: Vec<&[Placement]> = copies.chunk_by(|a, b| a.task == b.task).collect();
    let duration = |task: usize| {
        let longest = |stage: &[Placement]| {
            greatest(
                stage
                    .iter()
                    .map(|copy| problem.duration(task, copy.processor, copy.frequency)),
            )
        };
        by_task[task]
            .chunk_by(|a, b| a.stage == b.stage)
            .map(longest)
            .sum::<f64>()
    };
    let transfers = transfer_times(problem, &by_task);
    let transfer = |link: &Link| transfers[link.edge];
    let mut urgency = vec![0.0; by_task.len()];
    let (mut shortest, mut best) = (f64::INFINITY, Vec::new());
    for _ in 0..ROUNDS {
        let ranks = problem
            .graph()
            .longest_tails(|task| duration(task) + urgency[task], transfer);
        let (plan, spans) = fill(problem, &by_task, &by_falling_rank(problem.graph(), &ranks));
        let makespan = greatest(spans.iter().map(|span| span.finish));
        if best.is_empty() || makespan < shortest {
            shortest = makespan;
            best = in_order_of_start(&plan, &spans);
        }
        for (copy, span) in plan.iter().zip(&spans) {
            let lateness = span.finish - LATE * makespan;
            urgency[copy.task] += PULL * lateness.max(0.0);
        }
    }
    best
}

/// By edge. With replicas at either end, some of its data always travels.
fn transfer_times(problem: &Problem, by_task: &[&[Placement]]) -> Vec<f64> {
    let mut times = vec![0.0; problem.graph().edge_count()];
    for (task, senders) in by_task.iter().enumerate() {
        for link in problem.graph().successors(task) {
            times[link.edge] = match (senders, by_task[link.task]) {
                ([sender], [receiver]) => {
                    problem
                        .network()
                        .time(link.transfer, sender.processor, receiver.processor)
                }
                _ => problem.network().mean_time(link.transfer),
            };
        }
    }
    times
}

fn fill(
    problem: &Problem,
    by_task: &[&[Placement]],
    order: &[usize],
) -> (Vec<Placement>, Vec<Span>) {
    let mut timeline = Timeline::filling_gaps(problem);
    let (mut plan, mut spans): (Vec<Placement>, _) = (Vec::new(), Vec::new());
    for &task in order {
        let first = plan.len();
        for &copy in by_task[task] {
            let twins = problem.hosts(task).filter(|&host| {
                problem.serve_alike(task, host, copy.processor)
                    && plan[first..]
                        .iter()
                        .all(|placed| placed.processor != host || placed.stage < copy.stage)
            });
            let start = |processor| timeline.span(Placement { processor, ..copy }).start;
            let copy = Placement {
                processor: least_by(twins, start).unwrap_or(copy.processor),
                ..copy
            };
            spans.push(timeline.place(copy));
            plan.push(copy);
        }
    }
    (plan, spans)
}
