//! The edits that findings offer.

use strait_ide::{Diagnostic, Edit, Expression, ExpressionKind as Kind, File, Fix, FixEffect, Outcome, Removal, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Remedy {
    /// Turns `a.b` into `a?.b`, and `a[b]` into `a?.[b]`.
    OptionalChain,
    /// The reverse. It changes a run in which a type is not true, so it is only suggested.
    PlainLink,
    /// Removes a `!` or a cast.
    NoAssertion,
}

impl Remedy {
    pub(crate) fn offer(self, expression: Expression<'_>, diagnostic: &mut Diagnostic) {
        match self {
            Remedy::OptionalChain => diagnostic.fix = optional_chain(expression),
            Remedy::PlainLink => diagnostic.suggestions.extend(plain_link(expression)),
            Remedy::NoAssertion => {
                (diagnostic.fix, diagnostic.fix_effect) = (no_assertion(expression), FixEffect::Nothing)
            }
        }
    }
}

/// Tries each fix that claims to change nothing. One that is not shown to is only suggested, and an assertion that
/// turns out to be needed is no finding.
pub(crate) fn keep_proved(file: File<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let removal = |found: &Diagnostic| {
        let fix = found.fix.as_ref().filter(|_| found.fix_effect == FixEffect::Nothing)?;
        Some(Removal { assertion: found.location.span, edits: fix.edits.clone() })
    };
    let mut outcomes = file.try_removals(&Vec::from_iter(diagnostics.iter().filter_map(removal))).into_iter();
    diagnostics.retain_mut(|found| {
        match removal(found).and_then(|_| outcomes.next()) {
            None | Some(Outcome::Safe) => {}
            Some(Outcome::Needed) => return false,
            Some(Outcome::Misread) => found.fix = None,
            Some(_) => found.suggestions.extend(found.fix.take()),
        }
        true
    });
}

fn fix(title: &str, span: Span, text: &str) -> Fix {
    Fix { title: title.to_owned(), edits: vec![Edit { span, text: text.to_owned() }] }
}

/// Where the text of an expression goes on after its first operand and that one's parentheses.
fn after_operand(whole: Expression<'_>, operand: Expression<'_>) -> Option<Span> {
    let (location, after) = (whole.location(), operand.span().end);
    let rest = location
        .source
        .text()
        .get(after..location.span.end)?
        .trim_start_matches(|c: char| c.is_whitespace() || c == ')');
    Some(Span { start: location.span.end - rest.len(), end: location.span.end })
}

fn plain_link(link: Expression<'_>) -> Option<Fix> {
    let start = after_operand(link, *link.children().first()?)?.start;
    let length = if matches!(link.kind(), Kind::Property { .. }) { 1 } else { 2 };
    link.location().source.text()[start..]
        .starts_with("?.")
        .then(|| fix("Remove the `?.`", Span { start, end: start + length }, ""))
}

fn no_assertion(assertion: Expression<'_>) -> Option<Fix> {
    let (Kind::NonNull(value) | Kind::Cast(value)) = assertion.kind() else { return None };
    let (location, rest) = (assertion.location(), after_operand(assertion, value)?);
    let text = location.source.text();
    let span = match &text[rest.start..rest.end] {
        "!" => rest,
        suffix if suffix.starts_with("as") => Span { start: text[..rest.start].trim_end().len(), ..rest },
        _ if location.text().starts_with('<') => {
            let before = text[..value.span().start].trim_end_matches(|c: char| c.is_whitespace() || c == '(');
            Span { start: location.span.start, end: before.len() }
        }
        _ => return None,
    };
    let (before, removed, after) = (&text[..span.start], &text[span.start..span.end], &text[span.end..]);
    let is_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | '$');
    let gap = if before.ends_with(is_word) && after.starts_with(is_word) { " " } else { "" };
    Some(fix(if removed == "!" { "Remove the `!`" } else { "Remove the cast" }, span, gap))
}

fn optional_chain(access: Expression<'_>) -> Option<Fix> {
    let (object, mark, text) = match access.kind() {
        Kind::Property { object, .. } => (object, '.', "?"),
        Kind::Element { object, .. } => (object, '[', "?."),
        _ => return None,
    };
    let start = after_operand(access, object)?.start;
    let fits = access.location().source.text()[start..].starts_with(mark) && may_be_optional(access);
    fits.then(|| fix("Use an optional chain (`?.`)", Span::empty(start), text))
}

/// The grammar forbids an optional chain that is assigned to, constructed or used as a tag.
fn may_be_optional(access: Expression<'_>) -> bool {
    let mut chain = access;
    while let Some(parent) = chain.parent() {
        match parent.kind() {
            Kind::Property { object: head, .. }
            | Kind::Element { object: head, .. }
            | Kind::Call { callee: head, .. }
            | Kind::NonNull(head)
                if head == chain =>
            {
                chain = parent;
            }
            Kind::New(head) | Kind::TaggedTemplate(head) => return head != chain,
            _ => break,
        }
    }
    !chain.is_assigned_to()
}
