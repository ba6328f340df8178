//! Slots from the columns of a table, or from the attributes of a graph's nodes.

use crate::format::import::context::names_listed;
use crate::format::import::fields::vocabulary::{self as known, Words};
use crate::format::import::fields::{Field, Name, Numbers, Records, Unit, is_blank, number};
use crate::format::notes::Notes;
use crate::format::written::{Layout, Written};
use crate::model::error::{At, Result, refuse};
use crate::model::given::GivenSlot;
use crate::model::recovery::Recovery;
use crate::model::text::{quoted, rounded};
use crate::model::time_unit::{KEPT_DIGITS, TimeUnit};

/// dagwatt's own exports have these too. They follow from the rest, and are worked out again.
const DERIVED: [&str; 4] = ["energy", "failure_probability", "energy_unit", OF_BACKUPS];
/// Only a schedule under standby has this one.
const OF_BACKUPS: &str = "run_probability";
const TIME_UNIT: &str = "time_unit";

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Task,
    Job,
    Processor,
    Start,
    Finish,
    Duration,
    Frequency,
    Clock,
}

const PART_NAMES: &str = "task job processor start finish duration frequency mhz";
/// With the MHz in each.
const CLOCK_UNITS: [(&str, f64); 3] = [("mhz", 1.0), ("ghz", 1e3), ("khz", 1e-3)];

/// A glance that rules out most files which are no schedule.
pub fn may_head_slots(text: &str) -> bool {
    // Traces of workflows are large, and have starts too.
    let is_trace = text.trim_start().starts_with(['{', '[', '<']) && !text.contains("rocessor");
    let is_start = |word: &str| {
        let stem = word.get(..5).unwrap_or(word).to_ascii_lowercase();
        ["start", "begin", "ast", "est", "st"].contains(&&*stem)
    };
    let mut words = text.split(|letter: char| !letter.is_ascii_alphabetic());
    !is_trace && words.any(is_start)
}

/// The column with the likeliest of these names, other than one that is taken.
fn best(names: &[Name], words: Words, taken: Option<usize>) -> Option<usize> {
    let rank = |column: usize| Some((words.place(names[column].plain())?, column));
    let free = (0..names.len()).filter(|&column| Some(column) != taken);
    free.filter_map(rank).min().map(|(_, column)| column)
}

/// The columns of the task, the processor and the start.
pub fn slot_columns(names: &[Name]) -> Option<[usize; 3]> {
    let named = |words| best(names, words, None);
    let processor = named(known::SLOT_PROCESSORS).or(named(known::SLOT_NODES))?;
    let task = best(names, known::SLOT_TASKS, Some(processor))?;
    Some([task, processor, named(known::SLOT_STARTS)?])
}

struct Columns<'a> {
    /// By [`Part`].
    fields: [Option<&'a Field>; 8],
    numbers: Numbers,
    mhz_per_unit: f64,
}

impl<'a> Columns<'a> {
    fn of(records: &'a Records) -> Option<Self> {
        let (all, is_table) = (&records.fields, records.is_table);
        let names = Vec::from_iter(all.iter().map(|field| field.name.clone()));
        let named = |words| best(&names, words, None);
        // A graph's reader gives each node's id as its first field.
        let [task, processor, start] = match is_table {
            true => slot_columns(&names)?,
            false => [
                0,
                named(known::SLOT_PROCESSORS)?,
                named(known::SLOT_STARTS)?,
            ],
        };
        let titled = |unit| {
            all.iter()
                .position(|own| own.title.to_lowercase().contains(unit))
        };
        let in_unit = |&(unit, mhz)| Some((titled(unit)?, mhz));
        let (clock, mhz) = CLOCK_UNITS.iter().find_map(in_unit).unzip();
        let job = (0..all.len()).find(|&column| names[column].plain() == "job" && column != task);
        let finish = named(known::SLOT_FINISHES);
        let duration = named(known::SLOT_DURATIONS).filter(|_| finish.is_none() && is_table);
        let frequency = named(known::SLOT_FREQUENCIES).filter(|&own| Some(own) != clock);
        let [task, processor, start] = [task, processor, start].map(Some);
        let parts = [
            task, job, processor, start, finish, duration, frequency, clock,
        ];
        let fields = parts.map(|column| Some(&all[column?]));
        let numeric = fields[Part::Start as usize..].iter().flatten();
        let numbers = Numbers::new(numeric.flat_map(|field| field.values()), records.decimals);
        Some(Self {
            fields,
            numbers,
            mhz_per_unit: mhz.unwrap_or(1.0),
        })
    }

    fn cell(&self, part: Part, row: usize) -> &'a str {
        self.fields[part as usize].map_or("", |field| field.cell(row))
    }

    fn number(&self, part: Part, row: usize) -> Result<Option<f64>> {
        let (field, cell) = (self.fields[part as usize], self.cell(part, row));
        let Some(field) = field.filter(|_| !["", "-", "–", "—"].contains(&cell)) else {
            return Ok(None);
        };
        let (cell, factor) = match part {
            Part::Frequency if cell.ends_with('%') || field.title.contains('%') => {
                (cell.trim_end_matches(['%', ' ']), 0.01)
            }
            Part::Clock => (cell, self.mhz_per_unit),
            _ => return self.numbers.read(cell).map(Some).at(quoted(&field.title)),
        };
        let number = self.numbers.read(cell).at(quoted(&field.title))?;
        Ok(Some(rounded(number * factor, KEPT_DIGITS)))
    }

    /// `None` for a row that puts nothing anywhere.
    fn slot(&self, row: usize) -> Result<Option<GivenSlot>> {
        let number = |part| self.number(part, row);
        let Some(start) = number(Part::Start)? else {
            return Ok(None);
        };
        let name = |part, what| match self.cell(part, row) {
            "" => refuse!("it has a start, but no {what}"),
            name => Ok(name.into()),
        };
        let after_duration = number(Part::Duration)?.map(|time| rounded(start + time, KEPT_DIGITS));
        Ok(Some(GivenSlot {
            task: name(Part::Task, "task")?,
            job: self.cell(Part::Job, row).parse().ok(),
            processor: name(Part::Processor, "processor")?,
            frequency: number(Part::Frequency)?,
            mhz: number(Part::Clock)?,
            start,
            finish: number(Part::Finish)?.or(after_duration),
        }))
    }

    /// From the headings, or from the column that dagwatt's own CSV has for it.
    fn seconds_per_unit(&self, all: &[Field]) -> Result<Option<f64>> {
        let stated = all.iter().filter(|field| field.title == TIME_UNIT);
        let in_cells = stated.flat_map(Field::values).filter_map(Unit::parse);
        let times = self.fields[Part::Start as usize..=Part::Duration as usize].iter();
        let in_headings = times.flatten().filter_map(|field| field.name.unit);
        let mut units = in_headings.chain(in_cells).filter_map(Unit::of_time);
        let first = units.next();
        if units.any(|unit| Some(unit) != first) {
            refuse!("the times are in several units; give them all in one");
        }
        Ok(first.map(TimeUnit::seconds))
    }

    fn note_use(&self, all: &[Field], notes: &mut Notes) {
        let (mut renamed, mut unused) = (Vec::new(), Vec::new());
        for field @ Field { title, name, .. } in all {
            let is_it = |own: &Option<&Field>| own.is_some_and(|own| own.title == *title);
            let is_derived = DERIVED.contains(&title.split(' ').next().unwrap_or_default());
            let mut parts = self.fields.iter().zip(PART_NAMES.split(' '));
            match parts.find(|(own, _)| is_it(own)) {
                Some((_, part)) if name.plain().starts_with(part) => {}
                Some((_, part)) => renamed.push(format!("{} as the {part}", quoted(title))),
                None if field.is_empty() || title == TIME_UNIT || is_derived => {}
                None => unused.push(title.as_str()),
            }
        }
        if !renamed.is_empty() {
            notes.used(renamed.join(", "));
        }
        if !unused.is_empty() {
            notes.ignored(format!("the columns {}", names_listed(unused)));
        }
    }
}

/// `None` unless the records have a task, a processor and a start.
pub fn read(records: &Records, notes: Notes) -> Result<Option<Written>> {
    let Some(columns) = Columns::of(records) else {
        return Ok(None);
    };
    let (all, mut written) = (&records.fields, Written::default());
    let is_weight = |field: &&Field| !records.is_table && field.name.plain() == "weight";
    let weights = all.iter().find(is_weight);
    written.notes = notes;
    for row in 0..records.len() {
        let task = quoted(columns.cell(Part::Task, row));
        let place = records.line(row).map(|line| format!("line {line}"));
        let place = place.unwrap_or_else(|| format!("task {task}"));
        match columns.slot(row).at(&place)? {
            Some(slot) => {
                written.schedule.slots.push(slot);
                let weight = weights.map(|field| number(field.cell(row)).ok());
                written.weights.extend(weight);
            }
            None if is_blank(columns.cell(Part::Task, row)) => {}
            None => (written.notes).ignored(format!("{place}, where {task} has no start")),
        }
    }
    if records.is_table {
        columns.note_use(all, &mut written.notes);
    }
    let lists_tasks = |own: &Field| {
        own.name.dependency().is_some() || known::SLOT_DURATIONS.has(own.name.plain())
    };
    written.layout = match all.iter().any(lists_tasks) {
        true => Layout::TaskTable,
        false => Layout::Table,
    };
    written.recovery = all
        .iter()
        .any(|field| field.title == OF_BACKUPS)
        .then_some(Recovery::Standby);
    written.seconds_per_unit = columns.seconds_per_unit(all)?;
    Ok(Some(written))
}
