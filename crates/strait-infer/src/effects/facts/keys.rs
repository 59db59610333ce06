//! That a record or a map has a key: by a test, or because the key is one of those that it lists.

use strait_flow::{FlowId, FlowKind, Path, Target};
use strait_hir::{BinaryOp, Expr, ExprId, ForEachKind, FunctionId, Node, Pat, StmtKind};
use strait_models::{passes_element_and_index, selects_elements};

use super::{Claim, FLOOR_ZERO, Levels, MapKey, ROOM_ZERO, clamped};
use crate::checker::{Inference, Syntax};
use crate::effects::timing::Timing;

impl Levels<'_, '_> {
    fn is_key(&self, given: ExprId) -> bool {
        matches!(self.fact.claim, Claim::Owns { key, .. } if self.effects.map_key(given) == Some(key))
    }

    /// `record[key]`
    pub(super) fn is_own_entry(&self, access: ExprId) -> bool {
        matches!(self.effects.unit[access], Expr::Element { object, index, .. } if self.is_subject(object) && self.is_key(index))
    }

    /// `key in record`, or one of the ways to ask for an own property.
    pub(super) fn is_test_of_key(&self, test: ExprId) -> bool {
        let effects = self.effects;
        let (record, key) = match (&effects.unit[test], effects.method_call(test)) {
            (&Expr::Binary { op: BinaryOp::In, left: key, right: record }, _)
            | (_, Some((record, "hasOwnProperty", &[key]))) => (record, key),
            (_, Some((class, "hasOwn", &[record, key]))) if effects.is_global(class, "Object") => (record, key),
            (_, Some((method, "call", &[record, key])))
                if effects.last_name(method).is_some_and(|it| it == "hasOwnProperty") =>
            {
                (record, key)
            }
            _ => return false,
        };
        self.is_subject(record) && self.is_key(key)
    }

    /// Whether an expression lists the subject's keys, or some of them.
    fn lists_keys(&self, list: ExprId) -> bool {
        let effects = self.effects;
        match (self.fact.claim, effects.method_call(effects.bare(list))) {
            (_, Some((all, name, _))) if selects_elements(name) => strait_solver::with_stack(|| self.lists_keys(all)),
            (Claim::Owns { .. }, Some((class, "keys", &[record]))) => {
                effects.is_global(class, "Object") && self.is_subject(record)
            }
            (Claim::Has { .. }, Some((map, "keys", []))) => self.is_subject(map),
            _ => false,
        }
    }

    fn key_path(&self) -> Option<strait_flow::PathId> {
        match self.fact.claim {
            Claim::Has { key: MapKey::Path(key), .. } | Claim::Owns { key: MapKey::Path(key), .. } => Some(key),
            _ => None,
        }
    }

    /// Whether a write gives the key its next value in a loop over the subject's keys, in which none is removed.
    pub(super) fn iterates_keys(&self, node: FlowId, target: Target) -> bool {
        let (effects, graph) = (self.effects, self.effects.graph());
        let Target::Pat(pat) = target else { return false };
        let Some(Node::Stmt(stmt)) =
            effects.ancestors(pat).nth(1).filter(|_| effects.written_path(target) == self.key_path())
        else {
            return false;
        };
        let is_over_keys = match effects.unit[stmt].kind {
            StmtKind::ForEach { kind: ForEachKind::In, source, .. } => {
                matches!(self.fact.claim, Claim::Owns { .. }) && self.is_subject(source)
            }
            StmtKind::ForEach { source, .. } => self.lists_keys(source),
            _ => false,
        };
        let Some((head, &FlowKind::Loop { last, .. })) = graph.loops_around(node).next().map(|it| (it, graph.kind(it)))
        else {
            return false;
        };
        is_over_keys && graph.nodes_of(head).take_while(|&inner| inner <= last).all(|inner| self.keeps_entries(inner))
    }

    fn keeps_entries(&self, node: FlowId) -> bool {
        let effects = self.effects;
        let is_replaced = matches!(*effects.graph().kind(node), FlowKind::Assign(target)
            if effects.written_path(target).is_some_and(|written| effects.rests_on(self.fact.claim.subject(), written)));
        let removes =
            effects.written_at(node).is_some_and(|(place, _, change)| change.takes_away() && self.is_subject(place));
        !is_replaced && !removes && self.after_effects(node, 1) == 1
    }

    /// The level in a callback that is given each key of the subject, or each index.
    pub(super) fn level_for_callback(&self, function: FunctionId) -> Option<u32> {
        let (effects, graph) = (self.effects, self.effects.graph());
        let node = graph.call_with(function)?;
        let call = effects.call_at(node)?;
        let list = effects.receiver_of(call)?;
        let gives_each = passes_element_and_index(&effects.called_name(call));
        let is_param = |position: usize, path| {
            let pat = effects.unit[function].params.get(position).map(|&param| &effects.unit[effects.unit[param].pat]);
            matches!(pat, Some(&Pat::Name { binding, .. }) if graph.paths.find(Path::Local(binding)) == Some(path))
        };
        let is_array = || effects.solver().is_array_or_tuple(effects.usable(effects.type_of(list)));
        let level = match self.fact.claim {
            _ if !gives_each => return None,
            Claim::Floor(index) if is_param(1, index) && is_array() => return Some(clamped(FLOOR_ZERO)),
            Claim::Room { index, .. } if is_param(1, index) && self.is_subject(list) && is_array() => {
                clamped(1 + ROOM_ZERO)
            }
            _ if self.key_path().is_some_and(|key| is_param(0, key)) && self.lists_keys(list) => 1,
            _ => return None,
        };
        let mut inside =
            graph.start_of(strait_flow::Container::Function(function)).into_iter().flat_map(|it| graph.nodes_of(it));
        let is_kept = self.keeps_entries(node) && inside.all(|inner| self.keeps_entries(inner));
        (is_kept && effects.timing_of_closure(function) == Timing::AtOnce).then_some(level)
    }
}
