//! Whether an array may change other than by way of its own name.

use rustc_hash::FxHashSet;
use strait_db::{Db, File};
use strait_flow::{Path, PathId};
use strait_hir::{
    Decl, DeclaratorKind, Expr, ExprId, Meaning, MemberKind, Modifiers, Name, Node, Pat, StmtKind, Symbol, Unit,
    UnitId, declarations, unit, units_of,
};

use crate::checker::{Inference, Syntax, Usage, usage_in};
use crate::effects::Effects;
use crate::effects::Mutation;

impl Effects<'_, '_> {
    /// Whether the value at a path has another name in this unit, or is used by several of its functions.
    pub(super) fn is_shared(&self, path: PathId) -> bool {
        let graph = self.graph();
        let mentions = [graph.uses(path), graph.tests(path), graph.writes(path)];
        let mut starts = mentions
            .iter()
            .flat_map(|nodes| nodes.first().into_iter().chain(nodes.last()))
            .map(|&node| graph.start(node));
        let first = starts.next();
        let is_outer = matches!(graph.paths.root(path), Path::Free(_));
        is_outer
            || starts.any(|start| Some(start) != first)
            || self.memory.facts.aliased.get_or_init(|| self.aliased_paths()).contains(&path)
    }

    fn aliased_paths(&self) -> FxHashSet<PathId> {
        let (graph, mut aliased) = (self.graph(), FxHashSet::default());
        for node in graph.ids() {
            if let strait_flow::FlowKind::Assign(target) = *graph.kind(node)
                && let Some(source) = self.assigned_expr(target).and_then(|value| graph.paths.of(value))
            {
                aliased.extend(self.written_path(target).into_iter().chain([source]));
            }
        }
        aliased
    }

    /// Whether a variable always holds the same value, and nothing can make that shorter.
    pub(super) fn keeps_length(&self, read: ExprId) -> bool {
        let (Expr::Ident(ident), Some(path)) = (&self.unit[read], self.graph().paths.of(read)) else { return false };
        let is_own =
            || self.fixed_value(read).is_some_and(|value| matches!(self.unit[value], Expr::Array(_) | Expr::Call(_)));
        self.is_constant_path(path)
            && (self.is_text(read) || is_own() && !shrinkable_in_unit(self.db, self.id).contains(&ident.name))
    }

    /// For a constant at the top level of a file, read from a function.
    pub(super) fn min_length_of_constant(&self, read: ExprId) -> u32 {
        match self.unit[read] {
            Expr::Ident(ident) if self.local_variable(ident).is_none() => {
                self.resolve_ident(ident, Meaning::Value).symbol().map_or(0, |symbol| lasting_length(self.db, symbol))
            }
            _ => 0,
        }
    }
}

#[salsa::tracked(returns(copy))]
fn lasting_length(db: &dyn Db, symbol: Symbol) -> u32 {
    let [declaration] = declarations(db, symbol) else { return 0 };
    Effects::of_unit(db, declaration.unit, |effects| {
        let Decl::Variable(pat) = declaration.decl else { return 0 };
        let Some(Node::Declarator(id)) = effects.parent(pat) else { return 0 };
        let declarator = &effects.unit[id];
        let Some(init) = declarator.init.filter(|_| declarator.kind == DeclaratorKind::Const) else { return 0 };
        let is_private = || {
            !declarator.modifiers.contains(Modifiers::EXPORT)
                && !shrinkable_in_file(db, declaration.unit.file(db)).contains(&symbol.name(db))
        };
        match &effects.unit[init] {
            Expr::Array(items) if effects.solver().is_readonly_array(effects.pat_type(pat)) || is_private() => {
                items.iter().filter(|&&item| !matches!(effects.unit[item], Expr::Spread(_))).count() as u32
            }
            Expr::Literal(_) => effects.promised_length(effects.type_of(init)),
            _ => 0,
        }
    })
}

#[salsa::tracked]
fn shrinkable_in_file(db: &dyn Db, file: File) -> FxHashSet<Name> {
    units_of(db, file).iter().flat_map(|&unit| shrinkable_in_unit(db, unit)).copied().collect()
}

/// The names that are used in a way that could make an array shorter.
#[salsa::tracked]
fn shrinkable_in_unit(db: &dyn Db, id: UnitId) -> FxHashSet<Name> {
    let unit = unit(db, id);
    let name = |(expr, data): (ExprId, &Expr)| match data {
        Expr::Ident(ident) if !is_only_looked_at(unit, expr) => Some(ident.name),
        _ => None,
    };
    unit.exprs.iter().filter_map(name).collect()
}

fn is_only_looked_at(unit: &Unit, read: ExprId) -> bool {
    match unit.parent(read.into()) {
        Some(Node::Expr(parent)) => match unit[parent] {
            Expr::Property { name, .. } => {
                usage_in(unit, parent) == Usage::Read && !Mutation::of_method(&name).is_some_and(Mutation::shrinks)
            }
            Expr::Element { .. } | Expr::Spread(_) | Expr::Template { .. } | Expr::Unary { .. } => true,
            _ => false,
        },
        Some(Node::Member(member)) => matches!(unit[member].kind, MemberKind::Spread(_)),
        Some(Node::Declarator(id)) => !matches!(unit[unit[id].pat], Pat::Name { .. }),
        Some(Node::Stmt(stmt)) => matches!(unit[stmt].kind, StmtKind::ForEach { .. } | StmtKind::If { .. }),
        Some(Node::Type(_)) => true,
        _ => false,
    }
}
