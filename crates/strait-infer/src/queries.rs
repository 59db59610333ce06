//! The salsa queries. Each answers with an interned type, so an edit that leaves the type equal goes no further.
//!
//! Queries that need each other's answers all get a stand-in. Going round the cycle would learn more, but what it
//! learns would depend on where it began.

use std::sync::Arc;

use strait_db::Db;
use strait_flow::FlowGraph;
use strait_hir::{Name, UnitId, declarations, is_plainly_not_generic, unit};
use strait_solver::{Answer, Aspect, Type, TypeStore};

use crate::Profile;
use crate::ask::{Asker, Reply};
use crate::checker::{CIRCULAR, Checker, outer_key};
use crate::entity::Entity;

#[salsa::tracked]
pub fn flow_graph(db: &dyn Db, id: UnitId) -> FlowGraph {
    let _span = tracing::trace_span!("flow_graph", name = %id.name(db)).entered();
    let unit = unit(db, id);
    FlowGraph::build(unit, &|index| outer_key(db, id, unit, index))
}

/// How many types the database has interned. They are freed only with it.
pub fn interned_types(db: &dyn Db) -> usize {
    type_store(db).count()
}

/// Reads no input, so it runs once for each database.
#[salsa::tracked(no_eq)]
pub(crate) fn type_store(_db: &dyn Db) -> Arc<TypeStore> {
    Arc::default()
}

#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)]
pub(crate) struct Question {
    #[returns(copy)]
    entity: u64,
    #[returns(copy)]
    aspect: Aspect,
    #[returns(copy)]
    profile: Profile,
}

/// One aspect of a declaration: a signature, an inferred result, the members of an interface, and so on.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _| Reply::in_cycle(Answer::local(CIRCULAR)))]
pub(crate) fn declared(db: &dyn Db, question: Question) -> Reply<Answer> {
    let (entity, aspect) = (Entity::from_key(question.entity(db)), question.aspect(db));
    let _span = tracing::trace_span!("declared", ?entity, ?aspect).entered();
    Asker::replying(db, entity.decl(db).rank, |asker| {
        let home = entity.home(db).or_else(|| {
            let first = declarations(db, entity.symbol()?).first()?.unit;
            let needs_only_head = matches!(
                (entity, aspect),
                (Entity::Instance(_), Aspect::Type | Aspect::TypeParams | Aspect::Flags | Aspect::Name)
            );
            if needs_only_head && is_plainly_not_generic(db, first) { first.parent(db) } else { Some(first) }
        });
        let fallback = || Some(strait_hir::file_unit(db, *strait_db::Program::get(db).files(db).first()?));
        home.or_else(fallback).map_or(Answer::settled(Type::ABSENT), |home| {
            Checker::working_for(asker, home, question.profile(db), |checker| checker.answer_for_all(entity, aspect))
        })
    })
}

/// The type that a variable of the enclosing unit has where the function `closure` is created, if that holds inside.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _, _| Reply::in_cycle(None))]
pub(crate) fn captured_type(db: &dyn Db, closure: UnitId, name: Name) -> Reply<Option<Type>> {
    Asker::replying(db, closure.rank(db), |asker| {
        Checker::working_for(asker, closure.parent(db)?, Profile::Default, |outer| {
            outer.type_captured_by(closure, name)
        })
    })
}

/// Whether a `let` at the top level of `id` is never given a value.
#[salsa::tracked(returns(copy))]
pub(crate) fn is_never_assigned(db: &dyn Db, id: UnitId, name: Name) -> bool {
    unit(db, id)
        .top_level_binding(name)
        .is_some_and(|binding| Checker::new(db, id, Profile::Default).is_never_assigned(binding))
}

/// The type that a field has at the end of the constructor that `id` is.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _, _, _, _| Reply::in_cycle(CIRCULAR))]
pub(crate) fn constructed_field(db: &dyn Db, id: UnitId, name: Name, declared: Type, profile: Profile) -> Reply<Type> {
    Asker::replying(db, id.rank(db), |asker| {
        Checker::working_for(asker, id, profile, |checker| match checker.unit.root {
            strait_hir::Root::Function(constructor) => checker.field_at_exit(constructor, name, declared),
            _ => declared,
        })
    })
}
