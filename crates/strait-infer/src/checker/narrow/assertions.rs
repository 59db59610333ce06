//! Calls that guard, assert or never return.

use strait_hir::{
    Decl, Expr, ExprId, FunctionRef, Literal, LogicalOp, Meaning, Resolution, Symbol, SymbolFlags, declarations,
    symbol_flags,
};
use strait_solver::{CallKind, Key, Kind, Lazy, Predicate, Signature, Tags, Type, Typing};

use super::Subject;
use super::absent_callees::ABSENT_CALLEE;
use crate::checker::{Checker, Slot};

impl Checker<'_> {
    /// The signature of a call, if it has a predicate or is declared never to return.
    fn effect_signature(&self, call: ExprId, callee: Type) -> Option<Signature> {
        let solver = self.solver();
        let has_effect = |signature: &Signature| {
            solver.signature_data(*signature).returns.is_never() || solver.predicate(*signature).is_some()
        };
        match solver.signatures(callee, CallKind::Call)[..] {
            [only] if !only.is_generic() => Some(only),
            ref all if all.iter().any(has_effect) => self.resolve_call(call).signature,
            // The methods of a union of arrays have no signatures in common, and are called as those of one array.
            [] if callee.is(Tags::UNION)
                && solver.some(callee, |variant| solver.signatures(variant, CallKind::Call).iter().any(has_effect)) =>
            {
                self.resolve_call(call).signature
            }
            _ => None,
        }
    }

    pub(super) fn call_predicate(&self, call: ExprId, callee: Type) -> Option<Predicate> {
        self.solver().predicate(self.effect_signature(call, callee)?)
    }

    pub(super) fn predicate_operand(&self, call: ExprId, predicate: Predicate) -> Option<ExprId> {
        let Expr::Call(call) = &self.unit[call] else { return None };
        predicate
            .subject
            .map_or_else(|| self.link_operand(call.callee).map(|link| link.0), |at| call.args.get(at as usize).copied())
    }

    /// The signature of a call that is a statement, if it is declared to assert or never to return.
    fn statement_signature(&self, call: ExprId) -> Option<Signature> {
        self.effect_signature(call, self.statement_callee(call).filter(|&callee| callee != ABSENT_CALLEE)?)
    }

    /// The callee of such a call, or of one whose module is not installed.
    pub(super) fn statement_callee(&self, call: ExprId) -> Option<Type> {
        let solver = self.solver();
        let callee = self.link_operand(call)?.0;
        let callee = self.memoized_or(Slot::Effect(call), Type::ABSENT, || {
            let is_declared = |signature: &Signature| {
                let data = solver.signature_data(*signature);
                data.returns.is_never() || data.predicate.is_some_and(|predicate| !predicate.is(Tags::LAZY))
            };
            self.annotated_type(callee)
                .filter(|&ty| ty == ABSENT_CALLEE || solver.signatures(ty, CallKind::Call).iter().any(is_declared))
                .unwrap_or(Type::ABSENT)
        });
        callee.present()
    }

    /// The type of a dotted name whose every part is annotated. Only such a callee can affect the flow as a statement,
    /// since inferring its type might need that very flow.
    fn annotated_type(&self, expr: ExprId) -> Option<Type> {
        let solver = self.solver();
        match self.unit[expr] {
            Expr::This => Some(self.this_at(expr)),
            Expr::Super => Some(self.type_of(expr)),
            Expr::Ident(ident) => match self.local_variable(ident) {
                Some((pat, id)) => {
                    (has_annotation(self.db, self.unit, id) && self.unit[id].pat == pat).then(|| self.pat_type(pat))
                }
                None if ident
                    .binding
                    .is_some_and(|binding| matches!(*self.unit[binding].decls, [Decl::Function(_), ..])) =>
                {
                    Some(self.declared_ident(expr, ident))
                }
                None => self.annotated_value(self.resolve_ident(ident, Meaning::Value)),
            },
            Expr::Property { .. } if let Some(export) = self.namespace_member(expr) => self.annotated_value(export),
            Expr::Property { object, name, .. } => {
                let holder = strait_solver::with_stack(|| self.annotated_type(object))?;
                // An assertion is a module's export. The methods of an object that comes from it are taken to return.
                if holder == ABSENT_CALLEE {
                    let is_import =
                        matches!(self.unit[object], Expr::Ident(ident) if self.local_variable(ident).is_none());
                    return is_import.then_some(holder);
                }
                let property = solver.property(holder, Key::Name(name))?;
                let is_annotated = match solver.kind(property.ty) {
                    Kind::Lazy(Lazy::Declared(decl, _)) => decl.typing == Typing::Written,
                    _ => property.flags.contains(strait_solver::PropertyFlags::METHOD),
                };
                is_annotated.then(|| solver.read_type(&property)).filter(|&ty| ty != ABSENT_CALLEE)
            }
            _ => None,
        }
    }

    fn annotated_value(&self, resolution: Resolution) -> Option<Type> {
        let is_inferred = |symbol| {
            symbol_flags(self.db, symbol).intersects(SymbolFlags::VARIABLE | SymbolFlags::EXPORTED_VALUE)
                && !is_annotated(self.db, symbol)
        };
        (!resolution.symbol().is_some_and(is_inferred)).then(|| self.value_type(resolution))
    }

    pub(super) fn never_returns(&self, call: ExprId) -> bool {
        let solver = self.solver();
        self.statement_signature(call).is_some_and(|signature| match solver.predicate(signature) {
            Some(predicate @ Predicate { asserts: true, ty: None, .. }) => {
                self.predicate_operand(call, predicate).is_some_and(|test| self.is_always_false(test))
            }
            _ => solver.signature_data(signature).returns.is_never(),
        })
    }

    /// The condition that a call asserts, as `assert(condition)` does.
    pub(in crate::checker) fn asserted_condition(&self, call: ExprId) -> Option<ExprId> {
        let predicate = self.solver().predicate(self.statement_signature(call)?)?;
        self.predicate_operand(call, predicate).filter(|_| predicate.asserts && predicate.ty.is_none())
    }

    fn is_always_false(&self, test: ExprId) -> bool {
        let operand = |operand| strait_solver::with_stack(|| self.is_always_false(operand));
        match self.unit[test] {
            Expr::Logical { op: LogicalOp::And, left, right } => operand(left) || operand(right),
            Expr::Logical { op: LogicalOp::Or, left, right } => operand(left) && operand(right),
            ref other => *other == Expr::Literal(Literal::Boolean(false)),
        }
    }

    pub(super) fn narrow_by_assertion(&self, subject: &Subject, ty: Type, call: ExprId) -> Type {
        let predicate = self
            .statement_signature(call)
            .and_then(|signature| self.solver().predicate(signature))
            .filter(|predicate| predicate.asserts);
        match predicate {
            Some(predicate @ Predicate { ty: Some(_), .. }) => {
                self.tester(subject).by_predicate(ty, call, predicate, true)
            }
            Some(predicate) => {
                self.predicate_operand(call, predicate).map_or(ty, |test| self.narrow_by_asserted(subject, ty, test))
            }
            None if self.statement_callee(call) == Some(ABSENT_CALLEE) => self.after_absent_callee(subject, ty, call),
            None => ty,
        }
    }
}

#[salsa::tracked(returns(copy))]
fn is_annotated(db: &dyn strait_db::Db, symbol: Symbol) -> bool {
    declarations(db, symbol).iter().any(|declaration| {
        let (unit, Decl::Variable(pat)) = (strait_hir::unit(db, declaration.unit), declaration.decl) else {
            return false;
        };
        matches!(unit.parent(pat.into()), Some(strait_hir::Node::Declarator(id)) if has_annotation(db, unit, id))
    })
}

/// In JavaScript, a function's `@returns` counts for the variable that holds it.
fn has_annotation(db: &dyn strait_db::Db, unit: &strait_hir::Unit, id: strait_hir::DeclaratorId) -> bool {
    let declares_result = |init| match unit[init] {
        Expr::Function(FunctionRef::Inline(function)) => unit[function].returns.is_some(),
        Expr::Function(FunctionRef::Unit(child)) => {
            let child = strait_hir::unit(db, child);
            matches!(child.root, strait_hir::Root::Function(function) if child[function].returns.is_some())
        }
        _ => false,
    };
    unit[id].ty.is_some() || unit.is_javascript && unit[id].init.is_some_and(declares_result)
}
