//! A schedule as the search changes it: the clocks, each task's copies, and an order of the tasks.

use super::chip::{Chip, Setting};
use crate::model::hazard::Replicas;
use crate::model::physics::cost::OperatingPoint;
use crate::model::schedule::Placement;

/// One copy. Unless it is pinned, it takes the core of its kind on which it starts first.
#[derive(Clone, Copy)]
pub struct Seat {
    pub kind: usize,
    /// Not read on a shared clock.
    pub level: usize,
    /// Where it last ran, or is pinned.
    pub core: usize,
    pub is_pinned: bool,
}

impl Seat {
    pub fn floating(chip: &Chip, kind: usize, level: usize) -> Self {
        Self {
            kind,
            level,
            core: chip.kinds[kind].cores[0],
            is_pinned: false,
        }
    }

    #[inline(always)]
    pub fn point<'a>(&self, chip: &'a Chip, setting: &[usize]) -> &'a OperatingPoint {
        let kind = &chip.kinds[self.kind];
        &kind.points[kind.fixed_level(setting).unwrap_or(self.level)]
    }
}

#[derive(Clone)]
pub struct Draft {
    pub setting: Setting,
    /// Predecessors come first.
    pub order: Vec<usize>,
    /// All by task. No kind holds more of a task's copies than it has cores.
    pub places: Vec<usize>,
    pub seats: Vec<Vec<Seat>>,
    pub energies: Vec<f64>,
    pub hazards: Vec<f64>,
}

impl Draft {
    pub fn new(chip: &Chip, setting: Setting, order: Vec<usize>, seats: Vec<Vec<Seat>>) -> Self {
        let mut places = vec![0; order.len()];
        order
            .iter()
            .enumerate()
            .for_each(|(place, &task)| places[task] = place);
        let zeros = vec![0.0; order.len()];
        let mut draft = Self {
            setting,
            order,
            places,
            seats,
            energies: zeros.clone(),
            hazards: zeros,
        };
        draft.recost_all(chip);
        draft
    }

    /// Every copy stays on its core.
    pub fn of_plan(chip: &Chip, plan: &[Placement]) -> Self {
        let mut setting = chip.setting(|_| 0);
        let (mut order, mut seats) = (Vec::new(), vec![Vec::new(); chip.problem.task_count()]);
        for &Placement {
            task,
            processor: core,
            frequency,
        } in plan
        {
            let kind = chip.kind_of[core];
            let level = chip.kinds[kind].level_of(frequency);
            if let Some(clock) = chip.kinds[kind].clock {
                setting[clock] = level;
            }
            order.extend(seats[task].is_empty().then_some(task));
            seats[task].push(Seat {
                kind,
                level,
                core,
                is_pinned: true,
            });
        }
        Self::new(chip, setting, order, seats)
    }

    /// With each copy on the core where it last ran.
    pub fn plan(&self, chip: &Chip) -> Vec<Placement> {
        let copies = |&task: &usize| {
            let copy = move |seat: &Seat| Placement {
                task,
                processor: seat.core,
                frequency: seat.point(chip, &self.setting).frequency,
            };
            self.seats[task].iter().map(copy)
        };
        self.order.iter().flat_map(copies).collect()
    }

    /// As `clone`, but in the memory that it has.
    pub fn copy_from(&mut self, other: &Self) {
        self.setting.clone_from(&other.setting);
        self.order.clone_from(&other.order);
        self.places.clone_from(&other.places);
        self.seats.clone_from(&other.seats);
        self.energies.clone_from(&other.energies);
        self.hazards.clone_from(&other.hazards);
    }

    pub fn recost(&mut self, chip: &Chip, task: usize) {
        let (mut energy, mut copies) = (0.0, Replicas::NONE);
        for seat in &self.seats[task] {
            let cost = seat
                .point(chip, &self.setting)
                .cost(chip.works(task)[seat.kind]);
            energy += cost.energy;
            copies = copies.with(cost.hazard);
        }
        (self.energies[task], self.hazards[task]) = (energy, copies.hazard());
    }

    pub fn recost_all(&mut self, chip: &Chip) {
        (0..self.order.len()).for_each(|task| self.recost(chip, task));
    }

    /// The energy above idling, and the hazard. They are added up afresh, since a single copy's
    /// hazard would leave no digits of a replicated task's in a running total.
    pub fn totals(&self) -> (f64, f64) {
        let tasks = self.energies.iter().zip(&self.hazards);
        tasks.fold((0.0, 0.0), |(energy, hazard), task| {
            (energy + task.0, hazard + task.1)
        })
    }

    pub fn shift(&mut self, from: usize, to: usize) {
        let (first, last) = (from.min(to), from.max(to));
        if from < to {
            self.order[first..=last].rotate_left(1);
        } else {
            self.order[first..=last].rotate_right(1);
        }
        (first..=last).for_each(|place| self.places[self.order[place]] = place);
    }
}
