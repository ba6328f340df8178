//! Rows of figures, written as CSV, as JSON or as aligned text.

use super::cell::Cell;
use crate::format::json::{self, Object};
use crate::model::hazard::failure;
use crate::model::schedule::{Run, Schedule};
use crate::model::text::sentence;
use crate::model::units::{Dimension, Measure, Units};
use crate::model::workflow::Workflow;

fn could_be_formula(text: &str) -> bool {
    let leads = ['=', '+', '-', '@', '\t', '\r', '\n', '＝', '＋', '－', '＠'];
    text.trim_start_matches(' ').starts_with(leads)
}

/// A spreadsheet makes 7 of `007`, and dates of `1-2` and `MAR1`. A plain whole number stays as it is.
fn would_be_converted(text: &str) -> bool {
    const MONTHS: &str =
        "jan feb mar apr may jun jul aug sep sept oct nov dec march april june july";
    let is_numeral = |letter: char| letter.is_ascii_digit() || ".,:/-+% ".contains(letter);
    let word = text.trim_matches(is_numeral).to_ascii_lowercase();
    let is_plain = text
        .parse::<u32>()
        .is_ok_and(|whole| whole.to_string() == text);
    let is_figure =
        ["", "e"].contains(&word.as_str()) || MONTHS.split(' ').any(|month| month == word);
    is_figure && !is_plain && text.contains(|letter: char| letter.is_ascii_digit())
}

/// A leading apostrophe keeps a cell text.
fn write_csv(
    header: Option<Vec<String>>,
    rows: Vec<Vec<Cell>>,
    needs_guard: fn(&str) -> bool,
) -> String {
    let field = |cell: &Cell| match cell {
        Cell::Text(text) if needs_guard(text) => format!("'{text}"),
        other => other.exact(),
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in header
        .into_iter()
        .chain(rows.iter().map(|row| row.iter().map(field).collect()))
    {
        writer
            .write_record(record)
            .expect("every row has a cell for each column");
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
    /// Of the figures in its columns of time and energy.
    pub units: Units,
}

/// A column's name tells what it measures.
fn dimension_of(column: &str) -> Option<Dimension> {
    match column {
        "time" | "ready" | "start" | "finish" | "duration" | "makespan" | "upward_rank"
        | "wait_time" | "downward_rank" | "priority" | "rank" | "optimistic_cost" | "sum"
        | "mean_time" | "median_time" | "static_level" | "dynamic_level" | "period" | "due"
        | "slack" | "latency" | "worst_finish" => Some(Dimension::Time),
        "energy" | "energy_lower_bound" => Some(Dimension::Energy),
        "power" => Some(Dimension::Power),
        _ => None,
    }
}

/// `Upward rank` for `upward_rank`.
pub fn column_title(name: &str) -> String {
    match name {
        "ccr" | "slr" => name.to_ascii_uppercase(),
        _ => sentence(&name.replace('_', " ")).replace('.', ""),
    }
}

impl Table {
    pub fn new(columns: Vec<&'static str>, rows: Vec<Vec<Cell>>, units: Units) -> Self {
        Self {
            columns,
            rows,
            units,
        }
    }

    /// Each row has the same names, in the same order.
    pub fn of_named_cells(rows: Vec<Vec<(&'static str, Cell)>>, units: Units) -> Self {
        let columns = rows
            .first()
            .into_iter()
            .flatten()
            .map(|&(name, _)| name)
            .collect();
        let cells = |row: Vec<(&str, Cell)>| row.into_iter().map(|(_, cell)| cell).collect();
        Self::new(columns, rows.into_iter().map(cells).collect(), units)
    }

    /// Adds a last column, unless it would be empty.
    pub fn add_column(&mut self, name: &'static str, cells: impl IntoIterator<Item = Cell>) {
        let cells: Vec<Cell> = cells.into_iter().collect();
        if cells.iter().any(|cell| *cell != Cell::Empty) {
            self.columns.push(name);
            self.rows
                .iter_mut()
                .zip(cells)
                .for_each(|(row, cell)| row.push(cell));
        }
    }

    /// With only the columns that pass, in their order.
    pub fn keeping(mut self, is_kept: &dyn Fn(&str) -> bool) -> Self {
        for column in (0..self.columns.len()).rev() {
            if !is_kept(self.columns[column]) {
                self.columns.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    /// Without the columns that are empty, nor those of `counts` that are 0 throughout.
    pub fn without_blank_columns(self, counts: &[&str]) -> Self {
        let is_filled = |&(column, name): &(usize, &&str)| {
            let blank = if counts.contains(name) {
                Cell::Whole(0)
            } else {
                Cell::Empty
            };
            self.rows.iter().any(|row| row[column] != blank)
        };
        let filled = self.columns.iter().enumerate().filter(is_filled);
        let filled = Vec::from_iter(filled.map(|(_, name)| *name));
        self.keeping(&|name| filled.contains(&name))
    }

    /// For a table with a row for each of these copies.
    pub fn add_mhz<'a>(&mut self, workflow: &Workflow, runs: impl Iterator<Item = &'a Run>) {
        self.add_column(
            "mhz",
            runs.map(|run| workflow.mhz(run.processor, run.frequency).into()),
        );
    }

    pub fn measure_of(column: &str, units: Units) -> Measure {
        dimension_of(column)
            .map(|dimension| units.measure(dimension))
            .unwrap_or_default()
    }

    fn measure(&self, column: usize) -> Measure {
        Self::measure_of(self.columns[column], self.units)
    }

    /// For people: `name`, with the column's unit.
    pub fn heading(&self, column: usize, name: &str) -> String {
        match self.columns[column] {
            "mhz" => "MHz".into(),
            _ => self.measure(column).title(name),
        }
    }

    /// For people: a row, in the units of the headings.
    pub fn shown(&self, row: usize) -> Vec<Cell> {
        let convert = |(column, cell): (usize, &Cell)| match cell {
            Cell::Number(number) => Cell::Number(self.measure(column).of(*number)),
            other => other.clone(),
        };
        self.rows[row].iter().enumerate().map(convert).collect()
    }

    /// For scripts, names and figures stay as the project has them, and further columns give their units.
    pub fn with_unit_columns(&self) -> Self {
        let mut table = self.clone();
        for (name, dimension) in [
            ("time_unit", Dimension::Time),
            ("energy_unit", Dimension::Energy),
        ] {
            let unit = self.units.id(dimension).map_or(Cell::Empty, Cell::Text);
            table.add_column(name, vec![unit; self.rows.len()]);
        }
        table
    }

    /// One row for each copy, by start time.
    pub fn of_schedule(workflow: &Workflow, schedule: &Schedule) -> Self {
        let by_start = crate::model::numeric::sorted_by(0..schedule.runs.len(), |run| {
            schedule.runs[run].start
        });
        let rows = by_start.iter().map(|&run| {
            let run = &schedule.runs[run];
            let names = [
                &workflow.tasks[run.task].id,
                &workflow.processors[run.processor].id,
            ];
            let figures = [
                run.frequency,
                run.start,
                run.finish,
                run.energy,
                failure(run.hazard),
            ];
            names
                .map(|name| Cell::from(name.as_str()))
                .into_iter()
                .chain(figures.map(Cell::from))
                .collect()
        });
        let columns = vec![
            "task",
            "processor",
            "frequency",
            "start",
            "finish",
            "energy",
            "failure_probability",
        ];
        let mut table = Self::new(columns, rows.collect(), workflow.units);
        table.add_mhz(workflow, by_start.iter().map(|&run| &schedule.runs[run]));
        table.add_column(
            "run_probability",
            by_start
                .iter()
                .map(|&run| schedule.runs[run].wake_chance.into()),
        );
        if workflow.has_rates() {
            table.columns.insert(1, "job");
            for (row, &run) in table.rows.iter_mut().zip(&by_start) {
                row.insert(1, schedule.runs[run].number.into());
            }
        }
        table
    }

    /// For scripts.
    pub fn csv(&self) -> String {
        let Self { columns, rows, .. } = self.with_unit_columns();
        write_csv(
            Some(columns.into_iter().map(String::from).collect()),
            rows,
            could_be_formula,
        )
    }

    /// The same without the header, to follow earlier rows.
    pub fn csv_rows(&self) -> String {
        write_csv(None, self.with_unit_columns().rows, could_be_formula)
    }

    /// For Excel, which takes a file with no byte-order mark to be in the system's code page.
    pub fn spreadsheet_csv(&self) -> String {
        let header =
            (0..self.columns.len()).map(|column| self.heading(column, self.columns[column]));
        let rows = (0..self.rows.len()).map(|row| self.shown(row));
        let needs_guard = |text: &str| could_be_formula(text) || would_be_converted(text);
        format!(
            "\u{FEFF}{}",
            write_csv(Some(header.collect()), rows.collect(), needs_guard)
        )
    }

    /// A list with an object for each row.
    pub fn json(&self) -> String {
        format!("[\n  {}\n]\n", self.json_objects().join(",\n  "))
    }

    pub fn json_objects(&self) -> Vec<String> {
        let value = |cell: &Cell| match cell {
            Cell::Empty => "null".into(),
            Cell::Text(text) => json::string(text),
            other => other.exact(),
        };
        let table = self.with_unit_columns();
        let object = |row: &Vec<Cell>| {
            let fields = table.columns.iter().zip(row);
            let add = |object: Object, (key, cell): (&&str, _)| object.raw(key, value(cell));
            fields.fold(Object::default(), add).line()
        };
        table.rows.iter().map(object).collect()
    }

    pub fn aligned(&self) -> String {
        self.aligned_lines(vec![0; self.columns.len()]).concat()
    }

    /// The headings, and then the rows. Each column is at least as wide as its entry in `widths`.
    pub fn aligned_lines(&self, mut widths: Vec<usize>) -> Vec<String> {
        const WIDEST: usize = 60;
        let heading = |column: usize| self.heading(column, &self.columns[column].replace('_', " "));
        let rows =
            (0..self.rows.len()).map(|row| self.shown(row).iter().map(Cell::readable).collect());
        let lines: Vec<Vec<String>> = [(0..self.columns.len()).map(heading).collect()]
            .into_iter()
            .chain(rows)
            .collect();
        for line in &lines {
            for (width, text) in widths.iter_mut().zip(line) {
                *width = text.chars().count().min(WIDEST).max(*width);
            }
        }
        let is_text = |column: usize| {
            self.rows
                .first()
                .is_some_and(|row| matches!(row[column], Cell::Text(_)))
        };
        let pad = |(column, text): (usize, &String)| match (is_text(column), widths[column]) {
            (true, width) => format!("{text:<width$}"),
            (false, width) => format!("{text:>width$}"),
        };
        let join = |line: &Vec<String>| {
            let padded = Vec::from_iter(line.iter().enumerate().map(pad));
            padded.join("  ").trim_end().to_owned() + "\n"
        };
        lines.iter().map(join).collect()
    }
}
