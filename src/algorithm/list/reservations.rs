//! One processor's reservation table. With a cycle it is a modulo reservation table, as in software
//! pipelining: a copy may not overlap another in any turn of the table.

use crate::model::numeric::larger;

/// An opening may be short by this share of the time at which it ends.
const ROUNDING: f64 = 1e-13;

#[derive(Clone)]
pub struct Reservations {
    /// Infinite if the table does not wrap round.
    cycle: f64,
    /// By start, which is within the first cycle. Only the last can reach into the next.
    busy: Vec<(f64, f64)>,
    ends: Ends,
}

#[derive(Clone, Copy, Default)]
struct Ends {
    /// When the last copy ends, and the last one that found no opening.
    of_all: f64,
    of_misfits: f64,
}

#[derive(Clone, Copy)]
pub struct Opening {
    pub start: f64,
    /// By how much the widest opening is too short, if all are. The copy then goes after every other.
    pub missing: f64,
    /// Where it would go in the table.
    index: usize,
    folded_start: f64,
}

/// What takes a reservation back.
#[derive(Clone, Copy)]
pub struct Receipt {
    index: Option<usize>,
    ends: Ends,
}

impl Reservations {
    pub fn new(cycle: f64) -> Self {
        Self {
            cycle,
            busy: Vec::new(),
            ends: Ends::default(),
        }
    }

    pub fn clear(&mut self) {
        self.busy.clear();
        self.ends = Ends::default();
    }

    /// The first stretch of this duration that is free, from `ready` on.
    #[inline]
    pub fn opening(&self, ready: f64, duration: f64) -> Opening {
        let (ready, count) = (larger(ready, self.ends.of_misfits), self.busy.len());
        let mut turn = if ready < self.cycle {
            0.0
        } else {
            self.cycle * libm::floor(ready / self.cycle)
        };
        let mut time = larger(ready - turn, 0.0);
        // Most copies are placed in order of time, and so near the end.
        let mut index = match self.busy.last() {
            Some(&(_, end)) if end > time => self.busy.partition_point(|&(_, end)| end <= time),
            _ => count,
        };
        let overhang = self.busy.last().map_or(0.0, |&(_, end)| end - self.cycle);
        let mut widest = 0.0;
        time = larger(time, overhang);
        // Once round, and then through the opening in which it began.
        for _ in 0..count + 3 {
            let (next, after) = match self.busy.get(index) {
                Some(&next) => next,
                None => (
                    self.busy.first().map_or(time, |first| first.0) + self.cycle,
                    0.0,
                ),
            };
            if time >= self.cycle {
                (turn, time, index) = (turn + self.cycle, time - self.cycle, 0);
            } else if time + duration <= next + ROUNDING * next {
                let start = larger(ready, turn + time);
                return Opening {
                    start,
                    missing: 0.0,
                    index,
                    folded_start: time,
                };
            } else if index < count {
                (widest, time, index) =
                    (larger(widest, next - time), larger(time, after), index + 1);
            } else {
                let first_end = self.busy.first().map_or(0.0, |first| first.1);
                (widest, turn, time, index) = (
                    larger(widest, next - time),
                    turn + self.cycle,
                    first_end,
                    count.min(1),
                );
            }
        }
        Opening {
            start: larger(ready, self.ends.of_all),
            missing: larger(duration - widest, f64::MIN_POSITIVE),
            index,
            folded_start: time,
        }
    }

    #[inline]
    pub fn reserve(&mut self, opening: Opening, duration: f64) -> Receipt {
        let receipt = Receipt {
            index: (opening.missing == 0.0).then_some(opening.index),
            ends: self.ends,
        };
        self.ends.of_all = larger(self.ends.of_all, opening.start + duration);
        match receipt.index {
            Some(index) => self.busy.insert(
                index,
                (opening.folded_start, opening.folded_start + duration),
            ),
            None => self.ends.of_misfits = self.ends.of_all,
        }
        receipt
    }

    /// Reservations are taken back last first.
    #[inline]
    pub fn cancel(&mut self, receipt: Receipt) {
        self.ends = receipt.ends;
        if let Some(index) = receipt.index {
            self.busy.remove(index);
        }
    }
}
