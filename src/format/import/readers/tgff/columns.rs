//! The fields that TGFF's tables give to tasks and arcs.

use super::blocks::Table;
use crate::format::import::fields::names::{Claim, Kind, Name};
use crate::format::import::fields::records::{Hint, MOST_FIELDS};
use crate::format::import::reading::Role;
use crate::model::error::Result;
use crate::model::limits;

/// In this dialect one table has a column for each processor, and an arc's type is its time.
const ONE_TABLE: &str = "COMPUTATION_COST";
const PROCESSOR_BLOCKS: [&str; 4] = ["PROC", "CORE", "PE", "CPU"];

pub struct Column<'a> {
    pub title: String,
    pub hint: Hint,
    pub table: &'a Table<'a>,
    pub index: usize,
}

#[derive(Default)]
pub struct Columns<'a> {
    pub of_tasks: Vec<Column<'a>>,
    pub of_arcs: Vec<Column<'a>>,
    pub type_is_time: bool,
}

/// The column that is most surely a duration, or else the only one that could be.
fn time_column(table: &Table) -> Option<usize> {
    let claims = table
        .figures()
        .filter_map(|(index, name)| Some((Name::of(name).claim(Kind::Tasks)?, index)));
    let claims: Vec<(Claim, usize)> = claims.collect();
    let &(best, index) = claims.iter().rev().max_by_key(|(claim, _)| claim)?;
    (best >= Claim::AboutDuration || claims.len() == 1).then_some(index)
}

impl<'a> Columns<'a> {
    pub fn of(tables: &'a [Table<'a>]) -> Result<Self> {
        let has_versions =
            |table: &Table| table.column("version").is_some() && !table.name.starts_with("COMMUN");
        // Files written by hand leave the versions out altogether.
        let any_versions = tables.iter().any(has_versions);
        let is_processor = |table: &Table| {
            has_versions(table)
                || (!any_versions
                    && PROCESSOR_BLOCKS
                        .iter()
                        .any(|name| table.name.starts_with(name)))
        };
        let mut columns = Self::default();
        for table in tables {
            match table.name {
                ONE_TABLE => columns.add_processors(table),
                _ if is_processor(table) => columns.add_processor(table),
                _ => columns.add_arc_table(table),
            }
        }
        let is_processor = |column: &Column| column.hint == Hint::Own(Role::Processor);
        limits::PROCESSORS.check(
            columns
                .of_tasks
                .iter()
                .filter(|column| is_processor(column))
                .count(),
        )?;
        columns.of_tasks.sort_by_key(|column| !is_processor(column));
        columns.of_tasks.truncate(MOST_FIELDS);
        columns.of_arcs.truncate(MOST_FIELDS);
        columns.keep_one_arc_weight();
        Ok(columns)
    }

    fn add_processors(&mut self, table: &'a Table) {
        self.type_is_time = true;
        self.of_tasks
            .extend(table.figures().map(|(index, name)| Column {
                title: name.into(),
                hint: Hint::Own(Role::Processor),
                table,
                index,
            }));
    }

    fn add_processor(&mut self, table: &'a Table) {
        let time = time_column(table);
        for (index, name) in table.figures() {
            let (title, hint) = if Some(index) == time {
                (table.title.clone(), Hint::Own(Role::Processor))
            } else {
                (format!("{} {name}", table.title), Hint::Aside)
            };
            self.of_tasks.push(Column {
                title,
                hint,
                table,
                index,
            });
        }
    }

    fn add_arc_table(&mut self, table: &'a Table) {
        let timed = table.figures().find(|(_, name)| name.contains("time"));
        let last = table.figures().last();
        let (weight, hint) = match table.name {
            _ if timed.is_some() => (timed, Hint::Own(Role::Transfer)),
            // As the E3S suite gives it.
            "COMMUN_QUANT" => (last, Hint::Own(Role::Bits)),
            name if name.starts_with("COMMUN") => (last, Hint::Own(Role::Bytes)),
            _ => (last, Hint::Open),
        };
        for (index, name) in table.figures() {
            let hint = if Some((index, name)) == weight {
                hint
            } else {
                Hint::Aside
            };
            let title = format!("{} {name}", table.title);
            self.of_arcs.push(Column {
                title,
                hint,
                table,
                index,
            });
        }
    }

    /// A file may describe several kinds of link. The quantities win, and then the first.
    fn keep_one_arc_weight(&mut self) {
        let preferences = [
            Hint::Own(Role::Bits),
            Hint::Own(Role::Transfer),
            Hint::Own(Role::Bytes),
            Hint::Open,
        ];
        let first_with = |hint: &Hint| self.of_arcs.iter().position(|column| column.hint == *hint);
        let kept = preferences.iter().find_map(first_with);
        for (place, column) in self.of_arcs.iter_mut().enumerate() {
            if Some(place) != kept {
                column.hint = Hint::Aside;
            }
        }
    }
}
