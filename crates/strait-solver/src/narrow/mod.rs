//! Narrowing: what is left of a type once a test is known to have passed or failed.
//!
//! `typeof x === "string"` is `TypeGuard::Typeof(TypeofTag::String)`. On `string | number | null` it leaves `string`
//! with `sense` true, and `number | null` with `sense` false. Nothing here knows how a guard was written.

mod discriminant;
mod values;

pub(crate) use discriminant::DiscriminantIndex;
pub use values::Values;

use crate::*;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypeGuard {
    Truthy,
    /// Neither `null` nor `undefined`, as `??` and `?.` test.
    NonNullish,
    Typeof(TypeofTag),
    /// `===` a value of this type.
    StrictlyEquals(Type),
    /// `==` a value of this type.
    LooselyEquals(Type),
    /// Strictly equal to one of these, as the cases of a `switch` test.
    OneOf(Vec<Type>),
    /// An instance of this type, by its prototype.
    Instanceof(Type),
    /// A value of this type, by the word of a predicate.
    Is(Type),
    /// `x.constructor === C`, with the type of the instances of `C`.
    ConstructedAs(Type),
    /// Has this property, as `in` tests.
    Has(Key),
    /// Has a property that passes a guard. `is_optional` if it is read with `?.`.
    Discriminant {
        key: Key,
        guard: Box<TypeGuard>,
        is_optional: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeofTag {
    String,
    Number,
    BigInt,
    Boolean,
    Symbol,
    Undefined,
    Object,
    Function,
    /// Any other text, which only an object of the checker could give.
    Other,
}

impl TypeofTag {
    pub const NAMES: [(&'static str, TypeofTag); 8] = [
        ("string", TypeofTag::String),
        ("number", TypeofTag::Number),
        ("bigint", TypeofTag::BigInt),
        ("boolean", TypeofTag::Boolean),
        ("symbol", TypeofTag::Symbol),
        ("undefined", TypeofTag::Undefined),
        ("object", TypeofTag::Object),
        ("function", TypeofTag::Function),
    ];

    pub fn parse(text: &str) -> TypeofTag {
        Self::NAMES.iter().find(|entry| entry.0 == text).map_or(TypeofTag::Other, |entry| entry.1)
    }

    pub fn values(self) -> Values {
        match self {
            TypeofTag::String => Values::STRING,
            TypeofTag::Number => Values::NUMBER,
            TypeofTag::BigInt => Values::BIGINT,
            TypeofTag::Boolean => Values::BOOLEAN,
            TypeofTag::Symbol => Values::SYMBOL,
            TypeofTag::Undefined => Values::UNDEFINED | Values::UNTRACKED,
            TypeofTag::Object => Values::OBJECT | Values::NULL,
            TypeofTag::Function => Values::FUNCTION,
            TypeofTag::Other => Values::OBJECT | Values::FUNCTION,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Evidence {
    Prototype,
    Structure,
}

impl Solver<'_> {
    /// What is left of `ty` where `guard` has given the answer `sense`.
    pub fn narrow_type(&self, ty: Type, guard: &TypeGuard, sense: bool) -> Type {
        if ty.is(Tags::UNRESOLVED | Tags::NEVER) {
            return ty;
        }
        match *guard {
            TypeGuard::Truthy => self.restrict(ty, if sense { Values::TRUTHY } else { Values::FALSY }),
            TypeGuard::NonNullish => self.narrow_by_nullish(ty, Values::NULLISH, !sense),
            TypeGuard::Typeof(tag) if sense => self.narrow_by_typeof(ty, tag),
            TypeGuard::Typeof(TypeofTag::Other) => ty,
            TypeGuard::Typeof(tag) => self.narrow_by_other_typeof(ty, tag),
            TypeGuard::StrictlyEquals(value) => self.narrow_by_equality(ty, value, true, sense),
            TypeGuard::LooselyEquals(value) => self.narrow_by_equality(ty, value, false, sense),
            TypeGuard::OneOf(ref values) => self.narrow_by_cases(ty, values, sense),
            TypeGuard::Instanceof(class) => self.narrow_to(ty, class, Evidence::Prototype, sense),
            TypeGuard::Is(candidate) => self.narrow_to(ty, candidate, Evidence::Structure, sense),
            TypeGuard::ConstructedAs(instance) if sense => self.narrow_by_constructor(ty, instance),
            TypeGuard::ConstructedAs(_) => ty,
            TypeGuard::Has(key) => self.narrow_by_presence(ty, key, sense),
            TypeGuard::Discriminant { key, ref guard, is_optional } => {
                self.narrow_by_discriminant(ty, key, is_optional, guard, sense)
            }
        }
    }

    fn narrow_by_nullish(&self, ty: Type, tested: Values, is_equal: bool) -> Type {
        match ty {
            _ if ty.is(Tags::ANY) => ty,
            _ if is_equal => self.restrict(ty, tested | Values::UNTRACKED),
            _ => self.restrict(ty, tested.others()),
        }
    }

    fn narrow_by_other_typeof(&self, ty: Type, tag: TypeofTag) -> Type {
        let remaining = tag.values().others();
        if tag == TypeofTag::Undefined || ty == Type::UNKNOWN {
            self.restrict(ty, remaining)
        } else {
            self.keep(ty, remaining)
        }
    }

    fn narrow_by_typeof(&self, ty: Type, tag: TypeofTag) -> Type {
        let to = |implied: Type, values: Values| {
            self.map(ty, |variant| {
                if self.relate(variant, implied, Relation::StrictSubtype) == Verdict::Yes {
                    self.keep(variant, values)
                } else if self.is_subtype(implied, variant) {
                    implied
                } else if self.may_be(variant, values) {
                    self.intersection2(variant, implied)
                } else {
                    Type::NEVER
                }
            })
        };
        match tag {
            TypeofTag::String => to(Type::STRING, tag.values()),
            TypeofTag::Number => to(Type::NUMBER, tag.values()),
            TypeofTag::BigInt => to(Type::BIGINT, tag.values()),
            TypeofTag::Boolean => to(Type::BOOLEAN, tag.values()),
            TypeofTag::Symbol => to(Type::SYMBOL, tag.values()),
            TypeofTag::Undefined => to(Type::UNDEFINED, tag.values()),
            _ if ty.is(Tags::ANY) => ty,
            TypeofTag::Function => to(self.global(self.globals.function, &[]), tag.values()),
            TypeofTag::Object => self.union2(to(Type::NON_PRIMITIVE, Values::OBJECT), to(Type::NULL, Values::NULL)),
            TypeofTag::Other => to(Type::NON_PRIMITIVE, tag.values()),
        }
    }

    fn narrow_by_equality(&self, ty: Type, value: Type, is_strict: bool, is_equal: bool) -> Type {
        if ty.is(Tags::ANY) {
            return ty;
        }
        if value.is_unresolved() {
            return if ty.is(Tags::UNION | Tags::UNKNOWN) { value } else { ty };
        }
        if value.is(Tags::NULLISH) {
            let tested = if is_strict { self.values(value) } else { Values::NULLISH };
            return if self.options.strict_null_checks { self.narrow_by_nullish(ty, tested, is_equal) } else { ty };
        }
        if !is_equal {
            return if value.is(Tags::UNIT) {
                self.filter(ty, |variant| !self.is_same_unit(variant, value))
            } else {
                ty
            };
        }
        if is_strict && self.some(ty, |variant| variant == Type::UNKNOWN || self.is_empty_anonymous_object(variant)) {
            if value.is(Tags::PRIMITIVE | Tags::NON_PRIMITIVE)
                || value == Type::BOOLEAN
                || self.is_empty_anonymous_object(value)
            {
                return value;
            }
            if value.is(Tags::OBJECT) {
                return Type::NON_PRIMITIVE;
            }
        }
        let coerces = |variant: Type| {
            !is_strict
                && variant.is(Tags::NUMBER | Tags::STRING | Tags::BOOLEAN_LITERAL)
                && (value.is(Tags::NUMBER | Tags::STRING) || value == Type::BOOLEAN)
        };
        self.as_literals_of(self.filter(ty, |variant| self.may_overlap(variant, value) || coerces(variant)), value)
    }

    fn is_same_unit(&self, variant: Type, unit: Type) -> bool {
        self.as_unit(variant).is_some_and(|own| {
            own == self.regular(unit) || (own.is(Tags::ENUM) || unit.is(Tags::ENUM)) && self.may_overlap(own, unit)
        })
    }

    /// Replaces `string` by the string literals of `literals`, and so on.
    fn as_literals_of(&self, ty: Type, literals: Type) -> Type {
        if !self.mentions(literals, Tags::LITERAL | Tags::PATTERN) {
            return ty;
        }
        let of_sort = |tags| self.filter(literals, |variant| self.mentions(variant, tags));
        let or_else = |found: Type, variant| if found.is_never() { variant } else { found };
        self.map(ty, |variant| match variant {
            Type::STRING => or_else(of_sort(Tags::STRING_LIKE), variant),
            Type::NUMBER => or_else(of_sort(Tags::NUMBER_LIKE), variant),
            Type::BIGINT => or_else(of_sort(Tags::BIGINT_LIKE), variant),
            _ if self.is_pattern(variant) && !self.mentions(literals, Tags::STRING | Tags::PATTERN) => {
                or_else(of_sort(Tags::STRING_VALUE), variant)
            }
            _ => variant,
        })
    }

    fn narrow_by_cases(&self, ty: Type, values: &[Type], is_among: bool) -> Type {
        let any_value = self.regular(self.union(values));
        if any_value.is_unresolved() {
            return if ty.is(Tags::UNION | Tags::UNKNOWN) { any_value } else { ty };
        }
        if !is_among {
            let units = self.regular(self.union_of(values.iter().copied().filter(|value| value.is(Tags::UNIT))));
            let has_enum = self.mentions(units, Tags::ENUM);
            let is_listed = |unit: Type| {
                self.has_variant(units, unit)
                    || (has_enum || unit.is(Tags::ENUM)) && self.some(units, |value| self.is_same_unit(unit, value))
            };
            return self.filter(ty, |variant| !self.as_unit(variant).is_some_and(is_listed));
        }
        if ty == Type::UNKNOWN {
            let known = |&value: &Type| {
                if value.is(Tags::OBJECT) {
                    Some(Type::NON_PRIMITIVE)
                } else {
                    value.is(Tags::PRIMITIVE | Tags::NON_PRIMITIVE).then_some(value)
                }
            };
            return values.iter().map(known).collect::<Option<Vec<_>>>().map_or(ty, |known| self.union(&known));
        }
        let may_match = |variant| self.has_variant(any_value, variant) || self.may_overlap(any_value, variant);
        self.as_literals_of(self.filter(ty, may_match), any_value)
    }

    fn narrow_to(&self, ty: Type, candidate: Type, evidence: Evidence, sense: bool) -> Type {
        if candidate.is_unresolved() {
            return candidate;
        }
        let says_little = self.is_instance_of(candidate, self.globals.object)
            || self.is_instance_of(candidate, self.globals.function);
        if ty.is(Tags::ANY) {
            return if sense && !says_little { candidate } else { ty };
        }
        if !sense {
            if self.same_variants(ty, candidate) {
                return Type::NEVER;
            }
            if evidence == Evidence::Prototype {
                return self.filter(ty, |variant| !self.derives_from(variant, candidate));
            }
            if ty == Type::UNKNOWN {
                let is_covered = |part| self.has_variant(candidate, part);
                let parts = [Type::EMPTY_OBJECT, Type::NULL, Type::UNDEFINED];
                let is_split = self.options.strict_null_checks && parts.into_iter().any(is_covered);
                return if is_split { self.union_of(parts.into_iter().filter(|&part| !is_covered(part))) } else { ty };
            }
            let passing = self.narrow_to(ty, candidate, evidence, true);
            return if passing.is_unresolved() {
                passing
            } else {
                self.filter(ty, |variant| !self.has_variant(passing, variant))
            };
        }
        if ty == Type::UNKNOWN || ty == candidate {
            return candidate;
        }
        let narrowed = self.map(candidate, |wanted| self.narrow_to_one(ty, wanted, evidence));
        if !narrowed.is_never() {
            narrowed
        } else if self.is_subtype(candidate, ty) {
            candidate
        } else if self.is_assignable(ty, candidate) {
            ty
        } else if self.is_assignable(candidate, ty) {
            candidate
        } else {
            self.intersection2(ty, candidate)
        }
    }

    /// For each variant that is related to `wanted`, the more specific of the two.
    fn narrow_to_one(&self, ty: Type, wanted: Type, evidence: Evidence) -> Type {
        let related = self.map(self.variant_with_same_tag(wanted, ty).unwrap_or(ty), |variant| {
            if evidence == Evidence::Prototype {
                let choices = [(variant, wanted), (wanted, variant)];
                return choices
                    .into_iter()
                    .find(|&(source, target)| self.derives_from(source, target))
                    .map_or(Type::NEVER, |pair| pair.0);
            }
            let tests = [
                (variant, wanted, Relation::StrictSubtype),
                (wanted, variant, Relation::StrictSubtype),
                (variant, wanted, Relation::Subtype),
                (wanted, variant, Relation::Subtype),
            ];
            let mut is_undecided = false;
            for (source, target, relation) in tests {
                match self.relate(source, target, relation) {
                    Verdict::Yes => return source,
                    verdict => is_undecided |= verdict == Verdict::Undecided,
                }
            }
            if is_undecided { Type::unresolved(Reason::Undecided) } else { Type::NEVER }
        });
        if !related.is_never() {
            return related;
        }
        self.map(ty, |variant| {
            let base = self.base_constraint(variant).unwrap_or(Type::UNKNOWN);
            let is_within = || {
                base == Type::UNKNOWN
                    || if evidence == Evidence::Prototype {
                        self.derives_from(wanted, base)
                    } else {
                        self.is_subtype(wanted, base)
                    }
            };
            if self.mentions(variant, Tags::INSTANTIABLE) && is_within() {
                self.intersection2(variant, wanted)
            } else {
                Type::NEVER
            }
        })
    }

    fn narrow_by_constructor(&self, ty: Type, instance: Type) -> Type {
        if instance.is_any_like()
            || self.is_instance_of(instance, self.globals.object)
            || self.is_instance_of(instance, self.globals.function)
        {
            return ty;
        }
        if ty.is(Tags::ANY) {
            return instance;
        }
        let class_of = |ty| self.instance_decl(ty).filter(|&decl| self.decl_flags(decl).contains(DeclFlags::CLASS));
        self.filter(ty, |variant| match (class_of(variant), class_of(instance)) {
            (None, None) => self.is_subtype(variant, instance),
            (own, other) => own == other,
        })
    }

    fn narrow_by_presence(&self, ty: Type, key: Key, is_present: bool) -> Type {
        if ty.is(Tags::ANY) {
            return ty;
        }
        if self.some(ty, |variant| {
            self.property(variant, key).is_none() && self.members(variant).origin == Origin::Partial
        }) {
            return Type::unresolved(Reason::MissingMember);
        }
        let is_possible = |variant, is_present| match self.property(variant, key) {
            Some(property) => is_present || property.is_optional(),
            None => !is_present || self.index_for_key(variant, key).is_some(),
        };
        if self.some(ty, |variant| is_possible(variant, true)) {
            return self.filter(ty, |variant| is_possible(variant, is_present));
        }
        if !is_present {
            return ty;
        }
        let record = match self.globals.record {
            Some(record) => self.apply_alias(record, &[self.key_type(key), Type::UNKNOWN]),
            None => {
                self.shape(Shape::of(Origin::Closed, vec![Property::new(key, Type::UNKNOWN, PropertyFlags::empty())]))
            }
        };
        self.intersection2(ty, record)
    }

    /// The variants of a declared union that a value of type `assigned` may be.
    pub fn narrow_by_assignment(&self, declared: Type, assigned: Type) -> Type {
        if assigned == declared || !declared.is(Tags::UNION) || assigned == Type::INVALID {
            return declared;
        }
        if assigned.is(Tags::NEVER | Tags::UNRESOLVED) {
            return assigned;
        }
        let may_hold = |variant: Type| {
            TypeStore::is_among(self.variants(&assigned), variant)
                || self.some(assigned, |value| self.is_assignable(value, variant))
        };
        let mut narrowed = self.filter(declared, may_hold);
        if assigned.is(Tags::BOOLEAN_LITERAL) && assigned.has(Marks::FRESH) {
            narrowed = self.map(narrowed, |variant| self.fresh(variant));
        }
        if self.is_assignable(assigned, narrowed) { narrowed } else { declared }
    }
}
