//! Finding modules, and looking at them from outside.

use rustc_hash::FxHashSet;
use strait_db::{Db, File, ModuleFormat};

use super::index::ProgramIndex;
use super::resolver::{Resolver, Step};
use super::tables::Site;
use super::{Container, Meaning, Resolution, Symbol, SymbolFlags, is_module};
use crate::{DEFAULT_EXPORT, EXPORT_ASSIGNMENT, Name, file_unit, unit};

/// The module that a specifier names, or else what every import from it resolves to.
pub(super) fn find_module(db: &dyn Db, importer: File, specifier: Name) -> Result<Symbol, Resolution> {
    let index = ProgramIndex::of(db);
    let ambient = |name: Name| match index.modules[&name].has_body {
        true => Ok(Symbol::of(db, Container::AmbientModule, name)),
        false => Err(Resolution::Untyped),
    };
    let is_relative = matches!(specifier.split('/').next(), Some("." | ".."));
    if !is_relative && index.modules.contains_key(&specifier) {
        return ambient(specifier);
    }
    if let Some(&file) = importer.resolutions(db).get(specifier.as_str()) {
        return if is_module(db, file) { Ok(Symbol::of_file(db, file)) } else { Err(Resolution::MissingModule) };
    }
    let matches = index.patterns.iter().filter_map(|&pattern| {
        let (prefix, suffix) = pattern.split_once('*')?;
        specifier.strip_prefix(prefix)?.ends_with(suffix).then_some((pattern, prefix.len()))
    });
    // The longest prefix wins, and among those the first.
    matches.rev().max_by_key(|&(_, prefix)| prefix).map_or(Err(Resolution::MissingModule), |(name, _)| ambient(name))
}

impl<'db> Resolver<'db> {
    pub(super) fn whole_module(&mut self, importer: File, specifier: Name, meaning: Meaning) -> Resolution {
        match find_module(self.tables.db, importer, specifier) {
            Ok(module) => self.module_value(module, meaning),
            Err(resolution) => resolution,
        }
    }

    pub(super) fn named_import(&mut self, importer: File, specifier: Name, name: Name, meaning: Meaning) -> Resolution {
        match find_module(self.tables.db, importer, specifier) {
            Ok(module) if name == *DEFAULT_EXPORT && self.is_own_default(importer, module) => {
                self.module_value(module, meaning)
            }
            Ok(module) => self.export(module, name, meaning),
            Err(resolution) => resolution,
        }
    }

    /// The module itself, or the target of its `export =`.
    pub(super) fn module_value(&mut self, module: Symbol, meaning: Meaning) -> Resolution {
        let sites = self.tables.sites(module, *EXPORT_ASSIGNMENT);
        let assigned = self.at_sites(module, &sites, *EXPORT_ASSIGNMENT, meaning);
        assigned.unwrap_or(match meaning {
            Meaning::Value if sites.is_empty() => Resolution::Symbol(module),
            // Beside `module.exports`, a module may export typedefs.
            Meaning::Namespace => Resolution::Symbol(module),
            _ => Resolution::Missing,
        })
    }

    pub(super) fn export(&mut self, owner: Symbol, name: Name, meaning: Meaning) -> Resolution {
        let db = self.tables.db;
        if owner.container(db) == Container::GlobalThis {
            return self.global(name, meaning);
        }
        // The framework makes a component's default export, and may add others.
        let is_component = is_component(db, owner);
        if is_component && name == *DEFAULT_EXPORT {
            return Resolution::MissingModule;
        }
        self.once(Step::Export(owner, name), meaning, |this| {
            let mut found = this.own_export(owner, name, meaning);
            if owner.is_module(db) {
                found = found.or_else(|| this.assigned_export(owner, name, meaning));
                found = found.or_else(|| this.star_export(owner, name, meaning));
            } else if let Some(module) = assigning_module(db, owner) {
                found = found.or_else(|| this.own_export(module, name, meaning));
            }
            let is_unknown = is_component && name != *EXPORT_ASSIGNMENT && this.tables.sites(owner, name).is_empty();
            found.unwrap_or(if is_unknown { Resolution::MissingModule } else { Resolution::Missing })
        })
    }

    pub(super) fn export_names(&mut self, owner: Symbol) -> Vec<Name> {
        let db = self.tables.db;
        let mut names = Vec::from_iter(is_component(db, owner).then_some(*DEFAULT_EXPORT));
        let mut visited = FxHashSet::default();
        let mut pending = vec![owner];
        while let Some(owner) = pending.pop() {
            if !visited.insert(owner) {
                continue;
            }
            names.extend(self.tables.own_export_names(assigning_module(db, owner).unwrap_or(owner)));
            if owner.is_module(db) {
                let stars = self.tables.star_exports(owner);
                names.extend(&stars.order);
                pending.extend(stars.assigned.iter().rev());
                pending.extend(self.module_value(owner, Meaning::Namespace).symbol());
            }
        }
        let mut seen = FxHashSet::from_iter([*EXPORT_ASSIGNMENT]);
        names.retain(|&name| seen.insert(name));
        names
    }

    /// Looks at what the declarations of `owner` export by name.
    pub(super) fn own_export(&mut self, owner: Symbol, name: Name, meaning: Meaning) -> Option<Resolution> {
        self.at_sites(owner, &self.tables.sites(owner, name), name, meaning)
    }

    pub(super) fn at_sites(
        &mut self,
        owner: Symbol,
        sites: &[Site<'db>],
        name: Name,
        meaning: Meaning,
    ) -> Option<Resolution> {
        let tables = self.tables;
        // A lone `export default function name` goes by its name, which a namespace may add to.
        let is_alias = |site: &Site| {
            name == *DEFAULT_EXPORT
                && sites.len() == 1
                && site.imports().next().is_some()
                && site.decls.iter().any(|decl| matches!(decl, crate::Decl::Item(it) if it.name(tables.db) != name))
        };
        let declaring = sites.iter().filter(|site| !is_alias(site) && site.declarations(tables.db).next().is_some());
        let mut expression = None;
        for symbol in declaring.map(|site| tables.symbol_at(owner, site.unit, name)) {
            let flags = tables.flags(symbol);
            if (flags - SymbolFlags::EXPORTED_VALUE).has_meaning(meaning) {
                return Some(Resolution::Symbol(symbol));
            }
            expression = expression.or(flags.has_meaning(meaning).then_some(Resolution::Symbol(symbol)));
        }
        let mut aliases = sites.iter().flat_map(|site| site.imports().map(|index| (site.unit, index)));
        // `export default a.b` is an alias if `a` is a namespace, and otherwise an expression like any other.
        (aliases.find_map(|(unit, index)| self.import(unit, index, meaning).found()))
            .or_else(|| expression.filter(|_| sites.iter().all(|&site| self.leads_nowhere(site))))
    }

    /// Looks in the target of a module's `export =`.
    fn assigned_export(&mut self, module: Symbol, name: Name, meaning: Meaning) -> Option<Resolution> {
        let sites = self.tables.sites(module, *EXPORT_ASSIGNMENT);
        if sites.is_empty() {
            return None;
        }
        let namespace = self.at_sites(module, &sites, *EXPORT_ASSIGNMENT, Meaning::Namespace);
        let member = match namespace {
            Some(Resolution::Symbol(target)) => self.export(target, name, meaning).found(),
            Some(Resolution::Untyped | Resolution::MissingModule) => namespace,
            _ => None,
        };
        member.or_else(|| {
            if name == *DEFAULT_EXPORT && self.tables.sites(module, name).is_empty() {
                return self.module_value(module, meaning).found();
            }
            let target = self.module_value(module, Meaning::Value).symbol().filter(|_| meaning == Meaning::Value)?;
            let has_properties = (self.tables.flags(target) - SymbolFlags::VALUE_NAMESPACE).has_meaning(meaning);
            has_properties.then_some(Resolution::Property(target, name))
        })
    }

    fn star_export(&mut self, module: Symbol, name: Name, meaning: Meaning) -> Option<Resolution> {
        if name == *DEFAULT_EXPORT || !self.tables.sites(module, name).is_empty() {
            return None;
        }
        let stars = self.tables.star_exports(module);
        if let Some(&provider) = stars.providers.get(&name) {
            return self.export(provider, name, meaning).found();
        }
        (stars.assigned.iter().find_map(|&provider| self.export(provider, name, meaning).found()))
            .or(stars.is_incomplete.then_some(Resolution::MissingModule))
    }

    /// Whether a default import yields the whole module, as it does for one that may be CommonJS at run time.
    fn is_own_default(&self, importer: File, module: Symbol) -> bool {
        let db = self.tables.db;
        let exports = |name: Name| !self.tables.sites(module, name).is_empty();
        let is_transpiled = || exports(Name::from("__esModule"));
        let is_plain_declaration = || !exports(*DEFAULT_EXPORT) && !exports(*EXPORT_ASSIGNMENT) && !is_transpiled();
        let Container::File(file) = module.container(db) else { return is_plain_declaration() };
        let data = unit(db, file_unit(db, file));
        match (importer.format(db), file.format(db)) {
            (ModuleFormat::EcmaScript, ModuleFormat::CommonJs) => true,
            (ModuleFormat::EcmaScript, ModuleFormat::EcmaScript) => false,
            _ if data.links.is_common_js => !is_transpiled(),
            _ => data.is_ambient && is_plain_declaration(),
        }
    }
}

fn is_component(db: &dyn Db, module: Symbol) -> bool {
    matches!(module.container(db), Container::File(file) if strait_project::is_component(file.path(db)))
}

/// The module whose `module.exports = e` declares `symbol`. Its other exports are properties of that value.
fn assigning_module(db: &dyn Db, symbol: Symbol) -> Option<Symbol> {
    match symbol.container(db) {
        Container::Exports(module) if symbol.name(db) == *EXPORT_ASSIGNMENT => Some(module),
        _ => None,
    }
}
