//! Which function of a library a callee is, so that `strait-models` can say what it does.
//!
//! An import or a global tells by itself, with or without types. Anything else goes by the declaration of its type.

use strait_db::{Db, File, FileRole};
use strait_hir::{
    Body, Call, Container, DEFAULT_EXPORT, Decl, Expr, ExprId, Ident, Import, Meaning, Modifiers, Name, Node,
    Resolution, Symbol, UnitId, UnitKind, declarations, file_unit, unit,
};
use strait_models::{
    CURRENT_TARGET, Declared, Model, REF_CURRENT, SideEffect, has_statics, is_event, is_global_object, is_ref,
    model_of, side_effect_of, split_specifier,
};
use strait_solver::{Kind, Tags, Type};

use super::Effects;
use crate::checker::{Inference, Syntax};
use crate::entity::Entity;

/// Stands for the module of what the project declares, or nothing does. Only the rows of protocols hold there.
const NO_LIBRARY: &str = ".";

/// What the table says of a callee. It speaks only for what has no body in the project.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Modelled {
    pub model: Option<Model>,
    pub side_effect: Option<SideEffect>,
}

impl Modelled {
    fn of(declared: Declared, name: Name) -> Modelled {
        let side_effect = side_effect_of(declared, name);
        let model = model_of(declared, name).filter(|_| side_effect != Some(SideEffect::Unbounded));
        Modelled { model, side_effect }
    }

    /// Whether it keeps or drops a callback, or only looks, and so writes nothing that it is handed.
    pub(super) fn is_inert(self) -> bool {
        use Model::{Cancels, Continues, Identity, Listens, RunsEffect, Schedules};
        matches!(self.model, Some(Schedules | Cancels | Continues(_) | Listens | RunsEffect | Identity))
    }

    /// Whether it is known to do more than compute its result, or resize its receiver.
    pub(super) fn is_eventful(self) -> bool {
        use Model::*;
        let is_quiet = |model| {
            matches!(model, Reads(_) | Inspects(_) | Identity | IsTruthy | IsArray | Bind | GetsEntry | HasEntry)
                || matches!(model, Grows | Shrinks(_) | DeletesEntry | DeletesEntries | ListsKeys | Promises(_))
        };
        self.side_effect.is_some_and(|it| it != SideEffect::Harmless) || !self.model.is_none_or(is_quiet)
    }
}

impl Effects<'_, '_> {
    pub(super) fn modelled(&self, call: &Call) -> Modelled {
        let named = self.named_callee(call.callee).map(|(declared, name)| Modelled::of(declared, name));
        named.filter(|&it| it != Modelled::default()).unwrap_or_else(|| self.modelled_by_type(call))
    }

    /// An export of a library, a global, or a member of one that the table knows.
    fn named_callee(&self, callee: ExprId) -> Option<(Declared, Name)> {
        let nothing = Name::default();
        let (head, member) = match self.unit[callee] {
            Expr::Property { object, name, .. } => (object, Some(name)),
            _ => (callee, None),
        };
        let Expr::Ident(head) = self.unit[self.bare(head)] else { return None };
        if head.binding.is_some_and(|it| Some(self.unit[it].scope) != self.unit.top_level_scope()) {
            return None;
        }
        let (module, owner, name) = match (imported_as(self.db, self.id.file(self.db), head.name), member) {
            (Some((module, export)), None) => (module, nothing, export),
            (Some((module, export)), Some(name)) if export.is_empty() => (module, nothing, name),
            (None, None) => (nothing, nothing, head.name),
            (None, Some(name)) if is_global_object(head.name) => (nothing, nothing, name),
            (None, Some(name)) if has_statics(head.name) => (nothing, head.name, name),
            _ => return None,
        };
        (!module.is_empty() || self.is_of_host(head)).then_some((Declared::In { module, owner }, name))
    }

    fn is_of_host(&self, ident: Ident) -> bool {
        match self.resolve_ident(ident, Meaning::Value) {
            Resolution::Symbol(symbol) => is_host_symbol(self.db, symbol),
            other => other == Resolution::Missing,
        }
    }

    /// All that the callee may be has to agree.
    fn modelled_by_type(&self, call: &Call) -> Modelled {
        let (solver, name) = (self.solver(), self.called_name(call));
        let is_method = self.receiver_of(call).is_some();
        let by_protocol = || match is_method {
            true => Modelled::of(Declared::On { module: NO_LIBRARY.into(), class: Name::default() }, name),
            false => Modelled::default(),
        };
        let of_part = |&part: &Type| {
            let (Kind::Anonymous { decl, .. } | Kind::Reference { decl, .. }) = *solver.kind(part) else {
                return by_protocol();
            };
            let found = match home_of(self.db, decl.key, ()) {
                Some(Home::Export { module, name }) => {
                    Modelled::of(Declared::In { module, owner: Name::default() }, name)
                }
                Some(Home::Member { module, class }) if is_method => Modelled::of(Declared::On { module, class }, name),
                _ => Modelled::default(),
            };
            if found == Modelled::default() { by_protocol() } else { found }
        };
        let ty = solver.without(solver.base_constraint_or_self(self.type_of(call.callee)), Tags::PRIMITIVE);
        let mut all = solver.variants(&ty).iter().flat_map(|variant| solver.conjuncts(variant)).map(of_part);
        let first = all.next().unwrap_or_default();
        if all.all(|other| other == first) { first } else { Modelled::default() }
    }

    /// Whether code outside the project sets the property that an expression reads to null.
    pub(super) fn is_cleared_outside(&self, read: ExprId) -> bool {
        let Expr::Property { object, name, .. } = self.unit[read] else { return false };
        let is_declared_by = |is_owner: fn(Name, Name) -> bool| {
            let is_of_owner = |id: UnitId| {
                let module = if is_global_type(self.db, id) { Some(Name::default()) } else { module_of(self.db, id) };
                unit(self.db, id).is_ambient && module.is_some_and(|module| is_owner(module, id.name(self.db)))
            };
            self.definitions(read.into()).iter().any(|place| is_of_owner(place.0))
        };
        // A ref that starts with a value, or that is written here, is a plain box.
        let is_empty_ref = || match self.fixed_value(object).map(|value| &self.unit[value]) {
            Some(Expr::Call(call)) if self.modelled(call).model == Some(Model::MakesRef) => {
                call.args.first().is_none_or(|&first| self.is_null_or_undefined(self.bare(first)))
            }
            _ => is_declared_by(is_ref) && self.declared_type(read).is_some_and(|ty| self.is_nullable(ty)),
        };
        let is_only_read = || self.graph().paths.of(read).is_some_and(|path| self.graph().writes(path).is_empty());
        name == CURRENT_TARGET && is_declared_by(is_event) || name == REF_CURRENT && is_empty_ref() && is_only_read()
    }
}

/// The library that a name at the top of a file is imported from, and the export. That is empty for the whole module.
#[salsa::tracked(returns(copy))]
fn imported_as(db: &dyn Db, file: File, name: Name) -> Option<(Name, Name)> {
    let top = unit(db, file_unit(db, file));
    let &Decl::Import(index) = top[top.top_level_binding(name)?].decls.first()? else { return None };
    let (specifier, export) = match top.links.imports[index as usize] {
        Import::Named { specifier, name } | Import::Required { specifier, name } => (specifier, Some(name)),
        Import::Module { specifier } => (specifier, None),
        Import::Entity(_) => return None,
    };
    let is_own = file.resolutions(db).get(specifier.as_str()).is_some_and(|it| it.role(db) == FileRole::Source);
    let (module, picked) = split_specifier(specifier);
    (!is_own && !specifier.starts_with('.'))
        .then(|| (module, export.filter(|&it| it != *DEFAULT_EXPORT).unwrap_or(picked)))
}

/// Whether a name is a global with no body, or stands for one: a module may say `declare const process` for itself.
#[salsa::tracked(returns(copy))]
fn is_host_symbol(db: &dyn Db, symbol: Symbol) -> bool {
    let is_in_place = match symbol.container(db) {
        Container::Global | Container::GlobalThis => true,
        Container::Locals(id) => id.file(db).role(db) == FileRole::Source,
        _ => false,
    };
    let is_only_declared = |id: UnitId, decl| {
        let home = unit(db, id);
        match decl {
            _ if home.is_ambient => true,
            Decl::Function(function) => home[function].body == Body::None,
            Decl::Variable(pat) if let Some(Node::Declarator(it)) = home.parent(pat.into()) => {
                home[it].modifiers.contains(Modifiers::AMBIENT)
            }
            _ => matches!(decl, Decl::Interface(_) | Decl::TypeAlias(_)),
        }
    };
    is_in_place
        && declarations(db, symbol)
            .iter()
            .all(|it| it.unit.file(db).role(db) != FileRole::Source || is_only_declared(it.unit, it.decl))
}

/// Where a library declares the type of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Home {
    Export { module: Name, name: Name },
    Member { module: Name, class: Name },
}

#[salsa::tracked(returns(copy))]
fn home_of(db: &dyn Db, key: u64, _: ()) -> Option<Home> {
    let symbol = match Entity::from_key(key) {
        Entity::In(id, _) => return Some(Home::Member { module: module_of(db, id)?, class: id.name(db) }),
        entity => entity.symbol()?,
    };
    let (name, first) = (symbol.name(db), declarations(db, symbol).first()?);
    if symbol.container(db) == Container::Global {
        return is_host_symbol(db, symbol).then(|| Home::Export { module: Name::default(), name });
    }
    module_of(db, first.unit).filter(|module| !module.is_empty()).map(|module| Home::Export { module, name })
}

/// The `declare module` or the installed package that a unit is in. It is empty for the standard library.
#[salsa::tracked(returns(copy))]
fn module_of(db: &dyn Db, id: UnitId) -> Option<Name> {
    let is_module = |outer: &UnitId| {
        outer.kind(db) == UnitKind::Namespace
            && !declarations(db, Symbol::of(db, Container::AmbientModule, outer.name(db))).is_empty()
    };
    let file = id.file(db);
    match file.role(db) {
        FileRole::StandardLibrary => Some(Name::default()),
        _ if let Some(module) = std::iter::successors(Some(id), |it| it.parent(db)).find(is_module) => {
            Some(split_specifier(module.name(db)).0)
        }
        FileRole::Dependency => package_of(file.path(db)),
        FileRole::Source => None,
    }
}

fn is_global_type(db: &dyn Db, id: UnitId) -> bool {
    declarations(db, Symbol::of(db, Container::Global, id.name(db))).iter().any(|found| found.unit == id)
}

/// The package that a file belongs to, or has the types for.
fn package_of(path: &std::path::Path) -> Option<Name> {
    let parts: Vec<&str> = path.iter().filter_map(|part| part.to_str()).collect();
    match parts[parts.iter().rposition(|&part| part == "node_modules")? + 1..] {
        ["@types", name, ..] => Some(name.into()),
        [scope, name, ..] if scope.starts_with('@') => Some(format!("{scope}/{name}").as_str().into()),
        [name, ..] => Some(name.into()),
        [] => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_belongs_to_its_innermost_package() {
        let package = |path: &str| package_of(path.as_ref()).map(|name| name.as_str());
        assert_eq!(package("/app/node_modules/.pnpm/rxjs@7.8.1/node_modules/rxjs/dist/index.d.ts"), Some("rxjs"));
        assert_eq!(package("/app/node_modules/@types/react/index.d.ts"), Some("react"));
        assert_eq!(package("/app/node_modules/@vue/reactivity/dist/reactivity.d.ts"), Some("@vue/reactivity"));
        assert_eq!(package("/app/packages/core/dist/index.d.ts"), None);
    }
}
