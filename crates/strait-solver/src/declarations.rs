//! What the solver needs to be told about declarations.

use crate::{Decl, Standing, Type, VarianceQuestion};

pub trait Declarations {
    /// One aspect of a declaration, in terms of the type parameters in scope there.
    fn resolve(&self, decl: Decl, aspect: Aspect) -> Answer;

    /// The `Kind::Variance` that measuring finds for a parameter of a generic type, or `ABSENT` if it cannot be measured.
    fn variance(&self, question: VarianceQuestion) -> Answer;

    /// Whether the checker works this declaration out in place, so that another checker's answer does not serve.
    fn is_own(&self, _decl: Decl) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    pub ty: Type,
    pub standing: Standing,
}

impl Answer {
    pub const fn settled(ty: Type) -> Answer {
        Answer { ty, standing: Standing::Settled }
    }

    pub const fn local(ty: Type) -> Answer {
        Answer { ty, standing: Standing::Local }
    }
}

/// The answer is [`Type::ABSENT`] where the declaration has no such aspect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aspect {
    /// What a lazy type or an alias stands for, or the type of an enum.
    Type,
    /// A shape with the members that a class, interface or anonymous type declares itself.
    Members,
    /// A list of what a class or interface extends.
    Bases,
    /// A list of the parameters of an alias, or of a class or interface and then its `this`. Of a type parameter, the list
    /// that it is declared in.
    TypeParams,
    Constraint,
    Default,
    /// The `Kind::ParamFlags` of a type parameter, or the `Kind::DeclFlags` of an object type or a class.
    Flags,
    /// The `Kind::MappedParts` of a mapped type, or the `Kind::ConditionalParts` of a conditional one.
    Parts,
    /// Of a class's member whose type is inferred: a list of the class's parameters that its code names.
    NamedParams,
    /// The `Kind::Alias` that an anonymous, mapped or conditional type is the body of.
    Alias,
    /// A string literal.
    Name,
}

/// The standard declarations that the language itself relies on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Globals {
    pub object: Option<Decl>,
    pub function: Option<Decl>,
    pub callable_function: Option<Decl>,
    pub newable_function: Option<Decl>,
    pub string: Option<Decl>,
    pub number: Option<Decl>,
    pub boolean: Option<Decl>,
    pub bigint: Option<Decl>,
    pub symbol: Option<Decl>,
    pub array: Option<Decl>,
    pub readonly_array: Option<Decl>,
    pub promise: Option<Decl>,
    pub promise_like: Option<Decl>,
    pub iterable: Option<Decl>,
    pub async_iterable: Option<Decl>,
    pub generator: Option<Decl>,
    pub async_generator: Option<Decl>,
    /// Those whose three arguments are the types that they yield, return and take.
    pub iterators: Vec<Decl>,
    pub async_iterators: Vec<Decl>,
    /// The aliases `Awaited` and `Record`.
    pub awaited: Option<Decl>,
    pub record: Option<Decl>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SolverOptions {
    pub strict_null_checks: bool,
    pub strict_function_types: bool,
    pub exact_optional_properties: bool,
    pub unchecked_index_is_undefined: bool,
    /// Of an expected result that breaks a parameter's constraint, the variants that meet it are inferred.
    /// TypeScript 5 has them or the constraint, by how the expectation arose, so there the parameter is unresolved.
    pub infers_fitting_part: bool,
    /// The standard library is abridged, so a member that it lacks may exist.
    pub abridged_library: bool,
}

impl Default for SolverOptions {
    fn default() -> Self {
        SolverOptions {
            strict_null_checks: true,
            strict_function_types: true,
            exact_optional_properties: false,
            unchecked_index_is_undefined: false,
            infers_fitting_part: true,
            abridged_library: false,
        }
    }
}
