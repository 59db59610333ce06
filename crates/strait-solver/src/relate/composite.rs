//! Relations in which a side is a union or an intersection.

use super::{Partial, Relater};
use crate::solver::Types;
use crate::*;

/// How many combinations of discriminant values an object may be split into.
const MAX_DISCRIMINANT_COMBINATIONS: usize = 25;

impl Relater<'_, '_> {
    pub(super) fn composite(self, source: Type, target: Type) -> Verdict {
        if source.is(Tags::UNION) {
            let each = |&variant: &Type| self.related(variant, target);
            let variants = self.constituents(source);
            return if self.is_comparing() {
                Verdict::from(self.has_variant(source, target)).or(|| Verdict::any(variants, each))
            } else {
                Verdict::all(variants, each)
            };
        }
        if target.is(Tags::UNION) {
            let generic = self.conjuncts(&source).iter().filter(|&&member| member != source && member.is(Tags::OPEN));
            return self
                .against_some_variant(self.stale(source), target)
                .or(|| Verdict::any(generic, |&member| self.related(member, target)));
        }
        if target.is(Tags::INTERSECTION) {
            let each = |&member: &Type| self.within(Partial::Target).related(source, member);
            return Verdict::all(self.constituents(target), each)
                .and(|| self.against_whole_intersection(source, target));
        }
        if self.is_comparing() && target.is(Tags::PRIMITIVE) && source.has(Marks::PARAMS) {
            let constraint = self.base_constraint_or_self(source);
            if !constraint.is(Tags::INTERSECTION) {
                return if constraint.is_never() {
                    Verdict::No
                } else {
                    self.related(constraint, target).or(|| self.related(target, constraint))
                };
            }
        }
        let verdict =
            Verdict::any(self.constituents(source), |&member| self.within(Partial::Source).related(member, target));
        verdict.and(|| self.optional_properties_agree(source, target))
    }

    fn against_some_variant(self, source: Type, target: Type) -> Verdict {
        if source.is(Tags::STRING_LITERAL | Tags::BOOLEAN_LITERAL | Tags::BIGINT_LITERAL) && !self.is_comparing() {
            // A literal that is not in the union can be no other literal of it either.
            let variants = if Tags::UNIT.contains(self.variant_tags(target)) { &[] } else { self.constituents(target) };
            let others = variants.iter().filter(|variant| !variant.is(Tags::UNIT));
            return Verdict::from(self.has_variant(target, source))
                .or(|| Verdict::any(others, |&variant| self.related(source, variant)));
        }
        // It is the constraint of a generic type that may fit such a union, and that is tried against the whole.
        if source.is(Tags::PARAM | Tags::KEYOF)
            && !self.is_comparing()
            && Tags::UNIT.contains(self.variant_tags(target))
        {
            return Verdict::No;
        }
        let likely =
            self.variant_with_same_tag(source, target).map_or(Verdict::No, |variant| self.related(source, variant));
        likely.or(|| Verdict::any(self.constituents(target), |&variant| self.related(source, variant)))
    }

    /// A nested literal is tested against what all members say of its property together.
    fn against_whole_intersection(self, source: Type, target: Type) -> Verdict {
        let Some(shape) =
            self.as_shape(source).filter(|_| self.partial != Partial::Target && self.is_fresh_object(source))
        else {
            return Verdict::Yes;
        };
        if self.is_generic_object(target) {
            return Verdict::Yes;
        }
        let nested = shape.properties.iter().filter(|property| property.ty.has(Marks::LITERAL_OBJECT));
        Verdict::all(nested, |property| {
            self.property_type(target, property.key)
                .map_or(Verdict::Yes, |wanted| self.whole().related(property.ty, wanted))
        })
    }

    /// One member of an intersection may fit by lacking an optional property that another has with the wrong type.
    fn optional_properties_agree(self, source: Type, target: Type) -> Verdict {
        if !target.is(Tags::OBJECT)
            || self.is_array_or_tuple(target)
            || self.is_generic_mapped(target)
            || self.constituents(source).contains(&target)
            || !self.listed(target).properties.iter().any(Property::is_optional)
        {
            return Verdict::Yes;
        }
        let members = self.members(target);
        Verdict::all(members.properties.iter().filter(|wanted| wanted.is_optional()), |wanted| {
            self.own_property(source, wanted.key).map_or(Verdict::Yes, |given| self.property_related(&given, wanted))
        })
    }

    /// `T & U` may fit only once the constraints of both are put together.
    pub(super) fn by_combined_constraint(self, source: Type, target: Type) -> Verdict {
        if !source.is(Tags::INTERSECTION) || !source.has(Marks::PARAMS) || self.relation == Relation::Unconstrained {
            return Verdict::No;
        }
        let by = |constraint| {
            if self.some(constraint, |variant| self.same_variants(variant, source)) {
                Verdict::No
            } else {
                self.related(constraint, target)
            }
        };
        // `Partial<T>[K] & {}` is `T[K]`, which its base constraint no longer shows.
        let by_one_step = || {
            let step =
                |&member: &Type| member.is(Tags::INDEXED).then(|| self.constraint(member)).flatten().unwrap_or(member);
            by(self.intersection(&self.constituents(source).iter().map(step).collect::<Types>()))
        };
        by(self.base_constraint_or_self(source)).or(by_one_step)
    }

    /// `{ kind: "a" | "b" }` fits `{ kind: "a" } | { kind: "b" }`, although it fits neither member.
    pub(super) fn by_discriminants(self, source: Type, target: Type) -> Verdict {
        let target = self.filter(target, |variant| variant.is(Tags::OBJECT | Tags::INTERSECTION));
        if !target.is(Tags::UNION) {
            return Verdict::No;
        }
        let members = self.members(source);
        let is_splittable = |property: &&Property| {
            !property.flags.contains(PropertyFlags::METHOD) && self.is_discriminant(target, property.key)
        };
        let mut combinations: Vec<Vec<Property>> = vec![Vec::new()];
        for property in members.properties.iter().filter(is_splittable) {
            let values = self.present_type(property);
            if combinations.len() * self.variants(&values).len() > MAX_DISCRIMINANT_COMBINATIONS {
                return Verdict::No;
            }
            let extend = |earlier: &Vec<Property>, value| {
                [&earlier[..], &[Property::new(property.key, value, PropertyFlags::empty())]].concat()
            };
            combinations = combinations
                .iter()
                .flat_map(|earlier| self.variants(&values).iter().map(move |&value| extend(earlier, value)))
                .collect();
        }
        // With one combination this says something new only of `T & { kind: "a" }`, whose `T` tsc takes as its constraint.
        let is_generic =
            || self.mentions(target, Tags::OPEN) && combinations.first().is_some_and(|only| !only.is_empty());
        if combinations.len() < 2 && !is_generic() {
            return Verdict::No;
        }
        let mut matched = Types::new();
        for combination in &combinations {
            let fits = |&&variant: &&Type| {
                combination.iter().all(|given| {
                    self.own_property(variant, given.key)
                        .is_some_and(|wanted| !self.whole().related(given.ty, self.read_type(&wanted)).is_against())
                })
            };
            let before = matched.len();
            matched.extend(self.constituents(target).iter().filter(fits).copied());
            if matched.len() == before {
                return Verdict::No;
            }
        }
        self.store.sort(&mut matched);
        matched.dedup();
        let split: Vec<Key> = combinations[0].iter().map(|property| property.key).collect();
        Verdict::all(matched, |variant| self.whole().members_related(source, variant, &split))
    }
}
