//! The index of writes. The parser lists the members that each file writes, and a file is lowered only once a
//! question about one of those names comes up.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, File, FileRole, Program};
use strait_hir::Name;
use strait_syntax::MentionKind;

use crate::{FuncId, Key, Op, Temp, functions_of, unit_ops};

/// The project's own files that write a member of this name, or extend a class of it, in the program's order.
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
    for &file in Program::get(db).files(db).iter().filter(|file| file.role(db) == FileRole::Source) {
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
