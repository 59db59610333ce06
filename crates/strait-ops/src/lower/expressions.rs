//! Expressions, for their values and as conditions.

use strait_hir::{BinaryOp, Expr, ExprId, Literal, LogicalOp, MemberId, MemberKind, Name, UnaryOp};
use strait_models::Sort;
use strait_syntax::ensure_stack;

use super::Lowerer;
use crate::*;

/// How many elements of an array literal are followed.
const MAX_ELEMENTS: usize = 8;

pub(super) fn constant_of(literal: Literal) -> Option<Constant> {
    match literal {
        Literal::Boolean(it) => Some(Constant::Boolean(it)),
        Literal::Number(bits) => Some(Constant::Number(bits)),
        Literal::String(text) => Some(Constant::String(text)),
        Literal::Null | Literal::BigInt(_) => None,
    }
}

impl Lowerer<'_> {
    /// An expression without what is only there for the types.
    pub(super) fn unwrapped(&self, mut expr: ExprId) -> ExprId {
        while let Expr::Cast { value, .. }
        | Expr::AsConst(value)
        | Expr::Satisfies { value, .. }
        | Expr::NonNull { value, .. }
        | Expr::Instantiate { value, .. } = self.unit[expr]
        {
            expr = value;
        }
        expr
    }

    /// Which of `null` and `undefined` an expression spells.
    pub(super) fn absence_of(&self, expr: ExprId) -> Option<Absence> {
        match self.unit[self.unwrapped(expr)] {
            Expr::Literal(Literal::Null) => Some(Absence::Null),
            Expr::Ident(ident) if ident.binding.is_none() && ident.name == "undefined" => Some(Absence::Undefined),
            Expr::Unary { op: UnaryOp::Void, operand } if matches!(self.unit[operand], Expr::Literal(_)) => {
                Some(Absence::Undefined)
            }
            _ => None,
        }
    }

    pub(super) fn expr(&mut self, expr: ExprId) -> Temp {
        ensure_stack(|| self.expr_with_room(expr))
    }

    fn expr_with_room(&mut self, written: ExprId) -> Temp {
        let expr = self.unwrapped(written);
        if let Some(absence) = self.absence_of(expr) {
            return self.emit(Op::Absent(absence, if expr == written { Lack::Written } else { Lack::Forced }), expr);
        }
        let op = match self.unit[expr] {
            Expr::Ident(ident) => match self.variable_of(ident) {
                Some(variable) => {
                    self.note_read(variable, expr);
                    Op::Read(self.slot(variable))
                }
                None => Op::Global(ident.name),
            },
            Expr::This => return self.this(expr.into()),
            Expr::Super => Op::Base,
            Expr::Literal(literal) => constant_of(literal).map_or(Op::Unknown(None), Op::Constant),
            Expr::Regex(literal) => Op::Regex(strait_models::matches_empty_text(&literal)),
            Expr::Template { ref values, .. } => {
                values.iter().for_each(|&value| _ = self.expr(value));
                Op::Unknown(Some(Sort::String))
            }
            Expr::Array(ref elements) => self.array(expr, elements),
            Expr::Object(ref members) => self.object(expr, members),
            Expr::Function(function) => Op::Function(self.function(function)),
            Expr::Class(class) => return self.class(class),
            Expr::Property { .. } | Expr::Element { .. } | Expr::Call(_) => return self.chain(expr),
            Expr::Require(specifier) => Op::Module(specifier),
            Expr::Import { ref args, .. } => {
                args.iter().for_each(|&argument| _ = self.expr(argument));
                Op::Unknown(None)
            }
            Expr::Jsx(ref element) => return self.element(expr, element),
            Expr::Unary { op: UnaryOp::Delete, operand } => return self.delete(expr, operand),
            Expr::Unary { op, operand } => self.unary(op, operand),
            Expr::Update(target, _) => return self.update(expr, target),
            Expr::Binary { op: BinaryOp::Comma, left, right } => {
                self.expr(left);
                return self.expr(right);
            }
            Expr::Binary { op, left, right } => self.binary(expr, op, left, right),
            Expr::Logical { op, left, right } => {
                let left_value = self.expr(left);
                let is_parameter = matches!(self.unit[left], Expr::Ident(it) if it.binding.is_some() && self.frame.parameters.contains(&it.binding));
                return self.unless_settled(op, (left_value, left), |this| {
                    let value = this.expr(right);
                    if let Op::Allocate(made) = &mut this.frame.ops[value.index()] {
                        made.is_default = is_parameter && op != LogicalOp::And;
                    }
                    value
                });
            }
            Expr::Assign { op, target, value } => return self.assignment(expr, op, target, value),
            Expr::Conditional { test, then, otherwise } => {
                let (second, end) = (self.label(), self.label());
                self.jump_if(test, false, second);
                self.bring(then, end);
                self.place_label(second, expr);
                self.bring(otherwise, end);
                Op::Label(end)
            }
            Expr::Await(value) => Op::Suspend(Some(self.expr(value))),
            Expr::Yield { value, .. } => {
                if let Some(value) = value.map(|value| self.expr(value)) {
                    self.emit(Op::Escape(value), expr);
                }
                Op::Suspend(None)
            }
            Expr::Spread(value) => Op::Escape(self.expr(value)),
            _ => Op::Unknown(None),
        };
        self.emit(op, expr)
    }

    fn bring(&mut self, expr: ExprId, to: Label) {
        let value = self.expr(expr);
        self.emit(Op::Jump(to, Some(value)), expr);
    }

    /// The left side of a logical operator if that settles it, and otherwise the right.
    pub(super) fn unless_settled(
        &mut self,
        op: LogicalOp,
        (value, site): (Temp, ExprId),
        right: impl FnOnce(&mut Self) -> Temp,
    ) -> Temp {
        let (second, end) = (self.label(), self.label());
        let (test, when) = match op {
            LogicalOp::And => (Test::Truthy, true),
            LogicalOp::Or => (Test::Truthy, false),
            LogicalOp::Coalesce => (Test::Nullish, true),
        };
        self.emit(Op::Branch { test, value, when, to: second }, site);
        self.emit(Op::Jump(end, Some(value)), site);
        self.place_label(second, site);
        let right = right(self);
        self.emit(Op::Jump(end, Some(right)), site);
        self.place_label(end, site)
    }

    /// Jumps if the truthiness of a condition is `when`.
    pub(super) fn jump_if(&mut self, condition: ExprId, when: bool, to: Label) {
        ensure_stack(|| match self.unit[self.unwrapped(condition)] {
            Expr::Unary { op: UnaryOp::Not, operand } => self.jump_if(operand, !when, to),
            Expr::Logical { op: op @ (LogicalOp::And | LogicalOp::Or), left, right } => {
                let settles_when = op == LogicalOp::Or;
                let settled = if settles_when == when { to } else { self.label() };
                self.jump_if(left, settles_when, settled);
                self.jump_if(right, when, to);
                if settled != to {
                    self.place_label(settled, condition);
                }
            }
            _ => {
                let value = self.expr(condition);
                self.emit(Op::Branch { test: Test::Truthy, value, when, to }, condition);
            }
        })
    }

    fn unary(&mut self, op: UnaryOp, operand: ExprId) -> Op {
        let value = self.expr(operand);
        match op {
            UnaryOp::Not => Op::Not(value),
            UnaryOp::Typeof => Op::TypeOf(value),
            UnaryOp::Void => Op::Absent(Absence::Undefined, Lack::Written),
            _ => Op::Unknown(Some(Sort::Number)),
        }
    }

    fn binary(&mut self, expr: ExprId, op: BinaryOp, left: ExprId, right: ExprId) -> Op {
        use BinaryOp::*;
        let is_strict = matches!(op, StrictEqual | StrictNotEqual);
        let positive = match (op, self.absence_of(left), self.absence_of(right)) {
            (LooseEqual | LooseNotEqual | StrictEqual | StrictNotEqual, first, second)
                if let Some(absence) = second.or(first) =>
            {
                let value = self.expr(if second.is_some() { left } else { right });
                Op::Test(if is_strict { Test::Is(absence) } else { Test::Nullish }, value)
            }
            _ => {
                let (first, second) = (self.expr(left), self.expr(right));
                match op {
                    StrictEqual | StrictNotEqual => Op::Compare(Comparison::Equal, first, second),
                    LooseEqual | LooseNotEqual => Op::Compare(Comparison::LooselyEqual, first, second),
                    Less => Op::Compare(Comparison::Less, first, second),
                    Greater => Op::Compare(Comparison::Less, second, first),
                    LessOrEqual => Op::Compare(Comparison::AtMost, first, second),
                    GreaterOrEqual => Op::Compare(Comparison::AtMost, second, first),
                    Instanceof => Op::Compare(Comparison::InstanceOf, first, second),
                    In => {
                        self.use_value(second, Sink::Member(Name::default()), right);
                        Op::Compare(Comparison::In, first, second)
                    }
                    Add => Op::Add(first, second),
                    _ => {
                        self.use_as_operand(first, left);
                        self.use_as_operand(second, right);
                        match (op, &self.frame.ops[second.index()]) {
                            (Subtract, &Op::Constant(Constant::Number(bits))) => {
                                let negated = Constant::Number((-f64::from_bits(bits)).to_bits());
                                let (number, negated) = (first, self.emit(Op::Constant(negated), right));
                                Op::Add(number, negated)
                            }
                            _ => Op::Unknown(Some(Sort::Number)),
                        }
                    }
                }
            }
        };
        if matches!(op, LooseNotEqual | StrictNotEqual) { Op::Not(self.emit(positive, expr)) } else { positive }
    }

    fn use_as_operand(&mut self, value: Temp, site: ExprId) {
        if matches!(self.unit[site], Expr::Property { object, .. } if self.unit[object] == Expr::This) {
            self.use_value(value, Sink::Operand, site);
        }
    }

    fn array(&mut self, expr: ExprId, elements: &[ExprId]) -> Op {
        let (mut values, has_spread) = self.elements(elements);
        let is_open = has_spread || values.len() > MAX_ELEMENTS;
        for value in values.split_off(values.len().min(MAX_ELEMENTS)) {
            if !matches!(self.frame.ops[value.index()], Op::Constant(_)) {
                self.emit(Op::Escape(value), expr);
            }
        }
        let members = values.into_iter().enumerate().map(|(at, value)| (at.to_string().into(), value)).collect();
        Op::Allocate(Box::new(Allocation { sort: Sort::Array, members, is_open, is_default: false, holder: None }))
    }

    fn object(&mut self, expr: ExprId, members: &[MemberId]) -> Op {
        let mut made =
            Allocation { sort: Sort::Object, members: Vec::new(), is_open: false, is_default: false, holder: None };
        let mut has_method = false;
        for &id in members {
            let member = &self.unit[id];
            if let strait_hir::Key::Computed(key) = member.key {
                self.expr(key);
            }
            let value = match member.kind {
                MemberKind::Property { init: Some(init), .. } | MemberKind::Spread(init) => self.expr(init),
                kind if let Some(function) = Self::function_of_member(kind) => {
                    let function = self.function(function);
                    self.emit(Op::Function(function), id)
                }
                _ => continue,
            };
            has_method |= matches!(self.frame.ops[value.index()], Op::Function(_));
            match (member.key.name(), member.kind) {
                (Some(name), MemberKind::Property { .. } | MemberKind::Method(_)) if name != "__proto__" => {
                    made.members.push((name, value));
                }
                (name, _) => {
                    // A spread or a computed key may replace any member before it.
                    let replaced = if name.is_none() { std::mem::take(&mut made.members) } else { Vec::new() };
                    let lost = replaced.into_iter().map(|it| it.1).chain([value]);
                    lost.for_each(|value| _ = self.emit(Op::Escape(value), id));
                    made.is_open = true;
                }
            }
        }
        let is_attributes = matches!(self.unit.parent(expr.into()), Some(strait_hir::Node::Expr(parent))
            if matches!(self.unit[parent], Expr::Jsx(_)));
        if has_method
            && !is_attributes
            && let Term::Literal(holder) = self.term(expr)
        {
            made.holder = Some(holder);
        }
        Op::Allocate(Box::new(made))
    }
}
