//! What an edge's data costs between two processors: nothing on one, and the edge's time between
//! any two others.

use crate::model::lanes::{CmpNe, Lanes, all};
use crate::model::numeric::larger;

/// The data of one edge.
#[derive(Clone, Copy, Default)]
pub struct Transfer {
    time: f64,
}

impl Transfer {
    pub fn taking(time: f64) -> Self {
        Self { time }
    }

    #[inline(always)]
    pub fn between(self, sender: usize, receiver: usize) -> f64 {
        if sender == receiver { 0.0 } else { self.time }
    }

    /// [`Self::between`] for four pairs of processors at once.
    #[inline(always)]
    pub fn between_each(self, senders: Lanes, receivers: Lanes) -> Lanes {
        all(self.time) & senders.cmp_ne(receivers)
    }

    /// The time between different processors, for ranks and estimates that cannot say which.
    #[inline(always)]
    pub fn remote(self) -> f64 {
        self.time
    }
}

/// The finished copies of one task, all of whose data a successor waits for.
///
/// Every link is alike, so only the last two to finish can delay it.
#[derive(Clone, Copy)]
pub struct Senders {
    last: f64,
    last_processor: usize,
    before_last: f64,
}

impl Senders {
    pub const NONE: Self = Self {
        last: f64::NEG_INFINITY,
        last_processor: 0,
        before_last: f64::NEG_INFINITY,
    };

    #[inline(always)]
    pub fn add(&mut self, processor: usize, finish: f64) {
        if finish > self.last {
            *self = Self {
                last: finish,
                last_processor: processor,
                before_last: self.last,
            };
        } else {
            self.before_last = larger(self.before_last, finish);
        }
    }

    /// When the data of every copy has reached `receiver`.
    #[inline(always)]
    pub fn arrival(self, transfer: Transfer, receiver: usize) -> f64 {
        let beside_last = larger(self.last, self.before_last + transfer.time);
        if receiver == self.last_processor {
            beside_last
        } else {
            self.last + transfer.time
        }
    }
}

/// When a task's data arrives on all processors but one, where it may come sooner.
#[derive(Default)]
pub struct CommonArrival {
    pub time: f64,
    pub exception: usize,
}

impl CommonArrival {
    /// The latest transfer decides everywhere but on the processor that sends it.
    #[inline(always)]
    pub fn wait_for(&mut self, senders: Senders, transfer: Transfer) {
        let time = senders.last + transfer.time;
        if time > self.time {
            *self = Self {
                time,
                exception: senders.last_processor,
            };
        }
    }
}
