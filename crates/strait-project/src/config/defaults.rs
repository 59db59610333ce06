//! The defaults that TypeScript 6 changed.

use strait_db::Release;

use super::{Edition, ModuleKind, Strategy};
use crate::standard_library::InstalledLibraries;

#[derive(Clone, Copy)]
pub(super) struct Defaults(pub(super) Release);

impl Defaults {
    pub(super) fn of(typescript: Option<&InstalledLibraries>) -> Defaults {
        let is_older = typescript.is_some_and(|it| it.version.major() < 6);
        Defaults(if is_older { Release::BeforeSix } else { Release::SinceSix })
    }

    pub(super) fn is_strict(self) -> bool {
        self.0 == Release::SinceSix
    }

    pub(super) fn types(self) -> Vec<String> {
        match self.0 {
            Release::BeforeSix => vec!["*".to_owned()],
            Release::SinceSix => Vec::new(),
        }
    }

    pub(super) fn target(self, module: Option<ModuleKind>) -> Edition {
        match (self.0, module) {
            (Release::SinceSix, _) => Edition::Year(2025),
            (Release::BeforeSix, Some(ModuleKind::Node16)) => Edition::Year(2022),
            (Release::BeforeSix, Some(ModuleKind::Node20)) => Edition::Year(2023),
            (Release::BeforeSix, Some(ModuleKind::NodeNext)) => Edition::Next,
            (Release::BeforeSix, _) => Edition::Es5,
        }
    }

    pub(super) fn strategy(self, module: ModuleKind) -> Strategy {
        match module {
            ModuleKind::Node16 | ModuleKind::Node20 | ModuleKind::NodeNext => Strategy::Node16,
            ModuleKind::Preserve => Strategy::Bundler,
            ModuleKind::EcmaScript | ModuleKind::CommonJs if self.0 == Release::SinceSix => Strategy::Bundler,
            ModuleKind::EcmaScript | ModuleKind::CommonJs | ModuleKind::Legacy => Strategy::Node10,
        }
    }
}
