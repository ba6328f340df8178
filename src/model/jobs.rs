//! A workflow's tasks, expanded into the jobs of one hyperperiod.

use super::graph::Edge;
use super::numeric::smaller;
use super::rates::Rates;
use super::text::shortened;
use super::workflow::Workflow;
use std::ops::Range;

const LONGEST_NAME: usize = 60;

/// One turn of one task. All its times count from the start of the hyperperiod.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Job {
    pub task: usize,
    /// Which of its task's jobs it is, from 0.
    pub number: usize,
    pub graph: usize,
    pub period_start: f64,
    pub release: f64,
    /// Whether its failure counts towards the target.
    pub is_critical: bool,
    /// By its task's own deadline; infinite if there is none.
    own_due: f64,
    /// Infinite if there is no period.
    period_end: f64,
    /// Whether no edge leads to it, and whether none leads on from it.
    pub is_entry: bool,
    pub is_exit: bool,
}

impl Job {
    pub fn has_own_deadline(&self) -> bool {
        self.own_due.is_finite()
    }

    /// When it must finish under a request with this `deadline`. It is infinite if it need not.
    pub fn due(&self, deadline: Option<f64>) -> f64 {
        match deadline {
            Some(deadline) => smaller(self.own_due, self.period_start + deadline),
            None if self.has_own_deadline() => self.own_due,
            None if self.is_exit => self.period_end,
            None => f64::INFINITY,
        }
    }

    /// Its due, unless that only follows from a successor's.
    pub fn shown_due(&self, deadline: Option<f64>) -> Option<f64> {
        Some(self.due(deadline))
            .filter(|due| due.is_finite() && (self.is_exit || self.has_own_deadline()))
    }
}

/// By task and then by number, so a workflow with one rate has its tasks' indices.
#[derive(Clone, Debug, PartialEq)]
pub struct Jobs {
    pub all: Vec<Job>,
    /// Where each task's jobs start, and then where the last end.
    starts: Vec<usize>,
    pub hyperperiod: Option<f64>,
    /// By task: its label, or else its id.
    names: Vec<String>,
}

/// A task that is not critical still counts if a critical one waits for it.
fn critical_tasks(workflow: &Workflow) -> Vec<bool> {
    let mut is_critical = Vec::from_iter(
        workflow
            .tasks
            .iter()
            .map(|task| task.constraints.is_critical),
    );
    if is_critical.contains(&false)
        && let Ok(graph) = workflow.graph()
    {
        for &task in graph.topological().iter().rev() {
            let mut successors = graph.successors(task).iter();
            is_critical[task] |= successors.any(|link| is_critical[link.task]);
        }
    }
    is_critical
}

impl Jobs {
    /// Of a checked workflow.
    pub fn of(workflow: &Workflow) -> Self {
        let (rates, is_critical) = (workflow.rates(), critical_tasks(workflow));
        let mut is_entry = vec![true; workflow.tasks.len()];
        let mut is_exit = is_entry.clone();
        for edge in workflow.ordinary_edges() {
            (is_exit[edge.from], is_entry[edge.to]) = (false, false);
        }
        let (mut all, mut starts) = (Vec::new(), vec![0]);
        for (task, constraints) in workflow
            .tasks
            .iter()
            .map(|task| &task.constraints)
            .enumerate()
        {
            let start_of = |number: usize| period_start(&rates, task, number);
            all.extend((0..rates.count(task)).map(|number| {
                Job {
                    task,
                    number,
                    graph: rates.graphs[task],
                    period_start: start_of(number),
                    release: start_of(number) + constraints.release.unwrap_or(0.0),
                    is_critical: is_critical[task],
                    own_due: start_of(number) + constraints.deadline.unwrap_or(f64::INFINITY),
                    period_end: rates
                        .hyperperiod
                        .map_or(f64::INFINITY, |_| start_of(number + 1)),
                    is_entry: is_entry[task],
                    is_exit: is_exit[task],
                }
            }));
            starts.push(all.len());
        }
        Self {
            all,
            starts,
            hyperperiod: rates.hyperperiod,
            names: Vec::from_iter(
                workflow.tasks.iter().map(|task| {
                    shortened(task.name(), LONGEST_NAME).replace(char::is_control, " ")
                }),
            ),
        }
    }

    pub fn of_task(&self, task: usize) -> Range<usize> {
        self.starts[task]..self.starts[task + 1]
    }

    /// The index of a task's job, if it has one of that number.
    pub fn find(&self, task: usize, number: usize) -> Option<usize> {
        self.of_task(task).nth(number)
    }

    /// Whether some task runs more than once.
    pub fn repeat(&self) -> bool {
        self.all.len() + 1 > self.starts.len()
    }

    /// What tells a job from its task's others: ` #3`, or nothing for an only one.
    pub fn suffix(&self, job: usize) -> String {
        let Job { task, number, .. } = self.all[job];
        match self.of_task(task).len() {
            1 => String::new(),
            _ => format!(" #{number}"),
        }
    }

    /// `steer #3`, with its task's label.
    pub fn name(&self, job: usize) -> String {
        self.names[self.all[job].task].clone() + &self.suffix(job)
    }

    /// Each ordinary edge, between the jobs of each number.
    pub fn data_edges(&self, workflow: &Workflow) -> Vec<Edge> {
        let copies = |edge: Edge| {
            let ends = self.of_task(edge.from).zip(self.of_task(edge.to));
            ends.map(move |(from, to)| Edge { from, to, ..edge })
        };
        workflow.ordinary_edges().flat_map(copies).collect()
    }

    /// From each job to its task's next, which waits for it but takes no data.
    pub fn succession(&self) -> impl Iterator<Item = Edge> {
        let later = (0..self.all.len()).filter(|&job| self.all[job].number > 0);
        later.map(|job| Edge::new(job - 1, job, 0.0))
    }
}

/// The fraction comes first, so that periods which start together have the very same start.
fn period_start(rates: &Rates, task: usize, number: usize) -> f64 {
    rates.hyperperiod.unwrap_or(0.0) * (number as f64 / rates.count(task) as f64)
}
