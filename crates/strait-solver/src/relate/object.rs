//! Relations between object types, member by member.

use super::{Partial, Relater};
use crate::*;

impl Relater<'_, '_> {
    pub(super) fn objects(self, source: Type, target: Type) -> Verdict {
        if self.is_generic_mapped(target) {
            let by_parts =
                || if self.is_generic_mapped(source) { self.both_mapped(source, target) } else { Verdict::No };
            return self.by_arguments_or(source, target, by_parts).or(|| self.by_other_name(source, target));
        }
        if self.is_lenient() && source == Type::NON_PRIMITIVE && self.is_all_optional(target) {
            return Verdict::Yes;
        }
        let apparent = self.apparent(source);
        if !apparent.is(Tags::OBJECT | Tags::INTERSECTION) {
            return if apparent != source && apparent.is(Tags::UNION | Tags::NEVER) {
                self.related(apparent, target)
            } else {
                Verdict::No
            };
        }
        if target.is(Tags::UNION) {
            return self.by_discriminants(apparent, target).or(|| self.by_other_name(source, target));
        }
        if !target.is(Tags::OBJECT) {
            return Verdict::No;
        }
        if let Some(verdict) = self.arrays(apparent, target) {
            return verdict;
        }
        if !self.is_lenient()
            && self.is_fresh_object(target)
            && self.is_empty_object(target)
            && !self.is_empty_object(source)
        {
            return Verdict::No;
        }
        self.by_arguments_or(source, target, || self.members_related(source, target, &[]))
            .or(|| self.by_other_name(source, target))
    }

    /// An alias that has only handed a type on may still relate it by its own arguments.
    fn by_other_name(self, source: Type, target: Type) -> Verdict {
        let is_named = source.is(Tags::OBJECT) && self.label(target).is_some();
        if is_named { self.by_alias_arguments(source, target) } else { Verdict::No }
    }

    /// Whether a type is mapped with `?`, or is just another name for one that is.
    fn is_all_optional(&self, ty: Type) -> bool {
        let adds_nothing = |decl| self.as_shape(self.resolve(decl, Aspect::Members)).is_some_and(Shape::is_empty);
        let mapped = match self.bases(ty)[..] {
            [only] if self.instance_decl(ty).is_some_and(adds_nothing) => only,
            _ => ty,
        };
        self.mapped_view(mapped).is_some_and(|view| view.optional == Some(true))
    }

    fn arrays(self, source: Type, target: Type) -> Option<Verdict> {
        if !self.is_array_or_tuple(source) || !self.is_array_or_tuple(target) {
            return None;
        }
        if self.is_readonly_array(source) && !self.is_readonly_array(target) {
            return Some(Verdict::No);
        }
        let as_rest = self.array_element(source).map(|ty| Element::new(ty, Arity::Rest));
        let given = self.tuple_elements(source).unwrap_or(as_rest.as_slice());
        Some(match self.array_element(target) {
            Some(wanted) => self.whole().related(self.union_of_elements(given), wanted),
            None => self.whole().elements_related(given, self.tuple_elements(target)?, &[]),
        })
    }

    fn elements_related(self, given: &[Element], wanted: &[Element], skipped: &[Key]) -> Verdict {
        let is_open = |elements: &[Element]| elements.iter().any(|element| !element.arity.is_fixed());
        let has_rest = |elements: &[Element]| elements.iter().any(|element| element.arity == Arity::Rest);
        let is_too_short = !has_rest(given) && given.len() < self.min_length(wanted);
        if is_too_short || !is_open(wanted) && (has_rest(given) || wanted.len() < given.len()) {
            return Verdict::No;
        }
        if self.min_length(given) < self.min_length(wanted) && !self.is_comparing() {
            return Verdict::No;
        }
        let head = wanted.iter().take_while(|element| element.arity != Arity::Rest).count();
        let tail = wanted.iter().rev().take_while(|element| element.arity != Arity::Rest).count();
        Verdict::all(given.iter().enumerate(), |(at, own)| {
            let from_end = given.len() - 1 - at;
            let place = if has_rest(wanted) && at >= head { wanted.len() - 1 - from_end.min(tail) } else { at };
            let Some(other) = wanted.get(place) else { return Verdict::No };
            match (own.arity, other.arity) {
                (Arity::Variadic, Arity::Variadic) => self.related(own.ty, other.ty),
                (Arity::Variadic, Arity::Rest) => self.related(own.ty, self.array_with(other.ty, true)),
                (Arity::Variadic, _) | (_, Arity::Variadic) | (Arity::Optional | Arity::Rest, Arity::Required) => {
                    Verdict::No
                }
                _ if !skipped.is_empty() && skipped.contains(&Key::from_index(at)) => Verdict::Yes,
                _ => self.related(self.element_type(own), self.element_type(other)),
            }
        })
    }

    /// Compares all members but the properties in `skipped`.
    pub(super) fn members_related(self, source: Type, target: Type, skipped: &[Key]) -> Verdict {
        if let (Some(given), Some(wanted)) = (self.tuple_elements(source), self.tuple_elements(target)) {
            return self.elements_related(given, wanted, skipped);
        }
        if self.lacks_listed_property(source, target, skipped) {
            return Verdict::No;
        }
        if let Some(verdict) = self.measured_by_template(source, target) {
            return verdict;
        }
        let wanted = self.members(target);
        let verdict = self
            .properties_related(source, &wanted, skipped)
            .and(|| self.signature_lists_related(source, target, &wanted, CallKind::Call))
            .and(|| self.signature_lists_related(source, target, &wanted, CallKind::Construct))
            .and(|| Verdict::all(&wanted.indexes, |index| self.index_related(source, index, &wanted)));
        if wanted.origin == Origin::Partial { verdict.min(Verdict::Undecided) } else { verdict }
    }

    /// Spares a large mapped type a table of its own, if the source lacks one of its keys anyway.
    fn lacks_listed_property(&self, source: Type, target: Type, skipped: &[Key]) -> bool {
        let outline = self.outline(target);
        let is_lacking = |wanted: &Property| {
            !wanted.is_optional() && !skipped.contains(&wanted.key) && self.property(source, wanted.key).is_none()
        };
        outline != target && self.members(outline).properties.iter().any(is_lacking) && !self.is_partly_known(source)
    }

    fn properties_related(self, source: Type, wanted: &Shape, skipped: &[Key]) -> Verdict {
        let is_literal = self.is_object_literal(source) || self.is_tuple(source);
        let may_lack = |property: &Property| property.is_optional() && (self.is_lenient() || is_literal);
        // What is missing is cheaper to find than what is of the wrong type.
        let mut pairs = smallvec::SmallVec::<[(Property, &Property); 8]>::new();
        let mut verdict = Verdict::Yes;
        for property in wanted.properties.iter().filter(|property| !skipped.contains(&property.key)) {
            let class = property.owner.filter(|_| property.has_private_name());
            // A subclass does not inherit a `static #x`, and so no class is asked for one.
            let of_instances = class.and_then(|class| self.as_shape(self.resolve(class, Aspect::Members)));
            if of_instances.is_some_and(|declared| declared.property(property.key).is_none()) {
                continue;
            }
            let private = class.and_then(|class| self.private_property(source, property.key, class));
            match private.or_else(|| self.property(source, property.key)) {
                Some(given) => pairs.push((given, property)),
                None if may_lack(property) => {}
                None if self.is_partly_known(source) => verdict = Verdict::Undecided,
                None => return Verdict::No,
            }
        }
        if wanted.origin.is_unwidened()
            && self
                .members(source)
                .properties
                .iter()
                .any(|own| wanted.property(own.key).is_none() && self.declared_type(own) != Type::UNDEFINED)
        {
            return Verdict::No;
        }
        verdict.and(|| Verdict::all(&pairs, |(given, wanted)| self.property_related(given, wanted)))
    }

    fn is_partly_known(&self, source: Type) -> bool {
        let may_be_partial = !source.is(Tags::PRIMITIVE) && !self.is_array_or_tuple(source);
        may_be_partial && self.listed(source).origin == Origin::Partial
    }

    pub(super) fn property_related(self, given: &Property, wanted: &Property) -> Verdict {
        if given == wanted {
            return Verdict::Yes;
        }
        let is_accessible = if (given.flags | wanted.flags).contains(PropertyFlags::PRIVATE) {
            given.owner == wanted.owner
        } else if wanted.flags.contains(PropertyFlags::PROTECTED) {
            given.owner.is_some()
                || !given.flags.intersects(PropertyFlags::HIDDEN) && given.flags.contains(PropertyFlags::PROTOTYPE)
        } else {
            !given.flags.contains(PropertyFlags::PROTECTED)
        };
        let loses_readonly =
            given.flags.contains(PropertyFlags::READONLY) && !wanted.flags.contains(PropertyFlags::READONLY);
        let may_be_absent = given.is_optional() && !wanted.is_optional() && !self.is_comparing();
        if !is_accessible || may_be_absent || loses_readonly && self.relation == Relation::StrictSubtype {
            return Verdict::No;
        }
        if self.is_unmeasured(given.ty, given.mapper) || self.is_unmeasured(wanted.ty, wanted.mapper) {
            return Verdict::Yes;
        }
        let wanted_type = if self.is_comparing() { self.read_type(wanted) } else { self.present_type(wanted) };
        if wanted_type.is(Tags::ANY) {
            return Verdict::Yes;
        }
        let relater = if self.partial == Partial::Target { self } else { self.whole() };
        relater.related(self.present_type(given), wanted_type)
    }

    fn index_related(self, source: Type, wanted: &IndexSignature, all_wanted: &Shape) -> Verdict {
        let value = self.force(wanted.value);
        let takes_anything = value.is(Tags::ANY) && all_wanted.indexes.iter().any(|index| index.key == Type::STRING);
        if takes_anything && self.relation != Relation::StrictSubtype && !source.is(Tags::PRIMITIVE) {
            return Verdict::Yes;
        }
        if let Some(view) =
            self.mapped_view(source).filter(|_| wanted.key == Type::STRING && self.is_generic_mapped(source))
        {
            return self.whole().related(self.value_for(&view, view.param), value);
        }
        if let Some(given) = self.applicable_index(source, wanted.key) {
            return self.whole().related(given.value, value);
        }
        let members = self.members(source);
        if members.origin == Origin::Partial {
            return Verdict::Undecided;
        }
        // A type that lists all its properties has an index signature of sorts.
        let says_nothing = |&part: &Type| {
            !part.is(Tags::OBJECT)
                && matches!(self.apparent(part), Type::EMPTY_OBJECT | Type::NON_PRIMITIVE | Type::UNKNOWN)
        };
        let is_closed = members.origin != Origin::Open
            && !members.has_signatures()
            && self.apparent(source) == source
            && !self.conjuncts(&source).iter().all(says_nothing);
        // What is left of `unknown` is `{}` too, and is no subtype of a dictionary.
        if !is_closed && (source != Type::EMPTY_OBJECT || !self.is_lenient())
            || self.partial == Partial::Source
            || self.relation == Relation::StrictSubtype && !self.is_fresh_object(source)
        {
            return Verdict::No;
        }
        let covered = members
            .properties
            .iter()
            .filter(|property| self.index_covers(wanted.key, self.property_key_type(property)));
        let present = |property: &Property| match self.declared_type(property) {
            ty if property.is_optional() && !self.options.exact_optional_properties => {
                self.without(ty, Tags::UNDEFINED)
            }
            ty => ty,
        };
        let own_indexes = members.indexes.iter().filter(|index| self.index_covers(wanted.key, index.key));
        Verdict::all(covered.map(present).chain(own_indexes.map(|index| self.force(index.value))), |given| {
            self.whole().related(given, value)
        })
    }
}

impl Solver<'_> {
    /// Whether `source` inherits from `target`, as `instanceof` would find. Structure does not count.
    pub fn derives_from(&self, source: Type, target: Type) -> bool {
        if source.is(Tags::UNION) {
            return self.constituents(source).iter().all(|&variant| self.derives_from(variant, target));
        }
        if target.is(Tags::UNION) {
            return self.constituents(target).iter().any(|&variant| self.derives_from(source, variant));
        }
        if source.is(Tags::INTERSECTION) {
            return self.constituents(source).iter().any(|&member| self.derives_from(member, target));
        }
        if source.is(Tags::OPEN) {
            return self.base_constraint(source).is_some_and(|base| base != source && self.derives_from(base, target));
        }
        let is_object = source.is(Tags::OBJECT | Tags::NON_PRIMITIVE);
        match self.instance_decl(target) {
            _ if self.is_empty_anonymous_object(target) => is_object,
            decl if decl.is_some() && decl == self.globals.object => {
                is_object && !self.is_empty_anonymous_object(source)
            }
            decl if decl.is_some() && decl == self.globals.function => self.is_function(source),
            Some(_) if self.is_array_or_tuple(source) && self.is_array_or_tuple(target) => true,
            Some(decl) => self.as_instance_of(source, decl).is_some(),
            None => source == target,
        }
    }

    /// Whether one object may have both types, whatever their type arguments are.
    pub fn may_be_same_object(&self, left: Type, right: Type) -> bool {
        let is_class = |ty| self.instance_decl(ty).is_some_and(|decl| self.decl_flags(decl).contains(DeclFlags::CLASS));
        let inherits =
            |own, other| self.instance_decl(other).is_some_and(|decl| self.as_instance_of(own, decl).is_some());
        let may_be_both = |own: Type, other: Type| match () {
            _ if own == other => true,
            _ if is_class(own) && is_class(other) => inherits(own, other) || inherits(other, own),
            _ => self.is_instance_assignable(own, other) || self.is_instance_assignable(other, own),
        };
        self.some(left, |own| self.some(right, |other| may_be_both(own, other)))
    }

    /// Whether some instance of `source` is assignable to some instance of `target`.
    pub fn is_instance_assignable(&self, source: Type, target: Type) -> bool {
        self.is_assignable(self.permissive(source), self.permissive(target))
    }

    /// Whether `typeof` gives `"function"` for this object type.
    pub fn is_function(&self, ty: Type) -> bool {
        let inherits = || {
            self.globals.function.is_some_and(|decl| {
                matches!(self.kind(ty), Kind::Reference { .. }) && self.as_instance_of(ty, decl).is_some()
            })
        };
        ty == Type::ANY_FUNCTION || ty.is(Tags::OBJECT) && (self.has_signatures(ty) || inherits())
    }
}
