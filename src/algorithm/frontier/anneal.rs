//! The one simulated-annealing loop. It sweeps through the order, and tries a few moves at each task.

use super::bounds::lagrangian::relaxation::Relaxation;
use super::evaluator::penalties::Penalties;
use super::evaluator::{Evaluator, Paths, Timetable, Timing};
use super::instance::Instance;
use super::operators::Neighbourhood;
use super::operators::draw::Draw;
use super::operators::edit::Edit;
use super::parameters::*;
use super::reorder::reorder;
use super::solution::Solution;
use super::totals::{Request, Totals};
use crate::algorithm::interrupt::checkpoint;
use crate::algorithm::list::timeline::filling_gaps;
use crate::model::hazard::within;
use crate::model::windows::Windows;

use crate::model::schedule::Placement;

/// What all the runs of one search share.
pub struct Annealer<'a> {
    pub instance: &'a Instance<'a>,
    pub request: Request,
    pub neighbourhood: Neighbourhood,
    /// With no deadline. It gives the first multipliers.
    pub relaxation: &'a Relaxation,
    /// A run ends once its objective is this low.
    pub enough: f64,
    /// The problem's own, or those of a deadline. With any, copies fill openings.
    pub windows: Option<&'a Windows>,
}

#[derive(Clone, Copy)]
pub struct Run {
    pub steps: u64,
    /// How far down the cooling schedule it starts: at 0 it forgets its first solution.
    pub coolness: f64,
    pub seed: u64,
}

/// A critical task must be hot to move at all, and the others would only waste energy if they were.
#[derive(Clone, Copy)]
struct Temperature {
    of_any_task: f64,
    more_if_critical: f64,
}

/// The best plan of its kind that a run has met, by some figure.
#[derive(Default)]
struct Record(Option<(f64, Vec<Placement>)>);

impl Record {
    fn figure(&self) -> f64 {
        self.0.as_ref().map_or(f64::INFINITY, |best| best.0)
    }
}

impl Annealer<'_> {
    /// Returns the best feasible plan that it met, and any near miss whose estimate is better.
    pub fn run(&self, first: Solution, run: Run) -> Vec<Vec<Placement>> {
        let (instance, problem) = (self.instance, self.instance.problem);
        let Some(windows) = self.windows else {
            return self.run_with(Paths::new(instance), first, run);
        };
        let plans = self.run_with(Timetable::new(instance, windows), first, run);
        match problem.windows() {
            Some(_) => plans,
            None => plans
                .iter()
                .map(|plan| filling_gaps(problem, plan))
                .collect(),
        }
    }

    fn run_with<T: Timing>(&self, timing: T, first: Solution, run: Run) -> Vec<Vec<Placement>> {
        let (instance, request) = (self.instance, self.request);
        let (mut edit, mut draw) = (
            Edit::new(instance, first),
            self.neighbourhood.draw(run.seed),
        );
        let penalties =
            |first: Totals| Penalties::new(instance.problem, request, first, self.relaxation);
        let mut evaluator = Evaluator::new(instance, timing, &mut edit.solution, penalties);
        let mut totals = evaluator.totals(&mut edit.solution);
        let tasks = instance.problem.task_count() as f64;

        let (mut feasible, mut near_miss) = (Record::default(), Record::default());
        let (mut for_moves, mut done) = (0, evaluator.timing.steps() as f64 / run.steps as f64);
        while done < 1.0 && !within(feasible.figure(), self.enough) {
            checkpoint();
            let cooled = run.coolness + (1.0 - run.coolness) * done;
            let now = |[first, last]: [f64; 2]| first * libm::pow(last / first, cooled);
            let (task_time, task_energy) = (
                evaluator.timing.task_time(&edit.solution, totals.makespan),
                totals.energy / tasks,
            );
            let (of_time, of_energy) = evaluator.penalties.slopes();
            let (of_time, of_energy) = (of_time * task_time, of_energy * task_energy);
            let heat = now(TEMPERATURE);
            let temperature = Temperature {
                of_any_task: heat * (HEAT_OFF_PATH * of_time + T::HEAT_OF_ENERGY * of_energy),
                more_if_critical: heat * of_time,
            };

            reorder(
                instance,
                &mut edit.solution,
                totals.makespan,
                &mut draw.random,
            );
            evaluator.penalties.set_stiffness(now(STIFFNESS));
            evaluator.begin_sweep(&mut edit.solution, totals, now(SOFTNESS) * task_time);
            self.sweep(&mut evaluator, &mut edit, &mut draw, temperature);
            for_moves += (edit.solution.order.len() * MOVES_PER_TASK * STEPS_PER_MOVE) as u64;
            totals = evaluator.totals(&mut edit.solution);
            let before = std::mem::replace(
                &mut done,
                (evaluator.timing.steps() + for_moves) as f64 / run.steps as f64,
            );
            evaluator.penalties.adjust(totals, done - before);

            let record = if request.is_feasible(totals) {
                &mut feasible
            } else {
                &mut near_miss
            };
            let estimate = request.estimate(totals);
            if estimate < record.figure() {
                record.0 = Some((estimate, edit.solution.plan(instance)));
            }
        }
        let near_miss = near_miss.0.filter(|best| best.0 < feasible.figure());
        feasible
            .0
            .into_iter()
            .chain(near_miss)
            .map(|best| best.1)
            .collect()
    }

    fn sweep(
        &self,
        evaluator: &mut Evaluator<impl Timing>,
        edit: &mut Edit,
        draw: &mut Draw,
        temperature: Temperature,
    ) {
        for cursor in 0..edit.solution.order.len() {
            let (cost, criticality) = evaluator.at_cursor(&mut edit.solution);
            // Metropolis's rule, drawn once for all the moves at this task.
            let temperature = temperature.of_any_task + criticality * temperature.more_if_critical;
            let ceiling = cost - temperature * libm::log(1.0 - draw.random.unit());
            for _ in 0..MOVES_PER_TASK {
                edit.begin(cursor);
                let operator = draw.one_of(&self.neighbourhood.operators);
                if operator.apply(edit, draw).is_none() || !evaluator.accepts(edit, ceiling) {
                    edit.undo();
                }
            }
            evaluator.timing.advance(&mut edit.solution);
        }
    }
}
