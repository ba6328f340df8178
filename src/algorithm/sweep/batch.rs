//! Four candidates of single copies at full speed, built in step: one in each lane of a vector.
//!
//! Each lane does exactly what a [`Builder`](crate::algorithm::list::builder::Builder) would. They
//! share every table look-up and loop, and choose by masks where a builder would branch.

use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::Shares;
use crate::model::lanes::{CmpGt, CmpLe, CmpLt, CmpNe, LANES, Lanes, all};
use crate::model::limits;
use crate::model::numeric::larger;

use crate::model::schedule::Placement;

const NEVER: Lanes = all(f64::INFINITY);
const MOST_PROCESSORS: usize = limits::PROCESSORS.most;
static EVERY_PROCESSOR: [u8; MOST_PROCESSORS] = {
    let (mut numbers, mut next) = ([0; MOST_PROCESSORS], 0);
    while next < MOST_PROCESSORS {
        (numbers[next], next) = (next as u8, next + 1);
    }
    numbers
};
/// In a lane, a processor is this plus its number, which is then the float's last bits.
/// Converting would be slow in wasm.
const FIRST_HOST: f64 = (1u64 << 52) as f64;

/// Where a task went.
#[derive(Clone, Copy)]
pub struct Placed {
    host: Lanes,
    pub finish: Lanes,
    /// The hazard of this task and all before it.
    pub used: Lanes,
}

impl Placed {
    #[inline(always)]
    pub fn processors(&self) -> [usize; LANES] {
        let number = |host: f64| usize::from(host.to_bits() as u8);
        let [a, b, c, d] = self.host.to_array();
        [number(a), number(b), number(c), number(d)]
    }
}

/// A task about to be placed. Its data arrives everywhere at once, but for one processor where it may come sooner.
#[derive(Clone, Copy)]
pub struct Turn {
    task: usize,
    arrival: Lanes,
    exception: Lanes,
    arrival_at_exception: Lanes,
}

/// The best processor so far.
struct Pick {
    host: Lanes,
    score: Lanes,
    finish: Lanes,
    hazard: Lanes,
}

impl Pick {
    const NONE: Self = Self {
        host: all(FIRST_HOST),
        score: NEVER,
        finish: NEVER,
        hazard: Lanes::ZERO,
    };

    /// Takes `other` where it is within the allowance and scores less, or ties and finishes earlier.
    #[inline(always)]
    fn weigh(&mut self, other: Self, allowance: Lanes, tie: Lanes) {
        let is_no_worse = other.score.cmp_le(self.score + tie);
        let leads = other.score.cmp_lt(self.score - tie) | other.finish.cmp_lt(self.finish);
        let wins = other.hazard.cmp_le(allowance) & is_no_worse & leads;
        *self = Self {
            host: wins.blend(other.host, self.host),
            score: wins.blend(other.score, self.score),
            finish: wins.blend(other.finish, self.finish),
            hazard: wins.blend(other.hazard, self.hazard),
        };
    }
}

/// The problem must be plain, with its tasks numbered in the order of placing.
pub struct Batch<'a> {
    pub context: Context<'a>,
    /// By task, so far.
    pub placed: Vec<Placed>,
    /// By processor: when its last copy ends.
    free: Vec<[f64; LANES]>,
    /// Its first `listed` entries count. A byte holds any processor's number.
    shortlist: [u8; MOST_PROCESSORS],
    listed: usize,
    used: Lanes,
}

impl<'a> Batch<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let processors = context.problem.processor_count();
        Self {
            context,
            placed: Vec::with_capacity(context.problem.task_count()),
            free: vec![[0.0; LANES]; processors],
            shortlist: [0; MOST_PROCESSORS],
            listed: 0,
            used: Lanes::ZERO,
        }
    }

    /// Takes back all but the first `kept` tasks.
    pub fn rewind(&mut self, kept: usize) {
        self.placed.truncate(kept);
        self.free.fill([0.0; LANES]);
        self.used = Lanes::ZERO;
        for task in 0..self.placed.len() {
            self.occupy(self.placed[task]);
        }
    }

    pub fn plan(&self, lane: usize) -> Vec<Placement> {
        let placement = |(task, placed): (usize, &Placed)| {
            Placement::at_full_speed(task, placed.processors()[lane])
        };
        self.placed.iter().enumerate().map(placement).collect()
    }

    /// The next task's.
    #[inline(always)]
    pub fn turn(&self) -> Turn {
        let task = self.placed.len();
        let inputs = self.context.problem.graph().predecessors(task);
        let (mut arrival, mut exception) = (Lanes::ZERO, Lanes::ZERO);
        for link in inputs {
            let sender = &self.placed[link.task];
            let time = sender.finish + all(link.transfer.uniform_time());
            exception = time.cmp_gt(arrival).blend(sender.host, exception);
            arrival = arrival.fast_max(time);
        }
        let mut arrival_at_exception = Lanes::ZERO;
        for link in inputs {
            let sender = &self.placed[link.task];
            let time = sender.finish + link.transfer.between_each(sender.host, exception);
            arrival_at_exception = arrival_at_exception.fast_max(time);
        }
        Turn {
            task,
            arrival,
            exception,
            arrival_at_exception,
        }
    }

    /// A task that cannot keep to its share gets its least hazard.
    #[inline(always)]
    pub fn single_copy_allowance(&self, shares: &Shares, task: usize) -> Lanes {
        let least = all(self.context.problem.least_hazards()[task]);
        shares.allowances(task, self.used).fast_max(least)
    }

    /// The earliest and the latest finish, over the processors where the task can run.
    /// Inlined, its loop would run short of registers.
    #[inline(never)]
    pub fn finish_range(&self, turn: &Turn) -> (Lanes, Lanes) {
        let times = self.context.problem.times(turn.task);
        let (mut earliest, mut latest, mut host) = (NEVER, Lanes::ZERO, all(FIRST_HOST));
        for (&time, &free) in times.iter().zip(&self.free) {
            if time < f64::INFINITY {
                let finish = turn.start(host, free) + all(time);
                (earliest, latest) = (earliest.fast_min(finish), latest.fast_max(finish));
            }
            host += all(1.0);
        }
        (earliest, latest)
    }

    /// Places the task on the processor of least energy at full speed within the allowance.
    #[inline(always)]
    pub fn place_cheapest(&mut self, turn: &Turn, allowance: Lanes) {
        let Context { problem, order, .. } = self.context;
        let (energies, hazards) = (problem.energies(turn.task), problem.hazards(turn.task));
        let (widest, mut best) = (greatest_lane(allowance), Pick::NONE);
        for &processor in order.cheapest(problem, turn.task) {
            let processor = usize::from(processor);
            if hazards[processor] > widest {
                continue;
            }
            let energy = all(energies[processor]);
            if best.score.cmp_lt(energy).all() {
                break;
            }
            let offer = self.offer(turn, processor, |_| energy);
            best.weigh(offer, allowance, Lanes::ZERO);
        }
        self.place(&best);
    }

    /// Lists the processors that are within the allowance of any lane, and says how many they are.
    #[inline(always)]
    pub fn shortlist(&mut self, turn: &Turn, allowance: Lanes) -> usize {
        let Context { problem, order, .. } = self.context;
        let (hazards, safest) = (problem.hazards(turn.task), order.safest(problem, turn.task));
        let (widest, mut listed) = (greatest_lane(allowance), 0);
        let few = (widest < safest.next_hazard).then_some(&safest.processors[..]);
        for &processor in few.unwrap_or(&EVERY_PROCESSOR[..hazards.len()]) {
            // With no branch, since none could be predicted.
            self.shortlist[listed % MOST_PROCESSORS] = processor;
            listed += usize::from(hazards[usize::from(processor)] <= widest);
        }
        self.listed = listed;
        listed
    }

    /// Places the task on the shortlisted processor of least score within the allowance.
    /// `score` is given a processor and the finish there. Ties go to the earlier finish, then to file order.
    #[inline(always)]
    pub fn place_least(
        &mut self,
        turn: &Turn,
        allowance: Lanes,
        tie: f64,
        score: impl Fn(usize, Lanes) -> Lanes,
    ) {
        let mut best = Pick::NONE;
        for &processor in &self.shortlist[..self.listed] {
            let processor = usize::from(processor);
            let offer = self.offer(turn, processor, |finish| score(processor, finish));
            best.weigh(offer, allowance, all(tie));
        }
        self.place(&best);
    }

    #[inline(always)]
    fn offer(&self, turn: &Turn, processor: usize, score: impl Fn(Lanes) -> Lanes) -> Pick {
        let (problem, host) = (
            self.context.problem,
            all(f64::from_bits(FIRST_HOST.to_bits() + processor as u64)),
        );
        let time = all(problem.times(turn.task)[processor]);
        let finish = turn.start(host, self.free[processor]) + time;
        Pick {
            host,
            score: score(finish),
            finish,
            hazard: all(problem.hazards(turn.task)[processor]),
        }
    }

    #[inline(always)]
    fn place(&mut self, best: &Pick) {
        let placed = Placed {
            host: best.host,
            finish: best.finish,
            used: self.used + best.hazard,
        };
        self.occupy(placed);
        self.placed.push(placed);
    }

    #[inline(always)]
    fn occupy(&mut self, placed: Placed) {
        let ([a, b, c, d], finish) = (placed.processors(), placed.finish.to_array());
        self.free[a][0] = finish[0];
        self.free[b][1] = finish[1];
        self.free[c][2] = finish[2];
        self.free[d][3] = finish[3];
        self.used = placed.used;
    }
}

impl Turn {
    #[inline(always)]
    fn start(&self, host: Lanes, free: [f64; LANES]) -> Lanes {
        let elsewhere = self.arrival & host.cmp_ne(self.exception);
        let ready = elsewhere.fast_max(self.arrival_at_exception);
        ready.fast_max(Lanes::new(free))
    }
}

#[inline(always)]
fn greatest_lane(lanes: Lanes) -> f64 {
    let [a, b, c, d] = lanes.to_array();
    larger(larger(a, b), larger(c, d))
}
