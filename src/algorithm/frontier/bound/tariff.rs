//! The best frequencies for any set of copies at a price of hazard, when time is free.

use super::fit::fit;
use super::menu::Set;
use super::pricing::Pricer;
use crate::model::physics::prices::PriceList;
use crate::model::problem::Problem;
use crate::model::schedule::Placement;

/// What the tariffs of one problem share.
pub struct Tariffs<'a> {
    pricer: Pricer<'a>,
}

impl<'a> Tariffs<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            pricer: Pricer::new(problem, false),
        }
    }

    /// The plan at the frequencies of least energy that meet the target, if any do.
    pub fn fit(&self, plan: &[Placement], allowed: f64, guess: f64) -> Option<Vec<Placement>> {
        let mut sets = vec![Set::new(); self.pricer.problem.task_count()];
        plan.iter()
            .for_each(|copy| sets[copy.task].push(copy.processor));
        let fitted = fit(&self.pricer, &Vec::from_iter(&sets), allowed, guess)?.copies;
        // Each task's copies are in the order in which the plan meets them.
        let by_task = fitted.chunk_by(|a, b| a.task == b.task);
        let mut copies: Vec<_> = by_task.map(<[Placement]>::iter).collect();
        plan.iter()
            .map(|copy| copies[copy.task].next().copied())
            .collect()
    }

    pub fn at(&'a self, price: f64) -> Tariff<'a> {
        Tariff {
            shared: self,
            prices: PriceList::new(self.pricer.problem, price),
        }
    }
}

pub struct Tariff<'a> {
    shared: &'a Tariffs<'a>,
    prices: PriceList,
}

impl<'a> Tariff<'a> {
    pub fn problem(&self) -> &'a Problem {
        self.shared.pricer.problem
    }

    pub fn price(&self) -> f64 {
        self.prices.price
    }

    pub fn repriced(&self, price: f64) -> Self {
        self.shared.at(price)
    }

    /// Passes each copy's frequency to `report` in turn. Returns their energy plus priced hazard.
    pub fn cruise(&self, task: usize, hosts: &[u8], mut report: impl FnMut(f64)) -> f64 {
        if let &[only] = hosts {
            report(self.prices.frequencies[usize::from(only)]);
            return self.prices.cost(self.problem(), task, only.into());
        }
        let set: Vec<usize> = hosts.iter().map(|&host| host.into()).collect();
        let curves = &self.shared.pricer.curves;
        curves.optimise(task, &set, self.price(), report).cost
    }
}
