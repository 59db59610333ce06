//! The types that facts change, under the deep profile.

use strait_flow::FlowId;
use strait_hir::{Expr, ExprId, Node, PatId};
use strait_solver::{Access, DeclFlags, Signature, Tags, Type};

use super::comparisons::{Base, Term};
use super::{Claim, INTACT};
use crate::checker::{Inference, Syntax};
use crate::effects::{Effects, Mutation};

impl Effects<'_, '_> {
    /// The type of the read `array[index]`, if facts make it other than the declared one.
    pub(in crate::effects) fn element_by_facts(&self, access: ExprId, object: Type) -> Option<Type> {
        let Expr::Element { object: array, index, .. } = self.unit[access] else {
            return None;
        };
        let at = self.graph().at_expr(access)?;
        if let Some(changed) = self.element_of_changed_tuple(array, object, self.term(index, None), at) {
            return Some(changed);
        }
        if let Some(Term { base: Base::Zero, offset: offset @ 0.. }) = self.term(index, None)
            && let Some(group) = self.group_at(array, object, offset as usize)
        {
            return Some(group);
        }
        let key = (self.env.options.no_unchecked_indexed_access && self.is_proved_present(access))
            .then(|| self.type_of(index))?;
        self.refining(self.solver().try_indexed(object, key, Access::Type))
    }

    /// The same for a name in `const [first] = array`.
    pub(in crate::effects) fn item_by_facts(&self, pattern: PatId, source: Type, position: usize) -> Option<Type> {
        if let Some(group) = self.group_taken_by(pattern, source, position) {
            return Some(group);
        }
        let Node::Declarator(id) = self.parent(pattern)? else { return None };
        let (solver, array) = (self.solver(), self.unit[id].init.filter(|_| self.unit[id].ty.is_none())?);
        let index = Term { base: Base::Zero, offset: position as i64 };
        self.element_of_changed_tuple(array, source, Some(index), self.graph().at_expr(array)?).or_else(|| {
            let is_worth_asking =
                self.env.options.no_unchecked_indexed_access && self.has_length(source) && !self.is_text(array);
            (is_worth_asking && self.min_length(array) as usize > position)
                .then(|| self.refining(solver.try_indexed(source, solver.number(position as f64), Access::Type)))?
        })
    }

    /// `number` for the length of a tuple that has been made longer or shorter.
    pub(in crate::effects) fn length_by_facts(&self, access: ExprId, object: Type) -> Option<Type> {
        let (array, _) = self.link_operand(access)?;
        (self.tuple_form(array, object, self.graph().at_expr(access)?)? < INTACT).then_some(Type::NUMBER)
    }

    fn tuple_form(&self, array: ExprId, ty: Type, at: FlowId) -> Option<u32> {
        let solver = self.solver();
        let is_mutable_tuple =
            solver.every(ty, |variant| solver.is_tuple(variant) && !solver.is_readonly_array(variant));
        let path = self.graph().paths.of(array).filter(|_| is_mutable_tuple)?;
        Some(self.level(Claim::TupleForm(path), array, None, at))
    }

    fn element_of_changed_tuple(&self, array: ExprId, ty: Type, index: Option<Term>, at: FlowId) -> Option<Type> {
        let (solver, Term { base: Base::Zero, offset }) = (self.solver(), index?) else { return None };
        let form = self.tuple_form(array, ty, at).filter(|&form| form < INTACT)?;
        let is_promised = offset < i64::from(self.promised_length(ty));
        let key = if form > 0 && is_promised { solver.number(offset as f64) } else { Type::NUMBER };
        Some(solver.optional_if(
            solver.try_indexed(ty, key, Access::Type)?,
            i64::from(self.min_length_at(array, at)) <= offset,
        ))
    }

    /// The result of `pop`, `shift`, `at` or `get`, if facts show that there is something to give.
    pub(in crate::effects) fn result_by_facts(&self, call: ExprId, signature: Signature) -> Option<Type> {
        let solver = self.solver();
        let (receiver, name, _) =
            self.method_call(call).filter(|_| self.is_strict() && self.is_proved_present(call))?;
        if name == "get" {
            // The `undefined` that the map's own values may be stays.
            let returns = solver.force(solver.signature_data(signature).returns);
            return Some(self.refining(solver.instantiate(solver.without(returns, Tags::NULLISH), signature.mapper)));
        }
        self.refining(solver.try_indexed(self.usable(self.type_of(receiver)), Type::NUMBER, Access::Type))
    }

    /// Whether facts show that an element is there, or that such a call has something to give.
    pub(in crate::effects) fn is_proved_present(&self, read: ExprId) -> bool {
        let Some(at) = self.graph().at_expr(read) else { return false };
        let type_of = |object| self.usable(self.type_of(object));
        match (&self.unit[read], self.method_call(read)) {
            (&Expr::Element { object, index, .. }, _) if self.has_length(type_of(object)) => {
                self.is_in_bounds(object, index, at)
            }
            (&Expr::Element { object, index, .. }, _) => {
                let claim = self
                    .graph()
                    .paths
                    .of(object)
                    .zip(self.map_key(index))
                    .map(|(record, key)| Claim::Owns { record, key });
                claim.is_some_and(|claim| self.level(claim, object, Some(index), at) > 0)
            }
            (_, Some((map, "get", &[key]))) => {
                let claim = self.graph().paths.of(map).zip(self.map_key(key)).map(|(map, key)| Claim::Has { map, key });
                claim.is_some_and(|claim| {
                    self.is_standard_map(type_of(map)) && self.level(claim, map, Some(key), at) > 0
                })
            }
            (_, Some((array, name, [])))
                if matches!(Mutation::of_method(name), Some(Mutation::RemoveLast | Mutation::RemoveFirst)) =>
            {
                self.has_length(type_of(array)) && self.min_length_at(array, at) > 0
            }
            (_, Some((array, "at", &[index]))) if self.has_length(type_of(array)) => match self.term(index, None) {
                Some(Term { base: Base::Zero, offset }) if offset < 0 => {
                    i64::from(self.min_length_at(array, at)) >= -offset
                }
                _ => self.is_in_bounds(array, index, at),
            },
            _ => false,
        }
    }

    /// Whether a type is, or extends, one of the standard library that has `has` and `get`.
    fn is_standard_map(&self, ty: Type) -> bool {
        let solver = self.solver();
        let is_standard = |name: &str| {
            solver.property_type(solver.apparent(ty), name.into()).is_some_and(|method| {
                matches!(solver.kind(method), strait_solver::Kind::Anonymous { decl, .. } if solver.decl_flags(*decl).contains(DeclFlags::STANDARD_LIBRARY))
            })
        };
        is_standard("get") && is_standard("has")
    }
}
