//! What the code that runs between a test and a read does to a model, under the deep profile.

use strait_flow::{Domain, Entry, FlowId, FlowKind, Path, PathId};
use strait_hir::{ExprId, FunctionId, FunctionKind, Modifiers};
use strait_solver::{Marks, Relation, Tags, Type, Verdict};

use super::{Model, Narrowing};
use crate::checker::{Checker, Policy};
use crate::effects::{Exposure, ExposureId, Role, Threat, unit_effects};

impl Narrowing<'_, '_> {
    /// Widens a model by all that a node may write to its path.
    pub(crate) fn after_effects(&self, node: FlowId, model: Model) -> Model {
        let (checker, declared) = (self.checker, self.subject.declared);
        let Some(exposure) = self.subject.exposure else { return model };
        let has_effects =
            matches!(checker.graph().kind(node), FlowKind::Call { .. } | FlowKind::Suspend(_) | FlowKind::Assign(_));
        if !has_effects || model.ty == declared || model.ty.is(Tags::NEVER | Tags::UNRESOLVED) {
            return model;
        }
        let exposure = checker.exposures.get(exposure);
        let or_else = |model: Model, ty| self.join(&[model, Model::assigned(ty)]);
        if checker.policy == Policy::Wary {
            return if checker.is_ever_written(&exposure, node) { or_else(model, declared) } else { model };
        }
        let mut written: Vec<Type> =
            checker.threats(&exposure, node).iter().filter_map(|threat| self.widening(threat, model.ty)).collect();
        checker.solver().store.sort(&mut written);
        written.dedup();
        written.into_iter().fold(model, or_else)
    }

    /// What a write may give the path, unless `current` covers that.
    pub(crate) fn widening(&self, threat: &Threat, current: Type) -> Option<Type> {
        let (solver, declared, value) = (self.checker.solver(), self.subject.declared, threat.write.value);
        let ty = match value {
            _ if threat.link.role != Role::Value || value.is(Tags::ANY) => declared,
            _ if solver.relate(value, current, Relation::Assignable) != Verdict::No => return None,
            _ if declared != Type::AUTO && value.has(Marks::PARAMS) => {
                // Its parameters are those of the writer, and mean nothing here.
                let absent = solver.filter(value, |variant| variant.is(Tags::NULLISH));
                solver.filter(declared, |variant| !variant.is(Tags::NULLISH) || solver.has_variant(absent, variant))
            }
            _ if declared != Type::AUTO => solver.narrow_by_assignment(declared, value),
            _ if solver.array_element(value).is_some_and(Type::is_never) => solver.array(Type::ANY),
            _ => solver.widen(solver.widen_literal(value)),
        };
        (!solver.is_subset(ty, current)).then_some(ty)
    }
}

impl Checker<'_> {
    /// What other code may write to change the value that `read` gives.
    pub(crate) fn exposure_of(&self, read: ExprId, declared: Type) -> Option<ExposureId> {
        if self.policy == Policy::Trusting || self.solver().evolving_element(declared).is_some() {
            return None;
        }
        let mut exposure = Exposure::default();
        self.expose(read, Role::Value, &mut exposure);
        self.exposures.intern(exposure)
    }

    /// Where the model of a path comes from in a function that runs before the call that it is given to returns.
    /// `is_known` tells whether there is anything to carry over from a node.
    pub(crate) fn entry_at_once(
        &self,
        function: FunctionId,
        path: PathId,
        is_known: &dyn Fn(FlowId) -> bool,
    ) -> Option<Entry<Type>> {
        let graph = self.graph();
        if !self.shares_path(function, path) || self.unit[function].modifiers.contains(Modifiers::GENERATOR) {
            return None;
        }
        if graph.is_executor(function) || self.immediate_call(function).is_some() {
            return Some(Entry::Inherited);
        }
        let call = graph.call_with(function).filter(|&call| is_known(graph.dominator(call)))?;
        // The callback may have run before, so what it writes itself counts too.
        unit_effects(self.db, self.id).steps.get(&call)?.at_once.contains(&function).then_some(Entry::After(call))
    }

    /// Where the executor ends, if a node constructs a promise.
    pub(crate) fn executor_exit(&self, node: FlowId, path: PathId) -> Option<FlowId> {
        let graph = self.graph();
        let executor = graph.executor_of(node).filter(|&executor| self.shares_path(executor, path))?;
        Some(graph.function(executor)?.exit).filter(|&exit| !graph.is_dead(exit))
    }

    fn shares_path(&self, function: FunctionId, path: PathId) -> bool {
        self.unit[function].kind == FunctionKind::Arrow
            || !matches!(self.graph().paths.root(path), Path::This | Path::Super)
    }
}
