//! An expression's place and shape.

use strait_hir::{Anchor, ExprId};

use crate::body::Body;
use crate::{Location, Span};

/// An expression of a [`File`](crate::File). Parentheses are not expressions: they belong to the one around them.
#[derive(Clone, Copy)]
pub struct Expression<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) id: ExprId,
}

impl Expression<'_> {
    /// Where it is.
    pub fn span(self) -> Span {
        Span::of(strait_hir::range_of(self.body.db, self.body.id, Anchor::Whole(self.id.into())))
    }

    /// Where it is, with its file.
    pub fn location(self) -> Location {
        self.body.locate(Anchor::Whole(self.id.into()))
    }
}
