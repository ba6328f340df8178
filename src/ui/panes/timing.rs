//! Each deadline's slack and each chain's latency, under the Gantt chart.

use crate::study::timing::Timing;
use crate::ui::hooks::schedule::SolutionProps;
use crate::ui::widgets::card::Card;
use crate::ui::widgets::data_table::DataTable;
use std::rc::Rc;
use yew::prelude::*;

#[component]
pub fn TimingPane(SolutionProps { store, solution }: &SolutionProps) -> Html {
    let timing = use_memo(solution.solved.clone(), |solved| {
        let solved = solved.as_ref()?;
        let timing = Timing::of(
            &solved.workflow,
            solved.outcome.asked_deadline,
            &solved.outcome.schedule,
        )?;
        Some((
            Rc::new(timing.deadlines),
            timing.tasks,
            Rc::new(timing.chains),
        ))
    });
    let (Some((deadlines, tasks, chains)), Some(solved)) =
        (Option::clone(&timing), solution.solved.clone())
    else {
        return html! {};
    };
    let selected = tasks
        .iter()
        .position(|task| store.view().selection == [*task]);
    let select = store.on(move |store, row: usize| store.pick(Some(tasks[row]), false));
    let traced = solved
        .workflow
        .chains
        .iter()
        .position(|chain| Some(&chain.id) == store.view().chain.as_ref());
    let trace = store.on(move |store, row: usize| {
        let id = (traced != Some(row)).then(|| solved.workflow.chains[row].id.clone());
        store.set_view(|view| view.chain = id);
    });
    html! {
        <div class="timing editing">
            if !deadlines.rows.is_empty() {
                <Card title="Slack of each deadline"><DataTable label="Deadlines" table={deadlines} on_pick={select} current={selected} /></Card>
            }
            if !chains.rows.is_empty() {
                <Card title="Latency of each chain" tools={html! { <span class="hint">{ "Select one to trace its worst case." }</span> }}>
                    <DataTable label="Chains" table={chains} on_pick={trace} current={traced} />
                </Card>
            }
        </div>
    }
}
