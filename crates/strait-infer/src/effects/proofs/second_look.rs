//! The model of a read that is still in doubt, followed once more with what `twins` and `ensured` know.

use strait_flow::{Assignment, Cuts, Domain, Entry, FlowId, FlowKind};
use strait_hir::ExprId;
use strait_solver::{Tags, Type, Values};

use super::ensured::Ensured;
use crate::checker::{Inference, Model, Narrowing, Syntax};
use crate::effects::Effects;

struct SecondLook<'s, 'c, 'db> {
    narrowing: &'s Narrowing<'c, 'db>,
    ruled_out: &'s [FlowId],
    ensured: &'s Ensured,
}

impl Effects<'_, '_> {
    /// Whether a read may be present although its own function neither tests nor writes it.
    pub(crate) fn may_be_ensured(&self, read: ExprId, declared: Type) -> bool {
        self.is_nullable(declared) && !self.is_only_tested(read)
    }

    pub(crate) fn at_read(&self, narrowing: &Narrowing, read: ExprId, at: FlowId, model: Model) -> Model {
        let is_in_doubt = model.ty.is(Tags::UNION | Tags::UNKNOWN) || model.assignment != Assignment::Definitely;
        // A test is left its own outcomes, so that it is never taken for needless on these grounds.
        if !(is_in_doubt || model.ty.is(Tags::NULLISH))
            || self.is_only_tested(read) && narrowing.subject.starts_assigned
        {
            return model;
        }
        self.second_look(narrowing, at, model)
    }

    pub(super) fn second_look(&self, narrowing: &Narrowing, at: FlowId, model: Model) -> Model {
        let (graph, subject) = (self.graph(), narrowing.subject);
        let ruled_out = if graph.is_mentioned(subject.path) { self.ruled_out_at(subject.path, at) } else { Vec::new() };
        let ensured = if self.is_nullable(model.ty) { self.ensured_for(subject) } else { Default::default() };
        if ruled_out.is_empty() && ensured.is_empty() || graph.is_dead(at) {
            return model;
        }
        let mut nodes: Vec<FlowId> = ruled_out.iter().chain(ensured.keys()).copied().collect();
        nodes.sort_unstable();
        let mut tracks = self.memory.proofs.tracks.borrow_mut();
        let track = tracks.entry((*subject, nodes)).or_insert_with_key(|key| self.track_also(subject, &key.1)).clone();
        drop(tracks);
        let closer = self.evaluator().model(
            graph,
            &SecondLook { narrowing, ruled_out: &ruled_out, ensured: &ensured },
            &track,
            at,
        );
        let is_better = closer.ty != model.ty && !closer.ty.is_never() && self.solver().is_subset(closer.ty, model.ty);
        if is_better { self.refining(closer) } else { model }
    }
}

impl Domain for SecondLook<'_, '_, '_> {
    type Type = Type;

    fn cuts(&self) -> &dyn Cuts {
        self.narrowing.cuts()
    }

    fn entry(&self, start: FlowId) -> Entry<Type> {
        self.narrowing.entry(start)
    }

    fn transfer(&self, node: FlowId, before: &dyn Fn() -> Model) -> Model {
        let (graph, solver) = (self.narrowing.view().graph(), self.narrowing.view().solver());
        if self.ruled_out.iter().any(|&twin| graph.dominates(twin, node)) {
            return Model::assigned(Type::NEVER);
        }
        let Some(&lacking) = self.ensured.get(&node) else { return self.narrowing.transfer(node, before) };
        let without = |model: Model| {
            let assignment =
                if lacking.contains(Values::UNDEFINED) { Assignment::Definitely } else { model.assignment };
            let rest = solver.keep(model.ty, lacking.others());
            // What was absent before has been given a value.
            let ty = if rest.is_never() || matches!(graph.kind(node), FlowKind::Call { .. } | FlowKind::Suspend(_)) {
                solver.keep(self.narrowing.subject.declared, lacking.others())
            } else {
                rest
            };
            Model { ty, assignment, ..model }
        };
        match graph.kind(node) {
            // Other code may run between the end of an async callee and the `await` that goes on.
            FlowKind::Suspend(_) => self.narrowing.transfer(node, &|| without(before())),
            _ => without(self.narrowing.transfer(node, before)),
        }
    }

    fn join(&self, models: &[Model]) -> Model {
        let live: Vec<Model> = models.iter().copied().filter(|model| !model.ty.is_never()).collect();
        self.narrowing.join(if live.is_empty() { models } else { &live })
    }

    fn widest(&self) -> Model {
        self.narrowing.widest()
    }

    fn checkpoint(&self) -> usize {
        self.narrowing.checkpoint()
    }

    fn roll_back(&self, checkpoint: usize) {
        self.narrowing.roll_back(checkpoint);
    }
}
