//! The walk back from a use to the places that its value may have come from.
//!
//! A crash has happened, so the question is not whether a value is absent, but where it became so. A *goal* is a
//! temporary with an access path: "`user.address` of this value was undefined". Each operation turns a goal into goals
//! for its operands, or ends it in a [`Trail`].
//!
//! ```text
//! const order = { id };        3  the goal `customer` of this literal ends: it has no such member
//! ship(order);                 2  the parameter is this argument
//! function ship(order) {
//!   order.customer.name;       1  the goal starts at `order.customer`, and becomes `customer` of `order`
//! ```
//!
//! Each guess on the way adds *doubt*, and goals are taken in its order.

mod callers;
mod calls;
mod code;
mod members;
mod scan;
mod trail;
mod variables;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use strait_db::Db;
use strait_hir::{ExprId, Name, Node, UnitId};
pub use strait_models::Sort;
use strait_models::{is_on_every_object, sorts_with_method};
pub use strait_ops::Absence;
use strait_ops::{Constant, FuncId, Lack, Op, Part, Temp, Variable};

use callers::Site;
use code::Code;
use scan::Absences;
pub use trail::{End, Hop, Spot, Trail};

/// The walk ends after so many goals.
const MAX_GOALS: usize = 4000;
/// Only so many trails are wanted, and none that has so much more doubt than the best.
pub const MAX_TRAILS: usize = 8;
const MAX_FURTHER_DOUBT: u32 = 10;
const MAX_PATH: usize = 8;

/// What the crash says of the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Absent,
    Null,
    Undefined,
    NoFunction,
    NoIterable,
    /// It is a variable whose declaration has not run.
    Uninitialized,
}

/// A call in a frame of the stack.
#[derive(Clone, Copy, Debug)]
pub struct Caller {
    pub unit: UnitId,
    pub call: ExprId,
}

/// The trails of an expression, or of the value that a pattern takes apart, least doubtful first. `stack` has the frames
/// above the use, with `None` for those that are not the project's.
pub fn origins(db: &dyn Db, unit: UnitId, node: Node, wanted: Wanted, stack: &[Option<Caller>]) -> Vec<Trail> {
    let _span = tracing::debug_span!("origins").entered();
    let Some(start) = code::value_of(db, unit, node) else { return Vec::new() };
    let stack = Vec::from_iter(stack.iter().map(|caller| caller.and_then(|it| code::call_of(db, it.unit, it.call))));
    let absences = match wanted {
        Wanted::Null => Absences::of(Absence::Null),
        Wanted::Undefined => Absences::of(Absence::Undefined),
        _ => Absences::BOTH,
    };
    let walk = |trusts_tests| {
        let mut walk = Walk { db, wanted, start: unit.file(db), stack: &stack, trusts_tests, found: Found::default() };
        let (path, entered, frame) = (Path::new(), SmallVec::new(), Frame { above: 0, function: start.function });
        let goal = Goal { path, absences, entered, frame, doubt: 0, last_hop: None };
        if wanted == Wanted::Uninitialized {
            walk.declaration(start, goal)
        } else {
            walk.follow(start, goal)
        }
        walk.run()
    };
    let trails = walk(true);
    // The crash shows that some test did not hold.
    if trails.is_empty() && wanted != Wanted::Absent { walk(false) } else { trails }
}

/// An operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct At {
    function: FuncId,
    op: Temp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Selector {
    Name(Name),
    /// An element, or a member under a computed key, with the variable that holds the key.
    Any(Option<Variable>),
    /// What a promise is fulfilled with.
    Awaited,
}

type Path = SmallVec<[Selector; 4]>;

#[derive(Clone)]
struct Goal {
    /// The way from the value to the one that was absent.
    path: Path,
    absences: Absences,
    /// The calls whose results are being looked for, innermost last, each with its callee.
    entered: SmallVec<[(Site, FuncId); 2]>,
    frame: Frame,
    doubt: u32,
    last_hop: Option<usize>,
}

/// The outermost frame of the stack that the walk has reached.
#[derive(Clone, Copy)]
struct Frame {
    /// The index of the next.
    above: usize,
    function: FuncId,
}

impl Goal {
    fn doubted(&self, doubt: u32) -> Goal {
        Goal { doubt: self.doubt + doubt, ..self.clone() }
    }

    /// For the object that the value is a part of.
    fn within(&self, selector: Selector) -> Goal {
        Goal { path: std::iter::once(selector).chain(self.path.iter().copied()).collect(), ..self.clone() }
    }

    /// For the part that the first selectors lead to.
    fn past(&self, count: usize) -> Goal {
        Goal { path: self.path.iter().skip(count).copied().collect(), ..self.clone() }
    }

    /// For a value that is no promise.
    fn settled(&self) -> Goal {
        self.past(self.path.iter().take_while(|&&it| it == Selector::Awaited).count())
    }

    /// Whether it is the value itself that was absent.
    fn is_direct(&self) -> bool {
        self.path.iter().all(|&it| it == Selector::Awaited)
    }
}

struct Walk<'a> {
    db: &'a dyn Db,
    wanted: Wanted,
    /// The file of the use.
    start: strait_db::File,
    stack: &'a [Option<At>],
    trusts_tests: bool,
    found: Found<'a>,
}

#[derive(Default)]
struct Found<'a> {
    /// By doubt, and then by arrival.
    pending: BTreeMap<(u32, usize), (At, Goal)>,
    arrivals: usize,
    /// Each with the one that is next on the way to the use.
    hops: Vec<(Hop, Spot, Option<usize>)>,
    trails: Vec<Trail>,
    codes: FxHashMap<FuncId, Option<Rc<Code<'a>>>>,
    sites: FxHashMap<FuncId, Rc<[Site]>>,
}

impl<'a> Walk<'a> {
    fn run(mut self) -> Vec<Trail> {
        let mut seen = FxHashSet::default();
        while let Some((_, (at, goal))) = self.found.pending.pop_first() {
            let better = || self.found.trails.iter().map(|trail| trail.doubt).filter(|&doubt| doubt <= goal.doubt);
            if better().count() >= MAX_TRAILS || better().any(|doubt| doubt + MAX_FURTHER_DOUBT < goal.doubt) {
                break;
            }
            if seen.len() == MAX_GOALS {
                self.end(self.spot(at), End::Limit, &goal);
                break;
            }
            let key = (at, goal.path.clone(), goal.absences, goal.entered.last().map(|it| it.0.at));
            if let Some(code) = self.code(at.function).filter(|_| seen.insert(key)) {
                self.step(&code, at.op, goal);
            }
        }
        self.found.trails.sort_by_key(|trail| trail.doubt);
        self.found.trails
    }

    fn code(&mut self, function: FuncId) -> Option<Rc<Code<'a>>> {
        self.found.codes.entry(function).or_insert_with(|| Code::of(self.db, function).map(Rc::new)).clone()
    }

    fn follow(&mut self, at: At, goal: Goal) {
        if goal.path.len() > MAX_PATH {
            return self.end(self.spot(at), End::Limit, &goal);
        }
        if goal.absences != Absences::NONE || self.minds_sort() {
            self.found.arrivals += 1;
            self.found.pending.insert((goal.doubt, self.found.arrivals), (at, goal));
        }
    }

    fn minds_sort(&self) -> bool {
        matches!(self.wanted, Wanted::NoFunction | Wanted::NoIterable)
    }

    fn step(&mut self, code: &Code<'a>, op: Temp, goal: Goal) {
        let spot = code.spot(op);
        match code[op] {
            Op::Absent(absence, lack) if goal.is_direct() && goal.absences.has(absence) => match lack {
                Lack::ShortCircuit(object) => {
                    let goal = Goal { absences: Absences::BOTH, ..self.via(&goal, Hop::ShortCircuit, spot) };
                    self.follow(code.at(object), goal);
                }
                Lack::Written | Lack::Forced => self.end(spot, End::Written(absence), &goal),
                Lack::Default => self.end(spot, End::Default(absence), &goal),
                Lack::Unassigned => self.end(spot, End::Unassigned, &goal),
                Lack::Uninitialized => self.end(spot, End::Uninitialized, &goal),
                Lack::Deleted => self.end(spot, End::Deleted, &goal),
                Lack::NoResult => self.end(spot, End::NoResult, &goal),
            },
            Op::Constant(Constant::String(_)) | Op::TypeOf(_) => self.present(spot, Sort::String, &goal),
            Op::Constant(Constant::Number(_)) => self.present(spot, Sort::Number, &goal),
            Op::Constant(_) | Op::Test(..) | Op::Not(_) | Op::Compare(..) => self.present(spot, Sort::Boolean, &goal),
            Op::Unknown(Some(Sort::Array | Sort::Object)) if !goal.is_direct() => self.end(spot, End::Untracked, &goal),
            Op::Unknown(Some(sort)) => self.present(spot, sort, &goal),
            Op::Unknown(None) => match code.position_of_parameter(self.db, op) {
                Some(position) => self.parameter(code, op, position, goal),
                None => self.end(spot, End::Untracked, &goal),
            },
            Op::Suspend(None) => self.end(spot, End::Untracked, &goal),
            Op::Suspend(Some(promise)) => self.follow(code.at(promise), goal.settled().within(Selector::Awaited)),
            Op::Parameter(position) => self.parameter(code, op, position, goal),
            Op::Global(name) if name == "undefined" => self.end(spot, End::Written(Absence::Undefined), &goal),
            Op::Global(_) => self.end(spot, End::Global, &goal),
            Op::Module(specifier) => self.module(spot, code.function.file(self.db), specifier, goal),
            Op::Function(function) | Op::Class(function) => self.statics(spot, function, goal),
            Op::Allocate(ref made) => self.literal(code, op, made, goal.settled()),
            Op::Read(_) | Op::This => self.read(code, op, goal),
            Op::Load { object, key } => self.load(code, op, object, key, goal),
            Op::Next { source, part: Part::Element } => {
                let doubt = if goal.is_direct() { members::DOUBT_OF_ELEMENT } else { 0 };
                self.element_writers(code, source, &goal);
                self.follow(code.at(source), goal.doubted(doubt).within(Selector::Any(None)));
            }
            Op::Call(ref call) => self.result(code, op, call, goal),
            Op::Label(_) => {
                for (value, ruled_out) in code.values_brought_to(op) {
                    let is_tested = self.trusts_tests && goal.is_direct();
                    let absences = if is_tested { goal.absences.without(ruled_out) } else { goal.absences };
                    self.follow(code.at(value), Goal { absences, ..goal.clone() });
                }
            }
            _ => {}
        }
    }

    /// A value that is there may still be of the wrong sort, or lack the member.
    fn present(&mut self, spot: Spot, sort: Sort, goal: &Goal) {
        let is_at_fault = match (&goal.settled().path[..], self.wanted) {
            ([], Wanted::NoFunction) => sort != Sort::Function,
            ([], Wanted::NoIterable) => !matches!(sort, Sort::Array | Sort::String),
            ([Selector::Name(name)], _) => {
                let is_built_in =
                    *name == "length" || is_on_every_object(name) || sorts_with_method(name).contains(&sort);
                sort != Sort::Object && !is_built_in && goal.absences.has(Absence::Undefined)
            }
            _ => false,
        };
        if is_at_fault {
            self.end(spot, End::OtherSort(sort), &goal.doubted(if self.minds_sort() { 0 } else { 4 }));
        }
    }
}
