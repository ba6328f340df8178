//! Slots from the columns of a table, or from the attributes of a graph's nodes.

use crate::format::import::context::names_listed;
use crate::format::import::fields::vocabulary::{self as known, Words};
use crate::format::import::fields::{Field, Name, Numbers, Records, Unit, is_blank};
use crate::format::notes::Notes;
use crate::format::written::{Layout, Written};
use crate::model::error::{Result, refuse};
use crate::model::given::{GivenSchedule, GivenSlot};
use crate::model::text::{quoted, rounded};
use crate::model::time_unit::{KEPT_DIGITS, TimeUnit};

/// dagwatt's own exports have these too. They follow from the rest, and are worked out again.
const DERIVED: [&str; 3] = ["energy", "failure_probability", "energy_unit"];
const TIME_UNIT: &str = "time_unit";

/// A glance that rules out most files which are no schedule.
pub fn may_head_slots(text: &str) -> bool {
    // Traces of workflows are large, and have starts too.
    let is_nested = text.trim_start().starts_with(['{', '[', '<']);
    if is_nested && !text.contains("rocessor") {
        return false;
    }
    let words = text.split(|letter: char| !letter.is_ascii_alphabetic());
    let is_start = |word: &str| {
        let begins = |stem: &str| {
            word.get(..stem.len())
                .is_some_and(|head| head.eq_ignore_ascii_case(stem))
        };
        begins("start")
            || begins("begin")
            || ["ast", "est", "st"]
                .iter()
                .any(|short| word.eq_ignore_ascii_case(short))
    };
    words.into_iter().any(is_start)
}

fn best<'a>(names: impl Iterator<Item = &'a Name>, words: Words) -> Option<usize> {
    best_of(names.enumerate(), words)
}

fn best_of<'a>(columns: impl Iterator<Item = (usize, &'a Name)>, words: Words) -> Option<usize> {
    let ranked = columns.filter_map(|(column, name)| Some((words.place(name.plain())?, column)));
    ranked.min().map(|(_, column)| column)
}

/// The columns of a table that name the task and the processor.
fn task_and_processor<'a>(
    headings: impl Iterator<Item = &'a Name> + Clone,
) -> Option<(usize, usize)> {
    let processor = best(headings.clone(), known::SLOT_PROCESSORS)
        .or_else(|| best(headings.clone(), known::SLOT_NODES))?;
    let others = headings
        .enumerate()
        .filter(|&(column, _)| column != processor);
    Some((best_of(others, known::SLOT_TASKS)?, processor))
}

/// Whether these are the headings of a table of slots.
pub fn head_slots(headings: &[Name]) -> bool {
    task_and_processor(headings.iter()).is_some()
        && best(headings.iter(), known::SLOT_STARTS).is_some()
}

struct Columns<'a> {
    records: &'a Records,
    numbers: Numbers,
    task: &'a Field,
    job: Option<&'a Field>,
    processor: &'a Field,
    start: &'a Field,
    finish: Option<&'a Field>,
    duration: Option<&'a Field>,
    frequency: Option<&'a Field>,
    /// With the MHz in each of its units.
    clock: Option<(&'a Field, f64)>,
}

impl<'a> Columns<'a> {
    fn of(records: &'a Records) -> Option<Self> {
        let fields = &records.fields;
        let named = |words| {
            best(fields.iter().map(|field| &field.name), words).map(|column| &fields[column])
        };
        let clock = [("mhz", 1.0), ("ghz", 1e3), ("khz", 1e-3)]
            .into_iter()
            .find_map(|(unit, mhz)| {
                let field = fields
                    .iter()
                    .find(|field| field.title.to_lowercase().contains(unit))?;
                Some((field, mhz))
            });
        let is_clock = |field: &Field| clock.is_some_and(|(clock, _)| clock.title == field.title);
        // A graph's reader gives each node's id as its first field.
        let (task, processor) = if records.is_table {
            let (task, processor) = task_and_processor(fields.iter().map(|field| &field.name))?;
            (&fields[task], &fields[processor])
        } else {
            (fields.first()?, named(known::SLOT_PROCESSORS)?)
        };
        let (start, finish) = (named(known::SLOT_STARTS)?, named(known::SLOT_FINISHES));
        let duration =
            named(known::SLOT_DURATIONS).filter(|_| finish.is_none() && records.is_table);
        let frequency = named(known::SLOT_FREQUENCIES).filter(|field| !is_clock(field));
        let numeric = [
            Some(start),
            finish,
            duration,
            frequency,
            clock.map(|(field, _)| field),
        ];
        let cells = numeric
            .into_iter()
            .flatten()
            .flat_map(|field| field.filled().map(|(_, cell)| cell));
        Some(Self {
            records,
            numbers: Numbers::new(cells, records.decimals),
            job: fields
                .iter()
                .find(|field| field.name.plain() == "job" && field.title != task.title),
            task,
            processor,
            start,
            finish,
            duration,
            frequency,
            clock,
        })
    }

    fn times(&self) -> impl Iterator<Item = &'a Field> {
        [Some(self.start), self.finish, self.duration]
            .into_iter()
            .flatten()
    }

    fn number(&self, field: Option<&Field>, row: usize) -> Result<Option<f64>> {
        let Some(field) = field else { return Ok(None) };
        self.read(field, field.cell(row))
    }

    fn read(&self, field: &Field, cell: &str) -> Result<Option<f64>> {
        if cell.is_empty() || ["-", "–", "—"].contains(&cell) {
            return Ok(None);
        }
        self.numbers
            .read(cell)
            .map(Some)
            .map_err(|error| error.at(quoted(&field.title)))
    }

    fn frequency(&self, row: usize) -> Result<Option<f64>> {
        let Some(field) = self.frequency else {
            return Ok(None);
        };
        let (cell, is_percent) = match field.cell(row).strip_suffix('%') {
            Some(number) => (number.trim_end(), true),
            None => (field.cell(row), field.title.contains('%')),
        };
        let share = |number: f64| {
            if is_percent {
                rounded(number / 100.0, KEPT_DIGITS)
            } else {
                number
            }
        };
        Ok(self.read(field, cell)?.map(share))
    }

    /// `None` for a row that puts nothing anywhere.
    fn slot(&self, row: usize) -> Result<Option<GivenSlot>> {
        let (task, processor) = (self.task.cell(row), self.processor.cell(row));
        let Some(start) = self.number(Some(self.start), row)? else {
            return Ok(None);
        };
        if task.is_empty() || processor.is_empty() {
            refuse!(
                "it has a start, but no {}",
                if task.is_empty() { "task" } else { "processor" }
            );
        }
        let after_duration = self
            .number(self.duration, row)?
            .map(|duration| rounded(start + duration, KEPT_DIGITS));
        let clock = self
            .number(self.clock.map(|(field, _)| field), row)?
            .zip(self.clock);
        Ok(Some(GivenSlot {
            task: task.into(),
            job: self.job.and_then(|field| field.cell(row).parse().ok()),
            processor: processor.into(),
            frequency: self.frequency(row)?,
            mhz: clock.map(|(number, (_, mhz))| rounded(number * mhz, KEPT_DIGITS)),
            start,
            finish: self.number(self.finish, row)?.or(after_duration),
        }))
    }

    /// From the headings, or from the column that dagwatt's own CSV has for it.
    fn seconds_per_unit(&self) -> Result<Option<f64>> {
        let stated = self
            .records
            .fields
            .iter()
            .filter(|field| field.title == TIME_UNIT);
        let in_cells = stated
            .flat_map(Field::filled)
            .filter_map(|(_, cell)| Unit::parse(cell));
        let units = self
            .times()
            .filter_map(|field| field.name.unit)
            .chain(in_cells);
        let mut units = units.filter_map(Unit::of_time);
        let first = units.next();
        if units.any(|unit| Some(unit) != first) {
            refuse!("the times are in several units; give them all in one");
        }
        Ok(first.map(TimeUnit::seconds))
    }

    fn note_use(&self, notes: &mut Notes) {
        let roles = [
            ("task", Some(self.task)),
            ("job", self.job),
            ("processor", Some(self.processor)),
            ("start", Some(self.start)),
            ("finish", self.finish),
            ("duration", self.duration),
            ("frequency", self.frequency),
            ("mhz", self.clock.map(|(field, _)| field)),
        ];
        let used: Vec<(&str, &Field)> = roles
            .into_iter()
            .filter_map(|(role, field)| Some((role, field?)))
            .collect();
        let renamed = used
            .iter()
            .filter(|(role, field)| !field.name.plain().starts_with(role));
        let renamed: Vec<String> = renamed
            .map(|(role, field)| format!("{} as the {role}", quoted(&field.title)))
            .collect();
        if !renamed.is_empty() {
            notes.used(renamed.join(", "));
        }
        let is_unused = |title: &&str| {
            let is_derived = DERIVED.contains(&title.split(' ').next().unwrap_or_default());
            *title != TIME_UNIT
                && !is_derived
                && used.iter().all(|(_, field)| field.title != *title)
        };
        let filled = self.records.fields.iter().filter(|field| !field.is_empty());
        let unused = names_listed(filled.map(|field| field.title.as_str()).filter(is_unused));
        if !unused.is_empty() {
            notes.ignored(format!("the columns {unused}"));
        }
    }

    fn layout(&self) -> Layout {
        let lists_tasks = |field: &Field| {
            field.name.dependency().is_some() || known::SLOT_DURATIONS.has(field.name.plain())
        };
        match self.records.fields.iter().any(lists_tasks) {
            true => Layout::TaskTable,
            false => Layout::Table,
        }
    }
}

/// `None` unless the records have a task, a processor and a start.
pub fn read(records: &Records, mut notes: Notes) -> Result<Option<Written>> {
    let Some(columns) = Columns::of(records) else {
        return Ok(None);
    };
    let weight = records
        .fields
        .iter()
        .find(|field| !records.is_table && field.name.plain() == "weight");
    let (mut slots, mut weights) = (Vec::new(), Vec::new());
    for row in 0..records.len() {
        let task = columns.task.cell(row);
        let place = || match records.line(row) {
            Some(line) => format!("line {line}"),
            None => format!("task {}", quoted(task)),
        };
        match columns.slot(row).map_err(|error| error.at(place()))? {
            Some(slot) => {
                slots.push(slot);
                weights.extend(weight.map(|field| {
                    field
                        .cell(row)
                        .parse()
                        .ok()
                        .filter(|weight: &f64| weight.is_finite())
                }));
            }
            None if is_blank(task) => {}
            None => notes.ignored(format!("{}, where {} has no start", place(), quoted(task))),
        }
    }
    if records.is_table {
        columns.note_use(&mut notes);
    }
    Ok(Some(Written {
        layout: columns.layout(),
        schedule: GivenSchedule {
            slots,
            ..GivenSchedule::default()
        },
        notes,
        weights,
        seconds_per_unit: columns.seconds_per_unit()?,
        ..Written::default()
    }))
}
