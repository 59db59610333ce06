//! Where files are cut into units, and the queries that lower them.
//!
//! Lowering a unit skips the syntax of the units inside it and hands that on:
//!
//! ```text
//! parse → lowered(file) → unit_source(class) → lowered(class) → unit_source(method) → lowered(method) → unit(method)
//! ```
//!
//! `lowered` holds offsets, so it changes with any edit inside it. The two queries that read it compare their results:
//! `unit_source` stops the edit from reaching the siblings, and `unit` stops it from reaching those who ask.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use strait_db::{Db, File, Program};

use crate::lower::{self, Lowered, UnitSource};
use crate::{Name, Unit};

/// A unit's identity, which survives edits elsewhere in its file.
#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)]
pub struct UnitId {
    #[returns(copy)]
    pub file: File,
    #[returns(copy)]
    pub parent: Option<UnitId>,
    #[returns(copy)]
    pub kind: UnitKind,
    /// The name of the declaration, or of the variable or member that holds it.
    #[returns(copy)]
    pub name: Name,
    /// Counts earlier siblings of the same kind and name.
    #[returns(copy)]
    pub disambiguator: u32,
    /// A hash of the path and of the fields above that is the same in every run, to order things by.
    #[returns(copy)]
    pub rank: u32,
}

/// "Top-level" means directly in a file or a namespace, not in a block or a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnitKind {
    File,
    /// Also `declare module "name"` and `declare global`.
    Namespace,
    /// A top-level declaration, as are the next three. JSDoc typedefs outside functions count.
    Class,
    Interface,
    TypeAlias,
    Enum,
    /// A top-level function declaration; a member with a body of a top-level class; or a function expression or
    /// object-literal member that is reached from a top-level initialiser, export, assignment statement or class
    /// field through nothing but object and array literals, casts and `satisfies`; or a callback such as that of a
    /// test, if it needs nothing of the code around it. Any other function stays with that code, which gives it its
    /// context.
    Function,
    /// The annotation of a top-level variable, if it holds an object, function, mapped or conditional type.
    Annotation,
}

/// The outermost unit of a file.
#[salsa::tracked(returns(copy))]
pub fn file_unit(db: &dyn Db, file: File) -> UnitId {
    UnitId::new(db, file, None, UnitKind::File, Name::default(), 0, stable_hash(file.path(db)))
}

/// The lowered form of a unit. Its root is `Gone` if the file no longer has it.
#[salsa::tracked(returns(deref))]
pub fn unit(db: &dyn Db, id: UnitId) -> Arc<Unit> {
    lowered(db, id).unit.clone()
}

/// Every unit of a file, each after its parent.
#[salsa::tracked(returns(deref))]
pub fn units_of(db: &dyn Db, file: File) -> Vec<UnitId> {
    units_among(db, file, |_| true)
}

fn units_among(db: &dyn Db, file: File, kinds: fn(UnitKind) -> bool) -> Vec<UnitId> {
    let mut units = Vec::new();
    let mut pending = vec![file_unit(db, file)];
    while let Some(id) = pending.pop() {
        units.push(id);
        pending.extend(unit(db, id).children().rev().filter(|child| kinds(child.kind(db))));
    }
    units
}

/// Those that [have code](Unit::has_code).
#[salsa::tracked(returns(deref))]
pub fn units_with_code(db: &dyn Db, file: File) -> Vec<UnitId> {
    units_of(db, file).iter().copied().filter(|&id| unit(db, id).has_code()).collect()
}

/// The same without the types, which have code only as in `typeof value`, and are not lowered for this.
#[salsa::tracked(returns(deref))]
pub fn units_that_run(db: &dyn Db, file: File) -> Vec<UnitId> {
    let mut units = units_among(db, file, |kind| !kind.is_type());
    units.retain(|&id| unit(db, id).has_code());
    units
}

/// Whether a unit is a library's class or interface that shows, before it is lowered, that it has no type parameters.
/// Most that a program names are only passed around, and so are never parsed.
pub fn is_plainly_not_generic(db: &dyn Db, id: UnitId) -> bool {
    matches!(id.kind(db), UnitKind::Class | UnitKind::Interface)
        && id.file(db).is_outlined(db)
        && unit_source(db, id).as_ref().is_some_and(|source| source.is_plainly_not_generic)
}

#[salsa::tracked(no_eq, returns(deref))]
pub(crate) fn lowered(db: &dyn Db, id: UnitId) -> Arc<Lowered> {
    let _span = tracing::debug_span!("lower", kind = ?id.kind(db), name = id.name(db).as_str()).entered();
    // With no edit to come, nothing is lowered twice.
    let is_last_use = Program::get(db).is_frozen(db);
    if id.kind(db) == UnitKind::File {
        let lowered = lower::file(db, id);
        if is_last_use {
            strait_project::forget_tree(db, id.file(db));
        }
        return lowered;
    }
    let Some(source) = unit_source(db, id) else { return Arc::default() };
    let lowered = lower::child(db, id, source);
    if is_last_use {
        source.release();
    }
    lowered
}

/// `None` for a file, and for a unit that is gone.
#[salsa::tracked]
pub(crate) fn unit_source(db: &dyn Db, id: UnitId) -> Option<Arc<UnitSource>> {
    lowered(db, id.parent(db)?).placement_of(id).map(|placed| placed.source.clone())
}

impl UnitKind {
    /// Whether it declares a type, and nothing that runs.
    pub fn is_type(self) -> bool {
        matches!(self, UnitKind::Interface | UnitKind::TypeAlias | UnitKind::Annotation)
    }
}

impl UnitId {
    pub(crate) fn child(self, db: &dyn Db, kind: UnitKind, name: Name, disambiguator: u32) -> UnitId {
        let rank = stable_hash((self.rank(db), kind, name.as_str(), disambiguator));
        UnitId::new(db, self.file(db), Some(self), kind, name, disambiguator, rank)
    }
}

/// Give it a name's text: the hash of a [`Name`] may differ from run to run.
pub(crate) fn stable_hash(value: impl Hash) -> u32 {
    FxBuildHasher.hash_one(value) as u32
}
