//! Which getters a read may run, what they read, and whether reading them changes that.

use smallvec::SmallVec;
use strait_db::Db;
use strait_flow::{Container, FlowId};
use strait_hir::{Expr, ExprId, Name, UnitId};
use strait_ops::{MentionKind, files_mentioning};
use strait_solver::{DeclFlags, Tags, Type};

use super::callees::declarations_of;
use super::changes::{Change, Part};
use super::inputs::inputs_of;
use super::members::getters_in;
use super::steps::Accessor;
use super::summary::summary;
use super::{Effects, Place, Routine};
use crate::checker::{Inference, Syntax};
use crate::entity::{Entity, Owner};

/// The properties of `this` that a getter reads.
#[salsa::tracked(returns(deref))]
pub(super) fn fields_read_by(db: &dyn Db, id: UnitId, getter: Container) -> Vec<Name> {
    let (unit, graph) = (strait_hir::unit(db, id), crate::flow_graph(db, id));
    let field = |(expr, data): (ExprId, &Expr)| match *data {
        Expr::Property { object, name, .. }
            if unit[object] == Expr::This && graph.container(graph.at_expr(expr)?) == getter =>
        {
            Some(name)
        }
        _ => None,
    };
    unit.exprs.iter().filter_map(field).collect()
}

/// Whether a getter changes what its result rests on, other than by filling a cache.
#[salsa::tracked(returns(copy))]
pub(super) fn is_unsteady(db: &dyn Db, getter: Routine, _: ()) -> bool {
    let has_effects = summary(db, getter.unit, getter.container).writes.keys().any(|&place| place != Place::Anything);
    has_effects && changes_result(db, getter, getter, 2)
}

fn changes_result(db: &dyn Db, getter: Routine, routine: Routine, depth: u8) -> bool {
    let found = Effects::inside(db, routine, |effects| {
        let graph = effects.graph();
        graph.start_of(routine.container).into_iter().flat_map(|start| graph.nodes_of(start)).any(|node| {
            let changes = effects.written_at(node).is_some_and(|(place, part, change)| {
                let is_read = effects.last_name(place).is_some_and(|name| inputs_of(db, getter).read.contains(&name));
                let is_local = effects.is_declared_at(effects.bare(place), node);
                !is_local && (is_read || change == Change::Removed) && !effects.fills_cache(node, part, change)
            });
            let is_own =
                |call: &&strait_hir::Call| effects.receiver_of(call).is_none_or(|it| effects.unit[it] == Expr::This);
            let callees =
                effects.call_at(node).filter(is_own).filter(|_| depth > 0).map(|it| effects.callees_of(it.callee));
            changes || callees.into_iter().flat_map(|it| it.bodies).any(|it| changes_result(db, getter, it, depth - 1))
        })
    });
    found.unwrap_or(false)
}

impl Effects<'_, '_> {
    /// A property's own getter, or those of the classes that implement its interface.
    pub(super) fn getters_of(&self, read: ExprId) -> SmallVec<[Routine; 1]> {
        let Expr::Property { name, .. } = self.unit[read] else { return SmallVec::new() };
        let Some(property) = self.declared_property(read, name).and_then(|found| found.1) else {
            return SmallVec::new();
        };
        let object = self.object_type(read);
        let own = self.accessor(&property, Accessor::Getter);
        if own.is_some() || self.solver().some(object, |variant| self.is_class(variant)) {
            return own.into_iter().collect();
        }
        let files = files_mentioning(self.db, MentionKind::Getter, name);
        let getters = files.iter().flat_map(|&file| getters_in(self.db, file, name));
        getters.filter(|getter| self.implements(getter.instance(self.db), object)).map(|getter| getter.body).collect()
    }

    fn object_type(&self, access: ExprId) -> Type {
        let solver = self.solver();
        let object = self.member_access(access).map_or(Type::ANY, |access| self.type_of(self.bare(access.0)));
        solver.without(solver.base_constraint_or_self(object), Tags::PRIMITIVE)
    }

    fn is_class(&self, ty: Type) -> bool {
        let solver = self.solver();
        let is_class = |&part: &Type| {
            solver.instance_decl(part).is_some_and(|it| solver.decl_flags(it).contains(DeclFlags::CLASS))
        };
        solver.conjuncts(&ty).iter().any(is_class)
    }

    /// Whether a class, or its base, says that it implements an interface.
    fn implements(&self, instance: Type, interface: Type) -> bool {
        const MAX_BASES: usize = 8;
        let solver = self.solver();
        let classes = std::iter::successors(Some(instance), |&class| solver.bases(class).first().copied());
        let owners = classes.take(MAX_BASES).filter_map(|class| match Entity::of(solver.instance_decl(class)?) {
            Entity::Instance(owner) => Some(owner),
            _ => None,
        });
        let declares = |owner: Owner| {
            declarations_of(self.db, owner).into_iter().any(|(unit, decl)| {
                let strait_hir::Decl::Class(class) = decl else { return false };
                Effects::of_unit(self.db, unit, |it| {
                    it.unit[class].implements.iter().any(|&own| solver.derives_from(it.written(own), interface))
                })
            })
        };
        !interface.is_any_like() && !solver.is_empty_object(interface) && owners.into_iter().any(declares)
    }

    /// A value is stored, and only on some branch, which a second call need not take.
    fn fills_cache(&self, node: FlowId, part: Part, change: Change) -> bool {
        let is_logical = matches!(*self.graph().kind(node), strait_flow::FlowKind::Assign(strait_flow::Target::Expr(it)) if self.is_logical_target(it));
        // `null` is a result like any other where it is `undefined`, or no property, that means "not yet".
        let asks_if_unset = |(_, test)| {
            self.has_part(test, &mut |part| match self.unit[part] {
                Expr::Binary { op, .. } => op == strait_hir::BinaryOp::In,
                Expr::Ident(ident) => ident.name == "undefined",
                _ => false,
            })
        };
        match change {
            _ if is_logical || part == Part::Contents => is_logical,
            Change::Assigned(..) => self.branches_to(node).next().is_some(),
            _ => change == Change::Cleared(strait_solver::Values::NULL) && self.branches_to(node).any(asks_if_unset),
        }
    }
}
