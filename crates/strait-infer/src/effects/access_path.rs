//! Access paths: a place named by where it comes from, and not by the type of its object.
//!
//! ```text
//! function logout(session) { session.user = null; }     writes the path `session` + `user`
//! logout(this.current);                                 so this call writes the path `this` + `current`, `user`
//! ```
//!
//! Unlike a path of one unit's flow graph, it can be carried across a call.

use smallvec::SmallVec;
use strait_db::Db;
use strait_flow::{Container, declaring_pattern};
use strait_hir::{
    BindingId, DeclaratorId, DeclaratorKind, Expr, ExprId, FunctionId, FunctionKind, Modifiers, Name, Node, Pat, Unit,
    UnitId,
};

use super::{Effects, Routine, Variable};
use crate::checker::Syntax;

/// How many links and constants an access path is followed through.
const MAX_STEPS: u32 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Root {
    /// The `this` of a function or a field's initialiser.
    This(Routine),
    Variable(Variable),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct AccessPath {
    pub root: Root,
    pub links: SmallVec<[Name; 3]>,
}

impl AccessPath {
    pub(super) fn of(root: Root) -> AccessPath {
        AccessPath { root, links: SmallVec::new() }
    }

    pub(super) fn with(&self, links: &[Name]) -> AccessPath {
        AccessPath { root: self.root, links: self.links.iter().chain(links).copied().collect() }
    }

    /// The links that lead from `outer` to here.
    pub(super) fn after(&self, outer: &AccessPath) -> Option<&[Name]> {
        self.links.strip_prefix(&outer.links[..]).filter(|_| self.root == outer.root)
    }
}

/// What `this` means at a node, or in a function.
pub(super) fn this_at(unit: &Unit, id: UnitId, node: Node) -> Root {
    let holder = std::iter::successors(Some(node), |&node| unit.parent(node)).find_map(|node| match node {
        Node::Function(function) if unit[function].kind != FunctionKind::Arrow || unit.parent(node).is_none() => {
            Some(Container::Function(function))
        }
        Node::Member(member) if matches!(unit.parent(node), Some(Node::Class(_))) => Some(Container::Field(member)),
        _ => None,
    });
    Root::This(Routine { unit: id, container: holder.unwrap_or(Container::TopLevel) })
}

/// What a function calls its `this` and its parameters. A caller rests on this, and not on the callee's whole unit.
#[salsa::tracked]
fn roots_of(db: &dyn Db, routine: Routine, _: ()) -> (Root, SmallVec<[Option<BindingId>; 4]>) {
    let Some(Container::Function(function)) = routine.exists(db).then_some(routine.container) else {
        return (Root::This(routine), SmallVec::new());
    };
    let unit = strait_hir::unit(db, routine.unit);
    let binding = |&param: &DeclaratorId| match unit[unit[param].pat] {
        Pat::Name { binding, .. } if !unit[param].modifiers.contains(Modifiers::REST) => Some(binding),
        _ => None,
    };
    (this_at(unit, routine.unit, function.into()), unit[function].params.iter().map(binding).collect())
}

impl Routine {
    pub(super) fn this(self, db: &dyn Db) -> Root {
        roots_of(db, self, ()).0
    }

    pub(super) fn parameter(self, db: &dyn Db, position: usize) -> Option<Root> {
        Some(Root::Variable(Variable::Local(self.unit, (*roots_of(db, self, ()).1.get(position)?)?)))
    }
}

impl Effects<'_, '_> {
    /// The variable or property that an expression reads.
    pub(super) fn access_path(&self, expr: ExprId) -> Option<AccessPath> {
        self.access_path_within(self.bare(expr), MAX_STEPS)
    }

    /// Where the object that an expression gives comes from: a constant stands for what it was taken from.
    pub(super) fn object_path(&self, expr: ExprId) -> Option<AccessPath> {
        self.object_path_within(expr, MAX_STEPS)
    }

    fn access_path_within(&self, expr: ExprId, steps: u32) -> Option<AccessPath> {
        match self.member_access(expr) {
            _ if matches!(self.unit[expr], Expr::This | Expr::Super) => {
                Some(AccessPath::of(this_at(self.unit, self.id, expr.into())))
            }
            _ if let Some(variable) = self.variable_of(expr) => Some(AccessPath::of(Root::Variable(variable))),
            access => access.and_then(|(object, name)| Some(self.object_path_within(object, steps)?.with(&[name]))),
        }
    }

    fn object_path_within(&self, expr: ExprId, steps: u32) -> Option<AccessPath> {
        let (expr, steps) = (self.bare(expr), steps.checked_sub(1)?);
        let destructured = || {
            let pat = declaring_pattern(self.unit, expr)?;
            let Node::Pat(pattern) = self.parent(pat)? else { return None };
            let Node::Declarator(id) = self.parent(pattern)? else { return None };
            let name = self.pattern_elements(pattern).iter().find(|element| element.pat == pat)?.key.name()?;
            let source = self.unit[id].init.filter(|_| self.unit[id].kind == DeclaratorKind::Const)?;
            Some(self.object_path_within(source, steps)?.with(&[name]))
        };
        let copied = self.fixed_value(expr).and_then(|value| self.object_path_within(value, steps));
        copied.or_else(destructured).or_else(|| self.access_path_within(expr, steps))
    }

    /// Whether a root means the same inside a function as around it.
    pub(super) fn can_name(&self, function: FunctionId, root: Root) -> bool {
        match root {
            Root::This(_) => root != Root::This(self.routine(function)) && self.routine(function).this(self.db) == root,
            Root::Variable(Variable::TopLevel(_)) => true,
            Root::Variable(Variable::Local(unit, binding)) => {
                let exists = unit == self.id && (u32::from(binding.into_raw()) as usize) < self.unit.bindings.len();
                let pat = exists.then(|| self.variable_pat(binding)).flatten();
                pat.is_some_and(|pat| self.ancestors(pat).all(|outer| outer != Node::Function(function)))
            }
        }
    }
}
