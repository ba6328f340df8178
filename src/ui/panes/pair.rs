//! Two Gantt charts on one time axis.

use super::gantt::describe_run;
use crate::algorithm::frontier;
use crate::algorithm::outcome::Outcome;
use crate::algorithm::registry;
use crate::chart::gantt::{Gantt, height_for, horizon};
use crate::chart::pictures;
use crate::chart::size::Size;
use crate::format::export::table::Table;
use crate::model::given::OWN_ID;
use crate::model::numeric::greatest;
use crate::model::schedule::Schedule;
use crate::model::units::Dimension;
use crate::model::workflow::Workflow;
use crate::ui::hooks::batch::use_batch;
use crate::ui::hooks::look::{use_look, use_size};
use crate::ui::hooks::schedule::{Solution, Solved};
use crate::ui::same::Same;
use crate::ui::sidebar::algorithm::grouped_options;
use crate::ui::store::Store;
use crate::ui::widgets::Select;
use crate::ui::widgets::canvas::Canvas;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::save_menu::Exports;
use crate::ui::work::jobs::{Answer, Job};
use std::sync::Arc;
use yew::prelude::*;

fn titled(workflow: &Workflow, outcome: &Outcome) -> (String, Same<Schedule>) {
    let verdict = match (outcome.meets_target(), outcome.meets_deadline()) {
        (false, Some(false)) => ", misses the target and the deadline",
        (true, Some(false)) if !outcome.has_dues && outcome.deadline == workflow.period => {
            ", overruns the period"
        }
        (false, _) => ", misses the target",
        (true, Some(false)) => ", misses the deadline",
        (true, _) if outcome.shortfall.is_some() => ", misses the budget",
        (true, _) => "",
    };
    let schedule = outcome.schedule.clone();
    let title = format!(
        "{}: makespan {}, energy {}{verdict}",
        registry::name(&outcome.algorithm),
        workflow.units.show(Dimension::Time, schedule.makespan),
        workflow.units.show(Dimension::Energy, schedule.energy)
    );
    (title, Same(Arc::new(schedule)))
}

#[derive(Properties, PartialEq)]
pub struct PairProps {
    pub store: Store,
    pub solution: Solution,
    /// The user's own schedule, if it is valid.
    pub yours: Option<Same<Solved>>,
}

/// An empty id stands for the page's schedule.
#[component]
pub fn Pair(
    PairProps {
        store,
        solution,
        yours,
    }: &PairProps,
) -> Html {
    let (workflow, options) = (store.workflow(), &store.project().options);
    let is_frontier = |solved: &Same<Solved>| solved.outcome.algorithm == frontier::ABOUT.id;
    let rival = match solution.solved.as_ref().is_some_and(is_frontier) {
        _ if yours.is_some() => OWN_ID,
        true => "eafts",
        false => frontier::ABOUT.id,
    };
    let chosen = store
        .view()
        .pair
        .clone()
        .unwrap_or_else(|| (String::new(), rival.into()));
    let is_known =
        |id: &String| registry::position(id).is_some() || (id == OWN_ID && yours.is_some());
    let ids = <[String; 2]>::from(chosen).map(|id| Some(id).filter(is_known).unwrap_or_default());
    let request = |id: &String| match registry::position(id) {
        Some(_) if id != options.algorithm_id() => options.request_of(id),
        _ => options.clone(),
    };
    let to_run: Vec<usize> = (0..ids.len())
        .filter(|&side| solution.solved.is_some() && ids[side] != OWN_ID)
        .collect();
    let jobs = to_run
        .iter()
        .map(|&side| Job::Schedule(request(&ids[side])));
    let batch = use_batch(Some(workflow.clone()), jobs.collect(), true);
    let shown = use_memo(
        (batch, yours.clone(), ids.clone()),
        |(batch, yours, ids)| {
            let own = |id: &String| {
                yours
                    .as_ref()
                    .filter(|_| id == OWN_ID)
                    .map(|yours| titled(&workflow, &yours.outcome))
            };
            let mut shown = ids.each_ref().map(own);
            let outcomes = batch.pick(|answer| match answer {
                Answer::Schedule(_, Ok(outcome)) => Some(titled(&workflow, outcome)),
                _ => None,
            });
            outcomes
                .into_iter()
                .for_each(|(job, outcome)| shown[to_run[job]] = Some(outcome));
            shown
        },
    );
    let deadline = options.deadline();
    let end = greatest(
        shown
            .iter()
            .flatten()
            .map(|(_, schedule)| schedule.drawn_length()),
    );
    let horizon = horizon(&workflow, end, deadline);
    let chart = |side: usize| {
        let pair = ids.clone();
        let on_change = store.on(move |store, id: String| {
            let mut pair = pair.clone();
            pair[side] = id;
            store.set_view(|view| view.pair = Some(pair.into()));
        });
        let tools = html! {
            <Select name={["first", "second"][side]} label={["First", "Second"][side]} value={ids[side].clone()} {on_change}>
                <option value="">{ "The page's schedule" }</option>
                if yours.is_some() { <option value={OWN_ID}>{ registry::name(OWN_ID) }</option> }
                { grouped_options(|about| about.name.into()) }
            </Select>
        };
        let (title, schedule) = shown[side].clone().unzip();
        html! { <StillGantt title={title.unwrap_or_else(|| "Scheduling…".into())} {tools} workflow={workflow.clone()} {schedule} {horizon} {deadline} /> }
    };
    html! { <>{ chart(0) }{ chart(1) }</> }
}

#[derive(Properties, PartialEq, Clone)]
struct StillGanttProps {
    title: String,
    tools: Html,
    workflow: Same<Workflow>,
    schedule: Option<Same<Schedule>>,
    horizon: f64,
    deadline: Option<f64>,
}

impl StillGanttProps {
    fn chart(&self, size: Size) -> Option<Gantt<'_>> {
        Some(
            Gantt {
                deadline: self.deadline,
                ..Gantt::plain(
                    &self.workflow,
                    self.schedule.as_deref()?,
                    self.horizon,
                    size,
                )
            }
            .wrapped(),
        )
    }
}

#[component]
fn StillGantt(props: &StillGanttProps) -> Html {
    let (node, look, height) = (
        use_node_ref(),
        use_look(),
        height_for(props.workflow.processors.len(), 230.0),
    );
    let size = use_size(node.clone());
    let svg = use_memo(
        (
            props.schedule.clone(),
            props.horizon,
            props.deadline,
            size,
            look,
        ),
        |_| {
            AttrValue::from(
                size.and_then(|size| props.chart(size))
                    .map(|chart| chart.draw(look.theme(), false))
                    .unwrap_or_default(),
            )
        },
    );
    let (hovered, pictured, workflow) = (props.clone(), props.clone(), props.workflow.clone());
    let describe = move |at| {
        let chart = hovered.chart(size?)?;
        chart
            .run_at(at)
            .map(|run| describe_run(chart.workflow, &chart.schedule.runs[run]))
    };
    let picture = Callback::from(move |width| {
        let chart = pictured.chart(Size::default());
        chart
            .map(|chart| pictures::gantt(chart, width))
            .unwrap_or_default()
    });
    let exports = props.schedule.clone().map(|schedule| {
        Exports::new(
            picture,
            Callback::from(move |()| Table::of_schedule(&workflow, &schedule)),
        )
    });
    html! {
        <Card title={props.title.clone()} class="paired" tools={props.tools.clone()} {exports}>
            <div class="stage" style={format!("--height: {:.0}px", height * look.zoom)}>
                <Canvas {node} label={props.title.clone()} svg={(*svg).clone()} {describe} on_gesture={Callback::noop()} on_key={Callback::noop()} />
            </div>
        </Card>
    }
}
