//! Each pricing subproblem at random multipliers, against trying every mode of every task.
//!
//! A cost that is overstated makes a bound wrong only now and then, and shows here at once.

use super::every_schedule::frequencies;
use super::{in_any_unit, on_board, without_rivals};
use crate::algorithm::frontier::bounds::lagrangian::multipliers::{TimeMultipliers, Usage};
use crate::algorithm::frontier::bounds::lagrangian::{continuous, levels, untimed};
use crate::algorithm::frontier::instance::Instance;
use crate::model::numeric::{greatest, least};
use crate::model::physics::cost::Cost;
use crate::model::problem::Problem;
use crate::model::random::Random;
use crate::tests::instances::{self, instance, options, seeded, together};
use crate::tests::tables::{Board, Table, board};
use proptest::prelude::*;

const ROUNDING: f64 = 1.0 + 1e-9;

/// Each copy with its processor.
type Mode = Vec<(usize, Cost)>;

/// Every way to take at most one of each processor's copies, and at least one in all.
fn every_mode(copies: impl Iterator<Item = Vec<Cost>>, most_copies: usize) -> Vec<Mode> {
    let mut modes = vec![Mode::new()];
    for (host, own) in copies.enumerate() {
        for base in 0..modes.len() {
            for &cost in &own {
                if modes[base].len() < most_copies {
                    modes.push([&modes[base][..], &[(host, cost)]].concat());
                }
            }
        }
    }
    modes.split_off(1)
}

fn continuous_modes(
    case: &instances::Instance,
    task: usize,
    levels: u32,
    most_copies: usize,
) -> Vec<Mode> {
    // The file lists the tasks last first.
    let times = &case.times[case.times.len() - 1 - task];
    let copies = case.chips.iter().zip(times).map(|(chip, time)| {
        let cost = |frequency: f64| {
            let (energy, hazard) = chip.run((*time)?, frequency);
            let duration = (*time)? / frequency;
            Some(Cost {
                duration,
                energy,
                hazard,
            })
        };
        frequencies(chip, levels)
            .into_iter()
            .filter_map(cost)
            .collect()
    });
    every_mode(copies, most_copies)
}

fn longest(mode: &Mode) -> f64 {
    greatest(mode.iter().map(|copy| copy.1.duration))
}

fn weighted(mode: &Mode, of_hazard: f64, of_path: f64, of_hosts: &[f64]) -> f64 {
    let own = mode
        .iter()
        .map(|&(host, cost)| cost.energy + of_hosts[host] * cost.duration);
    let hazard = together(&Vec::from_iter(mode.iter().map(|copy| copy.1.hazard)));
    own.sum::<f64>() + of_hazard * hazard + of_path * longest(mode)
}

/// Whether every copy leaves the paths through it their time.
fn fits(instance: &Instance, task: usize, mode: &Mode, horizon: f64) -> bool {
    let around = |host| {
        instance.heads_tails.through(instance.problem, task, host)
            - instance.problem.times(task)[host]
    };
    mode.iter()
        .all(|&(host, cost)| cost.duration + around(host) <= horizon)
}

fn random_multipliers(problem: &Problem, unit: f64, seed: u64) -> TimeMultipliers {
    let (graph, hosts, mut random) = (
        problem.graph(),
        problem.processor_count(),
        Random::new(seed),
    );
    let (mut multipliers, mut usage) = (
        TimeMultipliers::new(graph, hosts, unit),
        Usage::zero(graph, hosts),
    );
    let times = usage
        .durations
        .iter_mut()
        .chain(&mut usage.transfers)
        .chain(&mut usage.loads);
    times.for_each(|time| *time = random.unit());
    multipliers.adjust(graph, &usage, 0.8, 2.0);
    multipliers
}

/// Over every choice of a processor for each task's longest copy, given each one's cost there.
fn least_with_transfers(problem: &Problem, costs: &[Vec<f64>], of_edges: &[f64]) -> f64 {
    let (tasks, hosts) = (costs.len(), problem.processor_count());
    least((0..hosts.pow(tasks as u32)).map(|code| {
        let host = |task: usize| code / hosts.pow(task as u32) % hosts;
        let sent = |task: usize| {
            let links = problem.graph().successors(task).iter();
            links
                .map(|link| {
                    of_edges[link.edge]
                        * problem
                            .network()
                            .time(link.transfer, host(task), host(link.task))
                })
                .sum::<f64>()
        };
        (0..tasks)
            .map(|task| costs[task][host(task)] + sent(task))
            .sum()
    }))
}

/// One task on three cores, with more useful levels between them than are priced in pairs.
fn long_tables() -> impl Strategy<Value = Board> {
    let table = |power: f64| Table {
        is_shared: false,
        idle: 0.0,
        faults: 1e-6,
        sensitivity: 1.0,
        levels: (4..14)
            .map(|step| {
                (
                    100.0 * f64::from(step),
                    None,
                    power * f64::from(step).powi(3),
                )
            })
            .collect(),
    };
    (
        prop::array::uniform3(0.01..0.1),
        prop::array::uniform3(0.5..0.7),
    )
        .prop_map(move |(powers, times)| Board {
            tables: powers.map(table).into(),
            cores: vec![0, 1, 2],
            times: vec![times.map(Some).into()],
            edges: Vec::new(),
            period: None,
        })
}

fn power_of_ten(range: std::ops::Range<f64>) -> impl Strategy<Value = f64> {
    range.prop_map(|power| 10f64.powf(power))
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_multipliers_of_paths_are_a_flow_and_add_up_to_their_total(case in instance(8, 3), seed: u64) {
        let problem = Problem::new(&case.project().workflow).unwrap();
        let (graph, multipliers) = (problem.graph(), random_multipliers(&problem, 3.0, seed));
        let mut total: f64 = multipliers.of_hosts.iter().sum();
        for (task, &through) in multipliers.of_tasks.iter().enumerate() {
            for links in [graph.predecessors(task), graph.successors(task)] {
                let flow: f64 = links.iter().map(|link| multipliers.of_edges[link.edge]).sum();
                prop_assert!(links.is_empty() || (flow / through - 1.0).abs() < 1e-12);
            }
            total += if graph.predecessors(task).is_empty() { through } else { 0.0 };
        }
        prop_assert!((multipliers.total / total - 1.0).abs() < 1e-12);
        prop_assert!(multipliers.of_edges.iter().chain(&multipliers.of_hosts).all(|&multiplier| multiplier > 0.0));
    }

    #[test]
    fn with_time_free_no_mode_costs_less_and_one_costs_little_more(mut case in in_any_unit(prop_oneof![instance(1, 3), instance(1, 7)]), multiplier in power_of_ten(-3.0..12.0), riskier in prop_oneof![2 => Just(1.0), 1 => power_of_ten(1.0..5.0)]) {
        case.chips.iter_mut().for_each(|chip| chip.faults *= riskier);
        let problem = Problem::new(&case.project().workflow).unwrap();
        let (hosts, bound) = (case.chips.len(), untimed::least_costs(&problem, multiplier)[0]);
        let modes = continuous_modes(&case, 0, [200, 60, 16, 6, 4, 3, 3][hosts - 1], hosts);
        let cheapest = least(modes.iter().map(|mode| weighted(mode, multiplier, 0.0, &[0.0; 7])));
        prop_assert!(bound <= cheapest * ROUNDING, "{bound} against {cheapest}");
        prop_assert!(hosts > 2 || cheapest <= 1.02 * bound || case.has_doomed_copies(), "{bound} against {cheapest}");
    }

    #[test]
    fn with_time_weighed_no_choice_of_modes_costs_less(case in in_any_unit(instance(4, 3)), replicas: bool, of_hazard in power_of_ten(-1.0..8.0), unit in power_of_ten(-2.0..2.5), slack in 1.0..3.0, seed: u64) {
        without_rivals(&case, &options("frontier", case.target(-1.0)), |context| {
            let (instance, problem) = (&Instance::new(context), context.problem);
            let (multipliers, horizon) = (random_multipliers(problem, unit, seed), slack * instance.makespan_bound());
            let by_host = |task: usize| {
                let mut costs = vec![f64::INFINITY; case.chips.len()];
                let modes = if replicas { continuous_modes(&case, task, 7, 3) } else { continuous_modes(&case, task, 300, 1) };
                for mode in modes.iter().filter(|mode| fits(instance, task, mode, horizon)) {
                    let host = mode.iter().find(|copy| copy.1.duration == longest(mode)).unwrap().0;
                    costs[host] = costs[host].min(weighted(mode, of_hazard, multipliers.of_tasks[task], &multipliers.of_hosts));
                }
                costs
            };
            let costs = Vec::from_iter((0..case.times.len()).map(by_host));
            let cheapest = least_with_transfers(problem, &costs, &multipliers.of_edges);
            let mut subproblem = continuous::pricing::Subproblem::new(problem, &instance.heads_tails, horizon * ROUNDING, Some(of_hazard), replicas);
            let bound = subproblem.least_cost(&multipliers);
            prop_assert!(bound <= cheapest * ROUNDING, "{bound} against {cheapest}");
            // Over a forest, and with single copies, only the chords and the grid lie between the two.
            let is_forest = (0..case.times.len()).all(|task| problem.graph().predecessors(task).len() < 2);
            prop_assert!(replicas || !is_forest || cheapest.is_infinite() || cheapest <= 1.03 * bound, "{bound} against {cheapest}");
            Ok(())
        })?;
    }

    #[test]
    fn on_levels_no_mode_costs_less(board in prop_oneof![board(3, 4, 3), board(1, 5, 3), long_tables()], of_hazard in power_of_ten(0.0..30.0), of_time in prop::array::uniform8(power_of_ten(-1.0..3.0)), slack in 1.0..4.0) {
        on_board(&board, 1.0, None, |context| {
            let (instance, problem) = (&Instance::new(context), context.problem);
            let (platform, horizon) = (&instance.platform, slack * instance.makespan_bound());
            let multipliers = levels::pricing::Multipliers {
                hazard: of_hazard,
                of_paths: of_time[..board.times.len()].to_vec(),
                of_cores: of_time[3..][..platform.kinds.len()].to_vec(),
                of_all_paths: 0.0,
            };
            let of_hosts = Vec::from_iter(platform.kind_of.iter().map(|&kind| multipliers.of_cores[kind]));
            let of_task = |task: usize| {
                let copies = (0..board.cores.len()).map(|core| {
                    let runs = (0..board.table(core).levels.len()).filter_map(|level| board.run(task, (core, level)));
                    let idle = board.table(core).idle * f64::from(board.period.is_some());
                    runs.map(|run| Cost { duration: run.duration, energy: run.energy - idle * run.duration, hazard: run.hazard }).collect()
                });
                let modes = every_mode(copies, problem.processor_count());
                let fitting = modes.iter().filter(|mode| fits(instance, task, mode, horizon));
                least(fitting.map(|mode| weighted(mode, of_hazard, multipliers.of_paths[task], &of_hosts)))
            };
            let cheapest: f64 = (0..board.times.len()).map(of_task).sum();
            let bound = levels::pricing::Subproblem::new(instance, &[], horizon * ROUNDING).least_cost(&multipliers);
            prop_assert!(bound <= cheapest * ROUNDING, "{bound} against {cheapest}");
            // Single copies and pairs are priced exactly.
            prop_assert!(board.cores.len() > 2 || board.tables.iter().any(|table| table.levels.len() > 10) || cheapest <= 1.3 * bound, "{bound} against {cheapest}");
            Ok(())
        })?;
    }
}
