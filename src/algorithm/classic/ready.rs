//! The ready tasks, for schedulers that pick a task and its processor together. None of them fills gaps.

use crate::algorithm::list::builder::{Builder, Reason, UNLIMITED};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::order::by_period_and_rank;
use crate::algorithm::list::trace::{Bid, Ranking, Rule};
use crate::algorithm::method::Allocation;
use crate::model::hazard::clearly_under;
use crate::model::numeric::{larger, least, sorted_by};
use crate::model::problem::Problem;

/// A step shows this many of the tasks that were passed over.
const MOST_RIVALS_SHOWN: usize = 20;

#[inline(always)]
pub fn finishes_sooner(bid: &Bid, other: &Bid) -> bool {
    clearly_under(bid.finish, other.finish)
}

struct Bidder {
    /// By processor: when the task's last input would arrive.
    arrivals: Vec<f64>,
    /// On the processor that suits it best.
    bid: Bid,
}

/// `Suits` says whether one processor suits a task better than another. Ties go to file order.
pub struct ReadyTasks<'a, Suits> {
    builder: Builder<'a>,
    suits_better: Suits,
    /// By processor: when its last task ends.
    free: Vec<f64>,
    /// In file order.
    bidders: Vec<Bidder>,
    /// By task: how many of its predecessors are still to be placed.
    waiting_for: Vec<usize>,
    /// Ready, but not yet admitted.
    released: Vec<usize>,
    /// When the latest period that has been admitted starts.
    period_start: f64,
}

impl<'a, Suits: Fn(&Bid, &Bid) -> bool> ReadyTasks<'a, Suits> {
    pub fn new(context: Context<'a>, suits_better: Suits) -> Self {
        let problem = context.problem;
        let tasks = 0..problem.task_count();
        let inputs = |task| problem.graph().predecessors(task).len();
        Self {
            builder: Builder::new(context),
            suits_better,
            free: vec![0.0; problem.processor_count()],
            bidders: Vec::new(),
            waiting_for: tasks.clone().map(inputs).collect(),
            released: tasks.filter(|&task| inputs(task) == 0).collect(),
            period_start: 0.0,
        }
    }

    /// Takes in the tasks whose predecessors are all placed. Returns whether any task is now ready.
    pub fn admit(&mut self) -> bool {
        let (problem, timeline) = (self.builder.context.problem, &self.builder.timeline);
        // A later period's tasks wait until all of this one's are placed.
        let start_of = |task: usize| problem.jobs().all[task].period_start;
        if self.bidders.is_empty() {
            self.period_start = least(self.released.iter().map(|&task| start_of(task)));
        }
        for task in self
            .released
            .extract_if(.., |&mut task| start_of(task) <= self.period_start)
        {
            let arrivals: Vec<f64> = (0..self.free.len())
                .map(|processor| timeline.ready(task, processor))
                .collect();
            let bid = best_bid(problem, task, &arrivals, &self.free, &self.suits_better);
            let place = self.bidders.partition_point(|other| other.bid.task < task);
            self.bidders.insert(place, Bidder { arrivals, bid });
        }
        !self.bidders.is_empty()
    }

    /// Places the admitted task that goes before all others, on the processor that suits it best.
    /// Ties go to file order. Returns whether there was one.
    pub fn place_first(&mut self, rule: Rule, goes_before: impl Fn(&Bid, &Bid) -> bool) -> bool {
        let bids = self.bidders.iter().map(|bidder| &bidder.bid);
        let Some(first) = first_of(bids, &goes_before) else {
            return false;
        };
        let Bid {
            task, processor, ..
        } = self.bidders.remove(first).bid;
        let context = self.builder.context;
        self.builder
            .place(task, &[processor], &Reason::new(rule, UNLIMITED));
        context.record(|trace| trace.pass_over(self.runners_up(&goes_before), self.bidders.len()));
        let last = self.builder.plan.len() - 1;
        self.occupy(
            self.builder.plan[last].processor,
            self.builder.spans[last].finish,
        );
        self.release_successors(task);
        (context.progress)(self.builder.plan.len() as f64 / self.waiting_for.len() as f64);
        true
    }

    /// A processor only gets worse by being busy for longer, so bids on the others still stand.
    fn occupy(&mut self, processor: usize, until: f64) {
        self.free[processor] = until;
        let problem = self.builder.context.problem;
        for Bidder { arrivals, bid } in &mut self.bidders {
            if bid.processor == processor {
                *bid = best_bid(problem, bid.task, arrivals, &self.free, &self.suits_better);
            }
        }
    }

    fn release_successors(&mut self, task: usize) {
        for link in self.builder.context.problem.graph().successors(task) {
            self.waiting_for[link.task] -= 1;
            if self.waiting_for[link.task] == 0 {
                self.released.push(link.task);
            }
        }
    }

    #[cold]
    fn runners_up(&self, goes_before: &dyn Fn(&Bid, &Bid) -> bool) -> Vec<Bid> {
        let mut shown: Vec<Bid> = Vec::new();
        for Bidder { bid, .. } in &self.bidders {
            let place = shown.partition_point(|earlier| !goes_before(bid, earlier));
            shown.insert(place, *bid);
            shown.truncate(MOST_RIVALS_SHOWN);
        }
        shown
    }

    pub fn finish(self) -> Allocation {
        Allocation::from(self.builder.plan)
    }
}

/// The place of the first bid that no later one beats.
#[inline(always)]
fn first_of<'a>(
    bids: impl Iterator<Item = &'a Bid>,
    beats: impl Fn(&Bid, &Bid) -> bool,
) -> Option<usize> {
    let keep_better = |best: (usize, &'a Bid), next: (usize, &'a Bid)| match beats(next.1, best.1) {
        true => next,
        false => best,
    };
    let (place, _) = bids.enumerate().reduce(keep_better)?;
    Some(place)
}

#[inline(always)]
fn best_bid(
    problem: &Problem,
    task: usize,
    arrivals: &[f64],
    free: &[f64],
    suits_better: impl Fn(&Bid, &Bid) -> bool,
) -> Bid {
    let mut best = Bid {
        task,
        processor: 0,
        start: f64::INFINITY,
        finish: f64::INFINITY,
    };
    let offers = problem.times(task).iter().zip(arrivals).zip(free);
    for (processor, ((&time, &arrival), &free)) in offers.enumerate() {
        let start = larger(arrival, free);
        let bid = Bid {
            task,
            processor,
            start,
            finish: start + time,
        };
        if suits_better(&bid, &best) && time.is_finite() {
            best = bid;
        }
    }
    best
}

/// For schedulers that place all the ready tasks before they admit more.
pub fn record_rounds(context: Context) {
    context.record(|trace| {
        let graph = context.problem.data_graph();
        let rounds = graph.longest_heads(|_| 1.0, |_| 0.0);
        let rounds: Vec<f64> = rounds.iter().map(|earlier| earlier + 1.0).collect();
        let by_round = sorted_by(0..rounds.len(), |task| rounds[task]);
        let order = sorted_by(by_round, |task| {
            context.problem.jobs().all[task].period_start
        });
        trace.rank_by(Ranking::Round, rounds, order);
    });
}

/// The longest way from each task's start to the end of the workflow, with no transfers.
pub fn static_levels(
    context: Context,
    times: &[f64],
    ranking: fn(Vec<f64>) -> Ranking,
) -> Vec<f64> {
    let graph = context.problem.data_graph();
    let levels = graph.longest_tails(|task| times[task], |_| 0.0);
    context.record(|trace| {
        let order = by_period_and_rank(context.problem, &levels);
        trace.rank_by(ranking(times.to_vec()), levels.clone(), order);
    });
    levels
}
