//! The writes of all the code that a function reaches, and of the whole project.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, File};
use strait_flow::{Container, FlowId};
use strait_hir::{UnitId, units_of};
use strait_models::Mutation;
use strait_ops::units_writing;
use strait_solver::Type;

use super::{Holder, Place, Routine, Step, Variable, Write, unit_effects};

/// A function that reaches more than this many others is taken to write whatever the project does.
const MAX_ROUTINES: usize = 2048;

/// The objects that a place is written in, each with the value.
pub(super) type Written = FxHashSet<(Holder, Type)>;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Summary {
    pub writes: FxHashMap<Place, Written>,
    pub runs_unknown: bool,
    pub is_unbounded: bool,
}

impl Summary {
    fn add(&mut self, write: &Write) {
        self.writes.entry(write.place).or_default().insert((write.holder, write.value));
    }
}

#[salsa::tracked]
pub(super) fn summary(db: &dyn Db, unit: UnitId, container: Container) -> Summary {
    let _span = tracing::debug_span!("summary", name = %unit.name(db)).entered();
    let (root, mut summary) = (Routine { unit, container }, Summary::default());
    let is_complete = walk(db, vec![root], &mut |routine, _, step| {
        summary.runs_unknown |= step.runs_unknown;
        // An object with no type can be told from others only as what the caller has just handed over.
        let is_known = |write: &&Write| {
            write.holder != Holder::Untyped || routine == root || matches!(write.place, Place::Variable(_))
        };
        step.writes.iter().filter(|_| !step.is_private).filter(is_known).for_each(|write| summary.add(write));
    });
    Summary { is_unbounded: !is_complete, ..summary }
}

/// What the functions that escape from a file write to top-level variables.
#[salsa::tracked]
pub(super) fn escaped_writes(db: &dyn Db, file: File) -> Summary {
    let mut summary = Summary::default();
    let is_complete = walk(db, escaped_from(db, file), &mut |_, _, step| {
        let is_shared = |write: &&Write| matches!(write.place, Place::Variable(Variable::TopLevel(_)));
        step.writes.iter().filter(is_shared).for_each(|write| summary.add(write));
    });
    Summary { is_unbounded: !is_complete, ..summary }
}

pub(super) fn escaped_from(db: &dyn Db, file: File) -> Vec<Routine> {
    let escapes = units_of(db, file).iter().flat_map(|&unit| &unit_effects(db, unit).escapes);
    escapes.map(|escape| escape.0).filter(|routine| routine.unit.file(db) == file).collect()
}

/// What any code of the project writes to a place.
#[salsa::tracked]
pub(super) fn project_writes(db: &dyn Db, place: Place, _: ()) -> Written {
    shared_writes(db, place).map(|(_, _, write)| (write.holder, write.value)).collect()
}

pub(super) fn shared_writes(db: &dyn Db, place: Place) -> impl Iterator<Item = (UnitId, FlowId, &Write)> {
    writers_of(db, place).into_iter().flat_map(move |unit| {
        let steps = unit_effects(db, unit).steps.iter().filter(|(_, step)| !step.is_private);
        steps.flat_map(move |(&node, step)| {
            step.writes.iter().filter(move |write| write.place == place).map(move |write| (unit, node, write))
        })
    })
}

/// The units that may write to a place.
fn writers_of(db: &dyn Db, place: Place) -> Vec<UnitId> {
    use strait_ops::Written::{Contents, Element, Member};
    let spellings = match place {
        Place::Variable(Variable::Local(unit, _)) => return vec![unit],
        // A namespace's export is written as its member.
        Place::Variable(Variable::TopLevel(symbol)) => {
            vec![strait_ops::Written::Variable(symbol.name(db)), Member(symbol.name(db))]
        }
        Place::Property(name) => vec![Member(name)],
        Place::NamedElement | Place::Element => vec![Element],
        Place::Contents(Mutation::Remove) => vec![Contents(Mutation::Remove), Member("length".into())],
        Place::Contents(mutation) => vec![Contents(mutation)],
        Place::Anything => Vec::new(),
    };
    spellings.into_iter().flat_map(|written| units_writing(db, written, ())).copied().collect()
}

/// Visits the steps of `roots` and of all that they call, nearest first. `false` if there were too many.
pub(super) fn walk(db: &dyn Db, roots: Vec<Routine>, visit: &mut dyn FnMut(Routine, FlowId, &Step)) -> bool {
    let mut seen: FxHashSet<Routine> = roots.iter().copied().collect();
    let limit = seen.len() + MAX_ROUTINES;
    let mut pending = VecDeque::from(roots);
    while let Some(routine) = pending.pop_front() {
        for (node, step) in unit_effects(db, routine.unit).steps_of(routine.container).filter(|it| !it.1.is_delayed) {
            visit(routine, node, step);
            pending.extend(step.callees.iter().filter(|&&callee| seen.insert(callee)));
        }
        if seen.len() > limit {
            return false;
        }
    }
    true
}
