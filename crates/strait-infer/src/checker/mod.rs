//! The checker of one unit: what it remembers, and how it answers the solver.
//!
//! Declarations, expressions and guards need each other, so they share this state. Nothing outside can reach it.
//! The rest of the crate has the few ways in that its queries need; each other method is as private as its callers allow.
//!
//! | Module | Its job |
//! | --- | --- |
//! | `declare` | the types of declarations, as the solver asks for them |
//! | `expr` | the types of expressions: calls, contexts, closures and results |
//! | `narrow` | what a guard, a write or a join means |
//! | `verify` | walks a body once, and lists its problems as data |
//! | `policy` | the one trait by which it learns of effects and facts |
//! | `view` | all that a policy can ask of it in turn |
//! | `inferred`, `typed_body`, `history`, `definitions` | the stored result, and the questions that it answers |

mod chains;
mod declare;
mod definitions;
mod expr;
mod history;
mod inferred;
mod narrow;
mod policy;
mod slots;
mod typed_body;
mod verify;
mod view;

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_flow::{Evaluator, FlowGraph, Track};
use strait_hir::{ExprId, FunctionId, Name, Node, Resolution, Unit, UnitId, unit};
use strait_solver::{Answer, Aspect, Decl, Declarations, Reason, Solver, State, Type, VarianceQuestion, with_stack};

use self::expr::{ClosureContext, Expectation, OpenLiteral, OverloadIndex, ResolvedCall};
pub(crate) use self::expr::{Read, Usage, usage_in};
pub use self::history::History;
pub(crate) use self::inferred::Inferred;
pub(crate) use self::narrow::{Model, Narrowing, Subject, Tester, outer_key};
pub(crate) use self::policy::{ExposureId, Extension, Lookup, Policy};
pub use self::policy::{Interference, Visibility};
use self::slots::{Slot, Slots};
pub use self::typed_body::TypedBody;
pub use self::verify::{Early, Operand, Problem, ProblemKind, Site, Summary, Use};
pub(crate) use self::view::{Inference, Syntax, View};
use crate::ask::Asker;
use crate::entity::{Entity, Local};
use crate::environment::Environment;
use crate::{Profile, queries};

/// How many types may be waiting on one another before the innermost is given up.
const MAX_DEPTH: u32 = 50_000;

pub(crate) const CIRCULAR: Type = Type::unresolved(Reason::Circular);

pub(crate) struct Checker<'db> {
    pub db: &'db dyn Db,
    pub id: UnitId,
    pub unit: &'db Unit,
    pub env: Environment<'db>,
    policy: Box<dyn Policy>,
    graph: OnceCell<&'db FlowGraph>,
    asker: Asker<'db>,
    state: State<'db>,
    types: RefCell<Slots>,
    calls: RefCell<FxHashMap<ExprId, Arc<ResolvedCall>>>,
    overload_indexes: RefCell<FxHashMap<Type, Rc<OverloadIndex>>>,
    closures: RefCell<FxHashMap<FunctionId, Arc<ClosureContext>>>,
    /// The closures whose expected type is being sought. Unlike a slot, one may be entered a few times over.
    seeking_context: RefCell<Vec<FunctionId>>,
    /// What is being worked out, and how many loops were open when that began.
    underway: RefCell<FxHashMap<Slot, usize>>,
    /// What has been remembered while a loop is open.
    trail: RefCell<Vec<Slot>>,
    depth: Cell<u32>,
    /// What has been asked for while it was being worked out.
    circular: RefCell<Vec<Slot>>,
    expectations: RefCell<Vec<Expectation>>,
    open_literal: Cell<Option<OpenLiteral>>,
    free_values: RefCell<FxHashMap<Name, Resolution>>,
    flow: Evaluator<Type>,
    tracks: RefCell<FxHashMap<Subject, Track>>,
    /// Whether any type so far is narrower than tsc would have it.
    has_refined: Cell<bool>,
    trusting: OnceCell<Box<Checker<'db>>>,
}

impl<'db> Checker<'db> {
    pub(crate) fn new(db: &'db dyn Db, id: UnitId, profile: Profile) -> Self {
        Checker::with_policy(db, id, profile.policy())
    }

    fn with_policy(db: &'db dyn Db, id: UnitId, policy: Box<dyn Policy>) -> Self {
        Checker::within(db, id, policy, Environment::of(db))
    }

    fn view(&self) -> View<'_, 'db> {
        View(self)
    }

    fn profile(&self) -> Profile {
        self.policy.profile()
    }

    /// For other domains than types, whose loops must be solved together with these.
    fn evaluator(&self) -> &Evaluator<Type> {
        &self.flow
    }

    /// The same unit under the default profile.
    fn trusting(&self) -> &Checker<'db> {
        self.trusting.get_or_init(|| Box::new(Checker::within(self.db, self.id, Profile::Default.policy(), self.env)))
    }

    fn within(db: &'db dyn Db, id: UnitId, policy: Box<dyn Policy>, env: Environment<'db>) -> Self {
        Checker {
            db,
            id,
            unit: unit(db, id),
            env,
            state: State::sharing(env.memo(policy.profile())),
            policy,
            graph: OnceCell::new(),
            asker: Asker::new(db),
            types: RefCell::default(),
            calls: RefCell::default(),
            overload_indexes: RefCell::default(),
            closures: RefCell::default(),
            seeking_context: RefCell::default(),
            underway: RefCell::default(),
            trail: RefCell::default(),
            depth: Cell::new(0),
            circular: RefCell::default(),
            expectations: RefCell::default(),
            open_literal: Cell::new(None),
            free_values: RefCell::default(),
            flow: Evaluator::default(),
            tracks: RefCell::default(),
            has_refined: Cell::new(false),
            trusting: OnceCell::new(),
        }
    }

    /// Works in another unit. Only for a query about a symbol, which depends on all its declarations anyway.
    fn in_unit<R>(&self, id: UnitId, work: impl FnOnce(&Checker<'db>) -> R) -> R {
        if id == self.id {
            return work(self);
        }
        Checker::within(self.db, id, Profile::Default.policy(), self.env).reporting_to(&self.asker, work)
    }

    /// Does the work of a query.
    pub(crate) fn working_for<R>(asker: &Asker<'db>, id: UnitId, profile: Profile, work: impl FnOnce(&Self) -> R) -> R {
        Checker::new(asker.db, id, profile).reporting_to(asker, work)
    }

    fn reporting_to<R>(self, asker: &Asker, work: impl FnOnce(&Self) -> R) -> R {
        let result = work(&self);
        asker.include(&self.asker);
        result
    }

    #[inline]
    fn solver(&self) -> Solver<'_> {
        self.env.solver(self, &self.state)
    }

    fn graph(&self) -> &'db FlowGraph {
        self.graph.get_or_init(|| queries::flow_graph(self.db, self.id))
    }

    fn is_strict(&self) -> bool {
        self.env.options.strict_null_checks
    }

    fn parent(&self, node: impl Into<Node>) -> Option<Node> {
        self.unit.parent(node.into())
    }

    fn ancestors<N: Into<Node>>(&self, node: N) -> impl Iterator<Item = Node> + use<'db, N> {
        let unit = self.unit;
        std::iter::successors(unit.parent(node.into()), move |&node| unit.parent(node))
    }

    fn decl(&self, local: Local) -> Decl {
        Entity::In(self.id, local).decl(self.db)
    }

    fn ask(&self, entity: Entity, aspect: Aspect) -> Type {
        self.solver().resolve(entity.decl(self.db), aspect)
    }

    #[inline]
    fn known(&self, slot: Slot) -> Option<Type> {
        self.types.borrow().get(slot)
    }

    fn remember(&self, slot: Slot, ty: Type) -> Type {
        self.types.borrow_mut().set(slot, ty);
        self.log(slot);
        ty
    }

    /// Notes that a slot was filled, in case that has to be undone.
    fn log(&self, slot: Slot) {
        if self.flow.open_loops() > 0 {
            self.trail.borrow_mut().push(slot);
        }
    }

    fn memoized(&self, slot: Slot, compute: impl FnOnce() -> Type) -> Type {
        self.known(slot).unwrap_or_else(|| self.remember(slot, self.deeper(compute)))
    }

    /// Like [`Self::memoized`], for what may come to need itself.
    fn memoized_or(&self, slot: Slot, on_cycle: Type, compute: impl FnOnce() -> Type) -> Type {
        self.known(slot).unwrap_or_else(|| {
            self.exclusively(slot, || self.deeper(compute)).map_or(on_cycle, |ty| self.remember(slot, ty))
        })
    }

    /// `None` if the slot is already being worked out. Coming back to it round a loop is no cycle, since the loop's
    /// head then has an assumed model.
    fn exclusively<R>(&self, slot: Slot, work: impl FnOnce() -> R) -> Option<R> {
        let loops = self.flow.open_loops();
        let outer = self.underway.borrow_mut().insert(slot, loops);
        if outer == Some(loops) {
            let mut circular = self.circular.borrow_mut();
            if !circular.contains(&slot) {
                circular.push(slot);
            }
            return None;
        }
        let result = work();
        match outer {
            Some(outer) => self.underway.borrow_mut().insert(slot, outer),
            None => self.underway.borrow_mut().remove(&slot),
        };
        Some(result)
    }

    fn is_underway(&self, slot: Slot) -> bool {
        self.underway.borrow().get(&slot) == Some(&self.flow.open_loops())
    }

    fn deeper(&self, compute: impl FnOnce() -> Type) -> Type {
        let depth = self.depth.get();
        if depth >= MAX_DEPTH {
            return Type::unresolved(Reason::Budget);
        }
        self.depth.set(depth + 1);
        let ty = with_stack(compute);
        self.depth.set(depth);
        ty
    }

    fn checkpoint(&self) -> usize {
        let mut trail = self.trail.borrow_mut();
        if self.flow.open_loops() == 0 {
            trail.clear();
        }
        trail.len()
    }

    fn roll_back(&self, checkpoint: usize) {
        let mut solver_is_stale = false;
        for slot in self.trail.borrow_mut().drain(checkpoint..) {
            self.types.borrow_mut().clear(slot);
            match slot {
                Slot::Call(expr) => drop(self.calls.borrow_mut().remove(&expr)),
                Slot::Closure(function) => drop(self.closures.borrow_mut().remove(&function)),
                Slot::Answer(..) => solver_is_stale = true,
                _ => {}
            }
        }
        if solver_is_stale {
            self.state.forget_contextual();
        }
    }

    /// Works out an aspect of an entity here, rather than asking the query for it.
    fn answering(&self, entity: Entity, aspect: Aspect) -> Type {
        let slot = Slot::Answer(entity, aspect);
        if let Some(known) = self.known(slot) {
            return known;
        }
        if let Entity::In(unit, local) = entity
            && unit == self.id
        {
            // The call around a closure may need the very members of it that the solver is waiting for.
            self.state.afresh(|| self.settle_context_of(local));
        }
        self.memoized_or(slot, CIRCULAR, || {
            let ty = self.compute_aspect(entity, aspect);
            // tsc gives up on a result that needs itself. Where that would be an error, it has not met the cycle.
            let is_given_up = matches!(entity, Entity::In(_, Local::Result(_))) && !self.env.options.no_implicit_any;
            if is_given_up && self.circular.borrow().contains(&slot) { CIRCULAR } else { ty }
        })
    }

    /// The same for other units. Past a cycle, this unit's own checker may come to another answer.
    pub(crate) fn answer_for_all(&self, entity: Entity, aspect: Aspect) -> Answer {
        let ty = self.answering(entity, aspect);
        if self.circular.borrow().is_empty() && ty != CIRCULAR { Answer::settled(ty) } else { Answer::local(ty) }
    }
}

impl Declarations for Checker<'_> {
    fn resolve(&self, decl: Decl, aspect: Aspect) -> Answer {
        let entity = Entity::of(decl);
        if entity.home(self.db) == Some(self.id) || self.underway.borrow().contains_key(&Slot::Answer(entity, aspect)) {
            Answer::local(self.answering(entity, aspect))
        } else {
            self.asker.declared(decl, aspect, self.profile())
        }
    }

    fn variance(&self, question: VarianceQuestion) -> Answer {
        self.asker.variance(question)
    }

    fn is_own(&self, decl: Decl) -> bool {
        matches!(Entity::of(decl), Entity::In(unit, _) if unit == self.id)
    }
}
