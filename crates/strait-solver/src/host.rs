//! What the solver needs to be told about declarations.

use crate::{Decl, Name, Type};

pub trait Host {
    /// One aspect of a declaration, in terms of the type parameters in scope there.
    fn resolve(&self, decl: Decl, aspect: Aspect) -> Type;

    /// [`crate::Solver::measure_variances`] of a type, which is worth keeping. `ABSENT` while it is being measured.
    fn variances(&self, generic: Type) -> Type;

    fn name(&self, decl: Decl) -> Name;

    /// Whether the host works this declaration out in place, so that another host's answer does not serve.
    fn is_own(&self, _decl: Decl) -> bool {
        false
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
    /// Of a type parameter: a number literal with the bits of [`crate::ParamFlags`]. Of an object type or a
    /// class: the same with the bits of [`crate::DeclFlags`].
    Flags,
    /// Of a mapped type, a list: its parameter, its keys, its `as` clause, its lazy value, the type whose properties
    /// it maps, and then for `readonly` and `?` whether it adds (`true`) or removes (`false`) the modifier.
    /// Of a conditional type, a list: the checked type, the type after `extends`, the two lazy branches, and then its
    /// `infer` parameters.
    Parts,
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
            abridged_library: false,
        }
    }
}
