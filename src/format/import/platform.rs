//! Puts an import on the platform that the user chose, with a first target that suits its time scale.

use super::assumptions::Assumptions;
use super::context::Context;
use crate::format::notes::Notes;
use crate::format::platforms;
use crate::model::carry::Stop;
use crate::model::change_platform::Leaving;
use crate::model::edit_chip::ChipEdit;
use crate::model::error::{Result, refuse};
use crate::model::hazard;
use crate::model::numeric::least_by;
use crate::model::options::Target;
use crate::model::problem::Problem;
use crate::model::project::Project;
use crate::model::random::Random;
use crate::model::task::{Provenance, Source, Task, Time};
use crate::model::text::{exact, reliability, round_reliability, rounded};
use crate::model::time_unit::TimeUnit;
use crate::model::workflow::Workflow;
use std::sync::Arc;

/// The user's own fault rates are kept while the hazard of `R_single` is in this range.
const TELLING_HAZARDS: std::ops::RangeInclusive<f64> = 1e-9..=0.1;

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
fn fit(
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
                .for_each(|told| notes.used(told));
            Arc::make_mut(&mut project.workflow).converted_from = None;
        }
        Some(own) => {
            let [own, named] = [own, named].map(TimeUnit::symbol);
            refuse!("the file says that its times are in {own}, and not in {named}");
        }
    }
    Ok(project)
}

/// Puts the project in the unit of time that the user named, and on the platform that they chose.
/// Processors that are `made_up` are not worth keeping for their own sake.
pub fn apply_chosen(mut project: Project, made_up: bool, context: &mut Context) -> Result<Project> {
    let assumptions = context.assumptions;
    if let Some(named) = assumptions.time_unit {
        project = in_named_unit(project, named, &mut context.notes)?;
    }
    let (Some(mut platform), answers) = (assumptions.platform.clone(), &assumptions.times_from)
    else {
        return Ok(project);
    };
    // Sizes with no unit mean nothing on real links, and a bandwidth that the user gave wins too.
    let has_plain_sizes =
        project.workflow.units.time.is_none() && !project.workflow.links.is_empty();
    if made_up && (has_plain_sizes || context.relevance.bandwidth) {
        platform.links.clear();
    }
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

/// The last steps of an import from another tool's file.
pub fn complete(project: Project, context: &mut Context) -> Result<Project> {
    project.workflow.check()?;
    let (mut project, assumptions) = (apply_chosen(project, true, context)?, context.assumptions);
    let (workflow, notes) = (Arc::make_mut(&mut project.workflow), &mut context.notes);
    let is_single = |task: &Task| matches!(task.time, Time::Scaled(_));
    context.relevance.fault_rates = true;
    context.relevance.heterogeneity = workflow.tasks.iter().any(is_single);
    if context.relevance.heterogeneity && assumptions.heterogeneity > 0.0 {
        spread(workflow, assumptions, notes);
    }
    if assumptions.platform.is_none() && workflow.clusters.is_empty() {
        project.options.target = fit(workflow, assumptions, notes)?;
    }
    assumptions.note_unused(context.relevance, notes);
    Ok(project)
}

/// Gives each task with one time its own time on every processor.
fn spread(workflow: &mut Workflow, assumptions: &Assumptions, notes: &mut Notes) {
    let (seed, factor) = (assumptions.seed, assumptions.heterogeneity);
    let (mut random, speeds) = (Random::new(seed), workflow.speeds());
    for task in &mut workflow.tasks {
        let Time::Scaled(single) = task.time else {
            continue;
        };
        let mut vary = |time: f64| {
            rounded(
                time * random.between(1.0 - factor / 2.0, 1.0 + factor / 2.0),
                6,
            )
        };
        task.time = Time::Each(
            speeds
                .iter()
                .map(|&speed| task.time.on(0, speed).map(&mut vary))
                .collect(),
        );
        if task.provenance.source == Source::Stated {
            task.provenance = Provenance::of(Source::Single(single));
        }
    }
    notes.assume_of_platform(format!(
        "times spread across processors with heterogeneity {factor}, seed {seed}"
    ));
}
