//! Internal to strait, with no stable API: lint rules.
//!
//! The rules use only the public queries of `strait-ide`. Each picks its candidates by their shape, which is cheap,
//! and asks for types only there.

mod crashes;
mod fix;
mod group;
mod ignores;
mod levels;
mod rule;
mod rules;
mod test_files;

use std::collections::HashSet;

pub use group::{Group, Selector};
use ignores::Ignores;
pub use levels::{Choice, Levels, Origin, problems_of_host, problems_of_settings, unknown_rules};
pub use rule::{Rule, UnknownRule};
use rules::{Code, Finding, Findings, Place, Reach, Reaches};
use strait_ide::{Diagnostic, Encoding, Expression, File, Note, Profile, Settings, Severity, Span};

/// What is reported beside the findings of the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reports {
    /// Syntax errors and type errors.
    All,
    /// Syntax errors alone, so that types are worked out only where a rule needs them.
    RulesOnly,
}

/// A file's errors and the findings of the rules that are on, in the order of the text.
pub fn diagnostics(file: File<'_>, levels: &Levels) -> Vec<Diagnostic> {
    findings(file, levels, Reports::All)
}

/// The same, with or without the type errors.
pub fn findings(file: File<'_>, levels: &Levels, reports: Reports) -> Vec<Diagnostic> {
    let is_skipped = file.is_skipped();
    let (mut diagnostics, crashes) = match (reports, !is_skipped && crashes::are_wanted(file, levels)) {
        (Reports::All, true) => file.diagnostics_and_crashes(),
        (Reports::All, false) => (file.diagnostics(), Vec::new()),
        (Reports::RulesOnly, true) => (file.syntax_errors(), file.crashes()),
        (Reports::RulesOnly, false) => (file.syntax_errors(), Vec::new()),
    };
    diagnostics.sort_by_key(|diagnostic| diagnostic.location.span);
    if is_skipped {
        return diagnostics;
    }
    let errors = Errors::new(&diagnostics);
    let mut ignores = Ignores::of(file);
    let if_on = |finding: Finding| Some((levels.severity(finding.rule, file.settings())?, finding));
    let (crashes, mut elements) = (crashes::findings(file, levels, crashes), HashSet::new());
    let explained: HashSet<Span> = crashes.iter().map(|it| it.1.location.span).collect();
    for (expression, findings) in scans(file, levels) {
        let Some((severity, finding)) = findings.into_iter().find_map(if_on) else { continue };
        let location = finding.place.locate(expression);
        if ignores.hide(finding.rule, location.span)
            || errors.overlap(expression.span())
            || explained.contains(&location.span)
            || expression.children().first().is_some_and(|operand| explained.contains(&operand.span()))
        {
            continue;
        }
        // `a[0].x + a[0].y` is one mistake.
        let is_element = finding.rule == Rule::UnsafeArrayOperations && matches!(finding.place, Place::Child(_));
        if !is_element || elements.insert((location.start(Encoding::Utf8).line, location.text().to_owned())) {
            let mut diagnostic = Diagnostic::new(location, finding.rule.name(), finding.message);
            diagnostic.severity = severity;
            finding.remedy.into_iter().for_each(|remedy| remedy.offer(expression, &mut diagnostic));
            diagnostics.push(diagnostic);
        }
    }
    fix::keep_proved(file, &mut diagnostics);
    for (rule, crash) in crashes {
        // An error where the bad value comes from, or on its way, is about the same fault.
        let is_in_file = |note: &&Note| note.location.source.path() == crash.location.source.path();
        let on_the_way = crash.notes.iter().filter(is_in_file).map(|note| note.location.span);
        let is_error = |span| errors.overlap(span);
        let has_error =
            is_error(crash.location.span) || rule == Rule::NullDereference && on_the_way.clone().any(is_error);
        if !ignores.hide(rule, crash.location.span) && !has_error {
            diagnostics.push(crash);
        }
    }
    diagnostics.extend(ignores.into_findings(levels));
    diagnostics.sort_by_key(|diagnostic| diagnostic.location.span);
    diagnostics
}

/// Whether a rule is on that asks for types in TypeScript. If none is, the rules need no library.
pub fn need_types(levels: &Levels, settings: &Settings) -> bool {
    let is_on = |rule| levels.severity(rule, settings).is_some();
    ON_TYPES.into_iter().any(|(rule, _)| is_on(rule))
        || WITH_REACH.into_iter().any(|it| is_on(it) && levels.has_full_reach(it, settings))
}

/// The rules that belong to the value analysis, and also ask for types if they reach further.
const WITH_REACH: [Rule; 3] = [Rule::UnsafeArrayOperations, Rule::UnsafeFormattingMethods, Rule::TypeMismatchOperation];

/// The rules that always ask for types.
const ON_TYPES: [(Rule, ScanFor); 4] = [
    (Rule::UnnecessaryCondition, |file| {
        let scan = if file.has_strict_null_checks() { rules::unnecessary_condition } else { rules::impossible_length };
        Some((Profile::Deep, scan))
    }),
    // What tsc needs does not depend on the profile, and a JSDoc cast is also a note to the reader.
    (Rule::UnnecessaryAssertion, |file| {
        (!file.is_javascript()).then_some((Profile::Default, rules::unnecessary_assertion))
    }),
    (Rule::UnprovenAssertion, |_| Some((Profile::Deep, rules::unproven_assertion))),
    (Rule::IncompleteSwitch, |file| Some((file.profile(), rules::incomplete_switch))),
];

type Scan = fn(Expression<'_>) -> Option<Findings>;
/// How a rule scans a file, if it applies there.
type ScanFor = fn(File<'_>) -> Option<(Profile, Scan)>;

fn scans<'a>(file: File<'a>, levels: &Levels) -> Vec<(Expression<'a>, Findings)> {
    let is_on = |rule| levels.severity(rule, file.settings()).is_some();
    let mut findings = Vec::new();

    let reach = |rule| match levels.has_full_reach(rule, file.settings()) {
        _ if !file.has_code() || !is_on(rule) => Reach::None,
        true => Reach::Full,
        false if file.is_type_checked() || !file.is_javascript() || test_files::is_test(file) => Reach::None,
        false => Reach::Props,
    };
    let [arrays, formatting, mismatch] = WITH_REACH.map(reach);
    // Where types are checked, all that the last two could find is an error already.
    if !file.is_type_checked() && [formatting, mismatch] != [Reach::None; 2] {
        findings = file.scan_with(file.profile(), Reaches { arrays, formatting, mismatch }, rules::in_unchecked_code);
    } else if arrays != Reach::None {
        let code = if file.is_type_checked() { Code::Checked } else { Code::Unchecked };
        findings = file.scan_with(file.profile(), (arrays, code), rules::on_arrays);
    }
    for (rule, scan_for) in ON_TYPES {
        if is_on(rule)
            && file.has_code()
            && let Some((profile, scan)) = scan_for(file)
        {
            findings.extend(file.scan(profile, scan));
        }
    }
    findings
}

/// The start of each error, in order, with the farthest end so far.
struct Errors(Vec<Span>);

impl Errors {
    fn new(sorted: &[Diagnostic]) -> Errors {
        let mut end = 0;
        let reach = |error: &Diagnostic| {
            end = end.max(error.location.span.end);
            Span { start: error.location.span.start, end }
        };
        Errors(sorted.iter().filter(|it| it.severity == Severity::Error).map(reach).collect())
    }

    fn overlap(&self, span: Span) -> bool {
        self.0[..self.0.partition_point(|error| error.start <= span.end)].last().is_some_and(|it| it.end >= span.start)
    }
}
