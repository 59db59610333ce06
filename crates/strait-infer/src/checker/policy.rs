//! All that inference knows of profiles, effects and facts. Each method's default is tsc's way.

use strait_flow::{Entry, FlowId, Interest, PathId};
use strait_hir::{ExprId, FunctionId, Name, PatId, UnitId};
use strait_solver::{Property, Signature, Type};

use super::narrow::{Model, Narrowing, Tester};
use super::{Problem, View};
use crate::Profile;

/// Stands for the places that other code may write to change a path. Only the policy knows which they are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExposureId(pub usize);

/// How a node comes to write to a path that it does not name.
pub struct Interference {
    /// The node that does the write, if that is another one.
    pub write: Option<(UnitId, FlowId)>,
    pub visibility: Visibility,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    InSight,
    /// The object is handed to code that has no body here.
    Unseen,
}

/// A read whose type facts may change.
#[derive(Clone, Copy)]
pub(crate) enum Lookup {
    /// `object[index]`
    Element { access: ExprId, object: Type },
    /// `object.length`
    Length { access: ExprId, object: Type },
    /// `object.groups`
    Groups { access: ExprId, object: Type },
    /// A name in `const [first] = source`.
    Item { pattern: PatId, source: Type, position: usize },
    /// A call such as `stack.pop()`.
    Result { call: ExprId, signature: Signature },
}

/// A rule of tsc's that a profile may go beyond.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    /// `a[key]` is narrowed whatever the key is, and not only if it is constant.
    AnyKey,
    /// A guard function narrows the object of a discriminant that it is given.
    GuardedDiscriminant,
    /// An asserted condition narrows just as one that is branched on.
    AssertedBranch,
    /// A top-level variable with no annotation has the type that this profile gives its initialiser.
    OwnTopLevel,
    /// Dead code keeps the narrowing that it would have.
    NarrowedDeadCode,
    /// Everyday conditions narrow, such as `Boolean(x)` and `(a?.length ?? 0) > 0`.
    Idioms,
    /// The names of a destructured parameter are narrowed together although another of them is reassigned.
    SparedSiblings,
}

pub(crate) trait Policy {
    /// The profile whose inferred results it reads.
    fn profile(&self) -> Profile {
        Profile::Default
    }

    fn extends(&self, _rule: Extension) -> bool {
        false
    }

    /// Which nodes can change the model of a path that no other code writes.
    fn interest(&self) -> Interest {
        Interest::TestsAndWrites
    }

    /// What other code may write to change the value that `read` gives. `None` if nothing counts.
    fn exposure(&self, _checker: View, _read: ExprId, _declared: Type) -> Option<ExposureId> {
        None
    }

    /// Whether two reads of a property give one value, if nothing is written in between.
    fn is_steady(&self, _checker: View, _property: &Property) -> bool {
        true
    }

    /// Whether a constant that was taken from a property of a path speaks for it later on.
    fn trusts_copy(&self, _checker: View, _path: PathId) -> bool {
        true
    }

    /// Whether nothing writes to a path on the way from one node to another, although it is not constant.
    fn is_unchanged(&self, _checker: View, _path: PathId, _from: FlowId, _to: FlowId) -> bool {
        false
    }

    /// What is left of a subject after a call that tests it by other means than a declared predicate.
    fn after_guard_call(&self, _tester: Tester, _ty: Type, _call: ExprId, _sense: bool) -> Option<Type> {
        None
    }

    /// Whether something may be known of a read whose path its unit neither tests nor writes.
    fn may_know(&self, _checker: View, _read: ExprId, _declared: Type) -> bool {
        false
    }

    /// Adds to the model that the flow gives a read.
    fn at_read(&self, _narrowing: &Narrowing, _read: ExprId, _at: FlowId, model: Model) -> Model {
        model
    }

    /// The type that a constant of the top level has inside the checker's unit, where tsc keeps no narrowing.
    fn captured(&self, _checker: View, _name: Name) -> Option<Type> {
        None
    }

    /// Whether the flow ends at a call, apart from those that are declared never to return.
    fn is_dead_end(&self, _checker: View, _call: ExprId) -> bool {
        false
    }

    /// The model on entry to a closure that inherits none by the variable's own scope.
    fn entry(&self, _narrowing: &Narrowing, _closure: FunctionId) -> Option<Entry<Type>> {
        None
    }

    /// The node that the flow goes on from after a call, if that has run a closure to its end.
    fn resumes_from(&self, _checker: View, _call: FlowId, _path: PathId) -> Option<FlowId> {
        None
    }

    /// Widens a model by what a node may write without naming the path.
    fn after_effects(&self, _narrowing: &Narrowing, _node: FlowId, model: Model) -> Model {
        model
    }

    /// Adds to the model after a guard.
    fn after_test(&self, _narrowing: &Narrowing, _test: FlowId, model: Model) -> Model {
        model
    }

    /// Adds to the model after a write to the path.
    fn after_write(&self, _narrowing: &Narrowing, _write: FlowId, model: Model, _before: &dyn Fn() -> Model) -> Model {
        model
    }

    /// Why [`Self::after_effects`] would widen a path of the type `narrowed`.
    fn interference(&self, _narrowing: &Narrowing, _node: FlowId, _narrowed: Type) -> Option<Interference> {
        None
    }

    /// The type of a read, if facts make it other than the declared one.
    fn by_facts(&self, _checker: View, _lookup: Lookup) -> Option<Type> {
        None
    }

    /// A lower bound on the length of an array or a string. `None` for anything else.
    fn min_length(&self, checker: View, expr: ExprId) -> Option<u32>;

    /// Adds what is wrong in a body beyond what tsc finds, and drops what is not worth reporting.
    fn review(&self, _checker: View, _problems: &mut Vec<Problem>) {}
}
