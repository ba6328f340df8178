//! The page's side: queues jobs, hands them to workers, and stops or replaces those workers.

use super::jobs::{Job, Reply, Request};
use crate::model::error::bad_input;
use crate::model::workflow::Workflow;
use crate::ui::browser;
use crate::ui::store::Same;
use gloo::timers::callback::Timeout;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

/// A cancelled job may run this long in all: letting a short one finish is cheaper than a new worker.
const GRACE_MS: f64 = 250.0;
const BACKGROUND_WORKERS: (usize, usize) = (2, 6);

/// Each lane has its own workers, so that none waits behind another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    /// The schedule on screen.
    Schedule,
    /// Opening, layout, links and scripts.
    Errand,
    /// Curves and studies. The newest go first, and none starts while a schedule is awaited.
    Background,
}

type Listener = Rc<dyn Fn(Reply)>;

struct Waiting {
    id: u32,
    lane: Lane,
    workflow: Option<Same<Workflow>>,
    job: Job,
    listener: Listener,
}

struct Running {
    id: u32,
    listener: Listener,
    since: f64,
    is_cancelled: bool,
}

struct Slot {
    lane: Lane,
    running: Option<Running>,
    holds: Option<Same<Workflow>>,
}

#[derive(Default)]
struct Pool {
    slots: Vec<Slot>,
    queue: VecDeque<Waiting>,
    last_id: u32,
}

thread_local! {
    static POOL: RefCell<Pool> = RefCell::default();
}

/// Dropping it cancels the job.
#[must_use]
pub struct Ticket(u32);

impl Ticket {
    pub fn detach(self) {
        std::mem::forget(self);
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let id = self.0;
        let age = POOL.with_borrow_mut(|pool| {
            pool.queue.retain(|waiting| waiting.id != id);
            let running = pool
                .slots
                .iter_mut()
                .filter_map(|slot| slot.running.as_mut())
                .find(|running| running.id == id)?;
            running.is_cancelled = true;
            Some(js_sys::Date::now() - running.since)
        });
        if let Some(age) = age {
            Timeout::new((GRACE_MS - age).max(0.0) as u32, move || {
                let slot = POOL.with_borrow(|pool| {
                    pool.slots
                        .iter()
                        .position(|slot| slot.running.as_ref().is_some_and(|r| r.id == id))
                });
                let _ = slot.map(stop);
            })
            .forget();
        }
    }
}

pub fn start() {
    let cores = gloo::utils::window().navigator().hardware_concurrency() as usize;
    let background = cores
        .saturating_sub(1)
        .clamp(BACKGROUND_WORKERS.0, BACKGROUND_WORKERS.1);
    let lanes = [Lane::Schedule, Lane::Errand]
        .into_iter()
        .chain(std::iter::repeat_n(Lane::Background, background));
    POOL.with_borrow_mut(|pool| {
        pool.slots = lanes
            .map(|lane| Slot {
                lane,
                running: None,
                holds: None,
            })
            .collect()
    });
    let on_message = Closure::<dyn Fn(usize, Vec<u8>)>::new(|slot, bytes: Vec<u8>| {
        match postcard::from_bytes(&bytes) {
            Ok(reply) => deliver(slot, reply),
            Err(_) => crashed(slot, "its answer could not be read".into()),
        }
    });
    browser::listen_to_workers(
        on_message.into_js_value(),
        Closure::<dyn Fn(usize, String)>::new(crashed).into_js_value(),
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
        let waiting = Waiting {
            id: pool.last_id,
            lane,
            workflow,
            job,
            listener,
        };
        if lane == Lane::Background {
            pool.queue.push_front(waiting)
        } else {
            pool.queue.push_back(waiting)
        }
        Ticket(pool.last_id)
    })
}

pub fn dispatch() {
    POOL.with_borrow_mut(|Pool { slots, queue, .. }| {
        let mut is_scheduling = false;
        for (index, slot) in slots.iter_mut().enumerate() {
            let is_free =
                slot.running.is_none() && !(is_scheduling && slot.lane == Lane::Background);
            let next = queue
                .iter()
                .position(|waiting| is_free && waiting.lane == slot.lane);
            if let Some(Waiting {
                id,
                workflow,
                job,
                listener,
                ..
            }) = next.and_then(|next| queue.remove(next))
            {
                let workflow = workflow.filter(|workflow| slot.holds.as_ref() != Some(workflow));
                slot.holds = workflow.clone().or(slot.holds.take());
                let request = Request {
                    workflow: workflow.map(|workflow| workflow.0),
                    job,
                };
                browser::post_to_worker(
                    index,
                    &postcard::to_allocvec(&request).unwrap_or_default(),
                );
                slot.running = Some(Running {
                    id,
                    listener,
                    since: js_sys::Date::now(),
                    is_cancelled: false,
                });
            }
            is_scheduling |= slot.lane == Lane::Schedule && slot.running.is_some();
        }
    });
}

fn deliver(slot: usize, reply: Reply) {
    let Reply::Done(answer) = reply else {
        let listener = POOL.with_borrow(|pool| {
            pool.slots[slot]
                .running
                .as_ref()
                .filter(|r| !r.is_cancelled)
                .map(|r| r.listener.clone())
        });
        return listener
            .into_iter()
            .zip([reply])
            .for_each(|(listener, reply)| listener(reply));
    };
    if let Some(running) = POOL.with_borrow_mut(|pool| pool.slots[slot].running.take()) {
        (running.listener)(if running.is_cancelled {
            Reply::Late(answer)
        } else {
            Reply::Done(answer)
        });
    }
    dispatch();
}

/// The slot gets a new worker with its next job.
fn stop(slot: usize) -> Option<Running> {
    browser::stop_worker(slot);
    let running = POOL.with_borrow_mut(|pool| {
        pool.slots[slot].holds = None;
        pool.slots[slot].running.take()
    });
    dispatch();
    running
}

fn crashed(slot: usize, cause: String) {
    if let Some(running) = stop(slot).filter(|running| !running.is_cancelled) {
        let error = bad_input!(
            "a worker crashed ({cause}) and has been replaced. Your work is safe; try again"
        );
        (running.listener)(Reply::Done(Err(error)));
    }
}
