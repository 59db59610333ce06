//! Properties that a target has no place for: those of a fresh literal, of a JSX tag, and all of a source.

use super::Relater;
use crate::*;

impl Relater<'_, '_> {
    pub(super) fn has_excess_property(&self, source: Type, target: Type) -> bool {
        self.is_fresh_object(source)
            && (self.excess_property(source, target).is_some() || self.suits_no_variant(source, target))
    }

    /// A literal may have the properties of several members of a union, but each with a type that one of them allows.
    fn suits_no_variant(&self, source: Type, target: Type) -> bool {
        let objects = self.without(target, Tags::PRIMITIVE);
        if !objects.is(Tags::UNION)
            || !self.is_lenient()
            || self.is_comparing()
            || self.is_empty_object(objects)
            || self.mentions(objects, Tags::INSTANTIABLE)
        {
            return false;
        }
        let is_misfit = |property: &Property| {
            let allowed = self.filter_map(objects, |variant| {
                let own = self.own_property(variant, property.key).map(|own| self.read_type(&own));
                own.or_else(|| Some(self.index_for_key(variant, property.key)?.value))
            });
            let is_everywhere = || self.every(objects, |variant| self.own_property(variant, property.key).is_some());
            allowed.is_some_and(|allowed| {
                !is_everywhere()
                    && self.whole().related(self.stale(self.declared_type(property)), self.optional(allowed))
                        == Verdict::No
            })
        };
        !self.some(objects, |variant| self.may_have_unlisted_members(variant))
            && self.members(source).properties.iter().filter(|property| !is_copy(property)).any(is_misfit)
    }

    /// A target whose properties are all optional takes only what has at least one of them.
    pub(super) fn shares_nothing_with_weak(&self, source: Type, target: Type) -> bool {
        if !source.is(Tags::PRIMITIVE | Tags::OBJECT | Tags::INTERSECTION)
            || self.is_comparing() && !source.is(Tags::UNIT)
            || !self.is_weak(target)
        {
            return false;
        }
        let members = self.members(source);
        let has_members = !members.properties.is_empty() || members.has_signatures();
        has_members
            && members.origin != Origin::Partial
            && !self.is_instance_of(source, self.globals.object)
            && !members
                .properties
                .iter()
                .any(|property| is_custom_attribute(property) || self.knows_key(target, property.key))
    }

    fn is_weak(&self, ty: Type) -> bool {
        if ty.is(Tags::INTERSECTION) {
            return self.constituents(ty).iter().all(|&member| self.is_weak(member));
        }
        let has_required = |decl| {
            self.as_shape(self.resolve(decl, Aspect::Members)).is_some_and(|shape| {
                shape.has_signatures() || shape.properties.iter().any(|property| !property.is_optional())
            })
        };
        match self.kind(ty) {
            Kind::Reference { decl, .. } | Kind::Anonymous { decl, .. } if has_required(*decl) => false,
            Kind::Reference { .. } | Kind::Anonymous { .. } | Kind::Shape(_) | Kind::Mapped { .. } => {
                let members = self.listed(ty);
                let is_plain =
                    members.indexes.is_empty() && !members.has_signatures() && members.origin != Origin::Partial;
                is_plain && !members.properties.is_empty() && members.properties.iter().all(Property::is_optional)
            }
            _ => false,
        }
    }
}

impl Solver<'_> {
    /// A property of a fresh object literal that no object in `target` has a place for.
    pub fn excess_property(&self, source: Type, target: Type) -> Option<Key> {
        let shape = self.as_shape(source).filter(|shape| shape.origin == Origin::FreshLiteral)?;
        if !self.lists_its_keys(target)
            || self.is_empty_object(target)
            || self.some(target, |variant| self.is_instance_of(variant, self.globals.object))
        {
            return None;
        }

        let written = || shape.properties.iter().filter(|property| !is_copy(property));
        let tags = written()
            .filter(|property| self.is_discriminant(target, property.key))
            .map(|property| (property.key, self.declared_type(property)));
        let target = self.discriminate(target, &tags.collect::<Vec<_>>());
        written().map(|property| property.key).find(|&key| !self.knows_key(target, key))
    }

    /// Whether a JSX tag spells out an attribute that its component has no place for.
    pub fn has_excess_attribute(&self, attributes: Type, props: Type) -> bool {
        let is_excess = |property: &Property| {
            property.flags.contains(PropertyFlags::ATTRIBUTE)
                && !is_custom_attribute(property)
                && !self.knows_key(props, property.key)
        };
        self.as_shape(attributes)
            .is_some_and(|shape| self.lists_its_keys(props) && shape.properties.iter().any(is_excess))
    }

    fn lists_its_keys(&self, ty: Type) -> bool {
        match self.kind(ty) {
            Kind::Union { members, .. } => members.iter().any(|&member| self.lists_its_keys(member)),
            Kind::Intersection { members, .. } => members.iter().all(|&member| self.lists_its_keys(member)),
            Kind::NoInfer(inner) => self.lists_its_keys(*inner),
            _ => ty.is(Tags::OBJECT | Tags::NON_PRIMITIVE),
        }
    }

    fn knows_key(&self, ty: Type, key: Key) -> bool {
        if let Kind::NoInfer(inner) = *self.kind(ty) {
            return self.knows_key(inner, key);
        }
        if ty.is(Tags::COMPOSITE) {
            return self.constituents(ty).iter().any(|&member| self.knows_key(member, key));
        }
        let by_index = || {
            self.index_for_key(ty, key).is_some()
                || matches!(key, Key::Symbol(_)) && self.index_signature(ty, Type::STRING).is_some()
        };
        ty.is(Tags::OBJECT)
            && (self.own_property(ty, key).is_some()
                || by_index()
                || self.is_generic_mapped(ty)
                || self.may_have_unlisted_members(ty))
    }
}

/// Came into a literal by a spread.
fn is_copy(property: &Property) -> bool {
    property.flags & (PropertyFlags::SPREAD | PropertyFlags::WRITTEN) == PropertyFlags::SPREAD
}

/// One like `data-id`, which every component takes.
fn is_custom_attribute(property: &Property) -> bool {
    property.flags.contains(PropertyFlags::ATTRIBUTE) && matches!(property.key, Key::Name(name) if name.contains('-'))
}
