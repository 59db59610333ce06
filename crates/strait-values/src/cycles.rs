//! Two modules that import each other. The one that is loaded second runs first, with the other's variables still in
//! their dead zone.

use rustc_hash::FxHashMap;
use strait_db::{Db, File, FileRole, Program};
use strait_hir::{file_unit, unit};
use strait_ops::{FuncId, Op, Temp, functions_of};

use crate::analysis::{Task, analysis};
use crate::callees::links;
use crate::fault::{Fault, Frequency, Origin, Source, Usage, Witness};
use crate::findings::{Finding, cause_of};
use crate::verdict::{Confidence, Rule};

pub(crate) fn imports(db: &dyn Db, importer: File, imported: File) -> bool {
    importer.resolutions(db).values().any(|&file| file == imported)
}

/// What a file's top level reads of a module that is waiting for it to load.
pub(crate) fn cycle_findings(db: &dyn Db, file: File) -> Vec<Finding> {
    let top_level = FuncId::root(db, file_unit(db, file));
    let finding = |&(variable, witness): &(strait_ops::Variable, Witness)| {
        let other = variable.owner.file(db);
        let body = &links(db, variable.owner).as_ref().filter(|_| is_loaded_first(db, other, file))?.body;
        let is_declaration =
            |op: &Op| matches!(*op, Op::Declare(slot) if body.locals[slot.index()].variable == variable);
        let declared_at = Temp(body.ops.iter().position(is_declaration)? as u32);
        let usage = Usage { sink: strait_ops::Sink::Operand, trust: Default::default(), witness };
        let origin = Origin::local(Source::Undeclared, variable.name);
        let fault = Fault::new(origin, Witness { at: declared_at, inner: None }, usage, Frequency::Always);
        let cause = cause_of(db, variable.owner, &fault);
        Some(Finding::new(db, top_level, usage, (Rule::EarlyUse, Confidence::Shown), cause))
    };
    analysis(db, Task::whole(db, top_level)).imported_reads.iter().filter_map(finding).collect()
}

/// Whether every way into the two goes through `first`, which then loads `second`.
fn is_loaded_first(db: &dyn Db, first: File, second: File) -> bool {
    let others =
        |file| importers(db).get(&file).into_iter().flatten().copied().filter(|&it| it != first && it != second);
    let position = |importer: File, file| {
        let references = strait_project::survey(db, importer).module_references();
        references.iter().position(|it| importer.resolutions(db).get(&*it.specifier) == Some(&file))
    };
    let enters_by_first = |importer| {
        position(importer, first).is_some_and(|own| Some(own) < position(importer, second)) && uses(db, importer, first)
    };
    others(second).all(enters_by_first)
        && others(first).any(|importer| uses(db, importer, first))
        && uses(db, first, second)
}

/// Whether a module loads another when it runs. An import that is only used as a type does not.
fn uses(db: &dyn Db, importer: File, imported: File) -> bool {
    let own = &unit(db, file_unit(db, importer)).links;
    let is_it = |specifier: &strait_hir::Name| importer.resolutions(db).get(specifier.as_str()) == Some(&imported);
    let mut variables =
        functions_of(db, importer).iter().filter_map(|&it| links(db, it).as_ref()).flat_map(|it| &it.variables);
    !own.is_common_js
        && (own.star_exports.iter().any(is_it) || variables.any(|it| it.variable.owner.file(db) == imported))
}

#[salsa::tracked]
fn importers(db: &dyn Db) -> FxHashMap<File, Vec<File>> {
    let mut importers = FxHashMap::<File, Vec<File>>::default();
    for &file in Program::get(db).files(db).iter().filter(|file| file.role(db) == FileRole::Source) {
        file.resolutions(db).values().for_each(|&imported| importers.entry(imported).or_default().push(file));
    }
    importers
}
