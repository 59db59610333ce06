//! Intersections: flat, in the order given, distributed over unions, and `never` when plainly empty.

use crate::memo::topic;
use crate::solver::{Operation, Types};
use crate::*;

const MAX_DISTRIBUTED_MEMBERS: usize = 100_000;

impl Solver<'_> {
    pub fn intersection(&self, types: &[Type]) -> Type {
        match *types {
            [] => Type::UNKNOWN,
            [only] => only,
            _ if types.iter().any(|ty| ty.is(Tags::UNION)) => {
                self.remembered(topic::Intersection, types.into(), || self.build_intersection(types))
            }
            _ => self.build_intersection(types),
        }
    }

    pub fn intersection2(&self, first: Type, second: Type) -> Type {
        self.intersection(&[first, second])
    }

    /// An intersection as a type annotation spells it: `string & {}` stays, since it is written to keep literals
    /// beside it in a union.
    pub fn written_intersection(&self, types: &[Type]) -> Type {
        match *types {
            [Type::STRING | Type::NUMBER | Type::BIGINT, Type::EMPTY_OBJECT]
            | [Type::EMPTY_OBJECT, Type::STRING | Type::NUMBER | Type::BIGINT] => {
                self.intern(Kind::Intersection { members: types.into(), label: None })
            }
            _ => self.intersection(types),
        }
    }

    fn build_intersection(&self, types: &[Type]) -> Type {
        let mut members = Types::new();
        let mut tags = Tags::empty();
        let mut has_empty_object = false;
        for part in types.iter().flat_map(|ty| self.conjuncts(ty)) {
            let part = if part.is(Tags::LITERAL) { self.regular(*part) } else { *part };
            let is_empty_object = self.is_empty_anonymous_object(part);
            let is_repeat =
                is_empty_object && has_empty_object || members.iter().any(|&seen| self.same_variants(seen, part));
            has_empty_object |= is_empty_object;
            if !part.is(Tags::UNKNOWN) && !is_repeat {
                tags |= if is_empty_object { Tags::empty() } else { part.tag() };
                members.push(part);
            }
        }
        let first_of = |wanted: Tags| {
            members.iter().copied().filter(|member| member.is(wanted)).max_by_key(|member| member.rank())
        };
        if let Some(absorbing) = first_of(Tags::NEVER).or_else(|| first_of(Tags::UNRESOLVED)) {
            return absorbing;
        }
        if self.is_plainly_empty(&members, tags, has_empty_object) {
            return Type::NEVER;
        }
        if let Some(any) = first_of(Tags::ANY) {
            return if any == Type::WILDCARD { any } else { Type::ANY };
        }
        if !self.options.strict_null_checks && tags.intersects(Tags::NULLISH) {
            return if has_empty_object { Type::NEVER } else { first_of(Tags::NULLISH).unwrap_or(Type::NEVER) };
        }
        self.drop_supertypes(&mut members, tags);
        match *members {
            [] => Type::UNKNOWN,
            [only] => only,
            _ if tags.contains(Tags::UNION) => self.distribute_intersection(&members),
            [variable, other] | [other, variable]
                if variable.is(Tags::VARIABLE)
                    && let Some(simpler) = self.variable_and_primitive(variable, other) =>
            {
                simpler
            }
            _ => self.intern(Kind::Intersection { members: members[..].into(), label: None }),
        }
    }

    fn is_plainly_empty(&self, members: &[Type], tags: Tags, has_empty_object: bool) -> bool {
        let has_object = has_empty_object || tags.intersects(Tags::OBJECT | Tags::NON_PRIMITIVE);
        if self.options.strict_null_checks && tags.intersects(Tags::NULLISH) && has_object {
            return true;
        }
        let domains = [
            Tags::NON_PRIMITIVE,
            Tags::STRING_LIKE,
            Tags::NUMBER_LIKE,
            Tags::BIGINT_LIKE,
            Tags::BOOLEAN_LITERAL,
            Tags::SYMBOL_LIKE,
            Tags::VOID_LIKE,
            Tags::NULL,
        ];
        let mut units = members.iter().filter(|member| member.is(Tags::UNIT));
        let first_unit = units.next();
        let misses_pattern = |&unit: &Type| {
            unit.is(Tags::STRING_LITERAL)
                && members.iter().any(|&other| self.is_pattern(other) && !self.fits_pattern(unit, other))
        };
        domains.iter().filter(|domain| tags.intersects(**domain)).count() > 1
            || units.next().is_some()
            || tags.intersects(Tags::PATTERN) && first_unit.is_some_and(misses_pattern)
    }

    fn drop_supertypes(&self, members: &mut Types, tags: Tags) {
        let never_nullish = (Tags::PRIMITIVE | Tags::OBJECT | Tags::NON_PRIMITIVE) - (Tags::NULLISH | Tags::VOID);
        members.retain(|&mut member| {
            let narrower = match member {
                Type::STRING => Tags::STRING_VALUE | Tags::PATTERN,
                Type::NUMBER => Tags::NUMBER_VALUE,
                Type::BIGINT => Tags::BIGINT_LITERAL,
                Type::SYMBOL => Tags::UNIQUE_SYMBOL,
                Type::VOID => Tags::UNDEFINED,
                _ if self.is_pattern(member) => Tags::STRING_LITERAL,
                _ if self.is_empty_anonymous_object(member) => never_nullish,
                _ => Tags::empty(),
            };
            !tags.intersects(narrower)
        });
    }

    /// `T & string` says nothing new if `T` is always a string, and is empty if it never is.
    fn variable_and_primitive(&self, variable: Type, other: Type) -> Option<Type> {
        let is_simple = |ty: Type| ty.is(Tags::PRIMITIVE | Tags::NON_PRIMITIVE) || ty == Type::EMPTY_OBJECT;
        if !is_simple(other) || other.has(Marks::PARAMS) {
            return None;
        }
        let constraint = self.base_constraint(variable).filter(|&constraint| self.every(constraint, is_simple))?;
        let is_within = |part, whole| self.relate(part, whole, Relation::StrictSubtype) == Verdict::Yes;
        if is_within(constraint, other) {
            return Some(variable);
        }
        (!self.some(constraint, |part| is_within(part, other)) && !is_within(other, constraint)).then_some(Type::NEVER)
    }

    fn distribute_intersection(&self, members: &[Type]) -> Type {
        if let [first, second] = *members
            && let Some(common) = self.common_primitives(first, second)
        {
            return common;
        }
        // One union at a time, so that combinations that are empty drop out before they multiply.
        let mut result = members[0];
        for &next in &members[1..] {
            if self.variants(&result).len() * self.variants(&next).len() > MAX_DISTRIBUTED_MEMBERS {
                return Type::unresolved(Reason::Budget);
            }
            result = match self.common_primitives(result, next) {
                Some(common) => common,
                None => self.map(result, |left| self.map(next, |right| self.build_intersection(&[left, right]))),
            };
        }
        result
    }

    /// The intersection of two unions of primitives, in linear time.
    fn common_primitives(&self, first: Type, second: Type) -> Option<Type> {
        let is_plain = |ty: Type| {
            ty.is(Tags::UNION) && self.every(ty, |variant| variant.is(Tags::PRIMITIVE - Tags::PATTERN - Tags::VOID))
        };
        if !is_plain(first) || !is_plain(second) {
            return None;
        }
        let (first, second) = (self.regular(first), self.regular(second));
        let within = |union: Type| {
            move |variant: Type| {
                let base = if variant.is(Tags::UNIQUE_SYMBOL) { Type::SYMBOL } else { self.primitive_of(variant) };
                self.has_variant(union, variant) || self.has_variant(union, base)
            }
        };
        Some(self.union2(self.filter(first, within(second)), self.filter(second, within(first))))
    }

    /// Drops intersections that no value can have, because their members disagree about a discriminant.
    /// This looks at properties, so it is not done when the intersection is built.
    #[inline]
    pub fn reduced(&self, ty: Type) -> Type {
        if !ty.is(Tags::COMPOSITE) {
            return ty;
        }
        if ty.is(Tags::UNION) && !self.variant_tags(ty).contains(Tags::INTERSECTION) {
            return ty;
        }
        self.derive(Operation::Reduce, ty, ty, || {
            self.filter(ty, |variant| !variant.is(Tags::INTERSECTION) || !self.has_impossible_property(variant))
        })
    }

    fn has_impossible_property(&self, intersection: Type) -> bool {
        // A namespace or a class as a value has no discriminant, and is costly to search: `Window & typeof globalThis`
        // has hundreds of properties in common.
        let is_namespace = |part| self.typeof_flags(part).is_some_and(|flags| !flags.contains(DeclFlags::ENUM));
        let parts: Types = self
            .constituents(intersection)
            .iter()
            .map(|&part| self.base_constraint_or_self(part))
            .filter(|&part| part.is(Tags::OBJECT) && !self.is_generic_mapped(part) && !is_namespace(part))
            .collect();
        if parts.len() < 2 {
            return false;
        }
        let shapes: Vec<Members> = parts.iter().map(|&part| self.listed(part)).collect();
        let largest = (0..shapes.len()).max_by_key(|&at| shapes[at].properties.len()).unwrap_or(0);
        let mut smaller =
            shapes.iter().enumerate().filter(|(at, _)| *at != largest).flat_map(|(_, shape)| &shape.properties);
        smaller.any(|property| {
            if property.flags.contains(PropertyFlags::METHOD) || property.has_private_name() {
                return false;
            }
            let shared: smallvec::SmallVec<[&Property; 4]> =
                shapes.iter().filter_map(|shape| shape.property(property.key)).collect();
            if shared.len() < 2 || shared.iter().all(|property| property.is_optional()) {
                return false;
            }
            if shared.iter().any(|one| one.flags.contains(PropertyFlags::PRIVATE)) {
                return shared.iter().any(|one| one.owner != shared[0].owner);
            }
            let own = parts.iter().filter_map(|&part| self.own_property(part, property.key));
            let types: Types = own.map(|property| self.read_type(&property)).collect();
            types.iter().any(|&ty| self.is_finite(ty) || self.is_pattern(ty))
                && !types.iter().any(|ty| ty.is_never())
                && self.intersection(&types).is_never()
        })
    }

    /// `{}`, as a type or as a literal. Does not look into declarations.
    pub fn is_empty_anonymous_object(&self, ty: Type) -> bool {
        ty == Type::EMPTY_OBJECT || ty.is(Tags::OBJECT) && self.as_shape(ty).is_some_and(Shape::is_empty)
    }

    /// An object type with no members.
    pub fn is_empty_object(&self, ty: Type) -> bool {
        match self.kind(ty) {
            Kind::Union { members, .. } => members.iter().any(|&member| self.is_empty_object(member)),
            Kind::Intersection { members, .. } => members.iter().all(|&member| self.is_empty_object(member)),
            Kind::Array { .. } | Kind::Tuple { .. } => false,
            _ if ty.is(Tags::OBJECT) => {
                ty != Type::ANY_FUNCTION && !self.is_generic_mapped(ty) && {
                    let members = self.listed(ty);
                    members.is_empty() && members.origin != Origin::Partial
                }
            }
            _ => ty == Type::NON_PRIMITIVE,
        }
    }
}
