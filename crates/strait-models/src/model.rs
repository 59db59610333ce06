//! The things that a library's function can be known to do.

/// What `typeof` tells apart, and arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    String,
    Number,
    Boolean,
    Function,
    Array,
    /// Any other object.
    Object,
}

impl Sort {
    /// Such as "a string".
    pub fn in_words(self) -> &'static str {
        match self {
            Sort::String => "a string",
            Sort::Number => "a number",
            Sort::Boolean => "a boolean",
            Sort::Function => "a function",
            Sort::Array => "an array",
            Sort::Object => "an object",
        }
    }
}

/// A function with no model clears nothing, may set or assert what it is handed, may keep its callbacks, and may throw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    /// It writes nothing, asserts nothing and keeps nothing.
    Reads(Gives),
    /// The same, but it throws if its first argument is absent.
    Inspects(Gives),
    /// It gives its first argument back.
    Identity,
    IsTruthy,
    IsArray,
    /// It throws unless its first argument is truthy.
    Asserts,
    /// It does not return.
    Exits,
    /// It gives one of the platform's own promises: of an instance of this global class, if one is named.
    Promises(Option<&'static str>),
    /// It gives its receiver's keys, so a lookup by one of them finds something.
    ListsKeys,

    /// It calls its callback any number of times before it returns, with no `this` unless it is given one.
    Visits(Gives),
    /// The same as `Visits`, but it throws on an empty array unless it has a second argument.
    Reduces,
    /// It calls its callback once before it returns.
    RunsNow,
    /// It gives an object whose `value` runs the callback.
    Computes,
    /// The event loop calls its callback, unless the handle that it returns is cancelled.
    Schedules,
    /// It gives a function that schedules the callback.
    Delays,
    /// The event loop calls its callback once some work is done.
    CallsBack,
    /// The event loop calls its callback once the receiver has settled.
    Continues(Settled),
    /// It calls its callback once those that it was given before have finished.
    Queues,
    /// It calls its callback for each later value, until the handle that it returns is cancelled.
    Subscribes,
    /// It calls its callback after a render, and what that returns when the component goes.
    RunsEffect,
    /// It keeps its callback as a listener, for the event that its first argument names.
    Listens,
    /// It keeps its callback, and calls it in some later turn.
    Registers,
    /// A test runner calls its callback, and never during another such.
    RunsApart,
    /// It runs the receiver's listeners now: for this event, or for the one that its first argument names.
    Fires(Option<&'static str>),
    /// It runs the listeners for `abort` of the receiver's `signal` now.
    Aborts,
    /// It ends a timer or a subscription, or drops a listener.
    Cancels,

    /// It adds to an array.
    Grows,
    /// It takes from an array.
    Shrinks(Gives),
    /// It reads the entry under its first argument.
    GetsEntry,
    HasEntry,
    SetsEntry,
    DeletesEntry,
    DeletesEntries,
    /// It copies the members of its other arguments to the first.
    Assigns,
    /// It gives an object whose `current` is null once the element that it was attached to has gone.
    MakesRef,

    Bind,
    Call,
    Apply,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Settled {
    Fulfilled,
    Rejected,
    Either,
}

/// What is known of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gives {
    Anything,
    A(Sort),
    /// What was looked for, or nothing.
    Lookup,
    /// An element of a document, or nothing. Code mostly knows its own markup.
    Element,
    /// An index, or -1.
    Position,
    /// An array that has a first element, and perhaps no more.
    Parts,
    /// An array that may be empty.
    Subset,
}
