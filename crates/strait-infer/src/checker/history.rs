//! The models of one path, for walking back from a read.

use strait_flow::{Domain, Entry, FlowId, FlowKind, JoinTypes, Target, VariableModel};
use strait_solver::Type;

use super::narrow::{Narrowing, Subject};
use super::{Checker, Interference};

pub struct History<'b, 'db> {
    pub(super) checker: &'b Checker<'db>,
    pub(super) subject: Subject,
    /// Where the read is.
    pub at: FlowId,
}

impl<'db> History<'_, 'db> {
    fn domain(&self) -> Narrowing<'_, 'db> {
        Narrowing { checker: self.checker, subject: &self.subject }
    }

    pub fn declared(&self) -> Type {
        self.subject.declared
    }

    pub fn model(&self, node: FlowId) -> VariableModel<Type> {
        self.checker.model_at(&self.subject, node)
    }

    /// The type that a read at a node would have.
    pub fn type_at(&self, node: FlowId) -> Type {
        self.checker.finish_auto(self.model(node).ty)
    }

    /// The types that the read was narrowed through, after the declared one and ending with the current one.
    pub fn promotions(&self) -> Vec<Type> {
        let (checker, Subject { declared, initial, .. }) = (self.checker, self.subject);
        let mut chain: Vec<Type> = Vec::new();
        // A growing array, or a join with what a call has written, puts a type on the chain that is no narrower.
        for ty in self.domain().chains().latest_first(self.model(self.at).promotions).map(|ty| checker.finish_auto(ty))
        {
            let is_wider = chain.last().is_none_or(|&last| last != ty && checker.solver().is_assignable(last, ty));
            chain.extend((is_wider && ty != declared && ty != initial).then_some(ty));
        }
        chain.reverse();
        chain
    }

    /// The nearest node at or above `node` where the model may change.
    pub fn nearest(&self, node: FlowId) -> FlowId {
        self.checker.flow.nearest(self.checker.graph(), &self.domain(), &self.checker.track(&self.subject), node)
    }

    /// The nodes that the model at `node` is made from.
    pub fn sources(&self, node: FlowId) -> Vec<FlowId> {
        self.checker.flow.sources(self.checker.graph(), &self.domain(), &self.checker.track(&self.subject), node)
    }

    /// Whether a node sets the type whatever it was before.
    pub fn resets(&self, node: FlowId) -> bool {
        let (checker, subject) = (self.checker, &self.subject);
        match *checker.graph().kind(node) {
            FlowKind::Assign(target) => checker.is_replaced_by(subject, target),
            _ => checker.policy.resumes_from(checker.view(), node, subject.path).is_some(),
        }
    }

    /// Whether a node is a write to the very path.
    pub fn assigns(&self, node: FlowId) -> bool {
        let kind = self.checker.graph().kind(node);
        matches!(*kind, FlowKind::Assign(Target::Expr(target)) if self.checker.is_subject(&self.subject, target))
    }

    /// Whether a node is the start of a function, into which nothing is carried.
    pub fn begins_afresh(&self, node: FlowId) -> bool {
        matches!(self.checker.graph().kind(node), FlowKind::Start { .. })
            && matches!(self.domain().entry(node), Entry::Known(_))
    }

    /// How a node may give the path a value that is not of the type `narrowed`.
    pub fn interference(&self, node: FlowId, narrowed: Type) -> Option<Interference> {
        self.checker.policy.interference(&self.domain(), node, narrowed)
    }
}
