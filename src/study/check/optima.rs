//! What is proved of the best schedules for a request, and how far another one is from them.

use super::standing::Limits;
use crate::algorithm::frontier;
use crate::algorithm::method::Findings;
use crate::algorithm::run::{self, run};
use crate::model::error::{Error, Result, refuse};
use crate::model::options::{Limit, Options, Target};
use crate::model::problem::Problem;
use crate::model::schedule::Schedule;
use crate::model::text::{percent, quoted};
use crate::study::effort::is_light_problem;
use crate::study::gap::{CLOSED, Gap, Gaps, above, promised};
use serde::{Deserialize, Serialize};

/// A schedule this near to the bound pins the optimum down to the digits that are shown.
const PINNED: f64 = 1e-4;
/// The step in which the lower end of a range is given.
const LEAST_SHOWN: f64 = 1e-3;

/// A reliability that rules nothing out.
const NEXT_TO_NOTHING: f64 = 1e-300;

/// The best value of one figure lies between these.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Optimum {
    pub proved: f64,
    pub reached: Option<f64>,
    /// Whether it is the best of all schedules, and not only of those that meet the request.
    pub is_of_all: bool,
}

/// Both are `None` if nothing reaches the target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Optima {
    /// Among the schedules that meet the target and the deadline.
    pub energy: Option<Optimum>,
    /// Among those that meet the target and the budget.
    pub makespan: Option<Optimum>,
}

/// How hard to work for the bounds that gaps are measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bounds {
    /// There are no gaps.
    None,
    /// Frontier's proofs that need no search.
    Quick,
    /// Two runs of Frontier. A heavy workflow gets the quick bounds all the same.
    Search,
}

impl Bounds {
    pub(crate) fn parse(word: &str) -> Result<Self> {
        Ok(match word {
            "none" => Self::None,
            "quick" => Self::Quick,
            "search" => Self::Search,
            _ => refuse!(
                "the bounds are {}, but must be none, quick or search",
                quoted(word)
            ),
        })
    }

    /// Works out the optima of each request once, since they take far longer than any check.
    pub(crate) fn prover(self, problem: &Problem) -> impl FnMut(&Options) -> Result<Optima> {
        let mut known: Vec<(Options, Optima)> = Vec::new();
        move |request| match known.iter().find(|(asked, _)| asked == request) {
            Some((_, optima)) => Ok(*optima),
            None => Optima::of(problem, request, self)
                .inspect(|optima| known.push((request.clone(), *optima))),
        }
    }
}

impl Optima {
    pub fn of(problem: &Problem, request: &Options, bounds: Bounds) -> Result<Self> {
        let found = match bounds {
            Bounds::None => Ok(Self::default()),
            Bounds::Search if is_light_problem(problem) => Self::searched(problem, request),
            Bounds::Quick | Bounds::Search => Self::quick(problem, request),
        };
        match found {
            Err(Error::Unreachable(_)) => Ok(Self::default()),
            other => other,
        }
    }

    /// With what a run of Frontier has proved for the same request.
    pub fn raised_to(self, findings: &Findings) -> Self {
        let raised = |optimum: Option<Optimum>, bound: Option<f64>| {
            optimum.map(|optimum| Optimum {
                proved: optimum.proved.max(bound.unwrap_or(0.0)),
                ..optimum
            })
        };
        Self {
            energy: raised(self.energy, findings.energy_lower_bound),
            makespan: raised(self.makespan, findings.makespan_lower_bound),
        }
    }

    fn quick(problem: &Problem, request: &Options) -> Result<Self> {
        let unreached = |proved| {
            Some(Optimum {
                proved,
                reached: None,
                is_of_all: false,
            })
        };
        Ok(Self {
            energy: unreached(run::energy_lower_bound(problem, request)?),
            makespan: unreached(run::makespan_lower_bound(problem)),
        })
    }

    fn searched(problem: &Problem, request: &Options) -> Result<Self> {
        let search = |limit: Option<Limit>, fastest: bool| {
            let options = request.unlimited(frontier::ABOUT.id);
            run(
                problem,
                &Options {
                    limit,
                    fastest,
                    ..options
                },
            )
        };
        let cheapest = search(request.deadline().map(Limit::Deadline), false)?;
        // Under windows, a deadline says when jobs are due, and so bears on the shortest schedule too.
        let deadline = request
            .deadline()
            .filter(|_| problem.under(request).windows().is_some());
        let fastest = search(Limit::of(request.energy_budget(), deadline), true)?;
        let limits = Limits::of(&problem.under(request), request);
        Ok(Self {
            energy: cheapest.findings.energy_lower_bound.map(|proved| Optimum {
                proved,
                reached: limits
                    .meets_deadline(&cheapest.schedule)
                    .then_some(cheapest.schedule.energy),
                is_of_all: false,
            }),
            makespan: fastest.findings.makespan_lower_bound.map(|proved| Optimum {
                proved,
                reached: (limits.meets_budget(&fastest.schedule)
                    && fastest.schedule.lateness.is_none())
                .then_some(fastest.schedule.makespan),
                is_of_all: false,
            }),
        })
    }

    /// Only those that the schedule is among: one that misses a limit could well be under the bound.
    pub fn binding(self, limits: Limits, schedule: &Schedule) -> Self {
        let is_on_target = limits.meets_target(schedule);
        Self {
            energy: self
                .energy
                .filter(|_| is_on_target && limits.meets_deadline(schedule)),
            makespan: self.makespan.filter(|_| {
                is_on_target && limits.meets_budget(schedule) && schedule.lateness.is_none()
            }),
        }
    }

    /// [`Self::binding`], with the best of all schedules in place of what does not bind. `optima` is
    /// asked for those of a request, and for a second one only if need be.
    pub fn for_schedule(
        problem: &Problem,
        request: &Options,
        schedule: &Schedule,
        optima: &mut dyn FnMut(&Options) -> Result<Self>,
    ) -> Result<Self> {
        let limits = Limits::of(problem, request);
        let own = match limits.meets_target(schedule) {
            true => optima(request)?.binding(limits, schedule),
            false => Self::default(),
        };
        if own.energy.is_some() && own.makespan.is_some() {
            return Ok(own);
        }
        // The bounds of a search hold for schedules that keep the project's own windows.
        if problem.windows().is_some() {
            return Ok(own);
        }
        let anything = Options {
            target: Some(Target::Reliability(NEXT_TO_NOTHING)),
            recovery: request.recovery,
            ..Options::default()
        };
        let of_all = optima(&anything)?.binding(Limits::of(problem, &anything), schedule);
        let marked = |optimum: Option<Optimum>| {
            optimum.map(|optimum| Optimum {
                is_of_all: true,
                ..optimum
            })
        };
        Ok(Self {
            energy: own.energy.or(marked(of_all.energy)),
            makespan: own.makespan.or(marked(of_all.makespan)),
        })
    }

    /// For optima that are [`binding`](Self::binding).
    pub fn gaps(self, schedule: &Schedule) -> Gaps {
        Gaps {
            makespan: self
                .makespan
                .and_then(|optimum| optimum.gap(schedule.makespan)),
            energy: self.energy.and_then(|optimum| optimum.gap(schedule.energy)),
        }
    }
}

impl Optimum {
    /// A quick bound, which no search has reached, may be the same for a request as for all schedules.
    pub fn is_same_as(self, other: Self) -> bool {
        self == other || (self.reached.or(other.reached).is_none() && self.proved == other.proved)
    }

    /// It says "at most" unless the optimum is known. `None` if the bound is zero and the value is not.
    fn gap(self, value: f64) -> Option<Gap> {
        let share = Some(above(value, self.proved)).filter(|share| share.is_finite())?;
        let words = match self
            .reached
            .map(|reached| (above(reached, self.proved), above(value, reached)))
        {
            _ if share <= CLOSED => "optimal".into(),
            Some((doubt, least)) if doubt <= PINNED && least > LEAST_SHOWN => {
                format!("{} above the optimum", percent(share))
            }
            Some((_, least)) if least > LEAST_SHOWN => {
                // Rounded outwards, so that the range is a promise.
                let floor = libm::floor(least / LEAST_SHOWN) * LEAST_SHOWN;
                format!(
                    "{} to {} above the optimum",
                    percent(floor),
                    promised(share)
                )
            }
            _ => format!("at most {} above the optimum", promised(share)),
        };
        let words = words
            + if self.is_of_all {
                " with no target or limit"
            } else {
                ""
            };
        Some(Gap { share, words })
    }
}
