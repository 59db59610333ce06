//! Summaries: what a caller has to know of a function.
//!
//! A summary holds no positions and no operations, so an edit that leaves it equal goes no further. One that is not
//! complete says less, never more: what it does not follow is `handed` on.

use strait_hir::Name;
use strait_models::Sort;
use strait_ops::{Absence, Constant, Sink, Trust, Variable};

use crate::fault::{Doubt, Origin, Retests, Trigger, WitnessId};
use crate::path::AccessPath;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Summary {
    pub formulas: Formulas,
    /// When it returns, as opposed to throwing.
    pub returns: Formula,
    /// What it gives, or what its promise is fulfilled with.
    pub result: Outcomes,
    pub is_async: bool,
    /// From this position on, arguments go where they are not followed.
    pub loses_arguments_from: Option<u32>,
    pub needs: Vec<Need>,
    pub latent: Vec<Latent>,
    /// The outer variables that it reads before it first waits, and so needs declared.
    pub reads: Vec<(Variable, Formula, WitnessId)>,
    pub writes: Vec<Write>,
    /// The absent values that other code can see: when it has returned, or while it waits.
    pub clears: Vec<Clear>,
    /// Every place that it may write, at any time.
    pub mod_set: Vec<AccessPath>,
    /// The values that it gives to unknown code, which may change or assert them.
    pub handed: Vec<AccessPath>,
    pub callbacks: Vec<(AccessPath, Trigger)>,
    pub fires: Vec<Channel>,
    pub deeds: Deeds,
}

/// What a function does, to whatever object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Deeds {
    pub runs_unknown: bool,
    /// It cancels a timer, drops a listener or runs a list of functions, which may.
    pub cancels: bool,
    pub aborts: bool,
    pub schedules: bool,
}

/// A condition on what a function is given: an index into [`Formulas`], after the two constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Formula(pub u16);

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Formulas {
    pub questions: Vec<Question>,
    /// A question by its index, with what holds if the answer is no, and if it is yes.
    pub decisions: Vec<(u16, Formula, Formula)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    Has(AccessPath, Property),
    /// Something that the caller cannot tell.
    Chance,
}

/// What a test can ask of one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Nullish,
    Is(Absence),
    Truthy,
    Sort(Sort),
    /// Of a length.
    AtLeast(u8),
    Equals(Constant),
}

/// Their conditions exclude one another.
pub(crate) type Outcomes = Box<[(Formula, Outcome)]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Unknown(Option<Sort>),
    Constant(Constant),
    Absent(Origin, WitnessId),
    /// What the place held when the function was called.
    Input(AccessPath),
    /// A new object that has just these members.
    Literal(Vec<Name>),
    /// A function that is written in this one.
    Closure(strait_ops::FuncId),
}

/// A place whose value has to be present.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Need {
    pub path: AccessPath,
    pub sink: Sink,
    pub trust: Trust,
    /// When the use may throw.
    pub may: Formula,
    /// When it does, whatever else happens.
    pub must: Formula,
    /// Set if the use comes after a wait, with what is tested since.
    pub late: Option<Retests>,
    pub doubt: Option<Doubt>,
    pub witness: WitnessId,
}

/// A fault that happens for some inputs. It is certain at a call that supplies them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Latent {
    pub when: Formula,
    pub origin: Origin,
    pub sink: Sink,
    pub trust: Trust,
    pub source: WitnessId,
    pub usage: WitnessId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Write {
    pub path: AccessPath,
    /// What the place holds in the end.
    pub value: Outcomes,
    pub timing: Timing,
}

/// When a place is written, relative to a function's first wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    Before,
    After,
    Both,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clear {
    pub path: AccessPath,
    pub by: ClearedBy,
    pub when: Formula,
    /// Whether it comes after a wait of the function.
    pub is_late: bool,
    /// Whether the function waits with the place cleared, so that no caller can mend it in time.
    pub is_exposed: bool,
    /// What the function has waited for before it.
    pub gates: Vec<Gate>,
    pub witness: WitnessId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ClearedBy {
    Absent(Origin),
    /// An object that has just these members.
    Literal(Vec<Name>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Gate {
    /// A call on an object, which may be a lock or a queue.
    Call(AccessPath),
    /// A promise that is kept in a place, as work in flight is.
    Pending(AccessPath),
}

/// An emitter, or a list of listeners, and an event's name. With none, any event is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Channel {
    pub path: AccessPath,
    pub event: Option<Name>,
}

impl Summary {
    /// Whether a use is behind a test for just one of `null` and `undefined`, which is the one that its place can get.
    pub fn tests_for_one_absence(&self, need: &Need) -> bool {
        [Absence::Null, Absence::Undefined].into_iter().any(|absence| {
            !self.formulas.may_hold(need.may, &|path, property| match property {
                Property::Is(asked) if *path == need.path => Some(asked == absence),
                Property::Nullish if *path == need.path => Some(true),
                _ => None,
            })
        })
    }

    /// A run keeps every summary, and most of their lists are short.
    pub fn compacted(mut self) -> Summary {
        self.formulas.questions.shrink_to_fit();
        self.formulas.decisions.shrink_to_fit();
        self.needs.shrink_to_fit();
        self.latent.shrink_to_fit();
        self.reads.shrink_to_fit();
        self.writes.shrink_to_fit();
        self.clears.shrink_to_fit();
        self.mod_set.shrink_to_fit();
        self.handed.shrink_to_fit();
        self.callbacks.shrink_to_fit();
        self.fires.shrink_to_fit();
        self
    }
}

impl Formula {
    pub const TRUE: Formula = Formula(0);
    pub const FALSE: Formula = Formula(1);
}

impl Formulas {
    /// `None` for the two constants.
    pub fn decision(&self, formula: Formula) -> Option<(u16, Formula, Formula)> {
        Some(self.decisions[usize::from(formula.0.checked_sub(2)?)])
    }

    /// Whether a formula can hold, given the answers to some questions.
    pub fn may_hold(&self, formula: Formula, answer: &dyn Fn(&AccessPath, Property) -> Option<bool>) -> bool {
        let mut holds = vec![true, false];
        for &(question, no, yes) in self.decisions.iter().take(usize::from(formula.0).saturating_sub(1)) {
            let (no, yes) = (holds[usize::from(no.0)], holds[usize::from(yes.0)]);
            holds.push(match &self.questions[usize::from(question)] {
                Question::Has(path, property) if let Some(is_so) = answer(path, *property) => {
                    [no, yes][usize::from(is_so)]
                }
                _ => no || yes,
            });
        }
        holds[usize::from(formula.0)]
    }

    /// The places that a formula asks about.
    pub fn paths(&self, formula: Formula) -> Vec<&AccessPath> {
        let (mut paths, mut seen, mut pending) = (Vec::new(), Vec::new(), vec![formula]);
        while let Some(formula) = pending.pop() {
            let Some((question, no, yes)) = self.decision(formula).filter(|_| !seen.contains(&formula)) else {
                continue;
            };
            seen.push(formula);
            if let Question::Has(path, _) = &self.questions[usize::from(question)]
                && !paths.contains(&path)
            {
                paths.push(path);
            }
            pending.extend([no, yes]);
        }
        paths
    }
}
