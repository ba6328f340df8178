//! Works through a long list on all cores, and gives the results in the list's order as they come.
//!
//! These are threads of their own. One of Rayon's would take up the next graph whenever Frontier waited
//! for its other searches, and hold back the row that is due.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// The exit status that shells give to Ctrl-C.
pub const INTERRUPTED: i32 = 130;
/// How many results each thread may run ahead of a slow one.
const LEAD: usize = 64;
const PATIENCE: Duration = Duration::from_millis(50);

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// After Ctrl-C it gives those that are finished already, and ends.
pub struct Workers<O> {
    /// One for each item that has been taken up, in their order.
    results: Receiver<Receiver<O>>,
}

impl<O: Send + 'static> Workers<O> {
    pub fn start<I>(
        items: impl Iterator<Item = I> + Send + 'static,
        work: impl Fn(I) -> O + Send + Sync + 'static,
    ) -> Self {
        // It fails where Ctrl-C is meant to be ignored. A second Ctrl-C ends the process at once.
        let _ = ctrlc::try_set_handler(|| {
            if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(INTERRUPTED);
            }
        });
        let threads = rayon::current_num_threads();
        let (queue, results) = sync_channel(LEAD * threads);
        let (items, work) = (Arc::new(Mutex::new(items)), Arc::new(work));
        for _ in 0..threads {
            let (items, work, queue) = (items.clone(), work.clone(), queue.clone());
            let take_up = move || {
                let mut items = items
                    .lock()
                    .ok()
                    .filter(|_| !IS_INTERRUPTED.load(Ordering::Relaxed))?;
                let (item, (sender, result)) = (items.next()?, channel());
                queue.send(result).ok().map(|()| (item, sender))
            };
            std::thread::spawn(move || {
                while let Some((item, sender)) = take_up() {
                    let _ = sender.send(work(item));
                }
            });
        }
        Self { results }
    }
}

impl<O> Workers<O> {
    pub fn is_interrupted(&self) -> bool {
        IS_INTERRUPTED.load(Ordering::Relaxed)
    }

    /// `None` if it will not come, or has not come by Ctrl-C.
    fn wait_for<T>(&self, receiver: &Receiver<T>) -> Option<T> {
        while !self.is_interrupted() {
            match receiver.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => {}
                other => return other.ok(),
            }
        }
        receiver.try_recv().ok()
    }
}

impl<O> Iterator for Workers<O> {
    type Item = O;

    fn next(&mut self) -> Option<O> {
        loop {
            if let Some(result) = self.wait_for(&self.wait_for(&self.results)?) {
                return Some(result);
            }
        }
    }
}
