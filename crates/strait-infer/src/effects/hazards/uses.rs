//! The reads that would go wrong without their value, picked with no types.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_flow::{FlowId, Path, PathId, Segment};
use strait_hir::{
    BinaryOp, Chain, Expr, ExprId, ForEachKind, Name, Node, Pat, StmtKind, UnaryOp, assigned_free_names, file_unit,
};

use crate::checker::Usage;
use crate::effects::Effects;
use crate::effects::conduct::CLEARED_OUTSIDE;
use crate::effects::sight::{files_writing, forced_names, is_written_in};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Use {
    pub read: ExprId,
    pub at: FlowId,
    /// The `!` or the cast around it.
    pub assertion: Option<ExprId>,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// `read.name`
    Member(Name),
    /// It is called, indexed, iterated or taken apart.
    Entered,
    /// It is an argument, or the like, so that its expected type decides. The expression is the whole operand.
    Passed(ExprId),
    Arithmetic,
}

impl Purpose {
    pub(super) fn throws(self) -> bool {
        matches!(self, Purpose::Member(_) | Purpose::Entered)
    }
}

#[derive(Default)]
pub(super) struct Uses {
    /// Of the variables and properties that other code may write.
    pub of_values: Vec<(PathId, Vec<Use>)>,
    /// Of what is taken from an array, a map or a record, each with that.
    pub of_entries: Vec<(ExprId, Use)>,
}

impl Effects<'_, '_> {
    pub(super) fn uses(&self) -> Uses {
        let (unit, graph) = (self.unit, self.graph());
        let asserted = |expr: &Expr| match *expr {
            Expr::NonNull { value, .. } | Expr::Cast { value, .. } => graph.paths.of(value),
            _ => None,
        };
        let asserted: FxHashSet<PathId> = unit.exprs.values().filter_map(asserted).collect();
        let forced = forced_names(self.db, self.id.file(self.db));
        let (mut uses, mut positions) = (Uses::default(), FxHashMap::<PathId, Option<usize>>::default());
        for (read, expr) in unit.exprs.iter() {
            let collection = match *expr {
                Expr::Ident(_) | Expr::Property { .. } => None,
                Expr::Element { object, .. } => Some(object),
                Expr::Call(ref call) if matches!(self.called_name(call).as_str(), "get" | "pop" | "shift" | "at") => {
                    self.receiver_of(call)
                }
                _ => continue,
            };
            if let Some(collection) = collection.filter(|&it| graph.paths.of(it).is_some_and(|it| graph.is_tested(it)))
            {
                uses.of_entries.extend(self.use_of(read).map(|it| (collection, it)));
            }
            let Some(path) = graph.paths.of(read) else { continue };
            let is_unsteady = || match *expr {
                Expr::Property { name, .. } => {
                    forced.contains(&name) || CLEARED_OUTSIDE.iter().any(|it| name == it.property)
                }
                _ => false,
            };
            if !graph.is_mentioned(path) && !asserted.contains(&path) && !is_unsteady() {
                continue;
            }
            let position = *positions.entry(path).or_insert_with(|| {
                let is_wanted = is_unsteady() || self.may_be_written_elsewhere(path);
                is_wanted.then(|| (uses.of_values.len(), uses.of_values.push((path, Vec::new()))).0)
            });
            if let Some(position) = position {
                uses.of_values[position].1.extend(self.use_of(read));
            }
        }
        uses
    }

    fn may_be_written_elsewhere(&self, path: PathId) -> bool {
        let (db, graph, file) = (self.db, self.graph(), self.id.file(self.db));
        match graph.paths.get(path) {
            Path::Member(_, Segment::Name(name)) => {
                name != "length" && (is_written_in(db, file, name) || !files_writing(db, name, ()).is_empty())
            }
            Path::Free(name) => assigned_free_names(db, file_unit(db, file)).contains_key(&name),
            Path::Local(binding) => {
                let mut places = graph.writes(path).iter().chain(graph.tests(path)).map(|&node| graph.start(node));
                let first = places.next();
                self.is_reassigned(binding)
                    && (places.any(|start| Some(start) != first) || self.unit.functions.len() > 1)
                    || self.is_written_by_other_units(binding)
            }
            _ => false,
        }
    }

    pub(crate) fn is_only_tested(&self, read: ExprId) -> bool {
        match self.parent(read) {
            Some(Node::Expr(parent)) => match self.unit[parent] {
                Expr::Unary { op, .. } => matches!(op, UnaryOp::Not | UnaryOp::Typeof),
                Expr::Logical { left: test, .. }
                | Expr::Conditional { test, .. }
                | Expr::Assign { target: test, .. } => test == read,
                Expr::Binary { left, right, .. } => self.is_null_or_undefined(left) || self.is_null_or_undefined(right),
                _ => self.link_operand(parent) == Some((read, Chain::Optional)),
            },
            Some(Node::Stmt(stmt)) => {
                matches!(self.unit[stmt].kind, StmtKind::If { .. } | StmtKind::While { .. })
            }
            _ => false,
        }
    }

    /// `None` for a read that is only tested, or whose value is just kept.
    pub(crate) fn use_of(&self, read: ExprId) -> Option<Use> {
        let at = self.graph().at_expr(read).filter(|&at| !self.graph().is_dead(at))?;
        let (mut whole, mut assertion) = (read, None);
        while let Some(Node::Expr(outer)) = self.parent(whole)
            && let Expr::NonNull { .. } | Expr::Cast { .. } = self.unit[outer]
        {
            (whole, assertion) = (outer, assertion.or(Some(outer)));
        }
        let otherwise = assertion.map(|_| Purpose::Passed(whole));
        let purpose = match self.parent(whole)? {
            _ if self.usage(read) != Usage::Read => None,
            Node::Expr(parent) => match (&self.unit[parent], self.link_operand(parent)) {
                (_, Some((object, Chain::Optional))) if object == whole => None,
                (&Expr::Property { name, .. }, _) => Some(Purpose::Member(name)),
                (_, Some((object, _))) if object == whole => Some(Purpose::Entered),
                (Expr::Spread(_), _) => Some(Purpose::Entered),
                (Expr::Call(_), _) => Some(Purpose::Passed(whole)),
                (&Expr::Binary { op, .. }, _) => {
                    use BinaryOp::*;
                    matches!(op, Subtract | Multiply | Divide | Remainder | Power).then_some(Purpose::Arithmetic)
                }
                (Expr::Unary { .. } | Expr::Logical { .. }, _) => None,
                (&Expr::Conditional { test, .. }, _) if test == whole => None,
                _ => otherwise,
            },
            Node::Declarator(id) if !matches!(self.unit[self.unit[id].pat], Pat::Name { .. }) => Some(Purpose::Entered),
            Node::Stmt(stmt) => match self.unit[stmt].kind {
                StmtKind::ForEach { kind, .. } => (kind != ForEachKind::In).then_some(Purpose::Entered),
                StmtKind::Return(_) => Some(Purpose::Passed(whole)),
                _ => None,
            },
            _ => otherwise,
        };
        Some(Use { read, at, assertion, purpose: purpose? })
    }
}
