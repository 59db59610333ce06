//! What each profile makes of the code that runs between a test and a read.

use std::rc::Rc;

use strait_flow::{Entry, FlowId, Interest, PathId};
use strait_hir::{ExprId, FunctionId, Name};
use strait_solver::{Property, Type};

use super::facts::Watch;
use super::proofs::MAX_CALLEES;
use super::{Effects, Memory, promotion};
use crate::checker::{ExposureId, Extension, Inference, Lookup, Model, Narrowing, Policy, Tester, View};
use crate::{Interference, Problem, Profile};

/// It changes nothing, as tsc has it.
#[derive(Default)]
pub(crate) struct Trusting(Memory);

/// It does what its effects say.
pub(crate) struct Informed {
    memory: Rc<Memory>,
    callees: u8,
}

impl Default for Informed {
    fn default() -> Self {
        Informed::within(MAX_CALLEES, Rc::default())
    }
}

/// It may write whatever any code of the project does. Effects themselves are worked out so.
#[derive(Default)]
pub(super) struct Wary(Memory);

impl Policy for Trusting {
    fn min_length(&self, checker: View, expr: ExprId) -> Option<u32> {
        Effects::new(checker, &self.0).known_min_length(expr)
    }
}

impl Policy for Wary {
    fn exposure(&self, checker: View, read: ExprId, declared: Type) -> Option<ExposureId> {
        Effects::new(checker, &self.0).exposure_of(read, declared)
    }

    fn trusts_copy(&self, checker: View, path: PathId) -> bool {
        checker.is_constant_path(path)
    }

    fn after_effects(&self, narrowing: &Narrowing, node: FlowId, model: Model) -> Model {
        Effects::new(narrowing.view(), &self.0).after_any_write(narrowing, node, model)
    }

    fn min_length(&self, checker: View, expr: ExprId) -> Option<u32> {
        Effects::new(checker, &self.0).known_min_length(expr)
    }
}

impl Informed {
    pub(super) fn within(callees: u8, memory: Rc<Memory>) -> Self {
        Informed { memory, callees }
    }

    fn effects<'c, 'db>(&'c self, checker: View<'c, 'db>) -> Effects<'c, 'db> {
        Effects { watch: Watch::Everything { callees: self.callees }, ..Effects::new(checker, &self.memory) }
    }
}

impl Policy for Informed {
    fn profile(&self) -> Profile {
        // What a callee ensures must not wait for a deep result, which may be waiting for it.
        if self.callees == MAX_CALLEES { Profile::Deep } else { Profile::Default }
    }

    fn is_unchanged(&self, checker: View, path: PathId, from: FlowId, to: FlowId) -> bool {
        self.effects(checker).is_unchanged(path, from, to)
    }

    fn after_guard_call(&self, tester: Tester, ty: Type, call: ExprId, sense: bool) -> Option<Type> {
        self.effects(tester.view()).after_guard_call(tester, ty, call, sense)
    }

    fn may_know(&self, checker: View, read: ExprId, declared: Type) -> bool {
        self.effects(checker).may_be_ensured(read, declared)
    }

    fn at_read(&self, narrowing: &Narrowing, read: ExprId, at: FlowId, model: Model) -> Model {
        self.effects(narrowing.view()).at_read(narrowing, read, at, model)
    }

    fn captured(&self, checker: View, name: Name) -> Option<Type> {
        self.effects(checker).type_when_first_used(name).map(|ty| checker.refining(ty))
    }

    fn extends(&self, _rule: Extension) -> bool {
        true
    }

    fn interest(&self) -> Interest {
        Interest::Branches
    }

    fn exposure(&self, checker: View, read: ExprId, declared: Type) -> Option<ExposureId> {
        self.effects(checker).exposure_of(read, declared)
    }

    fn is_steady(&self, checker: View, property: &Property) -> bool {
        !self.effects(checker).has_effectful_getter(property)
    }

    fn trusts_copy(&self, checker: View, path: PathId) -> bool {
        checker.is_constant_path(path)
    }

    fn is_dead_end(&self, checker: View, call: ExprId) -> bool {
        checker.has_type_never(call)
    }

    fn entry(&self, narrowing: &Narrowing, closure: FunctionId) -> Option<Entry<Type>> {
        let (checker, subject) = (narrowing.view(), narrowing.subject);
        let is_narrowed = |at| checker.model_at(subject, at).ty != subject.initial;
        let effects = self.effects(checker);
        let entry = effects.entry_at_once(closure, subject.path, &is_narrowed);
        entry.or_else(|| effects.entry_of_later(narrowing, closure)).map(|entry| checker.refining(entry))
    }

    fn resumes_from(&self, checker: View, call: FlowId, path: PathId) -> Option<FlowId> {
        self.effects(checker).executor_exit(call, path)
    }

    fn after_effects(&self, narrowing: &Narrowing, node: FlowId, model: Model) -> Model {
        self.effects(narrowing.view()).after_threats(narrowing, node, model)
    }

    fn after_test(&self, narrowing: &Narrowing, test: FlowId, model: Model) -> Model {
        promotion::after_test(narrowing, test, model)
    }

    fn after_write(&self, narrowing: &Narrowing, write: FlowId, model: Model, before: &dyn Fn() -> Model) -> Model {
        promotion::after_write(narrowing, write, model, before)
    }

    fn interference(&self, narrowing: &Narrowing, node: FlowId, narrowed: Type) -> Option<Interference> {
        self.effects(narrowing.view()).interference(narrowing, node, narrowed)
    }

    fn by_facts(&self, checker: View, lookup: Lookup) -> Option<Type> {
        let effects = self.effects(checker);
        match lookup {
            Lookup::Element { access, object } => effects.element_by_facts(access, object),
            Lookup::Length { access, object } => effects.length_by_facts(access, object),
            Lookup::Item { pattern, source, position } => effects.item_by_facts(pattern, source, position),
            Lookup::Groups { access, object } => effects.named_groups(access, object),
            Lookup::Result { call, signature } => {
                effects.result_by_facts(call, signature).or_else(|| effects.result_by_callback(call, signature))
            }
        }
    }

    fn min_length(&self, checker: View, expr: ExprId) -> Option<u32> {
        self.effects(checker).known_min_length(expr)
    }

    fn review(&self, checker: View, problems: &mut Vec<Problem>) {
        let effects = self.effects(checker);
        problems.retain(|problem| !effects.is_excused(problem));
        effects.keep_one_for_each_cause(problems);
        problems.extend(effects.early_reads());
    }
}
