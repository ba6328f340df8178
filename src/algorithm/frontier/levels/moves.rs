//! The small changes that the annealer tries on a draft, and taking them back.

use super::chip::Chip;
use super::draft::{Draft, Seat};
use crate::model::random::Random;

#[derive(Clone, Copy, PartialEq)]
pub enum Move {
    /// A copy goes to another kind of core.
    Reseat,
    /// The same, and its task goes to another place in the order.
    ReseatAndShift,
    /// Two copies of different tasks trade their kinds of core.
    Trade,
    /// All of a task's copies go to one kind of core.
    Gather,
    /// Two tasks trade all their copies.
    TradeAll,
    /// A copy with a clock of its own goes up or down.
    Relevel,
    /// One such copy goes up or down, and then another.
    RelevelTwo,
    /// All such copies of one task go up or down together.
    RelevelAll,
    Replicate,
    Drop,
    /// One task loses a replica, and another gains one.
    PassReplica,
    /// A task's copies become one, or two, anywhere.
    Renew,
    Shift,
    /// A copy is pinned beside a neighbour's, or to any core.
    Pin,
    Unpin,
    /// A shared clock goes up or down.
    Reclock,
}

/// A clock is tried more often the more of them there are, up to this weight.
const MOST_RECLOCK_WEIGHT: usize = 20;

/// What a search may change.
#[derive(Clone, Copy)]
pub struct Scope {
    pub replicas: bool,
    pub order: bool,
    pub clocks: bool,
}

/// Each move that can be made, as many times as it should be tried.
pub fn repertoire(chip: &Chip, scope: Scope) -> Vec<Move> {
    let has_kinds = chip.kinds.len() > 1;
    let has_own_clocks = chip
        .kinds
        .iter()
        .any(|kind| kind.clock.is_none() && kind.points.len() > 1);
    let weights = [
        (Move::Reseat, 8, has_kinds),
        (Move::ReseatAndShift, 4, has_kinds && scope.order),
        (Move::Trade, 8, has_kinds),
        (Move::Relevel, 14, has_own_clocks),
        (Move::RelevelTwo, 14, has_own_clocks),
        (Move::Gather, 9, has_kinds && scope.replicas),
        (Move::TradeAll, 9, has_kinds && scope.replicas),
        (Move::RelevelAll, 14, has_own_clocks && scope.replicas),
        (Move::Replicate, 3, scope.replicas),
        (Move::Drop, 3, scope.replicas),
        (Move::PassReplica, 6, scope.replicas),
        (Move::Renew, 4, scope.replicas),
        (Move::Shift, 12, scope.order),
        (Move::Pin, 1, scope.order),
        (Move::Unpin, 1, scope.order),
        (
            Move::Reclock,
            chip.clock_count().min(MOST_RECLOCK_WEIGHT),
            scope.clocks && chip.clock_count() > 0,
        ),
    ];
    let usable = weights.into_iter().filter(|&(_, _, is_usable)| is_usable);
    usable
        .flat_map(|(kind, weight, _)| std::iter::repeat_n(kind, weight))
        .collect()
}

/// A task as it was before the move.
struct Before {
    task: usize,
    seat_count: usize,
    energy: f64,
    hazard: f64,
}

pub struct Mover<'a> {
    chip: &'a Chip<'a>,
    pub draft: Draft,
    pub random: Random,
    /// What the last move changed: tasks, all their seats in turn, a place in the order, and a clock.
    changed: Vec<Before>,
    old_seats: Vec<Seat>,
    shifted: Option<(usize, usize)>,
    reclocked: Option<(usize, usize)>,
}

impl<'a> Mover<'a> {
    pub fn new(chip: &'a Chip, draft: Draft, seed: u64) -> Self {
        Self {
            chip,
            draft,
            random: Random::new(seed),
            changed: Vec::new(),
            old_seats: Vec::new(),
            shifted: None,
            reclocked: None,
        }
    }

    /// `None` if the move cannot be made on the tasks that were drawn. It must then be taken back too.
    pub fn make(&mut self, kind: Move) -> Option<()> {
        self.changed.clear();
        self.old_seats.clear();
        (self.shifted, self.reclocked) = (None, None);
        let [task, other] = [(); 2].map(|()| self.random.below(self.draft.order.len()));
        match kind {
            Move::Reseat => self.reseat(task),
            Move::ReseatAndShift => self.reseat(task).and_then(|()| self.shift(task)),
            Move::Trade => self.trade(task, other),
            Move::Relevel => self.relevel(task).map(drop),
            Move::RelevelTwo => self
                .relevel(task)
                .and_then(|_| self.relevel(other))
                .map(drop),
            Move::Gather => self.gather(task),
            Move::TradeAll => self.trade_all(task, other),
            Move::RelevelAll => self.relevel_all(task),
            Move::Replicate => self.replicate(task),
            Move::Drop => self.drop(task),
            Move::PassReplica => self.drop(task).and_then(|()| self.replicate(other)),
            Move::Renew => self.renew(task),
            Move::Shift => self.shift(task),
            Move::Pin => self.pin(task),
            Move::Unpin => self.unpin(task),
            Move::Reclock => self.reclock(),
        }?;
        for before in &self.changed {
            self.draft.recost(self.chip, before.task);
        }
        Some(())
    }

    pub fn take_back(&mut self) {
        let draft = &mut self.draft;
        while let Some(Before {
            task,
            seat_count,
            energy,
            hazard,
        }) = self.changed.pop()
        {
            draft.seats[task].clear();
            draft.seats[task].extend(self.old_seats.drain(self.old_seats.len() - seat_count..));
            (draft.energies[task], draft.hazards[task]) = (energy, hazard);
        }
        if let Some((from, to)) = self.shifted {
            draft.shift(to, from);
        }
        if let Some((clock, level)) = self.reclocked {
            draft.setting[clock] = level;
            draft.recost_all(self.chip);
        }
    }

    /// The task's seats, to be changed.
    fn open(&mut self, task: usize) -> &mut Vec<Seat> {
        let Draft {
            seats,
            energies,
            hazards,
            ..
        } = &mut self.draft;
        self.changed.push(Before {
            task,
            seat_count: seats[task].len(),
            energy: energies[task],
            hazard: hazards[task],
        });
        self.old_seats.extend_from_slice(&seats[task]);
        &mut seats[task]
    }

    fn any_copy(&mut self, task: usize) -> usize {
        self.random.below(self.draft.seats[task].len())
    }

    fn has_room(&self, task: usize, kind: usize) -> bool {
        let taken = self.draft.seats[task]
            .iter()
            .filter(|seat| seat.kind == kind)
            .count();
        self.chip.works(task)[kind].is_finite() && taken < self.chip.kinds[kind].cores.len()
    }

    /// On this kind: at any level, or as often at the one that takes about as long as the task does now.
    fn new_seat(&mut self, task: usize, kind: usize) -> Option<Seat> {
        if !self.has_room(task, kind) {
            return None;
        }
        let (chip, table) = (self.chip, &self.chip.kinds[kind]);
        let level = match self.draft.seats[task].first() {
            _ if table.clock.is_some() => 0,
            Some(now) if self.random.below(2) == 0 => {
                let works = chip.works(task);
                table.level_of(
                    now.point(chip, &self.draft.setting).frequency * works[kind] / works[now.kind],
                )
            }
            _ => self.random.below(table.points.len()),
        };
        Some(Seat::floating(chip, kind, level))
    }

    fn reseat(&mut self, task: usize) -> Option<()> {
        let (copy, kinds) = (self.any_copy(task), self.chip.kinds.len());
        let kind = (self.draft.seats[task][copy].kind + 1 + self.random.below(kinds - 1)) % kinds;
        let seat = self.new_seat(task, kind)?;
        self.open(task)[copy] = seat;
        Some(())
    }

    fn trade(&mut self, first: usize, second: usize) -> Option<()> {
        let copies = [first, second].map(|task| (task, self.any_copy(task)));
        let kinds = copies.map(|(task, copy)| self.draft.seats[task][copy].kind);
        if first == second || kinds[0] == kinds[1] {
            return None;
        }
        for ((task, copy), kind) in copies.into_iter().zip([kinds[1], kinds[0]]) {
            let seat = self.new_seat(task, kind)?;
            self.open(task)[copy] = seat;
        }
        Some(())
    }

    fn gather(&mut self, task: usize) -> Option<()> {
        let (kind, count) = (
            self.random.below(self.chip.kinds.len()),
            self.draft.seats[task].len(),
        );
        if self.draft.seats[task].iter().any(|seat| seat.kind == kind)
            || count > self.chip.kinds[kind].cores.len()
        {
            return None;
        }
        let seat = self.new_seat(task, kind)?;
        self.open(task).fill(seat);
        Some(())
    }

    fn trade_all(&mut self, first: usize, second: usize) -> Option<()> {
        let seats = &self.draft.seats;
        let fits = |task: usize, other: usize| {
            seats[other]
                .iter()
                .all(|seat| self.chip.works(task)[seat.kind].is_finite())
        };
        let costing = |task: usize| seats[task].iter().map(|seat| (seat.kind, seat.level));
        if costing(first).eq(costing(second)) || !fits(first, second) || !fits(second, first) {
            return None;
        }
        self.open(first);
        self.open(second);
        self.draft.seats.swap(first, second);
        Some(())
    }

    fn relevel_all(&mut self, task: usize) -> Option<()> {
        let copy = self.relevel(task)?;
        let seats = &mut self.draft.seats[task];
        let Seat { kind, level, .. } = seats[copy];
        seats
            .iter_mut()
            .filter(|seat| seat.kind == kind)
            .for_each(|seat| seat.level = level);
        Some(())
    }

    /// Most often the next level, and on a long table sometimes one further off.
    fn level_near(&mut self, level: usize, count: usize) -> Option<usize> {
        const FARTHEST_SHARE: usize = 4;
        let farthest = 1 + self.random.below(count.div_ceil(FARTHEST_SHARE));
        let stride = 1 + self.random.below(farthest);
        let near = if self.random.below(2) == 0 {
            level.checked_sub(stride)?
        } else {
            level + stride
        };
        (near < count).then_some(near)
    }

    /// Returns which copy it was.
    fn relevel(&mut self, task: usize) -> Option<usize> {
        let copy = self.any_copy(task);
        let seat = self.draft.seats[task][copy];
        let kind = Some(&self.chip.kinds[seat.kind]).filter(|kind| kind.clock.is_none())?;
        let level = self.level_near(seat.level, kind.points.len())?;
        self.open(task)[copy].level = level;
        Some(copy)
    }

    fn replicate(&mut self, task: usize) -> Option<()> {
        let kind = self.random.below(self.chip.kinds.len());
        let seat = self.new_seat(task, kind)?;
        self.open(task).push(seat);
        Some(())
    }

    fn drop(&mut self, task: usize) -> Option<()> {
        let copy = self.any_copy(task);
        (self.draft.seats[task].len() > 1).then(|| _ = self.open(task).swap_remove(copy))
    }

    fn renew(&mut self, task: usize) -> Option<()> {
        self.open(task).clear();
        (0..=self.random.below(2)).try_for_each(|_| self.replicate(task))
    }

    /// To anywhere between its predecessors and its successors.
    fn shift(&mut self, task: usize) -> Option<()> {
        let (graph, places) = (self.chip.problem.graph(), &self.draft.places);
        let first = graph
            .predecessors(task)
            .iter()
            .map(|link| places[link.task] + 1)
            .max()
            .unwrap_or(0);
        let end = graph
            .successors(task)
            .iter()
            .map(|link| places[link.task])
            .min()
            .unwrap_or(places.len());
        let (from, to) = (places[task], first + self.random.below(end - first));
        if from == to {
            return None;
        }
        self.draft.shift(from, to);
        self.shifted = Some((from, to));
        Some(())
    }

    fn pin(&mut self, task: usize) -> Option<()> {
        let copy = self.any_copy(task);
        let seat = self.draft.seats[task][copy];
        let graph = self.chip.problem.graph();
        let mut neighbours = graph
            .predecessors(task)
            .iter()
            .chain(graph.successors(task));
        let drawn = self.random.below(neighbours.clone().count() + 1);
        let core = match neighbours.nth(drawn) {
            Some(link) => {
                let beside = self
                    .open(link.task)
                    .iter_mut()
                    .find(|other| other.kind == seat.kind)?;
                beside.is_pinned = true;
                beside.core
            }
            None => {
                let cores = &self.chip.kinds[seat.kind].cores;
                cores[self.random.below(cores.len())]
            }
        };
        self.open(task)[copy] = Seat {
            core,
            is_pinned: true,
            ..seat
        };
        Some(())
    }

    fn unpin(&mut self, task: usize) -> Option<()> {
        let is_pinned = self.draft.seats[task].iter().any(|seat| seat.is_pinned);
        is_pinned.then(|| {
            self.open(task)
                .iter_mut()
                .for_each(|seat| seat.is_pinned = false)
        })
    }

    fn reclock(&mut self) -> Option<()> {
        let clock = self.random.below(self.chip.clock_count());
        let level = self.draft.setting[clock];
        self.draft.setting[clock] = self.level_near(level, self.chip.levels(clock).len())?;
        self.reclocked = Some((clock, level));
        self.draft.recost_all(self.chip);
        Some(())
    }
}
