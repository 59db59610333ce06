//! What tests ask of a value, as conditions.
//!
//! A value has atoms of its own, each of which counts only if those before it leave it open: *null* only if it is
//! nullish, *number* only if it is no string. So any choice of them is a value, and no test contradicts another.

use strait_models::Sort;
use strait_ops::{Absence, Comparison, Constant, Temp, Test};

use super::Run;
use super::value::{Choices, Home, Identity, Kind, ValueId};
use crate::conditions::{Atom, Cond};
use crate::fault::GuardKind;
use crate::summary::Property;

const NULLISH: u32 = 0;
const NULL: u32 = 1;
const TRUTHY: u32 = 2;
const FIRST_SORT: u32 = 3;
const SORTS: [Sort; 5] = [Sort::String, Sort::Number, Sort::Boolean, Sort::Function, Sort::Array];
/// The atom for a length of at least 2. One of at least 1 is truthy.
const FIRST_COUNT: u32 = 8;
const MAX_COUNT: u8 = 8;
const FIRST_CONSTANT: u32 = 16;
const ATOMS_PER_VALUE: u32 = 64;

/// `tested` has the values that have atoms, in the order in which they got them.
pub(super) fn value_of(tested: &[ValueId], atom: Atom) -> ValueId {
    tested[(atom / ATOMS_PER_VALUE) as usize]
}

fn is_truthy(constant: Constant) -> bool {
    match constant {
        Constant::Boolean(it) => it,
        Constant::Number(bits) => f64::from_bits(bits) != 0.0,
        Constant::String(text) => !text.is_empty(),
    }
}

impl Run<'_> {
    fn atom(&mut self, value: ValueId, index: u32) -> Cond {
        let first = self[value].first_atom.unwrap_or(self.next_atom());
        if self[value].first_atom.replace(first).is_none() {
            self.tested.push(value);
        }
        self.conditions.atom(first + index)
    }

    pub(super) fn next_atom(&self) -> Atom {
        self.tested.len() as u32 * ATOMS_PER_VALUE
    }

    pub(super) fn value_of(&self, atom: Atom) -> ValueId {
        value_of(&self.tested, atom)
    }

    /// What an atom asks, where it counts.
    pub(super) fn property_of(&self, atom: Atom) -> Property {
        match atom % ATOMS_PER_VALUE {
            NULLISH => Property::Nullish,
            NULL => Property::Is(Absence::Null),
            TRUTHY => Property::Truthy,
            index @ ..FIRST_COUNT => Property::Sort(SORTS[(index - FIRST_SORT) as usize]),
            index @ ..FIRST_CONSTANT => Property::AtLeast((index - FIRST_COUNT) as u8 + 2),
            index => Property::Equals(self[self.value_of(atom)].constants[(index - FIRST_CONSTANT) as usize]),
        }
    }

    /// A condition that nothing is known of.
    pub(super) fn chance(&mut self) -> Cond {
        let value = self.unknown(Some(Sort::Boolean));
        self.atom(value, TRUTHY)
    }

    pub(super) fn fork(&mut self) -> Cond {
        let value = self.add_value(Kind::Fork);
        self.atom(value, TRUTHY)
    }

    /// Whether all the runs that get here have used it.
    pub(super) fn is_proven(&mut self, value: ValueId) -> bool {
        self.values[value.0 as usize].proven.covers(self.reach, &mut self.conditions)
    }

    pub(super) fn nullish(&mut self, value: ValueId) -> Cond {
        let kind = self[value].kind;
        match kind {
            Kind::Absent => Cond::TRUE,
            Kind::Symbol(None) if !self.is_proven(value) => self.atom(value, NULLISH),
            _ => Cond::FALSE,
        }
    }

    pub(super) fn has(&mut self, value: ValueId, property: Property) -> Cond {
        let (kind, sort) = (self[value].kind, self[value].sort());
        match (kind, property) {
            (_, Property::Nullish) => self.nullish(value),
            (Kind::Absent, Property::Is(absence)) => {
                Cond::of(self[value].evidence.as_ref().is_some_and(|it| it.origin.absence == Some(absence)))
            }
            (Kind::Absent, _) => Cond::FALSE,
            (_, Property::Is(absence)) => {
                let (nullish, null) = (self.nullish(value), self.atom(value, NULL));
                self.conditions.and(nullish, if absence == Absence::Null { null } else { !null })
            }
            (Kind::Constant(constant), Property::Truthy) => Cond::of(is_truthy(constant)),
            (Kind::Constant(constant), Property::Equals(other)) => Cond::of(constant == other),
            (Kind::Constant(_), Property::AtLeast(least)) => Cond::of(self[value].number() >= Some(least.into())),
            (_, Property::Sort(asked)) if sort.is_some() => Cond::of(sort == Some(asked)),
            (_, Property::Truthy) if matches!(sort, Some(Sort::Function | Sort::Array | Sort::Object)) => Cond::TRUE,
            (_, Property::Truthy) if self[value].is_object && self.is_proven(value) => Cond::TRUE,
            (_, Property::Truthy) => {
                let (nullish, truthy) = (self.nullish(value), self.atom(value, TRUTHY));
                self.conditions.and(!nullish, truthy)
            }
            (_, Property::Sort(asked)) => {
                let is_object = matches!(asked, Sort::Function | Sort::Array | Sort::Object);
                let present = if is_object { self.has(value, Property::Truthy) } else { !self.nullish(value) };
                let position = SORTS.iter().position(|&it| it == asked);
                self.nth_of(value, present, FIRST_SORT, position.unwrap_or(SORTS.len()), position.is_some())
            }
            (_, Property::AtLeast(least)) => {
                let truthy = self.has(value, Property::Truthy);
                (2..=u32::from(least)).fold(truthy, |cond, count| {
                    let atom = self.atom(value, FIRST_COUNT + count - 2);
                    self.conditions.and(cond, atom)
                })
            }
            (_, Property::Equals(constant)) => self.equals(value, constant),
        }
    }

    /// That, of a run of atoms which exclude one another, none before `position` holds, and perhaps that one does.
    fn nth_of(&mut self, value: ValueId, mut cond: Cond, first: u32, position: usize, holds: bool) -> Cond {
        for index in 0..position as u32 + u32::from(holds) {
            let atom = self.atom(value, first + index);
            cond = self.conditions.and(cond, if index == position as u32 { atom } else { !atom });
        }
        cond
    }

    fn equals(&mut self, value: ValueId, constant: Constant) -> Cond {
        let other = self.constant(constant);
        match (self[value].kind, self[value].sort(), self[other].number()) {
            (_, Some(sort), _) if Some(sort) != self[other].sort() => return Cond::FALSE,
            (Kind::Count, _, Some(count)) if (0.0..f64::from(MAX_COUNT)).contains(&count) => {
                let (enough, more) = (self.at_least(value, count), self.at_least(value, count + 1.0));
                return self.conditions.and(enough, !more);
            }
            _ => {}
        }
        let (truthy, nullish) = (self.has(value, Property::Truthy), self.nullish(value));
        let base = if is_truthy(constant) { truthy } else { self.conditions.and(!truthy, !nullish) };
        if self[value].sort() == Some(Sort::Boolean) {
            return base;
        }
        self.atom(value, TRUTHY);
        let owner = self[value].first_atom.map_or(value, |atom| self.value_of(atom));
        let known = &mut self[owner].constants;
        if !known.contains(&constant) && (known.len() as u32) < ATOMS_PER_VALUE - FIRST_CONSTANT {
            known.push(constant);
        }
        match known.iter().position(|&it| it == constant) {
            Some(position) => self.nth_of(value, base, FIRST_CONSTANT, position, true),
            None => {
                let equal = self.compared(Comparison::Equal, value, other);
                self.conditions.and(base, equal)
            }
        }
    }

    /// Of a length or a position.
    pub(super) fn at_least(&mut self, value: ValueId, least: f64) -> Cond {
        match self[value].kind {
            Kind::Constant(_) => Cond::of(self[value].number() >= Some(least)),
            Kind::Count if least <= 0.0 => Cond::TRUE,
            Kind::Count if least <= MAX_COUNT.into() => self.has(value, Property::AtLeast(least.ceil() as u8)),
            Kind::Position if least <= -1.0 => Cond::TRUE,
            Kind::Position if least <= 0.0 => !self.equals(value, Constant::Number((-1.0f64).to_bits())),
            kind => {
                let bound = self.constant(Constant::Number(least.to_bits()));
                let beyond = !self.compared(Comparison::Less, value, bound);
                let floor = match kind {
                    Kind::Count => self.at_least(value, MAX_COUNT.into()),
                    Kind::Position => self.at_least(value, 0.0),
                    _ => !self.nullish(value),
                };
                self.conditions.and(floor, beyond)
            }
        }
    }

    /// The atom of a comparison that is not followed, which is the same each time that it is made.
    pub(super) fn compared(&mut self, comparison: Comparison, left: ValueId, right: ValueId) -> Cond {
        let outcome = self.identified(Identity::Comparison(comparison, left, right), |run| {
            let outcome = run.unknown(Some(Sort::Boolean));
            run[outcome].home = Home::Compared(left, right);
            outcome
        });
        self.atom(outcome, TRUTHY)
    }

    /// The choices of a value that is about to be tested. Those that nothing else can name share their atoms, since no
    /// run has two of them: then the outcome does not depend on which it is, and the conditions stay small.
    pub(super) fn tested_choices(&mut self, temp: Temp) -> Choices {
        let choices = self.restricted(&self.temp(temp));
        let is_new = |it: &ValueId| {
            matches!(self[*it].kind, Kind::Symbol(_) | Kind::Count | Kind::Offset) && self[*it].first_atom.is_none()
        };
        let new: smallvec::SmallVec<[ValueId; 4]> = choices.iter().map(|it| it.1).filter(is_new).collect();
        if new.len() > 1 {
            let owner = self.unknown(None);
            self.atom(owner, NULLISH);
            let named = new.iter().copied().find(|&it| self[it].is_input);
            for value in new.into_iter().filter(|&it| !self[it].is_input || Some(it) == named).collect::<Vec<_>>() {
                self[value].first_atom = self[owner].first_atom;
            }
        }
        choices
    }

    pub(super) fn test_op(&mut self, test: Test, value: Temp) -> Cond {
        let property = match test {
            Test::Truthy => Property::Truthy,
            Test::Nullish => Property::Nullish,
            Test::Is(absence) => Property::Is(absence),
        };
        let choices = self.tested_choices(value);
        // A test of one of several values may be meant for one that has not been used.
        if choices.len() > 1 && choices.iter().any(|it| self[it.1].only_use.is_none()) {
            choices.iter().for_each(|it| self[it.1].only_use = None);
        }
        self.for_each(&choices, |run, value| run.note_test(value, property));
        self.any(&choices, &|run, value| run.has(value, property))
    }

    pub(super) fn compare(&mut self, comparison: Comparison, left: Temp, right: Temp) -> Cond {
        let (left, right) = (self.tested_choices(left), self.tested_choices(right));
        // Unless one side is known, what is compared is one thing, whichever of its values it has.
        let is_known = |it: &(Cond, ValueId)| matches!(self[it.1].kind, Kind::Constant(_));
        let is_absent = |it: &(Cond, ValueId)| self[it.1].kind == Kind::Absent;
        let is_simple = left.len() * right.len() <= 2 || comparison == Comparison::InstanceOf && right.len() == 1;
        if !is_simple && !left.iter().all(is_known) && !right.iter().all(is_known) {
            let absent = left.iter().chain(&right).filter(|it| is_absent(it)).map(|it| it.0).collect::<Vec<_>>();
            let (first, second) = (self.key_of(&left), self.key_of(&right));
            let holds = self.compared(comparison, first, second);
            return absent.into_iter().fold(holds, |holds, absent| self.conditions.and(holds, !absent));
        }
        self.any(&left, &|run, left| run.any(&right, &|run, right| run.compare_values(comparison, left, right)))
    }

    fn compare_values(&mut self, comparison: Comparison, left: ValueId, right: ValueId) -> Cond {
        use Comparison::*;
        match (comparison, self[left].kind, self[right].kind) {
            (Equal | LooselyEqual, Kind::Absent, Kind::Absent) => self.chance(),
            (In, Kind::Constant(_) | Kind::Symbol(_) | Kind::KeyOf(_), _) => self.has_member(right, left),
            // Code that compares two values does not count on both being absent.
            (_, Kind::Absent, _) | (_, _, Kind::Absent) => Cond::FALSE,
            (Equal | LooselyEqual, Kind::Constant(_), Kind::Constant(_)) if comparison == Equal || left == right => {
                Cond::of(left == right)
            }
            (Equal | LooselyEqual, Kind::Constant(_), kind) if !matches!(kind, Kind::Constant(_)) => {
                self.compare_values(comparison, right, left)
            }
            (Equal | LooselyEqual, Kind::TypeOf(operand), Kind::Constant(Constant::String(name))) => {
                let operand = self.tested_choices(operand);
                self.for_each(&operand, |run, value| {
                    if name == "undefined" {
                        run.note_test(value, Property::Is(Absence::Undefined))
                    } else {
                        run.note_guard(value, GuardKind::Test)
                    }
                });
                self.any(&operand, &|run, value| run.is_of_type(value, &name))
            }
            (Equal | LooselyEqual, kind, Kind::Constant(constant))
                if !matches!(kind, Kind::Constant(_))
                    && (comparison == Equal || is_truthy(constant) || kind == Kind::Count) =>
            {
                let equal = self.equals(left, constant);
                self.note_comparison(left, equal);
                equal
            }
            (Less | AtMost, _, _) => self.order(comparison, left, right),
            (InstanceOf, ..) if !self[left].can_have_members() => Cond::FALSE,
            (InstanceOf, ..) => {
                self.note_guard(left, GuardKind::Test);
                let (truthy, is_instance) = (self.has(left, Property::Truthy), self.compared(comparison, left, right));
                self.conditions.and(truthy, is_instance)
            }
            _ => {
                let equal = self.compared(Equal, left.min(right), left.max(right));
                [left, right].into_iter().fold(equal, |equal, side| {
                    let is_doubted = self[side].first_test.is_some() || self[side].evidence.is_some();
                    let absent = if is_doubted { self.nullish(side) } else { Cond::FALSE };
                    self.conditions.and(equal, !absent)
                })
            }
        }
    }

    fn order(&mut self, comparison: Comparison, left: ValueId, right: ValueId) -> Cond {
        let step = if comparison == Comparison::Less { 1.0 } else { 0.0 };
        let is_whole = |value: ValueId| matches!(self[value].kind, Kind::Count | Kind::Position);
        let (side, holds) = match (self[left].number(), self[right].number()) {
            (Some(left), Some(right)) => return Cond::of(left < right || step == 0.0 && left == right),
            (Some(bound), _) if is_whole(right) && bound.fract() == 0.0 => (right, self.at_least(right, bound + step)),
            (_, Some(bound)) if is_whole(left) && bound.fract() == 0.0 => {
                (left, !self.at_least(left, bound + 1.0 - step))
            }
            _ => {
                let holds = match comparison {
                    Comparison::Less => self.compared(Comparison::Less, left, right),
                    _ => !self.compared(Comparison::Less, right, left),
                };
                // An index that is below a length shows that there is an element.
                let is_bound = comparison == Comparison::Less && self[right].kind == Kind::Count;
                let floor = if is_bound { self.has(right, Property::Truthy) } else { Cond::TRUE };
                return self.conditions.and(holds, floor);
            }
        };
        self.note_comparison(side, holds);
        holds
    }

    fn is_of_type(&mut self, value: ValueId, name: &str) -> Cond {
        let property = match name {
            "undefined" => Property::Is(Absence::Undefined),
            "string" => Property::Sort(Sort::String),
            "number" => Property::Sort(Sort::Number),
            "boolean" => Property::Sort(Sort::Boolean),
            "function" => Property::Sort(Sort::Function),
            "object" => {
                let all = [Property::Is(Absence::Null), Property::Sort(Sort::Array), Property::Sort(Sort::Object)];
                return all.into_iter().fold(Cond::FALSE, |any, property| {
                    let holds = self.has(value, property);
                    self.conditions.or(any, holds)
                });
            }
            _ => {
                let (nullish, is_so) = (self.nullish(value), self.chance());
                return self.conditions.and(!nullish, is_so);
            }
        };
        self.has(value, property)
    }

    pub(super) fn sum(&mut self, left: Temp, right: Temp) -> ValueId {
        let (left, right) = (self.temp(left), self.temp(right));
        let (Some(left), Some(right)) = (self.only(&left), self.only(&right)) else {
            return self.add_value(Kind::Offset);
        };
        self.identified(Identity::Sum(left, right), |run| match (run[left].sort(), run[right].sort()) {
            (Some(Sort::String), _) | (_, Some(Sort::String)) => run.unknown(Some(Sort::String)),
            _ => {
                let sum = run.add_value(Kind::Offset);
                run[sum].home = Home::Compared(left, right);
                sum
            }
        })
    }
}
