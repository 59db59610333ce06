//! Names that nothing in the project defines: a variable, a member of a class, or an export.
//!
//! A run notes each name that is not listed where it is looked up. Only then is the rest of the project asked, which
//! may give it in ways that no table has: by a write from elsewhere, a mixin, or an environment that is out of sight.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, File, FileRole, Program};
use strait_hir::{Meaning, Name, assigned_free_names, file_unit, is_module, resolve_global, unit, units_that_run};
use strait_models::{is_global_object, is_platform_global};
use strait_ops::{
    Body, Constant, FuncId, Holder, Key, MentionKind, Op, Temp, Term, files_mentioning, functions_of, unit_ops,
};
use strait_syntax::DirectiveKind;

use crate::callees::{Scope, bases_of, class_of, has_unseen_base, links, subclasses_of, tables_about};

/// A module that takes more names for granted is written for a host that gives them.
const MAX_SLIPS: usize = 4;

/// Whether a name that `file` uses is defined by nothing.
pub(crate) fn is_undefined(db: &dyn Db, file: File, scope: Scope, name: Name) -> bool {
    is_read_whole(db, file)
        && match scope {
            Scope::Global => is_undeclared(db, file, name),
            Scope::Members(holder @ Holder::Literal(..)) => {
                holder.function().file(db) != file && is_closed_export(db, holder) && !is_written(db, name)
            }
            Scope::Members(holder) => is_no_member(db, holder, name),
            Scope::Exports(module) => has_fixed_exports(db, module) && !is_written(db, name),
        }
}

/// Syntax that the parser does not know, such as Flow's, leaves stray names and loses declarations.
#[salsa::tracked(returns(copy))]
pub(crate) fn is_read_whole(db: &dyn Db, file: File) -> bool {
    strait_project::survey(db, file).errors().is_empty()
}

fn is_written(db: &dyn Db, name: Name) -> bool {
    !files_mentioning(db, MentionKind::Write, name).is_empty()
}

fn bodies_in(db: &dyn Db, file: File) -> impl Iterator<Item = (FuncId, &Body)> {
    functions_of(db, file).iter().filter_map(move |&it| Some((it, &**unit_ops(db, it.unit(db)).body(it)?)))
}

/// What a file, or all the JavaScript of a project, does with names that are no platform's.
#[derive(Default, PartialEq, Eq)]
struct Names {
    /// How many files read each with no declaration.
    free: FxHashMap<Name, u32>,
    /// Those that are taken to be globals: assigned, asked about with `typeof`, or listed in a comment.
    globals: FxHashSet<Name>,
    imported: FxHashSet<Name>,
    /// What a mixin, or a class that is made at run time, may give to any class: all members and exports, and the texts
    /// that calls are given.
    members: FxHashSet<Name>,
    /// Of a file: whether it runs a text as code.
    evaluates: bool,
}

#[salsa::tracked]
fn names_in(db: &dyn Db, file: File) -> Names {
    let (mut names, top_level) = (Names::default(), file_unit(db, file));
    for (_, body) in bodies_in(db, file) {
        let global = |it: Temp| if let Op::Global(name) = body.ops[it.index()] { Some(name) } else { None };
        let text =
            |it: &Temp| if let Op::Constant(Constant::String(text)) = body.ops[it.index()] { Some(text) } else { None };
        for op in &body.ops {
            match *op {
                Op::Global(name) if strait_models::evaluates_text(name) => names.evaluates = true,
                Op::Global(name) if !is_platform_global(&name) => _ = names.free.insert(name, 1),
                Op::Call(ref call) => names.members.extend(call.arguments.iter().filter_map(text)),
                Op::TypeOf(operand) => names.globals.extend(global(operand)),
                Op::Store { object, key: Key::Name(name), .. } if global(object).is_some_and(is_global_object) => {
                    names.globals.insert(name);
                }
                _ => {}
            }
        }
    }
    let own = unit(db, top_level);
    let is_own = |name: &Name| own.top_level_binding(*name).is_some();
    names.globals.extend(assigned_free_names(db, top_level).keys().filter(|name| !is_own(name)));
    for directive in strait_project::survey(db, file).directives() {
        if let DirectiveKind::Globals(listed) = &directive.kind {
            names.globals.extend(listed.iter().map(|name| Name::from(&**name)));
        }
    }
    for unit in std::iter::once(top_level).chain(units_that_run(db, file).iter().copied()) {
        let tables = &unit_ops(db, unit).tables;
        let imports = tables.definitions.iter().filter(|it| is_import(&it.1.value));
        names.imported.extend(imports.map(|it| it.0.name));
        names.members.extend(tables.members.keys().map(|it| it.1).chain(tables.exports.keys().copied()));
    }
    names
}

fn is_import(term: &Term) -> bool {
    matches!(term, Term::Module(..)) || matches!(term, Term::Member(owner, _) if matches!(**owner, Term::Module(..)))
}

#[salsa::tracked]
fn names_in_project(db: &dyn Db) -> Names {
    let mut all = Names::default();
    for &file in Program::get(db).files(db).iter().filter(|file| file.role(db) == FileRole::Source) {
        let own = names_in(db, file);
        own.free.keys().for_each(|&name| *all.free.entry(name).or_default() += 1);
        all.globals.extend(&own.globals);
        all.imported.extend(&own.imported);
        all.members.extend(&own.members);
    }
    all
}

fn is_global(db: &dyn Db, name: Name) -> bool {
    resolve_global(db, name, Meaning::Value).is_some() || names_in_project(db).globals.contains(&name)
}

/// A page's other scripts, a bundler or a framework may give any global. So there has to be a sign that this name is
/// meant for a variable: it is one elsewhere, and no other file takes it for granted.
fn is_undeclared(db: &dyn Db, file: File, name: Name) -> bool {
    if names_in(db, file).evaluates || names_in(db, file).globals.contains(&name) || is_global(db, name) {
        return false;
    }
    // CommonJS has no auto-imports, so what a required module exports has been left out of the `require`.
    let exports_it =
        |&it: &File| it.role(db) == FileRole::Source && unit(db, file_unit(db, it)).links.exports.contains_key(&name);
    if unit(db, file_unit(db, file)).links.is_common_js && file.resolutions(db).values().any(exports_it) {
        return true;
    }
    if is_shared(db, name) {
        return false;
    }
    let is_local = bodies_in(db, file).any(|(_, body)| body.locals.iter().any(|it| it.variable.name == name));
    let is_self_sufficient = || {
        let slips = names_in(db, file).free.keys().filter(|&&it| !is_global(db, it));
        is_module(db, file)
            && unit(db, file_unit(db, file)).links.component.is_none()
            && slips.enumerate().all(|(earlier, &it)| earlier < MAX_SLIPS && !is_shared(db, it))
    };
    let is_spelled_as_local = name.starts_with(|it: char| it.is_lowercase());
    match is_spelled_as_local {
        true => is_local || is_self_sufficient(),
        false => names_in_project(db).imported.contains(&name) && is_self_sufficient() && !is_written(db, name),
    }
}

fn is_shared(db: &dyn Db, name: Name) -> bool {
    names_in_project(db).free.get(&name).is_some_and(|&files| files > 1)
}

fn is_no_member(db: &dyn Db, holder: Holder, name: Name) -> bool {
    let class = holder.function();
    if class_of(db, class).is_none() || has_unseen_base(db, class) || is_on_every_function(holder, name) {
        return false;
    }
    let family = [&[class][..], &bases_of(db, class), subclasses_of(db, class)].concat();
    // Where no constructor makes the object, whatever loads the class may furnish it.
    let is_constructed = family.iter().any(|&it| class_of(db, it).is_some_and(|it| it.constructor.is_some()));
    is_constructed
        && family.iter().all(|&it| is_closed_class(db, it))
        && !is_written(db, name)
        && !names_in_project(db).members.contains(&name)
}

fn is_on_every_function(holder: Holder, name: Name) -> bool {
    matches!(holder, Holder::Static(_)) && strait_models::is_on_every_function(&name)
}

/// Whether a class's code gives it members only by their names.
#[salsa::tracked(returns(copy))]
fn is_closed_class(db: &dyn Db, class: FuncId) -> bool {
    let file = class.file(db);
    let is_open = |holder| tables_about(db, class).any(|tables| tables.open.contains(&holder));
    let opens = |&function: &FuncId| {
        links(db, function).as_ref().is_some_and(|links| {
            let ops = &links.body.ops;
            let is_own = links.holder.is_some_and(|it| it.function() == class) || links.holder.is_none();
            let is_object = |it: Temp| match ops[it.index()] {
                Op::This => is_own,
                Op::Load { key: Key::Name(name), .. } => name == "prototype",
                Op::Read(slot) => links.is_object_of(slot, class),
                _ => false,
            };
            ops.iter().any(|op| match op {
                Op::Call(call) => call.arguments.iter().any(|&it| is_object(it)) && !links.only_binds(call),
                Op::Store { object, key: Key::Computed(_), .. } => is_object(*object),
                _ => false,
            })
        })
    };
    unit(db, file_unit(db, file)).is_javascript
        && is_read_whole(db, file)
        && class_of(db, class).is_some_and(|it| !it.is_decorated)
        && !is_open(Holder::Instance(class))
        && !functions_of(db, file).iter().any(opens)
}

/// Whether a literal is written as the whole of its module's exports, with nothing but named members.
fn is_closed_export(db: &dyn Db, holder: Holder) -> bool {
    let file = holder.function().file(db);
    let tables = &unit_ops(db, file_unit(db, file)).tables;
    tables.exports.get(&strait_hir::EXPORT_ASSIGNMENT) == Some(&Term::Literal(holder))
        && !tables.open.contains(&holder)
        && has_fixed_exports(db, file)
}

/// Whether a module's exports are all written out.
#[salsa::tracked(returns(copy))]
fn has_fixed_exports(db: &dyn Db, file: File) -> bool {
    let top_level = unit(db, file_unit(db, file));
    let opens = |(_, body): (FuncId, &Body)| {
        let is_exports = |it: &Temp| match body.ops[it.index()] {
            Op::Global(name) | Op::Load { key: Key::Name(name), .. } => matches!(name.as_str(), "exports" | "module"),
            _ => false,
        };
        body.ops.iter().any(|op| match op {
            Op::Call(call) => call.arguments.iter().any(is_exports),
            Op::Store { object, key: Key::Computed(_), .. } | Op::Assign(_, object) => is_exports(object),
            // A compiler lets a module have both kinds of export.
            Op::Store { object, .. } => is_exports(object) && !top_level.links.is_common_js,
            _ => false,
        })
    };
    top_level.is_javascript
        && is_read_whole(db, file)
        && top_level.links.component.is_none()
        && top_level.links.star_exports.is_empty()
        && !top_level.links.exports.is_empty()
        && !bodies_in(db, file).any(opens)
}
