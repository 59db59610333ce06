//! Internal to strait, with no stable API: what a binding to another language needs, whose handles have no lifetime.

mod kept;
mod keys;
#[cfg(feature = "watch")]
mod poller;

pub use kept::KeptFile;
pub use keys::{Handle, Key};
#[cfg(feature = "watch")]
pub use poller::Poller;
