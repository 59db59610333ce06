//! Substitution of types for parameters.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use smallvec::SmallVec;

use crate::memo::topic;
use crate::solver::{Operation, Types};
use crate::*;

type Pairs = SmallVec<[(Type, Type); 6]>;

#[derive(Clone, Copy)]
enum Substitution<'m> {
    Interned(Mapper),
    /// Asked only about the parameters that are met, since asking may settle an inference.
    OnDemand(&'m OnDemand<'m>),
}

struct OnDemand<'m> {
    lookup: &'m dyn Fn(Type) -> Option<Type>,
    /// A deep type may hold one part very many times.
    done: RefCell<FxHashMap<Type, Type>>,
}

/// A type this shallow is substituted again sooner than it is remembered.
const DEPTH_TO_REMEMBER: u32 = 5;
/// A shape with fewer properties is copied sooner than it is searched for parameters.
const PROPERTIES_TO_SEARCH: usize = 32;

impl<'a> Solver<'a> {
    #[inline]
    pub fn instantiate(&self, ty: Type, mapper: Mapper) -> Type {
        if !ty.has(Marks::PARAMS) || mapper == Mapper::EMPTY {
            return ty;
        }
        self.substitute(ty, Substitution::Interned(mapper))
    }

    pub fn instantiate_with(&self, ty: Type, lookup: &dyn Fn(Type) -> Option<Type>) -> Type {
        self.substitute(ty, Substitution::OnDemand(&OnDemand { lookup, done: RefCell::default() }))
    }

    /// The parameters that a type mentions, in the order met, and perhaps more than once.
    pub fn params_in(&self, ty: Type) -> Vec<Type> {
        let met = RefCell::new(Vec::new());
        self.instantiate_with(ty, &|param| {
            met.borrow_mut().push(param);
            None
        });
        met.into_inner()
    }

    /// The type with every parameter replaced by one that is related to everything.
    pub(crate) fn permissive(&self, ty: Type) -> Type {
        if !ty.has(Marks::PARAMS) {
            return ty;
        }
        self.derive(Operation::Permissive, ty, Type::WILDCARD, || self.instantiate_with(ty, &|_| Some(Type::WILDCARD)))
    }

    pub fn mapper(&self, params: &[Type], args: &[Type]) -> Mapper {
        self.mapper_of(params.iter().copied().zip(args.iter().copied()))
    }

    pub fn mapper_of(&self, pairs: impl IntoIterator<Item = (Type, Type)>) -> Mapper {
        let pairs: Pairs = pairs.into_iter().collect();
        if pairs.is_empty() {
            return Mapper::EMPTY;
        }
        Mapper(self.charged(self.store.intern_mapper(&pairs), 1 + pairs.len() / 4))
    }

    pub fn pairs(&self, mapper: Mapper) -> &'a [(Type, Type)] {
        match self.kind(mapper.0) {
            Kind::Mapper(pairs) => pairs,
            _ => &[],
        }
    }

    /// `mapper`, with `extra` added to it or replacing its entries.
    pub fn extend_mapper(&self, mapper: Mapper, extra: &[(Type, Type)]) -> Mapper {
        let mut pairs: Pairs = self.pairs(mapper).into();
        for &(param, arg) in extra {
            match pairs.iter_mut().find(|pair| pair.0 == param) {
                Some(pair) => pair.1 = arg,
                None => pairs.push((param, arg)),
            }
        }
        self.mapper_of(pairs)
    }

    /// The substitution that does `first` and then `second`.
    pub fn compose(&self, first: Mapper, second: Mapper) -> Mapper {
        if first == Mapper::EMPTY || second == Mapper::EMPTY {
            return if first == Mapper::EMPTY { second } else { first };
        }
        let own = self.pairs(first);
        let rest = self.pairs(second).iter().copied().filter(|pair| own.iter().all(|known| known.0 != pair.0));
        self.mapper_of(own.iter().map(|&(param, arg)| (param, self.instantiate(arg, second))).chain(rest))
    }

    /// Instantiates the arguments that a declaration has captured.
    pub(crate) fn instantiate_captures(&self, captures: Mapper, mapper: Mapper) -> Mapper {
        self.substitute_captures(captures, Substitution::Interned(mapper))
    }

    fn substitute_captures(&self, captures: Mapper, by: Substitution) -> Mapper {
        if !captures.0.has(Marks::PARAMS) {
            return captures;
        }
        self.mapper_of(self.pairs(captures).iter().map(|&(param, arg)| (param, self.substitute(arg, by))))
    }

    fn substitute(&self, ty: Type, by: Substitution) -> Type {
        if !ty.has(Marks::PARAMS) {
            return ty;
        }
        if ty.is(Tags::PARAM) {
            return match by {
                Substitution::Interned(mapper) => {
                    self.pairs(mapper).iter().find(|pair| pair.0 == ty).map_or(ty, |pair| self.force(pair.1))
                }
                Substitution::OnDemand(demand) => (demand.lookup)(ty).unwrap_or(ty),
            };
        }
        let compute = || self.nested(|| self.substitute_parts(ty, by)).unwrap_or(Type::unresolved(Reason::Budget));
        match by {
            Substitution::Interned(_) if self.is_shallow(ty) && self.is_only_rebuilt(ty) => compute(),
            Substitution::Interned(mapper) => self.remembered(topic::Instantiated, (ty, mapper), compute),
            Substitution::OnDemand(_) if self.is_shallow(ty) => compute(),
            Substitution::OnDemand(demand) => {
                let known = demand.done.borrow().get(&ty).copied();
                known.unwrap_or_else(|| {
                    let result = compute();
                    demand.done.borrow_mut().insert(ty, result);
                    result
                })
            }
        }
    }

    fn is_shallow(&self, ty: Type) -> bool {
        self.store.depth(ty) < DEPTH_TO_REMEMBER
    }

    /// Whether substituting in a type puts it together again from its parts, with nothing to evaluate.
    fn is_only_rebuilt(&self, ty: Type) -> bool {
        ty.is(Tags::PART | Tags::LAZY)
            || matches!(self.kind(ty), Kind::Reference { .. } | Kind::Anonymous { .. } | Kind::Array { .. })
    }

    fn substitute_parts(&self, ty: Type, by: Substitution) -> Type {
        let one = |part: Type| self.substitute(part, by);
        let all = |parts: &[Type]| parts.iter().map(|&part| one(part)).collect::<Types>();
        let captures = |mapper: &Mapper| self.substitute_captures(*mapper, by);
        match self.kind(ty) {
            Kind::Union { members, label } | Kind::Intersection { members, label } => {
                let changed = all(members);
                if *changed == **members {
                    return ty;
                }
                let result = if ty.is(Tags::UNION) { self.union(&changed) } else { self.intersection(&changed) };
                match label.map(|label| self.kind(label)) {
                    Some(Kind::Alias { decl, args }) if result.is(Tags::COMPOSITE) && !changed.contains(&result) => {
                        self.with_alias(result, *decl, &all(self.items(*args)))
                    }
                    Some(Kind::List(pieces)) => self.union_of(all(pieces).into_iter().chain([result])),
                    _ => result,
                }
            }
            Kind::Reference { decl, args, label } => {
                self.intern(Kind::Reference { decl: *decl, args: List(one(args.0)), label: label.map(one) })
            }
            Kind::Array { element, readonly, label } => {
                self.intern(Kind::Array { element: one(*element), readonly: *readonly, label: label.map(one) })
            }
            Kind::Tuple { elements, readonly, label } => {
                let elements = elements.iter().map(|e| Element { ty: one(e.ty), ..*e });
                match label {
                    // A tuple with a name has no variadic element to spread.
                    Some(alias) => self.intern(Kind::Tuple {
                        elements: elements.collect(),
                        readonly: *readonly,
                        label: Some(one(*alias)),
                    }),
                    None => self.tuple(&elements.collect::<SmallVec<[Element; 6]>>(), *readonly),
                }
            }
            Kind::Anonymous { decl, mapper } => self.intern(Kind::Anonymous { decl: *decl, mapper: captures(mapper) }),
            Kind::Mapped { decl, mapper } => self.mapped(*decl, captures(mapper)),
            Kind::Conditional { decl, mapper } => match captures(mapper) {
                same if same == *mapper => ty,
                changed => self.conditional(*decl, changed),
            },
            Kind::Shape(shape) if shape.properties.len() >= PROPERTIES_TO_SEARCH && self.leaves_alone(ty, by) => ty,
            Kind::Shape(shape) => self.intern(Kind::Shape(Arc::new(self.substitute_shape(shape, by)))),
            Kind::Keyof(operand) => self.keyof(one(*operand)),
            Kind::Indexed { object, index } => self.indexed(one(*object), one(*index)),
            Kind::Template { texts, types } => self.template(texts, &all(types)),
            Kind::StringMapping(casing, operand) => self.string_mapping(*casing, one(*operand)),
            Kind::NoInfer(operand) => self.no_infer(one(*operand)),
            Kind::Lazy(Lazy::Declared(decl, mapper)) => self.lazy(*decl, captures(mapper)),
            Kind::Lazy(Lazy::Property(owner, key)) => self.intern(Kind::Lazy(Lazy::Property(one(*owner), *key))),
            Kind::Lazy(Lazy::Unmapped { source, mapped }) => {
                self.intern(Kind::Lazy(Lazy::Unmapped { source: one(*source), mapped: *mapped }))
            }
            Kind::List(types) => self.list(&all(types)).0,
            Kind::Alias { decl, args } => self.intern(Kind::Alias { decl: *decl, args: List(one(args.0)) }),
            Kind::Predicate(predicate) => {
                self.intern(Kind::Predicate(Predicate { ty: predicate.ty.map(one), ..*predicate }))
            }
            _ => ty,
        }
    }

    /// One generic function in a table marks it all, and would make a new table for each substitution that meets it.
    fn leaves_alone(&self, ty: Type, by: Substitution) -> bool {
        let Substitution::Interned(mapper) = by else { return false };
        let mentioned = self.derive(Operation::Params, ty, Type::ABSENT, || {
            let mut params = self.params_in(ty);
            self.store.sort(&mut params);
            params.dedup();
            self.list(&params).0
        });
        let Kind::List(params) = self.kind(mentioned) else { return false };
        self.captured(mapper).all(|pair| !params.contains(&pair.0))
    }

    fn substitute_shape(&self, shape: &Shape, by: Substitution) -> Shape {
        let property = |property: &Property| match property.mapper {
            Mapper::EMPTY => Property {
                ty: self.substitute(property.ty, by),
                setter: property.setter.map(|ty| self.substitute(ty, by)),
                ..*property
            },
            mapper => Property { mapper: self.substitute_captures(mapper, by), ..*property },
        };
        let signature = |signature: &Signature| match by {
            Substitution::Interned(mapper) => self.instantiate_signature(*signature, mapper),
            Substitution::OnDemand(_) => self.rewrite_signature(*signature, &|ty| self.substitute(ty, by)),
        };
        let index = |index: &IndexSignature| IndexSignature { value: self.substitute(index.value, by), ..*index };
        Shape {
            properties: shape.properties.iter().map(property).collect(),
            calls: shape.calls.iter().map(signature).collect(),
            constructs: shape.constructs.iter().map(signature).collect(),
            indexes: shape.indexes.iter().map(index).collect(),
            ..Shape::of(shape.origin, Vec::new())
        }
    }

    /// What an alias stands for with these arguments.
    pub fn apply_alias(&self, alias: Decl, args: &[Type]) -> Type {
        let params = self.resolve_list(alias, Aspect::TypeParams);
        self.instantiate(
            self.resolve(alias, Aspect::Type),
            self.mapper(params, &self.fill_type_args(params, args, Type::ANY)),
        )
    }

    /// `NoInfer<T>`, which matters only while there is something to infer.
    pub fn no_infer(&self, ty: Type) -> Type {
        if ty.has(Marks::PARAMS) && !ty.is(Tags::NO_INFER) { self.intern(Kind::NoInfer(ty)) } else { ty }
    }

    /// The arguments of a generic declaration, with defaults for those that are left out.
    pub fn fill_type_args(&self, params: &[Type], given: &[Type], missing: Type) -> SmallVec<[Type; 8]> {
        let mut args: Types = given.iter().copied().take(params.len()).collect();
        for &param in &params[args.len()..] {
            let default = self.default_of(param).unwrap_or(missing);
            let known = |ty| {
                params
                    .iter()
                    .position(|&other| other == ty)
                    .map(|at| args.get(at).map_or(Type::UNKNOWN, |&arg| self.force(arg)))
            };
            args.push(self.instantiate_with(default, &known));
        }
        args
    }
}
