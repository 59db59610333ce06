//! `keyof`.

use crate::solver::{Operation, Types};
use crate::*;

impl Solver<'_> {
    pub fn keyof(&self, ty: Type) -> Type {
        let ty = self.reduced(ty);
        match self.kind(ty) {
            _ if ty.is_unresolved() || ty == Type::WILDCARD => ty,
            _ if ty.is(Tags::ANY | Tags::NEVER) => self.any_key(),
            _ if ty.is(Tags::UNKNOWN) => Type::NEVER,
            Kind::NoInfer(inner) => self.no_infer(self.keyof(*inner)),
            _ if self.has_deferred_keys(ty) => self.intern(Kind::Keyof(ty)),
            _ => self.derive(Operation::Keyof, ty, Type::unresolved(Reason::Circular), || self.compute_keys(ty)),
        }
    }

    pub(super) fn has_deferred_keys(&self, ty: Type) -> bool {
        if !ty.has(Marks::PARAMS) {
            return false;
        }
        let is_non_null_variable = || {
            ty.is(Tags::INTERSECTION)
                && self.mentions(ty, Tags::INSTANTIABLE)
                && self.constituents(ty).iter().any(|&part| self.is_empty_anonymous_object(part))
        };
        ty.is(Tags::OPEN)
            || self.is_generic_tuple(ty)
            || self.is_generic_mapped(ty) && !self.is_plain_generic_mapped(ty)
            || is_non_null_variable()
    }

    fn compute_keys(&self, ty: Type) -> Type {
        let keys_of = |members: &[Type]| members.iter().map(|&member| self.keyof(member)).collect::<Types>();
        match self.kind(ty) {
            Kind::Union { members, .. } => self.intersection(&keys_of(members)),
            Kind::Intersection { members, .. } => self.union(&keys_of(members)),
            Kind::Mapped { .. } if self.mapped_view(ty).is_some_and(|view| view.rename.is_none()) => {
                self.mapped_keys(ty)
            }
            _ => {
                let members = self.members(ty);
                if members.origin == Origin::Partial {
                    return Type::unresolved(Reason::MissingMember);
                }
                let visible =
                    members.properties.iter().filter(|property| !property.flags.intersects(PropertyFlags::HIDDEN));
                let mut keys: Types = visible.map(|property| self.property_key_type(property)).collect();
                let is_enum = matches!(self.kind(ty), Kind::Anonymous { decl, .. } if self.decl_flags(*decl).contains(DeclFlags::ENUM));
                for index in members.indexes.iter().filter(|_| !is_enum) {
                    keys.push(index.key);
                    if index.key == Type::STRING && !matches!(self.kind(ty), Kind::Mapped { .. }) {
                        keys.push(Type::NUMBER);
                    }
                }
                self.union(&keys)
            }
        }
    }
}
