//! Conditional types.

use smallvec::SmallVec;

use crate::solver::{Operation, Types};
use crate::*;

/// How often a conditional type may end in another before it is taken to expand without end.
const MAX_TAIL_CALLS: usize = 1000;

/// A conditional type's parts, in terms of its own parameters.
#[derive(Clone, Copy)]
pub(crate) struct ConditionalView<'a> {
    pub decl: Decl,
    pub check: Type,
    pub extends: Type,
    then: Type,
    otherwise: Type,
    pub inferred: &'a [Type],
    pub mapper: Mapper,
}

impl ConditionalView<'_> {
    pub(crate) fn is_distributive(&self) -> bool {
        self.check.is(Tags::PARAM)
    }
}

enum Outcome {
    Done(Type),
    Branch(Type, Mapper),
}

impl<'a> Solver<'a> {
    pub(crate) fn conditional_view(&self, ty: Type) -> Option<ConditionalView<'a>> {
        let Kind::Conditional { decl, mapper } = *self.kind(ty) else { return None };
        self.conditional_parts(decl, mapper)
    }

    fn conditional_parts(&self, decl: Decl, mapper: Mapper) -> Option<ConditionalView<'a>> {
        let Kind::ConditionalParts(parts) = self.kind(self.resolve(decl, Aspect::Parts)) else { return None };
        let ConditionalParts { check, extends, then, otherwise, ref inferred } = **parts;
        Some(ConditionalView { decl, check, extends, then, otherwise, inferred, mapper })
    }

    pub fn conditional(&self, mut decl: Decl, mut mapper: Mapper) -> Type {
        // With `any` as the checked type, both branches count.
        let mut also = Types::new();
        for _ in 0..MAX_TAIL_CALLS {
            let Some(view) = self.conditional_parts(decl, mapper) else { return Type::unresolved(Reason::Circular) };
            let check = self.reduced(self.instantiate(view.check, mapper));
            let result = if view.is_distributive() && check.is(Tags::UNION | Tags::NEVER) {
                let with = |variant| {
                    self.conditional(
                        decl,
                        self.extend_mapper(self.mapper_of(self.captured(mapper)), &[(view.check, variant)]),
                    )
                };
                let distribute = || self.sifted(&view, check).unwrap_or_else(|| self.map(check, with));
                self.nested(distribute).unwrap_or(Type::unresolved(Reason::Budget))
            } else {
                match self.choose_branch(&view, check, &mut also) {
                    Outcome::Done(result) => result,
                    Outcome::Branch(branch, with) => match *self.kind(self.force(branch)) {
                        Kind::Conditional { decl: next, mapper: captures } => {
                            (decl, mapper) = (next, self.instantiate_captures(captures, with));
                            continue;
                        }
                        _ => self.instantiate(self.force(branch), with),
                    },
                }
            };
            also.push(result);
            return self.union(&also);
        }
        Type::unresolved(Reason::Budget)
    }

    /// A short way for a type that keeps or drops each of some primitives, as `Omit` does with hundreds of keys.
    fn sifted(&self, view: &ConditionalView, union: Type) -> Option<Type> {
        let sifts = [view.then, view.otherwise].iter().all(|&branch| branch == view.check || branch == Type::NEVER)
            && view.inferred.is_empty()
            && view.extends != view.check
            && (view.extends.is(Tags::PARAM) || !view.extends.has(Marks::PARAMS))
            && union.is(Tags::UNION)
            && (Tags::PRIMITIVE - Tags::PATTERN).contains(self.variant_tags(union));
        let is_settled = |test: &Type| !test.has(Marks::PARAMS) && !test.is(Tags::TOP | Tags::INSTANTIABLE);
        let test = sifts.then(|| self.instantiate(view.extends, view.mapper)).filter(is_settled)?;
        let outcome = |variant| {
            let branch = match self.relate(variant, test, Relation::Assignable) {
                Verdict::Yes => view.then,
                Verdict::No => view.otherwise,
                Verdict::Doubtful | Verdict::Undecided => Type::unresolved(Reason::Undecided),
            };
            if branch == view.check { variant } else { branch }
        };
        (!self.is_generic(test)).then(|| self.map(union, outcome))
    }

    fn choose_branch(&self, view: &ConditionalView, check: Type, also: &mut Types) -> Outcome {
        let mut extends = self.instantiate(view.extends, view.mapper);
        if let Some(spreading) = [check, extends].into_iter().find(|ty| ty.is_unresolved() || *ty == Type::WILDCARD) {
            return Outcome::Done(spreading);
        }
        let deferred = || Outcome::Done(self.intern(Kind::Conditional { decl: view.decl, mapper: view.mapper }));
        // `[T] extends [U]` is how distribution is turned off, and it waits for `T` just the same.
        let lengths = [view.check, view.extends].map(|ty| {
            self.tuple_elements(ty).filter(|all| all.iter().all(|e| e.arity == Arity::Required)).map(<[_]>::len)
        });
        let is_wrapped = lengths[0].is_some() && lengths[0] == lengths[1];
        let must_wait = |ty| {
            self.is_generic(ty)
                || is_wrapped
                    && self.tuple_elements(ty).is_some_and(|all| all.iter().any(|e| self.is_generic(self.force(e.ty))))
        };
        if must_wait(check) {
            return deferred();
        }
        let mut with_inferred = view.mapper;
        if !view.inferred.is_empty() {
            let inferred = self.infer_for_conditional(view.inferred, view.mapper, check, extends);
            with_inferred = self
                .extend_mapper(view.mapper, &view.inferred.iter().copied().zip(inferred).collect::<SmallVec<[_; 4]>>());
            extends = self.instantiate(view.extends, with_inferred);
        }
        if extends.is(Tags::ANY | Tags::UNKNOWN) {
            return Outcome::Branch(view.then, with_inferred);
        }
        if must_wait(extends) {
            return deferred();
        }
        if check.is(Tags::ANY) {
            also.push(self.instantiate(self.force(view.then), with_inferred));
            return Outcome::Branch(view.otherwise, view.mapper);
        }
        let (loose_check, loose_extends) = (self.permissive(check), self.permissive(extends));
        match self.relate(loose_check, loose_extends, Relation::Assignable) {
            Verdict::No => Outcome::Branch(view.otherwise, view.mapper),
            Verdict::Doubtful | Verdict::Undecided => Outcome::Done(Type::unresolved(Reason::Undecided)),
            Verdict::Yes if (loose_check, loose_extends) == (check, extends) => {
                Outcome::Branch(view.then, with_inferred)
            }
            Verdict::Yes => match self.relate(check, extends, Relation::Unconstrained) {
                Verdict::Yes => Outcome::Branch(view.then, with_inferred),
                _ => deferred(),
            },
        }
    }

    /// The checked type and the type after `extends`.
    pub(crate) fn conditional_test(&self, view: &ConditionalView) -> (Type, Type) {
        (self.instantiate(view.check, view.mapper), self.instantiate(view.extends, view.mapper))
    }

    pub(crate) fn branches(&self, view: &ConditionalView) -> [Type; 2] {
        [view.then, view.otherwise].map(|branch| self.instantiate(self.force(branch), view.mapper))
    }

    /// In `Extract<Shape, { kind: K }>`, the shape that is given tells what `K` is.
    pub(crate) fn branches_to_infer_to(&self, view: &ConditionalView) -> [Type; 2] {
        let ((check, extends), [then, otherwise]) = (self.conditional_test(view), self.branches(view));
        let is_picked = then == check && view.inferred.is_empty() && !self.is_generic(check);
        [if is_picked { self.intersection2(check, extends) } else { then }, otherwise]
    }

    /// Whether distributing the type gives each variant a result of its own.
    pub(crate) fn branches_mention_check(&self, view: &ConditionalView) -> bool {
        let mentions = |branch| {
            let branch = self.force(branch);
            self.instantiate_with(branch, &|param| (param == view.check).then_some(Type::OTHER_MARKER)) != branch
        };
        view.is_distributive() && (mentions(view.then) || mentions(view.otherwise))
    }

    /// The type that the true branch knows more about, and what it knows. `[T] extends [U]` says that of `T`.
    pub(crate) fn what_test_proves(&self, view: &ConditionalView) -> Option<(Type, Type)> {
        let (check, extends) = self.conditional_test(view);
        Some(self.sole_element(check).zip(self.sole_element(extends)).unwrap_or((check, extends)))
            .filter(|proof| !proof.1.is(Tags::TOP))
    }

    fn sole_element(&self, tuple: Type) -> Option<Type> {
        match self.tuple_elements(tuple) {
            Some([only]) if only.arity == Arity::Required => Some(self.force(only.ty)),
            _ => None,
        }
    }

    /// The true branch, knowing that the test has passed.
    pub(crate) fn proven_branch(&self, view: &ConditionalView) -> Type {
        self.branch_proven_of(view, self.conditional_test(view).0)
    }

    /// The same, with what `infer` finds in `source`, which the checked type is known to be.
    fn branch_proven_of(&self, view: &ConditionalView, source: Type) -> Type {
        let (check, extends) = self.conditional_test(view);
        let unmatched = |&param: &Type| {
            (param, self.constraint(param).map_or(Type::UNKNOWN, |bound| self.instantiate(bound, view.mapper)))
        };
        // With a known checked type, it is only what was inferred that keeps the test waiting.
        let inferred: SmallVec<[_; 4]> = if view.inferred.is_empty() || self.is_generic(source) {
            view.inferred.iter().map(unmatched).collect()
        } else {
            view.inferred
                .iter()
                .copied()
                .zip(self.infer_for_conditional(view.inferred, view.mapper, source, extends))
                .collect()
        };
        let then = self.instantiate(self.force(view.then), self.extend_mapper(view.mapper, &inferred));
        let (check, extends) = self.what_test_proves(view).filter(|_| then != check).unwrap_or((check, extends));
        if then == check && view.inferred.is_empty() { self.intersection2(check, extends) } else { then }
    }

    /// What a value is expected to be, for a deferred conditional type whose test lets primitives through.
    /// The true branch then asks for literals wherever it has the tested parameter.
    pub fn branches_as_context(&self, ty: Type) -> Option<Type> {
        let view = self.conditional_view(ty).filter(|view| view.inferred.is_empty())?;
        let (tested, bound) = self.what_test_proves(&view)?;
        let is_primitive = |ty| self.mentions(ty, Tags::PRIMITIVE - Tags::NULLISH);
        let holds_primitive = || {
            matches!(self.kind(bound), Kind::Anonymous { .. })
                && self.members(bound).properties.iter().any(|property| is_primitive(self.present_type(property)))
        };
        let is_unbounded =
            tested.is(Tags::PARAM | Tags::INDEXED) && self.base_constraint(tested).is_none_or(|it| it == Type::UNKNOWN);
        if !is_unbounded || !(is_primitive(bound) || holds_primitive()) {
            return None;
        }
        let written = self.sole_element(view.check).unwrap_or(view.check);
        // Wrapped, it is one type with a constraint and not a union.
        let proven = self.no_infer(self.intersection2(tested, bound));
        let mapper = self.extend_mapper(view.mapper, &[(written, proven)]);
        written
            .is(Tags::PARAM)
            .then(|| self.union2(self.instantiate(self.force(view.then), mapper), self.branches(&view)[1]))
    }

    /// The true branch of `T extends U`, with `T & U` for `T`.
    pub(crate) fn then_given_test(&self, view: &ConditionalView) -> Option<Type> {
        let (check, extends) = self.conditional_test(view);
        let proven =
            (view.is_distributive() && view.inferred.is_empty()).then(|| self.intersection2(check, extends))?;
        Some(self.instantiate(self.force(view.then), self.extend_mapper(view.mapper, &[(view.check, proven)])))
    }

    /// A deferred `T extends U ? T : never`, or its opposite, whose test has one outcome whatever `T` is.
    pub(crate) fn trivial_conditional(&self, ty: Type) -> Type {
        self.derive(Operation::Simplify, ty, ty, || {
            let Some(view) = self.conditional_view(ty) else { return ty };
            let (check, extends) = self.conditional_test(&view);
            let is_never = |branch| self.instantiate(branch, view.mapper).is_never();
            let is_checked = |branch| branch == view.check || *self.kind(branch) == Kind::NoInfer(view.check);
            let keeps_passing = match [view.then, view.otherwise].map(|branch| self.force(branch)) {
                [kept, dropped] if is_checked(kept) && is_never(dropped) => true,
                [dropped, kept] if is_checked(kept) && is_never(dropped) => false,
                _ => return ty,
            };
            let passes = if self.relate(check, extends, Relation::Unconstrained) == Verdict::Yes {
                true
            } else if self.intersection2(check, extends).is_never() {
                false
            } else {
                return ty;
            };
            if passes == keeps_passing { check } else { Type::NEVER }
        })
    }

    /// Whether `ty` is a deferred `Exclude<T, U>`, or the like, that can never hold `value`.
    pub fn excludes(&self, ty: Type, value: Type) -> bool {
        self.conditional_view(ty).is_some_and(|view| {
            let ((check, extends), [then, otherwise]) = (self.conditional_test(&view), self.branches(&view));
            then.is_never() && otherwise == check && self.is_assignable(value, extends)
        })
    }

    /// The union of both branches of a deferred conditional type.
    pub fn either_branch(&self, ty: Type) -> Type {
        let Some(view) = self.conditional_view(ty) else { return ty };
        match (self.proven_branch(&view), self.branches(&view)[1]) {
            (any, other) | (other, any) if any.is(Tags::ANY) => other,
            (then, otherwise) => self.union2(then, otherwise),
        }
    }

    /// A distributive conditional type, evaluated for another checked type. `None` if that is the same one.
    pub(crate) fn with_checked_type(&self, ty: Type, change: impl FnOnce(Type) -> Type) -> Option<Type> {
        let view = self.conditional_view(ty).filter(ConditionalView::is_distributive)?;
        let check = self.instantiate(view.check, view.mapper);
        let changed = change(check);
        (changed != check)
            .then(|| self.conditional(view.decl, self.extend_mapper(view.mapper, &[(view.check, changed)])))
    }

    /// A distributive conditional type, evaluated for the constraint of its checked type.
    pub(crate) fn distributed_constraint(&self, ty: Type) -> Option<Type> {
        let view = self.conditional_view(ty).filter(ConditionalView::is_distributive)?;
        let (check, _) = self.conditional_test(&view);
        let constraint =
            Some(self.simplified(check)).filter(|&simpler| simpler != check).or_else(|| self.constraint(check))?;
        let result = self.with_checked_type(ty, |_| constraint)?;
        Some(self.union2(result, self.branches_of_subtypes(&view, constraint))).filter(|result| !result.is_never())
    }

    /// The constraint may fail a test, or the next in a chain, while one of its subtypes passes it.
    fn branches_of_subtypes(&self, view: &ConditionalView, constraint: Type) -> Type {
        let (check, extends) = self.conditional_test(view);
        let extends = self.permissive(extends);
        let failing = self.filter(constraint, |variant| {
            !self.is_generic(variant) && !self.is_assignable(self.permissive(variant), extends)
        });
        if failing.is_never() {
            return failing;
        }
        let may_pass = |variant| self.some(extends, |part| self.is_assignable(part, self.permissive(variant)));
        let mut own = if self.some(failing, may_pass) { self.branch_proven_of(view, failing) } else { Type::NEVER };
        if check.is(Tags::PARAM) && view.inferred.is_empty() {
            let passing = self.intersection2(failing, self.conditional_test(view).1);
            own = self.instantiate(own, self.mapper(&[check], &[passing]));
        }
        let next = self.conditional_view(self.branches(view)[1]).filter(|next| self.conditional_test(next).0 == check);
        let later = next.and_then(|next| self.nested(|| self.branches_of_subtypes(&next, failing)));
        self.union2(own, later.unwrap_or(Type::NEVER))
    }
}
