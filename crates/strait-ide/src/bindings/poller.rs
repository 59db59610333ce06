//! Finds changes on disk when it is asked to, for a caller that cannot wait for a watcher's events.

use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

use crate::catalog::Catalog;
use crate::{Change, Host};

/// How far a file's time may be from the clock's, on a file system that keeps fractions of a second, and on others.
const FINE_TICK: Duration = Duration::from_millis(20);
const COARSE_TICK: Duration = Duration::from_secs(2);

/// What was on disk at each path that a host's projects looked at.
#[derive(Default)]
pub struct Poller {
    stamps: FxHashMap<PathBuf, Stamp>,
    /// That of the load which is followed. Each load makes a new one.
    catalog: Weak<Catalog>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stamp {
    /// Only whether anything is there matters.
    Exists(bool),
    Contents(Option<Version>),
    /// It was written about when it was read, so a further write may have left its time as it is.
    Unsettled,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Version {
    modified: SystemTime,
    size: u64,
    /// It tells of a replacement that keeps the time, as unpacking a package does.
    created: Option<SystemTime>,
}

impl Poller {
    /// Makes a change to `host`, and follows what that loaded.
    pub fn follow(&mut self, host: &mut Host, change: impl FnOnce(&mut Host)) {
        let start = SystemTime::now();
        change(host);
        let catalog = Arc::downgrade(host.projects().catalog());
        if !std::mem::replace(&mut self.catalog, catalog).ptr_eq(&self.catalog) {
            self.stamps = self.stamps_of(host, start);
        }
    }

    /// The changes since the last call. Apply them through [`Poller::follow`].
    pub fn changes(&mut self) -> Vec<Change> {
        let start = SystemTime::now();
        let mut changes = Vec::new();
        for (path, stamp) in &mut self.stamps {
            let now = match stamp {
                Stamp::Exists(_) => Stamp::Exists(path.exists()),
                Stamp::Contents(_) | Stamp::Unsettled => Stamp::of_contents(path, start),
            };
            if std::mem::replace(stamp, now) != now || now == Stamp::Unsettled {
                changes.push(Change::OnDisk(path.clone()));
            }
        }
        changes
    }

    /// An earlier stamp stands: a project that was not loaded again has not seen what happened since.
    fn stamps_of(&self, host: &Host, start: SystemTime) -> FxHashMap<PathBuf, Stamp> {
        let (footprints, files) = host.projects().inputs();
        let mut stamps = FxHashMap::default();
        let read = files.chain(footprints.iter().flat_map(|it| it.read().chain(it.listed())));
        for path in read.filter(|path| path.is_absolute()) {
            let earlier = self.stamps.get(path).copied().filter(|stamp| !matches!(stamp, Stamp::Exists(_)));
            stamps.entry(path.to_owned()).or_insert_with(|| earlier.unwrap_or_else(|| Stamp::of_contents(path, start)));
        }
        for path in footprints.iter().flat_map(|it| it.probed()).filter(|path| path.is_absolute()) {
            let earlier = self.stamps.get(path).copied().filter(|stamp| matches!(stamp, Stamp::Exists(_)));
            stamps.entry(path.to_owned()).or_insert_with(|| earlier.unwrap_or_else(|| Stamp::Exists(path.exists())));
        }
        stamps
    }
}

impl Stamp {
    fn of_contents(path: &Path, read_since: SystemTime) -> Stamp {
        match fs::metadata(path).ok().as_ref().and_then(Version::of) {
            Some(version) if version.may_be_from(read_since) => Stamp::Unsettled,
            version => Stamp::Contents(version),
        }
    }
}

impl Version {
    fn of(metadata: &Metadata) -> Option<Version> {
        Some(Version { modified: metadata.modified().ok()?, size: metadata.len(), created: metadata.created().ok() })
    }

    /// Whether it may have been written between `start` and now.
    fn may_be_from(self, start: SystemTime) -> bool {
        let has_fraction = self.modified.duration_since(SystemTime::UNIX_EPOCH).is_ok_and(|it| it.subsec_nanos() > 0);
        let tick = if has_fraction { FINE_TICK } else { COARSE_TICK };
        (start - tick..=SystemTime::now() + tick).contains(&self.modified)
    }
}
