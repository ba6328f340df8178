//! The page's state, and the one reducer that changes it.

use crate::format::import::Source;
use crate::format::import::assumptions::Assumptions;
use crate::format::import::opened::ImportReport;
use crate::format::view::View;
use crate::model::edit::{Document, Edit};
use crate::model::error::Result;
use crate::model::options::Options;
use crate::model::project::Point;
use std::rc::Rc;
use std::sync::Arc;

/// Tasks and edges that the undo history may hold in all, which bounds its memory.
const HISTORY_SIZE: usize = 4_000_000;

/// The files last opened, kept so that they can be read again under other assumptions.
pub struct Import {
    pub sources: Rc<Vec<Source>>,
    pub assumptions: Assumptions,
    pub report: ImportReport,
}

#[derive(Clone, Default)]
pub struct State {
    pub document: Document,
    pub view: View,
    pub undo: Vec<Rc<Document>>,
    pub redo: Vec<Rc<Document>>,
    /// Counts the projects opened; 0 until the first.
    pub generation: u32,
    /// Counts the changes to the document and the view.
    pub revision: u32,
    /// Whether the project is the user's own, and so is saved.
    pub is_own: bool,
    pub is_opening: bool,
    /// Whether the last change was part of a drag, which more will follow.
    pub is_dragging: bool,
    pub import: Option<Rc<Import>>,
    pub error: Option<String>,
    pub storage_warning: Option<String>,
}

pub enum Action {
    Opening,
    Opened {
        document: Document,
        view: View,
        import: Option<Rc<Import>>,
        is_own: bool,
    },
    /// The same files, under other assumptions.
    Reimported(Document, Option<Rc<Import>>),
    OpeningFailed(String),
    Edit(Edit),
    Tidied(Arc<Vec<Point>>),
    SetOptions(Options),
    /// A run of these is one step of undo.
    DragOptions(Options),
    SetView(View),
    DragView(View),
    EndDrag,
    Undo,
    Redo,
    ShowError(Option<String>),
    WarnOfStorage(Option<String>),
    CloseImport,
}

impl State {
    /// False until the first project has opened. What was done before then would be lost when it does.
    pub fn has_project(&self) -> bool {
        self.generation > 0
    }

    /// A refused action changes nothing.
    pub fn reduce(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Opening => self.is_opening = true,
            Action::Opened {
                document,
                view,
                import,
                is_own,
            } => {
                let view = View {
                    presenting: view.presenting || self.view.presenting,
                    ..view
                };
                let (generation, revision) = (self.generation + 1, self.revision + 1);
                *self = Self {
                    document,
                    view,
                    import,
                    is_own,
                    generation,
                    revision,
                    ..Self::default()
                };
            }
            Action::Reimported(document, import) => {
                self.change(document, true);
                (self.import, self.is_opening) = (import, false);
            }
            Action::OpeningFailed(message) => {
                (self.error, self.is_opening) = (Some(message), false)
            }
            Action::ShowError(message) => self.error = message,
            _ if !self.has_project() => {}
            Action::Edit(edit) => {
                let renumbers = matches!(edit, Edit::DeleteTasks(_));
                self.change(self.document.edited(edit)?, true);
                self.view.selection.retain(|_| !renumbers);
            }
            Action::Tidied(layout) => {
                let mut document = Document {
                    layout,
                    ..self.document.clone()
                };
                document.project.positions = None;
                self.change(document, true);
            }
            Action::SetOptions(options) => self.set_options(options, false)?,
            Action::DragOptions(options) => self.set_options(options, true)?,
            Action::SetView(view) => {
                (self.view, self.is_dragging, self.revision) = (view, false, self.revision + 1)
            }
            Action::DragView(view) => {
                (self.view, self.is_dragging, self.revision) = (view, true, self.revision + 1)
            }
            Action::EndDrag => self.is_dragging = false,
            Action::Undo => self.travel(|state| (&mut state.undo, &mut state.redo)),
            Action::Redo => self.travel(|state| (&mut state.redo, &mut state.undo)),
            Action::WarnOfStorage(message) => self.storage_warning = message,
            Action::CloseImport => self.import = None,
        }
        Ok(())
    }

    fn set_options(&mut self, options: Options, is_drag: bool) -> Result<()> {
        options.check()?;
        self.error = None;
        if options != self.document.project.options {
            let mut document = self.document.clone();
            document.project.options = options;
            self.change(document, !(is_drag && self.is_dragging));
            self.is_dragging = is_drag;
        }
        Ok(())
    }

    fn change(&mut self, document: Document, is_new_step: bool) {
        let before = std::mem::replace(&mut self.document, document);
        let workflow = &before.project.workflow;
        let most_steps = HISTORY_SIZE / (100 + workflow.tasks.len() + workflow.edges.len());
        if is_new_step {
            self.undo.push(Rc::new(before));
            self.undo
                .drain(..self.undo.len().saturating_sub(most_steps));
        }
        self.redo.clear();
        self.settle();
    }

    fn travel(&mut self, stacks: fn(&mut Self) -> (&mut History, &mut History)) {
        if let Some(document) = stacks(self).0.pop() {
            let left = std::mem::replace(&mut self.document, Document::clone(&document));
            if left.project.workflow.tasks.len() != document.project.workflow.tasks.len() {
                self.view.selection.clear();
            }
            stacks(self).1.push(Rc::new(left));
            self.settle();
        }
    }

    fn settle(&mut self) {
        let count = self.document.project.workflow.tasks.len();
        self.view.selection.retain(|&task| task < count);
        (self.is_own, self.is_dragging, self.error, self.revision) =
            (true, false, None, self.revision + 1);
    }
}

type History = Vec<Rc<Document>>;

#[cfg(test)]
mod tests;
