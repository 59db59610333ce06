//! What each call runs, and what each variable is. It reads the tables, and no summary.

mod classes;
mod resolver;

use std::sync::Arc;

pub(crate) use classes::{bases_of, class_of, has_member, has_unseen_base, receiver_of, subclasses_of, tables_about};
pub(crate) use resolver::{Known, Resolver, traits_of};
use strait_db::Db;
use strait_hir::Name;
use strait_models::{
    Declared, Model, has_results_despite_error, is_error_parameter, is_map, is_platform_global, model_of,
};
use strait_ops::{
    Absence, Body, BodyKind, Call, CallKind, Constant, Field, FuncId, HeldBy, Holder, Key, MentionKind, Op, Slot, Temp,
    Term, Variable, VariableKind, files_mentioning, unit_ops,
};

use crate::path::Mutability;

/// A server's error handler takes the error, a request, a response and the next handler, and has all of them.
const ERROR_MIDDLEWARE_PARAMETERS: usize = 4;

/// A function's body, with its names resolved.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Links {
    pub body: Arc<Body>,
    /// In the order of their operations.
    targets: Vec<(Temp, Target)>,
    /// By slot.
    pub variables: Vec<Resolved>,
    /// The functions whose summaries it may apply.
    pub callees: Vec<FuncId>,
    /// What `this` is.
    pub holder: Option<Holder>,
    /// In a constructor, the fields that have no value until it or an initialiser gives them one.
    pub unset_fields: Vec<Name>,
    /// In a constructor whose base may call an override, its own class.
    pub subclass: Option<FuncId>,
    /// If it is a callback, what it is handed to does.
    pub context: Option<Model>,
    /// Whether it is a Node-style callback, which has either an error or a result.
    pub is_completion: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// The function that is read, or the constructor that is run.
    Function(FuncId),
    /// What is read is a function that is bound to its object.
    Bound(FuncId),
    /// The getter or the setter that an access runs.
    Accessor(FuncId),
    /// A write to an accessor with no setter.
    GetterOnly,
    /// A read of a member that nothing gives its object.
    Missing,
    /// A read, in JavaScript, of a name that is not listed where it is looked up.
    Unlisted(Scope, Name),
    /// An assignment to a `const`.
    Constant,
    Model(Model),
    /// A `get` of what is known to be a map.
    MapLookup,
}

/// Where a name is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Global,
    Members(Holder),
    Exports(strait_db::File),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Resolved {
    /// After following imports.
    pub variable: Variable,
    pub kind: VariableKind,
    pub mutability: Mutability,
    /// Whether a function other than its owner assigns it.
    pub is_shared: bool,
    pub content: Content,
    /// The class, instance or literal that it holds.
    pub holder: Option<Holder>,
}

/// What a variable holds once it has its only value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Unknown,
    Present,
    /// Whatever a component's template or parent gives it, whatever its script does.
    Outside,
    Constant(Constant),
    Absent(Absence),
    /// Absent in some runs of its module.
    Optional(Absence),
    Function(FuncId),
}

impl Links {
    pub fn target(&self, at: Temp) -> Option<Target> {
        self.targets.binary_search_by_key(&at, |it| it.0).ok().map(|index| self.targets[index].1)
    }

    /// Whether a variable holds a class, or one of its instances.
    pub fn is_object_of(&self, slot: Slot, class: FuncId) -> bool {
        self.variables[slot.index()].holder.is_some_and(|holder| holder.function() == class)
    }

    /// Whether a call is a `bind`, `call` or `apply`, which does nothing with the `this` that it is given.
    pub fn only_binds(&self, call: &Call) -> bool {
        matches!(self.body.ops[call.callee.index()], Op::Load { key: Key::Name(name), .. }
            if matches!(model_of(Declared::Unknown, name), Some(Model::Bind | Model::Call | Model::Apply)))
    }
}

/// `None` for a function with no body.
#[salsa::tracked]
pub(crate) fn links(db: &dyn Db, function: FuncId) -> Option<Links> {
    link(Resolver::new(db), function)
}

/// The same while an instance of `subclass` is being constructed.
#[salsa::tracked]
pub(crate) fn links_within(db: &dyn Db, function: FuncId, subclass: FuncId) -> Option<Links> {
    link(Resolver::new(db).constructing(subclass), function)
}

fn link(mut resolver: Resolver<'_>, function: FuncId) -> Option<Links> {
    let db = resolver.db;
    let body = unit_ops(db, function.unit(db)).body(function)?;
    let (variables, contents) = body.locals.iter().map(|local| resolver.local(local.variable)).unzip();
    let own = resolver.this_of(body.this);
    let mut linker = Linker { function, body, contents, own, known: Vec::with_capacity(body.ops.len()), resolver };
    let mut links = Links {
        body: body.clone(),
        targets: Vec::new(),
        variables,
        callees: Vec::new(),
        holder: own.holder(),
        unset_fields: linker.unset_fields(),
        subclass: linker.subclass(),
        context: if let HeldBy::Call(callee) = &body.held_by { linker.model_of_term(callee) } else { None },
        is_completion: false,
    };
    links.is_completion = matches!(links.context, None | Some(Model::CallsBack)) && linker.is_completion();
    for (at, op) in (0..).zip(&body.ops) {
        let (known, target) = linker.step(op);
        linker.known.push(known);
        links.targets.extend(target.map(|target| (Temp(at), target)));
        links.callees.extend(match (op, known, target) {
            (_, _, Some(Target::Function(it) | Target::Bound(it) | Target::Accessor(it))) => Some(it),
            (Op::Function(_) | Op::Read(_), Known::Function(it), _) => Some(it),
            _ => None,
        });
    }
    let mut seen = rustc_hash::FxHashSet::default();
    links.callees.retain(|&callee| seen.insert(callee));
    links.callees.shrink_to_fit();
    links.targets.shrink_to_fit();
    Some(links)
}

struct Linker<'db> {
    resolver: Resolver<'db>,
    function: FuncId,
    body: &'db Body,
    /// By slot.
    contents: Vec<Known>,
    /// What `this` is.
    own: Known,
    /// By temporary.
    known: Vec<Known>,
}

impl Linker<'_> {
    fn step(&mut self, op: &Op) -> (Known, Option<Target>) {
        let of = |temp: Temp| self.known[temp.index()];
        let known = match *op {
            Op::Function(function) => Known::Function(function),
            Op::Class(class) => Known::Class(class),
            Op::This => self.own,
            Op::Base => self.resolver.base_of(self.body.this),
            Op::Global(name) => {
                let is_unlisted = self.body.is_javascript && !is_platform_global(&name);
                return (Known::global(name), is_unlisted.then_some(Target::Unlisted(Scope::Global, name)));
            }
            Op::Regex(_) => Known::built_in("RegExp"),
            Op::Module(specifier) => self.resolver.module(self.function.file(self.resolver.db), specifier),
            Op::Allocate(ref made) => made.holder.map_or(Known::Unknown, Known::Object),
            Op::Read(slot) if self.contents[slot.index()] == Known::Unknown && self.body.is_javascript => {
                return (Known::Unknown, self.resolver.unlisted_import(self.body.locals[slot.index()].variable));
            }
            Op::Read(slot) => self.contents[slot.index()],
            Op::Assign(slot, _) => return (Known::Unknown, self.is_constant(slot).then_some(Target::Constant)),
            Op::Suspend(Some(value)) => of(value),
            Op::Load { object, key: Key::Name(name) } => return self.load(object, name),
            Op::Store { object, key: Key::Name(name), .. } => {
                let target = match self.resolver.member(of(object), name) {
                    Known::Accessor { setter: Some(setter), .. } => Some(Target::Accessor(setter)),
                    Known::Accessor { .. } => Some(Target::GetterOnly),
                    _ => None,
                };
                return (Known::Unknown, target);
            }
            Op::Call(ref call) => return self.call(call),
            _ => Known::Unknown,
        };
        (known, None)
    }

    /// Whether the assignment that is being linked is to a `const`, and is not its declaration.
    fn is_constant(&self, slot: Slot) -> bool {
        let local = self.body.locals[slot.index()];
        local.declared_at.is_none_or(|at| at.index() + 1 < self.known.len())
            && self
                .resolver
                .definition(local.variable)
                .is_some_and(|it| it.kind == VariableKind::Const && !matches!(it.value, Term::Class(_)))
    }

    fn load(&mut self, object: Temp, name: Name) -> (Known, Option<Target>) {
        let member = self.resolver.member(self.known[object.index()], name);
        let is_missing = |this: &mut Self| match (&this.body.ops[object.index()], this.known[object.index()]) {
            (&Op::Read(slot), Known::Object(holder @ Holder::Literal(..))) => {
                this.resolver.never_has(this.body.locals[slot.index()].variable, holder, name)
            }
            _ => false,
        };
        match member {
            Known::Function(function) => (member, Some(Target::Function(function))),
            Known::Bound(function) => (member, Some(Target::Bound(function))),
            Known::Accessor { getter: Some(getter), .. } => {
                (self.resolver.result_of(getter), Some(Target::Accessor(getter)))
            }
            Known::Unknown if is_missing(self) => (member, Some(Target::Missing)),
            Known::Unknown if self.body.is_javascript => {
                (member, self.resolver.unlisted_member(self.known[object.index()], name))
            }
            _ => (member, None),
        }
    }

    fn call(&mut self, call: &Call) -> (Known, Option<Target>) {
        let (db, callee) = (self.resolver.db, self.known[call.callee.index()]);
        let constructor = |class| Target::Function(class_of(db, class).and_then(|it| it.constructor).unwrap_or(class));
        match (call.kind, callee) {
            (CallKind::Fields, _) => (Known::Unknown, self.own_class().map(Target::Function)),
            (CallKind::Super, Known::Exact(base)) => (Known::Unknown, Some(constructor(base))),
            (CallKind::Super, _) => (Known::Unknown, None),
            (CallKind::New, Known::Class(class) | Known::Function(class)) => {
                (Known::Exact(class), Some(constructor(class)))
            }
            (CallKind::New, _) => {
                let made = |model| {
                    if let Model::Reads(_) = model { Model::Reads(strait_models::Gives::Anything) } else { model }
                };
                (callee.instance(), callee.model().map(made).map(Target::Model))
            }
            _ => {
                let first = call.arguments.first().map_or(Known::Unknown, |first| self.known[first.index()]);
                (self.resolver.result_of_call(callee, first), self.model_target(call, callee))
            }
        }
    }

    fn model_target(&self, call: &Call, callee: Known) -> Option<Target> {
        let model = match (callee, &self.body.ops[call.callee.index()]) {
            (Known::Unknown, &Op::Load { object, key: Key::Name(name) }) => {
                model_of(self.known[object.index()].declared_methods(), name)
            }
            _ => callee.model(),
        };
        let is_map = |it: Temp| matches!(self.known[it.index()], Known::Foreign { class, .. } if is_map(class));
        model.map(|model| match model {
            Model::GetsEntry if call.receiver.is_some_and(is_map) => Target::MapLookup,
            _ => Target::Model(model),
        })
    }

    fn model_of_term(&mut self, callee: &Term) -> Option<Model> {
        match (self.resolver.term(callee), callee) {
            (Known::Unknown, Term::Member(_, name)) => model_of(Declared::Unknown, *name),
            (known, _) => known.model(),
        }
    }

    fn is_completion(&mut self) -> bool {
        let HeldBy::Call(callee) = &self.body.held_by else { return false };
        self.body.parameters.first().and_then(|it| it.variable).is_some_and(|it| is_error_parameter(&it.name))
            && self.body.parameters.len() != ERROR_MIDDLEWARE_PARAMETERS
            && !matches!(self.resolver.term(callee), Known::Library { module, .. } if has_results_despite_error(module))
    }

    /// The class that the function is the constructor of, or stands for the constructor of.
    fn own_class(&self) -> Option<FuncId> {
        let db = self.resolver.db;
        match self.body.kind {
            BodyKind::Constructor | BodyKind::Arrow => {
                classes::receiver_of(db, self.body.this).map(|it| it.holder.function())
            }
            _ => class_of(db, self.function).filter(|class| class.constructor.is_none()).map(|_| self.function),
        }
    }

    fn unset_fields(&mut self) -> Vec<Name> {
        let db = self.resolver.db;
        let class = self.own_class().filter(|_| self.body.kind != BodyKind::Arrow);
        let Some((class, listed)) = class.and_then(|class| Some((class, class_of(db, class)?))) else {
            return Vec::new();
        };
        if listed.is_decorated || listed.base.is_some() && self.body.kind == BodyKind::Function {
            return Vec::new();
        }
        let assigned = unit_ops(db, self.function.unit(db)).tables.assigned_fields.get(&self.function);
        // A field that is only declared may be on the prototype, by a library's hand or another file's.
        let (file, has_unseen_base) = (class.file(db), has_unseen_base(db, class));
        let is_left_to_others = |it: &&Field| {
            !it.has_initializer
                && !it.is_private
                && (has_unseen_base || files_mentioning(db, MentionKind::Write, it.name).iter().any(|&it| it != file))
        };
        let all = listed
            .fields
            .iter()
            .filter(|it| !is_left_to_others(it))
            .map(|it| it.name)
            .chain(assigned.into_iter().flatten().map(|it| it.0));
        let mut names: Vec<Name> = all.filter(|&name| !classes::is_inherited_or_given(db, class, name)).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    fn subclass(&self) -> Option<FuncId> {
        let db = self.resolver.db;
        let class = self.own_class().filter(|_| matches!(self.body.kind, BodyKind::Constructor | BodyKind::Fields))?;
        bases_of(db, class).iter().any(|&base| classes::constructor_calls_methods(db, base)).then_some(class)
    }
}

/// The variables that a component's template reads or calls.
pub(crate) fn called_by_template(db: &dyn Db, file: strait_db::File) -> impl Iterator<Item = Term> {
    let top_level = strait_hir::file_unit(db, file);
    let names = strait_hir::unit(db, top_level).links.component.iter().flat_map(|component| &component.mentioned);
    names.map(move |&name| Term::Variable(Variable { owner: FuncId::root(db, top_level), name, ordinal: 0 }))
}
