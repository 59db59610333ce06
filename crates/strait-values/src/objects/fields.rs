//! Fields that a method needs as it is called, and the phases of an object's life in which they are absent.

use rustc_hash::FxHashMap;
use strait_db::{Db, File};
use strait_hir::Name;
use strait_models::is_teardown;
use strait_ops::{BodyKind, Fate, FuncId, Holder, MentionKind, Op, Pace, Sink, files_mentioning, writers_in};

use super::interference::{Search, clearings_of, exported_functions};
use super::{Actor, Owner, SharedPlace};
use crate::analysis::{Analysis, Task, summary};
use crate::callees::{Target, bases_of, class_of, links, receiver_of};
use crate::fault::{GapKind, Occasion, Origin, Source, Trigger, Usage, Witness};
use crate::findings::{Cause, Finding, Phase, Place, trail};
use crate::path::{AccessPath, Root, Step};
use crate::summary::{ClearedBy, Formula, Need, Outcome, Summary};
use crate::verdict::{self, FieldFacts};

/// What the functions of one file do with each place.
#[derive(Default)]
struct Habits {
    tests: FxHashMap<SharedPlace, Vec<Place>>,
    /// How many use it with no test.
    bare_uses: FxHashMap<SharedPlace, usize>,
    /// The holders whose functions give `this` to unknown code, which may set any field.
    handed: Vec<Holder>,
}

pub(crate) fn field_findings(db: &dyn Db, file: File, analyses: &[(FuncId, &Analysis)]) -> Vec<Finding> {
    let (mut habits, mut needs, mut found) = (Habits::default(), Vec::new(), Vec::new());
    for &(function, analysis) in analyses {
        let actor = Actor::of(db, function);
        for (path, at) in &analysis.tested {
            actor.places(db, path).into_iter().for_each(|it| habits.tests.entry(it).or_default().push((function, *at)));
        }
        let Some(summary) = analysis.summary.as_deref() else { continue };
        habits.handed.extend(actor.holder.filter(|_| summary.handed.contains(&AccessPath::of(Root::This))));
        let is_on_member = |it: &&Need| !it.path.steps.is_empty() && !matches!(it.path.root, Root::Variable(..));
        for need in summary
            .needs
            .iter()
            .filter(|it| it.late.is_none() && !it.trust.is_caught && it.sink != Sink::Operand)
            .filter(is_on_member)
        {
            let (witness, place) =
                (analysis.witnesses[usize::from(need.witness.0)], actor.places(db, &need.path).pop());
            if let Some(place) = place.filter(|_| witness.inner.is_none()) {
                *habits.bare_uses.entry(place.clone()).or_default() += 1;
                needs.push((actor, summary, need, Usage { sink: need.sink, trust: need.trust, witness }, place));
            }
        }
    }
    for (actor, summary, need, usage, place) in needs {
        let receiver = receiver_of(db, actor.function);
        let tests = habits.tests.get(&place).map_or(&[][..], |all| all);
        let tested = tests.iter().copied().find(|it| it.0 != actor.function);
        // One method that is not safe to call is one finding, and one that tests the field has thought of it.
        if tests.iter().any(|it| it.0 == actor.function)
            || found.last().is_some_and(|it: &Finding| it.usage[0].0 == actor.function)
        {
            continue;
        }
        let is_own = |path: &&AccessPath| path.root == need.path.root && need.path.steps.starts_with(&path.steps);
        let asked = summary.formulas.paths(need.may);
        let is_constructor =
            receiver.is_some_and(|it| it.name.is_empty()) || actor.holder == Some(Holder::Instance(actor.function));
        // Two parameters with no class are taken for one object only if another function tests the same named member.
        let is_placed = place.owner != Owner::Untyped || tested.is_some() && need.path.is_exact();
        let worth_asking = is_placed && !summary.tests_for_one_absence(need);
        let Some((phase, evidence)) =
            (worth_asking && !is_constructor).then(|| phase_of(db, actor, need, &place, &habits)).flatten()
        else {
            continue;
        };
        let facts = FieldFacts {
            phase,
            is_entry: receiver
                .map_or_else(|| exported_functions(db, file).contains(&actor.function), |it| it.is_public),
            is_teardown: receiver.is_some_and(|it| is_teardown(&it.name)),
            may_be_set_meanwhile: need.doubt.is_some(),
            is_unconditional: need.must != Formula::FALSE && asked.iter().all(is_own),
            asks_other_fields: asked
                .iter()
                .any(|path| !is_own(path) && path.root == need.path.root && summary.mod_set.contains(path)),
            tests: tests.iter().filter(|it| it.0 != actor.function).count(),
            bare_uses: habits.bare_uses[&place],
        };
        if let Some(verdict) = verdict::of_field(&facts) {
            found.push(Finding::new(db, actor.function, usage, verdict, Cause::Field { phase, evidence, tested }));
        }
    }
    found.extend(untested_in_callbacks(db, analyses, &habits));
    found
}

/// When a place is absent, and the calls and the write that show it.
fn phase_of(
    db: &dyn Db,
    actor: Actor,
    need: &Need,
    place: &SharedPlace,
    habits: &Habits,
) -> Option<(Phase, Vec<Place>)> {
    let file = actor.function.file(db);
    let cleared = || {
        let mut all = clearings_of(db, place, file, Search::OwnFile);
        all.sort_by_key(|it| it.entry.actor.function != actor.function);
        all.into_iter().find_map(|clearing| {
            let clear = clearing.parts(db)?.1;
            let ClearedBy::Absent(origin) = clear.by else { return None };
            let is_stored = matches!(origin.source, Source::Written | Source::Forced);
            let phase = match clearing.entry.actor.function == actor.function {
                _ if !need.path.is_exact() => is_stored.then_some(Phase::NulledEntry)?,
                _ if !verdict::is_clearing(&origin) => return None,
                true => Phase::SecondCall,
                false => Phase::Cleared,
            };
            let witness = Witness { at: strait_ops::Temp(0), inner: Some((clearing.task(db), clear.witness)) };
            Some((phase, trail(db, actor.function, witness).split_off(1)))
        })
    };
    match (actor.holder, need.path.field()) {
        (Some(holder @ Holder::Instance(class)), Some(name)) => {
            let unset = unset_phase(db, class, name, actor.function, habits.handed.contains(&holder));
            match unset {
                Some((Phase::BeforeSetUp, _)) => cleared().filter(|it| it.0 == Phase::SecondCall).or(unset),
                _ => unset.or_else(cleared),
            }
        }
        _ => cleared(),
    }
}

/// Whether, and why, construction leaves a field absent.
fn unset_phase(db: &dyn Db, class: FuncId, name: Name, user: FuncId, is_handed: bool) -> Option<(Phase, Vec<Place>)> {
    let listed = class_of(db, class).filter(|it| !it.is_decorated)?;
    let constructor = listed.constructor.unwrap_or(class);
    let (task, path) = (Task::whole(db, constructor), AccessPath::of(Root::This).then(Step::Name(name)));
    let made = summary(db, task)?;
    let declared = listed.fields.iter().find(|it| it.name == name && !it.has_initializer);
    let written = made.writes.iter().find(|it| it.path == path).map(|it| &it.value[..]);
    let left = written
        .into_iter()
        .flatten()
        .find_map(|it| if let Outcome::Absent(origin, witness) = it.1 { Some((origin, witness)) } else { None });
    // A base that is handed `this` afterwards could set the field, but knows nothing of it.
    let branched = made.clears.iter().filter(|it| it.path == path && left.is_none()).find_map(|it| match it.by {
        ClearedBy::Absent(origin) if origin.occasion != Occasion::Start => Some((origin, it.witness)),
        _ => None,
    });
    let absent = left.or(branched);
    let evidence = absent.map_or_else(Vec::new, |it| {
        trail(db, user, Witness { at: strait_ops::Temp(0), inner: Some((task, it.1)) }).split_off(1)
    });
    match (written, absent) {
        (Some([_, _, ..]), Some((Origin { occasion: Occasion::Start, .. }, _))) => return None,
        (Some([_, _, ..]), Some((origin, _))) if origin.doubt.is_none() && verdict::is_clearing(&origin) => {
            return Some((Phase::OtherBranch, evidence));
        }
        (_, Some((origin, _))) if left.is_none() => {
            return verdict::is_clearing(&origin).then_some((Phase::OtherBranch, evidence));
        }
        (Some([_]), Some(_)) => {}
        (None, _) if declared.is_some() => {}
        _ => return None,
    }
    let file = class.file(db);
    let writers: Vec<Place> = writers_in(db, file, name).iter().copied().filter(|it| it.0 != class).collect();
    let is_own =
        declared.is_some() && !is_handed && files_mentioning(db, MentionKind::Write, name).iter().all(|&it| it == file);
    Some(match writers[..] {
        [] if is_own && declared?.is_private => (Phase::Never, evidence),
        [only] if is_own && declared?.is_private && only.0 == user => (Phase::OnlyAfterUse, vec![only]),
        [only] if declared.is_some() && is_set_by_base(db, class, task, &path) => {
            (Phase::Redeclared, [vec![only], evidence].concat())
        }
        [only] if is_own && is_started_and_dropped(db, constructor, only.0, made, &path) => {
            (Phase::StillStarting, vec![only])
        }
        _ => (Phase::BeforeSetUp, if evidence.is_empty() { writers.into_iter().take(1).collect() } else { evidence }),
    })
}

/// Whether a base's constructor sets a field, through an override, before the subclass's declaration resets it.
fn is_set_by_base(db: &dyn Db, class: FuncId, construction: Task, path: &AccessPath) -> bool {
    let base =
        bases_of(db, class).first().map(|&base| class_of(db, base).and_then(|it| it.constructor).unwrap_or(base));
    let is_reset = summary(db, construction).is_some_and(|it| it.writes.iter().any(|write| write.path == *path));
    let within = base.filter(|_| is_reset).and_then(|base| construction.of_callee(db, base, Some(class)));
    within.and_then(|task| summary(db, task)).is_some_and(|it| it.writes.iter().any(|write| write.path == *path))
}

/// Whether a constructor starts the async function that sets a field, and keeps no promise to wait for.
fn is_started_and_dropped(db: &dyn Db, constructor: FuncId, setter: FuncId, made: &Summary, path: &AccessPath) -> bool {
    let is_async =
        links(db, setter).as_ref().is_some_and(|it| it.body.pace == Pace::Async && it.body.kind == BodyKind::Function);
    let starts = links(db, constructor).as_ref().is_some_and(|links| {
        let is_start = |op: &Op| matches!(op, Op::Call(call) if call.result == Fate::Dropped && links.target(call.callee) == Some(Target::Function(setter)));
        links.body.ops.iter().any(is_start)
    });
    is_async && starts && made.mod_set.contains(path)
}

/// The members of `this` that a timer uses bare, while another method tests them.
fn untested_in_callbacks(db: &dyn Db, analyses: &[(FuncId, &Analysis)], habits: &Habits) -> Vec<Finding> {
    let mut found = Vec::new();
    for &(function, analysis) in analyses {
        for gap in &analysis.gaps {
            let is_bare =
                gap.guard.is_none() && !gap.retests.any && !gap.usage.trust.is_caught && gap.path.root == Root::This;
            let place = (is_bare && gap.kind == GapKind::Callback(Trigger::Later))
                .then(|| Actor::of(db, function).places(db, &gap.path).pop());
            let Some(place) = place.flatten() else { continue };
            let Some(tests) = habits.tests.get(&place) else { continue };
            let bare_uses = habits.bare_uses.get(&place).copied().unwrap_or(0);
            let facts = FieldFacts {
                phase: Phase::Unknown,
                is_entry: true,
                is_teardown: false,
                may_be_set_meanwhile: false,
                is_unconditional: true,
                asks_other_fields: false,
                tests: tests.len(),
                bare_uses,
            };
            let cause = Cause::Field { phase: Phase::Unknown, evidence: Vec::new(), tested: tests.first().copied() };
            found
                .extend(verdict::of_field(&facts).map(|verdict| Finding::new(db, function, gap.usage, verdict, cause)));
        }
    }
    found
}
