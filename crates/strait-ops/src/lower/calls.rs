//! Member accesses, optional chains, calls and elements.

use strait_hir::{Chain, Expr, ExprId, Jsx, JsxTag, Literal, MemberKind, Name, Node, StmtKind, UnaryOp};
use strait_models::{REF_ATTRIBUTE, Sort};
use strait_syntax::ensure_stack;

use super::Lowerer;
use crate::*;

impl Lowerer<'_> {
    /// An access or a call, with the whole of any optional chain that ends in it.
    pub(super) fn chain(&mut self, expr: ExprId) -> Temp {
        let mut end = None;
        let (value, _) = self.link(expr, &mut end);
        let Some(end) = end else { return value };
        self.emit(Op::Jump(end, Some(value)), expr);
        self.place_label(end, expr)
    }

    /// `delete a?.b`, which does nothing if the chain ends early.
    pub(super) fn delete_in_chain(&mut self, expr: ExprId, access: ExprId, owner: ExprId) {
        let mut end = None;
        let (object, _) = self.operand(access, owner, &mut end);
        let key = self.key_of(access);
        self.use_for_member(object, key, owner);
        let value = self.undefined(Lack::Deleted, expr);
        self.emit(Op::Store { object, key, value }, expr);
        if let Some(end) = end {
            self.emit(Op::Jump(end, Some(value)), expr);
            self.place_label(end, expr);
        }
    }

    fn chain_of(&self, expr: ExprId) -> Chain {
        match self.unit[expr] {
            Expr::Property { chain, .. } | Expr::Element { chain, .. } | Expr::NonNull { chain, .. } => chain,
            Expr::Call(ref call) => call.chain,
            _ => Chain::None,
        }
    }

    /// Gives the value, and the object that it is a member of. A `?.` that finds nothing jumps to `end`.
    fn link(&mut self, expr: ExprId, end: &mut Option<Label>) -> (Temp, Option<Temp>) {
        ensure_stack(|| match self.unit[expr] {
            Expr::Property { object, .. } | Expr::Element { object, .. } => {
                let (owner, _) = self.operand(expr, object, end);
                let key = self.key_of(expr);
                self.use_for_member(owner, key, object);
                let value = self.emit(Op::Load { object: owner, key }, expr);
                (value, Some(if self.is_super(object) { self.this(object.into()) } else { owner }))
            }
            Expr::Call(ref call) => (self.call(expr, call, end), None),
            Expr::NonNull { value, .. } => self.operand(expr, value, end),
            _ => (self.expr(expr), None),
        })
    }

    fn operand(&mut self, link: ExprId, operand: ExprId, end: &mut Option<Label>) -> (Temp, Option<Temp>) {
        let chain = self.chain_of(link);
        let inner = if chain == Chain::None { self.unwrapped(operand) } else { operand };
        let lowered = match (chain, self.chain_of(inner)) {
            (Chain::None, Chain::Optional | Chain::Continue) => (self.expr(operand), None),
            _ => self.link(inner, end),
        };
        if chain == Chain::Optional {
            let (present, end) = (self.label(), *end.get_or_insert_with(|| self.label()));
            self.emit(Op::Branch { test: Test::Nullish, value: lowered.0, when: false, to: present }, link);
            let nothing = self.undefined(Lack::ShortCircuit(lowered.0), link);
            self.emit(Op::Jump(end, Some(nothing)), link);
            self.place_label(present, link);
        }
        lowered
    }

    /// Evaluates the key of an access.
    pub(super) fn key_of(&mut self, access: ExprId) -> Key {
        match self.unit[access] {
            Expr::Property { name, .. } => Key::Name(name),
            Expr::Element { index, .. } => match self.unit[index] {
                Expr::Literal(Literal::String(name)) => Key::Name(name),
                _ => Key::Computed(self.expr(index)),
            },
            _ => Key::Name(Name::default()),
        }
    }

    pub(super) fn use_for_member(&mut self, value: Temp, key: Key, site: ExprId) {
        let name = if let Key::Name(name) = key { name } else { Name::default() };
        self.use_value(value, Sink::Member(name), site);
    }

    pub(super) fn use_value(&mut self, value: Temp, sink: Sink, site: ExprId) {
        let is_asserted = matches!(self.unit[site], Expr::NonNull { .. } | Expr::Cast { .. });
        self.use_at(value, sink, is_asserted, site.into());
    }

    pub(super) fn use_at(&mut self, value: Temp, sink: Sink, is_asserted: bool, site: Node) {
        let is_there =
            matches!(self.frame.ops[value.index()], Op::Global(_) | Op::Base | Op::Module(_) | Op::Unknown(_));
        if !is_there {
            self.emit(Op::Use { value, sink, trust: Trust { is_asserted, is_caught: self.frame.is_caught } }, site);
        }
    }

    fn call(&mut self, expr: ExprId, call: &strait_hir::Call, end: &mut Option<Label>) -> Temp {
        let (callee, mut receiver) = self.operand(expr, call.callee, end);
        let kind = match call.kind {
            _ if self.is_super(call.callee) => CallKind::Super,
            strait_hir::CallKind::New => CallKind::New,
            _ => CallKind::Plain,
        };
        match kind {
            CallKind::Super => receiver = Some(self.this(expr.into())),
            CallKind::New => receiver = None,
            _ => {}
        }
        let (arguments, has_spread) = self.elements(&call.args);
        self.note_mixin(&call.args);
        self.use_value(callee, Sink::Call, call.callee);
        let (result, is_caught) = (self.fate_of(expr), self.frame.is_caught);
        let call = Call { kind, callee, receiver, arguments, has_spread, result, is_caught };
        let value = self.emit(Op::Call(Box::new(call)), expr);
        if kind == CallKind::Super {
            self.initialize_fields(expr.into());
        }
        value
    }

    /// The values up to the first spread, and whether there is one.
    pub(super) fn elements(&mut self, elements: &[ExprId]) -> (Vec<Temp>, bool) {
        let (mut values, mut has_spread) = (Vec::with_capacity(elements.len()), false);
        for &element in elements {
            if let Expr::Spread(source) = self.unit[element] {
                let value = self.expr(source);
                self.use_value(value, Sink::Iterate, source);
                has_spread = true;
            } else {
                let value = self.expr(element);
                if has_spread { _ = self.emit(Op::Escape(value), element) } else { values.push(value) }
            }
        }
        (values, has_spread)
    }

    fn fate_of(&self, call: ExprId) -> Fate {
        match self.unit.parent(call.into()) {
            Some(Node::Stmt(it)) if matches!(self.unit[it].kind, StmtKind::Expr(_)) => Fate::Dropped,
            _ if self.is_condition(call) => Fate::Tested,
            Some(Node::Expr(parent)) => match self.unit[parent] {
                Expr::NonNull { .. } => Fate::Asserted,
                Expr::Await(_) => Fate::Awaited,
                Expr::Unary { op: UnaryOp::Void, .. } => Fate::Dropped,
                _ => Fate::Used,
            },
            _ => Fate::Used,
        }
    }

    fn is_condition(&self, mut expr: ExprId) -> bool {
        loop {
            match self.unit.parent(expr.into()) {
                Some(Node::Stmt(it)) => {
                    return matches!(self.unit[it].kind, StmtKind::If { .. } | StmtKind::While { .. });
                }
                Some(Node::Expr(parent)) => match self.unit[parent] {
                    Expr::Unary { op: UnaryOp::Not, .. } => return true,
                    Expr::Conditional { test, .. } => return test == expr,
                    Expr::Logical { left, .. } if left == expr => return true,
                    Expr::Logical { .. } => expr = parent,
                    _ => return false,
                },
                _ => return false,
            }
        }
    }

    /// A call that the code does not spell out.
    pub(super) fn plain_call(
        &mut self,
        kind: CallKind,
        callee: Temp,
        receiver: Option<Temp>,
        arguments: Vec<Temp>,
        site: Node,
    ) -> Temp {
        let is_caught = self.frame.is_caught;
        let call = Call { kind, callee, receiver, arguments, has_spread: false, result: Fate::Dropped, is_caught };
        self.emit(Op::Call(Box::new(call)), site)
    }

    pub(super) fn element(&mut self, expr: ExprId, element: &Jsx) -> Temp {
        let component = if let JsxTag::Component(tag) = element.tag { Some(self.expr(tag)) } else { None };
        let attributes = self.expr(element.attributes);
        if let (Op::Allocate(made), Expr::Object(members)) =
            (&self.frame.ops[attributes.index()], &self.unit[element.attributes])
            && let Some(&(_, attached)) = made.members.iter().find(|(name, _)| *name == REF_ATTRIBUTE)
        {
            self.emit(Op::Attach(attached), expr);
            for member in members.iter().map(|&it| &self.unit[it]) {
                if let MemberKind::Property { init: Some(init), .. } = member.kind
                    && member.key.name().is_some_and(|name| name == REF_ATTRIBUTE)
                    && let Term::Variable(variable) = self.term(init)
                {
                    self.ops.tables.attached.insert(variable);
                }
            }
        }
        match component {
            Some(callee) => _ = self.plain_call(CallKind::Render, callee, None, vec![attributes], expr.into()),
            None => _ = self.emit(Op::Escape(attributes), expr),
        }
        self.emit(Op::Unknown(Some(Sort::Object)), expr)
    }
}
