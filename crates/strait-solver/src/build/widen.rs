//! Widening: from the type of an expression to the type of a variable that it initialises.

use crate::solver::{Operation, Types};
use crate::*;

/// What a widened object literal becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Widening {
    Closed,
    /// It may gain properties, as in JavaScript that is checked loosely.
    Expandable,
}

impl Solver<'_> {
    /// Makes object literals ordinary object types and, without `strictNullChecks`, `null` and `undefined` `any`.
    pub fn widen(&self, ty: Type) -> Type {
        if ty.is(Tags::NULLISH) && !self.options.strict_null_checks {
            return Type::ANY;
        }
        let is_loose_array = !self.options.strict_null_checks && self.is_array_or_tuple(ty);
        if !ty.has(Marks::LITERAL_OBJECT) && !is_loose_array {
            return ty;
        }
        self.derive(Operation::Widen, ty, ty, || self.widen_among(ty, &[], Widening::Closed))
    }

    /// Like [`Self::widen`], with a say in what the object literals in the type become.
    pub fn widen_as(&self, ty: Type, widening: Widening) -> Type {
        match widening {
            Widening::Expandable if ty.has(Marks::LITERAL_OBJECT) => {
                self.nested(|| self.widen_among(ty, &[], widening)).unwrap_or(ty)
            }
            _ => self.widen(ty),
        }
    }

    /// `siblings` are the other literals that the same place may hold.
    fn widen_among(&self, ty: Type, siblings: &[Type], widening: Widening) -> Type {
        match self.kind(ty) {
            Kind::Shape(shape) if shape.origin.is_unwidened() => self.widen_object(shape, siblings, widening),
            Kind::Union { members, .. } if ty.has(Marks::LITERAL_OBJECT) => {
                let siblings = if siblings.is_empty() { members } else { siblings };
                let widened: Types =
                    members.iter().map(|&member| self.widen_among(member, siblings, widening)).collect();
                if widened.iter().any(|&member| self.is_empty_anonymous_object(member)) {
                    self.union_of_supertypes(&widened)
                } else {
                    self.union(&widened)
                }
            }
            Kind::Intersection { members, .. } if ty.has(Marks::LITERAL_OBJECT) => {
                self.intersection(&members.iter().map(|&member| self.widen(member)).collect::<Types>())
            }
            // It was written, so there is nothing in it to widen.
            Kind::Array { label: Some(_), .. } | Kind::Tuple { label: Some(_), .. } => ty,
            Kind::Array { element, readonly, .. } => self.array_with(self.widen_as(*element, widening), *readonly),
            Kind::Tuple { elements, readonly, .. } => {
                let elements =
                    elements.iter().map(|element| Element { ty: self.widen(element.ty), ..*element }).collect();
                self.intern(Kind::Tuple { elements, readonly: *readonly, label: None })
            }
            _ if ty.is(Tags::NULLISH) => self.widen(ty),
            _ => ty,
        }
    }

    /// A property that only a sibling has becomes optional and `undefined`, so that it can be read on the union.
    fn widen_object(&self, shape: &Shape, siblings: &[Type], widening: Widening) -> Type {
        let literals: Vec<&Shape> = siblings
            .iter()
            .filter_map(|&sibling| self.as_shape(sibling))
            .filter(|other| other.origin.is_unwidened())
            .collect();
        let mut properties = PropertyTable::default();
        for property in &shape.properties {
            let ty = if literals.len() > 1 && property.ty.has(Marks::LITERAL_OBJECT) {
                let others = literals.iter().filter_map(|other| other.property(property.key));
                let nested: Types = others.flat_map(|other| self.variants(&other.ty).iter().copied()).collect();
                self.widen_among(property.ty, &nested, widening)
            } else {
                self.widen_as(property.ty, widening)
            };
            properties.set(Property {
                ty,
                flags: property.flags - PropertyFlags::SPREAD - PropertyFlags::WRITTEN,
                ..*property
            });
        }
        let has_spread = |other: &Shape| other.properties.iter().any(|p| p.flags.contains(PropertyFlags::SPREAD));
        let absent = if self.options.exact_optional_properties { Type::NEVER } else { Type::UNDEFINED };
        for other in literals.iter().filter(|other| !has_spread(other)).flat_map(|other| &other.properties) {
            properties.add_if_absent(Property::new(other.key, absent, PropertyFlags::OPTIONAL));
        }
        let indexes =
            shape.indexes.iter().map(|index| IndexSignature { value: self.widen(index.value), ..*index }).collect();
        let origin = if widening == Widening::Expandable { Origin::Expandable } else { Origin::Closed };
        let widened = Shape { indexes, ..Shape::of(origin, properties.finish()) };
        if widened.is_empty() && widening == Widening::Closed { Type::EMPTY_OBJECT } else { self.shape(widened) }
    }

    /// The same object literal, no longer tested for excess properties.
    pub fn stale(&self, ty: Type) -> Type {
        if !ty.has(Marks::LITERAL_OBJECT) {
            return ty;
        }
        match self.as_shape(ty) {
            Some(shape) if shape.origin == Origin::FreshLiteral => {
                let properties = shape.properties.iter().map(|p| Property { ty: self.stale(p.ty), ..*p }).collect();
                self.shape(Shape { indexes: shape.indexes.clone(), ..Shape::of(Origin::Literal, properties) })
            }
            _ => ty,
        }
    }

    pub fn is_object_literal(&self, ty: Type) -> bool {
        ty.has(Marks::LITERAL_OBJECT) && self.as_shape(ty).is_some()
    }

    pub fn is_fresh_object(&self, ty: Type) -> bool {
        ty.has(Marks::LITERAL_OBJECT) && self.as_shape(ty).is_some_and(|shape| shape.origin == Origin::FreshLiteral)
    }
}
