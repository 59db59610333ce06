//! Per-file memory that salsa does not track.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

/// A slot for one value of any type. What it holds may change how fast a query runs, never what it returns.
#[derive(Default)]
pub struct Scratch(Mutex<Option<Arc<dyn Any + Send + Sync>>>);

impl Scratch {
    pub fn get<T: Any + Send + Sync>(&self) -> Option<Arc<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()?.downcast().ok()
    }

    pub fn get_or_default<T: Any + Send + Sync + Default>(&self) -> Arc<T> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let value: Arc<T> = slot.take().and_then(|held| held.downcast().ok()).unwrap_or_default();
        *slot = Some(value.clone());
        value
    }

    pub fn set<T: Any + Send + Sync>(&self, value: Arc<T>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(value);
    }

    pub fn clear(&self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = None;
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Scratch")
    }
}
