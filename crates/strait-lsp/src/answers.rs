//! The requests about a document, and their answers.

mod graph;
mod hover;
mod reports;
pub(crate) mod why;

use std::collections::HashMap;

use gen_lsp_types as lsp;
use serde::Deserialize;
use serde_json::{Value, json};
use strait_ide::{Diagnostic, Encoding, File, Fix, Location, Severity, Span};

use crate::client::Client;
use crate::convert;
use crate::uris::Spellings;
pub(crate) use hover::{Hovers, Markup};
pub(crate) use reports::Reports;

const MAX_HINT_CHARS: usize = 40;
const PULL_DIAGNOSTICS: &str = "textDocument/diagnostic";

/// A request about a document.
pub(crate) struct Question {
    pub(crate) uri: lsp::Uri,
    pub(crate) subject: Subject,
    pub(crate) answer: Answer,
}

type Answer = Box<dyn Fn(File<'_>) -> Value + Send>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject {
    Diagnostics,
    /// A position or range, which means nothing once the text has changed.
    Place,
}

/// How the client names places.
pub(crate) struct Places {
    encoding: Encoding,
    spellings: Spellings,
}

impl Places {
    pub(crate) fn of(client: &Client) -> Places {
        Places { encoding: client.encoding, spellings: client.spellings.clone() }
    }

    fn location(&self, location: &Location) -> Option<lsp::Location> {
        Some(lsp::Location {
            uri: self.spellings.uri(location.source.path())?,
            range: convert::range(location, self.encoding),
        })
    }
}

impl Question {
    /// `None` for a method that is not served.
    pub(crate) fn read(method: &str, params: &Value, client: &Client) -> serde_json::Result<Option<Question>> {
        let (encoding, markup, places) = (client.encoding, client.hover_markup, Places::of(client));
        let (reports, hovers) = (client.reports, client.hovers);
        let is_why = method == "workspace/executeCommand" && params["command"] == why::COMMAND;
        let params = if is_why { &params["arguments"][0] } else { params };
        let document = || lsp::TextDocumentIdentifier::deserialize(&params["textDocument"]);
        let offset = || {
            let position = lsp::Position::deserialize(&params["position"]);
            position.map(|position| move |file: File<'_>| convert::offset(file.source(), position, encoding))
        };
        let span = || {
            let range = lsp::Range::deserialize(&params["range"]);
            range.map(|range| move |file: File<'_>| convert::span(file.source(), range, encoding))
        };
        let answer: Answer = match method {
            PULL_DIAGNOSTICS => Box::new(move |file| report(diagnostics(file, reports, &places))),
            "textDocument/hover" => {
                let offset = offset()?;
                Box::new(move |file| json!(hover::hover(file, offset(file), encoding, markup, hovers)))
            }
            "textDocument/definition" if client.wants_definitions => {
                let offset = offset()?;
                Box::new(move |file| json!(definitions(file, offset(file), &places)))
            }
            "textDocument/inlayHint" if client.wants_inlay_hints => {
                let span = span()?;
                Box::new(move |file| json!(inlay_hints(file, span(file), encoding)))
            }
            "textDocument/codeAction" if !admits_quick_fixes(&params["context"]["only"]) => Box::new(|_| json!([])),
            "textDocument/codeAction" => {
                let (span, uri, offers_why) = (span()?, document()?.uri, why::is_wanted(&params["context"]));
                Box::new(move |file| {
                    let fixes = code_actions(file, &uri, span(file), reports, &places).into_iter().map(|it| json!(it));
                    fixes.chain(offers_why.then(|| why::action(file, &uri, span(file), &places)).flatten()).collect()
                })
            }
            _ if is_why => {
                let (span, tell) = (span()?, (params["quiet"] != true).then(|| client.teller()));
                Box::new(move |file| {
                    let origins = why::origins(file, span(file));
                    tell.iter().for_each(|tell| tell(&why::in_words(&origins)));
                    why::encode(&origins, &places)
                })
            }
            "strait/flowGraph" => {
                let offset = offset()?;
                Box::new(move |file| graph::flow_graph(file, offset(file), encoding))
            }
            _ => return Ok(None),
        };
        let subject = if method == PULL_DIAGNOSTICS { Subject::Diagnostics } else { Subject::Place };
        Ok(Some(Question { uri: document()?.uri, subject, answer }))
    }

    /// The answer for a document that is in no project.
    pub(crate) fn nothing(&self) -> Value {
        match self.subject {
            Subject::Diagnostics => report(Vec::new()),
            Subject::Place => Value::Null,
        }
    }
}

/// The empty kind stands for all.
fn admits_quick_fixes(only: &Value) -> bool {
    only.as_array().is_none_or(|kinds| kinds.is_empty() || kinds.iter().any(|kind| kind == "quickfix" || kind == ""))
}

fn report(items: Vec<lsp::Diagnostic>) -> Value {
    json!({ "kind": "full", "items": items })
}

fn definitions(file: File<'_>, offset: usize, places: &Places) -> Vec<lsp::Location> {
    file.definitions_at(offset).iter().filter_map(|place| places.location(place)).collect()
}

pub(crate) fn diagnostics(file: File<'_>, reports: Reports, places: &Places) -> Vec<lsp::Diagnostic> {
    let found = reports.of(file);
    let dead = if reports == Reports::All { file.dead_code() } else { Vec::new() };
    let dead = dead.into_iter().map(|span| lsp::Diagnostic {
        range: convert::range(&file.source().at(span), places.encoding),
        severity: Some(lsp::DiagnosticSeverity::Hint),
        code: Some(lsp::Code::String("unreachable".to_owned())),
        source: Some("strait".to_owned()),
        message: lsp::Message::String("this code is never reached".to_owned()),
        tags: Some(vec![lsp::DiagnosticTag::Unnecessary]),
        ..Default::default()
    });
    found.iter().map(|it| diagnostic(it, places)).chain(dead).collect()
}

fn diagnostic(diagnostic: &Diagnostic, places: &Places) -> lsp::Diagnostic {
    let related = diagnostic.notes.iter().filter_map(|note| {
        let location = places.location(&note.location)?;
        Some(lsp::DiagnosticRelatedInformation { location, message: note.text.clone() })
    });
    lsp::Diagnostic {
        range: convert::range(&diagnostic.location, places.encoding),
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

fn code_actions(file: File<'_>, uri: &lsp::Uri, span: Span, reports: Reports, places: &Places) -> Vec<lsp::CodeAction> {
    let found = reports.of(file);
    let action = |found: &Diagnostic, fix: &Fix, is_preferred: bool| {
        let edits = fix.edits.iter().map(|edit| lsp::TextEdit {
            range: convert::range(&file.source().at(edit.span), places.encoding),
            new_text: edit.text.clone(),
        });
        let changes = Some(HashMap::from([(uri.clone(), edits.collect())]));
        lsp::CodeAction {
            title: fix.title.clone(),
            kind: Some(lsp::CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostic(found, places)]),
            is_preferred: Some(is_preferred),
            edit: Some(lsp::WorkspaceEdit { changes, ..Default::default() }),
            ..Default::default()
        }
    };
    let mut actions = Vec::new();
    for found in found.iter().filter(|it| it.location.span.touches(span)) {
        actions.extend(found.fix.iter().map(|fix| action(found, fix, true)));
        actions.extend(found.suggestions.iter().map(|fix| action(found, fix, false)));
    }
    actions
}
