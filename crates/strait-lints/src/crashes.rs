//! The value analysis's findings, under their rules and levels.

use strait_ide::{Crash, CrashKind, Diagnostic, File, Severity};

use crate::fix::Remedy;
use crate::{Group, Levels, Rule, test_files};

const RULES: [(CrashKind, Rule); 12] = [
    (CrashKind::NullDereference, Rule::NullDereference),
    (CrashKind::InvalidOperation, Rule::InvalidOperation),
    (CrashKind::StaleNarrowing, Rule::StaleNarrowing),
    (CrashKind::UnsafeAssertion, Rule::UnsafeAssertion),
    (CrashKind::EarlyUse, Rule::EarlyUse),
    (CrashKind::UnsafeArrayOperations, Rule::UnsafeArrayOperations),
    (CrashKind::TypeMismatchOperation, Rule::TypeMismatchOperation),
    (CrashKind::UnsafeFormattingMethods, Rule::UnsafeFormattingMethods),
    (CrashKind::InconsistentCheck, Rule::InconsistentCheck),
    (CrashKind::UncheckedLookup, Rule::UncheckedLookup),
    (CrashKind::UnsetField, Rule::UnsetField),
    (CrashKind::UncheckedError, Rule::UncheckedError),
];

pub(crate) fn are_wanted(file: File<'_>, levels: &Levels) -> bool {
    RULES.iter().any(|it| levels.severity(it.1, file.settings()).is_some())
}

pub(crate) fn findings(file: File<'_>, levels: &Levels, crashes: Vec<Crash>) -> Vec<(Rule, Diagnostic)> {
    let is_test = test_files::is_test(file);
    let finding = |crash: Crash| {
        let rule = RULES.iter().find(|it| it.0 == crash.kind)?.1;
        // Tests pass bad values on purpose and run one at a time, and a crash in one only fails it.
        let applies = !is_test || rule == Rule::EarlyUse && !crash.is_doubtful;
        let severity = match crash.is_doubtful && rule.group() == Some(Group::Recommended) {
            true => levels.doubtful_severity(rule, file.settings()),
            false => levels.severity(rule, file.settings()),
        };
        Some((rule, diagnostic(file, rule, severity.filter(|_| applies)?, crash)))
    };
    crashes.into_iter().filter_map(finding).collect()
}

fn diagnostic(file: File<'_>, rule: Rule, severity: Severity, crash: Crash) -> Diagnostic {
    let span = crash.location.span;
    let mut diagnostic = Diagnostic::new(crash.location, rule.name(), crash.message);
    (diagnostic.severity, diagnostic.notes) = (severity, crash.notes);
    diagnostic.ends_at_last_note = crash.ends_at_last_note;
    diagnostic.suggestions.extend(crash.suggestion);
    if matches!(rule, Rule::UnsafeFormattingMethods | Rule::UnsafeArrayOperations)
        && let Some(access) = file.expression_covering(span).and_then(|value| value.parent())
        && matches!(access.kind(), strait_ide::ExpressionKind::Property { object, .. } if object.span() == span)
    {
        Remedy::OptionalChain.offer(access, &mut diagnostic);
    }
    diagnostic
}
