//! The salsa queries. Each answers with an interned type, so an edit that leaves the type equal goes no further.

use strait_db::Db;
use strait_flow::FlowGraph;
use strait_hir::{Name, UnitId, declarations, unit};
use strait_solver::{Aspect, Kind, Reason, Type, TypeStore, with_stack};

use crate::checker::Checker;
use crate::entity::Entity;
use crate::narrow::outer_key;
use crate::sharing::in_cycle;
use crate::{Findings, Profile};

/// A type that still changes after this many rounds of a cycle is unresolved.
const MAX_CYCLE_ROUNDS: u32 = 4;
const CIRCULAR: Type = Type::unresolved(Reason::Circular);

/// Infers and checks a body. Units are independent, so they may be checked in parallel.
#[salsa::tracked]
pub fn check_body(db: &dyn Db, unit: UnitId, profile: Profile) -> Findings {
    let _span = tracing::debug_span!("check_body", name = %unit.name(db)).entered();
    with_stack(|| Checker::new(db, unit, profile).report())
}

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
pub(crate) fn type_store(_db: &dyn Db) -> TypeStore {
    TypeStore::default()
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
#[salsa::tracked(returns(copy), cycle_initial = |_, _, _, _| in_cycle(CIRCULAR), cycle_fn = |_, cycle, _, ty, _| settle(cycle, ty))]
pub(crate) fn declared(db: &dyn Db, question: Question) -> Type {
    let (entity, aspect) = (Entity::from_key(question.entity(db)), question.aspect(db));
    let _span = tracing::trace_span!("declared", ?entity, ?aspect).entered();
    let home = entity.home(db).or_else(|| Some(declarations(db, entity.symbol()?).first()?.unit));
    let fallback = || Some(strait_hir::file_unit(db, *strait_db::Program::get(db).files(db).first()?));
    home.or_else(fallback).map_or(Type::ABSENT, |home| {
        with_stack(|| Checker::new(db, home, question.profile(db)).answering(entity, aspect))
    })
}

fn settle(cycle: &salsa::Cycle, ty: Type) -> Type {
    if cycle.iteration() >= MAX_CYCLE_ROUNDS { CIRCULAR } else { ty }
}

#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)]
pub(crate) struct Generic {
    #[returns(copy)]
    ty: Type,
}

#[salsa::tracked(returns(copy), cycle_initial = |_, _, _, _| in_cycle(Type::ABSENT), cycle_fn = settle_variances)]
pub(crate) fn variances(db: &dyn Db, generic: Generic) -> Type {
    let ty = generic.ty(db);
    let (Kind::Reference { decl, .. }
    | Kind::Alias { decl, .. }
    | Kind::Anonymous { decl, .. }
    | Kind::Mapped { decl, .. }) = *type_store(db).kind(ty)
    else {
        return Type::ABSENT;
    };
    let entity = Entity::of(decl);
    let _span = tracing::trace_span!("variances", ?entity).entered();
    let home = entity.home(db).or_else(|| Some(declarations(db, entity.symbol()?).first()?.unit));
    home.map_or(Type::ABSENT, |home| with_stack(|| Checker::new(db, home, Profile::Default).measuring(ty)))
}

fn settle_variances(_db: &dyn Db, cycle: &salsa::Cycle, last: &Type, next: Type, _generic: Generic) -> Type {
    if cycle.iteration() >= 2 * MAX_CYCLE_ROUNDS { *last } else { next }
}

/// The type that a variable of the enclosing unit has where the function `closure` is created, if that holds inside.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _, _| in_cycle(None))]
pub(crate) fn captured_type(db: &dyn Db, closure: UnitId, name: Name) -> Option<Type> {
    with_stack(|| Checker::new(db, closure.parent(db)?, Profile::Default).type_captured_by(closure, name))
}

/// Whether a `let` at the top level of `id` is never given a value.
#[salsa::tracked(returns(copy))]
pub(crate) fn is_never_assigned(db: &dyn Db, id: UnitId, name: Name) -> bool {
    unit(db, id)
        .top_level_binding(name)
        .is_some_and(|binding| Checker::new(db, id, Profile::Default).is_never_assigned(binding))
}

/// The type that a field has at the end of the constructor that `id` is.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _, _, _, _| in_cycle(CIRCULAR))]
pub(crate) fn constructed_field(db: &dyn Db, id: UnitId, name: Name, declared: Type, profile: Profile) -> Type {
    let checker = Checker::new(db, id, profile);
    match checker.unit.root {
        strait_hir::Root::Function(constructor) => with_stack(|| checker.field_at_exit(constructor, name, declared)),
        _ => declared,
    }
}
