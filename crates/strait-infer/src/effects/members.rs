//! The methods and getters of the project's classes, by name.

use rustc_hash::FxHashMap;
use strait_db::{Db, File, FileRole, Program};
use strait_hir::{ClassId, Expr, FunctionRef, Key, MemberKind, Modifiers, Name, Unit, UnitId, unit, units_of};

use super::Routine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Method {
    pub class: (UnitId, ClassId),
    pub body: Routine,
}

#[derive(Debug, Default, PartialEq, Eq)]
struct Members {
    methods: FxHashMap<Name, Vec<Method>>,
    getters: FxHashMap<Name, Vec<Method>>,
}

/// The instance methods of this name, and the fields that are initialised with a function.
#[salsa::tracked(returns(deref))]
pub(super) fn methods_named(db: &dyn Db, name: Name, _: ()) -> Vec<Method> {
    methods_in_project(db).get(&name).cloned().unwrap_or_default()
}

pub(super) fn methods_in(db: &dyn Db, file: File, name: Name) -> &[Method] {
    members_in(db, file).methods.get(&name).map_or(&[], |methods| methods)
}

pub(super) fn getters_in(db: &dyn Db, file: File, name: Name) -> &[Method] {
    members_in(db, file).getters.get(&name).map_or(&[], |getters| getters)
}

#[salsa::tracked]
fn methods_in_project(db: &dyn Db) -> FxHashMap<Name, Vec<Method>> {
    let mut all = FxHashMap::<_, Vec<Method>>::default();
    for &file in Program::get(db).files(db).iter().filter(|file| file.role(db) == FileRole::Source) {
        members_in(db, file).methods.iter().for_each(|(name, methods)| all.entry(*name).or_default().extend(methods));
    }
    all
}

#[salsa::tracked]
fn members_in(db: &dyn Db, file: File) -> Members {
    let mut members = Members::default();
    let has_code = |id: &&UnitId| !id.kind(db).is_type();
    for &id in units_of(db, file).iter().filter(has_code) {
        let unit = unit(db, id);
        for (class, data) in unit.classes.iter() {
            for member in data
                .members
                .iter()
                .map(|&member| &unit[member])
                .filter(|member| !member.modifiers.contains(Modifiers::STATIC))
            {
                let (table, function) = match member.kind {
                    MemberKind::Getter(function) => (&mut members.getters, Some(function)),
                    kind => (&mut members.methods, function_of(unit, kind)),
                };
                if let (Key::Name(name), Some(function)) = (member.key, function) {
                    table.entry(name).or_default().push(Method { class: (id, class), body: Routine::of(id, function) });
                }
            }
        }
    }
    members
}

fn function_of(unit: &Unit, member: MemberKind) -> Option<FunctionRef> {
    match member {
        MemberKind::Method(FunctionRef::Inline(id)) if unit[id].body == strait_hir::Body::None => None,
        MemberKind::Method(function) => Some(function),
        MemberKind::Property { init: Some(init), .. } if let Expr::Function(function) = unit[init] => Some(function),
        _ => None,
    }
}
