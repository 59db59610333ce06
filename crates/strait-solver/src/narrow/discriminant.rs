//! Telling the members of a union apart by one of their properties.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::memo::topic;
use crate::*;

/// A union smaller than this is searched instead of indexed.
const LEAST_TO_INDEX: usize = 10;

/// The members of a union by the literal values that they have for one property.
pub(crate) type DiscriminantIndex = FxHashMap<Type, SmallVec<[Type; 1]>>;

impl Solver<'_> {
    /// Whether the members of a union differ in this property, and at least one has a literal type for it.
    pub fn is_discriminant(&self, union: Type, key: Key) -> bool {
        union.is(Tags::UNION)
            && self.remembered(topic::IsDiscriminant, (union, key), || {
                let properties: Vec<Property> = self.properties_of(self.constituents(union), key).flatten().collect();
                if properties.iter().all(|property| *property == properties[0]) {
                    return false;
                }
                let types: Vec<Type> = properties.iter().map(|property| self.read_type(property)).collect();
                let is_literal = |&ty: &Type| !ty.is_never() && self.is_finite(ty) || self.is_pattern(ty);
                types.iter().any(|&ty| !self.same_variants(ty, types[0]))
                    && types.iter().any(is_literal)
                    && !types.iter().any(|&ty| self.is_generic(ty))
            })
    }

    pub(super) fn narrow_by_discriminant(
        &self,
        ty: Type,
        key: Key,
        is_optional: bool,
        guard: &TypeGuard,
        sense: bool,
    ) -> Type {
        if sense && let Some(found) = self.variants_with_tags(ty, key, guard) {
            return found;
        }
        let may_skip = is_optional && self.options.strict_null_checks && self.mentions(ty, Tags::NULLISH);
        let object = if may_skip { self.keep(ty, Values::NULLISH.others()) } else { ty };
        let Some(all_values) = self.property_type(object, key) else { return ty };
        let passing = self.narrow_type(self.optional_if(all_values, may_skip), guard, sense);
        if passing.is_unresolved() {
            return if ty.is(Tags::UNION) { passing } else { ty };
        }
        self.filter(ty, |variant| {
            let own = self.property_or_index_type(variant, key).unwrap_or(Type::UNKNOWN);
            !own.is_never() && !passing.is_never() && (self.has_variant(passing, own) || self.may_overlap(passing, own))
        })
    }

    fn variants_with_tags(&self, ty: Type, key: Key, guard: &TypeGuard) -> Option<Type> {
        let tags = match guard {
            TypeGuard::StrictlyEquals(tag) => std::slice::from_ref(tag),
            TypeGuard::OneOf(tags) => tags,
            _ => return None,
        };
        let is_nullable = [Type::NULL, Type::UNDEFINED].iter().any(|&absent| self.has_variant(ty, absent));
        let index = self.discriminant_index(if is_nullable { self.without(ty, Tags::NULLISH) } else { ty }, key)?;
        let found = tags.iter().map(|&tag| index.get(&self.regular(tag))).collect::<Option<Vec<_>>>()?;
        Some(self.union_of(found.into_iter().flatten().copied()))
    }

    /// `None` unless the union is large, and each member has only literals for the property.
    fn discriminant_index(&self, union: Type, key: Key) -> Option<Arc<DiscriminantIndex>> {
        if !union.is(Tags::UNION) || self.constituents(union).len() < LEAST_TO_INDEX {
            return None;
        }
        self.remembered(topic::Discriminants, (union, key), || {
            let mut index = DiscriminantIndex::default();
            for &variant in self.constituents(union) {
                let tags = self.property_type(variant, key).filter(|&tags| self.is_finite(tags))?;
                self.variants(&tags).iter().for_each(|&tag| index.entry(self.regular(tag)).or_default().push(variant));
            }
            Some(Arc::new(index))
        })
    }

    /// The one member of a large union that has the same tag as `object`.
    pub(crate) fn variant_with_same_tag(&self, object: Type, union: Type) -> Option<Type> {
        let variants = self.variants(&union);
        if variants.len() < LEAST_TO_INDEX || !object.is(Tags::OBJECT | Tags::INTERSECTION) {
            return None;
        }
        let first = self.members(*variants.iter().find(|variant| variant.is(Tags::OBJECT | Tags::INTERSECTION))?);
        let key = first
            .properties
            .iter()
            .find(|property| {
                !property.flags.contains(PropertyFlags::METHOD) && self.read_type(property).is(Tags::UNIT)
            })?
            .key;
        let tag = self.regular(self.property_type(object, key)?);
        match **self.discriminant_index(self.without(union, Tags::PRIMITIVE), key)?.get(&tag)? {
            [only] => Some(only),
            _ => None,
        }
    }

    /// The members of a union that an object with these property types may be meant as.
    /// A property that would rule out every member is ignored.
    pub fn discriminate(&self, union: Type, properties: &[(Key, Type)]) -> Type {
        if properties.is_empty() {
            return union;
        }
        let mut remaining = self.without(union, Tags::PRIMITIVE);
        for &(key, given) in properties {
            let verdict = |variant| {
                self.property_or_index_type(variant, key)
                    .map(|wanted| self.some(given, |value| self.is_assignable(value, wanted)))
            };
            if self.some(remaining, |variant| verdict(variant) == Some(true)) {
                remaining = self.filter(remaining, |variant| verdict(variant) != Some(false));
            }
        }
        if remaining.is_never() { union } else { remaining }
    }
}
