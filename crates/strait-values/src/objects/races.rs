//! Gaps that an entry point can clear the place in, and what keeps it out.

use strait_db::Db;
use strait_models::{ABORT_SIGNAL, CANCELLATION, is_teardown};
use strait_ops::{FuncId, Key, Op};

use super::interference::{Clearing, Search, clearings_of};
use super::{Actor, Owner, outside};
use crate::analysis::{Task, analysis};
use crate::callees::{links, receiver_of};
use crate::fault::{Gap, GapKind, GuardKind, Occasion, Source, Trigger, Witness};
use crate::findings::{Cause, Culprit, Finding, Loss, Pause, Race, trail};
use crate::path::{AccessPath, Step};
use crate::summary::{Clear, ClearedBy, Gate, Property, Summary};
use crate::verdict::{self, RaceFacts};

const MAX_EARLIER_USES: usize = 3;

/// Why an entry point that clears a place cannot do so in a gap, or does no harm there.
#[derive(Clone, Copy, Debug)]
enum KeptOut {
    /// It is no listener for the event, or clears only after it has returned.
    NotFired,
    /// It is the function itself, which clears before it waits; or a callback that the function runs in its own course.
    OwnCourse,
    /// The use comes after a test of something that it changes.
    Retested,
    /// It clears only in a state that the waiting function is not in.
    State,
    /// Both go through one lock or queue, or it waits for the work in flight.
    Lock,
    /// It cancels the callback, or aborts the wait.
    Cancelled,
}

pub(crate) fn race_findings(db: &dyn Db, function: FuncId, gaps: &[Gap]) -> Vec<Finding> {
    let (victim, mut found) = (Actor::of(db, function), Vec::<(&Gap, Finding)>::new());
    for gap in gaps.iter().filter(|gap| !gap.usage.trust.is_caught) {
        // One lost guard is one finding, at the first use that no later one can be reached without.
        let is_twin = |other: &Gap| {
            other.path == gap.path
                && (gap.guard.is_some() || gap.kind == GapKind::Suspension || gap.at == other.at)
                && (other.guard == gap.guard || gap.guard.is_none_or(|it| it.kind == GuardKind::Use))
        };
        let twin = found.iter().position(|it| is_twin(it.0));
        if twin.is_some_and(|at| !found[at].0.is_bypassed || found[at].0.guard != gap.guard) {
            continue;
        }
        if let Some(mut finding) = race_in(db, victim, gap) {
            if let Some((_, Finding { usage, cause: Cause::Race(earlier), .. })) = twin.map(|at| found.remove(at))
                && let Cause::Race(race) = &mut finding.cause
            {
                race.earlier_uses = earlier.earlier_uses;
                race.earlier_uses.extend(usage.first().filter(|_| race.earlier_uses.len() < MAX_EARLIER_USES));
            }
            // One teardown that undoes several steps of a set-up is one fault.
            let is_repeated = |it: &(&Gap, Finding)| {
                it.0.path != gap.path && undoer_of(&it.1).is_some_and(|it| undoer_of(&finding) == Some(it))
            };
            if !found.iter().any(is_repeated) {
                found.push((gap, finding));
            }
        }
    }
    found.into_iter().map(|it| it.1).collect()
}

/// The function that clears a place after its user has set it, with how sure the finding is.
fn undoer_of(finding: &Finding) -> Option<(FuncId, verdict::Confidence)> {
    match &finding.cause {
        Cause::Race(Race { guard: Some((GuardKind::Assignment, _)), culprit: Culprit::Write(write), .. }) => {
            Some((write.last()?.0, finding.confidence))
        }
        _ => None,
    }
}

fn race_in(db: &dyn Db, victim: Actor, gap: &Gap) -> Option<Finding> {
    let guard = gap.guard.map(|it| it.kind);
    let facts = RaceFacts {
        guard,
        gap: &gap.kind,
        is_asserted: gap.usage.trust.is_asserted,
        is_entry: gap.path.is_entry(),
        is_forced: false,
        is_by_teardown: false,
        is_by_itself: false,
        is_incidental: false,
        is_same_object: true,
    };
    let finding = |(rule, confidence), loss, culprit| {
        let pause = match gap.kind {
            GapKind::Suspension => Pause::Wait,
            GapKind::Callback(_) => Pause::Callback,
            GapKind::Event(_) => Pause::Call,
        };
        let guard = gap.guard.map(|it| (it.kind, (victim.function, it.at)));
        let race = Race { loss, guard, gap: (victim.function, gap.at), pause, culprit, earlier_uses: Vec::new() };
        Finding::new(db, victim.function, gap.usage, (rule, confidence), Cause::Race(race))
    };
    if let Some(outsider) = outside::outsider(db, victim.function, gap) {
        let loss = Loss::Absent(Some(strait_ops::Absence::Null), Source::Written);
        return Some(finding(verdict::of_outside_race(&facts), loss, Culprit::Outside(outsider)));
    }
    let search = if facts.leans_on_something() { Search::Project } else { Search::OwnFile };
    let (file, mut best) = (victim.function.file(db), None::<Finding>);
    let parent = gap
        .path
        .steps
        .split_last()
        .map(|(&last, steps)| (AccessPath { root: gap.path.root, steps: steps.into() }, last));
    let inner = facts.leans_on_something().then(|| victim.inner_place(db, &gap.path)).flatten();
    let exact = victim
        .places(db, &gap.path)
        .into_iter()
        .chain(inner)
        .filter(|_| guard != Some(GuardKind::Variant))
        .map(|it| (it, None));
    let replaced = parent
        .iter()
        .filter(|_| matches!(guard, Some(GuardKind::Test | GuardKind::Variant)))
        .flat_map(|(path, last)| victim.places(db, path).into_iter().map(|it| (it, Some(*last))));
    for (place, member) in exact.chain(replaced) {
        for clearing in clearings_of(db, &place, file, search) {
            let Some((summary, clear)) = clearing.parts(db) else { continue };
            let loss = match (&clear.by, member) {
                (ClearedBy::Absent(_), None) if gap.path.is_entry() => Loss::Entry,
                (ClearedBy::Absent(origin), None) if verdict::is_clearing(origin) => {
                    Loss::Absent(origin.absence, origin.source)
                }
                (ClearedBy::Literal(names), Some(Step::Name(name))) if !names.contains(&name) => Loss::Member(name),
                _ => continue,
            };
            if let Some(reason) = kept_out(db, victim, gap, clearing, (summary, clear)) {
                tracing::debug!(?reason, "race kept out");
                continue;
            }
            let task = clearing.task(db);
            let write =
                trail(db, victim.function, Witness { at: gap.at, inner: Some((task, clear.witness)) }).split_off(1);
            let usage = trail(db, victim.function, gap.usage.witness);
            let facts = RaceFacts {
                is_by_itself: write.last().is_some_and(|write| usage.iter().any(|it| it.0 == write.0))
                    && (usage.len() > 1 || tests(db, victim.function, &gap.path)),
                is_incidental: matches!(clear.by, ClearedBy::Absent(it) if it.occasion == Occasion::Incident),
                is_forced: matches!(loss, Loss::Absent(_, Source::Forced)),
                is_by_teardown: receiver_of(db, clearing.entry.actor.function).is_some_and(|it| is_teardown(&it.name)),
                is_same_object: place.owner != Owner::Untyped,
                ..facts
            };
            let Some(verdict) =
                verdict::of_race(&facts).filter(|it| best.as_ref().is_none_or(|best| it.1 < best.confidence))
            else {
                continue;
            };
            best = Some(finding(verdict, loss, Culprit::Write(write)));
        }
    }
    best
}

fn tests(db: &dyn Db, function: FuncId, path: &AccessPath) -> bool {
    analysis(db, Task::whole(db, function)).tested.iter().any(|it| it.0 == *path)
}

fn kept_out(
    db: &dyn Db,
    victim: Actor,
    gap: &Gap,
    clearing: &Clearing,
    (summary, clear): (&Summary, &Clear),
) -> Option<KeptOut> {
    let writer = clearing.entry.actor;
    let meets = |own: &AccessPath, other: &AccessPath| victim.shares(db, own, writer, other);
    let is_cancellation =
        |path: &AccessPath| matches!(path.steps.last(), Some(Step::Name(it)) if CANCELLATION.contains(&it.as_str()));
    let is_written = |path: &AccessPath| {
        let mut prefixes =
            (0..=path.steps.len()).map(|count| AccessPath { root: path.root, steps: path.steps[..count].into() });
        prefixes.any(|prefix| summary.mod_set.iter().any(|written| meets(&prefix, written)))
    };
    let is_own = |path: &AccessPath| meets(&gap.path, path);
    let as_it_waits = |path: &AccessPath, property| match property {
        Property::Nullish | Property::Is(_) if is_own(path) => Some(false),
        Property::Truthy if is_own(path) => Some(true),
        _ => None,
    };
    let asks_about_held = || {
        summary
            .formulas
            .paths(clear.when)
            .into_iter()
            .any(|asked| !is_own(asked) && gap.held.iter().any(|held| meets(held, asked)))
    };
    Some(match &gap.kind {
        GapKind::Event(fired) if clear.is_late || !is_listener(db, victim, fired, clearing) => KeptOut::NotFired,
        _ if is_own_course(db, victim, gap, clearing, clear) => KeptOut::OwnCourse,
        _ if gap.retests.paths.iter().any(|path| is_written(path) || is_cancellation(path)) => KeptOut::Retested,
        _ if !summary.formulas.may_hold(clear.when, &as_it_waits) || asks_about_held() => KeptOut::State,
        GapKind::Event(_) => return None,
        _ if shares_gate(db, victim, gap, clearing, clear) => KeptOut::Lock,
        GapKind::Callback(Trigger::Cancellable | Trigger::Listener(_)) if cancels(victim, summary) => {
            KeptOut::Cancelled
        }
        _ if summary.deeds.aborts && reads_signal(db, victim.function) => KeptOut::Cancelled,
        _ => return None,
    })
}

fn is_listener(db: &dyn Db, victim: Actor, fired: &crate::summary::Channel, clearing: &Clearing) -> bool {
    clearing.channel().is_some_and(|(registrar, channel)| {
        let is_for_event = channel.event.zip(fired.event).is_none_or(|(own, other)| own == other);
        is_for_event && victim.shares(db, &fired.path, registrar, &channel.path)
    })
}

fn is_own_course(db: &dyn Db, victim: Actor, gap: &Gap, clearing: &Clearing, clear: &Clear) -> bool {
    let is_inside = |inner: FuncId, outer: FuncId| inner.outwards(db).any(|it| it == outer);
    let writer = clearing.entry.actor.function;
    let user = gap.usage.witness.inner.map_or(victim.function, |(task, _)| task.function(db));
    match &clearing.entry.registration {
        Some((_, Trigger::Unknown, _)) if is_inside(writer, victim.function) && writer != victim.function => true,
        // The steps of one chain of promises run in the order in which they are written.
        Some((registrar, Trigger::Later, _))
            if is_inside(victim.function, registrar.function)
                && is_inside(writer, registrar.function)
                && user != writer =>
        {
            true
        }
        // A variable of one call is not another call's.
        _ if matches!(gap.path.root, crate::path::Root::Variable(it, _) if it.owner == victim.function && it.ordinal != 0) => {
            user == writer
        }
        _ => is_inside(victim.function, writer) && !clear.is_late,
    }
}

fn shares_gate(db: &dyn Db, victim: Actor, gap: &Gap, clearing: &Clearing, clear: &Clear) -> bool {
    let writer = clearing.entry.actor;
    let parent = victim.function.parent(db);
    let registered = parent.iter().flat_map(|&parent| &analysis(db, Task::whole(db, parent)).deferred);
    let handed_to = registered.filter(|it| it.function == victim.function).filter_map(|it| it.gate.as_ref());
    let own: Vec<&AccessPath> = gap.gates.iter().chain(handed_to).collect();
    let is_shared = |path: &AccessPath| own.iter().any(|own| victim.shares(db, own, writer, path));
    let queue = clearing.entry.registration.as_ref().and_then(|it| it.2.as_ref());
    queue.is_some_and(is_shared)
        || clear
            .gates
            .iter()
            .any(|gate| matches!(gate, Gate::Call(path) if is_shared(path)) || matches!(gate, Gate::Pending(_)))
}

/// Whether an entry point cancels something, or hands what holds a callback to code that may.
fn cancels(victim: Actor, summary: &Summary) -> bool {
    let is_held = |path: &AccessPath| !path.steps.is_empty() && victim.holder.is_some();
    summary.deeds.cancels || summary.deeds.aborts || summary.handed.iter().any(is_held)
}

fn reads_signal(db: &dyn Db, function: FuncId) -> bool {
    let ops = links(db, function).as_ref().map_or(&[][..], |links| &links.body.ops);
    ops.iter().any(|op| matches!(op, Op::Load { key: Key::Name(name), .. } if *name == ABORT_SIGNAL))
}
