//! Unsaved edits and deletions, laid over another file system.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use parking_lot::RwLock;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{DirEntry, EntryKind, FileSystem, MemoryFileSystem, Metadata, ReadError, ReadFailure};

/// The base is never written to.
pub struct OverlayFileSystem {
    base: Arc<dyn FileSystem>,
    written: MemoryFileSystem,
    /// Where each file of the base was last written, by name and then by real path. A write shows through every link
    /// to its folder, and the name spares most reads the search for their real path.
    written_at: RwLock<FxHashMap<OsString, FxHashMap<PathBuf, PathBuf>>>,
    /// Files and directories of the base that are out of sight. What is written shows through.
    hidden: RwLock<FxHashSet<PathBuf>>,
}

impl OverlayFileSystem {
    pub fn new(base: Arc<dyn FileSystem>) -> Self {
        OverlayFileSystem {
            base,
            written: MemoryFileSystem::default(),
            written_at: RwLock::default(),
            hidden: RwLock::default(),
        }
    }

    /// Adds a file or replaces its text.
    pub fn write(&self, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) {
        let path = path.into();
        if let Some((name, real_path)) = path.file_name().zip(self.base.canonicalize(&path).ok()) {
            self.written_at.write().entry(name.to_owned()).or_default().insert(real_path, path.clone());
        }
        self.written.write(path, text);
    }

    /// Deletes a file, or a directory with all that is in it.
    pub fn remove(&self, path: impl Into<PathBuf>) {
        let path = path.into();
        self.written.remove(&path);
        self.hidden.write().insert(path);
    }

    /// Moves a file or a directory. Nothing changes if any file in it cannot be read.
    pub fn rename(&self, from: &Path, to: &Path) -> Result<(), ReadError> {
        let mut moved = Vec::new();
        let mut pending = vec![(from.to_owned(), to.to_owned())];
        while let Some((from, to)) = pending.pop() {
            match self.metadata(&from)?.kind {
                EntryKind::File => moved.push((to, self.read_text(&from)?)),
                EntryKind::Directory => {
                    let entries = self.read_directory(&from)?;
                    pending.extend(entries.iter().map(|entry| (from.join(&entry.name), to.join(&entry.name))));
                }
            }
        }
        self.remove(from);
        for (path, text) in moved {
            self.write(path, text);
        }
        Ok(())
    }

    /// Forgets the writes and deletions at or below `path`, so that the base shows again.
    pub fn revert(&self, path: &Path) {
        self.written.remove(path);
        self.hidden.write().retain(|hidden| !hidden.starts_with(path));
    }

    fn written_through_link(&self, path: &Path) -> Option<Arc<str>> {
        let written_at = self.written_at.read();
        let elsewhere = written_at.get(path.file_name()?)?.get(&self.base.canonicalize(path).ok()?)?;
        self.written.read_text(elsewhere).ok()
    }

    fn base_at(&self, path: &Path) -> Result<&dyn FileSystem, ReadError> {
        let hidden = self.hidden.read();
        match !hidden.is_empty() && path.ancestors().any(|ancestor| hidden.contains(ancestor)) {
            true => Err(ReadFailure::NotFound.at(path)),
            false => Ok(&*self.base),
        }
    }
}

impl FileSystem for OverlayFileSystem {
    fn read_text(&self, path: &Path) -> Result<Arc<str>, ReadError> {
        match self.written.read_text(path) {
            Err(ReadError { cause: ReadFailure::NotFound, .. }) => {
                let base = self.base_at(path)?;
                self.written_through_link(path).map_or_else(|| base.read_text(path), Ok)
            }
            written => written,
        }
    }

    fn metadata(&self, path: &Path) -> Result<Metadata, ReadError> {
        // The base knows which paths are symbolic links, so it is believed where the two agree.
        let base = self.base_at(path).and_then(|base| base.metadata(path));
        match self.written.metadata(path) {
            Ok(written) if !base.as_ref().is_ok_and(|base| base.kind == written.kind) => Ok(written),
            _ => base,
        }
    }

    fn read_directory(&self, path: &Path) -> Result<Vec<DirEntry>, ReadError> {
        let mut base = self.base_at(path).and_then(|base| base.read_directory(path));
        if let Ok(entries) = &mut base {
            entries.retain(|entry| self.base_at(&path.join(&entry.name)).is_ok());
        }
        let Ok(written) = self.written.read_directory(path) else { return base };
        let mut entries = base.unwrap_or_default();
        let names: FxHashSet<_> = written.iter().map(|entry| &entry.name).collect();
        entries.retain(|entry| !names.contains(&entry.name));
        entries.extend(written.into_iter().map(|DirEntry { name, .. }| {
            let metadata = self.metadata(&path.join(&name)).map_err(|error| error.cause);
            DirEntry { name, metadata }
        }));
        Ok(entries)
    }

    fn canonicalize(&self, path: &Path) -> Result<PathBuf, ReadError> {
        let base = self.base_at(path).and_then(|base| base.canonicalize(path));
        base.or_else(|error| self.written.canonicalize(path).map_err(|_| error))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn overlay() -> OverlayFileSystem {
        let base = MemoryFileSystem::default();
        base.write("/p/a.ts", "a");
        base.write("/p/lib/b.ts", "b");
        base.write("/p/lib.ts", "lib");
        OverlayFileSystem::new(Arc::new(base))
    }

    fn tree(fs: &dyn FileSystem, directory: &Path) -> String {
        let mut entries = fs.read_directory(directory).unwrap();
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        let describe = |entry: &DirEntry| {
            let path = directory.join(&entry.name);
            assert_eq!(entry.metadata.ok(), fs.metadata(&path).ok());
            match entry.metadata.unwrap().kind {
                EntryKind::File => format!("{}={}", entry.name.display(), fs.read_text(&path).unwrap()),
                EntryKind::Directory => format!("{}({})", entry.name.display(), tree(fs, &path)),
            }
        };
        entries.iter().map(describe).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn writes_and_deletions_cover_the_base_until_reverted() {
        let fs = overlay();
        fs.write("/p/a.ts", "edited");
        fs.remove("/p/lib");
        assert_eq!(tree(&fs, Path::new("/p")), "a.ts=edited lib.ts=lib");
        assert_eq!(fs.read_text(Path::new("/p/lib/b.ts")).unwrap_err().cause, ReadFailure::NotFound);
        fs.write("/p/lib/c.ts", "c");
        assert_eq!(tree(&fs, Path::new("/p")), "a.ts=edited lib(c.ts=c) lib.ts=lib");
        fs.revert(Path::new("/p"));
        assert_eq!(tree(&fs, Path::new("/p")), "a.ts=a lib(b.ts=b) lib.ts=lib");
    }

    #[test]
    fn rename_moves_files_and_directories() {
        let fs = overlay();
        fs.rename(Path::new("/p/a.ts"), Path::new("/p/lib/a.ts")).unwrap();
        fs.rename(Path::new("/p/lib"), Path::new("/p/src")).unwrap();
        assert_eq!(tree(&fs, Path::new("/p")), "lib.ts=lib src(a.ts=a b.ts=b)");
        let error = fs.rename(Path::new("/p/a.ts"), Path::new("/p/z.ts")).unwrap_err();
        assert_eq!(error.to_string(), "/p/a.ts: no such file or directory");
    }
}
