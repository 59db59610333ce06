//! Name resolution across units and files, with merging.
//!
//! The queries here are firewalls: each is memoised on one question, so those who ask run again only if the answer
//! changes. Behind them are three layers, none of which calls back into the one above, so salsa never sees a cycle:
//!
//! - `index` lists the units that declare globals and ambient modules.
//! - `tables` gathers a symbol's declarations from the units that hold them, and follows no alias.
//! - `resolver` searches scopes and follows imports and re-exports, with a record of its own to end cycles.
//!
//! An augmentation adds declarations to a symbol that is found by following aliases. To break that circle,
//! `augmentations` runs the resolver once over tables that leave all augmentations out.

mod augmentations;
mod index;
mod modules;
mod resolver;
mod stars;
mod symbol;
mod tables;

pub use index::{FileSummary, file_summary, is_module};
use la_arena::Idx;
use strait_db::{Db, File};
pub use symbol::*;
pub(crate) use tables::root_decl;

use self::resolver::Resolver;
use self::tables::Tables;
use crate::{BindingId, Decl, Declares, Name, Pat, Root, TypeParamId, UnitId, UnitKind, unit};

/// Resolves a name that is free in `unit`. The result depends on no more than what it resolves to.
pub fn resolve_free_name(db: &dyn Db, unit: UnitId, name: Name, meaning: Meaning) -> Resolution {
    // Units with no names to offer are passed over, so that all the functions of a file share one answer.
    let mut current = unit;
    loop {
        match current.kind(db) {
            UnitKind::File | UnitKind::Namespace => break,
            UnitKind::Enum if meaning == Meaning::Value => break,
            UnitKind::Class if current != unit && meaning == Meaning::Type => {
                if let Some(param) = class_type_param(db, current, name) {
                    return Resolution::ClassTypeParam(current, param);
                }
            }
            _ => {}
        }
        let Some(parent) = current.parent(db) else { break };
        current = parent;
    }
    resolve_in_unit(db, current, name, meaning)
}

/// Resolves a binding of `unit` that is not a type parameter.
pub fn resolve_binding(db: &dyn Db, unit: UnitId, binding: BindingId, meaning: Meaning) -> Resolution {
    let binding = &crate::unit(db, unit)[binding];
    let in_blocks = Resolver::new(Tables::merged(db)).in_blocks(unit, binding.scope, binding.name, meaning);
    in_blocks.unwrap_or_else(|| resolve_free_name(db, unit, binding.name, meaning))
}

#[salsa::tracked(returns(copy))]
pub fn resolve_global(db: &dyn Db, name: Name, meaning: Meaning) -> Option<Symbol> {
    Resolver::new(Tables::merged(db)).global(name, meaning).symbol()
}

/// The module that a specifier in `file` names or, if it has an `export =`, the target of that.
#[salsa::tracked(returns(copy))]
pub fn resolve_module(db: &dyn Db, file: File, specifier: Name, meaning: Meaning) -> Resolution {
    Resolver::new(Tables::merged(db)).whole_module(file, specifier, meaning)
}

/// What `module.exports` stands for in `file`, if that is a CommonJS module.
#[salsa::tracked(returns(copy))]
pub fn resolve_own_exports(db: &dyn Db, file: File) -> Option<Resolution> {
    let is_common_js = crate::unit(db, crate::file_unit(db, file)).links.is_common_js;
    is_common_js.then(|| Resolver::new(Tables::merged(db)).module_value(Symbol::of_file(db, file), Meaning::Value))
}

/// What `import { name } from "specifier"` in `file` would stand for.
#[salsa::tracked(returns(copy))]
pub fn resolve_import(db: &dyn Db, file: File, specifier: Name, name: Name, meaning: Meaning) -> Resolution {
    Resolver::new(Tables::merged(db)).named_import(file, specifier, name, meaning)
}

/// Looks in the exports of a module, namespace, enum or `globalThis`, through `export *`.
#[salsa::tracked(returns(copy))]
pub fn resolve_export(db: &dyn Db, owner: Symbol, name: Name, meaning: Meaning) -> Resolution {
    let _span = tracing::trace_span!("resolve_export", name = name.as_str(), ?meaning).entered();
    Resolver::new(Tables::merged(db)).export(owner, name, meaning)
}

/// The export as a property of the module's object, which it is not if it is passed on as a type only.
#[salsa::tracked(returns(copy))]
pub fn resolve_run_time_export(db: &dyn Db, owner: Symbol, name: Name) -> Resolution {
    let mut resolver = Resolver::new(Tables::merged(db));
    let export = resolver.export(owner, name, Meaning::Value);
    if resolver.has_passed_type_only { Resolution::Missing } else { export }
}

/// Every name that `resolve_export` might find, whatever its meaning, in declaration order.
#[salsa::tracked(returns(deref))]
pub fn export_names(db: &dyn Db, owner: Symbol) -> Vec<Name> {
    Resolver::new(Tables::merged(db)).export_names(owner)
}

/// The members of `globalThis`, and the flags of those that are symbols. There are thousands, of which a program
/// uses few, so they are found with no query for each.
#[salsa::tracked(returns(deref))]
pub fn global_values(db: &dyn Db) -> Vec<(Name, Resolution, SymbolFlags)> {
    let owner = Symbol::global_this(db);
    let value = |&name: &Name| match Tables::merged(db).global_flags(name) {
        Some(flags) => {
            flags.has_meaning(Meaning::Value).then(|| (name, Resolution::Symbol(owner.member(db, name)), flags))
        }
        None => Some((name, resolve_export(db, owner, name, Meaning::Value), SymbolFlags::empty())),
    };
    export_names(db, owner).iter().filter_map(value).collect()
}

/// In merge order, augmentations included.
#[salsa::tracked(returns(deref))]
pub fn declarations(db: &dyn Db, symbol: Symbol) -> Vec<Declaration> {
    Tables::merged(db).gather_declarations(symbol)
}

#[salsa::tracked(returns(copy))]
pub fn symbol_flags(db: &dyn Db, symbol: Symbol) -> SymbolFlags {
    Tables::merged(db).gather_flags(symbol)
}

/// The symbol that the root of a unit declares. `None` for a script, an annotation, a member or an expression.
#[salsa::tracked(returns(copy))]
pub fn unit_symbol(db: &dyn Db, unit: UnitId) -> Option<Symbol> {
    Tables::merged(db).find_unit_symbol(unit)
}

/// The binding that holds the first declaration of a symbol as a variable, function, class or enum.
#[salsa::tracked(returns(copy))]
pub fn binding_of_symbol(db: &dyn Db, symbol: Symbol) -> Option<(UnitId, BindingId)> {
    let (id, decl) = declarations(db, symbol).iter().find_map(|it| {
        matches!(it.decl, Decl::Variable(_) | Decl::Function(_) | Decl::Class(_) | Decl::Enum(_))
            .then_some((it.unit, it.decl))
    })?;
    if root_decl(id.kind(db)) == Some(decl) && unit_symbol(db, id) == Some(symbol) {
        let parent = id.parent(db)?;
        let Declares::Binding(binding) = unit(db, parent).child(id)?.declares else { return None };
        return Some((parent, binding));
    }
    let data = unit(db, id);
    let binding = match (decl, symbol.container(db)) {
        (Decl::Variable(pat), _) => match data[pat] {
            Pat::Name { binding, .. } => binding,
            _ => return None,
        },
        (Decl::Class(class), _) => data[class].binding?,
        (_, Container::Block(_, scope)) => *data[scope].names.get(&symbol.name(db))?,
        _ => data.top_level_binding(symbol.name(db))?,
    };
    Some((id, binding))
}

#[salsa::tracked(returns(copy))]
fn resolve_in_unit(db: &dyn Db, unit: UnitId, name: Name, meaning: Meaning) -> Resolution {
    let _span = tracing::trace_span!("resolve_name", name = name.as_str(), ?meaning).entered();
    Resolver::new(Tables::merged(db)).name(unit, name, meaning)
}

#[salsa::tracked(returns(copy))]
fn class_type_param(db: &dyn Db, class: UnitId, name: Name) -> Option<TypeParamId> {
    let data = unit(db, class);
    let Root::Class(root) = data.root else { return None };
    data[root].type_params.iter().copied().find(|&param| data[param].name == name)
}

/// The declaration that a unit is made from.
fn first<T>() -> Idx<T> {
    Idx::from_raw(0.into())
}
