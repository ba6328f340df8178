//! Reads each domain of CPUs as a table of levels, in the unit that its kernel uses.

use super::lines::{Domain, Files, LEVEL_FOLDERS, Listing};
use crate::format::notes::Notes;
use crate::model::cluster::Level;
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::limits;
use crate::model::numeric::{greatest, sorted_by};
use crate::model::text::quoted;
use crate::model::units::{Prefix, shifted};

/// Kernels that count in milliwatts refuse a power above this.
const MOST_MILLIWATTS: f64 = 65_535.0;
/// Without the first of these flags, or with the second, powers are on an abstract scale.
const REAL_POWER_FLAG: u64 = 0x1;
const ARTIFICIAL_FLAG: u64 = 0x4;
/// `intel_pstate` numbers its levels from 2, in place of their kHz.
const HIGHEST_PLACEHOLDER_MHZ: f64 = 0.1;

impl Listing<'_> {
    fn highest_power(&self) -> f64 {
        let levels = self
            .domains
            .values()
            .flat_map(|domain| domain.levels.values());
        greatest(levels.filter_map(|files| files.get("power")?.parse().ok()))
    }
}

pub fn whole(name: &str, text: &str) -> Result<f64> {
    let number: u64 = text.parse().map_err(|_| {
        bad_input!(
            "its {name} is {}, which is not a whole number",
            quoted(text)
        )
    })?;
    Ok(number as f64)
}

/// From ranges such as `0,3-5`.
fn cpus(ranges: &str) -> Result<Vec<usize>> {
    let mut cpus = Vec::new();
    for range in ranges.split(',') {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let (Ok(first), Ok(last)) = (first.parse::<u16>(), last.parse::<u16>()) else {
            refuse!(
                "its cpus are {}, but must be ranges such as 0,3-5",
                quoted(ranges)
            );
        };
        if last < first {
            refuse!("its cpus {} run backwards", quoted(range));
        }
        cpus.extend((first..=last).map(usize::from));
        limits::PROCESSORS.check(cpus.len())?;
    }
    Ok(cpus)
}

impl Domain<'_> {
    /// `None` if its powers are only relative.
    fn power_unit(&self, by_size: Prefix) -> Result<Option<Prefix>> {
        let flags = self
            .files
            .get("flags")
            .map_or(Ok(REAL_POWER_FLAG), |flags| {
                let bits = u64::from_str_radix(flags.trim_start_matches("0x"), 16);
                bits.map_err(|_| {
                    bad_input!("its flags are {}, which is not a number", quoted(flags))
                })
            })?;
        match self.files.get("units").copied() {
            _ if flags & (REAL_POWER_FLAG | ARTIFICIAL_FLAG) != REAL_POWER_FLAG => Ok(None),
            Some("bogoWatts") => Ok(None),
            Some("milliWatts") => Ok(Some(Prefix::Milli)),
            Some("microWatts") => Ok(Some(Prefix::Micro)),
            Some(other) => refuse!(
                "its units are {}, but must be milliWatts, microWatts or bogoWatts",
                quoted(other)
            ),
            None => Ok(Some(by_size)),
        }
    }

    /// By rising frequency, and in mW if they have a unit.
    fn levels(&self, unit: Option<Prefix>) -> Result<Vec<Level>> {
        let to_milliwatts = unit.map_or(0, |unit| unit.exponent() - Prefix::Milli.exponent());
        let level = |(folder, files): (&&str, &Files)| {
            let value = |file: &str| match files.get(file) {
                Some(text) => whole(file, text),
                None => refuse!("its {file} is missing; is the listing cut off?"),
            };
            let read = || {
                let (kilohertz, power) = (value("frequency")?, value("power")?);
                // The folder is named after the frequency, which shows up a line that was cut short.
                if folder[LEVEL_FOLDERS[0].len()..]
                    .parse()
                    .is_ok_and(|named: f64| named != kilohertz)
                {
                    refuse!("its frequency is {kilohertz}; is the listing cut off?");
                }
                Ok(Level {
                    mhz: shifted(kilohertz, -3),
                    volts: None,
                    power: shifted(power, to_milliwatts),
                })
            };
            read().map_err(|error: Error| error.at(format!("level {}", quoted(folder))))
        };
        let levels: Vec<Level> = self.levels.iter().map(level).collect::<Result<_>>()?;
        let rising = sorted_by(0..levels.len(), |index| levels[index].mhz);
        Ok(rising.into_iter().map(|index| levels[index]).collect())
    }
}

/// A domain of CPUs, read.
pub struct Table {
    pub cpus: Vec<usize>,
    pub unit: Option<Prefix>,
    pub levels: Vec<Level>,
}

impl Table {
    pub fn is_placeholder(&self) -> bool {
        (self.levels.last()).is_some_and(|top| top.mhz <= HIGHEST_PLACEHOLDER_MHZ)
    }
}

pub fn tables(listing: &Listing, notes: &mut Notes) -> Result<Vec<Table>> {
    let by_size = if listing.highest_power() > MOST_MILLIWATTS {
        Prefix::Micro
    } else {
        Prefix::Milli
    };
    let mut tables = Vec::new();
    for (name, domain) in &listing.domains {
        let at_domain = |error: Error| error.at(format!("domain {}", quoted(name)));
        let Some(ranges) = domain.files.get("cpus") else {
            if name
                .strip_prefix("cpu")
                .is_some_and(|number| number.parse::<u16>().is_ok())
            {
                return Err(at_domain(bad_input!(
                    "its cpus are missing; is the listing cut off?"
                )));
            }
            if !domain.levels.is_empty() {
                notes.ignored(format!(
                    "{}, which lists no CPUs, and so is a GPU or the like",
                    quoted(name)
                ));
            }
            continue;
        };
        let unit = domain.power_unit(by_size).map_err(at_domain)?;
        if unit.is_some() && !domain.files.contains_key("units") {
            notes.assumed(match by_size {
                Prefix::Micro => "the powers are in µW, since some are above 65,535",
                _ => "the powers are in mW, since none is above 65,535",
            });
        }
        tables.push(Some(Table {
            cpus: cpus(ranges).map_err(at_domain)?,
            unit,
            levels: domain.levels(unit).map_err(at_domain)?,
        }));
    }
    let first_cpu = |index: usize| {
        tables[index]
            .as_ref()
            .map_or(0.0, |table| table.cpus[0] as f64)
    };
    let by_first_cpu = sorted_by(0..tables.len(), first_cpu);
    Ok(by_first_cpu
        .into_iter()
        .filter_map(|index| tables[index].take())
        .collect())
}
