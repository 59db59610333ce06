//! Where the declarations of each `declare module "name"` inside a module end up.

use rustc_hash::FxHashMap;
use strait_db::{Db, Program};

use super::index::ProgramIndex;
use super::modules::find_module;
use super::resolver::Resolver;
use super::tables::{Tables, View};
use super::{Container, Meaning, Symbol};
use crate::{Name, UnitId, unit};

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Augmentations {
    /// The module or namespace that each block merges with.
    pub(super) targets: FxHashMap<UnitId, Symbol>,
    /// The exports of a block that merge with something that its target only re-exports.
    pub(super) moved: FxHashMap<(UnitId, Name), Symbol>,
    /// Both of those, from the other side.
    pub(super) additions: FxHashMap<Symbol, Vec<Addition>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Addition {
    Block(UnitId),
    Export(UnitId, Name),
}

#[salsa::tracked]
pub(super) fn augmentations(db: &dyn Db, _: Program) -> Augmentations {
    let _span = tracing::info_span!("augmentations").entered();
    let mut all = Augmentations::default();
    for &block in &ProgramIndex::of(db).augmentations {
        let mut resolver = Resolver::new(Tables { db, view: View::Unaugmented });
        let target = match find_module(db, block.file(db), block.name(db)) {
            Ok(module) => resolver.module_value(module, Meaning::Namespace).symbol().unwrap_or(module),
            // No import leads to this symbol, but the block's own names need an owner.
            Err(_) => Symbol::of(db, Container::AmbientModule, block.name(db)),
        };
        all.targets.insert(block, target);
        all.additions.entry(target).or_default().push(Addition::Block(block));

        for &name in &unit(db, block).links.export_order {
            let meanings = [Meaning::Type, Meaning::Namespace, Meaning::Value];
            let existing = meanings.into_iter().find_map(|meaning| resolver.export(target, name, meaning).symbol());
            if let Some(symbol) = existing.filter(|&symbol| symbol != target.member(db, name)) {
                all.moved.insert((block, name), symbol);
                all.additions.entry(symbol).or_default().push(Addition::Export(block, name));
            }
        }
    }
    all
}
