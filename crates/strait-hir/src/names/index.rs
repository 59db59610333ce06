//! What each file adds to the whole program, and the index over all of that.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use strait_db::{Db, File, JsxMode, ModuleFormat, Program};

use crate::units::unit_source;
use crate::{Declares, Name, UnitId, file_unit, unit};

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct ProgramIndex {
    /// The scripts and `declare global` blocks that declare each name.
    pub(super) globals: FxHashMap<Name, SmallVec<[UnitId; 1]>>,
    pub(super) global_order: Vec<Name>,
    /// The modules with an `export as namespace`.
    pub(super) global_modules: FxHashMap<Name, File>,
    pub(super) modules: FxHashMap<Name, AmbientModule>,
    /// The keys of `modules` that hold a `*`.
    pub(super) patterns: Vec<Name>,
    pub(super) augmentations: Vec<UnitId>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct AmbientModule {
    pub(super) blocks: SmallVec<[UnitId; 1]>,
    pub(super) has_body: bool,
}

impl ProgramIndex {
    pub(super) fn of(db: &dyn Db) -> &ProgramIndex {
        program_index(db, Program::get(db))
    }
}

/// It takes the program, since a query with no argument takes a lock each time that it is asked.
#[salsa::tracked]
fn program_index(db: &dyn Db, program: Program) -> ProgramIndex {
    let _span = tracing::info_span!("program_index").entered();
    let mut index = ProgramIndex::default();
    let files = program.global_files(db);
    let summaries: Vec<_> = files.iter().map(|&file| (file, file_summary(db, file))).collect();
    // Where a name cannot be merged the first declaration stands, and scripts come before `declare global`.
    let of_scripts = summaries.iter().flat_map(|(_, summary)| &summary.globals);
    for &(name, unit) in of_scripts.chain(summaries.iter().flat_map(|(_, summary)| &summary.added_globals)) {
        let units = index.globals.entry(name).or_default();
        if units.is_empty() {
            index.global_order.push(name);
        }
        units.push(unit);
    }
    for (file, summary) in summaries {
        if let Some(name) = summary.global_name {
            index.global_modules.entry(name).or_insert(file);
        }
        for &(block, declares) in &summary.modules {
            let name = block.name(db);
            let module = index.modules.entry(name).or_default();
            if module.blocks.is_empty() && name.contains('*') {
                index.patterns.push(name);
            }
            module.blocks.push(block);
            module.has_body |= declares == Declares::Module;
        }
        index.augmentations.extend(&summary.augmentations);
    }
    index
}

/// The names that a file makes known outside itself, other than by exporting them. Empty for most modules.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct FileSummary {
    globals: Vec<(Name, UnitId)>,
    /// Those of `declare global` blocks.
    added_globals: Vec<(Name, UnitId)>,
    global_name: Option<Name>,
    modules: Vec<(UnitId, Declares)>,
    augmentations: Vec<UnitId>,
}

/// The first global lookup needs this for every file, so it pays to ask for them in parallel beforehand.
#[salsa::tracked]
pub fn file_summary(db: &dyn Db, file: File) -> FileSummary {
    let _span = tracing::debug_span!("file_summary", path = %file.path(db).display()).entered();
    let mut summary = FileSummary::default();
    if file.is_self_contained(db) {
        return summary;
    }
    let is_module = is_module(db, file);
    // Looking at the syntax spares a module from being lowered, and the index from depending on its units.
    if is_module && !strait_project::survey(db, file).reaches_outside() {
        return summary;
    }
    let id = file_unit(db, file);
    let data = unit(db, id);
    if is_module {
        summary.global_name = data.links.global_name;
    } else {
        let top_level = data.bindings.values().filter(|binding| Some(binding.scope) == data.top_level_scope());
        summary.globals.extend(top_level.map(|binding| (binding.name, id)));
    }
    summary.add_blocks(db, id, is_module);
    summary
}

/// Whether a file has a scope of its own, rather than declaring globals.
#[salsa::tracked(returns(copy))]
pub fn is_module(db: &dyn Db, file: File) -> bool {
    if file.is_self_contained(db) {
        return true;
    }
    let survey = strait_project::survey(db, file);
    if survey.has_module_syntax() {
        return true;
    }
    if survey.dialect().is_declaration() {
        return false;
    }
    let options = Program::get(db).options(db);
    let extension = file.path(db).extension().and_then(|extension| extension.to_str());
    options.force_modules
        || file.format(db) == ModuleFormat::EcmaScript
        || matches!(extension, Some("mts" | "cts" | "mjs" | "cjs"))
        || (survey.has_jsx() && matches!(options.jsx, JsxMode::Automatic { .. }))
        || (survey.dialect().is_javascript() && unit(db, file_unit(db, file)).links.is_common_js)
}

impl FileSummary {
    fn add_blocks(&mut self, db: &dyn Db, parent: UnitId, is_in_module: bool) {
        for child in &unit(db, parent).children.list {
            match child.declares {
                Declares::Globals => {
                    self.added_globals
                        .extend(unit(db, child.id).links.export_order.iter().map(|&name| (name, child.id)));
                }
                Declares::Module | Declares::UntypedModule => {
                    if is_in_module {
                        self.augmentations.push(child.id);
                    } else {
                        self.modules.push((child.id, child.declares));
                    }
                    if unit_source(db, child.id).as_ref().is_some_and(|source| source.reaches_outside) {
                        self.add_blocks(db, child.id, true);
                    }
                }
                _ => {}
            }
        }
    }
}
