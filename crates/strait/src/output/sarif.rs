//! A SARIF 2.1.0 log.

mod descriptions;

use std::collections::BTreeSet;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use strait_ide::{Diagnostic, Encoding, Impact, Location, Problem};

use super::{from_one, relative};
use descriptions::Description;

const ESCAPED_IN_URI: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

pub fn log<'a>(diagnostics: impl Iterator<Item = &'a Diagnostic> + Clone, problems: &[Problem]) -> String {
    let codes: BTreeSet<&str> = diagnostics.clone().map(|diagnostic| diagnostic.code.as_str()).collect();
    let driver = json!({
        "name": "strait",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": codes.into_iter().map(rule).collect::<Vec<_>>(),
    });
    let invocation = json!({
        "executionSuccessful": problems.iter().all(|problem| problem.impact == Impact::Notice),
        "toolExecutionNotifications": problems.iter().map(notification).collect::<Vec<_>>(),
    });
    let run = json!({
        "tool": { "driver": driver },
        "invocations": [invocation],
        "columnKind": "utf16CodeUnits",
        "results": diagnostics.map(result).collect::<Vec<_>>(),
    });
    let log = json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] });
    format!("{log:#}\n")
}

fn rule(code: &str) -> Value {
    let Description { summary, details, advice } = descriptions::of(code);
    json!({ "id": code, "shortDescription": message(summary), "fullDescription": message(details), "help": message(advice) })
}

fn result(diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.notes.iter().enumerate().map(|(id, note)| {
        json!({ "id": id, "physicalLocation": physical_location(&note.location), "message": message(&note.text) })
    });
    json!({
        "ruleId": diagnostic.code,
        "level": diagnostic.severity.to_string(),
        "message": message(&diagnostic.message),
        "locations": [{ "physicalLocation": physical_location(&diagnostic.location) }],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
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
    json!({ "uri": utf8_percent_encode(&relative(path), ESCAPED_IN_URI).to_string() })
}

/// In a message, `[text](target)` would be a link and `{0}` a placeholder.
fn message(text: &str) -> Value {
    json!({ "text": text.replace("](", "\\](").replace('{', "{{").replace('}', "}}") })
}
