//! The comments that hide diagnostics, and the lines that they apply to.

use strait_syntax::DirectiveKind;

use crate::{Encoding, File, Source, Span};

/// The lines on which type errors are hidden, in order.
pub(crate) struct Suppressions(Vec<Span>);

impl Suppressions {
    pub(crate) fn of(file: File<'_>) -> Suppressions {
        let directives = file.parse().directives().iter();
        let hiding = directives.filter(|it| matches!(it.kind, DirectiveKind::TsIgnore | DirectiveKind::TsExpectError));
        Suppressions(hiding.map(|directive| line_after(file.source(), Span::of(directive.range))).collect())
    }

    pub(crate) fn hides_type_error(&self, error: Span) -> bool {
        let candidate = self.0.get(self.0.partition_point(|line| line.end < error.start));
        candidate.is_some_and(|line| line.start <= error.start)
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
