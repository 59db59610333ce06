//! Classes, their members, and who extends whom.

use rustc_hash::FxHashSet;
use strait_db::{Db, File};
use strait_hir::{Name, UnitKind, units_that_run};
use strait_ops::{Class, FuncId, Holder, Member, MentionKind, Op, Receiver, Tables, files_mentioning, unit_ops};

use super::{Known, Resolver};

/// How many bases, and how many subclasses, are looked at.
const MAX_RELATIVES: usize = 64;

/// The tables that may speak of a function: those of its unit and, if it is all of that, of the unit around it.
pub(crate) fn tables_about(db: &dyn Db, function: FuncId) -> impl Iterator<Item = &Tables> {
    let unit = function.unit(db);
    let is_whole_unit = function.parent(db).is_none() || unit.kind(db) == UnitKind::Class;
    let units = std::iter::once(unit).chain(unit.parent(db).filter(|_| is_whole_unit));
    units.map(move |unit| &unit_ops(db, unit).tables)
}

pub(crate) fn class_of(db: &dyn Db, class: FuncId) -> Option<&Class> {
    tables_about(db, class).find_map(|tables| tables.classes.get(&class))
}

pub(crate) fn receiver_of(db: &dyn Db, function: FuncId) -> Option<Receiver> {
    tables_about(db, function).find_map(|tables| tables.receivers.get(&function)).copied()
}

pub(super) fn own_member(db: &dyn Db, holder: Holder, name: Name) -> Option<&Member> {
    tables_about(db, holder.function()).find_map(|tables| tables.members.get(&(holder, name)))
}

/// Those in the project, nearest first.
pub(crate) fn bases_of(db: &dyn Db, class: FuncId) -> Vec<FuncId> {
    let next = |&class: &FuncId| match direct_base(db, class) {
        Some(Known::Class(base) | Known::Function(base)) => Some(base),
        _ => None,
    };
    std::iter::successors(next(&class), next).take(MAX_RELATIVES).collect()
}

/// Whether a class inherits from one that is not the project's.
pub(crate) fn has_unseen_base(db: &dyn Db, class: FuncId) -> bool {
    direct_base(db, bases_of(db, class).pop().unwrap_or(class)).is_some()
}

#[salsa::tracked(returns(copy))]
pub(super) fn direct_base(db: &dyn Db, class: FuncId) -> Option<Known> {
    Some(Resolver::without_classes(db).term(class_of(db, class)?.base.as_ref()?))
}

/// Whether a field has a value that its class's constructor does not give it.
pub(super) fn is_inherited_or_given(db: &dyn Db, class: FuncId, name: Name) -> bool {
    let is_own_field = || class_of(db, class).is_some_and(|it| it.fields.iter().any(|field| field.name == name));
    own_member(db, Holder::Instance(class), name).is_some() && !is_own_field()
        || bases_of(db, class).iter().any(|&base| {
            own_member(db, Holder::Instance(base), name).is_some_and(|member| !matches!(member, Member::Field(_)))
        })
}

#[salsa::tracked(returns(copy))]
pub(super) fn constructor_calls_methods(db: &dyn Db, class: FuncId) -> bool {
    let code = class_of(db, class).and_then(|it| it.constructor).into_iter().chain([class]);
    code.filter_map(|function| unit_ops(db, function.unit(db)).body(function)).any(|body| {
        let is_this = |temp: strait_ops::Temp| body.ops[temp.index()] == Op::This;
        let is_method = |op: &Op| matches!(*op, Op::Load { object, .. } if is_this(object));
        body.ops.iter().any(|op| matches!(op, Op::Call(call) if is_method(&body.ops[call.callee.index()])))
    })
}

/// The classes that extend one, directly or not.
#[salsa::tracked(returns(deref))]
pub(crate) fn subclasses_of(db: &dyn Db, class: FuncId) -> Vec<FuncId> {
    let (mut found, mut next) = (vec![class], 0);
    while let Some(&base) = found.get(next).filter(|_| found.len() < MAX_RELATIVES) {
        next += 1;
        let statics = base.parent(db).filter(|_| base.unit(db).kind(db) != UnitKind::Class);
        let name = statics.map_or(base.unit(db).name(db), |statics| statics.name(db));
        let (own, others) = (base.file(db), files_mentioning(db, MentionKind::Base, name));
        for &file in others.iter().filter(|&&file| file != own).take(MAX_RELATIVES).chain([&own]) {
            let is_new = |it: &&(FuncId, FuncId)| it.1 == base && !found.contains(&it.0);
            let direct: Vec<FuncId> = extensions_in(db, file).iter().filter(is_new).map(|it| it.0).collect();
            found.extend(direct);
        }
    }
    found.split_off(1)
}

/// Each class at the top level of a file that extends one of the project's, with its base.
#[salsa::tracked(returns(deref))]
fn extensions_in(db: &dyn Db, file: File) -> Vec<(FuncId, FuncId)> {
    let mut pairs = Vec::new();
    for &unit in units_that_run(db, file).iter().filter(|unit| unit.kind(db) != UnitKind::Function) {
        let ops = unit_ops(db, unit);
        let items = strait_hir::unit(db, unit).children().filter(|child| child.kind(db) == UnitKind::Function);
        let candidates = ops.functions.iter().copied().chain(items.map(|item| FuncId::root(db, item)));
        for class in candidates.filter(|it| ops.tables.classes.get(it).is_some_and(|class| class.base.is_some())) {
            if let Some(Known::Class(base) | Known::Function(base)) = direct_base(db, class) {
                pairs.push((class, base));
            }
        }
    }
    pairs
}

/// The names that a subclass gives a member of its own.
#[salsa::tracked]
pub(super) fn overridden_names(db: &dyn Db, class: FuncId) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    for &subclass in subclasses_of(db, class) {
        let members = tables_about(db, subclass).flat_map(|tables| tables.members.keys());
        names.extend(members.filter(|it| it.0 == Holder::Instance(subclass)).map(|it| it.1));
    }
    names
}

/// Whether a holder declares a member, or its constructor assigns it.
pub(crate) fn has_member(db: &dyn Db, holder: Holder, name: Name) -> bool {
    let constructor = class_of(db, holder.function()).map(|class| class.constructor.unwrap_or(holder.function()));
    let assigned = constructor.and_then(|it| unit_ops(db, it.unit(db)).tables.assigned_fields.get(&it));
    own_member(db, holder, name).is_some() || assigned.is_some_and(|all| all.iter().any(|it| it.0 == name))
}
