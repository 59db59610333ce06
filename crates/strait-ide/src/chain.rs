//! The inner links of an optional chain.

use strait_check::{Type, TypedBody};
use strait_solver::{Tags, Values};

use crate::Expression;

impl Expression<'_> {
    /// The same expression as the one around it sees it. The `.c` of `a?.b.c` is skipped if `a` is missing, so it
    /// never meets the `undefined` that this adds to the type of `a?.b`.
    pub(crate) fn as_operand(self) -> Self {
        let is_continued = |next: &Self| next.continues_optional_chain() && next.children().first() == Some(&self);
        Expression { is_inner_link: self.parent().as_ref().is_some_and(is_continued), ..self }
    }

    pub(crate) fn current_type(self, typed: &TypedBody<'_>) -> Option<Type> {
        let ty = typed.type_of(self.id.into())?;
        if !self.is_inner_link {
            return Some(ty);
        }
        let solver = typed.solver();
        let own = typed.declared_type(self.id).or_else(|| Some(solver.return_type(typed.resolved_signature(self.id)?)));
        let is_only_skipped = own.is_some_and(|own| !solver.may_be(own, Values::UNDEFINED));
        Some(if is_only_skipped { solver.filter(ty, |variant| !variant.is(Tags::UNDEFINED)) } else { ty })
    }
}
