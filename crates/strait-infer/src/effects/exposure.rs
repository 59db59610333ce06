//! What the value of a path rests on, and which nodes may write to that.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use strait_flow::{Container, FlowId, FlowKind, Path, PathId, Target};
use strait_hir::{
    BindingId, DeclaratorKind, Expr, ExprId, Node, StmtKind, SymbolFlags, UnitId, declarations, symbol_flags,
};
use strait_ops::{Written, is_written};
use strait_solver::{Key, PropertyFlags, Tags, Type};

use super::getters::{fields_read_by, is_unsteady};
use super::steps::Accessor;
use super::summary::{Summary, escaped_from, escaped_writes, project_writes, shared_writes, summary, walk};
use super::{Holder, Mutation, Place, Routine, Step, Variable, Write, unit_effects};
use crate::checker::{ExposureId, Inference, Syntax};
use crate::effects::Effects;

/// Only this many links at the end of a path are watched.
const MAX_LINKS: usize = 12;

/// The links of a path that code elsewhere may write.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Exposure {
    pub links: Vec<Link>,
    /// The objects along the path, outermost first, each with its own path.
    objects: Vec<(PathId, Holder)>,
    /// For each variable that was initialised from a member, the objects that its value was taken from.
    sources: Vec<(PathId, (PathId, Holder))>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Link {
    places: SmallVec<[Place; 1]>,
    /// Its position in `objects`. `None` for a variable.
    object: Option<usize>,
    pub role: Role,
    /// Unseen code that has the object can write it.
    is_public: bool,
    is_cleared_outside: bool,
    path: PathId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// It holds the path's own value, so that a write says what that becomes.
    Value,
    /// It decides which place the path stands for.
    Route,
    /// It is what the array or map at the path holds.
    Contents,
}

/// What a checker remembers about the objects of its unit.
#[derive(Default)]
pub(super) struct Exposures {
    all: RefCell<Vec<Rc<Exposure>>>,
    ids: RefCell<FxHashMap<Rc<Exposure>, ExposureId>>,
    /// The closures of the unit that escape and write a place, each with where it escapes.
    escaping_writers: OnceCell<FxHashMap<Place, Vec<(Routine, FlowId)>>>,
    pub(super) confined: OnceCell<FxHashSet<BindingId>>,
    pub(super) may_suspend: OnceCell<bool>,
}

impl Exposures {
    pub(super) fn intern(&self, exposure: Exposure) -> Option<ExposureId> {
        let exposure = Some(Rc::new(exposure)).filter(|exposure| !exposure.links.is_empty())?;
        Some(*self.ids.borrow_mut().entry(exposure.clone()).or_insert_with(|| {
            self.all.borrow_mut().push(exposure);
            ExposureId(self.all.borrow().len() - 1)
        }))
    }

    pub(super) fn get(&self, id: ExposureId) -> Rc<Exposure> {
        self.all.borrow()[id.0].clone()
    }
}

/// A write that a node may do to a link.
#[derive(Clone, Copy)]
pub(super) struct Threat<'e> {
    pub link: &'e Link,
    pub write: Write,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    /// A node of this unit.
    Node(FlowId),
    Callee(Routine),
    /// A function that escapes from the file of the variable.
    Escaped(strait_db::File),
    Project,
    /// The platform or a library.
    Outside,
}

impl Threat<'_> {
    pub(super) fn is_from_outside(&self) -> bool {
        matches!(self.origin, Origin::Outside) && self.link.role == Role::Value
    }
}

impl Effects<'_, '_> {
    /// Adds the links of the path that `expr` reads. The last of them has the role `last`.
    pub(super) fn expose(&self, expr: ExprId, last: Role, exposure: &mut Exposure) {
        let inner = |&expr: &ExprId| {
            self.link_operand(expr)
                .filter(|_| self.namespace_member(expr).is_none())
                .map(|link| self.value_operand(link.0))
        };
        let chain: SmallVec<[ExprId; 4]> =
            std::iter::successors(Some(self.value_operand(expr)), inner).take(MAX_LINKS).collect();
        for (depth, &access) in chain.iter().enumerate().rev() {
            let Some(path) = self.graph().paths.of(access) else { continue };
            let link = Link {
                places: SmallVec::new(),
                object: None,
                role: if depth == 0 { last } else { Role::Route },
                is_public: false,
                is_cleared_outside: self.is_cleared_outside(access),
                path,
            };
            self.expose_sources(access, path, exposure);
            match self.variable_of(access) {
                Some(variable) if self.is_shared_variable(variable, access) => {
                    exposure.links.push(Link { places: smallvec![Place::Variable(variable)], ..link })
                }
                Some(_) => {}
                None => self.expose_member(access, link, exposure),
            }
        }
    }

    fn expose_sources(&self, variable: ExprId, path: PathId, exposure: &mut Exposure) {
        let source = |&expr: &ExprId| match self.unit[expr] {
            Expr::Property { object, .. } | Expr::Element { object, .. } | Expr::NonNull { value: object, .. } => {
                Some(object)
            }
            _ => self.fixed_value(expr),
        };
        let objects = std::iter::successors(self.fixed_value(variable), source).take(MAX_LINKS);
        exposure.sources.extend(
            objects.filter_map(|object| Some((path, (self.graph().paths.of(object)?, self.holder_of(object)?)))),
        );
    }

    /// Adds what an array or a map holds.
    pub(super) fn expose_contents(&self, expr: ExprId, places: SmallVec<[Place; 1]>, exposure: &mut Exposure) {
        if let Some((path, holder)) = self.graph().paths.of(expr).zip(self.holder_of(expr)) {
            exposure.objects.push((path, holder));
            let object = Some(exposure.objects.len() - 1);
            let is_public = !self
                .solver()
                .every(self.usable(self.type_of(expr)), |variant| self.solver().is_readonly_array(variant));
            exposure.links.push(Link {
                places,
                object,
                role: Role::Contents,
                is_public,
                is_cleared_outside: false,
                path,
            });
        }
    }

    fn expose_member(&self, access: ExprId, link: Link, exposure: &mut Exposure) {
        let solver = self.solver();
        let Some((object, _)) = self.link_operand(access) else { return };
        let Some(found) = self.graph().paths.of(object).zip(self.holder_of(object)) else { return };
        exposure.objects.push(found);
        let link = Link { object: Some(exposure.objects.len() - 1), is_public: true, ..link };
        let (ty, key) = (self.accessed_object(access), self.accessed_key(access));
        let is_array = solver.some(ty, |variant| solver.is_array_or_tuple(variant))
            && key.is_none_or(|key| key.as_index().is_some());
        let named = if let Some(Key::Name(name)) = key { Some(Place::Property(name)) } else { None };
        match key.and_then(|key| solver.property(ty, key)).filter(|_| !is_array) {
            Some(property) if property.flags.contains(PropertyFlags::METHOD) => {}
            // `readonly` keeps only unseen code from writing: the object may have another type elsewhere.
            Some(property) => {
                let fields =
                    self.getters_of(access).into_iter().flat_map(|it| fields_read_by(self.db, it.unit, it.container));
                let places: SmallVec<_> = fields.map(|&name| Place::Property(name)).collect();
                let behind =
                    Link { places, role: Role::Route, is_public: false, is_cleared_outside: false, ..link.clone() };
                exposure.links.extend(Some(behind).filter(|link| !link.places.is_empty()));
                let is_public = !property.flags.intersects(PropertyFlags::HIDDEN | PropertyFlags::READONLY);
                let is_written =
                    |name| is_public || link.is_cleared_outside || is_written(self.db, Written::Member(name), ());
                if let Some(Key::Name(name)) = key.filter(|key| matches!(*key, Key::Name(name) if is_written(name))) {
                    exposure.links.push(Link { places: smallvec![Place::Property(name)], is_public, ..link });
                }
            }
            None => {
                let is_public = !solver.every(ty, |variant| solver.is_readonly_array(variant));
                exposure.links.push(Link {
                    places: smallvec![named.unwrap_or(Place::NamedElement), Place::Element],
                    is_public,
                    ..link.clone()
                });
                let moves = Mutation::ALL.into_iter().filter(|&mutation| is_array && mutation != Mutation::Append);
                exposure.links.extend(is_array.then(|| Link {
                    places: moves.map(Place::Contents).collect(),
                    role: Role::Route,
                    is_public,
                    ..link
                }));
                if let (Expr::Element { index, .. }, None) = (&self.unit[access], key) {
                    strait_solver::with_stack(|| self.expose(*index, Role::Route, exposure));
                }
            }
        }
    }

    /// Whether a property is a getter that changes what it reads, and so may give something else each time.
    pub(super) fn has_effectful_getter(&self, property: &strait_solver::Property) -> bool {
        self.accessor(property, Accessor::Getter).is_some_and(|getter| is_unsteady(self.db, getter, ()))
    }

    /// Whether a function other than that of the read may write the variable.
    fn is_shared_variable(&self, variable: Variable, read: ExprId) -> bool {
        let graph = self.graph();
        match variable {
            Variable::TopLevel(symbol) => {
                let name = symbol.name(self.db);
                symbol_flags(self.db, symbol).intersects(SymbolFlags::VAR | SymbolFlags::LET)
                    && [Written::Member(name), Written::Variable(name)]
                        .into_iter()
                        .any(|it| is_written(self.db, it, ()))
            }
            Variable::Local(_, binding) => {
                let is_constant = self
                    .variable_pat(binding)
                    .and_then(|pat| self.declarator_of(pat))
                    .is_none_or(|id| self.unit[id].kind == DeclaratorKind::Const);
                let Some((path, at)) =
                    graph.paths.find(Path::Local(binding)).zip(graph.at_expr(read)).filter(|_| !is_constant)
                else {
                    return false;
                };
                // Each function's nodes are consecutive, so the first and last write tell for all.
                let mut writes = graph
                    .writes(path)
                    .iter()
                    .filter(|&&write| matches!(graph.kind(write), FlowKind::Assign(Target::Expr(_))));
                let ends = [writes.next(), writes.next_back()];
                ends.into_iter()
                    .flatten()
                    .any(|&write| graph.start(write) != graph.start(at) || !self.is_declared_at(read, at))
            }
        }
    }

    /// Whether a node may write a link, as far as can be told with no effects at hand.
    pub(super) fn is_ever_written(&self, exposure: &Exposure, node: FlowId) -> bool {
        let written = match *self.graph().kind(node) {
            FlowKind::Assign(Target::Expr(target)) if let Expr::Property { name, .. } = self.unit[target] => Some(name),
            _ => None,
        };
        exposure.links.iter().flat_map(|link| &link.places).any(|place| match (*place, written) {
            (Place::Property(name), Some(written)) => name == written,
            (Place::Property(name), None) => is_written(self.db, Written::Member(name), ()),
            (Place::NamedElement, _) => true,
            _ => written.is_none(),
        })
    }

    pub(super) fn threats<'e>(&self, exposure: &'e Exposure, node: FlowId) -> Vec<Threat<'e>> {
        let mut search = Search { effects: self, exposure, node, step: None, found: Vec::new() };
        match *self.graph().kind(node) {
            FlowKind::Suspend(_) => search.while_suspended(),
            FlowKind::Call { .. } | FlowKind::Assign(Target::Expr(_)) => {
                search.step = unit_effects(self.db, self.id).steps.get(&node);
                search.step.into_iter().for_each(|step| search.in_step(step));
            }
            _ => {}
        }
        search.found
    }

    /// The writes to a path that any code may do, at any time after a node.
    pub(super) fn threats_after<'e>(&self, exposure: &'e Exposure, node: FlowId) -> Vec<Threat<'e>> {
        let mut search = Search { effects: self, exposure, node, step: None, found: Vec::new() };
        search.while_suspended();
        // What a function does to an object that it has just made is not among the project's writes.
        for (&at, step) in unit_effects(self.db, self.id).steps.iter().filter(|(_, step)| step.is_private) {
            if self.graph().may_precede(node, at) && at != node {
                (search.node, search.step) = (at, Some(step));
                search.in_step(step);
            }
        }
        search.found
    }

    /// The node that does a write.
    pub(super) fn place_of_threat(&self, threat: &Threat) -> Option<(UnitId, FlowId)> {
        let anywhere = || {
            let same = shared_writes(self.db, threat.write.place).filter(|found| *found.2 == threat.write);
            same.map(|found| (found.0, found.1)).min_by_key(|&(unit, node)| (unit.rank(self.db), node))
        };
        let roots = match threat.origin {
            Origin::Node(node) => return Some((self.id, node)),
            Origin::Project => return anywhere(),
            Origin::Outside => return None,
            Origin::Callee(routine) => vec![routine],
            Origin::Escaped(file) => escaped_from(self.db, file),
        };
        let mut nearest = None;
        walk(self.db, roots, &mut |routine, node, step| {
            nearest =
                nearest.or((!step.is_private && step.writes.contains(&threat.write)).then_some((routine.unit, node)));
        });
        nearest.or_else(anywhere)
    }
}

struct Search<'c, 'db, 'e> {
    effects: &'c Effects<'c, 'db>,
    exposure: &'e Exposure,
    node: FlowId,
    step: Option<&'db Step>,
    found: Vec<Threat<'e>>,
}

impl<'e> Search<'_, '_, 'e> {
    fn places(&self) -> impl Iterator<Item = (&'e Link, Place)> + use<'e> {
        self.exposure.links.iter().flat_map(|link| link.places.iter().map(move |&place| (link, place)))
    }

    fn in_step(&mut self, step: &Step) {
        let (effects, db) = (self.effects, self.effects.db);
        for &write in &step.writes {
            for link in self
                .exposure
                .links
                .iter()
                .filter(|link| write.place == Place::Anything || link.places.contains(&write.place))
            {
                self.consider(link, write, Origin::Node(self.node));
            }
        }
        let mut runs_unknown = step.runs_unknown;
        for &callee in &step.callees {
            let summary = summary(db, callee.unit, callee.container);
            runs_unknown |= summary.runs_unknown;
            self.in_summary(summary, Origin::Callee(callee));
        }
        if !runs_unknown {
            return;
        }
        let graph = effects.graph();
        for (link, place) in self.places() {
            if let Place::Variable(Variable::TopLevel(symbol)) = place
                && let Some(file) = declarations(db, symbol).first().map(|found| found.unit.file(db))
            {
                self.in_place(escaped_writes(db, file), link, place, Origin::Escaped(file));
            }
            for &(routine, escape) in self.effects.escaping_writers().get(&place).into_iter().flatten() {
                if !self.is_running(routine) && graph.may_precede(escape, self.node) {
                    self.in_place(summary(db, routine.unit, routine.container), link, place, Origin::Callee(routine));
                }
            }
        }
    }

    /// Whether a closure is the node's own, or one around it that is only handed to the caller of a function.
    fn is_running(&self, closure: Routine) -> bool {
        let (effects, graph) = (self.effects, self.effects.graph());
        let is_returned = || match closure.container {
            Container::Function(function) => match effects.ancestors(function).nth(1) {
                Some(Node::Stmt(stmt)) => matches!(effects.unit[stmt].kind, StmtKind::Return(_)),
                outer => matches!(outer, Some(Node::Function(_))),
            },
            _ => false,
        };
        closure.container == graph.container(self.node)
            || graph.creations(self.node).any(|made| graph.container(made) == closure.container) && is_returned()
    }

    fn in_summary(&mut self, summary: &Summary, origin: Origin) {
        self.places().for_each(|(link, place)| self.in_place(summary, link, place, origin));
        for link in &self.exposure.links {
            if link.is_public {
                self.in_place(summary, link, Place::Anything, origin);
            }
        }
    }

    fn in_place(&mut self, summary: &Summary, link: &'e Link, place: Place, origin: Origin) {
        let everywhere = summary.is_unbounded.then(|| project_writes(self.effects.db, place, ()));
        for &(holder, value) in summary.writes.get(&place).into_iter().chain(everywhere).flatten() {
            self.consider(link, Write { place, holder, value }, origin);
        }
    }

    fn while_suspended(&mut self) {
        let (effects, graph) = (self.effects, self.effects.graph());
        for (link, place) in self.places() {
            let write = Write { place, holder: Holder::Untyped, value: Type::NULL };
            self.found.extend(link.is_cleared_outside.then_some(Threat { link, write, origin: Origin::Outside }));
            let Place::Variable(Variable::Local(_, binding)) = place else {
                for &(holder, value) in project_writes(effects.db, place, ()) {
                    self.consider(link, Write { place, holder, value }, Origin::Project);
                }
                continue;
            };
            let steps = &unit_effects(effects.db, effects.id).steps;
            for &node in graph.paths.find(Path::Local(binding)).map_or(&[][..], |path| graph.writes(path)) {
                // The variable's own function goes on only while a closure waits, and only from where it made that.
                let may_run = |step: &&Step| {
                    !step.is_private
                        || graph
                            .creation_in(graph.start(node), self.node)
                            .is_some_and(|made| graph.may_precede(made, node))
                };
                for &write in steps.get(&node).filter(may_run).into_iter().flat_map(|step| &step.writes) {
                    self.consider(link, write, Origin::Node(node));
                }
            }
        }
    }

    /// The objects of the path up to one of them: from any of these it can be reached.
    fn objects_to(&self, object: usize) -> impl Iterator<Item = (PathId, Holder)> {
        let (paths, own) = (&self.effects.graph().paths, self.exposure.objects[object].0);
        let sources = self.exposure.sources.iter().filter(move |source| paths.is_within(own, source.0));
        let outer = self.exposure.objects[..=object].iter().copied().filter(move |outer| paths.is_within(own, outer.0));
        outer.chain(sources.map(|source| source.1))
    }

    /// Any array that is changed might be a tuple, and hardly ever is.
    fn may_reach_tuple(&self, object: usize, write: Write) -> bool {
        let is_tuple = |holder: Holder| holder.ty().is_some_and(|ty| self.effects.solver().is_tuple(ty));
        let (path, holder) = self.exposure.objects[object];
        let is_changed = || {
            let access = self.effects.graph().paths.first_use(path).and_then(|tuple| self.effects.object_path(tuple));
            let is_shown = |access| !self.effects.changes_to_contents(self.node, &access).is_empty();
            write.place == Place::Contents(Mutation::Rearrange) || access.is_none_or(is_shown)
        };
        !is_tuple(holder) || is_tuple(write.holder) || self.is_argument(path) && is_changed()
    }

    fn is_argument(&self, path: PathId) -> bool {
        self.step.is_some_and(|step| step.handed.iter().any(|given| given.0 == Some(path)))
    }

    fn is_handed(&self, object: usize) -> bool {
        let is_given = |(path, holder)| {
            self.step
                .into_iter()
                .flat_map(|step| &step.handed)
                .any(|&(given, other)| given == Some(path) || self.effects.may_be_same(holder, other))
        };
        self.objects_to(object).any(is_given)
    }

    fn consider(&mut self, link: &'e Link, write: Write, origin: Origin) {
        let effects = self.effects;
        let is_hit = match (link.object, write.place) {
            (None, place) => place != Place::Anything,
            (Some(object), Place::Contents(_)) if !self.may_reach_tuple(object, write) => false,
            (Some(_), Place::Anything) if !link.is_public || self.calls(link.path) => false,
            (Some(object), Place::Anything) if matches!(origin, Origin::Node(_)) => self.is_handed(object),
            (Some(object), Place::Anything) if write.holder == Holder::Untyped => {
                self.objects_to(object).any(|outer| self.is_argument(outer.0))
            }
            (Some(object), _) if write.holder == Holder::Untyped => self.is_handed(object),
            // Much is handed to unseen code far down a call. A likeness of types counts only for what this call is given.
            (Some(object), Place::Anything) => {
                let is_named = self.objects_to(object).any(|outer| self.is_argument(outer.0));
                let is_meant =
                    |own| effects.may_be_same(own, write.holder) && (is_named || effects.are_kin(own, write.holder));
                self.objects_to(object).any(|outer| is_meant(outer.1))
            }
            (Some(object), _) => {
                let (path, holder) = self.exposure.objects[object];
                effects.may_be_same(holder, write.holder) || matches!(origin, Origin::Node(_)) && self.is_argument(path)
            }
        };
        if is_hit && !write.value.is(Tags::UNRESOLVED) {
            self.found.push(Threat { link, write, origin });
        }
    }

    /// Whether the node calls the function at a path. That is not taken to remove the function.
    fn calls(&self, path: PathId) -> bool {
        let (unit, graph) = (self.effects.unit, self.effects.graph());
        matches!(*graph.kind(self.node), FlowKind::Call { expr, .. } if matches!(&unit[expr], Expr::Call(call) if graph.paths.of(call.callee) == Some(path)))
    }
}

impl Effects<'_, '_> {
    fn escaping_writers(&self) -> &FxHashMap<Place, Vec<(Routine, FlowId)>> {
        self.memory.exposures.escaping_writers.get_or_init(|| {
            let mut writers: FxHashMap<Place, Vec<(Routine, FlowId)>> = FxHashMap::default();
            for &(routine, at) in
                unit_effects(self.db, self.id).escapes.iter().filter(|escape| escape.0.unit == self.id)
            {
                let places = summary(self.db, routine.unit, routine.container).writes.keys();
                places.for_each(|&place| writers.entry(place).or_default().push((routine, at)));
            }
            writers
        })
    }
}
