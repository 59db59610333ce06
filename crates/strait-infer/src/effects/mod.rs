//! What code may write, and when: for the deep profile and for facts.
//!
//! ```text
//! class Upload {
//!   abort() { this.chunks = null; }             its one step writes `chunks` of an `Upload`, with `null`
//!   stop() { this.abort(); }                    its one step calls `abort`, and any override of it
//!   size() { if (this.chunks) { this.stop(); return this.chunks.length; } }
//! }
//! ```
//!
//! `unit_effects` lists the steps of a unit's own code. `summary` gathers the writes of all that a function reaches.
//! The read in `size` asks whether the summary of `stop` writes a link of `this.chunks`, and so gets `null` back.
//!
//! Steps are typed under the policy `Wary`, which needs no summary. So nothing here is a cycle.
//!
//! The checker sees only `policies`, as a `Policy`. It is seen only through the traits `Syntax` and `Inference`.

mod access_path;
mod callees;
mod changes;
mod contents;
mod exposure;
mod facts;
mod forms;
mod getters;
mod holders;
mod initialization;
mod inputs;
mod libraries;
mod listeners;
mod members;
mod policies;
mod promotion;
mod proofs;
mod reliability;
mod stale;
mod steps;
mod summary;
mod timing;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_flow::{Container, FlowId, PathId};
use strait_hir::{BindingId, FunctionId, FunctionRef, Name, Symbol, Unit, UnitId};
use strait_models::Mutation;
use strait_solver::Type;

use exposure::{Exposure, Exposures, Role, Threat};
use steps::unit_effects;

pub(crate) use self::policies::{Informed, Trusting};
use crate::ask::with_room_for_checks;
use crate::checker::{Syntax, View};
use crate::entity::{Entity, Local};
use crate::environment::Environment;

/// A unit and a view of its checker, with what the policy remembers of it.
struct Effects<'c, 'db> {
    db: &'db dyn Db,
    id: UnitId,
    unit: &'db Unit,
    env: Environment<'db>,
    view: View<'c, 'db>,
    memory: &'c Memory,
    watch: facts::Watch,
}

#[derive(Default)]
struct Memory {
    exposures: Exposures,
    facts: facts::Facts,
    proofs: proofs::Proofs,
    waited: OnceCell<Vec<timing::Waited>>,
}

impl<'c, 'db> Effects<'c, 'db> {
    fn new(view: View<'c, 'db>, memory: &'c Memory) -> Self {
        let (db, id, unit, env) = view.surroundings();
        Effects { db, id, unit, env, view, memory, watch: facts::Watch::Shared }
    }

    /// Works in a unit with tsc's types, which are worked out only as they are asked for.
    fn of_unit<R>(db: &'db dyn Db, unit: UnitId, work: impl FnOnce(&Effects<'_, 'db>) -> R) -> R {
        View::with(db, unit, Box::<Trusting>::default(), |view| {
            let memory = Memory::default();
            with_room_for_checks(|| work(&Effects { watch: facts::Watch::Nothing, ..Effects::new(view, &memory) }))
        })
    }

    /// `None` if an edit has taken the routine away: salsa may run an old question again.
    fn inside<R>(db: &'db dyn Db, routine: Routine, work: impl FnOnce(&Effects<'_, 'db>) -> R) -> Option<R> {
        routine.exists(db).then(|| Effects::of_unit(db, routine.unit, work))
    }
}

impl<'c, 'db> Syntax<'c, 'db> for Effects<'c, 'db> {
    fn view(&self) -> View<'c, 'db> {
        self.view
    }
}

/// Code that can be run: a function, a field's initialiser or the top level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Routine {
    pub unit: UnitId,
    pub container: Container,
}

impl Routine {
    fn exists(self, db: &dyn Db) -> bool {
        let local = match self.container {
            Container::Function(function) => Local::Function(function),
            Container::Field(member) => Local::Member(member),
            Container::TopLevel => return true,
        };
        Entity::In(self.unit, local).exists_in(strait_hir::unit(db, self.unit))
    }

    fn of(unit: UnitId, function: FunctionRef) -> Routine {
        match function {
            FunctionRef::Inline(id) => Routine { unit, container: Container::Function(id) },
            FunctionRef::Unit(unit) => Routine { unit, container: Container::Function(FunctionId::from_raw(0.into())) },
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Variable {
    TopLevel(Symbol),
    Local(UnitId, BindingId),
}

/// Which object is meant, as far as that can be told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Holder {
    /// The one that a local variable was initialised with, and that goes nowhere else.
    Confined(UnitId, BindingId),
    /// Any that may have this type.
    Typed(Type),
    /// One whose type says nothing, so that only how it was come by can tell.
    Untyped,
}

impl Holder {
    fn ty(self) -> Option<Type> {
        if let Holder::Typed(ty) = self { Some(ty) } else { None }
    }
}

/// What is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Place {
    Variable(Variable),
    Property(Name),
    /// An element of an array or a dictionary, under a key that is spelled out. It is a `Property` too.
    NamedElement,
    /// An element under a key that is not known.
    Element,
    Contents(Mutation),
    /// Whatever can be reached from the object, since unseen code has it.
    Anything,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Write {
    pub place: Place,
    /// `Untyped` for a variable.
    pub holder: Holder,
    /// `any` if it is not known.
    pub value: Type,
}

/// What one call or assignment does.
#[derive(Debug, Default, PartialEq, Eq)]
struct Step {
    pub writes: Vec<Write>,
    /// It writes to something that its function has just made, which no caller knows anything of.
    pub is_private: bool,
    /// It comes after an `await`, and so not during a call of its function.
    pub is_delayed: bool,
    pub callees: Vec<Routine>,
    /// It calls something with no body in sight, which may call any closure that has escaped.
    pub runs_unknown: bool,
    /// The objects that a call is given, as its receiver or in its arguments.
    pub handed: Vec<(Option<PathId>, Holder)>,
    /// The callbacks that run before the call returns, and never after.
    pub at_once: Vec<FunctionId>,
}

#[derive(Debug, Default, PartialEq, Eq)]
struct UnitEffects {
    pub steps: FxHashMap<FlowId, Step>,
    /// The nodes that have a step, in order.
    pub by_container: FxHashMap<Container, Vec<FlowId>>,
    /// The functions that are stored or handed on, and where.
    pub escapes: Vec<(Routine, FlowId)>,
}

impl UnitEffects {
    fn steps_of(&self, container: Container) -> impl Iterator<Item = (FlowId, &Step)> {
        self.by_container.get(&container).into_iter().flatten().map(|&node| (node, &self.steps[&node]))
    }
}
