//! Writes a load into the database, setting only what differs, and gives each input its durability.
//!
//! The program and its libraries are of high durability, source files of medium, and the text of a file that has
//! been opened or edited of low. So after a keystroke salsa validates only what depends on such a file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use salsa::{Durability, Setter};
use strait_db::{File, FileRole, Options, Program, StandardLibrary};

use crate::database::Database;
use crate::load::{EarlierParses, Loaded, LoadedFile};
use crate::parsing::{Parsed, is_same_text, survey};

/// Whether inputs may still be set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outlook {
    Changing,
    Frozen,
}

pub(super) struct Inputs {
    db: Database,
    program: Program,
    members: FxHashMap<OsString, File>,
    /// Files that have left the program. salsa never frees an input, so they are emptied and kept for reuse.
    retired: FxHashMap<PathBuf, File>,
    /// The files whose text has low durability.
    volatile: FxHashSet<PathBuf>,
}

impl Inputs {
    pub(super) fn new(db: Database) -> Inputs {
        let empty = Program::builder(Options::default(), Vec::new(), StandardLibrary::Installed);
        Inputs {
            program: empty.durability(Durability::HIGH).new(&db),
            db,
            members: FxHashMap::default(),
            retired: FxHashMap::default(),
            volatile: FxHashSet::default(),
        }
    }

    pub(super) fn commit(&mut self, loaded: &Loaded) {
        let mut former = std::mem::take(&mut self.members);
        let files: Vec<_> = loaded.files.iter().map(|file| self.admit(file, &mut former)).collect();
        for (loaded, &file) in loaded.files.iter().zip(&files) {
            self.set_resolutions(file, &loaded.resolutions, &files);
        }
        for (path, file) in former {
            self.retire(path.into(), file);
        }

        let (db, program) = (&mut self.db, self.program);
        if *program.options(db) != loaded.options {
            program.set_options(db).to(loaded.options.clone());
        }
        if program.standard_library(db) != loaded.standard_library {
            program.set_standard_library(db).to(loaded.standard_library);
        }
        self.set_files(files);
    }

    pub(super) fn set_files(&mut self, files: Vec<File>) {
        if *self.program.files(&self.db) != files {
            self.program.set_files(&mut self.db).to(files);
        }
    }

    /// Each specifier comes with an index into `files`.
    pub(super) fn set_resolutions(&mut self, file: File, specifiers: &[(Box<str>, usize)], files: &[File]) {
        // Where a specifier is both imported and required, its first use decides.
        let resolutions = specifiers.iter().rev().map(|(name, index)| (name.clone(), files[*index])).collect();
        if *file.resolutions(&self.db) != resolutions {
            file.set_resolutions(&mut self.db).to(resolutions);
        }
    }

    /// The same inputs in a new database, with no file open. Setting each in place would take a revision for each.
    pub(super) fn renewed(&self, outlook: Outlook) -> Inputs {
        let (old, mut db) = (&self.db, Database::default());
        let durability = |usual| if outlook == Outlook::Frozen { Durability::NEVER_CHANGE } else { usual };
        let copy = |&file: &File| {
            let (role, usual) = (file.role(old), durability_of(file.role(old)));
            let copy =
                File::builder(file.path(old).clone(), file.text(old).clone(), role, file.format(old), <_>::default())
                    .is_self_contained(file.is_self_contained(old))
                    .durability(durability(usual))
                    .resolutions_durability(if file.resolutions(old).is_empty() { durability(usual) } else { usual })
                    .new(&db);
            file.scratch(old).get::<Parsed>().into_iter().for_each(|parsed| copy.scratch(&db).set(parsed));
            copy
        };
        let originals = self.program.files(old);
        let files: Vec<File> = originals.iter().map(copy).collect();
        let copies: FxHashMap<File, File> = originals.iter().copied().zip(files.iter().copied()).collect();
        for (file, copy) in originals.iter().zip(&files).filter(|(file, _)| !file.resolutions(old).is_empty()) {
            let resolutions = file.resolutions(old).iter().map(|(specifier, to)| (specifier.clone(), copies[to]));
            let durability = durability(durability_of(file.role(old)));
            copy.set_resolutions(&mut db).with_durability(durability).to(resolutions.collect());
        }
        let members = files.iter().map(|&file| (file.path(&db).into(), file)).collect();
        let program = Program::builder(self.program.options(old).clone(), files, self.program.standard_library(old))
            .is_frozen(outlook == Outlook::Frozen)
            .durability(durability(Durability::HIGH))
            .new(&db);
        Inputs { db, program, members, retired: FxHashMap::default(), volatile: FxHashSet::default() }
    }

    pub(super) fn edit(&mut self, file: File, text: Arc<str>) {
        self.volatile.insert(file.path(&self.db).clone());
        file.set_text(&mut self.db).with_durability(Durability::LOW).to(text);
        self.set_self_contained(file, survey(&self.db, file).is_self_contained());
    }

    pub(super) fn open(&mut self, path: PathBuf) {
        let file = self.file(&path);
        if self.volatile.insert(path)
            && let Some(file) = file
        {
            self.edit(file, file.text(&self.db).clone());
            let resolutions = file.resolutions(&self.db).clone();
            file.set_resolutions(&mut self.db).with_durability(Durability::LOW).to(resolutions);
        }
    }

    pub(super) fn db(&self) -> &Database {
        &self.db
    }

    pub(super) fn program(&self) -> Program {
        self.program
    }

    pub(super) fn file(&self, path: &Path) -> Option<File> {
        self.members.get(path.as_os_str()).copied()
    }

    pub(super) fn parses(&self) -> EarlierParses<'_> {
        self.members.iter().filter_map(|(path, file)| Some((Path::new(path), file.scratch(&self.db).get()?))).collect()
    }

    fn admit(&mut self, loaded: &LoadedFile, former: &mut FxHashMap<OsString, File>) -> File {
        let LoadedFile { path, parsed, role, format, .. } = loaded;
        let durability = durability_of(*role);
        let member = former.remove(path.as_os_str());
        if member.is_some_and(|file| !is_same_text(file.text(&self.db), &parsed.text)) {
            self.volatile.insert(path.clone());
        }
        let text_durability = if self.volatile.contains(path) { Durability::LOW } else { durability };
        let db = &mut self.db;
        let file = member.or_else(|| self.retired.remove(path)).unwrap_or_else(|| {
            File::builder(path.clone(), parsed.text.clone(), *role, *format, FxHashMap::default())
                .is_self_contained(parsed.parse.is_self_contained())
                .durability(durability)
                .text_durability(text_durability)
                .resolutions_durability(text_durability)
                .new(db)
        });
        file.scratch(db).set(parsed.clone());
        if !is_same_text(file.text(db), &parsed.text) {
            file.set_text(db).with_durability(text_durability).to(parsed.text.clone());
        }
        if file.role(db) != *role {
            file.set_role(db).to(*role);
        }
        if file.format(db) != *format {
            file.set_format(db).to(*format);
        }
        self.set_self_contained(file, parsed.parse.is_self_contained());
        self.members.insert(path.into(), file);
        file
    }

    fn retire(&mut self, path: PathBuf, file: File) {
        self.set_resolutions(file, &[], &[]);
        file.set_text(&mut self.db).to(Arc::default());
        file.scratch(&self.db).clear();
        file.lowerings(&self.db).clear();
        self.retired.insert(path, file);
    }

    fn set_self_contained(&mut self, file: File, is_self_contained: bool) {
        if file.is_self_contained(&self.db) != is_self_contained {
            file.set_is_self_contained(&mut self.db).to(is_self_contained);
        }
    }
}

fn durability_of(role: FileRole) -> Durability {
    match role {
        FileRole::Source => Durability::MEDIUM,
        FileRole::Dependency | FileRole::StandardLibrary => Durability::HIGH,
    }
}
