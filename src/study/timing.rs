//! Each deadline's slack and each chain's latency, as tables.

use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::chain;
use crate::model::hazard::within;
use crate::model::jobs::Jobs;
use crate::model::numeric::least_by;
use crate::model::schedule::Schedule;
use crate::model::text::listed;
use crate::model::windows::{Windows, extents};
use crate::model::workflow::Workflow;

const MOST_TASKS_LISTED: usize = 8;

pub struct Timing {
    /// A row for each task that is due at a time of its own, by its job of least slack.
    pub deadlines: Table,
    /// The task of each of those rows.
    pub tasks: Vec<usize>,
    /// A row for each of the workflow's chains.
    pub chains: Table,
}

impl Timing {
    /// Of a whole schedule, under a request with this deadline. `None` if the makespan says it all.
    pub fn of(workflow: &Workflow, deadline: Option<f64>, schedule: &Schedule) -> Option<Self> {
        let may_pipeline = deadline
            .zip(workflow.period)
            .is_some_and(|(deadline, period)| deadline > period);
        let jobs = (workflow.is_system() || may_pipeline).then(|| Jobs::of(workflow))?;
        let has_windows = Windows::if_needed(&jobs, deadline).is_some();
        let (tasks, deadlines) = deadlines(workflow, &jobs, deadline, schedule);
        ((has_windows && !tasks.is_empty()) || !workflow.chains.is_empty()).then(|| Self {
            deadlines,
            tasks,
            chains: chains(workflow, &jobs, schedule),
        })
    }
}

fn deadlines(
    workflow: &Workflow,
    jobs: &Jobs,
    deadline: Option<f64>,
    schedule: &Schedule,
) -> (Vec<usize>, Table) {
    let (extents, rates) = (extents(jobs.all.len(), &schedule.runs), workflow.rates());
    let is_due = |&task: &usize| {
        jobs.all[jobs.of_task(task).start]
            .shown_due(deadline)
            .is_some()
    };
    let tasks = Vec::from_iter((0..workflow.tasks.len()).filter(is_due));
    let row = |&task: &usize| {
        let slack = |job: usize| jobs.all[job].due(deadline) - extents[job].1;
        let tightest = least_by(jobs.of_task(task), slack).unwrap_or(0);
        let (job, finish) = (&jobs.all[tightest], extents[tightest].1);
        let is_met = within(finish, job.due(deadline));
        vec![
            workflow.tasks[task].name().into(),
            (job.due(deadline) - job.period_start).into(),
            (finish - job.period_start).into(),
            // Within the tolerance, rounding alone is left.
            if is_met && within(job.due(deadline), finish) {
                0.0
            } else {
                slack(tightest)
            }
            .into(),
            Cell::Flag(is_met),
        ]
    };
    let columns = vec!["task", "due", "worst_finish", "slack", "met"];
    let mut table = Table::new(columns, tasks.iter().map(row).collect(), workflow.units);
    table.add_column(
        "period",
        tasks.iter().map(|&task| rates.period_of(task).into()),
    );
    (tasks, table)
}

fn chains(workflow: &Workflow, jobs: &Jobs, schedule: &Schedule) -> Table {
    let table = chain::Table::new(workflow, jobs, schedule);
    let rows = workflow.chains.iter().map(|chain| {
        let names = chain
            .tasks
            .iter()
            .map(|&task| workflow.tasks[task].name().into());
        vec![
            chain.id.as_str().into(),
            table.worst_case(chain).map(|worst| worst.latency()).into(),
            Cell::Text(listed(names, " → ", MOST_TASKS_LISTED)),
        ]
    });
    Table::new(
        vec!["chain", "latency", "through"],
        rows.collect(),
        workflow.units,
    )
}
