//! Hosts in memory, and places marked in their text.

use strait_ide::{Expression, File, Host};

pub const MAIN: &str = "/app/main.ts";

pub fn host(files: &[(&str, &str)]) -> Host {
    let mut host = Host::in_memory();
    for &(name, text) in files {
        host.write(format!("/app/{name}"), text);
    }
    host.load(["/app"]);
    host
}

/// Asks about each place of `main.ts` that is marked with `$`.
#[track_caller]
pub fn at_marks<T>(marked: &str, ask: impl Fn(File<'_>, usize) -> T) -> Vec<T> {
    let offsets = marked.match_indices('$').enumerate().map(|(earlier, (at, _))| at - earlier);
    let snapshot = host(&[("main.ts", &marked.replace('$', ""))]).snapshot();
    snapshot.analyze(MAIN, |file| offsets.map(|offset| ask(file, offset)).collect()).unwrap()
}

#[track_caller]
pub fn of_expressions<T>(marked: &str, ask: impl Fn(Expression<'_>) -> T) -> Vec<T> {
    at_marks(marked, |file, offset| ask(file.expression_at(offset).expect("an expression at each mark")))
}

/// `name:line code` for each diagnostic of each file.
pub fn codes(host: &Host) -> Vec<String> {
    let diagnostics = host.snapshot().analyze_all(|file| file.diagnostics()).into_iter().flat_map(Result::unwrap);
    let describe = |it: strait_ide::Diagnostic| {
        let name = it.location.source.path().strip_prefix("/app").unwrap().display().to_string();
        format!("{name}:{} {}", it.location.start(strait_ide::Encoding::Utf8).line + 1, it.code)
    };
    diagnostics.map(describe).collect()
}
