//! Finding candidates in the members of objects, tuples and signatures.

use super::Priority;
use super::collect::Collector;
use crate::*;

impl Collector<'_, '_> {
    pub(super) fn infer_from_object(&mut self, source: Type, target: Type) {
        let solver = self.solver;
        if let (Some(own), Some(other)) = (solver.array_element(source), solver.array_element(target)) {
            return self.infer(own, other);
        }
        // A type that has been given another name no longer shows the arguments that it was made from.
        let is_aliased = || {
            matches!(solver.kind(target), Kind::Reference { .. })
                || solver.label(source).is_none() && solver.variances(target).is_some()
        };
        if solver.same_generic(source, target) && is_aliased() {
            return self.infer_from_arguments(source, target);
        }
        if let (Some(own), Some(other)) = (solver.mapped_view(source), solver.mapped_view(target))
            && solver.is_generic_mapped(source)
            && solver.is_generic_mapped(target)
        {
            self.infer(solver.mapped_keys(source), solver.mapped_keys(target));
            self.infer(solver.value_for(&own, own.param), solver.value_for(&other, other.param));
        }
        if solver.mapped_view(target).is_some_and(|view| view.rename.is_none())
            && self.infer_to_mapped(source, target, solver.mapped_keys(target))
        {
            return;
        }
        if solver.is_array_or_tuple(source) {
            let as_rest = solver.array_element(source).map(|ty| Element::new(ty, Arity::Rest));
            let given = solver.tuple_elements(source).unwrap_or(as_rest.as_slice());
            if let Some(wanted) = solver.tuple_elements(target) {
                return self.infer_from_elements(given, wanted);
            }
            let is_sequence =
                solver.is_array_or_tuple(target) || solver.is_instance_of(target, solver.globals.iterable);
            if let Some(&element) = solver.type_args(target).first().filter(|_| is_sequence) {
                self.infer(solver.union_of_elements(given), element);
                if solver.type_args(target).iter().skip(1).all(|arg| !arg.has(Marks::PARAMS)) {
                    return;
                }
            }
        }
        let wanted = solver.members(target);
        if self.is_plainly_unrelated(source, target, &wanted) {
            return;
        }
        for property in wanted
            .properties
            .iter()
            .filter(|property| property.ty.has(Marks::PARAMS) || property.mapper.0.has(Marks::PARAMS))
        {
            if let Some(given) = solver.property(source, property.key) {
                let other = solver.present_type(property);
                if other.has(Marks::PARAMS | Marks::UNRESOLVED) {
                    self.infer(solver.present_type(&given), other);
                }
            }
        }
        self.infer_from_signatures(source, &wanted, CallKind::Call);
        self.infer_from_signatures(source, &wanted, CallKind::Construct);
        wanted.indexes.iter().for_each(|index| self.infer_to_index(source, index));
    }

    /// Whether each lacks a property that the other needs, or a discriminant tells them apart.
    fn is_plainly_unrelated(&self, source: Type, target: Type, wanted: &Shape) -> bool {
        let solver = self.solver;
        let is_unmet = |property: &Property, by: Type| match solver.property(by, property.key) {
            None => true,
            Some(_) if property.flags.contains(PropertyFlags::METHOD) => false,
            Some(given) => {
                let tag = solver.declared_type(property);
                let differs = |own: Type| {
                    !own.is(Tags::ANY)
                        && self.inference.position(own).is_none()
                        && solver.regular(own) != solver.regular(tag)
                };
                tag.is(Tags::UNIT) && differs(solver.declared_type(&given))
            }
        };
        wanted.properties.iter().any(|property| !property.is_optional() && is_unmet(property, source))
            && solver
                .members(source)
                .properties
                .iter()
                .any(|property| !property.is_optional() && is_unmet(property, target))
    }

    fn infer_from_signatures(&mut self, source: Type, wanted: &Shape, kind: CallKind) {
        let solver = self.solver;
        let wanted = wanted.signatures(kind);
        if wanted.is_empty() {
            return;
        }
        let given = solver.signatures(source, kind);
        if self.priority.contains(Priority::STRICT) && given.len() > wanted.len() && solver.is_made_from_union(source) {
            return wanted.iter().for_each(|&other| {
                self.infer(Type::unresolved(Reason::Undecided), solver.return_type(other));
                solver.zip_parameters(other, other, &mut |_, param| {
                    self.infer(Type::unresolved(Reason::Undecided), param)
                });
            });
        }
        // Overloads are paired from the last, which is usually the most general.
        for (at, &other) in wanted.iter().enumerate().filter(|_| !given.is_empty()) {
            let own = solver.at_constraints(given[(given.len() + at).saturating_sub(wanted.len())]);
            let other = solver.erased(other);
            // The outline of a callback lists no parameters.
            if !source.has(Marks::PLACEHOLDER) || solver.as_shape(source).is_none() {
                let was_bivariant = self.is_bivariant;
                self.is_bivariant |= solver.signature_data(other).style.is_bivariant();
                let is_strict = solver.options.strict_function_types || self.priority.contains(Priority::STRICT);
                solver.zip_parameters(own, other, &mut |own, other| {
                    if is_strict { self.infer_flipped(own, other) } else { self.infer(own, other) }
                });
                self.is_bivariant = was_bivariant;
            }
            solver.zip_results(own, other, &mut |own, other| self.infer(own, other));
        }
    }

    fn infer_to_index(&mut self, source: Type, index: &IndexSignature) {
        let solver = self.solver;
        let value = solver.force(index.value);
        if !value.has(Marks::PARAMS) {
            return;
        }
        let members = solver.members(source);
        if members.origin != Origin::Open {
            let covered = members
                .properties
                .iter()
                .filter(|property| solver.index_covers(index.key, solver.property_key_type(property)));
            let present = |property: &Property| {
                if property.is_optional() {
                    solver.without(solver.declared_type(property), Tags::UNDEFINED)
                } else {
                    solver.declared_type(property)
                }
            };
            let own_indexes = members.indexes.iter().filter(|own| solver.index_covers(index.key, own.key));
            let values: Vec<Type> =
                covered.map(present).chain(own_indexes.map(|own| solver.force(own.value))).collect();
            if !values.is_empty() {
                self.infer(solver.union(&values), value);
            }
        }
        if let Some(own) = solver.applicable_index(source, index.key) {
            self.infer(own.value, value);
        }
    }

    fn infer_from_elements(&mut self, given: &[Element], wanted: &[Element]) {
        let solver = self.solver;
        let types = |own: &Element, other: &Element| match (own.arity, other.arity) {
            (Arity::Optional, Arity::Optional) => (solver.element_type(own), solver.element_type(other)),
            _ => (solver.force(own.ty), solver.force(other.ty)),
        };
        let is_same_form = given.len() == wanted.len()
            && given.iter().zip(wanted).all(|(a, b)| a.arity == b.arity || a.arity.is_fixed() && b.arity.is_fixed());
        let trailing =
            |elements: &[Element]| elements.iter().rev().take_while(|element| element.arity.is_fixed()).count();
        let head = if is_same_form { given.len() } else { solver.fixed_length(given).min(solver.fixed_length(wanted)) };
        let is_open = solver.fixed_length(wanted) < wanted.len();
        let tail = if is_open { trailing(&given[head..]).min(trailing(&wanted[head..])) } else { 0 };
        let ends = given.iter().zip(wanted).take(head).chain(given.iter().rev().zip(wanted.iter().rev()).take(tail));
        for (own, other) in ends {
            let (own, other) = types(own, other);
            self.infer(own, other);
        }
        let (given, middle) = (&given[head..given.len() - tail], &wanted[head..wanted.len() - tail]);
        let slice = |elements: &[Element]| solver.tuple(elements, false);
        match (given, middle) {
            ([rest @ Element { arity: Arity::Rest, .. }], _) => {
                let element = solver.force(rest.ty);
                for other in middle {
                    self.infer(
                        if other.arity == Arity::Variadic { solver.array(element) } else { element },
                        solver.force(other.ty),
                    );
                }
            }
            (_, [only @ Element { arity: Arity::Variadic, .. }]) => {
                let is_speculative = wanted.last().is_some_and(|last| last.arity == Arity::Optional);
                self.infer_with(
                    slice(given),
                    only.ty,
                    if is_speculative { Priority::SPECULATIVE_TUPLE } else { Priority::empty() },
                );
            }
            ([_, ..], [only @ Element { arity: Arity::Rest, .. }]) => {
                self.infer(solver.union_of_elements(given), solver.force(only.ty))
            }
            (_, [first, second]) if !first.arity.is_fixed() && !second.arity.is_fixed() => {
                let length_of =
                    |element: &Element| self.known_length(element.ty).filter(|_| element.arity == Arity::Variadic);
                let Some(split) = length_of(first).or_else(|| given.len().checked_sub(length_of(second)?)) else {
                    return;
                };
                let (before, after) = given.split_at(split.min(given.len()));
                for (own, other) in [(before, first), (after, second)] {
                    self.infer(
                        if other.arity == Arity::Variadic { slice(own) } else { solver.union_of_elements(own) },
                        solver.force(other.ty),
                    );
                }
            }
            _ => {}
        }
    }

    /// How long the tuple for a parameter has to be.
    fn known_length(&self, param: Type) -> Option<usize> {
        let implied = self.inference.slots.borrow()[self.inference.position(param)?].implied_length;
        implied.or_else(|| {
            let elements = self.solver.tuple_elements(self.solver.base_constraint(param)?)?;
            (self.solver.fixed_length(elements) == elements.len()).then_some(elements.len())
        })
    }
}

impl Solver<'_> {
    /// Whether an intersection is all instances of one function type, as it is when made from the variants of a union.
    /// Which of them is last then depends on the order in which tsc met the variants, and we have no such order.
    fn is_made_from_union(&self, ty: Type) -> bool {
        let parts = self.conjuncts(&ty);
        parts.len() > 1
            && matches!(self.kind(parts[0]), Kind::Anonymous { .. })
            && parts.iter().all(|&part| self.same_generic(part, parts[0]))
    }
}
