//! Fixes that change nothing in a run that did not throw.

use strait_ide::{Edit, Expression, ExpressionKind as Kind, Fix, Span};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Remedy {
    /// Turns `a.b` into `a?.b`, and `a[b]` into `a?.[b]`.
    OptionalChain,
}

impl Remedy {
    pub(crate) fn fix(self, access: Expression<'_>) -> Option<Fix> {
        let Remedy::OptionalChain = self;
        let (object, mark, text) = match access.kind() {
            Kind::Property { object, .. } => (object, '.', "?"),
            Kind::Element { object, .. } => (object, '[', "?."),
            _ => return None,
        };
        let (location, after) = (access.location(), object.span().end);
        let rest = location.source.text().get(after..location.span.end)?;
        let link = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ')');
        (link.starts_with(mark) && may_be_optional(access)).then(|| Fix {
            title: "Use an optional chain (`?.`)".to_owned(),
            edits: vec![Edit { span: Span::empty(location.span.end - link.len()), text: text.to_owned() }],
        })
    }
}

/// The grammar forbids an optional chain that is assigned to, constructed or used as a tag.
fn may_be_optional(access: Expression<'_>) -> bool {
    let mut chain = access;
    while let Some(parent) = chain.parent() {
        match parent.kind() {
            Kind::Property { object: head, .. }
            | Kind::Element { object: head, .. }
            | Kind::Call { callee: head, .. }
            | Kind::NonNull(head)
                if head == chain =>
            {
                chain = parent;
            }
            Kind::New(head) | Kind::TaggedTemplate(head) => return head != chain,
            _ => break,
        }
    }
    !chain.is_assigned_to()
}
