//! The flow of expressions.

use strait_hir::{
    AssignOp, BinaryOp, CallKind, Chain, Expr, ExprId, FunctionRef, JsxTag, Literal, LogicalOp, MemberKind, Modifiers,
    UnaryOp,
};

use super::{Builder, Routes};
use crate::{FlowId, FlowKind, Target, Test, with_stack};

/// Where a test leads.
#[derive(Default)]
pub(super) struct Branches {
    pub passed: Routes,
    pub failed: Routes,
}

/// What it takes to pass.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    IsTruthy,
    IsPresent,
}

impl Builder<'_> {
    pub(super) fn branch(&mut self, test: ExprId) -> Branches {
        self.ask(test, Question::IsTruthy)
    }

    fn ask(&mut self, expr: ExprId, question: Question) -> Branches {
        self.graph.at_expr.insert(expr, self.current);
        with_stack(|| match self.unit[expr] {
            Expr::Unary { op: UnaryOp::Not, operand }
                if question == Question::IsTruthy && !matches!(self.unit[operand], Expr::Literal(_)) =>
            {
                let Branches { passed, failed } = self.branch(operand);
                Branches { passed: failed, failed: passed }
            }
            Expr::Logical { op, left, right } if question == Question::IsTruthy || op == LogicalOp::Coalesce => {
                self.short_circuit(op, left, question, |this| this.ask(right, question))
            }
            Expr::Assign { op: AssignOp::Logical(op), target, value } if question == Question::IsTruthy => self
                .short_circuit(op, target, question, |this| {
                    this.expr(value);
                    this.write(target);
                    this.split(expr, question)
                }),
            _ if chain_of(&self.unit[expr]) != Chain::None => {
                let skipped = self.chain_link(expr, false);
                let mut branches = self.split(expr, question);
                branches.failed.extend(skipped);
                branches
            }
            _ => {
                self.expr(expr);
                self.split(expr, question)
            }
        })
    }

    /// Tests an expression that has been evaluated.
    fn split(&mut self, expr: ExprId, question: Question) -> Branches {
        let before = self.current;
        let (pass, fail) = if question == Question::IsTruthy {
            (Test::Truthy, Test::Falsy)
        } else {
            (Test::NonNullish, Test::Nullish)
        };
        let [passed, failed] = [pass, fail].map(|test| match (&self.unit[expr], test) {
            (Expr::Literal(Literal::Boolean(false)), Test::Truthy)
            | (Expr::Literal(Literal::Boolean(true)), Test::Falsy) => self.add(FlowKind::Dead, before),
            _ => self.add(FlowKind::Condition { expr, test }, before),
        });
        self.mention_tests(expr, &[passed, failed]);
        Branches { passed: vec![passed], failed: vec![failed] }
    }

    fn short_circuit(
        &mut self,
        op: LogicalOp,
        left: ExprId,
        question: Question,
        right: impl FnOnce(&mut Self) -> Branches,
    ) -> Branches {
        let Branches { passed, failed } =
            self.ask(left, if op == LogicalOp::Coalesce { Question::IsPresent } else { Question::IsTruthy });
        let (onward, mut settled) = match op {
            LogicalOp::And => (passed, Branches { failed, passed: Vec::new() }),
            LogicalOp::Coalesce if question == Question::IsTruthy => {
                self.current = self.join(passed);
                (failed, self.split(left, question))
            }
            LogicalOp::Or | LogicalOp::Coalesce => (failed, Branches { passed, failed: Vec::new() }),
        };
        self.current = self.join(onward);
        let rest = right(self);
        settled.passed.extend(rest.passed);
        settled.failed.extend(rest.failed);
        settled
    }

    /// Evaluates an optional chain up to and including one link, and gives the routes that skip that link.
    fn chain_link(&mut self, link: ExprId, is_statement: bool) -> Routes {
        let expr = &self.unit[link];
        let object = match *expr {
            Expr::Property { object, .. } | Expr::Element { object, .. } | Expr::NonNull { value: object, .. } => {
                object
            }
            Expr::Call(ref call) => call.callee,
            _ => return Vec::new(),
        };
        let skipped = if chain_of(expr) == Chain::Optional {
            let branches = self.ask(object, Question::IsPresent);
            self.current = self.join(branches.passed);
            branches.failed
        } else if chain_of(&self.unit[object]) == Chain::None {
            self.expr(object);
            Vec::new()
        } else {
            with_stack(|| self.chain_link(object, false))
        };
        self.finish_link(link, is_statement);
        skipped
    }

    /// What a property access or a call does once its object or callee has been evaluated.
    fn finish_link(&mut self, link: ExprId, is_statement: bool) {
        match self.unit[link] {
            Expr::Element { index, .. } => {
                self.graph.at_expr.insert(link, self.current);
                self.expr(index);
            }
            Expr::Call(ref call) => {
                self.graph.at_expr.insert(link, self.current);
                self.exprs(&call.args);
                self.call(link, is_statement && call.kind == CallKind::Plain);
            }
            _ => {
                self.graph.at_expr.insert(link, self.current);
            }
        }
    }

    fn call(&mut self, expr: ExprId, is_statement: bool) {
        let kind = FlowKind::Call { expr, is_statement };
        let grows_array = matches!(&self.unit[expr], Expr::Call(call) if matches!(self.unit[call.callee], Expr::Property { name, .. } if name == "push" || name == "unshift"));
        let node = if is_statement || grows_array { self.change(kind) } else { self.step(kind) };
        self.graph.effects.push(node);
        self.mention_call(expr, node, is_statement);
        self.note_callbacks(expr, node);
    }

    fn note_callbacks(&mut self, expr: ExprId, node: FlowId) {
        let Expr::Call(call) = &self.unit[expr] else { return };
        let makes_promise = call.kind == CallKind::New
            && matches!(self.unit[call.callee], Expr::Ident(class) if class.name == "Promise" && class.binding.is_none());
        for &argument in &call.args {
            let Expr::Function(FunctionRef::Inline(function)) = self.unit[argument] else { continue };
            self.graph.callbacks.insert(function, node);
            if makes_promise && !self.unit[function].modifiers.intersects(Modifiers::ASYNC | Modifiers::GENERATOR) {
                self.graph.executors.insert(node, function);
                self.executors.insert(function);
            }
        }
    }

    pub(super) fn suspend(&mut self, expr: ExprId) {
        let node = self.step(FlowKind::Suspend(expr));
        self.graph.effects.push(node);
    }

    /// Evaluates an expression whose value is not used.
    pub(super) fn discarded(&mut self, expr: ExprId) {
        self.evaluate(expr, true);
    }

    pub(super) fn expr(&mut self, expr: ExprId) {
        self.evaluate(expr, false);
    }

    fn evaluate(&mut self, expr: ExprId, is_statement: bool) {
        self.graph.at_expr.insert(expr, self.current);
        with_stack(|| self.evaluate_parts(expr, is_statement));
    }

    fn evaluate_parts(&mut self, expr: ExprId, is_statement: bool) {
        let unit = self.unit;
        let changes = self.changes;
        match unit[expr] {
            _ if chain_of(&unit[expr]) != Chain::None => {
                let mut routes = self.chain_link(expr, is_statement);
                routes.push(self.current);
                self.current = self.join_as(routes, changes == self.changes);
            }
            Expr::Logical { .. } | Expr::Assign { op: AssignOp::Logical(_), .. } => {
                let is_coalescing = matches!(unit[expr], Expr::Logical { op: LogicalOp::Coalesce, .. });
                let Branches { mut passed, failed } =
                    self.ask(expr, if is_coalescing { Question::IsPresent } else { Question::IsTruthy });
                passed.extend(failed);
                self.current = self.join_as(passed, changes == self.changes);
            }
            Expr::Conditional { test, then, otherwise } => {
                let Branches { passed, failed } = self.branch(test);
                let routes = [(passed, then), (failed, otherwise)].map(|(routes, value)| {
                    self.current = self.join(routes);
                    self.expr(value);
                    self.current
                });
                self.current = self.join_as(routes.into(), changes == self.changes);
            }
            Expr::Property { object, .. } | Expr::Element { object, .. } => {
                self.expr(object);
                self.finish_link(expr, false);
            }
            Expr::Call(ref call) => match unit[call.callee] {
                Expr::Function(FunctionRef::Inline(function)) if call.kind == CallKind::Plain => {
                    self.exprs(&call.args);
                    self.graph.at_expr.insert(call.callee, self.current);
                    if unit[function].modifiers.intersects(Modifiers::ASYNC | Modifiers::GENERATOR) {
                        self.function(FunctionRef::Inline(function));
                        self.call(expr, false);
                    } else {
                        self.inline_function(function);
                    }
                }
                _ => {
                    self.expr(call.callee);
                    self.finish_link(expr, is_statement);
                }
            },
            Expr::Assign { op: AssignOp::Plain, target, value }
                if matches!(unit[target], Expr::Array(_) | Expr::Object(_)) =>
            {
                self.expr(value);
                self.destructure(target);
            }
            Expr::Assign { target, value, .. } => {
                self.exprs(&[target, value]);
                self.write(target);
            }
            Expr::Update(operand, _) | Expr::Unary { op: UnaryOp::Delete, operand } => {
                self.expr(operand);
                if matches!(unit[expr], Expr::Update(..)) || matches!(unit[operand], Expr::Property { .. }) {
                    self.write(operand);
                } else if matches!(unit[operand], Expr::Element { .. }) {
                    // To tsc, deleting an element is no write, so only a track of all effects meets it.
                    let node = self.step(FlowKind::Assign(Target::Expr(operand)));
                    self.graph.effects.push(node);
                }
            }
            Expr::Binary { op: BinaryOp::Comma, left, right } => {
                [left, right].into_iter().for_each(|side| self.discarded(side))
            }
            Expr::Binary { left, right, .. } => self.exprs(&[left, right]),
            Expr::Template { values: ref operands, .. }
            | Expr::Array(ref operands)
            | Expr::Import { args: ref operands, .. } => self.exprs(operands),
            Expr::Object(ref members) => members.iter().for_each(|&member| self.object_member(member)),
            Expr::Function(function) => self.function(function),
            Expr::Class(class) => self.class(class),
            Expr::Jsx(ref element) => {
                if let JsxTag::Component(tag) = element.tag {
                    self.expr(tag);
                }
                self.expr(element.attributes);
            }
            Expr::Await(value) | Expr::Yield { value: Some(value), .. } => {
                self.expr(value);
                self.suspend(expr);
            }
            Expr::Yield { value: None, .. } => self.suspend(expr),
            Expr::Unary { operand: value, .. } | Expr::Spread(value) | Expr::AsConst(value) => self.expr(value),
            Expr::Cast { value, .. }
            | Expr::Satisfies { value, .. }
            | Expr::NonNull { value, .. }
            | Expr::Instantiate { value, .. } => self.expr(value),
            _ => {}
        }
    }

    /// Evaluates and writes the target of an assignment, which may be a pattern.
    pub(super) fn destructure(&mut self, target: ExprId) {
        let unit = self.unit;
        self.graph.at_expr.insert(target, self.current);
        with_stack(|| match unit[target] {
            Expr::Array(ref elements) => elements.iter().for_each(|&element| self.destructure(element)),
            Expr::Object(ref members) => {
                for &member in members {
                    self.key(unit[member].key);
                    if let MemberKind::Property { init: Some(inner), .. } | MemberKind::Spread(inner) =
                        unit[member].kind
                    {
                        self.destructure(inner);
                    }
                }
            }
            Expr::Spread(inner) => self.destructure(inner),
            Expr::Assign { op: AssignOp::Plain, target: inner, value } => {
                self.expr(value);
                self.destructure(inner);
            }
            _ => {
                self.expr(target);
                self.write(target);
            }
        });
    }

    fn write(&mut self, target: ExprId) {
        let is_member = matches!(self.unit[target], Expr::Property { .. } | Expr::Element { .. });
        if is_member || self.graph.paths.of(target).is_some() {
            let node = self.change(FlowKind::Assign(Target::Expr(target)));
            self.graph.effects.extend(is_member.then_some(node));
            self.mention_write(target, node);
        }
    }
}

fn chain_of(expr: &Expr) -> Chain {
    match expr {
        Expr::Property { chain, .. } | Expr::Element { chain, .. } | Expr::NonNull { chain, .. } => *chain,
        Expr::Call(call) => call.chain,
        _ => Chain::None,
    }
}
