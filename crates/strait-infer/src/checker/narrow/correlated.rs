//! Names that are taken from one value, and so are narrowed together.

use strait_flow::{Container, FlowId, Path, PathId, Segment};
use strait_hir::{DeclaratorKind, Expr, ExprId, Node, Pat, PatElement, PatId};
use strait_solver::{Tags, Type};

use super::{Scope, Subject};
use crate::checker::{Checker, Extension, Slot};

impl Checker<'_> {
    /// In `const { kind, payload } = action`, a test of `kind` narrows `payload`. So it does between the parameters of
    /// a callback that takes one of several tuples.
    pub(in crate::checker) fn correlated_type(&self, read: ExprId, pat: PatId) -> Option<Type> {
        let (solver, graph) = (self.solver(), self.graph());
        let holder = self.parent(pat)?;
        let whole = match (holder, self.parent(holder)) {
            (Node::Pat(pattern), _) if self.pattern_elements(pattern).len() > 1 => Path::Destructured(pattern),
            (Node::Declarator(_), Some(Node::Function(function))) => Path::Arguments(function),
            _ => return None,
        };
        let path = graph.paths.find(whole).filter(|&path| graph.is_tested(path))?;
        let declarator = self.declarator_of(pat)?;
        let is_fixed = match self.unit[declarator].kind {
            DeclaratorKind::Const => true,
            DeclaratorKind::Parameter => {
                !self.has_reassigned_name(self.unit[declarator].pat) || self.is_spared_by_writes(whole, pat)
            }
            _ => false,
        };
        let declared = match whole {
            Path::Destructured(pattern) if is_fixed && !self.is_underway(Slot::Pat(pattern)) => {
                solver.map(self.pattern_source(pattern), |variant| solver.base_constraint_or_self(variant))
            }
            Path::Arguments(function)
                if self.unit[function].params.iter().all(|&param| !self.has_reassigned_name(self.unit[param].pat)) =>
            {
                self.closure_context(function).tuples?
            }
            _ => return None,
        };
        let home = graph.at_pat(pat).map_or(Container::TopLevel, |node| graph.container(node));
        let subject = Subject { scope: Scope::UpTo(home), ..Subject::assigned(path, declared) };
        let at = self.flow_at(read)?;
        let narrowed = declared
            .is(Tags::UNION)
            .then(|| self.model_at(&subject, at).ty)
            .filter(|&narrowed| narrowed != declared)?;
        match whole {
            Path::Destructured(pattern) => self
                .pattern_elements(pattern)
                .iter()
                .any(|element| element.pat == pat && element.default.is_none() && !element.is_rest)
                .then(|| self.element_from(pattern, pat, narrowed)),
            Path::Arguments(function) => Some(solver.indexed(
                narrowed,
                solver.number(self.unit[function].params.iter().position(|&param| param == declarator)? as f64),
            )),
            _ => None,
        }
    }

    /// Whether the names that are reassigned in a pattern are neither `pat` nor tested, so that they part nothing.
    fn is_spared_by_writes(&self, whole: Path, pat: PatId) -> bool {
        let Path::Destructured(pattern) = whole else { return false };
        let is_bystander = |other: PatId| match self.unit[other] {
            Pat::Name { binding, .. } => {
                other != pat
                    && !self.graph().paths.find(Path::Local(binding)).is_some_and(|it| self.graph().is_tested(it))
            }
            _ => false,
        };
        let is_harmless = |element: &PatElement| !self.has_reassigned_name(element.pat) || is_bystander(element.pat);
        self.policy.extends(Extension::SparedSiblings)
            && self.pattern_elements(pattern).iter().all(is_harmless)
            && self.refining(true)
    }

    fn has_reassigned_name(&self, pat: PatId) -> bool {
        match self.unit[pat] {
            Pat::Name { binding, .. } => self.is_reassigned(binding),
            _ => self
                .pattern_elements(pat)
                .iter()
                .any(|element| strait_solver::with_stack(|| self.has_reassigned_name(element.pat))),
        }
    }

    /// `const { name } = user` gives `name` what is known of `user.name`.
    pub(in crate::checker) fn narrowed_element(&self, pattern: PatId, element: &PatElement, declared: Type) -> Type {
        let narrowed = || {
            let path = self.element_path(pattern, element).filter(|&path| self.graph().is_mentioned(path))?;
            let at = self.graph().at_expr(self.unit[self.declarator_of(pattern)?].init?)?;
            Some(self.model_at(&self.taken_apart(path, declared), at).ty)
        };
        narrowed().unwrap_or(declared)
    }

    /// `({ name } = user)` does the same.
    pub(super) fn narrowed_part(&self, target: ExprId, declared: Type) -> Type {
        match self
            .part_path(target)
            .filter(|&(path, _)| self.graph().is_mentioned(path) && !self.is_assigned_whole(target))
        {
            Some((path, at)) => self.model_at(&self.taken_apart(path, declared), at).ty,
            None => declared,
        }
    }

    fn taken_apart(&self, path: PathId, declared: Type) -> Subject {
        let exposure =
            self.graph().paths.first_use(path).and_then(|access| self.policy.exposure(self.view(), access, declared));
        Subject { exposure, ..Subject::assigned(path, declared) }
    }

    fn is_assigned_whole(&self, target: ExprId) -> bool {
        matches!(self.parent(target), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::Assign { .. }))
    }

    /// The path that a target is given the value of, and where that is read.
    fn part_path(&self, target: ExprId) -> Option<(PathId, FlowId)> {
        let (whole, name) = match self.parent(target)? {
            Node::Expr(parent) => match self.unit[parent] {
                Expr::Assign { value, .. } => return self.graph().paths.of(value).zip(self.graph().at_expr(value)),
                Expr::Array(ref items) => (parent, items.binary_search(&target).ok()?.to_string().as_str().into()),
                _ => return None,
            },
            Node::Member(member) if let Node::Expr(object) = self.parent(member)? => {
                (object, self.unit[member].key.name()?)
            }
            _ => return None,
        };
        let (source, at) = strait_solver::with_stack(|| self.part_path(whole))?;
        Some((self.graph().paths.find(Path::Member(source, Segment::Name(name)))?, at))
    }

    fn element_path(&self, pattern: PatId, element: &PatElement) -> Option<PathId> {
        let source = match self.parent(pattern)? {
            Node::Declarator(id) => self.graph().paths.of(self.unit[id].init?)?,
            Node::Pat(outer) => strait_solver::with_stack(|| {
                self.element_path(outer, self.pattern_elements(outer).iter().find(|other| other.pat == pattern)?)
            })?,
            _ => return None,
        };
        let position = || {
            Some(
                self.pattern_elements(pattern)
                    .iter()
                    .position(|other| other.pat == element.pat)?
                    .to_string()
                    .as_str()
                    .into(),
            )
        };
        let name = if matches!(self.unit[pattern], Pat::Array(_)) { position() } else { element.key.name() };
        self.graph().paths.find(Path::Member(source, Segment::Name(name.filter(|_| !element.is_rest)?)))
    }
}
