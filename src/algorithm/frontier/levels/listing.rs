//! First drafts for a setting: list scheduling at its bound's prices, in which finishing later has a price too.

use super::bound::Bound;
use super::chip::Chip;
use super::draft::{Draft, Seat};
use super::figures::{Figures, Find};
use super::timer::{Readiness, Timer};
use crate::algorithm::list::context::Context;
use crate::algorithm::list::shares::ROUNDING_MARGIN;
use crate::model::hazard::{Replicas, of_copies};
use crate::model::numeric::{larger, least, least_by, smaller, sorted_by};
use crate::model::options::Goal;
use crate::model::roots::Bracket;

/// The price of finishing later is searched this far, in logs, to each side of the mean power.
const WORTH_RANGE: f64 = 7.0;
/// The effort of that search, and how many drafts it may make with and without the bound's tolls.
const STEPS: usize = 3_000_000;
const FEWEST_TRIES: usize = 2;
const MOST_TRIES: usize = 7;

/// What a task would get on one core at one level.
#[derive(Clone, Copy)]
struct Quote {
    seat: Seat,
    cost: f64,
    hazard: f64,
}

/// Some copies of a task.
struct Set {
    seats: Vec<Seat>,
    cost: f64,
    hazard: f64,
}

pub struct Lister<'a> {
    context: Context<'a>,
    chip: &'a Chip<'a>,
    setting: &'a [usize],
    bound: &'a Bound,
    /// By task: the hazard that it and those before it may have.
    limits: Vec<f64>,
    timer: Timer<'a>,
}

/// Each task may have the hazard of its choice in the bound, and a part of what those leave. The
/// least that later tasks need is held back, so a setting that can meet the target does.
fn limits(context: Context, chip: &Chip, setting: &[usize], bound: &Bound) -> Vec<f64> {
    let safest: Vec<f64> = chip
        .kinds
        .iter()
        .map(|kind| kind.points[kind.safest(setting)].hazard_rate)
        .collect();
    let least_hazard = |task: usize| {
        let hazard = |core: usize| chip.problem.times(task)[core] * safest[chip.kind_of[core]];
        let copies = chip.problem.hosts(task).map(hazard);
        if context.options.no_replicas {
            least(copies)
        } else {
            of_copies(copies)
        }
    };
    let (tasks, chosen) = (&context.order.tasks, bound.hazards.iter().sum::<f64>());
    let spare = larger(context.allowed - chosen, 0.0);
    let (mut limits, mut so_far) = (vec![0.0; tasks.len()], 0.0);
    for &task in tasks {
        let (equal, own) = (1.0 / tasks.len() as f64, bound.hazards[task]);
        so_far += own
            + spare
                * if chosen > 0.0 {
                    0.5 * (equal + own / chosen)
                } else {
                    equal
                };
        limits[task] = so_far;
    }
    let mut held_back = 0.0;
    for &task in tasks.iter().rev() {
        limits[task] = smaller(limits[task], context.allowed - held_back) * ROUNDING_MARGIN;
        held_back += least_hazard(task);
    }
    limits
}

/// The first few that together keep to the allowance, or else all.
fn enough_of(quotes: &[Quote], key: fn(&Quote) -> f64, allowance: f64) -> Set {
    let (mut set, mut copies) = (
        Set {
            seats: Vec::new(),
            cost: 0.0,
            hazard: f64::INFINITY,
        },
        Replicas::NONE,
    );
    for index in sorted_by(0..quotes.len(), |index| key(&quotes[index])) {
        copies = copies.with(quotes[index].hazard);
        set.seats.push(quotes[index].seat);
        (set.cost, set.hazard) = (set.cost + quotes[index].cost, copies.hazard());
        if set.hazard <= allowance {
            break;
        }
    }
    set
}

impl<'a> Lister<'a> {
    /// The best draft for a setting, and the steps that it took.
    pub fn best(
        context: Context,
        chip: &Chip,
        setting: &[usize],
        bound: &Bound,
        goal: Goal,
    ) -> (Find, usize) {
        let mut lister = Lister::new(context, chip, setting, bound);
        (lister.best_for(goal), lister.timer.steps)
    }

    fn new(context: Context<'a>, chip: &'a Chip, setting: &'a [usize], bound: &'a Bound) -> Self {
        Self {
            context,
            chip,
            setting,
            bound,
            limits: limits(context, chip, setting, bound),
            timer: Timer::new(chip),
        }
    }

    /// The best of a search for the price of time that suits the goal.
    fn best_for(&mut self, goal: Goal) -> Find {
        let allowed = self.context.allowed;
        let (draft, figures) = self.list(0.0, false);
        let mean_power =
            draft.totals().0 / self.chip.least_durations(self.setting).iter().sum::<f64>();
        let mean_power = if mean_power.is_normal() {
            mean_power
        } else {
            1.0
        };
        let mut best = Find::new(draft, figures, goal, allowed);
        let tries = (STEPS / self.timer.steps).clamp(FEWEST_TRIES, MOST_TRIES);
        for has_tolls in [true, false]
            .into_iter()
            .filter(|_| goal != Goal::LeastEnergy)
        {
            let mut logs = Bracket::new(-WORTH_RANGE, WORTH_RANGE);
            for _ in 0..tries {
                let (draft, figures) = self.list(mean_power * libm::exp(logs.middle()), has_tolls);
                best.consider(&draft, figures, goal, allowed);
                logs.halve(figures.is_time_too_cheap(goal));
            }
        }
        best
    }

    fn list(&mut self, time_worth: f64, has_tolls: bool) -> (Draft, Figures) {
        let order = &self.context.order.tasks;
        let (mut seats, mut used, mut makespan) = (vec![Vec::new(); order.len()], 0.0, 0.0);
        self.timer.clear();
        for &task in order {
            let ready = self.timer.readiness(task);
            let set = self.cheapest_set(
                task,
                &ready,
                self.limits[task] - used,
                (time_worth, has_tolls),
            );
            (seats[task], used) = (set.seats, used + set.hazard);
            makespan = larger(
                makespan,
                self.timer
                    .place(task, &mut seats[task], self.setting, &ready),
            );
        }
        let draft = Draft::new(self.chip, self.setting.into(), order.clone(), seats);
        let figures = Figures::of(self.context, &draft, makespan);
        (draft, figures)
    }

    /// The best single copy, or the cheapest few, or the safest few. If none keeps to the allowance,
    /// the one that comes nearest.
    fn cheapest_set(
        &mut self,
        task: usize,
        ready: &Readiness,
        allowance: f64,
        (time_worth, has_tolls): (f64, bool),
    ) -> Set {
        const STEPS_PER_CORE: usize = 20;
        let (chip, prices) = (self.chip, &self.bound.prices);
        let (mut single, mut cheapest, mut safest) = (None::<Quote>, Vec::new(), Vec::new());
        for core in chip.problem.hosts(task) {
            let (kind, start) = (chip.kind_of[core], self.timer.start(ready, core));
            let toll = if has_tolls {
                prices.of_paths[task] + prices.of_cores[kind]
            } else {
                0.0
            };
            let quote = |level: usize| {
                let own = chip.kinds[kind].points[level].cost(chip.works(task)[kind]);
                let cost = own.energy + toll * own.duration + time_worth * (start + own.duration);
                Quote {
                    seat: Seat::floating(chip, kind, level),
                    cost,
                    hazard: own.hazard,
                }
            };
            let (levels, safe) = (
                chip.kinds[kind].sampled(self.setting),
                quote(chip.kinds[kind].safest(self.setting)),
            );
            let mut cheap = safe;
            for quote in levels.iter().map(|&level| quote(level)) {
                if quote.cost < cheap.cost {
                    cheap = quote;
                }
                if quote.hazard <= allowance && single.is_none_or(|best| quote.cost < best.cost) {
                    single = Some(quote);
                }
            }
            cheapest.push(cheap);
            safest.push(safe);
            self.timer.steps += STEPS_PER_CORE + levels.len();
        }
        let alone = |quote: Quote| Set {
            seats: vec![quote.seat],
            cost: quote.cost,
            hazard: quote.hazard,
        };
        let least_pair = 2.0 * least(cheapest.iter().map(|quote| quote.cost));
        let most_reliable =
            safest[least_by(0..safest.len(), |index| safest[index].hazard).unwrap_or(0)];
        let mut best = alone(single.unwrap_or(most_reliable));
        if self.context.options.no_replicas
            || single.is_some_and(|single| single.cost <= least_pair)
        {
            return best;
        }
        let key = |set: &Set| (larger(set.hazard, allowance), set.cost);
        for set in [
            enough_of(&cheapest, |quote| quote.cost, allowance),
            enough_of(&safest, |quote| quote.hazard, allowance),
        ] {
            if key(&set) < key(&best) {
                best = set;
            }
        }
        best
    }
}
