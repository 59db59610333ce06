//! What a write does to the model of a path.

use strait_flow::{Assignment, Path, PathId, Target};
use strait_hir::{AssignOp, Expr, ExprId, ForTarget, MemberKind, Node, PatId, StmtKind, UnaryOp};
use strait_solver::{Tags, Type, Values};

use super::{Model, Subject};
use crate::checker::Checker;
use crate::checker::expr::Usage;

impl Checker<'_> {
    pub(super) fn after_write(&self, subject: &Subject, target: Target, before: &dyn Fn() -> Model) -> Model {
        let solver = self.solver();
        let written = self.written_path(target);
        if written != Some(subject.path) {
            return match target {
                _ if written.is_some_and(|written| self.rests_on(subject.path, written)) => {
                    Model::assigned(subject.declared)
                }
                Target::Expr(element) => self.after_element_write(subject, element, before()),
                Target::Pat(_) => before(),
            };
        }
        let is_arithmetic = matches!(target, Target::Expr(expr) if self.is_self_arithmetic(expr));
        if self.is_compound(target) {
            let model = before();
            return Model {
                ty: solver.base_of_literal(model.ty),
                assignment: Assignment::Definitely,
                min_length: 0,
                ..model
            };
        }
        let is_evolving = solver.evolving_element(subject.declared).is_some();
        if subject.declared == Type::AUTO || is_evolving {
            if self.assigned_expr(target).is_some_and(|value| self.is_empty_array(value)) {
                return Model::assigned(solver.evolving_array(Type::NEVER));
            }
            let assigned = solver.widen_literal(self.assigned_type(target));
            let anything = solver.array(Type::ANY);
            return Model::assigned(if is_evolving && !solver.is_assignable(assigned, anything) {
                anything
            } else {
                solver.stale(assigned)
            });
        }
        let declared = if is_arithmetic { solver.base_of_literal(subject.declared) } else { subject.declared };
        Model::assigned(if declared.is(Tags::UNION) {
            // Where a generic path is read as its constraint, so is what is assigned to it.
            let assigned = self.assigned_type(target);
            let as_read = |variant: Type| {
                if variant.is(Tags::OPEN) && !solver.mentions(declared, Tags::OPEN) {
                    solver.base_constraint_or_self(variant)
                } else {
                    variant
                }
            };
            solver.narrow_by_assignment(
                declared,
                if assigned.has(strait_solver::Marks::PARAMS) { solver.map(assigned, as_read) } else { assigned },
            )
        } else {
            declared
        })
    }

    /// Whether a write gives the subject a type that owes nothing to the one before.
    pub(in crate::checker) fn is_replaced_by(&self, subject: &Subject, target: Target) -> bool {
        self.written_path(target).is_some_and(|written| match written == subject.path {
            true => !self.is_compound(target),
            false => self.rests_on(subject.path, written),
        })
    }

    fn is_compound(&self, target: Target) -> bool {
        matches!(target, Target::Expr(expr) if self.usage(expr) == Usage::Update && self.assigned_expr(target).is_none())
    }

    pub(in crate::checker) fn written_path(&self, target: Target) -> Option<PathId> {
        match target {
            Target::Expr(expr) => self.graph().paths.of(expr),
            Target::Pat(pat) if let strait_hir::Pat::Name { binding, .. } = self.unit[pat] => {
                self.graph().paths.find(Path::Local(binding))
            }
            Target::Pat(_) => None,
        }
    }

    /// The expression whose value a target is given as it is.
    pub(in crate::checker) fn assigned_expr(&self, target: Target) -> Option<ExprId> {
        match target {
            Target::Pat(pat) if let Some(Node::Declarator(id)) = self.parent(pat) => self.unit[id].init,
            Target::Expr(expr) if let Some(Node::Expr(parent)) = self.parent(expr) => match self.unit[parent] {
                Expr::Assign { op: AssignOp::Plain | AssignOp::Logical(_), value, .. }
                    if self.usage(parent) == Usage::Read =>
                {
                    Some(value)
                }
                _ => None,
            },
            _ => None,
        }
    }

    pub(in crate::checker) fn assigned_type(&self, target: Target) -> Type {
        match target {
            Target::Expr(expr) => self.type_given_to(expr),
            Target::Pat(pat) => self.initial_type(pat),
        }
    }

    fn initial_type(&self, pat: PatId) -> Type {
        match self.parent(pat) {
            Some(Node::Declarator(id)) => self.unit[id]
                .init
                .map(|init| self.type_of(init))
                .or_else(|| self.iteration_item(id))
                .unwrap_or(Type::INVALID),
            Some(Node::Pat(pattern)) => {
                let Some(element) = self.pattern_elements(pattern).iter().find(|element| element.pat == pat) else {
                    return Type::INVALID;
                };
                let taken = self
                    .raw_element(pattern, element, self.deeper(|| self.initial_type(pattern)))
                    .unwrap_or(Type::INVALID);
                self.with_default(self.narrowed_element(pattern, element, taken), element.default)
            }
            _ => Type::INVALID,
        }
    }

    fn with_default(&self, ty: Type, default: Option<ExprId>) -> Type {
        let solver = self.solver();
        default.map_or(ty, |default| solver.union2(solver.keep(ty, Values::UNDEFINED.others()), self.type_of(default)))
    }

    /// The value that the target of an assignment is given, which may be part of a destructuring.
    pub(in crate::checker) fn type_given_to(&self, target: ExprId) -> Type {
        let outer = |parent| self.deeper(|| self.type_given_to(parent));
        let found = match self.parent(target) {
            Some(Node::Stmt(stmt))
                if let StmtKind::ForEach { kind, target: ForTarget::Expr(_), source, .. } = self.unit[stmt].kind =>
            {
                Some(self.item_of(kind, source))
            }
            Some(Node::Expr(parent)) => match self.unit[parent] {
                Expr::Assign { value, .. } if self.usage(parent) == Usage::Write => {
                    Some(self.with_default(outer(parent), Some(value)))
                }
                Expr::Assign { value, .. } => Some(self.type_of(value)),
                Expr::Unary { op: UnaryOp::Delete, .. } => Some(Type::UNDEFINED),
                Expr::NonNull { .. } | Expr::Spread(_) => Some(outer(parent)),
                Expr::Array(ref items) => items.iter().position(|&item| item == target).and_then(|at| {
                    let source = outer(parent);
                    if source.is_any_like() {
                        Some(source)
                    } else {
                        self.destructured_item(source, at, matches!(self.unit[target], Expr::Spread(_)))
                    }
                }),
                _ => None,
            },
            Some(Node::Member(member)) if let Some(holder @ Node::Expr(object)) = self.parent(member) => {
                match self.unit[member].kind {
                    MemberKind::Spread(_) => Some(self.destructured_rest(
                        outer(object),
                        self.members_of_node(holder).iter().map(|&other| self.unit[other].key),
                    )),
                    _ => self.destructured_property(outer(object), self.unit[member].key),
                }
            }
            _ => None,
        };
        found.map_or(Type::INVALID, |found| self.narrowed_part(target, found))
    }

    /// Whether an array is read only to be added to, or for its length.
    pub(in crate::checker) fn grows_array(&self, array: ExprId) -> bool {
        let Some(Node::Expr(parent)) = self.parent(array) else { return false };
        match self.unit[parent] {
            Expr::Property { name, .. } => {
                name == "length" || (name == "push" || name == "unshift") && self.is_callee(parent)
            }
            Expr::Element { object, .. } => object == array && self.usage(parent) == Usage::Write,
            _ => false,
        }
    }

    pub(super) fn after_push(&self, subject: &Subject, call: ExprId, before: &dyn Fn() -> Model) -> Option<Model> {
        let Expr::Call(call) = &self.unit[call] else { return None };
        let Expr::Property { object, .. } = self.unit[call.callee] else { return None };
        (self.is_subject(subject, object) && self.grows_array(object)).then(|| self.evolve(before(), &call.args))
    }

    fn after_element_write(&self, subject: &Subject, element: ExprId, before: Model) -> Model {
        match (&self.unit[element], self.assigned_expr(Target::Expr(element))) {
            (&Expr::Element { object, index, .. }, Some(value))
                if self.is_subject(subject, object) && self.solver().evolving_element(before.ty).is_some() =>
            {
                if self.solver().is_assignable(self.type_of(index), Type::NUMBER) {
                    self.evolve(before, &[value])
                } else {
                    before
                }
            }
            _ => before,
        }
    }

    fn evolve(&self, model: Model, values: &[ExprId]) -> Model {
        let solver = self.solver();
        let Some(element) = solver.evolving_element(model.ty) else { return model };
        let added = values.iter().map(|&value| {
            let ty = self
                .expecting(crate::checker::expr::Expectation { argument: value, ty: Type::ANY, call: None }, || {
                    self.type_of(value)
                });
            solver.stale(solver.base_of_literal(ty))
        });
        Model { ty: solver.evolving_array(solver.union_of(added.chain([element]))), ..model }
    }
}
