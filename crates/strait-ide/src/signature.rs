//! One way to call a function.

use std::fmt;

use strait_solver::{Arity, CallKind};

use crate::body::Body;
use crate::{Expression, TypeHandle};

impl<'a> Expression<'a> {
    /// For a call, `new`, a tagged template or a JSX element: the overload that it means, with its type arguments
    /// applied. `None` if the callee is `any` or unresolved, or if no overload fits or the choice is undecided.
    pub fn resolved_signature(self) -> Option<Signature<'a>> {
        Some(Signature { body: self.body, signature: self.body.typed(|typed| typed.resolved_signature(self.id))? })
    }
}

/// Parameters and a result, for the length of one [`Snapshot::analyze`](crate::Snapshot::analyze). It displays as a
/// function type.
#[derive(Clone, Copy)]
pub struct Signature<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) signature: strait_solver::Signature,
}

impl<'a> Signature<'a> {
    /// Its parameters, without `this`.
    pub fn parameters(self) -> Vec<Parameter<'a>> {
        let data = self.body.typed(|typed| typed.solver().flatten_signature(self.signature));
        let described = |param: &strait_solver::Parameter| Parameter {
            name: param.name.as_str(),
            ty: TypeHandle::of(self.body, param.ty),
            kind: match param.arity {
                Arity::Required => ParameterKind::Required,
                Arity::Optional => ParameterKind::Optional,
                Arity::Rest | Arity::Variadic => ParameterKind::Rest,
            },
        };
        data.params.iter().map(described).collect()
    }

    /// What it returns.
    pub fn return_type(self) -> TypeHandle<'a> {
        TypeHandle::of(self.body, self.body.typed(|typed| typed.solver().return_type(self.signature)))
    }

    /// The type parameters that have no arguments yet.
    pub fn type_parameters(self) -> Vec<TypeHandle<'a>> {
        let params = self.body.typed(|typed| typed.solver().type_params(self.signature).to_vec());
        params.into_iter().map(|param| TypeHandle::of(self.body, param)).collect()
    }
}

impl fmt::Display for Signature<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ty = self.body.typed(|typed| typed.solver().function_type(self.signature, CallKind::Call));
        write!(f, "{}", TypeHandle::of(self.body, ty))
    }
}

impl fmt::Debug for Signature<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}

/// A parameter of a [`Signature`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parameter<'a> {
    /// Its name. A pattern gets a made-up one.
    pub name: &'a str,
    /// Without the `undefined` of an optional one. For a rest parameter, the whole array.
    pub ty: TypeHandle<'a>,
    /// How many arguments it takes.
    pub kind: ParameterKind,
}

/// How many arguments a [`Parameter`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ParameterKind {
    /// One.
    Required,
    /// One or none.
    Optional,
    /// All that are left.
    Rest,
}
