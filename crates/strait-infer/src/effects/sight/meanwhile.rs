//! The writes that can run while a function waits, or before a callback does.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use strait_db::{Db, File};
use strait_flow::{Container, FlowId};
use strait_hir::{Expr, ExprId, FunctionKind, Modifiers, Name, Node, Pat, UnitId, unit, units_of};
use strait_solver::{DeclFlags, Property, PropertyFlags, Tags, Type};

use super::calls::{MAX_DEPTH, lasting_writes};
use super::{Change, Goal, Part, Root, Sighting, Spot, files_writing};
use crate::effects::conduct::{self, Conduct};
use crate::effects::index::{getters_in, writers_in};
use crate::effects::steps::Accessor;
use crate::effects::{Effects, Routine, Variable};
use crate::entity::{Entity, Owner};

/// How many callers up a write is followed, and how many ways to it are kept.
const MAX_CALLERS: u8 = 3;
const MAX_WAYS: usize = 6;
/// How deep the calls after a write are searched for one that sets the value again.
const RESTORING_DEPTH: u8 = 2;

/// A write, and a function from which the event loop or a user of the project can get to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Writer {
    pub entry: Routine,
    pub sighting: Sighting,
}

#[derive(Debug, PartialEq, Eq)]
struct SharedWrite {
    routine: Routine,
    node: FlowId,
    /// The variable or property.
    place: ExprId,
    goal: Goal,
}

/// Which writes a reader is after. It does not rest on the others, so an edit that moves one does not concern it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sought {
    /// Those that take the value away, or would if a caller passed that.
    Losses,
    Replacements,
}

/// The writes to anything of a name, but for those to an object that is still being made.
#[salsa::tracked(returns(deref))]
fn shared_writes(db: &dyn Db, unit: UnitId, name: Name, part: Part, sought: Sought) -> Vec<SharedWrite> {
    Effects::of_unit(db, unit, |effects| {
        let graph = effects.graph();
        let write = |node| {
            let (place, ..) = effects.written_at(node).filter(|write| effects.last_name(write.0) == Some(name))?;
            let (place, routine) = (effects.bare(place), Routine { unit, container: graph.container(node) });
            let goal = Goal { spot: effects.spot_of(place)?, part };
            let is_new = effects.member_access(place).is_some_and(|access| effects.is_being_made(access.0, node));
            let is_sought = match effects.change_at(node, &goal)? {
                Change::Renewed => false,
                Change::Assigned(..) => sought == Sought::Replacements,
                _ => true,
            };
            (is_sought && !is_new && !effects.runs_apart(node)).then_some(SharedWrite { routine, node, place, goal })
        };
        graph.ids().filter(|&node| !graph.is_dead(node)).filter_map(write).collect()
    })
}

/// The types of the object of a written property, and of `this` there. A reader rests on these, and not on their unit.
#[salsa::tracked(returns(copy))]
fn written_object(db: &dyn Db, id: UnitId, place: ExprId) -> (Type, Type) {
    // After an edit, salsa may ask again about a place that is gone.
    if u32::from(place.into_raw()) as usize >= unit(db, id).exprs.len() {
        return (Type::ANY, Type::ANY);
    }
    Effects::of_unit(db, id, |effects| (effects.object_type(place), effects.this_type(place)))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mention {
    Call(Routine),
    /// It is handed on, so that anything may call it.
    Value,
}

/// Where a file names a function, or a member of `this`.
#[salsa::tracked(returns(deref))]
fn mentions(db: &dyn Db, file: File, name: Name) -> Vec<Mention> {
    units_of(db, file).iter().flat_map(|&unit| mentions_in(db, unit).get(&name)).flatten().copied().collect()
}

#[salsa::tracked]
fn mentions_in(db: &dyn Db, id: UnitId) -> FxHashMap<Name, SmallVec<[Mention; 2]>> {
    let mut all: FxHashMap<Name, SmallVec<[Mention; 2]>> = FxHashMap::default();
    Effects::of_unit(db, id, |effects| {
        for (expr, data) in effects.unit.exprs.iter() {
            let name = match *data {
                Expr::Ident(ident) => ident.name,
                Expr::Property { object, name, .. } if effects.unit[object] == Expr::This => name,
                _ => continue,
            };
            let Some(at) = effects.graph().at_expr(expr) else { continue };
            let caller = Routine { unit: id, container: effects.graph().container(at) };
            let mention = if effects.is_callee(expr) { Mention::Call(caller) } else { Mention::Value };
            let known = all.entry(name).or_default();
            known.extend((known.last() != Some(&mention)).then_some(mention));
        }
    });
    all
}

/// [`Effects::runs_apart`] for a callback that is a unit of its own.
#[salsa::tracked(returns(copy))]
fn is_run_apart(db: &dyn Db, callback: UnitId) -> bool {
    let is_argument_of_runner = |outer: &Effects| {
        let holder = outer.unit.holder_of(callback).and_then(|holder| outer.parent(holder));
        matches!(holder, Some(Node::Expr(it)) if matches!(&outer.unit[it], Expr::Call(call) if outer.is_runner(call.callee)))
    };
    callback.parent(db).is_some_and(|parent| Effects::of_unit(db, parent, is_argument_of_runner))
}

/// The field that a getter gives as it is.
#[salsa::tracked(returns(copy))]
fn field_behind(db: &dyn Db, getter: Routine, _: ()) -> Option<Name> {
    Effects::inside(db, getter, |effects| {
        let Container::Function(function) = getter.container else { return None };
        let [Some(value)] = effects.returned_values(function)[..] else { return None };
        let spot = effects.spot_of(value).filter(|spot| spot.root == getter.this(db))?;
        if let [field] = spot.links[..] { Some(field) } else { None }
    })?
}

impl Effects<'_, '_> {
    /// The goal that a read stands for, and those behind the getters that may answer it.
    pub(crate) fn goals_of(&self, read: ExprId, part: Part) -> SmallVec<[Goal; 2]> {
        let spot = if part == Part::Value { self.spot_of(read) } else { self.object_spot(read) };
        let Some(spot) = spot else { return SmallVec::new() };
        let mut goals = smallvec![Goal { spot: spot.clone(), part }];
        for field in self.getters_of(read).into_iter().filter_map(|getter| field_behind(self.db, getter, ())) {
            let mut spot = spot.clone();
            spot.links.last_mut().into_iter().for_each(|last| *last = field);
            goals.push(Goal { spot, part });
        }
        goals
    }

    /// A property's own getter, or those of the classes that implement its interface.
    pub(crate) fn getters_of(&self, read: ExprId) -> SmallVec<[Routine; 1]> {
        let Expr::Property { name, .. } = self.unit[read] else { return SmallVec::new() };
        let Some(property) = self.declared_property(read, name).and_then(|found| found.1) else {
            return SmallVec::new();
        };
        let object = self.object_type(read);
        let own = self.accessor(&property, Accessor::Getter);
        if own.is_some() || self.solver().some(object, |variant| self.is_class(variant)) {
            return own.into_iter().collect();
        }
        let getters = files_writing(self.db, name, ()).iter().flat_map(|&file| getters_in(self.db, file, name));
        getters.filter(|getter| self.implements(getter.instance(self.db), object)).map(|getter| getter.body).collect()
    }

    /// The writes to what `read` names that other code can do at any time.
    pub(crate) fn writers_of(&self, read: ExprId, goal: &Goal, sought: Sought) -> Vec<Writer> {
        let (db, mut found) = (self.db, Vec::new());
        let Some(name) = goal.spot.links.last().copied().or_else(|| self.last_name(read)) else { return found };
        let own_file = [self.id.file(db)];
        let is_open = goal.part == Part::Value && !goal.spot.links.is_empty() && !self.is_private(read);
        for &file in if is_open { files_writing(db, name, ()) } else { &own_file } {
            let mut units = writers_in(db, file, name, goal.part == Part::Contents);
            if matches!(goal.spot.root, Root::Variable(Variable::Local(..))) && goal.spot.links.is_empty() {
                units = vec![self.id];
            }
            for write in units.into_iter().flat_map(|unit| shared_writes(db, unit, name, goal.part, sought)) {
                if self.is_write_to(read, goal, write) {
                    self.add_ways_to(write, write.routine, MAX_CALLERS, &mut found);
                }
            }
        }
        found
    }

    fn is_private(&self, read: ExprId) -> bool {
        let Expr::Property { name, .. } = self.unit[read] else { return false };
        let is_private = |property: Property| property.flags.contains(PropertyFlags::PRIVATE);
        name.starts_with('#') || self.declared_property(read, name).and_then(|found| found.1).is_some_and(is_private)
    }

    fn is_write_to(&self, read: ExprId, goal: &Goal, write: &SharedWrite) -> bool {
        let (own, other) = (&goal.spot, &write.goal.spot);
        if own == other && matches!(own.root, Root::Variable(_)) {
            return self.may_run_during(read, own.root, write);
        }
        let Some((object, _)) = self.member_access(self.bare(read)).filter(|_| !other.links.is_empty()) else {
            return false;
        };
        if self.is_new_here(object) {
            return false;
        }
        let (own_object, own_this) = (self.object_type(self.bare(read)), self.this_type(self.bare(read)));
        let (other_object, other_this) = written_object(self.db, write.routine.unit, write.place);
        let solver = self.solver();
        let are_one_class = |left, right| {
            solver.some(left, |left| {
                self.is_class(left)
                    && solver.some(right, |right| self.is_class(right) && solver.may_be_same_object(left, right))
            })
        };
        match (own.root, other.root) {
            // Two members of one object are two objects.
            (Root::This(_), Root::This(_))
                if own_this == other_this && !own_this.is_any_like() || are_one_class(own_this, other_this) =>
            {
                own.links == other.links
            }
            (Root::Variable(Variable::TopLevel(_)), Root::Variable(Variable::TopLevel(_))) => false,
            _ if are_one_class(own_object, other_object) => true,
            (_, Root::This(_)) if other.links.len() == 1 => self.implements(other_object, own_object),
            _ => {
                own_object.is(Tags::OBJECT)
                    && own_object == other_object
                    && write.routine.unit.file(self.db) == self.id.file(self.db)
            }
        }
    }

    /// For a write through the same variable as the read.
    fn may_run_during(&self, read: ExprId, root: Root, write: &SharedWrite) -> bool {
        let graph = self.graph();
        let Some(at) = graph.at_expr(read).filter(|_| write.routine.unit == self.id) else {
            return write.routine.container != Container::TopLevel;
        };
        // The variable's own function goes on only from where it has made the closure that reads.
        let is_home = match write.routine.container {
            Container::Function(function) => !self.can_name(function, root),
            _ => true,
        };
        !is_home
            || graph.creation_in(graph.start(write.node), at).is_some_and(|made| graph.may_precede(made, write.node))
    }

    fn add_ways_to(&self, write: &SharedWrite, routine: Routine, callers: u8, found: &mut Vec<Writer>) {
        let db = self.db;
        let root = match write.goal.spot.root {
            Root::This(_) if routine != write.routine => routine.this(db),
            root => root,
        };
        let goal = Goal { spot: Spot::of(root).with(&write.goal.spot.links), part: write.goal.part };
        let depth = (MAX_CALLERS - callers).clamp(RESTORING_DEPTH, MAX_DEPTH);
        let is_own = |it: &&Sighting| it.write == (write.routine.unit, write.node);
        let Some(sighting) = lasting_writes(db, routine, goal, depth).iter().find(is_own) else { return };
        let access_to = |it: Routine| Effects::inside(db, it, |effects| effects.access_to(it.container)).flatten();
        let Some(access) = access_to(routine) else { return };
        // Nobody is in sight who could pass a callback an absent value.
        if matches!((access, sighting.change), (Access::Unnamed, Change::Passed(..))) {
            return;
        }
        let is_local = matches!(root, Root::Variable(Variable::Local(..)));
        let is_followed = callers > 0 && (!is_local || write.goal.spot.links.is_empty() && routine.unit == self.id);
        let before = found.len();
        let mentions = match access {
            Access::Open(name) | Access::Hidden(name) if is_followed => mentions(db, routine.unit.file(db), name),
            _ => &[Mention::Value],
        };
        for &mention in mentions {
            match mention {
                // The function that a variable belongs to calls its helpers in turn.
                Mention::Call(caller) if is_local && caller.unit != routine.unit => {}
                Mention::Call(Routine { container: Container::Function(caller), .. })
                    if is_local && !self.can_name(caller, root) => {}
                Mention::Call(caller) if caller != routine && found.len() - before < MAX_WAYS => {
                    self.add_ways_to(write, caller, callers - 1, found)
                }
                _ => {}
            }
        }
        // What the project's own code calls is taken to be called only so, unless that leaves no way to it.
        let is_initialiser = || mentions.iter().all(|it| matches!(*it, Mention::Call(it) if access_to(it).is_none()));
        let is_called_elsewhere =
            mentions.is_empty() || matches!(access, Access::Open(_)) && found.len() == before && !is_initialiser();
        if mentions.contains(&Mention::Value) || is_called_elsewhere {
            found.push(Writer { entry: routine, sighting: sighting.clone() });
        }
    }

    /// `None` for code that runs only while its object is made.
    fn access_to(&self, container: Container) -> Option<Access> {
        let function = match container {
            Container::Function(function) if self.unit[function].kind != FunctionKind::Constructor => function,
            Container::TopLevel => return Some(Access::Unnamed),
            _ => return None,
        };
        let (holder_unit, holder) = match self.parent(function) {
            Some(holder) => (self.unit, holder),
            None => {
                let outer = unit(self.db, self.id.parent(self.db)?);
                (outer, outer.holder_of(self.id)?)
            }
        };
        let holder = if let Node::Expr(_) = holder { holder_unit.parent(holder)? } else { holder };
        Some(match holder {
            Node::Member(member) if let Some(name) = holder_unit[member].key.name() => {
                let is_hidden = name.starts_with('#') || holder_unit[member].modifiers.contains(Modifiers::PRIVATE);
                if is_hidden { Access::Hidden(name) } else { Access::Open(name) }
            }
            Node::Declarator(id) if let Pat::Name { name, .. } = holder_unit[holder_unit[id].pat] => {
                if holder_unit[id].modifiers.contains(Modifiers::EXPORT) {
                    Access::Open(name)
                } else {
                    Access::Hidden(name)
                }
            }
            _ => match self.unit[function].name {
                Some(name) if self.unit[function].modifiers.contains(Modifiers::EXPORT) => Access::Open(name),
                Some(name) => Access::Hidden(name),
                None => Access::Unnamed,
            },
        })
    }

    /// Whether the function that a node is in has made the object, or is its constructor.
    fn is_being_made(&self, object: ExprId, node: FlowId) -> bool {
        self.is_new_object(self.bare(object), node) || self.is_declared_at(object, node) && self.is_new_here(object)
    }

    fn is_new_here(&self, object: ExprId) -> bool {
        matches!(self.variable_of(object), Some(Variable::Local(..)))
            && self.fixed_value(object).is_some_and(|value| self.is_fresh(value))
    }

    pub(crate) fn runs_apart(&self, node: FlowId) -> bool {
        let graph = self.graph();

        let Container::Function(function) = graph.container(node) else { return false };
        if self.parent(function).is_none() {
            return is_run_apart(self.db, self.id);
        }
        graph.call_with(function).and_then(|call| self.call_at(call)).is_some_and(|call| self.is_runner(call.callee))
    }

    fn is_runner(&self, callee: ExprId) -> bool {
        // As in `it.each(rows)(...)` and `test.only(...)`.
        let mut links = std::iter::successors(Some(callee), |&it| Some(self.link_operand(it)?.0));
        links.any(|it| matches!(self.unit[it], Expr::Ident(it) if conduct::of(it.name) == Some(Conduct::RunsApart)))
    }

    fn object_type(&self, access: ExprId) -> Type {
        let solver = self.solver();
        let object = self.member_access(access).map_or(Type::ANY, |access| self.type_of(self.bare(access.0)));
        solver.without(solver.base_constraint_or_self(object), Tags::PRIMITIVE)
    }

    fn this_type(&self, place: ExprId) -> Type {
        self.solver().base_constraint_or_self(self.this_at(place))
    }

    fn is_class(&self, ty: Type) -> bool {
        let solver = self.solver();
        let is_class = |&part: &Type| {
            solver.instance_decl(part).is_some_and(|it| solver.decl_flags(it).contains(DeclFlags::CLASS))
        };
        solver.conjuncts(&ty).iter().any(is_class)
    }

    /// Whether a class, or its base, says that it implements an interface.
    fn implements(&self, instance: Type, interface: Type) -> bool {
        const MAX_BASES: usize = 8;
        let solver = self.solver();
        let classes = std::iter::successors(Some(instance), |&class| solver.bases(class).first().copied());
        let owners = classes.take(MAX_BASES).filter_map(|class| match Entity::of(solver.instance_decl(class)?) {
            Entity::Instance(owner) => Some(owner),
            _ => None,
        });
        let declares = |owner: Owner| {
            self.declarations_of(owner).into_iter().any(|found| {
                let strait_hir::Decl::Class(class) = found.decl else { return false };
                Effects::of_unit(self.db, found.unit, |it| {
                    it.unit[class].implements.iter().any(|&own| solver.derives_from(it.written(own), interface))
                })
            })
        };
        !interface.is_any_like() && !solver.is_empty_object(interface) && owners.into_iter().any(declares)
    }
}

/// Who can call a function.
#[derive(Clone, Copy)]
enum Access {
    Open(Name),
    /// Only its own file, by this name.
    Hidden(Name),
    Unnamed,
}
