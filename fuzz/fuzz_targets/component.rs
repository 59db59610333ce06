//! The same as `check`, for the text of a component.

#![no_main]

use std::cell::RefCell;

use strait_fuzz::{OpenFile, check};

const PATHS: [&str; 3] = ["/app/a.vue", "/app/a.svelte", "/app/a.astro"];

thread_local! {
    static FILES: RefCell<[OpenFile; 3]> = RefCell::new(PATHS.map(OpenFile::new));
}

libfuzzer_sys::fuzz_target!(|text: &str| FILES.with_borrow_mut(|files| check(files, text)));
