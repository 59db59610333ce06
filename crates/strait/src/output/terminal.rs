//! Output for people: excerpts of the source with labelled spans.

use std::ops::Range;
use std::sync::LazyLock;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use anstream::{AutoStream, ColorChoice};
use strait_ide::{Diagnostic, Encoding, Location, NarrowedType, Severity, Source, Span, Step};

use super::{harmless, is_control, position, relative};

/// A line that is longer than this was not written by hand. It is pointed at, and not shown.
const MAX_LINE_BYTES: usize = 2000;

static RENDERER: LazyLock<Renderer> = LazyLock::new(|| match AutoStream::choice(&std::io::stdout()) {
    ColorChoice::Never => Renderer::plain(),
    _ => Renderer::styled(),
});

pub fn diagnostic(diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Warning => Level::WARNING,
        Severity::Error => Level::ERROR,
    };
    let title = level.primary_title(harmless(&diagnostic.message)).id(&diagnostic.code);
    let notes = diagnostic.notes.iter().map(|note| Label::context(&note.location, &note.text));
    let labels = std::iter::once(Label::primary(&diagnostic.location, "")).chain(notes).collect();
    let mut group = with_excerpts(Group::with_title(title), labels);
    for fix in diagnostic.fix.iter().chain(&diagnostic.suggestions) {
        group = group.element(Level::HELP.message(harmless(&fix.title)));
    }
    RENDERER.render(&[group]) + "\n\n"
}

pub fn explanation(read: &Location, ty: &NarrowedType, steps: &[Step]) -> String {
    let mut title = format!("`{}` is `{}`", read.excerpt(), ty.current);
    if let Some(reason) = ty.current.unresolved {
        title = format!("`{}` is unresolved: {reason}", read.excerpt());
    } else if ty.is_narrowed() {
        title += &format!(", narrowed from `{}`", ty.declared);
    }
    let number = |(index, step): (usize, &Step)| format!("{}. {}: `{}`", index + 1, step.text, step.ty);
    let texts: Vec<String> = steps.iter().enumerate().map(number).collect();
    let mut labels = vec![Label::primary(read, "read here")];
    labels.extend(steps.iter().zip(&texts).map(|(step, text)| Label::context(&step.location, text)));
    let title = Level::INFO.with_name("type").primary_title(harmless(&title).into_owned());
    RENDERER.render(&[with_excerpts(Group::with_title(title), labels)]) + "\n"
}

pub fn origin(origin: &strait_ide::Origin, rank: usize) -> String {
    let (name, value) = (format!("origin {rank}"), origin.value.excerpt());
    let steps = origin.steps.iter().map(|step| (&step.location, step.text.clone()));
    let way = steps.chain([(&origin.value, format!("`{value}` is used here"))]);
    let way = Vec::from_iter(way.zip(2..).map(|((location, text), number)| (location, format!("{number}. {text}"))));
    let mut labels = vec![Label::primary(&origin.location, "1. it starts here")];
    labels.extend(way.iter().map(|(location, text)| Label::context(location, text)));
    let title = Level::INFO.with_name(name.as_str()).primary_title(harmless(&origin.message));
    RENDERER.render(&[with_excerpts(Group::with_title(title), labels)]) + "\n\n"
}

struct Label<'a> {
    kind: AnnotationKind,
    location: &'a Location,
    text: &'a str,
}

impl<'a> Label<'a> {
    fn primary(location: &'a Location, text: &'a str) -> Label<'a> {
        Label { kind: AnnotationKind::Primary, location, text }
    }

    fn context(location: &'a Location, text: &'a str) -> Label<'a> {
        Label { kind: AnnotationKind::Context, location, text }
    }

    fn line(&self) -> u32 {
        self.location.start(Encoding::Utf8).line
    }

    /// Only its first line is marked, so that a long function or object does not fill the screen.
    fn span(&self) -> Span {
        let (span, line) = (self.location.span, self.location.source.line(self.line()));
        Span { start: span.start.min(line.end), end: span.end.min(line.end) }
    }
}

/// One excerpt for each file, in the order in which the labels name them.
fn with_excerpts<'a>(mut group: Group<'a>, labels: Vec<Label<'a>>) -> Group<'a> {
    let (mut shown, on_long_lines): (Vec<_>, Vec<_>) = labels.into_iter().partition(|label| {
        let line = label.location.source.line(label.line());
        line.end - line.start <= MAX_LINE_BYTES
    });
    while let Some(source) = shown.first().map(|label| &label.location.source) {
        let here: Vec<_> = shown.extract_if(.., |label| label.location.source.path() == source.path()).collect();
        group = group.element(excerpt(source, &here));
    }
    group.elements(on_long_lines.iter().map(|label| {
        let text = format!("{}: `{}` {}", position(label.location), label.location.excerpt(), label.text);
        Level::NOTE.with_name("at").message(harmless(text.trim_end()).into_owned())
    }))
}

/// Copies the labelled lines and their neighbours, leaving the lines between empty, which the renderer folds away.
fn excerpt<'a>(source: &Source, labels: &[Label<'a>]) -> Snippet<'a, Annotation<'a>> {
    let lines: Vec<u32> = labels.iter().map(Label::line).collect();
    let (first, last) = lines.iter().fold((u32::MAX, 0), |(first, last), &line| (first.min(line), last.max(line)));
    let mut text = String::new();
    let mut ranges: Vec<Range<usize>> = vec![0..0; labels.len()];
    for number in first..=last {
        if lines.iter().any(|line| line.abs_diff(number) <= 1) {
            let line = source.line(number);
            let up_to = |end: usize| printable(&source.text()[line.start..end]);
            for (range, label) in ranges.iter_mut().zip(labels).filter(|(_, label)| label.line() == number) {
                *range = text.len() + up_to(label.span().start).len()..text.len() + up_to(label.span().end).len();
            }
            text += &up_to(source.text().floor_char_boundary(line.end.min(line.start + MAX_LINE_BYTES)));
        }
        text.push('\n');
    }
    let annotations = labels.iter().zip(ranges).map(|(label, range)| {
        label.kind.span(range).label(Some(harmless(label.text)).filter(|text| !text.is_empty()).map(String::from))
    });
    let path = harmless(&relative(source.path())).into_owned();
    Snippet::source(text).line_start(first as usize + 1).path(path).annotations(annotations)
}

/// One character for another, so that columns stay true.
fn printable(text: &str) -> String {
    text.chars().map(|c| if c != '\t' && is_control(c) { char::REPLACEMENT_CHARACTER } else { c }).collect()
}
