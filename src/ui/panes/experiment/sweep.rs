//! Runs a grid on the pool of workers, and shows its means with error bars.

use super::grid;
use crate::chart::figures::sweep::against;
use crate::format::export::table::Table;
use crate::format::sweep_design::Design;
use crate::model::generate::recipe::{Factor, Levels};
use crate::model::text::sentence;
use crate::study::check::score::Figure;
use crate::study::sweep::Runs;
use crate::study::sweep::means::{Means, OF_MISSES};
use crate::study::sweep::pairs::Pairs;
use crate::ui::browser;
use crate::ui::hooks::batch::{Batch, use_batch};
use crate::ui::same::Same;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::data_table::DataTable;
use crate::ui::widgets::plot_card::PlotCard;
use crate::ui::widgets::progress::progress;
use crate::ui::widgets::save_menu::Readiness;
use crate::ui::widgets::{Select, button, options};
use crate::ui::work::jobs::Answer;
use std::rc::Rc;
use std::sync::Arc;
use yew::prelude::*;

const ABOUT: &str = "Give each field one value or a list, such as 0.1, 1, 10. Every combination gets its own random graphs, and each algorithm runs on all of them. \
    The CCR is the mean time of an edge over that of a task, and η is the target over the best reliability of single copies. \
    The project and its target play no part here. Share gives a link that runs this grid again.";
/// Of each table, before Show more.
const FIRST_ROWS: usize = 18;
const OF_BARS: &str = "The bars are 95% confidence intervals. Each point is a mean over all values of the other fields.";

#[derive(Properties, PartialEq)]
pub struct SweepProps {
    pub visible: bool,
    pub design: Design,
    pub on_change: Callback<Design>,
}

/// In the order of the graphs, whichever worker was first.
fn for_each_done(batch: &Batch, visit: &mut dyn FnMut(&Runs)) {
    batch.for_each(&mut |answer| {
        if let Answer::Runs(runs) = answer {
            visit(runs);
        }
    });
}

#[component]
pub fn SweepExperiment(
    SweepProps {
        visible,
        design,
        on_change,
    }: &SweepProps,
) -> Html {
    let jobs = grid::jobs(design);
    let refusal = jobs
        .as_ref()
        .err()
        .map(|error| sentence(&error.to_string()));
    let batch = use_batch(None, jobs.unwrap_or_default(), *visible);
    if !visible {
        return html! {};
    }
    let names = grid::names(design);
    let (mut means, mut pairs, mut failure) = (Means::default(), Pairs::new(names.len()), None);
    for_each_done(&batch, &mut |runs| {
        means.add(runs);
        pairs.add(runs);
        failure = failure.take().or_else(|| runs.failures(&names).next());
    });
    let state = match (batch.is_running, batch.done == batch.total()) {
        (true, _) => "running",
        (false, true) => "complete",
        (false, false) => "idle",
    };
    let so_far = |title: &str| {
        title.to_owned()
            + if batch.done < batch.total() {
                " so far"
            } else {
                ""
            }
    };
    let (figure, for_figure) = (
        Figure::find(&design.figure).unwrap_or(Figure::Slr),
        design.clone(),
    );
    let on_figure = on_change.reform(move |figure| Design {
        figure,
        ..for_figure.clone()
    });
    let tools = html! { <>{ progress(&batch) }if batch.done > 0 { { button("Save as CSV", save(&batch, &names)) } }</> };
    html! {
        <div class="stack experimenting" data-experiment={state}>
            <Card title="Algorithms over a grid of random graphs" {tools}>
                <p class="prose editing">{ ABOUT }</p>
                { grid::fields(design, on_change) }
                if let Some(text) = refusal.or(failure.map(|text| sentence(&format!("some runs gave no schedule, such as that of {text}")))) {
                    <p class="prose bad" role="alert">{ text }</p>
                }
            </Card>
            if !means.groups.is_empty() {
                <div class="row plotted editing">
                    <Select name="figure" label="Plot" value={figure.id()} on_change={on_figure}>
                        { options(Figure::ALL.map(|figure| (figure.id(), figure.title())), figure.id()) }
                    </Select>
                    <p class="hint">{ OF_BARS }if means.has_misses() { { " " }<b>{ OF_MISSES }</b> }</p>
                </div>
                <div class="plots">{ plots(design, figure, &batch, &names) }</div>
                { table_card(so_far("Means, with 95% confidence intervals"), means.readable(&names)) }
                if names.len() > 1 { { table_card(so_far("On how many graphs each algorithm is better"), pairs.readable(&names)) } }
            }
        </div>
    }
}

fn table_card(title: String, table: Table) -> Html {
    html! { <Card class="editing" title={title.clone()}><DataTable label={title} rows_at_first={FIRST_ROWS} table={Rc::new(table)} /></Card> }
}

/// The rows of `dagwatt sweep`.
fn save(batch: &Batch, names: &[String]) -> Callback<MouseEvent> {
    let (batch, names) = (batch.clone(), names.to_vec());
    Callback::from(move |_| {
        let mut all = Table::default();
        for_each_done(&batch, &mut |runs| {
            let Table { columns, rows, .. } = runs.table(&names);
            all.columns = columns;
            all.rows.extend(rows);
        });
        browser::save_text("sweep.csv", "text/csv", &all.spreadsheet_csv());
    })
}

/// One for each factor that is varied.
fn plots(design: &Design, figure: Figure, batch: &Batch, names: &[String]) -> Html {
    let mut varied = design.shape.factors().to_vec();
    varied.retain(|&factor| design.grid.values(factor).len() > 1);
    if varied.is_empty() {
        varied.push(Factor::Size);
    }
    let card = |&factor: &Factor| {
        let mut means = Means::default();
        for_each_done(batch, &mut |runs| {
            let mut levels = Levels::default();
            levels[factor as usize] = runs.instance.levels[factor as usize];
            means.add_at(levels, runs);
        });
        let plot = Same(Arc::new(against(
            factor,
            design.shape,
            figure,
            &means,
            names,
        )));
        let (title, names) = (
            format!("{} against {}", figure.title(), factor.name()),
            names.to_vec(),
        );
        let table = move |()| means.table(&names).without_blank_columns(&[]);
        html! { <PlotCard key={factor.id()} readiness={Readiness::of(batch)} {title} {plot} {table} /> }
    };
    varied.iter().map(card).collect()
}
