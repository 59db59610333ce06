//! Questions about one unit, for editors and lint rules.

mod definitions;
mod explain;
mod losses;

use strait_db::Db;
use strait_flow::{Assignment, FlowId, Reach};
use strait_hir::{Anchor, Expr, ExprId, FunctionRef, MemberKind, Node, UnitId};
use strait_solver::{Solver, Type};

pub use explain::{Step, StepKind};

use crate::Profile;
use crate::checker::Checker;
use crate::infer::Read;

/// Answers lazily, and remembers what it works out for as long as it lives: make one for a unit, and ask it many things.
pub struct Inspector<'db>(Checker<'db>);

pub struct TypeInfo {
    pub text: String,
    /// The members of the flattened union. `None` if the type is unresolved.
    pub members: Option<Vec<String>>,
    /// Why it is unresolved.
    pub unresolved: Option<&'static str>,
}

impl<'db> Inspector<'db> {
    pub fn new(db: &'db dyn Db, unit: UnitId, profile: Profile) -> Self {
        Inspector(Checker::new(db, unit, profile))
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

    /// The types that a read was narrowed through, after the declared one and ending with the current one.
    pub fn promotions(&self, expr: ExprId) -> Vec<Type> {
        self.0.promotions(expr)
    }

    pub fn describe(&self, ty: Type) -> TypeInfo {
        let solver = self.0.solver();
        let unresolved = ty.reason().map(|reason| reason.describe());
        TypeInfo {
            text: solver.display(solver.reduced(ty)),
            members: unresolved.is_none().then(|| solver.display_variants(ty)),
            unresolved,
        }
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
        self.0.has_length(self.0.type_of(expr)).then(|| self.0.min_length(expr))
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

    /// How a read got its type.
    pub fn explain(&self, expr: ExprId) -> Vec<Step> {
        self.0.explain(expr)
    }

    /// Where the name, property or type name at `node` is declared.
    pub fn definitions(&self, node: Node) -> Vec<(UnitId, Anchor)> {
        self.0.definitions(node)
    }
}

impl Checker<'_> {
    pub(crate) fn declared_type(&self, expr: ExprId) -> Option<Type> {
        match self.unit[expr] {
            Expr::Ident(ident) => Some(self.declared_ident(expr, ident)),
            Expr::Property { name, .. } => Some(self.declared_property(expr, name)?.0),
            Expr::Element { index, .. } => Some(self.declared_element(expr, index)),
            Expr::This => Some(self.this_at(expr)),
            _ => None,
        }
    }

    /// `None` if the expression's type does not follow the flow.
    pub(crate) fn read_of(&self, expr: ExprId) -> Option<Read> {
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
        let subject = crate::narrow::Subject {
            starts_assigned: false,
            scope: crate::narrow::Scope::UpTo(home),
            ..crate::narrow::Subject::assigned(path, Type::ANY)
        };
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
