//! Where the project's own code writes each name, and declares each method. Going by syntax alone.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, File, FileRole, Program};
use strait_hir::{
    ClassId, Expr, ExprId, FunctionRef, Key, Literal, MemberKind, Modifiers, Name, UnaryOp, Unit, UnitId, UnitKind,
    unit, units_of,
};

use super::{Mutation, Place, Routine, Variable};
use crate::checker::{Usage, usage_in};

/// Stands for any element, being no identifier.
const ANY_ELEMENT: &str = "[]";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Method {
    pub class: (UnitId, ClassId),
    pub body: Routine,
}

#[derive(Debug, Default, PartialEq, Eq)]
struct Index {
    writers: FxHashMap<Name, Vec<UnitId>>,
    methods: FxHashMap<Name, Vec<Method>>,
    /// Only in the index of one file.
    getters: FxHashMap<Name, Vec<Method>>,
}

/// The units that may write to a place.
pub(super) fn writers_of(db: &dyn Db, place: Place) -> Vec<UnitId> {
    let names = match place {
        Place::Variable(Variable::Local(unit, _)) => return vec![unit],
        Place::Variable(Variable::TopLevel(symbol)) => vec![symbol.name(db)],
        Place::Property(name) => vec![name],
        Place::NamedElement | Place::Element => vec![ANY_ELEMENT.into()],
        Place::Contents(mutation) => {
            let length = (mutation == Mutation::Remove).then_some("length");
            mutation.methods().iter().copied().chain(length).map(Name::from).collect()
        }
        Place::Anything => Vec::new(),
    };
    names.iter().flat_map(|name| project_index(db).writers.get(name)).flatten().copied().collect()
}

#[salsa::tracked(returns(copy))]
pub(super) fn is_written(db: &dyn Db, name: Name, _: ()) -> bool {
    project_index(db).writers.contains_key(&name)
}

/// The instance methods of this name, and the fields that are initialised with a function.
#[salsa::tracked(returns(deref))]
pub(super) fn methods_named(db: &dyn Db, name: Name, _: ()) -> Vec<Method> {
    project_index(db).methods.get(&name).cloned().unwrap_or_default()
}

/// The units of one file that may write to a property or a top-level variable, or else to what that holds.
pub(super) fn writers_in(db: &dyn Db, file: File, name: Name, with_contents: bool) -> Vec<UnitId> {
    let shrinking = Mutation::ALL.into_iter().filter(|it| it.shrinks()).flat_map(Mutation::methods).copied();
    let others = shrinking.chain(["length", ANY_ELEMENT]).filter(|_| with_contents).map(Name::from);
    let writers = &file_index(db, file).writers;
    let units: FxHashSet<&UnitId> = others.chain([name]).flat_map(|name| writers.get(&name)).flatten().collect();
    units_of(db, file).iter().filter(|unit| units.contains(unit)).copied().collect()
}

pub(super) fn methods_in(db: &dyn Db, file: File, name: Name) -> &[Method] {
    file_index(db, file).methods.get(&name).map_or(&[], |methods| methods)
}

pub(super) fn getters_in(db: &dyn Db, file: File, name: Name) -> &[Method] {
    file_index(db, file).getters.get(&name).map_or(&[], |getters| getters)
}

#[salsa::tracked]
fn project_index(db: &dyn Db) -> Index {
    let mut index = Index::default();
    for &file in Program::get(db).files(db).iter().filter(|file| file.role(db) == FileRole::Source) {
        let own = file_index(db, file);
        own.writers.iter().for_each(|(name, units)| index.writers.entry(*name).or_default().extend(units));
        own.methods.iter().for_each(|(name, methods)| index.methods.entry(*name).or_default().extend(methods));
    }
    index
}

#[salsa::tracked]
fn names_written_in(db: &dyn Db, id: UnitId) -> FxHashSet<Name> {
    let unit = unit(db, id);
    unit.exprs.iter().flat_map(|(expr, _)| written_names(unit, expr)).flatten().collect()
}

#[salsa::tracked]
fn file_index(db: &dyn Db, file: File) -> Index {
    let mut index = Index::default();
    let has_code =
        |id: &&UnitId| !matches!(id.kind(db), UnitKind::Interface | UnitKind::TypeAlias | UnitKind::Annotation);
    for &id in units_of(db, file).iter().filter(has_code) {
        let unit = unit(db, id);
        names_written_in(db, id).iter().for_each(|&name| index.writers.entry(name).or_default().push(id));
        for (class, data) in unit.classes.iter() {
            for member in data
                .members
                .iter()
                .map(|&member| &unit[member])
                .filter(|member| !member.modifiers.contains(Modifiers::STATIC))
            {
                let (table, function) = match member.kind {
                    MemberKind::Getter(function) => (&mut index.getters, Some(function)),
                    kind => (&mut index.methods, function_of(unit, kind)),
                };
                if let (Key::Name(name), Some(function)) = (member.key, function) {
                    table.entry(name).or_default().push(Method { class: (id, class), body: Routine::of(id, function) });
                }
            }
        }
    }
    index
}

fn function_of(unit: &Unit, member: MemberKind) -> Option<FunctionRef> {
    match member {
        MemberKind::Method(FunctionRef::Inline(id)) if unit[id].body == strait_hir::Body::None => None,
        MemberKind::Method(function) => Some(function),
        MemberKind::Property { init: Some(init), .. } if let Expr::Function(function) = unit[init] => Some(function),
        _ => None,
    }
}

fn written_names(unit: &Unit, expr: ExprId) -> [Option<Name>; 2] {
    let (target, is_written) = match unit[expr] {
        Expr::Call(ref call) if let Expr::Property { name, .. } = unit[call.callee] => {
            return [Mutation::of_method(&name).map(|_| name), None];
        }
        Expr::Unary { op: UnaryOp::Delete, operand } => (operand, true),
        Expr::Ident(_) | Expr::Property { .. } | Expr::Element { .. } => (expr, usage_in(unit, expr) != Usage::Read),
        _ => (expr, false),
    };
    match unit[target] {
        _ if !is_written => [None, None],
        Expr::Ident(ident) => {
            let is_shared = ident.binding.is_none_or(|binding| Some(unit[binding].scope) == unit.top_level_scope());
            [is_shared.then_some(ident.name), None]
        }
        Expr::Property { name, .. } => [Some(name), None],
        Expr::Element { index, .. } if let Expr::Literal(Literal::String(name)) = unit[index] => {
            [Some(name), Some(ANY_ELEMENT.into())]
        }
        _ => [Some(ANY_ELEMENT.into()), None],
    }
}
