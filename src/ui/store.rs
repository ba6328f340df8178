//! A handle on the state, for components to read it and send it actions.

use super::browser;
use super::same::Same;
use crate::format::view::View;
use crate::model::edit::Edit;
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::project::{Point, Project};
use crate::model::workflow::Workflow;
use crate::state::State;
use crate::state::action::Action;
use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use yew::prelude::*;

/// There is one state, and it has every action so far, whenever it is read. Unlike Yew's own reducer, the
/// store answers at once whether an action was accepted, which a field needs in order to mark a bad value.
#[derive(Clone)]
pub struct Store {
    shared: Rc<Shared>,
    /// How many actions there had been when this handle was made. It only tells Yew what to render again.
    version: u32,
}

struct Shared {
    state: RefCell<Rc<State>>,
    actions: Cell<u32>,
    after_action: fn(&Store),
    render: UseForceUpdateHandle,
}

/// `after_action` is called for each action that is accepted.
#[hook]
pub fn use_store(after_action: fn(&Store)) -> Store {
    let render = use_force_update();
    let shared = use_memo((), |()| Shared {
        state: RefCell::new(Rc::new(State {
            is_opening: true,
            ..State::default()
        })),
        actions: Cell::new(0),
        after_action,
        render,
    });
    let version = shared.actions.get();
    Store { shared, version }
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        self.version == other.version
    }
}

/// A part of the state, read without copying it.
pub struct Part<T>(Rc<State>, fn(&State) -> &T);

impl<T> Deref for Part<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.1(&self.0)
    }
}

impl Store {
    pub fn state(&self) -> Rc<State> {
        self.shared.state.borrow().clone()
    }

    pub fn project(&self) -> Part<Project> {
        Part(self.state(), |state| &state.document.project)
    }

    pub fn view(&self) -> Part<View> {
        Part(self.state(), |state| &state.view)
    }

    /// Not while presenting, nor inside another page.
    pub fn is_editable(&self) -> bool {
        !self.view().presenting && !browser::is_embedded()
    }

    /// Nor in an exercise.
    pub fn can_edit_graph(&self) -> bool {
        self.is_editable() && self.project().exercise.is_none()
    }

    pub fn workflow(&self) -> Same<Workflow> {
        Same(self.project().workflow.clone())
    }

    /// Of the tasks' nodes.
    pub fn positions(&self) -> Same<Vec<Point>> {
        Same(self.state().document.positions().clone())
    }

    pub fn attempt(&self, action: Action) -> Result<()> {
        let shared = &self.shared;
        Rc::make_mut(&mut shared.state.borrow_mut()).reduce(action)?;
        shared.actions.set(shared.actions.get().wrapping_add(1));
        (shared.after_action)(self);
        shared.render.force_update();
        Ok(())
    }

    /// A refusal is shown as the page's error.
    pub fn send(&self, action: Action) {
        if let Err(error) = self.attempt(action) {
            self.complain(&error.to_string());
        }
    }

    pub fn complain(&self, message: &str) {
        self.send(Action::ShowError(Some(message.into())));
    }

    pub fn edit(&self, edit: Edit) {
        self.send(Action::Edit(edit));
    }

    pub fn options_with(&self, change: impl FnOnce(&mut Options)) -> Options {
        let mut options = self.project().options.clone();
        change(&mut options);
        options
    }

    pub fn set_options(&self, change: impl FnOnce(&mut Options)) {
        self.send(Action::SetOptions(self.options_with(change)));
    }

    /// Keeps the request, and drops the tuning of the algorithm before.
    pub fn choose_algorithm(&self, id: &str) {
        self.set_options(|options| *options = options.request_of(id));
    }

    pub fn view_with(&self, change: impl FnOnce(&mut View)) -> View {
        let mut view = self.view().clone();
        change(&mut view);
        view
    }

    pub fn set_view(&self, change: impl FnOnce(&mut View)) {
        self.send(Action::SetView(self.view_with(change)));
    }

    pub fn select(&self, tasks: Vec<usize>) {
        self.set_view(|view| view.selection = tasks);
    }

    /// A click on a task, or on none. With `extend` it adds to the selection, or takes from it.
    pub fn pick(&self, task: Option<usize>, extend: bool) {
        let state = self.state();
        let mut selection = state.view.selection.clone();
        let is_new = |task: &usize| {
            *task < state.document.positions().len() && !(extend && selection.contains(task))
        };
        let added = task.filter(is_new);
        selection.retain(|&other| extend && Some(other) != task);
        selection.extend(added);
        self.select(selection);
    }

    /// A callback that is handed this store.
    pub fn on<I: 'static, O: 'static>(
        &self,
        react: impl Fn(&Self, I) -> O + 'static,
    ) -> Callback<I, O> {
        bound(self.clone(), Box::new(react))
    }
}

pub type Reaction<T, I, O> = dyn Fn(&T, I) -> O;

/// A callback that is handed `held`. The reaction is boxed, so that the download has the rest once for
/// each type of event and not for each use.
pub fn bound<T: 'static, I: 'static, O: 'static>(
    held: T,
    react: Box<Reaction<T, I, O>>,
) -> Callback<I, O> {
    Callback::from(move |input| react(&held, input))
}

#[derive(Properties, PartialEq)]
pub struct StoreProps {
    pub store: Store,
}
