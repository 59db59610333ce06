//! No text makes a question fail, under either profile, and every answer points into its file.

#![no_main]

use std::cell::RefCell;

use strait_fuzz::{OpenFile, check};

thread_local! {
    static FILES: RefCell<[OpenFile; 3]> = RefCell::new(["/app/a.ts", "/app/a.tsx", "/app/a.js"].map(OpenFile::new));
}

libfuzzer_sys::fuzz_target!(|text: &str| FILES.with_borrow_mut(|files| check(files, text)));
