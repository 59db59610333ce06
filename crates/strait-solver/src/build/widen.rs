//! Widening: from the type of an expression to the type of a variable that it initialises.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::solver::{Operation, Types};
use crate::*;

/// How many absent properties the literals of one union may be given in all.
const MAX_ABSENT_PROPERTIES: usize = 50_000;

/// The literals that one place may hold.
struct Siblings<'a> {
    literals: Vec<&'a Shape>,
    /// The keys that any of them spells out. `None` if there are too many to give to each.
    keys: Option<Vec<Key>>,
    /// The same for each property that holds literals in turn.
    nested: RefCell<FxHashMap<Key, Rc<Siblings<'a>>>>,
}

/// What a widened object literal becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Widening {
    Closed,
    /// It may gain properties, as in JavaScript that is checked loosely.
    Expandable,
}

impl<'a> Solver<'a> {
    /// Makes object literals ordinary object types and, without `strictNullChecks`, `null` and `undefined` `any`.
    pub fn widen(&self, ty: Type) -> Type {
        if ty.is(Tags::NULLISH) && !self.options.strict_null_checks {
            return Type::ANY;
        }
        let is_loose_array = !self.options.strict_null_checks && self.is_array_or_tuple(ty);
        if !ty.has(Marks::LITERAL_OBJECT) && !is_loose_array {
            return ty;
        }
        self.derive(Operation::Widen, ty, ty, || self.widen_among(ty, None, Widening::Closed))
    }

    /// Like [`Self::widen`], with a say in what the object literals in the type become.
    pub fn widen_as(&self, ty: Type, widening: Widening) -> Type {
        match widening {
            Widening::Expandable if ty.has(Marks::LITERAL_OBJECT) => {
                self.nested(|| self.widen_among(ty, None, widening)).unwrap_or(ty)
            }
            _ => self.widen(ty),
        }
    }

    fn siblings(&self, types: impl Iterator<Item = Type>) -> Siblings<'a> {
        let literals: Vec<&Shape> =
            types.filter_map(|ty| self.as_shape(ty)).filter(|shape| shape.origin.is_unwidened()).collect();
        let has_spread = |shape: &Shape| shape.properties.iter().any(|p| p.flags.contains(PropertyFlags::SPREAD));
        let written = literals.iter().filter(|shape| !has_spread(shape)).flat_map(|shape| &shape.properties);
        let mut seen = FxHashSet::default();
        let keys: Vec<Key> = written.map(|property| property.key).filter(|&key| seen.insert(key)).collect();
        let absent: usize = literals.iter().map(|shape| keys.len().saturating_sub(shape.properties.len())).sum();
        Siblings { keys: (absent <= MAX_ABSENT_PROPERTIES).then_some(keys), literals, nested: RefCell::default() }
    }

    fn siblings_under(&self, siblings: &Siblings<'a>, key: Key) -> Rc<Siblings<'a>> {
        let values = siblings.literals.iter().filter_map(|shape| shape.property(key));
        let gather = || Rc::new(self.siblings(values.flat_map(|value| self.variants(&value.ty).iter().copied())));
        siblings.nested.borrow_mut().entry(key).or_insert_with(gather).clone()
    }

    fn widen_among(&self, ty: Type, siblings: Option<&Siblings<'a>>, widening: Widening) -> Type {
        match self.kind(ty) {
            Kind::Shape(shape) if shape.origin.is_unwidened() => self.widen_object(shape, siblings, widening),
            Kind::Union { members, .. } if ty.has(Marks::LITERAL_OBJECT) => {
                let own = siblings.is_none().then(|| self.siblings(members.iter().copied()));
                let siblings = siblings.or(own.as_ref());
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
    fn widen_object(&self, shape: &Shape, siblings: Option<&Siblings<'a>>, widening: Widening) -> Type {
        let siblings = siblings.filter(|siblings| siblings.literals.len() > 1);
        let mut properties = PropertyTable::default();
        for property in &shape.properties {
            let ty = match siblings.filter(|_| property.ty.has(Marks::LITERAL_OBJECT)) {
                Some(siblings) => {
                    self.widen_among(property.ty, Some(&self.siblings_under(siblings, property.key)), widening)
                }
                None => self.widen_as(property.ty, widening),
            };
            properties.set(Property {
                ty,
                flags: property.flags - PropertyFlags::SPREAD - PropertyFlags::WRITTEN,
                ..*property
            });
        }
        let absent = if self.options.exact_optional_properties { Type::NEVER } else { Type::UNDEFINED };
        for &key in siblings.iter().flat_map(|siblings| &siblings.keys).flatten() {
            properties.add_if_absent(Property::new(key, absent, PropertyFlags::OPTIONAL));
        }
        let indexes =
            shape.indexes.iter().map(|index| IndexSignature { value: self.widen(index.value), ..*index }).collect();
        let origin = match widening {
            _ if siblings.is_some_and(|siblings| siblings.keys.is_none()) => Origin::Partial,
            Widening::Expandable => Origin::Expandable,
            Widening::Closed => Origin::Closed,
        };
        let widened = Shape { indexes, ..Shape::of(origin, properties.finish()) };
        if widened.is_empty() && origin == Origin::Closed { Type::EMPTY_OBJECT } else { self.shape(widened) }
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
