//! What the targets that analyse a program share.

use strait_ide::{File, Host, Location, Profile, Severity, Span};
use strait_lints::{Levels, Rule};

const CONFIG: &str = r#"{ "compilerOptions": { "checkJs": true, "jsx": "preserve", "noImplicitReturns": true } }"#;

/// One open file. Each text is an edit of the last, so the standard library is read once and not for each run.
pub struct OpenFile {
    path: &'static str,
    pub host: Host,
}

impl OpenFile {
    /// The path must be in `/app`.
    pub fn new(path: &'static str) -> OpenFile {
        let mut host = Host::in_memory();
        host.write("/app/tsconfig.json", CONFIG);
        host.write(path, "");
        host.open(path);
        OpenFile { path, host }
    }
}

/// Asks every question of a text, as one of `files` and under one profile.
pub fn check(files: &mut [OpenFile; 3], text: &str) {
    // One choice for each text keeps runs short, and a mutation soon makes another.
    let OpenFile { path, host } = &mut files[text.len() % 3];
    let profile = [Profile::Default, Profile::Deep][text.len() % 2];
    host.write(*path, text);
    host.snapshot().with_profile(profile).analyze(path, ask_everything).unwrap();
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

pub fn is_in_its_file(Location { source, span }: &Location) {
    assert!(source.text().get(span.start..span.end).is_some(), "{span:?}");
}
