//! Writes a sweep's rows as they come, and its summary at the end.

use super::graphs::{Graphs, Remarks};
use crate::cli::arguments::{Output, Sweep};
use crate::cli::terminal::{print, print_now, tell};
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::generate::recipe::Factor;
use crate::study::check::optima::Bounds;
use crate::study::sweep::Runs;
use crate::study::sweep::means::{self, Means};
use crate::study::sweep::pairs::Pairs;
use std::collections::HashSet;
use std::io::Write;

/// Room for a figure that later rows may have.
const LEAST_WIDTH: usize = 6;

pub struct Printer<'a> {
    arguments: &'a Sweep,
    names: &'a [String],
    /// The columns that a terminal has no room for, or that would be empty.
    hidden: Vec<&'static str>,
    /// By name, for the columns of text whose longest is known.
    widths: Vec<(&'static str, usize)>,
    has_rows: bool,
    /// Each remark is told once.
    told: HashSet<String>,
    means: Means,
    pairs: Pairs,
    pub unreadable: u64,
    /// Runs on graphs that were read.
    pub failed: usize,
}

impl<'a> Printer<'a> {
    pub fn new(arguments: &'a Sweep, names: &'a [String], graphs: &Graphs) -> Self {
        let mut hidden = vec!["instance", "failure_probability", "target", "remark"];
        let is_unset = |factor: &Factor| {
            *factor != Factor::Processors && graphs.grid.values(*factor).is_empty()
        };
        hidden.extend(Factor::ALL.into_iter().filter(is_unset).map(Factor::id));
        if graphs.are_files && is_unset(&Factor::Heterogeneity) {
            hidden.push("seed");
        }
        if !graphs.are_files && arguments.reading.platform.is_none() {
            hidden.extend(["time_unit", "energy_unit"]);
        }
        if arguments.bounds == Bounds::None {
            hidden.extend(["makespan_gap", "energy_gap"]);
        }
        let longest = |texts: &[String]| {
            texts
                .iter()
                .map(|text| text.chars().count())
                .max()
                .unwrap_or(0)
        };
        let verdicts = if graphs.are_files {
            "unreadable"
        } else {
            "invalid"
        };
        Self {
            arguments,
            names,
            hidden,
            widths: vec![
                ("graph", longest(&graphs.names)),
                ("verdict", verdicts.len()),
            ],
            has_rows: false,
            told: HashSet::new(),
            means: Means::default(),
            pairs: Pairs::new(names.len()),
            unreadable: 0,
            failed: 0,
        }
    }

    /// Tells whether anyone is still reading.
    pub fn add(&mut self, runs: &Runs, remarks: Remarks) -> Result<bool> {
        self.means.add(runs);
        self.pairs.add(runs);
        self.tell_of(runs, remarks);
        if self.arguments.summary || self.arguments.pairs {
            return Ok(true);
        }
        let (table, is_first) = (runs.table(self.names), !self.has_rows);
        self.has_rows = true;
        print_now(&match self.arguments.output {
            Output { json: true, .. } => {
                let objects = table.json_objects().join(",\n  ");
                format!("{}\n  {objects}", if is_first { "[" } else { "," })
            }
            Output { csv: true, .. } if is_first => table.csv(),
            Output { csv: true, .. } => table.csv_rows(),
            _ => self.lines(table)[usize::from(!is_first)..].concat(),
        })
    }

    fn lines(&self, table: Table) -> Vec<String> {
        let table = table.keeping(&|column| !self.hidden.contains(&column));
        let known = |column: &&str| self.widths.iter().find(|(name, _)| name == column);
        let width = |column| known(column).map_or(LEAST_WIDTH, |&(_, width)| width);
        table.aligned_lines(table.columns.iter().map(width).collect())
    }

    fn tell_of(&mut self, runs: &Runs, remarks: Remarks) {
        let graph = &runs.instance.graph;
        for (kind, text) in remarks.into_iter().filter(|(kind, _)| *kind != "used") {
            match kind {
                // These hold for file after file.
                "assumed" | "note" | "caveat" if self.told.insert(text.clone()) => {
                    let is_file = runs.instance.shape.is_none();
                    let place = is_file.then(|| format!(" (first in {graph})"));
                    tell(kind, &(text + &place.unwrap_or_default()))
                }
                "assumed" | "note" | "caveat" => {}
                _ => self.tell_once(kind, format!("{graph}: {text}")),
            }
        }
        if runs.is_unreadable() {
            self.unreadable += 1;
            return self.tell_once("error", runs.scores[0].remark.clone());
        }
        for failure in runs.failures(self.names) {
            self.failed += 1;
            tell("error", &failure);
        }
    }

    fn tell_once(&mut self, kind: &str, text: String) {
        if self.told.insert(text.clone()) {
            tell(kind, &text);
        }
    }

    /// Beside rows for a script, the summary goes to standard error.
    pub fn finish(&self) -> Result<()> {
        let Sweep {
            summary,
            pairs,
            output,
            ..
        } = self.arguments;
        match output {
            _ if *pairs => print(&output.written(&self.pairs.table(self.names))),
            _ if output.is_for_people() => print(&format!(
                "{}{}",
                if self.has_rows { "\n" } else { "" },
                self.summary()
            )),
            _ if *summary => print(&output.written(&self.means.table(self.names))),
            Output { json, .. } => {
                if *json {
                    print(if self.has_rows { "\n]\n" } else { "[]\n" })?;
                }
                let _ = std::io::stderr().write_all(self.summary().as_bytes());
                Ok(())
            }
        }
    }

    fn summary(&self) -> String {
        if self.means.groups.is_empty() {
            return String::new();
        }
        let means = self.means.readable(self.names);
        let mut text = format!("Means, with 95% confidence intervals:\n{}", means.aligned());
        if self.means.has_misses() {
            text += &format!("{}\n", means::OF_MISSES);
        }
        if self.means.has_mixed_units() {
            text += "Makespan and energy have no mean, since the files differ in their units.\n";
        }
        if self.names.len() > 1 {
            let pairs = self.pairs.readable(self.names).aligned();
            text +=
                &format!("\nOn how many graphs each algorithm is better than another:\n{pairs}");
        }
        text
    }
}
