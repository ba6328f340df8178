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
    let claim = |(index, name)| Some((Name::of(name).claim(Kind::Tasks)?, index));
    let claims = Vec::from_iter(table.figures().filter_map(claim));
    let &(best, index) = claims.iter().rev().max_by_key(|(claim, _)| claim)?;
    (best >= Claim::AboutDuration || claims.len() == 1).then_some(index)
}

/// Which column of a table of arcs is their weight, and what it is.
fn arc_weight(table: &Table) -> (Option<usize>, Hint) {
    let timed = table.figures().find(|(_, name)| name.contains("time"));
    let hint = match table.block.name.as_str() {
        _ if timed.is_some() => Hint::Own(Role::Transfer),
        // As the E3S suite gives it.
        "COMMUN_QUANT" => Hint::Own(Role::Bits),
        _ if table.is_of_communication() => Hint::Own(Role::Bytes),
        _ => Hint::Open,
    };
    (timed.or(table.figures().last()).map(|own| own.0), hint)
}

impl<'a> Columns<'a> {
    pub fn of(tables: &'a [Table<'a>]) -> Result<Self> {
        let has_versions =
            |own: &Table| own.column("version").is_some() && !own.is_of_communication();
        // Files written by hand leave the versions out altogether.
        let (any_versions, mut all) = (tables.iter().any(has_versions), Self::default());
        for table in tables {
            let (name, processor) = (&table.block.name, Hint::Own(Role::Processor));
            let is_named =
                !any_versions && PROCESSOR_BLOCKS.iter().any(|own| name.starts_with(own));
            all.type_is_time |= name == ONE_TABLE;
            let (columns, (weight, hint)) =
                match has_versions(table) || is_named || name == ONE_TABLE {
                    true => (&mut all.of_tasks, (time_column(table), processor)),
                    false => (&mut all.of_arcs, arc_weight(table)),
                };
            for (index, heading) in table.figures() {
                let (title, hint) = match Some(index) == weight {
                    _ if name == ONE_TABLE => (heading.into(), processor),
                    true if hint == processor => (table.title.clone(), hint),
                    true => (format!("{} {heading}", table.title), hint),
                    false => (format!("{} {heading}", table.title), Hint::Aside),
                };
                columns.push(Column {
                    title,
                    hint,
                    table,
                    index,
                });
            }
        }
        limits::PROCESSORS.check(all.of_tasks.iter().filter(|own| own.is_processor()).count())?;
        all.of_tasks.sort_by_key(|column| !column.is_processor());
        all.of_tasks.truncate(MOST_FIELDS);
        all.of_arcs.truncate(MOST_FIELDS);
        // A file may describe several kinds of link. The quantities win, and then the first.
        let hints = [Role::Bits, Role::Transfer, Role::Bytes].map(Hint::Own);
        let first_with = |hint: &Hint| all.of_arcs.iter().position(|own| own.hint == *hint);
        let kept = hints.iter().chain([&Hint::Open]).find_map(first_with);
        for (_, column) in (all.of_arcs.iter_mut().enumerate()).filter(|own| Some(own.0) != kept) {
            column.hint = Hint::Aside;
        }
        Ok(all)
    }
}
