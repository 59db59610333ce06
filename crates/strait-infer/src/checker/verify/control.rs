//! Errors in how control flows: returns, dead code, fall-through and fields that a constructor leaves unset.

use strait_flow::Reach;
use strait_hir::{
    Anchor, Body, ClassId, DeclaratorKind, Expr, ExprId, ForEachKind, ForTarget, FunctionId, FunctionKind, MemberKind,
    Modifiers, Root, StmtId, StmtKind,
};
use strait_solver::{Protocol, Tags, Type};

use super::{ProblemKind, Use, Verifier, whole};

impl Verifier<'_, '_> {
    pub(super) fn statement(&self, stmt: StmtId) {
        match self.unit[stmt].kind {
            StmtKind::ForEach { kind, target, source, .. } => {
                if kind != ForEachKind::In {
                    self.present(source, self.type_of(source), Use::Value);
                    self.iterable_type(
                        whole(source),
                        self.usable(self.type_of(source)),
                        if kind == ForEachKind::Of { Protocol::Sync } else { Protocol::Async },
                    );
                }
                if let (ForTarget::Expr(target), false) = (target, kind == ForEachKind::In) {
                    self.destructuring(target);
                }
            }
            StmtKind::Switch { subject, ref cases } => {
                let tested = self.type_of(subject);
                for (case, at) in cases.iter().zip(0..) {
                    if let Some(test) = case.test.filter(|&test| !self.may_be_equal(tested, self.type_of(test))) {
                        let kind = ProblemKind::CaseNeverTaken { subject, tested, case: self.type_of(test) };
                        self.problem(kind, whole(test));
                    }
                    let falls_through =
                        || self.graph().fallthrough(stmt, at).is_some_and(|end| self.reach(end) == Reach::Reachable);
                    if self.env.options.no_fallthrough_cases_in_switch && falls_through() {
                        self.problem(ProblemKind::FallsThrough, Anchor::Case(stmt, at));
                    }
                }
            }
            _ => {}
        }
    }

    /// What a `return` in the function has to give, if that is written.
    fn returned_type(&self, id: FunctionId) -> Option<Type> {
        let modifiers = self.unit[id].modifiers;
        let mut ty = self.written_result(id)?;
        if modifiers.contains(Modifiers::GENERATOR) {
            ty = self.generator_types(id, ty).map_or(Type::INVALID, |types| types.returns);
        }
        Some(if modifiers.contains(Modifiers::ASYNC) { self.solver().awaited_plain(ty) } else { ty })
    }

    pub(super) fn function(&self, id: FunctionId) {
        let function = &self.unit[id];
        if function.body == Body::None
            || matches!(function.kind, FunctionKind::Constructor | FunctionKind::Setter | FunctionKind::StaticBlock)
        {
            return;
        }
        let expected = self.returned_type(id);
        if let Some(expected) = expected.filter(|expected| !expected.is_any_like()) {
            if let Body::Expr(value) = function.body {
                self.returned(id, value, expected, whole(value));
            }
            for &stmt in &function.return_stmts {
                match self.unit[stmt].kind {
                    StmtKind::Return(Some(value)) => self.returned(id, value, expected, Anchor::Name(stmt.into())),
                    _ if self.is_strict() => {
                        self.assignable(None, Type::UNDEFINED, expected, Anchor::Name(stmt.into()))
                    }
                    _ => {}
                }
            }
        }
        if (expected.is_some() || self.env.options.no_implicit_returns)
            && self.runs_off_end(id)
            && !self.may_leave_unseen(id)
        {
            self.missing_return(id, expected);
        }
    }

    /// Whether each way to a function's end is past a call that may never return, for all that can be told.
    fn may_leave_unseen(&self, id: FunctionId) -> bool {
        let graph = self.graph();
        let mut left = Vec::from_iter(graph.function(id).map(|flow| flow.end));
        while let Some(node) = left.pop() {
            match graph.kind(node) {
                strait_flow::FlowKind::Join { routes, .. } => left.extend(routes.iter()),
                _ if self.may_have_left_before(node) || self.reach(node) != Reach::Reachable => {}
                _ => return false,
            }
        }
        true
    }

    /// Each branch of a conditional expression is reported on its own.
    fn returned(&self, id: FunctionId, value: ExprId, expected: Type, anchor: Anchor) {
        if let Expr::Conditional { then, otherwise, .. } = self.unit[value] {
            return [then, otherwise]
                .into_iter()
                .for_each(|branch| strait_solver::with_stack(|| self.returned(id, branch, expected, whole(branch))));
        }
        let (solver, given) = (self.solver(), self.type_of(value));
        let is_async = self.unit[id].modifiers.contains(Modifiers::ASYNC);
        self.assignable(
            Some(value),
            if is_async { solver.unwrap_awaited(solver.awaited_plain(given)) } else { given },
            if is_async { solver.unwrap_awaited(expected) } else { expected },
            anchor,
        );
    }

    fn missing_return(&self, id: FunctionId, expected: Option<Type>) {
        let (solver, function) = (self.solver(), &self.unit[id]);
        let may_be_left_out = |ty: Type| solver.mentions(ty, Tags::VOID) || ty.is(Tags::ANY_LIKE | Tags::UNDEFINED);
        let anchor =
            function.returns.or(function.declared_as).map_or(Anchor::Name(id.into()), |ty| Anchor::Whole(ty.into()));
        let has_return = function
            .return_stmts
            .iter()
            .any(|&stmt| self.graph().at_stmt(stmt).is_some_and(|at| !self.graph().is_dead(at)));
        let kind = match expected {
            Some(ty) if may_be_left_out(ty) => return,
            Some(ty) if ty.is_never() => ProblemKind::EndsAfterAll,
            Some(ty) if !has_return => ProblemKind::NoReturn(ty),
            Some(ty) if self.is_strict() && self.is_refused(Type::UNDEFINED, ty) => ProblemKind::EndsWithoutResult(ty),
            _ if !self.env.options.no_implicit_returns || !has_return => return,
            None if function.modifiers.contains(Modifiers::GENERATOR)
                || may_be_left_out(
                    solver.awaited_plain(solver.return_type(self.signature_of(strait_hir::FunctionRef::Inline(id)))),
                ) =>
            {
                return;
            }
            _ => ProblemKind::ReturnsOnSomePaths,
        };
        self.problem(kind, anchor);
    }

    pub(super) fn yielded(&self, expr: ExprId, value: Option<ExprId>, delegates: bool) {
        let solver = self.solver();
        let Some(function) = self.function_around(expr.into()) else { return };
        let protocol =
            if self.unit[function].modifiers.contains(Modifiers::ASYNC) { Protocol::Async } else { Protocol::Sync };
        let mut given = value.map_or(Type::UNDEFINED, |value| self.type_of(value));
        if let Some(source) = value.filter(|_| delegates) {
            self.iterable(source, protocol);
            given = solver.iterated(given, protocol).unwrap_or(Type::INVALID);
        }
        if let Some(types) = self.written_result(function).and_then(|result| self.generator_types(function, result)) {
            let given = if protocol == Protocol::Async { solver.awaited(given) } else { given };
            self.assignable(value.filter(|_| !delegates), given, types.yields, whole(value.unwrap_or(expr)));
        }
    }

    pub(super) fn class(&self, class: ClassId) {
        let solver = self.solver();
        let checks_fields = self.is_strict()
            && self.env.options.strict_property_initialization
            && !self.unit[class].modifiers.contains(Modifiers::AMBIENT);
        for &id in &self.unit[class].members {
            let (member, anchor) = (&self.unit[id], Anchor::Name(id.into()));
            let MemberKind::Property { ty: Some(ty), init } = member.kind else { continue };
            let declared = solver.optional_if(self.written(ty), member.modifiers.contains(Modifiers::OPTIONAL));
            if let Some(init) = init.filter(|_| !declared.is(Tags::UNIQUE_SYMBOL)) {
                self.assignable(Some(init), self.type_of(init), declared, anchor);
            }
            let is_exempt = init.is_some()
                || member
                    .modifiers
                    .intersects(Modifiers::STATIC | Modifiers::ABSTRACT | Modifiers::AMBIENT | Modifiers::DEFINITE)
                || declared.is(Tags::TOP)
                || solver.mentions(declared, Tags::UNDEFINED);
            let strait_hir::Key::Name(name) = member.key else { continue };
            let is_identifier = !member.modifiers.contains(Modifiers::QUOTED);
            let is_unset = || {
                self.constructor_of(class).is_none_or(|constructor| {
                    solver.has_variant(self.field_after(constructor, name, declared), Type::UNDEFINED)
                })
            };
            if checks_fields && !is_exempt && is_identifier && is_unset() {
                self.problem(ProblemKind::FieldNeverSet(name), anchor);
            }
        }
    }

    pub(super) fn unreachable_code(&self) {
        let mut lists: Vec<&[StmtId]> = Vec::new();
        if let Root::Statements { body, .. } = &self.unit.root {
            lists.push(body);
        }
        let bodies = self.unit.functions.iter().filter_map(|(_, function)| {
            if let Body::Block(block) = &function.body { Some(std::slice::from_ref(block)) } else { None }
        });
        lists.extend(bodies);
        while let Some(list) = lists.pop() {
            let is_dead =
                |stmt: &StmtId| self.graph().at_stmt(*stmt).is_some_and(|at| self.reach(at) != Reach::Reachable);
            for stretch in
                list.chunk_by(|a, b| is_dead(a) && is_dead(b) && self.is_executable(*a) && self.is_executable(*b))
            {
                match *stretch {
                    [first, ..] if is_dead(&first) && self.is_executable(first) => {
                        self.dead_stretch(first, stretch[stretch.len() - 1])
                    }
                    _ => stretch.iter().for_each(|&stmt| self.inner_lists(stmt, &mut lists)),
                }
            }
        }
    }

    fn dead_stretch(&self, first: StmtId, last: StmtId) {
        if self.graph().at_stmt(first).is_some_and(|at| self.reach(at) == Reach::Unknown) {
            return;
        }
        self.summary.borrow_mut().dead_code.push((first, last));
        if self.env.options.allow_unreachable_code == Some(false) {
            self.problem(ProblemKind::Unreachable, Anchor::Whole(first.into()));
        }
    }

    /// Declarations that are hoisted, and blocks, do nothing where they stand.
    fn is_executable(&self, stmt: StmtId) -> bool {
        match &self.unit[stmt].kind {
            StmtKind::Empty | StmtKind::Function(_) | StmtKind::TypeDeclaration(_) | StmtKind::Block(_) => false,
            StmtKind::Item(unit) => unit.kind(self.db) == strait_hir::UnitKind::Class,
            StmtKind::Enum(id) => !self.unit[*id].modifiers.contains(Modifiers::CONST),
            StmtKind::Variables(declarators) => {
                declarators.iter().any(|&id| self.unit[id].kind != DeclaratorKind::Var || self.unit[id].init.is_some())
            }
            _ => true,
        }
    }

    fn inner_lists<'s>(&'s self, stmt: StmtId, lists: &mut Vec<&'s [StmtId]>) {
        let one = std::slice::from_ref;
        match &self.unit[stmt].kind {
            StmtKind::Block(body) => lists.push(body),
            StmtKind::If { then, otherwise, .. } => lists.extend([one(then), otherwise.as_slice()]),
            StmtKind::While { body, .. }
            | StmtKind::DoWhile { body, .. }
            | StmtKind::For { body, .. }
            | StmtKind::ForEach { body, .. } => lists.push(one(body)),
            StmtKind::Labeled { body, .. } | StmtKind::With { body, .. } => lists.push(one(body)),
            StmtKind::Switch { cases, .. } => lists.extend(cases.iter().map(|case| &*case.body)),
            StmtKind::Try { body, catch, finally } => {
                lists.extend([one(body), catch.as_ref().map_or(&[][..], |catch| one(&catch.body)), finally.as_slice()])
            }
            _ => {}
        }
    }
}
