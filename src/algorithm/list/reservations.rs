//! One processor's reservation table. With a cycle it is a modulo reservation table, as in software
//! pipelining: a copy may not overlap another in any turn of the table.

use crate::model::numeric::{larger, smaller};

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
    /// The duration that was asked for, or as much of it as there is room for.
    pub length: f64,
    /// Where it goes in the table, and its start within the cycle.
    place: Option<(usize, f64)>,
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

    /// The first stretch of this duration that is free, from `ready` on. If a table that wraps round has
    /// none, the copy goes after every other, and collides with one when the table repeats.
    pub fn opening(&self, ready: f64, duration: f64) -> Opening {
        let ready = larger(ready, self.ends.of_misfits);
        let opening = self.opening_by(ready, duration, f64::INFINITY);
        let misfit = Opening {
            start: larger(ready, self.ends.of_all),
            length: duration,
            place: None,
        };
        if opening.length < duration {
            misfit
        } else {
            opening
        }
    }

    /// The first that also ends by `due`, or else the widest opening before then.
    #[inline]
    pub fn opening_by(&self, ready: f64, duration: f64, due: f64) -> Opening {
        let count = self.busy.len();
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
        let mut widest = Opening {
            start: ready,
            length: 0.0,
            place: None,
        };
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
                continue;
            }
            let (start, place) = (larger(ready, turn + time), Some((index, time)));
            let length = smaller(next - time, due - start);
            // Even a copy of no duration must not start after the next one does.
            if length >= 0.0 && duration <= length + ROUNDING * (start + duration) {
                return Opening {
                    start,
                    length: duration,
                    place,
                };
            } else if length > widest.length {
                widest = Opening {
                    start,
                    length,
                    place,
                };
            }
            if turn + next >= due {
                break;
            } else if index < count {
                (time, index) = (larger(time, after), index + 1);
            } else {
                let first_end = self.busy.first().map_or(0.0, |first| first.1);
                (turn, time, index) = (turn + self.cycle, first_end, count.min(1));
            }
        }
        widest
    }

    #[inline]
    pub fn reserve(&mut self, opening: Opening) -> Receipt {
        let receipt = Receipt {
            index: opening.place.map(|place| place.0),
            ends: self.ends,
        };
        self.ends.of_all = larger(self.ends.of_all, opening.start + opening.length);
        match opening.place {
            Some((index, start)) => self.busy.insert(index, (start, start + opening.length)),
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
