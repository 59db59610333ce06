//! The watches that the system is asked for.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use notify::{ErrorKind, PathOp, RecursiveMode, WatchPathConfig, WatcherKind};

use super::interest::Interest;

pub(super) struct Watches {
    backend: Box<dyn notify::Watcher + Send + Sync>,
    reach: Reach,
    /// Those that failed too, so that a failure is told once.
    asked: Plan,
    error: Option<io::Error>,
}

type Plan = BTreeMap<PathBuf, RecursiveMode>;

/// What one of the system's watches covers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// A recursive watch would cost one for each folder below, in all of `node_modules` too.
    Folder,
    /// As on macOS and Windows, which allow few watches.
    Tree,
}

impl Reach {
    pub(super) fn of(kind: WatcherKind) -> Reach {
        match kind {
            WatcherKind::Fsevent | WatcherKind::ReadDirectoryChangesWatcher => Reach::Tree,
            _ => Reach::Folder,
        }
    }

    fn plan(self, interest: &Interest) -> Plan {
        let mut plan = Plan::new();
        let mut tree: Option<&Path> = None;
        for (folder, has_inputs) in interest.folders() {
            match self {
                Reach::Tree if tree.is_some_and(|tree| folder.starts_with(tree)) => {}
                Reach::Tree if has_inputs => {
                    _ = plan.insert(tree.insert(folder).to_path_buf(), RecursiveMode::Recursive)
                }
                // The system would hand over every event of the disk, to be sifted here.
                Reach::Tree if folder.parent().is_none() => {}
                Reach::Tree | Reach::Folder => _ = plan.insert(folder.to_owned(), RecursiveMode::NonRecursive),
            }
        }
        plan
    }
}

impl Watches {
    pub(super) fn new(backend: Box<dyn notify::Watcher + Send + Sync>, reach: Reach) -> Watches {
        Watches { backend, reach, asked: Plan::new(), error: None }
    }

    /// Returns the folders that are new.
    pub(super) fn follow(&mut self, interest: &Interest) -> Vec<PathBuf> {
        let former = std::mem::replace(&mut self.asked, self.reach.plan(interest));
        let beyond = |plan: &Plan, other: &Plan| -> Vec<PathBuf> {
            plan.iter().filter(|(folder, mode)| other.get(*folder) != Some(mode)).map(|it| it.0.clone()).collect()
        };
        let (gone, new) = (beyond(&former, &self.asked), beyond(&self.asked, &former));
        self.replace(&gone, &new);
        new
    }

    /// A folder that was made anew has lost its watch.
    pub(super) fn renew(&mut self, folders: &[&Path]) {
        let watched: Vec<_> = folders.iter().filter(|it| self.asked.contains_key(**it)).map(PathBuf::from).collect();
        self.replace(&watched, &watched);
        // One that is gone for now counts as new when it comes back.
        watched.iter().filter(|folder| !folder.is_dir()).for_each(|folder| _ = self.asked.remove(folder));
    }

    pub(super) fn take_error(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }

    /// In one batch, since macOS starts its stream again for each.
    fn replace(&mut self, gone: &[PathBuf], new: &[PathBuf]) {
        let watch = |folder: &PathBuf| PathOp::Watch(folder.clone(), WatchPathConfig::new(self.asked[folder]));
        let mut operations: Vec<_> = gone.iter().map(PathOp::unwatch).chain(new.iter().map(watch)).collect();
        while !operations.is_empty() {
            let Err(failure) = self.backend.update_paths(operations) else { break };
            operations = failure.remaining;
            // A folder that is gone, or closed to us, has nothing that a check could read.
            let is_loss =
                |folder: &Path| folder.read_dir().is_ok() && !matches!(failure.source.kind, ErrorKind::PathNotFound);
            let place = match &failure.origin {
                Some(PathOp::Watch(folder, _)) if is_loss(folder) => folder.display().to_string(),
                Some(_) => continue,
                None => "the project".to_owned(),
            };
            self.error.get_or_insert_with(|| io::Error::other(format!("cannot watch {place}: {}", failure.source)));
        }
    }
}

#[cfg(test)]
mod tests {
    use strait_db::{DiskFileSystem, FileSystem};

    use super::*;
    use crate::Host;

    #[test]
    fn where_watches_are_recursive_a_project_takes_one_and_its_packages_another() {
        let folder = tempfile::tempdir().unwrap();
        let root = DiskFileSystem.canonicalize(folder.path()).unwrap();
        for name in ["a", "b", "c"] {
            for (place, file) in [("app", "main.ts"), ("node_modules", "index.d.ts")] {
                std::fs::create_dir_all(root.join(place).join(name)).unwrap();
                std::fs::write(root.join(place).join(name).join(file), format!("import '{name}';")).unwrap();
            }
        }
        let mut host = Host::on_disk();
        host.load([root.join("app")]);
        let interest = Interest::of(&host);
        let inside =
            |reach: Reach| Vec::from_iter(reach.plan(&interest).into_iter().filter(|it| it.0.starts_with(&root)));
        let trees = ["app", "node_modules"].map(|name| (root.join(name), RecursiveMode::Recursive));
        assert_eq!(inside(Reach::Tree), [&[(root.clone(), RecursiveMode::NonRecursive)], &trees[..]].concat());
        assert_eq!(inside(Reach::Folder).len(), 9);
    }
}
