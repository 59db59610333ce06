//! The types of `{ ...a, ...b }` and of the rest of a destructured object.

use crate::*;

const MAX_SPREAD_COMBINATIONS: usize = 10_000;

impl Solver<'_> {
    /// The type of an object that has `right` spread over `left`.
    pub fn spread(&self, left: Type, right: Type, readonly: bool) -> Type {
        if left.is(Tags::TOP | Tags::NEVER) || right.is(Tags::TOP | Tags::NEVER) {
            return if left.is_never() || right.is_never() { Type::NEVER } else { self.union2(left, right) };
        }
        let (left, right) = (self.merge_optional_spread(left), self.merge_optional_spread(self.reduced(right)));
        if left.is(Tags::UNION) || right.is(Tags::UNION) {
            if self.variants(&left).len() * self.variants(&right).len() > MAX_SPREAD_COMBINATIONS {
                return Type::unresolved(Reason::Budget);
            }
            return self.map(left, |left| self.map(right, |right| self.spread(left, right, readonly)));
        }
        if right.is(Tags::PRIMITIVE | Tags::NON_PRIMITIVE | Tags::KEYOF) {
            return left;
        }
        if self.is_generic_object(left) || self.is_generic_object(right) {
            return self.spread_generic(left, right, readonly);
        }
        let (earlier, later) = (self.members(left), self.members(right));
        let mut properties = PropertyTable::default();
        earlier.properties.iter().for_each(|property| properties.set(*property));
        for property in later.properties.iter().filter(|property| is_copied(property)) {
            let mut copy = self.copied_property(property, readonly);
            copy.flags |= PropertyFlags::SPREAD;
            if let Some(under) = properties.get_mut(property.key).filter(|_| property.is_optional()) {
                let (kept, given) = (self.declared_type(under), self.declared_type(property));
                let given =
                    if self.options.exact_optional_properties { given } else { self.without(given, Tags::UNDEFINED) };
                copy.ty = if kept == given { kept } else { self.union_of_supertypes(&[kept, given]) };
                copy.mapper = Mapper::EMPTY;
                copy.flags.set(PropertyFlags::OPTIONAL, under.is_optional());
            }
            properties.set(copy);
        }
        let indexes =
            if left == Type::EMPTY_OBJECT { later.indexes.clone() } else { self.common_indexes(&[left, right]) };
        self.shape(Shape {
            indexes,
            ..Shape::of(origin_of_copy(&[&earlier, &later], Origin::Literal), properties.finish())
        })
    }

    /// A literal with a spread, in which the properties that are `written` out can be excess ones.
    pub fn with_written_keys(&self, spread: Type, written: &[Key]) -> Type {
        self.map(spread, |variant| match self.as_shape(variant) {
            Some(shape) if shape.origin == Origin::Literal && !written.is_empty() => {
                let mut shape = Shape { origin: Origin::FreshLiteral, ..shape.clone() };
                let own = shape.properties.iter_mut().filter(|property| written.contains(&property.key));
                own.for_each(|property| property.flags |= PropertyFlags::WRITTEN);
                self.shape(shape)
            }
            _ => variant,
        })
    }

    fn spread_generic(&self, left: Type, right: Type, readonly: bool) -> Type {
        if self.is_empty_anonymous_object(left) {
            return right;
        }
        match self.conjuncts(&left) {
            [generic @ .., last]
                if !generic.is_empty() && !self.is_generic_object(*last) && !self.is_generic_object(right) =>
            {
                self.intersection2(self.intersection(generic), self.spread(*last, right, readonly))
            }
            _ => self.intersection2(left, right),
        }
    }

    /// Spreading `T | undefined` gives each property of `T` optionally, not a union of two objects.
    fn merge_optional_spread(&self, ty: Type) -> Type {
        if !ty.is(Tags::UNION) {
            return ty;
        }
        let adds_nothing = |variant: Type| variant.is(Tags::PRIMITIVE | Tags::KEYOF) || self.is_empty_object(variant);
        let object = self.filter(ty, |variant| !adds_nothing(variant));
        if object.is_never() {
            return self.shape(Shape::of(Origin::Literal, Vec::new()));
        }
        if object.is(Tags::UNION) || self.is_generic_object(object) {
            return ty;
        }
        let members = self.members(object);
        let optional = |property| {
            let copy = self.copied_property(property, false);
            // An `undefined` that was read from an absent property cannot be told from any other, and keeps it absent.
            let is_absence =
                self.options.exact_optional_properties && members.origin.is_unwidened() && !copy.ty.is(Tags::UNDEFINED);
            Property {
                flags: copy.flags
                    | PropertyFlags::OPTIONAL
                    | if is_absence { PropertyFlags::DEFINED } else { PropertyFlags::empty() },
                ..copy
            }
        };
        let properties = members.properties.iter().filter(|property| is_copied(property)).map(optional).collect();
        self.shape(Shape {
            indexes: members.indexes.clone(),
            ..Shape::of(origin_of_copy(&[&members], Origin::Literal), properties)
        })
    }

    fn copied_property(&self, property: &Property, readonly: bool) -> Property {
        let mut flags = property.flags
            & (PropertyFlags::OPTIONAL | PropertyFlags::NUMERIC | PropertyFlags::ENUM_KEY | PropertyFlags::ATTRIBUTE);
        flags.set(PropertyFlags::READONLY, readonly);
        // A method or getter may well depend on the object that it is being copied into.
        let is_lazy = property.flags.contains(PropertyFlags::ACCESSOR) && property.mapper == Mapper::EMPTY;
        let ty = if is_lazy { property.ty } else { self.declared_type(property) };
        Property { owner: property.owner, ..Property::new(property.key, ty, flags) }
    }

    /// What is left of `source` once the properties named by `taken` are destructured.
    /// `omit` builds the standard `Omit`, for when that cannot be worked out yet.
    pub fn rest_of(&self, source: Type, taken: Type, omit: &dyn Fn(Type, Type) -> Type) -> Type {
        if source.is_any_like() {
            return source;
        }
        let source = self.without(self.reduced(source), Tags::NULLISH);
        if source.is_never() {
            return Type::EMPTY_OBJECT;
        }
        self.map(source, |source| {
            if self.is_generic_object(source) || self.is_generic_index(taken) {
                return if taken.is_never() { source } else { omit(source, taken) };
            }
            let members = self.members(source);
            let is_left = |property: &&Property| {
                is_copied(property) && !self.some(taken, |key| self.key_of(key) == Some(property.key))
            };
            let properties =
                members.properties.iter().filter(is_left).map(|p| self.copied_property(p, false)).collect();
            self.shape(Shape {
                indexes: members.indexes.clone(),
                ..Shape::of(origin_of_copy(&[&members], Origin::Closed), properties)
            })
        })
    }
}

/// A copy has whatever unlisted members its sources have.
fn origin_of_copy(sources: &[&Shape], usual: Origin) -> Origin {
    if sources.iter().any(|source| source.origin == Origin::Partial) { Origin::Partial } else { usual }
}

fn is_copied(property: &Property) -> bool {
    !property.flags.intersects(PropertyFlags::HIDDEN | PropertyFlags::PROTOTYPE)
}
