//! A schedule under construction, one task at a time: what the list schedulers have in common.

use super::context::Context;
use super::reach::Reach;
use super::shares::Shares;
use super::timeline::Timeline;
use super::trace::{Choice, Prospect, Rule};
use crate::model::hazard::Replicas;
use crate::model::numeric::{larger, smaller, sorted_by};
use crate::model::physics::cost::FULL_SPEED;
use crate::model::physics::evaluate;
use crate::model::schedule::{Placement, Span};

/// The allowance of a task whose algorithm takes no notice of the target. It is finite, so that
/// it still rules out the processors where the task cannot run.
pub const UNLIMITED: f64 = f64::MAX;

/// Why a task goes where it does. It is only read when someone is watching.
pub struct Reason<'a> {
    pub rule: Rule,
    /// The hazard that the task may have, or [`UNLIMITED`].
    pub allowance: f64,
    /// By processor; empty if the rule has no score.
    pub scores: &'a [f64],
    /// By processor; empty if all are weighed at full speed.
    pub frequencies: &'a [f64],
}

impl Reason<'_> {
    pub fn new(rule: Rule, allowance: f64) -> Self {
        Self {
            rule,
            allowance,
            scores: &[],
            frequencies: &[],
        }
    }

    #[inline(always)]
    fn frequency(&self, processor: usize) -> f64 {
        self.frequencies
            .get(processor)
            .copied()
            .unwrap_or(FULL_SPEED)
    }
}

pub struct Builder<'a> {
    pub context: Context<'a>,
    pub timeline: Timeline<'a>,
    pub plan: Vec<Placement>,
    /// The start and finish of each copy in the plan.
    pub spans: Vec<Span>,
    /// The hazard of the tasks placed so far.
    pub used: f64,
    reach: Option<Reach<'a>>,
}

impl<'a> Builder<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let timeline = Timeline::appending(context.problem);
        Self {
            context,
            timeline,
            plan: Vec::new(),
            spans: Vec::new(),
            used: 0.0,
            reach: Reach::new(context.problem),
        }
    }

    pub fn filling_gaps(context: Context<'a>) -> Self {
        Self {
            timeline: Timeline::filling_gaps(context.problem),
            ..Self::new(context)
        }
    }

    /// The plan that results from calling `place` for each task in order.
    pub fn plan(context: Context<'a>, mut place: impl FnMut(&mut Self, usize)) -> Vec<Placement> {
        let mut builder = Self::new(context);
        context
            .order
            .tasks
            .iter()
            .for_each(|&task| place(&mut builder, task));
        builder.plan
    }

    #[inline]
    pub fn finish(&self, task: usize, processor: usize, frequency: f64) -> f64 {
        self.timeline
            .span(Placement::at_full_speed(task, processor).at(frequency))
            .finish
    }

    /// The hazard that the task may have. One that is not critical has none to spend, and needs none.
    #[inline(always)]
    pub fn allowance(&self, shares: &Shares, task: usize) -> f64 {
        shares.allowance(task, self.used) * self.context.problem.exposure(task) + 0.0
    }

    /// The hazard that a single copy may have. A task that cannot keep to its share gets its least hazard.
    #[inline(always)]
    pub fn single_copy_allowance(&self, shares: &Shares, task: usize) -> f64 {
        larger(
            self.allowance(shares, task),
            self.context.problem.least_hazards()[task],
        )
    }

    /// Places the task on the processor of least energy at full speed within `allowance`.
    #[inline(always)]
    pub fn place_cheapest(&mut self, task: usize, allowance: f64) {
        let problem = self.context.problem;
        let (energies, hazards) = (problem.energies(task), problem.hazards(task));
        let mut best: Option<usize> = None;
        for &processor in self.context.order.cheapest(problem, task) {
            let processor = usize::from(processor);
            if best.is_some_and(|best| energies[processor] > energies[best]) {
                break;
            }
            let finish = |processor| self.finish(task, processor, FULL_SPEED);
            let earlier = |best| finish(processor) < finish(best);
            if hazards[processor] <= allowance && best.is_none_or(earlier) {
                best = Some(processor);
            }
        }
        self.place(
            task,
            &[best.unwrap_or(0)],
            &Reason::new(Rule::LeastEnergy, allowance),
        );
    }

    /// The processors where the task can run, by rising `key`, then earlier finish, then file order.
    pub fn ranked(&self, task: usize, key: &[f64]) -> Vec<usize> {
        sorted_by(self.by_finish(task), |processor| key[processor])
    }

    /// By processor, at full speed.
    pub fn finishes(&self, task: usize) -> Vec<f64> {
        let mut finishes = vec![0.0; self.context.problem.processor_count()];
        self.timeline.finishes(task, &mut finishes);
        finishes
    }

    fn by_finish(&self, task: usize) -> Vec<usize> {
        let finishes = self.finishes(task);
        sorted_by(self.context.problem.hosts(task), |processor| {
            finishes[processor]
        })
    }

    /// Adds full-speed copies on `processors`, in turn, until the task is within its share.
    pub fn replicate(&mut self, task: usize, processors: &[usize], shares: &Shares, rule: Rule) {
        let (allowance, hazards) = (
            self.allowance(shares, task),
            self.context.problem.hazards(task),
        );
        let mut copies = Replicas::NONE;
        let enough = processors.iter().position(|&processor| {
            copies = copies.with(hazards[processor]);
            copies.hazard() <= allowance
        });
        self.place(
            task,
            enough.map_or(processors, |last| &processors[..=last]),
            &Reason::new(rule, allowance),
        );
    }

    /// As many processors as are `wanted`, with others in place of any that would be cut off from the task's data.
    #[cold]
    fn within_reach(&mut self, task: usize, wanted: &[usize], rule: Rule) -> Option<Vec<usize>> {
        let others = match rule.is_for_time_alone() {
            true => self.by_finish(task),
            false => self.ranked(task, self.context.problem.hazards(task)),
        };
        let reach = self.reach.as_mut()?;
        let choices = wanted
            .iter()
            .chain(others.iter().filter(|other| !wanted.contains(other)));
        let admitted = Vec::from_iter(
            choices
                .copied()
                .filter(|&host| reach.admit(task, host))
                .take(wanted.len()),
        );
        // At a dead end any processor that can run it will do, for the plan to be refused by name.
        Some(if admitted.is_empty() {
            others[..1].to_vec()
        } else {
            admitted
        })
    }

    /// Puts a copy of the task on each of `processors`.
    #[inline(always)]
    pub fn place(&mut self, task: usize, processors: &[usize], reason: &Reason) {
        let reachable = self
            .reach
            .is_some()
            .then(|| self.within_reach(task, processors, reason.rule))
            .flatten();
        let rule = match &reachable {
            Some(others) if others != processors => Rule::WithinReach,
            _ => reason.rule,
        };
        let processors = reachable.as_deref().unwrap_or(processors);
        let prospects = self.context.trace.map(|_| self.prospects(task, reason));
        let mut copies = Replicas::NONE;
        for &processor in processors {
            let placement =
                Placement::at_full_speed(task, processor).at(reason.frequency(processor));
            copies = copies.with(
                self.context
                    .problem
                    .hazard(task, processor, placement.frequency),
            );
            self.spans.push(self.timeline.place(placement));
            self.plan.push(placement);
        }
        self.used += copies.hazard();
        if let Some(prospects) = prospects {
            self.record(task, processors, &Reason { rule, ..*reason }, prospects);
        }
    }

    #[cold]
    fn prospects(&self, task: usize, reason: &Reason) -> Vec<Prospect> {
        let problem = self.context.problem;
        let prospect = |processor| {
            let frequency = reason.frequency(processor);
            let Span { start, finish } = self
                .timeline
                .span(Placement::at_full_speed(task, processor).at(frequency));
            Prospect {
                processor,
                frequency,
                ready: self.timeline.ready(task, processor),
                start,
                finish,
                energy: problem.energy(task, processor, frequency),
                hazard: problem.hazard(task, processor, frequency),
                score: reason.scores.get(processor).copied(),
            }
        };
        problem.hosts(task).map(prospect).collect()
    }

    #[cold]
    fn record(&self, task: usize, chosen: &[usize], reason: &Reason, prospects: Vec<Prospect>) {
        self.context.record(|trace| {
            let placed = self.plan.iter().zip(&self.spans).skip(trace.runs.len());
            trace.runs.extend(
                placed.map(|(&copy, &span)| evaluate::run(self.context.problem, copy, span)),
            );
            trace.choices.push(Choice {
                task,
                rule: reason.rule,
                allowance: Some(reason.allowance).filter(|&allowance| allowance < UNLIMITED),
                prospects,
                chosen: chosen.to_vec(),
                rivals: Vec::new(),
                rival_count: 0,
                used: self.used,
                placed: self.plan.len(),
            });
        });
    }
}

/// The processor of least score among those whose cost is within `limit`. Ties go to the earlier finish,
/// then to file order.
#[inline(always)]
pub fn least_score(scores: &[f64], finishes: &[f64], costs: &[f64], limit: f64, tie: f64) -> usize {
    // An infinite cost means that the task cannot run there.
    let limit = smaller(limit, UNLIMITED);
    let (mut best, mut best_score, mut best_finish) = (0, f64::INFINITY, f64::INFINITY);
    for (processor, (&score, &finish)) in scores.iter().zip(finishes).enumerate() {
        if score <= best_score + tie
            && costs[processor] <= limit
            && (score < best_score - tie || finish < best_finish)
        {
            (best, best_score, best_finish) = (processor, score, finish);
        }
    }
    best
}
