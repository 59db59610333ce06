//! Unions: flat, sorted, and with no literal beside its base type.

use crate::solver::{Operation, Types};
use crate::*;

/// Past this many pairs, a union is left with members that are subtypes of others.
const MAX_SUBTYPE_CHECKS: usize = 100_000;

impl Solver<'_> {
    pub fn union(&self, types: &[Type]) -> Type {
        match *types {
            [] => return Type::NEVER,
            [only] => return only,
            [first, second] if first == second || second == Type::NEVER => return first,
            [Type::NEVER, second] => return second,
            _ => {}
        }
        let mut members = Types::new();
        let mut tags = Tags::empty();
        for ty in types {
            for &variant in self.variants(ty) {
                tags |= variant.tag();
                members.push(variant);
            }
        }
        self.store.sort(&mut members);
        members.dedup();
        if tags.intersects(Tags::TOP) {
            let is_wildcard = !tags.contains(Tags::UNRESOLVED) && members.contains(&Type::WILDCARD);
            return match members[0] {
                _ if is_wildcard => Type::WILDCARD,
                Type::AUTO => Type::ANY,
                top => top,
            };
        }
        if !self.options.strict_null_checks && tags.intersects(Tags::NULLISH) {
            let first = members[0];
            members.retain(|member| !member.is(Tags::NULLISH));
            if members.is_empty() {
                return first;
            }
        }
        self.drop_redundant_literals(&mut members, tags);
        if tags.contains(Tags::INTERSECTION) {
            self.merge_constrained_variables(&mut members);
        }
        match *members {
            [] if types.contains(&Type::PENDING) => Type::PENDING,
            [] => Type::NEVER,
            [only] => only,
            _ => self.labelled_union(&members, types),
        }
    }

    pub fn union2(&self, first: Type, second: Type) -> Type {
        self.union(&[first, second])
    }

    pub fn union_of(&self, types: impl IntoIterator<Item = Type>) -> Type {
        self.union(&types.into_iter().collect::<Types>())
    }

    /// A union that keeps a literal beside its base type. Only for expected types, where the literal is a hint.
    pub fn union_keeping_literals(&self, types: &[Type]) -> Type {
        let union = self.union(types);
        if !self.mentions(union, Tags::STRING | Tags::NUMBER | Tags::BIGINT) {
            return union;
        }
        let literals =
            types.iter().flat_map(|ty| self.variants(ty)).filter(|variant| variant.is(Tags::LITERAL | Tags::PATTERN));
        let mut members: Types = self.variants(&union).iter().chain(literals).copied().collect();
        self.store.sort(&mut members);
        members.dedup();
        if members.len() == self.variants(&union).len() {
            union
        } else {
            self.union_with_pieces(&members, Types::new())
        }
    }

    fn drop_redundant_literals(&self, members: &mut Types, tags: Tags) {
        let mut covered = Tags::empty();
        for (base, literals) in [
            (Tags::STRING, Tags::STRING_VALUE | Tags::PATTERN),
            (Tags::NUMBER, Tags::NUMBER_VALUE),
            (Tags::BIGINT, Tags::BIGINT_LITERAL),
            (Tags::SYMBOL, Tags::UNIQUE_SYMBOL),
        ] {
            if tags.contains(base) {
                covered |= literals;
            }
        }
        if tags.intersects(covered) {
            members.retain(|member| !member.is(covered));
        }
        if members.iter().any(|member| member.has(Marks::FRESH)) {
            let all = members.clone();
            members.retain(|member| !member.has(Marks::FRESH) || !TypeStore::is_among(&all, self.regular(*member)));
        }
        if tags.intersects(Tags::PATTERN) && tags.contains(Tags::STRING_LITERAL) {
            self.drop_matched_literals(members);
        }
    }

    fn drop_matched_literals(&self, members: &mut Types) {
        // Their first letters tell most pairs apart, which matters when there are thousands of each.
        let initial = |pattern: Type| match self.kind(pattern) {
            Kind::Template { texts, .. } => texts[0].bytes().next(),
            _ => None,
        };
        let patterns = members.iter().filter(|&&member| self.is_pattern(member));
        let patterns: Vec<(Type, Option<u8>)> = patterns.map(|&pattern| (pattern, initial(pattern))).collect();
        members.retain(|&mut member| {
            let Some(text) = self.string_value(member).filter(|_| member.is(Tags::STRING_LITERAL)) else { return true };
            let first = text.bytes().next();
            let mut likely = patterns.iter().filter(|(_, initial)| initial.is_none() || *initial == first);
            !likely.any(|&(pattern, _)| self.fits_pattern(member, pattern))
        });
    }

    /// `T & A | T & B` is `T` again when `A | B` is all of its constraint, as after both branches of a test.
    fn merge_constrained_variables(&self, members: &mut Types) {
        let split = |member: Type| match *self.conjuncts(&member) {
            [variable, part] | [part, variable] if variable.is(Tags::VARIABLE) && part.is(Tags::PRIMITIVE) => {
                Some((variable, part))
            }
            _ => None,
        };
        let pieces: Vec<(Type, Type)> = members.iter().filter_map(|&member| split(member)).collect();
        for &(variable, _) in &pieces {
            let Some(constraint) = self.base_constraint(variable) else { continue };
            if self.every(constraint, |part| pieces.contains(&(variable, part))) && !members.contains(&variable) {
                members.retain(|member| split(*member).is_none_or(|piece| piece.0 != variable));
                members.push(variable);
                self.store.sort(members);
            }
        }
    }

    /// Keeps the names of the aliased unions among `inputs`, if they are all still there whole.
    fn labelled_union(&self, members: &[Type], inputs: &[Type]) -> Type {
        let mut named = Types::new();
        for &input in inputs.iter().filter(|input| input.is(Tags::UNION)) {
            if self.constituents(input) == members {
                return input;
            }
            match self.label(input).map(|label| self.kind(label)) {
                Some(Kind::List(pieces)) => named.extend_from_slice(pieces),
                Some(_) => named.push(input),
                None => {}
            }
        }
        self.union_with_pieces(members, named)
    }

    fn union_with_pieces(&self, members: &[Type], mut named: Types) -> Type {
        self.store.sort(&mut named);
        named.dedup();
        named.retain(|piece| self.constituents(*piece).iter().all(|&part| TypeStore::is_among(members, part)));
        if let Some(&whole) = named.iter().find(|&&piece| self.constituents(piece).len() == members.len()) {
            return whole;
        }
        let label = (!named.is_empty()).then(|| self.list(&named).0);
        self.intern(Kind::Union { members: members.into(), label })
    }

    pub(crate) fn label(&self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            Kind::Union { label, .. } | Kind::Intersection { label, .. } => *label,
            Kind::Reference { label, .. } | Kind::Array { label, .. } | Kind::Tuple { label, .. } => *label,
            Kind::Anonymous { mapper, .. } | Kind::Mapped { mapper, .. } | Kind::Conditional { mapper, .. } => {
                self.pairs(*mapper).iter().find(|pair| pair.0 == Mapper::LABEL).map(|pair| pair.1)
            }
            _ => None,
        }
    }

    /// The alias that a type goes by: its label, or the one that it is the body of.
    pub fn alias_of(&self, ty: Type) -> Option<Type> {
        self.label(ty).or_else(|| match *self.kind(ty) {
            Kind::Anonymous { decl, mapper } | Kind::Mapped { decl, mapper } | Kind::Conditional { decl, mapper } => {
                self.instantiate(self.resolve(decl, Aspect::Alias), mapper).present()
            }
            _ => None,
        })
    }

    /// The same type under the name of an alias, unless it is a primitive or is wholly named by its declaration.
    pub fn with_alias(&self, ty: Type, decl: Decl, args: &[Type]) -> Type {
        let alias = self.intern(Kind::Alias { decl, args: self.list(args) });
        let labelled = |mapper: &Mapper| self.extend_mapper(*mapper, &[(Mapper::LABEL, alias)]);
        self.intern(match self.kind(ty) {
            Kind::Union { members, .. } if ty != Type::BOOLEAN => {
                Kind::Union { members: members.clone(), label: Some(alias) }
            }
            Kind::Intersection { members, .. } => Kind::Intersection { members: members.clone(), label: Some(alias) },
            &Kind::Reference { decl, args, .. } if args != List::EMPTY => {
                Kind::Reference { decl, args, label: Some(alias) }
            }
            &Kind::Array { element, readonly, .. } => Kind::Array { element, readonly, label: Some(alias) },
            Kind::Tuple { elements, readonly, .. } if !self.is_generic_tuple(ty) => {
                Kind::Tuple { elements: elements.clone(), readonly: *readonly, label: Some(alias) }
            }
            Kind::Anonymous { decl, mapper } => Kind::Anonymous { decl: *decl, mapper: labelled(mapper) },
            Kind::Mapped { decl, mapper } => Kind::Mapped { decl: *decl, mapper: labelled(mapper) },
            Kind::Conditional { decl, mapper } => Kind::Conditional { decl: *decl, mapper: labelled(mapper) },
            _ => return ty,
        })
    }

    /// The parameters that a declared type has captured, with their arguments.
    pub(crate) fn captured(&self, mapper: Mapper) -> impl Iterator<Item = (Type, Type)> {
        self.pairs(mapper).iter().copied().filter(|pair| pair.0 != Mapper::LABEL)
    }

    /// Whether two types differ in nothing but the names of their unions.
    pub fn same_variants(&self, first: Type, second: Type) -> bool {
        first == second
            || first.is(Tags::COMPOSITE)
                && first.tag() == second.tag()
                && self.constituents(first) == self.constituents(second)
    }

    pub fn has_variant(&self, union: Type, variant: Type) -> bool {
        TypeStore::is_among(self.variants(&union), variant)
    }

    /// Whether each variant of `part` is, by identity, a variant of `whole`.
    pub fn is_subset(&self, part: Type, whole: Type) -> bool {
        part == whole || self.variants(&part).iter().all(|&variant| self.has_variant(whole, self.regular(variant)))
    }

    pub fn filter(&self, ty: Type, mut keep: impl FnMut(Type) -> bool) -> Type {
        if !ty.is(Tags::UNION) {
            return if ty.is_never() || keep(ty) { ty } else { Type::NEVER };
        }
        let members = self.constituents(ty);
        let kept: Types = members.iter().copied().filter(|&member| keep(member)).collect();
        match *kept {
            _ if kept.len() == members.len() => ty,
            [] => Type::NEVER,
            [only] => only,
            _ => {
                let pieces = self.label(ty).map_or(&[][..], |label| self.items(List(label)));
                self.union_with_pieces(&kept, pieces.into())
            }
        }
    }

    pub fn without(&self, ty: Type, tags: Tags) -> Type {
        self.filter(ty, |variant| !variant.is(tags))
    }

    /// Applies `change` to each variant.
    pub fn map(&self, ty: Type, mut change: impl FnMut(Type) -> Type) -> Type {
        if !ty.is(Tags::UNION) {
            return if ty.is_never() { ty } else { change(ty) };
        }
        let members = self.constituents(ty);
        let changed: Types = members.iter().map(|&member| change(member)).collect();
        if *changed == *members {
            return ty;
        }
        let result = self.union(&changed);
        match self.label(ty).map(|label| self.items(List(label))) {
            Some(pieces @ [_, ..]) if result.is(Tags::UNION) && self.label(result).is_none() => {
                self.union_with_pieces(self.constituents(result), pieces.into())
            }
            _ => result,
        }
    }

    /// Applies `change` to each variant, leaving out those for which it has no answer.
    pub fn filter_map(&self, ty: Type, change: impl FnMut(Type) -> Option<Type>) -> Option<Type> {
        let changed: Types = self.variants(&ty).iter().copied().filter_map(change).collect();
        (!changed.is_empty()).then(|| self.union(&changed))
    }

    /// Adds `undefined`, where that is a type of its own.
    pub fn optional(&self, ty: Type) -> Type {
        let has_it = || self.variants(&ty).last() == Some(&Type::UNDEFINED);
        if self.options.strict_null_checks && !has_it() { self.union2(ty, Type::UNDEFINED) } else { ty }
    }

    pub fn optional_if(&self, ty: Type, is_optional: bool) -> Type {
        if is_optional { self.optional(ty) } else { ty }
    }

    /// A union with no member that is a subtype of another.
    pub fn union_of_supertypes(&self, types: &[Type]) -> Type {
        if let [only] = types {
            return *only;
        }
        let union = self.union(types);
        if !union.is(Tags::UNION) {
            return union;
        }
        let members = self.constituents(union);
        let is_reducible = |member: &Type| member.is(Tags::STRUCTURED | Tags::INSTANTIABLE | Tags::VOID);
        let reducible = members.iter().filter(|member| is_reducible(member)).count();
        if reducible == 0 || reducible * members.len() > MAX_SUBTYPE_CHECKS {
            return union;
        }
        self.derive(Operation::SubtypeReduce, union, union, || self.drop_subtypes(union))
    }

    fn drop_subtypes(&self, union: Type) -> Type {
        let mut kept: Types = self.constituents(union).into();
        let has_empty_object = kept.iter().any(|&member| self.is_empty_object(member));
        let has_void = kept.contains(&Type::VOID);
        // Of two that are subtypes of each other, the one stays that is nearest to a declaration.
        let mut order: Types = kept.iter().rev().copied().collect();
        order.sort_by_key(|&member| (self.as_shape(member).is_none(), self.label(member).is_none()));
        for member in order {
            let mut others = kept.iter().copied().filter(|&other| other != member);
            let is_covered = if member == Type::UNDEFINED {
                has_void
            } else if member.is(Tags::PARAM) && self.base_constraint_or_self(member).is(Tags::UNION) {
                self.relate(member, self.union_of(others), Relation::StrictSubtype) == Verdict::Yes
            } else {
                (has_empty_object || member.is(Tags::STRUCTURED | Tags::INSTANTIABLE))
                    && others.any(|other| self.is_absorbed_by(member, other))
            };
            if is_covered {
                kept.retain(|other| *other != member);
            }
        }
        self.filter(union, |member| TypeStore::is_among(&kept, member))
    }

    fn is_absorbed_by(&self, member: Type, other: Type) -> bool {
        let is_class = |ty| matches!(self.kind(ty), Kind::Reference { decl, .. } if self.decl_flags(*decl).contains(DeclFlags::CLASS));
        // Two classes of the same structure are still told apart by `instanceof`.
        let are_unrelated_classes = is_class(member) && is_class(other) && !self.derives_from(member, other);
        // `options || {}` is meant as options, even if some of those are unresolved.
        let least = if self.is_empty_anonymous_object(member) && other.is(Tags::OBJECT) {
            Verdict::Undecided
        } else {
            Verdict::Yes
        };
        !are_unrelated_classes && self.relate(member, other, Relation::StrictSubtype) >= least
    }
}
