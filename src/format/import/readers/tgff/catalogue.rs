//! The processors and links of the E3S suite, which are there to choose from, and their powers.

use super::blocks::Block;
use super::columns::{Column, Columns};
use crate::format::import::context::{Context, names_listed};
use crate::format::import::draft::Draft;
use crate::format::import::reading::SheetChoice;
use crate::format::notes::Notes;
use crate::model::cluster::{Cluster, Level};
use crate::model::error::{Result, refuse};
use crate::model::numeric::greatest;
use crate::model::system::NetworkLink;
use crate::model::text::quoted;
use crate::model::time_unit::without_noise;
use crate::model::units::Units;

/// For a processor that gives no clock. With one level, it changes no figure.
const NOMINAL_MHZ: f64 = 1000.0;
const BITS_IN_A_BYTE: f64 = 8.0;
const POWER: &str = "task_power";

/// Leaves the columns of the processors that are taken, and returns the link that is.
pub fn choose<'a>(
    columns: &mut Columns,
    links: &[&'a Block],
    context: &mut Context,
) -> Result<Option<&'a Block<'a>>> {
    let is_offered = |own: &&Column| own.is_processor() && !columns.type_is_time;
    let processors = columns.of_tasks.iter().filter(is_offered);
    let processors = Vec::from_iter(processors.map(|own| own.table.block));
    let (mut taken, mut link) = (Vec::new(), links.first().copied());
    for word in &context.assumptions.take {
        let is_meant = |block: &&&Block| block.title().eq_ignore_ascii_case(word);
        let processor = processors.iter().find(is_meant);
        match (processor, links.iter().find(is_meant)) {
            (Some(processor), _) => taken.push(processor.title()),
            (_, Some(&chosen)) => link = Some(chosen),
            _ => {
                let all = Vec::from_iter(processors.iter().chain(links).map(|own| own.title()));
                let all = names_listed(all.iter().map(|own| &**own));
                refuse!("there is no {} to take; there are {all}", quoted(word))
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
    let link_offers = links.iter().map(|own| offer(own, is_link(own)));
    context.reading.catalogue = offers.chain(link_offers).collect();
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

/// From its `max_freq`, or from a name such as `Quick-133 MHz`.
fn megahertz(block: &Block) -> Option<f64> {
    let named = || {
        let before = block.part_name().split_once("MHz")?.0.trim_end();
        before.rsplit([' ', '-']).next()?.parse().ok()
    };
    let stated = block.figure("max_freq").map(|hertz| hertz / 1e6);
    stated
        .or_else(named)
        .filter(|mhz| (1e-3..1e6).contains(mhz))
}

/// The powers are in watts if the times are in seconds.
pub fn add_powers(columns: &mut Columns, draft: &mut Draft, notes: &mut Notes) {
    let (mut is_uneven, mut units) = (false, Units::default());
    units.time = draft.time_unit;
    let cluster = |Column { table, .. }: &Column| {
        let powers = Some(table.all(POWER)).filter(|powers| !powers.is_empty())?;
        let (power, volts) = (greatest(powers.iter().copied()), None);
        is_uneven |= powers.iter().any(|&other| other != power);
        let mhz = megahertz(table.block).unwrap_or(NOMINAL_MHZ);
        let levels = vec![Level { mhz, volts, power }];
        Some(Cluster {
            idle_power: table.block.figure("idle_power").unwrap_or(0.0).min(power),
            ..Cluster::assumed(table.title.clone(), 1.0, levels, units)
        })
    };
    let processors = columns.of_tasks.iter().filter(|own| own.is_processor());
    let clusters: Option<_> = processors.map(cluster).collect();
    draft.clusters = clusters.unwrap_or_default();
    if !draft.clusters.is_empty() {
        columns.of_tasks.retain(|own| !own.title.ends_with(POWER));
        notes.used("each processor's task_power and idle_power, at one clock, which is called 1000 MHz if the file gives none");
    }
    if is_uneven {
        notes.assumed("a processor's highest task_power for all its tasks");
    }
}

/// Its power counts only beside processors that state theirs.
pub fn link(block: &Block, has_powers: bool, notes: &mut Notes) -> Option<NetworkLink> {
    let byte_time = block.figure("bit_time")? * BITS_IN_A_BYTE;
    let (power, title) = (block.figure("power").filter(|_| has_powers), block.title());
    notes.used(format!("{title} as the link between all processors"));
    Some(NetworkLink {
        energy_per_byte: without_noise(power.unwrap_or(0.0) * byte_time),
        ..NetworkLink::common(without_noise(byte_time.recip()))
    })
}
