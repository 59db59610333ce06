//! The members of a type: all at once here, one at a time in `lookup`.

mod composite;
mod lookup;
mod outline;
mod parameters;
mod signature;

use std::sync::Arc;

use smallvec::SmallVec;

pub use parameters::Parameters;

use crate::memo::topic;
use crate::solver::{Operation, Types};
use crate::*;

pub type Members = Arc<Shape>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Call,
    Construct,
}

impl Shape {
    pub fn signatures(&self, kind: CallKind) -> &[Signature] {
        if kind == CallKind::Call { &self.calls } else { &self.constructs }
    }
}

impl Solver<'_> {
    /// Everything that the type declares or inherits, apart from what all objects and all functions have.
    pub fn members(&self, ty: Type) -> Members {
        if let Kind::Shape(shape) = self.kind(ty) {
            return shape.clone();
        }
        if let Some(found) = self.recall(topic::Members, &ty) {
            return found;
        }
        let attempt = self.state.attempt();
        let Some(members) = self.guarded(Operation::Members, ty, || self.members_as(ty, ty)) else {
            return self.unless_refused(topic::Members, ty, partial(), &attempt);
        };
        self.state.budget.charge(!ty.rank(), members.properties.len());
        self.retain(topic::Members, ty, members, &attempt)
    }

    /// The members of `ty`, as part of the type `this`.
    pub(crate) fn members_as(&self, ty: Type, this: Type) -> Members {
        let ty = self.apparent(ty);
        Arc::new(match self.kind(ty) {
            Kind::Shape(shape) => return shape.clone(),
            Kind::Anonymous { decl, mapper } => match self.kind(self.resolve(*decl, Aspect::Members)) {
                Kind::Shape(shape) if *mapper == Mapper::EMPTY => return shape.clone(),
                Kind::Shape(shape) => self.shape_under(shape, *mapper),
                _ => return partial(),
            },
            Kind::Mapped { .. } if ty != this => return self.members(ty),
            Kind::Mapped { .. } => self.mapped_members(ty),
            Kind::Reference { .. } | Kind::Array { .. } => self.instance_members(ty, this),
            Kind::Tuple { elements, readonly, .. } => {
                let own = Shape::of(Origin::Open, self.tuple_properties(elements, *readonly));
                self.inherit(own, &[self.tuple_base(elements, *readonly)], this)
            }
            Kind::Intersection { members, .. } => self.intersection_members(
                this,
                &members.iter().map(|&member| self.members_as(member, this)).collect::<Vec<_>>(),
            ),
            Kind::Union { members, .. } => self.union_members(ty, members),
            _ if ty.is_unresolved() => return partial(),
            _ => Shape::default(),
        })
    }

    fn shape_under(&self, shape: &Shape, mapper: Mapper) -> Shape {
        let signatures =
            |all: &[Signature]| all.iter().map(|&signature| self.instantiate_signature(signature, mapper)).collect();
        let index = |index: &IndexSignature| IndexSignature {
            value: self.instantiate(self.force(index.value), mapper),
            ..*index
        };
        Shape {
            calls: signatures(&shape.calls),
            constructs: signatures(&shape.constructs),
            indexes: shape.indexes.iter().map(index).collect(),
            ..Shape::of(
                shape.origin,
                shape.properties.iter().map(|property| self.property_under(property, mapper)).collect(),
            )
        }
    }

    fn property_under(&self, property: &Property, mapper: Mapper) -> Property {
        Property { mapper: self.compose(property.mapper, mapper), ..*property }
    }

    /// For a class, an enum or a namespace as a value, the flags of its declaration.
    pub fn typeof_flags(&self, ty: Type) -> Option<DeclFlags> {
        let Kind::Anonymous { decl, .. } = *self.kind(ty) else { return None };
        Some(self.decl_flags(decl)).filter(|flags| flags.contains(DeclFlags::TYPEOF))
    }

    /// The class or interface of an instance.
    pub fn instance_decl(&self, ty: Type) -> Option<Decl> {
        match self.kind(ty) {
            Kind::Reference { decl, .. } => Some(*decl),
            Kind::Array { readonly: false, .. } => self.globals.array,
            Kind::Array { readonly: true, .. } => self.globals.readonly_array,
            _ => None,
        }
    }

    fn instance_mapper(&self, ty: Type, decl: Decl, this: Type) -> Mapper {
        let params = self.resolve_list(decl, Aspect::TypeParams);
        let args = match self.kind(ty) {
            Kind::Reference { args, .. } => self.items(*args),
            Kind::Array { element, .. } => std::slice::from_ref(element),
            _ => &[],
        };
        self.mapper_of(params.iter().copied().zip(args.iter().copied().chain([this])))
    }

    /// What an instance directly extends.
    pub fn bases(&self, ty: Type) -> SmallVec<[Type; 8]> {
        match self.kind(ty) {
            Kind::Tuple { elements, readonly, .. } => smallvec::smallvec![self.tuple_base(elements, *readonly)],
            _ => self.bases_as(ty, ty),
        }
    }

    fn bases_as(&self, ty: Type, this: Type) -> Types {
        let Some(decl) = self.instance_decl(ty) else { return Types::new() };
        let bases = self.resolve(decl, Aspect::Bases);
        if bases.is_unresolved() {
            return smallvec::smallvec![bases];
        }
        let mapper = if bases.has(Marks::PARAMS) { self.instance_mapper(ty, decl, this) } else { Mapper::EMPTY };
        self.items(List(self.instantiate(bases, mapper))).into()
    }

    fn instance_members(&self, ty: Type, this: Type) -> Shape {
        let declared =
            self.instance_decl(ty).and_then(|decl| Some((decl, self.as_shape(self.resolve(decl, Aspect::Members))?)));
        let Some((decl, shape)) = declared else {
            let index = |value| IndexSignature { key: Type::NUMBER, value, readonly: false };
            return Shape {
                indexes: self.array_element(ty).map(index).into_iter().collect(),
                ..Shape::of(Origin::Partial, Vec::new())
            };
        };
        let own = self.shape_under(shape, self.instance_mapper(ty, decl, this));
        let bases = self.bases_as(ty, this);
        self.guarded(Operation::Bases, ty, || self.inherit(own, &bases, this))
            .unwrap_or_else(|| Shape::of(Origin::Partial, Vec::new()))
    }

    fn inherit(&self, mut shape: Shape, bases: &[Type], this: Type) -> Shape {
        if bases.is_empty() {
            return shape;
        }
        let mut properties = PropertyTable::from(std::mem::take(&mut shape.properties));
        for &base in bases {
            let inherited = self.members_as(base, this);
            inherited.properties.iter().for_each(|property| properties.add_if_absent(*property));
            append_signatures(&mut shape.calls, &inherited.calls);
            append_signatures(&mut shape.constructs, &inherited.constructs);
            let anything =
                base.is(Tags::ANY).then_some(IndexSignature { key: Type::STRING, value: Type::ANY, readonly: false });
            for index in inherited.indexes.iter().copied().chain(anything) {
                if shape.indexes.iter().all(|own| own.key != index.key) {
                    shape.indexes.push(index);
                }
            }
            if inherited.origin == Origin::Partial {
                shape.origin = Origin::Partial;
            }
        }
        Shape { properties: properties.finish(), ..shape }
    }

    fn tuple_base(&self, elements: &[Element], readonly: bool) -> Type {
        self.array_with(self.union_of_elements(elements), readonly)
    }

    fn tuple_properties(&self, elements: &[Element], readonly: bool) -> Vec<Property> {
        let fixed = self.fixed_length(elements);
        let flags = if readonly { PropertyFlags::READONLY } else { PropertyFlags::empty() };
        let property = |(at, element): (usize, &Element)| {
            let optional =
                if element.arity == Arity::Optional { PropertyFlags::OPTIONAL } else { PropertyFlags::empty() };
            Property::new(Key::from_index(at), element.ty, flags | optional)
        };
        let lengths = (self.min_length(elements)..=fixed).map(|length| self.number(length as f64));
        let length = if fixed < elements.len() { Type::NUMBER } else { self.union_of(lengths) };
        elements[..fixed]
            .iter()
            .enumerate()
            .map(property)
            .chain([Property::new("length".into(), length, flags)])
            .collect()
    }

    /// The object type whose members a value of this type has.
    pub fn apparent(&self, ty: Type) -> Type {
        if ty.is(Tags::OBJECT) {
            return self.finish_evolving(if ty.has(Marks::PARAMS) { self.apparent_of_mapped(ty) } else { ty });
        }
        let base = if ty.is(Tags::INSTANTIABLE) { self.base_constraint(ty).unwrap_or(Type::UNKNOWN) } else { ty };
        let wrapper = match base {
            _ if base.is(Tags::COMPOSITE) => return self.reduced(self.apparent_of_intersection(base)),
            _ if base.is(Tags::STRING_LIKE) => self.globals.string,
            _ if base.is(Tags::NUMBER_LIKE) => self.globals.number,
            _ if base.is(Tags::BIGINT_LIKE) => self.globals.bigint,
            _ if base.is(Tags::BOOLEAN_LITERAL) => self.globals.boolean,
            _ if base.is(Tags::SYMBOL_LIKE) => self.globals.symbol,
            Type::NON_PRIMITIVE => None,
            Type::UNKNOWN if !self.options.strict_null_checks => None,
            _ => return base,
        };
        wrapper.map_or(Type::EMPTY_OBJECT, |decl| self.reference(decl, &[]))
    }

    /// A generic member whose constraint is a union makes the whole a union.
    fn apparent_of_intersection(&self, ty: Type) -> Type {
        if !ty.is(Tags::INTERSECTION) || !self.mentions(ty, Tags::INSTANTIABLE) {
            return ty;
        }
        let may_be_union = |&member: &Type| self.base_constraint_or_self(member).is(Tags::UNION);
        let is_split = |base: &Type| {
            base.is(Tags::UNION | Tags::NEVER | Tags::ANY_LIKE) || self.constituents(ty).iter().any(may_be_union)
        };
        self.base_constraint(ty)
            .filter(is_split)
            .map_or(ty, |base| if base.is(Tags::COMPOSITE) { base } else { self.apparent(base) })
    }

    /// A mapping of a parameter that is always an array is itself an array.
    fn apparent_of_mapped(&self, ty: Type) -> Type {
        let Some(source) = self.homomorphic_source(ty).filter(|source| source.is(Tags::PARAM)) else { return ty };
        match self.base_constraint(source) {
            Some(base) if self.every(base, |variant| self.is_array_or_tuple(variant)) => {
                self.instantiate(ty, self.mapper(&[source], &[base]))
            }
            _ => ty,
        }
    }

    pub fn signatures(&self, ty: Type, kind: CallKind) -> SmallVec<[Signature; 2]> {
        if !self.may_have_signatures(ty) {
            return SmallVec::new();
        }
        self.members(ty).signatures(kind).into()
    }

    pub fn has_signatures(&self, ty: Type) -> bool {
        self.may_have_signatures(ty) && self.members(ty).has_signatures()
    }

    /// Rules out most types without listing their members.
    fn may_have_signatures(&self, ty: Type) -> bool {
        match self.kind(ty) {
            Kind::Array { .. } | Kind::Tuple { .. } | Kind::Mapped { .. } => false,
            Kind::Reference { decl, .. } | Kind::Anonymous { decl, .. } => {
                self.as_shape(self.resolve(*decl, Aspect::Members)).is_some_and(Shape::has_signatures)
                    || self
                        .guarded(Operation::Bases, ty, || {
                            self.bases(ty).iter().any(|&base| self.may_have_signatures(base))
                        })
                        .unwrap_or(false)
            }
            Kind::Intersection { members, .. } => members.iter().any(|&member| self.may_have_signatures(member)),
            Kind::Union { members, .. } => members.iter().any(|&member| self.may_have_signatures(member)),
            _ => ty.is(Tags::OBJECT | Tags::OPEN),
        }
    }

    /// Whether a member that is not found may be there all the same, so that its absence is no error.
    pub fn may_have_unlisted_members(&self, ty: Type) -> bool {
        // The constraint of a conditional type that is still waiting is only an estimate.
        if self.mentions(ty, Tags::CONDITIONAL) {
            return true;
        }
        let ty = self.apparent(ty);
        if ty.is(Tags::COMPOSITE) {
            return self.constituents(ty).iter().any(|&member| self.may_have_unlisted_members(member));
        }
        self.listed(ty).origin == Origin::Partial || self.options.abridged_library && self.is_from_library(ty)
    }

    fn is_from_library(&self, ty: Type) -> bool {
        let is_standard = |decl| self.decl_flags(decl).contains(DeclFlags::STANDARD_LIBRARY);
        match self.kind(ty) {
            Kind::Array { .. } | Kind::Tuple { .. } => true,
            Kind::Anonymous { decl, .. } => is_standard(*decl),
            Kind::Reference { decl, .. } => {
                is_standard(*decl)
                    || self
                        .guarded(Operation::Bases, ty, || self.bases(ty).iter().any(|&base| self.is_from_library(base)))
                        .unwrap_or(false)
            }
            _ => false,
        }
    }

    /// The instance of `decl` that `ty` is or inherits from.
    pub fn as_instance_of(&self, ty: Type, decl: Decl) -> Option<Type> {
        if self.instance_decl(ty) == Some(decl) {
            return Some(ty);
        }
        let bases = if ty.is(Tags::INTERSECTION) { self.constituents(ty).into() } else { self.bases(ty) };
        if bases.is_empty() {
            return None;
        }
        self.guarded(Operation::Bases, ty, || bases.iter().find_map(|&base| self.as_instance_of(base, decl))).flatten()
    }
}

pub(crate) fn partial() -> Members {
    Arc::new(Shape::of(Origin::Partial, Vec::new()))
}
