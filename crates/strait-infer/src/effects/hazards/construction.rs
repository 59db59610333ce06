//! Fields that are read while their object is being made, before they are set.
//!
//! Construction is played through in order: the base class, the fields' initialisers, and then the constructor, with
//! the methods that they call and the functions that they hand `this` to. A read counts if no branch avoids it.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Target};
use strait_hir::{ClassId, Expr, ExprId, FunctionKind, MemberKind, Modifiers, Name, Node, UnitId, unit};
use strait_solver::{Aspect, Key, PropertyFlags, Type};

use super::EarlyUse;
use super::uses::{Purpose, Use};
use crate::Early;
use crate::effects::conduct::{self, Conduct};
use crate::effects::sight::{Root, Spot};
use crate::effects::steps::Accessor;
use crate::effects::timing::Waited;
use crate::effects::{Effects, Routine};
use crate::entity::Entity;

const MAX_DEPTH: usize = 5;
/// How many functions one construction is followed into.
const MAX_ROUTINES: u32 = 96;

/// What a function does with the object that is being made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Deed {
    Sets(Name),
    /// `purpose` is `None` for a read that only a getter could make harmful.
    Reads {
        name: Name,
        purpose: Option<Purpose>,
    },
    Calls(Name),
    CallsBase(Name),
    /// It is the argument at a position.
    Hands(usize),
    ConstructsBase,
    /// As `Object.assign` does.
    SetsAnything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Moment {
    deed: Deed,
    expr: ExprId,
    /// No branch that may rest on the object's state avoids it.
    is_certain: bool,
}

#[salsa::tracked(returns(deref))]
fn deeds(db: &dyn Db, routine: Routine, root: Root) -> Vec<Moment> {
    Effects::inside(db, routine, |effects| effects.deeds_in(routine.container, root)).unwrap_or_default()
}

impl Effects<'_, '_> {
    fn deeds_in(&self, container: Container, root: Root) -> Vec<Moment> {
        let (graph, object) = (self.graph(), Spot::of(root));
        let is_generator =
            matches!(container, Container::Function(id) if self.unit[id].modifiers.contains(Modifiers::GENERATOR));
        let Some(start) = graph.start_of(container).filter(|_| !is_generator) else { return Vec::new() };
        let is_object = |expr| {
            matches!(self.unit[self.bare(expr)], Expr::This | Expr::Super | Expr::Ident(_))
                && self.object_spot(expr).as_ref() == Some(&object)
        };
        let is_own =
            |node: &FlowId| graph.start(*node) == start && !graph.is_dead(*node) && self.waited(*node) == Waited::No;
        let mut all: Vec<(FlowId, bool, Deed, ExprId)> = Vec::new();
        for node in graph.nodes_of(start).filter(is_own) {
            match *graph.kind(node) {
                FlowKind::Assign(Target::Expr(target)) => match self.member_access(self.bare(target)) {
                    Some((holder, name)) if is_object(holder) => all.push((node, false, Deed::Sets(name), target)),
                    None if self.link_operand(target).is_some_and(|it| is_object(it.0)) => {
                        all.push((node, false, Deed::SetsAnything, target))
                    }
                    _ => {}
                },
                FlowKind::Call { expr, .. } if let Expr::Call(call) = &self.unit[expr] => {
                    let mut add = |deed| all.push((node, false, deed, expr));
                    match (&self.unit[call.callee], self.receiver_of(call).filter(|&it| is_object(it))) {
                        (Expr::Super, _) => add(Deed::ConstructsBase),
                        (&Expr::Property { name, .. }, Some(it)) if self.unit[it] == Expr::Super => {
                            add(Deed::CallsBase(name))
                        }
                        (&Expr::Property { name, .. }, Some(_)) => add(Deed::Calls(name)),
                        _ => {}
                    }
                    let conduct = conduct::of(self.called_name(call));
                    for (position, &argument) in call.args.iter().enumerate() {
                        if is_object(argument) {
                            let sets = conduct == Some(Conduct::WritesFirstArgument) && position == 0;
                            all.push((
                                node,
                                false,
                                if sets { Deed::SetsAnything } else { Deed::Hands(position) },
                                expr,
                            ));
                        } else if let Some(closure) = self.local_closure(argument).filter(|&it| self.can_name(it, root))
                            && matches!(conduct, Some(Conduct::RunsNow | Conduct::RunsNowOrOnAdvance))
                            && self.timing_of_closure(closure) == crate::effects::timing::Timing::AtOnce
                        {
                            let inner = strait_solver::with_stack(|| self.deeds_in(Container::Function(closure), root));
                            let counts = |it: &Moment| it.is_certain || matches!(it.deed, Deed::Sets(_));
                            all.extend(inner.into_iter().filter(counts).map(|it| (node, false, it.deed, it.expr)));
                        }
                    }
                }
                _ => {}
            }
        }
        let range = match container {
            Container::Function(function) => self.unit[function].exprs.clone(),
            _ => 0..self.unit.exprs.len() as u32,
        };
        // A cast may be there just to allow for its absence, and a result may only be tested.
        let is_needed = |it: &Use| match it.purpose {
            Purpose::Passed(whole) => it.assertion.is_none() && matches!(self.parent(whole), Some(Node::Expr(_))),
            _ => true,
        };
        for read in range.map(|raw| ExprId::from_raw(raw.into())) {
            if let Expr::Property { object, name, .. } = self.unit[read]
                && let Some(at) = graph.at_expr(read).filter(is_own)
                && is_object(object)
                && self.usage(read) != crate::checker::Usage::Write
            {
                all.push((
                    at,
                    true,
                    Deed::Reads { name, purpose: self.use_of(read).filter(is_needed).map(|it| it.purpose) },
                    read,
                ));
            }
        }
        all.sort_by_key(|entry| (entry.0, entry.1));
        let is_constructor =
            matches!(container, Container::Function(id) if self.unit[id].kind == FunctionKind::Constructor);
        let is_harmless = |(_, test)| is_constructor && !self.has_part(test, &mut |part| is_object(part));
        all.into_iter()
            .map(|(at, _, deed, expr)| Moment { deed, expr, is_certain: self.branches_to(at).all(is_harmless) })
            .collect()
    }

    pub(super) fn early_fields(&self, class: ClassId) -> Vec<EarlyUse> {
        let data = &self.unit[class];
        let runs_code = |&member: &strait_hir::MemberId| {
            matches!(self.unit[member].kind, MemberKind::Property { init: Some(_), .. } | MemberKind::Constructor(_))
        };
        if data.modifiers.contains(Modifiers::AMBIENT) || !data.members.iter().any(runs_code) {
            return Vec::new();
        }
        let instance = self.ask(Entity::Instance(self.class_owner(class)), Aspect::Type);
        let mut play = Play {
            effects: self,
            instance,
            set: FxHashMap::default(),
            calls: Vec::new(),
            early: Vec::new(),
            routines: 0,
            is_over: false,
            level: 0,
        };
        play.construct(self.id, class, instance);
        let mut told = FxHashSet::default();
        let is_mended_later = |(use_, level): (EarlyUse, usize)| {
            let &(place, set_level) = play.set.get(&use_.name)?;
            // What a base class does wrong by itself is found when that is looked at.
            let is_own = level == 0 || set_level == 0;
            (is_own && told.insert(use_.name)).then_some(EarlyUse { set: Some(place), ..use_ })
        };
        std::mem::take(&mut play.early).into_iter().filter_map(is_mended_later).collect()
    }
}

struct Play<'s, 'c, 'db> {
    effects: &'s Effects<'c, 'db>,
    instance: Type,
    /// Where each field is first set, and how many classes up that is.
    set: FxHashMap<Name, ((UnitId, Node), usize)>,
    calls: Vec<(UnitId, ExprId)>,
    /// Each with how many classes up the construction was.
    early: Vec<(EarlyUse, usize)>,
    routines: u32,
    /// Fields may have been set unseen, so that later reads prove nothing.
    is_over: bool,
    level: usize,
}

impl Play<'_, '_, '_> {
    fn construct(&mut self, id: UnitId, class: ClassId, instance: Type) {
        let (db, data) = (self.effects.db, unit(self.effects.db, id));
        let constructor = data[class].members.iter().rev().find_map(|&member| match data[member].kind {
            MemberKind::Constructor(function) => Some(Routine::of(id, function)),
            _ => None,
        });
        let moments = constructor.map_or(&[][..], |it| deeds(db, it, it.this(db)));
        let base_call = moments.iter().find(|it| it.deed == Deed::ConstructsBase).zip(constructor);
        if let Some(extends) = data[class].extends {
            self.calls.push(base_call.map_or((id, extends), |(call, constructor)| (constructor.unit, call.expr)));
            self.construct_base(instance);
            self.calls.pop();
        }
        let members =
            || data[class].members.iter().filter(|&&member| !data[member].modifiers.contains(Modifiers::STATIC));
        for &member in members() {
            let is_given = matches!(data[member].kind, MemberKind::ParameterProperty { .. })
                || !data[member].decorators.is_empty();
            data[member]
                .key
                .name()
                .filter(|_| is_given)
                .into_iter()
                .for_each(|name| self.sets(name, (id, member.into())));
        }
        for &member in members() {
            let MemberKind::Property { init: Some(init), .. } = data[member].kind else { continue };
            if !matches!(data[init], Expr::Function(_) | Expr::Literal(_)) {
                let field = Routine { unit: id, container: Container::Field(member) };
                self.run(field, Root::This(field), true);
            }
            data[member].key.name().into_iter().for_each(|name| self.sets(name, (id, member.into())));
        }
        constructor.into_iter().for_each(|it| self.run(it, it.this(db), true));
    }

    fn construct_base(&mut self, instance: Type) {
        let (effects, solver) = (self.effects, self.effects.solver());
        let Some(&base) = solver.bases(instance).first().filter(|_| self.level < MAX_DEPTH) else { return };
        let Some(Entity::Instance(owner)) = solver.instance_decl(base).map(Entity::of) else { return };
        for found in effects.declarations_of(owner) {
            if let strait_hir::Decl::Class(class) = found.decl
                && !unit(effects.db, found.unit).is_ambient
            {
                self.level += 1;
                self.construct(found.unit, class, base);
                self.level -= 1;
            }
        }
    }

    fn sets(&mut self, name: Name, place: (UnitId, Node)) {
        self.set.entry(name).or_insert((place, self.level));
    }

    fn run(&mut self, routine: Routine, root: Root, is_certain: bool) {
        let (effects, db) = (self.effects, self.effects.db);
        self.routines += 1;
        if self.calls.len() > MAX_DEPTH + self.level || self.routines > MAX_ROUTINES {
            self.is_over = true;
            return;
        }
        for &Moment { deed, expr, is_certain: is_own_certain } in deeds(db, routine, root) {
            let (place, is_certain) = ((routine.unit, expr), is_certain && is_own_certain);
            let as_method = |body: Routine| (body, body.this(db));
            let callees: Vec<(Routine, Root)> = match deed {
                Deed::Sets(name) => {
                    self.sets(name, (routine.unit, expr.into()));
                    continue;
                }
                Deed::Reads { name, .. } if self.set.contains_key(&name) => continue,
                Deed::Reads { name, purpose } => {
                    let property = effects.solver().property(self.instance, Key::Name(name));
                    let getter = property.and_then(|property| effects.accessor(&property, Accessor::Getter));
                    if let Some(purpose) = purpose.filter(|_| is_certain && getter.is_none()) {
                        self.reads(name, purpose, place);
                    }
                    getter.into_iter().map(as_method).collect()
                }
                Deed::Calls(name) => {
                    let method = effects.solver().property_type(self.instance, Key::Name(name));
                    method.into_iter().flat_map(|it| effects.callees_by_type(it).bodies).map(as_method).collect()
                }
                Deed::CallsBase(_) | Deed::Hands(_) => {
                    let bodies = Effects::of_unit(db, routine.unit, |it| match &it.unit[expr] {
                        Expr::Call(call) => it.callees_of_call(call).bodies,
                        _ => Vec::new(),
                    });
                    let named = |body: Routine| match deed {
                        // The first constructor that `new` runs is the one that is given the arguments.
                        Deed::Hands(position) => Some((body, body.parameter(db, position)?)),
                        _ => Some(as_method(body)),
                    };
                    bodies.into_iter().filter_map(named).take(1).collect()
                }
                Deed::ConstructsBase => continue,
                Deed::SetsAnything => {
                    self.is_over = true;
                    continue;
                }
            };
            self.calls.push(place);
            callees.into_iter().for_each(|(callee, root)| self.run(callee, root, is_certain));
            self.calls.pop();
        }
    }

    fn reads(&mut self, name: Name, purpose: Purpose, read: (UnitId, ExprId)) {
        let (effects, solver) = (self.effects, self.effects.solver());
        let Some(property) = solver.property(self.instance, Key::Name(name)) else { return };
        let is_script = unit(effects.db, read.0).is_javascript;
        // A method is there from the start, as is what a base class with no body in sight may have set.
        let is_field = !property.flags.intersects(PropertyFlags::METHOD | PropertyFlags::ACCESSOR)
            && solver.bases(self.instance).iter().all(|&base| {
                !base.is_any_like()
                    && solver.property(base, Key::Name(name)).is_none_or(|it| effects.is_field_in_sight(&it))
            });
        let is_promised =
            || !is_script && effects.is_strict() && !solver.is_assignable(Type::UNDEFINED, solver.read_type(&property));
        // tsc reports what an initialiser or a constructor reads by itself.
        let is_new = is_script || self.calls.len() > self.level;
        if !self.is_over && is_field && is_new && (purpose.throws() || is_promised()) {
            let found = EarlyUse { name, early: Early::Unassigned, read, calls: self.calls.clone(), set: None };
            self.early.push((found, self.level));
        }
    }
}

impl Effects<'_, '_> {
    fn is_field_in_sight(&self, property: &strait_solver::Property) -> bool {
        let strait_solver::Kind::Lazy(strait_solver::Lazy::Declared(decl, _)) = self.solver().kind(property.ty) else {
            return false;
        };
        !property.flags.intersects(PropertyFlags::METHOD | PropertyFlags::ACCESSOR)
            && Entity::of(*decl).home(self.db).is_some_and(|home| !unit(self.db, home).is_ambient)
    }
}
