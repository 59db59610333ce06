//! Findings: faults with their verdicts, and their traces rebuilt from the summaries' witnesses.

use rustc_hash::FxHashSet;
use strait_db::{Db, File};
use strait_hir::{Name, UnitId};
use strait_ops::{Absence, FuncId, Sink, Temp, functions_of, unit_ops, writers_in};

use crate::analysis::{Task, analysis};
use crate::callees::links;
use crate::fault::{Fault, Frequency, GuardKind, Route, Source, Usage, Witness};
use crate::objects::{field_findings, race_findings};
use crate::undefined::{is_read_whole, is_undefined};
use crate::verdict::{self, Confidence, Rule, Surroundings, Verdict};

/// An operation of a function.
pub type Place = (FuncId, Temp);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub rule: Rule,
    pub confidence: Confidence,
    /// The calls that lead to the use, outermost first, and then the use. The first is in the file that was asked about.
    pub usage: Vec<Place>,
    pub sink: Sink,
    pub is_asserted: bool,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    Value(BadValue),
    Race(Race),
    /// A field that is absent as its method is called.
    Field {
        phase: Phase,
        /// The calls and the write that make it so, or the write that comes too late.
        evidence: Vec<Place>,
        /// Where another function tests it.
        tested: Option<Place>,
    },
}

/// A value that comes to its use in one run of a function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadValue {
    pub source: Source,
    pub absence: Option<Absence>,
    pub name: Name,
    pub route: Route,
    pub frequency: Frequency,
    /// The calls that it comes out of, outermost first, and then its source.
    pub origin: Vec<Place>,
    pub guard: Option<(GuardKind, Place)>,
    /// Where a place that is read too early gets its value.
    pub set_later: Option<Place>,
    /// Whether the fault is a callee's, and the first call's arguments bring it about.
    pub is_latent: bool,
}

/// A use of a place that other code can clear first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Race {
    pub loss: Loss,
    pub guard: Option<(GuardKind, Place)>,
    pub gap: Place,
    pub pause: Pause,
    pub culprit: Culprit,
    /// The uses that lean on the same guard, and that some runs get to first.
    pub earlier_uses: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Absent(Option<Absence>, Source),
    /// Its object is replaced by one that lacks this member.
    Member(Name),
    /// The array, map or record no longer has it.
    Entry,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pause {
    Wait,
    Callback,
    /// A call that runs listeners.
    Call,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Culprit {
    /// The calls that lead to the write, outermost first, and then the write.
    Write(Vec<Place>),
    Outside(Outsider),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outsider {
    /// The end of an event's dispatch.
    Dispatch,
    /// The end of a React or Vue element.
    Unmount,
}

/// When, in an object's life, a field is absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Nothing sets it.
    Never,
    /// Only the method that uses it sets it, further down.
    OnlyAfterUse,
    /// A subclass's declaration has reset it.
    Redeclared,
    /// The constructor has started the async work that sets it.
    StillStarting,
    /// An entry's key stays when the entry is set to null.
    NulledEntry,
    /// One branch of the constructor leaves it so.
    OtherBranch,
    BeforeSetUp,
    /// The method that uses it has cleared it.
    SecondCall,
    Cleared,
    /// Only other methods' tests say that it can be.
    Unknown,
}

impl Finding {
    pub(crate) fn new(
        db: &dyn Db,
        function: FuncId,
        usage: Usage,
        (rule, confidence): Verdict,
        cause: Cause,
    ) -> Finding {
        let (sink, is_asserted) = (usage.sink, usage.trust.is_asserted);
        Finding { rule, confidence, usage: trail(db, function, usage.witness), sink, is_asserted, cause }
    }
}

/// The operations that a witness stands for, outermost first.
pub(crate) fn trail(db: &dyn Db, function: FuncId, witness: Witness) -> Vec<Place> {
    let inner = |(_, witness): &(FuncId, Witness)| {
        let (task, id) = witness.inner?;
        Some((task.function(db), *analysis(db, task).witnesses.get(usize::from(id.0))?))
    };
    std::iter::successors(Some((function, witness)), inner).map(|(function, witness)| (function, witness.at)).collect()
}

/// Analyses a unit's functions, which [`findings_in`] would do one after another.
pub fn prepare(db: &dyn Db, unit: UnitId) {
    unit_ops(db, unit).functions.iter().for_each(|&function| _ = analysis(db, Task::whole(db, function)));
}

/// The surer ones first.
#[salsa::tracked(returns(deref))]
pub fn findings_in(db: &dyn Db, file: File) -> Vec<Finding> {
    let (mut findings, mut sources, mut names) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
    let analyses: Vec<_> = functions_of(db, file).iter().map(|&it| (it, analysis(db, Task::whole(db, it)))).collect();
    let fixed_lookups =
        analyses.iter().flat_map(|it| &it.1.faults).filter(|it| it.origin.source == Source::FixedLookup).count();
    let tests_fixed_lookup = analyses.iter().any(|it| it.1.tests_fixed_lookup);
    let tested_entries = analyses.iter().flat_map(|it| &it.1.tested).filter(|it| !it.0.is_exact());
    let tested_collections: FxHashSet<Name> = tested_entries.map(|it| it.0.collection_name()).collect();
    for &(function, analysis) in &analyses {
        for fault in &analysis.faults {
            match fault.origin.source {
                Source::Undefined(scope) if !is_undefined(db, file, scope, fault.origin.name) => continue,
                Source::Constant if !is_read_whole(db, file) => continue,
                _ => {}
            }
            let source = trail(db, function, fault.source).pop();
            let is_source_near = source.is_some_and(|it| it.0.file(db) == file);
            let around = Surroundings {
                is_source_near,
                is_tested_elsewhere: match fault.origin.source {
                    Source::FixedLookup => tests_fixed_lookup,
                    _ => tested_collections.contains(&fault.origin.name),
                },
                fixed_lookups,
            };
            let is_name = matches!(fault.origin.source, Source::Undefined(_));
            match verdict::of_fault(fault, &around) {
                // One function that returns nothing is one fault, however many of the file's calls overlook that.
                Ok(verdict) if fault.origin.route == Route::Returned && !sources.insert((source, verdict.1)) => {}
                Ok(_) if is_name && !names.insert(fault.origin.name) => {}
                Ok(verdict) => {
                    findings.push(Finding::new(db, function, fault.usage, verdict, cause_of(db, function, fault)))
                }
                Err(reason) => tracing::debug!(?reason, doubt = ?fault.origin.doubt, "fault withheld"),
            }
        }
        if !analysis.gaps.is_empty() {
            findings.extend(race_findings(db, function, &analysis.gaps));
        }
    }
    findings.extend(field_findings(db, file, &analyses));
    findings.extend(crate::cycles::cycle_findings(db, file));
    findings.sort_by_key(|finding| finding.confidence);
    findings
}

pub(crate) fn cause_of(db: &dyn Db, function: FuncId, fault: &Fault) -> Cause {
    let crate::fault::Origin { source, absence, route, name, .. } = fault.origin;
    let set_later = match source {
        Source::Uninitialized => {
            let holder = links(db, function).as_ref().and_then(|it| it.holder);
            let is_setter = |it: &&Place| {
                links(db, it.0).as_ref().is_some_and(|links| links.holder == holder && !stores_nothing(links, it.1))
            };
            writers_in(db, function.file(db), name).iter().find(is_setter).copied()
        }
        Source::Unassigned => fault.set_later.map(|at| (function, at)),
        _ => None,
    };
    let (origin, guard) = (trail(db, function, fault.source), fault.guard.map(|it| (it.kind, (function, it.at))));
    let (frequency, is_latent) = (fault.frequency, fault.is_manifest_here);
    Cause::Value(BadValue { source, absence, name, route, frequency, origin, guard, set_later, is_latent })
}

fn stores_nothing(links: &crate::callees::Links, at: Temp) -> bool {
    use strait_ops::Op;
    matches!(links.body.ops[at.index()], Op::Store { value, .. } if matches!(links.body.ops[value.index()], Op::Absent(..)))
}
