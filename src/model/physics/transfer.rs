//! The data of an edge, and the fast paths for a [uniform](super::network::Network::is_uniform) network,
//! where it takes the edge's own time between any two processors.

use crate::model::lanes::{CmpNe, Lanes, all};
use crate::model::numeric::larger;

/// The data of one edge. [`Network`](super::network::Network) says what it costs.
#[derive(Clone, Copy, Default)]
pub struct Transfer {
    pub(super) time: f64,
    pub(super) bytes: f64,
}

impl Transfer {
    pub fn new(time: f64, bytes: f64) -> Self {
        Self { time, bytes }
    }

    /// Whether it can pass only where there is a link.
    pub fn needs_link(self) -> bool {
        self.bytes > 0.0
    }

    /// Its time in a uniform network, for four pairs of processors at once.
    #[inline(always)]
    pub fn between_each(self, senders: Lanes, receivers: Lanes) -> Lanes {
        all(self.time) & senders.cmp_ne(receivers)
    }

    /// Its time in a uniform network, between different processors.
    #[inline(always)]
    pub fn uniform_time(self) -> f64 {
        self.time
    }
}

/// The finished copies of one task, all of whose data a successor waits for.
///
/// In a uniform network, only the last two processors to finish can delay it.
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
        if processor == self.last_processor {
            self.last = larger(self.last, finish);
        } else if finish > self.last {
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
pub struct CommonArrival {
    pub time: f64,
    pub exception: usize,
}

impl CommonArrival {
    /// For a task that cannot start sooner anywhere.
    pub fn released_at(time: f64) -> Self {
        Self { time, exception: 0 }
    }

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
