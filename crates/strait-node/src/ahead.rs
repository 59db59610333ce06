//! Works on files before they are asked for, on the cores that a linter's one thread leaves idle.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use strait_ide::{File, Host, Snapshot};

/// This many are faster than any linter's parser.
const MAX_THREADS: usize = 3;

/// The work stops when this is dropped. What it has found is remembered by the host.
pub(crate) struct Ahead {
    /// How many files no thread has taken.
    remaining: Arc<AtomicUsize>,
}

impl Ahead {
    pub(crate) fn spare_threads() -> usize {
        thread::available_parallelism().map_or(0, |cores| (cores.get() - 1).min(MAX_THREADS))
    }

    /// It starts after the linter's `current` file and goes the same way. Being the faster, it stays in front.
    ///
    /// It goes round within that file's project alone: an earlier one is done, and may have given up its database.
    pub(crate) fn start(
        host: &Host,
        snapshot: &Snapshot,
        current: Option<&Path>,
        threads: usize,
        work: impl Fn(File<'_>) + Clone + Send + 'static,
    ) -> Ahead {
        let files = snapshot.files();
        let (earlier, later) = files.split_at(files.partition_point(|path| Some(path.as_path()) <= current));
        let config = current.and_then(|path| host.settings_at(path).config);
        let earlier = earlier.iter().filter(|path| host.settings_at(path).config == config);
        let queue: Arc<[PathBuf]> = later.iter().chain(earlier).cloned().collect();
        let total = queue.len();
        let remaining = Arc::new(AtomicUsize::new(total));
        for _ in 0..threads {
            let (snapshot, queue, remaining, work) = (snapshot.clone(), queue.clone(), remaining.clone(), work.clone());
            let take = move || remaining.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |it| it.checked_sub(1));
            // What fails here, the start of a thread too, is met again by whoever asks for the file.
            _ = thread::Builder::new().name("strait-ahead".into()).spawn(move || {
                while let Ok(count) = take() {
                    _ = snapshot.analyze(&queue[total - count], &work);
                }
            });
        }
        Ahead { remaining }
    }
}

impl Drop for Ahead {
    fn drop(&mut self) {
        self.remaining.store(0, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::sync_channel;

    use super::*;

    #[test]
    fn it_goes_round_its_project_from_the_next_file_until_it_is_dropped() {
        let mut host = Host::in_memory();
        ["a", "b", "c", "d"].into_iter().for_each(|name| host.write(format!("/app/{name}.ts"), name));
        host.write("/app/0/tsconfig.json", "{}");
        host.write("/app/0/done.ts", "done");
        host.load(["/app"]);
        let snapshot = host.snapshot();
        let (sender, seen) = sync_channel(0);
        let ahead = Ahead::start(&host, &snapshot, Some(&snapshot.files()[3]), 1, move |file| {
            _ = sender.send(file.source().text().to_owned())
        });

        assert_eq!([seen.recv().unwrap(), seen.recv().unwrap()], ["d", "a"]);
        drop(ahead);
        assert!(seen.iter().all(|name| name == "b"), "only a file that was taken already is finished");
    }
}
