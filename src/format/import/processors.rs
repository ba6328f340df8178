//! The processors and links of an import: those that its file states, and others where it states none.

use super::assumptions::Assumptions;
use super::context::Context;
use crate::format::notes::{Notes, Topic};
use crate::format::platforms::DEFAULT_COUNT;
use crate::model::cluster::Cluster;
use crate::model::error::{Result, refuse};
use crate::model::limits;
use crate::model::processor::Processor;
use crate::model::system::NetworkLink;
use crate::model::task::Task;
use crate::model::text::{counted, exact, listed, quoted};
use crate::model::time_unit::{TimeUnit, without_noise};
use crate::model::units::Prefix;
use crate::model::workflow::{Workflow, unused_id};

/// Two kinds in turn, so that energy and reliability pull apart and equal processors share the load.
pub fn default_processor(index: usize) -> Processor {
    let typical = Processor::typical(format!("P{}", index + 1)).with_assumed_faults();
    if index.is_multiple_of(2) {
        Processor {
            static_power: 0.4,
            capacitance: 0.85,
            fault_rate: 8e-6,
            fault_sensitivity: 2.4,
            ..typical
        }
    } else {
        Processor {
            static_power: 0.8,
            capacitance: 1.3,
            fault_rate: 2e-6,
            fault_sensitivity: 1.4,
            speed: 1.5,
            ..typical
        }
    }
}

/// `P1`, `P2` and so on, all of one speed.
pub fn numbered(count: usize) -> Result<Vec<(String, f64)>> {
    limits::PROCESSORS.check(count)?;
    Ok(Vec::from_iter(
        (1..=count).map(|number| (format!("P{number}"), 1.0)),
    ))
}

/// `given` holds the names and speeds of the file's own processors, and `clusters` their powers.
pub fn add(
    workflow: &mut Workflow,
    mut given: Vec<(String, f64)>,
    clusters: Vec<Cluster>,
    context: &mut Context,
) -> Result<()> {
    let assumptions = context.assumptions;
    let first_list = workflow.tasks.iter().flat_map(Task::lists).next();
    if let Some(times) = first_list.filter(|_| given.is_empty()) {
        given = numbered(times.len())?;
    }
    limits::PROCESSORS.check(given.len())?;
    context.relevance.processors = given.is_empty() && assumptions.platform.is_none();
    let own = assumptions.own_processors.clone();
    let own = own.per_unit_of_time(workflow.units.time).processors;
    let origin = own.first().map_or("the default set", |_| "those you had");
    let base = |index: usize| match own.len() {
        0 => default_processor(index),
        count => own[index % count].clone(),
    };
    // On a chosen platform these only lend their names, and nothing is assumed of them.
    let mut unsaid = Notes::default();
    let notes = match assumptions.platform {
        Some(_) => &mut unsaid,
        None => &mut context.notes,
    };
    if given.is_empty() {
        let asked = assumptions.processor_count.unwrap_or(0);
        let counts = [asked, assumptions.speeds.len(), own.len()];
        let count = counts.into_iter().find(|&count| count > 0);
        let usual = |index: usize| match count {
            Some(count) if count <= own.len() => (own[index].id.clone(), own[index].speed),
            _ => (format!("P{}", index + 1), base(index).speed),
        };
        let usual = || (0..count.unwrap_or(DEFAULT_COUNT)).map(usual).collect();
        given = stated_cores(workflow, count)?.unwrap_or_else(usual);
        (given.iter_mut().zip(&assumptions.speeds)).for_each(|(own, &speed)| own.1 = speed);
        let speeds = listed(given.iter().map(|(_, speed)| exact(*speed)), ", ", 8);
        let count = counted(given.len(), "processor");
        notes.assume_of_platform(format!("{count} like {origin}, with speeds {speeds}"));
    } else if clusters.is_empty() || assumptions.platform.is_some() {
        notes.assume_of_platform(format!("power and fault parameters like {origin}"));
    } else {
        let is_given = |cluster: &Cluster| given.iter().any(|(id, _)| *id == cluster.id);
        workflow.clusters = clusters.into_iter().filter(is_given).collect();
        workflow.units.power = workflow.units.time.map(|_| Prefix::One);
    }
    for (index, (id, speed)) in given.into_iter().enumerate() {
        let cluster = workflow.clusters.iter().position(|own| own.id == id);
        workflow.processors.push(match cluster {
            Some(cluster) => Processor::core(id, cluster),
            None => Processor {
                id,
                speed,
                ..base(index)
            },
        });
    }
    name_cores(workflow, context)
}

/// Linux numbers its cores so, which lets a task keep its place on a chip.
fn core_id(core: &str) -> String {
    core.parse()
        .map_or(core.into(), |number: usize| format!("cpu{number}"))
}

/// The cores that tasks are confined to, and more if some tasks are free. A time is that on its core, so they
/// have one speed.
fn stated_cores(workflow: &Workflow, count: Option<usize>) -> Result<Option<Vec<(String, f64)>>> {
    let places = || workflow.tasks.iter().map(|task| &task.constraints.on);
    let mut ids: Vec<String> = Vec::new();
    for id in places().flatten().map(|core| core_id(core)) {
        ids.extend(Some(id).filter(|id| !ids.contains(id)));
        limits::PROCESSORS.check(ids.len())?;
    }
    let usual = places().any(Vec::is_empty).then_some(DEFAULT_COUNT);
    while (1..count.or(usual).unwrap_or(0)).contains(&ids.len()) {
        ids.push(unused_id(ids.iter(), "cpu", 0));
    }
    ids.sort_by_key(|id| (id.len(), id.clone()));
    Ok((!ids.is_empty()).then(|| ids.into_iter().map(|id| (id, 1.0)).collect()))
}

/// Turns what the file calls each task's cores into the processors' ids.
fn name_cores(workflow: &mut Workflow, context: &mut Context) -> Result<()> {
    let ids = Vec::from_iter(workflow.processors.iter().map(|own| own.id.clone()));
    let is_on_zero = |task: &Task| task.constraints.on.contains(&"0".into());
    let is_from_zero = workflow.tasks.iter().any(is_on_zero);
    for task in &mut workflow.tasks {
        for core in &mut task.constraints.on {
            let linux_name = core_id(core);
            let exact = ids.iter().find(|id| *id == core || **id == linux_name);
            let is_named = |id: &&String| {
                id.split(" (")
                    .take(1)
                    .any(|own| own.eq_ignore_ascii_case(core))
            };
            let by_name = || ids.iter().find(is_named);
            let by_number = || {
                let first = usize::from(!is_from_zero && !ids[0].ends_with('0'));
                let id = ids.get(core.parse::<usize>().ok()?.checked_sub(first)?)?;
                let text = format!("core {first} is {}, and so on", quoted(&ids[0]));
                context.notes.assumed(text);
                Some(id)
            };
            match exact.or_else(by_name).or_else(by_number) {
                Some(id) => core.clone_from(id),
                None => refuse!(
                    "task {}: there is no processor {}",
                    quoted(&task.id),
                    quoted(core)
                ),
            }
        }
    }
    Ok(())
}

/// For bytes, where the file gives no speeds between its processors. `stated` is its one link for all.
pub fn links(
    workflow: &Workflow,
    stated: Option<NetworkLink>,
    context: &mut Context,
) -> Vec<NetworkLink> {
    let (assumptions, unit) = (context.assumptions, workflow.units.time);
    let bandwidth = assumptions.megabytes_per_second;
    if bandwidth == Assumptions::BANDWIDTH {
        let (chosen, here) = (assumptions.platform.as_ref(), workflow.platform());
        let own = chosen.unwrap_or(&assumptions.own_processors);
        let mut links = own.clone().per_unit_of_time(unit).links;
        links.retain(|link| link.between.iter().flatten().all(|id| here.has_id(id)));
        let is_on_own = assumptions.platform.is_some() && !own.links.is_empty();
        match stated {
            _ if is_on_own => context.notes.used("the platform's own links"),
            Some(link) => return vec![link],
            None if !links.is_empty() => {
                context.notes.used("the links that you had");
                return links;
            }
            None => {}
        }
        context.relevance.bandwidth = !is_on_own;
    }
    context.relevance.bandwidth |= bandwidth != Assumptions::BANDWIDTH;
    if context.relevance.bandwidth {
        let text = format!("a bandwidth of {} MB/s", exact(bandwidth));
        context.notes.assume(Topic::Bandwidth, text);
    }
    let seconds = unit.unwrap_or(TimeUnit::ASSUMED).seconds();
    let bytes = without_noise(bandwidth * 1e6 * seconds);
    vec![NetworkLink::common(bytes)]
}
