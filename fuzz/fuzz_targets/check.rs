//! No text makes a question fail, under either profile, and every answer points into its file.

#![no_main]

use std::cell::RefCell;

use strait_ide::{File, Host, Location, Profile, Severity, Span};
use strait_lints::{Levels, Rule};

const CONFIG: &str = r#"{ "compilerOptions": { "checkJs": true, "jsx": "preserve", "noImplicitReturns": true } }"#;

const PATHS: [&str; 3] = ["/app/a.ts", "/app/a.tsx", "/app/a.js"];

thread_local! {
    /// Each text is an edit of the last, so the standard library is read once and not for each run.
    static HOSTS: RefCell<[Host; 3]> = RefCell::new(PATHS.map(host_of));
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    // One choice for each text keeps runs short, and a mutation soon makes another.
    let (index, profile) = (text.len() % 3, [Profile::Default, Profile::Deep][text.len() % 2]);
    HOSTS.with_borrow_mut(|hosts| {
        hosts[index].write(PATHS[index], text);
        hosts[index].snapshot().with_profile(profile).analyze(PATHS[index], ask_everything).unwrap();
    });
});

fn host_of(path: &str) -> Host {
    let mut host = Host::in_memory();
    host.write("/app/tsconfig.json", CONFIG);
    host.write(path, "");
    host.open(path);
    host
}

fn ask_everything(file: File<'_>) {
    let levels = Levels::from_iter(Rule::ALL.map(|rule| (rule, Some(Severity::Warning))));
    for diagnostic in strait_lints::diagnostics(file, &levels) {
        is_in_its_file(&diagnostic.location);
        diagnostic.notes.iter().for_each(|note| is_in_its_file(&note.location));
    }
    for read in file.reads() {
        assert!(!read.narrowed_type().current.text.is_empty());
        read.explain().iter().for_each(|step| is_in_its_file(&step.location));
        file.definitions_at(read.span().end).iter().for_each(is_in_its_file);
        _ = (read.min_length(), read.assignment_state());
    }
    assert!(!file.flow_graph(Span::empty(file.source().text().len() / 2)).nodes.is_empty());
}

fn is_in_its_file(Location { source, span }: &Location) {
    assert!(source.text().get(span.start..span.end).is_some(), "{span:?}");
}
