//! Whether a schedule is valid: exactly, or else once rounding is allowed for.

use super::copies::{self, Copy};
use super::leeway::Leeway;
use super::settle::{self, Rounded};
use super::standing::Limits;
use super::timing::Timing;
use super::violation::Violations;
use crate::model::given::GivenSlot;
use crate::model::graph::Edge;
use crate::model::options::Options;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::evaluate::{evaluate, total};
use crate::model::problem::Problem;
use crate::model::schedule::{Schedule, Span};
use crate::model::workflow::Workflow;

/// A mistaken frequency that is lower must not stretch the mean duration, and the leeway with it.
const SLOWEST: f64 = 0.01;
/// So many links are enough to tell whether transfers have digits that rounding would lose.
const MOST_LINKS: usize = 8;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Inspection {
    pub violations: Violations,
    /// What had to be taken as rounded for it to be valid.
    pub rounding: Option<String>,
    /// With any violation but a missing task it is only fit to be drawn, and its totals mean nothing.
    pub schedule: Schedule,
}

impl Inspection {
    /// The problem is [under](Problem::under) the request. The request only chooses between readings of rounded frequencies, and never decides validity.
    pub fn of(
        workflow: &Workflow,
        problem: &Problem,
        slots: &[GivenSlot],
        request: &Options,
    ) -> Self {
        let mut of_names = Violations::default();
        let named = copies::identify(workflow, problem, slots, &mut of_names);
        let read = |leeway: Leeway| {
            let (mut copies, mut violations) = (named.clone(), of_names.clone());
            copies::set_frequency_ranges(workflow, &mut copies, leeway, &mut violations);
            Timing {
                workflow,
                problem,
                copies: &copies,
                leeway,
            }
            .check(&mut violations);
            (settle::in_running_order(problem, &copies), violations)
        };
        let durations = durations_of(workflow, &named);
        let exact = Leeway::none(&durations);
        let (mut copies, of_exact) = read(exact);
        if of_exact.are_only_missing_tasks() {
            return Self {
                violations: of_exact,
                rounding: None,
                schedule: exactly(problem, &copies),
            };
        }

        let limits = Limits::of(problem, request);
        let mut violations = of_exact.clone();
        for leeway in leeways_of(workflow, problem, &named, exact, durations) {
            (copies, violations) = read(leeway);
            if !violations.is_empty() {
                continue;
            }
            let rounded = Rounded {
                problem,
                copies: &copies,
                leeway,
            };
            if let Some(schedule) = rounded.settled(limits) {
                return Self {
                    violations,
                    rounding: Some(leeway.words(schedule.makespan)),
                    schedule,
                };
            }
            violations = of_exact.clone();
        }
        Self {
            violations,
            rounding: None,
            schedule: total(settle::as_given(problem, &copies)),
        }
    }

    /// For the user, if it is valid only as rounded.
    pub fn note_on_rounding(&self) -> Option<String> {
        let rounding = self.rounding.as_ref()?;
        Some(format!(
            "{rounding}. The figures are those of the exact schedule that they stand for"
        ))
    }

    pub fn is_valid(&self) -> bool {
        self.violations.is_empty()
    }
}

fn exactly(problem: &Problem, copies: &[Copy]) -> Schedule {
    let timed = settle::as_given(problem, copies).into_iter().map(|run| {
        let start = run.start.max(problem.release(run.job));
        let finish = start + problem.duration(run.job, run.processor, run.frequency);
        (run.placement(), Span { start, finish })
    });
    evaluate(problem, timed)
}

/// At the frequencies as written, as far as those can be.
fn durations_of(workflow: &Workflow, copies: &[Copy]) -> Vec<f64> {
    let duration = |copy: &Copy| {
        let top_mhz = workflow
            .cluster_of(copy.processor)
            .map(|cluster| cluster.top_mhz());
        let of_level = copy.slot.mhz.zip(top_mhz).map(|(mhz, top)| mhz / top);
        let frequency = of_level
            .or(copy.slot.frequency)
            .filter(|frequency| (SLOWEST..=FULL_SPEED).contains(frequency));
        Some(copy.work? / frequency.unwrap_or(FULL_SPEED))
    };
    copies.iter().filter_map(duration).collect()
}

fn leeways_of(
    workflow: &Workflow,
    problem: &Problem,
    copies: &[Copy],
    exact: Leeway,
    durations: Vec<f64>,
) -> Vec<Leeway> {
    let slots = || copies.iter().map(|copy| copy.slot);
    let times: Vec<f64> = slots()
        .flat_map(|slot| [Some(slot.start), slot.finish])
        .flatten()
        .collect();
    let frequencies: Vec<f64> = slots().filter_map(|slot| slot.frequency).collect();
    let link_times = |edge: &Edge| {
        Vec::from_iter(
            workflow
                .links
                .iter()
                .take(MOST_LINKS)
                .filter(|_| edge.bytes > 0.0)
                .map(|link| link.latency + edge.bytes / link.bandwidth),
        )
    };
    let transfers = workflow
        .ordinary_edges()
        .flat_map(|edge| link_times(&edge).into_iter().chain([edge.time]));
    let releases = copies.iter().map(|copy| problem.release(copy.job));
    exact.as_rounded(
        &times,
        durations.into_iter().chain(transfers).chain(releases),
        &frequencies,
    )
}
