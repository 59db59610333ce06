//! The search through scopes, and along aliases.

use rustc_hash::FxHashMap;
use strait_syntax::ensure_stack;

use super::index::ProgramIndex;
use super::modules::find_module;
use super::tables::{Site, Tables, decls_of};
use super::{Container, Meaning, Resolution, Symbol, SymbolFlags};
use crate::{Decl, Import, Name, Node, Root, ScopeId, UnitId, UnitKind, unit};

/// Answers one question. Each starts with an empty record, so no answer depends on what was asked before.
pub(super) struct Resolver<'db> {
    pub(super) tables: Tables<'db>,
    /// `Missing` for a step that is still under way, which is what ends a cycle.
    answers: FxHashMap<(Step, Meaning), Resolution>,
    /// An import or export written with `type` has been followed to a result.
    pub(super) has_passed_type_only: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Import(UnitId, u32),
    Export(Symbol, Name),
}

impl<'db> Resolver<'db> {
    pub(super) fn new(tables: Tables<'db>) -> Self {
        Resolver { tables, answers: FxHashMap::default(), has_passed_type_only: false }
    }

    /// Looks for a name from the top level of a unit outwards.
    pub(super) fn name(&mut self, mut id: UnitId, name: Name, meaning: Meaning) -> Resolution {
        let db = self.tables.db;
        loop {
            if let Some(found) = self.at_top_level(id, name, meaning) {
                return found;
            }
            let Some(parent) = id.parent(db) else { return self.global(name, meaning) };
            let scope = unit(db, parent).child(id).map(|child| child.scope);
            if let Some(found) = scope.and_then(|scope| self.in_blocks(parent, scope, name, meaning)) {
                return found;
            }
            id = parent;
        }
    }

    /// Looks from `scope` outwards, but not at the top level of a file or namespace.
    pub(super) fn in_blocks(&mut self, id: UnitId, scope: ScopeId, name: Name, meaning: Meaning) -> Option<Resolution> {
        let db = self.tables.db;
        let data = unit(db, id);
        data.scopes_from(scope).filter(|&scope| Some(scope) != data.top_level_scope()).find_map(|scope| {
            let decls = &data[*data[scope].names.get(&name)?].decls;
            let symbol = match decls[0] {
                Decl::TypeParam(param) => {
                    return (meaning == Meaning::Type).then_some(Resolution::ClassTypeParam(id, param));
                }
                Decl::EnumMember(member) => {
                    let Node::Enum(owner) = data.parent(member.into())? else { return None };
                    let owner = match data[owner].binding {
                        Some(binding) => self.name_of_enum(id, data[binding].scope, data[owner].name)?,
                        None => self.tables.unit_symbol(id)?,
                    };
                    owner.member(db, name)
                }
                _ => Symbol::of(db, Container::Block(id, scope), name),
            };
            self.with_meaning(symbol, meaning).or_else(|| self.imported(Site { unit: id, decls }, meaning))
        })
    }

    pub(super) fn global(&mut self, name: Name, meaning: Meaning) -> Resolution {
        let db = self.tables.db;
        let global_this = Symbol::global_this(db);
        if name == global_this.name(db) && meaning != Meaning::Type {
            return Resolution::Symbol(global_this);
        }
        let declared = self.own_export(global_this, name, meaning);
        let module = || ProgramIndex::of(db).global_modules.get(&name).map(|&file| Symbol::of_file(db, file));
        declared.or_else(|| Some(self.module_value(module()?, meaning))).unwrap_or(Resolution::Missing)
    }

    fn name_of_enum(&mut self, id: UnitId, scope: ScopeId, name: Name) -> Option<Symbol> {
        let found = self.in_blocks(id, scope, name, Meaning::Namespace);
        found.or_else(|| self.at_top_level(id, name, Meaning::Namespace))?.symbol()
    }

    fn at_top_level(&mut self, id: UnitId, name: Name, meaning: Meaning) -> Option<Resolution> {
        let db = self.tables.db;
        let data = unit(db, id);
        match data.root {
            Root::Statements { .. } => {}
            Root::Enum(_) if meaning == Meaning::Value => {
                let member = self.own_export(self.tables.unit_symbol(id)?, name, meaning)?;
                return self.tables.flags(member.symbol()?).contains(SymbolFlags::ENUM_MEMBER).then_some(member);
            }
            _ => return None,
        }
        let decls = decls_of(data, data.top_level_binding(name));
        let declared = decls.iter().filter(|decl| !matches!(decl, Decl::Import(_)));
        let mut symbols = declared.map(|&decl| self.tables.top_level_symbol(id, name, decl));
        (symbols.find_map(|symbol| self.with_meaning(symbol, meaning)))
            .or_else(|| self.imported(Site { unit: id, decls }, meaning))
            .or_else(|| self.in_merged_blocks(id, name, meaning))
    }

    /// Looks at what the other declarations of the same module or namespace export.
    fn in_merged_blocks(&mut self, id: UnitId, name: Name, meaning: Meaning) -> Option<Resolution> {
        let db = self.tables.db;
        let owner = self.tables.unit_symbol(id).filter(|owner| owner.container(db) != Container::GlobalThis)?;
        let mut sites = self.tables.sites(owner, name);
        // `export { a as b }` and `exports.b = a` put no `b` in scope.
        sites.retain(|site| {
            let data = unit(db, site.unit);
            let bound = decls_of(data, data.top_level_binding(name));
            site.unit != id && site.unit.kind(db) != UnitKind::Enum && site.decls.iter().any(|it| bound.contains(it))
        });
        self.at_sites(owner, &sites, name, meaning)
    }

    /// Follows the imports of a binding. One that leads nowhere still hides the outer names, whatever the meaning.
    fn imported(&mut self, site: Site<'db>, meaning: Meaning) -> Option<Resolution> {
        let mut imports = site.imports().peekable();
        imports.peek()?;
        let found = imports.find_map(|index| self.import(site.unit, index, meaning).found());
        found.or_else(|| self.leads_nowhere(site).then_some(Resolution::Missing))
    }

    pub(super) fn leads_nowhere(&mut self, site: Site<'db>) -> bool {
        site.imports().all(|index| Meaning::ALL.iter().all(|&it| self.import(site.unit, index, it).found().is_none()))
    }

    pub(super) fn import(&mut self, id: UnitId, index: u32, meaning: Meaning) -> Resolution {
        let db = self.tables.db;
        let links = &unit(db, id).links;
        let answer = self.once(Step::Import(id, index), meaning, |this| match links.imports[index as usize] {
            Import::Named { specifier, name } => this.named_import(id.file(db), specifier, name, meaning),
            Import::Required { specifier, name } => match find_module(db, id.file(db), specifier) {
                Ok(module) => this.export(module, name, meaning),
                Err(resolution) => resolution,
            },
            Import::Module { specifier } => this.whole_module(id.file(db), specifier, meaning),
            Import::Entity(ref path) => this.entity(id, path, meaning),
        });
        self.has_passed_type_only |= answer.found().is_some() && links.type_only.binary_search(&index).is_ok();
        answer
    }

    fn entity(&mut self, id: UnitId, path: &[Name], meaning: Meaning) -> Resolution {
        let meaning_at = |position| if position + 1 == path.len() { meaning } else { Meaning::Namespace };
        let mut current = self.name(id, path[0], meaning_at(0));
        for (position, &name) in path.iter().enumerate().skip(1) {
            current = match current {
                Resolution::Symbol(owner) => self.export(owner, name, meaning_at(position)),
                Resolution::Untyped | Resolution::MissingModule => return current,
                _ => return Resolution::Missing,
            };
        }
        current
    }

    pub(super) fn with_meaning(&self, symbol: Symbol, meaning: Meaning) -> Option<Resolution> {
        self.tables.flags(symbol).has_meaning(meaning).then_some(Resolution::Symbol(symbol))
    }

    pub(super) fn once(
        &mut self,
        step: Step,
        meaning: Meaning,
        take: impl FnOnce(&mut Self) -> Resolution,
    ) -> Resolution {
        if let Some(&answer) = self.answers.get(&(step, meaning)) {
            return answer;
        }
        self.answers.insert((step, meaning), Resolution::Missing);
        let answer = ensure_stack(|| take(self));
        self.answers.insert((step, meaning), answer);
        answer
    }
}
