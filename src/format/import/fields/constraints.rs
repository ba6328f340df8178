//! The fields that say when and where a task must run, and those that say what the model has no place for.

use super::amounts::Amounts;
use super::decision::Decision;
use super::graph::OF_GRAPH;
use super::ids::is_ordinary_link;
use super::numbers::is_blank;
use super::records::{Field, Hint, items};
use super::units::Unit;
use super::vocabulary as known;
use crate::format::import::draft::Draft;
use crate::format::import::omission::Omission;
use crate::format::import::reading::Role;
use crate::format::notes::NoteKind;
use crate::model::error::Result;
use crate::model::limits;
use crate::model::system::Constraints;

pub fn take_by_name(decision: &mut Decision) {
    let fields = &decision.records.fields;
    let has = |name: &str| fields.iter().any(|field| field.name.plain() == name);
    // In a finished plan, a processor is a result, and "critical" is about the critical path.
    let is_start = |field: &Field| known::SLOT_STARTS.has(field.name.plain());
    let is_plan = has("slack") || has("float") || fields.iter().any(is_start);
    // Real-time task sets give the time C, the period T and the deadline D.
    let is_task_set = has("t") && (has("c") || has("wcet"));
    for (index, field) in decision.free() {
        let (plain, has_numbers) = (field.name.plain(), field.numeric_share() > 0.0);
        let is_rate = has_numbers && ["rate", "frequency"].contains(&plain) && !is_plan;
        let role = match (field.hint, plain) {
            _ if field.is_empty() => None,
            (Hint::Own(role), _) => Some(role).filter(|role| role.is_timing()),
            (Hint::Open, "t") if is_task_set => Some(Role::Period),
            (Hint::Open, "d") if is_task_set => Some(Role::Deadline),
            (Hint::Open, _) if is_rate && matches!(field.unit(), Some(Unit::Rate(_))) => {
                Some(Role::Rate)
            }
            (Hint::Open, _) => field.name.constraint(),
            _ => None,
        };
        match role {
            Some(Role::Core | Role::Critical) if is_plan => {}
            Some(role @ (Role::Core | Role::Critical)) => decision.take(index, role),
            Some(role @ (Role::Release | Role::Deadline))
                if field.has_dates() || (role == Role::Deadline && !has_numbers) =>
            {
                let example = |cell| (Omission::Dates, format!("{}: {cell}", field.title));
                decision
                    .omissions
                    .extend(field.sample().next().map(example));
            }
            Some(role) if has_numbers => decision.take(index, role),
            None if is_rate && field.hint == Hint::Open && !field.title.contains(['(', '[']) => {
                ask_of_rate(decision, index)
            }
            _ => {}
        }
        let is_several = |cell: &str| cell.parse().is_ok_and(|count: f64| count > 1.0);
        if known::CORE_COUNTS.has(plain) && field.sample().any(is_several) {
            let text = "each processor is a whole machine, with all the cores that a task asks for";
            decision.remark(NoteKind::Assumed, text.into());
        }
    }
}

fn ask_of_rate(decision: &mut Decision, field: usize) {
    let answers = [("Yes, in Hz", Role::Rate), ("No", Role::Ignored)];
    let answers = answers.map(|(label, role)| decision.answer(label.into(), &[field], role));
    let text = format!(
        "is the {} how often each task runs?",
        decision.records.describe(field)
    );
    decision.ask(&text, answers.into());
}

/// Finds the fields of lags and of link types, in a list of tasks or of edges.
pub fn find_omissions(decision: &mut Decision) {
    for (_, field) in decision.free() {
        let mut cells = field.values().filter(|cell| !is_blank(cell));
        let is_nonzero = |cell: &&str| cell.contains(|digit| ('1'..='9').contains(&digit));
        let found = if field.name.says(known::LAG_WORDS) {
            cells.find(is_nonzero).map(|cell| (Omission::Lags, cell))
        } else if field.sample().all(|cell| is_ordinary_link(cell).is_some()) {
            let other = cells.find(|cell| is_ordinary_link(cell) != Some(true));
            other.map(|cell| (Omission::LinkTypes, cell))
        } else {
            None
        };
        let example = |(kind, cell)| (kind, format!("{}: {cell}", field.title));
        decision.omissions.extend(found.map(example));
    }
}

/// `2`, `big`, `0, 1` or `4-7`.
fn cores_in(cell: &str) -> Vec<String> {
    let parts: Vec<&str> = match items(cell) {
        Some(items) => items.collect(),
        None if cell.contains(char::is_alphabetic) => cell.split([',', ';', '|']).collect(),
        None => cell.split([',', ';', '|', ' ']).collect(),
    };
    let mut cores = Vec::new();
    for part in parts.into_iter().take(limits::PROCESSORS.most) {
        let part = part.trim_matches(['[', ']', '\'', '"', ' ']);
        let (part, ends) = (part.trim_end_matches(".0"), part.split_once('-'));
        match ends.and_then(|(low, high)| low.parse::<u8>().ok().zip(high.parse().ok())) {
            _ if is_blank(part) || known::ANY_CORE.has(&part.to_lowercase()) => {}
            Some((low, high)) if low <= high => {
                cores.extend((low..=high).map(|core| core.to_string()))
            }
            _ => cores.push(part.into()),
        }
    }
    cores.truncate(limits::PROCESSORS.most);
    cores
}

/// `timing` reads the fields of periods, releases and deadlines. `has_own_unit` says whether the tasks' times do.
pub fn read(
    tasks: &Decision,
    timing: &Amounts,
    has_own_unit: bool,
    row: usize,
) -> Result<Constraints> {
    let cell = |role| tasks.field(role).map_or("", |field| field.cell(row));
    let mut own = Constraints {
        on: cores_in(cell(Role::Core)),
        is_critical: !known::UNCRITICAL.has(&cell(Role::Critical).to_lowercase()),
        ..Constraints::default()
    };
    for cell @ (field, _, role) in timing.cells(row) {
        // Files write 0 or -1 for a task that has no such limit.
        let Some(time) = timing
            .read(cell)?
            .filter(|time| ![0.0, -1.0].contains(time))
        else {
            continue;
        };
        let field: &Field = &tasks.records.fields[field];
        match role {
            Role::Release => own.release = Some(own.release.map_or(time, |other| time.max(other))),
            Role::Deadline => {
                own.deadline = Some(own.deadline.map_or(time, |other| time.min(other)))
            }
            _ if own.period.is_some() && field.title.starts_with(OF_GRAPH) => {}
            _ => {
                own.period = Some(time);
                own.is_period_absolute =
                    role == Role::Rate || (field.name.unit.is_some() && !has_own_unit);
            }
        }
    }
    Ok(own)
}

/// A whole graph's deadline stays on its last tasks, since it follows for the others.
pub fn thin_out_deadlines(tasks: &Decision, draft: &mut Draft) {
    let fields = tasks.those(|role| role == Role::Deadline);
    let is_own = |task: usize| {
        let mut fields = fields
            .iter()
            .map(|&(field, _)| &tasks.records.fields[field]);
        fields.any(|field| !field.title.starts_with(OF_GRAPH) && !field.cell(task).is_empty())
    };
    for (edge, _) in draft.edges.iter().filter(|(edge, _)| !is_own(edge.from)) {
        let [from, to] = [edge.from, edge.to].map(|task| draft.tasks[task].constraints.period);
        let own = &mut draft.tasks[edge.from].constraints;
        own.deadline.take_if(|_| from == to);
    }
}
