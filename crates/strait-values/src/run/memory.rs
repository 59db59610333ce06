//! Variables and members: their cells, and reading and writing them.

use strait_hir::Name;
use strait_models::{Sort, is_on_every_object, is_on_promise, sorts_with_method};
use strait_ops::{Absence, Allocation, BodyKind, Constant, Key, Sink, Slot, Temp, Variable, VariableKind};

use super::Run;
use super::value::{Choices, Home, Kind, ValueId, one};
use crate::callees::{Content, Target};
use crate::conditions::{Cond, Union};
use crate::fault::{Doubt, Source, Witness};
use crate::path::{AccessPath, MAX_STEPS, Mutability, Root, Step, is_index};
use crate::summary::Timing;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct CellId(u32);

pub(super) struct Cell {
    pub location: Location,
    pub choices: Choices,
    /// Whether other code can write it. For a member, that is up to its object.
    pub is_shared: bool,
    /// It has seen the events up to this time.
    pub time: u32,
    /// When it was first written, and when that is relative to the function's waits.
    pub written: Option<(u32, Timing)>,
    /// The member of the same object that was met before it.
    pub previous: Option<CellId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Location {
    Variable(Variable, Mutability),
    Member(ValueId, Member),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Member {
    Name(Name),
    /// An element, or an entry of a map, under a key.
    Entry(ValueId),
    /// What a promise is fulfilled with.
    Fulfilment,
}

impl CellId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Run<'_> {
    fn add_cell(&mut self, location: Location, time: u32) -> CellId {
        let id = CellId(self.cells.len() as u32);
        self.cells.push(Cell {
            location,
            choices: Choices::new(),
            is_shared: false,
            time,
            written: None,
            previous: None,
        });
        self.locations.insert(location, id);
        id
    }

    /// A value of which nothing is known but where it was read.
    pub(super) fn content_of(&mut self, cell: CellId) -> ValueId {
        let location = self.cells[cell.index()].location;
        let is_length = matches!(location, Location::Member(_, Member::Name(name)) if name == "length");
        let value = self.add_value(if is_length { Kind::Count } else { Kind::Symbol(None) });
        self[value].home = Home::Cell(cell);
        value
    }

    pub(super) fn slot_cell(&mut self, slot: Slot) -> CellId {
        if let Some(known) = self.slots[slot.index()] {
            return known;
        }
        let (resolved, local) = (self.links.variables[slot.index()], self.body.locals[slot.index()]);
        let location = Location::Variable(resolved.variable, resolved.mutability);
        let cell = self.locations.get(&location).copied().unwrap_or_else(|| self.add_cell(location, 0));
        self.slots[slot.index()] = Some(cell);
        let is_own = resolved.variable.owner == self.function;
        self.cells[cell.index()].is_shared =
            if is_own { resolved.is_shared } else { resolved.mutability == Mutability::Mutable };
        let is_hoisted = resolved.kind == VariableKind::Var && !(resolved.is_shared && resolved.variable.ordinal == 0);
        let first = match (resolved.content, local.declared_at) {
            _ if !self.cells[cell.index()].choices.is_empty() => return cell,
            (_, Some(at)) if is_own && is_hoisted => {
                let unset = self.absent(Source::Unassigned, Absence::Undefined, resolved.variable.name);
                self[unset].evidence.iter_mut().for_each(|it| it.witness = Witness { at, inner: None });
                unset
            }
            (Content::Constant(constant), _) if !is_own && resolved.kind == VariableKind::Const => {
                self.constant(constant)
            }
            (Content::Absent(absence), _) if !is_own && resolved.kind == VariableKind::Const => {
                self.absent(Source::Written, absence, resolved.variable.name)
            }
            // A function's callers may know better, but nothing calls a top level.
            (Content::Optional(absence), _) if !is_own && self.body.kind == BodyKind::TopLevel => {
                let (absent, is_absent) =
                    (self.absent(Source::Written, absence, resolved.variable.name), self.chance());
                let present = self.input_of(cell);
                self.cells[cell.index()].choices = self.overlay(is_absent, &one(absent), &one(present));
                return cell;
            }
            _ => self.input_of(cell),
        };
        self.cells[cell.index()].choices = one(first);
        cell
    }

    fn input_of(&mut self, cell: CellId) -> ValueId {
        let value = self.content_of(cell);
        (self[value].is_input, self[value].born) = (true, 0);
        value
    }

    /// The cell of a variable that a summary names.
    pub(super) fn variable_cell(&mut self, variable: Variable, mutability: Mutability) -> CellId {
        let location = Location::Variable(variable, mutability);
        if let Some(&known) = self.locations.get(&location) {
            return known;
        }
        if let Some(slot) = self.slot_of(variable) {
            return self.slot_cell(slot);
        }
        let cell = self.add_cell(location, 0);
        self.cells[cell.index()].choices = one(self.input_of(cell));
        self.cells[cell.index()].is_shared = mutability == Mutability::Mutable;
        cell
    }

    pub(super) fn slot_of(&mut self, variable: Variable) -> Option<Slot> {
        let all = &self.links.variables;
        let by_variable = self.record.slots.get_or_insert_with(|| all.iter().map(|it| it.variable).zip(0..).collect());
        by_variable.get(&variable).copied().map(Slot)
    }

    pub(super) fn member_cell(&mut self, object: ValueId, member: Member) -> CellId {
        if let Some(&known) = self.locations.get(&Location::Member(object, member)) {
            return known;
        }
        let cell = self.new_member(object, member);
        let first = match (self.lacking(object, member), self[object].is_input) {
            (Some((source, name)), _) => {
                let (absent, doubt) = (self.absent(source, Absence::Undefined, name), self.doubt_of_lack(object));
                self.amended(absent, |it| it.origin.doubt = doubt)
            }
            (None, true) => self.input_of(cell),
            (None, false) => self.content_of(cell),
        };
        if self[first].kind != Kind::Absent {
            // What is true of an object in sight of no code, such as a global, is true of its members.
            let is_ambient = self[object].excused.is_all() && self[object].home == Home::None;
            if is_ambient {
                self[first].excused = Union::all();
            }
            // A part of what one search has found is known to have the form that a second looks for.
            self[first].is_examined = self.is_numbered(first)
                && self[object].evidence.as_ref().is_some_and(|it| it.origin.source == Source::Lookup);
            (self[first].is_stale, self[first].born) = (self[object].is_stale, self[object].born);
        }
        self.cells[cell.index()].choices = one(first);
        cell
    }

    fn new_member(&mut self, object: ValueId, member: Member) -> CellId {
        let cell = self.add_cell(Location::Member(object, member), self[object].born);
        self.cells[cell.index()].previous = self[object].last_member.replace(cell);
        cell
    }

    /// Why a literal may not be the object whose member is read.
    fn doubt_of_lack(&self, object: ValueId) -> Option<Doubt> {
        let is_tested =
            |cell: CellId| self.cells[cell.index()].choices.iter().any(|it| self[it.1].first_atom.is_some());
        match self[object].is_default {
            true => Some(Doubt::AbsentArgument),
            false => (self.record.made_at(object).is_some() && self.members_of(object).any(is_tested))
                .then_some(Doubt::OtherVariant),
        }
    }

    /// Why an object does not have a member that has not been written.
    fn lacking(&self, object: ValueId, member: Member) -> Option<(Source, Name)> {
        let Member::Name(name) = member else { return None };
        let source = match (self[object].kind, self[object].sort()) {
            (Kind::Promise { is_native: true }, _) if !is_on_promise(&name) => Source::PromiseMember,
            (Kind::Closed(Sort::Object), _) if !is_on_every_object(&name) => Source::MissingMember,
            (Kind::Closed(Sort::Array), _) if is_index(&name) => Source::Empty,
            // Only the `length` of an array or a text is sure to be a number.
            (Kind::Count, _) => return None,
            (_, Some(sort @ (Sort::String | Sort::Number | Sort::Boolean | Sort::Array))) => {
                let sorts = sorts_with_method(&name);
                Some(Source::WrongSort(sort)).filter(|_| !sorts.is_empty() && !sorts.contains(&sort))?
            }
            _ => return None,
        };
        Some((source, name))
    }

    pub(super) fn allocate(&mut self, made: &Allocation) -> ValueId {
        let object = self.add_value(if made.is_open { Kind::Symbol(Some(made.sort)) } else { Kind::Closed(made.sort) });
        (self[object].is_private, self[object].is_default) = (true, made.is_default);
        self[object].is_blank = !made.is_open && made.members.is_empty();
        for &(name, value) in &made.members {
            self.initialize(object, Member::Name(name), self.temp(value));
        }
        if made.sort == Sort::Array && !made.is_open {
            let length = self.constant(Constant::Number((made.members.len() as f64).to_bits()));
            self.initialize(object, Member::Name("length".into()), one(length));
        }
        object
    }

    /// Gives a new object a member.
    pub(super) fn initialize(&mut self, object: ValueId, member: Member, value: Choices) {
        let cell = self.new_member(object, member);
        self.cells[cell.index()].choices = value;
    }

    pub(super) fn members_of(&self, object: ValueId) -> impl Iterator<Item = CellId> {
        std::iter::successors(self[object].last_member, |cell| self.cells[cell.index()].previous)
    }

    /// The object and the name of the member that a value is known as.
    fn as_member(&self, value: ValueId) -> Option<(ValueId, Name)> {
        let Home::Cell(cell) = self[value].home else { return None };
        let Location::Member(object, Member::Name(name)) = self.cells[cell.index()].location else { return None };
        Some((object, name))
    }

    /// Whether a value is an element at an index that is written out.
    pub(super) fn is_numbered(&self, value: ValueId) -> bool {
        self.as_member(value).is_some_and(|(_, name)| is_index(&name))
    }

    /// Whether a value is an element such as `query()[0]`, of an array that no place holds.
    pub(super) fn is_numbered_result(&self, value: ValueId) -> bool {
        self.as_member(value).is_some_and(|(array, name)| self[array].home == Home::None && is_index(&name))
    }

    pub(super) fn is_named_member(&self, value: ValueId) -> bool {
        self.as_member(value).is_some_and(|(_, name)| !is_index(&name))
    }

    pub(super) fn is_variable(&self, cell: CellId) -> bool {
        matches!(self.cells[cell.index()].location, Location::Variable(..))
    }

    pub(super) fn is_shared(&self, cell: CellId) -> bool {
        match self.cells[cell.index()].location {
            Location::Variable(..) => self.cells[cell.index()].is_shared,
            Location::Member(object, member) => {
                member != Member::Fulfilment && !self[object].is_private && self[object].can_have_members()
            }
        }
    }

    pub(super) fn read(&mut self, cell: CellId) -> Choices {
        self.refresh(cell);
        self.restrict(Choices::from_slice(&self.cells[cell.index()].choices))
    }

    pub(super) fn write(&mut self, cell: CellId, mut value: Choices) {
        self.refresh(cell);
        let is_shared = self.is_shared(cell);
        let is_own_variable =
            matches!(self.cells[cell.index()].location, Location::Variable(it, _) if it.owner == self.function);
        let time = self.tick();
        let is_late = self.conditions.overlaps(self.suspended, self.reach);
        let timing = if is_late { Timing::After } else { Timing::Before };
        let written = &mut self.cells[cell.index()].written;
        if written.is_none() && (is_shared || !is_own_variable) {
            self.record.written.push(cell);
        }
        *written = Some(
            written.map_or((time, timing), |(first, old)| (first, if old == timing { old } else { Timing::Both })),
        );
        if is_shared {
            self.note_shared_write(cell, &mut value, time);
            // What has had no name is known by this place from here on, as an emitter is that a field holds.
            for &(_, part) in value.iter().filter(|_| !is_own_variable) {
                let it = &mut self[part];
                if matches!(it.kind, Kind::Symbol(_))
                    && it.home == Home::None
                    && it.last_member.is_none()
                    && !it.excused.is_all()
                {
                    it.home = Home::Cell(cell);
                }
            }
        }
        let old = std::mem::take(&mut self.cells[cell.index()].choices);
        self.cells[cell.index()].choices = self.overlay(self.reach, &value, &old);
        self.cells[cell.index()].time = self.clock;
    }

    pub(super) fn read_variable(&mut self, slot: Slot) -> Choices {
        let (resolved, cell) = (self.links.variables[slot.index()], self.slot_cell(slot));
        if matches!(resolved.kind, VariableKind::Let | VariableKind::Const) {
            self.require_declared(resolved.variable, Some(slot), Cond::TRUE, self.here());
        }
        let choices = self.read(cell);
        let is_known = !matches!(resolved.content, Content::Unknown | Content::Outside | Content::Optional(_));
        for &(_, value) in choices.iter().filter(|_| is_known) {
            if self[value].kind == Kind::Symbol(None) && self[value].home == Home::Cell(cell) {
                if matches!(resolved.kind, VariableKind::Const | VariableKind::Given) {
                    self[value].proven = Union::all();
                }
                if let Content::Function(function) = resolved.content {
                    self[value].function = Some(super::value::Callable { function, this: None });
                }
            }
        }
        choices
    }

    pub(super) fn load(&mut self, objects: &Choices, member: Member) -> Choices {
        self.flat_map(objects, |run, object| match run[object].kind {
            // The use has thrown. Going on with nothing known keeps one fault to one finding.
            Kind::Absent => one(run.unknown(None)),
            Kind::Constant(Constant::String(text)) if member == Member::Name("length".into()) => {
                one(run.constant(Constant::Number((text.encode_utf16().count() as f64).to_bits())))
            }
            _ => {
                let cell = run.member_cell(object, member);
                run.read(cell)
            }
        })
    }

    pub(super) fn load_op(&mut self, object: Temp, key: Key) -> Choices {
        let objects = self.temp(object);
        let name = match key {
            Key::Name(name) => name,
            Key::Computed(key) => {
                let elements = self.load_element(&objects, &self.temp(key));
                elements.iter().for_each(|it| self[it.1].is_indexed = true);
                return elements;
            }
        };
        let (function, is_bound) = match self.links.target(self.at) {
            Some(Target::Accessor(getter)) => return self.call_accessor(getter, objects, None),
            Some(Target::Missing) => return one(self.absent(Source::MissingMember, Absence::Undefined, name)),
            Some(Target::Function(function)) => (function, false),
            Some(Target::Bound(function)) => (function, true),
            _ if name.starts_with(|it: char| it.is_ascii_digit()) => return self.load_numbered(&objects, name),
            _ => return self.load(&objects, Member::Name(name)),
        };
        let this = if is_bound { Some(self.only(&objects).unwrap_or_else(|| self.unknown(None))) } else { None };
        let members = self.load(&objects, Member::Name(name));
        for &(_, member) in &members {
            if self[member].kind == Kind::Symbol(None) && self[member].function.is_none() {
                self[member].function = Some(super::value::Callable { function, this });
            }
        }
        members
    }

    pub(super) fn store_op(&mut self, object: Temp, key: Key, value: Temp) {
        let (objects, value) = (self.temp(object), self.temp(value));
        match (self.links.target(self.at), key) {
            (Some(Target::Accessor(setter)), _) => _ = self.call_accessor(setter, objects, Some(value)),
            (Some(Target::GetterOnly), Key::Name(name)) if self.body.is_strict => {
                self.report_here(Source::GetterOnly, name, self.implied_use(Sink::Member(name), false));
            }
            (_, Key::Name(name)) => {
                self.note_handler(&objects, name, &value);
                self.store(&objects, Member::Name(name), &value);
            }
            (_, Key::Computed(key)) => {
                let member = self.member_for(&self.temp(key));
                self.store(&objects, member, &value);
            }
        }
    }

    pub(super) fn store(&mut self, objects: &Choices, member: Member, value: &Choices) {
        self.for_each(objects, |run, object| {
            if !run[object].can_have_members() {
                return;
            }
            let is_element = !matches!(member, Member::Name(name) if !is_index(&name));
            if matches!(member, Member::Entry(_)) || is_element && run[object].sort() == Some(Sort::Array) {
                run.change(object);
            }
            let cell = run.member_cell(object, member);
            run.write(cell, value.clone());
            if !run[object].is_private || matches!(member, Member::Entry(_)) {
                run.escape(value);
            }
        });
    }

    /// The way to a cell from a root that other functions have too.
    pub(super) fn path_to(&self, mut cell: CellId) -> Option<AccessPath> {
        let mut steps = smallvec::SmallVec::new();
        let root = loop {
            let (object, member) = match self.cells[cell.index()].location {
                Location::Variable(variable, mutability) => break Root::Variable(variable, mutability),
                Location::Member(object, member) if steps.len() < MAX_STEPS => (object, member),
                Location::Member(..) => return None,
            };
            steps.push(match member {
                Member::Name(name) if !is_index(&name) => Step::Name(name),
                Member::Entry(key) if self[key].kind == Kind::KeyOf(object) => Step::Enumerated,
                Member::Name(_) | Member::Entry(_) => Step::Entry,
                Member::Fulfilment => return None,
            });
            match self[object].home {
                Home::Root(root) => break root,
                Home::Cell(outer) => cell = outer,
                _ => return None,
            }
        };
        steps.reverse();
        Some(AccessPath { root, steps })
    }

    pub(super) fn path_of(&self, value: ValueId) -> Option<AccessPath> {
        match self[value].home {
            Home::Root(root) => Some(AccessPath::of(root)),
            Home::Cell(cell) => self.path_to(cell),
            _ => None,
        }
    }
}
