//! Known findings: what tells one from another, and the baseline that a `strait.json` names.

mod file;
mod spelling;

use strait_baseline::{Mark, Marks};

use crate::{Diagnostic, File, Function, Span};
pub use file::{BaselineFile, real_path};

/// Only so many of the functions around a finding are named, from the outside in.
const MAX_SCOPE_DEPTH: usize = 8;

impl<'a> File<'a> {
    /// Those of its findings that its `strait.json` wants shown: none if that ignores the file, and otherwise those
    /// that are not in the baseline. Pass all the findings at once, since equal ones are counted.
    pub fn without_known(self, mut findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
        if self.settings.is_ignored {
            return Vec::new();
        }
        let file = self.settings.strait_json.as_ref().and_then(|it| it.baseline_file.as_ref());
        if let Some(file) = file.filter(|_| !findings.is_empty())
            && let Ok(baseline) = file.contents()
        {
            let entries = baseline.entries(&file.name_of(self.source().path()));
            let mut is_known = self.marks(&findings).compare(entries).is_known.into_iter();
            findings.retain(|_| is_known.next() == Some(false));
        }
        findings
    }

    #[doc(hidden)]
    pub fn marks(self, findings: &[Diagnostic]) -> Marks {
        if findings.is_empty() {
            return Marks::default();
        }
        let scopes = self.scopes();
        let mark = |finding: &Diagnostic| {
            let span = finding.location.span;
            let before = &scopes[..scopes.partition_point(|(function, _)| function.start <= span.start)];
            let around = before.iter().rfind(|(function, _)| function.contains(span));
            let scope = around.map(|(_, scope)| scope.clone()).unwrap_or_default();
            Mark { scope, rule: finding.code.clone(), code: spelling::of(self, &finding.location) }
        };
        let of_findings = findings.iter().map(mark).collect();
        Marks { of_findings, scopes: scopes.into_iter().map(|(_, scope)| scope).collect() }
    }

    /// The functions that have a name, in the order of the text, each with the names of those around it.
    fn scopes(self) -> Vec<(Span, String)> {
        let (mut scopes, mut around) = (Vec::new(), Vec::<(Span, &str)>::new());
        for function in self.functions() {
            let Some(name) = function.name().or_else(|| self.holder_of(function)) else { continue };
            let span = function.span();
            around.retain(|(outer, _)| outer.contains(span));
            if around.len() < MAX_SCOPE_DEPTH {
                around.push((span, name));
                scopes.push((span, Vec::from_iter(around.iter().map(|&(_, name)| name)).join(".")));
            }
        }
        scopes
    }

    /// The word before the `=` or `:` that a function follows.
    fn holder_of(self, function: Function<'a>) -> Option<&'a str> {
        let before = &self.source().text()[..function.span().start];
        let before = before.trim_end_matches(|c: char| c.is_whitespace() || c == '(').strip_suffix(['=', ':'])?;
        let before = before.trim_end().trim_end_matches(['"', '\'']);
        before.rsplit(|c| !spelling::is_in_word(c)).next().filter(|word| !word.is_empty())
    }
}
