//! The crashes that tsc accepts, in words.

use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind};
use strait_hir::{Anchor, Expr, ExprId, UnitId, unit};
use strait_infer::{ConstantCopy, Culprit, Early, EarlyUse, Hazard, Interruption, Loss, Point, Trust};
use strait_infer::{flow_graph, hazards_in};

use crate::Note;
use crate::places::anchor_of_flow;
use crate::wording::{absence, spelling};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HazardKind {
    StaleNarrowing,
    UnsafeAssertion,
    EarlyUse,
}

/// Holds no text positions, so it is the same after an edit elsewhere.
#[derive(Debug, PartialEq, Eq)]
pub struct Warning {
    pub kind: HazardKind,
    /// In the file of the unit that was asked about.
    pub unit: UnitId,
    pub anchor: Anchor,
    pub message: String,
    pub notes: Vec<Note>,
    pub copy: Option<ConstantCopy>,
}

#[salsa::tracked(returns(deref))]
pub fn hazards_of(db: &dyn Db, id: UnitId) -> Vec<Warning> {
    let _span = tracing::debug_span!("hazards_of", name = %id.name(db)).entered();
    let word = |hazard| match hazard {
        Hazard::Interrupted(found) => Some(interruption(db, id, found)),
        Hazard::EarlyUse(found) => early_use(db, id, &found),
    };
    hazards_in(db, id).into_iter().filter_map(word).collect()
}

fn note_at(db: &dyn Db, (id, node): Point, text: &str) -> Option<Note> {
    Some(Note { unit: id, anchor: anchor_of_flow(unit(db, id), flow_graph(db, id), node)?, text: text.into() })
}

fn interruption(db: &dyn Db, id: UnitId, found: Interruption) -> Warning {
    let (data, graph) = (unit(db, id), flow_graph(db, id));
    let (gap_note, when) = gap(db, id, found.gap);
    let value = spelling(data, found.read).map_or("this value".into(), |spelling| format!("`{spelling}`"));
    let message = match (found.loss, found.trust) {
        (Loss::Absent(values), Trust::Narrowing) => {
            format!("{value} may be {} here: it can be cleared {when}", absence(values).1)
        }
        (Loss::Absent(values), Trust::Assertion(assertion)) => {
            let mark = if matches!(data[assertion], Expr::NonNull { .. }) { "`!`" } else { "cast" };
            format!("{value} may be {} despite the {mark}: it can be cleared {when}", absence(values).1)
        }
        (Loss::Absent(values), Trust::ForcedWrite) => {
            format!("{value} may be {} despite its type: it can be cleared {when}", absence(values).1)
        }
        (Loss::Member(name), _) => format!("{value} may have no `{name}` here: it can be replaced {when}"),
        (Loss::Entry, _) => format!("this entry may be gone: it can be removed {when}"),
    };
    let guard = found.guard.and_then(|guard| {
        note_at(
            db,
            (id, guard),
            match (graph.kind(guard), found.loss) {
                (FlowKind::Assign(_), Loss::Entry) => "known from here",
                (FlowKind::Assign(_), _) => "assigned here",
                _ => "checked here",
            },
        )
    });
    let mut notes: Vec<Note> = guard.into_iter().chain(gap_note).collect();
    match found.culprit {
        Culprit::Outside(outside) => {
            notes.last_mut().into_iter().for_each(|gap| gap.text += &format!(", and {}", outside.reason))
        }
        Culprit::Write { write, .. } if write == (id, found.gap) => {}
        Culprit::Write { calls, write } => {
            notes.extend(calls.into_iter().filter_map(|call| note_at(db, call, "by way of this")));
            notes.extend(note_at(
                db,
                write,
                match found.loss {
                    Loss::Absent(_) => "cleared here",
                    Loss::Member(_) => "replaced here",
                    Loss::Entry => "removed here",
                },
            ));
        }
    }
    let (kind, place) = match found.trust {
        Trust::Narrowing => (HazardKind::StaleNarrowing, found.read),
        Trust::Assertion(assertion) => (HazardKind::UnsafeAssertion, assertion),
        Trust::ForcedWrite => (HazardKind::UnsafeAssertion, found.read),
    };
    Warning { kind, unit: id, anchor: Anchor::Whole(place.into()), message, notes, copy: found.copy }
}

/// The note on a gap, and the words for when it is.
fn gap(db: &dyn Db, id: UnitId, node: FlowId) -> (Option<Note>, &'static str) {
    let (data, graph) = (unit(db, id), flow_graph(db, id));
    match *graph.kind(node) {
        FlowKind::Start { container: Container::Function(closure), .. } => {
            let place = match graph.call_with(closure).map(|call| graph.kind(call)) {
                Some(&FlowKind::Call { expr, .. }) if let Expr::Call(call) = &data[expr] => call.callee.into(),
                _ => closure.into(),
            };
            let note = Note { unit: id, anchor: Anchor::Name(place), text: "this runs its callback later".into() };
            (Some(note), "before this callback runs")
        }
        FlowKind::Suspend(expr) => {
            let when = if matches!(data[expr], Expr::Yield { .. }) { "during a `yield`" } else { "during an `await`" };
            (note_at(db, (id, node), "other code runs while this waits"), when)
        }
        FlowKind::Call { .. } => (note_at(db, (id, node), "this call can change it"), "by a call"),
        _ => (note_at(db, (id, node), "this changes it"), "by a write"),
    }
}

/// A read in another file is reported at the last call of this one that leads to it.
fn early_use(db: &dyn Db, id: UnitId, found: &EarlyUse) -> Option<Warning> {
    let whole = |(unit, expr): (UnitId, ExprId)| (unit, Anchor::Whole(expr.into()));
    let mut places = found.calls.iter().copied().chain([found.read]);
    let (place, anchor) = whole(places.rfind(|place| place.0.file(db) == id.file(db))?);
    let note = |(unit, anchor), text: &str| Note { unit, anchor, text: text.into() };
    let call_notes =
        found.calls.iter().enumerate().map(|(depth, &call)| {
            note(whole(call), if depth == 0 { "this runs it too early" } else { "by way of this" })
        });
    let read = (whole(found.read) != (place, anchor)).then(|| note(whole(found.read), "read here"));
    let (lack, set) = match found.early {
        Early::Undeclared => ("its declaration has run", "declared here, later"),
        Early::Unassigned => ("it is set", "set here, later"),
    };
    let set = found.set.map(|(unit, node)| note((unit, Anchor::Name(node)), set));
    let (message, notes) =
        (format!("`{}` is read before {lack}", found.name), call_notes.chain(read).chain(set).collect());
    Some(Warning { kind: HazardKind::EarlyUse, unit: place, anchor, message, notes, copy: None })
}
