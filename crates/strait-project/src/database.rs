//! The concrete database.

use std::sync::Arc;

/// The inputs and memoised queries of one program at a time.
///
/// A clone is a snapshot for another thread. A change cancels the queries of all clones and waits for them to be
/// dropped.
#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Self>,
    /// Counts the clones. It is dropped after the storage, so a clone that is not counted holds nothing up.
    clones: Arc<()>,
}

impl Database {
    /// A database that reports what salsa does, so that a test can count executions.
    pub fn with_event_callback(callback: impl Fn(salsa::Event) + Send + Sync + 'static) -> Self {
        Database { storage: salsa::Storage::new(Some(Box::new(callback))), clones: Arc::default() }
    }

    pub(crate) fn has_clones(&self) -> bool {
        Arc::strong_count(&self.clones) > 1
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl strait_db::Db for Database {}
