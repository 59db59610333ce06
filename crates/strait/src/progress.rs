//! A line on the terminal that shows how far a long run has come.

use std::io::{IsTerminal, Write, stderr};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// A run that is shorter than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(700);
const INTERVAL: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[K";

/// Runs `work`, which counts the files that it has done. `total` is `None` while they are being found.
pub fn show<T>(total: Option<usize>, work: impl FnOnce(&AtomicUsize) -> T) -> T {
    let done = &AtomicUsize::new(0);
    if !stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
        return work(done);
    }
    std::thread::scope(|scope| {
        let (_running, ended) = mpsc::channel::<()>();
        scope.spawn(move || {
            let mut wait = PATIENCE;
            while ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                _ = match total {
                    Some(total) => write!(stderr(), "{CLEAR_LINE}{} of {total} files", done.load(Ordering::Relaxed)),
                    None => write!(stderr(), "{CLEAR_LINE}Reading the project"),
                };
                wait = INTERVAL;
            }
            if wait == INTERVAL {
                _ = write!(stderr(), "{CLEAR_LINE}");
            }
        });
        work(done)
    })
}
