//! Orders chosen copies for a short makespan, at no cost in energy or reliability.

use crate::algorithm::Placement;
use crate::algorithm::order::by_falling_rank;
use crate::algorithm::timeline::{Timeline, in_order_of_start};
use crate::model::numeric::{greatest, least_by};
use crate::model::problem::Problem;

/// Each round ranks the tasks by the schedule of the round before.
const ROUNDS: usize = 4;

/// `copies` are grouped by task, in file order. Fills gaps, taking tasks by their real distance to the end.
pub fn for_makespan(problem: &Problem, copies: &[Placement]) -> Vec<Placement> {
    let by_task: Vec<&[Placement]> = copies.chunk_by(|a, b| a.task == b.task).collect();
    let duration = |task: usize| {
        greatest(
            by_task[task]
                .iter()
                .map(|copy| problem.times(task)[copy.processor] / copy.frequency),
        )
    };
    let mut local = vec![false; problem.graph().edge_count()];
    for (task, copies) in by_task.iter().enumerate() {
        for link in problem.graph().successors(task) {
            local[link.edge] =
                matches!((copies, by_task[link.task]), ([a], [b]) if a.processor == b.processor);
        }
    }
    let mut urgency = vec![0.0; by_task.len()];
    let mut best = (f64::INFINITY, Vec::new());
    for _ in 0..ROUNDS {
        let transfer =
            |link: &crate::model::graph::Link| if local[link.edge] { 0.0 } else { link.time };
        let ranks = problem
            .graph()
            .longest_tails(|task| duration(task) + urgency[task], transfer);
        let (plan, spans) = fill(problem, &by_task, &by_falling_rank(problem.graph(), &ranks));
        let makespan = greatest(spans.iter().map(|span| span.1));
        if makespan < best.0 {
            best = (makespan, in_order_of_start(&plan, &spans));
        }
        // Tasks that end late pull themselves and their ancestors forward.
        for (copy, &(_, finish)) in plan
            .iter()
            .zip(&spans)
            .filter(|(_, span)| span.1 > 0.9 * makespan)
        {
            urgency[copy.task] += 0.5 * (finish - 0.9 * makespan);
        }
    }
    best.1
}

fn fill(
    problem: &Problem,
    by_task: &[&[Placement]],
    order: &[usize],
) -> (Vec<Placement>, Vec<(f64, f64)>) {
    let mut timeline = Timeline::filling_gaps(problem);
    let (mut plan, mut spans): (Vec<Placement>, _) = (Vec::new(), Vec::new());
    for &task in order {
        let (first, times) = (plan.len(), problem.times(task));
        for &copy in by_task[task] {
            // A processor with the same physics and the same time serves equally well.
            let twins = problem.hosts(task).filter(|&host| {
                times[host] == times[copy.processor]
                    && problem.physics()[host] == problem.physics()[copy.processor]
                    && plan[first..].iter().all(|placed| placed.processor != host)
            });
            let start = |host| timeline.start(task, host, times[host] / copy.frequency);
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
