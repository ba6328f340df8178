//! What a schedule that runs over and over draws from its battery.

use super::error::{Result, refuse};
use super::schedule::Schedule;
use super::text::{exact, parse_number, quoted, rounded, rounded_down};
use super::typed::parse_amount;
use super::units::Dimension;
use super::workflow::Workflow;

/// Whether a battery and an average power are of interest, which they are not for one run on idealised processors.
pub fn is_relevant(workflow: &Workflow) -> bool {
    workflow.hyperperiod().is_some()
        || !workflow.clusters.is_empty()
        || workflow.battery_wh.is_some()
}

/// Over a period. With none, the workflow is taken to start again as soon as it ends.
pub fn average_power(workflow: &Workflow, schedule: &Schedule) -> Option<f64> {
    let cycle = schedule.cycle;
    let is_wanted = workflow.hyperperiod().is_some() || workflow.units.power.is_some();
    (is_wanted && cycle > 0.0).then(|| schedule.energy / cycle)
}

/// Of the processors and the rest of the board, as far as that is given.
pub fn battery_hours(workflow: &Workflow, schedule: &Schedule) -> Option<f64> {
    let watts = workflow
        .units
        .in_base_unit(Dimension::Power, average_power(workflow, schedule)?)?;
    Some(workflow.battery_wh? / (watts + workflow.board_watts.unwrap_or(0.0)))
        .filter(|hours| hours.is_finite())
}

/// It says whose life it is until the rest of the board has been given.
pub fn battery_life(workflow: &Workflow, schedule: &Schedule) -> Option<String> {
    let hours = show_hours(battery_hours(workflow, schedule)?);
    Some(match workflow.board_watts {
        Some(_) => format!("the battery lasts {hours}"),
        None => format!("the battery lasts {hours} for the processors alone"),
    })
}

/// `40 min`, `31.5 h` or `12 days`, rounded down.
pub fn show_hours(hours: f64) -> String {
    const HOURS_PER_DAY: f64 = 24.0;
    const MOST_HOURS: f64 = 72.0;
    let (amount, unit) = match hours {
        ..1.0 => (hours * 60.0, "min"),
        ..MOST_HOURS => (hours, "h"),
        _ => (hours / HOURS_PER_DAY, "days"),
    };
    format!("{} {unit}", exact(rounded_down(amount, 3)))
}

/// In watt-hours, from `11.1 Wh`, `1 kWh` or `3000 mAh at 3.7 V`.
pub fn parse_capacity(text: &str) -> Result<f64> {
    let plain = text.to_ascii_lowercase().replace(' ', "");
    let volts = |rest: &str| {
        parse_number(
            rest.trim_start_matches(['a', 't', '@', ','])
                .strip_suffix('v')?,
        )
        .ok()
    };
    let (amount, factor) = match (plain.strip_suffix("wh"), plain.split_once("ah")) {
        (Some(amount), _) => (amount, Some(1.0)),
        (_, Some((amount, rest))) => (amount, volts(rest)),
        _ => ("", None),
    };
    let Some(factor) = factor else {
        refuse!(
            "{} is not a battery's capacity; write it like 11.1 Wh, 500 mWh or 3000 mAh at 3.7 V",
            quoted(text)
        );
    };
    let watt_hours = match (amount.strip_suffix('m'), amount.strip_suffix('k')) {
        (Some(thousandths), _) => parse_amount(thousandths)? * factor / 1e3,
        (_, Some(thousands)) => parse_amount(thousands)? * factor * 1e3,
        _ => parse_amount(amount)? * factor,
    };
    Ok(rounded(watt_hours, 12))
}
