//! Calls of type `never` that tsc lets the flow go on after, because the callee has no annotation or the call is no
//! statement. The callee is typed from declarations alone, since the flow that would narrow it is being worked out.

use strait_hir::{Body, Decl, DeclaratorKind, Expr, ExprId, FunctionRef, Meaning, Node, PatId, UnitId};
use strait_solver::{Aspect, CallKind, Key, Kind, Lazy, Signature, Tags, Type, Typing, with_stack};

use crate::Profile;
use crate::checker::{Checker, Slot};
use crate::entity::{Entity, Local};

impl Checker<'_> {
    pub(in crate::checker) fn has_type_never(&self, expr: ExprId) -> bool {
        let (solver, Expr::Call(call)) = (self.solver(), &self.unit[expr]) else { return false };
        let answer = self.memoized_or(Slot::DeadEnd(expr), Type::FALSE, || {
            let is_awaited =
                matches!(self.parent(expr), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::Await(_)));
            let is_never = |signature: &Signature| {
                self.declared_result(*signature)
                    .is_some_and(|ty| if is_awaited { solver.awaited_plain(ty) } else { ty } == Type::NEVER)
            };
            let callee =
                (call.kind == strait_hir::CallKind::Plain).then(|| self.unnarrowed_type(call.callee)).flatten();
            let signatures =
                callee.map(|callee| solver.signatures(solver.without(callee, Tags::NULLISH), CallKind::Call));
            if signatures.is_some_and(|all| !all.is_empty() && all.iter().all(is_never)) {
                Type::TRUE
            } else {
                Type::FALSE
            }
        });
        answer == Type::TRUE
    }

    fn declared_result(&self, signature: Signature) -> Option<Type> {
        let returns = self.solver().signature_data(signature).returns;
        let Kind::Lazy(Lazy::Declared(decl, _)) = self.solver().kind(returns) else { return Some(returns) };
        let Entity::In(unit, Local::Result(function)) = Entity::of(*decl) else { return None };
        may_never_complete(self.db, unit, function)
            .then(|| self.asker.declared(*decl, Aspect::Type, Profile::Default).ty)
    }

    fn unnarrowed_type(&self, expr: ExprId) -> Option<Type> {
        match self.unit[expr] {
            Expr::This => Some(self.this_at(expr)),
            Expr::Ident(ident) => {
                match (self.local_variable(ident), ident.binding.map(|binding| &*self.unit[binding].decls)) {
                    (Some((pat, _)), _) => self.unnarrowed_pat(pat),
                    (None, Some([Decl::Function(_), ..])) => Some(self.declared_ident(expr, ident)),
                    _ => Some(self.value_type(self.resolve_ident(ident, Meaning::Value))),
                }
            }
            Expr::Property { .. } if let Some(export) = self.namespace_member(expr) => Some(self.value_type(export)),
            Expr::Property { object, name, .. } => {
                self.unnarrowed_member(with_stack(|| self.unnarrowed_type(object))?, Key::Name(name))
            }
            Expr::NonNull { value, .. } | Expr::Satisfies { value, .. } => with_stack(|| self.unnarrowed_type(value)),
            Expr::Cast { ty, .. } => Some(self.written(ty)),
            _ => None,
        }
    }

    fn unnarrowed_member(&self, object: Type, key: Key) -> Option<Type> {
        let solver = self.solver();
        let property = solver.property(solver.without(object, Tags::NULLISH), key)?;
        let needs_flow = matches!(solver.kind(property.ty), Kind::Lazy(Lazy::Declared(decl, _))
            if decl.typing != Typing::Written && Entity::of(*decl).home(self.db) == Some(self.id));
        (!needs_flow).then(|| solver.read_type(&property))
    }

    fn unnarrowed_pat(&self, pat: PatId) -> Option<Type> {
        let id = match self.parent(pat)? {
            Node::Declarator(id) => id,
            Node::Pat(pattern) => {
                let name = self.pattern_elements(pattern).iter().find(|element| element.pat == pat)?.key.name()?;
                return self.unnarrowed_member(with_stack(|| self.unnarrowed_pat(pattern))?, Key::Name(name));
            }
            _ => return None,
        };
        let declarator = &self.unit[id];
        let init = declarator.init.filter(|_| declarator.kind == DeclaratorKind::Const);
        match init.map(|init| (init, &self.unit[init])) {
            _ if let Some(ty) = declarator.ty => Some(self.written(ty)),
            Some((init, Expr::Function(_))) => Some(self.type_of(init)),
            Some((_, Expr::Object(members))) if members.iter().any(|&member| self.holds_dead_end(member)) => {
                Some(self.trusting().pat_type(pat))
            }
            Some((init, _)) => self.exclusively(Slot::DeadEnd(init), || with_stack(|| self.unnarrowed_type(init)))?,
            None => None,
        }
    }

    /// Whether a member of an object literal is a function that may have the result `never`.
    fn holds_dead_end(&self, member: strait_hir::MemberId) -> bool {
        let function = match self.unit[member].kind {
            strait_hir::MemberKind::Method(function) => function,
            strait_hir::MemberKind::Property { init: Some(init), .. }
                if let Expr::Function(function) = self.unit[init] =>
            {
                function
            }
            _ => return false,
        };
        match function {
            FunctionRef::Inline(id) => may_never_complete(self.db, self.id, id),
            FunctionRef::Unit(_) => true,
        }
    }
}

/// Whether a function's form allows it: it has no way out, or all that it returns are the results of calls.
#[salsa::tracked(returns(copy))]
fn may_never_complete(db: &dyn strait_db::Db, id: UnitId, function: strait_hir::FunctionId) -> bool {
    let unit = strait_hir::unit(db, id);
    if !Entity::In(id, Local::Function(function)).exists_in(unit) {
        return false;
    }
    let is_named_call = |value: ExprId| matches!(&unit[value], Expr::Call(call) if matches!(unit[call.callee], Expr::Ident(_) | Expr::Property { .. }));
    let returns_call = |&stmt: &strait_hir::StmtId| matches!(unit[stmt].kind, strait_hir::StmtKind::Return(Some(value)) if is_named_call(value));
    match unit[function].body {
        Body::Expr(value) => is_named_call(value),
        _ => unit[function].return_stmts.iter().all(returns_call),
    }
}
