//! Reads of properties: which declared type the flow starts from.

use strait_flow::{Container, PathId};
use strait_hir::{Expr, ExprId, FunctionKind, Node};
use strait_solver::{Kind, Property, PropertyFlags, Tags, Type};

use super::{Read, Usage};
use crate::checker::narrow::{Scope, Subject};
use crate::checker::{Checker, Extension};
use crate::entity::Local;

impl Checker<'_> {
    pub(super) fn narrowed_access(&self, expr: ExprId, declared: Type, property: Option<Property>) -> Type {
        let usage = self.usage(expr);
        if usage == Usage::Write {
            return self.finish_auto(declared);
        }
        let ty = match self.property_read(expr, declared, property) {
            Some(read) => self.read_type(expr, &read),
            None => self.finish_auto(self.narrowable_type(expr, declared)),
        };
        if usage == Usage::Update && !self.is_logical_target(expr) { self.solver().base_of_literal(ty) } else { ty }
    }

    pub(in crate::checker) fn property_read(
        &self,
        expr: ExprId,
        declared: Type,
        property: Option<Property>,
    ) -> Option<Read> {
        let flags = property.map_or(PropertyFlags::empty(), |property| property.flags);
        if declared.is_unresolved() || flags.contains(PropertyFlags::METHOD) && !declared.is(Tags::UNION) {
            return None;
        }
        let graph = self.graph();
        let (path, at) = (graph.paths.of(expr)?, self.flow_at(expr)?);
        // tsc narrows an element of `any`, but not a property.
        let is_of_any = || matches!(self.unit[expr], Expr::Property { .. }) && self.accessed_object(expr).is(Tags::ANY);
        if declared == Type::ANY && graph.is_mentioned(path) && is_of_any() {
            return None;
        }
        let is_unset_field = flags.contains(PropertyFlags::UNINITIALIZED)
            && self.is_strict()
            && self.env.options.strict_property_initialization
            && !declared.is(Tags::TOP)
            && property.is_some_and(|property| self.is_own_field_in_constructor(expr, &property));
        let may_be_known = || graph.is_mentioned(path) || self.policy.may_know(self.view(), expr, declared);
        if !is_unset_field && declared != Type::AUTO && !(may_be_known() && self.may_narrow_keyed(path)) {
            return None;
        }
        if property.is_some_and(|property| !self.policy.is_steady(self.view(), &property)) {
            return None;
        }
        let declared = self.narrowable_type(expr, declared);
        let initial = if declared == Type::AUTO {
            property.and_then(|property| self.inherited_type(expr.into(), property.key)).unwrap_or(Type::UNDEFINED)
        } else {
            self.solver().optional_if(declared, is_unset_field)
        };
        let subject = Subject {
            path,
            declared,
            initial,
            starts_assigned: !is_unset_field,
            scope: Scope::OwnFunction,
            exposure: self.policy.exposure(self.view(), expr, declared),
        };
        Some(Read { subject, at, needs_assignment: is_unset_field && initial != declared })
    }

    /// What a field that a JavaScript constructor declares holds until then.
    pub(in crate::checker) fn inherited_type(&self, place: Node, key: strait_solver::Key) -> Option<Type> {
        let class = self.class_around(place).filter(|_| self.unit.is_javascript)?;
        let (solver, instance) =
            (self.solver(), self.ask(crate::entity::Entity::Instance(class), strait_solver::Aspect::Type));
        solver
            .bases(instance)
            .into_iter()
            .find_map(|base| if base.is_any_like() { Some(base) } else { solver.property_type(base, key) })
    }

    /// The deep profile follows the writes to a key, where tsc needs the key to be constant.
    fn may_narrow_keyed(&self, path: PathId) -> bool {
        self.has_stable_keys(path) || self.policy.extends(Extension::AnyKey) && self.refining(true)
    }

    /// Whether `expr` is `this.name` directly in a constructor.
    pub(super) fn is_in_constructor(&self, expr: ExprId) -> bool {
        let is_on_this = self.link_operand(expr).is_some_and(|link| self.unit[link.0] == Expr::This);
        is_on_this && self.flow_at(expr).is_some_and(|at| matches!(self.graph().container(at), Container::Function(function) if self.unit[function].kind == FunctionKind::Constructor))
    }

    fn is_own_field_in_constructor(&self, expr: ExprId, property: &Property) -> bool {
        let Kind::Lazy(strait_solver::Lazy::Declared(decl, _)) = self.solver().kind(property.ty) else { return false };
        let crate::entity::Entity::In(unit, local) = crate::entity::Entity::of(*decl) else { return false };
        let Some(Container::Function(constructor)) =
            self.flow_at(expr).map(|at| self.graph().container(at)).filter(|_| self.is_in_constructor(expr))
        else {
            return false;
        };
        match (self.parent(constructor), local) {
            (None, _) => unit == self.id || Some(unit) == self.id.parent(self.db),
            (Some(own), Local::Member(member)) => unit == self.id && self.parent(own) == self.parent(member),
            (Some(_), _) => unit == self.id,
        }
    }

    /// Whether the property's type is still to come from assignments such as this one.
    pub(super) fn is_being_inferred(&self, expr: ExprId, property: &Property) -> bool {
        property.flags.contains(PropertyFlags::ASSIGNED) && self.is_own_field_in_constructor(expr, property)
    }
}
