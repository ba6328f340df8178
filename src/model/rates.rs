//! Each graph's period, and the hyperperiod in which all of them come round.

use super::error::{Result, refuse};
use super::limits;
use super::numeric::{greatest, least, least_by};
use super::text::{exact, listed, quoted, rounded};
use super::units::{Dimension, SECONDS_PER_HOUR};
use super::workflow::Workflow;

/// A period divides the hyperperiod if it does to within this share, so that 30 Hz and 200 Hz fit.
const LEEWAY: f64 = 1e-5;
/// Rounding a period to these digits keeps it within that.
const SUGGESTED_DIGITS: usize = 6;
const MOST_PERIODS_LISTED: usize = 8;

pub struct Rates {
    /// By task: its graph, which is the tasks that ordinary edges join. Graphs are numbered in file order.
    pub graphs: Vec<usize>,
    /// By graph. Either all have one or none has.
    pub periods: Vec<Option<f64>>,
    pub hyperperiod: Option<f64>,
}

/// By task: the number of its graph.
pub fn graphs_of(workflow: &Workflow) -> Vec<usize> {
    // Union-find, in which a set's root is its first task.
    fn root(parents: &mut [usize], mut task: usize) -> usize {
        while parents[task] != task {
            parents[task] = parents[parents[task]];
            task = parents[task];
        }
        task
    }
    let mut parents = Vec::from_iter(0..workflow.tasks.len());
    for edge in workflow.ordinary_edges() {
        let [one, other] = [edge.from, edge.to].map(|task| root(&mut parents, task));
        parents[one.max(other)] = one.min(other);
    }
    let (mut graphs, mut count) = (Vec::new(), 0);
    for task in 0..parents.len() {
        let first = root(&mut parents, task);
        graphs.push(if first == task { count } else { graphs[first] });
        count += usize::from(first == task);
    }
    graphs
}

/// By graph: the task that gives its period, if any does.
pub fn period_givers(workflow: &Workflow, graphs: &[usize]) -> Result<Vec<Option<usize>>> {
    let mut givers = vec![None; graphs.iter().max().map_or(0, |last| last + 1)];
    for (index, task) in workflow.tasks.iter().enumerate() {
        let Some(period) = task.constraints.period else {
            continue;
        };
        let first = &workflow.tasks[*givers[graphs[index]].get_or_insert(index)];
        if let Some(other) = first.constraints.period.filter(|&other| other != period) {
            refuse!(
                "one graph has two periods: {} gives {} and {} gives {}. Give them one, or make the edges between the two rates sampled",
                quoted(&first.id),
                exact(other),
                quoted(&task.id),
                exact(period)
            );
        }
    }
    Ok(givers)
}

impl Rates {
    /// The workflow's edges must have their ends among its tasks.
    pub fn of(workflow: &Workflow) -> Result<Self> {
        let graphs = graphs_of(workflow);
        let givers = period_givers(workflow, &graphs)?;
        let own = |giver: Option<usize>| workflow.tasks[giver?].constraints.period;
        let periods = Vec::from_iter(givers.iter().map(|&giver| own(giver).or(workflow.period)));
        let hyperperiod = match givers.iter().flatten().next() {
            None => workflow.period,
            Some(&giver) => {
                let by_task = Vec::from_iter(graphs.iter().map(|&graph| periods[graph]));
                if let Some(task) = by_task.iter().position(Option::is_none) {
                    refuse!(
                        "the graph of {} has no period, while that of {} has one. Give one of its tasks a period, or give the project one",
                        quoted(&workflow.tasks[task].id),
                        quoted(&workflow.tasks[giver].id)
                    );
                }
                Some(hyperperiod(&Vec::from_iter(by_task.into_iter().flatten()))?)
            }
        };
        Ok(Self {
            graphs,
            periods,
            hyperperiod,
        })
    }

    pub fn period_of(&self, task: usize) -> Option<f64> {
        self.periods[self.graphs[task]]
    }

    /// How many jobs the task has in a hyperperiod.
    pub fn count(&self, task: usize) -> usize {
        let spans = self.hyperperiod.zip(self.period_of(task));
        spans.map_or(1, |(span, period)| jobs_in(span, period) as usize)
    }

    /// The periods that differ, shortest first.
    pub fn distinct_periods(&self) -> Vec<f64> {
        distinct(self.periods.iter().flatten().copied())
    }
}

impl Workflow {
    /// In one hyperperiod.
    pub fn job_count(&self) -> usize {
        match self.has_rates().then(|| self.rates()) {
            Some(rates) => (0..self.tasks.len()).map(|task| rates.count(task)).sum(),
            None => self.tasks.len(),
        }
    }

    /// Of a checked workflow.
    pub fn rates(&self) -> Rates {
        Rates::of(self).unwrap_or_else(|_| Rates {
            graphs: vec![0; self.tasks.len()],
            periods: vec![None],
            hyperperiod: None,
        })
    }

    /// The time after which everything repeats, if it does.
    pub fn hyperperiod(&self) -> Option<f64> {
        if self.has_rates() {
            self.rates().hyperperiod
        } else {
            self.period
        }
    }

    /// What to call the time that a schedule is held to.
    pub fn name_of_deadline(&self, time: f64) -> &'static str {
        if self.hyperperiod() == Some(time) {
            "period"
        } else {
            "deadline"
        }
    }

    /// It takes both a period and a unit of time.
    pub fn runs_per_hour(&self) -> Option<f64> {
        Some(
            SECONDS_PER_HOUR
                / self
                    .units
                    .in_base_unit(Dimension::Time, self.hyperperiod()?)?,
        )
    }
}

fn distinct(periods: impl Iterator<Item = f64>) -> Vec<f64> {
    let periods = Vec::from_iter(periods);
    let rising = super::numeric::sorted_by(0..periods.len(), |index| periods[index]);
    let mut rising = Vec::from_iter(rising.into_iter().map(|index| periods[index]));
    rising.dedup();
    rising
}

fn jobs_in(span: f64, period: f64) -> f64 {
    libm::round(span / period).max(1.0)
}

/// The share by which a period must change for the span to be a whole number of them.
fn misfit(span: f64, period: f64) -> f64 {
    let (exact, whole) = (span / period, jobs_in(span, period));
    (exact - whole).abs() / exact.max(whole)
}

/// The multiples of `step` that are within the limit on jobs. Every step adds a job to some task.
fn spans_within_limit(step: f64, periods: &[f64]) -> impl Iterator<Item = f64> {
    let jobs =
        move |span: f64| -> f64 { periods.iter().map(|&period| jobs_in(span, period)).sum() };
    let spans = (1..=limits::JOBS.most).map(move |multiple| multiple as f64 * step);
    spans.take_while(move |&span| jobs(span) <= limits::JOBS.most as f64)
}

/// Of the tasks with these periods.
fn hyperperiod(periods: &[f64]) -> Result<f64> {
    let spans = Vec::from_iter(spans_within_limit(
        greatest(periods.iter().copied()),
        periods,
    ));
    let worst_misfit = |span: f64| greatest(periods.iter().map(|&period| misfit(span, period)));
    if let Some(&span) = spans.iter().find(|&&span| worst_misfit(span) <= LEEWAY) {
        return Ok(span);
    }
    let shortest = least(periods.iter().copied());
    let nearest = match least_by(0..spans.len(), |index| worst_misfit(spans[index])) {
        Some(index) => spans[index],
        // Even one of the longest period holds too many of the others, so it has to shrink.
        None => spans_within_limit(shortest, periods)
            .last()
            .unwrap_or(shortest),
    };
    let stated = distinct(periods.iter().copied());
    let fitted = |&period: &f64| rounded(nearest / jobs_in(nearest, period), SUGGESTED_DIGITS);
    refuse!(
        "the periods {} come round together only past the limit of {}. The nearest that fit are {}",
        listed(stated.iter().copied().map(exact), ", ", MOST_PERIODS_LISTED),
        limits::JOBS.name(),
        listed(
            stated.iter().map(fitted).map(exact),
            ", ",
            MOST_PERIODS_LISTED
        )
    )
}
