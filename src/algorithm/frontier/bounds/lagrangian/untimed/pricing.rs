//! The pricing subproblem with time free: one task's cheapest modes, over all sets and all frequencies.
//!
//! A set that is no better than another at any multiplier would only fill the list and use up the search.
//! So identical processors are taken in one order, and a copy that cannot fail gets no replicas.

use super::backups;
use super::candidates::{Candidates, Mode};
use super::curve::{Curves, NEARLY_CERTAIN, SetCost};
use crate::model::hazard::{failure, from_failure};
use crate::model::numeric::sorted_by;
use crate::model::physics::multiplier::BestRates;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// How many sets of one size are solved for a task before the rest are only bounded.
const MOST_SETS: usize = 100;

/// Keeps the tangent's terms finite.
const STEEPEST: f64 = 1e290;

pub struct Pricing<'a> {
    pub problem: &'a Problem,
    pub curves: Curves<'a>,
    /// By task: where its replicas may run, by rising least energy. Empty if replicas are forbidden.
    by_least_energy: Vec<Vec<usize>>,
}

impl<'a> Pricing<'a> {
    pub fn new(problem: &'a Problem, replicas: bool) -> Self {
        let hosts = |task| {
            let is_of_use =
                |&host: &usize| problem.hazards(task)[host] > 0.0 || problem.is_standby();
            let hosts = problem.hosts(task).filter(|_| replicas).filter(is_of_use);
            sorted_by(hosts, |host| problem.least_energy(task, host))
        };
        let by_least_energy = (0..problem.task_count()).map(hosts).collect();
        Self {
            problem,
            curves: Curves::new(problem),
            by_least_energy,
        }
    }

    /// The best frequencies for a set of several copies, which are given to `copies` unless that is empty.
    pub fn optimise(
        &self,
        task: usize,
        set: &[usize],
        multiplier: f64,
        copies: &mut [Placement],
    ) -> SetCost {
        let (mut unset, is_standby) = (copies.iter_mut(), self.problem.is_standby());
        let report = |frequency| {
            if let Some(copy) = if is_standby {
                unset.next_back()
            } else {
                unset.next()
            } {
                copy.frequency = frequency;
            }
        };
        match is_standby {
            true => backups::optimise(&self.curves, task, set, multiplier, report),
            false => self.curves.optimise(task, set, multiplier, report),
        }
    }

    /// The cost and hazard of one given set.
    pub fn least_cost(&self, task: usize, set: &[usize], rates: &BestRates) -> (f64, f64) {
        if let [host] = *set {
            let time = self.problem.times(task)[host];
            return (
                time * rates.cost_rates[host],
                time * rates.hazard_rates[host],
            );
        }
        let least = self.optimise(task, set, rates.multiplier, &mut []);
        (least.cost, least.hazard)
    }

    /// Fills an empty list with the task's cheapest sets.
    pub fn candidates(&self, task: usize, rates: &BestRates, mut list: Candidates) -> Candidates {
        for host in self.problem.hosts(task) {
            let (cost, hazard) = self.least_cost(task, &[host], rates);
            // Processors that serve alike cost the same, which is far quicker to rule out.
            let is_like = |mode: &Mode| {
                mode.cost == cost && self.problem.serve_alike(task, mode.set[0], host)
            };
            if !list.modes.iter().any(is_like) {
                list.add(&[host], cost, hazard);
            }
        }
        // A copy that takes no time costs nothing and cannot fail, so no other set is worth a look.
        if self.problem.times(task)[list.cheapest().set[0]] == 0.0 {
            return Candidates::only(list.cheapest().clone());
        }
        let hosts = &self.by_least_energy[task];
        if self.problem.is_standby() && !hosts.is_empty() {
            backups::add_sequences(
                self.problem,
                &self.curves,
                (task, hosts),
                rates.multiplier,
                &mut list,
            );
            return list;
        }
        let mut search = SetSearch {
            pricing: self,
            task,
            multiplier: rates.multiplier,
            list,
            solved: 0,
            least_energy_of_size: 0.0,
        };
        // The cheapest few processors give a cost to beat, which keeps the full search small.
        let mut marginal_costs = Vec::new();
        for size in 2..=hosts.len() {
            if search.list.excludes(search.least_energy(&hosts[..size])) {
                break;
            }
            marginal_costs.push((size, search.solve(&hosts[..size])));
        }
        for (size, marginal_cost) in marginal_costs {
            search.sets_of_size(size, marginal_cost);
        }
        search.list
    }
}

/// Of the tangent to weighted hazard, as a function of log failure, that has this slope.
fn tangent_intercept(multiplier: f64, slope: f64) -> f64 {
    match multiplier / slope {
        ratio if ratio > 0.0 && ratio.is_finite() => {
            multiplier * libm::log1p(1.0 / ratio) + slope * libm::log1p(ratio)
        }
        _ => 0.0,
    }
}

struct SetSearch<'a> {
    pricing: &'a Pricing<'a>,
    task: usize,
    multiplier: f64,
    list: Candidates,
    /// Of the size in hand: how many sets are solved, and the least energy of any.
    solved: usize,
    least_energy_of_size: f64,
}

impl SetSearch<'_> {
    fn least_energy(&self, hosts: &[usize]) -> f64 {
        hosts
            .iter()
            .map(|&host| self.pricing.problem.least_energy(self.task, host))
            .sum()
    }

    /// Puts a set on the list if it belongs there, and returns what log failure is worth to it.
    fn solve(&mut self, hosts: &[usize]) -> f64 {
        let set = sorted_by(hosts.iter().copied(), |host| host as f64);
        let least = self
            .pricing
            .curves
            .optimise(self.task, &set, self.multiplier, |_| {});
        self.list.add(&set, least.cost, least.hazard);
        self.solved += 1;
        least.marginal_cost
    }

    /// Weighted hazard is convex in log failure, so its tangent at any `marginal_cost` splits a set's cost into a
    /// term for each copy and a constant. Sorting by that term bounds whole families of sets at once.
    fn sets_of_size(&mut self, size: usize, mut marginal_cost: f64) {
        let (pricing, task) = (self.pricing, self.task);
        let all = &pricing.by_least_energy[task];
        let others = self.least_energy(&all[..size - 1]);
        let affordable = all.iter().position(|&k| {
            self.list
                .excludes(others + pricing.problem.least_energy(task, k))
        });
        let hosts = &all[..affordable.unwrap_or(all.len())];
        if hosts.len() <= size {
            return;
        }
        let hazards = pricing.problem.hazards(task);
        let safest = sorted_by(hosts.iter().copied(), |host| hazards[host]);
        let all_fail: f64 = safest[..size]
            .iter()
            .map(|&host| failure(hazards[host]))
            .product();
        let least_hazard = from_failure(all_fail.min(NEARLY_CERTAIN));
        if self
            .list
            .excludes(self.least_energy(&all[..size]) + self.multiplier * least_hazard)
        {
            return;
        }
        let ranked = |marginal_cost: f64| -> Vec<(usize, f64)> {
            let terms: Vec<f64> = hosts
                .iter()
                .map(|&host| pricing.curves.least_at(task, host, marginal_cost))
                .collect();
            sorted_by(0..hosts.len(), |index| terms[index])
                .into_iter()
                .map(|i| (hosts[i], terms[i]))
                .collect()
        };
        let leaders: Vec<usize> = ranked(marginal_cost)[..size]
            .iter()
            .map(|&(host, _)| host)
            .collect();
        // Any tangent gives a bound; one between the two sets solved so far gives a close one.
        marginal_cost = (marginal_cost * self.solve(&leaders)).sqrt().min(STEEPEST);
        let constant = tangent_intercept(self.multiplier, marginal_cost);
        (self.solved, self.least_energy_of_size) = (0, self.least_energy(&all[..size]));
        self.extend(&mut Vec::new(), &ranked(marginal_cost), size, constant);
    }

    /// Recurses once for each copy, so at most 256 deep.
    fn extend(&mut self, set: &mut Vec<usize>, rest: &[(usize, f64)], missing: usize, so_far: f64) {
        if missing == 0 {
            self.solve(set);
            return;
        }
        let problem = self.pricing.problem;
        for first in 0..=rest.len() - missing {
            if first > 0 && problem.serve_alike(self.task, rest[first - 1].0, rest[first].0) {
                continue;
            }
            let bound = so_far
                + rest[first..first + missing]
                    .iter()
                    .map(|&(_, term)| term)
                    .sum::<f64>();
            if self.list.excludes(bound) {
                return;
            }
            if self.solved >= MOST_SETS {
                self.list.floor = self.list.floor.min(bound.max(self.least_energy_of_size));
                return;
            }
            set.push(rest[first].0);
            self.extend(set, &rest[first + 1..], missing - 1, so_far + rest[first].1);
            set.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Processor, Project};

    #[test]
    fn a_tangent_touches_the_weighted_hazard_from_below() {
        for (multiplier, slope) in [(3.0, 5.0), (40.0, 0.5)] {
            let above = |chance: f64| -multiplier * (-chance).ln_1p() - slope * chance.ln();
            let least = (1..10_000)
                .map(|step| above(f64::from(step) / 1e4))
                .fold(f64::MAX, f64::min);
            assert!((0.0..1e-4).contains(&(least + 1e-12 - tangent_intercept(multiplier, slope))));
        }
    }

    #[test]
    fn processors_that_tie_in_cost_are_both_listed_unless_they_are_alike() {
        let processors = [("P", 1e-3), ("Q", 1e-3), ("R", 1e-4)];
        let processors = processors.map(|(id, rate)| Processor::new(id).fault_rate(rate));
        let builder = processors
            .into_iter()
            .fold(Project::builder("").task("A", 1.0), |all, one| {
                all.processor(one)
            });
        let problem = Problem::new(&builder.build().unwrap().workflow).unwrap();
        let list = Pricing::new(&problem, false).candidates(
            0,
            &BestRates::new(&problem, 0.0),
            Candidates::new(9, 1.0),
        );
        assert_eq!(
            Vec::from_iter(list.modes.iter().map(|mode| mode.set[0])),
            [0, 2]
        );
    }
}
