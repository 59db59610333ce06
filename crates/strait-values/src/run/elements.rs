//! Elements and entries: what an index or a key may find.

use strait_hir::Name;
use strait_models::Sort;
use strait_ops::{Absence, Allocation, Comparison, Op, Part, Temp};

use super::Run;
use super::memory::{CellId, Member};
use super::value::{Choices, Home, Identity, Kind, ValueId, one};
use crate::conditions::Cond;
use crate::fault::{GuardKind, Source};
use crate::path::is_index;

impl Run<'_> {
    /// The member that a computed key names.
    pub(super) fn member_for(&mut self, key: &Choices) -> Member {
        let key = self.key_of(key);
        match (self[key].text(), self[key].number()) {
            (Some(name), _) => Member::Name(name),
            (_, Some(index)) if index >= 0.0 => Member::Name(index.to_string().into()),
            _ => Member::Entry(key),
        }
    }

    /// One value for a key, which is the same wherever the key has the same choices.
    pub(super) fn key_of(&mut self, key: &Choices) -> ValueId {
        let values = self.restricted(key);
        let merge =
            |run: &mut Self, first, second| run.identified(Identity::Sum(first, second), |run| run.unknown(None));
        let merged = values.iter().map(|it| it.1).reduce(|first, second| merge(self, first, second));
        merged.unwrap_or_else(|| self.unknown(None))
    }

    pub(super) fn load_element(&mut self, objects: &Choices, keys: &Choices) -> Choices {
        let key = match self.member_for(keys) {
            Member::Name(name) if is_index(&name) => return self.load_numbered(objects, name),
            Member::Entry(key) => key,
            member => return self.load(objects, member),
        };
        // Whoever has an object by a key that is not known may change it.
        self.for_each(objects, |run, object| run.lose_members(object));
        let kind = self[key].kind;
        let source = match kind {
            Kind::Position if self.is_never(|run| run.at_least(key, 0.0)) => Some(Source::NegativeIndex),
            _ if self.may_equal_length(objects, keys) => Some(Source::PastEnd),
            _ => None,
        };
        if let Some(source) = source {
            return one(self.absent(source, Absence::Undefined, Name::default()));
        }
        let elements = self.load(objects, Member::Entry(key));
        if self.is_unbounded_neighbour(key) {
            elements.iter().for_each(|it| self.suspect_here(it.1, Source::Neighbour));
        }
        elements
    }

    fn is_never(&mut self, cond: impl FnOnce(&mut Self) -> Cond) -> bool {
        let cond = cond(self);
        !self.conditions.overlaps(cond, self.reach)
    }

    /// Whether the latest test of a loop lets its index be the length, and nothing else is asked of that index.
    fn may_equal_length(&mut self, objects: &Choices, keys: &Choices) -> bool {
        let [(_, key), (_, first)] = keys[..] else { return false };
        let (Some(object), Some(_)) = (self.only(objects), self[first].number()) else { return false };
        let length = self.locations.get(&super::memory::Location::Member(object, Member::Name("length".into())));
        let lengths = length.map(|cell| self.cells[cell.index()].choices.clone()).unwrap_or_default();
        let comparisons = self.comparisons_in_reach(key);
        matches!(comparisons[..], [(length, index)] if index == key && lengths.iter().any(|it| it.1 == length))
            && self.identities.contains_key(&Identity::Comparison(Comparison::Less, comparisons[0].0, key))
            && self[key].constants.is_empty()
    }

    /// The comparisons that the way here depends on, of those that involve a value.
    fn comparisons_in_reach(&self, value: ValueId) -> Vec<(ValueId, ValueId)> {
        let atoms = self.conditions.atoms(self.reach, 0, 64).unwrap_or_default();
        let mut pairs = Vec::new();
        for atom in atoms {
            if let Home::Compared(left, right) = self[self.value_of(atom)].home
                && [left, right].contains(&value)
                && !pairs.contains(&(left, right))
            {
                pairs.push((left, right));
            }
        }
        pairs
    }

    /// Whether an index is one beside a position that was searched for, and no test has looked at either.
    fn is_unbounded_neighbour(&mut self, key: ValueId) -> bool {
        let (Kind::Offset, Home::Compared(base, step)) = (self[key].kind, self[key].home) else { return false };
        self[base].kind == Kind::Position
            && self[step].number().is_some()
            && [base, key].iter().all(|&it| self.comparisons_in_reach(it).is_empty())
    }

    /// An element at an index that is written out.
    pub(super) fn load_numbered(&mut self, objects: &Choices, name: Name) -> Choices {
        let Ok(index) = name.parse::<u32>() else { return self.load(objects, Member::Name(name)) };
        self.flat_map(objects, |run, object| {
            let elements = run.load(&one(object), Member::Name(name));
            let is_untouched =
                |run: &Self, it: ValueId| run[it].kind == Kind::Symbol(None) && run[it].first_test.is_none();
            let Some(element) = run.only(&elements).filter(|&it| is_untouched(run, it)) else { return elements };
            let measured =
                run.locations.contains_key(&super::memory::Location::Member(object, Member::Name("length".into())));
            let lengths = if measured { run.load(&one(object), Member::Name("length".into())) } else { Choices::new() };
            let is_there = run.any(&lengths, &|run, length| run.at_least(length, f64::from(index) + 1.0));
            let is_sure = run.cells_written(element) || !measured;
            let kind = run[object].kind;
            match kind {
                _ if !is_sure && run.is_never(|_| is_there) => {
                    return one(run.emptied(&lengths));
                }
                // Any look at the length may be what shows that the element is there.
                _ if measured => {}
                Kind::Parts if index > 0 => run.suspect_here(element, Source::LaterPart),
                Kind::Subset => run.suspect_here(element, Source::Filtered),
                _ => {}
            }
            elements
        })
    }

    fn cells_written(&self, value: ValueId) -> bool {
        !matches!(self[value].home, Home::Cell(cell) if self.cells[cell.index()].written.is_none())
    }

    /// The element of an array that is known to be too short, with what has made it so.
    fn emptied(&mut self, lengths: &Choices) -> ValueId {
        let element = self.absent(Source::Empty, Absence::Undefined, Name::default());
        let cause = self.record.emptied.iter().rfind(|it| lengths.iter().any(|length| length.1 == it.0)).map(|it| it.1);
        if let Some(cause) = cause {
            self[element].evidence = Some(Box::new(cause));
        }
        element
    }

    pub(super) fn next(&mut self, source: Temp, part: Part) -> Choices {
        let sources = self.temp(source);
        // A literal with nothing in it has no round.
        let is_empty = self.emptiness(&sources);
        let never = self.conditions.and(self.reach, is_empty);
        self.refuted.add(never, &mut self.conditions);
        match part {
            Part::Element => self.some_element(&sources),
            Part::Key => {
                let kind = self.only(&sources).map_or(Kind::Symbol(Some(Sort::String)), Kind::KeyOf);
                one(self.add_value(kind))
            }
        }
    }

    /// The runs in which a value is a literal that has been given nothing.
    pub(super) fn emptiness(&mut self, collections: &Choices) -> Cond {
        self.any(collections, &|run, it| {
            let is_untouched = run[it].changes.is_empty() && !run.is_in_later_round(it);
            let is_given = |cell: CellId| run.cells[cell.index()].written.is_some();
            Cond::of(run[it].is_blank && is_untouched && !run.members_of(it).any(is_given))
        })
    }

    /// Whether a loop has started since a value was made, other than one over it that starts here.
    fn is_in_later_round(&self, value: ValueId) -> bool {
        let is_next = matches!(self.body.ops[self.at.index()], Op::Next { .. });
        self.events_since(self[value].born).len() > usize::from(is_next)
    }

    pub(super) fn empty_array(&mut self) -> ValueId {
        self.allocate(&Allocation {
            sort: Sort::Array,
            members: Vec::new(),
            is_open: false,
            is_default: false,
            holder: None,
        })
    }

    pub(super) fn some_element(&mut self, collections: &Choices) -> Choices {
        self.for_each(collections, |run, collection| run.lose_members(collection));
        let key = self.unknown(None);
        match self.only(collections) {
            Some(collection) => self.load(&one(collection), Member::Entry(key)),
            None => one(key),
        }
    }

    /// `key in object`
    pub(super) fn has_member(&mut self, object: ValueId, key: ValueId) -> Cond {
        let member = self.member_for(&one(key));
        let members = self.load(&one(object), member);
        let is_there = self.compared(Comparison::In, key, object);
        self.for_each(&members, |run, value| run.note_guard(value, GuardKind::Test));
        self.any(&members, &|run, value| match (
            run[value].kind,
            run[value].evidence.as_ref().map(|it| it.origin.source),
        ) {
            (Kind::Absent, Some(Source::MissingMember | Source::Deleted)) => Cond::FALSE,
            (Kind::Absent, _) => is_there,
            _ => {
                let absent = run.nullish(value);
                run.conditions.and(is_there, !absent)
            }
        })
    }
}
