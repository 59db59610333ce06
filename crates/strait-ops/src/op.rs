//! The operations.

use strait_hir::Name;
use strait_models::Sort;

use crate::{FuncId, Holder};

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// An operation by its place in a body, and the value that it gives.
    Temp,
    /// A variable by its place in a body's locals.
    Slot,
    Label,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Op {
    Constant(Constant),
    Absent(Absence, Lack),
    /// A value of which at most the sort is known.
    Unknown(Option<Sort>),
    /// With whether it matches the empty text.
    Regex(bool),
    /// What a `catch` is given.
    Thrown,
    Parameter(u32),
    This,
    /// What `super` looks members up in.
    Base,
    Function(FuncId),
    Class(FuncId),
    Global(Name),
    Module(Name),
    Allocate(Box<Allocation>),

    Declare(Slot),
    Read(Slot),
    Assign(Slot, Temp),
    Load {
        object: Temp,
        key: Key,
    },
    Store {
        object: Temp,
        key: Key,
        value: Temp,
    },
    /// One round's key of a `for`-`in`, or its element of a `for`-`of`.
    Next {
        source: Temp,
        part: Part,
    },

    /// It throws unless the value suits the sink.
    Use {
        value: Temp,
        sink: Sink,
        trust: Trust,
    },
    Call(Box<Call>),
    /// An `await` of the value, or a `yield`.
    Suspend(Option<Temp>),
    /// The value goes where it is not followed.
    Escape(Temp),
    /// The value is the `ref` of an element.
    Attach(Temp),

    Test(Test, Temp),
    Not(Temp),
    TypeOf(Temp),
    Compare(Comparison, Temp, Temp),
    Add(Temp, Temp),

    /// Where jumps meet. Its value is the one that each of them brings.
    Label(Label),
    Jump(Label, Option<Temp>),
    /// Jumps if the test's outcome is `when`.
    Branch {
        test: Test,
        value: Temp,
        when: bool,
        to: Label,
    },
    /// Jumps or not, for a reason that is no value's: a collection has ended, or a call has thrown.
    Fork(Label),
    /// Jumps if the value is absent, as a `for`-`in` does. That is no test of the code's own.
    Unenumerable(Temp, Label),
    /// After a `finally`, jumps in the runs that came to it through `entered`.
    Resume {
        entered: Label,
        to: Label,
    },
    /// The runs that get here have matched none of a list of cases.
    Unmatched {
        is_switch: bool,
    },
    /// The operations from here up to `end` may have run already, as at the head of a loop.
    Repeat {
        end: Temp,
    },
    /// Any part of the operations from `start` up to `end` may have run: after a loop, which starts at a `Repeat`, or
    /// in a `catch`.
    Forget {
        start: Temp,
        end: Temp,
    },
    /// Gives the function's result. A `finally` may still follow.
    Return(Temp),
    /// Ends the run of the function.
    Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Boolean(bool),
    /// The bits of an `f64`.
    Number(u64),
    String(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Absence {
    Null,
    Undefined,
}

/// Why an absent value is there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lack {
    Written,
    /// Written under a `!` or a cast, against the type of its place.
    Forced,
    /// The default of a parameter or of a pattern's part.
    Default,
    /// A variable with no initialiser.
    Unassigned,
    /// A field with no initialiser, or one whose initialiser has not run.
    Uninitialized,
    Deleted,
    /// A `return` with no value, or the end of a function.
    NoResult,
    /// A `?.` has found this value absent.
    ShortCircuit(Temp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Name(Name),
    Computed(Temp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Key,
    Element,
}

/// What a value is needed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sink {
    /// A member is read or written. Its name is empty if it is computed.
    Member(Name),
    Call,
    Destructure,
    Iterate,
    /// Arithmetic on a field. It does not throw, and matters only before the field is set.
    Operand,
}

/// What the code around a use says about it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Trust {
    /// The value is under a `!` or a cast.
    pub is_asserted: bool,
    /// It is in a `try` whose `catch` drops the error.
    pub is_caught: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Allocation {
    pub sort: Sort,
    /// An array's are named by their indexes, up to its first spread.
    pub members: Vec<(Name, Temp)>,
    /// Whether it may have other members, from a spread, a computed key or an accessor.
    pub is_open: bool,
    /// Whether it is the default of a parameter.
    pub is_default: bool,
    /// Where its members are listed in the tables, if they are.
    pub holder: Option<Holder>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub kind: CallKind,
    pub callee: Temp,
    pub receiver: Option<Temp>,
    /// Up to the first spread.
    pub arguments: Vec<Temp>,
    pub has_spread: bool,
    pub result: Fate,
    pub is_caught: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Plain,
    New,
    /// Of the base class's constructor.
    Super,
    /// Of the initialisers of the constructor's class, with its parameters.
    Fields,
    /// An element, whose component is called with its attributes if it is rendered.
    Render,
}

/// What becomes of a call's result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Used,
    /// It decides a branch.
    Tested,
    /// It is under a `!`.
    Asserted,
    Awaited,
    Dropped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Truthy,
    Nullish,
    Is(Absence),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    LooselyEqual,
    Less,
    AtMost,
    InstanceOf,
    In,
}
