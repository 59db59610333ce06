//! One function's operations, as a walk against their order needs them.

use std::ops::Index;
use std::sync::Arc;

use strait_db::Db;
use strait_hir::{Chain, Expr, ExprId, Modifiers, Name, Node, UnitId};
use strait_models::Model;
use strait_ops::{Body, Call, CallKind, Constant, FuncId, Key, Op, Sink, Temp, Term, Variable, unit_ops};

use super::scan::Absences;
use super::{At, Path, Selector, Spot};
use crate::callees::{Known, Links, Resolver, Target, links};

/// How many members and calls deep an expression is resolved.
const MAX_TERM: u32 = 8;

pub(super) struct Code<'db> {
    db: &'db dyn Db,
    pub function: FuncId,
    pub body: &'db Body,
    pub links: &'db Links,
    sites: &'db [Node],
    /// The operations that jump to each label.
    jumps: Vec<Vec<Temp>>,
}

/// What a temporary was read from.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Place {
    pub root: Root,
    pub path: Path,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Root {
    Variable(Variable),
    This,
    Global(Name),
    Value(Temp),
}

impl Index<Temp> for Code<'_> {
    type Output = Op;

    fn index(&self, op: Temp) -> &Op {
        &self.body.ops[op.index()]
    }
}

impl<'db> Code<'db> {
    pub fn of(db: &'db dyn Db, function: FuncId) -> Option<Code<'db>> {
        let (ops, links) = (unit_ops(db, function.unit(db)), links(db, function).as_ref()?);
        let body = ops.body(function)?;
        let mut jumps = vec![Vec::new(); body.labels as usize];
        for (at, op) in (0..).zip(&body.ops) {
            if let Op::Jump(to, _)
            | Op::Branch { to, .. }
            | Op::Fork(to)
            | Op::Unenumerable(_, to)
            | Op::Resume { to, .. } = op
            {
                jumps[to.index()].push(Temp(at));
            }
        }
        Some(Code { db, function, body, links, sites: ops.sites(function), jumps })
    }

    pub fn at(&self, op: Temp) -> At {
        At { function: self.function, op }
    }

    pub fn spot(&self, op: Temp) -> Spot {
        (self.function.unit(self.db), self.sites[op.index()])
    }

    pub fn ops(&self) -> impl DoubleEndedIterator<Item = (Temp, &'db Op)> + use<'db> {
        self.body.ops.iter().enumerate().map(|(at, op)| (Temp(at as u32), op))
    }

    pub fn calls(&self) -> impl Iterator<Item = (Temp, &'db Call)> + use<'db> {
        self.ops().filter_map(|(at, op)| if let Op::Call(call) = op { Some((at, &**call)) } else { None })
    }

    pub fn jumps_to(&self, op: Temp) -> &[Temp] {
        if let Op::Label(label) = self[op] { &self.jumps[label.index()] } else { &[] }
    }

    /// Each with what the test just before its jump has ruled out, as for the `a` of `a ?? b`.
    pub fn values_brought_to(&self, label: Temp) -> Vec<(Temp, Absences)> {
        let brought = |&jump: &Temp| {
            let Op::Jump(_, Some(value)) = self[jump] else { return None };
            Some(match self[Temp(jump.0 - 1)] {
                Op::Branch { test, value: tested, when, .. } if tested == value => {
                    (value, Absences::ruled_out(test, !when))
                }
                _ => (value, Absences::NONE),
            })
        };
        self.jumps_to(label).iter().filter_map(brought).collect()
    }

    /// Whether some run gets to an operation.
    pub fn reaches(&self, end: Temp) -> bool {
        let mut reached = vec![false; end.index() + 1];
        for (at, _) in self.ops().take(reached.len()) {
            let falls =
                at.0 == 0 || reached[at.index() - 1] && !matches!(self[Temp(at.0 - 1)], Op::Jump(..) | Op::Stop);
            reached[at.index()] = falls || self.jumps_to(at).iter().any(|jump| reached[jump.index()]);
        }
        reached[end.index()]
    }

    pub fn variable(&self, op: Temp) -> Option<Variable> {
        let (Op::Read(slot) | Op::Assign(slot, _) | Op::Declare(slot)) = self[op] else { return None };
        Some(self.body.locals[slot.index()].variable)
    }

    pub fn selector(&self, key: Key) -> Selector {
        match key {
            Key::Name(name) => Selector::Name(name),
            Key::Computed(key) => match self[key] {
                Op::Constant(Constant::Number(bits)) => Selector::Name(f64::from_bits(bits).to_string().into()),
                Op::Constant(Constant::String(name)) => Selector::Name(name),
                _ => Selector::Any(self.variable(key)),
            },
        }
    }

    pub fn place(&self, mut value: Temp) -> Place {
        let mut path = Path::new();
        let root = loop {
            match self[value] {
                Op::Load { object, key } if path.len() < super::MAX_PATH => {
                    path.insert(0, self.selector(key));
                    value = object;
                }
                Op::Read(slot) => break Root::Variable(self.body.locals[slot.index()].variable),
                Op::This => break Root::This,
                Op::Global(name) => break Root::Global(name),
                _ => break Root::Value(value),
            }
        };
        Place { root, path }
    }

    /// The last name in the expression.
    pub fn name(&self, value: Temp) -> Option<Name> {
        match self[value] {
            Op::Load { key: Key::Name(name), .. } | Op::Global(name) => Some(name),
            _ => self.variable(value).map(|variable| variable.name),
        }
    }

    pub fn known(&self, value: Temp) -> Known {
        match self.links.target(value) {
            Some(Target::Function(function) | Target::Bound(function)) if matches!(self[value], Op::Load { .. }) => {
                Known::Function(function)
            }
            _ => Resolver::new(self.db).term(&self.term(value, MAX_TERM)),
        }
    }

    /// The project's function that a value is, also once it is bound.
    pub fn function_of(&self, value: Temp) -> Option<FuncId> {
        match (&self[value], self.model(value)) {
            (Op::Call(call), Some(Model::Bind)) => self.function_of(call.receiver?),
            _ if let Known::Function(function) | Known::Bound(function) = self.known(value) => Some(function),
            _ => None,
        }
    }

    pub fn model(&self, call: Temp) -> Option<Model> {
        match self.links.target(call)? {
            Target::Model(model) => Some(model),
            Target::MapLookup => Some(Model::GetsEntry),
            _ => None,
        }
    }

    fn term(&self, value: Temp, depth: u32) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return Term::Unknown };
        match self[value] {
            Op::Function(function) => Term::Function(function),
            Op::Class(class) => Term::Class(class),
            Op::This => Term::This(self.body.this),
            Op::Global(name) => Term::Global(name),
            Op::Module(specifier) => Term::Module(self.function.file(self.db), specifier),
            Op::Read(slot) => Term::Variable(self.body.locals[slot.index()].variable),
            Op::Load { object, key: Key::Name(name) } => self.term(object, depth).member(name),
            Op::Suspend(Some(promise)) => self.term(promise, depth),
            Op::Call(ref call) if call.kind == CallKind::New => self.term(call.callee, depth).instance(),
            Op::Call(ref call) => {
                let first = call.arguments.first().map_or(Term::Unknown, |&first| self.term(first, depth));
                Term::Call(Arc::new((self.term(call.callee, depth), first)))
            }
            _ => Term::Unknown,
        }
    }

    /// A function that uses `arguments` has its parameters as unknown values.
    pub fn position_of_parameter(&self, db: &dyn Db, op: Temp) -> Option<u32> {
        let (unit, node) = self.spot(op);
        let unit = strait_hir::unit(db, unit);
        let Some(Node::Declarator(parameter)) = unit.parent(node).filter(|_| matches!(node, Node::Pat(_))) else {
            return None;
        };
        let Some(Node::Function(function)) = unit.parent(parameter.into()) else { return None };
        let position = unit[function].params.iter().position(|&it| it == parameter)?;
        (!unit[parameter].modifiers.contains(Modifiers::REST)).then_some(position as u32)
    }
}

/// The operations of a unit with their nodes, function by function.
fn ops_of(db: &dyn Db, unit: UnitId) -> impl Iterator<Item = (At, &Op, Node)> {
    let ops = unit_ops(db, unit);
    ops.functions.iter().flat_map(move |&function| {
        let own = ops.body(function).into_iter().flat_map(|body| &body.ops).zip(ops.sites(function));
        (0..).zip(own).map(move |(at, (op, &node))| (At { function, op: Temp(at) }, op, node))
    })
}

pub(super) fn call_of(db: &dyn Db, unit: UnitId, call: ExprId) -> Option<At> {
    ops_of(db, unit).find(|&(_, op, node)| node == call.into() && matches!(op, Op::Call(_))).map(|found| found.0)
}

/// The temporary that holds an expression's value, or the one that a pattern takes apart.
pub(super) fn value_of(db: &dyn Db, id: UnitId, node: Node) -> Option<At> {
    let unit = strait_hir::unit(db, id);
    let used = ops_of(db, id).find_map(|(at, op, site)| match *op {
        Op::Use { value, sink, .. } if site == node && sink != Sink::Operand => Some(At { op: value, ..at }),
        _ => None,
    });
    let Node::Expr(mut expr) = node else { return used };
    while let Expr::Cast { value, .. }
    | Expr::AsConst(value)
    | Expr::Satisfies { value, .. }
    | Expr::NonNull { value, .. } = unit[expr]
    {
        expr = value;
    }
    let is_value = |op: &Op| !matches!(op, Op::Use { .. } | Op::Branch { .. } | Op::Jump(..) | Op::Escape(_));
    let mut own = ops_of(db, id).filter(|&(_, op, site)| site == expr.into() && is_value(op));
    used.or_else(|| match unit[expr] {
        Expr::Logical { left, .. } => {
            ops_of(db, id).filter(|it| it.2 == left.into() && matches!(it.1, Op::Label(_))).last().map(|it| it.0)
        }
        Expr::Conditional { .. } => own.last().map(|it| it.0),
        Expr::Assign { value, .. } | Expr::Spread(value) => value_of(db, id, value.into()),
        _ => {
            let first = own.find(|it| !matches!(it.1, Op::Label(_)))?.0;
            let is_chain = match &unit[expr] {
                Expr::Property { chain, .. } | Expr::Element { chain, .. } => *chain != Chain::None,
                Expr::Call(call) => call.chain != Chain::None,
                _ => false,
            };
            // The label at which a whole chain ends follows its last link and a jump.
            let end = own.find(|it| is_chain && it.0.op.0 == first.op.0 + 2);
            Some(end.map_or(first, |it| it.0))
        }
    })
}
