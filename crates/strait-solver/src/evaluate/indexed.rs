//! `T[K]`, as a type and as an element access.

use crate::solver::{Operation, Types};
use crate::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Type,
    /// An expression, where an index signature may give `undefined`.
    Read,
    /// An assignment, which must suit every key that the index may be.
    Write,
}

impl Solver<'_> {
    pub fn indexed(&self, object: Type, index: Type) -> Type {
        self.try_indexed(object, index, Access::Type).unwrap_or_else(|| {
            if self.may_have_unlisted_members(object) { Type::unresolved(Reason::MissingMember) } else { Type::UNKNOWN }
        })
    }

    /// `None` if the object has nothing under some key that the index may be.
    pub fn try_indexed(&self, object: Type, index: Type, access: Access) -> Option<Type> {
        if let Some(spreading) = [object, index].into_iter().find(|ty| ty.is_unresolved() || *ty == Type::WILDCARD) {
            return Some(spreading);
        }
        let object = self.reduced(object);
        // In a plain dictionary, `"toString"` is a key like any other.
        let is_unusual = self.is_generic_index(index) || self.some(index, |key| self.names_universal_property(key));
        let index = if is_unusual && self.has_only_string_index(object) && self.is_string_or_number(index) {
            Type::STRING
        } else {
            self.regular(index)
        };
        if self.is_deferred_access(object, index, access) {
            let is_top = object.is(Tags::ANY | Tags::UNKNOWN);
            return Some(if is_top { object } else { self.intern(Kind::Indexed { object, index }) });
        }
        if !index.is(Tags::UNION) {
            return self.lookup_index(object, index, access);
        }
        // The values of a parameter that is not yet inferred are none, which is worth inferring from.
        if object == Type::PENDING && access == Access::Type {
            return Some(Type::NEVER);
        }
        let found = self.constituents(index).iter().map(|&key| self.lookup_index(object, key, access));
        let found = found.collect::<Option<Types>>()?;
        Some(if access == Access::Write { self.intersection(&found) } else { self.union(&found) })
    }

    fn names_universal_property(&self, index: Type) -> bool {
        let declared = |key| self.as_shape(self.resolve(self.globals.object?, Aspect::Members))?.property(key);
        index.is(Tags::STRING_LITERAL) && self.key_of(index).and_then(declared).is_some()
    }

    fn is_string_or_number(&self, index: Type) -> bool {
        self.is_assignable(index, Type::STRING) || self.is_assignable(index, Type::NUMBER)
    }

    fn has_only_string_index(&self, object: Type) -> bool {
        if object.is(Tags::COMPOSITE) {
            return self.constituents(object).iter().all(|&member| self.has_only_string_index(member));
        }
        object.is(Tags::OBJECT) && !self.is_generic_mapped(object) && !self.is_array_or_tuple(object) && {
            let members = self.members(object);
            members.properties.is_empty() && matches!(*members.indexes, [IndexSignature { key: Type::STRING, .. }])
        }
    }

    fn is_deferred_access(&self, object: Type, index: Type, access: Access) -> bool {
        if self.is_generic_index(index) {
            return true;
        }
        if let Some(elements) = self.tuple_elements(object) {
            let fixed = self.fixed_length(elements);
            let is_fixed = |key| self.key_of(key).and_then(Key::as_index).is_some_and(|at| at < fixed);
            return self.is_generic_tuple(object) && !self.every(index, is_fixed);
        }
        // An expression looks through a generic object to its constraint.
        access == Access::Type && self.is_generic_object(object)
    }

    fn lookup_index(&self, object: Type, index: Type, access: Access) -> Option<Type> {
        if object.is(Tags::ANY | Tags::NEVER) {
            return Some(object);
        }
        let key = self.key_of(index);
        if let Some(property) = key.and_then(|key| self.property(object, key)) {
            return Some(if access == Access::Write { self.write_type(&property) } else { self.read_type(&property) });
        }
        let apparent = self.apparent(object);
        if apparent.is(Tags::ANY_LIKE | Tags::NEVER) {
            return Some(apparent);
        }
        let unchecked = |ty| self.optional_if(ty, access == Access::Read && self.options.unchecked_index_is_undefined);
        if key.and_then(Key::as_index).is_some() && self.every(apparent, |variant| self.is_tuple(variant)) {
            return Some(unchecked(self.map(apparent, |tuple| self.beyond_fixed_elements(tuple))));
        }
        if index.is(Tags::NULLISH) {
            return None;
        }
        let signature = self.applicable_index(apparent, index).or_else(|| {
            let is_key = index.is_never() || self.is_assignable(index, self.any_key());
            self.index_signature(apparent, Type::STRING).filter(|_| is_key)
        });
        match signature {
            Some(signature) => Some(unchecked(signature.value)),
            None if index.is(Tags::NEVER | Tags::ANY) => Some(index),
            None => self.as_shape(apparent).filter(|shape| shape.origin == Origin::Expandable).map(|_| Type::ANY),
        }
    }

    /// What a tuple holds past the elements that have a place of their own.
    pub(crate) fn beyond_fixed_elements(&self, tuple: Type) -> Type {
        let elements = self.tuple_elements(tuple).unwrap_or_default();
        match &elements[self.fixed_length(elements)..] {
            [] => Type::UNDEFINED,
            rest => self.union_of_elements(rest),
        }
    }

    /// An equivalent of a generic `T[K]` that is easier to relate, when it is read.
    #[inline]
    pub fn simplified(&self, ty: Type) -> Type {
        if !ty.is(Tags::INDEXED) {
            return ty;
        }
        self.derive(Operation::Simplify, ty, ty, || self.simplify_indexed(ty, Access::Read))
    }

    pub(crate) fn simplified_for_write(&self, ty: Type) -> Type {
        if !ty.is(Tags::INDEXED) {
            return ty;
        }
        self.guarded(Operation::Simplify, ty, || self.simplify_indexed(ty, Access::Write)).unwrap_or(ty)
    }

    fn simplify_indexed(&self, ty: Type, access: Access) -> Type {
        let Kind::Indexed { object, index } = *self.kind(ty) else { return ty };
        let simplify = |ty| if access == Access::Write { self.simplified_for_write(ty) } else { self.simplified(ty) };
        let (object, index) = (simplify(object), simplify(index));
        let combine = |parts: Types, all: bool| {
            if all || access == Access::Write { self.intersection(&parts) } else { self.union(&parts) }
        };
        if index.is(Tags::UNION) {
            return combine(
                self.constituents(index).iter().map(|&key| simplify(self.indexed(object, key))).collect(),
                false,
            );
        }
        if object.is(Tags::COMPOSITE) && !index.is(Tags::INSTANTIABLE) && !self.has_deferred_keys(object) {
            let parts = self.constituents(object).iter().map(|&member| simplify(self.indexed(member, index)));
            return combine(parts.collect(), object.is(Tags::INTERSECTION));
        }
        if let Some(elements) = self.tuple_elements(object).filter(|_| index.is(Tags::NUMBER_LIKE)) {
            let skipped = if index == Type::NUMBER { 0 } else { self.fixed_length(elements) };
            return combine(elements[skipped..].iter().map(|element| self.element_type(element)).collect(), false);
        }
        if self.is_generic_mapped(object) && !self.renames_keys(object) {
            return self.map(self.mapped_value_at(object, index), simplify);
        }
        ty
    }
}
