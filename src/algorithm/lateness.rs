//! Says which job is late, and which path or processors prove that some job must be.

use super::list::time_frames::{earliest_starts, latest_finishes};
use crate::model::hazard::within;
use crate::model::numeric::{least_by, sorted_by};
use crate::model::problem::Problem;
use crate::model::schedule::{Lateness, Overrun};
use crate::model::text::{counted, listed, rounded, shortened};
use crate::model::units::Dimension;
use crate::model::windows::Windows;

const DIGITS: usize = 5;
const MOST_NAMES: usize = 6;
/// The sets of processors, and the starts of an interval, at which demand is held against supply.
const MOST_SETS: usize = 32;
const MOST_STARTS: usize = 32;

fn time(problem: &Problem, time: f64) -> String {
    problem
        .units()
        .exact(Dimension::Time, rounded(time, DIGITS))
}

/// `steer #3 is late by 1.2 ms: it finishes at 20.2 ms and is due at 19 ms`.
pub fn words(problem: &Problem, lateness: Lateness) -> String {
    let (name, by) = (
        |job| problem.jobs().name(job),
        time(problem, lateness.worst.amount()),
    );
    let worst = match lateness.worst {
        Overrun::Late { job, finish, due } => format!(
            "{} is late by {by}: it finishes at {} and is due at {}",
            name(job),
            time(problem, finish),
            time(problem, due)
        ),
        Overrun::Collides { job, next, .. } => format!(
            "the table cannot repeat: {} runs {by} past the start of {} in another turn",
            name(job),
            name(next)
        ),
    };
    match lateness.count {
        1 => worst,
        count => format!("{worst} (the worst of {})", counted(count, "overrun")),
    }
}

/// Why no schedule is on time, if a quick argument shows it. Each job is taken at its shortest.
pub fn proof(problem: &Problem, windows: &Windows) -> Option<String> {
    let durations = Vec::from_iter((0..problem.task_count()).map(|job| problem.least_time(job)));
    let frames = Frames {
        problem,
        windows,
        starts: earliest_starts(problem, &durations),
        finishes: latest_finishes(problem, &windows.dues, &durations),
        durations,
    };
    (frames.long_path())
        .or_else(|| frames.long_task())
        .or_else(|| frames.overloaded_processors())
}

struct Frames<'a> {
    problem: &'a Problem,
    windows: &'a Windows,
    durations: Vec<f64>,
    starts: Vec<f64>,
    finishes: Vec<f64>,
}

impl Frames<'_> {
    fn names(&self, jobs: impl Iterator<Item = usize>, separator: &str) -> String {
        listed(
            jobs.map(|job| self.problem.jobs().name(job)),
            separator,
            MOST_NAMES,
        )
    }

    fn long_path(&self) -> Option<String> {
        let (problem, dues) = (self.problem, &self.windows.dues);
        let finish = |job: usize| self.starts[job] + self.durations[job];
        let late = (0..dues.len()).filter(|&job| !within(finish(job), dues[job]));
        let last = least_by(late, |job| dues[job])?;
        let holder = |&job: &usize| {
            let mut inputs = problem
                .graph()
                .predecessors(job)
                .iter()
                .map(|link| link.task);
            inputs.find(|&input| finish(input) == self.starts[job])
        };
        let path = Vec::from_iter(std::iter::successors(Some(last), holder));
        let first = path[path.len() - 1];
        Some(format!(
            "{}{} takes at least {} at full speed, and has {} between its release and its deadline",
            if path.len() > 1 { "the path " } else { "" },
            self.names(path.iter().rev().copied(), " → "),
            time(problem, finish(last) - self.starts[first]),
            time(problem, (dues[last] - self.starts[first]).max(0.0))
        ))
    }

    /// However long its deadline, a task's jobs run one after another.
    fn long_task(&self) -> Option<String> {
        let (problem, jobs) = (self.problem, self.problem.jobs());
        let period =
            |job: usize| Some(problem.period()? / jobs.of_task(jobs.all[job].task).len() as f64);
        let job = (0..jobs.all.len())
            .find(|&job| period(job).is_some_and(|period| !within(self.durations[job], period)))?;
        Some(format!(
            "{} takes at least {} at full speed, but comes every {}, and one job of a task must end before the next starts",
            jobs.name(job),
            time(problem, self.durations[job]),
            time(problem, period(job)?)
        ))
    }

    /// Each set of processors that some task is confined to, the smallest first, and then all of them.
    fn processor_sets(&self) -> Vec<Vec<usize>> {
        let (problem, mut sets) = (self.problem, Vec::new());
        for job in 0..problem.task_count() {
            let hosts = Vec::from_iter(problem.hosts(job));
            if sets.len() < MOST_SETS && !sets.contains(&hosts) {
                sets.push(hosts);
            }
        }
        sets.push(Vec::from_iter(0..problem.processor_count()));
        let by_size = sorted_by(0..sets.len(), |set| sets[set].len() as f64);
        by_size.into_iter().map(|set| sets[set].clone()).collect()
    }

    fn overloaded_processors(&self) -> Option<String> {
        let problem = self.problem;
        self.processor_sets().into_iter().find_map(|set| {
            let is_confined = |&job: &usize| {
                problem
                    .hosts(job)
                    .all(|host| set.binary_search(&host).is_ok())
            };
            let jobs = sorted_by((0..problem.task_count()).filter(is_confined), |job| {
                self.finishes[job]
            });
            let (jobs, length) = self.overload(&jobs, set.len() as f64)?;
            let processors = set
                .iter()
                .map(|&host| shortened(problem.name_of_processor(host), 40));
            let longest_first = sorted_by(jobs.iter().copied(), |job| -self.durations[job]);
            Some(format!(
                "{} cannot fit {} ({}), which can run nowhere else and take at least {} within {}",
                listed(processors, ", ", MOST_NAMES),
                counted(jobs.len(), "job"),
                self.names(longest_first.into_iter(), ", "),
                time(problem, jobs.iter().map(|&job| self.durations[job]).sum()),
                time(problem, length)
            ))
        })
    }

    /// The processor-demand test, on jobs by latest finish: some that take more than so many processors
    /// have in the time that holds them all, and that time.
    fn overload(&self, jobs: &[usize], processors: f64) -> Option<(Vec<usize>, f64)> {
        let mut by_start = sorted_by(jobs.iter().copied(), |job| self.starts[job]);
        by_start.dedup_by_key(|job| self.starts[*job]);
        for from in by_start
            .into_iter()
            .take(MOST_STARTS)
            .map(|job| self.starts[job])
        {
            let (mut inside, mut demand) = (Vec::new(), 0.0);
            for &job in jobs.iter().filter(|&&job| self.starts[job] >= from) {
                inside.push(job);
                demand += self.durations[job];
                if !within(from + demand / processors, self.finishes[job]) {
                    return Some((inside, self.finishes[job] - from));
                }
            }
        }
        let (period, demand) = (
            self.problem.period()?,
            jobs.iter().map(|&job| self.durations[job]).sum::<f64>(),
        );
        (!within(demand, processors * period)).then(|| (jobs.to_vec(), period))
    }
}
