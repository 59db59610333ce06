//! The query that infers a body, and how long its result is kept.

use std::sync::Arc;

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use strait_db::{Db, File};
use strait_hir::UnitId;

use crate::ask::with_room_for_checks;
use crate::checker::{Checker, Inferred};
use crate::environment::Environment;
use crate::{Profile, Summary};

/// Empty once it is released. salsa itself frees a result only at an edit, and a frozen database has none.
type Holder = Arc<Mutex<Option<Arc<Inferred>>>>;

/// The results that [`release`] would free.
#[derive(Default)]
pub(crate) struct Releasable(Mutex<FxHashMap<File, Vec<Holder>>>);

/// Units are independent, so they may be inferred in parallel.
#[salsa::tracked(no_eq)]
fn infer_body(db: &dyn Db, unit: UnitId, profile: Profile) -> Holder {
    let holder = Holder::default();
    fill(db, unit, profile, &holder);
    holder
}

pub(crate) fn inferred(db: &dyn Db, unit: UnitId, profile: Profile) -> Arc<Inferred> {
    let holder = infer_body(db, unit, profile);
    let kept = holder.lock().clone();
    kept.unwrap_or_else(|| fill(db, unit, profile, holder))
}

/// What is wrong in a body, and how much of it was understood.
pub fn summary_of(db: &dyn Db, unit: UnitId, profile: Profile) -> Arc<Summary> {
    if strait_hir::unit(db, unit).has_code() { inferred(db, unit, profile).summary.clone() } else { Arc::default() }
}

fn fill(db: &dyn Db, unit: UnitId, profile: Profile, holder: &Holder) -> Arc<Inferred> {
    let _span = tracing::debug_span!("infer_body", name = %unit.name(db), ?profile).entered();
    let inferred = Arc::new(with_room_for_checks(|| Checker::new(db, unit, profile).infer_body()));
    *holder.lock() = Some(inferred.clone());
    if let Some(releasable) = Environment::of(db).releasable() {
        releasable.0.lock().entry(unit.file(db)).or_default().push(holder.clone());
    }
    inferred
}

/// In a frozen database, frees the results of a file's bodies. One that is asked for after all is inferred again.
pub fn release(db: &dyn Db, file: File) {
    let holders = Environment::of(db).releasable().and_then(|releasable| releasable.0.lock().remove(&file));
    holders.into_iter().flatten().for_each(|holder| drop(holder.lock().take()));
}
