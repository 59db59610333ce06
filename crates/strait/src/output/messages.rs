//! What is said on standard error, in every format.

use std::collections::BTreeMap;
use std::io::{IsTerminal, Write};

use annotate_snippets::renderer::{DEFAULT_ERROR_STYLE, DEFAULT_NOTE_STYLE, DEFAULT_WARNING_STYLE, Style};
use strait_ide::{Impact, Problem, UnresolvedImport};

use super::{count, from_one, harmless, relative};

const MAX_LISTED_IMPORTS: usize = 8;

pub fn problem(problem: &Problem) {
    match problem.impact {
        // One about a folder is about all the files that have no config.
        Impact::Notice if problem.is_general() && problem.path.is_dir() => {
            labelled("note", DEFAULT_NOTE_STYLE, &problem.message)
        }
        Impact::Notice => labelled("note", DEFAULT_NOTE_STYLE, &describe(problem)),
        Impact::Partial | Impact::Fatal => error(&describe(problem)),
    }
}

pub fn describe(problem: &Problem) -> String {
    let position = problem.position.map(from_one).map(|(line, column)| format!(":{line}:{column}"));
    format!("{}{}: {}", relative(&problem.path), position.unwrap_or_default(), problem.message)
}

pub fn unresolved_imports(imports: &[UnresolvedImport]) {
    if imports.is_empty() {
        return;
    }
    let mut by_name = BTreeMap::<&str, Vec<&UnresolvedImport>>::new();
    imports.iter().for_each(|import| by_name.entry(&import.specifier).or_default().push(import));
    let mut groups: Vec<_> = by_name.into_iter().collect();
    groups.sort_by_key(|(_, importers)| std::cmp::Reverse(importers.len()));
    let heading = format!("cannot find {}; the imported values are not checked", count(groups.len(), "module"));
    warning(&heading);
    for (name, importers) in groups.iter().take(MAX_LISTED_IMPORTS) {
        let others = (importers.len() > 1).then(|| format!(" and {}", count(importers.len() - 1, "other file")));
        plain(&harmless(&format!("  `{name}`, in {}{}", relative(&importers[0].path), others.unwrap_or_default())));
    }
    if groups.len() > MAX_LISTED_IMPORTS {
        plain(&format!("  and {} more", groups.len() - MAX_LISTED_IMPORTS));
    }
    if imports.iter().any(|import| import.awaits_installation) {
        plain("  Are the dependencies installed? Run `npm install`, or its equivalent.");
    }
}

pub fn note(text: &str) {
    labelled("note", DEFAULT_NOTE_STYLE, text);
}

/// What keeps a passing run from being a clean one.
pub fn hidden(ignored_files: usize, known_findings: usize) {
    let parts = [(ignored_files, "strait.json ignores", "file"), (known_findings, "the baseline hides", "finding")];
    for (number, subject, noun) in parts.into_iter().filter(|part| part.0 > 0) {
        note(&format!("{subject} {}", count(number, noun)));
    }
}

pub fn warning(text: &str) {
    labelled("warning", DEFAULT_WARNING_STYLE, text);
}

pub fn error(text: &str) {
    labelled("error", DEFAULT_ERROR_STYLE, text);
}

/// There is nowhere to report a failure to write here.
pub fn plain(text: &str) {
    _ = writeln!(anstream::stderr(), "{text}");
}

/// Parts one run of `--watch` from the last.
pub fn new_screen() {
    let is_terminal = std::io::stdout().is_terminal() && std::io::stderr().is_terminal();
    _ = std::io::stderr().write_all(if is_terminal { b"\x1b[2J\x1b[H" } else { b"\n" });
}

fn labelled(label: &str, style: Style, text: &str) {
    plain(&format!("{style}{label}{style:#}: {}", harmless(text)));
}
