//! The code action that tells where a `null` or an `undefined` may come from, and the command behind it.

use std::path::Path;

use gen_lsp_types as lsp;
use serde_json::{Value, json};
use strait_ide::{Encoding, Expression, ExpressionKind as Kind, File, Location, Origin, Span};

use super::Places;

pub(crate) const COMMAND: &str = "strait.why";
const MAX_TOLD: usize = 3;

/// It fits nearly any place, so it is offered only to a person who asks for all actions.
pub(super) fn is_wanted(context: &Value) -> bool {
    const AUTOMATIC: u8 = 2;
    context["triggerKind"] != AUTOMATIC && context["only"].as_array().is_none_or(Vec::is_empty)
}

pub(super) fn action(file: File<'_>, uri: &lsp::Uri, span: Span, places: &Places) -> Option<Value> {
    let location = value_at(file, span)?.location();
    let title = format!("Where may an absent `{}` come from?", location.excerpt());
    let place = json!({ "textDocument": { "uri": uri }, "range": crate::convert::range(&location, places.encoding) });
    Some(json!({ "title": title, "command": { "title": title, "command": COMMAND, "arguments": [place] } }))
}

pub(super) fn origins(file: File<'_>, span: Span) -> Vec<Origin> {
    value_at(file, span).map_or_else(Vec::new, Expression::origins)
}

pub(super) fn encode(origins: &[Origin], places: &Places) -> Value {
    let at = |location: &Location, message: &str| json!({ "location": places.location(location), "message": message });
    let encoded = origins.iter().map(|origin| {
        let mut fields = at(&origin.location, &origin.message);
        fields["kind"] = origin.kind.to_string().into();
        fields["steps"] = origin.steps.iter().map(|step| at(&step.location, &step.text)).collect();
        fields
    });
    encoded.collect()
}

/// For a client that does not show a command's result.
pub(super) fn in_words(origins: &[Origin]) -> String {
    let line = |(origin, rank): (&Origin, usize)| {
        let name = Path::new(origin.location.source.path().file_name().unwrap_or_default()).display();
        format!("{rank}. {name}:{}: {}", origin.location.start(Encoding::Utf8).line + 1, origin.message)
    };
    let lines = Vec::from_iter(origins.iter().take(MAX_TOLD).zip(1..).map(line));
    if lines.is_empty() { "no origin was found: each way here gives a value".to_owned() } else { lines.join("\n") }
}

fn value_at(file: File<'_>, span: Span) -> Option<Expression<'_>> {
    let found = if span.start == span.end { file.expression_at(span.start) } else { file.expression_covering(span) };
    found.filter(|it| {
        !it.is_assigned_to()
            && matches!(
                it.kind(),
                Kind::Identifier(_) | Kind::Property { .. } | Kind::Element { .. } | Kind::Call { .. } | Kind::Await(_)
            )
    })
}
