//! Calls that test a value although they are no declared guards, or more than their declarations say.

use strait_db::{Db, File};
use strait_hir::{
    CallKind, Decl, DeclaratorKind, Expr, ExprId, Meaning, Modifiers, Name, Node, Pat, PatId, Symbol, Unit,
    declarations, unit, units_of,
};
use strait_models::{seeks_argument, tests_membership};
use strait_solver::{Arity, Tags, Type, TypeGuard};

use crate::checker::{Inference, Syntax, Tester};
use crate::effects::{Effects, Mutation};

impl Effects<'_, '_> {
    /// `None` leaves the call to tsc's rules.
    pub(crate) fn after_guard_call(&self, tester: Tester, ty: Type, call: ExprId, sense: bool) -> Option<Type> {
        let solver = self.solver();
        match self.method_call(call)? {
            (array, "every", _) if sense && self.is_subject(tester.subject, array) => {
                Some(self.after_every(call, ty)?.1)
            }
            (class, "isArray", &[value])
                if !sense && self.is_subject(tester.subject, value) && self.is_global(class, "Array") =>
            {
                let is_readonly = solver.some(ty, |variant| solver.is_readonly_array(variant));
                is_readonly.then(|| solver.filter(ty, |variant| !solver.is_array_or_tuple(variant)))
            }
            (list, name, &[value]) if tests_membership(name) && tester.concerns(ty, value) => {
                let element = self.element_searched_by(call)?;
                let guard = match self.members_of(list) {
                    Some(members) => TypeGuard::OneOf(members),
                    None if sense && !element.is(Tags::TOP | Tags::ANY_LIKE) => TypeGuard::StrictlyEquals(element),
                    None => return None,
                };
                Some(tester.apply(ty, value, guard, sense))
            }
            _ => None,
        }
    }

    /// The type of the elements or keys that a standard `includes`, `has` or `indexOf` looks among.
    pub(super) fn element_searched_by(&self, expr: ExprId) -> Option<Type> {
        let (solver, Expr::Call(call)) = (self.solver(), &self.unit[expr]) else { return None };
        let (list, _, [_]) = self.method_call(expr).filter(|it| seeks_argument(it.1))? else { return None };
        let (list, callees) = (self.usable(self.type_of(list)), self.callees_by_type(self.type_of(call.callee)));
        if !callees.may_be_standard || callees.may_be_unseen || !callees.bodies.is_empty() || !list.is(Tags::OBJECT) {
            return None;
        }
        match solver.is_array_or_tuple(list) {
            true => solver.try_indexed(list, Type::NUMBER, strait_solver::Access::Type),
            false => solver.type_args(list).first().copied(),
        }
    }

    /// All that a list or a set holds, if that is written out and never changes.
    fn members_of(&self, list: ExprId) -> Option<Vec<Type>> {
        let solver = self.solver();
        let ty = self.type_of(list);
        if let Some(elements) = solver.tuple_elements(ty).filter(|_| solver.is_readonly_array(ty)) {
            return elements.iter().map(|it| solver.as_unit(it.ty).filter(|_| it.arity == Arity::Required)).collect();
        }
        match self.unit[self.bare(list)] {
            Expr::Ident(ident) if let Some(symbol) = self.resolve_ident(ident, Meaning::Value).symbol() => {
                constant_members(self.db, symbol).clone()
            }
            Expr::Ident(ident) => {
                self.written_members(self.fixed_value(self.bare(list)).filter(|_| !changes(self.unit, ident.name))?)
            }
            _ => self.written_members(list),
        }
    }

    fn written_members(&self, list: ExprId) -> Option<Vec<Type>> {
        let solver = self.solver();
        match self.unit[self.bare(list)] {
            Expr::Array(ref items) => {
                let is_plain = |item| !matches!(self.unit[item], Expr::Spread(_));
                items
                    .iter()
                    .map(|&item| solver.as_unit(solver.regular(self.type_of(item))).filter(|_| is_plain(item)))
                    .collect()
            }
            Expr::AsConst(inner) => self.written_members(inner),
            Expr::Call(ref call) if call.kind == CallKind::New && self.is_global(call.callee, "Set") => {
                self.written_members(*call.args.first()?)
            }
            _ => None,
        }
    }

    /// Whether the list in a top-level variable may be changed, by its own file or by those that import it.
    pub(super) fn is_changed_in_file(&self, pat: PatId) -> bool {
        let (&Pat::Name { name, .. }, Some(id)) = (&self.unit[pat], self.declarator_of(pat)) else { return true };
        self.unit[id].modifiers.contains(Modifiers::EXPORT)
            || self.unit.links.exports.contains_key(&name)
            || is_changed_in(self.db, self.id.file(self.db), name)
    }
}

#[salsa::tracked]
fn constant_members(db: &dyn Db, symbol: Symbol) -> Option<Vec<Type>> {
    let [strait_hir::Declaration { unit, decl: Decl::Variable(pat), .. }] = *declarations(db, symbol) else {
        return None;
    };
    Effects::of_unit(db, unit, |effects| {
        let declarator = &effects.unit[effects.declarator_of(pat)?];
        let (solver, ty) = (effects.solver(), effects.pat_type(pat));
        let is_sealed = solver.is_readonly_array(ty)
            || !solver.is_array_or_tuple(ty) && solver.property(ty, "add".into()).is_none();
        let is_fixed = declarator.kind == DeclaratorKind::Const
            && declarator.pat == pat
            && (is_sealed || !effects.is_changed_in_file(pat));
        effects.written_members(declarator.init.filter(|_| is_fixed)?)
    })
}

#[salsa::tracked(returns(copy))]
fn is_changed_in(db: &dyn Db, file: File, name: Name) -> bool {
    units_of(db, file).iter().any(|&id| changes(unit(db, id), name))
}

/// Whether a name is used for anything but looking at what it holds.
fn changes(unit: &Unit, name: Name) -> bool {
    let only_looks = |read: ExprId| match unit.parent(read.into()) {
        Some(Node::Expr(parent)) => match unit[parent] {
            Expr::Property { name, .. } if Mutation::of_method(&name).is_some() || name == "add" => false,
            Expr::Property { .. } | Expr::Element { .. } => {
                crate::checker::usage_in(unit, parent) == crate::checker::Usage::Read
            }
            ref other => matches!(other, Expr::Spread(_)),
        },
        Some(Node::Stmt(stmt)) => matches!(unit[stmt].kind, strait_hir::StmtKind::ForEach { .. }),
        outer => matches!(outer, Some(Node::Type(_))),
    };
    unit.exprs.iter().any(|(read, expr)| matches!(expr, Expr::Ident(ident) if ident.name == name) && !only_looks(read))
}
