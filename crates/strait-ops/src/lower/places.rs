//! Writes in all their spellings: declarations, assignments, patterns, updates and `delete`.

use strait_hir::{
    AssignOp, BinaryOp, DeclaratorId, DeclaratorKind, Expr, ExprId, MemberKind, Modifiers, Node, Pat, PatId,
};
use strait_models::Sort;
use strait_syntax::ensure_stack;

use super::Lowerer;
use crate::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    Parameter,
    Declaration,
}

/// A target whose object and key have been evaluated.
#[derive(Clone, Copy)]
enum Place {
    Variable(Variable),
    Member { object: Temp, key: Key, owner: ExprId },
    Other,
}

impl Lowerer<'_> {
    pub(super) fn declarator(&mut self, id: DeclaratorId) {
        let data = &self.unit[id];
        let declared = self.annotation(data.ty);
        let variable =
            if let Pat::Name { binding, .. } = self.unit[data.pat] { Some(self.variable(binding)) } else { None };
        if let Some(definition) = variable.and_then(|it| self.ops.tables.definitions.get_mut(&it)) {
            definition.declared = declared;
        }
        match (data.init, variable) {
            _ if data.modifiers.contains(Modifiers::AMBIENT) => {}
            (Some(init), _) => {
                let (value, term) = (self.expr(init), self.term(init));
                if variable.is_none() {
                    self.use_for_pattern(data.pat, value, init);
                }
                self.bind_parts(data.pat, value, term, Binding::Declaration);
            }
            (None, Some(variable)) => {
                self.declare(variable, data.pat);
                if data.kind != DeclaratorKind::Var {
                    let (value, slot) = (self.undefined(Lack::Unassigned, data.pat), self.slot(variable));
                    self.emit(Op::Assign(slot, value), data.pat);
                }
            }
            (None, None) => {}
        }
    }

    fn sink_of(&self, pat: PatId) -> Option<Sink> {
        match self.unit[pat] {
            Pat::Object(_) => Some(Sink::Destructure),
            Pat::Array(_) => Some(Sink::Iterate),
            _ => None,
        }
    }

    fn use_for_pattern(&mut self, pat: PatId, value: Temp, source: ExprId) {
        self.sink_of(pat).into_iter().for_each(|sink| self.use_value(value, sink, source));
    }

    pub(super) fn bind(&mut self, pat: PatId, value: Temp, term: Term, binding: Binding) {
        self.sink_of(pat).into_iter().for_each(|sink| self.use_at(value, sink, false, pat.into()));
        ensure_stack(|| self.bind_parts(pat, value, term, binding));
    }

    fn bind_parts(&mut self, pat: PatId, object: Temp, term: Term, binding: Binding) {
        let (elements, rest) = match &self.unit[pat] {
            Pat::Missing => return,
            &Pat::Name { binding: id, .. } => {
                let variable = self.variable(id);
                if binding == Binding::Declaration {
                    self.declare(variable, pat);
                }
                return self.assign_variable(variable, object, term, pat);
            }
            Pat::Object(elements) => (elements, Sort::Object),
            Pat::Array(elements) => (elements, Sort::Array),
        };
        for (position, element) in elements.iter().enumerate() {
            let key = match element.key {
                _ if element.is_rest => None,
                strait_hir::Key::None => Some(Key::Name(position.to_string().into())),
                key => Some(self.member_key(key)),
            };
            let part = self.emit(key.map_or(Op::Unknown(Some(rest)), |key| Op::Load { object, key }), element.pat);
            let term = match key {
                Some(Key::Name(name)) if element.default.is_none() => term.clone().member(name),
                _ => Term::Unknown,
            };
            let part = self.or_default(part, element.default);
            self.bind(element.pat, part, term, binding);
        }
    }

    fn member_key(&mut self, key: strait_hir::Key) -> Key {
        match key {
            strait_hir::Key::Computed(key) => Key::Computed(self.expr(key)),
            key => Key::Name(key.name().unwrap_or_default()),
        }
    }

    pub(super) fn or_default(&mut self, value: Temp, default: Option<ExprId>) -> Temp {
        let Some(default) = default else { return value };
        let (lacking, end) = (self.label(), self.label());
        self.emit(Op::Branch { test: Test::Is(Absence::Undefined), value, when: true, to: lacking }, default);
        self.emit(Op::Jump(end, Some(value)), default);
        self.place_label(lacking, default);
        let replacement = self.expr(default);
        let is_for_parameter = matches!(self.frame.ops[value.index()], Op::Parameter(_));
        match &mut self.frame.ops[replacement.index()] {
            Op::Absent(_, lack) => *lack = Lack::Default,
            Op::Allocate(made) => made.is_default = is_for_parameter,
            _ => {}
        }
        self.emit(Op::Jump(end, Some(replacement)), default);
        self.place_label(end, default)
    }

    fn place(&mut self, target: ExprId) -> Place {
        let target = self.unwrapped(target);
        match self.unit[target] {
            Expr::Ident(ident) => self.variable_of(ident).map_or(Place::Other, Place::Variable),
            Expr::Property { object: owner, .. } | Expr::Element { object: owner, .. } => {
                let object = if self.is_super(owner) { self.unknown(owner) } else { self.expr(owner) };
                let key = self.key_of(target);
                self.use_for_member(object, key, owner);
                Place::Member { object, key, owner }
            }
            _ => Place::Other,
        }
    }

    fn read_place(&mut self, place: Place, site: ExprId) -> Temp {
        let op = match place {
            Place::Variable(variable) => Op::Read(self.slot(variable)),
            Place::Member { object, key, .. } => Op::Load { object, key },
            Place::Other => Op::Unknown(None),
        };
        self.emit(op, site)
    }

    /// `source` is the expression that the value comes from, if it is all of it.
    fn write_place(&mut self, place: Place, value: Temp, source: Option<ExprId>, site: Node) {
        match place {
            Place::Variable(variable) => {
                let term = source.map_or(Term::Unknown, |source| self.term(source));
                self.assign_variable(variable, value, term, site);
            }
            Place::Member { object, key, owner } => {
                if let Key::Name(name) = key {
                    self.note_store(owner, name, source);
                }
                self.emit(Op::Store { object, key, value }, site);
            }
            Place::Other => _ = self.emit(Op::Escape(value), site),
        }
    }

    pub(super) fn assignment(&mut self, expr: ExprId, op: AssignOp, target: ExprId, source: ExprId) -> Temp {
        if matches!(self.unit[target], Expr::Array(_) | Expr::Object(_)) {
            let value = self.expr(source);
            self.assign_to(target, value);
            return value;
        }
        let place = self.place(target);
        let assign = |this: &mut Self, whole: Option<ExprId>| {
            let value = this.expr(source);
            this.write_place(place, value, whole, expr.into());
            value
        };
        match op {
            AssignOp::Plain => assign(self, Some(source)),
            AssignOp::Logical(op) => {
                let old = self.read_place(place, target);
                self.unless_settled(op, (old, target), |this| assign(this, None))
            }
            AssignOp::Compound(op) => {
                self.read_place(place, target);
                self.expr(source);
                let value = self.emit(Op::Unknown((op != BinaryOp::Add).then_some(Sort::Number)), expr);
                self.write_place(place, value, None, expr.into());
                value
            }
        }
    }

    /// Gives a value to the target of a loop, or to a pattern that is spelled as an expression.
    pub(super) fn assign_to(&mut self, target: ExprId, object: Temp) {
        ensure_stack(|| match self.unit[target] {
            Expr::Omitted => {}
            Expr::Assign { target, value: default, .. } => {
                let value = self.or_default(object, Some(default));
                self.assign_to(target, value);
            }
            Expr::Spread(rest) => {
                let value = self.unknown(rest);
                self.assign_to(rest, value);
            }
            Expr::Array(ref elements) => {
                self.use_at(object, Sink::Iterate, false, target.into());
                for (position, &element) in elements.iter().enumerate() {
                    let part = self.emit(Op::Load { object, key: Key::Name(position.to_string().into()) }, element);
                    self.assign_to(element, part);
                }
            }
            Expr::Object(ref members) => {
                self.use_at(object, Sink::Destructure, false, target.into());
                for member in members.iter().map(|&member| &self.unit[member]) {
                    let (part, op) = match member.kind {
                        MemberKind::Property { init: Some(part), .. } => {
                            (part, Op::Load { object, key: self.member_key(member.key) })
                        }
                        MemberKind::Spread(rest) => (rest, Op::Unknown(Some(Sort::Object))),
                        _ => continue,
                    };
                    let value = self.emit(op, part);
                    self.assign_to(part, value);
                }
            }
            _ => {
                let place = self.place(target);
                self.write_place(place, object, None, target.into());
            }
        })
    }

    pub(super) fn update(&mut self, expr: ExprId, target: ExprId) -> Temp {
        let place = self.place(target);
        self.read_place(place, target);
        let value = self.emit(Op::Unknown(Some(Sort::Number)), expr);
        self.write_place(place, value, None, expr.into());
        self.emit(Op::Unknown(Some(Sort::Number)), expr)
    }

    pub(super) fn delete(&mut self, expr: ExprId, operand: ExprId) -> Temp {
        use strait_hir::Chain;
        match self.unit[self.unwrapped(operand)] {
            Expr::Property { chain: Chain::None, .. } | Expr::Element { chain: Chain::None, .. } => {
                if let Place::Member { object, key, .. } = self.place(operand) {
                    let value = self.undefined(Lack::Deleted, expr);
                    self.emit(Op::Store { object, key, value }, expr);
                }
            }
            Expr::Property { object, .. } | Expr::Element { object, .. } => {
                self.delete_in_chain(expr, self.unwrapped(operand), object)
            }
            _ => _ = self.expr(operand),
        }
        self.emit(Op::Unknown(Some(Sort::Boolean)), expr)
    }
}
