//! Questions about a body that has been inferred.

use strait_db::Db;
use strait_flow::{Assignment, FlowGraph, FlowId, Reach};
use strait_hir::{Anchor, Expr, ExprId, FunctionId, FunctionRef, MemberKind, Node, Unit, UnitId};
use strait_solver::{Decl, Signature, Solver, Type};

use super::expr::{CallOutcome, Read};
use super::narrow::{Scope, Subject};
use super::{Checker, History};
use crate::Profile;
use crate::stored::inferred;

/// The stored result of a body. Its expressions are not inferred again: what is worked out on demand is the flow of
/// one path over their types, and what the solver is asked. Make one for a unit, and ask it many things.
pub struct TypedBody<'db>(pub(super) Checker<'db>);

impl<'db> TypedBody<'db> {
    pub fn of(db: &'db dyn Db, unit: UnitId, profile: Profile) -> Self {
        TypedBody(Checker::knowing(db, unit, profile, &inferred(db, unit, profile)))
    }

    pub fn db(&self) -> &'db dyn Db {
        self.0.db
    }

    pub fn id(&self) -> UnitId {
        self.0.id
    }

    pub fn unit(&self) -> &'db Unit {
        self.0.unit
    }

    pub fn graph(&self) -> &'db FlowGraph {
        self.0.graph()
    }

    /// Every read of an identifier or of `a.b`, in source order.
    pub fn reads(&self) -> Vec<ExprId> {
        if self.0.unit.is_ambient { Vec::new() } else { self.0.reads().collect() }
    }

    /// The current type of an expression, or the declared type of a name in a pattern, a function or a member.
    pub fn type_of(&self, node: Node) -> Option<Type> {
        let checker = &self.0;
        Some(match node {
            Node::Expr(expr) => checker.type_of(expr),
            Node::Pat(pat) => checker.finish_auto(checker.pat_type(pat)),
            Node::Declarator(id) => checker.finish_auto(checker.pat_type(checker.unit[id].pat)),
            Node::Type(ty) => checker.written(ty),
            Node::Class(class) => checker.class_value(class),
            Node::Function(function) => checker
                .solver()
                .function_type(checker.signature_of(FunctionRef::Inline(function)), strait_solver::CallKind::Call),
            Node::Member(member) if !matches!(checker.unit[member].kind, MemberKind::Spread(_)) => {
                checker.member_type(member)
            }
            _ => return None,
        })
    }

    /// The type that a variable or property has before any narrowing. `None` for other expressions.
    pub fn declared_type(&self, expr: ExprId) -> Option<Type> {
        self.0.declared_type(expr).map(|declared| self.0.finish_auto(declared))
    }

    /// `None` if the expression's type does not follow the flow.
    pub fn history(&self, read: ExprId) -> Option<History<'_, 'db>> {
        self.0.read_of(read).map(|Read { subject, at, .. }| History { checker: &self.0, subject, at })
    }

    /// The history that a read would have if only the tests and writes of its own function counted.
    pub fn plain_history(&self, read: ExprId) -> Option<History<'_, 'db>> {
        let subject = Subject::assigned(self.graph().paths.of(read)?, self.0.declared_type(read)?);
        Some(History { checker: &self.0, subject, at: self.0.flow_at(read)? })
    }

    /// Whether a second read gives the same value if nothing is written in between, as a getter may not.
    pub fn is_steady(&self, read: ExprId) -> bool {
        let Expr::Property { name, .. } = self.0.unit[read] else { return true };
        let property = self.0.declared_property(read, name).and_then(|found| found.1);
        property.is_none_or(|property| self.0.policy.is_steady(self.0.view(), &property))
    }

    /// Whether a function is a value that is made where it is written, rather than a hoisted declaration.
    pub fn is_closure(&self, function: FunctionId) -> bool {
        self.0.is_closure(function)
    }

    /// The type that an expression's place calls for.
    pub fn expected_type(&self, expr: ExprId) -> Option<Type> {
        self.0.expected_without_patterns(expr)
    }

    /// `None` unless the expression is a call or an element whose callee and type arguments are settled.
    pub fn resolved_signature(&self, expr: ExprId) -> Option<Signature> {
        let resolved = matches!(self.0.unit[expr], Expr::Call(_) | Expr::Jsx(_)).then(|| self.0.resolve_call(expr))?;
        resolved.signature.filter(|_| matches!(resolved.outcome, CallOutcome::Accepted | CallOutcome::Unchecked))
    }

    pub fn signature_of(&self, function: FunctionId) -> Signature {
        self.0.signature_of(FunctionRef::Inline(function))
    }

    /// Whether a function may run off the end of its block. `None` if that rests on something unresolved.
    pub fn may_reach_end(&self, function: FunctionId) -> Option<bool> {
        let is_unknown = self.graph().function(function).is_some_and(|flow| self.0.reach(flow.end) == Reach::Unknown);
        (!is_unknown).then(|| self.0.runs_off_end(function))
    }

    /// Where a class, interface, enum or alias is declared.
    pub fn places_of_type(&self, decl: Decl) -> Vec<(UnitId, Anchor)> {
        self.0.places_of_type(decl)
    }

    /// For all set questions about a type.
    pub fn solver(&self) -> Solver<'_> {
        self.0.solver()
    }

    /// `None` unless the expression reads a variable.
    pub fn assignment(&self, expr: ExprId) -> Option<Assignment> {
        self.0.assignment_state(expr)
    }

    /// A lower bound on the length of any expression. `None` unless it is known to be an array or a string.
    pub fn min_length(&self, expr: ExprId) -> Option<u32> {
        self.0.policy.min_length(self.0.view(), expr)
    }

    /// For an expression or a statement.
    pub fn is_unreachable(&self, node: Node) -> bool {
        let graph = self.0.graph();
        let at = std::iter::once(node).chain(self.0.ancestors(node)).find_map(|node| match node {
            Node::Expr(expr) => graph.at_expr(expr),
            Node::Stmt(stmt) => graph.at_stmt(stmt),
            _ => None,
        });
        at.is_some_and(|at| self.is_dead(at))
    }

    /// For a node of the unit's flow graph.
    pub fn is_dead(&self, node: FlowId) -> bool {
        self.0.reach(node) < Reach::Unknown
    }

    /// Where the name, property or type name at `node` is declared.
    pub fn definitions(&self, node: Node) -> Vec<(UnitId, Anchor)> {
        self.0.definitions(node)
    }
}

impl Checker<'_> {
    pub(super) fn declared_type(&self, expr: ExprId) -> Option<Type> {
        match self.unit[expr] {
            Expr::Ident(ident) => Some(self.declared_ident(expr, ident)),
            Expr::Property { name, .. } => Some(self.declared_property(expr, name)?.0),
            Expr::Element { index, .. } => Some(self.declared_element(expr, index)),
            Expr::This => Some(self.this_at(expr)),
            _ => None,
        }
    }

    /// `None` if the expression's type does not follow the flow.
    pub(super) fn read_of(&self, expr: ExprId) -> Option<Read> {
        match self.unit[expr] {
            Expr::Ident(ident) => self.variable_read(expr, ident, self.declared_ident(expr, ident)),
            Expr::Property { name, .. } => self
                .declared_property(expr, name)
                .and_then(|(declared, property)| self.property_read(expr, declared, property)),
            Expr::Element { index, .. } => self.property_read(expr, self.declared_element(expr, index), None),
            _ => None,
        }
    }

    fn assignment_state(&self, expr: ExprId) -> Option<Assignment> {
        let Expr::Ident(ident) = self.unit[expr] else { return None };
        let Some((pat, id)) = self.local_variable(ident) else {
            let is_unassigned = self.read_of(expr).is_some_and(|read| !read.subject.starts_assigned);
            return (!self.type_of(expr).is_unresolved()).then_some(if is_unassigned {
                Assignment::Unassigned
            } else {
                Assignment::Definitely
            });
        };
        let (graph, declarator) = (self.graph(), &self.unit[id]);
        if matches!(declarator.kind, strait_hir::DeclaratorKind::Parameter | strait_hir::DeclaratorKind::Catch)
            || declarator.modifiers.contains(strait_hir::Modifiers::AMBIENT)
        {
            return Some(Assignment::Definitely);
        }
        let (path, at, home) = (graph.paths.of(expr)?, self.flow_at(expr)?, graph.container(graph.at_pat(pat)?));
        let subject =
            Subject { starts_assigned: false, scope: Scope::UpTo(home), ..Subject::assigned(path, Type::ANY) };
        let is_elsewhere = |node| graph.container(node) != graph.container(at);
        // Another function may run at any time, and so may this one if it is not the variable's own.
        let may_be_written_unseen = graph.writes(path).iter().any(|&write| is_elsewhere(write))
            || ident.binding.is_some_and(|binding| self.is_written_by_other_units(binding));
        Some(match self.model_at(&subject, at).assignment {
            Assignment::Definitely => Assignment::Definitely,
            _ if graph.container(at) != home && !self.is_bare(id) => Assignment::Definitely,
            _ if may_be_written_unseen => Assignment::Maybe,
            state => state,
        })
    }
}
