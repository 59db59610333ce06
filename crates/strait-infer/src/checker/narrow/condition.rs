//! From a condition to the guards that it puts on one path.

use strait_flow::{MAX_ALIAS_DEPTH, Path, Segment, constant_value, declaring_pattern, without_doc_cast};
use strait_hir::{AssignOp, BinaryOp, Chain, DeclaratorKind, Expr, ExprId, Literal, LogicalOp, Name, Node, UnaryOp};
use strait_solver::{CallKind, Key, Predicate, Tags, Type, TypeGuard, TypeofTag, Values, with_stack};

use super::Subject;
use crate::checker::{Checker, Extension};

/// A test of one path, as it is taken apart.
#[derive(Clone, Copy)]
pub(crate) struct Tester<'c, 'db> {
    pub(in crate::checker) checker: &'c Checker<'db>,
    pub subject: &'c Subject,
    aliases_left: u32,
    /// The test is what a branch depends on, and not an argument or the value of a constant.
    is_branch: bool,
}

impl<'db> Checker<'db> {
    pub(super) fn tester<'c>(&'c self, subject: &'c Subject) -> Tester<'c, 'db> {
        Tester { checker: self, subject, aliases_left: MAX_ALIAS_DEPTH, is_branch: true }
    }

    /// What is left of `ty` once `test` has been truthy or, with `sense` false, falsy.
    pub(in crate::checker) fn narrow_by_test(&self, subject: &Subject, ty: Type, test: ExprId, sense: bool) -> Type {
        self.tester(subject).truthiness(ty, test, sense)
    }

    pub(super) fn narrow_by_asserted(&self, subject: &Subject, ty: Type, test: ExprId) -> Type {
        Tester { is_branch: self.policy.extends(Extension::AssertedBranch), ..self.tester(subject) }
            .truthiness(ty, test, true)
    }

    pub(in crate::checker) fn narrow_by_presence(
        &self,
        subject: &Subject,
        ty: Type,
        value: ExprId,
        is_present: bool,
    ) -> Type {
        let tester = self.tester(subject);
        let ty = if is_present { tester.past_chain(ty, value) } else { ty };
        tester.apply(ty, value, TypeGuard::NonNullish, is_present)
    }

    pub(in crate::checker) fn is_subject(&self, subject: &Subject, expr: ExprId) -> bool {
        self.graph().paths.of(expr) == Some(subject.path)
    }

    /// Whether `expr` is an optional chain that goes through the subject.
    pub(super) fn chain_holds(&self, subject: &Subject, mut expr: ExprId) -> bool {
        while let Some((operand, _)) = self.link_operand(expr).filter(|link| link.1 != Chain::None && self.is_strict())
        {
            if self.is_subject(subject, operand) {
                return true;
            }
            expr = operand;
        }
        false
    }

    /// The operand that gives an expression its value.
    pub(in crate::checker) fn value_operand(&self, mut expr: ExprId) -> ExprId {
        loop {
            expr = match self.unit[expr] {
                Expr::Assign { op: AssignOp::Plain | AssignOp::Logical(_), target: inner, .. }
                | Expr::Binary { op: BinaryOp::Comma, right: inner, .. } => inner,
                Expr::NonNull { value, .. } | Expr::Satisfies { value, .. } => value,
                _ => return expr,
            }
        }
    }

    /// The key of a property access, or of an element access with a constant index.
    pub(in crate::checker) fn accessed_key(&self, access: ExprId) -> Option<Key> {
        match self.unit[access] {
            Expr::Property { name, .. } => Some(Key::Name(name)),
            Expr::Element { index, .. }
                if matches!(self.unit[index], Expr::Literal(_) | Expr::Ident(_) | Expr::Property { .. }) =>
            {
                self.solver().key_of(self.type_of(index))
            }
            _ => None,
        }
    }
}

impl Tester<'_, '_> {
    pub(super) fn truthiness(self, ty: Type, test: ExprId, sense: bool) -> Type {
        with_stack(|| self.truthiness_of(ty, test, sense))
    }

    fn truthiness_of(self, ty: Type, test: ExprId, sense: bool) -> Type {
        let (checker, solver) = (self.checker, self.checker.solver());
        match checker.unit[test] {
            _ if checker.policy.extends(Extension::Idioms)
                && let Some(narrowed) = self.by_idiom(ty, test, sense) =>
            {
                narrowed
            }
            Expr::Unary { op: UnaryOp::Not, operand } => self.truthiness(ty, operand, !sense),
            Expr::NonNull { value, .. }
            | Expr::Satisfies { value, .. }
            | Expr::Binary { op: BinaryOp::Comma, right: value, .. } => self.truthiness(ty, value, sense),
            Expr::Logical { op: op @ (LogicalOp::And | LogicalOp::Or), left, right } => {
                let goes_on = op == LogicalOp::And;
                let by_right = self.truthiness(self.truthiness(ty, left, goes_on), right, sense);
                if sense == goes_on { by_right } else { solver.union2(self.truthiness(ty, left, sense), by_right) }
            }
            Expr::Assign { op: AssignOp::Plain | AssignOp::Logical(_), target, value } => {
                self.value_is_truthy(self.truthiness(ty, value, sense), target, sense)
            }
            Expr::Binary { op, left, right } => self.comparison(ty, op, left, right, sense),
            Expr::Call(_) => {
                // tsc looks into an optional call only at a branch.
                let has_run = sense && self.is_branch;
                self.predicate_call(if has_run { self.past_chain(ty, test) } else { ty }, test, sense)
            }
            Expr::Ident(_)
                if !checker.is_subject(self.subject, test)
                    && let Some(aliased) = self.aliased_condition(test) =>
            {
                Tester { aliases_left: self.aliases_left - 1, is_branch: false, ..self }.truthiness(ty, aliased, sense)
            }
            Expr::Ident(_) if let Some(narrowed) = checker.narrow_by_outer_alias(self.subject, ty, test, sense) => {
                narrowed
            }
            _ => self.value_is_truthy(ty, test, sense),
        }
    }

    /// The condition that a constant holds, if the subject cannot have changed since.
    fn aliased_condition(self, ident: ExprId) -> Option<ExprId> {
        let is_current =
            |&value: &ExprId| self.checker.is_constant_path(self.subject.path) || self.is_unchanged(value, ident);
        constant_value(self.checker.unit, ident).filter(|_| self.aliases_left > 0).filter(is_current)
    }

    /// Whether the profile can show that the subject is the same at `later` as it was when `earlier` began.
    fn is_unchanged(self, earlier: ExprId, later: ExprId) -> bool {
        let (checker, graph) = (self.checker, self.checker.graph());
        let span = graph.at_expr(earlier).zip(graph.at_expr(later));
        span.is_some_and(|(from, to)| {
            checker.policy.is_unchanged(checker.view(), self.subject.path, from, to) && checker.refining(true)
        })
    }

    fn value_is_truthy(self, ty: Type, value: ExprId, sense: bool) -> Type {
        self.apply(if sense { self.past_chain(ty, value) } else { ty }, value, TypeGuard::Truthy, sense)
    }

    /// The subject's type, given that the optional chain `expr` was not cut short.
    pub(super) fn past_chain(self, ty: Type, expr: ExprId) -> Type {
        if self.checker.chain_holds(self.subject, expr) { self.checker.solver().non_nullish(ty) } else { ty }
    }

    /// Applies a guard on `tested`, which may be the subject or a discriminant of it.
    pub(crate) fn apply(self, ty: Type, tested: ExprId, guard: TypeGuard, sense: bool) -> Type {
        let solver = self.checker.solver();
        if self.checker.is_subject(self.subject, tested) {
            return solver.narrow_type(ty, &guard, sense);
        }
        match self.discriminant(ty, tested) {
            Some((key, is_optional)) => {
                solver.narrow_type(ty, &TypeGuard::Discriminant { key, guard: Box::new(guard), is_optional }, sense)
            }
            None if self.may_have_indirect_tag(ty) => self.by_indirect_tag(ty, tested, &guard, sense).unwrap_or(ty),
            None => ty,
        }
    }

    fn may_have_indirect_tag(self, ty: Type) -> bool {
        ty.is(Tags::UNION) && self.checker.policy.extends(Extension::Idioms)
    }

    pub(crate) fn concerns(self, ty: Type, tested: ExprId) -> bool {
        self.checker.is_subject(self.subject, tested)
            || self.discriminant(ty, tested).is_some()
            || self.may_have_indirect_tag(ty) && self.indirect_tag(tested).is_some()
    }

    /// The property of the subject that `tested` reads, if it tells the subject's variants apart, and whether it is
    /// read with `?.`.
    fn discriminant(self, ty: Type, tested: ExprId) -> Option<(Key, bool)> {
        let (solver, declared) = (self.checker.solver(), self.subject.declared);
        if !declared.is(Tags::UNION) && !ty.is(Tags::UNION) {
            return None;
        }
        let (key, is_optional) = self.property_of_subject(tested)?;
        let union = if declared.is(Tags::UNION) && solver.is_subset(ty, declared) { declared } else { ty };
        solver.is_discriminant(union, key).then_some((key, is_optional))
    }

    fn property_of_subject(self, tested: ExprId) -> Option<(Key, bool)> {
        let (checker, unit) = (self.checker, self.checker.unit);
        let is_subject = |expr| checker.is_subject(self.subject, without_doc_cast(unit, expr));
        let of_access = |access| {
            let (object, chain) = checker.link_operand(access).filter(|link| is_subject(link.0))?;
            Some((checker.accessed_key(access)?, chain != Chain::None || matches!(unit[object], Expr::NonNull { .. })))
        };
        if !matches!(unit[tested], Expr::Ident(_)) {
            return of_access(tested);
        }
        let pat = declaring_pattern(unit, tested)?;
        match (checker.graph().paths.get(self.subject.path), checker.parent(pat)?) {
            (Path::Arguments(function), Node::Declarator(id)) => {
                Some((Key::from_index(unit[function].params.iter().position(|&own| own == id)?), false))
            }
            (path, Node::Pat(pattern)) => {
                let takes_subject = |holder| matches!(holder, Node::Declarator(id) if unit[id].kind == DeclaratorKind::Const && unit[id].init.is_some_and(is_subject));
                let is_from_subject = path == Path::Destructured(pattern)
                    || checker.parent(pattern).is_some_and(takes_subject) && self.follows_copies();
                let (at, element) =
                    checker.pattern_elements(pattern).iter().enumerate().find(|(_, element)| element.pat == pat)?;
                let key = if element.key == strait_hir::Key::None {
                    Key::from_index(at)
                } else {
                    checker.key_of(element.key).ok()?
                };
                (is_from_subject && element.default.is_none() && !element.is_rest).then_some((key, false))
            }
            _ => {
                let access = constant_value(unit, tested)?;
                let is_current = || {
                    checker.graph().paths.of(access).is_some_and(|path| {
                        Tester { subject: &Subject { path, ..*self.subject }, ..self }.is_unchanged(access, tested)
                    })
                };
                of_access(access).filter(|_| self.follows_copies() || is_current())
            }
        }
    }

    /// Whether a constant that was taken from a property of the subject still speaks for it. tsc does not ask whether
    /// the subject has changed since.
    fn follows_copies(self) -> bool {
        self.checker.policy.trusts_copy(self.checker.view(), self.subject.path)
    }

    fn comparison(self, ty: Type, op: BinaryOp, left: ExprId, right: ExprId, sense: bool) -> Type {
        match op {
            BinaryOp::StrictEqual | BinaryOp::LooseEqual => {
                self.equality(ty, op == BinaryOp::StrictEqual, left, right, sense)
            }
            BinaryOp::StrictNotEqual | BinaryOp::LooseNotEqual => {
                self.equality(ty, op == BinaryOp::StrictNotEqual, left, right, !sense)
            }
            BinaryOp::Instanceof => self.instanceof(ty, self.checker.value_operand(left), right, sense),
            BinaryOp::In => self.membership(ty, left, self.checker.value_operand(right), sense),
            _ => ty,
        }
    }

    fn equality(self, ty: Type, is_strict: bool, left: ExprId, right: ExprId, is_equal: bool) -> Type {
        let (checker, solver, unit) = (self.checker, self.checker.solver(), self.checker.unit);
        let (left, right) = (checker.value_operand(left), checker.value_operand(right));
        let sides = [(left, right), (right, left)];
        for (own, other) in sides {
            if let (&Expr::Unary { op: UnaryOp::Typeof, operand }, &Expr::Literal(Literal::String(text))) =
                (&unit[own], &unit[other])
            {
                return self.typeof_test(ty, checker.value_operand(operand), text, is_equal);
            }
        }
        let guard = |other| {
            if is_strict {
                TypeGuard::StrictlyEquals(checker.type_of(other))
            } else {
                TypeGuard::LooselyEquals(checker.type_of(other))
            }
        };
        if let Some((_, other)) = sides.into_iter().find(|side| checker.is_subject(self.subject, side.0)) {
            return solver.narrow_type(ty, &guard(other), is_equal);
        }
        let mut ty = ty;
        for (_, other) in sides.into_iter().filter(|side| checker.chain_holds(self.subject, side.0)) {
            // A chain that is cut short gives `undefined`.
            let skipped = if is_strict { Tags::UNDEFINED } else { Tags::NULLISH };
            let compared = checker.type_of(other);
            if compared.is_unresolved() && compared != Type::INVALID && is_equal && checker.is_nullable(ty) {
                return compared;
            }
            let proves_present = solver
                .every(compared, |value| if is_equal { !value.is(skipped | Tags::TOP) } else { value.is(skipped) });
            if proves_present {
                ty = solver.non_nullish(ty);
            }
        }
        for (own, other) in sides {
            if self.concerns(ty, own) {
                return self.apply(ty, own, guard(other), is_equal);
            }
        }
        for (own, other) in sides {
            if self.reads_constructor(own) {
                return self.constructor_test(ty, other, is_equal);
            }
            if let Expr::Literal(Literal::Boolean(value)) = unit[other]
                && !matches!(unit[own], Expr::Property { .. } | Expr::Element { .. })
            {
                return self.truthiness(ty, own, is_equal == value);
            }
        }
        ty
    }

    fn typeof_test(self, ty: Type, operand: ExprId, text: Name, is_equal: bool) -> Type {
        let tag = TypeofTag::parse(&text);
        let ty = if is_equal == (tag != TypeofTag::Undefined) { self.past_chain(ty, operand) } else { ty };
        self.apply(ty, operand, TypeGuard::Typeof(tag), is_equal)
    }

    fn reads_constructor(self, access: ExprId) -> bool {
        self.checker.link_operand(access).is_some_and(|link| self.checker.is_subject(self.subject, link.0))
            && self.checker.accessed_key(access) == Some("constructor".into())
    }

    fn constructor_test(self, ty: Type, class: ExprId, is_equal: bool) -> Type {
        let solver = self.checker.solver();
        let instance = solver.property_type(self.checker.type_of(class), "prototype".into());
        instance.map_or(ty, |instance| solver.narrow_type(ty, &TypeGuard::ConstructedAs(instance), is_equal))
    }

    fn instanceof(self, ty: Type, tested: ExprId, class: ExprId, sense: bool) -> Type {
        let (checker, solver) = (self.checker, self.checker.solver());
        if !checker.is_subject(self.subject, tested) {
            return if sense { self.past_chain(ty, tested) } else { ty };
        }
        let class = checker.type_of(class);
        if class.is_any_like() {
            return if class.is_unresolved() && class != Type::INVALID { class } else { ty };
        }
        let is_plain_function =
            || solver.signatures(class, CallKind::Construct).is_empty() && solver.has_signatures(class);
        if sense && checker.unit.is_javascript && is_plain_function() {
            // What a constructor function gives its instances is not worked out.
            return Type::unresolved(strait_solver::Reason::Unsupported);
        }
        let custom = solver
            .property_type(class, Key::Symbol(solver.well_known_symbol("hasInstance")))
            .map(|method| solver.signatures(method, CallKind::Call));
        let predicate = custom
            .and_then(|signatures| solver.predicate(solver.erased(*signatures.first()?)))
            .filter(|predicate| predicate.subject == Some(0));
        if let Some(Predicate { ty: Some(instance), .. }) = predicate {
            return solver.narrow_type(ty, &TypeGuard::Instanceof(instance), sense);
        }
        if !solver.every(solver.apparent(class), |variant| {
            solver.conjuncts(&variant).iter().any(|&part| solver.is_function(solver.apparent(part)))
        }) {
            return ty;
        }
        let instance = solver.map(class, |variant| {
            let constructed = || {
                solver.filter_map(variant, |_| {
                    let results: Vec<Type> = solver
                        .signatures(variant, CallKind::Construct)
                        .iter()
                        .map(|&signature| solver.return_type(solver.erased(signature)))
                        .collect();
                    (!results.is_empty()).then(|| solver.union(&results))
                })
            };
            solver
                .property_type(variant, "prototype".into())
                .filter(|prototype| !prototype.is(Tags::ANY))
                .or_else(constructed)
                .unwrap_or(Type::EMPTY_OBJECT)
        });
        if !sense && (instance.is(Tags::UNION | Tags::ANY) || solver.is_empty_anonymous_object(instance)) {
            ty
        } else {
            solver.narrow_type(ty, &TypeGuard::Instanceof(instance), sense)
        }
    }

    fn membership(self, ty: Type, key: ExprId, object: ExprId, sense: bool) -> Type {
        let (checker, solver, paths) = (self.checker, self.checker.solver(), &self.checker.graph().paths);
        if let Expr::PrivateName(name) = checker.unit[key] {
            let Some(class) = checker.class_around(key.into()).filter(|_| checker.is_subject(self.subject, object))
            else {
                return ty;
            };
            let instance = checker.ask(crate::entity::Entity::Instance(class), strait_solver::Aspect::Type);
            let holder = if solver.property(instance, Key::Name(name)).is_some() {
                instance
            } else {
                checker.statics_type(class, strait_solver::Mapper::EMPTY)
            };
            return solver.narrow_type(ty, &TypeGuard::Instanceof(holder), sense);
        }
        let is_parent = paths.of(object).is_some() && paths.of(object) == paths.parent(self.subject.path);
        if !is_parent && !checker.is_subject(self.subject, object) {
            return ty;
        }
        match (solver.key_of(checker.type_of(key)), paths.get(self.subject.path)) {
            (Some(key), _) if !is_parent => solver.narrow_type(ty, &TypeGuard::Has(key), sense),
            (Some(Key::Name(name)), Path::Member(_, Segment::Name(own)))
                if name == own && self.is_missing_only(object, name) =>
            {
                solver.keep(ty, if sense { Values::UNDEFINED.others() } else { Values::UNDEFINED })
            }
            _ => ty,
        }
    }

    /// Whether a property can be `undefined` only by being absent.
    fn is_missing_only(self, object: ExprId, name: Name) -> bool {
        let (solver, options) = (self.checker.solver(), self.checker.env.solver_options);
        let object = self.checker.type_of(object);
        let present = match solver.property(object, Key::Name(name)) {
            Some(property) => {
                (options.exact_optional_properties && property.is_optional()).then(|| solver.declared_type(&property))
            }
            None => solver
                .index_for_key(object, Key::Name(name))
                .filter(|_| options.unchecked_index_is_undefined)
                .map(|index| index.value),
        };
        present.is_some_and(|present| !solver.mentions(present, Tags::UNDEFINED))
    }

    fn predicate_call(self, ty: Type, call: ExprId, sense: bool) -> Type {
        let checker = self.checker;
        if !self.is_involved(ty, call) || !sense && checker.is_chained(call) {
            return ty;
        }
        let callee = checker.usable(checker.operand_type(call));
        if callee.is_unresolved() && callee != Type::INVALID {
            return if ty.is(Tags::UNION | Tags::UNKNOWN) { callee } else { ty };
        }
        checker
            .call_predicate(call, callee)
            .filter(|predicate| !predicate.asserts)
            .map_or(ty, |predicate| self.by_predicate(ty, call, predicate, sense))
    }

    /// Whether the subject, or a discriminant or chain of it, is an argument or the receiver of a call.
    pub(super) fn is_involved(self, ty: Type, call: ExprId) -> bool {
        let Expr::Call(call) = &self.checker.unit[call] else { return false };
        let receiver = self.checker.link_operand(call.callee).map(|link| link.0);
        // tsc does not take a guard of a discriminant for one of its object.
        let is_concerned = |operand| {
            if self.checker.policy.extends(Extension::GuardedDiscriminant) {
                self.concerns(ty, operand)
            } else {
                self.checker.is_subject(self.subject, operand)
            }
        };
        call.args
            .iter()
            .copied()
            .chain(receiver)
            .any(|operand| is_concerned(operand) || self.checker.chain_holds(self.subject, operand))
    }

    pub(super) fn by_predicate(self, ty: Type, call: ExprId, predicate: Predicate, sense: bool) -> Type {
        let (checker, solver) = (self.checker, self.checker.solver());
        let (Some(tested), Some(candidate)) = (checker.predicate_operand(call, predicate), predicate.ty) else {
            return ty;
        };
        let proves_present = if sense {
            !solver.may_be(candidate, Values::UNDEFINED)
        } else {
            solver.every(candidate, |variant| variant.is(Tags::NULLISH))
        };
        self.apply(
            if proves_present { self.past_chain(ty, tested) } else { ty },
            tested,
            TypeGuard::Is(candidate),
            sense,
        )
    }
}
