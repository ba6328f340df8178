//! The two ways to change a project's unit of time: to convert its numbers, or to say what they were in all along.

use super::error::{Result, refuse};
use super::options::Limit;
use super::platform::Platform;
use super::project::Project;
use super::system::Constraints;
use super::text::exact;
use super::time_unit::TimeUnit;
use super::workflow::Workflow;
use std::sync::Arc;

impl Workflow {
    /// Whether any time is a real duration, whatever the tasks' times are in.
    pub fn has_absolute_times(&self) -> bool {
        self.is_period_absolute
            || self
                .tasks
                .iter()
                .any(|task| task.constraints.is_period_absolute)
            || self.edges.iter().any(|edge| edge.is_absolute)
            || self.has_real_links()
    }

    /// Whether the links' figures have a unit. Those that were given with none are in the tasks' own, also once
    /// a chip has made dagwatt assume one.
    pub fn has_real_links(&self) -> bool {
        let had_none = |kept: &Platform| kept.units.time.is_none() && !kept.links.is_empty();
        self.units.time.is_some()
            && !self.links.is_empty()
            && !(self.is_time_unit_assumed && self.kept.iter().any(had_none))
    }

    fn convert_fault_rates(&mut self, unit: TimeUnit) {
        let platform = self.platform().per_unit_of_time(Some(unit));
        (self.processors, self.clusters) = (platform.processors, platform.clusters);
    }
}

impl Project {
    /// The same durations in another unit. Times that have none are left alone.
    pub(crate) fn convert_times(&mut self, to: TimeUnit) {
        let Some(from) = self.workflow.units.time.filter(|&from| from != to) else {
            return;
        };
        let convert = |time: f64| from.convert(time, to);
        let workflow = Arc::make_mut(&mut self.workflow);
        for task in &mut workflow.tasks {
            task.map_times(&convert);
            let Constraints {
                period,
                release,
                deadline,
                ..
            } = &mut task.constraints;
            for time in [period, release, deadline].into_iter().flatten() {
                *time = convert(*time);
            }
        }
        let transfers = workflow.edges.iter_mut().map(|edge| &mut edge.time);
        for time in transfers.chain(&mut workflow.period) {
            *time = convert(*time);
        }
        workflow
            .links
            .iter_mut()
            .for_each(|link| link.convert(from, to));
        workflow.convert_fault_rates(to);
        (workflow.units.time, workflow.converted_from) = (Some(to), None);
        for kept in &mut self.kept_budgets {
            kept.energy = convert(kept.energy);
        }
        let (budget, deadline) = (self.options.energy_budget(), self.options.deadline());
        self.options.limit = Limit::of(budget.map(convert), deadline.map(convert));
    }

    /// Converts minutes, say, to the seconds that a chip needs, and says so.
    pub(crate) fn convert_for_chip(&mut self) -> Option<String> {
        let own = self.workflow.units.time;
        let own = own.filter(|unit| *unit != unit.on_chip())?;
        self.convert_times(own.on_chip());
        Arc::make_mut(&mut self.workflow).converted_from = Some(own);
        Some(format!(
            "the times are multiplied by {}, to be in {}",
            exact(own.convert(1.0, own.on_chip())),
            own.on_chip().symbol()
        ))
    }

    /// Says what the times are in. The numbers stay, except those that mean the same in any unit:
    /// absolute transfers and periods, links, and a chip's fault rates.
    pub(crate) fn state_time_unit(&mut self, unit: Option<TimeUnit>) -> Result<()> {
        let workflow = Arc::make_mut(&mut self.workflow);
        let is_chip = workflow.platform().is_chip();
        match (workflow.units.time, unit) {
            (Some(_), None) if is_chip || workflow.has_absolute_times() => refuse!(
                "the times need a unit, since they meet a chip's figures, sizes in bytes or a real period"
            ),
            (Some(from), Some(to)) => {
                if workflow.has_real_links() {
                    workflow
                        .links
                        .iter_mut()
                        .for_each(|link| link.convert(from, to));
                }
                let edges = workflow.edges.iter_mut().filter(|edge| edge.is_absolute);
                let period = workflow.period.as_mut();
                let period = period.filter(|_| workflow.is_period_absolute);
                let rates = workflow.tasks.iter_mut().map(|task| &mut task.constraints);
                let rates = rates
                    .filter(|task| task.is_period_absolute)
                    .flat_map(|task| &mut task.period);
                for time in edges.map(|edge| &mut edge.time).chain(period).chain(rates) {
                    *time = from.convert(*time, to);
                }
                if is_chip {
                    workflow.convert_fault_rates(to);
                }
            }
            _ => {}
        }
        (workflow.units.time, workflow.is_time_unit_assumed) = (unit, false);
        workflow.converted_from.take_if(|_| !is_chip);
        if is_chip {
            self.convert_for_chip();
        }
        Ok(())
    }
}
