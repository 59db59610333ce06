//! The index of writes. The parser lists the members that each file writes, and a file is lowered only once a
//! question about one of those names comes up.
//!
//! The parser cannot tell a shared variable from a local one, and nearly every file changes some array. So a question
//! about a variable, an element or a mutator reads every unit, though none of their operations.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, File, FileRole, Program};
use strait_hir::{Expr, ExprId, ForTarget, MemberKind, Name, StmtKind, UnaryOp, Unit, UnitId, unit, units_that_run};
use strait_models::Mutation;
use strait_syntax::MentionKind;

use crate::{FuncId, Key, Op, Temp, functions_of, unit_ops};

/// What code writes, as far as its spelling tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Written {
    Member(Name),
    /// A variable of a top level, or a global.
    Variable(Name),
    /// Anything in brackets.
    Element,
    /// What a collection holds, by a method of such a name.
    Contents(Mutation),
}

/// The units of the project's own files that have such a write, in the program's order.
#[salsa::tracked(returns(deref))]
pub fn units_writing(db: &dyn Db, written: Written, _: ()) -> Vec<UnitId> {
    let Written::Member(name) = written else {
        return unlisted_in_project(db).get(&written).cloned().unwrap_or_default();
    };
    let stores = files_mentioning(db, MentionKind::Write, name).iter().flat_map(|&file| writers_in(db, file, name));
    let mut units: Vec<UnitId> = stores.map(|(function, _)| function.unit(db)).collect();
    units.dedup();
    units
}

/// Whether the project has such a write. For a member, no file is lowered.
#[salsa::tracked(returns(copy))]
pub fn is_written(db: &dyn Db, written: Written, _: ()) -> bool {
    match written {
        Written::Member(name) => !files_mentioning(db, MentionKind::Write, name).is_empty(),
        _ => unlisted_in_project(db).contains_key(&written),
    }
}

/// The project's own files that mention a name in such a way, in the program's order.
#[salsa::tracked(returns(deref))]
pub fn files_mentioning(db: &dyn Db, kind: MentionKind, name: Name) -> Vec<File> {
    mentions_in_project(db).get(&(kind, name)).cloned().unwrap_or_default()
}

/// The operations of a file that store to a member of this name.
pub fn writers_in(db: &dyn Db, file: File, name: Name) -> &[(FuncId, Temp)] {
    stores_in(db, file).get(&name).map_or(&[], |stores| stores)
}

#[salsa::tracked]
fn mentions_in_project(db: &dyn Db) -> FxHashMap<(MentionKind, Name), Vec<File>> {
    let mut files = FxHashMap::<_, Vec<File>>::default();
    for file in source_files(db) {
        mentions_in(db, file).iter().for_each(|&mention| files.entry(mention).or_default().push(file));
    }
    files
}

#[salsa::tracked]
fn mentions_in(db: &dyn Db, file: File) -> FxHashSet<(MentionKind, Name)> {
    strait_project::survey(db, file).mentions().iter().map(|it| (it.kind, it.name().into())).collect()
}

#[salsa::tracked]
fn stores_in(db: &dyn Db, file: File) -> FxHashMap<Name, Vec<(FuncId, Temp)>> {
    let mut stores = FxHashMap::<_, Vec<_>>::default();
    for &function in functions_of(db, file) {
        let ops = unit_ops(db, function.unit(db)).body(function).into_iter().flat_map(|body| &body.ops);
        for (at, op) in (0..).zip(ops) {
            if let Op::Store { key: Key::Name(name), .. } = *op {
                stores.entry(name).or_default().push((function, Temp(at)));
            }
        }
    }
    stores
}

fn source_files(db: &dyn Db) -> impl Iterator<Item = File> {
    Program::get(db).files(db).iter().copied().filter(move |file| file.role(db) == FileRole::Source)
}

/// The writes that the parser does not list.
#[salsa::tracked]
fn unlisted_in_project(db: &dyn Db) -> FxHashMap<Written, Vec<UnitId>> {
    let mut units = FxHashMap::<_, Vec<UnitId>>::default();
    for &id in source_files(db).flat_map(|file| units_that_run(db, file)) {
        unlisted_in(db, id).iter().for_each(|&written| units.entry(written).or_default().push(id));
    }
    units
}

#[salsa::tracked]
fn unlisted_in(db: &dyn Db, id: UnitId) -> FxHashSet<Written> {
    let unit = unit(db, id);
    let mutations = unit.exprs.values().filter_map(|expr| match expr {
        Expr::Call(call) if let Expr::Property { name, .. } = unit[call.callee] => Mutation::of_method(&name),
        _ => None,
    });
    let (mut found, mut targets): (FxHashSet<_>, _) = (mutations.map(Written::Contents).collect(), targets_in(unit));
    while let Some(target) = targets.pop() {
        match unit[target] {
            Expr::Ident(ident) if ident.binding.is_none_or(|it| Some(unit[it].scope) == unit.top_level_scope()) => {
                found.insert(Written::Variable(ident.name));
            }
            Expr::Element { .. } => _ = found.insert(Written::Element),
            Expr::Array(ref parts) => targets.extend(parts),
            Expr::Object(ref members) => targets.extend(members.iter().filter_map(|&member| match unit[member].kind {
                MemberKind::Property { init, .. } => init,
                MemberKind::Spread(rest) => Some(rest),
                _ => None,
            })),
            Expr::Spread(value)
            | Expr::NonNull { value, .. }
            | Expr::Cast { value, .. }
            | Expr::Satisfies { value, .. } => targets.push(value),
            _ => {}
        }
    }
    found
}

/// A default in a pattern is spelled as an assignment, so its target is among these.
fn targets_in(unit: &Unit) -> Vec<ExprId> {
    let of_exprs = unit.exprs.values().filter_map(|expr| match *expr {
        Expr::Assign { target, .. } | Expr::Update(target, _) => Some(target),
        Expr::Unary { op: UnaryOp::Delete, operand } => Some(operand),
        _ => None,
    });
    let of_loops = unit.stmts.values().filter_map(|stmt| match stmt.kind {
        StmtKind::ForEach { target: ForTarget::Expr(target), .. } => Some(target),
        _ => None,
    });
    of_exprs.chain(of_loops).collect()
}
