//! What `await` gives.

use crate::solver::Operation;
use crate::*;

impl Solver<'_> {
    /// The type of `await value`: `Awaited<T>` where a generic type may turn out to be a promise.
    pub fn awaited(&self, ty: Type) -> Type {
        let plain = self.awaited_plain(ty);
        let may_be_thenable = |base: Type| {
            base.is(Tags::TOP)
                || self.is_empty_object(base)
                || self.some(base, |variant| self.then_signatures(variant).is_some())
        };
        let is_undetermined = self.is_generic_object(plain)
            && self.awaited_operand(plain).is_none()
            && self.base_constraint(plain).map_or_else(|| self.mentions(plain, Tags::VARIABLE), may_be_thenable);
        match self.globals.awaited {
            Some(alias) if is_undetermined => self.apply_alias(alias, &[self.unwrap_awaited(plain)]),
            _ => plain,
        }
    }

    /// Like [`Self::awaited`], but a generic type is left as it is.
    pub fn awaited_plain(&self, ty: Type) -> Type {
        if let Kind::NoInfer(inner) = *self.kind(ty)
            && !self.is_generic_object(inner)
        {
            return self.awaited_plain(inner);
        }
        if !ty.is(Tags::STRUCTURED) || !ty.is(Tags::UNION) && self.is_generic_object(ty) {
            return ty;
        }
        self.derive(Operation::Await, ty, Type::unresolved(Reason::Circular), || {
            if ty.is(Tags::UNION) {
                return self.map(ty, |variant| self.awaited_plain(variant));
            }
            match self.promised(ty) {
                Some(value) => self.awaited_plain(value),
                None if self.members(ty).origin == Origin::Partial => Type::unresolved(Reason::MissingMember),
                None => ty,
            }
        })
    }

    /// The `T` of each `Awaited<T>`.
    pub fn unwrap_awaited(&self, ty: Type) -> Type {
        self.map(ty, |variant| self.awaited_operand(variant).unwrap_or(variant))
    }

    fn awaited_operand(&self, ty: Type) -> Option<Type> {
        let awaited = self.globals.awaited.filter(|_| ty.is(Tags::CONDITIONAL))?;
        let (alias, param) =
            (self.resolve(awaited, Aspect::Type), *self.resolve_list(awaited, Aspect::TypeParams).first()?);
        match (self.kind(ty), self.kind(alias)) {
            (Kind::Conditional { decl, mapper }, Kind::Conditional { decl: standard, .. }) if decl == standard => {
                Some(self.instantiate(param, *mapper))
            }
            _ => None,
        }
    }

    /// The value that a promise or other thenable is fulfilled with.
    pub fn promised(&self, ty: Type) -> Option<Type> {
        if self.is_instance_of(ty, self.globals.promise) || self.is_instance_of(ty, self.globals.promise_like) {
            return self.type_args(ty).first().copied();
        }
        let first_parameter = |signature: &Signature| self.parameters(*signature).at(self, 0).unwrap_or(Type::NEVER);
        let callback = self.non_nullish(self.union_of(self.then_signatures(ty)?.iter().map(first_parameter)));
        let values: Vec<Type> = self.signatures(callback, CallKind::Call).iter().map(first_parameter).collect();
        (!values.is_empty()).then(|| self.union_of_supertypes(&values))
    }

    fn then_signatures(&self, ty: Type) -> Option<Vec<Signature>> {
        if ty.is(Tags::PRIMITIVE) || self.is_array_or_tuple(ty) {
            return None;
        }
        let then = self.non_nullish(self.property_type(ty, "then".into())?);
        Some(self.signatures(then, CallKind::Call).to_vec()).filter(|signatures| !signatures.is_empty())
    }

    pub fn promise(&self, value: Type) -> Type {
        self.global(self.globals.promise, &[self.unwrap_awaited(self.awaited_plain(value))])
    }
}
