//! Conditions that are tested twice. The routes on which the first test went the other way cannot get past the second.

use std::rc::Rc;

use smallvec::SmallVec;
use strait_flow::{FlowId, FlowKind, Path, PathId, Test};
use strait_hir::{BinaryOp, Expr, ExprId};
use strait_solver::Type;

use crate::checker::{Inference, Subject, Syntax};
use crate::effects::Effects;

/// How many of the conditions above a read count, and how many earlier tests each is compared with.
const MAX_CONDITIONS: usize = 6;
const MAX_TWINS: usize = 16;

impl Effects<'_, '_> {
    /// The conditions that no run has gone through on its way to a node, as far as they matter to a path.
    pub(super) fn ruled_out_at(&self, path: PathId, at: FlowId) -> Vec<FlowId> {
        let graph = self.graph();
        let declared_at = match graph.paths.root(path) {
            Path::Local(binding) => self.variable_pat(binding).and_then(|pat| graph.at_pat(pat)),
            _ => None,
        };
        // What a path held in an earlier round of a loop owes nothing to this round's tests.
        let is_same_round = |&twin: &FlowId| {
            graph.loops_around(twin).next().is_none_or(|head| declared_at.is_some_and(|it| it >= head))
        };
        let conditions = self.branches_to(at).take(MAX_CONDITIONS);
        let mut all: Vec<FlowId> =
            conditions.flat_map(|(node, _)| self.contradicted_by(node).to_vec()).filter(is_same_round).collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    fn contradicted_by(&self, condition: FlowId) -> Rc<[FlowId]> {
        let known = self.memory.proofs.ruled_out.borrow().get(&condition).cloned();
        known.unwrap_or_else(|| {
            // Comparing conditions may need types, and those this very answer.
            self.memory.proofs.ruled_out.borrow_mut().insert(condition, Rc::new([]));
            let found: Rc<[FlowId]> = self.find_contradicted(condition).into();
            self.memory.proofs.ruled_out.borrow_mut().insert(condition, found.clone());
            found
        })
    }

    fn find_contradicted(&self, condition: FlowId) -> Vec<FlowId> {
        let graph = self.graph();
        let FlowKind::Condition { expr, .. } = *graph.kind(condition) else { return Vec::new() };
        let Some(paths) = self.operands_of(expr).filter(|paths| !paths.is_empty()) else { return Vec::new() };
        let earlier = graph.tests(paths[0]);
        let earlier = earlier[..earlier.partition_point(|&test| test < condition)].iter().rev().take(MAX_TWINS);
        let is_contradicted = |&twin: &FlowId| {
            let (FlowKind::Condition { expr: other, .. }, before) = (graph.kind(twin), graph.dominator(twin)) else {
                return false;
            };
            *other != expr
                && graph.start(twin) == graph.start(condition)
                && !graph.dominates(twin, condition)
                && self.contradict(twin, condition, paths[0])
                && paths.iter().all(|&path| self.is_unchanged_after(path, before, condition))
        };
        earlier.copied().filter(is_contradicted).collect()
    }

    /// On the routes that pass `from`, which need not be all.
    fn is_unchanged_after(&self, path: PathId, from: FlowId, to: FlowId) -> bool {
        let (graph, disturbs) = (self.graph(), self.disturber_of(path));
        let above = graph.dominators(to).find(|&node| node <= from);
        above.is_some_and(|above| self.is_clear_between(above, to, &|node| node > from && disturbs(node)))
    }

    /// The paths that a test reads. `None` if it does more, or if one is a getter that may vary.
    fn operands_of(&self, test: ExprId) -> Option<SmallVec<[PathId; 2]>> {
        match self.unit[test] {
            Expr::Literal(_) => Some(SmallVec::new()),
            _ if self.is_null_or_undefined(test) => Some(SmallVec::new()),
            Expr::Unary { operand, .. } => self.operands_of(operand).filter(|_| self.says_the_same(test, test)),
            Expr::Binary { op, left, right }
                if !matches!(op, BinaryOp::In | BinaryOp::Comma) && !matches!(self.unit[left], Expr::Binary { .. }) =>
            {
                Some(
                    self.operands_of(left)?
                        .into_iter()
                        .chain(strait_solver::with_stack(|| self.operands_of(right))?)
                        .collect(),
                )
            }
            Expr::Ident(_) | Expr::Property { .. } if !self.has_part(test, &mut |part| self.may_vary(part)) => {
                Some(SmallVec::from_slice(&[self.graph().paths.of(test)?]))
            }
            _ => None,
        }
    }

    /// The length of an array changes with no write to that path.
    fn may_vary(&self, part: ExprId) -> bool {
        let Expr::Property { name, .. } = self.unit[part] else {
            return matches!(self.unit[part], Expr::Assign { .. });
        };
        let property = || self.declared_property(part, name).and_then(|found| found.1);
        name == "length"
            || name == "size"
            || property().is_none_or(|it| self.has_effectful_getter(&it) || self.is_host_state(part))
    }

    /// What a library declares may change behind its back.
    fn is_host_state(&self, read: ExprId) -> bool {
        let is_library =
            |place: &(strait_hir::UnitId, _)| place.0.file(self.db).role(self.db) != strait_db::FileRole::Source;
        self.definitions(read.into()).iter().any(is_library)
    }

    fn contradict(&self, first: FlowId, second: FlowId, path: PathId) -> bool {
        let graph = self.graph();
        let (&FlowKind::Condition { expr: own, test }, &FlowKind::Condition { expr: other, test: later }) =
            (graph.kind(first), graph.kind(second))
        else {
            return false;
        };
        let are_opposite = matches!(
            (test, later),
            (Test::Truthy, Test::Falsy)
                | (Test::Falsy, Test::Truthy)
                | (Test::Nullish, Test::NonNullish)
                | (Test::NonNullish, Test::Nullish)
        );
        if self.says_the_same(own, other) {
            return are_opposite;
        }
        let is_about_path = |test| self.operands_of(test).is_some_and(|paths| paths[..] == [path]);
        let declared = graph.paths.first_use(path).and_then(|read| self.declared_type(read));
        declared
            .filter(|&ty| !ty.is_any_like() && ty != Type::AUTO && is_about_path(own) && is_about_path(other))
            .is_some_and(|declared| {
                let subject = Subject::assigned(path, declared);
                let after = |ty, expr, test| match test {
                    Test::Truthy | Test::Falsy => self.narrow_by_test(&subject, ty, expr, test == Test::Truthy),
                    _ => self.narrow_by_presence(&subject, ty, expr, test == Test::NonNullish),
                };
                let is_possible = |expr, test| !after(declared, expr, test).is_never();
                // A test that its type rules out alone shows that the type is not the whole truth.
                self.is_strict()
                    && is_possible(own, test)
                    && is_possible(other, later)
                    && after(after(declared, own, test), other, later).is_never()
            })
    }
}
