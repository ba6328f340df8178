//! Copies of tasks, by index: placed, timed, and as a finished schedule.

use super::hazard::{self, Replicas};
use super::numeric::greatest;
use super::physics::cost::FULL_SPEED;

use super::workflow::Workflow;
use serde::{Deserialize, Serialize};

/// One copy of a [`Problem`](super::problem::Problem)'s task, which is a job, not yet timed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub task: usize,
    pub processor: usize,
    pub frequency: f64,
    /// It is held back until then, to leave room for another in a table that wraps round.
    pub not_before: f64,
    /// Under standby it waits for every copy of its task at a lower stage, which a plan lists before it.
    /// So any copy past stage 0 is a backup.
    pub stage: u8,
}

impl Placement {
    #[inline(always)]
    pub fn at_full_speed(task: usize, processor: usize) -> Self {
        Self {
            task,
            processor,
            frequency: FULL_SPEED,
            not_before: 0.0,
            stage: 0,
        }
    }

    #[inline(always)]
    pub fn at(self, frequency: f64) -> Self {
        Self { frequency, ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Span {
    pub start: f64,
    pub finish: f64,
}

/// One copy of a job, placed and timed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// Its place among all the [`Jobs`](super::jobs::Jobs).
    pub job: usize,
    /// The workflow's task, and which of its jobs this is.
    pub task: usize,
    pub number: usize,
    /// Whether its hazard counts towards the schedule's.
    pub is_critical: bool,
    pub processor: usize,
    pub frequency: f64,
    pub start: f64,
    pub finish: f64,
    /// If it runs.
    pub energy: f64,
    pub hazard: f64,
    /// What running it adds to the schedule's energy: its own above idling, and that of the data it sends.
    pub added_energy: f64,
    /// For a backup, the chance that it runs: that every copy which ends by its start has failed.
    pub wake_chance: Option<f64>,
    /// As in a [`Placement`] that would keep it behind the copies that it follows.
    pub stage: u8,
    /// How many copies of its job come before it on its processor.
    pub repeat: u8,
}

impl Run {
    pub fn is_backup(&self) -> bool {
        self.wake_chance.is_some()
    }

    /// The chance that it runs.
    pub fn chance(&self) -> f64 {
        self.wake_chance.unwrap_or(1.0)
    }

    pub fn placement(&self) -> Placement {
        Placement {
            stage: self.stage,
            ..Placement::at_full_speed(self.job, self.processor).at(self.frequency)
        }
    }

    /// Its one or two parts within a table that repeats every `cycle`: the turn, the start and the finish of each.
    pub fn folded(&self, cycle: f64) -> impl Iterator<Item = (f64, f64, f64)> + use<> {
        const ROUNDING: f64 = 1e-9;
        let is_within = self.finish <= cycle * (1.0 + ROUNDING);
        let turn = if is_within {
            0.0
        } else {
            libm::floor(self.start / cycle + ROUNDING)
        };
        let shift = if turn > 0.0 { turn * cycle } else { 0.0 };
        let (start, finish) = ((self.start - shift).max(0.0), self.finish - shift);
        let wraps = finish > cycle * (1.0 + ROUNDING);
        let first = (turn, start, if wraps { cycle } else { finish });
        [first]
            .into_iter()
            .chain(wraps.then(|| (turn + 1.0, 0.0, (finish - cycle).min(cycle))))
    }

    /// The mean power while it runs, if it takes any time.
    pub fn power(&self) -> Option<f64> {
        (self.finish > self.start).then(|| self.energy / (self.finish - self.start))
    }
}

/// One way in which a valid schedule is not on time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Overrun {
    /// The job finishes after it is due.
    Late { job: usize, finish: f64, due: f64 },
    /// When the table repeats, the job is still running as `next` should start.
    Collides { job: usize, next: usize, by: f64 },
}

impl Overrun {
    pub fn amount(self) -> f64 {
        match self {
            Self::Late { finish, due, .. } => finish - due,
            Self::Collides { by, .. } => by,
        }
    }
}

/// All of a schedule's overruns.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lateness {
    pub worst: Overrun,
    pub count: usize,
    pub total: f64,
}

/// Its totals come from [`evaluate`](super::physics::evaluate) alone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    /// Every copy comes after all copies of its task's predecessors, and after the earlier ones on
    /// its processor.
    pub runs: Vec<Run>,
    /// The longest time from the start of a period to the finish of one of its jobs.
    pub makespan: f64,
    /// With those of idling and of transfers. A backup counts by the chance that it runs.
    pub energy: f64,
    /// The time until it can start again, over which idling counts.
    pub cycle: f64,
    pub idle_energy: f64,
    pub transfer_energy: f64,
    /// Only where jobs have windows of their own.
    pub lateness: Option<Lateness>,
    pub hazard: f64,
}

impl Schedule {
    /// Up to the last job that has been placed.
    pub fn job_count(&self) -> usize {
        self.runs.iter().map(|run| run.job + 1).max().unwrap_or(0)
    }

    /// The energy if every backup runs.
    pub fn worst_energy(&self) -> f64 {
        let saved = self
            .runs
            .iter()
            .map(|run| (1.0 - run.chance()) * run.added_energy);
        self.energy + saved.sum::<f64>()
    }

    pub fn backup_count(&self) -> usize {
        self.runs.iter().filter(|run| run.is_backup()).count()
    }

    /// The copies that always run, beyond one of each job.
    pub fn replica_count(&self) -> usize {
        (self.runs.len() - self.backup_count()).saturating_sub(self.job_count())
    }

    /// When the last copy ends.
    pub fn end(&self) -> f64 {
        greatest(self.runs.iter().map(|run| run.finish))
    }

    /// How far its copies reach once they are [folded](Run::folded).
    pub fn drawn_length(&self) -> f64 {
        self.end().min(self.cycle)
    }

    /// By job; zero for one that is not critical, or has not been placed.
    pub fn job_hazards(&self) -> Vec<f64> {
        let mut copies = vec![None; self.job_count()];
        for run in self.runs.iter().filter(|run| run.is_critical) {
            copies[run.job] = Some(copies[run.job].unwrap_or(Replicas::NONE).with(run.hazard));
        }
        copies
            .into_iter()
            .map(|copies| copies.map_or(0.0, Replicas::hazard))
            .collect()
    }

    /// The indices of each job's runs.
    pub fn runs_by_job(&self, jobs: usize) -> Vec<Vec<usize>> {
        let mut by_job = vec![Vec::new(); jobs];
        self.runs
            .iter()
            .enumerate()
            .for_each(|(index, run)| by_job[run.job].push(index));
        by_job
    }

    /// Of each copy that runs on the cluster.
    pub fn frequencies_on(
        &self,
        workflow: &Workflow,
        cluster: usize,
    ) -> impl Iterator<Item = f64> + Clone {
        let is_on_it =
            move |run: &&Run| workflow.processors[run.processor].cluster == Some(cluster);
        self.runs.iter().filter(is_on_it).map(|run| run.frequency)
    }

    /// A shared clock's level in MHz. One that no copy uses is at its lowest.
    pub fn clock(&self, workflow: &Workflow, cluster: usize) -> Option<f64> {
        let table = &workflow.clusters[cluster];
        table
            .shared_clock
            .then(|| match self.frequencies_on(workflow, cluster).next() {
                Some(frequency) => table.mhz_at(frequency),
                None => table.lowest_mhz(),
            })
    }

    /// The id and the MHz of each cluster that has a shared clock.
    pub fn clocks(&self, workflow: &Workflow) -> impl Iterator<Item = (String, f64)> {
        let clusters = workflow.clusters.iter().enumerate();
        clusters
            .filter_map(|(index, cluster)| Some((cluster.id.clone(), self.clock(workflow, index)?)))
    }

    pub fn reliability(&self) -> f64 {
        hazard::reliability(self.hazard)
    }
}

/// The same copies in the same order, none of them slowed.
pub fn at_full_speed(plan: &[Placement]) -> Vec<Placement> {
    plan.iter().map(|copy| copy.at(FULL_SPEED)).collect()
}
