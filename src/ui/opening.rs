//! Opens examples, links and files, in a worker. What is on screen stays until that succeeds.

use super::state::{Action, Import};
use super::storage;
use super::store::Store;
use super::work::jobs::{Answer, Job, Origin, Reply};
use super::work::pool::{self, Lane, Ticket};
use crate::format::import::Source;
use crate::format::import::assumptions::Assumptions;
use crate::format::link;
use crate::model::limits;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen_futures::{JsFuture, spawn_local};

thread_local! {
    /// Replacing it cancels an opening that is still under way.
    static UNDER_WAY: RefCell<Option<Ticket>> = const { RefCell::new(None) };
}

fn start(store: &Store, origin: Origin, on_opened: impl Fn(&Store, Answer) + 'static) {
    store.send(Action::Opening);
    let store = store.clone();
    let ticket = pool::submit(
        Lane::Errand,
        None,
        Job::Open(origin),
        move |reply| match reply {
            Reply::Done(Ok(answer)) => on_opened(&store, answer),
            Reply::Done(Err(error))
                if !store.latest().has_project() && store.latest().error.is_none() =>
            {
                fall_back(&store, error.to_string());
            }
            Reply::Done(Err(error)) => store.send(Action::OpeningFailed(error.to_string())),
            Reply::Progress(_) | Reply::Preview(_) | Reply::Late(_) => {}
        },
    );
    UNDER_WAY.set(Some(ticket));
}

/// The page must open on something, so a bad link at the start gives way to the example.
fn fall_back(store: &Store, message: String) {
    store.complain(&message);
    start(store, Origin::Example(0), move |store, answer| {
        show(store, answer, None);
        store.complain(&message);
    });
}

fn show(store: &Store, answer: Answer, files: Option<(Rc<Vec<Source>>, Assumptions)>) {
    let Answer::Opened {
        document,
        view,
        report,
    } = answer
    else {
        return;
    };
    let is_own = files.is_some();
    let import = files.zip(report).map(|((sources, assumptions), report)| {
        Rc::new(Import {
            sources,
            assumptions,
            report,
        })
    });
    store.send(Action::Opened {
        document,
        view,
        import,
        is_own,
    });
}

/// As a project of its own, which never takes the place of a saved one.
pub fn open(store: &Store, origin: Origin) {
    start(store, origin, |store, answer| {
        storage::continue_in(None);
        show(store, answer, None);
    });
}

/// Changes will be saved over the entry `id`, unless another tab changes it first.
pub fn resume(store: &Store, link: String, id: Option<String>) {
    start(store, Origin::Link(link.clone()), move |store, answer| {
        storage::continue_in(id.clone().map(|id| (id, link.clone())));
        show(store, answer, None);
    });
}

pub fn open_sources(store: &Store, sources: Vec<Source>) {
    let assumptions = Assumptions {
        own_processors: store.latest().document.project.workflow.processors.clone(),
        ..Assumptions::default()
    };
    let sources = Rc::new(sources);
    start(
        store,
        Origin::Files(sources.to_vec(), assumptions.clone()),
        move |store, answer| {
            storage::continue_in(None);
            show(store, answer, Some((sources.clone(), assumptions.clone())));
        },
    );
}

pub fn reimport(store: &Store, sources: Rc<Vec<Source>>, assumptions: Assumptions) {
    start(
        store,
        Origin::Files(sources.to_vec(), assumptions.clone()),
        move |store, answer| {
            let Answer::Opened {
                document, report, ..
            } = answer
            else {
                return;
            };
            let import = report.map(|report| {
                Rc::new(Import {
                    sources: sources.clone(),
                    assumptions: assumptions.clone(),
                    report,
                })
            });
            store.send(Action::Reimported(document, import));
        },
    );
}

/// A pasted link or a pasted workflow.
pub fn open_text(store: &Store, text: &str) {
    match link::fragment_of(text) {
        Some(fragment) => open(store, Origin::Link(fragment)),
        None => open_sources(
            store,
            vec![Source {
                name: "Pasted text".into(),
                bytes: text.into(),
            }],
        ),
    }
}

pub fn open_files(store: &Store, list: Option<web_sys::FileList>) {
    let files: Vec<web_sys::File> = list
        .iter()
        .flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)))
        .collect();
    let Some(first) = files.first() else { return };
    if let Err(error) =
        limits::BYTES.check(files.iter().map(|file| file.size()).sum::<f64>() as usize)
    {
        return store.complain(&error.at(first.name()).to_string());
    }
    store.send(Action::Opening);
    let store = store.clone();
    spawn_local(async move {
        let mut sources = Vec::new();
        for file in files {
            let Ok(buffer) = JsFuture::from(file.array_buffer()).await else {
                let message = format!(
                    "{}: this cannot be read. If it is a folder, open the files in it",
                    file.name()
                );
                return store.send(Action::OpeningFailed(message));
            };
            sources.push(Source {
                name: file.name(),
                bytes: js_sys::Uint8Array::new(&buffer).to_vec(),
            });
        }
        open_sources(&store, sources);
    });
}
