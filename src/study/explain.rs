//! A trace's steps in plain words.

use crate::algorithm::list::trace::{Choice, Prospect, Ranking, Retiming, Rule, Step, Trace};
use crate::model::hazard::{Replicas, failure, within};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::regimes::Regimes;
use crate::model::text::{counted, exact, figure, listed, reliability, rounded_up};
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;

const MOST_NAMED: usize = 6;

pub fn sentence(workflow: &Workflow, trace: &Trace, step: usize) -> String {
    match trace.step(step) {
        Step::Ordering => ordering(workflow, trace),
        Step::Placing(choice) => placing(workflow, &trace.names[choice.task], choice),
        Step::Retiming(how) => retiming(workflow, trace, step, how),
    }
}

fn ordering(workflow: &Workflow, trace: &Trace) -> String {
    let first = &trace.names[trace.order[0]];
    let order = match &trace.ranking {
        Ranking::Upward => format!(
            "Tasks are taken by falling upward rank, their mean distance to the end, so {first} goes first"
        ),
        Ranking::CriticalPath { path, processor, .. } => {
            let names = path.iter().map(|&task| trace.names[task].clone());
            format!(
                "Ready tasks are taken by falling priority, the mean length of the longest path through them. \
                 The critical path is {}, and {} runs it fastest",
                listed(names, " → ", MOST_NAMED),
                workflow.processors[*processor].id
            )
        }
        Ranking::OptimisticCost(_) => format!(
            "An optimistic cost is how long the rest would take after a task on a processor, if none were ever busy. \
             Ready tasks are taken by its mean, so {first} goes first"
        ),
        Ranking::Round => "Tasks are taken in rounds, each of those that are ready when it begins. \
                           Within a round, their earliest finishes decide"
            .into(),
        Ranking::LevelByMeans(_) => "A task's static level is its distance to the end by mean times, with no transfers. \
                                     It only decides between tasks that can start at the same time"
            .into(),
        Ranking::LevelByMedians(_) => "A task's static level is its distance to the end by median times, with no transfers. \
                                       Its dynamic level on a processor is that, less its start, plus its median time, less its time there"
            .into(),
    };
    let order = match trace.names.len() > workflow.tasks.len() {
        true => format!(
            "Each task has a job in each of its periods, and those whose period starts first go first. {order}"
        ),
        false => order,
    };
    let Some(priority) = &trace.priority else {
        return order + ".";
    };
    match priority.among_first.iter().filter(|&&first| first).count() {
        0 => format!("{order}; all are placed for low energy."),
        ell => format!(
            "{order}; the {ell} of highest {} are placed for time, and any others for low energy.",
            priority.measure
        ),
    }
}

fn placing(workflow: &Workflow, task: &str, choice: &Choice) -> String {
    let hosts = listed(
        choice
            .chosen
            .iter()
            .map(|&host| workflow.processors[host].id.clone()),
        " and ",
        MOST_NAMED,
    );
    if choice.rule == Rule::WithinReach {
        return format!(
            "{task} goes to {hosts}, since the processor that its rule picks lacks a link for its data."
        );
    }
    let is_eligible = |prospect: &&Prospect| !is_ruled_out(choice, prospect);
    let eligible = choice.prospects.iter().filter(is_eligible).count();
    let among = match (eligible, has_no_risk_to_spare(choice)) {
        _ if eligible == workflow.processors.len() => "of all processors".into(),
        _ if eligible == choice.prospects.len() => "of the processors that can run it".into(),
        (1, true) => {
            return format!(
                "{task} goes to {hosts}, the most reliable processor, since it has no risk to spare."
            );
        }
        (1, false) => {
            return format!(
                "{task} goes to {hosts}, the only processor that is reliable enough for it."
            );
        }
        (_, true) => format!("of the {eligible} most reliable processors"),
        (_, false) => format!("of the {eligible} processors that are reliable enough"),
    };
    let reached = climb(choice)
        .last()
        .is_some_and(|&hazard| choice.allowance.is_none_or(|most| within(hazard, most)));
    let copies = |order: &str| match (choice.chosen.len(), reached) {
        (1, true) => {
            format!(
                "{task} goes to {hosts}, the {order} processor, and one copy is reliable enough."
            )
        }
        (_, true) => {
            format!(
                "{task} gets copies on {hosts}, {order} first, until together they reach its target."
            )
        }
        (_, false) => {
            format!(
                "{task} gets a copy everywhere it can run, and still falls short of its target."
            )
        }
    };
    match choice.rule {
        Rule::LeastEnergy | Rule::WithinReach => {
            format!("{task} goes to {hosts}, which takes the least energy {among}.")
        }
        Rule::LeastHazard => format!("{task} goes to {hosts}, the most reliable {among}."),
        Rule::EarliestFinish => format!(
            "{task} has the highest rank of the tasks left, and goes to {hosts}, where it finishes earliest."
        ),
        Rule::LeastEnergyAtAnyFrequency => {
            format!(
                "{task} goes to {hosts}, which takes the least energy {among}, each run as slowly as the target lets it."
            )
        }
        Rule::MertScore { alpha } => {
            let (finish, time) = (exact(alpha), figure(1.0 - alpha));
            format!(
                "{task} is placed for time, so it goes to {hosts}, with the lowest {finish}·finish + {time}·time (both scaled from 0 to 1) {among}."
            )
        }
        Rule::OdsScore { theta } => {
            format!(
                "{task} is placed for time, so it goes to {hosts}, with the lowest finish + {}·risk·time.",
                exact(theta)
            )
        }
        Rule::CopiesByEnergy => copies("cheapest"),
        Rule::CopiesByHazard => copies("most reliable"),
        Rule::EnergyLevel { level } if reached => {
            format!(
                "{task} reaches its target at an energy level of {}, which admits {hosts}.",
                workflow.units.show(Dimension::Energy, level)
            )
        }
        Rule::EnergyLevel { .. } => copies("cheapest"),
        Rule::OnCriticalPath => {
            format!("{task} is on the critical path, so it goes to that path's processor, {hosts}.")
        }
        Rule::OffCriticalProcessor => format!(
            "{task} has the highest priority of the ready tasks, and goes to {hosts}, where it finishes earliest."
        ),
        Rule::OptimisticFinish => format!(
            "{task} has the highest rank of the ready tasks, and goes to {hosts}, with the lowest finish + optimistic cost."
        ),
        Rule::SoonestFinish => format!(
            "{task} {}, and goes to {hosts}, where it finishes earliest.",
            against_rivals(choice, "can finish soonest", "left in this round")
        ),
        Rule::LatestFinish => format!(
            "{task} {}, and goes to {hosts}, where it finishes earliest.",
            against_rivals(choice, "has the latest best finish", "left in this round")
        ),
        Rule::EarliestStart => format!(
            "{task} {}, and goes to {hosts}, where it starts earliest.",
            against_rivals(choice, "can start first", "ready")
        ),
        Rule::DynamicLevel => format!(
            "{task} {}, and goes to {hosts}, where it finishes earliest.",
            against_rivals(choice, "has the highest dynamic level", "ready")
        ),
    }
}

fn against_rivals(choice: &Choice, merit: &str, state: &str) -> String {
    match choice.rival_count {
        0 => format!("is the only task {state}"),
        rivals => format!("{merit} of the {} {state}", counted(rivals + 1, "task")),
    }
}

fn retiming(workflow: &Workflow, trace: &Trace, step: usize, how: Retiming) -> String {
    let [before, after] =
        [step.min(trace.last_step()) - 1, step].map(|step| trace.schedule_after(step).energy);
    let show = |energy: f64| workflow.units.show(Dimension::Energy, energy);
    let going_from = |before: f64| format!("energy goes from {} to {}", show(before), show(after));
    let energy = going_from(before);
    match how {
        Retiming::FullSpeed => {
            format!("Every copy returns to full speed before the chosen frequency step: {energy}.")
        }
        Retiming::Soea { .. } if after >= before => {
            "Nothing is slowed down, because there is no reliability to spare, or slowing would save no energy.".into()
        }
        Retiming::Soea { multiplier: 0.0 } => {
            format!(
                "Every processor is down to its cheapest frequency. Running slower would cost more, so some reliability is left to spare: {energy}."
            )
        }
        Retiming::Soea { multiplier } => {
            format!(
                "SOEA slows each processor until one unit of hazard buys {} of energy on all of them: {energy}.",
                figure(multiplier)
            )
        }
        Retiming::Levels {
            moves,
            task,
            processor,
            frequency,
            energy_before,
        } => {
            let lowered = match workflow
                .cluster_of(processor)
                .filter(|cluster| cluster.shared_clock)
            {
                Some(cluster) => format!("the clock of {}", cluster.id),
                None => format!(
                    "{} on {}",
                    trace.names[task], workflow.processors[processor].id
                ),
            };
            let (level, energy) = (
                workflow.show_frequency(processor, frequency),
                going_from(energy_before),
            );
            match moves {
                1 => format!(
                    "The largest saving that keeps the target takes {lowered} down to {level}: {energy}."
                ),
                _ => format!(
                    "{moves} steps down, each the largest saving that keeps the target, end with {lowered} at {level}: {energy}."
                ),
            }
        }
        Retiming::Fa { moves } => {
            format!(
                "FA makes {}, each slowing the copy that would save most halfway to its limit: {energy}.",
                counted(moves, "move")
            )
        }
    }
}

/// For rules that place one copy: whether this processor is too unreliable.
pub fn is_ruled_out(choice: &Choice, prospect: &Prospect) -> bool {
    !choice.rule.replicates()
        && choice
            .allowance
            .is_some_and(|allowance| !within(prospect.hazard, allowance))
}

/// A task that no processor is reliable enough for is allowed just the hazard of its safest.
fn has_no_risk_to_spare(choice: &Choice) -> bool {
    let is_at_allowance = |prospect: &Prospect| {
        prospect.frequency == FULL_SPEED && Some(prospect.hazard) == choice.allowance
    };
    let has_room =
        |prospect: &Prospect| !is_ruled_out(choice, prospect) && !is_at_allowance(prospect);
    !choice.prospects.iter().any(has_room)
}

/// The task's hazard after each of its copies is added.
pub fn climb(choice: &Choice) -> Vec<f64> {
    let hazard_on = |&host: &usize| {
        choice
            .prospects
            .iter()
            .find(|p| p.processor == host)
            .map(|p| p.hazard)
    };
    let add = |copies: &mut Replicas, hazard: f64| {
        *copies = copies.with(hazard);
        Some(copies.hazard())
    };
    choice
        .chosen
        .iter()
        .filter_map(hazard_on)
        .scan(Replicas::NONE, add)
        .collect()
}

/// On a chip a copy has too many nines to count, so its chance of failing is given.
pub fn short_reliability(regimes: Regimes, hazard: f64) -> String {
    if regimes.is_of_chip() && hazard > 0.0 {
        format!("1 − {:e}", rounded_up(failure(hazard), 3))
    } else {
        reliability(hazard)
    }
}

/// What became of one processor in a choice.
pub fn verdict(regimes: Regimes, choice: &Choice, prospect: &Prospect) -> String {
    match choice
        .chosen
        .iter()
        .position(|&host| host == prospect.processor)
    {
        Some(_) if choice.chosen.len() == 1 => "✓ chosen".into(),
        Some(copy) => format!(
            "✓ copy {}: together {}",
            copy + 1,
            short_reliability(regimes, climb(choice)[copy])
        ),
        None if is_ruled_out(choice, prospect) => "too risky".into(),
        None => match choice.rule {
            Rule::LeastEnergy | Rule::LeastEnergyAtAnyFrequency => "no cheaper",
            Rule::LeastHazard => "no more reliable",
            Rule::EarliestFinish
            | Rule::OffCriticalProcessor
            | Rule::SoonestFinish
            | Rule::LatestFinish
            | Rule::DynamicLevel => "no earlier",
            Rule::EarliestStart => "no earlier start",
            Rule::OnCriticalPath => "not the critical path's",
            Rule::WithinReach => "no link, or no better",
            Rule::MertScore { .. } | Rule::OdsScore { .. } | Rule::OptimisticFinish => {
                "no lower score"
            }
            Rule::CopiesByEnergy | Rule::CopiesByHazard => "not needed",
            Rule::EnergyLevel { .. } => "above the energy level",
        }
        .into(),
    }
}
