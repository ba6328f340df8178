//! The exact trade of energy against time, for a few tasks.

use crate::tests::exhaustive::{Front, undominated};
use crate::tests::instances::{Chip, Instance, together};

/// The schedules to try.
#[derive(Clone, Copy, Debug)]
pub struct Scope {
    /// How many frequencies, evenly spread from full speed down to `f_ee`.
    pub levels: u32,
    pub replicas: bool,
}

/// Pairs of energy and makespan, over every order and every choice of copies within this hazard.
pub fn over_every_schedule(instance: &Instance, scope: Scope, allowed: f64) -> Front {
    let tasks = 0..instance.times.len();
    let choices: Vec<_> = tasks.map(|task| choices(instance, task, scope)).collect();
    let mut search = Search {
        instance,
        choices: &choices,
        skips_interleavings: !scope.replicas,
        finishes: vec![Vec::new(); choices.len()],
        found: Front::new(),
    };
    search.complete(0.0, allowed * (1.0 + 1e-10), 0.0);
    undominated(search.found)
}

/// One way to run a task.
#[derive(Clone, Default)]
struct Choice {
    /// Each copy's processor and duration.
    copies: Vec<(usize, f64)>,
    energy: f64,
    hazards: Vec<f64>,
}

fn choices(instance: &Instance, task: usize, scope: Scope) -> Vec<Choice> {
    let mut all = vec![Choice::default()];
    for (host, chip) in instance.chips.iter().enumerate() {
        let Some(time) = instance.times[task][host] else {
            continue;
        };
        let bases = if scope.replicas { all.len() } else { 1 };
        for frequency in frequencies(chip, scope.levels) {
            let (energy, hazard) = chip.run(time, frequency);
            for base in 0..bases {
                let mut choice = all[base].clone();
                choice.copies.push((host, time / frequency));
                choice.energy += energy;
                choice.hazards.push(hazard);
                all.push(choice);
            }
        }
    }
    all.split_off(1)
}

pub fn frequencies(chip: &Chip, levels: u32) -> Vec<f64> {
    let step = (1.0 - chip.efficient_frequency()) / f64::from(levels.max(2) - 1);
    let mut all: Vec<f64> = (0..levels)
        .map(|level| 1.0 - step * f64::from(level))
        .collect();
    all.dedup();
    all
}

struct Search<'a> {
    instance: &'a Instance,
    choices: &'a [Vec<Choice>],
    /// Single copies are added in order of start, so that no schedule is met twice.
    skips_interleavings: bool,
    /// The processor and finish of each copy of each task that is placed.
    finishes: Vec<Vec<(usize, f64)>>,
    found: Front,
}

impl Search<'_> {
    fn complete(&mut self, energy: f64, hazard_left: f64, last_start: f64) {
        if self.finishes.iter().all(|copies| !copies.is_empty()) {
            let finishes = self.finishes.iter().flatten().map(|&(_, finish)| finish);
            self.found.push((energy, finishes.fold(0.0, f64::max)));
            return;
        }
        for (task, choices) in self.choices.iter().enumerate() {
            if !self.is_ready(task) {
                continue;
            }
            for choice in choices {
                let hazard = together(&choice.hazards);
                let start = self.earliest_start(task, choice.copies[0].0);
                if hazard > hazard_left || (self.skips_interleavings && start < last_start) {
                    continue;
                }
                let finish = |&(host, duration)| (host, self.earliest_start(task, host) + duration);
                self.finishes[task] = choice.copies.iter().map(finish).collect();
                self.complete(energy + choice.energy, hazard_left - hazard, start);
                self.finishes[task].clear();
            }
        }
    }

    fn is_ready(&self, task: usize) -> bool {
        let is_placed = |task: usize| !self.finishes[task].is_empty();
        let mut inputs = self.instance.edges.iter().filter(|edge| edge.1 == task);
        !is_placed(task) && inputs.all(|edge| is_placed(edge.0))
    }

    fn earliest_start(&self, task: usize, host: usize) -> f64 {
        let on_host = self.finishes.iter().flatten().filter(|copy| copy.0 == host);
        let mut start = on_host.map(|&(_, finish)| finish).fold(0.0, f64::max);
        for &(from, _, transfer) in self.instance.edges.iter().filter(|edge| edge.1 == task) {
            for &(sender, finish) in &self.finishes[from] {
                start = start.max(finish + if sender == host { 0.0 } else { transfer });
            }
        }
        start
    }
}
