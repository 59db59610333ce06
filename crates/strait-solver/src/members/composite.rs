//! The members of unions and intersections.

use crate::solver::{Operation, Types};
use crate::*;

impl Solver<'_> {
    pub(super) fn intersection_members(&self, this: Type, parts: &[Members]) -> Shape {
        let mut shape = Shape::default();
        let mut properties = PropertyTable::default();
        for part in parts {
            for property in &part.properties {
                match properties.get_mut(property.key) {
                    Some(earlier) => {
                        *earlier = self.intersect_properties(this, &[*earlier, *property]).unwrap_or(*earlier)
                    }
                    None => properties.set(*property),
                }
            }
            let new_calls: Vec<Signature> = part
                .calls
                .iter()
                .copied()
                .filter(|&call| !shape.calls.iter().any(|&known| self.is_same_signature(known, call)))
                .collect();
            append_signatures(&mut shape.calls, &new_calls);
            for index in &part.indexes {
                match shape.indexes.iter_mut().find(|known| known.key == index.key) {
                    Some(known) => known.value = self.intersection2(self.force(known.value), self.force(index.value)),
                    None => shape.indexes.push(*index),
                }
            }
        }
        if parts.iter().any(|part| part.origin == Origin::Partial) {
            shape.origin = Origin::Partial;
        } else if parts.iter().all(|part| part.origin != Origin::Open || part.is_empty()) {
            shape.origin = Origin::Closed;
        }
        Shape { properties: properties.finish(), constructs: self.mixed_constructors(parts), ..shape }
    }

    /// A constructor of `(...args: any[])` is a mixin: it adds its instance type to what the others construct.
    fn mixed_constructors(&self, parts: &[Members]) -> Vec<Signature> {
        let is_mixin = |part: &Members| matches!(*part.constructs, [only] if !only.is_generic() && self.parameters(only).takes_anything(self));
        let constructors: Vec<&Members> = parts.iter().filter(|part| !part.constructs.is_empty()).collect();
        let (mut mixins, mut others): (Vec<&Members>, Vec<&Members>) =
            constructors.into_iter().partition(|part| is_mixin(part));
        if others.is_empty() && !mixins.is_empty() {
            others.push(mixins.remove(0));
        }
        let mixed_in: Types = mixins.iter().map(|mixin| self.return_type(mixin.constructs[0])).collect();
        let mix = |&signature: &Signature| match *mixed_in {
            [] => signature,
            _ => self.with_return_type(
                signature,
                self.intersection2(self.intersection(&mixed_in), self.return_type(signature)),
            ),
        };
        others.iter().flat_map(|part| &part.constructs).map(mix).collect()
    }

    pub(super) fn intersect_properties(&self, this: Type, shared: &[Property]) -> Option<Property> {
        let (first, rest) = shared.split_first()?;
        if rest.iter().all(|other| other == first) {
            return Some(*first);
        }
        let in_all = shared.iter().fold(PropertyFlags::all(), |flags, property| flags & property.flags);
        let mut flags = (in_all - PropertyFlags::DEFINED) | (first.flags & PropertyFlags::PRIVATE);
        // A variable has no say in whether a property may be absent, as in `Window & typeof globalThis`.
        let mut members = shared.iter().filter(|property| !property.flags.contains(PropertyFlags::VARIABLE)).peekable();
        flags.set(PropertyFlags::OPTIONAL, members.peek().is_some() && members.all(Property::is_optional));
        Some(Property {
            owner: first.owner,
            ..Property::new(first.key, self.intern(Kind::Lazy(Lazy::Property(this, first.key))), flags)
        })
    }

    /// The type behind a [`Lazy::Property`].
    pub(crate) fn derived_property_type(&self, owner: Type, key: Key) -> Type {
        let apparent = self.apparent(owner);
        if apparent.is(Tags::UNION) {
            return self.property(apparent, key).map_or(Type::UNKNOWN, |property| self.declared_type(&property));
        }
        // The intersection may be what the owner inherits the property from.
        let mut holder = apparent;
        while !holder.is(Tags::INTERSECTION) {
            let Some(base) = self.bases(holder).into_iter().find(|&base| self.own_property(base, key).is_some()) else {
                break;
            };
            holder = self.apparent(base);
        }
        let shared = self
            .conjuncts(&holder)
            .iter()
            .flat_map(|&member| self.shared_properties(self.apparent(member), key, owner));
        let shared: Vec<Property> = shared.collect();
        let is_optional = shared.iter().all(Property::is_optional);
        let type_of = |property| if is_optional { self.declared_type(property) } else { self.read_type(property) };
        self.intersection(&shared.iter().map(type_of).collect::<Types>())
    }

    pub(super) fn union_property(&self, variants: &[Type], key: Key) -> Option<Property> {
        let mut found: Vec<Property> = Vec::new();
        let mut lacking = Types::new();
        for (&variant, property) in variants.iter().zip(self.properties_of(variants, key)) {
            match property {
                Some(property) => found.push(property),
                None => lacking.push(self.apparent(variant)),
            }
        }
        let first = *found.first()?;
        let mut types = lacking.iter().map(|&variant| self.stand_in(variant, key)).collect::<Option<Types>>()?;
        if types.is_empty() && found.iter().all(|other| *other == first) {
            return Some(first);
        }
        let in_any = found.iter().fold(PropertyFlags::empty(), |flags, property| flags | property.flags);
        let setter = found
            .iter()
            .any(|property| property.setter.is_some())
            .then(|| self.union_of(found.iter().map(|property| self.write_type(property))));
        for (at, property) in found.iter().enumerate() {
            let ty = self.declared_type(property);
            // One method, seen as part of several types, is one member of the union.
            let is_repeat = property.flags.contains(PropertyFlags::METHOD)
                && self.is_declared_outright(ty)
                && found[..at]
                    .iter()
                    .find(|earlier| earlier.ty == property.ty)
                    .is_some_and(|first| self.is_identical(self.declared_type(first), ty));
            types.extend((!is_repeat).then_some(ty));
        }
        let flags = in_any & (PropertyFlags::OPTIONAL | PropertyFlags::READONLY | PropertyFlags::NUMERIC);
        Some(Property { setter, ..Property::new(key, self.union(&types), flags) })
    }

    /// What a variant that lacks a property adds to the type that the union has for it.
    fn stand_in(&self, variant: Type, key: Key) -> Option<Type> {
        match self.index_for_key(variant, key) {
            _ if variant.is(Tags::NEVER | Tags::ANY_LIKE) => Some(variant),
            Some(_) if self.is_tuple(variant) => Some(self.beyond_fixed_elements(variant)),
            Some(index) => Some(self.optional_if(index.value, self.options.unchecked_index_is_undefined)),
            None => self.is_object_literal(variant).then_some(Type::UNDEFINED),
        }
    }

    /// The properties that some part of some variant does not let be absent. Only their keys mean anything.
    pub fn required_by_any(&self, union: Type) -> Members {
        self.members(self.derive(Operation::RequiredByAny, union, union, || {
            let mut required = PropertyTable::default();
            for &part in self.variants(&union).iter().flat_map(|variant| self.conjuncts(variant)) {
                let is_required = |it: &&Property| !it.is_optional() || it.flags.contains(PropertyFlags::VARIABLE);
                for property in self.members(part).properties.iter().filter(is_required) {
                    required.add_if_absent(Property::new(property.key, Type::UNKNOWN, PropertyFlags::empty()));
                }
            }
            self.shape(Shape::of(Origin::Closed, required.finish()))
        }))
    }

    /// The flags that any variant gives a property, if all of them have it. Its type is not worked out.
    pub(crate) fn flags_in_union(&self, union: Type, key: Key) -> Option<PropertyFlags> {
        let union = Some(self.apparent(union)).filter(|union| union.is(Tags::UNION))?;
        self.properties_of(self.constituents(union), key).map(|property| Some(property?.flags)).collect()
    }

    /// Whether comparing a function's signatures needs no look at a body.
    fn is_declared_outright(&self, function: Type) -> bool {
        self.signatures(function, CallKind::Call)
            .iter()
            .all(|&signature| !self.signature_data(signature).returns.is(Tags::LAZY))
    }

    pub(super) fn union_members(&self, union: Type, variants: &[Type]) -> Shape {
        let parts: Vec<Members> = variants.iter().map(|&variant| self.members(variant)).collect();
        let mut properties = PropertyTable::default();
        for part in &parts {
            let is_shared = |key| {
                parts.iter().all(|other| {
                    other.property(key).is_some() || !other.indexes.is_empty() || other.origin.is_unwidened()
                })
            };
            for property in part.properties.iter().filter(|property| is_shared(property.key)) {
                let in_any = parts
                    .iter()
                    .filter_map(|other| other.property(property.key))
                    .fold(PropertyFlags::empty(), |flags, other| flags | other.flags);
                let has_it = |(other, &variant): (&Members, &Type)| {
                    other.property(property.key).is_some()
                        || self.property(variant, property.key).is_some()
                        || self.stand_in(self.apparent(variant), property.key).is_some()
                };
                if parts.iter().zip(variants).all(has_it) {
                    let ty = self.intern(Kind::Lazy(Lazy::Property(union, property.key)));
                    let flags = in_any
                        & (PropertyFlags::OPTIONAL
                            | PropertyFlags::READONLY
                            | PropertyFlags::NUMERIC
                            | PropertyFlags::HIDDEN);
                    properties.add_if_absent(Property::new(property.key, ty, flags));
                }
            }
            if part.indexes.is_empty() {
                break;
            }
        }
        let origin =
            if parts.iter().any(|part| part.origin == Origin::Partial) { Origin::Partial } else { Origin::Open };
        let signatures =
            |kind| self.union_signatures(&parts.iter().map(|part| part.signatures(kind)).collect::<Vec<_>>());
        Shape {
            calls: signatures(CallKind::Call),
            constructs: signatures(CallKind::Construct),
            indexes: self.common_indexes(variants),
            ..Shape::of(origin, properties.finish())
        }
    }

    /// The index signatures that all of `types` have.
    pub(crate) fn common_indexes(&self, types: &[Type]) -> Vec<IndexSignature> {
        let common = |index: IndexSignature| {
            let values =
                types.iter().map(|&ty| Some(self.index_signature(ty, index.key)?.value)).collect::<Option<Types>>()?;
            Some(IndexSignature { value: self.union(&values), ..index })
        };
        types
            .first()
            .map_or_else(Vec::new, |&first| self.index_signatures(first).into_iter().filter_map(common).collect())
    }

    /// The ways to call a value that is any one of several callable types.
    fn union_signatures(&self, lists: &[&[Signature]]) -> Vec<Signature> {
        if lists.iter().any(|list| list.is_empty()) {
            return Vec::new();
        }
        let mut shared: Vec<Signature> = Vec::new();
        let is_overloaded = lists.iter().filter(|list| list.len() > 1).count() > 1;
        for &candidate in lists.iter().flat_map(|list| list.iter()) {
            if shared.iter().any(|&known| self.same_parameters(known, candidate)) {
                continue;
            }
            let twin = |list: &&[Signature]| {
                let same = list.iter().copied().find(|&other| self.same_parameters(other, candidate));
                same.or_else(|| list.iter().copied().find(|&other| self.takes_arguments_of(other, candidate)))
            };
            if let Some(twins) = lists.iter().map(twin).collect::<Option<Vec<_>>>() {
                shared.push(self.with_any_result(candidate, &twins));
            }
        }
        if !shared.is_empty() || is_overloaded {
            return shared;
        }
        let overloaded = lists.iter().position(|list| list.len() > 1).unwrap_or(0);
        let merge_all = |&start: &Signature| {
            let mut others = lists.iter().enumerate().filter(|(at, _)| *at != overloaded);
            others.try_fold(start, |merged, (_, list)| self.merge_signatures(merged, list[0]))
        };
        lists[overloaded].iter().map(merge_all).collect::<Option<_>>().unwrap_or_default()
    }

    fn takes_arguments_of(&self, wider: Signature, narrower: Signature) -> bool {
        let (own, other) = (self.parameters(wider), self.parameters(narrower));
        let takes =
            |at| other.at(self, at).zip(own.at(self, at)).is_none_or(|(given, wanted)| self.is_subtype(given, wanted));
        !wider.is_generic()
            && !narrower.is_generic()
            && own.min_count(self) <= other.min_count(self)
            && (0..other.count(self)).all(takes)
    }

    /// `signature`, returning whatever any of `twins` returns.
    pub fn with_any_result(&self, signature: Signature, twins: &[Signature]) -> Signature {
        if twins.iter().all(|&twin| twin == signature) {
            return signature;
        }
        let twins: Vec<Signature> = twins.iter().map(|&twin| self.align_type_params(twin, signature)).collect();
        let results: Types = twins.iter().map(|&twin| self.return_type(twin)).collect();
        let returns = if signature.is_generic() { self.union(&results) } else { self.union_of_supertypes(&results) };
        let predicates =
            twins.iter().filter(|&&twin| self.return_type(twin) != Type::FALSE).map(|&twin| self.predicate(twin));
        let predicate = predicates.collect::<Option<Vec<_>>>().and_then(|all| {
            let first = *all.first()?;
            let types = all.iter().map(|other| other.ty.filter(|_| !other.asserts && other.subject == first.subject));
            Some(self.intern(Kind::Predicate(Predicate {
                ty: Some(self.union(&types.collect::<Option<Types>>()?)),
                ..first
            })))
        });
        self.signature(SignatureData { returns, predicate, ..self.flatten_signature(signature) })
    }

    /// A signature whose arguments suit both.
    fn merge_signatures(&self, left: Signature, right: Signature) -> Option<Signature> {
        self.combine_signatures(left, right, &|types| self.intersection(types))
    }

    /// A signature that takes what either takes, as a function that implements both overloads must.
    pub fn either_signature(&self, left: Signature, right: Signature) -> Option<Signature> {
        let combined = self
            .combine_signatures(left, right, &|types| self.union(types))
            .filter(|_| self.same_type_params(left, right))?;
        Some(self.with_return_type(
            combined,
            self.intersection2(self.return_type(left), self.return_type(self.align_type_params(right, left))),
        ))
    }

    fn combine_signatures(
        &self,
        left: Signature,
        right: Signature,
        combine: &dyn Fn(&[Type]) -> Type,
    ) -> Option<Signature> {
        if left.is_generic() && right.is_generic() && !self.same_type_params(left, right) {
            return None;
        }
        let (left, right) = if right.is_generic() && !left.is_generic() { (right, left) } else { (left, right) };
        let right = self.align_type_params(right, left);
        let sides = [self.parameters(left), self.parameters(right)];
        let count = sides.iter().map(|side| side.fixed_count(self)).max().unwrap_or(0);
        let required = sides.iter().map(|side| side.min_count(self)).max().unwrap_or(0);
        let both_at = |at| combine(&sides.each_ref().map(|side| side.at(self, at).unwrap_or(Type::UNKNOWN)));
        let arity = |at| if at < required { Arity::Required } else { Arity::Optional };
        let mut params: Vec<Parameter> =
            (0..count).map(|at| Parameter { name: sides[0].name(at), ty: both_at(at), arity: arity(at) }).collect();
        if sides.iter().any(|side| side.has_rest(self)) {
            params.push(Parameter { name: "rest".into(), ty: self.array(both_at(count)), arity: Arity::Rest });
        }
        let this =
            [left, right].into_iter().filter_map(|side| self.this_type(side)).reduce(|a, b| self.intersection2(a, b));
        let merged = self.with_any_result(left, &[left, right]);
        Some(self.signature(SignatureData { params: params.into(), this, ..self.flatten_signature(merged) }))
    }
}
