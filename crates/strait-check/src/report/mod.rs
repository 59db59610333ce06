//! Walks a unit and reports what is wrong in it. Only a definite "no" from the solver is an error.

mod assignments;
mod calls;
mod control;
mod early;
mod operands;
mod reads;

use std::cell::RefCell;

use strait_hir::{Anchor, Expr, ExprId, Node, StmtId, UnitId};
use strait_solver::{Reason, Relation, Type, Verdict};

use crate::checker::Checker;

/// What checking one unit finds. Holds no text positions.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// The first and last statement of each stretch that is never reached, whatever the options say.
    pub dead_code: Vec<(StmtId, StmtId)>,
    /// How many reads the unit has, and how many of them are unresolved, by reason.
    pub reads: u32,
    pub unresolved: Vec<(&'static str, u32)>,
    /// How many values and calls were let through because it could not be decided whether they fit.
    pub undecided: u32,
}

/// An error, under the code that tsc has for it.
#[derive(Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: u32,
    pub message: String,
    pub anchor: Anchor,
    /// The literal or call that is wrong, where versions of tsc differ on which of its lines to blame.
    pub extent: Option<ExprId>,
    pub notes: Vec<Note>,
}

/// Another place that explains a diagnostic.
#[derive(Debug, PartialEq, Eq)]
pub struct Note {
    pub unit: UnitId,
    pub anchor: Anchor,
    pub text: String,
}

struct Reporter<'c, 'db> {
    checker: &'c Checker<'db>,
    findings: RefCell<Findings>,
}

impl<'db> std::ops::Deref for Reporter<'_, 'db> {
    type Target = Checker<'db>;

    fn deref(&self) -> &Checker<'db> {
        self.checker
    }
}

impl Checker<'_> {
    pub(crate) fn report(&self) -> Findings {
        let reporter = Reporter { checker: self, findings: RefCell::default() };
        if self.unit.is_ambient
            || self.unit.exprs.is_empty() && self.unit.functions.is_empty() && self.unit.classes.is_empty()
        {
            return Findings::default();
        }
        self.unit.exprs.iter().for_each(|(expr, _)| reporter.expr(expr));
        self.unit.declarators.iter().for_each(|(declarator, _)| reporter.declarator(declarator));
        self.unit.stmts.iter().for_each(|(stmt, _)| reporter.statement(stmt));
        self.unit.functions.iter().for_each(|(function, _)| reporter.function(function));
        self.unit.classes.iter().for_each(|(class, _)| reporter.class(class));
        if self.is_deep() {
            reporter.early_reads();
        }
        reporter.unreachable_code();
        reporter.count_reads();
        reporter.findings.into_inner()
    }

    /// Every read of an identifier or of `a.b`, operands first.
    pub(crate) fn reads(&self) -> impl Iterator<Item = ExprId> {
        let is_read = |&expr: &ExprId| {
            matches!(self.unit[expr], Expr::Ident(_) | Expr::Property { .. })
                && self.graph().at_expr(expr).is_some()
                && self.usage(expr) != crate::infer::Usage::Write
                && !self.names_exported_type(expr)
        };
        self.unit.exprs.iter().map(|entry| entry.0).filter(is_read)
    }

    /// In `export default Name`, the name may be that of a type.
    fn names_exported_type(&self, expr: ExprId) -> bool {
        matches!(self.parent(expr), Some(Node::Stmt(stmt)) if matches!(self.unit[stmt].kind, strait_hir::StmtKind::Export(_)))
            && self.type_of(expr) == Type::unresolved(Reason::MissingName)
    }

    /// The source of a dotted name.
    pub(crate) fn spelling(&self, expr: ExprId) -> Option<String> {
        const MOST_PARTS: usize = 8;
        let mut parts = Vec::new();
        let mut expr = expr;
        while let Expr::Property { object, name, .. } = self.unit[expr]
            && parts.len() < MOST_PARTS
        {
            parts.push(name.as_str());
            expr = object;
        }
        parts.push(match self.unit[expr] {
            Expr::Ident(ident) => ident.name.as_str(),
            Expr::This if !parts.is_empty() => "this",
            _ => return None,
        });
        parts.reverse();
        Some(parts.join("."))
    }
}

impl Reporter<'_, '_> {
    fn error(&self, code: u32, anchor: Anchor, message: String) {
        self.error_with(code, anchor, message, Vec::new());
    }

    fn error_with(&self, code: u32, anchor: Anchor, message: String, notes: Vec<Note>) {
        self.findings.borrow_mut().diagnostics.push(Diagnostic { code, message, anchor, extent: None, notes });
    }

    /// Gives the errors of `report` their [extent](Diagnostic::extent).
    fn somewhere_in(&self, extent: Option<ExprId>, report: impl FnOnce()) {
        let before = self.findings.borrow().diagnostics.len();
        report();
        self.findings.borrow_mut().diagnostics[before..].iter_mut().for_each(|error| error.extent = extent);
    }

    /// Whether a verdict is an error. One that is not decided is counted instead.
    fn is_error(&self, verdict: Verdict) -> bool {
        self.findings.borrow_mut().undecided += u32::from(!verdict.is_decided());
        verdict == Verdict::No
    }

    fn is_refused(&self, given: Type, expected: Type) -> bool {
        !given.is_unresolved()
            && !expected.is_unresolved()
            && self.is_error(self.solver().relate(given, expected, Relation::Assignable))
    }

    fn show(&self, ty: Type) -> String {
        format!("`{}`", self.solver().display(ty))
    }

    /// How a message refers to an expression.
    fn mention(&self, expr: ExprId) -> String {
        self.spelling(expr).map_or_else(|| "this value".into(), |spelling| format!("`{spelling}`"))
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
            Expr::Update(operand, _) => self.numeric_operand(operand, 2356),
            Expr::Binary { op, left, right } => self.binary_operands(expr, op, left, right),
            Expr::Assign { op, target, value } => self.assignment(expr, op, target, value),
            Expr::Spread(value) if self.usage(expr) == crate::infer::Usage::Read => {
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
            self.type_of(read).reason().into_iter().for_each(|reason| counts[reason as usize] += 1);
        }
        let mut findings = self.findings.borrow_mut();
        findings.reads = reads;
        findings.unresolved = Reason::ALL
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
