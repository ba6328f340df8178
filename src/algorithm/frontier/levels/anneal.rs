//! Simulated annealing on a draft. It may pass the target and the limit, at fines that rise while it
//! does and fall while it does not, so it keeps to their edge, where the best schedules are.

use super::chip::{Chip, Kind};
use super::figures::{Figures, Find, excess};
use super::moves::{Move, Mover, Scope, repertoire};
use super::timer::Timer;
use crate::algorithm::list::context::Context;
use crate::model::numeric::{greatest, larger};
use crate::model::options::Goal;
use crate::model::physics::evaluate::standing_energy;

/// The temperature is lowered, and the fines are adjusted, this many times.
const STAGES: usize = 250;
const FINE_FACTOR: f64 = 1.07;
/// For a whole limit too much, in units of the goal's figure.
const FIRST_FINE: f64 = 1.0;
const LEAST_FINE: f64 = 0.02;
const MOST_FINE: f64 = 1e3;
/// In units of one copy's share of the goal's figure.
const LAST_TEMPERATURE: f64 = 0.01;
/// Only the last core to finish sets the makespan, so the mean lateness of all counts this much too.
const WEIGHT_OF_CORES: f64 = 2.0;
const WEIGHT_OF_CORES_FOR_SPEED: f64 = 0.1;
const LEAST_GAIN_OF_PIN: f64 = 1e-9;
/// What a move takes beside timing, in steps: this, and a step for every few tasks.
const STEPS_PER_MOVE: usize = 30;
const TASKS_PER_STEP: usize = 2;
const STEPS_PER_RECOSTED_TASK: usize = 20;

#[derive(Clone, Copy)]
pub struct Run {
    pub goal: Goal,
    pub steps: usize,
    /// In the units of [`LAST_TEMPERATURE`].
    pub first_temperature: f64,
    pub changes_clocks: bool,
    pub seed: u64,
}

struct Annealer<'a> {
    context: Context<'a>,
    goal: Goal,
    mover: Mover<'a>,
    timer: Timer<'a>,
    /// By task: the least time from its end to the end of all.
    tails: Vec<f64>,
    /// The goal's figure at the start, of which costs are shares.
    scale: f64,
    limit_fine: f64,
    hazard_fine: f64,
    /// Of the current draft. The second has its makespan softened by the other cores.
    figures: Figures,
    softened: Figures,
}

/// Improves `best`, starting from its draft.
pub fn anneal(context: Context, chip: &Chip, best: &mut Find, run: Run) {
    let scope = Scope {
        replicas: !context.options.no_replicas && may_need_replicas(context, chip, best),
        order: run.goal != Goal::LeastEnergy,
        clocks: run.changes_clocks,
    };
    let moves = repertoire(chip, scope);
    if moves.is_empty() {
        return;
    }
    let mut annealer = Annealer::new(context, chip, best, run);
    let tasks = chip.problem.task_count();
    let copies: usize = best.draft.seats.iter().map(Vec::len).sum();
    for stage in 0..STAGES {
        let cooling = libm::pow(
            LAST_TEMPERATURE / run.first_temperature,
            stage as f64 / STAGES as f64,
        );
        let temperature = run.first_temperature * cooling / copies as f64;
        while annealer.timer.steps < run.steps / STAGES * (stage + 1) {
            let kind = moves[annealer.mover.random.below(moves.len())];
            let recosted = if kind == Move::Reclock { tasks } else { 0 };
            annealer.timer.steps +=
                STEPS_PER_MOVE + tasks / TASKS_PER_STEP + STEPS_PER_RECOSTED_TASK * recosted;
            if annealer.attempt(kind, temperature).is_some() {
                best.consider(
                    &annealer.mover.draft,
                    annealer.figures,
                    run.goal,
                    context.allowed,
                );
            } else {
                annealer.mover.take_back();
            }
        }
        annealer.adjust_fines();
    }
}

/// A replica only costs where even the riskiest single copies would meet the target.
fn may_need_replicas(context: Context, chip: &Chip, start: &Find) -> bool {
    let rate = |kind: &Kind| greatest(kind.points.iter().map(|point| point.hazard_rate));
    let rates: Vec<f64> = chip.kinds.iter().map(rate).collect();
    let riskiest = |task: usize| {
        let copies = chip
            .works(task)
            .iter()
            .zip(&rates)
            .filter(|(work, _)| work.is_finite());
        greatest(copies.map(|(work, rate)| work * rate))
    };
    let has_replicas = start.draft.seats.iter().any(|seats| seats.len() > 1);
    has_replicas || (0..chip.problem.task_count()).map(riskiest).sum::<f64>() > context.allowed
}

impl<'a> Annealer<'a> {
    fn new(context: Context<'a>, chip: &'a Chip, start: &Find, run: Run) -> Self {
        let fixed: &[usize] = if run.changes_clocks {
            &[]
        } else {
            &start.draft.setting
        };
        let durations = chip.least_durations(fixed);
        let tails = chip
            .problem
            .graph()
            .longest_tails(|task| durations[task], |_| 0.0);
        let scale = match run.goal {
            Goal::Budget(_) => start.figures.makespan,
            _ => start.draft.totals().0,
        };
        let mut annealer = Self {
            context,
            goal: run.goal,
            mover: Mover::new(chip, start.draft.clone(), run.seed),
            timer: Timer::new(chip),
            tails: tails
                .iter()
                .zip(durations)
                .map(|(tail, own)| tail - own)
                .collect(),
            scale: if scale.is_normal() { scale } else { 1.0 },
            limit_fine: FIRST_FINE,
            hazard_fine: FIRST_FINE,
            figures: start.figures,
            softened: start.figures,
        };
        annealer.settle(f64::INFINITY);
        annealer
    }

    fn cost(&self, figures: &Figures) -> f64 {
        let (figure, overrun) = figures.against(self.goal);
        figure / self.scale
            + self.limit_fine * overrun
            + self.hazard_fine * excess(figures.hazard, self.context.allowed)
    }

    /// `None` if the move is refused.
    fn attempt(&mut self, kind: Move, temperature: f64) -> Option<()> {
        self.mover.make(kind)?;
        // Drawn first, so that a move that cannot pass is not timed to its end.
        let luck = match kind {
            // A pin must pay at once. Idle ones pile up, and then stand in the way of every other move.
            Move::Pin => -LEAST_GAIN_OF_PIN,
            _ => -temperature * libm::log(1.0 - self.mover.random.unit()),
        };
        self.settle(self.cost(&self.softened) + luck)
    }

    /// Takes the mover's draft as the current one, unless it costs more than `most`.
    fn settle(&mut self, most: f64) -> Option<()> {
        let (energy, hazard) = self.mover.draft.totals();
        let problem = self.context.problem;
        let taking = |makespan: f64| Figures {
            energy: energy + standing_energy(problem, makespan),
            hazard,
            makespan,
        };
        let room = most - self.cost(&taking(0.0));
        if room < 0.0 {
            return None;
        }
        let (longest, late_from, weight) = match self.goal {
            Goal::LeastEnergy => {
                (self.figures, self.softened) = (taking(0.0), taking(0.0));
                return Some(());
            }
            Goal::Deadline(deadline) => (
                deadline * (1.0 + room / self.limit_fine),
                deadline,
                WEIGHT_OF_CORES,
            ),
            Goal::Budget(_) => (room * self.scale, 0.0, WEIGHT_OF_CORES_FOR_SPEED),
        };
        let figures = taking(self.timer.makespan_within(
            &mut self.mover.draft,
            longest,
            &self.tails,
        )?);
        let lateness: f64 = self
            .timer
            .free
            .iter()
            .map(|end| larger(end - late_from, 0.0))
            .sum();
        let makespan = figures.makespan + weight * lateness / self.timer.free.len() as f64;
        let softened = Figures {
            makespan,
            ..figures
        };
        (self.cost(&softened) <= most).then(|| (self.figures, self.softened) = (figures, softened))
    }

    fn adjust_fines(&mut self) {
        let adjust = |fine: &mut f64, is_broken: bool| {
            let adjusted = if is_broken {
                *fine * FINE_FACTOR
            } else {
                *fine / FINE_FACTOR
            };
            *fine = adjusted.clamp(LEAST_FINE, MOST_FINE);
        };
        adjust(
            &mut self.limit_fine,
            self.figures.against(self.goal).1 > 0.0,
        );
        adjust(
            &mut self.hazard_fine,
            self.figures.hazard > self.context.allowed,
        );
    }
}
