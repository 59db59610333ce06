//! Conditions that tsc does not follow, and a profile may.

use strait_flow::declaring_pattern;
use strait_hir::{BinaryOp, Chain, Expr, ExprId, Literal, LogicalOp, Node};
use strait_solver::{Arity, Key, Type, TypeGuard, Values};

use super::condition::Tester;

/// How many members down a tag may be.
const MAX_NESTING: usize = 4;

impl Tester<'_, '_> {
    /// `None` leaves the test to tsc's rules.
    pub(super) fn by_idiom(self, ty: Type, test: ExprId, sense: bool) -> Option<Type> {
        let checker = self.checker;
        let narrowed = match checker.unit[test] {
            Expr::Call(_) if let Some(value) = checker.converted_to_boolean(test) => self.truthiness(ty, value, sense),
            Expr::Call(_) => checker.policy.after_guard_call(self, ty, test, sense)?,
            Expr::Binary { left, right, .. } if self.is_written_in(left, right) => return Some(ty),
            Expr::Binary { op, left, right } => {
                let sides = [(left, right, Some(op)), (right, left, mirrored(op))];
                sides.into_iter().find_map(|(own, other, op)| self.against_literal(ty, own, op?, other, sense))?
            }
            Expr::Logical { op: LogicalOp::Coalesce, left, right } if sense && self.is_falsy_literal(right) => {
                self.truthiness(ty, left, true)
            }
            _ => self.by_length(ty, test, |length| (length != 0.0) == sense)?,
        };
        Some(if narrowed == ty { ty } else { checker.refining(narrowed) })
    }

    /// Whether the right operand assigns to the subject, after the left one has read it.
    fn is_written_in(self, left: ExprId, right: ExprId) -> bool {
        let (checker, graph) = (self.checker, self.checker.graph());
        let is_comma = matches!(checker.parent(left), Some(Node::Expr(it)) if matches!(checker.unit[it], Expr::Binary { op: BinaryOp::Comma, .. }));
        let is_write = |expr: ExprId| {
            let is_prefix = |path| graph.paths.with_prefixes(self.subject.path).any(|prefix| prefix == path);
            graph.paths.of(expr).is_some_and(is_prefix) && checker.usage(expr) != crate::checker::Usage::Read
        };
        let mut between =
            (left.into_raw().into_u32() + 1..right.into_raw().into_u32()).map(|raw| ExprId::from_raw(raw.into()));
        !is_comma && !checker.is_subject(self.subject, right) && between.any(is_write)
    }

    fn is_falsy_literal(self, expr: ExprId) -> bool {
        let checker = self.checker;
        matches!(checker.unit[expr], Expr::Literal(_))
            && !checker.solver().may_be(checker.type_of(expr), Values::TRUTHY)
    }

    fn against_literal(self, ty: Type, own: ExprId, op: BinaryOp, other: ExprId, sense: bool) -> Option<Type> {
        let checker = self.checker;
        let Expr::Literal(bound) = checker.unit[other] else { return None };
        if let Expr::Logical { op: LogicalOp::Coalesce | LogicalOp::Or, left, right } = checker.unit[own]
            && let Expr::Literal(fallback) = checker.unit[right]
        {
            // The fallback would have given the other answer.
            return (compare(fallback, op, bound)? != sense)
                .then(|| checker.narrow_by_presence(self.subject, ty, left, true));
        }
        let Literal::Number(_) = bound else { return None };
        self.by_length(ty, own, |length| {
            compare(Literal::Number(length.to_bits()), op, bound).is_none_or(|it| it == sense)
        })
    }

    /// The variants of a union of tuples that can have a length which passes.
    fn by_length(self, ty: Type, length: ExprId, passes: impl Fn(f64) -> bool) -> Option<Type> {
        const MOST_OPTIONAL: usize = 64;
        let (checker, solver) = (self.checker, self.checker.solver());
        let Expr::Property { object, name, chain: Chain::None } = checker.unit[length] else { return None };
        if name != "length" || !checker.is_subject(self.subject, object) || solver.variants(&ty).len() < 2 {
            return None;
        }
        let can_pass = |variant| {
            solver.tuple_elements(variant).is_none_or(|elements| {
                let least = elements.iter().filter(|it| it.arity == Arity::Required).count();
                let is_open = elements.iter().any(|it| !matches!(it.arity, Arity::Required | Arity::Optional));
                let most = if is_open { least + MOST_OPTIONAL } else { elements.len() };
                (least..=most).any(|length| passes(length as f64)) || is_open && passes(f64::MAX)
            })
        };
        solver.some(ty, |variant| solver.is_tuple(variant)).then(|| solver.filter(ty, can_pass))
    }

    /// The keys from the subject to a nested tag, or the key of a destructured tag and its default.
    pub(super) fn indirect_tag(self, tested: ExprId) -> Option<(Vec<Key>, Option<ExprId>)> {
        let checker = self.checker;
        if let Some(pat) = declaring_pattern(checker.unit, tested) {
            let Node::Pat(pattern) = checker.parent(pat)? else { return None };
            let element = checker.pattern_elements(pattern).iter().find(|it| it.pat == pat)?;
            let is_whole = checker.graph().paths.get(self.subject.path) == strait_flow::Path::Destructured(pattern);
            return (is_whole && element.default.is_some())
                .then_some((vec![checker.key_of(element.key).ok()?], element.default));
        }
        let (mut keys, mut link) = (Vec::new(), tested);
        while !checker.is_subject(self.subject, link) && keys.len() < MAX_NESTING {
            let Expr::Property { object, name, .. } = checker.unit[link] else { return None };
            keys.insert(0, Key::Name(name));
            link = object;
        }
        (keys.len() > 1 && checker.is_subject(self.subject, link)).then_some((keys, None))
    }

    /// The variants whose tag can pass a guard.
    pub(super) fn by_indirect_tag(self, ty: Type, tested: ExprId, guard: &TypeGuard, sense: bool) -> Option<Type> {
        let (checker, solver) = (self.checker, self.checker.solver());
        let (keys, default) = self.indirect_tag(tested)?;
        let can_pass = |variant: Type| {
            let member = |object: Type, &key| {
                let found = solver.filter_map(solver.non_nullish(object), |it| solver.property_type(it, key))?;
                Some(solver.optional_if(found, checker.is_nullable(object)))
            };
            keys.iter().try_fold(variant, member).is_none_or(|tag| {
                let given = default.filter(|_| solver.mentions(tag, strait_solver::Tags::UNDEFINED));
                let tag = given
                    .map_or(tag, |it| solver.union2(solver.keep(tag, Values::UNDEFINED.others()), checker.type_of(it)));
                !solver.narrow_type(solver.regular(tag), guard, sense).is_never()
            })
        };
        Some(solver.filter(ty, can_pass)).filter(|&rest| rest != ty).map(|rest| checker.refining(rest))
    }
}

impl crate::checker::Checker<'_> {
    /// The `value` of `Boolean(value)`.
    pub(crate) fn converted_to_boolean(&self, expr: ExprId) -> Option<ExprId> {
        let Expr::Call(call) = &self.unit[expr] else { return None };
        let [value] = call.args[..] else { return None };
        (call.kind == strait_hir::CallKind::Plain && self.is_global(call.callee, "Boolean")).then_some(value)
    }

    pub(crate) fn is_global(&self, expr: ExprId, name: &str) -> bool {
        let is_global = |symbol: strait_hir::Symbol| symbol.container(self.db) == strait_hir::Container::Global;
        matches!(self.unit[expr], Expr::Ident(ident) if ident.name == name
            && ident.binding.is_none()
            && self.resolve_ident(ident, strait_hir::Meaning::Value).symbol().is_some_and(is_global))
    }
}

/// The operator that says the same with its operands swapped.
fn mirrored(op: BinaryOp) -> Option<BinaryOp> {
    use BinaryOp::*;
    Some(match op {
        Less => Greater,
        LessOrEqual => GreaterOrEqual,
        Greater => Less,
        GreaterOrEqual => LessOrEqual,
        LooseEqual | LooseNotEqual | StrictEqual | StrictNotEqual => op,
        _ => return None,
    })
}

/// `None` unless the literals are of one sort.
fn compare(left: Literal, op: BinaryOp, right: Literal) -> Option<bool> {
    use BinaryOp::*;
    let order = match (left, right, op) {
        (Literal::Number(left), Literal::Number(right), _) => {
            f64::from_bits(left).partial_cmp(&f64::from_bits(right))?
        }
        (_, _, Less | LessOrEqual | Greater | GreaterOrEqual) => return None,
        _ if std::mem::discriminant(&left) != std::mem::discriminant(&right) => return None,
        _ => (left != right).cmp(&false),
    };
    Some(match op {
        Less => order.is_lt(),
        LessOrEqual => order.is_le(),
        Greater => order.is_gt(),
        GreaterOrEqual => order.is_ge(),
        LooseEqual | StrictEqual => order.is_eq(),
        LooseNotEqual | StrictNotEqual => order.is_ne(),
        _ => return None,
    })
}
