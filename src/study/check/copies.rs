//! From slots to copies: which task and processor each names, and how fast it may be running.

use super::leeway::Leeway;
use super::violation::{Site, ViolationKind, Violations};
use crate::model::given::GivenSlot;
use crate::model::problem::Problem;

use crate::model::numeric::least_by;
use crate::model::physics::cost::FULL_SPEED;
use crate::model::text::{counted, exact, listed, quoted, shortened};
use crate::model::workflow::Workflow;
use std::collections::BTreeSet;

/// Far past any real schedule's end, and near enough for a chart's axis to stay finite.
const LATEST_TIME: f64 = 1e200;
/// A frequency this near to one that the processor has, as a share, is that one.
const SAME_FREQUENCY: f64 = 1e-9;
const LONGEST_NAME: usize = 60;
const MOST_LEVELS_LISTED: usize = 8;

/// A slot whose task and processor are the project's.
#[derive(Clone, Copy)]
pub struct Copy<'a> {
    pub slot: &'a GivenSlot,
    pub task: usize,
    /// Its place among all the jobs.
    pub job: usize,
    /// Which of its task's jobs it is, if there are several.
    number: Option<usize>,
    pub processor: usize,
    /// Its time at full speed, unless it cannot run there.
    pub work: Option<f64>,
    /// `None` until it is set, and where the processor has no such frequency.
    pub range: Option<FrequencyRange>,
}

/// The frequency that a slot gives, and those of its processor that could have been rounded to it.
#[derive(Clone, Copy)]
pub struct FrequencyRange {
    pub written: f64,
    pub slowest: f64,
    pub fastest: f64,
}

/// Charts show a task's label, and a schedule's file has its id, so a message gives both.
pub fn task_name(workflow: &Workflow, task: usize) -> String {
    let task = &workflow.tasks[task];
    let [name, id] = [task.name(), &task.id]
        .map(|words| shortened(words, LONGEST_NAME).replace(char::is_control, " "));
    if name == id {
        id
    } else {
        format!("{name} ({id})")
    }
}

impl Copy<'_> {
    pub fn host(&self) -> String {
        shortened(&self.slot.processor, LONGEST_NAME).replace(char::is_control, " ")
    }

    /// `T3`, or `T3 #2`.
    pub fn job_name(&self, workflow: &Workflow) -> String {
        task_name(workflow, self.task)
            + &self
                .number
                .map(|number| format!(" #{number}"))
                .unwrap_or_default()
    }

    /// `T3 on P1`.
    pub fn name(&self, workflow: &Workflow) -> String {
        format!("{} on {}", self.job_name(workflow), self.host())
    }

    /// As written, or else the soonest that it can be.
    pub fn end(&self) -> f64 {
        let shortest = self
            .work
            .zip(self.range)
            .map_or(0.0, |(work, range)| work / range.fastest);
        self.slot
            .finish
            .unwrap_or(self.slot.start + shortest)
            .max(self.slot.start)
    }

    /// Reports a fault of the copy as a whole.
    pub fn fault(
        &self,
        violations: &mut Violations,
        kind: ViolationKind,
        message: impl FnOnce() -> String,
    ) {
        let site = Site {
            tasks: &[&self.slot.task],
            processor: Some(&self.slot.processor),
            span: Some((self.slot.start, self.end())),
        };
        violations.add(kind, site, message);
    }
}

/// The slots that can be judged further. Whatever is wrong with their names is reported.
pub fn identify<'a>(
    workflow: &Workflow,
    problem: &Problem,
    slots: &'a [GivenSlot],
    violations: &mut Violations,
) -> Vec<Copy<'a>> {
    let (tasks, processors) = (workflow.task_indices(), workflow.processor_indices());
    let (mut copies, mut taken) = (Vec::new(), BTreeSet::new());
    let jobs = problem.jobs();
    let (mut is_named, mut counts) = (vec![false; jobs.all.len()], vec![0; jobs.all.len()]);
    for slot in slots {
        let mut reject = |kind, message: &dyn Fn() -> String| {
            let site = Site {
                tasks: &[&slot.task],
                processor: Some(&slot.processor),
                span: None,
            };
            violations.add(kind, site, message);
        };
        let Some(&task) = tasks.get(slot.task.as_str()) else {
            reject(ViolationKind::UnknownTask, &|| {
                format!("the project has no task {}", quoted(&slot.task))
            });
            continue;
        };
        let count = jobs.of_task(task).len();
        let Some(job) = slot
            .job
            .or((count == 1).then_some(0))
            .and_then(|number| jobs.find(task, number))
        else {
            reject(ViolationKind::UnknownJob, &|| {
                let given = slot.job.map_or(
                    "one of its slots does not say which it is".into(),
                    |number| format!("a slot names job {number}"),
                );
                format!(
                    "{} has {}, numbered from 0, but {given}",
                    task_name(workflow, task),
                    counted(count, "job")
                )
            });
            continue;
        };
        is_named[job] = true;
        let name = || task_name(workflow, task) + &jobs.suffix(job);
        let Some(&processor) = processors.get(slot.processor.as_str()) else {
            reject(ViolationKind::UnknownProcessor, &|| {
                format!(
                    "{} is on {}, but the project has no such processor",
                    name(),
                    quoted(&slot.processor)
                )
            });
            continue;
        };
        if ![slot.start, slot.finish.unwrap_or(0.0)]
            .iter()
            .all(|time| time.abs() <= LATEST_TIME)
        {
            reject(ViolationKind::BadStart, &|| {
                format!(
                    "{} has a start or a finish that is too large to use",
                    name()
                )
            });
            continue;
        }
        let copy = Copy {
            slot,
            task,
            job,
            number: (count > 1).then_some(jobs.all[job].number),
            processor,
            work: workflow.time(task, processor),
            range: None,
        };
        if !problem.is_standby() && !taken.insert((job, processor)) {
            copy.fault(violations, ViolationKind::RepeatedCopy, || {
                format!(
                    "{} is on {} a second time, at {}; copies must be on different processors, unless backups are allowed",
                    name(),
                    copy.host(),
                    exact(slot.start)
                )
            });
            continue;
        }
        counts[job] += 1;
        if counts[job] > problem.most_copies() {
            copy.fault(violations, ViolationKind::TooManyCopies, || {
                format!(
                    "{} at {} is past the limit of {} copies of one job",
                    copy.name(workflow),
                    exact(slot.start),
                    problem.most_copies()
                )
            });
            continue;
        }
        if copy.work.is_none() {
            copy.fault(violations, ViolationKind::CannotRun, || {
                format!("{} cannot run on {}", name(), copy.host())
            });
        }
        copies.push(copy);
    }
    for job in (0..is_named.len()).filter(|&job| !is_named[job]) {
        let task = jobs.all[job].task;
        let site = Site {
            tasks: &[&workflow.tasks[task].id],
            processor: None,
            span: None,
        };
        violations.add(ViolationKind::MissingTask, site, || {
            format!(
                "{}{} is not scheduled",
                task_name(workflow, task),
                jobs.suffix(job)
            )
        });
    }
    copies
}

/// Gives each copy its range of frequencies, and reports the frequencies that cannot be.
pub fn set_frequency_ranges(
    workflow: &Workflow,
    copies: &mut [Copy],
    leeway: Leeway,
    violations: &mut Violations,
) {
    for copy in copies.iter_mut() {
        let range = match workflow.cluster_of(copy.processor) {
            Some(_) => at_level(workflow, copy, leeway),
            None => in_range(workflow, copy, leeway),
        };
        copy.range = range.as_ref().ok().copied();
        if let Err(reason) = range {
            copy.fault(violations, ViolationKind::BadFrequency, || {
                format!("{} runs at {reason}", copy.name(workflow))
            });
        }
    }
    check_shared_clocks(workflow, copies, violations);
}

fn in_range(workflow: &Workflow, copy: &Copy, leeway: Leeway) -> Result<FrequencyRange, String> {
    let lowest = workflow.processors[copy.processor].min_frequency;
    let written = match (copy.slot.frequency, copy.slot.mhz) {
        (None, Some(mhz)) => {
            return Err(format!(
                "{} MHz, but {} has no levels; give a share of full speed",
                exact(mhz),
                copy.host()
            ));
        }
        (frequency, _) => frequency.unwrap_or(FULL_SPEED),
    };
    let doubt = if copy.slot.frequency.is_some() {
        leeway.frequency
    } else {
        0.0
    };
    let reach = doubt + SAME_FREQUENCY * lowest;
    if !(lowest - reach..=FULL_SPEED + reach).contains(&written) {
        return Err(format!(
            "frequency {}, but {} has only {} to 1",
            exact(written),
            copy.host(),
            exact(lowest)
        ));
    }
    let [slowest, written, fastest] = [written - doubt, written, written + doubt]
        .map(|frequency| frequency.clamp(lowest, FULL_SPEED));
    Ok(FrequencyRange {
        written,
        slowest,
        fastest,
    })
}

fn at_level(workflow: &Workflow, copy: &Copy, leeway: Leeway) -> Result<FrequencyRange, String> {
    const WHOLE_MHZ: f64 = 0.5;
    let cluster = &workflow.clusters[workflow.processors[copy.processor].cluster.unwrap_or(0)];
    let (top, GivenSlot { frequency, mhz, .. }) = (cluster.top_mhz(), copy.slot);
    let level = cluster.mhz_at(
        mhz.map(|mhz| mhz / top)
            .or(*frequency)
            .unwrap_or(FULL_SPEED),
    );
    let is_near =
        |written: f64, own: f64, doubt: f64| (written - own).abs() <= doubt + SAME_FREQUENCY * own;
    let levels = |show: &dyn Fn(f64) -> String| {
        let rising = cluster.rising_levels();
        let nearest =
            least_by(0..rising.len(), |index| (rising[index].mhz - level).abs()).unwrap_or(0);
        let shown = &rising[nearest.saturating_sub(1)..rising.len().min(nearest + 2)];
        listed(
            shown.iter().map(|level| show(level.mhz)),
            ", ",
            MOST_LEVELS_LISTED,
        )
    };
    match (*mhz, *frequency) {
        (Some(mhz), _)
            if !is_near(mhz, level, if mhz.fract() == 0.0 { WHOLE_MHZ } else { 0.0 }) =>
        {
            Err(format!(
                "{} MHz, which is no level of {}; the nearest are {}",
                exact(mhz),
                copy.host(),
                levels(&exact)
            ))
        }
        (Some(mhz), Some(frequency)) if !is_near(frequency, level / top, leeway.frequency) => {
            Err(format!(
                "both {} MHz and frequency {}, which disagree",
                exact(mhz),
                exact(frequency)
            ))
        }
        (None, Some(frequency)) if !is_near(frequency, level / top, leeway.frequency) => {
            Err(format!(
                "frequency {}, which is no level of {}; the nearest are {}",
                exact(frequency),
                copy.host(),
                levels(&|mhz| format!("{:.4} ({} MHz)", mhz / top, exact(mhz)))
            ))
        }
        _ => Ok(FrequencyRange {
            written: level / top,
            slowest: level / top,
            fastest: level / top,
        }),
    }
}

/// The level that most copies have is taken for the clock's, and the others are at fault.
fn check_shared_clocks(workflow: &Workflow, copies: &[Copy], violations: &mut Violations) {
    let shared = workflow
        .clusters
        .iter()
        .enumerate()
        .filter(|(_, cluster)| cluster.shared_clock);
    for (index, cluster) in shared {
        let is_on_it = |copy: &&Copy| workflow.processors[copy.processor].cluster == Some(index);
        let on_it = copies.iter().filter(is_on_it);
        let on_it: Vec<(&Copy, f64)> = on_it
            .filter_map(|copy| Some((copy, cluster.mhz_at(copy.range?.written))))
            .collect();
        let users = |level: usize| {
            on_it
                .iter()
                .filter(|(_, mhz)| *mhz == cluster.levels[level].mhz)
                .count()
        };
        let commonest =
            least_by(0..cluster.levels.len(), |level| -(users(level) as f64)).unwrap_or(0);
        let clock = cluster.levels[commonest].mhz;
        let Some((other, _)) = on_it.iter().find(|(_, mhz)| *mhz == clock) else {
            continue;
        };
        for (copy, mhz) in on_it.iter().filter(|(_, mhz)| *mhz != clock) {
            copy.fault(violations, ViolationKind::SharedClock, || {
                format!(
                    "{} runs at {} MHz and {} at {}, but the cores of {} share one clock for the whole schedule",
                    copy.name(workflow),
                    exact(*mhz),
                    other.name(workflow),
                    exact(clock),
                    quoted(&cluster.id)
                )
            });
        }
    }
}
