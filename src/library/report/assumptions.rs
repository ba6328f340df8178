//! All that a report's verdicts rest on: the model's own assumptions, and the project's.

use crate::format::platforms;
use crate::model::jobs::Jobs;
use crate::model::recovery::Recovery;
use crate::model::safety::NO_SAFETY_CASE;
use crate::model::task::Source;
use crate::model::text::{counted, exact, listed, rounded};
use crate::model::workflow::Workflow;

const MOST_NAMES: usize = 40;

const OF_THE_MODEL: [&str; 4] = [
    "each task takes exactly its stated time at full speed, and longer in inverse proportion to the frequency",
    "jobs are not preempted, and cores do not slow each other down",
    "links do not contend or fail, and a transfer within one processor is free",
    "faults are transient and independent, and each is noticed by the end of its copy. A job is lost only if all its copies fail",
];

pub fn of(workflow: &Workflow, recovery: Recovery) -> Vec<String> {
    let (jobs, is_periodic) = (Jobs::of(workflow), workflow.hyperperiod().is_some());
    let names = |is_named: &dyn Fn(usize) -> bool| {
        let tasks = (0..workflow.tasks.len()).filter(|&task| is_named(task));
        Some(listed(
            tasks.map(|task| workflow.tasks[task].name().into()),
            ", ",
            MOST_NAMES,
        ))
        .filter(|names| !names.is_empty())
    };
    let counts = |task: usize| jobs.all[jobs.of_task(task).start].is_critical;
    let worked_out = workflow
        .tasks
        .iter()
        .filter(|task| task.provenance.source != Source::Stated)
        .count();
    let without_idling = workflow
        .clusters
        .iter()
        .filter(|cluster| cluster.idle_power == 0.0);
    let without_idling = listed(
        without_idling.map(|cluster| cluster.id.clone()),
        ", ",
        MOST_NAMES,
    );
    let costs_energy = workflow.links.iter().any(|link| link.energy_per_byte > 0.0);
    let own = [
        Some(fault_rates(workflow)),
        workflow.assumed_unit(),
        (!workflow.left_out.is_empty()).then(|| format!("left out of the file: {}", workflow.left_out.join("; and "))),
        platforms::caveat(workflow.origin.as_deref()).map(String::from),
        (worked_out > 0).then(|| format!("the times of {} were worked out from other times, and not measured on these processors", counted(worked_out, "task"))),
        names(&|task| !counts(task)).map(|names| format!("these tasks are not critical, so their failures do not count: {names}")),
        names(&|task| counts(task) && !workflow.tasks[task].constraints.is_critical)
            .map(|names| format!("these tasks count although they are marked as not critical, since a critical task waits for them: {names}")),
        workflow.edges.iter().any(|edge| edge.is_sampled).then(|| "the reader of a sampled edge takes the latest value, and is not harmed if its writer fails".into()),
        Some(match costs_energy {
            true => "only an edge's bytes cost energy to send".into(),
            false => "transfers take no energy".into(),
        }),
        (!is_periodic).then(|| "there is no period, so idle processors draw nothing".into()),
        (is_periodic && !without_idling.is_empty()).then(|| format!("no idle power is given for {without_idling}, so idling there is free")),
        workflow.clusters.iter().any(|cluster| cluster.shared_clock).then(|| "a shared clock keeps one level throughout".into()),
        workflow.battery_wh.map(|capacity| match workflow.board_watts {
            Some(watts) => format!("the battery gives all of its {} Wh, and the rest of the board draws {} W", exact(capacity), exact(watts)),
            None => format!("the battery gives all of its {} Wh to the processors alone, since the rest of the board's power is not given", exact(capacity)),
        }),
        (recovery == Recovery::Standby).then(|| "a backup is skipped, at no cost, once another copy of its job has succeeded. One on the same core does not survive the death of that core".into()),
        Some(NO_SAFETY_CASE.into()),
    ];
    own.into_iter()
        .flatten()
        .chain(OF_THE_MODEL.map(String::from))
        .collect()
}

fn fault_rates(workflow: &Workflow) -> String {
    let show = |id: &str, rate: f64| match workflow.units.one_fit() {
        Some(fit) => format!("{} FIT on {id}", exact(rounded(rate / fit, 3))),
        None => format!("{} on {id}", exact(rate)),
    };
    let of_clusters = workflow
        .clusters
        .iter()
        .map(|cluster| show(&cluster.id, cluster.fault_rate));
    let alone = workflow
        .processors
        .iter()
        .filter(|processor| processor.cluster.is_none());
    let rates = listed(
        of_clusters.chain(alone.map(|processor| show(&processor.id, processor.fault_rate))),
        ", ",
        MOST_NAMES,
    );
    match workflow.has_assumed_fault_rates() {
        true => format!(
            "fault rates are assumed, and every verdict on the target rests on them. At full speed they are {rates}"
        ),
        false => format!("fault rates are as given. At full speed they are {rates}"),
    }
}
