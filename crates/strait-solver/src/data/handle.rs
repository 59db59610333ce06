//! The handle of an interned type, which answers the commonest questions with no lookup.

use std::hash::{Hash, Hasher};
use std::num::NonZeroU64;

/// From the high bits down: a tag, a hash of the structure, marks, and an index into the store.
///
/// Only the index depends on when the type was interned. So handles have no order of their own: the store gives them
/// one that leaves it out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type(NonZeroU64);

const INDEX_BITS: u32 = 27;
const MARK_BITS: u32 = 6;
const HASH_SHIFT: u32 = INDEX_BITS + MARK_BITS;
const TAG_SHIFT: u32 = 59;

bitflags::bitflags! {
    /// A set of sorts of type. Each type has exactly one.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Tags: u32 {
        const UNRESOLVED = 1;
        const ANY = 1 << 1;
        const UNKNOWN = 1 << 2;
        const NEVER = 1 << 3;
        const STRING = 1 << 4;
        const NUMBER = 1 << 5;
        const BIGINT = 1 << 6;
        const BOOLEAN_LITERAL = 1 << 7;
        const SYMBOL = 1 << 8;
        const VOID = 1 << 9;
        const NON_PRIMITIVE = 1 << 10;
        const STRING_LITERAL = 1 << 11;
        const NUMBER_LITERAL = 1 << 12;
        const BIGINT_LITERAL = 1 << 13;
        const STRING_ENUM = 1 << 14;
        const NUMBER_ENUM = 1 << 15;
        const UNIQUE_SYMBOL = 1 << 16;
        const TEMPLATE = 1 << 17;
        const STRING_MAPPING = 1 << 18;
        const PARAM = 1 << 19;
        const OBJECT = 1 << 20;
        const INDEXED = 1 << 21;
        const CONDITIONAL = 1 << 22;
        const KEYOF = 1 << 23;
        const NO_INFER = 1 << 24;
        const INTERSECTION = 1 << 25;
        const UNION = 1 << 26;
        const NULL = 1 << 27;
        const UNDEFINED = 1 << 28;
        const LAZY = 1 << 29;
        /// A list, signature or other part that is interned like a type.
        const PART = 1 << 30;

        const ANY_LIKE = Self::ANY.bits() | Self::UNRESOLVED.bits();
        const TOP = Self::ANY_LIKE.bits() | Self::UNKNOWN.bits();
        const NULLISH = Self::NULL.bits() | Self::UNDEFINED.bits();
        const VOID_LIKE = Self::VOID.bits() | Self::UNDEFINED.bits();
        const ENUM = Self::STRING_ENUM.bits() | Self::NUMBER_ENUM.bits();
        const PATTERN = Self::TEMPLATE.bits() | Self::STRING_MAPPING.bits();
        const STRING_VALUE = Self::STRING_LITERAL.bits() | Self::STRING_ENUM.bits();
        const NUMBER_VALUE = Self::NUMBER_LITERAL.bits() | Self::NUMBER_ENUM.bits();
        const STRING_LIKE = Self::STRING.bits() | Self::STRING_VALUE.bits() | Self::PATTERN.bits();
        const NUMBER_LIKE = Self::NUMBER.bits() | Self::NUMBER_VALUE.bits();
        const BIGINT_LIKE = Self::BIGINT.bits() | Self::BIGINT_LITERAL.bits();
        const SYMBOL_LIKE = Self::SYMBOL.bits() | Self::UNIQUE_SYMBOL.bits();
        const LITERAL = Self::STRING_VALUE.bits() | Self::NUMBER_VALUE.bits() | Self::BIGINT_LITERAL.bits()
            | Self::BOOLEAN_LITERAL.bits();
        const UNIT = Self::LITERAL.bits() | Self::UNIQUE_SYMBOL.bits() | Self::NULLISH.bits();
        const PRIMITIVE = Self::STRING_LIKE.bits() | Self::NUMBER_LIKE.bits() | Self::BIGINT_LIKE.bits()
            | Self::SYMBOL_LIKE.bits() | Self::UNIT.bits() | Self::VOID.bits();
        const VARIABLE = Self::PARAM.bits() | Self::INDEXED.bits();
        /// Stands for a type that is not known until parameters are given.
        const OPEN = Self::VARIABLE.bits() | Self::CONDITIONAL.bits() | Self::NO_INFER.bits();
        const INSTANTIABLE = Self::OPEN.bits() | Self::KEYOF.bits() | Self::PATTERN.bits();
        const COMPOSITE = Self::UNION.bits() | Self::INTERSECTION.bits();
        const STRUCTURED = Self::OBJECT.bits() | Self::COMPOSITE.bits();
    }
}

bitflags::bitflags! {
    /// What a type holds somewhere inside.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Marks: u8 {
        const PARAMS = 1;
        const UNRESOLVED = 1 << 1;
        /// The type of an object or array literal, not yet widened.
        const LITERAL_OBJECT = 1 << 2;
        /// A stand-in that nothing may be inferred from.
        const PLACEHOLDER = 1 << 3;
        /// A literal that widens, as the type itself or a member of its union.
        const FRESH = 1 << 4;
        /// A declaration whose type is being worked out from its context, so that answers about it are provisional.
        const CONTEXTUAL = 1 << 5;
    }
}

impl Type {
    pub(crate) const MAX_INDEX: usize = (1 << INDEX_BITS) - 1;

    pub(crate) const fn pack(tag: Tags, hash: u64, marks: Marks, index: u32) -> Type {
        let hash = hash & Self::HASH_MASK;
        let tag = tag.bits().trailing_zeros() as u64;
        let bits = tag << TAG_SHIFT | hash << HASH_SHIFT | (marks.bits() as u64) << INDEX_BITS | index as u64;
        Type(NonZeroU64::new(bits).expect("the one type with index zero has a tag that is not"))
    }

    pub(crate) const HASH_MASK: u64 = (1 << (TAG_SHIFT - HASH_SHIFT)) - 1;

    /// Some bits that are spread evenly over the types, and are the same in every run.
    pub const fn scatter(self) -> u32 {
        self.hash_bits() as u32
    }

    pub(crate) const fn hash_bits(self) -> u64 {
        self.0.get() >> HASH_SHIFT & Self::HASH_MASK
    }

    /// All but the index. Few types have the same.
    pub(crate) const fn rank(self) -> u64 {
        self.0.get() >> INDEX_BITS
    }

    pub(crate) const fn index(self) -> usize {
        self.0.get() as usize & Self::MAX_INDEX
    }

    pub const fn tag(self) -> Tags {
        Tags::from_bits_retain(1 << (self.0.get() >> TAG_SHIFT))
    }

    pub const fn marks(self) -> Marks {
        Marks::from_bits_truncate((self.0.get() >> INDEX_BITS) as u8)
    }

    /// Whether the type itself, not a member of it, is one of `tags`.
    pub const fn is(self, tags: Tags) -> bool {
        self.tag().intersects(tags)
    }

    pub const fn has(self, marks: Marks) -> bool {
        self.marks().intersects(marks)
    }

    pub const fn is_never(self) -> bool {
        self.is(Tags::NEVER)
    }

    pub const fn is_unresolved(self) -> bool {
        self.is(Tags::UNRESOLVED)
    }

    /// `any`, or unresolved: either way, everything may be done with it.
    pub const fn is_any_like(self) -> bool {
        self.is(Tags::ANY_LIKE)
    }
}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.rank());
    }
}

impl std::fmt::Debug for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}#{}", self.tag(), self.index())
    }
}

/// An interned list of types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct List(pub Type);

/// An interned substitution of types for parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mapper(pub(crate) Type);

/// Something declared, which only the checker can look into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decl {
    /// Whatever the checker needs to find it again.
    pub key: u64,
    /// Must be the same in every run.
    pub rank: u32,
    pub typing: Typing,
}

/// Where a declaration's type comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Written,
    /// From an initialiser or a body.
    Inferred,
    /// From the expression around it.
    Contextual,
}

impl Hash for Decl {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.rank);
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ParamFlags: u32 {
        const CONST = 1;
        const IN = 1 << 1;
        const OUT = 1 << 2;
        const THIS = 1 << 3;
        const HAS_DEFAULT = 1 << 4;
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct DeclFlags: u32 {
        /// The type of a named value, printed as `typeof name`.
        const TYPEOF = 1;
        const CLASS = 1 << 1;
        const STANDARD_LIBRARY = 1 << 2;
        const ENUM = 1 << 3;
    }
}
