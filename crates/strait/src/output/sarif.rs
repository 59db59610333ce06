//! A SARIF 2.1.0 log.

mod descriptions;

use std::collections::BTreeSet;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use strait_ide::bindings::real_path;
use strait_ide::{Diagnostic, Encoding, Impact, Location, Note, Problem};

use super::report::Finding;
use super::{from_one, relative};
use descriptions::Description;

const ESCAPED_IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// With no `findings` nothing was checked. An empty list would tell code scanning that every alert is fixed.
pub fn log(findings: Option<&[Finding]>, problems: &[Problem]) -> String {
    let codes = BTreeSet::from_iter(findings.unwrap_or_default().iter().map(|it| it.diagnostic.code.as_str()));
    let driver = json!({
        "name": "strait",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": codes.into_iter().map(rule).collect::<Vec<_>>(),
    });
    let invocation = json!({
        "executionSuccessful": problems.iter().all(|problem| problem.impact == Impact::Notice),
        "toolExecutionNotifications": problems.iter().map(notification).collect::<Vec<_>>(),
    });
    let mut run = json!({
        "tool": { "driver": driver },
        "invocations": [invocation],
        "columnKind": "utf16CodeUnits",
    });
    if let Some(findings) = findings {
        run["results"] = findings.iter().map(result).collect();
    }
    let log = json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] });
    format!("{log:#}\n")
}

fn rule(code: &str) -> Value {
    let Description { summary, details, advice } = descriptions::of(code);
    json!({ "id": code, "shortDescription": message(summary), "fullDescription": message(details), "help": message(advice) })
}

fn result(Finding { diagnostic, fingerprint }: &Finding) -> Value {
    let related = diagnostic.notes.iter().enumerate().map(|(id, note)| {
        json!({ "id": id, "physicalLocation": physical_location(&note.location), "message": message(&note.text) })
    });
    let mut result = json!({
        "ruleId": diagnostic.code,
        "level": diagnostic.severity.to_string(),
        "message": message(&diagnostic.message),
        "locations": [{ "physicalLocation": physical_location(&diagnostic.location) }],
        "relatedLocations": related.collect::<Vec<_>>(),
        "partialFingerprints": { "straitFinding/v1": fingerprint },
    });
    if !diagnostic.notes.is_empty() {
        result["codeFlows"] = json!([{ "threadFlows": [{ "locations": trace(diagnostic) }] }]);
    }
    result
}

/// The notes are in running order. The finding's own place ends them, or is the call before the use that does.
fn trace(Diagnostic { location, message: text, notes, ends_at_last_note, .. }: &Diagnostic) -> Vec<Value> {
    let mut steps = Vec::from_iter(notes.iter().map(|note| (&note.location, &note.text)));
    let is_in_file = |note: &Note| note.location.source.path() == location.source.path();
    let before_use = &notes[..notes.len().saturating_sub(usize::from(*ends_at_last_note))];
    let last_in_file = before_use.iter().rposition(is_in_file).filter(|_| *ends_at_last_note);
    steps.insert(last_in_file.map_or(before_use.len(), |last| last + 1), (location, text));
    let step =
        |(place, text): (_, &String)| json!({ "physicalLocation": physical_location(place), "message": message(text) });
    steps.into_iter().map(|it| json!({ "location": step(it) })).collect()
}

fn notification(problem: &Problem) -> Value {
    json!({
        "level": if problem.impact == Impact::Notice { "note" } else { "error" },
        "message": message(&problem.message),
        "locations": [{ "physicalLocation": { "artifactLocation": artifact(&problem.path) } }],
    })
}

fn physical_location(location: &Location) -> Value {
    let (line, column) = from_one(location.start(Encoding::Utf16));
    let (end_line, end_column) = from_one(location.end(Encoding::Utf16));
    json!({
        "artifactLocation": artifact(location.source.path()),
        "region": { "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column },
    })
}

fn artifact(path: &Path) -> Value {
    json!({ "uri": utf8_percent_encode(&relative(&real_path(path)), ESCAPED_IN_URI).to_string() })
}

/// In a message, `[text](target)` would be a link and `{0}` a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace("](", "\\](").replace('{', "{{").replace('}', "}}") })
}
