//! Mapped types.

use crate::solver::Types;
use crate::*;

const MOST_LOOKED_UP: usize = 16;

/// A mapped type's parts, and its arguments.
#[derive(Clone, Copy)]
pub(crate) struct MappedView<'a> {
    parts: &'a MappedParts,
    pub mapper: Mapper,
}

impl std::ops::Deref for MappedView<'_> {
    type Target = MappedParts;

    fn deref(&self) -> &MappedParts {
        self.parts
    }
}

impl<'a> Solver<'a> {
    pub(crate) fn mapped_view(&self, ty: Type) -> Option<MappedView<'a>> {
        let Kind::Mapped { decl, mapper } = *self.kind(ty) else { return None };
        self.view_of(decl, mapper)
    }

    fn view_of(&self, decl: Decl, mapper: Mapper) -> Option<MappedView<'a>> {
        match self.kind(self.resolve(decl, Aspect::Parts)) {
            Kind::MappedParts(parts) => Some(MappedView { parts, mapper }),
            _ => None,
        }
    }

    /// The `T` of `[K in keyof T]`, before it is instantiated.
    fn keyof_operand(&self, view: &MappedView) -> Option<Type> {
        match self.kind(view.keys) {
            Kind::Keyof(operand) => Some(*operand),
            _ => None,
        }
    }

    /// The `T` of `[K in keyof T]`.
    pub fn homomorphic_source(&self, ty: Type) -> Option<Type> {
        let view = self.mapped_view(ty)?;
        Some(self.instantiate(self.keyof_operand(&view)?, view.mapper))
    }

    /// The type parameter whose keys a mapped type is written to range over, as in `keyof T` or `keyof Partial<T>`.
    fn mapped_parameter(&self, view: &MappedView) -> Option<Type> {
        let operand = self.keyof_operand(view).filter(|operand| operand.has(Marks::PARAMS))?;
        match *self.kind(if operand.is(Tags::PARAM) { view.keys } else { self.keyof(operand) }) {
            Kind::Keyof(inner) if inner.is(Tags::PARAM) => Some(inner),
            _ => None,
        }
    }

    pub fn maps_parameter(&self, ty: Type) -> bool {
        self.mapped_view(ty).and_then(|view| self.mapped_parameter(&view)).is_some()
    }

    /// The type whose modifiers a mapped type keeps.
    pub(crate) fn modifiers_source(&self, ty: Type) -> Option<Type> {
        let view = self.mapped_view(ty)?;
        Some(self.instantiate(view.source?, view.mapper))
    }

    /// One that maps the keys of a parameter goes through unions, leaves primitives alone, and keeps arrays arrays.
    pub fn mapped(&self, decl: Decl, mapper: Mapper) -> Type {
        let plain = |mapper| self.intern(Kind::Mapped { decl, mapper });
        let Some(view) = self.view_of(decl, mapper) else { return plain(mapper) };
        let Some(variable) = self.mapped_parameter(&view) else {
            let has_wildcard = self.pairs(mapper).iter().any(|pair| pair.1 == Type::WILDCARD);
            return if has_wildcard && self.keys_of_view(&view) == Type::WILDCARD {
                Type::WILDCARD
            } else {
                plain(mapper)
            };
        };
        let argument = self.reduced(self.instantiate(variable, mapper));
        let result = self.map(argument, |source| {
            let mapper = if source == argument {
                mapper
            } else {
                self.extend_mapper(self.mapper_of(self.captured(mapper)), &[(variable, source)])
            };
            let view = MappedView { mapper, ..view };
            let is_array_constrained =
                || self.constraint(variable).is_some_and(|ty| self.every(ty, |ty| self.is_array_or_tuple(ty)));
            let again = |source| self.mapped(decl, self.extend_mapper(mapper, &[(variable, source)]));
            match self.kind(source) {
                _ if source == Type::WILDCARD
                    || source.is(Tags::UNRESOLVED | Tags::PRIMITIVE | Tags::NON_PRIMITIVE) =>
                {
                    source
                }
                _ if view.rename.is_some() => plain(mapper),
                Kind::Array { readonly, .. } => self.mapped_array(&view, *readonly),
                _ if source.is(Tags::ANY) && is_array_constrained() => self.mapped_array(&view, false),
                Kind::Tuple { elements, readonly, .. } => self.mapped_tuple(&view, elements, *readonly, &again),
                Kind::Intersection { members, .. } if members.iter().all(|&member| self.is_array_or_tuple(member)) => {
                    self.intersection(&members.iter().map(|&member| again(member)).collect::<Types>())
                }
                _ => plain(mapper),
            }
        });
        // The union goes by the name of the whole, which is how `Partial<A | B>` is known to be a `Partial`.
        let is_spread = argument.is(Tags::UNION) && result.is(Tags::UNION) && result != argument;
        match is_spread.then(|| self.alias_of(plain(mapper))).flatten().map(|alias| self.kind(alias)) {
            Some(Kind::Alias { decl, args }) => self.with_alias(result, *decl, self.items(*args)),
            _ => result,
        }
    }

    fn mapped_array(&self, view: &MappedView, readonly: bool) -> Type {
        let element = self.value_for(view, Type::NUMBER);
        let element = if view.optional == Some(false) { self.without(element, Tags::UNDEFINED) } else { element };
        self.array_with(self.optional_if(element, view.optional == Some(true)), view.readonly.unwrap_or(readonly))
    }

    fn mapped_tuple(
        &self,
        view: &MappedView,
        elements: &[Element],
        readonly: bool,
        again: &dyn Fn(Type) -> Type,
    ) -> Type {
        let fixed = self.fixed_length(elements);
        let map_element = |(at, element): (usize, &Element)| {
            let mut ty = match element.arity {
                _ if at < fixed => self.value_for(view, self.key_type(Key::from_index(at))),
                Arity::Variadic => again(element.ty),
                _ => self.array_element(again(self.array(element.ty))).unwrap_or(Type::UNKNOWN),
            };
            let arity = match (element.arity, view.optional) {
                (Arity::Required, Some(true)) => Arity::Optional,
                (Arity::Optional, Some(false)) => Arity::Required,
                (arity, _) => arity,
            };
            if element.arity == Arity::Optional {
                ty = self.without(ty, Tags::UNDEFINED);
            }
            Element { ty, arity, ..*element }
        };
        self.tuple(&elements.iter().enumerate().map(map_element).collect::<Vec<_>>(), view.readonly.unwrap_or(readonly))
    }

    fn keys_of_view(&self, view: &MappedView) -> Type {
        match self.keyof_operand(view) {
            Some(operand) => self.keyof(self.instantiate(operand, view.mapper)),
            None => self.instantiate(view.keys, view.mapper),
        }
    }

    /// What the parameter of a mapped type ranges over.
    pub fn mapped_keys(&self, ty: Type) -> Type {
        self.mapped_view(ty).map_or(Type::unresolved(Reason::Circular), |view| self.keys_of_view(&view))
    }

    pub(crate) fn mapper_for(&self, view: &MappedView, key: Type) -> Mapper {
        self.extend_mapper(view.mapper, &[(view.param, key)])
    }

    pub(crate) fn value_for(&self, view: &MappedView, key: Type) -> Type {
        self.instantiate(self.force(view.value), self.mapper_for(view, key))
    }

    pub(crate) fn name_for(&self, view: &MappedView, key: Type) -> Type {
        view.rename.map_or(key, |rename| self.instantiate(rename, self.mapper_for(view, key)))
    }

    /// What a generic mapped type has under `key`.
    pub fn mapped_value_at(&self, ty: Type, key: Type) -> Type {
        let Some(view) = self.mapped_view(ty) else { return Type::unresolved(Reason::Circular) };
        self.optional_if(self.value_for(&view, key), self.optionality(ty) == Some(true))
    }

    /// Whether a mapped type, or the mapped types that it is made from, adds or removes `?`.
    pub(crate) fn optionality(&self, ty: Type) -> Option<bool> {
        self.mapped_view(ty)?.optional.or_else(|| self.optionality(self.modifiers_source(ty)?))
    }

    pub fn is_generic_mapped(&self, ty: Type) -> bool {
        if !ty.has(Marks::PARAMS) || !ty.is(Tags::OBJECT) {
            return false;
        }
        self.mapped_view(ty).is_some_and(|view| {
            let keys = self.keys_of_view(&view);
            self.is_generic_index(keys) || view.rename.is_some() && self.is_generic_index(self.name_for(&view, keys))
        })
    }

    /// Generic, and with no `as` clause.
    pub fn is_plain_generic_mapped(&self, ty: Type) -> bool {
        self.is_generic_mapped(ty) && self.mapped_view(ty).is_some_and(|view| view.rename.is_none())
    }

    /// Whether an `as` clause does more than leave keys out.
    pub fn renames_keys(&self, ty: Type) -> bool {
        self.mapped_view(ty).is_some_and(|view| {
            view.rename.is_some() && !self.is_assignable(self.name_for(&view, view.param), view.param)
        })
    }

    /// The keys of a generic mapped type with an `as` clause.
    pub(crate) fn renamed_keys(&self, ty: Type) -> Option<Type> {
        let view = self.mapped_view(ty).filter(|view| view.rename.is_some())?;
        Some(self.name_for(&view, self.keys_of_view(&view)))
    }

    pub(crate) fn mapped_members(&self, ty: Type) -> Shape {
        let Some(view) = self.mapped_view(ty) else { return Shape::of(Origin::Partial, Vec::new()) };
        let source = view.source.map(|source| self.instantiate(source, view.mapper));
        let (keys, mut is_partial) = self.keys_to_map(&view, source);
        // For many keys, listing the source's members once is quicker than looking each up.
        let listed = source
            .filter(|source| keys.len() > MOST_LOOKED_UP && !source.is(Tags::UNION))
            .map(|source| self.members(source));
        let original_at = |key| {
            // Only its flags matter, unless optional properties are exact.
            let of_union = || {
                let union = source.filter(|it| it.is(Tags::UNION) && !self.options.exact_optional_properties)?;
                Some(Property::new(key, Type::UNKNOWN, self.flags_in_union(union, key)?))
            };
            let known = listed.as_ref().and_then(|listed| listed.property(key).copied());
            known.or_else(of_union).or_else(|| self.property(source?, key))
        };
        let mut properties = PropertyTable::default();
        let mut indexes: Vec<IndexSignature> = Vec::new();
        for key in keys {
            let names = self.name_for(&view, key);
            is_partial |= names.is_unresolved();
            for &name in self.variants(&names) {
                if let Some(own_key) = self.key_of(name) {
                    // Keys that are renamed alike make one property, whose `K` is their union.
                    let earlier = view.rename.and_then(|_| {
                        properties.get_mut(own_key).map(|earlier| self.instantiate(view.param, earlier.mapper))
                    });
                    let original = self.key_of(key).and_then(original_at);
                    let flags = self.mapped_flags(&view, original);
                    let mapper = self.mapper_for(&view, earlier.map_or(key, |earlier| self.union2(earlier, key)));
                    properties
                        .set(self.keyed_by(Property { mapper, ..Property::new(own_key, view.value, flags) }, name));
                } else if let Some(index_key) = self.index_key_for(name) {
                    let value = self.optional_if(self.value_for(&view, key), view.optional == Some(true));
                    match indexes.iter_mut().find(|index| index.key == index_key) {
                        Some(index) => index.value = self.union2(index.value, value),
                        None => indexes.push(IndexSignature {
                            key: index_key,
                            value,
                            readonly: view.readonly == Some(true),
                        }),
                    }
                }
            }
        }
        Shape { indexes, ..Shape::of(if is_partial { Origin::Partial } else { Origin::Closed }, properties.finish()) }
    }

    pub(crate) fn count_of_keys(&self, view: &MappedView) -> usize {
        match self.keyof_operand(view).and(view.source) {
            Some(source) => self.listed(self.instantiate(source, view.mapper)).properties.len(),
            None => self.variants(&self.keys_of_view(view)).len(),
        }
    }

    /// The keys, and whether there may be more.
    fn keys_to_map(&self, view: &MappedView, source: Option<Type>) -> (Vec<Type>, bool) {
        let Some(source) = source.filter(|_| self.keyof_operand(view).is_some()) else {
            let keys = self.lower_bound_of_keys(self.keys_of_view(view));
            return (self.variants(&keys).to_vec(), keys.is_unresolved());
        };
        if self.apparent(source).is(Tags::ANY) {
            return (vec![Type::STRING], false);
        }
        let members = self.members(source);
        let visible = members.properties.iter().filter(|property| !property.flags.intersects(PropertyFlags::HIDDEN));
        let keys = visible
            .map(|property| self.property_key_type(property))
            .chain(members.indexes.iter().map(|index| index.key));
        (keys.collect(), members.origin == Origin::Partial)
    }

    /// The keys that a generic key type is sure to include.
    fn lower_bound_of_keys(&self, keys: Type) -> Type {
        match self.kind(keys) {
            _ if !keys.has(Marks::PARAMS) => keys,
            Kind::Keyof(operand) if self.apparent(*operand) != *operand => self.keyof(self.apparent(*operand)),
            Kind::Union { .. } => self.map(keys, |key| self.lower_bound_of_keys(key)),
            Kind::Intersection { members, .. } => {
                self.intersection(&members.iter().map(|&key| self.lower_bound_of_keys(key)).collect::<Types>())
            }
            Kind::Conditional { .. } => {
                self.with_checked_type(keys, |check| self.lower_bound_of_keys(check)).unwrap_or(keys)
            }
            _ => keys,
        }
    }

    fn mapped_flags(&self, view: &MappedView, original: Option<Property>) -> PropertyFlags {
        let had = |flag| original.is_some_and(|property| property.flags.contains(flag));
        let mut flags = PropertyFlags::empty();
        flags.set(PropertyFlags::OPTIONAL, view.optional.unwrap_or(had(PropertyFlags::OPTIONAL)));
        flags.set(PropertyFlags::READONLY, view.readonly.unwrap_or(had(PropertyFlags::READONLY)));

        let drops_undefined = match original.filter(Property::is_optional) {
            Some(original) if self.options.exact_optional_properties => {
                !self.mentions(self.declared_type(&original), Tags::UNDEFINED)
            }
            Some(_) => view.optional == Some(false),
            None => false,
        };
        flags.set(PropertyFlags::DEFINED, drops_undefined);
        flags
    }

    /// The key of the index signature that a key type calls for, if any.
    pub fn index_key_for(&self, key: Type) -> Option<Type> {
        match key {
            _ if key.is(Tags::ANY) => Some(Type::STRING),
            _ if key.is(Tags::NUMBER_ENUM) => Some(Type::NUMBER),
            _ if key.is(Tags::STRING | Tags::NUMBER | Tags::SYMBOL) || self.is_pattern(key) => Some(key),
            _ if key.is(Tags::INTERSECTION) && !self.is_generic(key) => {
                self.constituents(key).iter().any(|&part| self.index_key_for(part).is_some()).then_some(key)
            }
            _ => None,
        }
    }
}
