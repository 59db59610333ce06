//! The threads that work off the reading one.

use std::io;

use crossbeam_channel::Sender;
use crossbeam_utils::sync::WaitGroup;
use parking_lot::Mutex;

/// Two, so that a hover need not wait for a long check.
pub(crate) const WORKERS: usize = 2;
const STACK_SIZE: usize = 64 << 20;

/// Threads that end when this is dropped.
pub(crate) struct Workers {
    queue: Sender<Box<dyn FnOnce() + Send>>,
    /// Each job holds a clone.
    unfinished: Mutex<WaitGroup>,
}

impl Workers {
    pub(crate) fn start() -> io::Result<Workers> {
        let (queue, jobs) = crossbeam_channel::unbounded::<Box<dyn FnOnce() + Send>>();
        for jobs in std::iter::repeat_n(jobs, WORKERS) {
            let thread = std::thread::Builder::new().name("strait-worker".into()).stack_size(STACK_SIZE);
            thread.spawn(move || jobs.into_iter().for_each(|job| job()))?;
        }
        Ok(Workers { queue, unfinished: Mutex::default() })
    }

    /// Waits for the jobs that were given so far.
    pub(crate) fn finish(&self) {
        let unfinished = std::mem::take(&mut *self.unfinished.lock());
        unfinished.wait();
    }

    pub(crate) fn run(&self, job: impl FnOnce() + Send + 'static) {
        let token = self.unfinished.lock().clone();
        _ = self.queue.send(Box::new(move || {
            job();
            drop(token);
        }));
    }
}
