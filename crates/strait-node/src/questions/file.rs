//! Questions about a file, and about places in it.

use serde::Deserialize;
use serde_json::Value;
use strait_ide::bindings::{Handle, Key};
use strait_ide::{File, Location, NarrowedType, Span};

use super::lints::{self, NamedLevels};
use crate::encode::{Encoder, name_of, object};
use crate::failure::Failure;
use crate::marks::MARK;
use crate::session::Session;

/// In a JavaScript string.
type Range = [usize; 2];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum OfFile {
    Text,
    Settings,
    ProblemsOfSettings,
    Profile,
    HasCode,
    IsTypeChecked,
    HasStrictNullChecks,
    Diagnostics,
    SyntaxErrors,
    Lint(NamedLevels),
    Hazards,
    DeadCode,
    Coverage,
    IgnoreComments,
    Expressions,
    Reads,
    Statements,
    Functions,
    Expression(Range),
    ExpressionAround(Range),
    Statement(Range),
    Function(Range),
    IsUnreachable(Range),
    DeclaredName(Range),
    Definitions(Range),
    /// That of the top level, without a range.
    FlowGraph(Option<Range>),
}

pub(crate) fn answer(session: &Session, view: u32, question: OfFile) -> Result<Value, Failure> {
    session.ask(view, |file, encoder| {
        let (source, work) = (file.source(), encoder.work);
        let span = |range| span_of(file, range, encoder);
        let handle = |key: Option<Key>| encoder.encode(&key.map(|key| key.handle(file)));
        let locations = |spans: Vec<Span>| encoder.encode(&Vec::from_iter(spans.into_iter().map(|it| source.at(it))));
        Ok(match question {
            OfFile::Text if encoder.offsets(source).has_mark() => format!("{MARK}{}", source.text()).into(),
            OfFile::Text => source.text().into(),
            OfFile::ProblemsOfSettings => encoder.encode(&strait_lints::problems_of_settings(file.settings())),
            OfFile::Settings => encoder.encode(file.settings()),
            OfFile::Profile => name_of(file.profile()),
            OfFile::HasCode => file.has_code().into(),
            OfFile::IsTypeChecked => file.is_type_checked().into(),
            OfFile::HasStrictNullChecks => file.has_strict_null_checks().into(),
            OfFile::Diagnostics => encoder.encode(&file.diagnostics()),
            OfFile::SyntaxErrors => encoder.encode(&file.syntax_errors()),
            OfFile::Lint(levels) => encoder.encode(&lints::findings(file, &levels.parse()?)),
            OfFile::Hazards => encoder.encode(&file.hazards()),
            OfFile::DeadCode => locations(file.dead_code()),
            OfFile::Coverage => encoder.encode(&file.coverage()),
            OfFile::IgnoreComments => Value::from_iter(file.ignore_comments().iter().map(|comment| {
                let rules = Value::from_iter(comment.rules.iter().map(Location::text));
                object!(encoder, { "rules": rules, "line": source.at(comment.line) })
            })),
            OfFile::Expressions => encoder.encode(&file.expressions()),
            OfFile::Reads => encoder.encode(&file.reads()),
            OfFile::Statements => encoder.encode(&file.statements()),
            OfFile::Functions => encoder.encode(&file.functions()),
            OfFile::Expression(range) => handle(work.expressions(file).exactly(source.text(), span(range)?)),
            OfFile::ExpressionAround(range) => match span(range)? {
                span if span.start == span.end => encoder.encode(&file.expression_at(span.start)),
                span => encoder.encode(&file.expression_covering(span)),
            },
            OfFile::Statement(range) => handle(work.statements(file).around(span(range)?).map(|it| it.1)),
            OfFile::Function(range) => handle(work.functions(file).around(span(range)?).map(|it| it.1)),
            OfFile::IsUnreachable(range) => is_unreachable(file, span(range)?, encoder).into(),
            OfFile::DeclaredName(range) => encoder.encode(&declared_name(file, span(range)?)),
            OfFile::Definitions(range) => encoder.encode(&file.definitions_at(name_in(file, span(range)?, encoder))),
            OfFile::FlowGraph(range) => {
                // No function is at an offset past the end, so that gives the top level.
                let function = range.map(span).transpose()?.and_then(|span| work.functions(file).around(span));
                let start = function.map_or(source.text().len() + 1, |(own, _)| own.start);
                encoder.encode(&file.flow_graph(Span::empty(start)))
            }
        })
    })
}

fn span_of(file: File<'_>, range @ [start, end]: Range, encoder: &Encoder<'_>) -> Result<Span, Failure> {
    let (source, offsets) = (file.source(), encoder.offsets(file.source()));
    if end > offsets.length() {
        let (path, length) = (source.path().display(), offsets.length());
        return Err(Failure::InvalidArgument(format!(
            "{path}: the range {start} to {end} is past the end of the text, at {length}; is the node from another text?"
        )));
    }
    Ok(offsets.span(source.text(), range))
}

/// Whatever the place holds, it is as reachable as the innermost expression or statement that has it.
fn is_unreachable(file: File<'_>, span: Span, encoder: &Encoder<'_>) -> bool {
    let around = [encoder.work.expressions(file), encoder.work.statements(file)].map(|places| places.around(span));
    let innermost = around.into_iter().flatten().min_by_key(|(own, _)| own.end - own.start);
    match innermost.map(|(_, key)| key.handle(file)) {
        Some(Handle::Expression(expression)) => expression.is_unreachable(),
        Some(Handle::Statement(statement)) => statement.is_unreachable(),
        _ => false,
    }
}

/// The node of a declared name may reach over its annotation.
fn declared_name(file: File<'_>, span: Span) -> Option<NarrowedType> {
    let (name, ty) = file.type_at(span.start).filter(|_| file.expression_at(span.start).is_none())?;
    (name.span.start == span.start && span.contains(name.span)).then_some(ty)
}

/// An offset on the name that a place stands for: that of `a.b` is `b`.
fn name_in(file: File<'_>, span: Span, encoder: &Encoder<'_>) -> usize {
    match encoder.work.expressions(file).exactly(file.source().text(), span).map(|key| key.handle(file)) {
        Some(Handle::Expression(expression)) => expression.name_location().span.start,
        _ => span.start,
    }
}
