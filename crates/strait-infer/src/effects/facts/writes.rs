//! What writes and calls do to the level of a claim.

use strait_flow::{FlowId, Target};
use strait_hir::{AssignOp, BinaryOp, Expr, ExprId, Node, UpdateOp};
use strait_solver::Values;

use super::comparisons::Base;
use super::{Claim, FLOOR_ZERO, Levels, RESIZED, ROOM_ZERO, clamped};
use crate::checker::{Inference, Syntax};
use crate::effects::{Mutation, Place, Role};

impl Levels<'_, '_> {
    pub(super) fn after_write(&self, node: FlowId, target: Target, before: &dyn Fn() -> u32) -> u32 {
        let (effects, claim) = (self.effects, self.fact.claim);
        let (written, value) = (effects.written_path(target), effects.assigned_expr(target));
        let previous = effects.graph().dominator(node);
        let moved_by =
            |step: i64| Some(before()).filter(|&level| level > 0).map_or(0, |level| clamped(i64::from(level) + step));
        match claim {
            Claim::Length(path) if written == Some(path) => self.assigned_length(target, value, before),
            Claim::SameLength { since, .. } if written == Some(since) => 1,
            Claim::Floor(path) if written == Some(path) => match self.step_of(target) {
                Some(step) => moved_by(step),
                None => value
                    .and_then(|value| effects.lowest(value, previous))
                    .map_or(0, |floor| clamped(floor + FLOOR_ZERO)),
            },
            Claim::Room { index, .. } if written == Some(index) => match self.step_of(target) {
                Some(step) => moved_by(-step),
                None => value
                    .and_then(|value| effects.room(self.subject, value, previous))
                    .map_or(0, |room| clamped(room + ROOM_ZERO)),
            },
            _ if written.is_some_and(|written| claim.paths().iter().any(|&path| effects.rests_on(path, written))) => {
                claim.initial()
            }
            _ => match target {
                Target::Expr(target)
                    if let Expr::Property { object, name, .. } = effects.unit[target]
                        && name == "length"
                        && self.is_subject(object) =>
                {
                    self.after_mutation(before(), Mutation::Remove, 0)
                }
                Target::Expr(target)
                    if let Expr::Element { object, .. } = effects.unit[target]
                        && self.is_subject(object)
                        && matches!(claim, Claim::SameLength { .. }) =>
                {
                    0
                }
                Target::Expr(target)
                    if value.is_some()
                        && let Expr::Element { object, .. } = effects.unit[target]
                        && self.is_subject(object) =>
                {
                    if self.is_own_entry(target) {
                        1
                    } else {
                        self.once_present(before(), target, previous)
                    }
                }
                _ => self.after_effects(node, before()),
            },
        }
    }

    fn assigned_length(&self, target: Target, value: Option<ExprId>, before: &dyn Fn() -> u32) -> u32 {
        let effects = self.effects;
        match (value, target) {
            (Some(value), _) if effects.has_length(effects.type_of(value)) => effects.min_length(value),
            (None, Target::Expr(target))
                if let Some(Node::Expr(parent)) = effects.parent(target)
                    && let Expr::Assign { op: AssignOp::Compound(BinaryOp::Add), value, .. } = effects.unit[parent]
                    && effects.is_text(target) =>
            {
                before().saturating_add(effects.min_text_length(value))
            }
            _ => 0,
        }
    }

    /// How much an update adds to its own target.
    fn step_of(&self, target: Target) -> Option<i64> {
        let (effects, Target::Expr(target)) = (self.effects, target) else { return None };
        let Node::Expr(update) = effects.parent(target)? else { return None };
        let (op, value) = match effects.unit[update] {
            Expr::Update(_, op) => return Some(if op == UpdateOp::Increment { 1 } else { -1 }),
            Expr::Assign { op, value, .. } => (op, effects.term(value, None)?),
            _ => return None,
        };
        match (op, value.base) {
            (AssignOp::Compound(BinaryOp::Add), Base::Zero) => Some(value.offset),
            (AssignOp::Compound(BinaryOp::Subtract), Base::Zero) => Some(-value.offset),
            (AssignOp::Plain, Base::Value(own)) if self.is(own, effects.graph().paths.of(target)?) => {
                Some(value.offset)
            }
            _ => None,
        }
    }

    pub(super) fn after_call(&self, node: FlowId, call: ExprId, level: u32) -> u32 {
        let effects = self.effects;
        if self.is_keyed_call(call, "set") {
            return 1;
        }
        let own = effects.method_call(call).filter(|&(receiver, ..)| self.is_subject(receiver));
        match own.and_then(|(_, name, args)| Some((Mutation::of_method(name)?, args))) {
            // A comparator is code too.
            Some((Mutation::Rearrange, _)) => {
                self.after_effects(node, self.after_mutation(level, Mutation::Rearrange, 0))
            }
            Some((mutation @ (Mutation::Append | Mutation::Prepend), args)) => {
                self.after_mutation(level, mutation, effects.min_count(args))
            }
            Some((mutation, _)) => self.after_mutation(level, mutation, 0),
            None if own.is_some_and(|(.., args)| args.is_empty())
                && effects.has_length(effects.usable(effects.type_of(self.subject))) =>
            {
                level
            }
            None => self.after_effects(node, level),
        }
    }

    /// `added` is how many elements are surely added.
    fn after_mutation(&self, level: u32, mutation: Mutation, added: u32) -> u32 {
        match (self.fact.claim, mutation) {
            (Claim::TupleForm(_), _) if mutation.moves_elements() => 0,
            (Claim::TupleForm(_), _) => level.min(RESIZED),
            (Claim::Floor(_), _) | (_, Mutation::Rearrange) => level,
            (Claim::SameLength { .. }, _) | (_, Mutation::Remove) => 0,
            (_, Mutation::RemoveFirst | Mutation::RemoveLast) => level.saturating_sub(1),
            (Claim::Length(_) | Claim::TupleLength(..), _) => level.saturating_add(added),
            _ => level,
        }
    }

    /// The level after all that a node may do elsewhere, any number of times.
    pub(super) fn after_effects(&self, node: FlowId, level: u32) -> u32 {
        let claim = self.fact.claim;
        let Some(exposure) = self.fact.exposure.filter(|_| level > 0) else { return level };
        let exposure = self.effects.memory.exposures.get(exposure);
        let after = |threat: &crate::effects::Threat| match (threat.link.role, threat.write.place) {
            (Role::Contents, Place::Contents(mutation))
                if !mutation.shrinks() || matches!(claim, Claim::TupleForm(_)) =>
            {
                self.after_mutation(level, mutation, 0)
            }
            (Role::Contents, Place::Contents(_)) => 0,
            (Role::Contents, Place::Element | Place::NamedElement)
                if !self.effects.solver().may_be(threat.write.value, Values::UNDEFINED) =>
            {
                level
            }
            // Only a change in plain sight takes from a tuple what its type promises.
            _ => claim.initial(),
        };
        self.effects.threats(&exposure, node).iter().map(after).fold(level, u32::min)
    }
}
