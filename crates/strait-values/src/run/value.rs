//! Abstract values, and choices between them.

use std::ops::{Index, IndexMut};

use smallvec::{SmallVec, smallvec};
use strait_hir::Name;
use strait_models::Sort;
use strait_ops::{Absence, Comparison, Constant, FuncId, Temp};

use super::Run;
use super::memory::CellId;
use crate::conditions::{Atom, Cond, Union};
use crate::fault::{Guard, Origin, Source, Usage, Witness};
use crate::path::Root;
use crate::summary::Property;

/// A place with more values than this forgets those that are present.
const MAX_CHOICES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ValueId(pub u32);

/// Their conditions exclude one another. They need not mention the condition of the operation that has them.
pub(super) type Choices = SmallVec<[(Cond, ValueId); 2]>;

pub(super) fn one(value: ValueId) -> Choices {
    smallvec![(Cond::TRUE, value)]
}

pub(super) struct Value {
    pub kind: Kind,
    pub home: Home,
    /// Whether it is what its home held when the function was called.
    pub is_input: bool,
    /// Whether it is that, unless unknown code has set its home since.
    pub was_input: bool,
    /// Whether it has been read by an index or a key, which may find nothing.
    pub is_indexed: bool,
    /// Whether a test has been made of it that is not followed, which may show that a search in it finds something.
    pub is_examined: bool,
    /// Whether it has been used in a way that `""`, `0` and `false` are not.
    pub is_object: bool,
    /// Whether it is a literal that was written with nothing in it.
    pub is_blank: bool,
    /// Whether it is the literal that a parameter has by default.
    pub is_default: bool,
    /// Whether its home was read after other code may have run.
    pub is_stale: bool,
    /// Whether only this function's variables can reach it.
    pub is_private: bool,
    pub born: u32,
    /// Why it is absent, or may be.
    pub evidence: Option<Box<Evidence>>,
    pub function: Option<Callable>,
    /// The runs in which a use has shown it to be present.
    pub proven: Union,
    /// Those in which it is not to be reported: it has been, or unknown code may have asserted it.
    pub excused: Union,
    /// Where its atoms are, once it has any.
    pub first_atom: Option<Atom>,
    pub first_test: Option<FirstTest>,
    /// Its use, while there has been just one.
    pub only_use: Option<Box<Usage>>,
    /// The values whose absence this one stands for.
    pub causes: SmallVec<[ValueId; 2]>,
    /// The constants that it has been compared with.
    pub constants: Vec<Constant>,
    /// When its members may have been changed, and in which runs.
    pub changes: Vec<(u32, Cond, super::forgetting::Renewal)>,
    pub last_member: Option<CellId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A value that only tests can tell more about. One with a sort is present.
    Symbol(Option<Sort>),
    /// A length.
    Count,
    /// An index, or -1.
    Position,
    /// A number plus a constant.
    Offset,
    /// A key that a `for`-`in` over the value has given.
    KeyOf(ValueId),
    TypeOf(Temp),
    Constant(Constant),
    Absent,
    /// A literal whose members are all known.
    Closed(Sort),
    /// The parts of a text.
    Parts,
    /// What a filter has left.
    Subset,
    /// What it is fulfilled with is the content of its cell. Only a native one is known to have no other members.
    Promise {
        is_native: bool,
    },
    /// No value, but a condition on how often a loop runs or whether a call throws.
    Fork,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Home {
    None,
    Root(Root),
    Cell(CellId),
    /// It is the outcome of a comparison.
    Compared(ValueId, ValueId),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FirstTest {
    pub at: Temp,
    pub runs: Cond,
    pub time: u32,
    pub asks: Property,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Evidence {
    pub origin: Origin,
    pub witness: Witness,
    /// The runs that pass its source.
    pub runs: Cond,
    /// When it was put in a place that other code can write.
    pub stored_at: Option<u32>,
    /// What had made that place present.
    pub guard: Option<Guard>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Callable {
    pub function: FuncId,
    /// The `this` that it is bound to.
    pub this: Option<ValueId>,
}

/// What makes two values one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Root(Root),
    Global(Name),
    Constant(Constant),
    Comparison(Comparison, ValueId, ValueId),
    Sum(ValueId, ValueId),
}

impl Value {
    pub fn sort(&self) -> Option<Sort> {
        match self.kind {
            Kind::Symbol(sort) => sort,
            Kind::Closed(sort) => Some(sort),
            Kind::Count | Kind::Position | Kind::Constant(Constant::Number(_)) => Some(Sort::Number),
            Kind::KeyOf(_) | Kind::TypeOf(_) | Kind::Constant(Constant::String(_)) => Some(Sort::String),
            Kind::Constant(Constant::Boolean(_)) => Some(Sort::Boolean),
            Kind::Parts | Kind::Subset => Some(Sort::Array),
            Kind::Promise { .. } => Some(Sort::Object),
            Kind::Offset | Kind::Absent | Kind::Fork => None,
        }
    }

    pub fn number(&self) -> Option<f64> {
        if let Kind::Constant(Constant::Number(bits)) = self.kind { Some(f64::from_bits(bits)) } else { None }
    }

    pub fn text(&self) -> Option<Name> {
        if let Kind::Constant(Constant::String(text)) = self.kind { Some(text) } else { None }
    }

    pub fn can_have_members(&self) -> bool {
        !matches!(self.kind, Kind::Absent) && !matches!(self.sort(), Some(Sort::String | Sort::Number | Sort::Boolean))
    }
}

impl Index<ValueId> for Run<'_> {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.values[id.0 as usize]
    }
}

impl IndexMut<ValueId> for Run<'_> {
    fn index_mut(&mut self, id: ValueId) -> &mut Value {
        &mut self.values[id.0 as usize]
    }
}

impl Run<'_> {
    pub(super) fn add_value(&mut self, kind: Kind) -> ValueId {
        self.conditions.spend(1);
        self.values.push(Value {
            kind,
            home: Home::None,
            is_input: false,
            was_input: false,
            is_indexed: false,
            is_examined: false,
            is_object: false,
            is_blank: false,
            is_default: false,
            is_stale: false,
            is_private: false,
            born: self.clock,
            evidence: None,
            function: None,
            proven: Union::default(),
            excused: Union::default(),
            first_atom: None,
            first_test: None,
            only_use: None,
            causes: SmallVec::new(),
            constants: Vec::new(),
            changes: Vec::new(),
            last_member: None,
        });
        ValueId(self.values.len() as u32 - 1)
    }

    pub(super) fn identified(&mut self, identity: Identity, make: impl FnOnce(&mut Self) -> ValueId) -> ValueId {
        if let Some(&known) = self.identities.get(&identity) {
            return known;
        }
        let value = make(self);
        self.identities.insert(identity, value);
        value
    }

    pub(super) fn unknown(&mut self, sort: Option<Sort>) -> ValueId {
        self.add_value(Kind::Symbol(sort))
    }

    pub(super) fn constant(&mut self, constant: Constant) -> ValueId {
        self.identified(Identity::Constant(constant), |run| run.add_value(Kind::Constant(constant)))
    }

    pub(super) fn global(&mut self, name: Name) -> ValueId {
        self.identified(Identity::Global(name), |run| {
            let value = run.unknown(None);
            // A test of a global asks what the platform has, and is no evidence.
            (run[value].excused, run[value].born) = (Union::all(), 0);
            value
        })
    }

    /// `this` or a parameter.
    pub(super) fn root(&mut self, root: Root) -> ValueId {
        self.identified(Identity::Root(root), |run| {
            let value = run.unknown(None);
            (run[value].home, run[value].is_input, run[value].born) = (Home::Root(root), true, 0);
            value
        })
    }

    pub(super) fn closure(&mut self, function: FuncId, this: Option<ValueId>) -> ValueId {
        let value = self.unknown(Some(Sort::Function));
        self[value].function = Some(Callable { function, this });
        value
    }

    /// A value that is absent because of the current operation.
    pub(super) fn absent(&mut self, source: Source, absence: Absence, name: Name) -> ValueId {
        self.absent_from(Origin { absence: Some(absence), ..Origin::local(source, name) }, self.here())
    }

    pub(super) fn absent_from(&mut self, origin: Origin, witness: Witness) -> ValueId {
        let value = self.add_value(Kind::Absent);
        self.suspect(value, origin, witness);
        value
    }

    pub(super) fn evidence(&self, origin: Origin, witness: Witness) -> Evidence {
        Evidence { origin, witness, runs: self.reach, stored_at: None, guard: None }
    }

    pub(super) fn suspect(&mut self, value: ValueId, origin: Origin, witness: Witness) {
        self[value].evidence = Some(Box::new(self.evidence(origin, witness)));
    }

    /// Notes that the current operation may have found nothing.
    pub(super) fn suspect_here(&mut self, value: ValueId, source: Source) {
        if self[value].kind == Kind::Symbol(None) && self[value].evidence.is_none() {
            let name = self.path_of(value).filter(|_| source == Source::Entry).map(|path| path.collection_name());
            let absence = (source == Source::Entry).then_some(Absence::Undefined);
            let origin = Origin { absence, ..Origin::local(source, name.unwrap_or_default()) };
            self.suspect(value, origin, self.here());
        }
    }

    /// The same absent value with other evidence.
    pub(super) fn amended(&mut self, value: ValueId, amend: impl FnOnce(&mut Evidence)) -> ValueId {
        let Some(mut evidence) = self[value].evidence.clone().filter(|_| self[value].kind == Kind::Absent) else {
            return value;
        };
        amend(&mut evidence);
        let copy = self.add_value(Kind::Absent);
        (self[copy].evidence, self[copy].causes) = (Some(evidence), self[value].causes.clone());
        (self[copy].excused, self[copy].born) = (self[value].excused.clone(), self[value].born);
        copy
    }

    /// The choices that some run which gets here has.
    pub(super) fn restricted(&mut self, choices: &Choices) -> Choices {
        self.restrict(Choices::from_slice(choices))
    }

    pub(super) fn restrict(&mut self, mut choices: Choices) -> Choices {
        if choices.len() > 1 {
            choices.retain(|it| self.conditions.overlaps(it.0, self.reach));
        }
        choices
    }

    pub(super) fn only(&mut self, choices: &Choices) -> Option<ValueId> {
        if let [(_, value)] = self.restricted(choices)[..] { Some(value) } else { None }
    }

    /// `above` in the runs of `cond`, and `below` in the others.
    pub(super) fn overlay(&mut self, cond: Cond, above: &Choices, below: &Choices) -> Choices {
        if cond == Cond::TRUE {
            return Choices::from_slice(above);
        }
        let parts = above.iter().map(|&it| (cond, it)).chain(below.iter().map(|&it| (!cond, it)));
        let all = parts.map(|(cond, (when, value))| (self.conditions.and(cond, when), value)).collect();
        self.tidy(all)
    }

    /// Drops what no run has, and lists each value once.
    pub(super) fn tidy(&mut self, choices: Choices) -> Choices {
        let mut tidy = Choices::new();
        for (when, value) in choices.into_iter().filter(|it| it.0.is_possible()) {
            let is_full = tidy.len() >= MAX_CHOICES;
            match tidy.iter_mut().find(|it| it.1 == value) {
                Some(same) => same.0 = self.conditions.or(same.0, when),
                None if is_full => {
                    // An absent value is evidence, so it outlasts the others. Those all become one, since the
                    // conditions that tell any of them apart would grow with each further write.
                    let (mut kept, mut lost): (Choices, Choices) =
                        tidy.into_iter().partition(|it| self[it.1].kind == Kind::Absent);
                    if lost.len() < 2 {
                        lost.extend(kept.drain(MAX_CHOICES - 2..));
                    }
                    let any = lost.iter().fold(Cond::FALSE, |any, it| self.conditions.or(any, it.0));
                    lost.iter().for_each(|it| self[it.1].is_private = false);
                    kept.extend([(any, self.unknown(None)), (when, value)]);
                    tidy = kept;
                }
                None => tidy.push((when, value)),
            }
        }
        tidy
    }

    /// Replaces each value by choices of its own.
    pub(super) fn flat_map(
        &mut self,
        choices: &Choices,
        mut each: impl FnMut(&mut Self, ValueId) -> Choices,
    ) -> Choices {
        if let [(Cond::TRUE, value)] = choices[..] {
            return each(self, value);
        }
        let mut all = Choices::new();
        for &(outer, value) in choices {
            for (inner, part) in self.only_if(outer, |run| each(run, value)).unwrap_or_default() {
                all.push((self.conditions.and(outer, inner), part));
            }
        }
        self.tidy(all)
    }

    /// Does something with each value, in the runs that have it.
    pub(super) fn for_each(&mut self, choices: &Choices, mut each: impl FnMut(&mut Self, ValueId)) {
        choices.iter().for_each(|&(when, value)| _ = self.only_if(when, |run| each(run, value)));
    }

    /// The runs in which something holds of the value.
    pub(super) fn any(&mut self, choices: &Choices, holds: &dyn Fn(&mut Self, ValueId) -> Cond) -> Cond {
        choices.iter().fold(Cond::FALSE, |any, &(when, value)| {
            let holds = holds(self, value);
            let here = self.conditions.and(when, holds);
            self.conditions.or(any, here)
        })
    }
}
