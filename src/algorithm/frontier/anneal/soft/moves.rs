//! The random changes that the annealer tries on one task's copies.

use super::ladders::Ladders;
use super::paths::node::Node;
use crate::model::numeric::sorted_by;
use crate::model::problem::Problem;

#[derive(Clone, Copy)]
enum Move {
    /// A copy steps up or down its frequency ladder.
    Retune,
    /// A copy goes to another processor, at the same level.
    Relocate,
    RelocateAndRetune,
    /// A copy gets a twin elsewhere. Replicas pay by letting every copy run slowly, so both do.
    AddReplica,
    /// A copy goes, and another speeds up to make up for it.
    DropReplica,
}

/// How often each move is tried, in tickets of a lottery.
const TICKETS: [(Move, usize); 5] = [
    (Move::Retune, 4),
    (Move::Relocate, 5),
    (Move::RelocateAndRetune, 5),
    (Move::AddReplica, 1),
    (Move::DropReplica, 1),
];
/// The move of each ticket.
const LOTTERY: [Move; 16] = lottery();

/// A step along the ladder is one level more than the product of two dice with these sides, so
/// most steps are short.
const STEP_SIDES: (usize, usize) = (8, 6);
/// One destination in this many is a predecessor's processor, which saves a transfer. As many are
/// a successor's.
const NEIGHBOUR_ODDS: usize = 5;
/// Other destinations are drawn from a task's cheapest processors: this many, or else from all.
const CHEAP_HOSTS: usize = 8;
/// However the dice fall, this many of the cheapest are in the draw.
const FEWEST_HOSTS: usize = 2;

const fn lottery<const COUNT: usize>() -> [Move; COUNT] {
    let mut moves = [Move::Retune; COUNT];
    let (mut ticket, mut kind) = (0, 0);
    while kind < TICKETS.len() {
        let (holder, count) = TICKETS[kind];
        let end = ticket + count;
        while ticket < end {
            moves[ticket] = holder;
            ticket += 1;
        }
        kind += 1;
    }
    assert!(
        ticket == COUNT,
        "the lottery must be as long as the tickets are many"
    );
    moves
}

/// One random word, read as a die for each decision of a move. A word for each would be slower.
#[derive(Clone, Copy)]
pub struct Dice(pub u64);

/// A byte of the word, named for what it decides.
#[derive(Clone, Copy)]
enum Die {
    Move,
    Copy,
    /// With `Scale`, a distance along the ladder.
    Distance,
    Scale,
    /// Where a destination is drawn from, and then which of those it is.
    Source,
    Lane,
    Host,
    Direction,
}

impl Dice {
    /// A number below `sides`, which are at most 256.
    #[inline(always)]
    fn roll(self, die: Die, sides: usize) -> usize {
        let byte = (self.0 >> (u8::BITS * die as u32)) as u8;
        (usize::from(byte) * sides) >> u8::BITS
    }

    #[inline(always)]
    fn toss(self, die: Die) -> bool {
        self.roll(die, 2) == 1
    }

    /// A level near this one, up or down.
    #[inline(always)]
    fn level_near(self, level: usize, levels: usize) -> usize {
        let step = self.roll(Die::Distance, STEP_SIDES.0) * self.roll(Die::Scale, STEP_SIDES.1) + 1;
        if self.toss(Die::Direction) {
            (level + step).min(levels - 1)
        } else {
            level.saturating_sub(step)
        }
    }

    /// Any level, but most often a low one.
    #[inline(always)]
    fn low_level(self, levels: usize) -> usize {
        self.roll(Die::Distance, self.roll(Die::Scale, levels))
    }
}

pub struct Moves<'a> {
    problem: &'a Problem,
    pub ladders: Ladders<'a>,
    /// By task: where it can run, cheapest first.
    hosts: Vec<Vec<usize>>,
    allows_replicas: bool,
}

impl<'a> Moves<'a> {
    pub fn new(problem: &'a Problem, levels: usize, allows_replicas: bool) -> Self {
        let by_energy = |task| sorted_by(problem.hosts(task), |host| problem.energies(task)[host]);
        Self {
            problem,
            ladders: Ladders::new(problem, levels),
            hosts: (0..problem.task_count()).map(by_energy).collect(),
            allows_replicas,
        }
    }

    /// Makes one move on a task's `copies`. Returns false if the dice ask for one that is
    /// impossible. `neighbours` are the processors of its predecessors, and of its successors.
    #[inline]
    pub fn apply(
        &self,
        dice: Dice,
        task: usize,
        copies: &mut Vec<Node>,
        neighbours: [&[usize]; 2],
    ) -> bool {
        let copy = dice.roll(Die::Copy, copies.len());
        let Node {
            processor, level, ..
        } = copies[copy];
        let levels = self.ladders.levels(processor);
        let node = |processor, level| self.ladders.node(task, processor, level);
        let retuned = dice.level_near(level, levels);
        let elsewhere = self.destination(dice, task, neighbours);
        let is_open = self.problem.times(task)[elsewhere].is_finite()
            && copies.iter().all(|other| other.processor != elsewhere);
        match LOTTERY[dice.roll(Die::Move, LOTTERY.len())] {
            Move::Retune if retuned != level => copies[copy] = node(processor, retuned),
            Move::Relocate if is_open => copies[copy] = node(elsewhere, level),
            Move::RelocateAndRetune if is_open => copies[copy] = node(elsewhere, retuned),
            Move::AddReplica if is_open && self.allows_replicas => {
                let slow = dice.low_level(levels);
                copies[copy] = node(processor, slow);
                copies.push(node(elsewhere, slow));
            }
            Move::DropReplica if copies.len() > 1 => {
                copies.swap_remove(copy);
                let fast = levels - 1 - dice.low_level(levels);
                copies[0] = node(copies[0].processor, fast);
            }
            _ => return false,
        }
        true
    }

    /// A neighbour's processor, or one of the task's own with a lean to the cheap ones.
    #[inline(always)]
    fn destination(&self, dice: Dice, task: usize, neighbours: [&[usize]; 2]) -> usize {
        if let Some(lanes) = neighbours.get(dice.roll(Die::Source, NEIGHBOUR_ODDS))
            && !lanes.is_empty()
        {
            return lanes[dice.roll(Die::Lane, lanes.len())];
        }
        let hosts = &self.hosts[task];
        let breadth = if dice.toss(Die::Source) {
            hosts.len()
        } else {
            hosts.len().min(CHEAP_HOSTS)
        };
        let in_the_draw = FEWEST_HOSTS + dice.roll(Die::Lane, breadth);
        hosts[dice.roll(Die::Host, in_the_draw).min(hosts.len() - 1)]
    }
}
