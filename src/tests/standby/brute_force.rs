//! Frontier and its bounds against every way to lay out a few copies. All times are whole numbers.

use super::standby;
use crate::model::random::Random;
use crate::tests::exhaustive::{Front, copy, least_energy, undominated};
use crate::tests::instances::{checked, instance, options, project, seeded, strictness, together};
use crate::tests::systems::random::{Dice, seeds};
use crate::{Limit, Options, Project, Target};
use proptest::prelude::*;
use serde_json::json;

/// By processor, at half speed and at full speed.
const POWERS: [[f64; 2]; 2] = [[1.0, 4.5], [2.0, 7.0]];
const FAULT_RATES: [f64; 2] = [2e-2, 2e-3];
/// By job. The first sends a byte to the second, which takes 1 between the processors.
const MOST_COPIES: [usize; 3] = [3, 2, 2];

#[derive(Debug)]
struct Tiny {
    /// By job and by processor, at full speed.
    times: [[u32; 2]; 3],
    /// Of the last job. Any but 0 gives the jobs windows.
    release: u32,
    deadline: u32,
    energy_per_byte: f64,
    shared_clock: bool,
    /// The processors then have every frequency from a half up, which the search does not try.
    is_continuous: bool,
    allowed: f64,
}

#[derive(Clone, Copy)]
struct Copy {
    processor: usize,
    level: usize,
    start: u32,
    finish: u32,
    chance: f64,
}

/// The copies of one job, or of several.
#[derive(Clone, Default)]
struct Layout {
    copies: Vec<Copy>,
    /// A bit for each unit of time on each processor, and one for each level there.
    busy: u64,
    levels: u8,
    energy: f64,
    hazard: f64,
}

impl Tiny {
    fn new(seed: u64) -> Self {
        let dice = &mut Dice(Random::new(seed));
        Self {
            times: [(); 3].map(|()| [(); 2].map(|()| dice.one_of(&[1, 1, 2]))),
            release: dice.one_of(&[0, 0, 1]),
            deadline: dice.one_of(&[4, 5, 6, 7, 8]),
            energy_per_byte: dice.one_of(&[0.0, 0.0, 0.7]),
            shared_clock: dice.chance(0.5),
            is_continuous: dice.chance(0.4),
            allowed: dice.one_of(&[0.1, 2e-2, 5e-3, 2e-3, 3e-4, 3e-5]),
        }
    }

    fn project(&self) -> Project {
        let processors = [0, 1].map(|k| match (self.is_continuous, POWERS[k]) {
            (true, [half, full]) => json!({"id": format!("P{k}"), "static_power": (8.0 * half - full) / 7.0, "capacitance": (full - half) * 8.0 / 7.0,
                "exponent": 3, "fault_rate": FAULT_RATES[1], "fault_sensitivity": 1, "min_frequency": 0.5}),
            _ => json!({"id": format!("P{k}"), "cluster": format!("C{k}")}),
        });
        let mut file = json!({"format": "dagwatt", "version": 3, "processors": processors,
            "tasks": ([0, 1, 2].map(|job| json!({"id": format!("T{job}"), "time": self.times[job]}))),
            "edges": [{"from": "T0", "to": "T1", "bytes": 1}], "links": [{"bandwidth": 1, "energy_per_byte": self.energy_per_byte}]});
        file["tasks"][2]["release"] = json!(self.release);
        if !self.is_continuous {
            file["clusters"] = json!([0, 1].map(|k| json!({"id": format!("C{k}"), "shared_clock": self.shared_clock, "fault_rate": FAULT_RATES[1],
                "fault_sensitivity": 1, "levels": [{"mhz": 500, "power": POWERS[k][0]}, {"mhz": 1000, "power": POWERS[k][1]}]})));
        }
        project(&file)
    }

    fn can_share(&self, a: &Layout, busy: u64, levels: u8) -> bool {
        let has_two_levels = [0b0011, 0b1100]
            .iter()
            .any(|both| (a.levels | levels) & both == *both);
        a.busy & busy == 0 && !(has_two_levels && self.shared_clock && !self.is_continuous)
    }

    /// Every layout of a job that ends by `end`, from the cheapest.
    fn layouts(&self, job: usize, end: u32) -> Vec<Layout> {
        let hazard = |copy: &Copy| FAULT_RATES[copy.level] * f64::from(copy.finish - copy.start);
        let (mut all, mut next) = (vec![Layout::default()], 0);
        while let Some(before) = all.get(next).cloned() {
            next += 1;
            let earliest = before
                .copies
                .last()
                .map_or(if job == 2 { self.release } else { 0 }, |last| last.start);
            let ways =
                (earliest..end).flat_map(|start| (0..4).map(move |way| (start, way / 2, way % 2)));
            for (start, processor, level) in ways.filter(|_| before.copies.len() < MOST_COPIES[job])
            {
                let duration = self.times[job][processor] * (2 - level as u32);
                let (busy, levels) = (
                    ((1 << duration) - 1) << (start + 32 * processor as u32),
                    1 << (2 * processor + level),
                );
                if start + duration <= end && self.can_share(&before, busy, levels) {
                    let ended = before.copies.iter().filter(|other| other.finish <= start);
                    let chance = ended.map(|other| 1.0 - (-hazard(other)).exp()).product();
                    let copies = [
                        &before.copies[..],
                        &[Copy {
                            processor,
                            level,
                            start,
                            finish: start + duration,
                            chance,
                        }],
                    ]
                    .concat();
                    all.push(Layout {
                        busy: before.busy | busy,
                        levels: before.levels | levels,
                        energy: before.energy
                            + chance * POWERS[processor][level] * f64::from(duration),
                        hazard: together(&Vec::from_iter(copies.iter().map(hazard))),
                        copies,
                    });
                }
            }
        }
        all.retain(|layout| !layout.copies.is_empty() && layout.hazard <= self.allowed);
        all.sort_by(|a, b| a.energy.total_cmp(&b.energy));
        all
    }

    /// Of the schedules that meet the target and end by `end`.
    fn least_energy(&self, end: u32) -> f64 {
        let ([heads, tails, others], mut least) =
            ([0, 1, 2].map(|job| self.layouts(job, end)), f64::INFINITY);
        for (head, tail) in heads
            .iter()
            .flat_map(|head| tails.iter().map(move |tail| (head, tail)))
        {
            let is_in_time = |from: &Copy| {
                tail.copies
                    .iter()
                    .all(|to| to.start >= from.finish + u32::from(from.processor != to.processor))
            };
            if head.energy + tail.energy < least
                && self.can_share(head, tail.busy, tail.levels)
                && head.copies.iter().all(is_in_time)
            {
                let senders = head
                    .copies
                    .iter()
                    .filter(|from| tail.copies.iter().any(|to| to.processor != from.processor));
                let energy = head.energy
                    + tail.energy
                    + self.energy_per_byte * senders.map(|from| from.chance).sum::<f64>();
                let fits = |other: &&Layout| {
                    head.hazard + tail.hazard + other.hazard <= self.allowed
                        && self.can_share(other, head.busy | tail.busy, head.levels | tail.levels)
                };
                least = others
                    .iter()
                    .find(fits)
                    .map_or(least, |other| least.min(energy + other.energy));
            }
        }
        least
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn no_schedule_is_under_a_bound_and_frontier_finds_the_best(seed in seeds()) {
        let tiny = Tiny::new(seed);
        let (project, least) = (tiny.project(), tiny.least_energy(tiny.deadline));
        let request = standby(options("frontier", Target::FailureProbability(-(-tiny.allowed).exp_m1())));
        let report = checked(&project, &Options { limit: Some(Limit::Deadline(tiny.deadline.into())), ..request.clone() });
        if least.is_finite() {
            prop_assert_eq!(&report.shortfall, &None, "{:?}", tiny);
            prop_assert!(report.energy_lower_bound.unwrap() <= least * (1.0 + 1e-9), "{least} in {tiny:?}");
            prop_assert!(report.energy <= least * 1.01, "{} against {least} in {tiny:?}", report.energy);
            let budget = least * 1.0001;
            let shortest = f64::from((1..).find(|&end| tiny.least_energy(end) <= budget).unwrap());
            let fastest = checked(&project, &Options { limit: Some(Limit::EnergyBudget(budget)), effort: Some(0.1), ..request });
            prop_assert!(fastest.makespan_lower_bound.unwrap() <= shortest * (1.0 + 1e-9), "{shortest} in {tiny:?}");
        }
    }

    /// Up to three copies of each task in a row, on any processors, each at one of nine frequencies.
    #[test]
    fn with_time_free_no_sequence_is_under_the_bound(instance in instance(3, 3), strictness in strictness()) {
        let report = checked(&instance.project(), &standby(options("frontier", instance.target(strictness))));
        let sequences = |task: usize| {
            let grid = |slowest: f64| Vec::from_iter((0..=8).map(|step| 1.0 - (1.0 - slowest) * f64::from(step) / 8.0));
            let singles = Front::from_iter((0..instance.chips.len()).flat_map(|chip| copy(&instance, task, chip, grid)));
            (1..3).fold(singles.clone(), |rests, _| {
                let before = |rest: &(f64, f64), first: &(f64, f64)| (first.0 - (-first.1).exp_m1() * rest.0, together(&[first.1, rest.1]));
                let longer = rests.iter().flat_map(|rest| singles.iter().map(move |first| before(rest, first)));
                undominated(longer.chain(rests.clone()).collect())
            })
        };
        let searched = least_energy((0..instance.times.len()).map(sequences), -report.target.ln());
        prop_assert!(report.meets_target && report.energy_lower_bound.unwrap() <= searched * (1.0 + 1e-9));
        // Among so few tasks, one backup's choice of processor can cost as much as a copy is likely to fail.
        let copies = instance.times.iter().flat_map(|times| times.iter().zip(&instance.chips));
        let riskiest = copies.filter_map(|(time, chip)| Some(chip.run((*time)?, chip.efficient_frequency()).1)).fold(0.0, f64::max);
        prop_assert!(report.energy <= searched * (1.002 + riskiest.min(0.05)) || instance.has_doomed_copies(), "{} against {searched}", report.energy);
    }
}
