//! Processors for files that describe none, and a first target that suits the workflow's time scale.

use super::assumptions::Assumptions;
use super::context::Context;
use crate::format::notes::{NoteKind, Notes};
use crate::format::platforms::{self, DEFAULT_COUNT};
use crate::model::carry::Stop;
use crate::model::change_platform::Leaving;
use crate::model::edit_chip::ChipEdit;
use crate::model::error::{Result, refuse};
use crate::model::hazard;
use crate::model::numeric::least_by;
use crate::model::options::Target;
use crate::model::problem::Problem;
use crate::model::processor::Processor;
use crate::model::project::Project;
use crate::model::text::round_reliability;
use crate::model::text::{counted, exact, listed, reliability, rounded};
use crate::model::time_unit::TimeUnit;
use crate::model::workflow::Workflow;
use std::sync::Arc;

/// The user's own fault rates are kept while the hazard of `R_single` is in this range.
const TELLING_HAZARDS: std::ops::RangeInclusive<f64> = 1e-9..=0.1;

/// Two kinds in turn, so that thrift and safety pull apart and equal processors share the load.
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

/// `given` holds the names and speeds of the file's own processors, if it has any.
pub fn processors(
    given: &[(String, f64)],
    unit: Option<TimeUnit>,
    assumptions: &Assumptions,
    notes: &mut Notes,
) -> Vec<Processor> {
    let own = assumptions
        .own_processors
        .clone()
        .per_unit_of_time(unit)
        .processors;
    let origin = if own.is_empty() {
        "the default set"
    } else {
        "those you had"
    };
    let base = |index: usize| {
        if own.is_empty() {
            default_processor(index)
        } else {
            own[index % own.len()].clone()
        }
    };
    if !given.is_empty() {
        notes.assume_of_platform(format!("power and fault parameters like {origin}"));
        return given
            .iter()
            .enumerate()
            .map(|(k, (id, speed))| Processor {
                id: id.clone(),
                speed: *speed,
                ..base(k)
            })
            .collect();
    }
    let counts = [
        assumptions.processor_count.unwrap_or(0),
        assumptions.speeds.len(),
        own.len(),
    ];
    let count = counts
        .into_iter()
        .find(|&count| count > 0)
        .unwrap_or(DEFAULT_COUNT);
    let mut processors: Vec<Processor> = (0..count).map(base).collect();
    for (index, processor) in processors.iter_mut().enumerate() {
        processor.speed = assumptions
            .speeds
            .get(index)
            .copied()
            .unwrap_or(processor.speed);
        if count > own.len() {
            processor.id = format!("P{}", index + 1);
        }
    }
    let speeds = listed(
        processors.iter().map(|processor| exact(processor.speed)),
        ", ",
        8,
    );
    notes.assume_of_platform(format!(
        "{} like {origin}, with speeds {speeds}",
        counted(count, "processor")
    ));
    processors
}

/// How many times the hazard of `R_single` makes a telling target: one that the cheapest processors
/// alone would miss, and that leaves room to slow down.
fn telling_ratio(problem: &Problem) -> f64 {
    let cheapest = |task| {
        least_by(problem.hosts(task), |k| problem.energies(task)[k])
            .map(|k| problem.hazards(task)[k])
    };
    let ratio =
        (0..problem.task_count()).filter_map(cheapest).sum::<f64>() / problem.regimes().single;
    if ratio > 1.2 {
        ratio.sqrt().min(10.0)
    } else {
        2.0
    }
}

/// Scales the fault rates where that is called for. Returns a target, unless the default one now suits.
pub fn fit(
    workflow: &mut Workflow,
    assumptions: &Assumptions,
    notes: &mut Notes,
) -> Result<Option<Target>> {
    let problem = Problem::new(workflow)?;
    let single = problem.regimes().single;
    if single <= 0.0 {
        return Ok(None);
    }
    let ratio = telling_ratio(&problem);
    let own_rates_tell =
        !assumptions.own_processors.processors.is_empty() && TELLING_HAZARDS.contains(&single);
    if assumptions.keep_fault_rates || own_rates_tell {
        let wanted = single * ratio;
        let target = round_reliability(wanted);
        if !(target > 0.0 && target < 1.0) || hazard::from_reliability(target) < single {
            return Ok(None);
        }
        let shown = reliability(hazard::from_reliability(target));
        notes.assume_of_platform(format!("a target of {shown}, to suit this workflow"));
        return Ok(Some(Target::Reliability(target)));
    }
    // The default target, η = 0.99, allows this much hazard above that of `R_single`.
    let spare = hazard::from_reliability(0.99);
    let factor = rounded(spare / (ratio - 1.0) / single, 2);
    for processor in workflow
        .processors
        .iter_mut()
        .filter(|processor| processor.fault_rate > 0.0)
    {
        processor.fault_rate = rounded(processor.fault_rate * factor, 4).min(1e30);
        processor.fault_rate_assumed = true;
    }
    let purpose = "so that the default target suits this workflow's time scale";
    notes.assume_of_platform(format!(
        "fault rates scaled by {}, {purpose}",
        exact(factor)
    ));
    Ok(None)
}

fn in_named_unit(mut project: Project, named: TimeUnit, notes: &mut Notes) -> Result<Project> {
    let workflow = &project.workflow;
    match workflow
        .units
        .time
        .filter(|_| !workflow.is_time_unit_assumed)
    {
        None => project = project.changed(ChipEdit::SetTimeUnit(Some(named)))?,
        Some(own) if own == named || workflow.converted_from == Some(named) => {}
        Some(own) if own.on_chip() == named => {
            project
                .convert_for_chip()
                .into_iter()
                .for_each(|told| notes.add(NoteKind::Used, told));
            Arc::make_mut(&mut project.workflow).converted_from = None;
        }
        Some(own) => {
            let [own, named] = [own, named].map(TimeUnit::symbol);
            refuse!("the times are in {own}, by the file's own account, and not in {named}");
        }
    }
    Ok(project)
}

/// Puts the project in the unit of time that the user named, and on the platform that they chose.
/// Processors that are `made_up` are not worth keeping for their own sake.
pub fn apply_chosen(
    mut project: Project,
    made_up: bool,
    assumptions: &Assumptions,
    context: &mut Context,
) -> Result<Project> {
    if let Some(named) = assumptions.time_unit {
        project = in_named_unit(project, named, &mut context.notes)?;
    }
    let (Some(platform), answers) = (assumptions.platform.clone(), &assumptions.times_from) else {
        return Ok(project);
    };
    let moved = match made_up {
        true => project.moved_to(platform, answers, Leaving::KeepIfUsed),
        false => platforms::run_on(&project, platform, answers),
    };
    let (moved, told) = moved.map_err(|stop| match stop {
        Stop::Question(question) => context.ask(question.into()),
        Stop::Refusal(error) => error,
    })?;
    told.into_iter()
        .for_each(|text| context.notes.assume_of_platform(text));
    Ok(moved)
}
