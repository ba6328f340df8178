//! The page's side: hands queued jobs to workers, and stops or replaces those workers.

use super::jobs::{Job, Reply, Request};
use crate::model::error::bad_input;
use crate::model::workflow::Workflow;
use crate::ui::browser;
use crate::ui::same::Same;
use gloo::timers::callback::Timeout;
use js_sys::Date;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// A cancelled job may run this long in all: letting a short one finish is cheaper than a new worker.
const GRACE_MS: f64 = 250.0;
/// Wasm memory never shrinks. A worker that has had a message this long is stopped once it has been idle this long.
const HEAVY_MESSAGE_BYTES: usize = 1_000_000;
const HEAVY_IDLE_MS: u32 = 300;
const FEWEST_BACKGROUND_WORKERS: usize = 2;
const MOST_BACKGROUND_WORKERS: usize = 6;

/// Each lane has its own workers, so that none waits behind another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// The schedule on screen.
    Schedule,
    /// Opening, layout, links and scripts.
    Errand,
    /// Other tools' files. Its worker runs other code, which is fetched with its first job.
    Import,
    /// Curves and studies. The newest go first, and none starts while a schedule is awaited.
    Background,
}

impl Lane {
    /// The program that its workers run.
    fn program(self) -> &'static str {
        if self == Self::Import {
            "importer"
        } else {
            "app"
        }
    }
}

type JobId = u32;
/// Listeners may submit jobs, so none is called while the pool is borrowed.
type Listener = Rc<dyn Fn(Reply)>;

struct Waiting {
    id: JobId,
    lane: Lane,
    workflow: Option<Same<Workflow>>,
    job: Job,
    listener: Listener,
}

struct Running {
    id: JobId,
    listener: Listener,
    started_at_ms: f64,
    is_cancelled: bool,
}

/// The place of one worker. `www/workers.js` starts the worker with the slot's first job.
struct Slot {
    number: usize,
    lane: Lane,
    running: Option<Running>,
    /// The workflow that the worker has from an earlier job.
    held: Option<Same<Workflow>>,
    is_heavy: bool,
    /// Dropped when the next job starts.
    retirement: Option<Timeout>,
}

impl Slot {
    fn idle(number: usize, lane: Lane) -> Self {
        Self {
            number,
            lane,
            running: None,
            held: None,
            is_heavy: false,
            retirement: None,
        }
    }

    fn start(&mut self, waiting: Waiting) {
        let new_workflow = waiting
            .workflow
            .filter(|workflow| self.held.as_ref() != Some(workflow));
        if new_workflow.is_some() {
            self.held.clone_from(&new_workflow);
        }
        let request = Request {
            workflow: new_workflow.map(|workflow| workflow.0),
            job: waiting.job,
        };
        let message = postcard::to_allocvec(&request).unwrap_or_default();
        self.is_heavy |= message.len() >= HEAVY_MESSAGE_BYTES;
        self.retirement = None;
        browser::post_to_worker(self.number, self.lane.program(), &message);
        self.running = Some(Running {
            id: waiting.id,
            listener: waiting.listener,
            started_at_ms: Date::now(),
            is_cancelled: false,
        });
    }

    /// Returns the job that has ended. The schedule's worker is never retired: every change needs it.
    fn finish(&mut self, message_bytes: usize) -> Option<Running> {
        self.is_heavy |= message_bytes >= HEAVY_MESSAGE_BYTES;
        if self.is_heavy && self.lane != Lane::Schedule {
            let number = self.number;
            self.retirement = Some(Timeout::new(HEAVY_IDLE_MS, move || replace_worker(number)));
        }
        self.running.take()
    }

    fn is_running(&self, id: JobId) -> bool {
        self.running
            .as_ref()
            .is_some_and(|running| running.id == id)
    }

    /// Of the running job, unless that has been cancelled.
    fn listener(&self) -> Option<Listener> {
        let running = self.running.as_ref()?;
        (!running.is_cancelled).then(|| running.listener.clone())
    }
}

#[derive(Default)]
struct Pool {
    /// The schedule's slot comes first, so that it has its job before the background looks.
    slots: Vec<Slot>,
    queue: VecDeque<Waiting>,
    last_id: JobId,
    is_background_held: bool,
}

impl Pool {
    fn start_waiting_jobs(&mut self) {
        let mut is_scheduling = false;
        for slot in &mut self.slots {
            let must_yield =
                (is_scheduling || self.is_background_held) && slot.lane == Lane::Background;
            if slot.running.is_none()
                && !must_yield
                && let Some(waiting) = take_next(&mut self.queue, slot.lane)
            {
                slot.start(waiting);
            }
            is_scheduling |= slot.lane == Lane::Schedule && slot.running.is_some();
        }
    }

    fn slot_running(&self, id: JobId) -> Option<usize> {
        self.slots.iter().position(|slot| slot.is_running(id))
    }

    /// Returns for how long the job has run, if it has started.
    fn cancel(&mut self, id: JobId) -> Option<f64> {
        self.queue.retain(|waiting| waiting.id != id);
        let slot = self.slot_running(id)?;
        let running = self.slots[slot].running.as_mut()?;
        running.is_cancelled = true;
        Some(Date::now() - running.started_at_ms)
    }
}

fn take_next(queue: &mut VecDeque<Waiting>, lane: Lane) -> Option<Waiting> {
    let place = queue.iter().position(|waiting| waiting.lane == lane)?;
    queue.remove(place)
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

/// Dropping it cancels the job.
#[must_use]
pub struct Ticket(JobId);

impl Ticket {
    pub fn detach(self) {
        std::mem::forget(self);
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let id = self.0;
        if let Some(elapsed_ms) = POOL.with_borrow_mut(|pool| pool.cancel(id)) {
            let grace_left_ms = (GRACE_MS - elapsed_ms).max(0.0);
            Timeout::new(grace_left_ms as u32, move || stop_if_still_running(id)).forget();
        }
    }
}

pub fn start() {
    let cores = gloo::utils::window().navigator().hardware_concurrency() as usize;
    let background_workers = cores
        .saturating_sub(1)
        .clamp(FEWEST_BACKGROUND_WORKERS, MOST_BACKGROUND_WORKERS);
    let mut lanes = vec![Lane::Schedule, Lane::Errand, Lane::Import];
    lanes.extend(std::iter::repeat_n(Lane::Background, background_workers));
    let slots = lanes
        .into_iter()
        .enumerate()
        .map(|(number, lane)| Slot::idle(number, lane));
    POOL.with_borrow_mut(|pool| pool.slots = slots.collect());
    browser::listen_to_workers(
        Closure::<dyn Fn(usize, Vec<u8>)>::new(on_message).into_js_value(),
        Closure::<dyn Fn(usize, String)>::new(on_crash).into_js_value(),
    );
}

pub fn submit(
    lane: Lane,
    workflow: Option<Same<Workflow>>,
    job: Job,
    listener: impl Fn(Reply) + 'static,
) -> Ticket {
    let ticket = enqueue(lane, workflow, job, Rc::new(listener));
    dispatch();
    ticket
}

/// Nothing starts until [`dispatch`] is called.
pub fn enqueue(
    lane: Lane,
    workflow: Option<Same<Workflow>>,
    job: Job,
    listener: Listener,
) -> Ticket {
    POOL.with_borrow_mut(|pool| {
        pool.last_id += 1;
        let id = pool.last_id;
        let waiting = Waiting {
            id,
            lane,
            workflow,
            job,
            listener,
        };
        match lane {
            Lane::Background => pool.queue.push_front(waiting),
            Lane::Schedule | Lane::Errand | Lane::Import => pool.queue.push_back(waiting),
        }
        Ticket(id)
    })
}

pub fn dispatch() {
    POOL.with_borrow_mut(Pool::start_waiting_jobs);
}

/// While it is held, no background job starts.
pub fn hold_background(is_held: bool) {
    POOL.with_borrow_mut(|pool| pool.is_background_held = is_held);
    dispatch();
}

fn on_message(slot: usize, message: Vec<u8>) {
    match postcard::from_bytes(&message) {
        Ok(Reply::Done(answer)) => {
            match POOL.with_borrow_mut(|pool| pool.slots[slot].finish(message.len())) {
                Some(job) if job.is_cancelled => (job.listener)(Reply::Late(answer)),
                Some(job) => (job.listener)(Reply::Done(answer)),
                None => {}
            }
            dispatch();
        }
        Ok(progress) => {
            if let Some(listener) = POOL.with_borrow(|pool| pool.slots[slot].listener()) {
                listener(progress);
            }
        }
        Err(_) => on_crash(slot, "its answer could not be read".into()),
    }
}

fn on_crash(slot: usize, cause: String) {
    let listener = POOL.with_borrow(|pool| pool.slots[slot].listener());
    replace_worker(slot);
    if let Some(listener) = listener {
        let error = bad_input!(
            "a worker crashed ({cause}) and has been replaced. Your work is safe; try again"
        );
        listener(Reply::Done(Err(error)));
    }
}

fn stop_if_still_running(id: JobId) {
    if let Some(slot) = POOL.with_borrow(|pool| pool.slot_running(id)) {
        replace_worker(slot);
    }
}

fn replace_worker(slot: usize) {
    browser::stop_worker(slot);
    // Kept until the pool is free again: its listener may own a ticket, whose drop borrows the pool.
    let _abandoned = POOL.with_borrow_mut(|pool| {
        let fresh = Slot::idle(slot, pool.slots[slot].lane);
        std::mem::replace(&mut pool.slots[slot], fresh)
    });
    dispatch();
}
