//! Workflow commands, which GitHub Actions shows as annotations.

use strait_ide::{Diagnostic, Encoding, Impact, Problem};

use super::{from_one, harmless, position, relative};

pub fn diagnostic(diagnostic: &Diagnostic) -> String {
    let Diagnostic { location, severity, code, message, notes, .. } = diagnostic;
    let (line, column) = from_one(location.start(Encoding::Utf16));
    let (end_line, end_column) = from_one(location.end(Encoding::Utf16));
    // Columns are allowed only within one line.
    let columns = if line == end_line { format!(",col={column},endColumn={end_column}") } else { String::new() };
    let notes = notes.iter().map(|note| format!("{}: {}", position(&note.location), note.text));
    let lines: Vec<_> = std::iter::once(message.clone()).chain(notes).map(|line| data(&line)).collect();
    let (file, title) = (property(&relative(location.source.path())), property(code));
    format!("::{severity} file={file},line={line},endLine={end_line}{columns},title={title}::{}\n", lines.join("%0A"))
}

pub fn problem(problem: &Problem) -> String {
    let command = if problem.impact == Impact::Notice { "notice" } else { "error" };
    let position = problem.position.map(from_one).map(|(line, column)| format!(",line={line},col={column}"));
    let file = property(&relative(&problem.path));
    format!("::{command} file={file}{},title=strait::{}\n", position.unwrap_or_default(), data(&problem.message))
}

fn data(text: &str) -> String {
    harmless(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
