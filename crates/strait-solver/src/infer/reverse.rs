//! Inference through a mapped type: from `{ a: Box<string> }` and `{ [K in keyof T]: Box<T[K]> }` to `{ a: string }`.

use super::collect::Collector;
use super::{Inference, Priority};
use crate::*;

impl Collector<'_, '_> {
    /// Whether `keys`, which are those of the mapped type `target`, gave a way to infer.
    pub(super) fn infer_to_mapped(&mut self, source: Type, target: Type, keys: Type) -> bool {
        let solver = self.solver;
        match solver.kind(keys) {
            Kind::Union { members, .. } | Kind::Intersection { members, .. } => {
                members.iter().filter(|&&member| self.infer_to_mapped(source, target, member)).count() > 0
            }
            Kind::Keyof(operand) => {
                let is_open =
                    self.inference.position(*operand).is_some_and(|at| !self.inference.slots.borrow()[at].is_fixed);
                if let Some(original) =
                    is_open.then(|| solver.unmapped(source, solver.tuple_of(&[target, *operand]))).flatten()
                {
                    let is_partial = source.has(Marks::PLACEHOLDER);
                    self.infer_with(
                        original,
                        *operand,
                        if is_partial { Priority::PARTLY_REVERSE_MAPPED } else { Priority::REVERSE_MAPPED },
                    );
                }
                true
            }
            Kind::Param { .. } => {
                self.infer_with(solver.keyof(source), keys, Priority::MAPPED_KEYS);
                if !solver.constraint(keys).is_some_and(|constraint| self.infer_to_mapped(source, target, constraint))
                    && let Some(view) = solver.mapped_view(target)
                {
                    let members = solver.members(source);
                    let values = members.properties.iter().map(|property| solver.read_type(property));
                    self.infer(
                        solver.union_of(values.chain(members.indexes.iter().map(|index| solver.force(index.value)))),
                        solver.value_for(&view, view.param),
                    );
                }
                true
            }
            _ => false,
        }
    }
}

impl Solver<'_> {
    /// The type that maps to `source`. `mapping` is a tuple of the mapped type and of the parameter that it maps.
    fn unmapped(&self, source: Type, mapping: Type) -> Option<Type> {
        let view = self.mapped_view(self.tuple_elements(mapping)?[0].ty)?;
        if source.is(Tags::PARAM) {
            let is_copy = self
                .tuple_elements(mapping)
                .is_some_and(|parts| self.value_for(&view, view.param) == self.indexed(parts[1].ty, view.param));
            return if is_copy { Some(source) } else { self.unmapped(self.base_constraint(source)?, mapping) };
        }
        match self.kind(source) {
            Kind::Array { element, readonly, .. } => {
                return Some(self.array_with(self.unmapped_value(self.force(*element), mapping), *readonly));
            }
            Kind::Tuple { elements, readonly, .. } => {
                let unmap = |element: &Element| {
                    let arity = if element.arity == Arity::Optional && view.optional == Some(true) {
                        Arity::Required
                    } else {
                        element.arity
                    };
                    Element { ty: self.unmapped_value(self.force(element.ty), mapping), arity, ..*element }
                };
                return Some(self.tuple(&elements.iter().map(unmap).collect::<Vec<_>>(), *readonly));
            }
            _ => {}
        }
        let members = self.members(source);
        let value = |ty: Type| match ty.has(Marks::PLACEHOLDER) {
            true => self.unmapped_value(ty, mapping),
            false => self.intern(Kind::Lazy(Lazy::Unmapped { source: ty, mapped: mapping })),
        };
        let says_nothing = |property: &Property| matches!(property.ty, Type::ANY_FUNCTION | Type::PENDING);
        if members.properties.iter().all(says_nothing) && members.indexes.iter().all(|index| index.key != Type::STRING)
        {
            return None;
        }
        let kept = if view.optional == Some(true) {
            PropertyFlags::NUMERIC
        } else {
            PropertyFlags::NUMERIC | PropertyFlags::OPTIONAL
        };
        let properties = members
            .properties
            .iter()
            .map(|property| Property::new(property.key, value(self.present_type(property)), property.flags & kept));
        let indexes = members
            .indexes
            .iter()
            .filter(|index| index.key == Type::STRING)
            .map(|index| IndexSignature { value: value(self.force(index.value)), ..*index });
        let origin = if members.origin == Origin::Open { Origin::Open } else { Origin::Closed };
        Some(self.shape(Shape { indexes: indexes.collect(), ..Shape::of(origin, properties.collect()) }))
    }

    /// What `T[K]` is, given the mapped type's value for `K`.
    pub(crate) fn unmapped_value(&self, source: Type, mapping: Type) -> Type {
        let Some(&[mapped, operand]) = self.tuple_elements(mapping) else { return Type::UNKNOWN };
        let Some(view) = self.mapped_view(mapped.ty) else { return Type::UNKNOWN };
        let inference = Inference::for_params(&[self.indexed(operand.ty, view.param)], Mapper::EMPTY);
        let value = self.optional_if(
            self.value_for(&view, view.param),
            view.optional == Some(true) && !self.options.exact_optional_properties,
        );
        inference.collect(self, source, value, Priority::empty());
        let slot = inference.slots.borrow()[0].clone();
        self.widen(if slot.covariant.is_empty() {
            self.intersection(&slot.contravariant)
        } else {
            self.union_of_supertypes(&slot.covariant)
        })
    }
}
