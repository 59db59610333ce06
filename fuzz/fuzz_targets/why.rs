//! Any trace, of any program and through any source map, gets origins that point into their files, or a refusal.
//!
//! Lines of `---` part the text into the trace, the program and the map.

#![no_main]

use std::cell::RefCell;

use strait_fuzz::{OpenFile, is_in_its_file};
use strait_ide::{Why, WhyError};

const PROGRAM: &str = "/app/a.js";
const MAP: &str = "/app/dist/built.js.map";

thread_local! {
    static FILE: RefCell<OpenFile> = RefCell::new(OpenFile::new(PROGRAM));
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.splitn(3, "\n---\n");
    let [trace, program, map] = [(); 3].map(|()| parts.next().unwrap_or_default());
    FILE.with_borrow_mut(|OpenFile { host, .. }| {
        host.write(PROGRAM, program);
        host.write(MAP, map);
        is_sound(host.why(trace));
        // A mutated trace seldom points at a use, so each line is asked about too.
        (1..).zip(program.lines()).for_each(|(line, _)| is_sound(host.why_at(PROGRAM, line, None, None)));
    });
});

fn is_sound(answer: Result<Why, WhyError>) {
    match answer {
        Ok(why) => {
            why.values.iter().for_each(is_in_its_file);
            for origin in &why.origins {
                is_in_its_file(&origin.location);
                origin.steps.iter().for_each(|step| is_in_its_file(&step.location));
            }
        }
        Err(WhyError::Analysis(failure)) => panic!("{failure}"),
        Err(refusal) => assert!(!refusal.to_string().is_empty()),
    }
}
