//! Narrowing by the cases of a `switch`, and whether they cover everything.

use std::ops::Range;

use strait_hir::{Expr, ExprId, Literal, StmtId, StmtKind, SwitchCase, UnaryOp};
use strait_solver::{Tags, Type, TypeGuard, TypeofTag, Values};

use super::Subject;
use super::condition::Tester;
use crate::checker::{Checker, Slot};

impl Checker<'_> {
    /// `entered` is empty where no case has matched.
    pub(super) fn narrow_by_case(&self, subject: &Subject, ty: Type, switch: StmtId, entered: Range<usize>) -> Type {
        let StmtKind::Switch { subject: tested, ref cases } = self.unit[switch].kind else { return ty };
        let cases = Cases {
            all: cases,
            has_default: entered.is_empty() || cases[entered.clone()].iter().any(|case| case.test.is_none()),
            entered,
        };
        let tester = self.tester(subject);
        match self.unit[tested] {
            Expr::Unary { op: UnaryOp::Typeof, operand } => tester.typeof_cases(ty, operand, &cases),
            Expr::Literal(Literal::Boolean(true)) => tester.condition_cases(ty, &cases),
            _ => tester.value_cases(ty, self.value_operand(tested), &cases),
        }
    }

    fn typeof_tag(&self, test: ExprId) -> Option<TypeofTag> {
        if let Expr::Literal(Literal::String(text)) = self.unit[test] { Some(TypeofTag::parse(&text)) } else { None }
    }

    /// `TRUE` if the cases cover every value, `FALSE` if they do not, and otherwise what is unresolved.
    pub(super) fn exhaustiveness(&self, switch: StmtId) -> Type {
        let solver = self.solver();
        let StmtKind::Switch { subject, ref cases } = self.unit[switch].kind else { return Type::FALSE };
        let tests = || cases.iter().filter_map(|case| case.test);
        let answer = |covers| if covers { Type::TRUE } else { Type::FALSE };
        self.memoized_or(Slot::Exhaustive(switch), Type::FALSE, || {
            if let Expr::Unary { op: UnaryOp::Typeof, operand } = self.unit[subject] {
                let covered = tests().try_fold(Values::UNTRACKED, |all, test| {
                    Some(all | self.typeof_tag(test).filter(|&tag| tag != TypeofTag::Other)?.values())
                });
                let ty = self.type_of(operand);
                return if ty.is_unresolved() {
                    ty
                } else {
                    answer(covered.is_some_and(|covered| covered.contains(solver.values(ty))))
                };
            }
            let ty = solver.base_constraint_or_self(self.type_of(subject));
            let values = solver.regular(solver.union_of(tests().map(|test| self.type_of(test))));
            let unresolved = [ty, values].into_iter().find(|&ty| ty.is_unresolved() && ty != Type::INVALID);
            unresolved.unwrap_or_else(|| {
                answer(
                    !ty.is_never() && solver.is_finite(ty) && solver.is_finite(values) && solver.is_subset(ty, values),
                )
            })
        })
    }
}

struct Cases<'u> {
    all: &'u [SwitchCase],
    entered: Range<usize>,
    /// Whether the place is also reached when no case matches.
    has_default: bool,
}

impl Cases<'_> {
    fn tests(
        &self,
        range: impl std::slice::SliceIndex<[SwitchCase], Output = [SwitchCase]>,
    ) -> impl Iterator<Item = ExprId> {
        self.all[range].iter().filter_map(|case| case.test)
    }

    fn own(&self) -> impl Iterator<Item = ExprId> {
        self.tests(self.entered.clone())
    }

    fn others(&self) -> impl Iterator<Item = ExprId> {
        self.tests(..self.entered.start).chain(self.tests(self.entered.end..))
    }
}

impl Tester<'_, '_> {
    fn value_cases(self, ty: Type, tested: ExprId, cases: &Cases) -> Type {
        let (checker, solver) = (self.checker, self.checker.solver());
        if !self.concerns(ty, tested) && !checker.chain_holds(self.subject, tested) {
            return ty;
        }
        let own: Vec<Type> = cases.own().map(|test| checker.type_of(test)).collect();
        if cases.has_default {
            return self.apply(
                ty,
                tested,
                TypeGuard::OneOf(cases.others().map(|test| checker.type_of(test)).collect()),
                false,
            );
        }
        let ty = if own.iter().all(|value| !solver.mentions(*value, Tags::UNDEFINED | Tags::NEVER)) {
            self.past_chain(ty, tested)
        } else {
            ty
        };
        self.apply(ty, tested, TypeGuard::OneOf(own), true)
    }

    fn typeof_cases(self, ty: Type, operand: ExprId, cases: &Cases) -> Type {
        let (checker, solver) = (self.checker, self.checker.solver());
        let tags = |tests: &mut dyn Iterator<Item = ExprId>| {
            tests.map(|test| checker.typeof_tag(test)).collect::<Option<Vec<_>>>()
        };
        let (Some(own), Some(others)) = (tags(&mut cases.own()), tags(&mut cases.others())) else { return ty };
        if !checker.is_subject(self.subject, operand) {
            return if !cases.has_default && !own.contains(&TypeofTag::Undefined) {
                self.past_chain(ty, operand)
            } else {
                ty
            };
        }
        if cases.has_default {
            let ruled_out = others.iter().filter(|&&tag| tag != TypeofTag::Other && !own.contains(&tag));
            return solver
                .filter(ty, |variant| ruled_out.clone().all(|tag| solver.may_be(variant, tag.values().others())));
        }
        let earlier = &others[..cases.tests(..cases.entered.start).count()];
        solver.union_of(
            own.iter()
                .filter(|tag| !earlier.contains(tag))
                .map(|&tag| solver.narrow_type(ty, &TypeGuard::Typeof(tag), true)),
        )
    }

    /// `switch (true)`, whose cases are conditions.
    fn condition_cases(self, ty: Type, cases: &Cases) -> Type {
        let fail = |ty, test| self.truthiness(ty, test, false);
        if cases.has_default {
            return cases.others().fold(ty, fail);
        }
        let remaining = cases.tests(..cases.entered.start).fold(ty, fail);
        self.checker.solver().union_of(cases.own().map(|test| self.truthiness(remaining, test, true)))
    }
}
