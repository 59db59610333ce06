//! The type under the cursor, and how it came about.

use gen_lsp_types as lsp;
use strait_ide::{Encoding, File, Step, StepKind};

use crate::convert;

const MAX_STEPS: usize = 12;

#[derive(Clone, Copy)]
pub(crate) enum Markup {
    Markdown,
    PlainText,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hovers {
    Types,
    /// Only where there is more to say than the type, which a TypeScript server shows.
    Explanations,
}

pub(super) fn hover(
    file: File<'_>,
    offset: usize,
    encoding: Encoding,
    markup: Markup,
    hovers: Hovers,
) -> Option<lsp::Hover> {
    let (location, ty) = file.type_at(offset)?;
    let mut parts = vec![markup.code_block(&format!("{}: {}", location.excerpt(), ty.current))];
    parts.extend(ty.current.unresolved.map(|reason| format!("strait could not work this type out: {reason}.")));
    if ty.is_narrowed() {
        parts.push(format!("Declared as {}.", markup.code(&ty.declared.text)));
    }
    let mut steps = file.expression_at(offset).map(|expression| expression.explain()).unwrap_or_default();
    steps.retain(|step| step.kind != StepKind::Declaration);
    if hovers == Hovers::Explanations && steps.is_empty() {
        return None;
    }
    if !steps.is_empty() {
        let latest = &steps[steps.len().saturating_sub(MAX_STEPS)..];
        parts.push(latest.iter().map(|step| list_item(step, markup)).collect::<Vec<_>>().join("\n"));
    }
    let content = lsp::MarkupContent { kind: markup.kind(), value: parts.join("\n\n") };
    Some(lsp::Hover {
        contents: lsp::Contents::MarkupContent(content),
        range: Some(convert::range(&location, encoding)),
    })
}

fn list_item(step: &Step, markup: Markup) -> String {
    let line = step.location.start(Encoding::Utf8).line + 1;
    format!("- line {line}, {}: {} → {}", markup.code(&step.location.excerpt()), step.text, markup.code(&step.ty.text))
}

impl Markup {
    fn kind(self) -> lsp::MarkupKind {
        match self {
            Markup::Markdown => lsp::MarkupKind::Markdown,
            Markup::PlainText => lsp::MarkupKind::PlainText,
        }
    }

    fn code_block(self, text: &str) -> String {
        match self {
            Markup::Markdown => {
                format!("{0}typescript\n{text}\n{0}", "`".repeat(longest_backtick_run(text).max(2) + 1))
            }
            Markup::PlainText => text.to_owned(),
        }
    }

    /// A code span that no backtick in the text can end.
    fn code(self, text: &str) -> String {
        match (self, longest_backtick_run(text)) {
            (Markup::PlainText, _) => text.to_owned(),
            (Markup::Markdown, 0) => format!("`{text}`"),
            (Markup::Markdown, run) => format!("{0} {text} {0}", "`".repeat(run + 1)),
        }
    }
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}
