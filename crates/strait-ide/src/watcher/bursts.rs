//! Gathers changes that belong together.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

/// Saving a file takes several operations, and switching branches many.
const QUIET: Duration = Duration::from_millis(40);
/// A file that is written all the time must not hold up the others.
const LONGEST: Duration = Duration::from_millis(400);

/// Waits for events that change something, and for a pause after them. `None` once no more can come.
pub(super) fn next<E>(events: &Receiver<E>, changed_paths: impl Fn(E) -> Vec<PathBuf>) -> Option<BTreeSet<PathBuf>> {
    let mut paths = BTreeSet::from_iter(events.iter().map(&changed_paths).find(|paths| !paths.is_empty())?);
    let start = Instant::now();
    let mut end = start + QUIET;
    while let Some(event) = end.checked_duration_since(Instant::now()).and_then(|left| events.recv_timeout(left).ok()) {
        let more = changed_paths(event);
        if !more.is_empty() {
            end = (Instant::now() + QUIET).min(start + LONGEST);
            paths.extend(more);
        }
    }
    Some(paths)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_burst_ends_though_events_never_pause() {
        for noise in [None, Some("busy.ts")] {
            let (sender, events) = std::sync::mpsc::channel();
            sender.send(Some("saved.ts")).unwrap();
            let burst = next(&events, |path| {
                sender.send(noise).unwrap();
                Vec::from_iter(path.map(PathBuf::from))
            });
            assert!(burst.unwrap().contains(&PathBuf::from("saved.ts")));
        }
    }
}
