//! The entry points of a file, by the places that they clear.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, File, FileRole};
use strait_hir::file_unit;
use strait_models::is_set_up_by_framework;
use strait_ops::{BodyKind, FuncId, Holder, MentionKind, files_mentioning, functions_of, unit_ops};

use super::{Actor, Owner, SharedPlace};
use crate::analysis::{Task, analysis, summary};
use crate::callees::{Known, Resolver, bases_of, class_of, links, receiver_of, subclasses_of};
use crate::fault::Trigger;
use crate::path::{AccessPath, Step};
use crate::summary::{Channel, Clear, Summary};

/// How many entry points are kept for one place, and how many other files are asked about it.
const MAX_CLEARINGS: usize = 16;
const MAX_FILES: usize = 8;

/// A function that code outside the running one can start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub actor: Actor,
    /// For a callback: who leaves it, what makes it run, and what it is handed to.
    pub registration: Option<(Actor, Trigger, Option<AccessPath>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Clearing {
    pub entry: Entry,
    /// Its place among the clears of the entry's summary.
    index: usize,
}

impl Clearing {
    pub fn task(&self, db: &dyn Db) -> Task {
        Task::whole(db, self.entry.actor.function)
    }

    pub fn parts<'db>(&self, db: &'db dyn Db) -> Option<(&'db Summary, &'db Clear)> {
        let summary = summary(db, self.task(db))?;
        Some((summary, summary.clears.get(self.index)?))
    }

    pub fn channel(&self) -> Option<(Actor, &Channel)> {
        match &self.entry.registration {
            Some((registrar, Trigger::Listener(Some(channel)), _)) => Some((*registrar, channel)),
            _ => None,
        }
    }
}

#[salsa::tracked]
fn clearings_in(db: &dyn Db, file: File) -> FxHashMap<SharedPlace, Vec<Clearing>> {
    let mut clearings = FxHashMap::<_, Vec<Clearing>>::default();
    for entry in entries_of(db, file) {
        let clears = summary(db, Task::whole(db, entry.actor.function)).map_or(&[][..], |it| &it.clears);
        for (index, clear) in clears.iter().enumerate() {
            for place in entry.actor.places(db, &clear.path) {
                let known = clearings.entry(place).or_default();
                if known.len() < MAX_CLEARINGS {
                    known.push(Clearing { entry: entry.clone(), index });
                }
            }
        }
    }
    clearings
}

/// Public methods and exports first, and then callbacks.
fn entries_of(db: &dyn Db, file: File) -> Vec<Entry> {
    let functions = functions_of(db, file);
    let (mut by_constructors, mut by_others, mut callbacks) =
        (FxHashSet::<FuncId>::default(), FxHashSet::<FuncId>::default(), Vec::new());
    for &function in functions {
        let Some(links) = links(db, function) else { continue };
        let is_constructor = matches!(links.body.kind, BodyKind::Constructor | BodyKind::Fields)
            || links.holder == Some(Holder::Instance(function));
        let callees = links.callees.iter().filter(|callee| callee.parent(db) != Some(function));
        if is_constructor {
            by_constructors.extend(callees)
        } else {
            by_others.extend(callees)
        }
        let registrar = Actor { function, holder: links.holder };
        for deferred in analysis(db, Task::whole(db, function)).deferred.iter().filter(|it| !sets_up(db, it.function)) {
            let own = Actor::of(db, deferred.function);
            let actor = Actor { holder: own.holder.or(links.holder.filter(|_| deferred.is_on_this)), ..own };
            callbacks.push(Entry {
                actor,
                registration: Some((registrar, deferred.trigger.clone(), deferred.gate.clone())),
            });
        }
    }
    let is_construction = |function: &FuncId| by_constructors.contains(function) && !by_others.contains(function);
    let is_public = |&function: &FuncId| {
        receiver_of(db, function).is_some_and(|it| it.is_public && !is_set_up_by_framework(&it.name))
            && !is_construction(&function)
    };
    let exported = exported_functions(db, file);
    let open = functions
        .iter()
        .copied()
        .filter(|function| is_public(function) || exported.contains(function) && class_of(db, *function).is_none());
    open.map(|function| Entry { actor: Actor::of(db, function), registration: None }).chain(callbacks).collect()
}

fn sets_up(db: &dyn Db, function: FuncId) -> bool {
    class_of(db, function).is_some() || receiver_of(db, function).is_some_and(|it| is_set_up_by_framework(&it.name))
}

/// Also those that a component's template calls.
#[salsa::tracked]
pub(super) fn exported_functions(db: &dyn Db, file: File) -> FxHashSet<FuncId> {
    let (top_level, mut resolver) = (file_unit(db, file), Resolver::new(db));
    let exports = unit_ops(db, top_level).tables.exports.values().cloned();
    let terms = exports.chain(crate::callees::called_by_template(db, file));
    terms
        .filter_map(|term| if let Known::Function(function) = resolver.term(&term) { Some(function) } else { None })
        .collect()
}

/// How far from a function to look for what clears a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Search {
    OwnFile,
    /// Also where the owner and its relatives are declared, and the files that import it and write the member.
    Project,
}

pub(super) fn clearings_of<'db>(
    db: &'db dyn Db,
    place: &SharedPlace,
    from: File,
    search: Search,
) -> Vec<&'db Clearing> {
    let mut owners = vec![place.owner];
    if let (Owner::Holder(Holder::Instance(class)), Search::Project) = (place.owner, search) {
        let relatives = bases_of(db, class).into_iter().chain(subclasses_of(db, class).iter().copied().take(MAX_FILES));
        owners.extend(relatives.map(|it| Owner::Holder(Holder::Instance(it))));
    }
    let mut found = Vec::new();
    for owner in owners {
        let home = match owner {
            Owner::Holder(holder) => holder.function().file(db),
            Owner::Variable(variable) => variable.owner.file(db),
            Owner::Untyped => from,
        };
        let mut files = vec![from];
        if search == Search::Project && home.role(db) == FileRole::Source {
            files.extend((home != from).then_some(home));
            if let (Some(&Step::Name(name)), true) =
                (place.steps.last(), owner == place.owner && owner != Owner::Untyped)
            {
                let writers = files_mentioning(db, MentionKind::Write, name).iter().take(16 * MAX_FILES);
                let importers = writers
                    .filter(|&&it| it != from && it != home && it.resolutions(db).values().any(|&to| to == home));
                files.extend(importers.take(MAX_FILES));
            }
        }
        let place = SharedPlace { owner, steps: place.steps.clone() };
        found.extend(files.into_iter().filter_map(|file| clearings_in(db, file).get(&place)).flatten());
    }
    found
}
