//! The three-way merge of workflows that are in one unit, and on much the same platform.

use super::versions::{Overlap, Places, Versions, line_up, versions_of};
use crate::model::graph::Edge;
use crate::model::platform::Platform;
use crate::model::processor::{PARAMETERS, Processor};
use crate::model::system::Chain;
use crate::model::task::{Source, Task};
use crate::model::workflow::Workflow;
use std::collections::HashMap;

fn merge_processor(versions: Versions<&Processor>) -> Processor {
    let mut processor =
        Processor::typical(versions.map(|processor| &processor.id).merged().clone());
    for parameter in &PARAMETERS {
        (parameter.set)(&mut processor, versions.map(parameter.get).merged());
    }
    processor.fault_rate_assumed = versions
        .map(|processor| processor.fault_rate_assumed)
        .merged();
    processor.is_accelerator = versions.map(|processor| processor.is_accelerator).merged();
    processor.cluster = versions.map(|processor| processor.cluster).merged();
    processor
}

/// One version of a task, with its times in the order of the merged processors and kept platforms.
fn aligned(task: &Task, own: &Workflow, places: &[Option<usize>], merged: &Workflow) -> Task {
    let mut task = task.clone();
    task.rearrange(places, &merged.speeds());
    task.renumber_kept(&|place| position_of(&own.kept[place], &merged.kept));
    task
}

fn position_of(kept: &Platform, among: &[Platform]) -> Option<usize> {
    let is_same = |other: &Platform| other.is_same_as(kept);
    among.iter().position(is_same)
}

/// The task as read again, with the times that the user typed.
fn merge_task(versions: Versions<Task>, speeds: &[f64]) -> Task {
    let mut task = Task {
        id: versions.as_ref().map(|task| &task.id).merged().clone(),
        label: versions.as_ref().map(|task| &task.label).merged().clone(),
        constraints: versions
            .as_ref()
            .map(|task| &task.constraints)
            .merged()
            .clone(),
        ..versions.again.clone()
    };
    let Versions {
        first,
        edited,
        again,
    } = versions;
    let is_single = |task: &Task| task.stated_single_time().is_some();
    if edited.single_time() != first.single_time() || (is_single(&edited) && !is_single(&first)) {
        return Task {
            id: task.id,
            label: task.label,
            constraints: task.constraints,
            ..edited
        };
    }
    let cell = |task: &Task, processor: usize| task.time.on(processor, speeds[processor]);
    let is_typed = |&k: &usize| match edited.provenance.source {
        Source::Stated => cell(&edited, k) != cell(&first, k),
        _ => edited.provenance.is_stated_on(k),
    };
    let typed = (0..speeds.len())
        .filter(is_typed)
        .map(|k| (k, cell(&edited, k)));
    task.set_cells(&Vec::from_iter(typed), speeds);
    // What was copied to other platforms holds only while the file's times do.
    let is_unchanged = again.time == first.time && again.kept == first.kept;
    for kept in edited.kept {
        let is_from_file = first.kept.contains(&kept);
        if !is_from_file && (is_unchanged || kept.provenance.has_stated_times()) {
            task.keep(kept);
        }
    }
    task
}

fn merge_edges(workflows: Versions<&Workflow>, tasks: &[Places]) -> Vec<Edge> {
    let renumbered = |workflow: &Workflow, place_in: fn(&Places) -> Option<usize>| -> Vec<Edge> {
        let places: HashMap<usize, usize> = tasks
            .iter()
            .zip(0..)
            .filter_map(|(task, new)| Some((place_in(task)?, new)))
            .collect();
        let edge = |edge: &Edge| {
            Some(Edge {
                from: *places.get(&edge.from)?,
                to: *places.get(&edge.to)?,
                ..*edge
            })
        };
        workflow.edges.iter().filter_map(edge).collect()
    };
    let edges = Versions {
        first: &renumbered(workflows.first, |task| task.first),
        edited: &renumbered(workflows.edited, |task| task.edited),
        again: &renumbered(workflows.again, |task| task.again),
    };
    let times: Versions<HashMap<(usize, usize), Edge>> = edges.map(|edges| {
        edges
            .iter()
            .map(|edge| ((edge.from, edge.to), *edge))
            .collect()
    });
    let only_edited = edges
        .edited
        .iter()
        .filter(|edge| !times.again.contains_key(&(edge.from, edge.to)));
    let merged = |edge: &Edge| {
        let edges = times.as_ref().map(|times| times.get(&(edge.from, edge.to)));
        edges.merged().copied()
    };
    edges
        .again
        .iter()
        .chain(only_edited)
        .filter_map(merged)
        .collect()
}

/// A chain that has lost a task is left out.
fn merge_chains(workflows: Versions<&Workflow>, tasks: &[Places]) -> Vec<Chain> {
    let renumbered = |workflow: &Workflow, place_in: fn(&Places) -> Option<usize>| {
        workflow.chains_renumbered(&|task| {
            tasks
                .iter()
                .position(|places| place_in(places) == Some(task))
        })
    };
    let chains = Versions {
        first: renumbered(workflows.first, |task| task.first),
        edited: renumbered(workflows.edited, |task| task.edited),
        again: renumbered(workflows.again, |task| task.again),
    };
    chains.merged()
}

pub fn merge_workflows(workflows: Versions<&Workflow>, tasks: &[Places]) -> Workflow {
    let all_processors = workflows.map(|workflow| &workflow.processors[..]);
    let ids = all_processors.map(|all| all.iter().map(|processor| processor.id.as_str()).collect());
    let processors = line_up(ids, Overlap::SameIds);
    let Versions {
        first,
        edited,
        again,
    } = workflows;
    let is_users = |kept: &&Platform| {
        position_of(kept, &first.kept).is_none() && position_of(kept, &again.kept).is_none()
    };
    let mut merged = Workflow {
        processors: processors
            .iter()
            .map(|&places| merge_processor(versions_of(all_processors, places)))
            .collect(),
        tasks: Vec::new(),
        edges: merge_edges(workflows, tasks),
        clusters: workflows
            .map(|workflow| &workflow.clusters)
            .merged()
            .clone(),
        links: workflows.map(|workflow| &workflow.links).merged().clone(),
        chains: merge_chains(workflows, tasks),
        board_watts: workflows.map(|workflow| workflow.board_watts).merged(),
        origin: workflows.map(|workflow| &workflow.origin).merged().clone(),
        units: workflows.map(|workflow| workflow.units).merged(),
        is_time_unit_assumed: workflows
            .map(|workflow| workflow.is_time_unit_assumed)
            .merged(),
        converted_from: workflows.map(|workflow| workflow.converted_from).merged(),
        period: workflows.map(|workflow| workflow.period).merged(),
        is_period_absolute: workflows
            .map(|workflow| workflow.is_period_absolute)
            .merged(),
        left_out: again.left_out.clone(),
        battery_wh: workflows.map(|workflow| workflow.battery_wh).merged(),
        kept: again
            .kept
            .iter()
            .chain(edited.kept.iter().filter(is_users))
            .cloned()
            .collect(),
    };
    let columns = Versions {
        first: Vec::from_iter(processors.iter().map(|places| places.first)),
        edited: Vec::from_iter(processors.iter().map(|places| places.edited)),
        again: Vec::from_iter(processors.iter().map(|places| places.again)),
    };
    let task = |places: &Places| {
        let of = |place: Option<usize>, own: &Workflow, columns: &[Option<usize>]| {
            Some(aligned(&own.tasks[place?], own, columns, &merged))
        };
        match (
            of(places.first, first, &columns.first),
            of(places.edited, edited, &columns.edited),
            of(places.again, again, &columns.again),
        ) {
            (Some(first), Some(edited), Some(again)) => Some(merge_task(
                Versions {
                    first,
                    edited,
                    again,
                },
                &merged.speeds(),
            )),
            (_, edited, again) => edited.or(again),
        }
    };
    merged.tasks = tasks.iter().filter_map(task).collect();
    merged
}
