//! Works out a task's times on a platform from those that are kept for others.
//!
//! A time never goes to another kind of processor unasked. Each processor takes the first of these:
//!
//! 1. the times that the user has named for its kind;
//! 2. those of its namesake, on a kept platform that has one for every processor;
//! 3. those of a kind with the same name;
//! 4. the shortest, if the task's times are all on processors that are only numbered;
//! 5. the times that the user has named for all other kinds.

mod answers;
mod kinds;
mod words;

use super::numeric::greatest;
use super::platform::Platform;
use super::task::{KeptTime, Provenance, Source, Task, Time, worked_out};
pub use answers::{KindQuestion, Stop, TimesFrom};
use kinds::{Kind, is_numbered, kinds_of};

/// A kind of processor on a kept platform, for which the user has stated times.
struct Measured {
    platform: usize,
    kind: Kind,
}

impl Measured {
    /// The shortest on any of its processors. The outer `None` is for a task that states none there.
    fn time_of(&self, task: &Task) -> Option<Option<f64>> {
        let kept = task.kept_on(self.platform)?;
        let processors = self.kind.processors.iter();
        let stated = processors.filter(|&&processor| kept.provenance.is_stated_on(processor));
        let mut times = stated
            .map(|&processor| kept.time.on(processor, 1.0))
            .peekable();
        times.peek()?;
        Some(times.flatten().reduce(f64::min))
    }
}

/// Whose times one kind of the new platform takes.
struct Plan {
    kind: Kind,
    /// Places among the measured kinds, each with what its times are multiplied by.
    by_name: Vec<(usize, f64)>,
    /// The user's answers that cover it, in order. A later one serves the tasks that an earlier one does not.
    answers: Vec<Answer>,
}

#[derive(Clone)]
struct Answer {
    /// Places among the measured kinds. There are none if the answer was `none`.
    kinds: Vec<usize>,
    /// Whether it is about one kind of the new platform alone.
    is_singled_out: bool,
    /// The speed of a processor on which these times hold as they are.
    speed: f64,
}

impl Plan {
    /// The answers that it is likely to use.
    fn main_answers(&self) -> impl Iterator<Item = &Answer> {
        let is_settled =
            !self.by_name.is_empty() || self.answers.iter().any(|answer| answer.is_singled_out);
        self.answers
            .iter()
            .filter(move |answer| answer.is_singled_out || !is_settled)
    }
}

struct Carrier<'a> {
    platform: &'a Platform,
    /// The newest platform first.
    measured: Vec<Measured>,
    /// Kept platforms, the newest first, each with the namesake of every new processor.
    namesakes: Vec<(usize, Vec<usize>)>,
    is_numbered: Vec<bool>,
    plans: Vec<Plan>,
    top_speed: f64,
}

/// How one time was found.
#[derive(Clone, Copy, PartialEq)]
enum Route {
    Name,
    Shortest,
    Answer,
}

/// Why a task's times cannot be given yet.
struct Unanswered {
    plans: Vec<usize>,
    /// Whether the task could run somewhere if those plans took no times.
    can_go_without: bool,
}

/// Every chip has a `cpu0`, so a core's name is not enough.
fn namesakes(old: &Platform, new: &Platform) -> Option<Vec<usize>> {
    let top_mhz = |platform: &Platform, core| Some(platform.cluster_of(core)?.top_mhz());
    let namesake = |core: usize| {
        let id = &new.processors[core].id;
        let found = old.processors.iter().position(|old| old.id == *id)?;
        let own = top_mhz(old, found);
        (own.is_none() || own == top_mhz(new, core)).then_some(found)
    };
    (0..new.processors.len()).map(namesake).collect()
}

fn scaled(time: Option<f64>, factor: f64) -> Option<f64> {
    time.map(|time| match factor {
        1.0 => time,
        _ => worked_out(time * factor),
    })
}

impl<'a> Carrier<'a> {
    fn new(platform: &'a Platform, kept: &[Platform], tasks: &[&mut Task]) -> Self {
        let newest_first = || kept.iter().enumerate().rev();
        let kinds = newest_first().flat_map(|(platform, old)| {
            let kinds = kinds_of(old).into_iter();
            kinds.map(move |kind| Measured { platform, kind })
        });
        let is_stated = |kind: &Measured| tasks.iter().any(|task| kind.time_of(task).is_some());
        let measured: Vec<Measured> = kinds.filter(is_stated).collect();
        let plan = |kind: Kind| {
            let lend = |(place, Measured { kind: old, .. }): (usize, &Measured)| {
                // The same core takes the same number of cycles at another clock.
                let clocks = old.top_mhz.zip(kind.top_mhz);
                let factor = clocks.map_or(1.0, |(old, new)| old / new);
                old.matches(&kind, platform).then_some((place, factor))
            };
            Plan {
                by_name: measured.iter().enumerate().filter_map(lend).collect(),
                kind,
                answers: Vec::new(),
            }
        };
        Self {
            plans: kinds_of(platform).into_iter().map(plan).collect(),
            namesakes: newest_first()
                .filter_map(|(place, old)| Some((place, namesakes(old, platform)?)))
                .collect(),
            is_numbered: Vec::from_iter(kept.iter().map(is_numbered)),
            top_speed: greatest(
                (0..platform.processors.len())
                    .filter(|&k| !platform.is_accelerator(k))
                    .map(|k| platform.speed(k)),
            ),
            platform,
            measured,
        }
    }

    fn speed_of(&self, plan: &Plan) -> f64 {
        greatest(plan.kind.processors.iter().map(|&k| self.platform.speed(k)))
    }

    /// An answer's times hold as they are on the kind that has their name, or else on the fastest that takes them.
    fn speed_for(&self, kinds: &[usize]) -> f64 {
        let by_name = self.plans.iter().find_map(|plan| {
            let (_, factor) = plan
                .by_name
                .iter()
                .find(|(place, _)| kinds.contains(place))?;
            Some(self.speed_of(plan) * factor)
        });
        let takes_them = |plan: &&Plan| plan.main_answers().any(|answer| answer.kinds == kinds);
        let speeds = self
            .plans
            .iter()
            .filter(takes_them)
            .map(|plan| self.speed_of(plan));
        by_name
            .or(speeds.reduce(f64::max))
            .unwrap_or(self.top_speed)
    }

    fn set_answer_speeds(&mut self) {
        for index in 0..self.plans.len() {
            for answer in 0..self.plans[index].answers.len() {
                self.plans[index].answers[answer].speed =
                    self.speed_for(&self.plans[index].answers[answer].kinds);
            }
        }
    }

    /// As a single time, if the task states times only on numbered processors.
    fn shortest(&self, task: &Task) -> Option<f64> {
        let mut stated = task
            .kept
            .iter()
            .filter(|kept| kept.provenance.has_stated_times());
        if !stated.all(|kept| self.is_numbered[kept.platform]) {
            return None;
        }
        let newest = self.measured.iter().find_map(|old| old.time_of(task)?);
        scaled(newest, self.top_speed).or(task.single_time())
    }

    fn by_name(&self, plan: &Plan, task: &Task) -> Option<Option<f64>> {
        let lent = |&(place, factor): &(usize, f64)| {
            Some(scaled(self.measured[place].time_of(task)?, factor))
        };
        plan.by_name.iter().find_map(lent)
    }

    /// The time, and the speed at which it holds, by the first answer that says anything of this task.
    fn by_answer(
        &self,
        plan: &Plan,
        task: &Task,
        is_singled_out: bool,
    ) -> Option<(Option<f64>, f64)> {
        let mut answers = plan
            .answers
            .iter()
            .filter(|answer| answer.is_singled_out == is_singled_out);
        answers.find_map(|answer| match &answer.kinds[..] {
            [] => Some((task.single_time(), 1.0)),
            kinds => Some((
                kinds
                    .iter()
                    .find_map(|&place| self.measured[place].time_of(task))?,
                answer.speed,
            )),
        })
    }

    fn on_namesake(&self, task: &Task, processor: usize) -> Option<Option<f64>> {
        self.namesakes.iter().find_map(|(platform, places)| {
            let (kept, place) = (task.kept_on(*platform)?, places[processor]);
            match (&kept.time, kept.provenance.source) {
                (Time::Scaled(_), _) => None,
                (_, Source::Single(_)) if kept.provenance.typed.is_empty() => None,
                (_, Source::Single(time)) if !kept.provenance.is_stated_on(place) => Some(
                    (!self.platform.is_accelerator(processor))
                        .then(|| time / self.platform.speed(processor)),
                ),
                (Time::Each(times), _) => Some(times[place]),
            }
        })
    }

    /// The task's time and the routes that it took.
    fn time_of(&self, task: &Task) -> Result<(Time, Vec<Route>), Unanswered> {
        let mut times = vec![None; self.platform.processors.len()];
        let (mut routes, mut open) = (Vec::new(), Vec::new());
        let shortest = self.shortest(task);
        for (index, plan) in self.plans.iter().enumerate() {
            let (by_name, for_kind) = (self.by_name(plan, task), self.by_answer(plan, task, true));
            // Once the user has answered, a task that no answer is about falls back on its single time.
            let single = task.single_time().filter(|_| !plan.answers.is_empty());
            let for_all = self
                .by_answer(plan, task, false)
                .or(single.map(|time| (Some(time), 1.0)));
            for &processor in &plan.kind.processors {
                let speed = self.platform.speed(processor);
                let answered = |(time, at_speed): (Option<f64>, f64)| {
                    (scaled(time, at_speed / speed), Route::Answer)
                };
                let named = self.on_namesake(task, processor).or(by_name);
                // An accelerator runs only what has been timed on it.
                if self.platform.is_accelerator(processor) && for_kind.is_none() && named.is_none()
                {
                    continue;
                }
                let found = (for_kind.map(answered))
                    .or(named.map(|time| (time, Route::Name)))
                    .or(shortest.map(|time| (Some(time / speed), Route::Shortest)))
                    .or(for_all.map(answered));
                match found {
                    Some((time, route)) => {
                        times[processor] = time;
                        routes.push(route);
                    }
                    None => open.push(index),
                }
            }
        }
        match shortest {
            _ if !open.is_empty() => Err(Unanswered {
                plans: open,
                can_go_without: times.iter().any(Option::is_some) || task.single_time().is_some(),
            }),
            Some(time) if routes.iter().all(|&route| route == Route::Shortest) => {
                Ok((Time::Scaled(time), routes))
            }
            _ => Ok((Time::Each(times.into()), routes)),
        }
    }

    /// Whether the shortest time lets the task run where it may not have been meant to.
    fn was_barred(&self, task: &Task) -> bool {
        let is_barred =
            |kept: &KeptTime| matches!(&kept.time, Time::Each(times) if times.contains(&None));
        task.kept
            .iter()
            .any(|kept| self.is_numbered[kept.platform] && is_barred(kept))
    }
}

/// Gives each of the tasks its times on `platform`, and returns sentences on how.
pub fn carry(
    mut tasks: Vec<&mut Task>,
    kept: &[Platform],
    platform: &Platform,
    answers: &[TimesFrom],
) -> Result<Vec<String>, Stop> {
    if tasks.is_empty() {
        return Ok(Vec::new());
    }
    let mut carrier = Carrier::new(platform, kept, &tasks);
    for answer in answers {
        carrier.take_answer(answer)?;
    }
    carrier.set_answer_speeds();
    let mut is_open = vec![false; carrier.plans.len()];
    let mut is_offered = vec![false; carrier.measured.len()];
    let (mut counts, mut barred, mut can_go_without) = ([0; 3], 0, true);
    for task in &mut tasks {
        match carrier.time_of(task) {
            Ok((Time::Each(times), _)) if times.iter().all(Option::is_none) => {
                return Err(carrier.nowhere_to_run(task).into());
            }
            Ok((time, routes)) => {
                for route in [Route::Name, Route::Shortest, Route::Answer] {
                    counts[route as usize] += usize::from(routes.contains(&route));
                }
                barred +=
                    usize::from(routes.contains(&Route::Shortest) && carrier.was_barred(task));
                (task.time, task.provenance) = (time, Provenance::of(Source::Copied));
            }
            Err(open) => {
                can_go_without &= open.can_go_without;
                open.plans.into_iter().for_each(|plan| is_open[plan] = true);
                for (kind, is_offered) in carrier.measured.iter().zip(&mut is_offered) {
                    *is_offered |= kind.time_of(task).is_some();
                }
            }
        }
    }
    if is_open.contains(&true) {
        return Err(Stop::Question(carrier.question(
            &is_open,
            &is_offered,
            can_go_without,
        )));
    }
    Ok(carrier.tell(counts, barred))
}
