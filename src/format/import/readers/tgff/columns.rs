//! The fields that TGFF's tables give to tasks and arcs.

use super::blocks::Table;
use crate::format::import::fields::{Claim, Hint, Kind, MOST_FIELDS, Name, Role};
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

impl Column<'_> {
    pub fn is_processor(&self) -> bool {
        self.hint == Hint::Own(Role::Processor)
    }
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

/// `describe` gives the title and the hint of each of the table's figures.
fn of_table<'a>(
    table: &'a Table,
    describe: impl Fn(usize, &str) -> (String, Hint),
) -> impl Iterator<Item = Column<'a>> {
    table.figures().map(move |(index, name)| {
        let (title, hint) = describe(index, name);
        Column {
            title,
            hint,
            table,
            index,
        }
    })
}

impl<'a> Columns<'a> {
    pub fn of(tables: &'a [Table<'a>]) -> Result<Self> {
        let has_versions = |table: &Table| {
            table.column("version").is_some() && !table.block.name.starts_with("COMMUN")
        };
        // Files written by hand leave the versions out altogether.
        let any_versions = tables.iter().any(has_versions);
        let is_processor = |table: &Table| {
            has_versions(table)
                || (!any_versions
                    && PROCESSOR_BLOCKS
                        .iter()
                        .any(|name| table.block.name.starts_with(name)))
        };
        let mut columns = Self::default();
        for table in tables {
            match table.block.name.as_str() {
                ONE_TABLE => {
                    columns.type_is_time = true;
                    columns.of_tasks.extend(of_table(table, |_, name| {
                        (name.into(), Hint::Own(Role::Processor))
                    }));
                }
                _ if is_processor(table) => columns.add_processor(table),
                _ => columns.add_arc_table(table),
            }
        }
        limits::PROCESSORS.check(
            columns
                .of_tasks
                .iter()
                .filter(|own| own.is_processor())
                .count(),
        )?;
        columns
            .of_tasks
            .sort_by_key(|column| !column.is_processor());
        columns.of_tasks.truncate(MOST_FIELDS);
        columns.of_arcs.truncate(MOST_FIELDS);
        columns.keep_one_arc_weight();
        Ok(columns)
    }

    fn add_processor(&mut self, table: &'a Table) {
        let time = time_column(table);
        self.of_tasks
            .extend(of_table(table, |index, name| match Some(index) == time {
                true => (table.title.clone(), Hint::Own(Role::Processor)),
                false => (format!("{} {name}", table.title), Hint::Aside),
            }));
    }

    fn add_arc_table(&mut self, table: &'a Table) {
        let timed = table.figures().find(|(_, name)| name.contains("time"));
        let last = table.figures().last();
        let (weight, hint) = match table.block.name.as_str() {
            _ if timed.is_some() => (timed, Hint::Own(Role::Transfer)),
            // As the E3S suite gives it.
            "COMMUN_QUANT" => (last, Hint::Own(Role::Bits)),
            name if name.starts_with("COMMUN") => (last, Hint::Own(Role::Bytes)),
            _ => (last, Hint::Open),
        };
        self.of_arcs.extend(of_table(table, |index, name| {
            let is_weight = Some((index, name)) == weight;
            (
                format!("{} {name}", table.title),
                if is_weight { hint } else { Hint::Aside },
            )
        }));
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
