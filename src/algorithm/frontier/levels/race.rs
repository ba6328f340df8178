//! A race between settings of the clocks. Each that its bound leaves a chance gets a first draft, and
//! round by round fewer of them get longer searches.

use super::super::bound::Reach;
use super::super::bound::timely::CLOSE_ENOUGH;
use super::super::incumbent::Incumbent;
use super::super::pace::Prices;
use super::anneal::{Run, anneal};
use super::bound::Bounder;
use super::chip::Chip;
use super::draft::Draft;
use super::entrants::{self, Entrant};
use super::figures::{Figures, Find};
use super::listing::Lister;
use super::settings::Settings;
use super::timer::Timer;
use crate::algorithm::list::context::Context;
use crate::model::hazard::within;
use crate::model::numeric::sorted_by;
use crate::model::options::Goal;
use crate::model::schedule::Placement;

/// The most settings in each round. A last one follows, in which the winner's clocks may change.
const FIELDS: [usize; 5] = [32, 12, 5, 2, 1];
/// The shares of the effort that bound the settings, and that draft them.
const SHARE_FOR_BOUNDS: f64 = 0.15;
const SHARE_FOR_DRAFTS: f64 = 0.1;
/// In steps per task squared: a shorter run tells little, and a longer one is better spent on two.
const SHORTEST_RUN: usize = 400;
const LONGEST_RUN: usize = 25_000;
/// The first temperature of the longest run. A shorter one has no time to cool from there.
const HOTTEST: f64 = 0.35;
const COOLEST: f64 = 0.02;

pub struct Race<'a> {
    pub context: Context<'a>,
    pub chip: &'a Chip<'a>,
    pub reach: &'a Reach,
    pub goal: Goal,
    pub steps: usize,
}

pub struct Winner<'a> {
    pub best: Incumbent<'a>,
    /// Unless the goal is a budget: no schedule that meets it takes less energy.
    pub energy_bound: f64,
}

impl<'a> Race<'a> {
    /// The best of what it finds and of `starts`.
    pub fn run(&self, starts: &[Vec<Placement>]) -> Winner<'a> {
        let mut field = entrants::first(
            &self.bounder(f64::INFINITY),
            self.goal,
            (SHARE_FOR_DRAFTS * self.steps as f64) as usize,
        );
        let mut best = Incumbent::new(
            self.context,
            self.goal,
            field[0].find.draft.plan(self.chip),
            Prices::default(),
        );
        field
            .iter()
            .for_each(|entrant| best.offer(entrant.find.draft.plan(self.chip)));
        starts.iter().for_each(|plan| best.offer(plan.clone()));
        let energy_bound = self.add_bounded(&mut field, &mut best);
        field.push(Entrant {
            find: self.find_of(&best.plan),
            bound: energy_bound,
        });
        let steps = self.steps / (FIELDS.len() + 1);
        let most_entrants = (steps / self.run_length(SHORTEST_RUN)).max(1);
        for (round, &size) in FIELDS.iter().enumerate() {
            (self.context.progress)((round + 1) as f64 / (FIELDS.len() + 2) as f64);
            field = self.leaders(field, &best, size.min(most_entrants));
            let share = steps / field.len().max(1);
            for (place, entrant) in field.iter_mut().enumerate() {
                if entrant.bound < self.cut_off(&best) {
                    self.improve(&mut entrant.find, share, false, [round, place], &mut best);
                }
            }
        }
        if energy_bound < self.cut_off(&best) {
            self.improve(
                &mut self.find_of(&best.plan),
                steps,
                true,
                [FIELDS.len(), 0],
                &mut best,
            );
        }
        Winner { best, energy_bound }
    }

    fn bounder(&self, deadline: f64) -> Bounder<'a> {
        Bounder {
            context: self.context,
            chip: self.chip,
            reach: self.reach,
            deadline,
        }
    }

    /// A setting whose bound on energy is this or more cannot win.
    fn cut_off(&self, best: &Incumbent) -> f64 {
        match self.goal {
            Goal::Budget(budget) => budget * (1.0 + CLOSE_ENOUGH),
            _ if best.standing.within_limit => best.energy * (1.0 - CLOSE_ENOUGH),
            Goal::Deadline(deadline) => self.chip.most_energy(deadline),
            Goal::LeastEnergy => f64::INFINITY,
        }
    }

    /// Adds the settings that may beat the best so far, by rising bound. Returns the least of all bounds.
    fn add_bounded(&self, field: &mut Vec<Entrant>, best: &mut Incumbent) -> f64 {
        let deadline = match self.goal {
            Goal::LeastEnergy => f64::INFINITY,
            Goal::Deadline(deadline) => deadline,
            // Slower clocks are no help to the fastest schedule.
            Goal::Budget(f64::INFINITY) => return 0.0,
            Goal::Budget(_) => best.makespan,
        };
        let share = |share: f64| (share * self.steps as f64) as usize;
        let mut settings = Settings::new(
            self.bounder(deadline),
            self.cut_off(best),
            share(SHARE_FOR_BOUNDS),
        );
        let mut steps = 0;
        while steps <= share(SHARE_FOR_DRAFTS)
            && let Some((setting, bound)) = settings.next(self.cut_off(best))
        {
            let (find, drafting) =
                Lister::best(self.context, self.chip, &setting, &bound, self.goal);
            steps += drafting;
            best.offer(find.draft.plan(self.chip));
            let earlier = field
                .iter()
                .position(|entrant| entrant.find.draft.setting == setting);
            let earlier = earlier
                .map(|index| field.remove(index).find)
                .filter(|earlier| earlier.promise < find.promise);
            field.push(Entrant {
                find: earlier.unwrap_or(find),
                bound: bound.energy,
            });
        }
        if settings.is_exhausted(self.cut_off(best)) {
            field.retain(|entrant| settings.has_given(&entrant.find.draft.setting));
        }
        settings.bound()
    }

    /// With no pins, if it does as well without.
    fn find_of(&self, plan: &[Placement]) -> Find {
        let mut draft = Draft::of_plan(self.chip, plan);
        let (mut timer, mut floating) = (Timer::new(self.chip), draft.clone());
        floating
            .seats
            .iter_mut()
            .flatten()
            .for_each(|seat| seat.is_pinned = false);
        let mut makespan = timer.makespan(&mut draft);
        let afloat = timer.makespan(&mut floating);
        if afloat <= makespan {
            (draft, makespan) = (floating, afloat);
        }
        let figures = Figures::of(self.context, &draft, makespan);
        Find::new(draft, figures, self.goal, self.context.allowed)
    }

    /// The most promising that can still win. Settings that differ only in a clock that goes unused
    /// tie, and all but the first of those go to the back.
    fn leaders(&self, field: Vec<Entrant>, best: &Incumbent, count: usize) -> Vec<Entrant> {
        let alive = (0..field.len()).filter(|&index| field[index].bound < self.cut_off(best));
        let ranked = sorted_by(alive, |index| field[index].find.promise);
        let promise = |rank: usize| field[ranked[rank]].find.promise;
        let is_repeat = |rank: usize| rank > 0 && within(promise(rank), promise(rank - 1));
        let ranks = sorted_by(0..ranked.len(), |rank| f64::from(u8::from(is_repeat(rank))));
        let mut field: Vec<Option<Entrant>> = field.into_iter().map(Some).collect();
        ranks
            .into_iter()
            .take(count)
            .filter_map(|rank| field[ranked[rank]].take())
            .collect()
    }

    fn run_length(&self, per_task_squared: usize) -> usize {
        /// Even a few tasks have many schedules.
        const FEWEST_TASKS: usize = 6;
        let tasks = self.chip.problem.task_count().max(FEWEST_TASKS);
        per_task_squared.saturating_mul(tasks * tasks)
    }

    fn improve(
        &self,
        find: &mut Find,
        steps: usize,
        changes_clocks: bool,
        [round, place]: [usize; 2],
        best: &mut Incumbent,
    ) {
        let longest = self.run_length(LONGEST_RUN);
        let runs = steps.div_ceil(longest).max(1);
        let first_temperature =
            (HOTTEST * (steps as f64 / longest as f64).sqrt()).clamp(COOLEST, HOTTEST);
        for index in 0..runs {
            let seed = ((round as u64) << 40) + ((place as u64) << 20) + index as u64;
            let run = Run {
                goal: self.goal,
                steps: steps / runs,
                first_temperature,
                changes_clocks,
                seed,
            };
            anneal(self.context, self.chip, find, run);
        }
        // An untimed search leaves its copies without cores.
        Timer::new(self.chip).makespan(&mut find.draft);
        best.offer(find.draft.plan(self.chip));
    }
}
