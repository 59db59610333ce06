//! A symbol's declarations, gathered from the units that hold them. Nothing here follows an alias.

use std::borrow::Cow;

use smallvec::SmallVec;
use strait_db::{Db, Program};

use super::augmentations::{Addition, Augmentations, augmentations};
use super::index::ProgramIndex;
use super::{Container, Declaration, Symbol, SymbolFlags, declarations, first, is_module, symbol_flags, unit_symbol};
use crate::{
    BindingId, DEFAULT_EXPORT, Decl, DeclaratorKind, Declares, Import, Name, Node, PatId, Root, StmtKind, Unit, UnitId,
    UnitKind, file_unit, unit,
};

#[derive(Clone, Copy)]
pub(super) struct Tables<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) view: View,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum View {
    /// The program as it is, from memoised queries.
    Merged,
    /// The program without its augmentations, computed afresh.
    Unaugmented,
}

/// What one declaration of a module, namespace or enum exports under some name.
#[derive(Clone, Copy)]
pub(super) struct Site<'db> {
    pub(super) unit: UnitId,
    pub(super) decls: &'db [Decl],
}

impl<'db> Tables<'db> {
    pub(super) fn merged(db: &'db dyn Db) -> Self {
        Tables { db, view: View::Merged }
    }

    pub(super) fn declarations(self, symbol: Symbol) -> Cow<'db, [Declaration]> {
        match self.view {
            View::Merged => declarations(self.db, symbol).into(),
            View::Unaugmented => self.gather_declarations(symbol).into(),
        }
    }

    pub(super) fn flags(self, symbol: Symbol) -> SymbolFlags {
        match self.view {
            View::Merged => symbol_flags(self.db, symbol),
            View::Unaugmented => self.gather_flags(symbol),
        }
    }

    pub(super) fn unit_symbol(self, id: UnitId) -> Option<Symbol> {
        match self.view {
            View::Merged => unit_symbol(self.db, id),
            View::Unaugmented => self.find_unit_symbol(id),
        }
    }

    fn augmentations(self) -> Option<&'db Augmentations> {
        (self.view == View::Merged).then(|| augmentations(self.db, Program::get(self.db)))
    }

    pub(super) fn gather_declarations(self, symbol: Symbol) -> Vec<Declaration> {
        let (db, name) = (self.db, symbol.name(self.db));
        let block = |unit| Declaration { unit, decl: Decl::Namespace };
        let mut found = Vec::new();
        match symbol.container(db) {
            Container::GlobalThis => {}
            Container::File(file) => found.push(block(file_unit(db, file))),
            Container::AmbientModule => {
                let module = ProgramIndex::of(db).modules.get(&name);
                found.extend(module.iter().flat_map(|module| &module.blocks).copied().map(block));
            }
            Container::Global => found.extend(self.global_sites(name).flat_map(|site| site.declarations(db))),
            Container::Exports(owner) => {
                let sites = self.sites(owner, name).into_iter().filter(|site| self.moved(site.unit, name).is_none());
                found.extend(sites.flat_map(|site| site.declarations(db)));
            }
            Container::Locals(id) => {
                let data = unit(db, id);
                let decls = decls_of(data, data.top_level_binding(name)).iter();
                let locals = decls.filter(|decl| !data.links.exported(name).contains(decl));
                found.extend(locals.filter_map(|&decl| declaration(db, id, decl)));
            }
            Container::Block(id, scope) => {
                // The symbol may be from an earlier revision, in which the unit had more scopes.
                let data = unit(db, id);
                let exists = (scope.into_raw().into_u32() as usize) < data.scopes.len();
                let decls = decls_of(data, exists.then(|| data[scope].names.get(&name).copied()).flatten());
                found.extend(Site { unit: id, decls }.declarations(db));
            }
        }
        for addition in self.augmentations().and_then(|all| all.additions.get(&symbol)).into_iter().flatten() {
            match *addition {
                Addition::Block(id) => found.push(block(id)),
                Addition::Export(id, name) => {
                    found.extend(Site { unit: id, decls: unit(db, id).links.exported(name) }.declarations(db));
                }
            }
        }
        found
    }

    pub(super) fn gather_flags(self, symbol: Symbol) -> SymbolFlags {
        let db = self.db;
        if symbol.is_module(db) || symbol.container(db) == Container::GlobalThis {
            return SymbolFlags::VALUE_NAMESPACE;
        }
        self.declarations(symbol).iter().map(|&declaration| flags_of(db, declaration)).collect()
    }

    /// What a global name is declared as. `None` if it may be an alias.
    pub(super) fn global_flags(self, name: Name) -> Option<SymbolFlags> {
        let of_site = |site: Site| {
            let flags: SymbolFlags = site.declarations(self.db).map(|it| flags_of(self.db, it)).collect();
            site.imports().next().is_none().then_some(flags)
        };
        self.global_sites(name).map(of_site).collect()
    }

    pub(super) fn find_unit_symbol(self, id: UnitId) -> Option<Symbol> {
        let (db, name) = (self.db, id.name(self.db));
        let Some(parent) = id.parent(db) else {
            return is_module(db, id.file(db)).then(|| Symbol::of_file(db, id.file(db)));
        };
        let data = unit(db, parent);
        Some(match data.child(id)?.declares {
            Declares::Nothing => return None,
            Declares::Globals => Symbol::global_this(db),
            Declares::DefaultExport => self.exported_symbol(parent, *DEFAULT_EXPORT),
            Declares::Module | Declares::UntypedModule => {
                let augmented = self.augmentations().and_then(|all| all.targets.get(&id).copied());
                augmented.unwrap_or_else(|| Symbol::of(db, Container::AmbientModule, name))
            }
            Declares::Binding(binding) if Some(data[binding].scope) != data.top_level_scope() => {
                Symbol::of(db, Container::Block(parent, data[binding].scope), name)
            }
            Declares::Binding(_) => self.top_level_symbol(parent, name, Decl::Item(id)),
        })
    }

    /// The symbol that a declaration at the top level of a file or namespace belongs to.
    pub(super) fn top_level_symbol(self, container: UnitId, name: Name, decl: Decl) -> Symbol {
        let db = self.db;
        let is_script = container.kind(db) == UnitKind::File && !is_module(db, container.file(db));
        if is_script || unit(db, container).links.exported(name).contains(&decl) {
            self.exported_symbol(container, name)
        } else {
            Symbol::of(db, Container::Locals(container), name)
        }
    }

    fn exported_symbol(self, container: UnitId, name: Name) -> Symbol {
        match self.unit_symbol(container) {
            Some(owner) => self.symbol_at(owner, container, name),
            None => Symbol::of(self.db, Container::Global, name),
        }
    }

    /// The symbol of what `unit`, a declaration of `owner`, exports as `name`.
    pub(super) fn symbol_at(self, owner: Symbol, unit: UnitId, name: Name) -> Symbol {
        self.moved(unit, name).unwrap_or_else(|| owner.member(self.db, name))
    }

    fn moved(self, unit: UnitId, name: Name) -> Option<Symbol> {
        if unit.kind(self.db) != UnitKind::Namespace {
            return None;
        }
        self.augmentations()?.moved.get(&(unit, name)).copied()
    }

    /// The declarations of `owner` that export `name` other than by `export *`.
    pub(super) fn sites(self, owner: Symbol, name: Name) -> SmallVec<[Site<'db>; 2]> {
        if owner.container(self.db) == Container::GlobalThis {
            return self.global_sites(name).collect();
        }
        let site = |it: &Declaration| {
            let decls = match it.decl {
                Decl::Namespace => unit(self.db, it.unit).links.exports.get(&name)?,
                Decl::Enum(id) => {
                    let data = unit(self.db, it.unit);
                    &data[*data[data[id].scope].names.get(&name)?].decls
                }
                _ => return None,
            };
            Some(Site { unit: it.unit, decls })
        };
        self.declarations(owner).iter().filter_map(site).collect()
    }

    /// The names for which `sites` finds something. One may come more than once.
    pub(super) fn own_export_names(self, owner: Symbol) -> Vec<Name> {
        if owner.container(self.db) == Container::GlobalThis {
            return ProgramIndex::of(self.db).global_order.clone();
        }
        let mut names = Vec::new();
        for it in self.declarations(owner).iter() {
            match it.decl {
                Decl::Namespace => names.extend(&unit(self.db, it.unit).links.export_order),
                Decl::Enum(id) => {
                    let data = unit(self.db, it.unit);
                    names.extend(data[id].members.iter().filter_map(|&member| data[member].key.name()));
                }
                _ => {}
            }
        }
        names
    }

    fn global_sites(self, name: Name) -> impl Iterator<Item = Site<'db>> {
        ProgramIndex::of(self.db).globals.get(&name).into_iter().flatten().map(move |&id| {
            let data = unit(self.db, id);
            let decls = match id.kind(self.db) {
                UnitKind::File => decls_of(data, data.top_level_binding(name)),
                _ => data.links.exported(name),
            };
            Site { unit: id, decls }
        })
    }
}

impl<'db> Site<'db> {
    pub(super) fn declarations(self, db: &'db dyn Db) -> impl Iterator<Item = Declaration> {
        self.decls.iter().filter_map(move |&decl| declaration(db, self.unit, decl))
    }

    pub(super) fn imports(self) -> impl Iterator<Item = u32> {
        self.decls.iter().filter_map(|decl| if let Decl::Import(index) = *decl { Some(index) } else { None })
    }
}

pub(super) fn decls_of(unit: &Unit, binding: Option<BindingId>) -> &[Decl] {
    binding.map_or(&[], |binding| &unit[binding].decls)
}

/// What a unit of some kind declares, which is known without lowering it.
pub(crate) fn root_decl(kind: UnitKind) -> Option<Decl> {
    Some(match kind {
        UnitKind::File | UnitKind::Namespace => Decl::Namespace,
        UnitKind::Class => Decl::Class(first()),
        UnitKind::Interface => Decl::Interface(first()),
        UnitKind::TypeAlias => Decl::TypeAlias(first()),
        UnitKind::Enum => Decl::Enum(first()),
        UnitKind::Function => Decl::Function(first()),
        UnitKind::Annotation => return None,
    })
}

fn declaration(db: &dyn Db, unit: UnitId, decl: Decl) -> Option<Declaration> {
    match decl {
        Decl::Import(_) | Decl::TypeParam(_) => None,
        Decl::Item(item) => Some(Declaration { unit: item, decl: root_decl(item.kind(db))? }),
        decl => Some(Declaration { unit, decl }),
    }
}

fn flags_of(db: &dyn Db, it: Declaration) -> SymbolFlags {
    match it.decl {
        Decl::Variable(pat) => variable_flags(unit(db, it.unit), pat),
        Decl::Function(_) => SymbolFlags::FUNCTION,
        Decl::Class(_) => SymbolFlags::CLASS,
        Decl::Interface(_) => SymbolFlags::INTERFACE,
        Decl::TypeAlias(_) => SymbolFlags::TYPE_ALIAS,
        Decl::Enum(_) => SymbolFlags::ENUM,
        Decl::EnumMember(_) => SymbolFlags::ENUM_MEMBER,
        Decl::Namespace if holds_value(db, it.unit) => SymbolFlags::VALUE_NAMESPACE,
        Decl::Namespace => SymbolFlags::TYPE_NAMESPACE,
        Decl::Expr(_) => SymbolFlags::EXPORTED_VALUE,
        Decl::TypeParam(_) | Decl::Item(_) | Decl::Import(_) => SymbolFlags::empty(),
    }
}

fn variable_flags(unit: &Unit, pat: PatId) -> SymbolFlags {
    let mut ancestors = std::iter::successors(Some(Node::Pat(pat)), |&node| unit.parent(node));
    match ancestors.find_map(|node| if let Node::Declarator(id) = node { Some(unit[id].kind) } else { None }) {
        Some(DeclaratorKind::Const) => SymbolFlags::CONST,
        Some(DeclaratorKind::Let | DeclaratorKind::Catch) => SymbolFlags::LET,
        Some(DeclaratorKind::Var | DeclaratorKind::Parameter) | None => SymbolFlags::VAR,
    }
}

/// Whether a namespace block leaves anything behind at run time.
#[salsa::tracked(returns(copy))]
fn holds_value(db: &dyn Db, namespace: UnitId) -> bool {
    let data = unit(db, namespace);
    let Root::Statements { body, .. } = &data.root else { return false };
    let is_value = |kind: &StmtKind| match *kind {
        StmtKind::Empty | StmtKind::TypeDeclaration(_) => false,
        StmtKind::Item(item) => match item.kind(db) {
            UnitKind::Interface | UnitKind::TypeAlias => false,
            UnitKind::Namespace => holds_value(db, item),
            _ => true,
        },
        _ => true,
    };
    // An alias for something outside may be a value. For something inside, the statements tell.
    let may_be_value = |decl: &Decl| match decl {
        Decl::Import(index) => match &data.links.imports[*index as usize] {
            Import::Entity(path) if path.len() == 1 => {
                let local = decls_of(data, data.top_level_binding(path[0]));
                local.iter().all(|decl| matches!(decl, Decl::Import(_)))
            }
            _ => true,
        },
        _ => false,
    };
    body.iter().any(|&stmt| is_value(&data[stmt].kind)) || data.links.exports.values().flatten().any(may_be_value)
}
