//! Changes a baseline on disk, which other runs may be changing too.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, anyhow};
use strait_baseline::Baseline;
use strait_ide::bindings::{BaselineFile, real_path};

/// The file is read anew under a lock, so that packages which run side by side keep each other's entries.
pub(super) fn change(path: &Path, edit: impl FnOnce(&mut Baseline)) -> anyhow::Result<()> {
    let real = real_path(path);
    let folder = real.parent().unwrap_or(&real);
    std::fs::create_dir_all(folder).context("cannot make its folder")?;
    let _lock = lock(folder);
    let file = BaselineFile::on_disk(path);
    let before = file.contents().map_err(|problem| anyhow!("{}", problem.message))?;
    let mut after = before.clone();
    edit(&mut after);
    if after != *before || !file.exists() {
        crate::replace::replace_if(path, after.to_string().as_bytes(), || Ok(()))?;
    }
    Ok(())
}

/// The file itself is replaced, so it cannot hold the lock. Windows does not open a folder, and some file systems have
/// no locks, which harms no run that is alone.
fn lock(folder: &Path) -> Option<File> {
    let holder =
        File::open(folder).or_else(|_| File::create(std::env::temp_dir().join("strait-baseline.lock"))).ok()?;
    holder.lock().ok().map(|()| holder)
}
