//! Which object an expression stands for, and whether two may be the same.

use rustc_hash::FxHashSet;
use strait_flow::{Path, PathId};
use strait_hir::{
    BindingId, CallKind, DeclaratorKind, Expr, ExprId, Meaning, MemberKind, Node, Pat, StmtKind, UnaryOp,
};
use strait_models::{is_collection, returns_receiver};
use strait_solver::{Tags, with_stack};

use super::{Holder, Variable};
use crate::checker::{Inference, Syntax};
use crate::effects::Effects;

/// How many literals and variables deep the contents of an argument are followed.
const MAX_DEPTH: usize = 4;

impl Effects<'_, '_> {
    /// `None` for a primitive, and for what is unresolved.
    pub(super) fn holder_of(&self, object: ExprId) -> Option<Holder> {
        let solver = self.solver();
        match self.unit[object] {
            Expr::Ident(ident)
                if let Some(binding) = ident.binding
                    && self.is_confined(binding) =>
            {
                return Some(Holder::Confined(self.id, binding));
            }
            Expr::Cast { value, .. } if let known @ Some(Holder::Typed(_)) = with_stack(|| self.holder_of(value)) => {
                return known;
            }
            _ => {}
        }
        let ty =
            solver.without(solver.base_constraint_or_self(self.type_of(object)), Tags::PRIMITIVE | Tags::UNRESOLVED);
        let says_nothing = ty.is(Tags::TOP | Tags::OPEN | Tags::NON_PRIMITIVE) || solver.is_empty_anonymous_object(ty);
        (!ty.is_never()).then(|| {
            if says_nothing { Holder::Untyped } else { Holder::Typed(solver.widen(solver.finish_evolving(ty))) }
        })
    }

    pub(super) fn may_be_same(&self, left: Holder, right: Holder) -> bool {
        match (left, right) {
            (Holder::Typed(left), Holder::Typed(right)) => self.solver().may_be_same_object(left, right),
            _ => left == right && left != Holder::Untyped,
        }
    }

    /// Whether the types are the same, or one is declared to extend the other.
    pub(super) fn are_kin(&self, left: Holder, right: Holder) -> bool {
        let solver = self.solver();
        let are_related = |own, other| solver.derives_from(own, other) || solver.derives_from(other, own);
        let (Some(left), Some(right)) = (left.ty(), right.ty()) else { return left == right };
        solver.some(left, |own| solver.some(right, |other| are_related(own, other)))
    }

    pub(super) fn variable_of(&self, expr: ExprId) -> Option<Variable> {
        if let Some(export) = self.namespace_member(expr) {
            return export.symbol().map(Variable::TopLevel);
        }
        let Expr::Ident(ident) = self.unit[expr] else { return None };
        match ident.binding.filter(|&binding| Some(self.unit[binding].scope) != self.unit.top_level_scope()) {
            Some(binding) => Some(Variable::Local(self.id, binding)),
            None => self.resolve_ident(ident, Meaning::Value).symbol().map(Variable::TopLevel),
        }
    }

    /// Visits an expression and those whose values it may be or hold.
    pub(super) fn for_each_held(&self, expr: ExprId, visit: &mut dyn FnMut(ExprId)) {
        self.visit_held(expr, MAX_DEPTH, visit);
    }

    fn visit_held(&self, expr: ExprId, depth: usize, visit: &mut dyn FnMut(ExprId)) {
        let inner: Vec<ExprId> = match self.unit[expr] {
            Expr::Array(ref items) => items.to_vec(),
            Expr::Object(ref members) => {
                visit(expr);
                let value = |&member: &strait_hir::MemberId| {
                    if let MemberKind::Property { init, .. } = self.unit[member].kind { init } else { None }
                };
                members.iter().filter_map(value).collect()
            }
            Expr::Conditional { then: left, otherwise: right, .. } | Expr::Logical { left, right, .. } => {
                vec![left, right]
            }
            Expr::Cast { value, .. }
            | Expr::Satisfies { value, .. }
            | Expr::NonNull { value, .. }
            | Expr::AsConst(value)
            | Expr::Assign { value, .. } => vec![value],
            Expr::Ident(ident) => {
                visit(expr);
                let init = self
                    .local_variable(ident)
                    .and_then(|(pat, id)| self.unit[id].init.filter(|_| self.unit[id].pat == pat));
                init.into_iter().collect()
            }
            Expr::This
            | Expr::Property { .. }
            | Expr::Element { .. }
            | Expr::Call(_)
            | Expr::Function(_)
            | Expr::Await(_) => return visit(expr),
            _ => return,
        };
        inner.into_iter().filter(|_| depth > 0).for_each(|inner| self.visit_held(inner, depth - 1, visit));
    }

    /// Whether an expression makes an object that nothing else has yet.
    pub(super) fn is_fresh(&self, expr: ExprId) -> bool {
        match self.unit[expr] {
            Expr::Object(_) | Expr::Array(_) => true,
            Expr::Call(ref call) => call.kind == CallKind::New,
            Expr::Cast { value, .. } | Expr::Satisfies { value, .. } => with_stack(|| self.is_fresh(value)),
            _ => false,
        }
    }

    /// The initialiser of a local variable that is never assigned again.
    pub(super) fn fixed_value(&self, ident: ExprId) -> Option<ExprId> {
        let Expr::Ident(name) = self.unit[ident] else { return None };
        let ((pat, id), binding) = self.local_variable(name).zip(name.binding)?;
        let is_fixed = match self.unit[id].kind {
            DeclaratorKind::Const => true,
            DeclaratorKind::Let | DeclaratorKind::Var => {
                self.graph().paths.find(Path::Local(binding)).is_some_and(|path| self.graph().writes(path).len() == 1)
                    && !self.is_written_by_other_units(binding)
            }
            DeclaratorKind::Parameter | DeclaratorKind::Catch => false,
        };
        self.unit[id].init.filter(|_| is_fixed && self.unit[id].pat == pat)
    }

    fn is_confined(&self, binding: BindingId) -> bool {
        self.memory.exposures.confined.get_or_init(|| self.confined_variables()).contains(&binding)
    }

    fn confined_variables(&self) -> FxHashSet<BindingId> {
        let unit = self.unit;
        let is_made_here = |init: ExprId| match unit[init] {
            Expr::Call(ref call) => {
                call.kind == CallKind::New
                    && matches!(unit[call.callee], Expr::Ident(class) if class.binding.is_none() && is_collection(&class.name))
            }
            // A method could hand its `this` on.
            Expr::Object(ref members) => members.iter().all(|&member| match unit[member].kind {
                MemberKind::Property { init: Some(value), .. } => !matches!(unit[value], Expr::Function(_)),
                kind => matches!(kind, MemberKind::Spread(_)),
            }),
            ref other => matches!(other, Expr::Array(_)),
        };
        let candidate = |declarator: &strait_hir::Declarator| match unit[declarator.pat] {
            Pat::Name { binding, .. }
                if declarator.kind != DeclaratorKind::Parameter && declarator.init.is_some_and(is_made_here) =>
            {
                (Some(unit[binding].scope) != unit.top_level_scope() && unit[binding].decls.len() == 1)
                    .then_some(binding)
            }
            _ => None,
        };
        let mut confined: FxHashSet<BindingId> = unit.declarators.values().filter_map(candidate).collect();
        for (expr, data) in unit.exprs.iter() {
            if let Expr::Ident(ident) = data
                && let Some(binding) = ident.binding
                && confined.contains(&binding)
                && !self.keeps_confined(expr, binding)
            {
                confined.remove(&binding);
            }
        }
        confined
    }

    fn keeps_confined(&self, read: ExprId, binding: BindingId) -> bool {
        match self.parent(read) {
            Some(Node::Expr(parent)) => match self.unit[parent] {
                Expr::Property { name, .. } if self.is_callee(parent) && returns_receiver(&name) => {
                    matches!(self.ancestors(parent).nth(1), Some(Node::Stmt(_)))
                }
                Expr::Property { .. } | Expr::Element { .. } | Expr::Spread(_) | Expr::Template { .. } => true,
                Expr::Unary { op, .. } => op != UnaryOp::Delete,
                Expr::Binary { op, .. } => op != strait_hir::BinaryOp::Comma,
                _ => false,
            },
            Some(Node::Member(member)) => matches!(self.unit[member].kind, MemberKind::Spread(_)),
            Some(Node::Declarator(id)) => !matches!(self.unit[self.unit[id].pat], Pat::Name { .. }),
            // Nothing of the function that made it runs after its `return`.
            Some(Node::Stmt(stmt)) if matches!(self.unit[stmt].kind, StmtKind::Return(_)) => self
                .variable_pat(binding)
                .is_some_and(|pat| self.function_around(pat.into()) == self.function_around(read.into())),
            Some(Node::Stmt(stmt)) => !matches!(
                self.unit[stmt].kind,
                StmtKind::Throw(_) | StmtKind::ForEach { target: strait_hir::ForTarget::Expr(_), .. }
            ),
            _ => false,
        }
    }

    /// The paths that an expression is known to be, itself included, through variables that are never assigned again.
    pub(super) fn same_paths(&self, expr: ExprId) -> impl Iterator<Item = PathId> {
        let source = |&expr: &ExprId| match self.unit[expr] {
            Expr::Cast { value, .. } => Some(value),
            _ => self.fixed_value(expr),
        };
        std::iter::successors(Some(expr), source).take(MAX_DEPTH).filter_map(|expr| self.graph().paths.of(expr))
    }
}
