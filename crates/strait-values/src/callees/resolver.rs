//! Following terms through variables, imports and members.

use rustc_hash::FxHashMap;
use strait_db::{Db, File, FileRole};
use strait_hir::{DEFAULT_EXPORT, EXPORT_ASSIGNMENT, Name, UnitKind, assigned_free_names, file_unit, units_that_run};
use strait_models::{
    Declared, Model, REF_VALUE, is_error_parameter, is_global_object, is_on_every_object, model_of, split_specifier,
};
use strait_ops::{
    Absence, BodyKind, Constant, Definition, FuncId, Holder, Member, MentionKind, Term, Variable, VariableKind,
    files_mentioning, unit_ops,
};

use super::classes::{class_of, direct_base, has_member, overridden_names, own_member, receiver_of, tables_about};
use super::{Content, Resolved, Scope, Target};
use crate::path::Mutability;

/// How many steps one name may take to resolve.
const FUEL: u32 = 48;

/// What an expression is in every run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Known {
    Unknown,
    Constant(Constant),
    Absent(Absence),
    Function(FuncId),
    /// A function that keeps its `this`, however it is called.
    Bound(FuncId),
    Class(FuncId),
    /// For an instance, it may be one of a subclass.
    Object(Holder),
    /// An instance of just this class.
    Exact(FuncId),
    Accessor {
        getter: Option<FuncId>,
        setter: Option<FuncId>,
    },
    /// An object whose `value` runs the function.
    Computed(FuncId),
    /// An object whose `current` a framework may clear.
    Ref,
    Module(File),
    /// An export of a library, a global, or a member of one.
    Library {
        module: Name,
        owner: Name,
        name: Name,
    },
    /// An instance of a library's class.
    Foreign {
        module: Name,
        class: Name,
    },
    /// A method of one.
    Method(Option<Model>),
    /// The `this` of a function that is no member.
    Receiver,
}

impl Known {
    pub fn global(name: Name) -> Known {
        let name = if is_global_object(name) { Name::default() } else { name };
        Known::Library { module: Name::default(), owner: Name::default(), name }
    }

    pub fn built_in(class: &str) -> Known {
        Known::Foreign { module: Name::default(), class: class.into() }
    }

    pub fn holder(self) -> Option<Holder> {
        match self {
            Known::Object(holder) => Some(holder),
            Known::Exact(class) => Some(Holder::Instance(class)),
            Known::Class(class) | Known::Function(class) => Some(Holder::Static(class)),
            _ => None,
        }
    }

    pub fn instance(self) -> Known {
        match self {
            Known::Class(class) | Known::Function(class) => Known::Object(Holder::Instance(class)),
            Known::Library { module, name, .. } => Known::Foreign { module, class: name },
            _ => Known::Unknown,
        }
    }

    pub fn model(self) -> Option<Model> {
        match self {
            Known::Library { module, owner, name } => model_of(Declared::In { module, owner }, name),
            Known::Method(model) => model,
            _ => None,
        }
    }

    /// Where its methods come from that the project does not define. The project's own objects are no arrays or maps.
    pub fn declared_methods(self) -> Declared {
        match self {
            Known::Object(_) | Known::Exact(_) | Known::Class(_) | Known::Module(_) | Known::Receiver => {
                Declared::On { module: ".".into(), class: Name::default() }
            }
            _ => Declared::Unknown,
        }
    }
}

pub(crate) struct Resolver<'db> {
    pub db: &'db dyn Db,
    fuel: u32,
    /// Off while a class's base is being found, which asking about classes would need.
    knows_classes: bool,
    constructing: Option<FuncId>,
    members: FxHashMap<(Holder, bool, Name), Known>,
}

impl<'db> Resolver<'db> {
    pub fn new(db: &'db dyn Db) -> Self {
        Resolver { db, fuel: FUEL, knows_classes: true, constructing: None, members: FxHashMap::default() }
    }

    pub(super) fn without_classes(db: &'db dyn Db) -> Self {
        Resolver { knows_classes: false, ..Resolver::new(db) }
    }

    pub(super) fn constructing(self, subclass: FuncId) -> Self {
        Resolver { constructing: Some(subclass), ..self }
    }

    fn afresh<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.fuel = FUEL;
        work(self)
    }

    pub fn term(&mut self, term: &Term) -> Known {
        self.afresh(|this| this.follow(term))
    }

    pub fn member(&mut self, owner: Known, name: Name) -> Known {
        let Some(key) = owner.holder().map(|holder| (holder, matches!(owner, Known::Exact(_)), name)) else {
            return self.afresh(|this| this.member_of(owner, name));
        };
        if let Some(&known) = self.members.get(&key) {
            return known;
        }
        let known = self.afresh(|this| this.member_of(owner, name));
        self.members.insert(key, known);
        known
    }

    pub fn result_of(&mut self, function: FuncId) -> Known {
        self.result_of_call(Known::Function(function), Known::Unknown)
    }

    pub fn result_of_call(&mut self, callee: Known, first: Known) -> Known {
        self.afresh(|this| this.call(callee, |_| first))
    }

    fn follow(&mut self, term: &Term) -> Known {
        let Some(fuel) = self.fuel.checked_sub(1) else { return Known::Unknown };
        self.fuel = fuel;
        match *term {
            Term::Unknown | Term::Optional(_) => Known::Unknown,
            Term::Constant(constant) => Known::Constant(constant),
            Term::Absent(absence) => Known::Absent(absence),
            Term::Function(function) | Term::Class(function) if self.is_ambient(function) => {
                Known::global(function.unit(self.db).name(self.db))
            }
            Term::Function(function) => Known::Function(function),
            Term::Class(class) => Known::Class(class),
            Term::Literal(holder) => Known::Object(holder),
            Term::Variable(variable) => self.variable(variable),
            Term::Global(name) => Known::global(name),
            Term::This(function) => self.this_of(function),
            Term::Module(file, specifier) => self.module(file, specifier),
            Term::Member(ref owner, name) => match (self.follow(owner), &**owner) {
                (known, Term::Module(..)) if name == *DEFAULT_EXPORT && !matches!(known, Known::Module(_)) => known,
                (known, _) => match self.member_of(known, name) {
                    Known::Accessor { .. } => Known::Unknown,
                    member => member,
                },
            },
            Term::Instance(ref class) => self.follow(class).instance(),
            Term::Call(ref call) => match (self.follow(&call.0), &call.0) {
                (_, Term::Member(function, name)) if model_of(Declared::Unknown, *name) == Some(Model::Bind) => {
                    match (self.follow(function), &call.1) {
                        (Known::Function(function), Term::This(_)) => Known::Bound(function),
                        _ => Known::Unknown,
                    }
                }
                (callee, _) => self.call(callee, |this| this.follow(&call.1)),
            },
        }
    }

    fn is_ambient(&self, function: FuncId) -> bool {
        let unit = function.unit(self.db);
        let is_item = function.parent(self.db).is_none() || unit.kind(self.db) == UnitKind::Class;
        is_item && !has_code(self.db, unit)
    }

    fn call(&mut self, callee: Known, first: impl FnOnce(&mut Self) -> Known) -> Known {
        match (callee, callee.model()) {
            (Known::Function(function) | Known::Bound(function), _) => {
                match self.follow(result_term(self.db, function)) {
                    result @ (Known::Object(_) | Known::Foreign { .. } | Known::Ref) => result,
                    _ => Known::Unknown,
                }
            }
            (_, Some(Model::Identity)) => first(self),
            (_, Some(Model::Computes)) if let Known::Function(getter) = first(self) => Known::Computed(getter),
            (_, Some(Model::MakesRef)) => Known::Ref,
            (_, Some(Model::Promises(Some(class)))) => Known::built_in(class),
            _ => Known::Unknown,
        }
    }

    pub fn definition(&self, variable: Variable) -> Option<&'db Definition> {
        unit_ops(self.db, variable.owner.unit(self.db)).tables.definitions.get(&variable)
    }

    /// Whether code other than its owner's may assign a variable.
    fn is_shared(&self, variable: Variable, definition: &Definition) -> bool {
        let is_at_top = variable.ordinal == 0 && definition.kind != VariableKind::Const;
        let unit = variable.owner.unit(self.db);
        let is_global = || {
            matches!(definition.kind, VariableKind::Var | VariableKind::Let)
                && !strait_hir::is_module(self.db, unit.file(self.db))
        };
        definition.is_shared
            || self.is_assigned_by_template(variable)
            || is_at_top && (assigned_free_names(self.db, unit).contains_key(&variable.name) || is_global())
    }

    fn is_assigned_by_template(&self, variable: Variable) -> bool {
        let component =
            (variable.ordinal == 0).then(|| &strait_hir::unit(self.db, variable.owner.unit(self.db)).links.component);
        let names = component.into_iter().flatten().flat_map(|it| it.assigned.iter().chain(&it.element_refs));
        names.into_iter().any(|&name| name == variable.name)
    }

    fn variable(&mut self, variable: Variable) -> Known {
        let Some(definition) = self.definition(variable) else { return Known::Unknown };
        let is_fixed = definition.assignments == 1 && !self.is_shared(variable, definition);
        match if is_fixed { self.follow(&definition.value) } else { Known::Unknown } {
            Known::Unknown => self.follow(&definition.declared),
            known => known,
        }
    }

    /// The variable that an import stands for.
    fn imported(&mut self, variable: Variable) -> Option<Variable> {
        let definition =
            self.definition(variable).filter(|it| it.kind == VariableKind::Given && variable.ordinal == 0)?;
        let Term::Member(module, name) = &definition.value else { return None };
        let Term::Module(file, specifier) = **module else { return None };
        let Known::Module(file) = self.module(file, specifier) else { return None };
        // What `require` gives is a copy, and not a live binding.
        let is_live = !strait_hir::unit(self.db, file_unit(self.db, file)).links.is_common_js;
        if let Term::Variable(exported) = *self.export(file, *name).filter(|_| is_live)? {
            Some(exported)
        } else {
            None
        }
    }

    pub(super) fn local(&mut self, written: Variable) -> (Resolved, Known) {
        self.fuel = FUEL;
        let imports = std::iter::successors(Some(written), |&variable| self.imported(variable));
        let variable = imports.take(8).last().unwrap_or(written);
        let (known, unknown) = (self.afresh(|this| this.variable(variable)), Definition::default());
        let definition = self.definition(variable).unwrap_or(&unknown);
        let is_shared = self.is_shared(variable, definition);
        let mutability = if is_shared || definition.assignments > 1 { Mutability::Mutable } else { Mutability::Fixed };
        let is_own_value =
            mutability == Mutability::Fixed && matches!(definition.value, Term::Constant(_) | Term::Absent(_));
        let content = match known {
            _ if is_shared && self.is_assigned_by_template(variable) => Content::Outside,
            Known::Function(function) => Content::Function(function),
            Known::Constant(constant) if is_own_value => Content::Constant(constant),
            Known::Absent(absence) if is_own_value => Content::Absent(absence),
            _ if let (Term::Optional(absence), Mutability::Fixed) = (&definition.value, mutability) => {
                Content::Optional(*absence)
            }
            Known::Class(_) | Known::Module(_) | Known::Computed(_) | Known::Ref => Content::Present,
            _ if variable.ordinal == 0 && definition.kind == VariableKind::Given => Content::Present,
            _ => Content::Unknown,
        };
        (Resolved { variable, kind: definition.kind, mutability, is_shared, content, holder: known.holder() }, known)
    }

    pub fn module(&mut self, importer: File, specifier: Name) -> Known {
        let resolved = importer.resolutions(self.db).get(specifier.as_str());
        match resolved.filter(|file| file.role(self.db) == FileRole::Source) {
            // Node takes its own module, and a bundler the file.
            Some(_) if strait_models::is_node_module(&specifier) => Known::Unknown,
            Some(&file) => match unit_ops(self.db, file_unit(self.db, file)).tables.exports.get(&EXPORT_ASSIGNMENT) {
                Some(whole) => self.follow(whole),
                None => Known::Module(file),
            },
            None if specifier.starts_with('.') => Known::Unknown,
            None => {
                let (module, name) = split_specifier(specifier);
                Known::Library { module, owner: Name::default(), name }
            }
        }
    }

    fn export(&mut self, file: File, name: Name) -> Option<&'db Term> {
        let declaring = exporter_of(self.db, file, name)?;
        unit_ops(self.db, file_unit(self.db, declaring)).tables.exports.get(&name)
    }

    pub fn this_of(&mut self, function: FuncId) -> Known {
        let db = self.db;
        match receiver_of(db, function).map(|it| it.holder) {
            Some(Holder::Instance(_)) if let Some(subclass) = self.constructing => Known::Exact(subclass),
            Some(Holder::Static(class)) if class_of(db, class).is_some() => Known::Class(class),
            Some(holder) => Known::Object(holder),
            None if class_of(db, function).is_some() => Known::Object(Holder::Instance(function)),
            None => Known::Receiver,
        }
    }

    /// What `super` is in a function.
    pub(super) fn base_of(&mut self, function: FuncId) -> Known {
        let Some(Holder::Instance(class)) = receiver_of(self.db, function).map(|it| it.holder) else {
            return Known::Receiver;
        };
        if let Some(Known::Class(base)) = direct_base(self.db, class) { Known::Exact(base) } else { Known::Receiver }
    }

    fn member_of(&mut self, owner: Known, name: Name) -> Known {
        match owner {
            Known::Module(file) => match self.export(file, name) {
                Some(term) => self.follow(term),
                None if name == *DEFAULT_EXPORT => owner,
                None => Known::Unknown,
            },
            Known::Library { module, name: own, .. } if own.is_empty() && module.is_empty() => Known::global(name),
            Known::Library { module, name: owner, .. } => Known::Library { module, owner, name },
            Known::Foreign { module, class } => Known::Method(model_of(Declared::On { module, class }, name)),
            Known::Computed(getter) if name == REF_VALUE => {
                Known::Accessor { getter: Some(getter), setter: Some(getter) }
            }
            Known::Object(Holder::Instance(class))
                if !self.knows_classes || overridden_names(self.db, class).contains(&name) =>
            {
                Known::Unknown
            }
            _ => owner.holder().map_or(Known::Unknown, |holder| self.inherited_member(holder, name)),
        }
    }

    fn inherited_member(&mut self, mut holder: Holder, name: Name) -> Known {
        while let Some(fuel) = self.fuel.checked_sub(1) {
            self.fuel = fuel;
            if let Some(known) = self.own_member(holder, name) {
                return known;
            }
            let is_class = self.knows_classes && !matches!(holder, Holder::Literal(..));
            holder = match (is_class.then(|| direct_base(self.db, holder.function())).flatten(), holder) {
                (Some(Known::Class(base) | Known::Function(base)), Holder::Static(_)) => Holder::Static(base),
                (Some(Known::Class(base) | Known::Function(base)), _) => Holder::Instance(base),
                _ => break,
            };
        }
        Known::Unknown
    }

    fn own_member(&mut self, holder: Holder, name: Name) -> Option<Known> {
        let listed = own_member(self.db, holder, name).map(|member| match *member {
            Member::Value(ref term) | Member::Field(ref term) => self.follow(term),
            Member::Accessor { getter, setter } => Known::Accessor { getter, setter },
        });
        let known = match (listed, holder) {
            (None | Some(Known::Unknown), Holder::Instance(class)) => self.assigned_field(class, name).or(listed)?,
            _ => listed?,
        };
        Some(match known {
            Known::Function(function)
            | Known::Bound(function)
            | Known::Accessor { getter: Some(function), setter: None }
                if traits_of(self.db, function).is_placeholder =>
            {
                Known::Unknown
            }
            Known::Function(function) if traits_of(self.db, function).lexical_this.is_some() => Known::Bound(function),
            // What a member starts as says nothing of what it holds later.
            Known::Constant(_) | Known::Absent(_) => Known::Unknown,
            _ => known,
        })
    }

    /// What a constructor gives a field, if that is an instance.
    fn assigned_field(&mut self, class: FuncId, name: Name) -> Option<Known> {
        let constructor = class_of(self.db, class)?.constructor.unwrap_or(class);
        let term = fields_assigned_by(self.db, constructor).iter().rfind(|it| it.0 == name)?;
        Some(self.follow(&term.1)).filter(|it| matches!(it, Known::Object(Holder::Instance(_)) | Known::Foreign { .. }))
    }

    /// What reading a member amounts to, if its owner is the project's and does not list it.
    pub(super) fn unlisted_member(&mut self, owner: Known, name: Name) -> Option<Target> {
        let scope = match owner {
            Known::Module(file) => Some(Scope::Exports(file)).filter(|_| exporter_of(self.db, file, name).is_none()),
            Known::Object(_) | Known::Exact(_) | Known::Class(_) => {
                owner.holder().filter(|&holder| !has_member(self.db, holder, name)).map(Scope::Members)
            }
            _ => None,
        };
        // An async function's result is known as what it is fulfilled with.
        scope.filter(|_| !strait_models::is_on_promise(&name)).map(|scope| Target::Unlisted(scope, name))
    }

    /// The same for a variable that is taken from a module.
    pub(super) fn unlisted_import(&mut self, variable: Variable) -> Option<Target> {
        let definition = self.definition(variable).filter(|it| it.assignments == 1)?;
        let Term::Member(module, name) = &definition.value else { return None };
        let Term::Module(file, specifier) = **module else { return None };
        let module = self.afresh(|this| this.module(file, specifier));
        self.unlisted_member(module, *name).filter(|_| *name != *DEFAULT_EXPORT)
    }

    /// Whether no code can give a member to the literal that a variable of the top level holds.
    pub(super) fn never_has(&mut self, variable: Variable, holder: Holder, name: Name) -> bool {
        let db = self.db;
        let is_direct = self.definition(variable).is_some_and(|it| it.value == Term::Literal(holder));
        is_direct
            && variable.ordinal == 0
            && own_member(db, holder, name).is_none()
            && !is_on_every_object(&name)
            && !tables_about(db, holder.function()).any(|tables| tables.open.contains(&holder))
            && files_mentioning(db, MentionKind::Write, name).is_empty()
            && !is_exposed(db, variable.owner.file(db), variable.name)
    }
}

// These stand between a function's body and those that only name it, so that most edits to it resolve nothing again.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Traits {
    is_placeholder: bool,
    /// For an arrow, the function whose `this` it has.
    pub lexical_this: Option<FuncId>,
    pub is_strict: bool,
    /// Whether its own code reads a `this` of its own.
    pub reads_this: bool,
    /// Whether its first parameter is the error of Node's convention.
    pub takes_error: bool,
}

#[salsa::tracked]
fn outline_of(db: &dyn Db, function: FuncId) -> (Traits, Term) {
    let Some(body) = unit_ops(db, function.unit(db)).body(function) else { return Default::default() };
    let traits = Traits {
        is_placeholder: body.is_placeholder,
        lexical_this: (body.kind == BodyKind::Arrow).then_some(body.this),
        is_strict: body.is_strict,
        reads_this: body.kind == BodyKind::Function && body.ops.contains(&strait_ops::Op::This),
        takes_error: body.parameters.first().and_then(|it| it.variable).is_some_and(|it| is_error_parameter(&it.name)),
    };
    (traits, body.result.clone())
}

pub(crate) fn traits_of(db: &dyn Db, function: FuncId) -> Traits {
    outline_of(db, function).0
}

fn result_term(db: &dyn Db, function: FuncId) -> &Term {
    &outline_of(db, function).1
}

#[salsa::tracked(returns(copy))]
fn has_code(db: &dyn Db, unit: strait_hir::UnitId) -> bool {
    strait_hir::unit(db, unit).has_code()
}

fn fields_assigned_by(db: &dyn Db, function: FuncId) -> &[(Name, Term)] {
    unit_ops(db, function.unit(db)).tables.assigned_fields.get(&function).map_or(&[], |fields| fields)
}

/// The file that declares an export of another, through any `export *`.
fn exporter_of(db: &dyn Db, file: File, name: Name) -> Option<File> {
    let links = &strait_hir::unit(db, file_unit(db, file)).links;
    match links.exports.contains_key(&name) {
        true => Some(file),
        false if links.star_exports.is_empty() => None,
        false => star_exports(db, file).get(&name).copied(),
    }
}

#[salsa::tracked]
fn star_exports(db: &dyn Db, file: File) -> FxHashMap<Name, File> {
    let (mut names, mut seen, mut pending) = (FxHashMap::default(), rustc_hash::FxHashSet::default(), vec![file]);
    while let Some(file) = pending.pop() {
        if file.role(db) != FileRole::Source || !seen.insert(file) {
            continue;
        }
        let links = &strait_hir::unit(db, file_unit(db, file)).links;
        links
            .export_order
            .iter()
            .filter(|&&it| it != *DEFAULT_EXPORT)
            .for_each(|&it| _ = names.entry(it).or_insert(file));
        pending.extend(links.star_exports.iter().rev().filter_map(|it| file.resolutions(db).get(it.as_str())));
    }
    names
}

/// Whether a variable of a file's top level is exported, or its object goes where any member may be added to it.
#[salsa::tracked(returns(copy))]
fn is_exposed(db: &dyn Db, file: File, name: Name) -> bool {
    let is_it = |variable: &Variable| variable.name == name;
    !strait_hir::is_module(db, file)
        || super::called_by_template(db, file).any(|it| matches!(it, Term::Variable(it) if is_it(&it)))
        || units_that_run(db, file).iter().map(|&unit| &unit_ops(db, unit).tables).any(|tables| {
            tables.exposed.iter().any(is_it)
                || tables.exports.values().any(|it| matches!(it, Term::Variable(it) if is_it(it)))
        })
}
