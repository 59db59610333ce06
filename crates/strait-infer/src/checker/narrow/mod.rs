//! What guards, writes and joins mean: the checker's side of the flow evaluator.
//!
//! A *path* is a variable or a chain of its members, and what tsc calls a reference. A *subject* is a path with its
//! declared type. The evaluator asks a [`Narrowing`] what each node on the way to a read does to the subject's model.
//!
//! ```text
//! if (shape.kind === "dot")     a test of a discriminant of the subject `shape`, which keeps the variant `Dot`
//!   shape = other;              a write, which gives the variants of the declared type that `other` fits
//! shape;                        a join of that with what the failed test left
//! ```

mod absent_callees;
mod assertions;
mod condition;
mod correlated;
mod dead_ends;
mod idioms;
mod outer_aliases;
mod outer_keys;
mod refined;
mod statics;
mod switch;
mod variables;
mod write;

use smallvec::{SmallVec, smallvec};
use strait_flow::{
    Assignment, Chains, Container, Cuts, Demotion, Domain, Entry, FlowId, FlowKind, Interest, JoinTypes, Path, PathId,
    Test, Track, VariableModel,
};
use strait_hir::{ExprId, FunctionId, FunctionKind, Modifiers, Name, Node};
use strait_solver::{Tags, Type, TypeGuard};

use crate::checker::{Checker, ExposureId, Extension, Read};

pub(crate) use condition::Tester;
pub(crate) use outer_keys::outer_key;

pub(crate) type Model = VariableModel<Type>;

/// A path, with all else that its models depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subject {
    pub path: PathId,
    pub declared: Type,
    /// The type where the flow begins.
    pub initial: Type,
    pub starts_assigned: bool,
    pub scope: Scope,
    /// What other code may write to change it. The default profile looks at none.
    pub exposure: Option<ExposureId>,
}

impl Subject {
    /// A path that has its declared type where its function begins.
    pub(crate) fn assigned(path: PathId, declared: Type) -> Subject {
        Subject { path, declared, initial: declared, starts_assigned: true, scope: Scope::OwnFunction, exposure: None }
    }
}

/// How far out of a closure what is known of a path still holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Scope {
    OwnFunction,
    ThroughArrows,
    /// Through function expressions, as far as the function that declares it.
    UpTo(Container),
}

pub(crate) struct Narrowing<'c, 'db> {
    pub(super) checker: &'c Checker<'db>,
    pub subject: &'c Subject,
}

impl<'db> Checker<'db> {
    pub(super) fn model_at(&self, subject: &Subject, at: FlowId) -> Model {
        let domain = Narrowing { checker: self, subject };
        let narrows_dead_code = || self.policy.extends(Extension::NarrowedDeadCode);
        if self.graph().is_dead(at) && !narrows_dead_code() {
            return Model::assigned(subject.declared);
        }
        let model = self.flow.model(self.graph(), &domain, &self.track(subject), at);
        if model.ty == subject.declared || self.reach(at) > strait_flow::Reach::AfterCall {
            return model;
        }
        // Dead code has no values, which is no reason to report each use of them.
        let is_useful = narrows_dead_code() && !model.ty.is_never() && model.assignment == Assignment::Definitely;
        if is_useful { model } else { Model::assigned(subject.declared) }
    }

    pub(super) fn track(&self, subject: &Subject) -> Track {
        self.tracks.borrow_mut().entry(*subject).or_insert_with(|| self.track_also(subject, &[])).clone()
    }

    /// A new track, to which `nodes` matter as well.
    pub(super) fn track_also(&self, subject: &Subject, nodes: &[FlowId]) -> Track {
        let is_evolving = subject.declared == Type::AUTO || self.solver().evolving_element(subject.declared).is_some();
        let interest = match subject.exposure {
            Some(_) => Interest::Effects,
            None if is_evolving => Interest::Uses,
            None => self.policy.interest(),
        };
        let mut paths = self.outer_aliases(subject.path);
        paths.push(subject.path);
        self.flow.track_also(self.graph(), &paths, &self.keys_in(subject.path), interest, nodes)
    }

    pub(super) fn model_of_read(&self, expr: ExprId, read: &Read) -> Model {
        let narrowing = Narrowing { checker: self, subject: &read.subject };
        self.policy.at_read(&narrowing, expr, read.at, self.model_at(&read.subject, read.at))
    }

    pub(super) fn reach(&self, node: FlowId) -> strait_flow::Reach {
        self.flow.reach(self.graph(), self, node)
    }

    /// The type that `this.name` has at the end of a constructor, if it starts out `undefined`.
    pub(crate) fn field_at_exit(&self, constructor: FunctionId, name: Name, declared: Type) -> Type {
        let graph = self.graph();
        let inherited = || self.inherited_type(constructor.into(), strait_solver::Key::Name(name));
        let initial = if declared == Type::AUTO {
            inherited().unwrap_or(Type::UNDEFINED)
        } else {
            self.solver().optional(declared)
        };
        let path = graph
            .paths
            .find(Path::This)
            .and_then(|this| graph.paths.find(Path::Member(this, strait_flow::Segment::Name(name))));
        let Some(exit) = graph.function(constructor).map(|flow| flow.exit) else { return initial };
        match path {
            Some(path) => self.finish_auto(
                self.model_at(&Subject { initial, starts_assigned: false, ..Subject::assigned(path, declared) }, exit)
                    .ty,
            ),
            None if self.reach(exit) == strait_flow::Reach::Reachable => initial,
            None => declared,
        }
    }

    /// What a guard makes of the declared type: for a condition, both where it holds and where it does not.
    pub(super) fn outcomes_of_test(&self, subject: &Subject, test: FlowId) -> SmallVec<[Type; 2]> {
        let declared = subject.declared;
        match *self.graph().kind(test) {
            FlowKind::Condition { expr, test: Test::Truthy | Test::Falsy } => {
                [true, false].map(|sense| self.narrow_by_test(subject, declared, expr, sense)).into()
            }
            FlowKind::Case { switch, first, end } => {
                smallvec![self.narrow_by_case(subject, declared, switch, first as usize..end as usize)]
            }
            FlowKind::Call { expr, .. } => smallvec![self.narrow_by_assertion(subject, declared, expr)],
            _ => SmallVec::new(),
        }
    }

    /// Whether a function is a value that is made where it is written, rather than a hoisted declaration.
    pub(super) fn is_closure(&self, id: FunctionId) -> bool {
        match self.unit[id].kind {
            FunctionKind::Arrow | FunctionKind::Expression => true,
            FunctionKind::Method | FunctionKind::Getter | FunctionKind::Setter => {
                self.parent(id).is_none()
                    || self.ancestors(id).skip(1).take(2).any(|node| matches!(node, Node::Expr(_)))
            }
            _ => false,
        }
    }
}

impl Cuts for Checker<'_> {
    fn reach_past(&self, node: FlowId) -> strait_flow::Reach {
        match *self.graph().kind(node) {
            FlowKind::Call { expr, is_statement }
                if is_statement && self.never_returns(expr) || self.policy.is_dead_end(self.view(), expr) =>
            {
                strait_flow::Reach::AfterCall
            }
            FlowKind::Case { switch, .. } => match self.exhaustiveness(switch) {
                Type::TRUE => strait_flow::Reach::PastExhaustiveSwitch,
                Type::FALSE => strait_flow::Reach::Reachable,
                _ => strait_flow::Reach::Unknown,
            },
            _ => strait_flow::Reach::Reachable,
        }
    }
}

impl Domain for Narrowing<'_, '_> {
    type Type = Type;

    fn cuts(&self) -> &dyn Cuts {
        self.checker
    }

    fn entry(&self, start: FlowId) -> Entry<Type> {
        let (checker, subject, graph) = (self.checker, self.subject, self.checker.graph());
        let mut write_capture = None;
        if let FlowKind::Start { container: container @ Container::Function(function), outer: Some(_) } =
            *graph.kind(start)
        {
            let is_variable = !matches!(graph.paths.get(subject.path), Path::Member(..) | Path::This);
            let inherits = match subject.scope {
                Scope::OwnFunction => is_variable && checker.immediate_call(function).is_some(),
                Scope::ThroughArrows => checker.unit[function].kind == FunctionKind::Arrow,
                Scope::UpTo(home) => container != home && checker.is_closure(function),
            };
            // A generator's body waits until it is advanced.
            let is_delayed =
                subject.exposure.is_some() && checker.unit[function].modifiers.contains(Modifiers::GENERATOR);
            if inherits && !is_delayed {
                return Entry::Inherited;
            }
            if let Some(entry) = checker.policy.entry(self, function) {
                return entry;
            }
            write_capture = checker.write_captured_by(function, subject.path);
        }
        let assignment = if subject.starts_assigned { Assignment::Definitely } else { Assignment::Unassigned };
        Entry::Known(Model { assignment, write_capture, ..Model::assigned(subject.initial) })
    }

    fn transfer(&self, node: FlowId, untouched: &dyn Fn() -> Model) -> Model {
        let (checker, subject, solver) = (self.checker, self.subject, self.checker.solver());
        if let Some(exit) = checker.policy.resumes_from(checker.view(), node, subject.path) {
            return checker.model_at(subject, exit);
        }
        let before = &|| checker.policy.after_effects(self, node, untouched());
        // An evolving array is tested as the array that it is so far, and goes on evolving if the test changes nothing.
        let narrowed = |narrow: &dyn Fn(Type) -> Type| {
            let model = before();
            let settled = solver.finish_evolving(model.ty);
            let ty = if settled.is(Tags::NEVER | Tags::UNRESOLVED) { settled } else { narrow(settled) };
            checker.policy.after_test(self, node, if ty == settled { model } else { model.promoted(ty, self) })
        };
        match *checker.graph().kind(node) {
            FlowKind::Assign(target) => {
                let mut model = checker.after_write(subject, target, before);
                if checker.is_replaced_by(subject, target) {
                    model.demotion = Some(Demotion::Write(node));
                }
                let is_own = checker.written_path(target) == Some(subject.path);
                let model = model.promoted(model.ty, self);
                if is_own { checker.policy.after_write(self, node, model, untouched) } else { model }
            }
            FlowKind::Declare(_) => Model { assignment: Assignment::Unassigned, ..before() },
            FlowKind::Condition { expr, test: test @ (Test::Truthy | Test::Falsy) } => {
                narrowed(&|ty| checker.narrow_by_test(subject, ty, expr, test == Test::Truthy))
            }
            FlowKind::Condition { expr, test } => {
                narrowed(&|ty| checker.narrow_by_presence(subject, ty, expr, test == Test::NonNullish))
            }
            FlowKind::Case { switch, first, end } => {
                narrowed(&|ty| checker.narrow_by_case(subject, ty, switch, first as usize..end as usize))
            }
            FlowKind::Call { expr, .. } if let Some(grown) = checker.after_push(subject, expr, before) => {
                grown.promoted(grown.ty, self)
            }
            FlowKind::Call { expr, is_statement: true } => {
                narrowed(&|ty| checker.narrow_by_assertion(subject, ty, expr))
            }
            FlowKind::Enumerate(source)
                if checker.is_subject(subject, source) || checker.chain_holds(subject, source) =>
            {
                narrowed(&|ty| {
                    if checker.is_nullable(ty) { solver.narrow_type(ty, &TypeGuard::NonNullish, true) } else { ty }
                })
            }
            _ => before(),
        }
    }

    fn join(&self, models: &[Model]) -> Model {
        Model::join(models, self).unwrap_or_else(|| self.widest())
    }

    fn join_routes(&self, routes: &[FlowId], models: &[Model]) -> Model {
        self.join_unless_in_doubt(routes, models)
    }

    fn widest(&self) -> Model {
        let Subject { declared, initial, starts_assigned, .. } = *self.subject;
        let is_auto = declared == Type::AUTO || self.checker.solver().evolving_element(declared).is_some();
        let ty = if is_auto {
            Type::AUTO
        } else if starts_assigned {
            declared
        } else {
            initial
        };
        let assignment = if starts_assigned { Assignment::Definitely } else { Assignment::Maybe };
        Model { assignment, ..Model::assigned(ty) }
    }

    fn checkpoint(&self) -> usize {
        self.checker.checkpoint()
    }

    fn roll_back(&self, checkpoint: usize) {
        self.checker.roll_back(checkpoint);
    }
}

impl JoinTypes<Type> for Narrowing<'_, '_> {
    fn chains(&self) -> &Chains<Type> {
        &self.checker.flow.chains
    }

    fn declared(&self) -> Type {
        self.subject.declared
    }

    fn covers(&self, wide: Type, narrow: Type) -> bool {
        self.checker.solver().is_subset(narrow, wide)
    }

    fn union(&self, types: &[Type]) -> Type {
        let (solver, Subject { declared, initial, .. }) = (self.checker.solver(), *self.subject);
        if declared == initial
            && types.contains(&declared)
            && !types.iter().any(|ty| ty.is_unresolved())
            && solver.evolving_element(declared).is_none()
        {
            return declared;
        }
        let elements: Option<Vec<Type>> =
            types.iter().filter(|ty| !ty.is_never()).map(|&ty| solver.evolving_element(ty)).collect();
        if let Some(elements) = elements.filter(|elements| !elements.is_empty()) {
            return solver.evolving_array(solver.union(&elements));
        }
        let types: SmallVec<[Type; 4]> = types.iter().map(|&ty| solver.finish_evolving(ty)).collect();
        let is_foreign = |&ty: &Type| !solver.is_subset(ty, initial) && !solver.is_subset(ty, declared);
        let union =
            if types.iter().any(is_foreign) { solver.union_of_supertypes(&types) } else { solver.union(&types) };
        let is_everything =
            declared == Type::UNKNOWN && solver.variants(&union) == [Type::EMPTY_OBJECT, Type::NULL, Type::UNDEFINED];
        if is_everything || solver.same_variants(union, declared) { declared } else { union }
    }
}
