//! Inference of type arguments.
//!
//! For `map<T, U>(items: T[], change: (item: T) => U)` called with `["a"]` and `(s) => s.length`: matching the first
//! argument *collects* the candidate `string` for `T`. Typing the callback needs `T`, which *fixes* it. The
//! callback's result then gives a candidate for `U`, and each parameter is *solved* from its candidates.

mod collect;
mod objects;
mod reverse;
mod solve;

use std::cell::{Cell, RefCell};

use smallvec::SmallVec;

use crate::solver::Types;
use crate::*;

bitflags::bitflags! {
    /// How indirectly a candidate was found. Only the candidates with the lowest value count.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
    pub struct Priority: u16 {
        /// For a parameter that is one member of a union.
        const BESIDE_OTHERS = 1;
        const SPECULATIVE_TUPLE = 1 << 1;
        const REVERSE_MAPPED = 1 << 3;
        const PARTLY_REVERSE_MAPPED = 1 << 4;
        const MAPPED_KEYS = 1 << 5;
        const CONTRAVARIANT_CONDITIONAL = 1 << 6;
        /// From the type that the call's result is expected to have.
        const RESULT = 1 << 7;
        const LITERAL_KEYOF = 1 << 8;
        /// For `infer`: constraints of the source do not count, and parameters are always contravariant.
        const STRICT = 1 << 9;
        const NONE_YET = 1 << 11;

        /// The candidates are parts of the answer, not rivals.
        const COMBINING = Self::RESULT.bits() | Self::MAPPED_KEYS.bits() | Self::LITERAL_KEYOF.bits();
    }
}

/// The candidates for a list of type parameters.
#[derive(Clone)]
pub struct Inference {
    slots: RefCell<SmallVec<[Slot; 2]>>,
    /// `None` for the `infer` parameters of a conditional type.
    signature: Option<Signature>,
    /// Instantiates what the constraints mention apart from these parameters.
    outer: Mapper,
    /// The answer for a parameter with no candidate and no default.
    fallback: Cell<Type>,
    /// An unresolved part of the signature, which may have been the one to mention such a parameter.
    unresolved: Cell<Option<Type>>,
}

#[derive(Clone)]
struct Slot {
    param: Type,
    covariant: SmallVec<[Type; 2]>,
    contravariant: SmallVec<[Type; 2]>,
    priority: Priority,
    /// Every candidate came from where the parameter stands alone, so that its literals may widen.
    is_top_level: bool,
    /// Some candidates came from the variants of a union, which have no order.
    is_unordered: bool,
    is_fixed: bool,
    solution: Option<Type>,
    /// How many arguments a rest parameter of this type was given.
    implied_length: Option<usize>,
}

impl Slot {
    fn new(param: Type) -> Slot {
        Slot {
            param,
            covariant: SmallVec::new(),
            contravariant: SmallVec::new(),
            priority: Priority::NONE_YET,
            is_top_level: true,
            is_unordered: false,
            is_fixed: false,
            solution: None,
            implied_length: None,
        }
    }

    fn has_candidates(&self) -> bool {
        !self.covariant.is_empty() || !self.contravariant.is_empty()
    }
}

impl Inference {
    pub fn for_signature(solver: &Solver, signature: Signature, fallback: Type) -> Inference {
        Inference {
            signature: Some(signature),
            fallback: Cell::new(fallback),
            ..Inference::for_params(solver.type_params(signature), Mapper::EMPTY)
        }
    }

    fn for_params(params: &[Type], outer: Mapper) -> Inference {
        let slots = RefCell::new(params.iter().map(|&param| Slot::new(param)).collect());
        Inference { slots, signature: None, outer, fallback: Cell::new(Type::UNKNOWN), unresolved: Cell::new(None) }
    }

    pub fn signature(&self) -> Option<Signature> {
        self.signature
    }

    fn position(&self, param: Type) -> Option<usize> {
        self.slots.borrow().iter().position(|slot| slot.param == param)
    }

    pub fn has_candidates_for(&self, param: Type) -> bool {
        self.slots.borrow().iter().any(|slot| slot.param == param && slot.has_candidates())
    }

    pub fn has_candidates(&self) -> bool {
        self.slots.borrow().iter().any(Slot::has_candidates)
    }

    pub fn set_implied_length(&self, param: Type, length: usize) {
        if let Some(at) = self.position(param) {
            self.slots.borrow_mut()[at].implied_length = Some(length);
        }
    }

    /// The candidates are those of a search that was cut short, so no parameter that is still open can be solved.
    fn give_up(&self) {
        for slot in self.slots.borrow_mut().iter_mut().filter(|slot| !slot.is_fixed) {
            let refused = Type::unresolved(Reason::Budget);
            *slot = Slot {
                is_fixed: true,
                solution: Some(refused),
                covariant: smallvec::smallvec![refused],
                ..Slot::new(slot.param)
            };
        }
    }

    fn forget_solutions(&self) {
        self.slots.borrow_mut().iter_mut().filter(|slot| !slot.is_fixed).for_each(|slot| slot.solution = None);
    }

    /// A copy for a nested call, in which a parameter with no candidate is a placeholder that says nothing.
    pub fn tentative(&self) -> Inference {
        let copy = self.clone();
        copy.fallback.set(Type::PENDING);
        copy.forget_solutions();
        copy
    }

    /// The parameters that have candidates, if any do. The others stay open, even in the constraints of these.
    pub fn known_part(mut self) -> Option<Inference> {
        self.slots.get_mut().retain(|slot| slot.has_candidates());
        self.has_candidates().then_some(self)
    }

    /// Takes over the candidates of `other`, if it has some and none of them is for a parameter that has its own.
    pub fn adopt(&self, other: &Inference) -> bool {
        let (mut own, theirs) = (self.slots.borrow_mut(), other.slots.borrow());
        if !other.has_candidates()
            || own.iter().zip(theirs.iter()).any(|(a, b)| a.has_candidates() && b.has_candidates())
        {
            return false;
        }
        own.iter_mut().zip(theirs.iter()).filter(|(_, b)| b.has_candidates()).for_each(|(a, b)| *a = b.clone());
        true
    }

    pub fn solutions(&self, solver: &Solver) -> SmallVec<[Type; 8]> {
        let count = self.slots.borrow().len();
        (0..count).map(|at| self.solve(solver, at)).collect()
    }

    /// Other lists of solutions, each of which the order of a union's variants might have led to.
    pub fn rival_solutions(&self, solver: &Solver) -> Vec<SmallVec<[Type; 8]>> {
        const MOST_RIVALS: usize = 8;
        // Copied out, since solving writes to the slots.
        let contested: Vec<_> = (self.slots.borrow().iter().enumerate())
            .filter(|(_, slot)| slot.is_unordered && !slot.is_fixed && slot.covariant.len() > 1)
            .map(|(at, slot)| (at, slot.covariant.clone()))
            .collect();
        let mut rivals = Vec::new();
        for (at, candidates) in contested {
            let chosen = self.solve(solver, at);
            for &candidate in
                candidates.iter().filter(|&&candidate| !solver.is_assignable(candidate, chosen)).take(MOST_RIVALS)
            {
                let rival = self.clone();
                rival.slots.borrow_mut()[at].covariant = smallvec::smallvec![candidate];
                rival.forget_solutions();
                rivals.push(rival.solutions(solver));
            }
        }
        rivals
    }

    /// Instantiates with the solutions so far, which may yet change.
    pub fn instantiate(&self, solver: &Solver, ty: Type) -> Type {
        solver.instantiate_with(ty, &|param| Some(self.solve(solver, self.position(param)?)))
    }

    /// Like [`Self::instantiate`], but leaves the parameters that have no candidate.
    pub fn instantiate_known(&self, solver: &Solver, ty: Type) -> Type {
        solver.instantiate_with(ty, &|param| {
            Some(self.solve(solver, self.position(param).filter(|_| self.has_candidates_for(param))?))
        })
    }

    /// Instantiates, and settles each parameter that this takes.
    pub fn fix(&self, solver: &Solver, ty: Type) -> Type {
        solver.instantiate_with(ty, &|param| {
            let at = self.position(param)?;
            if !self.slots.borrow()[at].is_fixed {
                self.forget_solutions();
                self.slots.borrow_mut()[at].is_fixed = true;
            }
            Some(self.solve(solver, at))
        })
    }
}

impl Solver<'_> {
    /// The types of the `infer` parameters in `extends`, given the checked type.
    pub(crate) fn infer_for_conditional(&self, params: &[Type], outer: Mapper, check: Type, extends: Type) -> Types {
        let inference = Inference::for_params(params, outer);
        inference.collect(self, check, extends, Priority::STRICT);
        inference.solutions(self)
    }

    /// Instantiates a generic signature so that it can stand for `wanted`. With `outer`, `wanted` is in terms of
    /// that inference's parameters.
    pub fn instantiate_to_fit(&self, signature: Signature, wanted: Signature, outer: Option<&Inference>) -> Signature {
        let inference = Inference::for_signature(self, signature, Type::UNKNOWN);
        let has_generic_rest = self.parameters(wanted).rest_type(self).is_some_and(|rest| rest.is(Tags::PARAM));
        let settled = match outer {
            Some(outer) if has_generic_rest => self.map_parameters(wanted, &|ty| outer.instantiate(self, ty)),
            Some(outer) => self.map_parameters(wanted, &|ty| outer.fix(self, ty)),
            None => wanted,
        };
        self.zip_parameters(settled, signature, &mut |given, own| {
            inference.collect(self, given, own, Priority::empty())
        });
        if outer.is_none() {
            self.zip_results(wanted, signature, &mut |given, own| {
                inference.collect(self, given, own, Priority::RESULT)
            });
        }
        self.apply_type_args(signature, &inference.solutions(self))
    }

    pub fn map_parameters(&self, signature: Signature, change: &dyn Fn(Type) -> Type) -> Signature {
        let data = self.flatten_signature(signature);
        let params = data.params.iter().map(|param| Parameter { ty: change(self.force(param.ty)), ..*param }).collect();
        self.signature(SignatureData { params, this: data.this.map(change), ..data })
    }

    /// Pairs each parameter type of `target` with the corresponding one of `source`.
    pub fn zip_parameters(&self, source: Signature, target: Signature, visit: &mut dyn FnMut(Type, Type)) {
        let (given, wanted) = (self.parameters(source), self.parameters(target));
        let count = if given.has_rest(self) {
            wanted.fixed_count(self)
        } else {
            wanted.fixed_count(self).min(given.count(self))
        };
        if let (Some(own), Some(other)) = (self.this_type(source), self.this_type(target)) {
            visit(own, other);
        }
        for at in 0..count {
            if let Some(other) = wanted.at(self, at).filter(|other| other.has(Marks::PARAMS | Marks::UNRESOLVED)) {
                visit(given.at(self, at).unwrap_or(Type::ANY), other);
            }
        }
        if let Some(rest) = wanted.rest_type(self).filter(|rest| rest.has(Marks::PARAMS)) {
            visit(given.tuple_from(self, count), rest);
        }
    }

    pub fn zip_results(&self, source: Signature, target: Signature, visit: &mut dyn FnMut(Type, Type)) {
        if let Some(wanted) = self.predicate(target)
            && let Some(given) = self
                .predicate(source)
                .filter(|given| (given.asserts, given.subject) == (wanted.asserts, wanted.subject))
            && let (Some(own), Some(other)) = (given.ty, wanted.ty)
        {
            return visit(own, other);
        }
        let wanted = self.return_type(target);
        if wanted.has(Marks::PARAMS) {
            visit(self.return_type(source), wanted);
        }
    }
}
