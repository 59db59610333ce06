//! The flow of statements and declarations.

use strait_hir::{
    Catch, DeclaratorId, DeclaratorKind, ExprId, ForEachKind, ForTarget, FunctionRef, Name, Pat, PatId, StmtId,
    StmtKind, SwitchCase,
};

use super::{Builder, JumpKind, JumpTarget, Routes};
use crate::{FlowId, FlowKind, Path, Target, with_stack};

impl Builder<'_> {
    pub(super) fn statements(&mut self, stmts: &[StmtId]) {
        stmts.iter().for_each(|&stmt| self.statement(stmt));
    }

    pub(super) fn statement(&mut self, stmt: StmtId) {
        with_stack(|| self.labeled_statement(stmt, Vec::new()));
    }

    fn labeled_statement(&mut self, stmt: StmtId, mut labels: Vec<Name>) {
        let unit = self.unit;
        self.graph.at_stmt.insert(stmt, self.current);
        match unit[stmt].kind {
            StmtKind::Empty | StmtKind::Debugger | StmtKind::TypeDeclaration(_) | StmtKind::Item(_) => {}
            StmtKind::Expr(expr) => self.discarded(expr),
            StmtKind::Export(expr) => self.expr(expr),
            StmtKind::Variables(ref declarators) => {
                declarators.iter().for_each(|&declarator| self.variable(declarator))
            }
            StmtKind::Function(function) => self.function(FunctionRef::Inline(function)),
            StmtKind::Class(class) => self.class(class),
            StmtKind::Enum(id) => unit[id].members.iter().for_each(|&member| self.object_member(member)),
            StmtKind::Block(ref body) => self.statements(body),
            StmtKind::If { test, then, otherwise } => {
                let branches = self.branch(test);
                self.current = self.join(branches.passed);
                self.statement(then);
                let after_then = self.current;
                self.current = self.join(branches.failed);
                otherwise.into_iter().for_each(|otherwise| self.statement(otherwise));
                self.current = self.join(vec![after_then, self.current]);
            }
            StmtKind::While { test, body } => self.repeat(labels, |this| {
                let exits = this.enter_if(Some(test));
                this.loop_body(body);
                exits
            }),
            StmtKind::DoWhile { body, test } => self.repeat(labels, |this| {
                this.loop_body(body);
                this.enter_if(Some(test))
            }),
            StmtKind::For { init, test, update, body } => {
                init.into_iter().for_each(|init| self.statement(init));
                self.repeat(labels, |this| {
                    let exits = this.enter_if(test);
                    this.loop_body(body);
                    update.into_iter().for_each(|update| this.expr(update));
                    exits
                });
            }
            StmtKind::ForEach { kind, target, source, body } => {
                self.expr(source);
                self.repeat(labels, |this| this.iteration(kind, target, source, body));
            }
            StmtKind::Switch { subject, ref cases } => self.switch(stmt, subject, cases),
            StmtKind::Try { body, catch, finally } => self.try_statement(body, catch, finally),
            StmtKind::Return(value) => {
                value.into_iter().for_each(|value| self.expr(value));
                let route = self.end_route();
                self.frame.returns.push(route);
            }
            StmtKind::Throw(value) => {
                self.expr(value);
                let route = self.end_route();
                if self.frame.swallows_throws && self.frame.throws.is_none() {
                    self.frame.returns.push(route);
                }
            }
            StmtKind::Break(label) => self.jump(label, |kind| kind != JumpKind::Labeled, |target| &mut target.breaks),
            StmtKind::Continue(label) => {
                self.jump(label, |kind| kind == JumpKind::Loop, |target| &mut target.continues)
            }
            StmtKind::Labeled { label, body } => {
                labels.push(label);
                let mut routes = self.with_target(JumpKind::Labeled, vec![label], |this| {
                    with_stack(|| this.labeled_statement(body, labels))
                });
                routes.push(self.current);
                self.current = self.join(routes);
            }
            StmtKind::With { object, body } => {
                self.expr(object);
                self.statement(body);
            }
        }
    }

    /// Gives the routes that break out.
    fn with_target(&mut self, kind: JumpKind, labels: Vec<Name>, build: impl FnOnce(&mut Self)) -> Routes {
        self.frame.targets.push(JumpTarget { kind, labels, breaks: Vec::new(), continues: Vec::new() });
        build(self);
        self.frame.targets.pop().map_or_else(Vec::new, |target| target.breaks)
    }

    fn jump(
        &mut self,
        label: Option<Name>,
        is_default: fn(JumpKind) -> bool,
        routes: fn(&mut JumpTarget) -> &mut Routes,
    ) {
        let is_meant =
            |target: &JumpTarget| label.map_or(is_default(target.kind), |label| target.labels.contains(&label));
        if let Some(at) = self.frame.targets.iter().rposition(is_meant) {
            let route = self.end_route();
            routes(&mut self.frame.targets[at]).push(route);
        }
    }

    /// `build` goes once round the loop, and gives the routes that leave it.
    fn repeat(&mut self, labels: Vec<Name>, build: impl FnOnce(&mut Self) -> Routes) {
        let head = self.next_id();
        let outer = self.frame.current_loop.replace(head);
        self.advance(FlowKind::Loop { back_edges: Box::new([]), last: head });
        let mut exits = Vec::new();
        let breaks = self.with_target(JumpKind::Loop, labels, |this| exits = build(this));
        let is_taken = self.graph.nodes[self.current].jumps == self.graph.nodes[head].jumps;
        let last = FlowId::from_raw((self.graph.nodes.len() as u32 - 1).into());
        self.graph.nodes[head].kind =
            FlowKind::Loop { back_edges: is_taken.then_some(self.current).into_iter().collect(), last };
        self.frame.current_loop = outer;
        exits.extend(breaks);
        self.current = self.join(exits);
    }

    /// Goes on where `test` has passed, and gives the routes where it has failed.
    fn enter_if(&mut self, test: Option<ExprId>) -> Routes {
        let Some(test) = test else { return Vec::new() };
        let branches = self.branch(test);
        self.current = self.join(branches.passed);
        branches.failed
    }

    fn loop_body(&mut self, body: StmtId) {
        self.statement(body);
        let mut routes =
            self.frame.targets.last_mut().map_or_else(Vec::new, |target| std::mem::take(&mut target.continues));
        routes.push(self.current);
        self.current = self.join(routes);
    }

    fn iteration(&mut self, kind: ForEachKind, target: ForTarget, source: ExprId, body: StmtId) -> Routes {
        let exits = vec![self.current];
        match kind {
            ForEachKind::In => {
                let node = self.advance(FlowKind::Enumerate(source));
                self.mention_test(source, node);
            }
            ForEachKind::AwaitOf => self.suspend(source),
            ForEachKind::Of => {}
        }
        match target {
            ForTarget::Declaration(declarator) => self.pattern(self.unit[declarator].pat, true),
            ForTarget::Expr(expr) => self.destructure(expr),
        }
        self.loop_body(body);
        exits
    }

    fn switch(&mut self, switch: StmtId, subject: ExprId, cases: &[SwitchCase]) {
        self.expr(subject);
        let before = self.current;
        let enter = |this: &mut Self, first: usize, end: usize| {
            let node = this.add(FlowKind::Case { switch, first: first as u32, end: end as u32 }, before);
            this.mention_switch(subject, cases, node);
            node
        };
        let mut falling = None;
        let mut routes = self.with_target(JumpKind::Switch, Vec::new(), |this| {
            let mut first = 0;
            for (at, case) in cases.iter().enumerate() {
                this.current = before;
                case.test.into_iter().for_each(|test| this.expr(test));
                if case.body.is_empty() && at + 1 < cases.len() {
                    continue;
                }
                let entered = enter(this, first, at + 1);
                this.current = this.join(falling.into_iter().chain([entered]).collect());
                this.statements(&case.body);
                if at + 1 < cases.len() {
                    this.graph.fallthroughs.insert((switch, at as u32), this.current);
                }
                (first, falling) = (at + 1, Some(this.current));
            }
        });
        routes.extend(falling);
        if cases.iter().all(|case| case.test.is_some()) {
            routes.push(enter(self, 0, 0));
        }
        self.current = self.join(routes);
    }

    fn try_statement(&mut self, body: StmtId, catch: Option<Catch>, finally: Option<StmtId>) {
        let outer_throws = self.frame.throws.replace(vec![self.current]);
        let earlier_jumps: Vec<usize> = self.jump_routes().map(|routes| routes.len()).collect();
        self.statement(body);
        let mut completed = vec![self.current];
        if let Some(catch) = catch {
            let thrown = self.frame.throws.take().unwrap_or_default();
            self.current = self.join(thrown);
            self.frame.throws = Some(vec![self.current]);
            catch.param.into_iter().for_each(|param| self.pattern(self.unit[param].pat, false));
            self.statement(catch.body);
            completed.push(self.current);
        }
        let thrown = std::mem::replace(&mut self.frame.throws, outer_throws).unwrap_or_default();
        self.current = self.join(completed);
        let Some(finally) = finally else {
            self.frame.throws.iter_mut().for_each(|outer| outer.extend(&thrown));
            return;
        };
        // Each way of leaving the block is joined on its own, since each goes its own way afterwards.
        let jumps: Vec<Routes> =
            self.jump_routes().zip(earlier_jumps).map(|(routes, earlier)| routes.split_off(earlier)).collect();
        let jumps: Vec<Option<FlowId>> =
            jumps.into_iter().map(|routes| (!routes.is_empty()).then(|| self.join(routes))).collect();
        let (completed, thrown) = (self.current, self.join(thrown));
        let all = self.join(jumps.iter().flatten().copied().chain([completed, thrown]).collect());
        // A node of its own, so that it comes after every way in.
        let entry = self.add(FlowKind::Join { routes: Box::new([all]), is_pure: false }, all);
        self.current = entry;
        self.statement(finally);
        let exit = self.current;
        let leave = |this: &mut Self, from: FlowId| this.add(FlowKind::Finally { entry, exit }, from);
        let jumps: Vec<Option<FlowId>> = jumps.into_iter().map(|from| from.map(|from| leave(self, from))).collect();
        self.jump_routes().zip(jumps).for_each(|(routes, route)| routes.extend(route));
        if self.frame.throws.is_some() {
            let rethrown = leave(self, thrown);
            self.frame.throws.iter_mut().for_each(|outer| outer.push(rethrown));
        }
        self.current = leave(self, completed);
    }

    fn jump_routes(&mut self) -> impl Iterator<Item = &mut Routes> {
        self.frame
            .targets
            .iter_mut()
            .flat_map(|target| [&mut target.breaks, &mut target.continues])
            .chain([&mut self.frame.returns])
    }

    fn variable(&mut self, id: DeclaratorId) {
        let declarator = &self.unit[id];
        declarator.init.into_iter().for_each(|init| self.expr(init));
        self.pattern(declarator.pat, declarator.init.is_some());
        if let (None, DeclaratorKind::Let, Pat::Name { binding, .. }) =
            (declarator.init, declarator.kind, &self.unit[declarator.pat])
        {
            let (node, path) =
                (self.advance(FlowKind::Declare(declarator.pat)), self.graph.paths.intern(Path::Local(*binding)));
            self.graph.mentions.entry(path).or_default().tests.push(node);
        }
    }

    pub(super) fn parameter(&mut self, id: DeclaratorId) {
        let parameter = &self.unit[id];
        self.exprs(&parameter.decorators);
        self.default_value(parameter.init);
        self.pattern(parameter.pat, false);
    }

    pub(super) fn default_value(&mut self, value: Option<ExprId>) {
        let Some(value) = value else { return };
        let skipped = self.current;
        self.expr(value);
        self.current = self.join(vec![skipped, self.current]);
    }

    fn pattern(&mut self, pat: PatId, is_write: bool) {
        self.graph.at_pat.insert(pat, self.current);
        match &self.unit[pat] {
            Pat::Name { binding, .. } if is_write => {
                let (node, path) =
                    (self.change(FlowKind::Assign(Target::Pat(pat))), self.graph.paths.intern(Path::Local(*binding)));
                self.graph.mentions.entry(path).or_default().writes.push(node);
            }
            Pat::Object(elements) | Pat::Array(elements) => {
                for element in elements {
                    self.key(element.key);
                    self.default_value(element.default);
                    with_stack(|| self.pattern(element.pat, is_write));
                }
            }
            Pat::Name { .. } | Pat::Missing => {}
        }
    }
}
