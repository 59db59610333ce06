//! Tests of discovery, loading and updating, through the crate's public interface.

#[cfg(unix)]
mod disk;
mod golden;
mod inputs;
mod render;
mod updates;

use std::sync::Arc;

use strait_db::MemoryFileSystem;

fn memory(files: &[(&str, &str)]) -> Arc<MemoryFileSystem> {
    let fs = MemoryFileSystem::default();
    for (path, text) in files {
        fs.write(*path, *text);
    }
    Arc::new(fs)
}
