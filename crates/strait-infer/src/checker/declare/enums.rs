//! Enums, and the constant expressions that give their members values.

use rustc_hash::FxHashMap;
use strait_hir::{BinaryOp, Decl, EnumId, Expr, ExprId, Literal, MemberKind, Modifiers, Name, UnaryOp};
use strait_solver::{Aspect, IndexSignature, Key, Kind, Property, PropertyFlags, Tags, Type, Value, with_stack};

use super::annotation::literal_value;
use super::members::ShapeBuilder;
use crate::checker::Checker;
use crate::entity::{Entity, Owner};

/// The members of an enum so far, over all its declarations.
#[derive(Default)]
pub(super) struct EnumValues {
    by_name: FxHashMap<Name, Option<Value>>,
    first_names: FxHashMap<Value, Name>,
}

impl Checker<'_> {
    pub(super) fn enum_type(&self, owner: Owner) -> Type {
        let (solver, decl) = (self.solver(), Entity::Instance(owner).decl(self.db));
        let Some(statics) = solver.as_shape(self.ask(Entity::Statics(owner), Aspect::Members)) else {
            return crate::checker::CIRCULAR;
        };
        let members = statics
            .properties
            .iter()
            .map(|property| property.ty)
            .filter(|&ty| ty.is(Tags::ENUM) && solver.enum_owner(ty) == Some(decl));
        match solver.regular(solver.union_of(members)) {
            Type::NEVER => solver.intern(Kind::EnumMember { owner: decl, name: Name::default(), value: None }),
            union => solver.with_alias(union, decl, &[]),
        }
    }

    pub(super) fn declare_enum_members(
        &self,
        id: EnumId,
        owner: Owner,
        earlier: &mut EnumValues,
        builder: &mut ShapeBuilder,
    ) {
        let (solver, declaration) = (self.solver(), &self.unit[id]);
        let counts =
            !declaration.modifiers.contains(Modifiers::AMBIENT) || declaration.modifiers.contains(Modifiers::CONST);
        let mut next = Some(0.0);
        for &member in &declaration.members {
            let (Some(name), MemberKind::Property { init, .. }) =
                (self.unit[member].key.name(), self.unit[member].kind)
            else {
                continue;
            };
            let value = match init {
                Some(init) => self.constant(init, declaration.name, &earlier.by_name),
                None => next.filter(|_| counts).map(Value::number),
            };
            next = value.and_then(as_number).map(|number| number + 1.0);
            earlier.by_name.insert(name, value);
            // Members with one value are one type, which goes by the first name.
            let first = value.map_or(name, |value| *earlier.first_names.entry(value).or_insert(name));
            let ty =
                solver.intern(Kind::EnumMember { owner: Entity::Instance(owner).decl(self.db), name: first, value });
            builder.properties.add_if_absent(Property::new(Key::Name(name), solver.fresh(ty), PropertyFlags::READONLY));
        }
        let has_numbers = earlier.by_name.is_empty()
            || earlier.by_name.values().any(|value| !matches!(value, Some(Value::String(_))));
        if has_numbers && builder.shape.indexes.is_empty() {
            builder.shape.indexes.push(IndexSignature { key: Type::NUMBER, value: Type::STRING, readonly: true });
        }
    }

    /// The value of a constant expression in the enum `own`, given its earlier members.
    fn constant(&self, expr: ExprId, own: Name, earlier: &FxHashMap<Name, Option<Value>>) -> Option<Value> {
        let value = |operand| with_stack(|| self.constant(operand, own, earlier));
        let is_own = |object| matches!(self.unit[object], Expr::Ident(ident) if ident.name == own);
        let is_member = |binding: strait_hir::BindingId| {
            self.unit[binding].decls.iter().any(|decl: &Decl| matches!(decl, Decl::EnumMember(_)))
        };
        match self.unit[expr] {
            Expr::Literal(literal @ (Literal::Number(_) | Literal::String(_))) => literal_value(literal),
            Expr::Ident(ident)
                if earlier.contains_key(&ident.name)
                    || ident.binding.is_some_and(|binding: strait_hir::BindingId| is_member(binding)) =>
            {
                *earlier.get(&ident.name)?
            }
            Expr::Property { object, name, .. } if is_own(object) => *earlier.get(&name)?,
            Expr::Element { object, index, .. } if is_own(object) => *earlier.get(&value(index)?.text())?,
            Expr::Ident(_) | Expr::Property { .. } | Expr::Element { .. } => self
                .solver()
                .value(self.type_of(expr))
                .filter(|value| matches!(value, Value::Number(_) | Value::String(_))),
            Expr::Unary { op, operand } => {
                let operand = as_number(value(operand)?)?;
                [(UnaryOp::Plus, operand), (UnaryOp::Minus, -operand), (UnaryOp::BitNot, f64::from(!to_int32(operand)))]
                    .into_iter()
                    .find(|pair| pair.0 == op)
                    .map(|pair| Value::number(pair.1))
            }
            Expr::Binary { op, left, right } => fold(op, value(left)?, value(right)?),
            Expr::Template { ref texts, ref values } => {
                let pieces = values.iter().zip(&texts[1..]).map(|(&hole, &after)| Some([value(hole)?.text(), after]));
                joined(&[&texts[..1], pieces.collect::<Option<Vec<_>>>()?.as_flattened()].concat())
            }
            _ => None,
        }
    }
}

fn as_number(value: Value) -> Option<f64> {
    match value {
        Value::Number(bits) => Some(f64::from_bits(bits)),
        _ => None,
    }
}

fn to_int32(number: f64) -> i32 {
    number.trunc().rem_euclid(4_294_967_296.0) as u32 as i32
}

/// `None` past the limit on strings, which leaves the member without a known value.
fn joined(pieces: &[Name]) -> Option<Value> {
    let fits = pieces.iter().map(|piece| piece.len()).sum::<usize>() <= strait_solver::MAX_STRING_LENGTH;
    fits.then(|| Value::String(pieces.iter().map(Name::as_str).collect::<String>().into()))
}

fn fold(op: BinaryOp, left: Value, right: Value) -> Option<Value> {
    let (Some(a), Some(b)) = (as_number(left), as_number(right)) else {
        return (op == BinaryOp::Add).then(|| joined(&[left.text(), right.text()]))?;
    };
    let (x, y) = (to_int32(a), to_int32(b));
    Some(Value::number(match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide => a / b,
        BinaryOp::Remainder => a % b,
        BinaryOp::Power => a.powf(b),
        BinaryOp::ShiftLeft => x.wrapping_shl(y as u32).into(),
        BinaryOp::ShiftRight => x.wrapping_shr(y as u32).into(),
        BinaryOp::ShiftRightUnsigned => (x as u32).wrapping_shr(y as u32).into(),
        BinaryOp::BitAnd => (x & y).into(),
        BinaryOp::BitOr => (x | y).into(),
        BinaryOp::BitXor => (x ^ y).into(),
        _ => return None,
    }))
}
