//! Frontier against every schedule of a tiny system. All times are whole numbers, so some best
//! schedule starts every copy at a whole number, and trying each of those misses nothing.

use super::random::{Dice, seeds};
use crate::model::random::Random;
use crate::tests::instances::{checked, options, project, seeded, together};
use crate::{Options, Project, Target};
use proptest::prelude::*;
use serde_json::json;

/// One task comes twice in it, and those of a second graph once.
const HYPERPERIOD: i32 = 8;
/// Two cores of one cluster, and an accelerator. At half speed and at full speed.
const POWERS: [[f64; 2]; 3] = [[1.0, 4.5], [1.0, 4.5], [2.0, 7.0]];
const FAULT_RATES: [f64; 2] = [1e-3, 1e-4];

#[derive(Clone, Debug)]
struct Job {
    task: &'static str,
    /// At full speed, on the cores and on the accelerator.
    times: [Option<i32>; 2],
    period_start: i32,
    release: i32,
    deadline: i32,
    is_critical: bool,
    /// The job that it waits for, and the bytes that it takes from that.
    input: Option<(usize, i32)>,
}

#[derive(Debug)]
struct Tiny {
    jobs: Vec<Job>,
    shared_clock: bool,
    /// Its processors then have every frequency from a half up, which the search does not try.
    is_continuous: bool,
    /// The time and the energy of a byte between the cores, and to the accelerator.
    links: [(i32, f64); 2],
    allowed: f64,
}

/// A processor, and 0 for half speed or 1 for full speed.
type Mode = Vec<(usize, usize)>;

/// A copy's job, processor, start and finish.
type Placed = (usize, usize, i32, i32);

impl Tiny {
    fn new(seed: u64) -> Self {
        let dice = &mut Dice(Random::new(seed));
        let fast = Job {
            task: "fast",
            times: [Some(1), None],
            period_start: 0,
            release: dice.one_of(&[0, 1]),
            deadline: dice.one_of(&[2, 4, 6]),
            is_critical: dice.chance(0.7),
            input: None,
        };
        let (deadline, is_critical) = (dice.one_of(&[5, 8, 11, 14]), dice.chance(0.6));
        let mut slow = |task, input| {
            let times = [
                Some(dice.one_of(&[1, 2, 3])),
                dice.one_of(&[None, Some(1), Some(2)]),
            ];
            Job {
                task,
                times,
                period_start: 0,
                release: dice.one_of(&[0, 0, 2]),
                deadline,
                is_critical,
                input,
            }
        };
        let second = Job {
            period_start: HYPERPERIOD / 2,
            input: Some((0, 0)),
            ..fast.clone()
        };
        Self {
            jobs: vec![fast, second, slow("head", None), slow("tail", Some((2, 1)))],
            shared_clock: dice.chance(0.5),
            is_continuous: dice.chance(0.3),
            links: [
                (1, dice.one_of(&[0.0, 0.5])),
                (dice.one_of(&[1, 2]), dice.one_of(&[0.0, 1.5])),
            ],
            allowed: dice.one_of(&[1.0, 5e-3, 1e-3, 2e-4, 3e-5]),
        }
    }

    fn project(&self) -> Project {
        let tasks = [0, 2, 3].map(|job| &self.jobs[job]).map(|job| {
            json!({"id": job.task, "time": [job.times[0], job.times[0], job.times[1]], "release": job.release, "deadline": job.deadline,
                   "critical": job.is_critical, "period": if job.task == "fast" { HYPERPERIOD / 2 } else { HYPERPERIOD }})
        });
        let link = |(time, energy): (i32, f64)| json!({"bandwidth": 1.0 / f64::from(time), "energy_per_byte": energy});
        let mut file = json!({"format": "dagwatt", "version": 3, "tasks": tasks, "edges": [{"from": "head", "to": "tail", "bytes": 1}], "links": self.links.map(link)});
        file["links"][0]["between"] = json!(["P0", "P1"]);
        let processor = |k: usize| {
            let ([half, full], id) = (POWERS[k], format!("P{k}"));
            match self.is_continuous {
                true => {
                    json!({"id": id, "static_power": (8.0 * half - full) / 7.0, "capacitance": (full - half) * 8.0 / 7.0, "exponent": 3,
                               "fault_rate": FAULT_RATES[1], "fault_sensitivity": 1, "min_frequency": 0.5})
                }
                false => json!({"id": id, "cluster": format!("C{}", k / 2)}),
            }
        };
        file["processors"] = json!([0, 1, 2].map(processor));
        if !self.is_continuous {
            file["clusters"] = json!([0, 2].map(|k| {
                json!({"id": format!("C{}", k / 2), "shared_clock": self.shared_clock, "fault_rate": FAULT_RATES[1], "fault_sensitivity": 1,
                       "levels": [{"mhz": 500, "power": POWERS[k][0]}, {"mhz": 1000, "power": POWERS[k][1]}]})
            }));
        }
        project(&file)
    }

    fn duration(&self, job: usize, (processor, level): (usize, usize)) -> i32 {
        self.jobs[job].times[processor / 2].unwrap() * (2 - level as i32)
    }

    fn transfer(&self, bytes: i32, from: usize, to: usize) -> (i32, f64) {
        if from == to || bytes == 0 {
            (0, 0.0)
        } else {
            self.links[from.max(to) / 2]
        }
    }

    /// Each choice of copies for every job that meets the target, with its energy.
    fn choices(&self) -> Vec<(f64, Vec<Mode>)> {
        let mut choices: Vec<Vec<Mode>> = vec![Vec::new()];
        for job in &self.jobs {
            let mode =
                |code: usize| {
                    Mode::from_iter((0..3).filter_map(|k| {
                        Some((k, (code / 3usize.pow(k as u32) % 3).checked_sub(1)?))
                    }))
                };
            let is_of_use = |mode: &Mode| {
                mode.iter().all(|copy| job.times[copy.0 / 2].is_some())
                    && (job.is_critical || mode.len() == 1)
            };
            let modes = Vec::from_iter((1..27).map(mode).filter(is_of_use));
            choices = choices
                .iter()
                .flat_map(|before| {
                    modes
                        .iter()
                        .map(|mode| [&before[..], std::slice::from_ref(mode)].concat())
                })
                .collect();
        }
        let costed = choices.into_iter().filter_map(|modes| {
            let (mut energy, mut hazard) = (0.0, 0.0);
            for (index, (job, mode)) in self.jobs.iter().zip(&modes).enumerate() {
                let time = |copy| f64::from(self.duration(index, copy));
                energy += mode
                    .iter()
                    .map(|&copy| POWERS[copy.0][copy.1] * time(copy))
                    .sum::<f64>();
                hazard += f64::from(job.is_critical)
                    * together(&Vec::from_iter(
                        mode.iter().map(|&copy| FAULT_RATES[copy.1] * time(copy)),
                    ));
                for (input, bytes) in job.input.iter().copied() {
                    energy += modes[input]
                        .iter()
                        .flat_map(|from| {
                            mode.iter()
                                .map(move |to| self.transfer(bytes, from.0, to.0).1)
                        })
                        .sum::<f64>();
                }
            }
            let copies = modes.concat();
            let is_one_clock = copies
                .iter()
                .all(|a| copies.iter().all(|b| a.0 / 2 != b.0 / 2 || a.1 == b.1));
            (hazard <= self.allowed && (is_one_clock || !self.shared_clock || self.is_continuous))
                .then_some((energy, modes))
        });
        let mut costed = Vec::from_iter(costed);
        costed.sort_by(|a, b| a.0.total_cmp(&b.0));
        costed
    }

    /// Whether the copies after those placed can all be on time, and within `makespan`.
    fn fits(&self, modes: &[Mode], placed: &mut Vec<Placed>, makespan: i32) -> bool {
        let mut copies = modes
            .iter()
            .enumerate()
            .flat_map(|(job, mode)| mode.iter().map(move |&copy| (job, copy)));
        let Some((index, copy)) = copies.nth(placed.len()) else {
            return true;
        };
        let (job, duration) = (&self.jobs[index], self.duration(index, copy));
        let arrivals = placed.iter().filter_map(|&(other, host, _, finish)| {
            job.input
                .filter(|input| input.0 == other)
                .map(|input| finish + self.transfer(input.1, host, copy.0).0)
        });
        let ready = arrivals.fold(job.period_start + job.release, i32::max);
        (ready..=job.period_start + job.deadline.min(makespan) - duration).any(|start| {
            let is_free = placed
                .iter()
                .all(|&(other, host, other_start, other_finish)| {
                    let offset = (start - other_start).rem_euclid(HYPERPERIOD);
                    let overlaps =
                        offset < other_finish - other_start || offset + duration > HYPERPERIOD;
                    let outlasts = start + duration > other_start + HYPERPERIOD
                        || other_finish > start + HYPERPERIOD;
                    !(host == copy.0 && overlaps || self.jobs[other].task == job.task && outlasts)
                });
            placed.push((index, copy.0, start, start + duration));
            let fits = is_free && self.fits(modes, placed, makespan);
            placed.pop();
            fits
        })
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_schedule_is_under_a_bound_and_frontier_finds_the_best(seed in seeds()) {
        let tiny = Tiny::new(seed);
        let (project, choices) = (tiny.project(), tiny.choices());
        let request = options("frontier", Target::FailureProbability(-(-tiny.allowed).exp_m1()));
        let report = checked(&project, &request);
        let cheapest = |makespan| choices.iter().find(|(_, modes)| tiny.fits(modes, &mut Vec::new(), makespan));
        let Some(&(least, _)) = cheapest(i32::MAX) else {
            prop_assert!(report.shortfall.is_some() || tiny.is_continuous, "{tiny:?}");
            return Ok(());
        };
        prop_assert_eq!(&report.shortfall, &None, "{:?}", tiny);
        prop_assert!(report.energy_lower_bound.unwrap() <= least * (1.0 + 1e-9), "{least} in {tiny:?}");
        prop_assert!(report.energy <= least * 1.01, "{} against {least} in {tiny:?}", report.energy);

        let shortest = f64::from((1..).find(|&makespan| cheapest(makespan).is_some()).unwrap());
        let fastest = checked(&project, &Options { fastest: true, effort: Some(0.1), ..request });
        prop_assert!(fastest.makespan_lower_bound.unwrap() <= shortest * (1.0 + 1e-9), "{shortest} in {tiny:?}");
        prop_assert!(fastest.shortfall.is_none() && fastest.makespan <= shortest * (1.0 + 1e-9), "{} against {shortest} in {tiny:?}", fastest.makespan);
    }
}
