//! The names that a module takes from others by `export *`.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::Db;

use super::Symbol;
use super::modules::find_module;
use super::tables::{Tables, View};
use crate::{DEFAULT_EXPORT, Decl, EXPORT_ASSIGNMENT, Name, unit};

/// Flattened once for each module, so that a lookup in a barrel file does not visit all that it gathers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct StarExports {
    /// The first module, depth first, that exports each name itself.
    pub(super) providers: FxHashMap<Name, Symbol>,
    pub(super) order: Vec<Name>,
    /// The modules with an `export =`, whose names only the resolver can find.
    pub(super) assigned: Vec<Symbol>,
    /// One of the modules was not found or has no types, so any name may be exported.
    pub(super) is_incomplete: bool,
}

impl<'db> Tables<'db> {
    pub(super) fn star_exports(self, module: Symbol) -> Cow<'db, StarExports> {
        match self.view {
            View::Merged => Cow::Borrowed(star_exports(self.db, module)),
            View::Unaugmented => Cow::Owned(self.gather_star_exports(module)),
        }
    }

    fn gather_star_exports(self, root: Symbol) -> StarExports {
        let mut stars = StarExports::default();
        let mut visited = FxHashSet::default();
        let mut pending = vec![root];
        while let Some(module) = pending.pop() {
            if !visited.insert(module) {
                continue;
            }
            if module != root {
                stars.add(module, self.own_export_names(module));
            }
            for block in self.declarations(module).iter().rev().filter(|it| it.decl == Decl::Namespace) {
                for &specifier in unit(self.db, block.unit).links.star_exports.iter().rev() {
                    match find_module(self.db, block.unit.file(self.db), specifier) {
                        Ok(next) => pending.push(next),
                        Err(_) => stars.is_incomplete = true,
                    }
                }
            }
        }
        stars
    }
}

#[salsa::tracked]
fn star_exports(db: &dyn Db, module: Symbol) -> StarExports {
    Tables::merged(db).gather_star_exports(module)
}

impl StarExports {
    fn add(&mut self, module: Symbol, names: Vec<Name>) {
        for name in names {
            if name == *EXPORT_ASSIGNMENT {
                self.assigned.push(module);
            } else if name != *DEFAULT_EXPORT && !self.providers.contains_key(&name) {
                self.providers.insert(name, module);
                self.order.push(name);
            }
        }
    }
}
