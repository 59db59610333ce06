//! Uses of an outer variable that run while a class is defined, and that the variable's flow graph does not show.

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_flow::{Container, Path};
use strait_hir::{
    BindingId, Decl, DeclaratorKind, Expr, ExprId, FunctionRef, Ident, MemberKind, Modifiers, Name, Node, Root, UnitId,
    UnitKind, assigned_free_names, unit,
};

use crate::checker::Checker;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum StaticCode {
    /// tsc follows the flow through it.
    Block,
    Initializer,
}

impl Checker<'_> {
    /// Whether the static block of an earlier class, which is a unit of its own, writes a variable.
    pub(in crate::checker) fn follows_static_block(&self, read: ExprId, binding: BindingId) -> bool {
        self.follows_class_that_writes(read, binding, StaticCode::Block)
    }

    /// Whether the initialiser of an earlier static field writes the variable that `read` names.
    pub(in crate::checker) fn follows_static_initializer(&self, read: ExprId) -> bool {
        let (graph, Expr::Ident(Ident { binding: Some(binding), .. })) = (self.graph(), &self.unit[read]) else {
            return false;
        };
        let is_static = |target: ExprId| {
            matches!(graph.at_expr(target).map(|at| graph.container(at)), Some(Container::Field(member))
                if self.unit[member].modifiers.contains(Modifiers::STATIC))
        };
        let mut writes = graph.paths.find(Path::Local(*binding)).into_iter().flat_map(|path| self.reassignments(path));
        writes.any(|target| target < read && is_static(target))
            || self.follows_class_that_writes(read, *binding, StaticCode::Initializer)
    }

    /// Whether a class at the top level reads a `let` or a `const` that is declared below it, as it is defined.
    pub(in crate::checker) fn precedes_outer_declaration(&self, read: ExprId, ident: Ident) -> bool {
        let (graph, Root::Class(_), None) = (self.graph(), &self.unit.root, ident.binding) else { return false };
        let runs_now = |at| {
            match graph.container(at) {
            // tsc takes an accessor's decorators to be part of it.
            Container::TopLevel => !self.holders(read.into()).any(|(holder, _)| {
                matches!(holder, Node::Member(id) if matches!(self.unit[id].kind, MemberKind::Getter(_) | MemberKind::Setter(_)))
            }),
            Container::Field(member) => self.unit[member].modifiers.contains(Modifiers::STATIC),
            Container::Function(_) => false,
        }
        };
        graph.at_expr(read).is_some_and(runs_now) && is_declared_below(self.db, self.id, ident.name)
    }

    fn follows_class_that_writes(&self, read: ExprId, binding: BindingId, code: StaticCode) -> bool {
        self.is_written_by_other_units(binding)
            && static_writes(self.db, self.id)
                .get(&(self.unit[binding].name, code))
                .is_some_and(|&earlier| earlier <= u32::from(read.into_raw()))
    }
}

/// For each name that the classes of a top level write, how many expressions come before the first that does.
#[salsa::tracked]
fn static_writes(db: &dyn Db, top_level: UnitId) -> FxHashMap<(Name, StaticCode), u32> {
    let (outer, mut writes) = (unit(db, top_level), FxHashMap::default());
    for child in outer.children().filter(|child| child.kind(db) == UnitKind::Class) {
        let data = unit(db, child);
        let (Root::Class(class), Some(Node::Stmt(stmt))) = (&data.root, outer.holder_of(child)) else { continue };
        let earlier = outer[stmt].exprs.start;
        let mut note =
            |name, code| _ = writes.entry((name, code)).and_modify(|it| *it = earlier.min(*it)).or_insert(earlier);
        for &member in &data[*class].members {
            if let MemberKind::StaticBlock(FunctionRef::Unit(block)) = data[member].kind {
                assigned_free_names(db, block).keys().for_each(|&name| note(name, StaticCode::Block));
            }
        }
        data.for_each_assigned_name(&mut |target, ident| {
            let mut holders = std::iter::successors(data.parent(target.into()), |&node| data.parent(node));
            match holders.find(|node| matches!(node, Node::Function(_) | Node::Member(_))) {
                _ if ident.binding.is_some() => {}
                Some(Node::Function(id)) if data[id].kind == strait_hir::FunctionKind::StaticBlock => {
                    note(ident.name, StaticCode::Block)
                }
                Some(Node::Member(id)) if data[id].modifiers.contains(Modifiers::STATIC) => {
                    note(ident.name, StaticCode::Initializer)
                }
                _ => {}
            }
        });
    }
    writes
}

#[salsa::tracked(returns(copy))]
fn is_declared_below(db: &dyn Db, class: UnitId, name: Name) -> bool {
    let is_below = || {
        let outer = unit(db, class.parent(db)?);
        let ([Decl::Variable(pat)], Node::Stmt(own)) =
            (&*outer[outer.top_level_binding(name)?].decls, outer.holder_of(class)?)
        else {
            return None;
        };
        let mut holders = std::iter::successors(Some(Node::Pat(*pat)), |&node| outer.parent(node));
        let Node::Declarator(id) = holders.find(|node| matches!(node, Node::Declarator(_)))? else { return None };
        let Node::Stmt(declaration) = holders.next()? else { return None };
        let is_lexical = matches!(outer[id].kind, DeclaratorKind::Let | DeclaratorKind::Const);
        Some(is_lexical && !outer[id].modifiers.contains(Modifiers::AMBIENT) && own < declaration)
    };
    is_below().unwrap_or(false)
}
