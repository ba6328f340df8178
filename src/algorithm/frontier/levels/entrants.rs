//! The settings that a race starts with. They give the bounds something to cut off by, and where
//! there are too many clocks to go through, they are all there is.

use super::bound::{Bounder, Effort};
use super::chip::Setting;
use super::figures::{Figures, Find};
use super::listing::Lister;
use crate::model::options::Goal;
use crate::model::roots::Bracket;

/// The price of time is searched between these logs of the highest power.
const TIME_PRICES: (f64, f64) = (-9.0, 1.5);
const HALVINGS: usize = 8;
/// With no limit to search for, these shares of the way through that range are tried.
const SPREAD: [f64; 4] = [0.45, 0.6, 0.72, 0.85];

pub struct Entrant {
    pub find: Find,
    /// On the energy at its setting.
    pub bound: f64,
}

struct Field<'a> {
    /// With no deadline.
    bounder: &'a Bounder<'a>,
    goal: Goal,
    hazard_price: f64,
    entrants: Vec<Entrant>,
    steps_left: usize,
}

impl Field<'_> {
    /// Returns its draft's figures. `None` once the effort has run out.
    fn enter(&mut self, setting: &Setting) -> Option<Figures> {
        let Bounder { context, chip, .. } = *self.bounder;
        let known = self
            .entrants
            .iter()
            .position(|entrant| entrant.find.draft.setting == *setting);
        if known.is_none() {
            if self.steps_left == 0 && !self.entrants.is_empty() {
                return None;
            }
            let bound = self.bounder.of(setting, f64::INFINITY, Effort::QUICK);
            let (find, drafting) = Lister::best(context, chip, setting, &bound, self.goal);
            self.steps_left = self.steps_left.saturating_sub(bound.steps + drafting);
            self.entrants.push(Entrant {
                find,
                bound: bound.energy,
            });
        }
        let entrant = &self.entrants[known.unwrap_or(self.entrants.len() - 1)];
        Some(entrant.find.figures)
    }

    /// Each clock at its best level for one price of time, a share of the way through their range.
    fn priced(&self, share: f64) -> Setting {
        let chip = self.bounder.chip;
        let time_price =
            chip.top_power() * libm::exp(TIME_PRICES.0 + share * (TIME_PRICES.1 - TIME_PRICES.0));
        chip.setting(|kind| kind.level_at(self.hazard_price, time_price))
    }

    fn fill(&mut self) -> Option<()> {
        let chip = self.bounder.chip;
        // The first meets any target within reach.
        self.enter(&chip.setting(|kind| kind.safest(&[])))?;
        self.enter(&chip.setting(|kind| kind.fastest(&[])))?;
        let thriftiest = chip.setting(|kind| kind.level_at(self.hazard_price, 0.0));
        match self.goal {
            Goal::LeastEnergy => {}
            Goal::Budget(f64::INFINITY) => SPREAD
                .into_iter()
                .try_for_each(|share| self.enter(&self.priced(share)).map(drop))?,
            _ => self.close_in_on_limit()?,
        }
        self.enter(&thriftiest).map(drop)
    }

    fn close_in_on_limit(&mut self) -> Option<()> {
        let mut shares = Bracket::new(0.0, 1.0);
        for _ in 0..HALVINGS {
            let figures = self.enter(&self.priced(shares.middle()))?;
            shares.halve(figures.is_time_too_cheap(self.goal));
        }
        Some(())
    }
}

/// At least one. `bounder` has no deadline.
pub fn first(bounder: &Bounder, goal: Goal, steps: usize) -> Vec<Entrant> {
    let hazard_price = bounder.of(&[], f64::INFINITY, Effort::QUICK).prices.hazard;
    let mut field = Field {
        bounder,
        goal,
        hazard_price,
        entrants: Vec::new(),
        steps_left: steps,
    };
    field.fill();
    field.entrants
}
