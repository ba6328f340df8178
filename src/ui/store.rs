//! A handle on the state, for components to read it and send it actions.

use super::browser;
use super::same::Same;
use crate::format::view::View;
use crate::model::edit::Edit;
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::project::Project;
use crate::model::workflow::Workflow;
use crate::state::{Action, State};
use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use yew::prelude::*;

/// Dereferences to the state as it was rendered. Unlike Yew's own reducer it answers at once whether an
/// action was accepted, which a field needs in order to mark a bad value.
#[derive(Clone)]
pub struct Store {
    rendered: Rc<State>,
    latest: Rc<RefCell<Rc<State>>>,
    render: UseForceUpdateHandle,
}

#[hook]
pub fn use_store() -> Store {
    let latest = use_mut_ref(|| {
        Rc::new(State {
            is_opening: true,
            ..State::default()
        })
    });
    let rendered = latest.borrow().clone();
    Store {
        rendered,
        latest,
        render: use_force_update(),
    }
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.rendered, &other.rendered)
    }
}

impl Deref for Store {
    type Target = State;

    fn deref(&self) -> &State {
        &self.rendered
    }
}

impl Store {
    /// With every action so far, for code that outlives a render.
    pub fn latest(&self) -> Rc<State> {
        self.latest.borrow().clone()
    }

    /// As the next render will have it.
    pub fn caught_up(&self) -> Self {
        Self {
            rendered: self.latest(),
            ..self.clone()
        }
    }

    pub fn project(&self) -> &Project {
        &self.document.project
    }

    /// Not while presenting, nor inside another page.
    pub fn is_editable(&self) -> bool {
        !self.view.presenting && !browser::is_embedded()
    }

    /// Nor in an exercise.
    pub fn can_edit_graph(&self) -> bool {
        self.is_editable() && self.project().exercise.is_none()
    }

    pub fn workflow(&self) -> Same<Workflow> {
        Same(self.project().workflow.clone())
    }

    pub fn attempt(&self, action: Action) -> Result<()> {
        Rc::make_mut(&mut self.latest.borrow_mut()).reduce(action)?;
        self.render.force_update();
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
        let mut options = self.latest().document.project.options.clone();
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
        let mut view = self.latest().view.clone();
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
        let state = self.latest();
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

type Reaction<T, I, O> = dyn Fn(&T, I) -> O;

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
