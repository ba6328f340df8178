//! SOEA: the frequencies of least energy for an allocation of single copies.
//!
//! At a price on hazard, each processor has one best frequency whatever it runs, so only its total work
//! matters and a step of the search for the price takes `O(m)`.

use super::trace::Retiming;
use super::{Context, Placement};
use crate::model::hazard;
use crate::model::numeric::least_passing;
use crate::model::problem::Problem;

/// The way down from full speed is shown in this many equal parts of the spare hazard.
const TRACED_STAGES: u32 = 4;

pub struct Setting {
    pub price: f64,
    /// By processor.
    pub frequencies: Vec<f64>,
    pub energy: f64,
    pub hazard: f64,
}

pub fn slow_down(context: Context, plan: &mut [Placement]) {
    let problem = context.problem;
    let work = work(problem, plan);
    let setting = solve(problem, &work, context.allowed);
    context.record(|trace| {
        let at_full_speed = full_speed(problem, &work).hazard;
        let spent = setting.hazard - at_full_speed;
        for stage in (1..TRACED_STAGES).filter(|_| spent > 0.0) {
            let part = solve(
                problem,
                &work,
                at_full_speed + spent * f64::from(stage) / f64::from(TRACED_STAGES),
            );
            part.apply(plan);
            trace.retime(problem, plan, Retiming::Soea { price: part.price });
        }
    });
    setting.apply(plan);
    context.record(|trace| {
        trace.retime(
            problem,
            plan,
            Retiming::Soea {
                price: setting.price,
            },
        )
    });
}

/// Each processor's total time at full speed.
pub fn work(problem: &Problem, plan: &[Placement]) -> Vec<f64> {
    let mut work = vec![0.0; problem.processor_count()];
    plan.iter()
        .for_each(|copy| work[copy.processor] += problem.times(copy.task)[copy.processor]);
    work
}

fn full_speed(problem: &Problem, work: &[f64]) -> Setting {
    let mut setting = Setting {
        price: 0.0,
        frequencies: vec![1.0; work.len()],
        energy: 0.0,
        hazard: 0.0,
    };
    setting.reprice(problem, work, f64::MAX);
    setting.add_up_energy(problem, work)
}

/// The least price that keeps the hazard within `allowed`; full speed if none does.
pub fn solve(problem: &Problem, work: &[f64], allowed: f64) -> Setting {
    let mut setting = full_speed(problem, work);
    if setting.hazard >= allowed && setting.hazard > 0.0 {
        return setting;
    }
    // Slowing down typically trades about a tenth of the energy for the hazard.
    let guess = 0.1 * setting.energy / allowed;
    if setting.reprice(problem, work, 0.0) > allowed {
        let mut excess = |price| hazard::excess(setting.reprice(problem, work, price), allowed);
        let price = least_passing(guess, 1e-12, &mut excess).passing;
        if price != setting.price {
            setting.reprice(problem, work, price);
        }
    }
    setting.add_up_energy(problem, work)
}

impl Setting {
    /// Returns the hazard at the new price.
    fn reprice(&mut self, problem: &Problem, work: &[f64], price: f64) -> f64 {
        (self.price, self.hazard) = (price, 0.0);
        for ((frequency, physics), &work) in
            self.frequencies.iter_mut().zip(problem.physics()).zip(work)
        {
            // A processor with no work gets a frequency too: it may hold tasks that take no time.
            *frequency =
                physics.frequency_at_price(if work > 0.0 { price } else { 0.0 }, *frequency);
            self.hazard += work * physics.hazard_rate(*frequency);
        }
        self.hazard
    }

    fn add_up_energy(mut self, problem: &Problem, work: &[f64]) -> Self {
        let processors = self.frequencies.iter().zip(problem.physics()).zip(work);
        self.energy = processors
            .map(|((&frequency, physics), work)| work * physics.energy_rate(frequency))
            .sum();
        self
    }

    fn apply(&self, plan: &mut [Placement]) {
        plan.iter_mut()
            .for_each(|copy| copy.frequency = self.frequencies[copy.processor]);
    }
}

/// Each processor's best frequency at a price, with its energy plus priced hazard per unit of work.
pub struct PriceList {
    pub price: f64,
    pub frequencies: Vec<f64>,
    pub hazard_rates: Vec<f64>,
    pub cost_rates: Vec<f64>,
}

impl PriceList {
    pub fn new(problem: &Problem, price: f64) -> Self {
        let physics = problem.physics();
        let frequencies: Vec<f64> = physics
            .iter()
            .map(|p| p.frequency_at_price(price, 0.8))
            .collect();
        let hazard_rates: Vec<f64> = physics
            .iter()
            .zip(&frequencies)
            .map(|(p, &f)| p.hazard_rate(f))
            .collect();
        let cost_rate = |k: usize| physics[k].energy_rate(frequencies[k]) + price * hazard_rates[k];
        Self {
            price,
            cost_rates: (0..physics.len()).map(cost_rate).collect(),
            frequencies,
            hazard_rates,
        }
    }

    #[inline(always)]
    pub fn cost(&self, problem: &Problem, task: usize, processor: usize) -> f64 {
        problem.times(task)[processor] * self.cost_rates[processor]
    }
}
