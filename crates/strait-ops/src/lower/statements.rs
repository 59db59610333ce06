//! Statements. A loop is one round, which stands for any; its end leads on to what follows the loop.

use strait_hir::{
    BinaryOp, Catch, Expr, ExprId, ForEachKind, ForTarget, FunctionRef, LogicalOp, Name, Node, Pat, StmtId, StmtKind,
    SwitchCase, UnitKind,
};
use strait_syntax::ensure_stack;

use super::Lowerer;
use super::places::Binding;
use crate::*;

/// A statement that a jump may leave.
pub(super) enum Exit {
    Loop {
        names: Vec<Name>,
        end: Label,
        next: Label,
    },
    Switch(Label),
    Labeled(Name, Label),
    Catch(Label),
    /// The jumps that have to run it first, each with a label of its own.
    Finally(Vec<(Label, Destination)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Destination {
    Break(Option<Name>),
    Continue(Option<Name>),
    Throw,
    Caller,
}

impl Lowerer<'_> {
    pub(super) fn block(&mut self, statements: &[StmtId]) {
        self.hoist(statements);
        statements.iter().for_each(|&statement| self.statement(statement));
    }

    pub(super) fn statement(&mut self, id: StmtId) {
        ensure_stack(|| match self.unit[id].kind {
            StmtKind::Empty | StmtKind::Debugger | StmtKind::TypeDeclaration(_) | StmtKind::Enum(_) => {}
            StmtKind::Expr(expr) => _ = self.expr(expr),
            StmtKind::Export(expr) => {
                let value = self.expr(expr);
                self.emit(Op::Escape(value), id);
            }
            StmtKind::Variables(ref all) => all.iter().for_each(|&declarator| self.declarator(declarator)),
            StmtKind::Function(function) => _ = self.function(FunctionRef::Inline(function)),
            StmtKind::Class(class) => _ = self.class(class),
            StmtKind::Item(item) if item.kind(self.db) == UnitKind::Class => self.class_item(item, id.into()),
            StmtKind::Item(_) => {}
            StmtKind::Block(ref all) => self.block(all),
            StmtKind::If { test, then, otherwise } => self.if_statement(id, test, then, otherwise),
            StmtKind::While { test, body } => self.repeat(id, body, Some(test), |_| {}, |_, _| {}),
            StmtKind::DoWhile { body, test } => {
                self.repeat(id, body, None, |_| {}, |this, end| this.jump_if(test, false, end));
            }
            StmtKind::For { init, test, update, body } => {
                init.into_iter().for_each(|init| self.statement(init));
                self.repeat(id, body, test, |_| {}, |this, _| update.into_iter().for_each(|it| _ = this.expr(it)));
            }
            StmtKind::ForEach { kind, target, source, body } => self.for_each(id, kind, target, source, body),
            StmtKind::Switch { subject, ref cases } => self.switch(id, subject, cases),
            StmtKind::Try { body, catch, finally } => self.try_statement(id, body, catch, finally),
            StmtKind::Return(value) => self.give_back(value, id.into()),
            StmtKind::Throw(value) => {
                let value = self.expr(value);
                self.emit(Op::Escape(value), id);
                self.leave(Destination::Throw, id.into());
            }
            StmtKind::Break(label) => self.leave(Destination::Break(label), id.into()),
            StmtKind::Continue(label) => self.leave(Destination::Continue(label), id.into()),
            StmtKind::Labeled { label, body } => {
                let end = self.label();
                self.within(Exit::Labeled(label, end), |this| this.statement(body));
                self.place_label(end, id);
            }
            // Any name in its body may be a member of the object.
            StmtKind::With { object, .. } => _ = self.expr(object),
        })
    }

    fn within(&mut self, exit: Exit, lower: impl FnOnce(&mut Self)) -> Option<Exit> {
        self.frame.exits.push(exit);
        lower(self);
        self.frame.exits.pop()
    }

    pub(super) fn give_back(&mut self, expr: Option<ExprId>, site: Node) {
        let value = match expr {
            Some(expr) => self.expr(expr),
            None => self.undefined(Lack::NoResult, site),
        };
        if let Some(expr) = expr.filter(|_| !matches!(self.frame.ops[value.index()], Op::Absent(..))) {
            let term = self.term(expr);
            let is_same = self.frame.result.as_ref().is_none_or(|known| *known == term);
            self.frame.result = Some(if is_same { term } else { Term::Unknown });
        }
        self.emit(Op::Return(value), site);
        self.leave(Destination::Caller, site);
    }

    fn leave(&mut self, destination: Destination, site: Node) {
        let labels = &mut self.frame.labels;
        let to = self.frame.exits.iter_mut().rev().find_map(|exit| match (exit, destination) {
            (Exit::Finally(waiting), _) => Some(match waiting.iter().find(|it| it.1 == destination) {
                Some(&(label, _)) => label,
                None => {
                    *labels += 1;
                    waiting.push((Label(*labels - 1), destination));
                    Label(*labels - 1)
                }
            }),
            (Exit::Catch(to), Destination::Throw) => Some(*to),
            (Exit::Loop { end, .. } | Exit::Switch(end), Destination::Break(None)) => Some(*end),
            (Exit::Labeled(own, end), Destination::Break(Some(name))) if *own == name => Some(*end),
            (Exit::Loop { names, next, .. }, Destination::Continue(name)) => {
                name.is_none_or(|name| names.contains(&name)).then_some(*next)
            }
            _ => None,
        });
        self.emit(to.map_or(Op::Stop, |to| Op::Jump(to, None)), site);
    }

    fn if_statement(&mut self, id: StmtId, test: ExprId, then: StmtId, otherwise: Option<StmtId>) {
        let second = self.label();
        self.jump_if(test, false, second);
        self.statement(then);
        let is_last_case = otherwise.is_none() && self.is_else(id) && self.tells_cases_apart(test);
        if otherwise.is_none() && !is_last_case {
            self.place_label(second, id);
            return;
        }
        let end = self.label();
        self.emit(Op::Jump(end, None), id);
        self.place_label(second, id);
        match otherwise {
            Some(otherwise) => self.statement(otherwise),
            None => _ = self.emit(Op::Unmatched { is_switch: false }, id),
        }
        self.place_label(end, id);
    }

    fn is_else(&self, id: StmtId) -> bool {
        matches!(self.unit.parent(id.into()), Some(Node::Stmt(outer))
            if matches!(self.unit[outer].kind, StmtKind::If { otherwise, .. } if otherwise == Some(id)))
    }

    /// Whether a test picks one of several cases, as opposed to asking about a range.
    fn tells_cases_apart(&self, mut test: ExprId) -> bool {
        use BinaryOp::*;
        while let Expr::Logical { op: LogicalOp::Or | LogicalOp::And, left, .. } = self.unit[test] {
            test = left;
        }
        !matches!(self.unit[test], Expr::Binary { op: Less | LessOrEqual | Greater | GreaterOrEqual, .. })
    }

    fn repeat(
        &mut self,
        id: StmtId,
        body: StmtId,
        test: Option<ExprId>,
        before: impl FnOnce(&mut Self),
        after: impl FnOnce(&mut Self, Label),
    ) {
        let (end, next) = (self.label(), self.label());
        let start = self.emit(Op::Stop, id);
        let is_endless = |test| matches!(self.unit[test], Expr::Literal(_));
        let ends_by_itself = match self.unit[id].kind {
            StmtKind::DoWhile { .. } => false,
            StmtKind::ForEach { .. } => true,
            _ => test.is_some_and(|test| !is_endless(test)),
        };
        match test {
            Some(test) => self.jump_if(test, false, end),
            None if ends_by_itself => _ = self.emit(Op::Fork(end), id),
            None => {}
        }
        before(self);
        let named = |node: &Node| match *node {
            Node::Stmt(it) if let StmtKind::Labeled { label, .. } = self.unit[it].kind => Some(label),
            _ => None,
        };
        let outer = std::iter::successors(self.unit.parent(id.into()), |&node| self.unit.parent(node));
        let names = outer.map_while(|node| named(&node)).collect();
        self.within(Exit::Loop { names, end, next }, |this| this.statement(body));
        self.place_label(next, id);
        after(self, end);
        let last = self.here();
        self.frame.ops[start.index()] = Op::Repeat { end: last };
        // Further rounds may follow, and the last of them leaves the loop.
        let is_do = matches!(self.unit[id].kind, StmtKind::DoWhile { .. });
        self.emit(if ends_by_itself || is_do { Op::Forget { start, end: last } } else { Op::Stop }, id);
        self.place_label(end, id);
    }

    fn for_each(&mut self, id: StmtId, kind: ForEachKind, target: ForTarget, collection: ExprId, body: StmtId) {
        let source = self.expr(collection);
        let part = if kind == ForEachKind::In { Part::Key } else { Part::Element };
        let skip = self.label();
        match part {
            Part::Element => self.use_value(source, Sink::Iterate, collection),
            // An absent object has no keys, and that is no error.
            Part::Key => _ = self.emit(Op::Unenumerable(source, skip), collection),
        }
        let before = |this: &mut Self| {
            if kind == ForEachKind::AwaitOf {
                this.emit(Op::Suspend(None), id);
            }
            let value = this.emit(Op::Next { source, part }, collection);
            match target {
                ForTarget::Declaration(it) => this.bind(this.unit[it].pat, value, Term::Unknown, Binding::Declaration),
                ForTarget::Expr(target) => this.assign_to(target, value),
            }
        };
        self.repeat(id, body, None, before, |_, _| {});
        self.place_label(skip, id);
    }

    fn switch(&mut self, id: StmtId, subject: ExprId, cases: &[SwitchCase]) {
        let (subject, end) = (self.expr(subject), self.label());
        let labels: Vec<Label> = cases.iter().map(|_| self.label()).collect();
        cases.iter().for_each(|case| self.hoist(&case.body));
        for (test, &to) in cases.iter().zip(&labels).filter_map(|(case, label)| Some((case.test?, label))) {
            let value = self.expr(test);
            let op = match self.frame.ops[value.index()] {
                Op::Absent(absence, _) => Op::Test(Test::Is(absence), subject),
                _ => Op::Compare(Comparison::Equal, subject, value),
            };
            let value = self.emit(op, test);
            self.emit(Op::Branch { test: Test::Truthy, value, when: true, to }, test);
        }
        self.emit(Op::Unmatched { is_switch: true }, id);
        let default = cases.iter().position(|case| case.test.is_none());
        self.emit(Op::Jump(default.map_or(end, |at| labels[at]), None), id);
        self.within(Exit::Switch(end), |this| {
            for (case, &label) in cases.iter().zip(&labels) {
                this.place_label(label, id);
                case.body.iter().for_each(|&statement| this.statement(statement));
            }
        });
        self.place_label(end, id);
    }

    fn try_statement(&mut self, id: StmtId, body: StmtId, catch: Option<Catch>, finally: Option<StmtId>) {
        let Some(finally) = finally else { return self.try_and_catch(id, body, catch) };
        let exit = self.within(Exit::Finally(Vec::new()), |this| this.try_and_catch(id, body, catch));
        let Some(Exit::Finally(waiting)) = exit else { return };
        let start = self.label();
        for &(label, _) in &waiting {
            self.emit(Op::Jump(start, None), id);
            self.place_label(label, id);
        }
        self.place_label(start, id);
        self.statement(finally);
        let onward: Vec<Label> = waiting.iter().map(|_| self.label()).collect();
        waiting.iter().zip(&onward).for_each(|(&(entered, _), &to)| _ = self.emit(Op::Resume { entered, to }, id));
        let end = self.label();
        self.emit(Op::Jump(end, None), id);
        for (&(_, destination), &label) in waiting.iter().zip(&onward) {
            self.place_label(label, id);
            self.leave(destination, id.into());
        }
        self.place_label(end, id);
    }

    /// With no `catch`, what is thrown goes on outwards.
    fn try_and_catch(&mut self, id: StmtId, body: StmtId, catch: Option<Catch>) {
        let StmtKind::Block(statements) = &self.unit[body].kind else { return };
        let (failed, caught, end) = (self.label(), self.label(), self.label());
        let was_caught = self.frame.is_caught;
        self.frame.is_caught |= catch.is_some_and(|catch| self.drops_error(catch));
        // What comes before the first call is taken to run.
        let certain = statements.iter().position(|&it| self.may_throw(it)).unwrap_or(0);
        let mut start = self.here();
        self.hoist(statements);
        self.within(Exit::Catch(caught), |this| {
            statements[..certain].iter().for_each(|&statement| this.statement(statement));
            start = this.emit(Op::Fork(failed), id);
            statements[certain..].iter().for_each(|&statement| this.statement(statement));
        });
        self.frame.is_caught = was_caught;
        let last = self.emit(Op::Jump(end, None), id);
        self.place_label(failed, id);
        self.emit(Op::Forget { start, end: last }, id);
        self.place_label(caught, id);
        match catch {
            Some(Catch { param, body }) => {
                if let Some(param) = param {
                    let error = self.emit(Op::Thrown, param);
                    self.bind(self.unit[param].pat, error, Term::Unknown, Binding::Parameter);
                }
                self.statement(body);
            }
            None => self.leave(Destination::Throw, id.into()),
        }
        self.place_label(end, id);
    }

    fn exprs_in(&self, statement: StmtId) -> impl Iterator<Item = &Expr> {
        self.unit[statement].exprs.clone().map(|raw| &self.unit[ExprId::from_raw(raw.into())])
    }

    fn may_throw(&self, statement: StmtId) -> bool {
        self.exprs_in(statement).any(|expr| matches!(expr, Expr::Call(_) | Expr::Await(_) | Expr::Require(_)))
    }

    fn drops_error(&self, catch: Catch) -> bool {
        let Some(param) = catch.param else { return true };
        let Pat::Name { binding, .. } = self.unit[self.unit[param].pat] else { return false };
        !self.exprs_in(catch.body).any(|expr| matches!(expr, Expr::Ident(it) if it.binding == Some(binding)))
    }
}
