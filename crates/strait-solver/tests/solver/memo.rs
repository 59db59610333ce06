//! Answers that one run of the solver leaves for the next.

use strait_solver::*;

use crate::declarations::ToyDeclarations;
use crate::object;

/// `Outer { inner: Inner }`, `Inner { size: number }`, and whether an `Outer` has a numeric size.
struct Program {
    declared: ToyDeclarations,
    memo: Memo,
    inner: Decl,
    outer: Decl,
}

impl Program {
    fn new() -> Program {
        let declared = ToyDeclarations::default();
        let inner = declared.interface("Inner", &[], |_, _| declared.solve(|s| object(&s, &[("size", Type::NUMBER)])));
        let outer = declared
            .interface("Outer", &[], |_, _| declared.solve(|s| object(&s, &[("inner", s.reference(inner, &[]))])));
        Program { declared, memo: Memo::default(), inner, outer }
    }

    fn set_size(&self, ty: Type) {
        self.declared.set(self.inner, Aspect::Members, self.declared.solve(|s| object(&s, &[("size", ty)])));
    }

    fn has_numeric_size(&self) -> Verdict {
        self.declared.solve_with(&State::sharing(&self.memo), |s| {
            let wanted = object(&s, &[("inner", object(&s, &[("size", Type::NUMBER)]))]);
            s.relate(s.reference(self.outer, &[]), wanted, Relation::Assignable)
        })
    }
}

#[test]
fn an_answer_is_worked_out_anew_once_something_it_read_has_changed() {
    let program = Program::new();
    assert_eq!(program.has_numeric_size(), Verdict::Yes);
    program.set_size(Type::STRING);
    assert_eq!(program.has_numeric_size(), Verdict::No);
    program.set_size(Type::NUMBER);
    assert_eq!(program.has_numeric_size(), Verdict::Yes);
}

#[test]
fn a_shared_answer_asks_the_host_what_the_first_run_asked() {
    let program = Program::new();
    program.has_numeric_size();
    let first = program.declared.questions.take();
    assert_eq!(program.has_numeric_size(), Verdict::Yes);
    assert_eq!(program.declared.questions.get(), first);
}

#[test]
fn a_final_memo_asks_nothing_twice() {
    let program = Program { memo: Memo::for_final_answers(), ..Program::new() };
    program.set_size(Type::STRING);
    assert_eq!(program.has_numeric_size(), Verdict::No);
    program.declared.questions.set(0);
    assert_eq!(program.has_numeric_size(), Verdict::No);
    assert_eq!(program.declared.questions.get(), 0);
}
