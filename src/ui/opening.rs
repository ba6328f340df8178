//! Opens examples, links, files and schedules, in a worker. What is on screen stays until that succeeds.

use super::sorting::{Sorted, are_for_marking, sort_out};
use super::storage::{Entry, Saved};
use super::store::{Reaction, Store};
use super::work::jobs::{Answer, Job, Opening, Origin, Reply};
use super::work::pool::{self, Lane, Ticket};
use super::work::serving::opening_of;
use super::{browser, clipboard, places, tab_storage};
use crate::format::import::assumptions::Assumptions;
use crate::format::import::opened::Opened;
use crate::format::import::source::Source;
use crate::format::notes::Notes;
use crate::format::platforms::listing;
use crate::format::view::{Tab, View};
use crate::format::written::Written;
use crate::format::{link, link_list};
use crate::model::error::Result;
use crate::model::merge::Overlap;
use crate::state::Change;
use crate::state::action::Action;
use crate::state::import::{Attempt, Import};
use crate::study::examples::EXAMPLES;
use std::cell::RefCell;
use std::rc::Rc;

thread_local! {
    /// Replacing it cancels an opening that is still under way.
    static UNDER_WAY: RefCell<Option<Ticket>> = const { RefCell::new(None) };
}

pub fn cancel() {
    UNDER_WAY.take();
}

fn start(store: &Store, job: Job, on_answer: impl Fn(&Store, Answer) + 'static) {
    submit(store, job, Box::new(on_answer));
}

/// It is not generic, so that the download has it once.
fn submit(store: &Store, job: Job, on_answer: Box<Reaction<Store, Answer, ()>>) {
    store.send(Action::Opening);
    let lane = if matches!(
        job,
        Job::Import(..) | Job::FindSchedules(..) | Job::ReadSubmissions(_)
    ) {
        Lane::Import
    } else {
        Lane::Errand
    };
    let store = store.clone();
    let ticket = pool::submit(lane, None, job, move |reply| match reply {
        Reply::Done(Ok(answer)) => on_answer(&store, answer),
        Reply::Done(Err(error)) => fail(&store, error.to_string()),
        Reply::Progress(_) | Reply::Preview(_) | Reply::Late(_) => {}
    });
    UNDER_WAY.set(Some(ticket));
}

fn start_opening(store: &Store, origin: Origin, on_opened: impl Fn(&Store, Opening) + 'static) {
    start(store, Job::Open(origin), move |store, answer| {
        if let Answer::Opened(opening) = answer {
            on_opened(store, opening);
        }
    });
}

fn fail(store: &Store, message: String) {
    if store.state().has_project() {
        // After a bad link in the address, the project on screen goes on there.
        if places::home() != Some(browser::current_place()) {
            let entry = places::entry();
            places::settle_here(store);
            places::continue_in(entry.as_ref());
        }
        store.send(Action::OpeningFailed(message));
    } else {
        fall_back(store, message);
    }
}

/// The page must open on something, so a bad link at the start gives way to the example.
fn fall_back(store: &Store, message: String) {
    open_first_example(store);
    store.complain(&message);
}

fn import_of(opening: &mut Opening, attempt: Attempt) -> Option<Rc<Import>> {
    Some(Rc::new(Import {
        attempt: Attempt {
            is_again: true,
            ..attempt
        },
        report: opening.report.take()?,
        as_read: opening.document.project.clone(),
    }))
}

/// `attempt` is given for the user's files, and `entry` for a project that has one in storage.
fn show(store: &Store, mut opening: Opening, attempt: Option<Attempt>, entry: Option<Entry>) {
    places::make_room(store);
    places::continue_in(entry.as_ref());
    let is_own = attempt.is_some();
    let is_inherited = attempt
        .as_ref()
        .is_some_and(|attempt| attempt.assumptions.is_inheriting());
    let schedule = attempt
        .as_ref()
        .and_then(|attempt| attempt.schedule.clone());
    store.send(Action::Opened {
        import: attempt.and_then(|attempt| import_of(&mut opening, attempt)),
        document: opening.document,
        view: opening.view.into(),
        is_own,
        has_own_processors: opening.has_own_processors || is_inherited,
    });
    if let Some(written) = schedule {
        store.send(Action::OpenedSchedule(written));
    }
}

/// As a project of its own, which never takes the place of a saved one.
pub fn open(store: &Store, origin: Origin) {
    start_opening(store, origin, |store, opening| {
        show(store, opening, None, None)
    });
}

/// At once: a worker would take longer to start than this takes.
pub fn open_first_example(store: &Store) {
    let opened = Opened::whole((EXAMPLES[0].project)(), View::default(), "example");
    show(store, opening_of(opened), None, None);
}

/// Changes will be saved over `entry`, unless another tab changes that first.
pub fn open_link(store: &Store, link: String, entry: Option<Entry>) {
    start_opening(store, Origin::Link(link), move |store, opening| {
        // The page has been reloaded if this is its first project.
        let is_reload = !store.state().has_project();
        let kept = is_reload.then(|| tab_storage::restore(browser::current_place()));
        show(store, opening, None, entry.clone());
        let Some(kept) = kept.flatten() else { return };
        if let Some((import, is_shown)) = kept.import {
            store.send(Action::ImportRestored(import, is_shown));
        }
        store.send(Action::AddSubmissions(kept.submissions));
    });
}

pub fn resume(store: &Store, saved: &Saved) {
    open_link(store, saved.link.clone(), Some(saved.entry()));
}

/// Makes a board's listing the platform of the workflow on screen.
pub fn run_on_listing(store: &Store, bytes: &[u8]) -> Result<()> {
    let mut notes = Notes::default();
    let platform = listing::read(bytes, &mut notes)?;
    store.attempt(Action::Carry(Change::RunOn(platform, notes)))
}

/// While an exercise is open, they may be its answers. `wants_schedule` says that the user gave them as schedules.
pub fn open_sources(store: &Store, sources: Vec<Source>, wants_schedule: bool) {
    if store.project().exercise.is_none() {
        return sort_and_open(store, sources, wants_schedule);
    }
    start(
        store,
        Job::ReadSubmissions(sources.clone()),
        move |store, answer| {
            let Answer::Submissions(submissions) = answer else {
                return;
            };
            if !are_for_marking(&store.state(), &submissions) {
                return sort_and_open(store, sources.clone(), wants_schedule);
            }
            match store.attempt(Action::AddSubmissions(submissions)) {
                Ok(()) => {
                    store.set_view(|view| (view.tab, view.presenting) = (Tab::Marking, false))
                }
                Err(error) => fail(store, error.to_string()),
            }
        },
    );
}

/// Any of them may be a schedule: of the project on screen, or of the one that the others give.
fn sort_and_open(store: &Store, sources: Vec<Source>, wants_schedule: bool) {
    let is_known =
        |source: &Source| source.as_project_file().is_some() || listing::recognises(&source.bytes);
    let wants_schedule = wants_schedule && sources.len() == 1;
    if sources.iter().all(is_known) && !wants_schedule {
        return open_workflow(store, sources, None);
    }
    start(
        store,
        Job::FindSchedules(sources.clone(), wants_schedule),
        move |store, answer| {
            let Answer::Schedules(found) = answer else {
                return;
            };
            let outcome = sort_out(&store.state(), sources.clone(), found, wants_schedule)
                .and_then(|sorted| match sorted {
                    Sorted::Schedule(written) => store.attempt(Action::OpenedSchedule(written)),
                    Sorted::Workflow(sources, schedule) => {
                        open_workflow(store, sources, schedule);
                        Ok(())
                    }
                });
            if let Err(error) = outcome {
                fail(store, error.to_string());
            }
        },
    );
}

fn open_workflow(store: &Store, mut sources: Vec<Source>, schedule: Option<Rc<Written>>) {
    let is_alone = sources.len() == 1;
    if let Some(source) = sources.pop_if(|source| is_alone && source.as_project_file().is_some()) {
        let attempt = Attempt {
            schedule,
            ..Attempt::default()
        };
        return start_opening(store, Origin::ProjectFile(source), move |store, opening| {
            show(store, opening, Some(attempt.clone()), None);
        });
    }
    if let Some(source) = sources
        .first()
        .filter(|source| is_alone && listing::recognises(&source.bytes))
    {
        // That ends the wait which reading the file began.
        store.send(Action::OpeningEnded);
        if let Err(error) = run_on_listing(store, &source.bytes) {
            store.complain(&error.at(&source.name).to_string());
        }
        return;
    }
    let state = store.state();
    // A graph with start times brings its own, identical processors.
    let is_graph = schedule.as_ref().is_some_and(|written| written.is_graph());
    let attempt = Attempt {
        sources: Rc::new(sources),
        schedule,
        assumptions: Assumptions::default().inheriting(state.own_platform().filter(|_| !is_graph)),
        earlier_platform: state.document.project.workflow.platform(),
        ..Attempt::default()
    };
    import(store, attempt);
}

/// Reads the attempt's files under its assumptions.
pub fn import(store: &Store, attempt: Attempt) {
    let job = Job::Import(attempt.sources.to_vec(), attempt.assumptions.clone().into());
    start(store, job, move |store, answer| {
        if let Answer::Imported(reading, outcome) = answer {
            conclude(
                store,
                Attempt {
                    reading,
                    ..attempt.clone()
                },
                outcome,
            );
        }
    });
}

fn conclude(store: &Store, attempt: Attempt, outcome: Result<Opening>) {
    match outcome {
        Err(error) if !store.state().has_project() => fail(store, error.to_string()),
        Err(error) => {
            let message = attempt
                .reading
                .question
                .is_none()
                .then(|| error.to_string());
            store.send(Action::ImportStopped(Rc::new(attempt), message));
        }
        Ok(mut opening) if attempt.is_again => {
            store.send(Action::OpeningEnded);
            let earlier = store.state().import.clone();
            if earlier.is_some_and(|earlier| earlier.overlap_with(&attempt) == Overlap::Unrelated) {
                // The edits do not follow to another workflow, so their entry in storage must stay.
                places::continue_in(None);
            }
            if let Some(import) = import_of(&mut opening, attempt) {
                store.send(Action::Carry(Change::ReadAgain(opening.document, import)));
            }
        }
        Ok(opening) => show(store, opening, Some(attempt), None),
    }
}

/// A pasted link or a list of them, a pasted workflow, or tasks that were copied from a graph.
pub fn open_text(store: &Store, text: &str) {
    if clipboard::paste(store, text) {
        return;
    }
    let is_answer = store.state().expects_answers();
    match link::fragment_of(text).filter(|_| !is_answer && link_list::count(text) < 2) {
        Some(fragment) => open(store, Origin::Link(fragment)),
        None => open_sources(
            store,
            vec![Source {
                name: "Pasted text".into(),
                bytes: text.into(),
            }],
            false,
        ),
    }
}
