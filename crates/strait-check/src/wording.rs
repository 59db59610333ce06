//! The code, the message and the notes of each problem.

use strait_hir::{Anchor, Expr, ExprId, Name, Unit};
use strait_infer::{Early, Operand, Problem, ProblemKind, Site, TypedBody, Use};
use strait_solver::{Key, Tags, Type, Values};

use crate::{Diagnostic, Note, notes};

pub(crate) struct Wording<'b, 'db> {
    pub body: &'b TypedBody<'db>,
}

impl Wording<'_, '_> {
    pub(crate) fn diagnostic(&self, problem: &Problem) -> Diagnostic {
        let (code, message) = self.code_and_message(problem.kind);
        Diagnostic { code, message, anchor: problem.anchor, extent: problem.extent, notes: self.notes(problem.kind) }
    }

    fn code_and_message(&self, kind: ProblemKind) -> (u32, String) {
        use ProblemKind::*;
        let show = |ty| self.show(ty);
        match kind {
            BeforeDeclaration(name) | CalledEarly { name, early: Early::Undeclared, .. } => {
                (2448, format!("`{name}` is used before its declaration"))
            }
            CalledEarly { name, early: Early::Unassigned, .. } => {
                (2454, format!("`{name}` is used before it is assigned"))
            }
            UnassignedVariable { name, .. } => (2454, format!("`{name}` may be read before it is assigned")),
            UnassignedField { name, .. } => (2565, format!("the field `{name}` may be read before it is assigned")),
            FieldNeverSet(name) => {
                (2564, format!("the field `{name}` has no initialiser, and the constructor may not assign it"))
            }
            UnknownOperand(operand) => (
                if self.is_named(operand) { 18046 } else { 2571 },
                format!("{} is `unknown`: narrow it before using it", self.mention(operand)),
            ),
            MayBeAbsent { operand, values, purpose } => self.may_be_absent(operand, values, purpose),
            AbsentLiteral(values) => (18050, format!("`{}` cannot be used here", absence(values).1)),
            MissingProperty { object, name, .. } => (2339, self.missing_property(object, name)),
            Mismatch { given, expected, site, .. } => self.mismatch(given, expected, site),
            NotCallable(ty) => (2349, format!("{} cannot be called", show(ty))),
            NoOverload { count, given, expected, .. } => {
                let (expected, given) = (show(expected), show(given));
                (2769, format!("none of the {count} overloads fits; the last expects {expected}, but is given {given}"))
            }
            NotNumeric(operand, ty) => {
                let code = match operand {
                    Operand::Only => 2356,
                    Operand::Left => 2362,
                    Operand::Right => 2363,
                };
                (code, format!("arithmetic needs a number or a bigint, but this is {}", show(ty)))
            }
            WrongOperands(left, right) => {
                let [left, right] = [left, right].map(|side| show(self.body.solver().base_of_literal(side)));
                (2365, format!("this operator cannot be applied to {left} and {right}"))
            }
            WrongOperandOfIn { given, expected } => {
                (2322, format!("`in` needs {} here, but this is {}", show(expected), show(given)))
            }
            NoOverlap { types, .. } => {
                let [left, right] = types.map(show);
                (2367, format!("{left} and {right} have no value in common, so this comparison is constant"))
            }
            NotIterable(ty) => (2488, format!("{} cannot be iterated", show(ty))),
            NothingToDestructure => (2488, "no value can get here, so there is nothing to take apart".into()),
            CaseNeverTaken { tested, case, .. } => {
                (2678, format!("{} is never {}, so this case is never taken", show(tested), show(case)))
            }
            FallsThrough => (7029, "this case runs on into the next".into()),
            Unreachable => (7027, "this code is never reached".into()),
            EndsAfterAll => (2534, "this function is declared never to return, but its end can be reached".into()),
            NoReturn(ty) => (2355, format!("this function is declared to return {}, but has no `return`", show(ty))),
            EndsWithoutResult(ty) => (
                2366,
                format!("the end of this function can be reached, but {} does not include `undefined`", show(ty)),
            ),
            ReturnsOnSomePaths => (7030, "some paths through this function return a value, and one does not".into()),
        }
    }

    fn notes(&self, kind: ProblemKind) -> Vec<Note> {
        use ProblemKind::*;
        match kind {
            UnassignedVariable { read, .. } | UnassignedField { read, .. } => notes::on_unassigned(self.body, read),
            CalledEarly { call: (unit, call), .. } => {
                let text = "this call runs the function too early".into();
                vec![Note { unit, anchor: Anchor::Whole(call.into()), text }]
            }
            UnknownOperand(read)
            | MayBeAbsent { operand: read, .. }
            | MissingProperty { read: Some(read), .. }
            | Mismatch { value: Some(read), .. }
            | NoOverload { value: Some(read), .. } => notes::on_lost_narrowing(self.body, read),
            NoOverlap { left: read, .. } | CaseNeverTaken { subject: read, .. } => notes::on_narrowing(self.body, read),
            _ => Vec::new(),
        }
    }

    fn may_be_absent(&self, operand: ExprId, values: Values, purpose: Use) -> (u32, String) {
        let (offset, what) = absence(values);
        let (first_code, suffix) = match purpose {
            Use::Callee => (2721, ", so it cannot be called"),
            Use::Value if self.is_named(operand) => (18047, ""),
            Use::Value => (2531, ""),
        };
        (first_code + offset, format!("{} may be {what}{suffix}", self.mention(operand)))
    }

    fn missing_property(&self, object: Type, name: Name) -> String {
        let solver = self.body.solver();
        match solver.filter(object, |variant| solver.property(variant, Key::Name(name)).is_none()) {
            _ if object.is_never() => format!("no value can get here, so there is no property `{name}`"),
            lacking if lacking == object || lacking.is_never() => {
                format!("{} has no property `{name}`", self.show(object))
            }
            lacking => format!("{} has no property `{name}` when it is {}", self.show(object), self.show(lacking)),
        }
    }

    fn mismatch(&self, given: Type, expected: Type, site: Site) -> (u32, String) {
        let solver = self.body.solver();
        let shown = if solver.mentions(expected, Tags::LITERAL) { given } else { solver.base_of_literal(given) };
        let are_objects = given.is(Tags::OBJECT) && expected.is(Tags::OBJECT) && !solver.is_array_or_tuple(expected);
        let missing = are_objects.then(|| solver.members(expected)).and_then(|members| {
            let required = members.properties.iter().filter(|property| !property.is_optional());
            required.map(|property| property.key).find(|&key| solver.property(given, key).is_none())
        });
        let code = match (site, missing) {
            (Site::Argument, _) => 2345,
            (Site::Other, Some(_)) => 2741,
            (Site::Other, None) => 2322,
        };
        let (given, expected) = (self.show(shown), self.show(expected));
        match missing {
            Some(key) => (code, format!("{given} lacks the property `{}` of {expected}", solver.display_key(key))),
            None => (code, format!("expected {expected}, but this is {given}")),
        }
    }

    fn show(&self, ty: Type) -> String {
        format!("`{}`", self.body.solver().display(ty))
    }

    /// How a message refers to an expression.
    fn mention(&self, expr: ExprId) -> String {
        spelling(self.body.unit(), expr).map_or_else(|| "this value".into(), |spelling| format!("`{spelling}`"))
    }

    /// tsc has codes of their own for a dotted name that does not begin with `this`.
    fn is_named(&self, expr: ExprId) -> bool {
        spelling(self.body.unit(), expr).is_some_and(|spelling| !spelling.starts_with("this."))
    }
}

/// The source of a dotted name.
pub(crate) fn spelling(unit: &Unit, mut expr: ExprId) -> Option<String> {
    const MOST_PARTS: usize = 8;
    let mut parts = Vec::new();
    while let Expr::Property { object, name, .. } = unit[expr]
        && parts.len() < MOST_PARTS
    {
        parts.push(name.as_str());
        expr = object;
    }
    parts.push(match unit[expr] {
        Expr::Ident(ident) => ident.name.as_str(),
        Expr::This if !parts.is_empty() => "this",
        _ => return None,
    });
    parts.reverse();
    Some(parts.join("."))
}

/// tsc's codes come in threes: for null, for undefined and for both.
pub(crate) fn absence(values: Values) -> (u32, &'static str) {
    match values {
        Values::NULL => (0, "null"),
        Values::UNDEFINED => (1, "undefined"),
        _ => (2, "null or undefined"),
    }
}
