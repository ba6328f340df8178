//! A report's copies by job and by processor, and the rules on when they may run.

use super::system::System;
use crate::model::report::Slot;
use crate::model::system::Chain;

/// A slot that names a job, a processor and a frequency which exist.
pub struct Entry<'a> {
    pub slot: &'a Slot,
    pub lane: usize,
    pub hazard: f64,
    /// What it draws if it runs, and the chance that it does.
    pub energy: f64,
    pub chance: f64,
}

/// An energy, with each copy counted by its chance, and with all of them running.
#[derive(Clone, Copy, Default)]
pub struct Energy {
    pub expected: f64,
    pub worst: f64,
}

impl Energy {
    pub fn add(&mut self, chance: f64, energy: f64) {
        self.expected += chance * energy;
        self.worst += energy;
    }
}

pub struct Table<'a> {
    pub system: &'a System<'a>,
    /// By task, and then by job.
    pub copies: Vec<Vec<Vec<Entry<'a>>>>,
    pub lanes: Vec<Vec<&'a Slot>>,
    /// What rounding may have done to a time.
    pub slack: f64,
}

impl Table<'_> {
    /// Each as its task and its number.
    pub fn jobs(&self) -> impl Iterator<Item = (usize, usize)> {
        let tasks = self.copies.iter().enumerate();
        tasks.flat_map(|(task, jobs)| (0..jobs.len()).map(move |job| (task, job)))
    }

    /// When the job's first copy starts and its last ends. Jobs are numbered on into other hyperperiods.
    fn extent(&self, task: usize, job: i64) -> (f64, f64) {
        let count = self.copies[task].len() as i64;
        let shift = job.div_euclid(count) as f64 * self.system.hyperperiod.unwrap_or(0.0);
        let slots = self.copies[task][job.rem_euclid(count) as usize]
            .iter()
            .map(|copy| copy.slot);
        slots.fold(
            (f64::INFINITY, f64::NEG_INFINITY),
            |(start, finish): (f64, f64), slot| {
                (
                    start.min(slot.start + shift),
                    finish.max(slot.finish + shift),
                )
            },
        )
    }

    pub fn makespan(&self) -> f64 {
        let lengths = self.jobs().map(|(task, job)| {
            self.extent(task, job as i64).1 - self.system.period_start(task, job)
        });
        lengths.fold(0.0, f64::max)
    }

    /// Under standby, a copy runs only if all those that have ended by its start have failed.
    pub fn skip_backups(&mut self) {
        for copies in self.copies.iter_mut().flatten() {
            copies.sort_by(|a, b| {
                a.slot
                    .start
                    .total_cmp(&b.slot.start)
                    .then(a.slot.finish.total_cmp(&b.slot.finish))
            });
            for place in 0..copies.len() {
                let start = copies[place].slot.start + self.slack;
                let ended = copies[..place]
                    .iter()
                    .filter(|other| other.slot.finish <= start);
                copies[place].chance = ended.map(|other| -(-other.hazard).exp_m1()).product();
            }
        }
    }

    /// Copies that start too soon for their processor, their release or the job before.
    pub fn early_starts(&mut self) -> Vec<String> {
        let (slack, mut faults) = (self.slack, Vec::new());
        for lane in &mut self.lanes {
            lane.sort_by(|a, b| {
                a.start
                    .total_cmp(&b.start)
                    .then(a.finish.total_cmp(&b.finish))
            });
            for pair in lane
                .windows(2)
                .filter(|pair| pair[1].start < pair[0].finish - slack)
            {
                faults.push(format!(
                    "{} and {} overlap on {}",
                    pair[0].task, pair[1].task, pair[0].processor
                ));
            }
        }
        for (index, job) in self.jobs() {
            let (task, start) = (
                &self.system.workflow.tasks[index],
                self.extent(index, job as i64).0,
            );
            let release =
                self.system.period_start(index, job) + task.constraints.release.unwrap_or(0.0);
            if release > 0.0 && start < release - slack {
                faults.push(format!("{} starts before its release", task.id));
            }
            if job > 0 && start < self.extent(index, job as i64 - 1).1 - slack {
                faults.push(format!(
                    "job {job} of {} starts before the one before it ends",
                    task.id
                ));
            }
        }
        faults
    }

    /// The energy of all transfers. Those that cannot be made in time are added to `faults`.
    pub fn transfers(&self, faults: &mut Vec<String>) -> Energy {
        let mut energy = Energy::default();
        for edge in self.system.ordinary_edges() {
            let jobs = self.copies[edge.from].iter().zip(&self.copies[edge.to]);
            for (sender, receivers) in jobs.flat_map(|(senders, receivers)| {
                senders.iter().map(move |sender| (sender, receivers))
            }) {
                for (place, receiver) in receivers.iter().enumerate() {
                    let (from, to) = (sender.slot, receiver.slot);
                    let Some((time, more)) = self.system.transfer(edge, sender.lane, receiver.lane)
                    else {
                        faults.push(format!(
                            "no link joins {} and {}",
                            from.processor, to.processor
                        ));
                        continue;
                    };
                    if receivers[..place]
                        .iter()
                        .all(|other| other.lane != receiver.lane)
                    {
                        energy.add(sender.chance, more);
                    }
                    if to.start < from.finish + time - self.slack {
                        faults.push(format!(
                            "{} starts before the data of {} arrives",
                            to.task, from.task
                        ));
                    }
                }
            }
        }
        energy
    }

    /// The most by which a job is late, or the table runs into its next turn.
    pub fn lateness(&self, deadline: Option<f64>) -> f64 {
        let (system, mut worst) = (self.system, 0.0_f64);
        let mut is_exit = vec![true; self.copies.len()];
        system
            .ordinary_edges()
            .for_each(|edge| is_exit[edge.from] = false);
        for (task, job) in self.jobs() {
            let stated = system.workflow.tasks[task]
                .constraints
                .deadline
                .into_iter()
                .chain(deadline);
            let period = system
                .hyperperiod
                .filter(|_| is_exit[task])
                .map(|_| system.period_start(task, 1));
            let due = stated.reduce(f64::min).or(period).unwrap_or(f64::INFINITY);
            worst =
                worst.max(self.extent(task, job as i64).1 - system.period_start(task, job) - due);
        }
        let Some(span) = system.hyperperiod else {
            return worst;
        };
        for (task, &count) in system.job_counts.iter().enumerate() {
            worst = worst
                .max(self.extent(task, count as i64 - 1).1 - self.extent(task, count as i64).0);
        }
        for lane in &self.lanes {
            let lasting = lane.iter().filter(|slot| slot.finish > slot.start);
            let mut folded =
                Vec::from_iter(lasting.map(|slot| (slot.start % span, slot.finish - slot.start)));
            folded.sort_by(|a, b| a.0.total_cmp(&b.0));
            folded.extend(folded.first().map(|first| (first.0 + span, 0.0)));
            worst = folded
                .windows(2)
                .map(|pair| pair[0].0 + pair[0].1 - pair[1].0)
                .fold(worst, f64::max);
        }
        worst
    }

    /// Of a table with no faults. A change at the input just misses one job, and is read by the next.
    pub fn latency(&self, chain: &Chain) -> f64 {
        let (first, span) = (chain.tasks[0], self.system.hyperperiod.unwrap_or(0.0));
        let mut jobs = Vec::from_iter(0..self.system.job_counts[first] as i64);
        for pair in chain.tasks.windows(2) {
            let mut edges = self.system.workflow.edges.iter();
            let Some(edge) = edges.find(|edge| edge.is_sampled && [edge.from, edge.to] == pair)
            else {
                continue;
            };
            for job in &mut jobs {
                let ready = self.extent(edge.from, *job).1 + edge.time - self.slack;
                let count = self.system.job_counts[edge.to] as i64;
                // Beyond this, a float no longer tells one job from the next.
                let turn = ((ready - self.extent(edge.to, 0).0) / span)
                    .floor()
                    .clamp(-1e12, 1e12) as i64;
                *job = (turn * count..(turn + 1) * count)
                    .find(|&reader| self.extent(edge.to, reader).0 >= ready)
                    .unwrap_or((turn + 1) * count);
            }
        }
        let last = chain.tasks[chain.tasks.len() - 1];
        let latencies = jobs
            .iter()
            .zip(-1..)
            .map(|(&job, missed)| self.extent(last, job).1 - self.extent(first, missed).0);
        latencies.fold(0.0, f64::max)
    }
}
