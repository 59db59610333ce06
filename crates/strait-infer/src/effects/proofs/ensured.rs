//! The nodes after which a path is not null or not undefined, although they do not name it: a call of a function that
//! always assigns or checks it, and the literal that its object is made with.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Path, PathId, Reach, Segment, Target, Test};
use strait_hir::{Call, CallKind, Expr, ExprId, MemberKind, Modifiers, Name, Node};
use strait_solver::{Key, Type, Values};

use crate::checker::{Inference, Subject, Syntax, View};
use crate::effects::access_path::{AccessPath, Root};
use crate::effects::facts::Watch;
use crate::effects::{Effects, Informed, Routine, Variable};

/// How many calls deep it is sought, and how many bodies one call may have.
pub(crate) const MAX_CALLEES: u8 = 3;
const MAX_BODIES: usize = 8;

/// Which of `null` and `undefined` a path is not after each node.
pub(super) type Ensured = FxHashMap<FlowId, Values>;

/// The ways out of a function that count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Outcome {
    Returns,
    /// Its promise is fulfilled.
    Resolves,
    Truthy,
    Falsy,
}

/// Which of `null` and `undefined` an access path cannot be when a function is left.
#[salsa::tracked(returns(copy))]
fn lacking_at_exit(db: &dyn Db, routine: Routine, access: AccessPath, outcome: Outcome, callees: u8) -> Values {
    if !routine.exists(db) {
        return Values::empty();
    }
    let memory = Rc::default();
    View::with(db, routine.unit, Box::new(Informed::within(callees, Rc::clone(&memory))), |view| {
        let effects = Effects { watch: Watch::Everything { callees }, ..Effects::new(view, &memory) };
        crate::ask::with_room_for_checks(|| effects.lacking_in(routine.container, &access, outcome))
    })
}

impl Effects<'_, '_> {
    pub(super) fn ensured_for(&self, subject: &Subject) -> Rc<Ensured> {
        let known = self.memory.proofs.ensured.borrow().get(subject).cloned();
        known.unwrap_or_else(|| {
            self.memory.proofs.ensured.borrow_mut().insert(*subject, Rc::default());
            let found = Rc::new(self.find_ensured(subject.path));
            self.memory.proofs.ensured.borrow_mut().insert(*subject, found.clone());
            found
        })
    }

    fn find_ensured(&self, path: PathId) -> Ensured {
        let graph = self.graph();
        let mut ensured: Ensured = self.made_with(path).collect();
        let Some(access) = graph.paths.first_use(path).and_then(|read| self.spelled_path(read)) else { return ensured };
        let mut nodes: Vec<FlowId> = graph
            .paths
            .with_prefixes(path)
            .flat_map(|it| [graph.uses(it), graph.tests(it)])
            .flatten()
            .copied()
            .collect();
        if matches!(access.root, Root::Variable(_)) {
            nodes.extend(graph.ids().filter(|&node| {
                self.call_at(node).is_some_and(|it| it.args.is_empty() && self.receiver_of(it).is_none())
            }));
        }
        nodes.sort_unstable();
        nodes.dedup();
        ensured.extend(
            nodes.into_iter().filter_map(|node| self.ensured_by(node, &access)).filter(|found| !found.1.is_empty()),
        );
        ensured
    }

    /// The access path of a read, if no constant stands in for a part of it, which may have changed since.
    fn spelled_path(&self, read: ExprId) -> Option<AccessPath> {
        match self.member_access(self.bare(read)).filter(|_| self.variable_of(read).is_none()) {
            Some((object, name)) => Some(strait_solver::with_stack(|| self.spelled_path(object))?.with(&[name])),
            None => self.access_path(read),
        }
    }

    /// The node from which on something is lacking because of a call, or of a test of its result.
    fn ensured_by(&self, node: FlowId, access: &AccessPath) -> Option<(FlowId, Values)> {
        let graph = self.graph();
        let (expr, outcome) = match *graph.kind(node) {
            FlowKind::Call { expr, .. } => (expr, Outcome::Returns),
            FlowKind::Condition { expr, test: Test::Truthy } => (expr, Outcome::Truthy),
            FlowKind::Condition { expr, test: Test::Falsy } if !self.is_chained(expr) => (expr, Outcome::Falsy),
            _ => return None,
        };
        let is_awaited =
            matches!(self.parent(expr), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::Await(_)));
        match self.unit[expr] {
            Expr::Call(ref call) if is_awaited && outcome == Outcome::Returns => {
                let wait =
                    graph.nodes_of(node).nth(1).filter(|&next| matches!(graph.kind(next), FlowKind::Suspend(_)))?;
                Some((wait, self.lacking_after(call, node, access, Outcome::Resolves)?))
            }
            Expr::Call(ref call) => Some((node, self.lacking_after(call, node, access, outcome)?)),
            Expr::Property { object, name, .. } => {
                let rest =
                    access.after(&self.spelled_path(object)?).filter(|rest| !rest.is_empty() && rest[0] != name)?;
                let getter =
                    self.accessor(&self.declared_property(expr, name)?.1?, crate::effects::steps::Accessor::Getter)?;
                Some((node, self.lacking_by(getter, AccessPath::of(getter.this(self.db)).with(rest), outcome)))
            }
            _ => None,
        }
    }

    fn lacking_by(&self, body: Routine, access: AccessPath, outcome: Outcome) -> Values {
        let Watch::Everything { callees } = self.watch else { return Values::empty() };
        let is_possible = |_: &u8| may_ensure(self.db, body, access.links.last().copied());
        callees
            .checked_sub(1)
            .filter(is_possible)
            .map_or(Values::empty(), |callees| lacking_at_exit(self.db, body, access.clone(), outcome, callees))
    }

    fn lacking_after(&self, call: &Call, node: FlowId, access: &AccessPath, outcome: Outcome) -> Option<Values> {
        let db = self.db;
        let reach = |value| access.after(&self.spelled_path(value)?);
        let by_receiver = self.receiver_of(call).and_then(reach).filter(|rest| !rest.is_empty());
        let plain = call.args.iter().take_while(|&&it| !matches!(self.unit[it], Expr::Spread(_)));
        // A value that is passed says nothing of the place that it was in, if the call may write there.
        let is_kept = |&argument: &ExprId| {
            let (graph, call) = (self.graph(), self.graph().dominators(node).find(|&it| self.call_at(it).is_some()));
            graph
                .paths
                .of(argument)
                .zip(graph.at_expr(argument))
                .zip(call)
                .is_some_and(|((path, at), call)| self.is_unchanged(path, at, call))
        };
        let passed: Vec<_> =
            plain.enumerate().filter_map(|(at, argument)| Some((at, reach(*argument)?, argument))).collect();
        let is_named = matches!(access.root, Root::Variable(_)) && self.receiver_of(call).is_none();
        if call.kind != CallKind::Plain || by_receiver.is_none() && passed.is_empty() && !is_named {
            return None;
        }
        let callees = self.callees_of_call(call);
        if callees.may_be_unseen || callees.may_be_standard || !(1..=MAX_BODIES).contains(&callees.bodies.len()) {
            return None;
        }
        let by_body = |&body: &Routine| {
            let mut lacking = by_receiver.map_or(Values::empty(), |rest| {
                self.lacking_by(body, AccessPath::of(body.this(db)).with(rest), outcome)
            });
            for &(at, rest, argument) in &passed {
                let by_param = body
                    .parameter(db, at)
                    .map_or(Values::empty(), |it| self.lacking_by(body, AccessPath::of(it).with(rest), outcome));
                lacking |= if by_param.is_empty() || !is_kept(argument) { Values::empty() } else { by_param };
            }
            let can_name = match (access.root, body.container) {
                (Root::Variable(Variable::TopLevel(_)), _) => true,
                (root, Container::Function(function)) => body.unit == self.id && self.can_name(function, root),
                _ => false,
            };
            lacking
                | if is_named && can_name { self.lacking_by(body, access.clone(), outcome) } else { Values::empty() }
        };
        Some(callees.bodies.iter().map(by_body).fold(Values::NULLISH, |all, own| all & own))
    }

    /// What a constructor leaves a field without, by way of its helpers too.
    pub(super) fn lacking_once_constructed(&self, constructor: Routine, name: Name) -> Values {
        self.lacking_by(constructor, AccessPath::of(constructor.this(self.db)).with(&[name]), Outcome::Returns)
    }

    fn lacking_in(&self, container: Container, access: &AccessPath, outcome: Outcome) -> Values {
        let (graph, Container::Function(function)) = (self.graph(), container) else { return Values::empty() };
        let modifiers = self.unit[function].modifiers;
        let ends_in_time = !modifiers.contains(Modifiers::GENERATOR)
            && (outcome == Outcome::Resolves || !modifiers.contains(Modifiers::ASYNC));
        let Some(start) = graph.start_of(container).filter(|_| ends_in_time) else { return Values::empty() };
        let exits: Vec<FlowId> =
            graph.exits(start).iter().copied().filter(|&exit| self.reach(exit) >= Reach::Unknown).collect();
        let own = self.unit[function].exprs.clone().map(|raw| ExprId::from_raw(raw.into()));
        let mut reads = own.filter(|&it| matches!(self.unit[it], Expr::Ident(_) | Expr::Property { .. }));
        let Some(read) = reads.find(|&it| {
            self.last_name(it) == access.links.last().copied().or(self.last_name(it))
                && self.spelled_path(it).as_ref() == Some(access)
        }) else {
            return if matches!(outcome, Outcome::Returns | Outcome::Resolves) {
                self.lacking_by_helper(start, &exits, access)
            } else {
                Values::empty()
            };
        };
        let (solver, Some(path), Some(declared)) = (self.solver(), graph.paths.of(read), self.declared_type(read))
        else {
            return Values::empty();
        };
        let is_parameter_reassigned = matches!(graph.paths.root(path), Path::Local(it) if self.is_reassigned(it) && !self.can_name(function, access.root));
        let is_getter = matches!(self.unit[read], Expr::Property { .. }) && !self.getters_of(read).is_empty();
        if is_parameter_reassigned || is_getter || declared.is_any_like() || declared == Type::AUTO {
            return Values::empty();
        }
        let exposure = self.exposure_of(read, declared);
        let subject = Subject {
            initial: solver.optional(declared),
            starts_assigned: false,
            exposure,
            ..Subject::assigned(path, declared)
        };
        let narrowing = self.view.narrowing(&subject);
        let type_at = |node| self.second_look(&narrowing, node, self.model_at(&subject, node)).ty;
        let types: Vec<Type> = match outcome {
            Outcome::Returns | Outcome::Resolves => exits.iter().map(|&exit| type_at(exit)).collect(),
            _ => self.types_where(function, &subject, outcome == Outcome::Truthy, &type_at),
        };
        // A declared type that has no `null` shows only that the caller's has none either.
        let possible = types
            .iter()
            .fold(Values::empty(), |all, &ty| all | if ty.is_any_like() { Values::NULLISH } else { solver.values(ty) });
        let is_known = solver.values(subject.initial) & Values::NULLISH;
        if types.is_empty() { Values::empty() } else { is_known - possible }
    }

    /// The types of a path where a function returns something truthy, or falsy.
    fn types_where(
        &self,
        function: strait_hir::FunctionId,
        subject: &Subject,
        sense: bool,
        type_at: &dyn Fn(FlowId) -> Type,
    ) -> Vec<Type> {
        let (graph, solver, disturbs) = (self.graph(), self.solver(), self.disturber_of(subject.path));
        let wanted = if sense { Values::TRUTHY } else { Values::FALSY };
        let at_return = |value: Option<ExprId>| {
            let Some(value) = value else { return (!sense).then_some(subject.initial) };
            if matches!(self.unit[value], Expr::Literal(_)) && !solver.may_be(self.type_of(value), wanted) {
                return None;
            }
            let is_inside = |&node: &FlowId| match *graph.kind(node) {
                FlowKind::Call { expr, .. } | FlowKind::Assign(Target::Expr(expr)) => {
                    expr == value || self.ancestors(expr).any(|it| it == value.into())
                }
                _ => false,
            };
            let at = graph.at_expr(value)?;
            let has_finally = graph.nodes_of(at).any(|node| matches!(graph.kind(node), FlowKind::Finally { .. }));
            let is_steady = !has_finally && !graph.nodes_of(at).filter(is_inside).any(&disturbs);
            Some(if is_steady { self.narrow_by_test(subject, type_at(at), value, sense) } else { subject.initial })
        };
        let at_end = (!sense && self.runs_off_end(function)).then_some(subject.initial);
        self.returned_values(function).into_iter().filter_map(at_return).chain(at_end).collect()
    }

    /// For a function that does not name the access path: by a call that it always makes, and that nothing later undoes.
    fn lacking_by_helper(&self, start: FlowId, exits: &[FlowId], access: &AccessPath) -> Values {
        let graph = self.graph();
        let is_always_made = |&node: &FlowId| {
            self.call_at(node).is_some() && !exits.is_empty() && exits.iter().all(|&exit| graph.dominates(node, exit))
        };
        let mut found = graph.nodes_of(start).filter(is_always_made).filter_map(|node| self.ensured_by(node, access));
        let is_undone = |node| match (&access.links[..], access.root) {
            ([name], Root::This(_)) => {
                self.may_write(node, *name, &|write| write.value.is_any_like() || self.is_nullable(write.value))
            }
            _ => matches!(
                graph.kind(node),
                FlowKind::Call { .. } | FlowKind::Suspend(_) | FlowKind::Assign(Target::Expr(_))
            ),
        };
        let lasts = |&(node, lacking): &(FlowId, Values)| {
            let first = usize::from(!matches!(graph.kind(node), FlowKind::Suspend(_)));
            !lacking.is_empty() && !graph.nodes_of(node).skip(first).any(is_undone)
        };
        found.find(lasts).map_or(Values::empty(), |found| found.1)
    }

    /// The writes of a literal to the object of a path, which give the path a value.
    fn made_with(&self, path: PathId) -> impl Iterator<Item = (FlowId, Values)> {
        let graph = self.graph();
        let member = if let Path::Member(object, Segment::Name(name)) = graph.paths.get(path) {
            Some((object, name))
        } else {
            None
        };
        member.into_iter().flat_map(move |(object, name)| {
            graph.writes(object).iter().filter_map(move |&node| {
                let FlowKind::Assign(target) = *graph.kind(node) else { return None };
                let ty = self.member_of_literal(self.assigned_expr(target)?, name).filter(|ty| !ty.is_any_like())?;
                Some((node, Values::NULLISH - self.solver().values(ty))).filter(|found| !found.1.is_empty())
            })
        })
    }

    /// The type that an object literal gives a property, with what is known of the objects that it spreads.
    pub(super) fn member_of_literal(&self, literal: ExprId, name: Name) -> Option<Type> {
        let (solver, Expr::Object(members)) = (self.solver(), &self.unit[literal]) else { return None };
        for member in members.iter().rev().map(|&member| &self.unit[member]) {
            match member.kind {
                MemberKind::Property { init, .. } if member.key.name() == Some(name) => {
                    return Some(self.type_of(init?));
                }
                MemberKind::Spread(source) => {
                    let ty = self.type_of(source);
                    if ty.is_any_like()
                        || solver.some(ty, |it| solver.property_or_index_type(it, Key::Name(name)).is_some())
                    {
                        // A getter on a prototype is not copied.
                        let is_own = solver
                            .property(ty, Key::Name(name))
                            .is_some_and(|it| !it.flags.contains(strait_solver::PropertyFlags::PROTOTYPE));
                        return self.checked_member(source, name).filter(|_| is_own);
                    }
                }
                _ if member.key.name().is_none_or(|own| own == name) => return None,
                _ => {}
            }
        }
        None
    }

    /// The type that a member of an object has where the object is read, if tests or writes have narrowed it.
    pub(super) fn checked_member(&self, object: ExprId, name: Name) -> Option<Type> {
        self.checked_at(self.member_path(self.graph().paths.of(object)?, name)?, self.graph().at_expr(object)?)
    }

    pub(super) fn member_path(&self, object: PathId, name: Name) -> Option<PathId> {
        self.graph().paths.find(Path::Member(object, Segment::Name(name)))
    }

    pub(super) fn checked_at(&self, path: PathId, at: FlowId) -> Option<Type> {
        let read = self.read_of(self.graph().paths.first_use(path)?)?;
        let narrowing = self.view.narrowing(&read.subject);
        Some(self.second_look(&narrowing, at, self.model_at(&read.subject, at)).ty)
            .filter(|&ty| ty != read.subject.declared && !ty.is_never())
    }
}

/// Whether a function's form allows it: it mentions the name, or calls a helper. It needs no types.
#[salsa::tracked(returns(copy))]
fn may_ensure(db: &dyn Db, routine: Routine, name: Option<Name>) -> bool {
    let (unit, Container::Function(function)) = (strait_hir::unit(db, routine.unit), routine.container) else {
        return false;
    };
    let Some(name) = name.filter(|_| routine.exists(db)) else { return routine.exists(db) };
    unit[function].exprs.clone().any(|raw| match unit[ExprId::from_raw(raw.into())] {
        Expr::Property { name: own, .. } => own == name,
        Expr::Call(ref call) => {
            matches!(unit[call.callee], Expr::Property { object, .. } if unit[object] == Expr::This)
        }
        _ => false,
    })
}
