//! The order in which overloads are tried, and a short way through very many of them.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use strait_hir::{self as hir, Expr, ExprId, Literal};
use strait_solver::{Arity, Signature, Tags, Type};

use super::call::Candidates;
use crate::checker::Checker;

/// Fewer overloads than this are all tried.
const LEAST_TO_INDEX: usize = 12;

/// The overloads of one function, by the string that their first parameter is written as.
#[derive(Default)]
pub(crate) struct OverloadIndex {
    ordered: Vec<Signature>,
    by_literal: FxHashMap<Type, Vec<usize>>,
    others: Vec<usize>,
}

impl Checker<'_> {
    /// Those of a later declaration go first, and before them all those that take a literal.
    pub(super) fn order_overloads(&self, overloads: &mut [Signature]) {
        for merged in overloads.chunk_by_mut(|earlier, later| earlier.layer <= later.layer) {
            merged.sort_by_key(|signature| std::cmp::Reverse(signature.layer));
        }
        overloads.sort_by_key(|&signature| !self.solver().signature_data(signature).has_literal_param);
    }

    /// For a call such as `on("close", …)`, the overloads that are not for another string.
    pub(super) fn shortlist(&self, expr: ExprId) -> Option<Candidates> {
        let (solver, Expr::Call(call)) = (self.solver(), &self.unit[expr]) else { return None };
        let Expr::Literal(Literal::String(text)) = self.unit[*call.args.first()?] else { return None };
        if call.kind != hir::CallKind::Plain || !call.type_args.is_empty() || self.unit[call.callee] == Expr::Super {
            return None;
        }
        let callee = Some(self.operand_type(expr)).filter(|callee| callee.is(Tags::OBJECT))?;
        let members = Some(solver.members(callee)).filter(|members| members.calls.len() >= LEAST_TO_INDEX)?;
        let index = self.overload_indexes.borrow().get(&callee).cloned();
        let index = index.unwrap_or_else(|| Rc::new(self.index_overloads(members.calls.clone())));
        self.overload_indexes.borrow_mut().insert(callee, index.clone());
        let named = index.by_literal.get(&solver.string(text)).into_iter().flatten();
        let mut places: Vec<usize> = named.chain(&index.others).copied().collect();
        places.sort_unstable();
        Some(places.into_iter().map(|at| index.ordered[at]).collect())
    }

    fn index_overloads(&self, mut ordered: Vec<Signature>) -> OverloadIndex {
        self.order_overloads(&mut ordered);
        let mut index = OverloadIndex::default();
        for (at, &signature) in ordered.iter().enumerate() {
            match self.solver().signature_data(signature).params.first() {
                Some(first) if first.arity != Arity::Rest && first.ty.is(Tags::STRING_LITERAL) => {
                    index.by_literal.entry(first.ty).or_default().push(at)
                }
                _ => index.others.push(at),
            }
        }
        OverloadIndex { ordered, ..index }
    }
}
