//! What the code that runs between a test and a read does to a model, under the deep profile.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use strait_flow::{Demotion, Domain, Entry, FlowId, FlowKind, Path, PathId};
use strait_hir::{ExprId, FunctionId, FunctionKind, Modifiers, Node};
use strait_solver::{Marks, Relation, Tags, Type, Verdict};

use super::facts::Watch;
use super::timing::Timing;
use super::{Effects, Exposure, Place, Role, Threat, unit_effects};
use crate::checker::{ExposureId, Inference, Model, Narrowing, Read, Subject, Syntax};
use crate::{Interference, Problem, ProblemKind, Visibility};

impl Effects<'_, '_> {
    /// Widens a model by all that a node may write to its path.
    pub(super) fn after_threats(&self, narrowing: &Narrowing, node: FlowId, model: Model) -> Model {
        let Some(exposure) = self.at_stake(narrowing.subject, node, model.ty) else { return model };
        let widening = |threat| self.widening(threat, narrowing.subject.declared, model.ty);
        let mut written: Vec<Type> = self.threats(&exposure, node).iter().filter_map(widening).collect();
        self.solver().store.sort(&mut written);
        written.dedup();
        written.into_iter().fold(model, |model, ty| demoted(narrowing, node, model, ty))
    }

    /// The same with no effects at hand: by whatever any code of the project writes.
    pub(super) fn after_any_write(&self, narrowing: &Narrowing, node: FlowId, model: Model) -> Model {
        let exposure = self.at_stake(narrowing.subject, node, model.ty);
        let is_written = exposure.is_some_and(|exposure| self.is_ever_written(&exposure, node));
        if is_written { demoted(narrowing, node, model, narrowing.subject.declared) } else { model }
    }

    /// The write that best shows how a node undoes a narrowing.
    pub(super) fn interference(&self, narrowing: &Narrowing, node: FlowId, narrowed: Type) -> Option<Interference> {
        let exposure = self.at_stake(narrowing.subject, node, narrowed)?;
        let mut threats = self.threats(&exposure, node);
        threats.retain(|threat| self.widening(threat, narrowing.subject.declared, narrowed).is_some());
        // A write in sight says the most. The rest of the order only keeps the choice the same in every run.
        let is_unseen = |threat: &Threat| threat.write.place == Place::Anything;
        let (store, held) = (self.solver().store, |threat: &Threat| threat.write.holder.ty().unwrap_or(Type::ANY));
        let threat = threats.iter().min_by(|one, other| {
            (is_unseen(one).cmp(&is_unseen(other)))
                .then_with(|| store.compare(other.write.value, one.write.value))
                .then_with(|| store.compare(held(one), held(other)))
        })?;
        Some(Interference {
            write: self.place_of_threat(threat).filter(|&write| write != (self.id, node)),
            visibility: if is_unseen(threat) { Visibility::Unseen } else { Visibility::InSight },
        })
    }

    /// Of the reads that go wrong for one lost narrowing, keeps the one that the most routes meet first.
    pub(super) fn keep_one_for_each_cause(&self, all: &mut Vec<Problem>) {
        let (graph, cause) = (self.graph(), |problem: &Problem| self.lost_narrowing_behind(problem));
        let nesting = |read: ExprId| self.ancestors(read).filter(|outer| matches!(outer, Node::Stmt(_))).count();
        let follows = |first: ExprId, read| {
            graph.at_expr(first).zip(graph.at_expr(read)).is_some_and(|it| graph.dominates(it.0, it.1))
        };
        let mut best: FxHashMap<(PathId, FlowId), ExprId> = FxHashMap::default();
        let mut reads: Vec<_> = all.iter().filter_map(cause).collect();
        reads.sort_by_key(|entry| entry.1);
        for (key, read) in reads {
            let known = best.entry(key).or_insert(read);
            if !follows(*known, read) && nesting(read) < nesting(*known) {
                *known = read;
            }
        }
        all.retain(|it| cause(it).is_none_or(|(key, read)| best[&key] == read));
    }

    /// The path and the node that demoted it, and the read, for a problem that tsc does not have.
    fn lost_narrowing_behind(&self, problem: &Problem) -> Option<((PathId, FlowId), ExprId)> {
        let read = match problem.kind {
            ProblemKind::MayBeAbsent { operand, .. } => operand,
            ProblemKind::MissingProperty { read, .. } => read?,
            ProblemKind::Mismatch { value, .. } | ProblemKind::NoOverload { value, .. } => value?,
            _ => return None,
        };
        let Read { subject, at, .. } = self.read_of(read)?;
        let Demotion::Effect(node) = self.model_at(&subject, at).demotion? else { return None };
        (self.trusting().type_of(read) != self.type_of(read)).then_some(((subject.path, node), read))
    }

    /// Whether all that the project ever writes to a path leaves it within a type.
    pub(super) fn is_never_undone(&self, read: ExprId, subject: &Subject, narrowed: Type, since: FlowId) -> bool {
        let mut exposure = Exposure::default();
        self.expose(read, Role::Value, &mut exposure);
        self.threats_after(&exposure, since)
            .iter()
            .all(|threat| self.widening(threat, subject.declared, narrowed).is_none())
    }

    /// `None` if the node runs no other code, or if there is no narrowing to lose.
    fn at_stake(&self, subject: &Subject, node: FlowId, current: Type) -> Option<Rc<Exposure>> {
        let exposure = subject.exposure?;
        let has_effects =
            matches!(self.graph().kind(node), FlowKind::Call { .. } | FlowKind::Suspend(_) | FlowKind::Assign(_));
        let is_narrowed = current != subject.declared && !current.is(Tags::NEVER | Tags::UNRESOLVED);
        (has_effects && is_narrowed).then(|| self.memory.exposures.get(exposure))
    }

    /// What a write may give the path, unless `current` covers that.
    fn widening(&self, threat: &Threat, declared: Type, current: Type) -> Option<Type> {
        let (solver, value) = (self.solver(), threat.write.value);
        let ty = match value {
            _ if threat.is_from_outside() => solver.filter(declared, |variant| variant == Type::NULL),
            _ if threat.link.role != Role::Value || value.is(Tags::ANY) => declared,
            _ if solver.relate(value, current, Relation::Assignable) != Verdict::No => return None,
            _ if declared != Type::AUTO && value.has(Marks::PARAMS) => {
                // Its parameters are those of the writer, and mean nothing here.
                let absent = solver.filter(value, |variant| variant.is(Tags::NULLISH));
                solver.filter(declared, |variant| !variant.is(Tags::NULLISH) || solver.has_variant(absent, variant))
            }
            // An instance of a subtype stays one.
            _ if declared != Type::AUTO
                && solver.instance_decl(value).is_some()
                && solver.relate(value, declared, Relation::Assignable) == Verdict::Yes =>
            {
                self.refining(value)
            }
            _ if declared != Type::AUTO => solver.narrow_by_assignment(declared, value),
            _ if solver.array_element(value).is_some_and(Type::is_never) => solver.array(Type::ANY),
            _ => solver.widen(solver.widen_literal(value)),
        };
        (!ty.is_never() && !solver.is_subset(ty, current)).then_some(ty)
    }

    /// What other code may write to change the value that `read` gives.
    pub(super) fn exposure_of(&self, read: ExprId, declared: Type) -> Option<ExposureId> {
        if self.solver().evolving_element(declared).is_some() {
            return None;
        }
        let mut exposure = Exposure::default();
        self.expose(read, Role::Value, &mut exposure);
        self.memory.exposures.intern(exposure)
    }

    /// Where the model of a path comes from in a function that runs before the call that it is given to returns.
    /// `is_known` tells whether there is anything to carry over from a node.
    pub(super) fn entry_at_once(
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
        let is_at_once = match self.watch {
            Watch::Nothing => self.timing_of_closure(function) == Timing::AtOnce,
            _ => unit_effects(self.db, self.id).steps.get(&call)?.at_once.contains(&function),
        };
        // The callback may have run before, so what it writes itself counts too.
        is_at_once.then_some(Entry::After(call))
    }

    /// Where the executor ends, if a node constructs a promise.
    pub(super) fn executor_exit(&self, node: FlowId, path: PathId) -> Option<FlowId> {
        let graph = self.graph();
        let executor = graph.executor_of(node).filter(|&executor| self.shares_path(executor, path))?;
        Some(graph.function(executor)?.exit).filter(|&exit| !graph.is_dead(exit))
    }

    fn shares_path(&self, function: FunctionId, path: PathId) -> bool {
        self.unit[function].kind == FunctionKind::Arrow
            || !matches!(self.graph().paths.root(path), Path::This | Path::Super)
    }
}

/// The model once a node may have written a value of the type `written`.
fn demoted(narrowing: &Narrowing, node: FlowId, model: Model, written: Type) -> Model {
    let joined = narrowing.join(&[model, Model::assigned(written)]);
    Model { demotion: if joined.ty == model.ty { model.demotion } else { Some(Demotion::Effect(node)) }, ..joined }
}
