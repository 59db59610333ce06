//! What can come between a use and the guard that it leans on.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use strait_flow::{Container, FlowId, FlowKind, Next, PathId};
use strait_hir::{Expr, ExprId, FunctionId, Name, Node, UpdateOp};
use strait_solver::{Key, Tags, Type, Values};

use super::prospects::Prospects;
use super::uses::{Purpose, Use};
use super::{Culprit, Interruption, Loss, Trust};
use crate::effects::conduct::{self, Conduct};
use crate::effects::sight::{Change, Goal, Names, Part, Sighting, Sought, Writer, forced_names, names_of};
use crate::effects::timing::Timing;
use crate::effects::{Effects, Routine};

/// How many of the gaps before a use are looked into, nearest first.
const MAX_GAPS: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Need {
    Present,
    /// A variant that has this member.
    Member(Name),
    Entry,
}

struct Search<'s, 'c, 'db> {
    effects: &'s Effects<'c, 'db>,
    /// The variable or property that other code may write.
    subject: ExprId,
    path: PathId,
    it: Use,
    need: Need,
    /// The first use after each node that would have thrown already.
    earlier: &'s FxHashMap<FlowId, ExprId>,
    /// `None` for an entry.
    prospects: Option<&'s Prospects>,
}

impl Effects<'_, '_> {
    pub(super) fn interruptions(&self) -> Vec<Interruption> {
        let (uses, none, mut found) = (self.uses(), FxHashMap::default(), Vec::new());
        for (path, uses) in &uses.of_values {
            let Some(prospects) = uses.first().map(|it| Prospects::of(self, it.read, uses.len())) else { continue };
            let (mut earlier, prospects) = (FxHashMap::default(), Some(&prospects));
            uses.iter().filter(|it| it.purpose.throws()).for_each(|it| _ = earlier.entry(it.at).or_insert(it.read));
            for &it in uses {
                let search = |need, earlier| Search {
                    effects: self,
                    subject: it.read,
                    path: *path,
                    it,
                    need,
                    earlier,
                    prospects,
                };
                let by_variant = || match it.purpose {
                    Purpose::Member(name) if self.graph().is_mentioned(*path) => {
                        search(Need::Member(name), &none).run()
                    }
                    _ => None,
                };
                found.extend(search(Need::Present, &earlier).run().or_else(by_variant).map(|found| (*path, found)));
            }
        }
        for &(subject, it) in
            uses.of_entries.iter().filter(|entry| entry.1.purpose.throws() || entry.1.assertion.is_some())
        {
            let Some(path) = self.graph().paths.of(subject) else { continue };
            let search =
                Search { effects: self, subject, path, it, need: Need::Entry, earlier: &none, prospects: None };
            found.extend(search.run().map(|found| (path, found)));
        }
        let cause = |(path, it): &(PathId, Interruption)| Some(((*path, it.guard.unwrap_or(it.gap)), it.read));
        self.keep_one_for_each_cause(&mut found, cause);
        found.into_iter().map(|(_, found)| Interruption { copy: self.constant_copy(&found), ..found }).collect()
    }

    /// Of the reads that go wrong for one cause, keeps the one that the most routes meet first.
    pub(crate) fn keep_one_for_each_cause<T>(
        &self,
        all: &mut Vec<T>,
        cause: impl Fn(&T) -> Option<((PathId, FlowId), ExprId)>,
    ) {
        let graph = self.graph();
        let nesting = |read: ExprId| self.ancestors(read).filter(|outer| matches!(outer, Node::Stmt(_))).count();
        let follows = |first: ExprId, read| {
            graph.at_expr(first).zip(graph.at_expr(read)).is_some_and(|it| graph.dominates(it.0, it.1))
        };
        let mut best: FxHashMap<(PathId, FlowId), ExprId> = FxHashMap::default();
        let mut reads: Vec<_> = all.iter().filter_map(&cause).collect();
        reads.sort_by_key(|entry| entry.1);
        for (key, read) in reads {
            let known = best.entry(key).or_insert(read);
            if !follows(*known, read) && nesting(read) < nesting(*known) {
                *known = read;
            }
        }
        all.retain(|it| cause(it).is_none_or(|(key, read)| best[&key] == read));
    }
}

impl Search<'_, '_, '_> {
    fn run(&self) -> Option<Interruption> {
        let effects = self.effects;
        if !self.has_prospects() || self.earlier.get(&self.it.at).is_some_and(|&first| first < self.it.read) {
            return None;
        }
        let gaps = Some(self.gaps(&|_| false)).filter(|gaps| !gaps.is_empty())?;
        let guard = self.guard();
        let outside = (self.need == Need::Present).then(|| effects.cleared_outside(self.subject)).flatten();
        let may_be_forced = || {
            let forced = forced_names(effects.db, effects.id.file(effects.db));
            effects.last_name(self.subject).is_some_and(|name| forced.contains(&name))
        };
        let needs_no_guard =
            self.need == Need::Present && (self.it.assertion.is_some() || outside.is_some() || may_be_forced());
        if guard.is_none() && (!needs_no_guard || self.is_named_entry()) {
            return None;
        }
        self.prospects.inspect(|prospects| prospects.settle(effects, self.subject));
        if !self.has_prospects() || !self.is_taken_for_granted() {
            return None;
        }
        let goals = effects.goals_of(self.subject, if self.need == Need::Entry { Part::Contents } else { Part::Value });
        let found = |gap, loss, trust, culprit| Interruption {
            read: self.it.read,
            loss,
            trust,
            guard,
            gap,
            culprit,
            copy: None,
        };
        let trust = self.it.assertion.filter(|_| self.need == Need::Present).map_or(Trust::Narrowing, Trust::Assertion);
        for &gap in gaps.iter().take(MAX_GAPS) {
            if let Some(outside) = outside
                && self.is_pause(gap)
                && self.is_open(gap, &[], &goals, None)
                && !self.is_cancelled(gap, None)
            {
                return Some(found(gap, Loss::Absent(Values::NULL), trust, Culprit::Outside(outside)));
            }
            for (sighting, entry) in goals.iter().flat_map(|goal| self.writes_during(gap, goal)) {
                let is_forced = matches!(sighting.change, Change::Forced(_));
                if self.is_poor_evidence(&sighting, entry, guard) {
                    continue;
                }
                let Some(loss) = self.loss_by(sighting.change, guard) else { continue };
                if self.is_shown(gap, &sighting, entry, &goals) {
                    let trust = if is_forced && guard.is_none() && trust == Trust::Narrowing {
                        Trust::ForcedWrite
                    } else {
                        trust
                    };
                    let calls = sighting.calls.into_iter().filter(|&call| call != (effects.id, gap)).collect();
                    return Some(found(gap, loss, trust, Culprit::Write { calls, write: sighting.write }));
                }
            }
        }
        None
    }

    fn has_prospects(&self) -> bool {
        self.prospects.is_none_or(|prospects| match self.need {
            Need::Present => prospects.may_become_absent(self.effects),
            _ => prospects.may_change_variant(self.effects),
        })
    }

    fn is_subject(&self, expr: ExprId) -> bool {
        self.effects.graph().paths.of(expr) == Some(self.path)
    }

    /// Whether a node gives the use what it needs, or asks anew.
    fn renews(&self, node: FlowId) -> bool {
        let (effects, graph) = (self.effects, self.effects.graph());
        let is_subject = |expr| self.is_subject(expr);
        match *graph.kind(node) {
            FlowKind::Assign(target)
                if effects.written_path(target).is_some_and(|it| effects.rests_on(self.path, it)) =>
            {
                effects.written_path(target) != Some(self.path)
                    || !effects.written_at(node).is_some_and(|it| it.2.takes_away())
            }
            _ if self.need == Need::Entry => {
                let adds =
                    |(place, part, change)| part == Part::Contents && change == Change::Renewed && is_subject(place);
                effects.looks_at(node, &is_subject) || effects.written_at(node).is_some_and(adds)
            }
            _ if graph.tests(self.path).binary_search(&node).is_err() => false,
            _ if self.need == Need::Present => effects.finds_present(node, &is_subject),
            _ => effects.looks_at(node, &is_subject),
        }
    }

    /// Where a walk goes on from the start of a closure, and whether time passes there. `None` if that is not known.
    fn beyond(&self, start: FlowId) -> Option<(FlowId, bool)> {
        let effects = self.effects;
        let FlowKind::Start { container: Container::Function(closure), outer: Some(outer) } =
            *effects.graph().kind(start)
        else {
            return None;
        };
        effects
            .parent(closure)
            .filter(|_| effects.object_spot(self.subject).is_some_and(|it| effects.can_name(closure, it.root)))?;
        match effects.timing_of_closure(closure) {
            Timing::AtOnce => Some((outer, false)),
            Timing::Later => Some((outer, true)),
            _ => (self.conduct_towards(closure) == Some(Conduct::Listens)).then_some((outer, true)),
        }
    }

    fn conduct_towards(&self, closure: FunctionId) -> Option<Conduct> {
        self.effects.conduct_of(self.effects.call_at(self.effects.graph().call_with(closure)?)?)
    }

    /// The nodes at which other code may run, on the routes from a guard to the use that avoid `is_barrier`.
    fn gaps(&self, is_barrier: &dyn Fn(FlowId) -> bool) -> Vec<FlowId> {
        let (graph, mut gaps) = (self.effects.graph(), Vec::new());
        graph.walk_back([self.it.at], &mut |node| {
            if node != self.it.at && self.earlier.contains_key(&node) || self.renews(node) || is_barrier(node) {
                return Next::Stop;
            }
            match graph.kind(node) {
                FlowKind::Start { .. } => self.beyond(node).map_or(Next::Stop, |(outer, is_later)| {
                    gaps.extend(is_later.then_some(node));
                    Next::To(outer)
                }),
                FlowKind::Call { .. } | FlowKind::Suspend(_) | FlowKind::Assign(strait_flow::Target::Expr(_)) => {
                    gaps.push(node);
                    Next::Back
                }
                _ => Next::Back,
            }
        });
        gaps
    }

    /// The nearest guard, if there is one on every route.
    fn guard(&self) -> Option<FlowId> {
        let (effects, graph) = (self.effects, self.effects.graph());
        let (mut nearest, mut is_open) = (None, false);
        let is_complete = graph.walk_back([self.it.at], &mut |node| match *graph.kind(node) {
            _ if is_open => Next::Stop,
            _ if self.renews(node) => {
                is_open |= matches!(*graph.kind(node), FlowKind::Assign(it) if self.need != Need::Entry && effects.written_path(it) != Some(self.path));
                nearest = nearest.or(Some(node));
                Next::Stop
            }
            FlowKind::Start { .. } => self.beyond(node).map_or_else(|| (Next::Stop, is_open = true).0, |it| Next::To(it.0)),
            // Only where a test has just failed is it worth asking whether a call returns.
            FlowKind::Call { is_statement: true, .. } if self.follows_failed_test(node) && effects.notices(node, node, &[]) => Next::Stop,
            _ => Next::Back,
        });
        nearest.filter(|_| is_complete && !is_open)
    }

    fn follows_failed_test(&self, node: FlowId) -> bool {
        let tests = self.effects.graph().tests(self.path);
        self.effects.branches_to(node).next().is_some_and(|branch| tests.binary_search(&branch.0).is_ok())
    }

    /// Whether types and facts, which know nothing of other code, say that the need is met, and only by narrowing.
    fn is_taken_for_granted(&self) -> bool {
        let effects = self.effects;
        match self.need {
            Need::Present => true,
            Need::Member(name) => effects
                .declared_type(self.subject)
                .is_some_and(|declared| self.lacks(declared, name) && !self.lacks(effects.type_of(self.subject), name)),
            Need::Entry => effects.is_proved_present(self.it.read) && !self.counts_down() && !self.is_fixed_entry(),
        }
    }

    /// What removes entries of a record under any key seldom means the one that is spelled out.
    fn is_fixed_entry(&self) -> bool {
        let unit = self.effects.unit;
        matches!(unit[self.it.read], Expr::Element { index, .. } if matches!(unit[index], Expr::Literal(strait_hir::Literal::String(_))))
    }

    /// An entry of a record may have been absent all along, so a write that removes it adds nothing.
    fn is_named_entry(&self) -> bool {
        let effects = self.effects;
        let Expr::Property { name, .. } = effects.unit[self.subject] else { return false };
        let is_entry = |(ty, property): (Type, Option<_>)| property.is_none() && !ty.is_any_like();
        effects.declared_property(self.subject, name).is_some_and(is_entry)
    }

    /// A loop that counts down may remove the element that it is at.
    fn counts_down(&self) -> bool {
        let effects = self.effects;
        let Expr::Element { index, .. } = effects.unit[self.it.read] else { return false };
        let mut writes = effects.graph().paths.of(index).into_iter().flat_map(|path| effects.reassignments(path));
        writes.any(|target| {
            matches!(effects.parent(target), Some(Node::Expr(update)) if matches!(effects.unit[update], Expr::Update(_, UpdateOp::Decrement)))
        })
    }

    fn lacks(&self, ty: Type, name: Name) -> bool {
        let solver = self.effects.solver();
        let is_lacking = |variant: Type| {
            !variant.is(Tags::NULLISH | Tags::ANY_LIKE)
                && solver.property_or_index_type(solver.apparent(variant), Key::Name(name)).is_none()
                && !solver.may_have_unlisted_members(variant)
        };
        solver.some(solver.base_constraint_or_self(ty), is_lacking)
    }

    fn is_pause(&self, gap: FlowId) -> bool {
        matches!(self.effects.graph().kind(gap), FlowKind::Suspend(_) | FlowKind::Start { .. })
    }

    /// Each with the function that begins the way to it, if that is not one that the gap calls.
    fn writes_during(&self, gap: FlowId, goal: &Goal) -> Vec<(Sighting, Option<Routine>)> {
        // A test brings about just the state that it is about.
        if (self.is_pause(gap) || self.it.assertion.is_some()) && self.effects.runs_apart(gap) {
            return Vec::new();
        }
        if self.is_pause(gap) {
            let sought = if matches!(self.need, Need::Member(_)) { Sought::Replacements } else { Sought::Losses };
            let writers = self.effects.writers_of(self.subject, goal, sought).into_iter();
            return writers.map(|Writer { entry, sighting }| (sighting, Some(entry))).collect();
        }
        // What the function does under the value's own name, tsc follows. It only lets a `!` overrule that.
        let is_plain = self.effects.written_at(gap).is_some_and(|write| self.is_subject(write.0));
        if is_plain
            && (self.need != Need::Present
                || self.it.assertion.is_none()
                || !self.effects.graph().dominates(gap, self.it.at))
        {
            return Vec::new();
        }
        let mut writes = self.effects.sightings_at(gap, goal);
        // A call that may as well set the value is what a `!` after it relies on.
        if self.need == Need::Present && self.it.assertion.is_some() && writes.iter().any(|it| !it.change.takes_away())
        {
            writes.clear();
        }
        writes.into_iter().filter(|it| !it.is_delayed).map(|it| (it, None)).collect()
    }

    /// Whether a write is poor evidence, above all if it is part of the reader's own course, which seldom runs twice over.
    fn is_poor_evidence(&self, sighting: &Sighting, entry: Option<Routine>, guard: Option<FlowId>) -> bool {
        let (effects, graph) = (self.effects, self.effects.graph());
        let is_own = |&(unit, node): &super::Point| unit == effects.id && graph.start(node) == graph.start(self.it.at);
        let has_set_it = guard.is_some_and(|guard| matches!(graph.kind(guard), FlowKind::Assign(_)));
        // A later link of the promise chain that the reader is in.
        let is_downstream = || {
            let Container::Function(closure) = graph.container(sighting.write.1) else { return false };
            let call = graph.call_with(closure).and_then(|call| effects.call_at(call));
            call.is_some_and(|call| effects.ancestors(self.it.read).any(|outer| outer == call.callee.into()))
        };
        match entry {
            // That a value may be absent by its type is too little to go on, unless any caller can pass that.
            Some(_) if self.need == Need::Present && matches!(sighting.change, Change::Assigned(..)) => true,
            None => sighting.calls.iter().skip(1).any(is_own) || !sighting.calls.is_empty() && is_own(&sighting.write),
            Some(_) if is_own(&sighting.write) => {
                has_set_it
                    || !sighting.change.takes_away()
                    || !graph.may_precede(self.it.at, sighting.write.1) && self.it.at != sighting.write.1
                    || effects.is_locked(self.it.at, self.subject)
            }
            Some(_) => sighting.write.0 == effects.id && is_downstream(),
        }
    }

    fn loss_by(&self, change: Change, guard: Option<FlowId>) -> Option<Loss> {
        let (effects, solver) = (self.effects, self.effects.solver());
        let type_of = |unit, value| Effects::of_unit(effects.db, unit, |it| solver.stale(it.type_of(value)));
        let values = match (self.need, change) {
            (Need::Entry, Change::Removed) => return Some(Loss::Entry),
            (Need::Member(name), Change::Assigned(unit, value) | Change::Passed(_, unit, value)) => {
                let (declared, written) = (effects.declared_type(self.subject)?, type_of(unit, value));
                let written =
                    Some(written).filter(|it| !it.is_any_like()).map(|it| solver.narrow_by_assignment(declared, it))?;
                // A value of the whole union may be of the very variant that was there.
                let is_lost = solver.every(written, |variant| self.lacks(variant, name));
                return is_lost.then_some(Loss::Member(name));
            }
            (Need::Present, Change::Forced(values)) => values,
            (Need::Present, _) if guard.is_none() && self.it.assertion.is_none() => return None,
            (Need::Present, Change::Cleared(values)) => values,
            (Need::Present, Change::Assigned(unit, value) | Change::Passed(_, unit, value)) if guard.is_some() => {
                effects.listed_nullish(type_of(unit, value))
            }
            _ => return None,
        };
        let absent = match values {
            Values::NULL => Type::NULL,
            Values::UNDEFINED | Values::NULLISH => Type::UNDEFINED,
            _ => return None,
        };
        let refuses = |ty: Type| effects.is_strict() && !ty.is_any_like() && !solver.is_assignable(absent, ty);
        let goes_wrong = match (self.it.purpose, self.it.assertion.map(|it| (it, &effects.unit[it]))) {
            (purpose, Some((cast, Expr::Cast { .. }))) if !refuses(effects.type_of(cast)) => {
                guard.is_some() && purpose.throws()
            }
            (Purpose::Passed(whole), _) if self.is_only_cancelled(whole) => false,
            (Purpose::Passed(whole), Some(_)) => effects.expected_type(whole).is_none_or(refuses),
            (Purpose::Passed(whole), None) => effects.expected_type(whole).is_some_and(refuses),
            _ => true,
        };
        goes_wrong.then_some(Loss::Absent(values))
    }

    fn is_only_cancelled(&self, handle: ExprId) -> bool {
        let effects = self.effects;
        let Some(Node::Expr(parent)) = effects.parent(handle) else { return false };
        matches!(&effects.unit[parent], Expr::Call(call) if effects.conduct_of(call) == Some(Conduct::Cancels))
    }

    fn is_shown(&self, gap: FlowId, sighting: &Sighting, entry: Option<Routine>, goals: &[Goal]) -> bool {
        let db = self.effects.db;
        let routine_at =
            |&(unit, node): &super::Point| Routine { unit, container: crate::flow_graph(db, unit).container(node) };
        let inner = sighting.calls.iter().chain([&sighting.write]).filter(|&&point| point != (self.effects.id, gap));
        let routines = entry.into_iter().chain(inner.map(routine_at));
        let names: SmallVec<[&Names; 4]> = routines.map(|routine| names_of(db, routine)).collect();
        let is_told = sighting.is_conditional && entry.is_none();
        self.is_open(gap, &names, goals, is_told.then_some(gap)) && !self.is_cancelled(gap, Some(&names))
    }

    /// Whether some route from a gap to the use neither notices the writer nor gives the value back.
    /// `telling` is a call whose result may say what it did.
    fn is_open(&self, gap: FlowId, writer: &[&Names], goals: &[Goal], telling: Option<FlowId>) -> bool {
        let (effects, graph) = (self.effects, self.effects.graph());
        let restores = |node| {
            let writes: Vec<_> = goals.iter().flat_map(|goal| effects.sightings_at(node, goal)).collect();
            writes.iter().any(|it| !it.change.takes_away())
        };
        let result = telling
            .and_then(|call| if let FlowKind::Call { expr, .. } = *graph.kind(call) { Some(expr) } else { None });
        let is_result = |part: ExprId| result.is_some_and(|it| part == it || effects.fixed_value(part) == Some(it));
        let tests_result =
            |node| effects.tested_at(node).is_some_and(|test| effects.has_part(test, &mut |it| is_result(it)));
        let is_barrier =
            |node| node != gap && (effects.notices(node, gap, writer) || tests_result(node) || restores(node));
        !self.awaited_call(gap).is_some_and(restores) && self.gaps(&is_barrier).contains(&gap)
    }

    /// The call whose promise an `await` or a `then` waits for.
    fn awaited_call(&self, gap: FlowId) -> Option<FlowId> {
        let (effects, graph) = (self.effects, self.effects.graph());
        match *graph.kind(gap) {
            FlowKind::Suspend(_) => Some(graph.dominator(gap)),
            FlowKind::Start { container: Container::Function(closure), .. } => {
                graph.at_expr(effects.call_at(graph.call_with(closure)?)?.callee)
            }
            _ => None,
        }
        .filter(|&node| effects.call_at(node).is_some())
    }

    /// Whether a callback is called off by the writer or, with none, anywhere in its unit.
    fn is_cancelled(&self, gap: FlowId, writer: Option<&[&Names]>) -> bool {
        let graph = self.effects.graph();
        let FlowKind::Start { container: Container::Function(closure), .. } = *graph.kind(gap) else { return false };
        let Some(FlowKind::Call { is_statement, .. }) = graph.call_with(closure).map(|call| graph.kind(call)) else {
            return false;
        };
        let calls = |wanted| match writer {
            Some(all) => all.iter().flat_map(|it| &it.called).any(|&name| conduct::of(name) == Some(wanted)),
            None => true,
        };
        match self.conduct_towards(closure) {
            Some(Conduct::Continues) => false,
            Some(Conduct::Schedules) => !is_statement && calls(Conduct::Cancels),
            Some(Conduct::Listens) => {
                !is_statement || calls(Conduct::Forgets) || calls(Conduct::Aborts) || self.is_emitter_of(closure)
            }
            // What a helper of the project returns may cancel it in any way.
            _ => !is_statement,
        }
    }

    /// An emitter that is let go of has mostly been told to stop.
    fn is_emitter_of(&self, listener: FunctionId) -> bool {
        let effects = self.effects;
        let call = effects.graph().call_with(listener).and_then(|call| effects.call_at(call));
        let emitter = call.and_then(|call| effects.receiver_of(call));
        emitter.is_some_and(|emitter| effects.has_part(emitter, &mut |part| self.is_subject(part)))
    }
}
