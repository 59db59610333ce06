//! A Code Quality report, which GitLab shows in merge requests.

use std::collections::HashSet;

use serde_json::{Value, json};
use strait_ide::{Encoding, Impact, Problem, Severity};

use super::fingerprints::{self, from_repository};
use super::report::Finding;
use super::{from_one, harmless};

/// A problem is an entry too: GitLab would take an empty report for a clean run.
pub fn report(findings: &[Finding], problems: &[Problem]) -> String {
    let failures = problems.iter().filter(|problem| problem.impact != Impact::Notice);
    let mut entries = Vec::from_iter(findings.iter().map(of_finding).chain(failures.map(of_problem)));
    // A file may have been reached by two links.
    let mut seen = HashSet::new();
    entries.retain(|entry| seen.insert(entry["fingerprint"].to_string()));
    format!("{:#}\n", Value::from(entries))
}

fn of_finding(Finding { diagnostic, fingerprint }: &Finding) -> Value {
    let location = &diagnostic.location;
    let [begin, end] = [location.start(Encoding::Utf16), location.end(Encoding::Utf16)].map(|it| from_one(it).0);
    let notes = diagnostic.notes.iter().map(|note| {
        let (line, _) = from_one(note.location.start(Encoding::Utf16));
        match note.location.source.path() {
            path if path == location.source.path() => format!("line {line}: {}", note.text),
            path => format!("{}:{line}: {}", from_repository(path), note.text),
        }
    });
    let evidence = Some(Vec::from_iter(notes).join("; ")).filter(|it| !it.is_empty()).map(|it| format!(" ({it})"));
    json!({
        "description": harmless(&(diagnostic.message.clone() + &evidence.unwrap_or_default())),
        "check_name": diagnostic.code,
        "fingerprint": fingerprint,
        "severity": if diagnostic.severity == Severity::Error { "major" } else { "minor" },
        "location": { "path": from_repository(location.source.path()), "lines": { "begin": begin, "end": end } },
    })
}

fn of_problem(problem: &Problem) -> Value {
    let (path, (line, _)) = (from_repository(&problem.path), problem.position.map_or((1, 1), from_one));
    json!({
        "description": harmless(&problem.message),
        "check_name": "strait",
        "fingerprint": fingerprints::of_parts(&[&path, &line.to_string(), &problem.message]),
        "severity": "blocker",
        "location": { "path": path, "lines": { "begin": line } },
    })
}
