//! The structure of a type.

use std::sync::Arc;

use super::{Decl, DeclFlags, List, Mapper, Marks, ParamFlags, Shape, SignatureData, Tags, Type, Typing};
use crate::{Name, Variance};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// One of the constants of [`Type`] that has no parts.
    Intrinsic(u8),
    Unresolved(Reason),
    Literal(Value),
    /// A computed member has no value.
    EnumMember {
        owner: Decl,
        name: Name,
        value: Option<Value>,
    },
    /// A literal straight from an expression, which widens when a mutable variable takes it.
    Fresh(Type),
    /// A well-known symbol has no declaration.
    UniqueSymbol {
        decl: Option<Decl>,
        name: Name,
    },
    /// The label is an `Alias`, or a `List` of the named pieces that the union was made from.
    Union {
        members: Box<[Type]>,
        label: Option<Type>,
    },
    Intersection {
        members: Box<[Type]>,
        label: Option<Type>,
    },
    /// An instance of a class or interface. Here and in arrays and tuples, the label is an `Alias`.
    Reference {
        decl: Decl,
        args: List,
        label: Option<Type>,
    },
    Array {
        element: Type,
        readonly: bool,
        label: Option<Type>,
    },
    /// An array that takes its element type from what is put into it.
    EvolvingArray(Type),
    Tuple {
        elements: Box<[Element]>,
        readonly: bool,
        label: Option<Type>,
    },
    /// An object type, function, class constructor or namespace. The mapper covers the parameters that it captures.
    Anonymous {
        decl: Decl,
        mapper: Mapper,
    },
    /// An object whose members are at hand.
    Shape(Arc<Shape>),
    Mapped {
        decl: Decl,
        mapper: Mapper,
    },
    Conditional {
        decl: Decl,
        mapper: Mapper,
    },
    /// `outer` instantiates the constraint, for a parameter of a signature inside an instantiated type.
    Param {
        decl: Decl,
        outer: Mapper,
    },
    Keyof(Type),
    Indexed {
        object: Type,
        index: Type,
    },
    Template {
        texts: Box<[Name]>,
        types: Box<[Type]>,
    },
    StringMapping(Casing, Type),
    NoInfer(Type),
    /// Not yet worked out. Found only as a type argument, an element, or a part of a member or signature.
    Lazy(Lazy),
    List(Box<[Type]>),
    Mapper(Box<[(Type, Type)]>),
    Alias {
        decl: Decl,
        args: List,
    },
    Signature(Box<SignatureData>),
    Predicate(Predicate),
    DeclFlags(DeclFlags),
    ParamFlags(ParamFlags),
    Variance(Variance),
    MappedParts(Box<MappedParts>),
    ConditionalParts(Box<ConditionalParts>),
}

/// A mapped type as it is written, in terms of the parameters in scope there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MappedParts {
    pub param: Type,
    /// An unevaluated `Keyof` if it is written with `keyof`.
    pub keys: Type,
    /// The `as` clause.
    pub rename: Option<Type>,
    /// May be lazy.
    pub value: Type,
    /// The type whose modifiers are kept.
    pub source: Option<Type>,
    /// Whether the modifier is added or removed, if it is either.
    pub readonly: Option<bool>,
    pub optional: Option<bool>,
}

/// A conditional type as it is written, in terms of the parameters in scope there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ConditionalParts {
    pub check: Type,
    pub extends: Type,
    /// The branches may be lazy.
    pub then: Type,
    pub otherwise: Type,
    /// The parameters that `infer` declares.
    pub inferred: Box<[Type]>,
}

/// Why a type could not be worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Reason {
    MissingName,
    MissingModule,
    MissingMember,
    SyntaxError,
    /// Follows from an error in the code, such as a call that fits no signature.
    Invalid,
    Circular,
    Budget,
    Undecided,
    Unsupported,
}

impl Reason {
    pub const ALL: [Reason; 9] = [
        Reason::MissingName,
        Reason::MissingModule,
        Reason::MissingMember,
        Reason::SyntaxError,
        Reason::Invalid,
        Reason::Circular,
        Reason::Budget,
        Reason::Undecided,
        Reason::Unsupported,
    ];

    pub fn describe(self) -> &'static str {
        match self {
            Reason::MissingName => "a name has no declaration",
            Reason::MissingModule => "an imported module was not found",
            Reason::MissingMember => "a member has no declaration",
            Reason::SyntaxError => "the code has a syntax error",
            Reason::Invalid => "the code has a type error",
            Reason::Circular => "the type depends on itself",
            Reason::Budget => "the type expands past the budget",
            Reason::Undecided => "a relation between types could not be decided",
            Reason::Unsupported => "the construct is not supported",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    String(Name),
    /// The bits of an `f64`.
    Number(u64),
    BigInt(Name),
    Boolean(bool),
}

impl Value {
    pub fn number(value: f64) -> Value {
        // Adding zero turns -0 into 0, which is the same literal type.
        Value::Number((value + 0.0).to_bits())
    }

    /// The value as JavaScript turns it into a string.
    pub fn text(self) -> Name {
        match self {
            Value::String(text) | Value::BigInt(text) => text,
            Value::Number(bits) => ryu_js::Buffer::new().format(f64::from_bits(bits)).into(),
            Value::Boolean(value) => if value { "true" } else { "false" }.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lazy {
    Declared(Decl, Mapper),
    /// The type of a property of an intersection, union or mapped type.
    Property(Type, super::Key),
    /// What `T` must be for a mapped type's value at `T[K]` to be `source`.
    Unmapped {
        source: Type,
        mapped: Type,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Element {
    /// For `Rest` the type of each element; for `Variadic` the generic array.
    pub ty: Type,
    pub arity: Arity,
    pub label: Option<Name>,
}

impl Element {
    pub fn new(ty: Type, arity: Arity) -> Element {
        Element { ty, arity, label: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arity {
    Required,
    Optional,
    Rest,
    Variadic,
}

impl Arity {
    pub fn is_fixed(self) -> bool {
        matches!(self, Arity::Required | Arity::Optional)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Casing {
    Uppercase,
    Lowercase,
    Capitalize,
    Uncapitalize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Predicate {
    pub asserts: bool,
    /// The index of a parameter, or `None` for `this`.
    pub subject: Option<u32>,
    pub ty: Option<Type>,
}

macro_rules! constants {
    ($($(#[$doc:meta])* $index:literal $name:ident: $tag:ident $($mark:ident)?,)*) => {
        impl Type {
            $($(#[$doc])* pub const $name: Type =
                Type::pack(Tags::$tag, $index, Marks::empty()$(.union(Marks::$mark))?, $index);)*
            pub(crate) const CONSTANTS: &[Type] = &[$(Type::$name),*];
        }
    };
}

constants! {
    0 ANY: ANY,
    /// Stands for every type parameter when asking whether a relation could ever hold.
    1 WILDCARD: ANY,
    /// The declared type of a variable that takes its type from what is assigned to it.
    2 AUTO: ANY,
    3 UNKNOWN: UNKNOWN,
    4 NEVER: NEVER,
    /// Stands for a parameter that is not yet inferred, or a path that is not yet evaluated.
    5 PENDING: NEVER PLACEHOLDER,
    6 STRING: STRING,
    7 NUMBER: NUMBER,
    8 BIGINT: BIGINT,
    9 SYMBOL: SYMBOL,
    10 VOID: VOID,
    11 NON_PRIMITIVE: NON_PRIMITIVE,
    12 NULL: NULL,
    13 UNDEFINED: UNDEFINED,
    /// A callback whose parameters are waiting for inference.
    14 ANY_FUNCTION: OBJECT PLACEHOLDER,
    15 FALSE: BOOLEAN_LITERAL,
    16 TRUE: BOOLEAN_LITERAL,
    17 BOOLEAN: UNION,
    18 EMPTY_OBJECT: OBJECT,
    19 EMPTY_LIST: PART,
    20 EMPTY_MAPPER: PART,
    /// Three parameters that variance is measured with: the second extends the first.
    21 WIDE_MARKER: PARAM PARAMS,
    22 NARROW_MARKER: PARAM PARAMS,
    23 OTHER_MARKER: PARAM PARAMS,
    /// The checker's answer when there is no such thing.
    24 ABSENT: PART,
}

impl List {
    pub const EMPTY: List = List(Type::EMPTY_LIST);
}

impl Mapper {
    pub const EMPTY: Mapper = Mapper(Type::EMPTY_MAPPER);
    /// Among a type's captures, the key of the alias that it goes by. So the alias is instantiated with the type.
    pub(crate) const LABEL: Type = Type::ABSENT;
}

impl Type {
    /// The type of an expression that is in error.
    pub const INVALID: Type = Type::unresolved(Reason::Invalid);

    pub const fn unresolved(reason: Reason) -> Type {
        let index = Type::CONSTANTS.len() as u32 + reason as u32;
        Type::pack(Tags::UNRESOLVED, index as u64, Marks::UNRESOLVED, index)
    }

    pub fn reason(self) -> Option<Reason> {
        self.is_unresolved().then(|| Reason::ALL[self.index() - Type::CONSTANTS.len()])
    }

    pub fn present(self) -> Option<Type> {
        (self != Type::ABSENT).then_some(self)
    }
}

impl Kind {
    pub(crate) fn of_constant(constant: Type) -> Kind {
        match constant {
            Type::FALSE => Kind::Literal(Value::Boolean(false)),
            Type::TRUE => Kind::Literal(Value::Boolean(true)),
            Type::BOOLEAN => Kind::Union { members: Box::new([Type::FALSE, Type::TRUE]), label: None },
            Type::EMPTY_OBJECT => Kind::Shape(Arc::default()),
            Type::EMPTY_LIST => Kind::List(Box::new([])),
            Type::EMPTY_MAPPER => Kind::Mapper(Box::new([])),
            _ => Kind::Intrinsic(constant.index() as u8),
        }
    }

    pub(crate) fn tag(&self) -> Tags {
        match self {
            Kind::Literal(Value::String(_)) => Tags::STRING_LITERAL,
            Kind::Literal(Value::Number(_)) => Tags::NUMBER_LITERAL,
            Kind::Literal(Value::BigInt(_)) => Tags::BIGINT_LITERAL,
            Kind::Literal(Value::Boolean(_)) => Tags::BOOLEAN_LITERAL,
            Kind::EnumMember { value: Some(Value::String(_)), .. } => Tags::STRING_ENUM,
            Kind::EnumMember { .. } => Tags::NUMBER_ENUM,
            Kind::Fresh(literal) => literal.tag(),
            Kind::UniqueSymbol { .. } => Tags::UNIQUE_SYMBOL,
            Kind::Union { .. } => Tags::UNION,
            Kind::Intersection { .. } => Tags::INTERSECTION,
            Kind::Reference { .. } | Kind::Array { .. } | Kind::EvolvingArray(_) | Kind::Tuple { .. } => Tags::OBJECT,
            Kind::Anonymous { .. } | Kind::Shape(_) | Kind::Mapped { .. } => Tags::OBJECT,
            Kind::Conditional { .. } => Tags::CONDITIONAL,
            Kind::Param { .. } => Tags::PARAM,
            Kind::Keyof(_) => Tags::KEYOF,
            Kind::Indexed { .. } => Tags::INDEXED,
            Kind::Template { .. } => Tags::TEMPLATE,
            Kind::StringMapping(..) => Tags::STRING_MAPPING,
            Kind::NoInfer(_) => Tags::NO_INFER,
            Kind::Lazy(_) => Tags::LAZY,
            Kind::Unresolved(_) => Tags::UNRESOLVED,
            Kind::Intrinsic(_) | Kind::List(_) | Kind::Mapper(_) => Tags::PART,
            Kind::Alias { .. } | Kind::Signature(_) | Kind::Predicate(_) => Tags::PART,
            Kind::DeclFlags(_) | Kind::ParamFlags(_) | Kind::Variance(_) => Tags::PART,
            Kind::MappedParts(_) | Kind::ConditionalParts(_) => Tags::PART,
        }
    }

    /// The marks that the type has of itself, whatever its parts.
    pub(crate) fn own_marks(&self) -> Marks {
        match self {
            Kind::Param { .. } => Marks::PARAMS,
            Kind::Fresh(_) => Marks::FRESH,
            Kind::Shape(shape) if shape.origin.is_unwidened() => Marks::LITERAL_OBJECT,
            Kind::Anonymous { decl, .. } | Kind::Lazy(Lazy::Declared(decl, _)) if decl.typing == Typing::Contextual => {
                Marks::CONTEXTUAL
            }
            _ => Marks::empty(),
        }
    }

    /// The marks that the type takes over from its parts.
    pub(crate) fn inherited_marks(&self) -> Marks {
        let everywhere = Marks::PARAMS | Marks::UNRESOLVED | Marks::PLACEHOLDER | Marks::CONTEXTUAL;
        match self {
            Kind::Union { .. } => Marks::all(),
            Kind::Intersection { .. } | Kind::Array { .. } | Kind::Tuple { .. } => everywhere | Marks::LITERAL_OBJECT,
            _ => everywhere,
        }
    }

    pub(crate) fn for_each_part(&self, mut visit: impl FnMut(Type)) {
        match self {
            Kind::Intrinsic(_) | Kind::Unresolved(_) | Kind::Literal(_) => {}
            Kind::EnumMember { .. } | Kind::UniqueSymbol { .. } | Kind::Fresh(_) => {}
            Kind::Union { members: types, .. } | Kind::Intersection { members: types, .. } => {
                types.iter().copied().for_each(visit)
            }
            Kind::List(types) | Kind::Template { types, .. } => types.iter().copied().for_each(visit),
            Kind::Reference { args, .. } | Kind::Alias { args, .. } => visit(args.0),
            Kind::Array { element: part, .. } | Kind::EvolvingArray(part) | Kind::Keyof(part) => visit(*part),
            Kind::StringMapping(_, part) | Kind::NoInfer(part) | Kind::Lazy(Lazy::Property(part, _)) => visit(*part),
            Kind::Tuple { elements, .. } => elements.iter().for_each(|element| visit(element.ty)),
            Kind::Anonymous { mapper, .. } | Kind::Mapped { mapper, .. } | Kind::Conditional { mapper, .. } => {
                visit(mapper.0)
            }
            Kind::Param { outer: mapper, .. } | Kind::Lazy(Lazy::Declared(_, mapper)) => visit(mapper.0),
            Kind::Indexed { object, index } => [*object, *index].into_iter().for_each(visit),
            Kind::Lazy(Lazy::Unmapped { source, .. }) => visit(*source),
            Kind::Mapper(pairs) => pairs.iter().for_each(|pair| visit(pair.1)),
            Kind::Shape(shape) => shape.for_each_part(visit),
            Kind::Signature(signature) => signature.for_each_part(visit),
            Kind::Predicate(predicate) => predicate.ty.into_iter().for_each(visit),
            Kind::DeclFlags(_) | Kind::ParamFlags(_) | Kind::Variance(_) => {}
            Kind::MappedParts(parts) => [parts.keys, parts.value].into_iter().chain(parts.rename).for_each(visit),
            Kind::ConditionalParts(parts) => {
                [parts.check, parts.extends, parts.then, parts.otherwise].into_iter().for_each(visit)
            }
        }
    }
}
