//! The writes that can reach a read within one function, and the tests that keep some values away.

use rustc_hash::FxHashSet;
use strait_models::Model;
use strait_ops::{Absence, Comparison, Constant, Op, Sink, Temp, Test};

use super::code::{Code, Place, Root};
use super::{Goal, Hop, Selector, Walk};
use crate::path::is_index;

/// Which of `null` and `undefined` a value may still have been.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Absences(u8);

impl Absences {
    pub const NONE: Absences = Absences(0);
    pub const BOTH: Absences = Absences(3);

    pub fn of(absence: Absence) -> Absences {
        Absences(if absence == Absence::Null { 1 } else { 2 })
    }

    pub fn has(self, absence: Absence) -> bool {
        self.0 & Absences::of(absence).0 != 0
    }

    pub fn without(self, others: Absences) -> Absences {
        Absences(self.0 & !others.0)
    }

    pub fn ruled_out(test: Test, outcome: bool) -> Absences {
        match (test, outcome) {
            (Test::Truthy, true) | (Test::Nullish, false) => Absences::BOTH,
            (Test::Is(absence), false) => Absences::of(absence),
            (Test::Is(absence), true) => Absences::BOTH.without(Absences::of(absence)),
            _ => Absences::NONE,
        }
    }
}

/// What is left to look at outside the function's own writes.
#[derive(Default)]
pub(super) struct Beyond {
    /// What the value may be on the routes that no write settles.
    pub open: Option<Absences>,
    /// Whether other code has run since a test or a write that settles it.
    pub is_exposed: bool,
}

/// A point just before an operation, on one route back.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    before: Temp,
    absences: Absences,
    has_passed_call: bool,
}

impl<'a> Walk<'a> {
    /// Follows the writes to a place, or to the goal's path below it, that come before an operation. A write to an
    /// object that the place is a part of leaves its route open.
    pub(super) fn scan(&mut self, code: &Code<'a>, from: Temp, place: &Place, goal: &Goal) -> Beyond {
        let depth = place.path.len();
        let below = if goal.is_direct() { &[][..] } else { &goal.path[..] };
        let whole = Place { root: place.root, path: place.path.iter().chain(below).copied().collect() };
        let (mut beyond, mut seen) = (Beyond::default(), FxHashSet::default());
        let mut pending = vec![Point { before: from, absences: goal.absences, has_passed_call: false }];
        let leave_open = |beyond: &mut Beyond, absences: Absences| {
            beyond.open = Some(Absences(beyond.open.map_or(0, |it| it.0) | absences.0));
        };
        while let Some(point) = pending.pop() {
            if !seen.insert(point) {
                continue;
            }
            if point.before.0 == 0 {
                leave_open(&mut beyond, point.absences);
            }
            for (op, outcome) in predecessors(code, point.before) {
                let ruled_out =
                    if self.trusts_tests { ruled_out_by(code, op, outcome, &whole) } else { Absences::NONE };
                let absences = point.absences.without(ruled_out);
                beyond.is_exposed |= absences != point.absences && point.has_passed_call;
                if absences == Absences::NONE && !self.minds_sort() {
                    continue;
                }
                let write = write_by(code, op, &whole);
                if whole.root == Root::Value(op) || write.is_some_and(|it| it.is_certain && it.depth < depth) {
                    leave_open(&mut beyond, absences);
                    continue;
                }
                if let Some(write) = write.filter(|write| write.depth >= depth) {
                    let hop = if write.depth == 0 { Hop::Assigned } else { Hop::Stored };
                    let next = self.via(&goal.past(write.depth - depth), hop, code.spot(op));
                    self.follow(code.at(write.value), Goal { absences, ..next.doubted(u32::from(!write.is_certain)) });
                    if write.is_certain {
                        beyond.is_exposed |= point.has_passed_call;
                        continue;
                    }
                }
                let has_passed_call = point.has_passed_call || matches!(code[op], Op::Call(_) | Op::Suspend(_));
                pending.push(Point { before: op, absences, has_passed_call });
            }
        }
        beyond
    }
}

/// The operations that may have run just before one, each with its test's outcome if it is a branch.
fn predecessors(code: &Code<'_>, op: Temp) -> Vec<(Temp, Option<bool>)> {
    let outcome = |from: Temp, has_jumped: bool| match code[from] {
        Op::Branch { when, .. } => (from, Some(when == has_jumped)),
        _ => (from, None),
    };
    let falls_into =
        |op: Temp| op.0.checked_sub(1).map(Temp).filter(|&it| !matches!(code[it], Op::Jump(..) | Op::Stop));
    let mut all = Vec::from_iter(falls_into(op).map(|from| outcome(from, false)));
    all.extend(code.jumps_to(op).iter().map(|&from| outcome(from, true)));
    match code.body.ops.get(op.index()) {
        Some(&Op::Repeat { end }) => all.extend(falls_into(end).map(|from| outcome(from, false))),
        Some(&Op::Forget { start, end }) if !matches!(code[start], Op::Repeat { .. }) => {
            let writes = (start.0..end.0).map(Temp).filter(|&it| matches!(code[it], Op::Assign(..) | Op::Store { .. }));
            all.extend(writes.map(|write| (write, None)));
        }
        _ => {}
    }
    all
}

fn ruled_out_by(code: &Code<'_>, op: Temp, outcome: Option<bool>, place: &Place) -> Absences {
    let shown = match (&code[op], outcome) {
        (&Op::Branch { test, value, .. }, Some(outcome)) => shown_by(code, test, value, outcome),
        (&Op::Use { value, sink, .. }, _) if sink != Sink::Operand => (value, Absences::BOTH),
        (Op::Call(call), _) if let (Some(Model::Asserts), Some(&first)) = (code.model(op), call.arguments.first()) => {
            shown_by(code, Test::Truthy, first, true)
        }
        _ => return Absences::NONE,
    };
    // The value of an optional chain is that of its last link, if it is there.
    let tested = match code.values_brought_to(shown.0)[..] {
        [(first, _), .., (last, _)] if matches!(code[first], Op::Absent(..)) && shown.1 == Absences::BOTH => last,
        _ => shown.0,
    };
    let is_same = !place.path.contains(&Selector::Any(None)) && code.place(tested) == *place;
    if is_same { shown.1 } else { Absences::NONE }
}

/// The value that a test is about, and what it cannot be.
fn shown_by(code: &Code<'_>, mut test: Test, mut value: Temp, mut outcome: bool) -> (Temp, Absences) {
    while test == Test::Truthy {
        match code[value] {
            Op::Not(inner) => (value, outcome) = (inner, !outcome),
            Op::Test(inner, tested) => (test, value) = (inner, tested),
            Op::Compare(Comparison::InstanceOf, tested, _) if outcome => return (tested, Absences::BOTH),
            Op::Compare(Comparison::Equal | Comparison::LooselyEqual, left, right)
                if let (&Op::TypeOf(tested), &Op::Constant(Constant::String(sort))) = (&code[left], &code[right]) =>
            {
                return match (sort.as_str(), outcome) {
                    ("undefined", false) | ("object", true) => (tested, Absences::of(Absence::Undefined)),
                    ("undefined", true) | (_, false) => (tested, Absences::NONE),
                    _ => (tested, Absences::BOTH),
                };
            }
            _ => break,
        }
    }
    (value, Absences::ruled_out(test, outcome))
}

#[derive(Clone, Copy)]
struct Write {
    value: Temp,
    /// How many of the place's selectors it covers.
    depth: usize,
    /// Whether it surely is to that place, and not to a neighbour.
    is_certain: bool,
}

fn write_by(code: &Code<'_>, op: Temp, place: &Place) -> Option<Write> {
    let (object, last, value) = match code[op] {
        Op::Assign(_, value) => {
            return (code.variable(op).map(Root::Variable) == Some(place.root)).then_some(Write {
                value,
                depth: 0,
                is_certain: true,
            });
        }
        Op::Store { object, key, value } => (object, code.selector(key), value),
        Op::Call(ref call) if matches!(code.model(op), Some(Model::Grows | Model::SetsEntry)) => {
            (call.receiver?, Selector::Any(None), *call.arguments.last()?)
        }
        _ => return None,
    };
    let Place { root, mut path } = code.place(object);
    path.push(last);
    let pairs = || path.iter().zip(&place.path);
    let is_element = |it: &Selector| matches!(it, Selector::Name(name) if is_index(name));
    let may_be_same = |(own, other): (&Selector, &Selector)| match (own, other) {
        (Selector::Any(None), Selector::Name(_)) => is_element(other),
        (Selector::Any(_), Selector::Any(_) | Selector::Name(_)) | (Selector::Name(_), Selector::Any(_)) => true,
        _ => own == other,
    };
    let is_certain = pairs().all(|(own, other)| own == other && *own != Selector::Any(None));
    (root == place.root && path.len() <= place.path.len() && pairs().all(may_be_same)).then_some(Write {
        value,
        depth: path.len(),
        is_certain,
    })
}
