//! A domain whose types are sets of small numbers.
//!
//! It knows `x = 1`, `x++`, `x === 1` and `switch (x)`. `stop()` never returns, a `switch (y)` covers every value, and
//! any other call or an `await` adds 9 to the set. An arrow function inherits what is known, and no other function does.

use std::cell::{Cell, RefCell};
use std::fmt;

use strait_flow::{
    Assignment, Chains, Container, Cuts, Demotion, Domain, Entry, FlowGraph, FlowId, FlowKind, JoinTypes, PathId,
    Reach, Target, Test, VariableModel,
};
use strait_hir::{BinaryOp, Expr, ExprId, FunctionKind, Literal, Node, StmtKind, Unit};

type Model = VariableModel<Numbers>;

/// Bit `n` stands for the number `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Numbers(u64);

const ANY: Numbers = Numbers(u64::MAX);

/// Prints `1 2`, or `not 1 2` for a set that has the largest numbers.
impl fmt::Display for Numbers {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let list =
            |bits: u64| (0..64).filter(|n| bits >> n & 1 == 1).map(|n| n.to_string()).collect::<Vec<_>>().join(" ");
        match self.0 {
            0 => f.write_str("none"),
            u64::MAX => f.write_str("any"),
            bits if bits.leading_ones() > 0 => write!(f, "not {}", list(!bits)),
            bits => f.write_str(&list(bits)),
        }
    }
}

pub struct Toy<'a> {
    unit: &'a Unit,
    pub graph: &'a FlowGraph,
    path: PathId,
    chains: Chains<Numbers>,
    /// How often the evaluator has asked what a node does.
    pub transfers: Cell<usize>,
    /// The type after each write, apart from those that were rolled back.
    pub learnt: RefCell<Vec<Numbers>>,
}

impl<'a> Toy<'a> {
    pub fn new(unit: &'a Unit, graph: &'a FlowGraph, path: PathId) -> Self {
        Toy { unit, graph, path, chains: Chains::default(), transfers: Cell::default(), learnt: RefCell::default() }
    }

    fn is_subject(&self, expr: ExprId) -> bool {
        self.graph.paths.of(expr) == Some(self.path)
    }

    fn is_named(&self, expr: ExprId, name: &str) -> bool {
        matches!(self.unit[expr], Expr::Ident(ident) if ident.name == name)
    }

    fn bits(&self, expr: ExprId) -> u64 {
        if let Expr::Literal(Literal::Number(bits)) = self.unit[expr] {
            1 << f64::from_bits(bits) as u32
        } else {
            ANY.0
        }
    }

    fn written(&self, target: ExprId, before: &dyn Fn() -> Model) -> Model {
        let Some(Node::Expr(write)) = self.unit.parent(target.into()) else { return self.widest() };
        let ty = Numbers(if let Expr::Assign { value, .. } = self.unit[write] {
            self.bits(value)
        } else {
            before().ty.0 << 1
        });
        self.learnt.borrow_mut().push(ty);
        Model::assigned(ty).promoted(ty, self)
    }
}

impl JoinTypes<Numbers> for Toy<'_> {
    fn chains(&self) -> &Chains<Numbers> {
        &self.chains
    }

    fn declared(&self) -> Numbers {
        ANY
    }

    fn union(&self, types: &[Numbers]) -> Numbers {
        Numbers(types.iter().fold(0, |all, ty| all | ty.0))
    }

    fn covers(&self, wide: Numbers, narrow: Numbers) -> bool {
        narrow.0 & !wide.0 == 0
    }
}

impl Cuts for Toy<'_> {
    fn reach_past(&self, node: FlowId) -> Reach {
        match *self.graph.kind(node) {
            FlowKind::Call { expr, .. } if matches!(&self.unit[expr], Expr::Call(call) if self.is_named(call.callee, "stop")) => {
                Reach::AfterCall
            }
            FlowKind::Case { switch, .. } if matches!(self.unit[switch].kind, StmtKind::Switch { subject, .. } if self.is_named(subject, "y")) => {
                Reach::PastExhaustiveSwitch
            }
            _ => Reach::Reachable,
        }
    }
}

impl Domain for Toy<'_> {
    type Type = Numbers;

    fn cuts(&self) -> &dyn Cuts {
        self
    }

    fn entry(&self, start: FlowId) -> Entry<Numbers> {
        match self.graph.container(start) {
            Container::Function(function) if self.unit[function].kind == FunctionKind::Arrow => Entry::Inherited,
            _ => Entry::Known(Model::assigned(ANY)),
        }
    }

    fn transfer(&self, node: FlowId, before: &dyn Fn() -> Model) -> Model {
        self.transfers.set(self.transfers.get() + 1);
        let changed = |change: &dyn Fn(u64) -> u64| {
            let model = before();
            model.promoted(Numbers(change(model.ty.0)), self)
        };
        match *self.graph.kind(node) {
            FlowKind::Declare(_) => Model { assignment: Assignment::Unassigned, ..Model::assigned(Numbers(0)) },
            FlowKind::Assign(Target::Expr(target)) if self.is_subject(target) => {
                Model { demotion: Some(Demotion::Write(node)), ..self.written(target, before) }
            }
            FlowKind::Condition { expr, test }
                if let Expr::Binary { op: BinaryOp::StrictEqual, left, right } = self.unit[expr]
                    && self.is_subject(left) =>
            {
                changed(&|bits| bits & if test == Test::Truthy { self.bits(right) } else { !self.bits(right) })
            }
            FlowKind::Case { switch, first, end }
                if let StmtKind::Switch { ref cases, .. } = self.unit[switch].kind =>
            {
                let tested = if first < end { &cases[first as usize..end as usize] } else { cases };
                let listed = tested.iter().fold(0, |all, case| all | self.bits(case.test.unwrap()));
                changed(&|bits| bits & if first < end { listed } else { !listed })
            }
            FlowKind::Call { .. } | FlowKind::Suspend(_) => changed(&|bits| bits | 1 << 9),
            _ => before(),
        }
    }

    fn join(&self, models: &[Model]) -> Model {
        Model::join(models, self).unwrap()
    }

    fn widest(&self) -> Model {
        Model { assignment: Assignment::Maybe, ..Model::assigned(ANY) }
    }

    fn checkpoint(&self) -> usize {
        self.learnt.borrow().len()
    }

    fn roll_back(&self, checkpoint: usize) {
        self.learnt.borrow_mut().truncate(checkpoint);
    }
}
