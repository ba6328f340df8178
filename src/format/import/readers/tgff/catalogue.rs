//! The processors and links of the E3S suite, which are there to choose from, and their powers.

use super::blocks::{Block, Table};
use super::columns::Columns;
use crate::format::import::context::{Context, names_listed};
use crate::format::import::draft::Draft;
use crate::format::import::reading::SheetChoice;
use crate::model::cluster::{Cluster, Level};
use crate::model::error::{Result, refuse};
use crate::model::numeric::greatest;
use crate::model::system::NetworkLink;
use crate::model::text::quoted;
use crate::model::time_unit::without_noise;
use crate::model::units::Units;

/// For a processor that gives no clock. With one level, it changes no figure.
const NOMINAL_HERTZ: f64 = 1e9;
const BITS_IN_A_BYTE: f64 = 8.0;

/// Leaves the columns of the processors that are taken, and returns the link that is.
pub fn choose<'a>(
    columns: &mut Columns,
    links: &[&'a Block],
    context: &mut Context,
) -> Result<Option<&'a Block<'a>>> {
    let processors = columns
        .of_tasks
        .iter()
        .filter(|own| own.is_processor() && !columns.type_is_time);
    let processors = Vec::from_iter(processors.map(|own| own.table.block));
    let (mut taken, mut link) = (Vec::new(), links.first().copied());
    for word in &context.assumptions.take {
        let is_meant = |block: &&&Block| block.title().eq_ignore_ascii_case(word);
        match (
            processors.iter().find(is_meant),
            links.iter().find(is_meant),
        ) {
            (Some(processor), _) => taken.push(processor.title()),
            (_, Some(&chosen)) => link = Some(chosen),
            _ => {
                let all = Vec::from_iter(processors.iter().chain(links).map(|own| own.title()));
                refuse!(
                    "there is no {} to take; there are {}",
                    quoted(word),
                    names_listed(all.iter().map(|own| &**own))
                )
            }
        }
    }
    let is_taken = |block: &Block| taken.is_empty() || taken.contains(&block.title());
    let offer = |block: &Block, is_read| SheetChoice {
        name: format!("{} {}", block.title(), block.part_name()),
        is_read,
    };
    let offers = processors.iter().map(|own| offer(own, is_taken(own)));
    let is_link = |own: &Block| link.is_some_and(|link| std::ptr::eq(link, own));
    context.reading.catalogue = offers
        .chain(links.iter().map(|own| offer(own, is_link(own))))
        .collect();
    if let Some(link) = link.filter(|_| links.len() > 1) {
        let hint = "Others can be taken from the file's catalogue (--take)";
        let count = processors.iter().filter(|own| is_taken(own)).count();
        context.notes.assumed(format!(
            "a board with one each of {count} kinds of processor, all joined by {}. {hint}",
            link.title()
        ));
    }
    columns.of_tasks.retain(|own| is_taken(own.table.block));
    Ok(link)
}

/// The powers are in watts if the times are in seconds.
pub fn add_figures(
    columns: &Columns,
    link: Option<&Block>,
    draft: &mut Draft,
    context: &mut Context,
) {
    let mut is_uneven = false;
    let tables = columns
        .of_tasks
        .iter()
        .filter(|own| own.is_processor())
        .map(|own| own.table);
    let cluster = |table: &Table| {
        let powers = Some(table.all("task_power")).filter(|powers| !powers.is_empty())?;
        let power = greatest(powers.iter().copied());
        is_uneven |= powers.iter().any(|&other| other != power);
        let mhz = table.block.figure("max_freq").unwrap_or(NOMINAL_HERTZ) / 1e6;
        let (levels, units) = (
            vec![Level {
                mhz,
                volts: None,
                power,
            }],
            Units {
                time: draft.time_unit,
                power: None,
            },
        );
        let idle_power = table.block.figure("idle_power").unwrap_or(0.0).min(power);
        Some(Cluster {
            idle_power,
            ..Cluster::assumed(table.title.clone(), 1.0, levels, units)
        })
    };
    draft.clusters = tables
        .map(cluster)
        .collect::<Option<_>>()
        .unwrap_or_default();
    if !draft.clusters.is_empty() {
        context.notes.used("each processor's task_power and idle_power, at one clock, which is called 1000 MHz if the file gives none");
    }
    if is_uneven {
        context
            .notes
            .assumed("a processor's highest task_power for all its tasks");
    }
    draft.link = link.and_then(|link| {
        let byte_time = link.figure("bit_time")? * BITS_IN_A_BYTE;
        let power = link.figure("power").filter(|_| !draft.clusters.is_empty());
        context.notes.used(format!(
            "{} as the link between all processors",
            link.title()
        ));
        Some(NetworkLink {
            energy_per_byte: without_noise(power.unwrap_or(0.0) * byte_time),
            ..NetworkLink::common(without_noise(byte_time.recip()))
        })
    });
}
