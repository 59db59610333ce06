//! A declared whose declarations are entries in a table. Each has to be made before the solver asks about it.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use strait_solver::*;

#[derive(Default)]
pub struct ToyDeclarations {
    store: TypeStore,
    globals: Globals,
    count: Cell<u32>,
    aspects: RefCell<HashMap<(u64, Aspect), Type>>,
    pub questions: Cell<u32>,
    /// The position of each parameter whose variance was asked for.
    pub measured: RefCell<Vec<u32>>,
}

impl Declarations for ToyDeclarations {
    fn resolve(&self, decl: Decl, aspect: Aspect) -> Answer {
        self.questions.set(self.questions.get() + 1);
        Answer::settled(self.aspects.borrow().get(&(decl.key, aspect)).copied().unwrap_or(Type::ABSENT))
    }

    fn variance(&self, question: VarianceQuestion) -> Answer {
        self.measured.borrow_mut().push(question.position);
        Answer::settled(self.solve(|s| s.measure_alone(question)))
    }
}

impl ToyDeclarations {
    /// With a state of its own.
    pub fn solve<R>(&self, work: impl FnOnce(Solver) -> R) -> R {
        self.solve_with(&State::default(), work)
    }

    pub fn solve_with<R>(&self, state: &State, work: impl FnOnce(Solver) -> R) -> R {
        work(Solver {
            store: &self.store,
            declarations: self,
            globals: &self.globals,
            options: SolverOptions::default(),
            state,
        })
    }

    pub fn set(&self, decl: Decl, aspect: Aspect, answer: Type) {
        self.aspects.borrow_mut().insert((decl.key, aspect), answer);
    }

    fn declare(&self, name: &str) -> Decl {
        let rank = self.count.replace(self.count.get() + 1);
        let decl = Decl { key: rank.into(), rank, typing: Typing::Written };
        self.set(decl, Aspect::Name, self.solve(|s| s.string(name)));
        decl
    }

    pub fn param(&self, name: &str) -> Type {
        self.param_with(name, ParamFlags::empty(), None)
    }

    pub fn param_with(&self, name: &str, flags: ParamFlags, constraint: Option<Type>) -> Type {
        let decl = self.declare(name);
        self.set(decl, Aspect::Flags, self.solve(|s| s.intern(Kind::ParamFlags(flags))));
        self.set(decl, Aspect::Constraint, constraint.unwrap_or(Type::ABSENT));
        self.solve(|s| s.param(decl))
    }

    /// `members` is given the interface and its `this`.
    pub fn interface(&self, name: &str, params: &[Type], members: impl FnOnce(Decl, Type) -> Type) -> Decl {
        let decl = self.declare(name);
        let this = self.param_with("this", ParamFlags::THIS, Some(self.solve(|s| s.reference(decl, params))));
        self.set(decl, Aspect::TypeParams, self.solve(|s| s.list(&[params, &[this]].concat()).0));
        self.set(decl, Aspect::Members, members(decl, this));
        decl
    }

    /// `param extends test ? then : otherwise`, with `inferred` for the `infer`s in `test`.
    pub fn conditional(&self, param: Type, [test, then, otherwise]: [Type; 3], inferred: &[Type]) -> Type {
        let decl = self.declare("conditional");
        self.solve(|s| {
            let parts = ConditionalParts { check: param, extends: test, then, otherwise, inferred: inferred.into() };
            self.set(decl, Aspect::Parts, s.intern(Kind::ConditionalParts(Box::new(parts))));
            s.conditional(decl, s.mapper(&[param], &[param]))
        })
    }

    /// `{ [key in keyof param]: value }`
    pub fn mapped(&self, param: Type, key: Type, value: Type) -> Type {
        let decl = self.declare("mapped");
        self.solve(|s| {
            let parts = MappedParts {
                param: key,
                keys: s.keyof(param),
                rename: None,
                value,
                source: Some(param),
                readonly: None,
                optional: None,
            };
            self.set(decl, Aspect::Parts, s.intern(Kind::MappedParts(Box::new(parts))));
            s.mapped(decl, s.mapper(&[param], &[param]))
        })
    }
}
