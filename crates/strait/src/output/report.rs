//! A run's findings in the format that was asked for, on standard output or in a file.

use std::path::Path;

use anyhow::Context;
use strait_ide::{Diagnostic, Problem};

use super::{Reader, github, gitlab, json, relative, sarif, terminal};
use crate::arguments::CheckFormat;

pub struct Finding {
    pub diagnostic: Diagnostic,
    /// Only if the format has a use for it.
    pub fingerprint: Option<String>,
}

pub struct Report<'a> {
    /// `None` if no file was checked.
    pub findings: Option<&'a [Finding]>,
    pub problems: &'a [Problem],
}

impl Report<'_> {
    pub fn print(&self, format: CheckFormat) -> anyhow::Result<Reader> {
        super::print(self.pieces(format))
    }

    /// It is written in place, since it may be a pipe or a device.
    pub fn save(&self, format: CheckFormat, path: &Path) -> anyhow::Result<()> {
        let mut text = String::from_iter(self.pieces(format));
        if format == CheckFormat::Text {
            text = anstream::adapter::strip_str(&text).to_string();
        }
        let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(path, text));
        written.with_context(|| format!("cannot write the report to {}", relative(path)))
    }

    fn pieces(&self, format: CheckFormat) -> Box<dyn Iterator<Item = String> + '_> {
        let findings = self.findings.unwrap_or_default();
        let diagnostics = findings.iter().map(|finding| &finding.diagnostic);
        match format {
            CheckFormat::Text => Box::new(diagnostics.map(terminal::diagnostic)),
            CheckFormat::Json => Box::new(diagnostics.map(json::diagnostic)),
            CheckFormat::Github => {
                Box::new(diagnostics.map(github::diagnostic).chain(self.problems.iter().map(github::problem)))
            }
            CheckFormat::Gitlab => Box::new(std::iter::once(gitlab::report(findings, self.problems))),
            CheckFormat::Sarif => Box::new(std::iter::once(sarif::log(self.findings, self.problems))),
        }
    }
}
