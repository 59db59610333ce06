//! All that a policy can ask of a checker. A [`View`] hides the checker, so what is not listed here is out of reach.

use smallvec::SmallVec;
use strait_db::Db;
use strait_flow::{Cuts, Evaluator, FlowGraph, FlowId, PathId, Reach, Target, Track};
use strait_hir::{
    Anchor, BindingId, Call, Chain, ClassId, DeclaratorId, ExprId, FunctionId, FunctionRef, Ident, Meaning, MemberId,
    Name, Node, PatElement, PatId, Resolution, TypeRefId, Unit, UnitId,
};
use strait_solver::{Aspect, Key, Property, Solver, Type};

use super::{Checker, Model, Narrowing, Policy, Read, Subject, Tester, TypedBody, Usage};
use crate::entity::{Entity, Owner};
use crate::environment::Environment;

#[derive(Clone, Copy)]
pub(crate) struct View<'c, 'db>(pub(super) &'c Checker<'db>);

impl<'c, 'db> View<'c, 'db> {
    /// Works with a new checker of a unit.
    pub(crate) fn with<R>(
        db: &'db dyn Db,
        id: UnitId,
        policy: Box<dyn Policy>,
        work: impl FnOnce(View<'_, 'db>) -> R,
    ) -> R {
        work(View(&Checker::with_policy(db, id, policy)))
    }

    pub(crate) fn surroundings(self) -> (&'db dyn Db, UnitId, &'db Unit, Environment<'db>) {
        (self.0.db, self.0.id, self.0.unit, self.0.env)
    }

    pub(crate) fn narrowing(self, subject: &'c Subject) -> Narrowing<'c, 'db> {
        Narrowing { checker: self.0, subject }
    }
}

/// Each is the checker's method of the same name, and is described there.
macro_rules! questions {
    ($(fn $name:ident($($param:ident: $ty:ty),*) $(-> $answer:ty)?;)*) => {$(
        fn $name(&self, $($param: $ty),*) $(-> $answer)? {
            self.view().0.$name($($param),*)
        }
    )*};
}

/// What the checker makes of a unit's form, its names and its paths.
pub(crate) trait Syntax<'c, 'db: 'c> {
    fn view(&self) -> View<'c, 'db>;

    questions! {
        fn graph() -> &'db FlowGraph;
        fn is_strict() -> bool;
        fn function_around(node: Node) -> Option<FunctionId>;
        fn class_around(node: Node) -> Option<Owner>;
        fn class_owner(class: ClassId) -> Owner;
        fn constructor_of(class: ClassId) -> Option<FunctionRef>;
        fn immediate_call(function: FunctionId) -> Option<&'c Call>;
        fn follows_static_initializer(read: ExprId) -> bool;
        fn is_closure(function: FunctionId) -> bool;
        fn returned_values(function: FunctionId) -> Vec<Option<ExprId>>;

        fn resolve_ident(ident: Ident, meaning: Meaning) -> Resolution;
        fn namespace_member(expr: ExprId) -> Option<Resolution>;
        fn is_global(expr: ExprId, name: &str) -> bool;
        fn local_variable(ident: Ident) -> Option<(PatId, DeclaratorId)>;
        fn variable_pat(binding: BindingId) -> Option<PatId>;
        fn declarator_of(pat: PatId) -> Option<DeclaratorId>;
        fn pattern_elements(pattern: PatId) -> &'c [PatElement];
        fn is_bare(declarator: DeclaratorId) -> bool;
        fn is_reassigned(binding: BindingId) -> bool;
        fn is_written_by_other_units(binding: BindingId) -> bool;

        fn usage(expr: ExprId) -> Usage;
        fn link_operand(expr: ExprId) -> Option<(ExprId, Chain)>;
        fn value_operand(expr: ExprId) -> ExprId;
        fn converted_to_boolean(expr: ExprId) -> Option<ExprId>;
        fn is_callee(expr: ExprId) -> bool;
        fn is_chained(expr: ExprId) -> bool;
        fn is_logical_target(expr: ExprId) -> bool;
        fn is_null_or_undefined(expr: ExprId) -> bool;

        fn flow_at(expr: ExprId) -> Option<FlowId>;
        fn assigned_expr(target: Target) -> Option<ExprId>;
        fn written_path(target: Target) -> Option<PathId>;
        fn keys_in(path: PathId) -> SmallVec<[PathId; 2]>;
        fn rests_on(path: PathId, written: PathId) -> bool;
    }

    fn parent(&self, node: impl Into<Node>) -> Option<Node> {
        self.view().0.parent(node)
    }

    fn ancestors(&self, node: impl Into<Node>) -> impl Iterator<Item = Node> {
        self.view().0.ancestors(node)
    }

    fn namesakes(&self, member: MemberId) -> impl Iterator<Item = MemberId> {
        self.view().0.namesakes(member)
    }

    fn reassignments(&self, path: PathId) -> impl Iterator<Item = ExprId> {
        self.view().0.reassignments(path)
    }
}

/// Types, the models of paths, and the evaluator, in whose loops a policy's own domains have to be solved.
pub(crate) trait Inference<'c, 'db: 'c>: Syntax<'c, 'db> {
    questions! {
        fn solver() -> Solver<'c>;
        fn type_of(expr: ExprId) -> Type;
        fn declared_type(expr: ExprId) -> Option<Type>;
        fn declared_ident(expr: ExprId, ident: Ident) -> Type;
        fn declared_property(expr: ExprId, name: Name) -> Option<(Type, Option<Property>)>;
        fn expected_type(expr: ExprId) -> Option<Type>;
        fn expected_without_patterns(expr: ExprId) -> Option<Type>;
        fn accessed_object(access: ExprId) -> Type;
        fn accessed_key(access: ExprId) -> Option<Key>;
        fn key_of(key: strait_hir::Key) -> Result<Key, Type>;
        fn assigned_type(target: Target) -> Type;
        fn pat_type(pat: PatId) -> Type;
        fn pattern_source(pattern: PatId) -> Type;
        fn written(ty: TypeRefId) -> Type;
        fn ask(entity: Entity, aspect: Aspect) -> Type;
        fn definitions(node: Node) -> Vec<(UnitId, Anchor)>;
        fn usable(ty: Type) -> Type;
        fn is_nullable(ty: Type) -> bool;
        fn has_type_never(call: ExprId) -> bool;
        fn asserted_condition(call: ExprId) -> Option<ExprId>;

        fn read_of(expr: ExprId) -> Option<Read>;
        fn is_subject(subject: &Subject, expr: ExprId) -> bool;
        fn is_constant_path(path: PathId) -> bool;
        fn model_at(subject: &Subject, at: FlowId) -> Model;
        fn narrow_by_test(subject: &Subject, ty: Type, test: ExprId, sense: bool) -> Type;
        fn narrow_by_presence(subject: &Subject, ty: Type, value: ExprId, is_present: bool) -> Type;
        fn outcomes_of_test(subject: &Subject, test: FlowId) -> SmallVec<[Type; 2]>;
        fn reach(node: FlowId) -> Reach;
        fn runs_off_end(function: FunctionId) -> bool;
        fn has_refined() -> bool;

        fn evaluator() -> &'c Evaluator<Type>;
        fn track_also(subject: &Subject, nodes: &[FlowId]) -> Track;
        fn checkpoint() -> usize;
        fn roll_back(checkpoint: usize);
    }

    fn cuts(&self) -> &'c dyn Cuts {
        self.view().0
    }

    /// Notes that a type is narrower than tsc would have it.
    fn refining<T>(&self, value: T) -> T {
        self.view().0.refining(value)
    }

    /// The same unit under the default profile.
    fn trusting(&self) -> View<'c, 'db> {
        View(self.view().0.trusting())
    }
}

impl<'c, 'db: 'c, T: Syntax<'c, 'db>> Inference<'c, 'db> for T {}

impl<'c, 'db> Syntax<'c, 'db> for View<'c, 'db> {
    fn view(&self) -> View<'c, 'db> {
        *self
    }
}

impl<'c, 'db> Narrowing<'c, 'db> {
    pub(crate) fn view(&self) -> View<'c, 'db> {
        View(self.checker)
    }
}

impl<'c, 'db> Tester<'c, 'db> {
    pub(crate) fn view(self) -> View<'c, 'db> {
        View(self.checker)
    }
}

impl<'db> TypedBody<'db> {
    pub(crate) fn view(&self) -> View<'_, 'db> {
        self.0.view()
    }
}
