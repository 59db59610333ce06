//! When code runs: a callback that is handed to a call, and a node of an async function.

use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Path};
use strait_hir::{
    BinaryOp, Call, Expr, ExprId, FunctionId, FunctionRef, LogicalOp, Modifiers, Node, Pat, StmtKind, UnaryOp,
};
use strait_models::{ITERATOR_METHOD, Model, SideEffect, is_lazy_on_iterator, stores_argument};

use super::callees::Callees;
use super::{Effects, Routine};
use crate::checker::{Inference, Syntax};

/// How many of the project's helpers a callback is followed through.
const MAX_HELPERS: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Timing {
    Never,
    /// Only before the call returns.
    AtOnce,
    /// Only from the event loop.
    Later,
    /// It is put somewhere, so that a later call may run it.
    Stored,
    Unknown,
}

impl Timing {
    fn either(self, other: Timing) -> Timing {
        match (self, other) {
            _ if self == other => self,
            (Timing::Never, only) | (only, Timing::Never) => only,
            (Timing::Later, Timing::Stored) | (Timing::Stored, Timing::Later) => Timing::Stored,
            _ => Timing::Unknown,
        }
    }

    /// Of a use in code that itself runs at `outer`.
    fn within(self, outer: Timing) -> Timing {
        match (self, outer) {
            (Timing::Never, _) | (_, Timing::AtOnce) => self,
            (Timing::Stored | Timing::Unknown, Timing::Later) => Timing::Stored,
            _ => outer,
        }
    }
}

/// Whether a function has been through an `await` by the time that it gets to a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Waited {
    No,
    Maybe,
    Surely,
}

#[salsa::tracked(returns(copy))]
fn timing_of(db: &dyn Db, routine: Routine, position: usize, helpers: u8) -> Timing {
    let Container::Function(function) = routine.container else { return Timing::Never };
    Effects::inside(db, routine, |effects| effects.timing_of_parameter(function, position, helpers))
        .unwrap_or(Timing::Unknown)
}

impl Effects<'_, '_> {
    pub(super) fn timing_of_argument(&self, call: &Call, callees: &Callees, position: usize) -> Timing {
        self.timing_within(call, callees, position, MAX_HELPERS)
    }

    /// When a function runs that is written as an argument, or is called where it is written.
    pub(super) fn timing_of_closure(&self, function: FunctionId) -> Timing {
        self.closure_timing_within(function, MAX_HELPERS)
    }

    fn closure_timing_within(&self, function: FunctionId, helpers: u8) -> Timing {
        if self.unit[function].modifiers.contains(Modifiers::GENERATOR) {
            return Timing::Unknown;
        }
        if self.graph().is_executor(function) || self.immediate_call(function).is_some() {
            return Timing::AtOnce;
        }
        let is_own = |&argument: &ExprId| self.unit[argument] == Expr::Function(FunctionRef::Inline(function));
        let call = self.graph().call_with(function).and_then(|node| self.call_at(node));
        call.and_then(|call| {
            Some(self.timing_within(call, &self.callees_of_call(call), call.args.iter().position(is_own)?, helpers))
        })
        .unwrap_or(Timing::Unknown)
    }

    fn timing_within(&self, call: &Call, callees: &Callees, position: usize, helpers: u8) -> Timing {
        let by_body = |&body: &Routine| {
            helpers.checked_sub(1).map_or(Timing::Unknown, |helpers| timing_of(self.db, body, position, helpers))
        };
        let has_bodiless = callees.may_be_standard || callees.may_be_unseen || callees.bodies.is_empty();
        callees
            .bodies
            .iter()
            .map(by_body)
            .chain(has_bodiless.then(|| self.timing_by_model(call, callees)))
            .fold(Timing::Never, Timing::either)
    }

    fn timing_by_model(&self, call: &Call, callees: &Callees) -> Timing {
        let is_iterator = |it| self.solver().property(self.usable(self.type_of(it)), ITERATOR_METHOD.into()).is_some();
        let is_lazy =
            || is_lazy_on_iterator(&self.called_name(call)) && self.receiver_of(call).is_some_and(is_iterator);
        let modelled = self.modelled(call);
        match modelled.model {
            _ if modelled.side_effect == Some(SideEffect::MayCallNow) => Timing::AtOnce,
            Some(Model::Visits(_)) if is_lazy() => Timing::Stored,
            Some(Model::Visits(_) | Model::Reduces | Model::RunsNow) => Timing::AtOnce,
            Some(Model::Schedules | Model::Continues(_) | Model::CallsBack) => Timing::Later,
            Some(Model::Cancels) => Timing::Never,
            Some(Model::Listens | Model::RunsEffect | Model::Identity) => Timing::Stored,
            _ if callees.may_be_standard && !callees.may_be_unseen => Timing::Stored,
            _ => Timing::Unknown,
        }
    }

    fn timing_of_parameter(&self, id: FunctionId, position: usize, helpers: u8) -> Timing {
        let (unit, graph, function) = (self.unit, self.graph(), &self.unit[id]);
        let is_plain = !function.uses_arguments && !function.modifiers.contains(Modifiers::GENERATOR);
        let param = function.params.get(position).map(|&param| &unit[param]);
        let Some(param) = param.filter(|param| is_plain && !param.modifiers.contains(Modifiers::REST)) else {
            return Timing::Unknown;
        };
        let Pat::Name { binding, .. } = unit[param.pat] else { return Timing::Unknown };
        let is_field = param.modifiers.intersects(Modifiers::PRIVATE | Modifiers::PROTECTED | Modifiers::READONLY)
            || function.kind == strait_hir::FunctionKind::Constructor;
        let path = graph.paths.find(Path::Local(binding));
        let reads = function.exprs.clone().map(|raw| ExprId::from_raw(raw.into()));
        let reads = reads.filter(|&expr| matches!(unit[expr], Expr::Ident(_)) && graph.paths.of(expr) == path);
        let timings = reads.filter_map(|read| {
            let at = graph.at_expr(read)?;
            let places = std::iter::once(at).chain(graph.creations(at));
            let mut timing = self.timing_of_use(read, helpers);
            for place in places {
                timing = timing.within(match self.waited(place) {
                    Waited::No => Timing::AtOnce,
                    Waited::Maybe => Timing::Unknown,
                    Waited::Surely => Timing::Later,
                });
                match graph.container(place) {
                    Container::Function(own) if own == id => return Some(timing),
                    Container::Function(closure) => {
                        timing = timing.within(self.closure_timing_within(closure, helpers))
                    }
                    _ => break,
                }
            }
            Some(Timing::Unknown)
        });
        let timing = timings.fold(Timing::Never, Timing::either);
        if is_field && timing == Timing::Never { Timing::Stored } else { timing }
    }

    fn timing_of_use(&self, read: ExprId, helpers: u8) -> Timing {
        let unit = self.unit;
        let parent = match self.parent(read) {
            Some(Node::Expr(parent)) => parent,
            Some(Node::Stmt(stmt)) if matches!(unit[stmt].kind, StmtKind::If { .. }) => return Timing::Never,
            _ => return Timing::Unknown,
        };
        match unit[parent] {
            Expr::Unary { op: UnaryOp::Not | UnaryOp::Typeof, .. } => Timing::Never,
            Expr::Binary { op, .. } if op != BinaryOp::Comma => Timing::Never,
            Expr::Logical { op: LogicalOp::And, left: test, .. } | Expr::Conditional { test, .. } if test == read => {
                Timing::Never
            }
            Expr::Call(ref call) => match call.args.iter().position(|&argument| argument == read) {
                None => Timing::AtOnce,
                Some(_) if self.stores_argument(call) => Timing::Stored,
                Some(position) => self.timing_within(call, &self.callees_of_call(call), position, helpers),
            },
            Expr::Assign { target, .. } if matches!(unit[target], Expr::Property { .. } | Expr::Element { .. }) => {
                Timing::Stored
            }
            _ => Timing::Unknown,
        }
    }

    pub(super) fn stores_argument(&self, call: &Call) -> bool {
        self.receiver_of(call).is_some() && stores_argument(&self.called_name(call))
    }

    /// In the first round of each loop.
    pub(super) fn waited(&self, node: FlowId) -> Waited {
        let graph = self.graph();
        let Container::Function(function) = graph.container(node) else { return Waited::No };
        if self.unit[function].modifiers & (Modifiers::ASYNC | Modifiers::GENERATOR) != Modifiers::ASYNC {
            return Waited::No;
        }
        let index = |node: FlowId| u32::from(node.into_raw()) as usize;
        let all = self.memory.waited.get_or_init(|| {
            let mut all: Vec<Waited> = Vec::new();
            for node in graph.ids() {
                all.push(match graph.kind(node) {
                    FlowKind::Start { .. } => Waited::No,
                    FlowKind::Suspend(_) => Waited::Surely,
                    FlowKind::Join { routes, .. }
                        if routes.iter().any(|&it| all[index(it)] != all[index(routes[0])]) =>
                    {
                        Waited::Maybe
                    }
                    FlowKind::Join { routes, .. } => all[index(routes[0])],
                    _ => all[index(graph.dominator(node))],
                });
            }
            all
        });
        all[index(node)]
    }
}
