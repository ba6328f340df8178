//! The summary rows of a plan, which group the rows under them and are no tasks.

use super::decision::Decision;
use super::records::{Field, Hint};
use super::vocabulary::OUTLINES;
use crate::format::import::draft::Draft;
use crate::format::import::reading::Role;
use crate::format::notes::{NoteKind, Notes};
use crate::model::error::Result;
use crate::model::graph::Edge;
use crate::model::limits;
use std::collections::HashMap;

fn rank(field: &Field) -> Option<usize> {
    OUTLINES
        .place(field.name.plain())
        .filter(|_| field.hint == Hint::Open)
}

pub fn take_by_name(decision: &mut Decision) {
    let free = decision.free().into_iter();
    if let Some((_, field)) = free
        .filter_map(|(index, field)| Some((rank(field)?, index)))
        .min()
    {
        decision.take(field, Role::Outline);
    }
}

/// By row: the one that it stands under. 2.1 is under 2, and a level is under the last row of a lower one.
fn parents(field: &Field, rows: usize) -> Vec<Option<usize>> {
    let number = |row: usize| field.cell(row).trim_end_matches('.').trim_end_matches(".0");
    if field.name.plain().contains("level") {
        let (level, mut above) = (|row| number(row).parse::<usize>().ok(), Vec::new());
        let parent = |row| {
            while above.pop_if(|other| level(*other) >= level(row)).is_some() {}
            let parent = above.last().copied();
            above.extend(level(row).map(|_| row));
            parent
        };
        return (0..rows).map(parent).collect();
    }
    let places: HashMap<&str, usize> = (0..rows).map(|row| (number(row), row)).collect();
    let parent = |row| places.get(number(row).rsplit_once(['.', ','])?.0).copied();
    (0..rows).map(parent).collect()
}

/// A group's edges, and its limits, go to the tasks in it.
pub fn open_groups(tasks: &Decision, draft: &mut Draft, notes: &mut Notes) -> Result<()> {
    let as_id = tasks.field(Role::Id).filter(|id| rank(id).is_some());
    let Some(field) = tasks.field(Role::Outline).or(as_id) else {
        return Ok(());
    };
    let rows = std::mem::take(&mut draft.tasks);
    let (parents, mut is_group) = (parents(field, rows.len()), vec![false; rows.len()]);
    parents
        .iter()
        .flatten()
        .for_each(|&row| is_group[row] = true);
    let mut members = vec![Vec::new(); rows.len()];
    for row in (0..rows.len()).filter(|&row| !is_group[row]) {
        let mut task = rows[row].clone();
        for (depth, holder) in std::iter::successors(Some(row), |&row| parents[row]).enumerate() {
            limits::NESTING.check(depth)?;
            members[holder].push(draft.tasks.len());
            let (own, group) = (&mut task.constraints, &rows[holder].constraints);
            own.deadline = own
                .deadline
                .into_iter()
                .chain(group.deadline)
                .reduce(f64::min);
            own.release = own
                .release
                .into_iter()
                .chain(group.release)
                .reduce(f64::max);
            own.period = own.period.or(group.period);
        }
        draft.tasks.push(task);
    }
    for (edge, is_weighted) in std::mem::take(&mut draft.edges) {
        for &from in &members[edge.from] {
            (members[edge.to].iter())
                .try_for_each(|&to| draft.add_edge(Edge { from, to, ..edge }, is_weighted))?;
        }
    }
    let text = "{} replaced by the tasks inside, which take over the group's edges";
    notes.count(
        NoteKind::Mended,
        rows.len() - draft.tasks.len(),
        "summary row",
        text,
    );
    Ok(())
}
