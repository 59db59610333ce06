//! The concrete database.

/// The inputs and memoised queries of one program.
///
/// A clone is a snapshot for another thread. A change cancels the queries of all clones and waits for them to be
/// dropped.
#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Self>,
}

impl Database {
    /// A database that reports what salsa does, so that a test can count executions.
    pub fn with_event_callback(callback: impl Fn(salsa::Event) + Send + Sync + 'static) -> Self {
        Database { storage: salsa::Storage::new(Some(Box::new(callback))) }
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl strait_db::Db for Database {}
