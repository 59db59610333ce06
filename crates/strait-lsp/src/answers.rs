//! The requests about a document, and their answers.

mod hover;

use std::collections::HashMap;

use gen_lsp_types as lsp;
use serde_json::{Value, from_value, json};
use strait_ide::{Diagnostic, Encoding, File, Severity, Span};
use strait_lints::Levels;

use crate::client::Client;
use crate::convert;

const MAX_HINT_CHARS: usize = 40;

pub(crate) enum Question {
    Diagnostics,
    Hover(lsp::Position),
    Definition(lsp::Position),
    InlayHints(lsp::Range),
    CodeActions(lsp::Range),
}

impl Question {
    /// `None` for a method that is not served.
    pub(crate) fn read(method: &str, params: Value) -> serde_json::Result<Option<(lsp::Uri, Question)>> {
        let field = |name: &str| params[name].clone();
        let question = match method {
            "textDocument/diagnostic" => Question::Diagnostics,
            "textDocument/hover" => Question::Hover(from_value(field("position"))?),
            "textDocument/definition" => Question::Definition(from_value(field("position"))?),
            "textDocument/inlayHint" => Question::InlayHints(from_value(field("range"))?),
            "textDocument/codeAction" => Question::CodeActions(from_value(field("range"))?),
            _ => return Ok(None),
        };
        Ok(Some((from_value::<lsp::TextDocumentIdentifier>(field("textDocument"))?.uri, question)))
    }

    pub(crate) fn answer(&self, file: File<'_>, uri: &lsp::Uri, client: &Client) -> Value {
        let encoding = client.encoding;
        let offset = |position| convert::offset(file.source(), position, encoding);
        let span = |range| convert::span(file.source(), range, encoding);
        match *self {
            Question::Diagnostics => json!({ "kind": "full", "items": diagnostics(file, encoding) }),
            Question::Hover(position) => json!(hover::hover(file, offset(position), encoding)),
            Question::Definition(position) => {
                let places = file.definitions_at(offset(position));
                json!(places.iter().filter_map(|place| convert::location(place, encoding)).collect::<Vec<_>>())
            }
            Question::InlayHints(_) if !client.wants_inlay_hints => self.nothing(),
            Question::InlayHints(range) => json!(inlay_hints(file, span(range), encoding)),
            Question::CodeActions(range) => json!(code_actions(file, uri, span(range), encoding)),
        }
    }

    /// The answer for a document that is in no project.
    pub(crate) fn nothing(&self) -> Value {
        match self {
            Question::Diagnostics => json!({ "kind": "full", "items": [] }),
            _ => Value::Null,
        }
    }

    pub(crate) fn has_positions(&self) -> bool {
        !matches!(self, Question::Diagnostics)
    }
}

pub(crate) fn diagnostics(file: File<'_>, encoding: Encoding) -> Vec<lsp::Diagnostic> {
    let found = strait_lints::diagnostics(file, &Levels::default());
    let dead = file.dead_code().into_iter().map(|span| lsp::Diagnostic {
        range: convert::range(&file.source().at(span), encoding),
        severity: Some(lsp::DiagnosticSeverity::Hint),
        code: Some(lsp::Code::String("unreachable".to_owned())),
        source: Some("strait".to_owned()),
        message: lsp::Message::String("this code is never reached".to_owned()),
        tags: Some(vec![lsp::DiagnosticTag::Unnecessary]),
        ..Default::default()
    });
    found.iter().map(|it| diagnostic(it, encoding)).chain(dead).collect()
}

fn diagnostic(diagnostic: &Diagnostic, encoding: Encoding) -> lsp::Diagnostic {
    let related = diagnostic.notes.iter().filter_map(|note| {
        let location = convert::location(&note.location, encoding)?;
        Some(lsp::DiagnosticRelatedInformation { location, message: note.text.clone() })
    });
    lsp::Diagnostic {
        range: convert::range(&diagnostic.location, encoding),
        severity: Some(match diagnostic.severity {
            Severity::Warning => lsp::DiagnosticSeverity::Warning,
            Severity::Error => lsp::DiagnosticSeverity::Error,
        }),
        code: Some(lsp::Code::String(diagnostic.code.clone())),
        source: Some("strait".to_owned()),
        message: lsp::Message::String(diagnostic.message.clone()),
        related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
        ..Default::default()
    }
}

fn inlay_hints(file: File<'_>, span: Span, encoding: Encoding) -> Vec<lsp::InlayHint> {
    let visible = file.reads().into_iter().filter(|read| span.contains(Span::empty(read.span().end)));
    let hints = visible.filter_map(|read| {
        let ty = Some(read.narrowed_type()).filter(|ty| ty.is_narrowed())?;
        let mut chars = ty.current.text.chars();
        let mut label: String = ": ".chars().chain(chars.by_ref().take(MAX_HINT_CHARS)).collect();
        label.extend(chars.next().map(|_| '…'));
        Some(lsp::InlayHint {
            position: convert::range(&read.location(), encoding).end,
            label: lsp::Label::String(label),
            kind: Some(lsp::InlayHintKind::Type),
            tooltip: Some(format!("narrowed from {}", ty.declared).into()),
            text_edits: None,
            padding_left: None,
            padding_right: None,
            data: None,
        })
    });
    hints.collect()
}

fn code_actions(file: File<'_>, uri: &lsp::Uri, span: Span, encoding: Encoding) -> Vec<lsp::CodeAction> {
    let found = strait_lints::diagnostics(file, &Levels::default());
    let actions = found.iter().filter(|it| it.location.span.touches(span)).filter_map(|found| {
        let fix = found.fix.as_ref()?;
        let edits = fix.edits.iter().map(|edit| lsp::TextEdit {
            range: convert::range(&file.source().at(edit.span), encoding),
            new_text: edit.text.clone(),
        });
        let changes = Some(HashMap::from([(uri.clone(), edits.collect())]));
        Some(lsp::CodeAction {
            title: fix.title.clone(),
            kind: Some(lsp::CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostic(found, encoding)]),
            is_preferred: Some(true),
            edit: Some(lsp::WorkspaceEdit { changes, ..Default::default() }),
            ..Default::default()
        })
    });
    actions.collect()
}
