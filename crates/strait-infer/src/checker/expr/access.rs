//! Property and element accesses, and optional chains.

use strait_hir::{
    Chain, Expr, ExprId, ForEachKind, ForTarget, Meaning, Name, Node, Resolution, StmtKind, SymbolFlags,
    resolve_export, symbol_flags,
};
use strait_solver::{Access, Key, Origin, Property, PropertyFlags, Reason, Tags, Type, Values};

use super::Usage;
use crate::checker::Lookup;
use crate::checker::{Checker, Slot};
use crate::entity::Entity;

impl Checker<'_> {
    /// The operand of a link, and how the link is joined to it.
    pub(in crate::checker) fn link_operand(&self, expr: ExprId) -> Option<(ExprId, Chain)> {
        match self.unit[expr] {
            Expr::Property { object, chain, .. }
            | Expr::Element { object, chain, .. }
            | Expr::NonNull { value: object, chain } => Some((object, chain)),
            Expr::Call(ref call) => Some((call.callee, call.chain)),
            _ => None,
        }
    }

    pub(in crate::checker) fn is_chained(&self, expr: ExprId) -> bool {
        self.link_operand(expr).is_some_and(|link| link.1 != Chain::None)
    }

    /// The type that a link is applied to. It is never the `undefined` that makes the chain skip that link.
    pub(in crate::checker) fn operand_type(&self, link: ExprId) -> Type {
        match self.link_operand(link) {
            Some((object, Chain::Optional)) => self.solver().non_nullish(self.type_of(object)),
            Some((object, Chain::Continue)) if self.is_chained(object) => self.chain_link(object),
            Some((object, _)) => self.type_of(object),
            None => Type::INVALID,
        }
    }

    pub(super) fn chain_link(&self, link: ExprId) -> Type {
        self.memoized(Slot::Link(link), || self.link_type(link))
    }

    pub(super) fn may_skip(&self, link: ExprId) -> bool {
        let skips = || match self.link_operand(link) {
            Some((object, Chain::Optional)) => self.operand_type(link) != self.type_of(object),
            Some((object, Chain::Continue)) => self.may_skip(object),
            _ => false,
        };
        self.memoized(Slot::Skips(link), || if skips() { Type::TRUE } else { Type::FALSE }) == Type::TRUE
    }

    /// An operand as it is used once it has been reported that it may be null or unknown.
    pub(in crate::checker) fn usable(&self, ty: Type) -> Type {
        let solver = self.solver();
        if ty == Type::UNKNOWN && self.is_strict() {
            return Type::INVALID;
        }
        if !self.is_nullable(ty) {
            return ty;
        }
        Some(solver.non_nullish(ty)).filter(|rest| !rest.is(Tags::NEVER | Tags::NULLISH)).unwrap_or(Type::INVALID)
    }

    /// Whether `null` or `undefined` is listed in the type, or in its constraint.
    pub(in crate::checker) fn is_nullable(&self, ty: Type) -> bool {
        !self.listed_nullish(ty).is_empty()
    }

    pub(in crate::checker) fn listed_nullish(&self, ty: Type) -> Values {
        let solver = self.solver();
        if !ty.is(Tags::UNION | Tags::OPEN) && !solver.mentions(ty, Tags::NULLISH) {
            return Values::empty();
        }
        let of = |variant: Type| {
            solver.values(solver.filter(solver.base_constraint_or_self(variant), |part| part.is(Tags::NULLISH)))
                & Values::NULLISH
        };
        solver
            .variants(&ty)
            .iter()
            .filter(|&&variant| variant.is(Tags::OPEN) || solver.mentions(variant, Tags::NULLISH))
            .fold(Values::empty(), |all, &variant| all | of(variant))
    }

    pub(super) fn link_type(&self, expr: ExprId) -> Type {
        match self.unit[expr] {
            Expr::Property { name, .. } => self.property_access(expr, name),
            Expr::Element { index, .. } => self.element_access(expr, index),
            Expr::Call(_) => self.call_result(expr),
            _ => self.solver().non_nullish(self.operand_type(expr)),
        }
    }

    /// The object of an access. One that is called or written to is widened first, as it would be in a variable.
    pub(in crate::checker) fn accessed_object(&self, expr: ExprId) -> Type {
        let object = self.usable(self.operand_type(expr));
        let may_widen = object.has(strait_solver::Marks::LITERAL_OBJECT)
            || !self.is_strict() && self.solver().is_array_or_tuple(object);
        if may_widen && (self.usage(expr) != Usage::Read || self.is_callee(expr)) {
            self.solver().widen(object)
        } else {
            object
        }
    }

    pub(in crate::checker) fn is_callee(&self, expr: ExprId) -> bool {
        matches!(self.parent(expr), Some(Node::Expr(parent)) if matches!(&self.unit[parent], Expr::Call(call) if call.callee == expr))
    }

    fn property_access(&self, expr: ExprId, name: Name) -> Type {
        match self.declared_property(expr, name) {
            Some(_)
                if name == "length"
                    && let Some(length) = self
                        .policy
                        .by_facts(self.view(), Lookup::Length { access: expr, object: self.accessed_object(expr) }) =>
            {
                length
            }
            Some((declared, property)) => {
                let groups = || {
                    self.policy
                        .by_facts(self.view(), Lookup::Groups { access: expr, object: self.accessed_object(expr) })
                };
                self.narrowed_access(expr, (name == "groups").then(groups).flatten().unwrap_or(declared), property)
            }
            None if self.may_lack_unnoticed(expr) => Type::unresolved(Reason::MissingMember),
            None => Type::INVALID,
        }
    }

    /// Whether the object of an access may have a property that was not found.
    pub(in crate::checker) fn may_lack_unnoticed(&self, access: ExprId) -> bool {
        let solver = self.solver();
        // It may have been read as its constraint.
        let declared = || self.declared_type(self.link_operand(access)?.0);
        solver.may_have_unlisted_members(self.accessed_object(access))
            || declared().is_some_and(|declared| declared.is(Tags::CONDITIONAL))
    }

    /// The type of `object.name` before narrowing. `None` if the object has no such property.
    pub(in crate::checker) fn declared_property(&self, expr: ExprId, name: Name) -> Option<(Type, Option<Property>)> {
        let solver = self.solver();
        if let Some(export) = self.namespace_member(expr) {
            return Some((self.value_type(export), None));
        }
        let object = self.accessed_object(expr);
        if object.is_any_like() || name.is_empty() {
            return Some((if name.is_empty() { Type::unresolved(Reason::SyntaxError) } else { object }, None));
        }
        let found = match self.unit[expr] {
            Expr::Property { object: base, .. } if self.unit[base] == Expr::Super => {
                solver.find_property(object, Key::Name(name), self.this_at(base))
            }
            _ if name.starts_with('#') => self.private_property_at(expr, object, name),
            _ => None,
        };
        let is_write = self.usage(expr) == Usage::Write;
        if let Some(property) = found.or_else(|| solver.property(object, Key::Name(name))) {
            let ty = match is_write {
                _ if self.is_being_inferred(expr, &property) => Type::AUTO,
                true if property.flags.contains(PropertyFlags::READONLY) && !self.is_in_constructor(expr) => {
                    Type::INVALID
                }
                true => solver.write_type(&property),
                false => solver.read_type(&property),
            };
            return Some((ty, Some(property)));
        }
        let apparent = solver.apparent(object);
        // No variant has the property, but one that is constrained by `any` may.
        if let Some(&any) = solver.variants(&apparent).iter().find(|&&variant| solver.apparent(variant).is_any_like()) {
            return Some((solver.apparent(any), None));
        }
        if object == Type::PENDING || object.is_never() && self.flow.open_loops() > 0 {
            return Some((apparent, None));
        }
        let index = solver.index_for_key(apparent, Key::Name(name)).filter(|_| !name.starts_with('#'));
        let is_open_ended = solver
            .some(apparent, |variant| solver.as_shape(variant).is_some_and(|shape| shape.origin == Origin::Expandable))
            || self.is_global_this(apparent);
        let value = index
            .map(|index| solver.optional_if(index.value, self.env.options.no_unchecked_indexed_access && !is_write));
        value.or(is_open_ended.then_some(Type::ANY)).map(|ty| (ty, None))
    }

    /// `#x` means that of the nearest class around it that declares one.
    fn private_property_at(&self, expr: ExprId, object: Type, name: Name) -> Option<Property> {
        let classes =
            self.ancestors(expr).filter_map(|holder| self.owner_of(holder)).chain(self.enclosing_class_unit());
        let mut classes = classes.map(|class| Entity::Instance(class).decl(self.db));
        classes.find_map(|class| self.solver().private_property(object, Key::Name(name), class))
    }

    fn is_global_this(&self, ty: Type) -> bool {
        let strait_solver::Kind::Anonymous { decl, .. } = self.solver().kind(ty) else { return false };
        Entity::of(*decl).symbol().is_some_and(|symbol| symbol.container(self.db) == strait_hir::Container::GlobalThis)
    }

    /// Resolves `namespace.name` as a name, so that it does not depend on the namespace's other members.
    pub(in crate::checker) fn namespace_member(&self, expr: ExprId) -> Option<Resolution> {
        let Expr::Property { object, name, .. } = self.unit[expr] else { return None };
        let Expr::Ident(ident) = self.unit[object] else { return None };
        if !self.unit.may_name_other_unit(ident) {
            return None;
        }
        let owner = self
            .resolve_ident(ident, Meaning::Value)
            .symbol()
            .filter(|&owner| symbol_flags(self.db, owner) == SymbolFlags::VALUE_NAMESPACE)?;
        Some(resolve_export(self.db, owner, name, Meaning::Value)).filter(|found| *found != Resolution::Missing)
    }

    fn element_access(&self, expr: ExprId, index: ExprId) -> Type {
        let declared = self.declared_element(expr, index);
        let key = self.solver().key_of(self.type_of(index));
        self.narrowed_access(
            expr,
            declared,
            key.and_then(|key| self.solver().property(self.accessed_object(expr), key)),
        )
    }

    pub(in crate::checker) fn declared_element(&self, expr: ExprId, index: ExprId) -> Type {
        let solver = self.solver();
        let object = self.accessed_object(expr);
        if object.is_any_like() {
            return object;
        }
        if self.usage(expr) != Usage::Write
            && let Some(known) = self.policy.by_facts(self.view(), Lookup::Element { access: expr, object })
        {
            return known;
        }
        let key = match self.type_of(index) {
            key if key != Type::NUMBER && self.is_numeric_key_of_for_in(index) => Type::NUMBER,
            key => key,
        };
        let access = if self.usage(expr) == Usage::Write { Access::Write } else { Access::Read };
        let absent = || {
            if solver.may_have_unlisted_members(object) { Type::unresolved(Reason::MissingMember) } else { Type::ANY }
        };
        solver.try_indexed(object, key, access).unwrap_or_else(absent)
    }

    /// In `for (const key in array)`, the key may index an array although it is a string.
    fn is_numeric_key_of_for_in(&self, index: ExprId) -> bool {
        let Some(pat) = strait_flow::declaring_pattern(self.unit, index) else { return false };
        let binds_index = |target| match target {
            ForTarget::Expr(target) => strait_flow::declaring_pattern(self.unit, target) == Some(pat),
            ForTarget::Declaration(id) => self.unit[id].pat == pat,
        };
        let is_numeric = |source| matches!(*self.solver().index_signatures(self.solver().non_nullish(self.type_of(source))), [only] if only.key == Type::NUMBER);
        self.holders(index.into()).any(|(node, _)| match node {
            Node::Stmt(stmt)
                if let StmtKind::ForEach { kind: ForEachKind::In, target, source, .. } = self.unit[stmt].kind =>
            {
                binds_index(target) && is_numeric(source)
            }
            _ => false,
        })
    }
}
