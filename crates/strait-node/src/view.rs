//! One file under one profile, with the handles that JavaScript has of it.

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use strait_ide::bindings::{KeptFile, Key, Turn};
use strait_ide::{File, Snapshot};

use crate::encode::{Encoder, Texts};
use crate::failure::Failure;
use crate::marks::Marks;
use crate::places::Places;

/// A handle's id is its index.
pub(crate) type Keys = RefCell<IndexSet<Key, FxBuildHasher>>;

pub(crate) struct View {
    snapshot: Snapshot,
    path: PathBuf,
    counts_marks: bool,
    keys: Keys,
    work: RefCell<Option<Rc<(KeptFile, Work)>>>,
    /// Taken when the work is let go, if there are handles. Without any, another project may have the database.
    turn: OnceCell<Turn>,
}

/// What the questions about a file share. It can be made again.
pub(crate) struct Work {
    pub(crate) texts: Texts,
    expressions: OnceCell<Places>,
    statements: OnceCell<Places>,
    functions: OnceCell<Places>,
}

impl View {
    pub(crate) fn new(snapshot: Snapshot, path: PathBuf, counts_marks: bool) -> View {
        View { snapshot, path, counts_marks, keys: Keys::default(), work: RefCell::default(), turn: OnceCell::new() }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn is_warm(&self) -> bool {
        self.work.borrow().is_some()
    }

    pub(crate) fn cool(&self) {
        if let Some(shared) = self.work.take().filter(|_| !self.keys.borrow().is_empty()) {
            self.turn.get_or_init(|| shared.0.turn());
        }
    }

    pub(crate) fn ask<T>(
        &self,
        marks: &Marks,
        question: impl FnOnce(File<'_>, &Encoder<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let shared = self.shared_work()?;
        let (file, work) = &*shared;
        let encoder = Encoder { keys: &self.keys, marks, work };
        file.ask(|file| question(file, &encoder)).inspect_err(|_| self.cool())?
    }

    fn shared_work(&self) -> Result<Rc<(KeptFile, Work)>, Failure> {
        let mut work = self.work.borrow_mut();
        Ok(match &*work {
            Some(shared) => shared.clone(),
            None => {
                let file = KeptFile::new(&self.snapshot, &self.path)?;
                work.insert(Rc::new((file, Work::new(self.counts_marks)))).clone()
            }
        })
    }
}

impl Work {
    pub(crate) fn new(counts_marks: bool) -> Work {
        let (expressions, statements, functions) = Default::default();
        Work { texts: Texts::new(counts_marks), expressions, statements, functions }
    }

    pub(crate) fn expressions(&self, file: File<'_>) -> &Places {
        self.expressions.get_or_init(|| Places::of_expressions(file))
    }

    pub(crate) fn statements(&self, file: File<'_>) -> &Places {
        self.statements.get_or_init(|| Places::of_statements(file))
    }

    pub(crate) fn functions(&self, file: File<'_>) -> &Places {
        self.functions.get_or_init(|| Places::of_functions(file))
    }
}
