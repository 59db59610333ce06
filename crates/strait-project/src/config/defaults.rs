//! The defaults that TypeScript 6 changed.

use super::{Edition, ModuleKind, Strategy};
use crate::standard_library::InstalledLibraries;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Defaults {
    BeforeSix,
    SinceSix,
}

impl Defaults {
    pub(super) fn of(typescript: Option<&InstalledLibraries>) -> Defaults {
        if typescript.is_some_and(|it| it.version.major() < 6) { Defaults::BeforeSix } else { Defaults::SinceSix }
    }

    pub(super) fn is_strict(self) -> bool {
        self == Defaults::SinceSix
    }

    pub(super) fn types(self) -> Vec<String> {
        match self {
            Defaults::BeforeSix => vec!["*".to_owned()],
            Defaults::SinceSix => Vec::new(),
        }
    }

    pub(super) fn target(self, module: Option<ModuleKind>) -> Edition {
        match (self, module) {
            (Defaults::SinceSix, _) => Edition::Year(2025),
            (Defaults::BeforeSix, Some(ModuleKind::Node16)) => Edition::Year(2022),
            (Defaults::BeforeSix, Some(ModuleKind::Node20)) => Edition::Year(2023),
            (Defaults::BeforeSix, Some(ModuleKind::NodeNext)) => Edition::Next,
            (Defaults::BeforeSix, _) => Edition::Es5,
        }
    }

    pub(super) fn strategy(self, module: ModuleKind) -> Strategy {
        match module {
            ModuleKind::Node16 | ModuleKind::Node20 | ModuleKind::NodeNext => Strategy::Node16,
            ModuleKind::Preserve => Strategy::Bundler,
            ModuleKind::EcmaScript | ModuleKind::CommonJs if self == Defaults::SinceSix => Strategy::Bundler,
            ModuleKind::EcmaScript | ModuleKind::CommonJs | ModuleKind::Legacy => Strategy::Node10,
        }
    }
}
