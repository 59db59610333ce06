//! Follows changes on disk.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use notify::event::{CreateKind, ModifyKind, RemoveKind};
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};
use strait_db::FileRole;
use strait_project::Target;

use crate::{Change, Host};

/// Saving a file takes several operations, and switching branches many.
const QUIET: Duration = Duration::from_millis(40);
const EXTENSIONS: [&str; 9] = ["ts", "tsx", "mts", "cts", "js", "jsx", "mjs", "cjs", "json"];

/// Tells when the files of a [`Host`] change on disk.
///
/// It watches the projects' folders, apart from hidden ones. Of `node_modules` it sees packages come and go, but
/// not edits inside them.
pub struct Watcher {
    backend: RecommendedWatcher,
    folders: BTreeSet<PathBuf>,
}

impl Watcher {
    /// Calls `on_change`, on a thread of its own, with each burst of changes. Pass them to [`Watcher::apply`].
    /// Nothing is watched until [`Watcher::follow`] is called.
    pub fn new(mut on_change: impl FnMut(Vec<Change>) + Send + 'static) -> io::Result<Watcher> {
        let (sender, receiver) = mpsc::channel::<PathBuf>();
        let forward = move |event: notify::Result<Event>| {
            event.into_iter().flat_map(relevant_paths).for_each(|path| _ = sender.send(path));
        };
        let backend = notify::recommended_watcher(forward).map_err(io::Error::other)?;
        std::thread::Builder::new().name("strait-watcher".into()).spawn(move || {
            while let Ok(first) = receiver.recv() {
                let mut paths = BTreeSet::from([first]);
                paths.extend(std::iter::from_fn(|| receiver.recv_timeout(QUIET).ok()));
                on_change(paths.into_iter().map(Change::OnDisk).collect());
            }
        })?;
        Ok(Watcher { backend, folders: BTreeSet::new() })
    }

    /// Watches the projects that `host` has now. Call it after [`Host::load`] and [`Host::open`].
    ///
    /// An error names a folder that cannot be watched. The others still are.
    pub fn follow(&mut self, host: &Host) -> io::Result<()> {
        let wanted = folders_of(host);
        self.folders.difference(&wanted).for_each(|folder| _ = self.backend.unwatch(folder));
        let mut result = Ok(());
        for folder in wanted.difference(&self.folders) {
            match self.backend.watch(folder, RecursiveMode::NonRecursive) {
                Err(error) if folder.is_dir() => {
                    result = Err(io::Error::other(format!("cannot watch {}: {error}", folder.display())));
                }
                _ => {}
            }
        }
        self.folders = wanted;
        result
    }

    /// Applies changes to `host`, and follows the folders that came with them.
    pub fn apply(&mut self, host: &mut Host, changes: Vec<Change>) -> io::Result<()> {
        for change in &changes {
            // A folder that was made anew has lost its watch.
            if let Change::OnDisk(path) = change {
                self.folders.retain(|folder| !folder.starts_with(path));
            }
        }
        // New folders are watched before they are read, so that nothing written in between is missed.
        let before = self.follow(host);
        host.apply(changes);
        self.follow(host).and(before)
    }
}

fn relevant_paths(event: Event) -> impl Iterator<Item = PathBuf> {
    let is_relevant = move |path: &PathBuf| match (event.kind, path.extension()) {
        (EventKind::Access(_), _) => false,
        (EventKind::Create(CreateKind::Folder) | EventKind::Remove(RemoveKind::Folder), _) => true,
        (_, Some(extension)) if EXTENSIONS.iter().any(|known| extension == *known) => true,
        (EventKind::Modify(ModifyKind::Name(_)), None) => true,
        (EventKind::Create(_) | EventKind::Modify(ModifyKind::Name(_)), _) => path.is_dir(),
        _ => false,
    };
    event.paths.into_iter().filter(is_relevant)
}

fn folders_of(host: &Host) -> BTreeSet<PathBuf> {
    let mut trees: Vec<PathBuf> = host.roots().to_vec();
    let mut files: Vec<&Path> = host.roots().iter().filter(|root| !root.is_dir()).map(PathBuf::as_path).collect();
    for project in host.projects() {
        if let Target::Configured { config, .. } = project.target() {
            trees.extend(config.parent().map(Path::to_owned));
        }
        let db = project.db();
        let own = project.program().files(db).iter().filter(|file| file.role(db) != FileRole::StandardLibrary);
        let paths = own.map(|file| file.path(db).as_path()).chain(project.structural_paths());
        files.extend(paths.filter(|path| !path.iter().any(|name| name == "node_modules")));
    }
    let mut folders = BTreeSet::new();
    trees.retain(|tree| tree.is_dir());
    while let Some(folder) = trees.pop() {
        if folders.insert(folder.clone()) && !folder.ends_with("node_modules") {
            let entries = std::fs::read_dir(&folder).into_iter().flatten().flatten();
            let visible = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
            trees.extend(visible.filter(|it| it.file_type().is_ok_and(|it| it.is_dir())).map(|entry| entry.path()));
        }
    }
    folders.extend(files.into_iter().filter_map(Path::parent).map(Path::to_owned));
    folders
}
