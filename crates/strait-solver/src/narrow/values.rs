//! The sorts of run-time value that a type admits, which is all that `typeof`, truthiness and null tests look at.

use crate::solver::Operation;
use crate::*;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Values: u16 {
        const EMPTY_STRING = 1;
        const OTHER_STRING = 1 << 1;
        /// Also `NaN`.
        const ZERO = 1 << 2;
        const OTHER_NUMBER = 1 << 3;
        const ZERO_BIGINT = 1 << 4;
        const OTHER_BIGINT = 1 << 5;
        const FALSE = 1 << 6;
        const TRUE = 1 << 7;
        const SYMBOL = 1 << 8;
        const UNDEFINED = 1 << 9;
        const NULL = 1 << 10;
        const OBJECT = 1 << 11;
        const FUNCTION = 1 << 12;
        /// The `null` and `undefined` that every type has without `strictNullChecks`.
        const UNTRACKED = 1 << 13;

        const STRING = Self::EMPTY_STRING.bits() | Self::OTHER_STRING.bits();
        const NUMBER = Self::ZERO.bits() | Self::OTHER_NUMBER.bits();
        const BIGINT = Self::ZERO_BIGINT.bits() | Self::OTHER_BIGINT.bits();
        const BOOLEAN = Self::FALSE.bits() | Self::TRUE.bits();
        const NULLISH = Self::UNDEFINED.bits() | Self::NULL.bits();
        const TRUTHY = Self::OTHER_STRING.bits() | Self::OTHER_NUMBER.bits() | Self::OTHER_BIGINT.bits()
            | Self::TRUE.bits() | Self::SYMBOL.bits() | Self::OBJECT.bits() | Self::FUNCTION.bits();
        const FALSY = Self::EMPTY_STRING.bits() | Self::ZERO.bits() | Self::ZERO_BIGINT.bits() | Self::FALSE.bits()
            | Self::NULLISH.bits() | Self::UNTRACKED.bits();
    }
}

impl Values {
    /// Every tracked value but these.
    pub fn others(self) -> Values {
        !(self | Values::UNTRACKED)
    }
}

impl Solver<'_> {
    pub fn values(&self, ty: Type) -> Values {
        let tracked = self.tracked_values(ty);
        if self.options.strict_null_checks || ty.is_never() { tracked } else { tracked | Values::UNTRACKED }
    }

    fn tracked_values(&self, ty: Type) -> Values {
        let either = |is_falsy, falsy, truthy| if is_falsy { falsy } else { truthy };
        match self.value(ty) {
            Some(Value::String(text)) => return either(text.is_empty(), Values::EMPTY_STRING, Values::OTHER_STRING),
            Some(Value::Number(bits)) => {
                return either(f64::from_bits(bits) == 0.0, Values::ZERO, Values::OTHER_NUMBER);
            }
            Some(Value::BigInt(digits)) => return either(digits == "0", Values::ZERO_BIGINT, Values::OTHER_BIGINT),
            Some(Value::Boolean(value)) => return either(!value, Values::FALSE, Values::TRUE),
            None => {}
        }
        match ty {
            Type::NULL => Values::NULL,
            Type::NON_PRIMITIVE => Values::OBJECT,
            _ if ty.is_never() => Values::empty(),
            _ if ty.is(Tags::VOID_LIKE) => Values::UNDEFINED,
            _ if ty.is(Tags::NUMBER_LIKE) => Values::NUMBER,
            _ if ty.is(Tags::BIGINT) => Values::BIGINT,
            _ if ty.is(Tags::SYMBOL_LIKE) => Values::SYMBOL,
            _ if let Kind::Template { texts, .. } = self.kind(ty)
                && texts.iter().any(|text| !text.is_empty()) =>
            {
                Values::OTHER_STRING
            }
            _ if ty.is(Tags::STRING_LIKE) => Values::STRING,
            _ if ty.is(Tags::UNION) => {
                self.constituents(ty).iter().fold(Values::empty(), |all, &variant| all | self.tracked_values(variant))
            }
            _ if ty.is(Tags::INSTANTIABLE | Tags::INTERSECTION) => match self.base_constraint(ty) {
                Some(base) if base.is(Tags::INTERSECTION) => self.intersection_values(base),
                Some(base) if base != ty => self.tracked_values(base),
                _ => Values::empty().others(),
            },
            _ if ty.is(Tags::OBJECT) => self.object_values(ty),
            _ => Values::empty().others(),
        }
    }

    fn object_values(&self, ty: Type) -> Values {
        if self.is_array_or_tuple(ty) {
            return Values::OBJECT;
        }
        let compute = || {
            let is_empty = matches!(self.kind(ty), Kind::Shape(_) | Kind::Anonymous { .. } | Kind::Mapped { .. })
                && !self.is_generic_mapped(ty)
                && ty != Type::ANY_FUNCTION
                && self.members(ty).is_empty();
            if is_empty {
                Type::EMPTY_OBJECT
            } else if self.is_function(ty) {
                Type::ANY_FUNCTION
            } else {
                Type::NON_PRIMITIVE
            }
        };
        match self.derive(Operation::Values, ty, Type::NON_PRIMITIVE, compute) {
            Type::EMPTY_OBJECT => Values::NULLISH.others(),
            Type::ANY_FUNCTION => Values::FUNCTION,
            _ => Values::OBJECT,
        }
    }

    /// A brand does not make a primitive an object, and one callable member makes the whole a function.
    fn intersection_values(&self, ty: Type) -> Values {
        let members = self.constituents(ty);
        let is_primitive = members.iter().any(|member| member.is(Tags::PRIMITIVE));
        let each: Vec<Values> = members
            .iter()
            .filter(|member| !is_primitive || !member.is(Tags::OBJECT))
            .map(|&member| self.tracked_values(member))
            .collect();
        if each.contains(&Values::FUNCTION) {
            Values::FUNCTION
        } else {
            each.into_iter().fold(Values::all(), |all, one| all & one)
        }
    }

    pub fn may_be(&self, ty: Type, values: Values) -> bool {
        self.values(ty).intersects(values)
    }

    /// The variants that admit one of `values`.
    pub fn keep(&self, ty: Type, values: Values) -> Type {
        self.filter(ty, |variant| self.may_be(variant, values))
    }

    /// Like [`Self::keep`], but also takes `null` and `undefined` out of `unknown` and of generic types.
    pub fn restrict(&self, ty: Type, values: Values) -> Type {
        if !self.options.strict_null_checks {
            return self.keep(ty, values);
        }
        let nullish = [(Type::NULL, Values::NULL), (Type::UNDEFINED, Values::UNDEFINED)];
        if ty == Type::UNKNOWN {
            let parts = self.keep(self.union(&[Type::EMPTY_OBJECT, Type::NULL, Type::UNDEFINED]), values);
            return if self.variants(&parts).len() == 3 { ty } else { parts };
        }
        let excluded = Values::NULLISH - values;
        let kept = self.keep(ty, values);
        if excluded.is_empty() || !kept.has(Marks::PARAMS) || !values.intersects(Values::TRUTHY) {
            return kept;
        }
        self.map(kept, |variant| {
            if !variant.is(Tags::OPEN | Tags::INTERSECTION) || !self.may_be(variant, excluded) {
                return variant;
            }
            let remaining = nullish.iter().filter(|&&(part, value)| {
                values.contains(value) && self.may_be(variant, value) && !self.has_variant(kept, part)
            });
            self.intersection2(variant, self.union_of(remaining.map(|pair| pair.0).chain([Type::EMPTY_OBJECT])))
        })
    }

    pub fn non_nullish(&self, ty: Type) -> Type {
        if self.options.strict_null_checks { self.restrict(ty, Values::NULLISH.others()) } else { ty }
    }

    /// The values of the type that are certainly falsy, as `a && b` may give them.
    pub fn falsy_part(&self, ty: Type) -> Type {
        self.map(ty, |variant| match variant {
            Type::STRING => self.string(""),
            Type::NUMBER => self.number(0.0),
            Type::BIGINT => self.literal(Value::BigInt("0".into())),
            _ if variant.is(Tags::TOP)
                || variant.is(Tags::UNIT | Tags::VOID) && !self.may_be(variant, Values::TRUTHY) =>
            {
                variant
            }
            _ => Type::NEVER,
        })
    }
}
