//! `dagwatt platforms`.

use super::arguments::Output;
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::format::platforms::presets::PRESETS;
use crate::format::platforms::{Model, listing};
use crate::model::cluster::ASSUMED_FIT;
use crate::model::safety::NO_SAFETY_CASE;
use crate::model::text::grouped;
use crate::model::units::Units;

fn table() -> Table {
    let chips = PRESETS.iter().map(|preset| {
        let (cores, sources) = (preset.platform().summary(), preset.sources.join("; "));
        [preset.id, preset.name, &cores, preset.caveat, &sources]
            .map(Cell::from)
            .into()
    });
    let models = Model::ALL.map(|model| {
        let described = [
            model.id(),
            model.name(),
            "as many as --processors",
            model.summary(),
        ];
        described
            .map(Cell::from)
            .into_iter()
            .chain([Cell::Empty])
            .collect()
    });
    Table::new(
        vec!["id", "name", "cores", "caveat", "sources"],
        chips.chain(models).collect(),
        Units::default(),
    )
}

pub fn list(output: &Output) -> String {
    let table = table();
    if !output.is_for_people() {
        return output.written(&table);
    }
    let entry = |row: &Vec<Cell>| {
        let details = row[2..]
            .iter()
            .filter(|cell| **cell != Cell::Empty)
            .map(Cell::readable);
        let lines: String = details
            .map(|text| format!("    {}\n", text.replace("; ", "\n    ")))
            .collect();
        format!("{}: {}\n{lines}\n", row[0].readable(), row[1].readable())
    };
    format!(
        "{}Each core is assumed to have {} faults in 10⁹ hours (FIT), unless --fit gives your own rate. {NO_SAFETY_CASE}\n\
             For your own board, save what this prints there, and give the file to --platform:\n    {}\n",
        table.rows.iter().map(entry).collect::<String>(),
        grouped(ASSUMED_FIT as usize),
        listing::COMMAND
    )
}
