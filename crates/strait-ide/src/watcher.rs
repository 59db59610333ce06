//! Follows changes on disk.

mod bursts;
mod interest;
mod watches;

use std::io;
use std::sync::{Arc, Weak, mpsc};

use notify::{Config, EventKindMask, RecommendedWatcher, Watcher as _};
use parking_lot::Mutex;

use crate::catalog::Catalog;
use crate::{Change, Host};
use interest::Interest;
use watches::{Reach, Watches};

/// Tells when the files of a [`Host`] change on disk.
///
/// It watches what loading looked at: the files that were read, the folders that were listed, and the places where a
/// config, a module or a package was sought. Changes to anything else are not passed on.
pub struct Watcher {
    watches: Watches,
    interest: Arc<Mutex<Interest>>,
    /// That of the load which is followed. Each load makes a new one.
    catalog: Weak<Catalog>,
}

impl Watcher {
    /// Calls `on_change`, on a thread of its own, with each burst of changes. Pass them to [`Watcher::apply`].
    /// Nothing is watched until [`Watcher::follow`] is called.
    pub fn new(mut on_change: impl FnMut(Vec<Change>) + Send + 'static) -> io::Result<Watcher> {
        let (sender, events) = mpsc::channel();
        // Reads would be events too, and a load makes enough of them to overflow the system's queue.
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let backend = RecommendedWatcher::new(sender, config).map_err(io::Error::other)?;
        let interest = Arc::<Mutex<Interest>>::default();
        let shared = interest.clone();
        std::thread::Builder::new().name("strait-watcher".into()).spawn(move || {
            while let Some(paths) = bursts::next(&events, |event| shared.lock().changed_paths(event)) {
                on_change(paths.into_iter().map(Change::OnDisk).collect());
            }
        })?;
        let watches = Watches::new(Box::new(backend), Reach::of(RecommendedWatcher::kind()));
        Ok(Watcher { watches, interest, catalog: Weak::new() })
    }

    /// Watches the projects that `host` has now. Call it after [`Host::load`], [`Host::open`] and changes of your own.
    /// It costs nothing unless they loaded something.
    ///
    /// An error names a folder that cannot be watched. The others still are.
    pub fn follow(&mut self, host: &Host) -> io::Result<()> {
        self.follow_into(host, &mut self.interest.clone().lock());
        self.watches.take_error()
    }

    /// Applies changes to `host`, and follows the folders that came with them.
    pub fn apply(&mut self, host: &mut Host, mut changes: Vec<Change>) -> io::Result<()> {
        // Events wait meanwhile, to be judged by what this load looks at.
        let interest = self.interest.clone();
        let mut interest = interest.lock();
        self.watches.renew(&interest.folders_under(&changes));
        loop {
            host.apply(changes);
            // What was written to a folder between its reading and its watching would be lost.
            changes = self.follow_into(host, &mut interest);
            if changes.is_empty() {
                return self.watches.take_error();
            }
        }
    }

    /// Returns a change for each folder that was not watched before.
    fn follow_into(&mut self, host: &Host, interest: &mut Interest) -> Vec<Change> {
        let catalog = Arc::downgrade(host.projects().catalog());
        if std::mem::replace(&mut self.catalog, catalog).ptr_eq(&self.catalog) {
            return Vec::new();
        }
        *interest = Interest::of(host);
        self.watches.follow(interest).into_iter().map(Change::OnDisk).collect()
    }
}
