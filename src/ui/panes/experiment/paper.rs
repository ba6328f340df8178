//! The experiment of the paper's Section 5, on the pool of workers.

use crate::algorithm::registry;
use crate::chart::figures::{Quantity, experiment::experiment_panel};
use crate::format::export::table::Table;
use crate::model::error::Result;
use crate::model::generate::recipe::{Recipe, Shape};
use crate::study::experiment::results::{self, Point};
use crate::study::experiment::{Regime, Trial, check_instances};
use crate::ui::browser;
use crate::ui::hooks::batch::use_batch;
use crate::ui::same::Same;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::data_table::DataTable;
use crate::ui::widgets::field::{Field, whole_number};
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::save_menu::Readiness;
use crate::ui::widgets::{Select, button, options};
use crate::ui::work::jobs::{Answer, Job};
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

#[derive(Clone, PartialEq)]
struct Design {
    graphs: Vec<Recipe>,
    instances: usize,
}

impl Design {
    /// `choice` is a generator's id; anything else is the paper's two graphs.
    fn with_graphs(&self, choice: &str) -> Self {
        let shapes =
            Shape::parse(choice).map_or(vec![Shape::Fft, Shape::Gauss], |shape| vec![shape]);
        let recipe = |shape: Shape| Recipe {
            shape,
            size: shape.default_size(),
            ..self.graphs[0]
        };
        Self {
            graphs: shapes.into_iter().map(recipe).collect(),
            ..*self
        }
    }

    fn recorded_in(&self, table: Table) -> Table {
        results::with_settings(table, &self.graphs, self.instances)
    }

    fn check(&self) -> Result<()> {
        check_instances(self.instances)?;
        self.graphs
            .iter()
            .try_for_each(|recipe| recipe.task_count().map(drop))
    }
}

type Setter = Box<dyn Fn(&mut Design, &str) -> Result<()>>;

#[derive(Properties, PartialEq)]
pub struct PaperProps {
    pub visible: bool,
}

#[component]
pub fn PaperExperiment(props: &PaperProps) -> Html {
    let design = use_state(|| {
        Design {
            graphs: vec![Recipe::standard(Shape::Fft, 1)],
            instances: 30,
        }
        .with_graphs("")
    });
    let started = use_state(|| None::<Design>);
    let plans = started.iter().flat_map(|run| {
        run.graphs.iter().map(|&first| Job::PlanExperiment {
            first,
            instances: run.instances,
        })
    });
    let planning = use_batch(None, plans.collect(), true);
    let trials = use_memo(planning.clone(), |planning| {
        let plans = planning.pick(|answer| {
            if let Answer::Trials(trials) = answer {
                Some(trials.clone())
            } else {
                None
            }
        });
        interleaved(
            plans
                .into_iter()
                .filter(|_| planning.done == planning.total())
                .map(|(_, trials)| trials),
        )
    });
    let running = use_batch(None, trials.iter().copied().map(Job::Trial).collect(), true);
    let points = use_memo(running.clone(), |running| {
        let done = running.pick(|answer| {
            if let Answer::Measurements(all) = answer {
                Some(all.clone())
            } else {
                None
            }
        });
        results::points(
            done.iter()
                .map(|(index, measurements)| (&trials[*index], measurements.as_slice())),
        )
    });
    if !props.visible {
        return html! {};
    }
    // They come back if the settings do.
    let is_outdated = started.as_ref().is_some_and(|run| *run != *design);
    let points = if is_outdated { Rc::default() } else { points };
    let (start, chosen, data, run) = (
        started.setter(),
        Design::clone(&design),
        points.clone(),
        design.clone(),
    );
    let tools = html! {
        <>
            { progress(if running.total() > 0 { &running } else { &planning }) }
            if !points.is_empty() {
                { button("Save as CSV", Callback::from(move |_| browser::save_text("experiment.csv", "text/csv", &run.recorded_in(results::table(&data)).spreadsheet_csv()))) }
            }
            <button type="button" class="primary" disabled={started.as_ref() == Some(&chosen)} onclick={move |_| start.set(Some(chosen.clone()))}>{ "Run the experiment" }</button>
        </>
    };
    let is_complete = !is_outdated && running.total() > 0 && running.done == running.total();
    html! {
        <div class="stack experimenting" data-experiment={if is_complete { "complete" } else if running.is_running || planning.is_running { "running" } else { "idle" }}>
            <Card title="The experiment of Tekawade and Banerjee's paper" {tools}>
                <p class="prose editing">{ "Mean energy and makespan over random instances, with 95% confidence bands. The reliability ratio η is the target over the best that one copy of each task can reach. \
                    Below 1 the methods use single copies, and above it replicas, on instances that can reach the highest η. As in the paper, MR stands in for a single-copy method that misses. \
                    Frontier may use replicas throughout." }</p>
                { settings(&design) }
                if is_outdated { <p class="prose hint" role="status">{ "The settings have changed since the last run. Run the experiment again to see their results." }</p> }
            </Card>
            if !points.is_empty() {
                { panels(&points, &design, Readiness::of(&running)) }
                <Card class="editing" title={if is_complete { "Average savings" } else { "Average savings so far" }}>
                    <DataTable label="Average savings" table={Rc::new(results::savings(&points))} />
                    <p class="prose">{ misses(&points) }</p>
                </Card>
            }
        </div>
    }
}

/// Instance by instance across graphs and regimes, so that every panel fills in from the start.
fn interleaved(plans: impl Iterator<Item = Vec<Trial>>) -> Vec<Trial> {
    let mut rounds: Vec<Vec<Trial>> = Vec::new();
    for plan in plans {
        for regime in plan.chunk_by(|a, b| a.regime == b.regime) {
            for (round, instance) in regime.chunk_by(|a, b| a.recipe == b.recipe).enumerate() {
                rounds.resize(rounds.len().max(round + 1), Vec::new());
                rounds[round].extend(instance);
            }
        }
    }
    rounds.concat()
}

fn settings(design: &UseStateHandle<Design>) -> Html {
    let field = |label: String, value: String, set: Setter| {
        let design = design.clone();
        let on_commit = move |text: String| {
            let mut changed = Design::clone(&design);
            set(&mut changed, &text)
                .and_then(|()| changed.check())
                .map(|()| design.set(changed))
        };
        html! { <Field {label} {value} {on_commit} /> }
    };
    let sizes = design.graphs.iter().enumerate().map(|(index, recipe)| {
        let label = format!("{} {}", recipe.shape.id(), recipe.shape.size_meaning());
        field(
            label,
            recipe.size.to_string(),
            Box::new(move |design, text| {
                whole_number(text).map(|size| design.graphs[index].size = size)
            }),
        )
    });
    let (first, handle) = (design.graphs[0], design.clone());
    let value = if design.graphs.len() > 1 {
        "paper"
    } else {
        first.shape.id()
    };
    let graphs = [("paper", "FFT and Gaussian")]
        .into_iter()
        .chain(Shape::ALL.map(|shape| (shape.id(), shape.name())));
    html! {
        <div class="fields">
            <Select name="graph" label="Graph" {value} on_change={move |choice: String| handle.set(handle.with_graphs(&choice))}>{ options(graphs, value) }</Select>
            <>{ for sizes }</>
            { field("Processors".into(), first.processors.to_string(), Box::new(|design, text| {
                whole_number(text).map(|count| design.graphs.iter_mut().for_each(|graph| graph.processors = count))
            })) }
            { field("Instances".into(), design.instances.to_string(), Box::new(|design, text| whole_number(text).map(|count| design.instances = count))) }
            { field("Seed".into(), first.seed.to_string(), Box::new(|design, text| {
                whole_number(text).map(|seed| design.graphs.iter_mut().for_each(|graph| graph.seed = seed))
            })) }
        </div>
    }
}

/// The paper's Figure 1 and then its Figure 2.
fn panels(points: &Rc<Vec<Point>>, design: &Design, readiness: Readiness) -> Html {
    let single = Shape::ALL.into_iter().flat_map(|shape| {
        [Quantity::Energy, Quantity::Makespan].map(|quantity| (shape, Regime::Single, quantity))
    });
    let replica = Shape::ALL.map(|shape| (shape, Regime::Replica, Quantity::Energy));
    let panel = |(shape, regime, quantity): (Shape, Regime, Quantity)| {
        let own: Vec<Point> = points
            .iter()
            .filter(|point| point.shape == shape && point.regime == regime)
            .cloned()
            .collect();
        let (plot, design) = (experiment_panel(&own, regime, quantity), design.clone());
        let title = format!(
            "{}: {}, {}",
            shape.name(),
            quantity.title().to_lowercase(),
            ["single copies", "with replicas"][regime as usize]
        );
        (!own.is_empty()).then(|| html! { <PlotCard {readiness} key={title.clone()} title={title.clone()} plot={Same(Arc::new(plot))} table={move |()| design.recorded_in(results::table(&own))} /> })
    };
    html! {
        <>
            <div class="plots">{ for single.chain(replica).filter_map(panel) }</div>
            if points.iter().all(|point| point.regime == Regime::Single) {
                <p class="hint">{ "There are no results with replicas: their grid starts at η = 1.001, which small graphs cannot reach." }</p>
            }
        </>
    }
}

fn misses(points: &[Point]) -> String {
    let count = |regime: Regime, method: &str| {
        let own = points
            .iter()
            .filter(|point| point.regime == regime && point.method == method);
        let (missed, runs) = own.fold((0, 0), |(missed, runs), point| {
            (missed + point.missed, runs + point.instances)
        });
        let fate = if regime == Regime::Single {
            "MR stood in"
        } else {
            "they are left out"
        };
        (missed > 0).then(|| {
            format!(
                "{} missed the target in {missed} of {runs} runs, and {fate}. ",
                registry::name(method)
            )
        })
    };
    let all = [Regime::Single, Regime::Replica]
        .into_iter()
        .flat_map(|regime| {
            regime
                .methods()
                .iter()
                .filter_map(move |method| count(regime, method))
        });
    Some(all.collect::<String>())
        .filter(|text| !text.is_empty())
        .unwrap_or_else(|| "No method missed a target.".into())
}
