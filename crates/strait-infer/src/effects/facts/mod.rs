//! Facts about lengths, indexes and keys, which follow the flow as types do.
//!
//! ```text
//! while (stack.length > 0) {     the test raises the lower bound on the length of `stack` to 1
//!   const top = stack.pop();     so this gives an element, and lowers the bound to 0
//!   stack.pop();                 and this may give `undefined`
//! }
//! ```
//!
//! A [`Claim`] has a level at each node, which is the `min_length` of its variable model. Tests raise it, writes
//! lower it, and a join takes the least. Level 0 says nothing.

mod aliases;
mod comparisons;
mod indexes;
mod keys;
mod length;
mod refine;
mod writes;

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use strait_flow::{Container, Cuts, Domain, Entry, FlowId, FlowKind, Interest, PathId, Test, Track};
use strait_hir::{ExprId, Literal};
use strait_solver::Type;

use crate::checker::{ExposureId, Inference, Model, Syntax};
use crate::effects::Effects;
use crate::effects::{Exposure, Mutation, Place, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Claim {
    /// The level is a lower bound on the length of an array or a string.
    Length(PathId),
    /// The same for a tuple, which starts at the length that its type promises.
    TupleLength(PathId, u32),
    /// How far a tuple still has the form of its type: [`INTACT`], [`RESIZED`], or 0 once elements have moved.
    TupleForm(PathId),
    /// The level, less [`ROOM_ZERO`], is a lower bound on `array.length - index`.
    Room { array: PathId, index: PathId },
    /// The level, less [`FLOOR_ZERO`], is a lower bound on a number.
    Floor(PathId),
    /// At level 1, the length is what it was when the variable `since` was initialised.
    SameLength { array: PathId, since: PathId },
    /// At level 1, the map has the key.
    Has { map: PathId, key: MapKey },
    /// The same for an object that is used as a record.
    Owns { record: PathId, key: MapKey },
}

const INTACT: u32 = 2;
const RESIZED: u32 = 1;
const ROOM_ZERO: i64 = 1;
const FLOOR_ZERO: i64 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum MapKey {
    Literal(Literal),
    Path(PathId),
}

impl Claim {
    /// The array or map, or the number that a `Floor` is about.
    fn subject(self) -> PathId {
        match self {
            Claim::Length(path) | Claim::TupleLength(path, _) | Claim::TupleForm(path) | Claim::Floor(path) => path,
            Claim::Room { array: path, .. }
            | Claim::SameLength { array: path, .. }
            | Claim::Has { map: path, .. }
            | Claim::Owns { record: path, .. } => path,
        }
    }

    fn paths(self) -> SmallVec<[PathId; 2]> {
        match self {
            Claim::Room { index: other, .. }
            | Claim::SameLength { since: other, .. }
            | Claim::Has { key: MapKey::Path(other), .. }
            | Claim::Owns { key: MapKey::Path(other), .. } => smallvec![self.subject(), other],
            _ => smallvec![self.subject()],
        }
    }

    /// The level for a value of which only the type is known.
    fn initial(self) -> u32 {
        match self {
            Claim::TupleLength(_, promised) => promised,
            Claim::TupleForm(_) => INTACT,
            _ => 0,
        }
    }

    fn is_about_tuple(self) -> bool {
        matches!(self, Claim::TupleLength(..) | Claim::TupleForm(_))
    }
}

/// A claim, with all else that its levels depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Fact {
    claim: Claim,
    exposure: Option<ExposureId>,
}

/// For which arrays and maps it counts what calls do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Watch {
    /// None, and nothing is asked of the project as a whole.
    Nothing,
    /// Those that other code is seen to have.
    Shared,
    /// `callees` is how many calls deep it may still be asked what a function ensures.
    Everything { callees: u8 },
}

/// What a policy remembers about the facts of its unit.
#[derive(Default)]
pub(super) struct Facts {
    tracks: RefCell<FxHashMap<Fact, Track>>,
    /// The paths whose value a variable or property is given, and those that are given such a value.
    aliased: OnceCell<FxHashSet<PathId>>,
}

struct Levels<'c, 'db> {
    effects: &'c Effects<'c, 'db>,
    fact: Fact,
    /// An expression that spells the claim's subject.
    subject: ExprId,
}

fn at_level(level: u32) -> Model {
    Model { min_length: level, ..Model::assigned(Type::ANY) }
}

fn clamped(level: i64) -> u32 {
    level.clamp(0, i64::from(u32::MAX)) as u32
}

impl Effects<'_, '_> {
    /// The level of a claim about the value of `subject` and, for one that has two paths, of `other`.
    fn level(&self, claim: Claim, subject: ExprId, other: Option<ExprId>, at: FlowId) -> u32 {
        let mut exposure = Exposure::default();
        if self.watch != Watch::Nothing {
            std::iter::once(subject).chain(other).for_each(|operand| self.expose(operand, Role::Route, &mut exposure));
            let places = match claim {
                Claim::Owns { .. } => smallvec![Place::Element, Place::NamedElement],
                _ => Mutation::ALL.map(Place::Contents)[..].into(),
            };
            self.expose_contents(subject, places, &mut exposure);
        }
        let fact = Fact { claim, exposure: self.memory.exposures.intern(exposure) };
        let begin = || {
            let is_watched = matches!(self.watch, Watch::Everything { .. }) && !claim.is_about_tuple()
                || self.is_shared(claim.subject());
            let interest = if is_watched && fact.exposure.is_some() { Interest::Effects } else { Interest::Uses };
            let keys: Vec<PathId> = claim.paths().iter().flat_map(|&path| self.keys_in(path)).collect();
            self.evaluator().track(self.graph(), &claim.paths(), &keys, interest)
        };
        let track = self.memory.facts.tracks.borrow_mut().entry(fact).or_insert_with(begin).clone();
        self.evaluator().model(self.graph(), &Levels { effects: self, fact, subject }, &track, at).min_length
    }
}

impl Levels<'_, '_> {
    fn level_at(&self, node: FlowId) -> u32 {
        let track = self.effects.memory.facts.tracks.borrow()[&self.fact].clone();
        self.effects.evaluator().model(self.effects.graph(), self, &track, node).min_length
    }
}

impl Domain for Levels<'_, '_> {
    type Type = Type;

    fn cuts(&self) -> &dyn Cuts {
        self.effects.cuts()
    }

    fn entry(&self, start: FlowId) -> Entry<Type> {
        let (effects, claim) = (self.effects, self.fact.claim);
        if let FlowKind::Start { container: Container::Function(function), outer: Some(_) } =
            *effects.graph().kind(start)
        {
            if matches!(claim, Claim::Length(_)) && effects.keeps_length(self.subject) {
                return Entry::Inherited;
            }
            if let Some(level) = self.level_for_callback(function) {
                return Entry::Known(at_level(level));
            }
            let is_known = |node| self.level_at(node) != claim.initial();
            let mut entries = claim.paths().into_iter().map(|path| effects.entry_at_once(function, path, &is_known));
            if let Some(Some(entry)) = entries.next()
                && entries.all(|other| other.is_some())
            {
                return entry;
            }
        }
        Entry::Known(at_level(claim.initial()))
    }

    fn transfer(&self, node: FlowId, before: &dyn Fn() -> Model) -> Model {
        let before = &|| before().min_length;
        // What a test mentions is looked up before it, since this very level may be among that.
        let previous = self.effects.graph().dominator(node);
        at_level(match *self.effects.graph().kind(node) {
            FlowKind::Condition { expr, test: test @ (Test::Truthy | Test::Falsy) } => {
                self.after_test(before(), expr, test == Test::Truthy, previous)
            }
            FlowKind::Condition { expr, test: Test::NonNullish } => self.once_present(before(), expr, previous),
            FlowKind::Case { switch, first, end } => {
                self.after_case(before(), switch, first as usize..end as usize, previous)
            }
            FlowKind::Assign(target) if self.iterates_keys(node, target) => 1,
            FlowKind::Assign(target) => self.after_write(node, target, before),
            FlowKind::Call { expr, is_statement } => {
                let level = self.after_call(node, expr, before());
                let asserted = is_statement.then(|| self.effects.asserted_condition(expr)).flatten();
                asserted.map_or(level, |test| self.after_test(level, test, true, previous))
            }
            FlowKind::Suspend(_) => self.after_effects(node, before()),
            _ => before(),
        })
    }

    fn join(&self, models: &[Model]) -> Model {
        at_level(models.iter().map(|model| model.min_length).min().unwrap_or(0))
    }

    fn widest(&self) -> Model {
        at_level(0)
    }

    fn checkpoint(&self) -> usize {
        self.effects.checkpoint()
    }

    fn roll_back(&self, checkpoint: usize) {
        self.effects.roll_back(checkpoint);
    }
}
