//! Walks a body and lists what is wrong in it. Only a definite "no" from the solver is a problem.

mod assignments;
mod calls;
mod control;
mod operands;
mod problem;
mod reads;

use std::cell::RefCell;

use strait_hir::{Anchor, Expr, ExprId, Node};
use strait_solver::{Reason, Relation, Type, Verdict};

pub use self::problem::{Early, Operand, Problem, ProblemKind, Site, Summary, Use};
use crate::checker::Checker;

struct Verifier<'c, 'db> {
    checker: &'c Checker<'db>,
    summary: RefCell<Summary>,
}

impl<'db> std::ops::Deref for Verifier<'_, 'db> {
    type Target = Checker<'db>;

    fn deref(&self) -> &Checker<'db> {
        self.checker
    }
}

impl Checker<'_> {
    pub(super) fn verify(&self) -> Summary {
        if self.unit.is_ambient {
            return Summary::default();
        }
        let verifier = Verifier { checker: self, summary: RefCell::default() };
        self.unit.exprs.iter().for_each(|(expr, _)| verifier.visit(expr, Verifier::expr));
        self.unit.declarators.iter().for_each(|(declarator, _)| verifier.visit(declarator, Verifier::declarator));
        self.unit.stmts.iter().for_each(|(stmt, _)| verifier.visit(stmt, Verifier::statement));
        self.unit.functions.iter().for_each(|(function, _)| verifier.visit(function, Verifier::function));
        self.unit.classes.iter().for_each(|(class, _)| verifier.visit(class, Verifier::class));
        self.policy.review(self.view(), &mut verifier.summary.borrow_mut().problems);
        verifier.unreachable_code();
        verifier.count_reads();
        verifier.summary.into_inner()
    }

    /// Every read of an identifier or of `a.b`, operands first.
    pub(super) fn reads(&self) -> impl Iterator<Item = ExprId> {
        let is_read = |&expr: &ExprId| {
            matches!(self.unit[expr], Expr::Ident(_) | Expr::Property { .. })
                && self.graph().at_expr(expr).is_some()
                && self.usage(expr) != crate::checker::expr::Usage::Write
                && !self.names_exported_type(expr)
        };
        self.unit.exprs.iter().map(|entry| entry.0).filter(is_read)
    }

    /// In `export default Name`, the name may be that of a type.
    fn names_exported_type(&self, expr: ExprId) -> bool {
        matches!(self.parent(expr), Some(Node::Stmt(stmt)) if matches!(self.unit[stmt].kind, strait_hir::StmtKind::Export(_)))
            && self.type_of(expr) == Type::unresolved(Reason::MissingName)
    }
}

impl Verifier<'_, '_> {
    fn problem(&self, kind: ProblemKind, anchor: Anchor) {
        self.summary.borrow_mut().problems.push(Problem { kind, anchor, extent: None });
    }

    /// Verifies a node, and notes it if one of its questions goes past the budget.
    fn visit<N: Copy + Into<Node>>(&self, node: N, verify: fn(&Self, N)) {
        let refusals = self.state.refusals();
        verify(self, node);
        if self.state.refusals() != refusals {
            self.past_limit(node.into());
        }
    }

    fn past_limit(&self, node: Node) {
        let anchor = if matches!(node, Node::Expr(_)) { Anchor::Whole(node) } else { Anchor::Name(node) };
        self.summary.borrow_mut().past_limit.get_or_insert(anchor);
    }

    /// Gives the problems that `verify` finds their [extent](Problem::extent).
    fn somewhere_in(&self, extent: Option<ExprId>, verify: impl FnOnce()) {
        let before = self.summary.borrow().problems.len();
        verify();
        self.summary.borrow_mut().problems[before..].iter_mut().for_each(|problem| problem.extent = extent);
    }

    /// Whether a verdict is an error. One that is not decided is counted instead.
    fn is_error(&self, verdict: Verdict) -> bool {
        self.summary.borrow_mut().undecided += u32::from(!verdict.is_decided());
        verdict == Verdict::No
    }

    fn is_refused(&self, given: Type, expected: Type) -> bool {
        !given.is_unresolved()
            && !expected.is_unresolved()
            && self.is_error(self.solver().relate(given, expected, Relation::Assignable))
    }

    fn expr(&self, expr: ExprId) {
        if self.graph().at_expr(expr).is_none() {
            return;
        }
        match self.unit[expr] {
            Expr::Ident(ident) => self.ident(expr, ident),
            Expr::Property { object, name, .. } => self.property(expr, object, name),
            Expr::Element { object, index, .. } => self.element(expr, object, index),
            Expr::Call(_) | Expr::Jsx(_) => self.call(expr),
            Expr::Unary { op, operand } => self.unary_operand(op, operand),
            Expr::Update(operand, _) => self.numeric_operand(operand, Operand::Only),
            Expr::Binary { op, left, right } => self.binary_operands(expr, op, left, right),
            Expr::Assign { op, target, value } => self.assignment(expr, op, target, value),
            Expr::Spread(value) if self.usage(expr) == crate::checker::expr::Usage::Read => {
                self.iterable(value, strait_solver::Protocol::Sync)
            }
            Expr::Yield { value, delegates } => self.yielded(expr, value, delegates),
            _ => {}
        }
    }

    fn count_reads(&self) {
        let mut counts = [0; Reason::ALL.len()];
        let mut reads = 0;
        for read in self.reads() {
            reads += 1;
            let Some(reason) = self.type_of(read).reason() else { continue };
            counts[reason as usize] += 1;
            if reason == Reason::Budget {
                self.past_limit(read.into());
            }
        }
        let mut summary = self.summary.borrow_mut();
        summary.reads = reads;
        summary.unresolved = Reason::ALL
            .iter()
            .zip(counts)
            .filter(|entry| entry.1 > 0)
            .map(|(reason, count)| (reason.describe(), count))
            .collect();
    }
}

fn whole(expr: ExprId) -> Anchor {
    Anchor::Whole(expr.into())
}
