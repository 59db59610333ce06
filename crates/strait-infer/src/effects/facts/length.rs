//! A lower bound on the length of any array or string.

use strait_flow::FlowId;
use strait_hir::{AssignOp, BinaryOp, Expr, ExprId, LogicalOp};
use strait_models::ResultLength;
use strait_solver::{Arity, Kind, Tags, Type, with_stack};

use super::Claim;
use super::comparisons::{Base, Term};
use crate::checker::{Inference, Syntax};
use crate::effects::Effects;

fn text_length(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

impl Effects<'_, '_> {
    /// Whether each value of the type is an array or a string.
    pub(in crate::effects) fn has_length(&self, ty: Type) -> bool {
        let solver = self.solver();
        let is_sequence = |part: &Type| {
            part.is(Tags::STRING_LIKE)
                || part.is(Tags::OBJECT)
                    && [self.env.globals.array, self.env.globals.readonly_array]
                        .iter()
                        .flatten()
                        .any(|&array| solver.as_instance_of(*part, array).is_some())
        };
        solver.every(solver.base_constraint_or_self(ty), |variant| solver.conjuncts(&variant).iter().any(is_sequence))
    }

    pub(super) fn is_text(&self, expr: ExprId) -> bool {
        let solver = self.solver();
        let ty = solver.base_constraint_or_self(self.type_of(expr));
        solver.every(solver.without(ty, Tags::NULLISH), |variant| solver.mentions(variant, Tags::STRING_LIKE))
    }

    /// The length that each value of a type has at least.
    pub(super) fn promised_length(&self, ty: Type) -> u32 {
        let solver = self.solver();
        let of_part = |&part: &Type| match solver.kind(part) {
            Kind::Tuple { elements, .. } => {
                elements.iter().filter(|element| element.arity == Arity::Required).count() as u32
            }
            Kind::Template { texts, .. } => texts.iter().map(|text| text_length(text)).sum(),
            _ => solver.string_value(part).map_or(0, |text| text_length(&text)),
        };
        let ty = solver.without(solver.base_constraint_or_self(ty), Tags::NULLISH);
        solver
            .variants(&ty)
            .iter()
            .filter_map(|variant| solver.conjuncts(variant).iter().map(of_part).max())
            .min()
            .unwrap_or(0)
    }

    /// `None` unless the expression is known to be an array or a string.
    pub(in crate::effects) fn known_min_length(&self, expr: ExprId) -> Option<u32> {
        self.has_length(self.type_of(expr)).then(|| self.min_length(expr))
    }

    pub(super) fn min_length(&self, expr: ExprId) -> u32 {
        self.flow_at(expr).map_or(0, |at| self.min_length_at(expr, at))
    }

    /// For a path, the bound where the flow is at `at`.
    pub(super) fn min_length_at(&self, expr: ExprId, at: FlowId) -> u32 {
        let inner = |expr| with_stack(|| self.min_length(expr));
        let ty = self.type_of(expr);
        let promised = self.promised_length(ty);
        promised.max(match self.unit[expr] {
            Expr::Array(ref items) => self.min_count(items),
            Expr::Template { ref texts, ref values } => {
                let parts = texts
                    .iter()
                    .map(|text| text_length(text))
                    .chain(values.iter().map(|&value| self.min_text_length(value)));
                parts.fold(0, u32::saturating_add)
            }
            Expr::Binary { op: BinaryOp::Add, left, right } => {
                self.min_text_length(left).saturating_add(self.min_text_length(right))
            }
            Expr::Logical { op: LogicalOp::Or, left, right } => {
                inner(left).max(self.is_text(left).into()).min(inner(right))
            }
            Expr::Conditional { then: left, otherwise: right, .. }
            | Expr::Logical { op: LogicalOp::Coalesce, left, right } => inner(left).min(inner(right)),
            Expr::Cast { value, .. }
            | Expr::Satisfies { value, .. }
            | Expr::NonNull { value, .. }
            | Expr::AsConst(value)
            | Expr::Assign { op: AssignOp::Plain, value, .. }
            | Expr::Binary { op: BinaryOp::Comma, right: value, .. } => inner(value),
            Expr::Call(_) => self.min_result_length(expr).unwrap_or(0),
            Expr::Ident(_) | Expr::Property { .. } | Expr::Element { .. } | Expr::This
                if let Some(path) = self.graph().paths.of(expr) =>
            {
                if promised > 0 && !self.is_text(expr) {
                    return self.level(Claim::TupleLength(path, promised), expr, None, at);
                }
                self.level(Claim::Length(path), expr, None, at).max(self.min_length_of_constant(expr))
            }
            _ => 0,
        })
    }

    /// The length of a value once it is turned into a string.
    pub(super) fn min_text_length(&self, value: ExprId) -> u32 {
        let ty = self.solver().primitive_of(self.type_of(value));
        if ty == Type::STRING {
            with_stack(|| self.min_length(value))
        } else {
            (ty == Type::NUMBER || ty == Type::BOOLEAN).into()
        }
    }

    /// How many elements or arguments a list gives at least.
    pub(super) fn min_count(&self, items: &[ExprId]) -> u32 {
        let count = |&item: &ExprId| match self.unit[item] {
            // A string is spread by code points.
            Expr::Spread(value) if self.is_text(value) => self.min_length(value).div_ceil(2),
            Expr::Spread(value) if self.has_length(self.type_of(value)) => with_stack(|| self.min_length(value)),
            Expr::Spread(_) => 0,
            _ => 1,
        };
        items.iter().map(count).fold(0, u32::saturating_add)
    }

    fn min_result_length(&self, call: ExprId) -> Option<u32> {
        let (receiver, name, args) = self.method_call(call)?;
        let of = |expr| {
            if self.has_length(self.usable(self.type_of(expr))) { with_stack(|| self.min_length(expr)) } else { 0 }
        };
        let constant = |expr| match self.term(expr, None)? {
            Term { base: Base::Zero, offset } => u32::try_from(offset).ok(),
            _ => None,
        };
        if matches!(self.unit[receiver], Expr::Ident(class) if class.name == "Array" && class.binding.is_none()) {
            return match (name, args) {
                ("of", _) => Some(self.min_count(args)),
                ("from", &[source, ..]) => Some(if self.is_text(source) { of(source).div_ceil(2) } else { of(source) }),
                _ => None,
            };
        }
        if !self.has_length(self.usable(self.type_of(receiver))) {
            return None;
        }
        Some(match (ResultLength::of_method(name)?, args) {
            (ResultLength::Same, _) | (ResultLength::Sliced, []) => of(receiver),
            (ResultLength::NotEmptied, _) => of(receiver).min(1),
            (ResultLength::Padded, &[width]) => of(receiver).max(constant(width).unwrap_or(0)),
            (ResultLength::Padded, _) => of(receiver),
            (ResultLength::Sliced, &[start]) => of(receiver).saturating_sub(constant(start)?),
            (ResultLength::Sliced, &[start, end]) => of(receiver).min(constant(end)?).saturating_sub(constant(start)?),
            (ResultLength::Concatenated, _) => {
                let is_one = |arg| {
                    self.solver().every(self.type_of(arg), |variant| variant.is(Tags::PRIMITIVE))
                        && !matches!(self.unit[arg], Expr::Spread(_))
                };
                let added = |&arg: &ExprId| match self.unit[arg] {
                    Expr::Spread(_) => 0,
                    _ if !self.is_text(receiver) && is_one(arg) => 1,
                    _ => of(arg),
                };
                args.iter().map(added).fold(of(receiver), u32::saturating_add)
            }
            // Only an empty string, split by what matches the empty string, gives no part.
            (ResultLength::Split, &[separator, ref limit @ ..])
                if limit.iter().all(|&limit| constant(limit).is_some_and(|limit| limit > 0)) =>
            {
                (matches!(self.unit[separator], Expr::Regex(_)) || of(separator) > 0 || of(receiver) > 0).into()
            }
            _ => return None,
        })
    }
}
