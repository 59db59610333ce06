//! Whether, and where, variables are written to.

use smallvec::SmallVec;
use strait_flow::{FlowId, FlowKind, Path, PathId, Segment, Target};
use strait_hir::{Assigned, assigned_free_names, is_module, symbol_flags};
use strait_hir::{
    BindingId, DeclaratorId, DeclaratorKind, Expr, ExprId, FunctionId, Ident, Meaning, Modifiers, Node, PatId,
    StmtKind, SymbolFlags,
};
use strait_solver::PropertyFlags;

use crate::checker::{Checker, Extension};

impl Checker<'_> {
    /// The assignments to a path, apart from its initialiser.
    pub(in crate::checker) fn reassignments(&self, path: PathId) -> impl DoubleEndedIterator<Item = ExprId> {
        let graph = self.graph();
        graph.writes(path).iter().filter_map(|&node| {
            if let FlowKind::Assign(Target::Expr(target)) = graph.kind(node) { Some(*target) } else { None }
        })
    }

    /// The last assignment to a variable, which may run before a closure that reads it is called.
    pub(super) fn write_captured_by(&self, closure: FunctionId, path: PathId) -> Option<FlowId> {
        let graph = self.graph();
        let is_reassignment = |&write: &FlowId| matches!(graph.kind(write), FlowKind::Assign(Target::Expr(_)));
        let last = graph.writes(path).iter().copied().rfind(is_reassignment)?;
        (self.is_closure(closure) && !matches!(graph.paths.get(path), Path::Member(..))).then_some(last)
    }

    pub(in crate::checker) fn is_written_by_other_units(&self, binding: BindingId) -> bool {
        self.assigned_by_other_units(binding).is_some()
    }

    fn assigned_by_other_units(&self, binding: BindingId) -> Option<Assigned> {
        let is_top_level = Some(self.unit[binding].scope) == self.unit.top_level_scope();
        is_top_level.then(|| assigned_free_names(self.db, self.id).get(&self.unit[binding].name).copied())?
    }

    fn is_assigned_outright(&self, binding: BindingId) -> bool {
        let path = self.graph().paths.find(Path::Local(binding));
        let own =
            path.into_iter().flat_map(|path| self.reassignments(path)).map(|target| self.unit.how_assigned(target));
        own.chain(self.assigned_by_other_units(binding)).any(|how| how == Assigned::Outright)
    }

    pub(in crate::checker) fn is_reassigned(&self, binding: BindingId) -> bool {
        self.graph().paths.find(Path::Local(binding)).is_some_and(|path| self.reassignments(path).next().is_some())
            || self.is_written_by_other_units(binding)
    }

    /// Whether only code in sight can write to a variable: it is a parameter, or a `let` that no other file sees.
    pub(in crate::checker) fn is_mutable_local(&self, id: DeclaratorId, ident: Ident) -> bool {
        let is_global = || {
            ident.binding.is_some_and(|binding| Some(self.unit[binding].scope) == self.unit.top_level_scope())
                && self.id.parent(self.db).is_none()
                && !is_module(self.db, self.id.file(self.db))
        };
        match self.unit[id].kind {
            DeclaratorKind::Parameter | DeclaratorKind::Catch => true,
            DeclaratorKind::Let => !self.unit[id].modifiers.contains(Modifiers::EXPORT) && !is_global(),
            DeclaratorKind::Var | DeclaratorKind::Const => false,
        }
    }

    pub(crate) fn is_never_assigned(&self, binding: BindingId) -> bool {
        let ident = Ident { name: self.unit[binding].name, binding: Some(binding) };
        self.local_variable(ident).is_some_and(|(_, id)| {
            let is_plain = self.unit[id].kind == DeclaratorKind::Let
                && !self.unit[id].modifiers.intersects(Modifiers::DEFINITE | Modifiers::AMBIENT);
            is_plain && self.is_bare(id) && self.is_mutable_local(id, ident) && !self.is_assigned_outright(binding)
        })
    }

    /// Whether no assignment to a variable can run after the place `expr`.
    pub(in crate::checker) fn is_past_last_write(&self, path: PathId, pat: PatId, expr: ExprId) -> bool {
        let Path::Local(binding) = self.graph().paths.get(path) else { return false };
        let declared_at = self.declarator_of(pat).map_or(0, |id| self.unit[id].exprs.start);
        let home = self.function_around(pat.into());
        let is_before = |target: ExprId| {
            // Inside a loop or a `try`, an assignment may run again after anything else in that statement.
            let mut end = u32::from(target.into_raw());
            for outer in self.ancestors(target) {
                match outer {
                    Node::Function(function) => return Some(function) == home && end <= u32::from(expr.into_raw()),
                    Node::Stmt(stmt)
                        if !matches!(self.unit[stmt].kind, StmtKind::Block(_))
                            && self.unit[stmt].exprs.start >= declared_at
                            && !self.ancestors(pat).any(|node| node == outer) =>
                    {
                        end = self.unit[stmt].exprs.end;
                    }
                    _ => {}
                }
            }
            end <= u32::from(expr.into_raw())
        };
        self.reassignments(path).rev().all(is_before) && !self.is_written_by_other_units(binding)
    }

    /// Whether the variable at the root of a path always has the same value.
    fn is_constant_variable(&self, root: Path) -> bool {
        let (name, binding) = match root {
            Path::Local(binding) => (self.unit[binding].name, Some(binding)),
            Path::Free(name) => (name, None),
            _ => return true,
        };
        let ident = Ident { name, binding };
        match self.local_variable(ident).zip(binding) {
            Some(((_, id), binding)) => {
                self.unit[id].kind == DeclaratorKind::Const
                    || self.is_mutable_local(id, ident) && !self.is_reassigned(binding)
            }
            None => !self
                .resolve_ident(ident, Meaning::Value)
                .symbol()
                .is_some_and(|symbol| symbol_flags(self.db, symbol).intersects(SymbolFlags::VAR | SymbolFlags::LET)),
        }
    }

    /// Whether a path is a constant, or a chain of read-only properties of one.
    pub(in crate::checker) fn is_constant_path(&self, path: PathId) -> bool {
        let paths = &self.graph().paths;
        let is_readonly = |member: PathId| {
            let access = self.graph().paths.first_use(member);
            let property = access
                .and_then(|access| self.solver().property(self.accessed_object(access), self.accessed_key(access)?));
            property.is_some_and(|property| property.flags.contains(PropertyFlags::READONLY))
        };
        self.is_constant_variable(paths.root(path))
            && paths.with_prefixes(path).all(|prefix| paths.parent(prefix).is_none() || is_readonly(prefix))
    }

    /// The paths whose values are the computed keys of a path.
    pub(in crate::checker) fn keys_in(&self, path: PathId) -> SmallVec<[PathId; 2]> {
        let paths = &self.graph().paths;
        let mut keys = SmallVec::new();
        for prefix in paths.with_prefixes(path) {
            if let Path::Member(_, Segment::Key(key)) = paths.get(prefix) {
                keys.push(key);
                keys.extend(strait_solver::with_stack(|| self.keys_in(key)));
            }
        }
        keys
    }

    /// Whether a write to `written` makes `path` stand for another place, or is to that very place.
    pub(in crate::checker) fn rests_on(&self, path: PathId, written: PathId) -> bool {
        let paths = &self.graph().paths;
        paths.is_within(path, written) || self.keys_in(path).iter().any(|&key| paths.is_within(key, written))
    }

    /// Whether each computed key of a path names the same property wherever it is read.
    pub(in crate::checker) fn has_stable_keys(&self, path: PathId) -> bool {
        let paths = &self.graph().paths;
        paths.with_prefixes(path).all(|prefix| match paths.get(prefix) {
            Path::Member(_, Segment::Key(key)) if paths.parent(key).is_none() => {
                self.is_constant_variable(paths.get(key))
            }
            Path::Member(_, Segment::Key(key)) => paths.first_use(key).is_some_and(|access| {
                // tsc follows the members of namespaces, enums and classes, but not those of an object.
                let is_named = |object| self.solver().typeof_flags(self.type_of(object)).is_some();
                let is_followed = |object| self.policy.extends(Extension::AnyKey) || is_named(object);
                matches!(self.unit[access], Expr::Property { object, .. } if is_followed(object))
                    && self.solver().key_of(self.type_of(access)).is_some()
                    && self.is_constant_variable(paths.root(key))
            }),
            _ => true,
        })
    }
}
