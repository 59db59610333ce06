//! Faults: a source of bad values that meets a sink.

use strait_hir::Name;
use strait_models::Sort;
use strait_ops::{Absence, Lack, Sink, Temp, Trust};

use crate::analysis::Task;
use crate::callees::Scope;
use crate::path::AccessPath;
use crate::summary::Channel;

/// Why a value may be bad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// `null` or `undefined`, written out.
    Written,
    /// The same under a `!` or a cast.
    Forced,
    Default,
    Unassigned,
    Uninitialized,
    Deleted,
    NoResult,
    ShortCircuit,
    LeftOut,
    /// A `let`, a `const` or a class in its dead zone.
    Undeclared,

    /// The use is in the branch where a test has found it absent.
    AbsentBranch,
    /// It is the left side of an `&&` that has stopped there.
    FailedAnd,
    /// A test allows for its absence, and does not keep the use from that.
    Tested,
    /// A test that allows for its absence comes after the use.
    TestedLater,

    /// A search or a match.
    Lookup,
    /// A lookup by a key that is written out, or in the code's own markup.
    FixedLookup,
    /// The `get` of a map.
    Entry,
    /// A part of a split text after the first.
    LaterPart,
    /// The element next to another.
    Neighbour,
    /// An element of what a filter has left.
    Filtered,
    /// An element of an array that is known to be too short.
    Empty,
    NegativeIndex,
    /// The element at an index that may equal the length.
    PastEnd,
    /// The result that a callback is given beside an error which it ignores.
    ErrorIgnored,

    /// A member that an object in sight does not have.
    MissingMember,
    /// A method that values of this sort do not have.
    WrongSort(Sort),
    /// A member of a promise, that was meant for its value.
    PromiseMember,
    /// The `this` of a function that is called with none.
    LostThis,
    NotCallable(Sort),
    NotIterable,
    GetterOnly,
    /// An assignment to a `const`.
    Constant,
    /// A name that nothing in the project defines.
    Undefined(Scope),
}

impl Source {
    pub(crate) fn of(lack: Lack) -> Source {
        match lack {
            Lack::Written => Source::Written,
            Lack::Forced => Source::Forced,
            Lack::Default => Source::Default,
            Lack::Unassigned => Source::Unassigned,
            Lack::Uninitialized => Source::Uninitialized,
            Lack::Deleted => Source::Deleted,
            Lack::NoResult => Source::NoResult,
            Lack::ShortCircuit(_) => Source::ShortCircuit,
        }
    }
}

/// How a value got from its source to the function that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Local,
    /// As a callee's result.
    Returned,
    /// By a callee's write.
    Stored,
}

/// An operation of one function and, if that is a call, the entry of the callee's summary that it goes on in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Witness {
    pub at: Temp,
    pub inner: Option<(Task, WitnessId)>,
}

/// A place in an analysis's list of witnesses, by which its summary speaks of operations without holding any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WitnessId(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    pub source: Source,
    /// `None` if it may be either.
    pub absence: Option<Absence>,
    pub route: Route,
    /// Of the variable, the field or the member, if the source is about one.
    pub name: Name,
    pub doubt: Option<Doubt>,
    pub occasion: Occasion,
}

/// What has to happen for a value to be absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Occasion {
    /// Something that the code tests for, and that its callers may rule out.
    Tested,
    /// A callee finds no entry for its key.
    Miss,
    /// A call throws, or a lookup finds nothing, which no caller can rule out.
    Failure,
    /// Nothing: it is stored in every run, as it is when a place starts out.
    Start,
    /// It is stored in passing: for some arguments or results, after a failure, or as one of several values.
    Incident,
}

/// A reason to think that a path to a fault is never taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    /// A loop has to end without giving it a value.
    SearchLoop,
    /// A function of the project has to leave its callback uncalled, which most never do.
    CallbackSkipped,
    /// None of a list of `else if` has to match.
    UnmatchedCase,
    /// The same for a `switch`, whose cases are mostly all that there are.
    UnmatchedSwitch,
    /// A test of another member of a callee's result may have ruled this literal out.
    OtherVariant,
    /// A place has to give two tests different answers.
    ReadTwice,
    /// A callee gives it only for an absent argument, and nothing says that this one is.
    AbsentArgument,
    /// A callee needs it only for some values of its other arguments.
    OtherArguments,
    /// A callee is asked for a key that is written out, and so is known to be there.
    FixedArguments,
    /// It is what an `||` or a `??` falls back on, as in a helper that wraps a lookup.
    Fallback,
    /// The call is under a `!`, so its author has thought of it.
    Asserted,
    /// The same function has been asked before, and its answer may have been tested.
    AskedBefore,
    /// Unknown code has run since, which may have set it.
    CallBetween,
    /// The branch where it is absent calls unknown code, which may throw.
    CallInBranch,
    /// It is only known to be falsy, and `""` or `0` would do for the use.
    OnlyFalsy,
    /// The use is in a closure that may never be called while it is absent.
    MayNotRun,
}

/// Which runs a fault happens in, the surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Frequency {
    /// Whenever the use is reached.
    Always,
    /// Whenever the value is bad, in at least one of the ways that it can come to be.
    Inevitable,
    /// The value is always bad, and the callee uses it for some of its inputs.
    OnSomeInputs,
    /// Only if further conditions hold, which may go with the value's presence.
    Sometimes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Usage {
    pub sink: Sink,
    pub trust: Trust,
    pub witness: Witness,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub origin: Origin,
    pub source: Witness,
    pub usage: Usage,
    pub frequency: Frequency,
    /// What had made the place present before a write cleared it.
    pub guard: Option<Guard>,
    /// Whether it is a callee's latent fault, which this call's arguments make certain.
    pub is_manifest_here: bool,
    /// Where a variable that has no value yet gets one.
    pub set_later: Option<Temp>,
}

impl Origin {
    /// Of a value that has not left its function.
    pub fn local(source: Source, name: Name) -> Origin {
        Origin { source, absence: None, route: Route::Local, name, doubt: None, occasion: Occasion::Tested }
    }
}

impl Fault {
    pub fn new(origin: Origin, source: Witness, usage: Usage, frequency: Frequency) -> Fault {
        Fault { origin, source, usage, frequency, guard: None, is_manifest_here: false, set_later: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Guard {
    pub kind: GuardKind,
    pub at: Temp,
}

/// What a use leans on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GuardKind {
    Test,
    Assignment,
    /// A test of the array's length.
    Length,
    /// A test of which variant the object is.
    Variant,
    /// An earlier use, which would have thrown.
    Use,
}

/// A use of a place after other code may have run. Whether any such code clears the place is a question for `objects`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Gap {
    pub path: AccessPath,
    pub usage: Usage,
    pub guard: Option<Guard>,
    pub at: Temp,
    pub kind: GapKind,
    /// Whether a later use that leans on the same guard can be reached without this one.
    pub is_bypassed: bool,
    pub retests: Retests,
    /// The places that the function has written before.
    pub held: Vec<AccessPath>,
    /// What the function has waited for before the guard, such as a lock.
    pub gates: Vec<AccessPath>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum GapKind {
    Suspension,
    Callback(Trigger),
    Event(Channel),
}

/// What makes a callback run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trigger {
    /// The call that it is given to, before that returns.
    Now,
    /// The event loop, whatever happens meanwhile.
    Later,
    /// The event loop, unless the handle that the code keeps is cancelled.
    Cancellable,
    /// The end of a component.
    Cleanup,
    Listener(Option<Channel>),
    Unknown,
}

/// What is tested between a gap and a use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Retests {
    pub paths: Vec<AccessPath>,
    /// Whether anything is, with a path or without.
    pub any: bool,
}
