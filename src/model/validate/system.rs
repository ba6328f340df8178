//! What a workflow says of jobs, hosts and links.

use crate::model::graph::Edge;
use crate::model::task::Time;
use crate::model::workflow::Workflow;

pub struct System<'a> {
    pub workflow: &'a Workflow,
    pub hyperperiod: Option<f64>,
    /// By task.
    pub job_counts: Vec<usize>,
    pub is_critical: Vec<bool>,
}

/// Hands each task's value on along the pairs, to every task that has none.
fn spread<T: Copy>(
    mut values: Vec<Option<T>>,
    pairs: impl Iterator<Item = (usize, usize)>,
) -> Vec<Option<T>> {
    let mut onward = vec![Vec::new(); values.len()];
    pairs.for_each(|(from, to)| onward[from].push(to));
    let mut queue = Vec::from_iter((0..values.len()).filter(|&task| values[task].is_some()));
    while let Some(task) = queue.pop() {
        for &next in &onward[task] {
            if values[next].is_none() {
                values[next] = values[task];
                queue.push(next);
            }
        }
    }
    values
}

impl<'a> System<'a> {
    /// Of a checked workflow, whose periods are known to have a hyperperiod.
    pub fn of(workflow: &'a Workflow) -> Self {
        let constraints = || workflow.tasks.iter().map(|task| &task.constraints);
        let backwards = || workflow.ordinary_edges().map(|edge| (edge.to, edge.from));
        let both_ways = backwards().flat_map(|(a, b)| [(a, b), (b, a)]);
        let own = spread(constraints().map(|task| task.period).collect(), both_ways);
        let periods = Vec::from_iter(own.iter().filter_map(|own| own.or(workflow.period)));
        let fits = |span: &f64| {
            periods.iter().all(|period| {
                let (jobs, whole) = (span / period, (span / period).round());
                (jobs - whole).abs() <= 1e-5 * jobs.max(whole)
            })
        };
        let longest = periods.iter().copied().reduce(f64::max);
        let hyperperiod =
            longest.and_then(|longest| (1..).map(|times| f64::from(times) * longest).find(fits));
        let critical = spread(
            constraints()
                .map(|task| task.is_critical.then_some(()))
                .collect(),
            backwards(),
        );
        Self {
            workflow,
            hyperperiod,
            job_counts: match hyperperiod {
                Some(span) => periods
                    .iter()
                    .map(|period| (span / period).round() as usize)
                    .collect(),
                None => vec![1; own.len()],
            },
            is_critical: critical.iter().map(Option::is_some).collect(),
        }
    }

    /// As the project states them.
    pub fn ordinary_edges(&self) -> impl Iterator<Item = &Edge> {
        self.workflow.edges.iter().filter(|edge| !edge.is_sampled)
    }

    pub fn period_start(&self, task: usize, job: usize) -> f64 {
        job as f64 * self.hyperperiod.unwrap_or(0.0) / self.job_counts[task] as f64
    }

    fn is_named(&self, lane: usize, id: &str) -> bool {
        let processor = &self.workflow.processors[lane];
        processor.id == id
            || processor
                .cluster
                .is_some_and(|cluster| self.workflow.clusters[cluster].id == id)
    }

    /// At full speed, if the task can run there.
    pub fn time(&self, task: usize, lane: usize) -> Option<f64> {
        let (task, processor) = (&self.workflow.tasks[task], &self.workflow.processors[lane]);
        let speed = processor.cluster.map_or(processor.speed, |cluster| {
            self.workflow.clusters[cluster].speed
        });
        let on = &task.constraints.on;
        let time = match &task.time {
            Time::Scaled(time) => (!self.workflow.is_accelerator(lane)).then(|| time / speed),
            Time::Each(times) => times[lane],
        };
        time.filter(|_| on.is_empty() || on.iter().any(|id| self.is_named(lane, id)))
    }

    /// Its time and its energy. `None` if it has bytes, and no link joins the two.
    pub fn transfer(&self, edge: &Edge, from: usize, to: usize) -> Option<(f64, f64)> {
        if from == to {
            return Some((0.0, 0.0));
        } else if edge.bytes == 0.0 {
            return Some((edge.time, 0.0));
        }
        let joins = |one: &str, other: &str| self.is_named(from, one) && self.is_named(to, other);
        let link = self.workflow.links.iter().find(|link| {
            link.between
                .as_ref()
                .is_none_or(|[one, other]| joins(one, other) || joins(other, one))
        })?;
        Some((
            edge.time + link.latency + edge.bytes / link.bandwidth,
            edge.bytes * link.energy_per_byte,
        ))
    }
}
