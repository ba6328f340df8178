//! The task graph in Graphviz DOT. `Weight` is a task's mean time, or an edge's transfer time.

use crate::model::project::Project;
use crate::model::text::exact;
use crate::model::units::Dimension;

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

pub fn write(project: &Project) -> String {
    let workflow = &project.workflow;
    let unit = workflow.units.id(Dimension::Time);
    let tasks = workflow.tasks.iter().enumerate().map(|(index, task)| {
        let label = task
            .label
            .as_ref()
            .map(|label| format!(", label={}", string(label)))
            .unwrap_or_default();
        format!(
            "  {} [Weight=\"{}\"{label}];\n",
            string(&task.id),
            exact(workflow.mean_time(index))
        )
    });
    let edges = workflow.edges.iter().map(|edge| {
        let [from, to] = [edge.from, edge.to].map(|task| string(&workflow.tasks[task].id));
        format!("  {from} -> {to} [Weight=\"{}\"];\n", exact(edge.time))
    });
    format!(
        "digraph {} {{\n{}{}}}\n",
        string(&project.name),
        unit.map(|unit| format!("  // Times are in {unit}.\n"))
            .unwrap_or_default(),
        tasks.chain(edges).collect::<String>()
    )
}
