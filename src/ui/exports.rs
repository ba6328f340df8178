//! The Export menu.

use super::browser;
use super::hooks::schedule::{Solution, Solved};
use super::saving::{save_project, single_file_link};
use super::store::Store;
use super::widgets::button;
use super::widgets::menu::Menu;
use super::work::jobs::{Answer, Export, Job, Reply};
use super::work::pool::{self, Lane};
use crate::format::export::table::Table;
use crate::format::export::{board, chrome_trace, rt_app};
use crate::model::text::sentence;
use crate::state::State;
use yew::prelude::*;

/// The end of a file's name, and its media type.
type FileKind = (&'static str, &'static str);

type Save = Box<dyn Fn(&Store, &Solved)>;

/// The file is written by the importer, which is a download of its own. `state` is that which `solved` belongs to.
pub fn save_in_worker(
    store: &Store,
    state: &State,
    kind: Export,
    solved: Option<&Solved>,
    (suffix, media_type): FileKind,
) {
    let mut project = state.document.project.clone();
    if let Some(solved) = solved {
        (project.workflow, project.options) = (solved.workflow.0.clone(), solved.options.clone());
        project.positions = Some(state.document.positions().clone());
    }
    let (name, store) = (browser::file_name(&project.name, suffix), store.clone());
    let job = Job::Export(
        kind,
        project.into(),
        solved.map(|solved| solved.outcome.clone().into()),
    );
    let save = move |reply| match reply {
        Reply::Done(Ok(Answer::Exported(text))) => browser::save_text(&name, media_type, &text),
        Reply::Done(Err(error)) => store.complain(&error.to_string()),
        _ => {}
    };
    pool::submit(Lane::Import, None, job, save).detach();
}

pub fn menu(store: &Store, solution: &Solution, save_report: Callback<MouseEvent>) -> Html {
    let of_schedule = |label: &str, save: Save| match solution.current().cloned() {
        Some(solved) => button(label, store.on(move |store, _| save(store, &solved))),
        None => html! { <button type="button" disabled=true>{ label }</button> },
    };
    let own = |label: &str, (suffix, media_type): FileKind, write: fn(&Solved) -> String| {
        let save = move |store: &Store, solved: &Solved| {
            browser::save_text(
                &browser::file_name(&store.project().name, suffix),
                media_type,
                &write(solved),
            )
        };
        of_schedule(label, Box::new(save))
    };
    let schedule = |label: &str, file: FileKind, kind: Export| {
        of_schedule(
            label,
            Box::new(move |store, solved| {
                save_in_worker(store, &store.state(), kind.clone(), Some(solved), file)
            }),
        )
    };
    let graph = |label: &str, file: FileKind, kind: Export| {
        button(
            label,
            store.on(move |store, _| {
                save_in_worker(store, &store.state(), kind.clone(), None, file)
            }),
        )
    };
    let trace_remark = solution
        .current()
        .and_then(|solved| chrome_trace::remark(&solved.workflow, &solved.outcome.schedule));
    html! {
        <Menu label="Export">
            { button("Project as JSON", store.on(|store, _| save_project(&store.project()))) }
            <button type="button" disabled={solution.current().is_none()} onclick={save_report}>{ "Report" }</button>
            { graph("Graph as DOT", (".dot", "text/vnd.graphviz"), Export::Dot) }
            { graph("Graph as Mermaid", (".mmd", "text/vnd.mermaid"), Export::Mermaid) }
            if store.workflow().is_system() { <p>{ "A graph leaves out rates, deadlines and sizes" }</p> }
            { own("Schedule as CSV", ("-schedule.csv", "text/csv"), |s| Table::of_schedule(&s.workflow, &s.outcome.schedule).spreadsheet_csv()) }
            { own("Schedule as JSON", ("-schedule.json", "application/json"), |s| s.outcome.report(&s.workflow).to_json()) }
            { schedule("Schedule as a Chrome trace", ("-trace.json", "application/json"), Export::Trace) }
            if let Some(remark) = trace_remark { <p>{ sentence(&remark) }</p> }
            <p>{ "For the board" }</p>
            { schedule("Clocks as a cpufreq script", ("-clocks.sh", "text/x-shellscript"), Export::Cpufreq) }
            { schedule("Replay for rt-app", ("-rt-app.json", "application/json"), Export::RtApp) }
            if let Some(remark) = solution.current().and_then(|solved| rt_app::remark(&solved.outcome.schedule)) { <p>{ sentence(remark) }</p> }
            if !store.workflow().clusters.is_empty() && board::guesses_numbers(&store.workflow()) {
                <p>{ "Processors that are not named like cpu4 take the lowest free CPU numbers" }</p>
            }
            if board::left_out(&store.workflow()).is_some() { <p>{ "Both leave the accelerators out" }</p> }
            if browser::is_hosted() { <p>{ "To run from a disk, with no network" }</p> }
            { single_file_link("dagwatt itself, as one file") }
            <p>{ "For a chart, use Save at its top right" }</p>
        </Menu>
    }
}
