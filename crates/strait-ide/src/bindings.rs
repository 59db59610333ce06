//! Internal to strait, with no stable API: what the command and a binding to another language need.

mod kept;
mod keys;
#[cfg(feature = "watch")]
mod poller;

pub use crate::baseline::{BaselineFile, real_path};
pub use kept::{KeptFile, Turn};
pub use keys::{Handle, Key};
#[cfg(feature = "watch")]
pub use poller::Poller;
