//! Judges a layout by the energy that it would take once its frequencies were set.
//!
//! Each copy would like to *cruise*: to run at its best frequency at the price of hazard. Where the
//! paths through it leave too little time, it gives up the same share of its slowness as all the
//! copies after it would have to. That is near enough to the exact frequencies to rank layouts.

use super::cooling::{Ceiling, Judge, Score, overrun};
use super::layout::Layout;
use crate::algorithm::frontier::bound::Tariff;
use crate::algorithm::frontier::pace::{Aim, Prices};
use crate::model::graph::Link;
use crate::model::hazard::{Replicas, of_copies};
use crate::model::numeric::{larger, smaller};
use crate::model::physics::cost::{Cost, FULL_SPEED, OperatingPoint, duration};
use crate::model::physics::transfer::Senders;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// The points between which each processor's rates are interpolated.
const RUNGS: usize = 65;
/// How much faster than its price says the cost of hazard grows, away from the target.
const STIFFNESS: f64 = 2.0;
/// Where hazard has no price yet, twice the allowed hazard costs this share of the energy.
const LEAST_HAZARD_WORTH: f64 = 0.03;
/// The range of what the whole makespan is worth under a budget, in shares of the energy.
const TIME_WORTH: (f64, f64) = (0.01, 3.0);

/// What a run of the annealer is to improve on.
#[derive(Clone, Copy)]
pub struct Standard {
    pub aim: Aim,
    pub makespan: f64,
    pub energy: f64,
    pub prices: Prices,
}

struct Rates {
    ladder: Vec<OperatingPoint>,
    rungs_per_frequency: f64,
}

impl Rates {
    #[inline(always)]
    fn cost(&self, work: f64, frequency: f64) -> Cost {
        let height = (frequency - self.ladder[0].frequency) * self.rungs_per_frequency;
        let rung = (height as usize).min(RUNGS - 2);
        let (below, above, share) = (
            &self.ladder[rung],
            &self.ladder[rung + 1],
            height - rung as f64,
        );
        let between = |below: f64, above: f64| work * (below + share * (above - below));
        Cost {
            duration: duration(work, frequency),
            energy: between(below.energy_rate, above.energy_rate),
            hazard: between(below.hazard_rate, above.hazard_rate),
        }
    }
}

/// A length of time, at full speed and when cruising.
#[derive(Clone, Copy, Default)]
struct Length {
    hurried: f64,
    cruising: f64,
}

/// What is known of one copy before it is timed.
#[derive(Clone, Copy, Default)]
struct Outlook {
    host: u8,
    work: f64,
    cruise: Cost,
    /// From its start to the end.
    rest: Length,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    energy: f64,
    hazard: f64,
}

/// The least that a task's copies can do, whatever their times.
#[derive(Clone, Copy, Default)]
struct Floor {
    hazard: f64,
    /// Energy plus hazard at the market's price.
    cost: f64,
}

pub struct Thrift<'a> {
    problem: &'a Problem,
    /// At the standard's price of hazard, and at that of the schedule of least energy.
    tariff: Tariff<'a>,
    market: Tariff<'a>,
    allowed: f64,
    standard: Standard,
    rates: Vec<Rates>,
    /// By task, with the layout's room for copies.
    outlooks: Vec<Outlook>,
    /// By task: how many copies its outlooks are for.
    counts: Vec<usize>,
    floors: Vec<Floor>,
    /// By task: its copies' `rest`, hurried and cruising, and then their finishes.
    rests: Vec<[Senders; 2]>,
    senders: Vec<Senders>,
    times: Vec<f64>,
    /// By processor.
    lane_rests: Vec<Length>,
    lane_ends: Vec<f64>,
}

impl<'a> Thrift<'a> {
    pub fn new(market: Tariff<'a>, allowed: f64, standard: Standard, layout: &Layout) -> Self {
        let problem = market.problem();
        let (tasks, lanes) = (problem.task_count(), problem.processor_count());
        let rates = problem.physics().iter().map(|physics| Rates {
            ladder: physics.ladder(RUNGS),
            rungs_per_frequency: (RUNGS - 1) as f64
                / (FULL_SPEED - physics.efficient_frequency()).max(f64::EPSILON),
        });
        Self {
            problem,
            tariff: market.repriced(standard.prices.hazard),
            market,
            allowed,
            standard,
            rates: rates.collect(),
            outlooks: vec![Outlook::default(); tasks * layout.room()],
            counts: vec![0; tasks],
            floors: vec![Floor::default(); tasks],
            rests: vec![[Senders::NONE; 2]; tasks],
            senders: vec![Senders::NONE; tasks],
            times: vec![0.0; tasks],
            lane_rests: vec![Length::default(); lanes],
            lane_ends: vec![0.0; lanes],
        }
    }

    /// Renews what depends only on where a task runs, if that has changed.
    #[inline(always)]
    fn follow(&mut self, layout: &Layout, task: usize) {
        let hosts = layout.hosts(task);
        let outlooks = &mut self.outlooks[task * layout.room()..][..hosts.len()];
        let mut pairs = outlooks.iter().zip(hosts);
        if self.counts[task] == hosts.len() && pairs.all(|(old, &host)| old.host == host) {
            return;
        }
        self.counts[task] = hosts.len();
        let problem = self.problem;
        let at_full_speed = |&host: &u8| problem.hazards(task)[usize::from(host)];
        self.floors[task] = Floor {
            hazard: of_copies(hosts.iter().map(at_full_speed)),
            cost: self.market.cruise(task, hosts, |_| {}),
        };
        let mut copies = outlooks.iter_mut().zip(hosts);
        self.tariff.cruise(task, hosts, |frequency| {
            if let Some((outlook, &host)) = copies.next() {
                outlook.host = host;
                outlook.work = problem.times(task)[usize::from(host)];
                outlook.cruise = self.rates[usize::from(host)].cost(outlook.work, frequency);
            }
        });
    }

    /// Works out every copy's `rest`, from the last back, and returns the makespan.
    fn look_ahead(&mut self, layout: &Layout) -> Length {
        self.lane_rests.fill(Length::default());
        let mut makespan = Length::default();
        for &task in layout.order().iter().rev() {
            let mut rests = [Senders::NONE; 2];
            for outlook in &mut self.outlooks[task * layout.room()..][..self.counts[task]] {
                let host = usize::from(outlook.host);
                let mut rest = self.lane_rests[host];
                for link in self.problem.graph().successors(task) {
                    let [hurried, cruising] = self.rests[link.task];
                    rest.hurried = larger(rest.hurried, hurried.arrival(link.transfer, host));
                    rest.cruising = larger(rest.cruising, cruising.arrival(link.transfer, host));
                }
                rest.hurried += outlook.work;
                rest.cruising += outlook.cruise.duration;
                (outlook.rest, self.lane_rests[host]) = (rest, rest);
                rests[0].add(host, rest.hurried);
                rests[1].add(host, rest.cruising);
                makespan.hurried = larger(makespan.hurried, rest.hurried);
                makespan.cruising = larger(makespan.cruising, rest.cruising);
            }
            self.rests[task] = rests;
        }
        makespan
    }

    /// The totals when every copy ends by `horizon`.
    fn run_within(&mut self, layout: &Layout, horizon: f64) -> Sums {
        self.lane_ends.fill(0.0);
        let mut sums = Sums::default();
        for &task in layout.order() {
            let (mut senders, mut copies) = (Senders::NONE, Replicas::NONE);
            let mut first_start = f64::INFINITY;
            for outlook in &self.outlooks[task * layout.room()..][..self.counts[task]] {
                let host = usize::from(outlook.host);
                let inputs = self.problem.graph().predecessors(task).iter();
                let arrival = |link: &Link| self.senders[link.task].arrival(link.transfer, host);
                let start = inputs.map(arrival).fold(self.lane_ends[host], larger);
                let spare = larger(horizon - start - outlook.rest.hurried, 0.0);
                let wanted = outlook.rest.cruising - outlook.rest.hurried;
                let cost = if spare >= wanted || outlook.work == 0.0 {
                    outlook.cruise
                } else {
                    let slowness = (outlook.cruise.duration - outlook.work) * spare / wanted;
                    self.rates[host].cost(outlook.work, outlook.work / (outlook.work + slowness))
                };
                self.lane_ends[host] = start + cost.duration;
                senders.add(host, start + cost.duration);
                first_start = smaller(first_start, start);
                sums.energy += cost.energy;
                copies = copies.with(cost.hazard);
            }
            (self.senders[task], self.times[task]) = (senders, first_start);
            sums.hazard += copies.hazard();
        }
        sums
    }

    /// As a share of the standard's: the makespan once the energy is just that of the budget.
    fn makespan_on_budget(&mut self, layout: &Layout, makespan: Length, budget: f64) -> f64 {
        let standard = self.standard;
        let horizon = larger(
            smaller(standard.makespan, makespan.cruising),
            makespan.hurried,
        );
        let sums = self.run_within(layout, horizon);
        let excess = (self.energy_on_target(&sums) - budget) / standard.energy;
        let time_worth = standard.prices.time * standard.makespan / standard.energy;
        horizon / standard.makespan + excess / time_worth.clamp(TIME_WORTH.0, TIME_WORTH.1)
    }

    /// The energy once the frequencies have been moved to just meet the target.
    fn energy_on_target(&self, sums: &Sums) -> f64 {
        if self.allowed == 0.0 {
            return sums.energy;
        }
        let over = larger(sums.hazard / self.allowed - 1.0, -1.0 / STIFFNESS);
        let priced =
            self.standard.prices.hazard * self.allowed * over * (1.0 + 0.5 * STIFFNESS * over);
        let past = larger(over, 0.0);
        sums.energy + priced + LEAST_HAZARD_WORTH * self.standard.energy * past * past
    }
}

impl Judge for Thrift<'_> {
    fn score(&mut self, layout: &Layout, ceiling: Ceiling) -> Option<Score> {
        let (mut least_hazard, mut least_energy) = (0.0, -self.market.price() * self.allowed);
        for task in 0..self.problem.task_count() {
            self.follow(layout, task);
            least_hazard += self.floors[task].hazard;
            least_energy += self.floors[task].cost;
        }
        let standard = self.standard;
        let unsafety = overrun(least_hazard, self.allowed);
        let (cost, miss) = match standard.aim {
            Aim::Deadline(deadline) => {
                let least_cost = least_energy / standard.energy;
                ceiling.admits(least_cost, unsafety).then_some(())?;
                let shortest = self.look_ahead(layout).hurried;
                let miss = unsafety + overrun(shortest, deadline);
                ceiling.admits(least_cost, miss).then_some(())?;
                let sums = self.run_within(layout, larger(deadline, shortest));
                (self.energy_on_target(&sums) / standard.energy, miss)
            }
            Aim::Budget(budget) => {
                let miss = unsafety + overrun(least_energy, budget);
                let makespan = self.look_ahead(layout);
                let least_cost = makespan.hurried / standard.makespan;
                ceiling.admits(least_cost, miss).then_some(())?;
                let on_budget = self.makespan_on_budget(layout, makespan, budget);
                (larger(on_budget, least_cost), miss)
            }
        };
        cost.is_finite().then_some(Score {
            figure: cost,
            cost,
            miss,
        })
    }

    fn times(&self) -> &[f64] {
        &self.times
    }

    fn plan(&self, layout: &Layout) -> Vec<Placement> {
        layout.plan()
    }
}
