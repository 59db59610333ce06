//! One pass over a function's operations, in order, with one state for all its runs.
//!
//! A place holds [`Choices`]: a few values, each with the condition under which it is there. A write under the current
//! condition leaves the other runs' values alone, so a flag goes with its field, and nothing has to be joined.
//!
//! ```text
//! let view = null;              view: null
//! if (wanted) view = make();    view: the result if `wanted`, else null
//! if (wanted) view.show();      reached if `wanted`, which rules null out
//! ```

mod apply;
mod callbacks;
mod calls;
mod elements;
mod export;
mod forgetting;
mod gaps;
mod memory;
mod models;
mod properties;
mod record;
mod uses;
mod value;

use rustc_hash::FxHashMap;
use smallvec::smallvec;
use strait_db::Db;
use strait_hir::Name;
use strait_models::{Model, Settled, Sort};
use strait_ops::{Absence, Body, BodyKind, FuncId, Key, Label, Lack, Op, Sink, Temp};

use self::gaps::{Established, Event};
use self::memory::{Cell, CellId, Location};
use self::record::Record;
use self::value::{Choices, Identity, Kind, Value, ValueId, one};
use crate::analysis::{Analysis, Task};
use crate::callees::{Content, Links, Target};
use crate::conditions::{Cond, Conditions, Union};
use crate::fault::{Doubt, Origin, Source, Usage, Witness};
use crate::path::Root;

/// The work that a function may take, in steps on conditions: this much, and more for each operation.
const BASE_BUDGET: usize = 4_000;
const BUDGET_PER_OPERATION: usize = 60;
/// How many operations ahead it may draw on, so that conditions which blow up early in a long function are cut early.
const CREDIT: usize = 300;

pub(crate) fn analyze(db: &dyn Db, task: Task, links: &Links) -> Analysis {
    let mut run = Run::new(db, task, links);
    run.enter();
    for (at, op) in (0..).zip(&links.body.ops) {
        run.at = Temp(at);
        if at as usize + CREDIT < links.body.ops.len() {
            run.conditions.grant(BUDGET_PER_OPERATION);
        }
        let is_reached = run.reach.is_possible() || matches!(op, Op::Label(_));
        let value = if is_reached { run.step(op) } else { Choices::new() };
        run.temps.push(value);
        if run.conditions.is_spent() {
            break;
        }
    }
    run.finish()
}

struct Run<'db> {
    db: &'db dyn Db,
    task: Task,
    function: FuncId,
    links: &'db Links,
    body: &'db Body,
    conditions: Conditions,

    at: Temp,
    /// The runs that get to the current operation.
    reach: Cond,
    /// Those that have waited.
    suspended: Cond,
    /// Those that have matched none of some list of `else if`, and no case of some `switch`.
    unmatched: Cond,
    unswitched: Cond,
    /// Those in which unknown code was handed a failed test, as an assertion is.
    refuted: Union,
    /// Those in which a call has thrown into a `catch`.
    failed: Cond,
    /// Those that have returned, and with what.
    returned: Cond,
    result: Choices,
    temps: Vec<Choices>,
    /// By label: the runs that jump there, and the values that they bring.
    arrivals: Vec<(Cond, Choices)>,

    values: Vec<Value>,
    /// Those that have atoms. The one that was tested last has the latest, so that most tests cost one node.
    tested: Vec<ValueId>,
    identities: FxHashMap<Identity, ValueId>,
    cells: Vec<Cell>,
    locations: FxHashMap<Location, CellId>,
    /// By slot, once it is used.
    slots: Vec<Option<CellId>>,
    /// Counts what has to be put in order: events, writes and tests.
    clock: u32,
    events: Vec<Event>,
    established: Vec<Established>,
    /// When unknown code has run: the time, the runs, and whether its result was dropped.
    unknown_calls: Vec<(u32, Cond, bool)>,
    /// How many summaries are being applied, one inside another.
    nesting: u32,

    record: Record,
}

impl<'db> Run<'db> {
    fn new(db: &'db dyn Db, task: Task, links: &'db Links) -> Self {
        let body = &*links.body;
        Run {
            db,
            task,
            function: task.function(db),
            links,
            body,
            conditions: Conditions::new(BASE_BUDGET + BUDGET_PER_OPERATION * body.ops.len().min(CREDIT)),
            at: Temp(0),
            reach: Cond::TRUE,
            suspended: Cond::FALSE,
            unmatched: Cond::FALSE,
            unswitched: Cond::FALSE,
            refuted: Union::default(),
            failed: Cond::FALSE,
            returned: Cond::FALSE,
            result: Choices::new(),
            temps: Vec::with_capacity(body.ops.len()),
            arrivals: vec![(Cond::FALSE, Choices::new()); body.labels as usize],
            values: Vec::with_capacity(2 * body.ops.len() + 4),
            tested: Vec::new(),
            identities: FxHashMap::with_capacity_and_hasher(body.ops.len() / 8, Default::default()),
            cells: Vec::with_capacity(body.ops.len() / 2),
            locations: FxHashMap::with_capacity_and_hasher(body.ops.len() / 2, Default::default()),
            slots: vec![None; body.locals.len()],
            clock: 0,
            events: Vec::new(),
            established: Vec::new(),
            unknown_calls: Vec::new(),
            nesting: 0,
            record: Record::default(),
        }
    }

    fn enter(&mut self) {
        for &name in &self.links.unset_fields {
            let (this, unset) = (self.root(Root::This), self.absent(Source::Uninitialized, Absence::Undefined, name));
            let cell = self.member_cell(this, memory::Member::Name(name));
            self.cells[cell.index()].choices = one(unset);
        }
    }

    fn step(&mut self, op: &'db Op) -> Choices {
        let value = match *op {
            Op::Constant(constant) => self.constant(constant),
            Op::Absent(absence, lack) => self.absent_for(absence, lack),
            Op::Unknown(sort) => self.unknown(sort),
            Op::Regex(matches_anything) => {
                let value = self.unknown(Some(Sort::Object));
                self[value].is_examined = matches_anything;
                value
            }
            Op::Thrown => self.thrown(),
            Op::Base | Op::Module(_) => self.unknown(Some(Sort::Object)),
            Op::Class(_) => self.unknown(Some(Sort::Function)),
            Op::Global(name) => {
                self.note_unlisted(self.at, self.implied_use(Sink::Operand, false));
                self.global(name)
            }
            Op::Parameter(position) => self.parameter(position),
            Op::This => self.root(Root::This),
            Op::Function(function) => self.closure(function, None),
            Op::Allocate(ref made) => self.allocate(made),
            Op::Read(slot) => return self.read_variable(slot),
            Op::Load { object, key } => return self.load_op(object, key),
            Op::Next { source, part } => return self.next(source, part),
            Op::Call(ref call) => return self.call(call),
            Op::Suspend(value) => return self.suspend(value),
            Op::Test(test, value) => {
                let holds = self.test_op(test, value);
                return self.boolean(holds);
            }
            Op::Not(value) => {
                let holds = self.test_op(strait_ops::Test::Truthy, value);
                return self.boolean(!holds);
            }
            Op::Compare(comparison, left, right) => {
                let holds = self.compare(comparison, left, right);
                return self.boolean(holds);
            }
            Op::TypeOf(value) => self.add_value(Kind::TypeOf(value)),
            Op::Add(left, right) => self.sum(left, right),
            Op::Label(label) => return self.arrive(label),
            _ => {
                self.perform(op);
                return Choices::new();
            }
        };
        one(value)
    }

    /// An operation that gives no value.
    fn perform(&mut self, op: &Op) {
        match *op {
            Op::Assign(slot, value) => {
                if self.links.target(self.at) == Some(Target::Constant) {
                    let name = self.body.locals[slot.index()].variable.name;
                    self.report_here(Source::Constant, name, self.implied_use(Sink::Operand, false));
                }
                let (cell, mut value) = (self.slot_cell(slot), self.temp(value));
                if self.body.kind == BodyKind::TopLevel
                    && self.links.variables[slot.index()].content == Content::Outside
                {
                    self.escape(&value);
                    value = one(self.unknown(None));
                }
                // What a block declares is seen only by the runs that get here.
                let is_declaration =
                    self.at.0.checked_sub(1).is_some_and(|before| self.body.ops[before as usize] == Op::Declare(slot));
                let is_lexical = self.links.variables[slot.index()].kind != strait_ops::VariableKind::Var;
                if is_declaration && is_lexical && !self.is_shared(cell) {
                    self.cells[cell.index()].choices = value;
                } else {
                    self.write(cell, value);
                }
            }
            Op::Store { object, key, value } => self.store_op(object, key, value),
            Op::Use { value, sink, trust } => {
                let usage = Usage { sink, trust, witness: self.here() };
                self.note_unlisted(value, usage);
                let value = self.temp(value);
                self.require(&value, usage);
            }
            Op::Escape(value) | Op::Attach(value) => {
                let value = self.temp(value);
                self.escape(&value);
            }
            Op::Jump(to, value) => {
                for (when, value) in value.map(|value| self.temp(value)).unwrap_or_default() {
                    let when = self.conditions.and(when, self.reach);
                    self.arrivals[to.index()].1.push((when, value));
                }
                self.jump(Cond::TRUE, to);
            }
            Op::Branch { test, value, when, to } => {
                let holds = self.test_op(test, value);
                self.jump(if when { holds } else { !holds }, to);
            }
            Op::Fork(to) => {
                let taken = self.fork();
                self.jump(taken, to);
            }
            Op::Unenumerable(value, to) => {
                let absent = self.any(&self.temp(value), &|run, value| run.nullish(value));
                self.jump(absent, to);
            }
            Op::Resume { entered, to } => self.jump(self.arrivals[entered.index()].0, to),
            Op::Unmatched { is_switch: true } => self.unswitched = self.conditions.or(self.unswitched, self.reach),
            Op::Unmatched { .. } => self.unmatched = self.conditions.or(self.unmatched, self.reach),
            Op::Repeat { end } => self.repeat(self.at, end),
            Op::Forget { start, end } => self.forget(start, end),
            Op::Return(value) => {
                let (value, result) = (self.temp(value), std::mem::take(&mut self.result));
                self.result = self.overlay(self.reach, &value, &result);
                self.returned = self.conditions.or(self.returned, self.reach);
            }
            Op::Stop => self.reach = Cond::FALSE,
            _ => {}
        }
    }

    fn jump(&mut self, taken: Cond, to: Label) {
        let jumping = self.conditions.and(self.reach, taken);
        self.arrivals[to.index()].0 = self.conditions.or(self.arrivals[to.index()].0, jumping);
        self.reach = self.conditions.and(self.reach, !taken);
    }

    fn arrive(&mut self, label: Label) -> Choices {
        self.reach = self.conditions.or(self.reach, self.arrivals[label.index()].0);
        let brought = std::mem::take(&mut self.arrivals[label.index()].1);
        self.tidy(brought)
    }

    fn temp(&self, temp: Temp) -> Choices {
        Choices::from_slice(&self.temps[temp.index()])
    }

    fn here(&self) -> Witness {
        Witness { at: self.at, inner: None }
    }

    fn tick(&mut self) -> u32 {
        self.clock += 1;
        self.clock
    }

    /// Does something in just some of the runs that get here.
    fn only_if<R>(&mut self, cond: Cond, work: impl FnOnce(&mut Self) -> R) -> Option<R> {
        let (outer, inner) = (self.reach, self.conditions.and(self.reach, cond));
        if !inner.is_possible() {
            return None;
        }
        self.reach = inner;
        let result = work(self);
        self.reach = if self.reach == inner {
            outer
        } else {
            let others = self.conditions.and(outer, !cond);
            self.conditions.or(others, self.reach)
        };
        Some(result)
    }

    fn absent_for(&mut self, absence: Absence, lack: Lack) -> ValueId {
        let name = match self.body.ops.get(self.at.index() + 1) {
            Some(&Op::Assign(slot, _)) => self.body.locals[slot.index()].variable.name,
            Some(&Op::Store { key: Key::Name(name), .. }) => name,
            _ => Name::default(),
        };
        let mut value = self.absent(Source::of(lack), absence, name);
        let before = self.at.index().checked_sub(3).map(|first| &self.body.ops[first..self.at.index()]);
        if let Some([Op::Branch { value: tested, .. }, Op::Jump(_, Some(kept)), Op::Label(_)]) = before
            && tested == kept
            && lack == Lack::Written
        {
            value = self.amended(value, |it| it.origin.doubt = Some(Doubt::Fallback));
        }
        if let Lack::ShortCircuit(tested) = lack {
            // An absent value that a `?.` meets keeps its own origin, which says more.
            let causes = self.restricted(&self.temp(tested));
            self[value].causes = causes.iter().map(|it| it.1).collect();
        }
        value
    }

    fn parameter(&mut self, position: u32) -> ValueId {
        let value = self.root(Root::Parameter(position));
        match (position, self.links.context) {
            (0, Some(Model::Continues(Settled::Rejected))) => self[value].proven = Union::all(),
            (1, _) if self.links.is_completion => {
                let origin = Origin::local(Source::ErrorIgnored, Name::default());
                self.suspect(value, origin, self.here());
            }
            _ => {}
        }
        value
    }

    /// Code may throw anything, but does not throw nothing.
    fn thrown(&mut self) -> ValueId {
        let value = self.unknown(None);
        self[value].proven = Union::all();
        value
    }

    fn boolean(&mut self, holds: Cond) -> Choices {
        let (yes, no) =
            (self.constant(strait_ops::Constant::Boolean(true)), self.constant(strait_ops::Constant::Boolean(false)));
        match holds {
            Cond::TRUE => one(yes),
            Cond::FALSE => one(no),
            _ => smallvec![(holds, yes), (!holds, no)],
        }
    }

    /// A use that no operation spells out, such as a library's of its argument.
    fn implied_use(&self, sink: Sink, is_caught: bool) -> Usage {
        Usage { sink, trust: strait_ops::Trust { is_asserted: false, is_caught }, witness: self.here() }
    }
}
