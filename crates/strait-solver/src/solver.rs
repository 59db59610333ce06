//! The operations that everything else is written in.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::memo::topic;
use crate::*;

pub(crate) type Types = SmallVec<[Type; 8]>;

#[derive(Clone, Copy)]
pub struct Solver<'a> {
    pub store: &'a TypeStore,
    pub declarations: &'a dyn Declarations,
    pub globals: &'a Globals,
    pub options: SolverOptions,
    pub state: &'a State<'a>,
}

/// A function from a type to a type that is worth remembering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Force,
    BaseConstraint,
    Reduce,
    Keyof,
    Widen,
    SubtypeReduce,
    Await,
    Members,
    Bases,
    Simplify,
    Permissive,
    Values,
    RequiredByAny,
    KeyParams,
    Params,
    Outline,
    /// Comparing by their members two instances whose arguments do not fit.
    SecondLook,
}

impl Operation {
    fn standing_in_cycle(self) -> Standing {
        match self {
            // A type that is left as it is, for now, is still that type.
            Operation::Reduce
            | Operation::Outline
            | Operation::Simplify
            | Operation::SubtypeReduce
            | Operation::Widen => Standing::Local,
            _ => Standing::Cut,
        }
    }
}

/// Runs `work` with room on the stack, however deep the caller is.
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, work)
}

impl<'a> Solver<'a> {
    #[inline]
    pub fn kind(&self, ty: Type) -> &'a Kind {
        self.store.kind(ty)
    }

    /// Interns a kind as it is. Unions, tuples and other kinds with a normal form have constructors of their own.
    pub fn intern(&self, kind: Kind) -> Type {
        let size = kind.size();
        self.charged(self.store.intern(kind), size)
    }

    #[inline]
    pub(crate) fn charged(&self, ty: Type, size: usize) -> Type {
        self.state.budget.charge(ty.rank(), size);
        ty
    }

    pub fn list(&self, types: &[Type]) -> List {
        if types.is_empty() {
            List::EMPTY
        } else {
            List(self.charged(self.store.intern_list(types), 1 + types.len() / 8))
        }
    }

    pub fn items(&self, list: List) -> &'a [Type] {
        match self.kind(list.0) {
            Kind::List(types) => types,
            _ => &[],
        }
    }

    pub fn resolve_list(&self, decl: Decl, aspect: Aspect) -> &'a [Type] {
        self.items(List(self.resolve(decl, aspect)))
    }

    pub fn decl_flags(&self, decl: Decl) -> DeclFlags {
        match *self.kind(self.resolve(decl, Aspect::Flags)) {
            Kind::DeclFlags(flags) => flags,
            _ => DeclFlags::empty(),
        }
    }

    pub fn param_flags(&self, param: Type) -> ParamFlags {
        let Kind::Param { decl, .. } = *self.kind(param) else { return ParamFlags::empty() };
        match *self.kind(self.resolve(decl, Aspect::Flags)) {
            Kind::ParamFlags(flags) => flags,
            _ => ParamFlags::empty(),
        }
    }

    pub fn name(&self, decl: Decl) -> Name {
        self.string_value(self.resolve(decl, Aspect::Name)).unwrap_or_default()
    }

    /// Remembers `compute`, and answers `on_cycle` if it comes to need its own result.
    pub(crate) fn derive(
        &self,
        operation: Operation,
        ty: Type,
        on_cycle: Type,
        compute: impl FnOnce() -> Type,
    ) -> Type {
        if let Some(found) = self.recall(topic::Derived, &(operation, ty)) {
            return found;
        }
        let attempt = self.state.attempt();
        match self.guarded(operation, ty, compute) {
            Some(result) if result != Type::unresolved(Reason::Circular) => {
                self.retain(topic::Derived, (operation, ty), result, &attempt)
            }
            other => self.unless_refused(topic::Derived, (operation, ty), other.unwrap_or(on_cycle), &attempt),
        }
    }

    /// `None` if the operation is already under way on this type, or is past a limit.
    pub(crate) fn guarded<R>(&self, operation: Operation, ty: Type, compute: impl FnOnce() -> R) -> Option<R> {
        let active = &self.state.active;
        if active.borrow().contains(&(operation, ty)) {
            self.state.rely_on(operation.standing_in_cycle());
            return None;
        }
        active.borrow_mut().push((operation, ty));
        let result = self.nested(compute);
        active.borrow_mut().pop();
        result
    }

    pub(crate) fn active_count(&self, operation: Operation) -> usize {
        self.state.active.borrow().iter().filter(|active| active.0 == operation).count()
    }

    /// `None` past the question's budget, of which its depth is a part.
    pub(crate) fn nested<R>(&self, compute: impl FnOnce() -> R) -> Option<R> {
        self.descending(1, || with_stack(compute))
    }

    /// Runs a question, or a part of one. `None` if the budget runs out.
    #[inline]
    pub(crate) fn within_budget<R>(&self, compute: impl FnOnce() -> R) -> Option<R> {
        self.descending(0, compute)
    }

    #[inline]
    pub(crate) fn descending<R>(&self, levels: u16, compute: impl FnOnce() -> R) -> Option<R> {
        let budget = &self.state.budget;
        let _part = budget.open(levels);
        (!budget.is_over()).then(compute).filter(|_| !budget.is_over())
    }

    /// Works out a lazy type. Any other is returned as it is.
    #[inline]
    pub fn force(&self, ty: Type) -> Type {
        if ty.is(Tags::LAZY) { self.force_lazy(ty) } else { ty }
    }

    fn force_lazy(&self, ty: Type) -> Type {
        let circular = Type::unresolved(Reason::Circular);
        match *self.kind(ty) {
            Kind::Lazy(Lazy::Declared(decl, mapper)) => self.instantiate(self.resolve(decl, Aspect::Type), mapper),
            Kind::Lazy(Lazy::Property(owner, key)) => {
                self.derive(Operation::Force, ty, circular, || self.derived_property_type(owner, key))
            }
            Kind::Lazy(Lazy::Unmapped { source, mapped }) => {
                self.derive(Operation::Force, ty, circular, || self.unmapped_value(source, mapped))
            }
            _ => ty,
        }
    }

    pub fn lazy(&self, decl: Decl, mapper: Mapper) -> Type {
        self.intern(Kind::Lazy(Lazy::Declared(decl, mapper)))
    }

    pub fn param(&self, decl: Decl) -> Type {
        self.intern(Kind::Param { decl, outer: Mapper::EMPTY })
    }

    pub fn shape(&self, shape: Shape) -> Type {
        self.intern(Kind::Shape(Arc::new(shape)))
    }

    pub fn as_shape(&self, ty: Type) -> Option<&'a Shape> {
        match self.kind(ty) {
            Kind::Shape(shape) => Some(shape),
            _ => None,
        }
    }

    /// An instance of a class or interface.
    pub fn reference(&self, decl: Decl, args: &[Type]) -> Type {
        match args {
            [element] if Some(decl) == self.globals.array => self.array(*element),
            [element] if Some(decl) == self.globals.readonly_array => self.array_with(*element, true),
            _ => self.intern(Kind::Reference { decl, args: self.list(args), label: None }),
        }
    }

    /// An instance of a standard class or interface, if the library has it.
    pub fn global(&self, decl: Option<Decl>, args: &[Type]) -> Type {
        let Some(decl) = decl else { return Type::unresolved(Reason::MissingName) };
        // Libraries of different ages differ in how many parameters they give these.
        let count = self.resolve_list(decl, Aspect::TypeParams).len().saturating_sub(1);
        let args: Types = args.iter().copied().chain(std::iter::repeat(Type::ANY)).take(count).collect();
        self.reference(decl, &args)
    }

    pub fn is_instance_of(&self, ty: Type, decl: Option<Decl>) -> bool {
        ty.is(Tags::OBJECT) && matches!(self.kind(ty), Kind::Reference { decl: own, .. } if Some(*own) == decl)
    }

    /// The arguments of a reference, worked out.
    pub fn type_args(&self, ty: Type) -> SmallVec<[Type; 8]> {
        match self.kind(ty) {
            Kind::Reference { args, .. } => self.items(*args).iter().map(|&arg| self.force(arg)).collect(),
            Kind::Array { element, .. } => smallvec::smallvec![self.force(*element)],
            _ => Types::new(),
        }
    }

    /// The members of a union, or the type alone. `never` has none.
    #[inline]
    pub fn variants<'t>(&self, ty: &'t Type) -> &'t [Type]
    where
        'a: 't,
    {
        if ty.is(Tags::UNION) {
            self.constituents(*ty)
        } else if ty.is_never() {
            &[]
        } else {
            std::slice::from_ref(ty)
        }
    }

    /// The members of an intersection, or the type alone.
    pub fn conjuncts<'t>(&self, ty: &'t Type) -> &'t [Type]
    where
        'a: 't,
    {
        if ty.is(Tags::INTERSECTION) { self.constituents(*ty) } else { std::slice::from_ref(ty) }
    }

    /// The members of a union or an intersection.
    pub fn constituents(&self, ty: Type) -> &'a [Type] {
        match self.kind(ty) {
            Kind::Union { members, .. } | Kind::Intersection { members, .. } => members,
            _ => &[],
        }
    }

    /// The sorts of a type's variants. They are in order, so a long run of one sort is jumped over.
    #[inline]
    pub(crate) fn variant_tags(&self, ty: Type) -> Tags {
        let (mut tags, mut rest) = (Tags::empty(), self.variants(&ty));
        while let Some((first, others)) = rest.split_first() {
            tags |= first.tag();
            let is_long_run = others.get(8).is_some_and(|later| later.is(tags));
            rest = if is_long_run { &others[others.partition_point(|other| other.is(tags))..] } else { others };
        }
        tags
    }

    pub fn some(&self, ty: Type, mut test: impl FnMut(Type) -> bool) -> bool {
        self.variants(&ty).iter().any(|&variant| test(variant))
    }

    pub fn every(&self, ty: Type, mut test: impl FnMut(Type) -> bool) -> bool {
        if ty.is_never() { test(ty) } else { self.variants(&ty).iter().all(|&variant| test(variant)) }
    }

    /// Whether the type, or a member of it at any depth of unions and intersections, is one of `tags`.
    pub fn mentions(&self, ty: Type, tags: Tags) -> bool {
        ty.is(tags) || ty.is(Tags::COMPOSITE) && self.constituents(ty).iter().any(|&part| self.mentions(part, tags))
    }
}
