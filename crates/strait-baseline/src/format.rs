//! The text of a baseline: JSON, sorted, with an entry to a line.
//!
//! Users commit these files, so each version that was released has to open in every later release.

use std::fmt;
use std::str::FromStr;

use serde::Deserialize;
use serde_json::Value;

use crate::{Baseline, Mark, composed};

const VERSION: u64 = 1;

/// All that the versions have in common.
#[derive(Deserialize)]
#[serde(expecting = "an object with a `version` and `findings`")]
struct Versioned {
    version: u64,
}

#[derive(Deserialize)]
struct Version1 {
    findings: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with a `file`, a `rule` and `code`")]
struct Entry {
    file: String,
    #[serde(default, rename = "in")]
    scope: String,
    rule: String,
    code: String,
}

/// Why a text is no baseline that this release can use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The line and column start at 1.
    Broken {
        line: usize,
        column: usize,
        cause: String,
    },
    LaterVersion(u64),
}

impl FromStr for Baseline {
    type Err = Fault;

    fn from_str(text: &str) -> Result<Baseline, Fault> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let broken = |error| Fault::broken(text, &error);
        let Versioned { version } = serde_json::from_str(text).map_err(broken)?;
        if version > VERSION {
            return Err(Fault::LaterVersion(version));
        }
        let mut baseline = Baseline::default();
        for Entry { file, scope, rule, code } in serde_json::from_str::<Version1>(text).map_err(broken)?.findings {
            baseline.files.entry(composed(&file)).or_default().push(Mark { scope, rule, code });
        }
        baseline.files.values_mut().for_each(|marks| marks.sort_unstable());
        Ok(baseline)
    }
}

impl fmt::Display for Baseline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{\n  \"version\": {VERSION},\n  \"findings\": [")?;
        let entries = self.files.iter().flat_map(|(file, marks)| marks.iter().map(move |mark| (file, mark)));
        for (index, (file, Mark { scope, rule, code })) in entries.enumerate() {
            let fields = [("file", file), ("in", scope), ("rule", rule), ("code", code)];
            let written = fields.into_iter().filter(|&(name, text)| name != "in" || !text.is_empty());
            let fields = Vec::from_iter(written.map(|(name, text)| format!("\"{name}\": {}", Value::from(&**text))));
            write!(f, "{}\n    {{ {} }}", if index == 0 { "" } else { "," }, fields.join(", "))?;
        }
        f.write_str("\n  ]\n}\n")
    }
}

impl Fault {
    fn broken(text: &str, error: &serde_json::Error) -> Fault {
        let (line, column) = (error.line().max(1), error.column().max(1));
        let cause = match text.lines().nth(line - 1) {
            Some(written) if written.starts_with("<<<<<<<") => "it has a merge conflict".to_owned(),
            _ if text.trim().is_empty() => "it is empty".to_owned(),
            _ => error.to_string().replace(&format!(" at line {} column {}", error.line(), error.column()), ""),
        };
        Fault::Broken { line, column, cause }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Broken { cause, .. } => {
                write!(f, "the baseline is broken: {cause}; mend it, or delete it and run `--update-baseline`")
            }
            Fault::LaterVersion(version) => {
                write!(f, "the baseline has version {version}, and this strait reads up to {VERSION}; upgrade strait")
            }
        }
    }
}
