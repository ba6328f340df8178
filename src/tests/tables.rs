//! Random chips with tables of levels, their equations written once more, and a search of all their schedules.

use crate::Project;
use crate::tests::instances::{project, together};
use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::{Value, json};

/// Nothing about it is convex or even monotonic.
#[derive(Clone, Debug)]
pub struct Table {
    pub is_shared: bool,
    pub idle: f64,
    pub faults: f64,
    pub sensitivity: f64,
    /// MHz, volts and power above idling, by rising MHz.
    pub levels: Vec<(f64, Option<f64>, f64)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub duration: f64,
    pub energy: f64,
    pub hazard: f64,
}

impl Table {
    pub fn run(&self, time: f64, level: usize) -> Totals {
        let has_volts = self.levels.iter().all(|level| level.1.is_some());
        let heights: Vec<f64> = self
            .levels
            .iter()
            .map(|level| if has_volts { level.1.unwrap() } else { level.0 })
            .collect();
        let (low, high) = (
            heights.iter().copied().fold(f64::MAX, f64::min),
            heights.iter().copied().fold(0.0, f64::max),
        );
        let depth = if high > low {
            (high - heights[level]) / (high - low)
        } else {
            0.0
        };
        let duration = time * self.levels.last().unwrap().0 / self.levels[level].0;
        Totals {
            duration,
            energy: (self.idle + self.levels[level].2) * duration,
            hazard: self.faults * 10f64.powf(self.sensitivity * depth) * duration,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Board {
    pub tables: Vec<Table>,
    /// Each core's table.
    pub cores: Vec<usize>,
    /// Task by table.
    pub times: Vec<Vec<Option<f64>>>,
    /// Each goes from a lower number to a higher.
    pub edges: Vec<(usize, usize, f64)>,
    pub period: Option<f64>,
}

/// A core and a level.
pub type Seat = (usize, usize);

impl Board {
    pub fn file(&self) -> Value {
        let cluster = |(k, table): (usize, &Table)| {
            let level = |&(mhz, volts, power): &(f64, Option<f64>, f64)| json!({"mhz": mhz, "volts": volts, "power": table.idle + power});
            json!({"id": format!("C{k}"), "shared_clock": table.is_shared, "idle_power": table.idle, "fault_rate": table.faults,
                "fault_sensitivity": table.sensitivity, "levels": Vec::from_iter(table.levels.iter().rev().map(level))})
        };
        let core = |(k, table): (usize, &usize)| json!({"id": format!("cpu{k}"), "cluster": format!("C{table}")});
        let task = |(i, times): (usize, &Vec<Option<f64>>)| json!({"id": format!("T{i}"), "time": Vec::from_iter(self.cores.iter().map(|&table| times[table]))});
        let edge = |(a, b, time): &(usize, usize, f64)| json!({"from": format!("T{a}"), "to": format!("T{b}"), "time": time});
        json!({"format": "dagwatt", "version": 2, "units": {"time": "ms", "power": "mW"}, "period": self.period,
            "clusters": Vec::from_iter(self.tables.iter().enumerate().map(cluster)),
            "processors": Vec::from_iter(self.cores.iter().enumerate().map(core)),
            "tasks": Vec::from_iter(self.times.iter().enumerate().map(task)), "edges": Vec::from_iter(self.edges.iter().map(edge))})
    }

    pub fn project(&self) -> Project {
        project(&self.file())
    }

    pub fn table(&self, core: usize) -> &Table {
        &self.tables[self.cores[core]]
    }

    pub fn run(&self, task: usize, (core, level): Seat) -> Option<Totals> {
        Some(
            self.table(core)
                .run(self.times[task][self.cores[core]]?, level),
        )
    }

    /// A hazard from that of the safest single copies at 0 to that of all copies at 1, and looser below 0.
    pub fn allowed(&self, strictness: f64) -> f64 {
        let (mut single, mut all) = (0.0, 0.0);
        for task in 0..self.times.len() {
            let safest = |core: usize| {
                let runs = (0..self.table(core).levels.len())
                    .filter_map(|level| self.run(task, (core, level)));
                runs.map(|run| run.hazard).reduce(f64::min)
            };
            let hazards: Vec<f64> = (0..self.cores.len()).filter_map(safest).collect();
            single += hazards.iter().copied().fold(f64::MAX, f64::min);
            all += together(&hazards);
        }
        let between = if strictness < 0.0 {
            single * 10f64.powf(-2.0 * strictness)
        } else {
            single.powf(1.0 - strictness) * all.powf(strictness)
        };
        between * (1.0 + 1e-11)
    }

    /// Each task's copies in turn, appended to their cores.
    fn totals(&self, order: &[usize], sets: &[&Vec<Seat>]) -> Totals {
        let (mut free, mut ends) = (
            vec![0.0_f64; self.cores.len()],
            vec![Vec::new(); sets.len()],
        );
        let (mut totals, mut busy) = (Totals::default(), vec![0.0; self.cores.len()]);
        for &task in order {
            let mut hazards = Vec::new();
            for &(core, level) in sets[task] {
                let run = self.run(task, (core, level)).unwrap();
                for &(from, _, time) in self.edges.iter().filter(|edge| edge.1 == task) {
                    for &(other, end) in &ends[from] {
                        free[core] = free[core].max(if other == core { end } else { end + time });
                    }
                }
                free[core] += run.duration;
                busy[core] += run.duration;
                ends[task].push((core, free[core]));
                totals.energy += run.energy;
                hazards.push(run.hazard);
            }
            totals.hazard += together(&hazards);
        }
        totals.duration = free.iter().copied().fold(0.0, f64::max);
        if let Some(period) = self.period {
            let idling =
                |core: usize| self.table(core).idle * (period.max(totals.duration) - busy[core]);
            totals.energy += (0..self.cores.len()).map(idling).sum::<f64>();
        }
        totals
    }

    fn orders(&self) -> Vec<Vec<usize>> {
        (0..self.times.len()).fold(vec![Vec::new()], |orders, task| {
            let placings = |order: &Vec<usize>| {
                let inputs = self.edges.iter().filter(|edge| edge.1 == task);
                let first = inputs
                    .map(|edge| order.iter().position(|&other| other == edge.0).unwrap() + 1)
                    .max();
                let with_task = |place: usize| [&order[..place], &[task], &order[place..]].concat();
                (first.unwrap_or(0)..=order.len())
                    .map(with_task)
                    .collect::<Vec<_>>()
            };
            orders.iter().flat_map(placings).collect()
        })
    }

    /// The totals of every choice of clocks, copies, levels and order of tasks that meets the target.
    pub fn every_schedule(&self, allowed: f64) -> Vec<Totals> {
        let clocks = self.tables.iter().map(|table| {
            if table.is_shared {
                (0..table.levels.len()).map(Some).collect()
            } else {
                vec![None]
            }
        });
        let (orders, mut found) = (self.orders(), Vec::new());
        for setting in product(clocks.collect()) {
            let sets_of = |task: usize| -> Vec<Vec<Seat>> {
                let on_core = |core: usize| {
                    let levels = (0..self.table(core).levels.len())
                        .filter(|&level| setting[self.cores[core]].is_none_or(|set| set == level));
                    let seats = levels
                        .map(|level| (core, level))
                        .filter(|&seat| self.run(task, seat).is_some());
                    seats.map(Some).chain([None]).collect()
                };
                let sets = product((0..self.cores.len()).map(on_core).collect()).into_iter();
                sets.map(|set| Vec::from_iter(set.into_iter().flatten()))
                    .filter(|set| !set.is_empty())
                    .collect()
            };
            let all_sets: Vec<Vec<Vec<Seat>>> = (0..self.times.len()).map(sets_of).collect();
            for sets in product(all_sets.iter().map(Vec::from_iter).collect()) {
                let timed = orders.iter().map(|order| self.totals(order, &sets));
                let meeting = timed.take_while(|totals| totals.hazard <= allowed * (1.0 + 1e-9));
                found.extend(meeting.min_by(|a, b| a.duration.total_cmp(&b.duration)));
            }
        }
        found
    }
}

fn product<T: Clone>(choices: Vec<Vec<T>>) -> Vec<Vec<T>> {
    choices.iter().fold(vec![Vec::new()], |rows, options| {
        let extended = |row: &Vec<T>| {
            Vec::from_iter(
                options
                    .iter()
                    .map(|option| [&row[..], std::slice::from_ref(option)].concat()),
            )
        };
        rows.iter().flat_map(extended).collect()
    })
}

fn table(most_levels: usize) -> impl Strategy<Value = Table> {
    let volts = prop_oneof![Just(0.8), Just(1.0), 0.7..1.3];
    let level = (100..600, volts, prop_oneof![1 => Just(0.0), 12 => 0.5..1.5]);
    let faults = prop_oneof![1 => Just(0.0), 8 => -14.0..-11.0, 8 => -6.0..-3.0];
    let parts = (
        vec(level, 1..=most_levels),
        any::<(bool, bool)>(),
        prop_oneof![Just(0.0), 1.0..20.0],
        faults,
        0.0..3.0,
    );
    parts.prop_map(
        |(steps, (is_shared, has_volts), idle, faults, sensitivity)| {
            let mut mhz = 0.0;
            let level = |(step, volts, scatter): (i32, f64, f64)| {
                mhz += f64::from(step);
                (mhz, has_volts.then_some(volts), scatter * mhz * mhz / 5e3)
            };
            let faults = if faults == 0.0 {
                0.0
            } else {
                10f64.powf(faults)
            };
            Table {
                is_shared,
                idle,
                faults,
                sensitivity,
                levels: steps.into_iter().map(level).collect(),
            }
        },
    )
}

/// Two clusters of a core each, which differ at most in the first task's time.
pub fn twin_clusters() -> impl Strategy<Value = Board> {
    (board(4, 1, 4), prop_oneof![Just(1.0), 0.3..3.0]).prop_map(|(mut board, factor)| {
        board.tables[0].is_shared = true;
        board.tables.push(board.tables[0].clone());
        board.cores.push(1);
        board.times.iter_mut().for_each(|row| row.push(row[0]));
        board.times[0][1] = board.times[0][1].map(|time| time * factor);
        board
    })
}

/// With no period.
pub fn board(
    most_tasks: usize,
    most_cores: usize,
    most_levels: usize,
) -> impl Strategy<Value = Board> {
    (1..=most_tasks, 1..=most_cores.min(3), 0..most_cores).prop_flat_map(
        move |(tasks, tables, more_cores)| {
            let time = || prop_oneof![1 => Just(0.0), 15 => 1.0..10.0];
            let row = (vec(proptest::option::weighted(0.9, time()), tables), time());
            let row = row.prop_map(|(mut row, spare)| {
                row[0] = row[0].or(row.iter().all(Option::is_none).then_some(spare));
                row
            });
            let edges = vec(
                (0..tasks, 0..tasks, prop_oneof![0.0..0.5, 0.0..8.0]),
                0..=2 * tasks,
            );
            let more = vec(0..tables, more_cores.min(most_cores - tables));
            (
                vec(table(most_levels), tables),
                more,
                vec(row, tasks),
                edges,
            )
                .prop_map(|(tables, more, times, edges)| Board {
                    cores: (0..tables.len()).chain(more).collect(),
                    tables,
                    times,
                    edges: edges
                        .into_iter()
                        .filter(|(a, b, _)| a != b)
                        .map(|(a, b, time)| (a.min(b), a.max(b), time))
                        .collect(),
                    period: None,
                })
        },
    )
}
