//! Which events on disk matter to a host.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use notify::event::ModifyKind;
use notify::{Event, EventKind};
use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{DiskFileSystem, EntryKind, FileSystem};
use strait_project::may_be_input;

use crate::{Change, Host};

/// Paths are spelled as the host knows them, which may be through links.
#[derive(Default)]
pub(super) struct Interest {
    /// Files whose contents matter.
    read: FxHashSet<PathBuf>,
    /// Paths that matter by being there or not, with all their ancestors.
    sought: FxHashSet<PathBuf>,
    /// Folders in which any new source matters.
    listed: FxHashSet<PathBuf>,
    /// The folders to watch, by real path, since a system has one watch for all the spellings of a folder.
    folders: BTreeMap<PathBuf, Folder>,
}

#[derive(Default)]
struct Folder {
    spellings: Vec<PathBuf>,
    has_inputs: bool,
}

impl Interest {
    pub(super) fn of(host: &Host) -> Interest {
        let (footprints, files) = host.projects().inputs();
        let read = files.chain(footprints.iter().flat_map(|it| it.read())).filter(|path| path.is_absolute());
        let mut interest = Interest { read: read.map(Path::to_owned).collect(), ..Interest::default() };
        interest.listed.extend(footprints.iter().flat_map(|it| it.listed()).map(Path::to_owned));
        let targets: Vec<_> = footprints.iter().flat_map(|it| it.linked_files()).map(Path::to_owned).collect();
        interest.read.extend(targets);
        let probed = footprints.iter().flat_map(|it| it.probed()).filter(|path| path.is_absolute());
        for path in probed.chain(interest.read.iter().chain(&interest.listed).map(PathBuf::as_path)) {
            for ancestor in path.ancestors() {
                if !interest.sought.insert(ancestor.to_owned()) {
                    break;
                }
            }
        }
        interest.folders = interest.find_folders();
        interest
    }

    /// Each folder to watch, before those inside it, with whether it holds inputs rather than only leads to them.
    pub(super) fn folders(&self) -> impl Iterator<Item = (&Path, bool)> {
        self.folders.iter().map(|(path, folder)| (path.as_path(), folder.has_inputs))
    }

    /// The folders that these changes may have made anew.
    pub(super) fn folders_under(&self, changes: &[Change]) -> Vec<&Path> {
        let changed: FxHashSet<&Path> = changes
            .iter()
            .filter_map(|change| if let Change::OnDisk(path) = change { Some(path.as_path()) } else { None })
            .collect();
        let is_changed = |path: &PathBuf| path.ancestors().any(|above| changed.contains(above));
        self.folders
            .iter()
            .filter(|(_, it)| it.spellings.iter().any(is_changed))
            .map(|(path, _)| path.as_path())
            .collect()
    }

    pub(super) fn changed_paths(&self, event: notify::Result<Event>) -> Vec<PathBuf> {
        // Events were lost, so anything may have changed.
        let Some(event) = event.ok().filter(|event| !event.need_rescan()) else {
            return self.sought.iter().filter(|path| path.parent().is_none()).cloned().collect();
        };
        let matters = |path: &PathBuf| match event.kind {
            EventKind::Access(_) => false,
            EventKind::Modify(kind) if !matches!(kind, ModifyKind::Name(_)) => self.read.contains(path),
            _ if self.sought.contains(path) => true,
            _ => path.parent().is_some_and(|it| self.listed.contains(it)) && (may_be_input(path) || path.is_dir()),
        };
        let places = event.paths.iter().filter_map(|path| self.folders.get(path.parent()?).zip(path.file_name()));
        places.flat_map(|(folder, name)| folder.spellings.iter().map(move |it| it.join(name))).filter(matters).collect()
    }

    fn find_folders(&self) -> BTreeMap<PathBuf, Folder> {
        let listed = self.listed.iter().map(PathBuf::as_path);
        let with_inputs: FxHashSet<&Path> =
            self.read.iter().filter_map(|it| it.parent()).chain(listed.clone()).collect();
        let parents: FxHashSet<&Path> = self.sought.iter().filter_map(|path| path.parent()).chain(listed).collect();
        let mut real_paths = FxHashMap::<&Path, PathBuf>::default();
        let mut folders = BTreeMap::<PathBuf, Folder>::new();
        for path in BTreeSet::from_iter(parents) {
            let Some(metadata) = DiskFileSystem.metadata(path).ok().filter(|it| it.kind == EntryKind::Directory) else {
                continue;
            };
            let below_parent = path.parent().and_then(|parent| Some(real_paths.get(parent)?.join(path.file_name()?)));
            let real_path =
                below_parent.filter(|_| !metadata.is_symlink).or_else(|| DiskFileSystem.canonicalize(path).ok());
            let Some(real_path) = real_path else { continue };
            let folder = folders.entry(real_path.clone()).or_default();
            folder.spellings.push(path.to_owned());
            folder.has_inputs |= with_inputs.contains(path) || path.ends_with("node_modules");
            real_paths.insert(path, real_path);
        }
        folders
    }
}

#[cfg(test)]
mod tests {
    use notify::event::{CreateKind, DataChange, Flag};

    use super::*;

    const CREATED: EventKind = EventKind::Create(CreateKind::File);
    const WRITTEN: EventKind = EventKind::Modify(ModifyKind::Data(DataChange::Any));

    fn project() -> (tempfile::TempDir, PathBuf, Host) {
        let folder = tempfile::tempdir().unwrap();
        let root = DiskFileSystem.canonicalize(folder.path()).unwrap();
        let files = [
            ("tsconfig.json", r#"{ "include": ["*", "*.json"] }"#),
            ("main.ts", "import './used.json'; import './absent.json';"),
            ("used.json", "1"),
            ("report.json", ""),
            ("bundle.js", ""),
        ];
        files.iter().for_each(|(name, text)| std::fs::write(root.join(name), text).unwrap());
        let mut host = Host::on_disk();
        host.load([&root]);
        (folder, root, host)
    }

    #[test]
    fn only_what_a_load_looked_at_matters() {
        let (_folder, root, host) = project();
        let interest = Interest::of(&host);
        let names =
            ["main.ts", "used.json", "absent.json", "report.json", "bundle.js", "other.json", "tsconfig.app.json"];
        let passed = |kind| {
            let matters =
                |name: &&str| !interest.changed_paths(Ok(Event::new(kind).add_path(root.join(name)))).is_empty();
            names.into_iter().filter(matters).collect::<Vec<_>>()
        };
        assert_eq!(passed(WRITTEN), ["main.ts", "used.json", "bundle.js"]);
        assert_eq!(
            passed(CREATED),
            ["main.ts", "used.json", "absent.json", "report.json", "bundle.js", "tsconfig.app.json"]
        );
    }

    #[test]
    fn after_lost_events_everything_is_read_again() {
        let (_folder, root, mut host) = project();
        std::fs::write(root.join("main.ts"), "export const size = (name?: string) => name.length;").unwrap();
        let paths = Interest::of(&host).changed_paths(Ok(Event::new(EventKind::Other).set_flag(Flag::Rescan)));
        host.apply(paths.into_iter().map(Change::OnDisk));
        assert_eq!(host.snapshot().diagnostics(root.join("main.ts")).unwrap()[0].code, "TS18048");
    }
}
