//! The type under the cursor, and how it came about.

use gen_lsp_types as lsp;
use strait_ide::{Encoding, File, Step, StepKind};

use crate::convert;

const MAX_STEPS: usize = 12;

pub(super) fn hover(file: File<'_>, offset: usize, encoding: Encoding) -> Option<lsp::Hover> {
    let (location, ty) = file.type_at(offset)?;
    let signature = format!("{}: {}", location.excerpt(), ty.current);
    let fence = "`".repeat(longest_backtick_run(&signature).max(2) + 1);
    let mut parts = vec![format!("{fence}typescript\n{signature}\n{fence}")];
    parts.extend(ty.current.unresolved.map(|reason| format!("strait could not work this type out: {reason}.")));
    if ty.is_narrowed() {
        parts.push(format!("Declared as {}.", code(&ty.declared.text)));
    }
    let mut steps = file.expression_at(offset).map(|expression| expression.explain()).unwrap_or_default();
    steps.retain(|step| step.kind != StepKind::Declaration);
    if !steps.is_empty() {
        let latest = &steps[steps.len().saturating_sub(MAX_STEPS)..];
        parts.push(latest.iter().map(list_item).collect::<Vec<_>>().join("\n"));
    }
    let markdown = lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: parts.join("\n\n") };
    Some(lsp::Hover {
        contents: lsp::Contents::MarkupContent(markdown),
        range: Some(convert::range(&location, encoding)),
    })
}

fn list_item(step: &Step) -> String {
    let line = step.location.start(Encoding::Utf8).line + 1;
    format!("- line {line}, {}: {} → {}", code(&step.location.excerpt()), step.text, code(&step.ty.text))
}

/// A code span that no backtick in the text can end.
fn code(text: &str) -> String {
    match longest_backtick_run(text) {
        0 => format!("`{text}`"),
        run => format!("{0} {text} {0}", "`".repeat(run + 1)),
    }
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}
