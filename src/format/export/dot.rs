//! The task graph in Graphviz DOT. `Weight` is a task's time or an edge's transfer time. A task with a time
//! for each processor lists them in `times`, and weighs their mean, since other tools expect one number.

use super::remarks;
use crate::model::physics::network::Network;
use crate::model::project::Project;
use crate::model::task::Time;
use crate::model::text::exact;

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

pub fn write(project: &Project) -> String {
    let workflow = &project.workflow;
    let tasks = workflow.tasks.iter().enumerate().map(|(index, task)| {
        let label = task
            .label
            .as_ref()
            .map(|label| format!(", label={}", string(label)))
            .unwrap_or_default();
        let time = remarks::time_of(task);
        let weight = match task.time {
            Time::Scaled(_) => format!("Weight=\"{time}\""),
            Time::Each(_) => format!(
                "Weight=\"{}\", times=\"{time}\"",
                exact(workflow.mean_time(index))
            ),
        };
        format!("  {} [{weight}{label}];\n", string(&task.id))
    });
    let network = Network::of(workflow);
    let edges = workflow.ordinary_edges().map(|edge| {
        let [from, to] = [edge.from, edge.to].map(|task| string(&workflow.tasks[task].id));
        format!(
            "  {from} -> {to} [Weight=\"{}\"];\n",
            exact(network.mean_time(edge.transfer()))
        )
    });
    format!(
        "digraph {} {{\n{}{}}}\n",
        string(&project.name),
        remarks::write(workflow, "//"),
        tasks.chain(edges).collect::<String>()
    )
}
