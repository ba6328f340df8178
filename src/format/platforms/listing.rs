//! A board's energy model, as [`COMMAND`] prints it: a `path:value` line for each file, in no order.

use crate::format::notes::{NoteKind, Notes};
use crate::model::cluster::{Cluster, Level};
use crate::model::error::{Error, Result, bad_input, refuse};
use crate::model::limits;
use crate::model::numeric::{greatest, sorted_by};
use crate::model::platform::Platform;
use crate::model::text::{listed, quoted, rounded};
use crate::model::units::{Prefix, Units, shifted};
use crate::model::workflow::Workflow;
use std::collections::BTreeMap;

pub const COMMAND: &str =
    "sudo grep -r . /sys/kernel/debug/energy_model/ /sys/devices/system/cpu/cpu*/cpu_capacity";
pub const ORIGIN: &str = "board";
pub const CAVEAT: &str =
    "The kernel's table lists no idle power, and often counts only dynamic power.";

const FOLDER: &str = "energy_model/";
/// How the folder of a level starts: in later kernels, and in early ones.
const LEVEL_FOLDERS: [&str; 2] = ["ps:", "cs:"];
/// Kernels that count in milliwatts refuse a power above this.
const MOST_MILLIWATTS: f64 = 65_535.0;
const ARTIFICIAL_FLAG: u64 = 0x4;
const SPEED_DIGITS: usize = 6;
/// A file is told from its first bytes.
const HEAD: usize = 20_000;

/// The files of one folder, by name.
type Files<'a> = BTreeMap<&'a str, &'a str>;

#[derive(Default)]
struct Domain<'a> {
    files: Files<'a>,
    /// By the folder's name.
    levels: BTreeMap<&'a str, Files<'a>>,
}

#[derive(Default)]
struct Listing<'a> {
    domains: BTreeMap<&'a str, Domain<'a>>,
    /// By the CPU's folder.
    capacities: Files<'a>,
}

/// Whether the text starts as a listing, and not as a workflow.
pub fn recognises(bytes: &[u8]) -> bool {
    let head = plain_text(&bytes[..bytes.len().min(HEAD)]);
    let is_of_level =
        |line: &str| entry(line).is_some_and(|entry| matches!(entry, Entry::OfLevel { .. }));
    let lines = || head.lines().filter(|line| !line.trim().is_empty());
    lines().any(is_of_level) && 2 * lines().filter_map(entry).count() >= lines().count().min(8)
}

/// A listing is ASCII, so this also undoes UTF-16. It drops the codes with which grep colours its output.
fn plain_text(bytes: &[u8]) -> String {
    const ESCAPE: u8 = 0x1b;
    let (mut text, mut is_in_code) = (String::new(), false);
    for &byte in bytes {
        match byte {
            ESCAPE => is_in_code = true,
            _ if is_in_code => is_in_code = !byte.is_ascii_alphabetic(),
            b'\r' => text.push('\n'),
            1..=0x7f => text.push(byte.into()),
            _ => {}
        }
    }
    text
}

enum Entry<'a> {
    Capacity {
        cpu: &'a str,
        value: &'a str,
    },
    OfDomain {
        domain: &'a str,
        file: &'a str,
        value: &'a str,
    },
    OfLevel {
        domain: &'a str,
        level: &'a str,
        file: &'a str,
        value: &'a str,
    },
}

/// `None` for a prompt, the command itself, or a complaint of grep's.
fn entry(line: &str) -> Option<Entry<'_>> {
    let (path, value) = line.trim().rsplit_once(':')?;
    if path.contains(' ') || value.contains(['/', ' ', '$', '#']) {
        return None;
    }
    if let Some(folder) = path.strip_suffix("/cpu_capacity") {
        return Some(Entry::Capacity {
            cpu: folder.rsplit('/').next()?,
            value,
        });
    }
    let inside = path
        .split_once(FOLDER)
        .map_or(path.trim_start_matches("./"), |(_, inside)| inside);
    let is_level = |folder: &str| LEVEL_FOLDERS.iter().any(|start| folder.starts_with(start));
    match inside
        .trim_start_matches('/')
        .splitn(4, '/')
        .collect::<Vec<_>>()[..]
    {
        [domain, level, file] if is_level(level) => Some(Entry::OfLevel {
            domain,
            level,
            file,
            value,
        }),
        [domain, file] if !is_level(file) && file != "ps" && file != "cs" => {
            Some(Entry::OfDomain {
                domain,
                file,
                value,
            })
        }
        _ => None,
    }
}

impl<'a> Listing<'a> {
    fn of(text: &'a str) -> Result<Self> {
        /// Beside the clusters there is room for GPUs and the like.
        const MOST_DOMAINS: usize = 2 * limits::CLUSTERS.most;
        let mut listing = Self::default();
        for (line, entry) in text.lines().filter_map(|line| Some((line, entry(line)?))) {
            let (files, file, value) = match entry {
                Entry::Capacity { cpu, value } => (&mut listing.capacities, cpu, value),
                Entry::OfDomain {
                    domain,
                    file,
                    value,
                } => (
                    &mut listing.domains.entry(domain).or_default().files,
                    file,
                    value,
                ),
                Entry::OfLevel {
                    domain,
                    level,
                    file,
                    value,
                } => {
                    let levels = &mut listing.domains.entry(domain).or_default().levels;
                    limits::LEVELS
                        .check(levels.len() + usize::from(!levels.contains_key(level)))?;
                    (levels.entry(level).or_default(), file, value)
                }
            };
            if files
                .insert(file, value)
                .is_some_and(|earlier| earlier != value)
            {
                let path = line
                    .trim()
                    .rsplit_once(FOLDER)
                    .map_or(line, |(_, inside)| inside);
                refuse!(
                    "{} contradicts an earlier line; give the listing of one board",
                    quoted(path)
                );
            }
            if listing.domains.len() > MOST_DOMAINS {
                return Err(limits::CLUSTERS.exceeded());
            }
        }
        Ok(listing)
    }

    fn highest_power(&self) -> f64 {
        let levels = self
            .domains
            .values()
            .flat_map(|domain| domain.levels.values());
        greatest(levels.filter_map(|files| files.get("power")?.parse().ok()))
    }
}

fn whole(name: &str, text: &str) -> Result<f64> {
    let number: u64 = text
        .parse()
        .map_err(|_| bad_input!("its {name} is {}, which is no whole number", quoted(text)))?;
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
        let flags = self.files.get("flags").map_or(Ok(0), |flags| {
            let bits = u64::from_str_radix(flags.trim_start_matches("0x"), 16);
            bits.map_err(|_| bad_input!("its flags are {}, which is no number", quoted(flags)))
        })?;
        match self.files.get("units").copied() {
            _ if flags & ARTIFICIAL_FLAG != 0 => Ok(None),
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
struct Table {
    cpus: Vec<usize>,
    unit: Option<Prefix>,
    levels: Vec<Level>,
}

fn tables(listing: &Listing, notes: &mut Notes) -> Result<Vec<Table>> {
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
                notes.add(
                    NoteKind::Ignored,
                    format!(
                        "{}, which lists no CPUs, and so is a GPU or the like",
                        quoted(name)
                    ),
                );
            }
            continue;
        };
        let unit = domain.power_unit(by_size).map_err(at_domain)?;
        if unit.is_some() && !domain.files.contains_key("units") {
            notes.add(
                NoteKind::Assumed,
                match by_size {
                    Prefix::Micro => "the powers are in µW, since some are above 65,535",
                    _ => "the powers are in mW, since none is above 65,535",
                },
            );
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
            let text = "speeds in proportion to the top frequencies, since cpu_capacity is missing. That flatters little cores";
            notes.add(NoteKind::Assumed, text);
        }
    }
    let top = greatest(capacities.iter().copied());
    Ok(capacities
        .iter()
        .map(|capacity| rounded(capacity / top, SPEED_DIGITS))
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
    let relative = tables.iter().filter(|table| table.unit.is_none()).count();
    if (1..tables.len()).contains(&relative) {
        refuse!(
            "some domains give real powers and some only relative ones, and the two cannot be compared"
        );
    }
    if relative > 0 {
        notes.add(
            NoteKind::Warning,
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
        notes.add(
            NoteKind::Warning,
            format!("the listing has no power table for {others}, left out. Is it cut off?"),
        );
    }
    let units = Units {
        time: Some(Prefix::Milli),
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
    Workflow::default()
        .moved_to(platform.clone())
        .map(|_| platform)
}
