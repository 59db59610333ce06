//! The value analysis's findings, in words.

use strait_db::{Db, File};
use strait_hir::{Anchor, Node, UnitId, unit};
use strait_ops::{Absence, Sink, site_of};
use strait_values::{Cause, Confidence, Culprit, Finding, GuardKind, Loss, Outsider, Pause, Phase, Place, Race, Rule};
use strait_values::{Source, findings_in};

use crate::Note;
use crate::copy::{ConstantCopy, constant_copy};
use crate::wording::spelling;

mod values;

/// Holds no text positions, so it is the same after an edit elsewhere.
#[derive(Debug, PartialEq, Eq)]
pub struct Warning {
    pub rule: Rule,
    pub confidence: Confidence,
    /// The name of the member that the use reads, if it does.
    pub member: Option<strait_hir::Name>,
    pub source: Option<Source>,
    /// In the file that was asked about.
    pub unit: UnitId,
    pub anchor: Anchor,
    /// The use that throws, which may be elsewhere.
    pub usage: (UnitId, Anchor),
    pub message: String,
    /// In the order in which they run.
    pub notes: Vec<Note>,
    pub copy: Option<ConstantCopy>,
}

/// The surer ones first.
#[salsa::tracked(returns(deref))]
pub fn crashes_in(db: &dyn Db, file: File) -> Vec<Warning> {
    findings_in(db, file)
        .iter()
        .filter_map(|finding| Words { db, file, finding, notes: Vec::new() }.warning())
        .collect()
}

struct Words<'a> {
    db: &'a dyn Db,
    file: File,
    finding: &'a Finding,
    notes: Vec<Note>,
}

fn absence_in_words(absence: Option<Absence>) -> &'static str {
    match absence {
        Some(Absence::Null) => "null",
        Some(Absence::Undefined) => "undefined",
        None => "null or undefined",
    }
}

impl Words<'_> {
    fn warning(mut self) -> Option<Warning> {
        let (finding, usage) = (self.finding, *self.finding.usage.last()?);
        let (message, source) = match &finding.cause {
            Cause::Value(value) => (self.bad_value(value), Some(value.source)),
            Cause::Race(race) => (self.race(race), None),
            Cause::Field { phase, evidence, tested } => (self.field(*phase, evidence, *tested), None),
        };
        // A bad argument is the caller's mistake. Any other finding is as near to its use as this file gets.
        let is_callers =
            matches!(&finding.cause, Cause::Value(value) if !value.is_latent) && finding.rule != Rule::EarlyUse;
        let mut near = finding.usage.iter().copied().filter(|place| place.0.file(self.db) == self.file);
        let place = if is_callers && !self.is_in_closure() { near.next() } else { near.next_back() }?;
        for (depth, &step) in finding.usage.iter().enumerate().filter(|it| *it.1 != place) {
            match depth {
                _ if step == usage => self.note(step, self.use_in_words()),
                0 if finding.rule == Rule::EarlyUse => self.note(step, "this runs it too early"),
                0 if matches!(&finding.cause, Cause::Value(it) if it.is_latent) => {
                    self.note(step, "this call brings it about")
                }
                _ => self.note(step, "by way of this"),
            }
        }
        let (unit, anchor) = self.anchor(place)?;
        let mut seen = vec![(unit, anchor)];
        self.notes
            .retain(|note| !seen.contains(&(note.unit, note.anchor)) && (seen.push((note.unit, note.anchor)), true).1);
        let member = if let Sink::Member(name) = finding.sink { Some(name) } else { None };
        let (rule, confidence, usage, copy) = (finding.rule, finding.confidence, self.anchor(usage)?, self.copy(place));
        Some(Warning { rule, confidence, member, source, unit, anchor, usage, message, notes: self.notes, copy })
    }

    /// Whether the use is written inside the function that has the bad value.
    fn is_in_closure(&self) -> bool {
        let (first, last) = (self.finding.usage[0].0, self.finding.usage[self.finding.usage.len() - 1].0);
        last.outwards(self.db).any(|outer| outer == first)
    }

    fn anchor(&self, (function, at): Place) -> Option<(UnitId, Anchor)> {
        let (unit, node) = site_of(self.db, function, at)?;
        // A `null` that is written says more with what it is written to.
        let data = strait_hir::unit(self.db, unit);
        let is_absent =
            matches!(strait_ops::unit_ops(self.db, unit).body(function)?.ops[at.index()], strait_ops::Op::Absent(..));
        let is_assignment =
            |outer: &Node| matches!(*outer, Node::Expr(it) if matches!(data[it], strait_hir::Expr::Assign { .. }));
        let node = data.parent(node).filter(|outer| is_absent && is_assignment(outer)).unwrap_or(node);
        let is_long = matches!(node, Node::Function(_) | Node::Class(_) | Node::Member(_) | Node::Stmt(_));
        Some((unit, if is_long { Anchor::Name(node) } else { Anchor::Whole(node) }))
    }

    fn note(&mut self, place: Place, text: impl Into<String>) {
        self.notes.extend(self.anchor(place).map(|(unit, anchor)| Note { unit, anchor, text: text.into() }));
    }

    /// Notes the calls that lead to something, and then that.
    fn trail(&mut self, places: &[Place], last: &str) {
        let Some((&end, calls)) = places.split_last() else { return };
        calls.iter().for_each(|&call| self.note(call, "by way of this"));
        self.note(end, last);
    }

    fn guard(&mut self, guard: Option<(GuardKind, Place)>) {
        let Some((kind, place)) = guard else { return };
        let text = match kind {
            GuardKind::Test | GuardKind::Length | GuardKind::Variant => "checked here",
            GuardKind::Assignment => "assigned here",
            GuardKind::Use => "still there here",
        };
        self.note(place, text);
    }

    fn use_in_words(&self) -> String {
        match self.finding.sink {
            Sink::Member(name) if !name.is_empty() => format!("`{name}` is needed of it here"),
            Sink::Member(_) => "a member is needed of it here".into(),
            Sink::Call => "called here".into(),
            Sink::Destructure => "destructured here".into(),
            Sink::Iterate => "iterated here".into(),
            Sink::Operand => "read here".into(),
        }
    }

    /// The used value as the code spells it.
    fn subject(&self) -> String {
        let spelled = self.finding.usage.last().and_then(|&(function, at)| match site_of(self.db, function, at)? {
            (id, Node::Expr(expr)) => spelling(unit(self.db, id), crate::copy::unwrapped(unit(self.db, id), expr)),
            _ => None,
        });
        spelled.map_or("this value".into(), |spelling| format!("`{spelling}`"))
    }

    /// What the code says against the finding.
    fn despite(&self) -> &'static str {
        let node = self.finding.usage.last().and_then(|&(function, at)| site_of(self.db, function, at));
        match node.filter(|_| self.finding.is_asserted) {
            Some((id, Node::Expr(expr))) if matches!(unit(self.db, id)[expr], strait_hir::Expr::NonNull { .. }) => {
                "despite the `!`"
            }
            Some(_) => "despite the cast",
            None => "here",
        }
    }

    fn race(&mut self, race: &Race) -> String {
        self.guard(race.guard);
        let is_yield = matches!(site_of(self.db, race.gap.0, race.gap.1), Some((id, Node::Expr(expr)))
            if matches!(unit(self.db, id)[expr], strait_hir::Expr::Yield { .. }));
        let (when, gap) = match race.pause {
            Pause::Wait if is_yield => ("during a `yield`", "other code runs while this waits"),
            Pause::Wait => ("during an `await`", "other code runs while this waits"),
            Pause::Callback => ("before this callback runs", "this runs its callback later"),
            Pause::Call => ("by a call", "this call can change it"),
        };
        let reason = match race.culprit {
            Culprit::Outside(Outsider::Dispatch) => {
                ", and an event's `currentTarget` is reset once its listeners have returned"
            }
            Culprit::Outside(Outsider::Unmount) => ", and a ref is cleared when its element goes",
            Culprit::Write(_) => "",
        };
        self.note(race.gap, format!("{gap}{reason}"));
        // The call that takes a callback is long, and its callee says enough.
        if let (Pause::Callback, Some(note)) = (race.pause, self.notes.last_mut())
            && let Anchor::Whole(Node::Expr(expr)) = note.anchor
            && let strait_hir::Expr::Call(call) = &unit(self.db, note.unit)[expr]
        {
            note.anchor = Anchor::Name(call.callee.into());
        }
        let value = self.subject();
        let (message, write) = match race.loss {
            Loss::Absent(absence, source) => {
                let despite = match self.despite() {
                    "here" if source == Source::Forced && race.guard.is_none() => "despite its type",
                    despite => despite,
                };
                (
                    format!("{value} may be {} {despite}: it can be cleared {when}", absence_in_words(absence)),
                    "cleared here",
                )
            }
            Loss::Member(name) => (
                format!("{value} may be missing: its object can be replaced {when} by one with no `{name}`"),
                "replaced here",
            ),
            Loss::Entry => (format!("this entry may be gone: it can be removed {when}"), "removed here"),
        };
        if let Culprit::Write(places) = &race.culprit {
            self.trail(places, write);
        }
        race.earlier_uses.iter().for_each(|&place| self.note(place, "some runs use it here first"));
        message
    }

    fn field(&mut self, phase: Phase, evidence: &[Place], tested: Option<Place>) -> String {
        let (state, note) = match phase {
            Phase::Never => ("is undefined here: nothing gives it a value", "declared here"),
            Phase::OnlyAfterUse => ("is read before it is set", "set here, later"),
            Phase::Redeclared => {
                ("is undefined here: its declaration resets what the base's constructor has set", "reset here")
            }
            Phase::StillStarting => {
                ("may not be set yet: the constructor does not wait for that", "set here, after a wait")
            }
            Phase::NulledEntry => ("may be absent: an entry that is cleared keeps its key", "cleared here"),
            Phase::OtherBranch => ("may be absent: one branch of the constructor leaves it so", "left absent here"),
            Phase::BeforeSetUp => ("is absent until it is set up, and this may run before", "set here"),
            Phase::SecondCall => ("is absent if this runs a second time", "cleared here"),
            Phase::Cleared => ("is absent once it has been cleared, and this may run after", "cleared here"),
            Phase::Unknown => ("is used with no test, though other code allows for its absence", ""),
        };
        match evidence {
            &[set, ref reset @ ..] if phase == Phase::Redeclared => {
                self.note(set, "set here, during construction");
                self.trail(reset, note);
            }
            _ => self.trail(evidence, note),
        }
        tested.into_iter().for_each(|test| self.note(test, "tested here"));
        format!("{} {state}", self.subject())
    }

    fn copy(&self, place: Place) -> Option<ConstantCopy> {
        let guard = match &self.finding.cause {
            Cause::Race(race) if race.loss != Loss::Entry => race.guard,
            Cause::Value(value) => value.guard,
            _ => None,
        };
        let (GuardKind::Test, guard) = guard.filter(|_| Some(&place) == self.finding.usage.last())? else {
            return None;
        };
        match (site_of(self.db, guard.0, guard.1)?, site_of(self.db, place.0, place.1)?) {
            ((own, Node::Expr(test)), (id, Node::Expr(read))) if own == id => {
                constant_copy(unit(self.db, id), test, read)
            }
            _ => None,
        }
    }
}
