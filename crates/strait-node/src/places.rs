//! Finds what another parser's node stands for, by its span.

use rustc_hash::FxHashMap;
use strait_ide::bindings::{Handle, Key};
use strait_ide::{ExpressionKind as Kind, File, Literal, Span};

/// A file's handles of one sort, by their spans.
pub(crate) struct Places {
    exact: FxHashMap<Span, Key>,
    /// In the order of the text, each before those inside it, with the index of the one around it.
    nested: Vec<(Span, Key, Option<usize>)>,
}

impl Places {
    pub(crate) fn of_expressions(file: File<'_>) -> Places {
        let expressions = file.expressions();
        let mut places = Places::new(expressions.iter().map(|&it| (it.span(), Handle::Expression(it))));
        // Other parsers have nodes for the `b` of `a.b`, and for the `1` of `-1`.
        for expression in expressions {
            let part = match expression.kind() {
                Kind::Property { .. } => expression.name_location().span,
                Kind::Literal(Literal::Number(_) | Literal::BigInt(_)) => {
                    let (location, Span { end, .. }) = (expression.location(), expression.span());
                    Span { start: end - location.text().trim_start_matches('-').trim_start().len(), end }
                }
                _ => continue,
            };
            places.exact.entry(part).or_insert(Handle::Expression(expression).key());
        }
        places
    }

    pub(crate) fn of_statements(file: File<'_>) -> Places {
        Places::new(file.statements().into_iter().map(|it| (it.span(), Handle::Statement(it))))
    }

    pub(crate) fn of_functions(file: File<'_>) -> Places {
        Places::new(file.functions().into_iter().map(|it| (it.span(), Handle::Function(it))))
    }

    fn new<'a>(handles: impl Iterator<Item = (Span, Handle<'a>)>) -> Places {
        let mut places = Places { exact: FxHashMap::default(), nested: Vec::new() };
        for (span, handle) in handles {
            let around = places.enclosing(places.nested.len().checked_sub(1), span);
            places.nested.push((span, handle.key(), around));
            // A JSX element and its attributes have one span.
            places.exact.entry(span).or_insert(handle.key());
        }
        places
    }

    /// The one with this span, apart from any spaces and parentheses around it.
    pub(crate) fn exactly(&self, text: &str, span: Span) -> Option<Key> {
        let mut layers = std::iter::successors(Some(span), |&span| without_outer_layer(text, span));
        layers.find_map(|span| self.exact.get(&span).copied())
    }

    /// The innermost one that contains this span, with its own.
    pub(crate) fn around(&self, span: Span) -> Option<(Span, Key)> {
        let last = self.nested.partition_point(|(own, ..)| own.start <= span.start).checked_sub(1);
        self.enclosing(last, span).map(|index| (self.nested[index].0, self.nested[index].1))
    }

    fn enclosing(&self, from: Option<usize>, span: Span) -> Option<usize> {
        std::iter::successors(from, |&index| self.nested[index].2).find(|&index| self.nested[index].0.contains(span))
    }
}

fn without_outer_layer(text: &str, span: Span) -> Option<Span> {
    let whole = text.get(span.start..span.end)?;
    let (start, length) = match whole.trim() {
        trimmed if trimmed.len() < whole.len() => (whole.len() - whole.trim_start().len(), trimmed.len()),
        _ => (1, whole.strip_prefix('(')?.strip_suffix(')')?.len()),
    };
    Some(Span { start: span.start + start, end: span.start + start + length })
}
