//! The task graph as a Mermaid flowchart. A task's time is under its name, and a transfer time on its edge.

use super::remarks;
use crate::model::physics::network::Network;
use crate::model::project::Project;
use crate::model::text::exact;
use crate::model::workflow::Workflow;
use std::collections::HashSet;

/// Mermaid takes a word that begins with one of these for the keyword.
const KEYWORDS: [&str; 13] = [
    "end",
    "graph",
    "flowchart",
    "subgraph",
    "style",
    "linkstyle",
    "class",
    "click",
    "direction",
    "default",
    "call",
    "href",
    "acc",
];

/// Whatever could be markup becomes an entity code.
fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for letter in text.chars() {
        match letter {
            _ if letter.is_control() => safe.push(' '),
            _ if letter.is_alphanumeric()
                || !letter.is_ascii()
                || " .,-+/'!?=".contains(letter) =>
            {
                safe.push(letter)
            }
            _ => safe.push_str(&format!("#{};", u32::from(letter))),
        }
    }
    safe
}

/// The tasks' own ids, where Mermaid allows them.
fn node_ids(workflow: &Workflow) -> Vec<String> {
    let is_allowed = |id: &str| {
        let is_keyword = KEYWORDS
            .iter()
            .any(|keyword| id.to_ascii_lowercase().starts_with(keyword));
        let is_head_of_link = ["o", "x", "v"].contains(&id);
        id.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && !id.starts_with('_')
            && !is_keyword
            && !is_head_of_link
    };
    let taken: HashSet<&str> = workflow.tasks.iter().map(|task| task.id.as_str()).collect();
    let mut spare = (1usize..)
        .map(|number| format!("n{number}"))
        .filter(|id| !taken.contains(id.as_str()));
    let ids = workflow.tasks.iter().map(|task| &task.id);
    ids.map(|id| {
        if is_allowed(id) {
            id.clone()
        } else {
            spare.next().unwrap_or_default()
        }
    })
    .collect()
}

pub fn write(project: &Project) -> String {
    let (workflow, ids) = (&project.workflow, node_ids(&project.workflow));
    let tasks = workflow.tasks.iter().enumerate().map(|(index, task)| {
        let (name, time) = (escaped(task.name()), remarks::time_of(task));
        format!("  {}[\"{name}<br>{time}\"]\n", ids[index])
    });
    let network = Network::of(workflow);
    let edges = workflow.ordinary_edges().map(|edge| {
        format!(
            "  {} -->|{}| {}\n",
            ids[edge.from],
            exact(network.mean_time(edge.transfer())),
            ids[edge.to]
        )
    });
    let comment = remarks::write(workflow, "%%");
    format!(
        "flowchart TD\n{comment}{}",
        tasks.chain(edges).collect::<String>()
    )
}
