//! dagwatt's result JSON, of which only `slots` is needed, or that list alone.

use crate::format::json;
use crate::format::notes::Notes;
use crate::format::project_file::own::SlotFields;
use crate::format::written::Written;
use crate::model::error::Result;
use crate::model::given::{GivenSchedule, OWN_ID};
use crate::model::options::{Options, Target};
use crate::model::recovery::Recovery;
use crate::model::time_unit::TimeUnit;
use serde_json::Value;

/// Whether text that could not be read was meant as a result.
pub fn is_meant(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"slots\"") && !text.contains("\"tasks\"")
}

/// `None` for any other JSON.
pub fn read(text: &str) -> Result<Option<Written>> {
    let (file, mut notes) = (json::parse(text)?, Notes::default());
    let is_slot = |item: &Value| item.get("task").is_some() && item.get("processor").is_some();
    let items = match &file {
        Value::Array(items) if items.first().is_some_and(is_slot) => &file,
        _ => &file["slots"],
    };
    if items.is_null() {
        return Ok(None);
    }
    let slots: Vec<SlotFields> = json::read(items, "a slot", &mut notes)?;
    let name = file["name"]
        .as_str()
        .or(file["algorithm"].as_str().filter(|&id| id != OWN_ID));
    let schedule = GivenSchedule {
        name: name.unwrap_or_default().into(),
        slots: slots.into_iter().map(SlotFields::read).collect(),
        made_for: None,
    };
    let unit = file["units"]["time"].as_str().map(TimeUnit::parse);
    Ok(Some(Written {
        schedule,
        notes,
        seconds_per_unit: unit.transpose()?.map(TimeUnit::seconds),
        target: target_of(&file),
        recovery: file["recovery"].as_str().map(Recovery::parse).transpose()?,
        makespan: file["makespan"].as_f64(),
        energy: file["energy"].as_f64(),
        ..Written::default()
    }))
}

/// Near 1 the failure probability has the digits, and near 0 the reliability.
fn target_of(file: &Value) -> Option<Target> {
    let failure = file["target_failure_probability"]
        .as_f64()
        .filter(|&chance| chance < 0.5);
    let target = failure
        .map(Target::FailureProbability)
        .or(file["target"].as_f64().map(Target::Reliability));
    let options = Options {
        target,
        ..Options::default()
    };
    target.filter(|_| options.check().is_ok())
}
