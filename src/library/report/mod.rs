//! The report: one HTML page to print, with the request, the verdicts, the charts and every assumption.

mod assumptions;
mod html;

use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::chart::gantt::Gantt;
use crate::chart::pictures::{self, Width};
use crate::format::export::cell::Cell;
use crate::format::export::table::Table;
use crate::model::options::{Goal, Options};
use crate::model::project::Point;
use crate::model::system::Chain;
use crate::model::text::{counted, listed, sentence};
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;
use crate::study::gap::Gaps;
use crate::study::saving::FullSpeed;
use crate::study::timing::Timing;
use crate::study::verdicts;
use html::Html;

const MOST_CHAINS_DRAWN: usize = 4;

pub struct Report<'a> {
    pub name: &'a str,
    pub workflow: &'a Workflow,
    pub positions: &'a [Point],
    pub options: &'a Options,
    pub outcome: &'a Outcome,
    pub full_speed: Option<FullSpeed>,
    /// The energy against the target, as SVG.
    pub curve: Option<String>,
    /// What was assumed, mended or ignored when the project's files were read.
    pub notes: &'a [String],
}

impl Report<'_> {
    pub fn to_html(&self) -> String {
        let (workflow, outcome) = (self.workflow, self.outcome);
        let mut html = Html::new(if self.name.is_empty() {
            "Schedule"
        } else {
            self.name
        });
        match &outcome.shortfall {
            None => html.verdict(
                true,
                "This schedule meets the request, under the assumptions at the end.",
            ),
            Some(shortfall) => html.verdict(
                false,
                &format!(
                    "This schedule misses the request. {}",
                    sentence(&shortfall.message)
                ),
            ),
        }
        html.heading("The request");
        html.facts(&self.request());
        html.heading("The verdicts");
        html.facts(&self.verdicts());
        if let Some(timing) = Timing::of(workflow, outcome.asked_deadline, &outcome.schedule) {
            html.table(
                "Slack of each deadline",
                "Times count from the start of the period, for the job with the least slack.",
                &timing.deadlines,
            );
            html.table("Latency of each chain", "The longest time from a change at the first task's input to the last task's answer.", &timing.chains);
        }
        html.table("The clocks", "The level or frequency at which each processor runs, and how much of the time it is busy or reserved.", &self.clocks());
        html.heading("The charts");
        html.figure(
            &self.gantt(None),
            "The schedule, with the power that the processors draw in a run with no fault.",
        );
        for chain in workflow.chains.iter().take(MOST_CHAINS_DRAWN) {
            html.figure(
                &self.gantt(Some(chain)),
                &format!("The worst case of the chain {}.", chain.id),
            );
        }
        html.figure(
            &pictures::graph(workflow, self.positions, Width::Page),
            "The task graph.",
        );
        if let Some(curve) = &self.curve {
            html.figure(curve, "The least energy at other targets, with no deadline or budget but the project's own.");
        }
        html.heading("Assumptions");
        html.list(
            assumptions::of(workflow, outcome.regimes.recovery)
                .iter()
                .chain(self.notes),
        );
        html.finish()
    }

    fn request(&self) -> Vec<(&'static str, String)> {
        let (workflow, outcome, units) = (self.workflow, self.outcome, self.workflow.units);
        let target = outcome
            .target_in_words()
            .unwrap_or("no limit on failures per hour".into());
        let aim = match self.options.goal() {
            Goal::Budget(_) => "the shortest schedule",
            _ => "the least energy",
        };
        let periods = workflow.rates().distinct_periods();
        let periods = periods
            .iter()
            .map(|&period| units.exact(Dimension::Time, period));
        let platform = match workflow.platform().summary() {
            clusters if clusters.is_empty() => counted(workflow.processors.len(), "processor"),
            clusters => clusters,
        };
        let facts = [
            (
                "tasks",
                Some(format!(
                    "{} and {}",
                    counted(workflow.tasks.len(), "task"),
                    counted(workflow.edges.len(), "edge")
                )),
            ),
            ("runs on", Some(platform)),
            (
                "periods",
                Some(listed(periods, ", ", 12)).filter(|periods| !periods.is_empty()),
            ),
            ("target", Some(target)),
            (
                "recovery",
                outcome
                    .is_standby()
                    .then(|| "backups, which run only after a fault".into()),
            ),
            (
                "deadline",
                outcome
                    .asked_deadline
                    .map(|time| units.exact(Dimension::Time, time)),
            ),
            (
                "energy budget",
                self.options
                    .energy_budget()
                    .map(|energy| units.exact(Dimension::Energy, energy)),
            ),
            (
                "aim",
                Some(
                    aim.to_owned()
                        + if self.options.no_replicas {
                            ", without replicas"
                        } else {
                            ""
                        },
                ),
            ),
            (
                "algorithm",
                Some(registry::name(&outcome.algorithm).to_owned() + &outcome.findings.tuning()),
            ),
        ];
        facts
            .into_iter()
            .filter_map(|(name, words)| Some((name, words?)))
            .collect()
    }

    fn verdicts(&self) -> Vec<(&'static str, String)> {
        let (gaps, budget) = (
            Gaps::of(self.outcome, self.options, None),
            self.options.energy_budget(),
        );
        let mut lines = verdicts::lines(
            self.workflow,
            self.outcome,
            budget,
            gaps,
            self.full_speed.as_ref(),
        );
        lines.extend(self.full_speed.as_ref().map(|full_speed| {
            let energy = self
                .workflow
                .units
                .show(Dimension::Energy, full_speed.energy);
            (
                "at full speed",
                format!("{energy}, by {}", full_speed.method()),
            )
        }));
        lines
    }

    fn clocks(&self) -> Table {
        let (workflow, schedule) = (self.workflow, &self.outcome.schedule);
        let row = |processor: usize| {
            let runs = || {
                schedule
                    .runs
                    .iter()
                    .filter(|run| run.processor == processor)
            };
            let show = |frequency: f64| workflow.show_frequency(processor, frequency);
            let range =
                |pick: fn(f64, f64) -> f64| runs().map(|run| run.frequency).reduce(pick).map(show);
            let clock = match range(f64::min).zip(range(f64::max)) {
                None => "unused".into(),
                Some((low, high)) if low == high => high,
                Some((low, high)) => format!("{low} to {high}"),
            };
            let busy: f64 = runs().map(|run| run.finish - run.start).sum();
            vec![
                workflow.processors[processor].id.as_str().into(),
                Cell::Text(clock),
                runs().count().into(),
                Cell::share(Some(busy / schedule.cycle + 0.0)),
            ]
        };
        let processors = 0..workflow.processors.len();
        let mut table = Table::new(
            vec!["processor", "clock", "copies", "busy"],
            processors.clone().map(row).collect(),
            workflow.units,
        );
        let cluster = |processor| {
            workflow
                .cluster_of(processor)
                .map_or(Cell::Empty, |cluster| cluster.id.as_str().into())
        };
        table.add_column("cluster", processors.map(cluster));
        table
    }

    fn gantt(&self, chain: Option<&Chain>) -> String {
        let (schedule, deadline) = (&self.outcome.schedule, self.outcome.asked_deadline);
        let chart = Gantt::whole(self.workflow, schedule, deadline);
        pictures::gantt(Gantt { chain, ..chart }, Width::Page)
    }
}
