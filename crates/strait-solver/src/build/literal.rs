//! Literal types, their freshness and their base types.

use crate::*;

impl Solver<'_> {
    pub fn literal(&self, value: Value) -> Type {
        match value {
            Value::Boolean(true) => Type::TRUE,
            Value::Boolean(false) => Type::FALSE,
            _ => self.intern(Kind::Literal(value)),
        }
    }

    pub fn string(&self, text: impl Into<Name>) -> Type {
        self.literal(Value::String(text.into()))
    }

    pub fn number(&self, value: f64) -> Type {
        self.literal(Value::number(value))
    }

    pub fn well_known_symbol(&self, name: &str) -> Type {
        self.intern(Kind::UniqueSymbol { decl: None, name: name.into() })
    }

    /// The value of a literal type or an enum member.
    pub fn value(&self, ty: Type) -> Option<Value> {
        if !ty.is(Tags::LITERAL) {
            return None;
        }
        match self.kind(ty) {
            Kind::Literal(value) => Some(*value),
            Kind::EnumMember { value, .. } => *value,
            Kind::Fresh(literal) => self.value(*literal),
            _ => None,
        }
    }

    pub fn string_value(&self, ty: Type) -> Option<Name> {
        match self.value(ty)? {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    pub fn number_value(&self, ty: Type) -> Option<f64> {
        match self.value(ty)? {
            Value::Number(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn fresh(&self, ty: Type) -> Type {
        if ty.is(Tags::LITERAL) && !ty.has(Marks::FRESH) { self.intern(Kind::Fresh(ty)) } else { ty }
    }

    /// The same literals, no longer inclined to widen.
    #[inline]
    pub fn regular(&self, ty: Type) -> Type {
        if !ty.has(Marks::FRESH) {
            return ty;
        }
        match self.kind(ty) {
            Kind::Fresh(literal) => *literal,
            _ => self.map(ty, |variant| self.regular(variant)),
        }
    }

    pub fn enum_owner(&self, ty: Type) -> Option<Decl> {
        match self.kind(self.regular(ty)) {
            Kind::EnumMember { owner, .. } => Some(*owner),
            _ => None,
        }
    }

    /// `string` for `"a"`, the enum for its member, and so on through a union.
    pub fn base_of_literal(&self, ty: Type) -> Type {
        if ty.is(Tags::ENUM) {
            self.enum_owner(ty).map_or(ty, |owner| self.resolve(owner, Aspect::Type))
        } else if ty.is(Tags::UNION) {
            self.map(ty, |variant| self.base_of_literal(variant))
        } else {
            self.primitive_of(ty)
        }
    }

    /// Like [`Self::base_of_literal`], but an enum member gives `string` or `number`.
    pub fn primitive_of(&self, ty: Type) -> Type {
        match ty {
            _ if ty.is(Tags::STRING_LIKE) => Type::STRING,
            _ if ty.is(Tags::NUMBER_LIKE) => Type::NUMBER,
            _ if ty.is(Tags::BIGINT_LIKE) => Type::BIGINT,
            _ if ty.is(Tags::BOOLEAN_LITERAL) => Type::BOOLEAN,
            _ if ty.is(Tags::UNION) => self.map(ty, |variant| self.primitive_of(variant)),
            _ => ty,
        }
    }

    /// Widens the fresh literals only.
    pub fn widen_literal(&self, ty: Type) -> Type {
        if !ty.has(Marks::FRESH) {
            ty
        } else if ty.is(Tags::UNION) {
            self.map(ty, |variant| self.widen_literal(variant))
        } else {
            self.base_of_literal(ty)
        }
    }

    pub fn widen_unique_symbol(&self, ty: Type) -> Type {
        if !self.some(ty, |variant| variant.is(Tags::UNIQUE_SYMBOL)) {
            return ty;
        }
        self.map(ty, |variant| if variant.is(Tags::UNIQUE_SYMBOL) { Type::SYMBOL } else { variant })
    }

    /// Widens a literal that is stored somewhere mutable, unless `context` asks for a literal of its sort.
    pub fn widen_for_context(&self, ty: Type, context: Option<Type>) -> Type {
        if context.is_some_and(|context| self.asks_for_literal(context, ty)) {
            self.regular(ty)
        } else {
            self.regular(self.widen_unique_symbol(self.widen_literal(ty)))
        }
    }

    pub fn asks_for_literal(&self, context: Type, candidate: Type) -> bool {
        if context.is(Tags::COMPOSITE) {
            return self.constituents(context).iter().any(|&part| self.asks_for_literal(part, candidate));
        }
        let offers = |tags| self.mentions(candidate, tags);
        if context.is(Tags::OPEN) {
            let constraint = self.base_constraint(context).unwrap_or(Type::UNKNOWN);
            let admits = |tags| self.mentions(constraint, tags);
            return admits(Tags::STRING) && offers(Tags::STRING_VALUE)
                || admits(Tags::NUMBER) && offers(Tags::NUMBER_VALUE)
                || admits(Tags::BIGINT) && offers(Tags::BIGINT_LITERAL)
                || admits(Tags::SYMBOL) && offers(Tags::UNIQUE_SYMBOL)
                || !constraint.is(Tags::OPEN) && self.asks_for_literal(constraint, candidate);
        }
        context.is_unresolved()
            || context.is(Tags::STRING_VALUE | Tags::KEYOF | Tags::PATTERN) && offers(Tags::STRING_VALUE)
            || context.is(Tags::NUMBER_VALUE) && offers(Tags::NUMBER_VALUE)
            || context.is(Tags::BIGINT_LITERAL | Tags::BOOLEAN_LITERAL | Tags::UNIQUE_SYMBOL) && offers(context.tag())
    }

    /// Whether every value of the type can be written out.
    pub fn is_finite(&self, ty: Type) -> bool {
        self.every(ty, |variant| variant.is(Tags::UNIT))
    }

    /// The unit type that `ty` is, perhaps under a brand or a constraint.
    pub fn as_unit(&self, ty: Type) -> Option<Type> {
        let ty = self.base_constraint_or_self(ty);
        self.conjuncts(&ty).iter().find(|part| part.is(Tags::UNIT)).map(|&unit| self.regular(unit))
    }

    /// The property that a literal or unique symbol type names.
    pub fn key_of(&self, ty: Type) -> Option<Key> {
        if ty.is(Tags::UNIQUE_SYMBOL) {
            return Some(Key::Symbol(ty));
        }
        self.value(ty).filter(|_| ty.is(Tags::STRING_VALUE | Tags::NUMBER_VALUE)).map(|value| Key::Name(value.text()))
    }

    pub fn key_type(&self, key: Key) -> Type {
        match key {
            Key::Name(name) => self.string(name),
            Key::Symbol(symbol) => symbol,
        }
    }

    /// Notes that a property's key is given as a value of the type `key`, which `keyof` is to give back.
    pub fn keyed_by(&self, mut property: Property, key: Type) -> Property {
        property.flags.set(PropertyFlags::NUMERIC, key.is(Tags::NUMBER_VALUE));
        if key.is(Tags::ENUM) && property.owner.is_none() {
            property.flags |= PropertyFlags::ENUM_KEY;
            property.owner = self.enum_owner(key);
        }
        property
    }

    /// The member of `keyof` that stands for a property.
    pub fn property_key_type(&self, property: &Property) -> Type {
        if let Some(owner) = property.owner.filter(|_| property.flags.contains(PropertyFlags::ENUM_KEY))
            && let Some(&member) = self
                .variants(&self.resolve(owner, Aspect::Type))
                .iter()
                .find(|&&member| self.key_of(member) == Some(property.key))
        {
            return member;
        }
        let number = property.flags.contains(PropertyFlags::NUMERIC).then(|| property.key.as_number()).flatten();
        number.map_or_else(|| self.key_type(property.key), |number| self.number(number))
    }

    pub fn any_key(&self) -> Type {
        self.union(&[Type::STRING, Type::NUMBER, Type::SYMBOL])
    }
}
