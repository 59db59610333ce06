//! Internal to strait, with no stable API: the native part of the npm package.
//!
//! Questions and answers cross as JSON, which V8 reads faster than Node-API builds objects. The classes that users
//! see are in `js/strait`, and `js/tests` tests both together.

mod ahead;
mod encode;
mod failure;
mod marks;
mod offsets;
mod places;
mod questions;
mod session;
mod view;

use std::panic::{AssertUnwindSafe, catch_unwind};

use napi_derive::napi;
use serde::de::DeserializeOwned;

use failure::Failure;
use session::Session;

/// Every rule, as JSON.
#[napi]
pub fn rules() -> String {
    questions::lints::rules().to_string()
}

#[napi]
pub struct NativeHost(Option<Session>);

#[napi]
impl NativeHost {
    #[napi(constructor, catch_unwind)]
    pub fn new(is_on_disk: bool) -> NativeHost {
        // rayon's threads outlive a worker, whose end would otherwise unload their code.
        napi::bindgen_prelude::retain_current_module_for_unload_safety();
        NativeHost(Some(if is_on_disk { Session::on_disk() } else { Session::in_memory() }))
    }

    /// Returns whether anything changed, which ends all views.
    #[napi]
    pub fn change(&mut self, request: String) -> napi::Result<bool, &'static str> {
        self.guarded(|session| Ok(session.change(read(&request)?)))
    }

    #[napi]
    pub fn ask_host(&mut self, question: String) -> napi::Result<String, &'static str> {
        self.guarded(|session| Ok(questions::host::answer(session, read(&question)?)?.to_string()))
    }

    #[napi]
    pub fn ask_file(&mut self, view: u32, question: String) -> napi::Result<String, &'static str> {
        self.guarded(|session| Ok(questions::file::answer(session, view, read(&question)?)?.to_string()))
    }

    #[napi]
    pub fn ask_handle(&mut self, view: u32, id: u32, question: String) -> napi::Result<String, &'static str> {
        self.guarded(|session| Ok(questions::of_handle(session, view, id, &question)?.to_string()))
    }

    #[napi(catch_unwind)]
    pub fn dispose(&mut self) {
        self.0 = None;
        return_freed_memory();
    }
}

impl NativeHost {
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Session) -> Result<T, Failure>) -> napi::Result<T, &'static str> {
        let attempt = AssertUnwindSafe(|| work(self.0.as_mut().ok_or(Failure::Disposed)?));
        let outcome = catch_unwind(attempt).unwrap_or_else(|payload| Err(Failure::of_panic(&*payload)));
        outcome.map_err(|failure| napi::Error::new(failure.code(), failure.to_string()))
    }
}

/// Freeing a project takes a fifth as long as analysing it, and neither a collection nor an exit should wait for that.
impl Drop for NativeHost {
    fn drop(&mut self) {
        if let Some(host) = self.0.take().map(Session::into_host) {
            _ = std::thread::Builder::new().spawn(move || drop(host));
        }
    }
}

fn read<T: DeserializeOwned>(json: &str) -> Result<T, Failure> {
    serde_json::from_str(json).map_err(|error| Failure::InvalidArgument(error.to_string()))
}

/// glibc keeps what is freed for its own later use, where V8's heap cannot have it.
#[allow(unsafe_code, reason = "a call into C")]
fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it has no preconditions, and takes the allocator's locks itself.
    unsafe {
        libc::malloc_trim(0);
    }
}
