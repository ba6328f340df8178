//! A board's energy model, as [`COMMAND`] prints it, made into a platform.

mod lines;
mod tables;

use crate::format::notes::Notes;
use crate::model::cluster::{Cluster, speed_of};
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::numeric::greatest;
use crate::model::platform::Platform;
use crate::model::text::{listed, quoted};
use crate::model::time_unit::TimeUnit;
use crate::model::units::{Prefix, Units};
use crate::model::workflow::Workflow;
pub use lines::recognises;
use lines::{Listing, plain_text};
use tables::{Table, tables, whole};

pub const COMMAND: &str =
    "sudo grep -r . /sys/kernel/debug/energy_model/ /sys/devices/system/cpu/cpu*/cpu_capacity";
pub const ORIGIN: &str = "board";
pub const CAVEAT: &str =
    "The kernel's table lists no idle power, and often counts only dynamic power.";

/// Each as a share of the fastest's.
fn speeds(listing: &Listing, tables: &[Table], notes: &mut Notes) -> Result<Vec<f64>> {
    let mut capacities = Vec::new();
    for table in tables {
        let folders = table.cpus.iter().map(|cpu| format!("cpu{cpu}"));
        let given: Vec<&str> = folders
            .filter_map(|cpu| listing.capacities.get(cpu.as_str()).copied())
            .collect();
        if let Some(other) = given.iter().find(|other| **other != given[0]) {
            refuse!(
                "the CPUs that share a clock with cpu{} have capacities of both {} and {}; is the listing cut off?",
                table.cpus[0],
                quoted(given[0]),
                quoted(other)
            );
        }
        capacities.extend(
            given
                .first()
                .map(|text| whole("cpu_capacity", text))
                .transpose()?,
        );
    }
    if capacities.len() < tables.len() {
        capacities = tables
            .iter()
            .map(|table| greatest(table.levels.iter().map(|level| level.mhz)))
            .collect();
        if tables.len() > 1 {
            let text = "speeds in proportion to the top frequencies, since cpu_capacity is missing. Little cores then seem faster than they are";
            notes.assumed(text);
        }
    }
    let top = greatest(capacities.iter().copied());
    Ok(capacities
        .iter()
        .map(|&capacity| speed_of(capacity, top))
        .collect())
}

pub fn read(bytes: &[u8], notes: &mut Notes) -> Result<Platform> {
    limits::LISTING_BYTES.check(bytes.len())?;
    let text = plain_text(bytes);
    let listing = Listing::of(&text)?;
    let tables = tables(&listing, notes)?;
    if tables.is_empty() {
        refuse!(
            "there is no energy model of CPUs here. Give all that this prints on the board: {COMMAND} \
             (its kernel needs CONFIG_ENERGY_MODEL and debugfs)"
        );
    }
    if tables.iter().any(Table::is_placeholder) {
        refuse!(
            "this is intel_pstate's placeholder model, which only ranks the cores: its frequencies and powers \
             are made up. Give the board's real levels as clusters in a project file"
        );
    }
    let relative = tables.iter().filter(|table| table.unit.is_none()).count();
    if (1..tables.len()).contains(&relative) {
        refuse!(
            "some domains give real powers and some only relative ones, and the two cannot be compared"
        );
    }
    if relative > 0 {
        notes.warn(
            "the powers are only relative, so energies have no unit and give no battery life",
        );
    }
    let has_domain = |cpu: &&&str| {
        tables
            .iter()
            .flat_map(|table| &table.cpus)
            .any(|own| format!("cpu{own}") == **cpu)
    };
    let others: Vec<String> = listing
        .capacities
        .keys()
        .take(limits::PROCESSORS.most)
        .filter(|cpu| !has_domain(cpu))
        .map(|cpu| quoted(cpu))
        .collect();
    if !others.is_empty() {
        let others = listed(others.into_iter(), ", ", 8);
        notes.warn(format!(
            "the listing has no power table for {others}, left out. Is it cut off?"
        ));
    }
    let units = Units {
        time: Some(TimeUnit::Millisecond),
        power: (relative == 0).then_some(Prefix::Milli),
    };
    let speeds = speeds(&listing, &tables, notes)?;
    // Named as cpufreq names the clock.
    let cluster = |(table, speed): (Table, f64)| {
        (
            Cluster::assumed(
                format!("policy{}", table.cpus[0]),
                speed,
                table.levels,
                units,
            ),
            table.cpus,
        )
    };
    let platform = Platform::of_cpus(
        ORIGIN,
        units,
        tables.into_iter().zip(speeds).map(cluster).collect(),
    );
    Workflow::on(platform.clone()).check().map(|_| platform)
}
