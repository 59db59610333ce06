//! What is known about a generic type, whatever its parameters turn out to be.

use crate::solver::{Operation, Types};
use crate::*;

/// A constraint that is still unfolding after this many steps is taken to be none.
const MAX_CONSTRAINT_DEPTH: usize = 24;

impl Solver<'_> {
    /// One step towards the base constraint.
    pub fn constraint(&self, ty: Type) -> Option<Type> {
        match *self.kind(ty) {
            Kind::Param { .. } => self.bound_of(ty, Aspect::Constraint),
            Kind::Indexed { object, index } => self.indexed_constraint(object, index),
            Kind::Conditional { .. } => Some(
                self.distributed_constraint(ty).filter(|&bound| bound != ty).unwrap_or_else(|| self.either_branch(ty)),
            ),
            Kind::NoInfer(inner) => Some(inner),
            _ if ty == Type::NARROW_MARKER => Some(Type::WIDE_MARKER),
            _ if ty.is(Tags::PARAM) => None,
            _ => self.base_constraint(ty),
        }
    }

    /// Does not work the default out, which may need the very type that is being given arguments.
    pub fn has_default(&self, param: Type) -> bool {
        self.param_flags(param).contains(ParamFlags::HAS_DEFAULT)
    }

    pub fn default_of(&self, param: Type) -> Option<Type> {
        self.bound_of(param, Aspect::Default)
    }

    fn bound_of(&self, param: Type, aspect: Aspect) -> Option<Type> {
        let Kind::Param { decl, outer } = *self.kind(param) else { return None };
        let bound = self.resolve(decl, aspect).present()?;
        if outer == Mapper::EMPTY || !bound.has(Marks::PARAMS) {
            return Some(bound);
        }
        // The parameters that were declared with this one have been copied with it.
        let copy = |&sibling: &Type| match *self.kind(sibling) {
            Kind::Param { decl, .. } => (sibling, self.intern(Kind::Param { decl, outer })),
            _ => (sibling, sibling),
        };
        let siblings: Vec<(Type, Type)> = self.resolve_list(decl, Aspect::TypeParams).iter().map(copy).collect();
        Some(self.instantiate(bound, self.extend_mapper(outer, &siblings)))
    }

    /// Whether `object[index]` is a mapped type's value with a generic key put in, which keeps it tied to that key.
    pub(crate) fn is_mapped_access(&self, object: Type, index: Type) -> bool {
        self.is_generic_index(index)
            && self.mapped_view(object).is_some_and(|view| view.rename.is_none() && view.optional != Some(false))
    }

    fn indexed_constraint(&self, object: Type, index: Type) -> Option<Type> {
        if self.is_mapped_access(object, index) {
            return Some(self.mapped_value_at(object, index));
        }
        let step = |ty: Type| {
            Some(self.simplified(ty))
                .filter(|&simpler| simpler != ty)
                .or_else(|| self.constraint(ty))
                .filter(|&next| next != ty)
        };
        let by_index = step(index).and_then(|index| self.try_indexed(object, index, Access::Type));
        by_index.or_else(|| self.try_indexed(step(object)?, index, Access::Type))
    }

    /// The narrowest type with no parameter at its top that holds every instance of `ty`. `None` if it is unconstrained.
    pub fn base_constraint(&self, ty: Type) -> Option<Type> {
        if !ty.has(Marks::PARAMS) || !ty.is(Tags::INSTANTIABLE | Tags::COMPOSITE) && !self.is_generic_tuple(ty) {
            return Some(ty);
        }
        let compute = || {
            let is_too_deep = self.active_count(Operation::BaseConstraint) > MAX_CONSTRAINT_DEPTH;
            if is_too_deep {
                self.state.rely_on(Standing::Cut);
                None
            } else {
                self.compute_base_constraint(self.simplified(ty))
            }
            .unwrap_or(Type::ABSENT)
        };
        self.derive(Operation::BaseConstraint, ty, Type::ABSENT, compute).present()
    }

    #[inline]
    pub fn base_constraint_or_self(&self, ty: Type) -> Type {
        if ty.has(Marks::PARAMS) { self.base_constraint(ty).unwrap_or(ty) } else { ty }
    }

    fn compute_base_constraint(&self, ty: Type) -> Option<Type> {
        let bases = |types: &[Type]| types.iter().map(|&ty| self.base_constraint(ty)).collect::<Option<Types>>();
        match self.kind(ty) {
            Kind::Union { members, .. } => {
                let bases = bases(members)?;
                Some(if *bases == **members { ty } else { self.union(&bases) })
            }
            Kind::Intersection { members, .. } => {
                let bases: Types = members.iter().filter_map(|&member| self.base_constraint(member)).collect();
                (!bases.is_empty()).then(|| if *bases == **members { ty } else { self.intersection(&bases) })
            }
            Kind::Keyof(operand) => match self.renamed_keys(*operand) {
                Some(keys) if keys != ty => self.base_constraint(keys),
                _ => Some(self.any_key()),
            },
            Kind::Template { texts, types } => {
                Some(bases(types).map_or(Type::STRING, |types| self.template(texts, &types)))
            }
            Kind::StringMapping(casing, operand) => {
                let base = self.base_constraint(*operand).filter(|base| base != operand);
                Some(base.map_or(Type::STRING, |base| self.string_mapping(*casing, base)))
            }
            Kind::Indexed { object, index } if !self.is_mapped_access(*object, *index) => {
                let (object, index) = (self.base_constraint(*object)?, self.base_constraint(*index)?);
                self.base_constraint(self.try_indexed(object, index, Access::Type)?)
            }
            Kind::Indexed { object, index } => self.base_constraint(self.mapped_value_at(*object, *index)),
            Kind::Tuple { elements, readonly, .. } => {
                let settle = |element: &Element| {
                    let is_plain_array =
                        |base: &Type| self.every(*base, |ty| self.is_array_or_tuple(ty) && !self.is_generic_tuple(ty));
                    let base = (element.arity == Arity::Variadic).then(|| self.base_constraint(element.ty)).flatten();
                    Element { ty: base.filter(is_plain_array).unwrap_or(element.ty), ..*element }
                };
                Some(self.tuple(&elements.iter().map(settle).collect::<Vec<_>>(), *readonly))
            }
            _ if ty.is(Tags::OPEN) => self.base_constraint(self.constraint(ty)?),
            _ => Some(ty),
        }
    }

    /// Whether the members of the type are not known until its parameters are.
    pub fn is_generic_object(&self, ty: Type) -> bool {
        if !ty.has(Marks::PARAMS) {
            false
        } else if ty.is(Tags::COMPOSITE) {
            self.constituents(ty).iter().any(|&member| self.is_generic_object(member))
        } else if let Kind::NoInfer(inner) = self.kind(ty) {
            self.is_generic_object(*inner)
        } else {
            ty.is(Tags::OPEN) || self.is_generic_mapped(ty) || self.is_generic_tuple(ty)
        }
    }

    /// Whether the keys that the type stands for are not known until its parameters are.
    pub fn is_generic_index(&self, ty: Type) -> bool {
        if !ty.has(Marks::PARAMS) {
            false
        } else if ty.is(Tags::COMPOSITE) {
            self.constituents(ty).iter().any(|&member| self.is_generic_index(member))
        } else if let Kind::NoInfer(inner) = self.kind(ty) {
            self.is_generic_index(*inner)
        } else {
            ty.is(Tags::INSTANTIABLE) && !self.is_pattern(ty)
        }
    }

    pub fn is_generic(&self, ty: Type) -> bool {
        self.is_generic_object(ty) || self.is_generic_index(ty)
    }

    /// Whether the type is, or may be made of, a `const` type parameter.
    pub fn is_const_variable(&self, ty: Type) -> bool {
        fn search(solver: &Solver, ty: Type, fuel: u32) -> bool {
            let deeper = |part| fuel > 0 && search(solver, part, fuel - 1);
            ty.has(Marks::PARAMS)
                && match solver.kind(ty) {
                    Kind::Param { .. } => solver.param_flags(ty).contains(ParamFlags::CONST),
                    Kind::Union { members, .. } | Kind::Intersection { members, .. } => {
                        members.iter().copied().any(deeper)
                    }
                    Kind::Indexed { object, .. } => deeper(*object),
                    Kind::Conditional { .. } => deeper(solver.either_branch(ty)),
                    Kind::Mapped { .. } => solver.homomorphic_source(ty).is_some_and(deeper),
                    Kind::Tuple { elements, .. } => elements.iter().any(|e| e.arity == Arity::Variadic && deeper(e.ty)),
                    _ => false,
                }
        }
        search(self, ty, 5)
    }
}
