//! Each algorithm's means over groups of graphs.

use super::{Runs, cells_of_levels, cells_of_units};
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::generate::recipe::{Levels, Shape};
use crate::model::units::Units;
use crate::study::check::score::{Figure, Score};
use crate::study::statistics::Sample;

pub const OF_MISSES: &str = "The means include the runs that missed the target or a limit, which may have saved time or energy that way.";

/// One algorithm on one group.
#[derive(Clone, Default)]
pub struct Record {
    /// Those that gave a valid schedule. The means are over them all, whether or not they meet the request.
    pub runs: usize,
    pub missed: usize,
    /// Those that gave none.
    pub failed: usize,
    /// By [`Figure`].
    samples: [Sample; Figure::ALL.len()],
}

impl Record {
    fn add(&mut self, score: &Score) {
        self.runs += usize::from(score.is_valid());
        self.missed += usize::from(score.is_valid() && !score.meets_request);
        self.failed += usize::from(!score.is_valid());
        for figure in Figure::ALL {
            if let Some(value) = score.get(figure) {
                self.samples[figure as usize].add(value);
            }
        }
    }
}

pub struct Group {
    /// `None` for files.
    shape: Option<Shape>,
    pub levels: Levels,
    /// `None` once two of its graphs differ in them.
    units: Option<Units>,
    /// In the order of the algorithms.
    pub records: Vec<Record>,
}

impl Group {
    /// Times and energies in different units have no mean.
    pub fn sample(&self, algorithm: usize, figure: Figure) -> Sample {
        match figure {
            Figure::Makespan | Figure::Energy if self.units.is_none() => Sample::default(),
            _ => self.records[algorithm].samples[figure as usize],
        }
    }
}

/// It keeps a line for each group, and nothing of the runs.
#[derive(Default)]
pub struct Means {
    pub groups: Vec<Group>,
}

impl Means {
    /// To the group of its shape and its factors. All files are of one shape.
    pub fn add(&mut self, runs: &Runs) {
        self.add_at(runs.instance.levels, runs);
    }

    /// Leaving a factor out of `levels` takes the means over all its values.
    pub fn add_at(&mut self, levels: Levels, runs: &Runs) {
        if runs.is_unreadable() {
            return;
        }
        let (shape, units) = (runs.instance.shape, Some(runs.units));
        let is_its = |group: &Group| group.shape == shape && group.levels == levels;
        let place = self
            .groups
            .iter()
            .position(is_its)
            .unwrap_or(self.groups.len());
        if place == self.groups.len() {
            let records = vec![Record::default(); runs.scores.len()];
            self.groups.push(Group {
                shape,
                levels,
                units,
                records,
            });
        }
        let group = &mut self.groups[place];
        group.units = group.units.filter(|_| group.units == units);
        for (record, score) in group.records.iter_mut().zip(&runs.scores) {
            record.add(score);
        }
    }

    pub fn has_misses(&self) -> bool {
        let mut records = self.groups.iter().flat_map(|group| &group.records);
        records.any(|record| record.missed > 0)
    }

    pub fn has_mixed_units(&self) -> bool {
        self.groups.iter().any(|group| group.units.is_none())
    }

    /// For scripts: two columns for each figure.
    pub fn table(&self, names: &[String]) -> Table {
        self.rows(names, &|figure, sample| {
            let [mean, margin] = figure.columns();
            vec![
                (mean, sample.mean().into()),
                (margin, sample.margin().into()),
            ]
        })
    }

    /// For people: each mean with its interval, and only the factors in which the groups differ.
    pub fn readable(&self, names: &[String]) -> Table {
        let table = self.rows(names, &|figure, sample| {
            let words = sample
                .mean()
                .is_finite()
                .then(|| sample.words(figure.is_share()));
            vec![(figure.id(), words.map_or(Cell::Empty, Cell::Text))]
        });
        let differs = |column: usize| {
            table
                .rows
                .iter()
                .any(|row| row[column] != table.rows[0][column])
        };
        let of_groups = table
            .columns
            .iter()
            .take_while(|&&name| name != "algorithm")
            .enumerate();
        let constant = Vec::from_iter(
            of_groups
                .filter(|&(column, _)| !differs(column))
                .map(|(_, name)| *name),
        );
        let table = table.keeping(&|name| !constant.contains(&name));
        table.without_blank_columns(&["missed", "failed"])
    }

    fn rows(
        &self,
        names: &[String],
        cells: &dyn Fn(Figure, Sample) -> Vec<(&'static str, Cell)>,
    ) -> Table {
        let mut rows = Vec::new();
        for group in &self.groups {
            for (place, (name, record)) in names.iter().zip(&group.records).enumerate() {
                let mut row = vec![("graph", group.shape.map_or("files", Shape::id).into())];
                row.extend(cells_of_levels(group.levels));
                row.extend([
                    ("algorithm", name.as_str().into()),
                    ("runs", record.runs.into()),
                    ("missed", record.missed.into()),
                    ("failed", record.failed.into()),
                ]);
                for figure in Figure::ALL {
                    row.extend(cells(figure, group.sample(place, figure)));
                }
                row.extend(cells_of_units(group.units.unwrap_or_default()));
                rows.push(row);
            }
        }
        Table::of_named_cells(rows, Units::default())
    }
}
