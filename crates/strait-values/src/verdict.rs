//! Which rule a fault falls under, and how sure it is. Nothing else decides that.

use strait_ops::Sink;

use crate::fault::{Doubt, Fault, Frequency, GapKind, GuardKind, Occasion, Origin, Route, Source, Trigger};
use crate::findings::Phase;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    NullDereference,
    InvalidOperation,
    StaleNarrowing,
    UnsafeAssertion,
    EarlyUse,
    InconsistentCheck,
    UncheckedLookup,
    UnsetField,
    UncheckedError,
}

/// The surer first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Confidence {
    /// The code shows a way to the crash.
    Shown,
    /// The code gives a reason to expect one.
    Suspected,
}

pub(crate) type Verdict = (Rule, Confidence);

/// Why a fault is no finding.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Withheld {
    /// A `catch` drops the error, so the code counts on it.
    Caught,
    /// Its origin has a doubt, which says why.
    Doubted,
    /// It needs conditions that may well go with the value's presence.
    Conditional,
    /// Code leans on such a value all the time, with good reason.
    Idiom,
}

/// What the rest of its file says about a fault.
pub(crate) struct Surroundings {
    /// Whether its source is in the file.
    pub is_source_near: bool,
    /// Whether the file tests another entry of the same map, or another lookup by a fixed key.
    pub is_tested_elsewhere: bool,
    /// How many lookups by a fixed key the file uses with no test.
    pub fixed_lookups: usize,
}

pub(crate) fn of_fault(fault: &Fault, around: &Surroundings) -> Result<Verdict, Withheld> {
    use {Confidence::*, Frequency::*, Rule::*};
    let (Origin { source, route, doubt, occasion, .. }, frequency) = (fault.origin, fault.frequency);
    let (is_asserted, is_in_callee) = (fault.usage.trust.is_asserted, fault.usage.witness.inner.is_some());
    if fault.usage.trust.is_caught {
        return Err(Withheld::Caught);
    }
    let shown = match source {
        Source::Undeclared | Source::Uninitialized => EarlyUse,
        Source::Unassigned if is_in_callee && route == Route::Local && fault.set_later.is_some() => EarlyUse,
        Source::WrongSort(_) | Source::PromiseMember | Source::LostThis | Source::NotCallable(_) => InvalidOperation,
        Source::NotIterable | Source::GetterOnly | Source::MissingMember => InvalidOperation,
        Source::Constant | Source::Undefined(_) => InvalidOperation,
        _ if fault.guard.is_some_and(|it| route == Route::Stored || it.kind != GuardKind::Assignment) => StaleNarrowing,
        _ if route == Route::Stored && is_asserted => UnsafeAssertion,
        _ => NullDereference,
    };
    let suspected = match source {
        Source::Tested | Source::TestedLater | Source::AbsentBranch | Source::FailedAnd | Source::ShortCircuit => {
            InconsistentCheck
        }
        Source::ErrorIgnored => UncheckedError,
        Source::MissingMember => UnsafeAssertion,
        _ if route == Route::Stored || source == Source::Uninitialized => UnsetField,
        _ => UncheckedLookup,
    };
    if fault.is_manifest_here {
        return Ok((shown, Shown));
    }
    match doubt {
        None => {}
        Some(Doubt::SearchLoop) if frequency <= Inevitable && source != Source::Empty => {
            return Ok((UncheckedLookup, Suspected));
        }
        Some(Doubt::UnmatchedCase | Doubt::Fallback | Doubt::Asserted)
            if frequency <= Inevitable && around.is_source_near =>
        {
            return Ok((suspected, Suspected));
        }
        Some(Doubt::MayNotRun) if source == Source::LeftOut => {}
        Some(_) => return Err(Withheld::Doubted),
    }
    let is_shown = match (source, frequency) {
        (_, Sometimes) if shown == StaleNarrowing => true,
        (Source::Tested, Sometimes) if is_asserted && !is_in_callee => false,
        (Source::Tested, Inevitable) if occasion == Occasion::Failure => false,
        (Source::Tested, _) if is_in_callee => return Err(Withheld::Idiom),
        // A callee hands back the default that it was not given.
        (Source::LeftOut, _) if !is_in_callee || fault.source.at != fault.usage.witness.at => {
            return Err(Withheld::Idiom);
        }
        (Source::Lookup, _) if matches!(fault.usage.sink, Sink::Member(name) if strait_models::is_on_promise(&name) && !strait_models::is_on_every_object(&name)) =>
        {
            return Err(Withheld::Idiom);
        }
        (Source::Neighbour | Source::Default, Sometimes) => false,
        (_, Sometimes) => return Err(Withheld::Conditional),
        (Source::FixedLookup, _) if around.fixed_lookups > 1 => return Err(Withheld::Idiom),
        (Source::Entry | Source::FixedLookup, _) if !around.is_tested_elsewhere => return Err(Withheld::Idiom),
        (Source::Tested | Source::TestedLater | Source::FailedAnd | Source::ErrorIgnored, _) => false,
        (Source::Lookup | Source::FixedLookup | Source::Entry, _) => false,
        (Source::LaterPart | Source::Neighbour | Source::Filtered, _) => false,
        (Source::ShortCircuit, _) => occasion == Occasion::Failure,
        // Callers mostly know that a helper's test passes. So does whoever asserts an entry, or asks another module for it.
        (_, Inevitable) if route == Route::Returned && occasion != Occasion::Failure => {
            occasion == Occasion::Miss && around.is_source_near && !is_asserted
        }
        (Source::MissingMember | Source::Empty, Inevitable | OnSomeInputs) => shown == StaleNarrowing,
        (Source::Undeclared | Source::Uninitialized, OnSomeInputs) => return Err(Withheld::Conditional),
        (Source::WrongSort(_), Inevitable) => return Err(Withheld::Conditional),
        (Source::Uninitialized, Inevitable) => false,
        _ => true,
    };
    if fault.usage.sink == Sink::Operand && source == Source::Uninitialized && !(is_shown && is_in_callee) {
        return Err(Withheld::Idiom);
    }
    Ok(if is_shown { (shown, Shown) } else { (suspected, Suspected) })
}

/// Whether an absent value is there to clear its place, and not as a lookup's result or an argument that was left out.
pub(crate) fn is_clearing(origin: &Origin) -> bool {
    matches!(origin.source, Source::Written | Source::Forced | Source::Deleted) && origin.route != Route::Returned
}

#[derive(Clone, Copy)]
pub(crate) struct RaceFacts<'a> {
    pub guard: Option<GuardKind>,
    pub gap: &'a GapKind,
    pub is_asserted: bool,
    /// Whether the place is an element or an entry, which the write may not be about.
    pub is_entry: bool,
    /// Whether the write goes against the place's type.
    pub is_forced: bool,
    pub is_by_teardown: bool,
    /// Whether the write is a side branch of other work, and not what its function is for.
    pub is_incidental: bool,
    /// Whether the write is that of a second run of the work, which tests the place first or keeps its state there for
    /// its helpers.
    pub is_by_itself: bool,
    /// Whether the write is known to be to the same class or variable.
    pub is_same_object: bool,
}

impl RaceFacts<'_> {
    fn is_guarded(&self) -> bool {
        self.guard.is_some_and(|guard| guard != GuardKind::Use)
    }

    pub fn leans_on_something(&self) -> bool {
        self.is_guarded() || self.is_asserted
    }

    fn rule(&self) -> Rule {
        let is_narrowed = self.is_guarded() && !(self.is_asserted && matches!(self.gap, GapKind::Callback(_)));
        if is_narrowed { Rule::StaleNarrowing } else { Rule::UnsafeAssertion }
    }
}

pub(crate) fn of_outside_race(facts: &RaceFacts) -> Verdict {
    (if facts.is_asserted { facts.rule() } else { Rule::StaleNarrowing }, Confidence::Shown)
}

pub(crate) fn of_race(facts: &RaceFacts) -> Option<Verdict> {
    let (shown, suspected) = (Some((facts.rule(), Confidence::Shown)), Some((Rule::UnsetField, Confidence::Suspected)));
    let is_callback = matches!(facts.gap, GapKind::Callback(_));
    match facts.gap {
        GapKind::Callback(Trigger::Listener(Some(_)))
            if facts.is_asserted && facts.is_same_object && !facts.is_entry =>
        {
            Some((Rule::UnsafeAssertion, Confidence::Suspected))
        }
        GapKind::Callback(Trigger::Listener(_) | Trigger::Cleanup | Trigger::Unknown | Trigger::Now) => None,
        _ if facts.is_entry && !matches!(facts.guard, Some(GuardKind::Test | GuardKind::Length)) => None,
        _ if !facts.is_same_object => suspected.filter(|_| facts.guard == Some(GuardKind::Test) && !facts.is_entry),
        // Such work is mostly run one at a time.
        _ if facts.is_by_itself && facts.guard == Some(GuardKind::Assignment) => suspected,
        _ if facts.is_incidental && !facts.is_by_teardown => suspected.filter(|_| facts.is_guarded()),
        _ if facts.is_guarded() || facts.is_forced || facts.is_asserted && is_callback => shown,
        _ if facts.is_asserted => Some((Rule::UnsafeAssertion, Confidence::Suspected)),
        _ => suspected.filter(|_| facts.is_by_teardown),
    }
}

pub(crate) struct FieldFacts {
    pub phase: Phase,
    /// Whether outside code can call the function that uses the field.
    pub is_entry: bool,
    pub is_teardown: bool,
    /// Whether unknown code has had the object since the call.
    pub may_be_set_meanwhile: bool,
    /// Whether every call gets to the use.
    pub is_unconditional: bool,
    /// Whether the use waits on another field that the function sets.
    pub asks_other_fields: bool,
    /// How many other functions test the field, and how many use it with no test.
    pub tests: usize,
    pub bare_uses: usize,
}

pub(crate) fn of_field(facts: &FieldFacts) -> Option<Verdict> {
    let is_exposed = facts.is_entry && facts.is_unconditional;
    let is_odd_one = facts.tests >= facts.bare_uses && facts.tests > 0;
    let is_suspect = match facts.phase {
        phase if facts.may_be_set_meanwhile => {
            phase == Phase::BeforeSetUp && is_exposed && facts.tests > 0 && (facts.is_teardown || is_odd_one)
        }
        Phase::Never | Phase::Redeclared => return Some((Rule::EarlyUse, Confidence::Shown)),
        Phase::OnlyAfterUse => return (!facts.asks_other_fields).then_some((Rule::EarlyUse, Confidence::Shown)),
        Phase::StillStarting => return is_exposed.then_some((Rule::EarlyUse, Confidence::Shown)),
        Phase::NulledEntry => return Some((Rule::NullDereference, Confidence::Shown)),
        Phase::Unknown => return is_odd_one.then_some((Rule::InconsistentCheck, Confidence::Suspected)),
        Phase::OtherBranch => facts.is_entry && facts.tests == 0,
        Phase::SecondCall => is_exposed,
        Phase::BeforeSetUp => is_exposed && (is_odd_one || facts.is_teardown && facts.tests > 0),
        Phase::Cleared => is_exposed && is_odd_one,
    };
    is_suspect.then_some((Rule::UnsetField, Confidence::Suspected))
}
