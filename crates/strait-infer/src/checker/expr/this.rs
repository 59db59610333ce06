//! `this` and `super`.

use strait_hir::{self as hir, ClassId, Expr, ExprId, FunctionId, FunctionKind, MemberId, Modifiers, Node, UnitId};
use strait_solver::{Aspect, Reason, Tags, Type};

use super::context::Purpose;
use crate::checker::narrow::{Scope, Subject};
use crate::checker::{CIRCULAR, Checker, Slot};
use crate::entity::{Entity, Local, Owner};

impl Checker<'_> {
    pub(super) fn this_expr(&self, expr: ExprId) -> Type {
        let (graph, declared) = (self.graph(), self.this_at(expr));
        match graph.paths.of(expr).filter(|&path| graph.is_tested(path)).zip(self.flow_at(expr)) {
            Some((path, at)) => {
                self.model_at(&Subject { scope: Scope::ThroughArrows, ..Subject::assigned(path, declared) }, at).ty
            }
            None => declared,
        }
    }

    /// The declared type of `this` at an expression.
    pub(in crate::checker) fn this_at(&self, expr: ExprId) -> Type {
        self.this_around(expr.into())
    }

    fn this_around(&self, node: Node) -> Type {
        for (outer, inner) in self.holders(node) {
            match outer {
                Node::Function(function) if self.unit[function].kind != FunctionKind::Arrow => {
                    return self.this_in(function);
                }
                Node::Member(member)
                    if let Some(Node::Class(class)) = self.parent(member)
                        && !matches!((inner, self.unit[member].key), (Node::Expr(a), hir::Key::Computed(b)) if a == b) =>
                {
                    return self.this_of_member(class, member);
                }
                _ => {}
            }
        }
        match self.unit.root {
            hir::Root::Function(_) => self.ask(Entity::In(self.id, Local::OuterThis), Aspect::Type),
            _ if hir::is_module(self.db, self.id.file(self.db)) && !self.unit.is_javascript => Type::UNDEFINED,
            _ => Type::ANY,
        }
    }

    fn this_of_member(&self, class: ClassId, member: MemberId) -> Type {
        let is_static = self.unit[member].modifiers.contains(Modifiers::STATIC)
            || matches!(self.unit[member].kind, hir::MemberKind::StaticBlock(_));
        if is_static { self.class_value(class) } else { self.this_param(self.class_owner(class)) }
    }

    fn this_in(&self, function: FunctionId) -> Type {
        if let Some(ty) = self.unit[function].this {
            return self.written(ty);
        }
        if let Some(known) = self.known(Slot::This(function)) {
            return known;
        }
        let contextual = self.closure_context(function).this;
        self.memoized_or(Slot::This(function), CIRCULAR, || match (contextual, self.parent(function)) {
            (Some(this), _) => this,
            (_, Some(holder)) => self.this_from_holder(holder),
            _ if self.unit[function].kind == FunctionKind::Declaration => Type::ANY,
            _ => self.ask(Entity::In(self.id, Local::OuterThis), Aspect::Type),
        })
    }

    pub(in crate::checker) fn this_of_child(&self, child: UnitId) -> Type {
        let child_unit = hir::unit(self.db, child);
        let is_arrow = matches!(child_unit.root, hir::Root::Function(function) if child_unit[function].kind == FunctionKind::Arrow);
        self.unit
            .holder_of(child)
            .map_or(Type::ANY, |holder| if is_arrow { self.this_around(holder) } else { self.this_from_holder(holder) })
    }

    /// The `this` that a function has from being the member or expression `holder`.
    fn this_from_holder(&self, holder: Node) -> Type {
        let solver = self.solver();
        let is_typed = self.env.options.no_implicit_this || self.unit.is_javascript;
        let member = if let Node::Expr(_) = holder { self.parent(holder) } else { Some(holder) };
        match (member, member.and_then(|member| self.parent(member))) {
            (Some(Node::Member(member)), Some(Node::Class(class))) if holder == member.into() => {
                self.this_of_member(class, member)
            }
            (Some(Node::Member(_)), Some(Node::Expr(object))) if is_typed => self.this_in_literal(object),
            (Some(Node::Expr(parent)), _) if is_typed && let Expr::Assign { target, .. } = self.unit[parent] => {
                match self.unit[target] {
                    Expr::Property { object, .. } | Expr::Element { object, .. } => solver.widen(self.type_of(object)),
                    _ => Type::ANY,
                }
            }
            _ => Type::ANY,
        }
    }

    fn this_in_literal(&self, literal: ExprId) -> Type {
        let solver = self.solver();
        if self.unit.is_javascript
            && let Some(Node::Expr(parent)) = self.parent(literal)
            && let Expr::Assign { target, .. } = self.unit[parent]
            && self.accessed_key(target) == Some("prototype".into())
        {
            // It is an instance of a constructor function.
            return Type::unresolved(Reason::Unsupported);
        }
        let outer_literal = |&inner: &ExprId| match self.ancestors(inner).take(2).collect::<Vec<_>>()[..] {
            [Node::Member(_), Node::Expr(outer)] => Some(outer),
            _ => None,
        };
        for object in std::iter::successors(Some(literal), outer_literal) {
            let Some(context) = self.apparent_expected_type(object, Purpose::Value) else { break };
            let marker = |variant: Type| {
                solver
                    .conjuncts(&variant)
                    .iter()
                    .find(|&&part| solver.is_instance_of(part, self.env.standard.this_type))
                    .and_then(|&part| solver.type_args(part).first().copied())
            };
            if let Some(this) = solver.filter_map(context, marker) {
                return self.inference_around(object).map_or(this, |call| call.fix(&solver, this));
            }
        }
        // What a generic conditional type may be is only estimated.
        if self.expected_type(literal).is_some_and(|expected| solver.mentions(expected, Tags::CONDITIONAL)) {
            return Type::unresolved(Reason::Undecided);
        }
        solver.widen_as(
            self.apparent_expected_type(literal, Purpose::Value)
                .map_or_else(|| self.type_of(literal), |context| solver.non_nullish(context)),
            self.widening(),
        )
    }

    pub(super) fn new_target(&self, expr: ExprId) -> Type {
        let kinds = self
            .ancestors(expr)
            .filter_map(|node| if let Node::Function(id) = node { Some(self.unit[id].kind) } else { None });
        let is_constructor =
            kinds.into_iter().find(|&kind| kind != FunctionKind::Arrow) == Some(FunctionKind::Constructor);
        let class = self.class_around(expr.into()).filter(|_| is_constructor);
        class.map_or(Type::unresolved(Reason::Unsupported), |class| {
            self.statics_type(class, strait_solver::Mapper::EMPTY)
        })
    }

    /// The class that a node is in.
    pub(in crate::checker) fn class_around(&self, node: Node) -> Option<Owner> {
        self.holders(node)
            .find_map(|(outer, _)| if let Node::Class(class) = outer { Some(self.class_owner(class)) } else { None })
            .or_else(|| self.enclosing_class_unit())
    }

    pub(super) fn super_expr(&self, expr: ExprId) -> Type {
        let solver = self.solver();
        let in_literal = self.ancestors(expr).find(|outer| matches!(outer, Node::Member(member) if !matches!(self.unit[*member].kind, hir::MemberKind::Property { .. }))).is_some_and(|member| matches!(self.parent(member), Some(Node::Expr(_))));
        let Some(class) = self.class_around(expr.into()).filter(|_| !in_literal) else { return Type::ANY };
        if self.is_callee(expr) || self.is_in_static_member(expr, class) {
            return self.ask(Entity::Statics(class), Aspect::Bases).present().unwrap_or(Type::INVALID);
        }
        let instance = self.ask(Entity::Instance(class), Aspect::Type);
        solver.bases(instance).first().copied().unwrap_or(Type::unresolved(Reason::Invalid))
    }

    fn is_in_static_member(&self, expr: ExprId, class: Owner) -> bool {
        let method = self.ancestors(expr).find_map(|outer| match outer {
            Node::Function(function) if self.unit[function].kind != FunctionKind::Arrow => Some(function),
            _ => None,
        });
        // A method that declares its own `this` says nothing by it of where it stands.
        match method.filter(|&method| self.unit[method].this.is_some()).and_then(|method| self.member_of(method)) {
            Some((unit, member)) => hir::unit(self.db, unit)[member].modifiers.contains(Modifiers::STATIC),
            None => self.this_at(expr) != self.this_param(class),
        }
    }

    /// The base class as a value, with the constructors that `super(...)` may call.
    pub(in crate::checker) fn base_value(&self, owner: Owner) -> Type {
        let class = self
            .declarations_of(owner)
            .into_iter()
            .find_map(|found| if let hir::Decl::Class(class) = found.decl { Some((found.unit, class)) } else { None });
        let base = class.and_then(|(unit, class)| {
            self.in_unit(unit, |checker| {
                let (solver, base) = (checker.solver(), checker.type_of(checker.unit[class].extends?));
                let members = solver.members(base);
                Some(if base.is_any_like() {
                    base
                } else {
                    solver.shape(strait_solver::Shape {
                        constructs: checker.base_constructors(class),
                        ..Clone::clone(&*members)
                    })
                })
            })
        });
        base.unwrap_or(Type::ABSENT)
    }
}
