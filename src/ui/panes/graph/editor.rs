//! What the graph pane remembers between events, and the commands that pointer and keys share.

use crate::chart::camera::Camera;
use crate::chart::graph::{GraphChart, Mark, NODE_HEIGHT, Sketch, node_width};
use crate::chart::size::Size;
use crate::model::edit::Edit;
use crate::model::project::Point;
use crate::state::action::Action;
use crate::ui::same::Same;
use crate::ui::store::{Store, bound};
use crate::ui::work::jobs::{Answer, Job, Reply};
use crate::ui::work::pool::{self, Lane};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// Points are on screen.
#[derive(Clone, Copy, PartialEq)]
pub enum Drag {
    Pan,
    Connect {
        from: usize,
        to: Point,
    },
    /// Of the selection.
    Move {
        start: Point,
        now: Point,
    },
    Select {
        start: Point,
        now: Point,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum InPlace {
    /// The name alone, of a task that has just been added.
    NewName(usize),
    Name(usize),
    Time(usize),
    Transfer(usize),
}

#[derive(Clone, Default, PartialEq)]
pub struct Local {
    /// `None` keeps the whole graph in view.
    pub camera: Option<Camera>,
    pub drag: Option<Drag>,
    /// The task that an edge is being drawn from by keys.
    pub connecting: Option<usize>,
    pub selected_edge: Option<usize>,
    pub in_place: Option<InPlace>,
    /// The cycle that an edge would close, or would have.
    pub cycle: Vec<usize>,
    /// While it is, a drag pans.
    pub is_space_held: bool,
    /// The numbers of tasks and edges for which the indices above hold.
    counts: (usize, usize),
}

impl Local {
    /// Yew may let an event in before it has rendered the last edit, so each event calls this too.
    pub fn follow(&mut self, store: &Store) {
        let workflow = &store.project().workflow;
        let counts = (workflow.tasks.len(), workflow.edges.len());
        if counts != self.counts {
            *self = Self {
                camera: self.camera,
                counts,
                ..Self::default()
            };
        }
    }
}

#[derive(Clone)]
pub struct Editor {
    pub store: Store,
    pub local: Rc<RefCell<Local>>,
    pub render: UseForceUpdateHandle,
    pub marks: Rc<Vec<Mark>>,
    pub size: Size,
    /// The corners of the whole graph, and the camera that shows it.
    pub extent: (Point, Point),
    pub fitted: Camera,
}

impl Editor {
    pub fn on<I: 'static, O: 'static>(
        &self,
        react: impl Fn(&Self, I) -> O + 'static,
    ) -> Callback<I, O> {
        let react = move |editor: &Self, input| {
            editor.local.borrow_mut().follow(&editor.store);
            react(editor, input)
        };
        bound(self.clone(), Box::new(react))
    }

    pub fn change(&self, change: impl FnOnce(&mut Local)) {
        change(&mut self.local.borrow_mut());
        self.render.force_update();
    }

    pub fn camera(&self) -> Camera {
        self.local.borrow().camera.unwrap_or(self.fitted)
    }

    /// Before an edit, so that the graph does not slide from under the pointer.
    pub fn hold_view(&self) {
        let camera = self.camera();
        self.change(|local| local.camera = Some(camera));
    }

    pub fn edit(&self, edit: Edit) {
        self.hold_view();
        self.store.edit(edit);
    }

    pub fn selection(&self) -> Vec<usize> {
        self.store.view().selection.clone()
    }

    /// The tasks that a move carries, with where they would land.
    pub fn carried(&self, start: Point, now: Point) -> Vec<(usize, Point)> {
        let (state, scale) = (self.store.state(), self.camera().scale);
        let shifted = |at: &Point| Point {
            x: at.x + (now.x - start.x) / scale,
            y: at.y + (now.y - start.y) / scale,
        };
        self.selection()
            .into_iter()
            .filter_map(|task| Some((task, shifted(state.document.positions().get(task)?))))
            .collect()
    }

    /// The chart as it now looks, with any drag under way.
    pub fn with_chart<T>(&self, read: impl FnOnce(&GraphChart) -> T) -> T {
        let (state, local) = (self.store.state(), self.local.borrow().clone());
        let (workflow, mut positions) = (
            &state.document.project.workflow,
            state.document.positions().to_vec(),
        );
        let mut marks = self.marks.to_vec();
        marks.resize(positions.len(), Mark::Plain);
        for (tasks, mark) in [
            (&state.view.selection, Mark::Selected),
            (&local.cycle, Mark::Bad),
        ] {
            tasks.iter().for_each(|&task| {
                marks
                    .get_mut(task)
                    .into_iter()
                    .for_each(|slot| *slot = mark)
            });
        }
        let camera = self.camera();
        let aimed_at = state
            .view
            .selection
            .last()
            .map(|&task| camera.screen_from_world(positions[task]));
        let sketch = match (local.drag, local.connecting.zip(aimed_at)) {
            (Some(Drag::Connect { from, to }), _) | (_, Some((from, to))) => {
                Some(Sketch::Edge { from, to })
            }
            (Some(Drag::Select { start, now }), _) => Some(Sketch::Box(start, now)),
            _ => None,
        };
        if let Some(Drag::Move { start, now }) = local.drag {
            self.carried(start, now)
                .into_iter()
                .for_each(|(task, to)| positions[task] = to);
        }
        let (selected_edge, editable) = (local.selected_edge, self.store.can_edit_graph());
        read(&GraphChart {
            workflow,
            positions: &positions,
            marks: &marks,
            selected_edge,
            sketch,
            editable,
            camera,
            size: self.size,
        })
    }

    /// Lights the cycle that this edge would close, if any.
    pub fn show_cycle(&self, from: usize, to: Option<usize>) {
        let workflow = self.store.project().workflow.clone();
        let cycle = to
            .filter(|&to| to != from && from < workflow.tasks.len())
            .and_then(|to| workflow.cycle_with(from, to));
        self.change(|local| local.cycle = cycle.unwrap_or_default());
    }

    pub fn connect(&self, from: usize, to: usize) {
        self.show_cycle(from, Some(to));
        self.edit(Edit::AddEdge(from, to));
    }

    pub fn zoom(&self, factor: f64) {
        let middle = Point {
            x: self.size.width / 2.0,
            y: self.size.height / 2.0,
        };
        let camera = self.camera().moved(middle, middle, factor);
        self.change(|local| local.camera = Some(camera));
    }

    /// Whether the box between these corners of the world is all in view.
    fn shows(&self, (low, high): (Point, Point)) -> bool {
        let [low, high] = [low, high].map(|corner| self.camera().screen_from_world(corner));
        low.x >= 0.0 && low.y >= 0.0 && high.x <= self.size.width && high.y <= self.size.height
    }

    /// Whether a part of the graph is out of view, so that the wheel should pan it.
    pub fn is_cropped(&self) -> bool {
        self.local.borrow().camera.is_some() && !self.shows(self.extent)
    }

    /// Fits the whole graph if any selected task is out of view, as pasted ones may be.
    pub fn show_selection(&self) {
        let positions = self.store.positions();
        let is_in_view = |&task: &usize| self.shows((positions[task], positions[task]));
        if !self.selection().iter().all(is_in_view) {
            self.change(|local| local.camera = None);
        }
    }

    /// Pans just enough to bring a task into view.
    pub fn reveal(&self, task: usize) {
        let Some(&world) = self.store.positions().get(task) else {
            return;
        };
        let (camera, Size { width, height }) = (self.camera(), self.size);
        let at = camera.screen_from_world(world);
        if !(20.0..width - 20.0).contains(&at.x) || !(10.0..height - 10.0).contains(&at.y) {
            let inside = Point {
                x: at.x.min(width - 60.0).max(60.0),
                y: at.y.min(height - 30.0).max(30.0),
            };
            self.change(|local| local.camera = Some(camera.moved(at, inside, 1.0)));
        }
    }

    /// Adds a task at the first free place by the selected one, or by the middle of the view.
    pub fn add_task_nearby(&self, connected: bool) {
        let (state, anchor) = (self.store.state(), self.selection().last().copied());
        let (tasks, positions) = (
            &state.document.project.workflow.tasks,
            state.document.positions(),
        );
        let middle = self.camera().world_from_screen(Point {
            x: self.size.width / 2.0,
            y: self.size.height / 2.0,
        });
        let mut at = anchor.map_or(middle, |task| positions[task]);
        if let Some(task) = anchor.filter(|_| connected) {
            at.x += node_width(&tasks[task]) / 2.0 + 90.0;
        }
        let column: Vec<f64> = (0..tasks.len())
            .filter(|&t| (positions[t].x - at.x).abs() < node_width(&tasks[t]) / 2.0 + 40.0)
            .map(|t| positions[t].y)
            .collect();
        let rows = (0..200).map(|row| at.y + f64::from(row) * (NODE_HEIGHT + 20.0));
        at.y = rows
            .into_iter()
            .find(|y| {
                column
                    .iter()
                    .all(|other| (other - y).abs() > NODE_HEIGHT + 4.0)
            })
            .unwrap_or(at.y);
        self.add_task(at, anchor.filter(|_| connected));
    }

    /// Selects it, and opens it for naming.
    pub fn add_task(&self, at: Point, after: Option<usize>) {
        let task = self.store.positions().len();
        self.store.edit(Edit::AddTask { at, after });
        if self.store.positions().len() == task {
            return;
        }
        self.store.select(vec![task]);
        self.change(|local| {
            local.follow(&self.store);
            local.in_place = Some(InPlace::NewName(task));
        });
        if self.local.borrow().camera.is_some() {
            self.reveal(task);
        }
    }

    pub fn tidy(&self) {
        let (editor, workflow) = (self.clone(), self.store.workflow());
        let ticket = pool::submit(
            Lane::Errand,
            Some(workflow.clone()),
            Job::Layout,
            move |reply| match reply {
                Reply::Done(Ok(Answer::Layout(layout)))
                    if Same(editor.store.project().workflow.clone()) == workflow =>
                {
                    editor.store.send(Action::Tidied(layout));
                    editor.change(|local| local.camera = None);
                }
                Reply::Done(Err(error)) => editor.store.complain(&error.to_string()),
                _ => {}
            },
        );
        ticket.detach();
    }
}
