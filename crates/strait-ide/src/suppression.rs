//! The comments that hide diagnostics, and the lines that they apply to.

use strait_syntax::DirectiveKind;

use crate::{Diagnostic, Encoding, File, Location, Source, Span};

impl File<'_> {
    /// Its `// strait-ignore` comments, in the order of the text. It is for the lint rules to honour them.
    pub fn ignore_comments(self) -> Vec<IgnoreComment> {
        let comments = self.parse().directives().iter().filter_map(|directive| {
            let DirectiveKind::StraitIgnore(rules) = &directive.kind else { return None };
            let (source, comment) = (self.source(), Span::of(directive.range));
            let own_line = source.line(source.position(comment.start, Encoding::Utf8).line);
            // In JSX a comment stands in braces.
            let stands_alone = matches!(source.text()[own_line.start..comment.start].trim(), "" | "{");
            Some(IgnoreComment {
                location: source.at(comment),
                rules: rules.iter().map(|(_, range)| source.at(Span::of(*range))).collect(),
                line: if stands_alone { line_after(source, comment) } else { own_line },
            })
        });
        comments.collect()
    }
}

/// A comment such as `// strait-ignore RULE, RULE -- reason`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct IgnoreComment {
    /// The comment itself.
    pub location: Location,
    /// The names in it. With none, it is meant for every rule.
    pub rules: Vec<Location>,
    /// The line that it applies to: its own if it follows code, and otherwise the next line of code.
    pub line: Span,
}

pub(crate) struct TypeError {
    pub diagnostic: Diagnostic,
    /// The literal or call on any of whose lines tsc might report it.
    pub extent: Option<Span>,
}

/// The lines on which type errors are hidden, in order.
pub(crate) struct Suppressions(Vec<Span>);

impl Suppressions {
    pub(crate) fn of(file: File<'_>) -> Suppressions {
        let directives = file.parse().directives().iter();
        let hiding = directives.filter(|it| matches!(it.kind, DirectiveKind::TsIgnore | DirectiveKind::TsExpectError));
        Suppressions(hiding.map(|directive| line_after(file.source(), Span::of(directive.range))).collect())
    }

    pub(crate) fn touch(&self, span: Span) -> bool {
        self.0.iter().any(|line| line.touches(span))
    }

    /// A comment that hides nothing on its own line is meant for the error of a literal or a call that spans the line.
    pub(crate) fn unhidden(self, mut errors: Vec<TypeError>) -> impl Iterator<Item = Diagnostic> {
        let mut spare = self.0.clone();
        errors.retain(|error| {
            let start = error.diagnostic.location.span.start;
            let line = self.0.get(self.0.partition_point(|line| line.end < start)).filter(|line| line.start <= start);
            line.inspect(|used| spare.retain(|line| line != *used)).is_none()
        });
        errors.retain(|error| {
            let spans = |line: &Span| error.extent.is_some_and(|it| it.start <= line.end && line.start < it.end);
            spare.iter().position(spans).map(|at| spare.remove(at)).is_none()
        });
        errors.into_iter().map(|error| error.diagnostic)
    }
}

/// The next line that is neither blank nor a `//` comment.
fn line_after(source: &Source, comment: Span) -> Span {
    let first = source.position(comment.end, Encoding::Utf8).line + 1;
    let is_code_or_end = |line: &Span| {
        let text = source.text()[line.start..line.end].trim_start();
        line.end == source.text().len() || !(text.is_empty() || text.starts_with("//"))
    };
    (first..).map(|line| source.line(line)).find(is_code_or_end).unwrap_or_default()
}
