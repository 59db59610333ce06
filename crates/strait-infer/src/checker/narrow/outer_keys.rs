//! Constants of other units that are used as keys, so that `schema[ALL_OF]` and `schema.allOf` are one path.

use strait_db::Db;
use strait_flow::literal_key;
use strait_hir::{Decl, DeclaratorKind, Expr, ExprId, Meaning, MemberKind, Name, Node, Symbol, TypeRef, Unit, UnitId};
use strait_hir::{declarations, resolve_binding, resolve_export, resolve_free_name};

/// The key that `index` stands for, if it names a constant or an enum member that is given a literal.
pub(crate) fn outer_key(db: &dyn Db, id: UnitId, unit: &Unit, index: ExprId) -> Option<Name> {
    let named = |expr: ExprId| {
        let Expr::Ident(ident) = unit[expr] else { return None };
        match ident.binding {
            None => resolve_free_name(db, id, ident.name, Meaning::Value).symbol(),
            Some(binding) if unit.may_name_other_unit(ident) => {
                resolve_binding(db, id, binding, Meaning::Value).symbol()
            }
            Some(_) => None,
        }
    };
    let symbol = match unit[index] {
        Expr::Property { object, name, .. } => resolve_export(db, named(object)?, name, Meaning::Value).symbol(),
        _ => named(index),
    };
    key_held_by(db, symbol?)
}

/// A query of its own, so that a flow graph does not depend on the rest of the constant's file.
#[salsa::tracked(returns(copy))]
fn key_held_by(db: &dyn Db, symbol: Symbol) -> Option<Name> {
    let declaration = declarations(db, symbol).first()?;
    let unit = strait_hir::unit(db, declaration.unit);
    let init = match declaration.decl {
        Decl::Variable(pat) => {
            let Node::Declarator(id) = unit.parent(pat.into())? else { return None };
            match (unit[id].kind, unit[id].ty.map(|ty| &unit[ty])) {
                (DeclaratorKind::Const, None) => unit[id].init?,
                (DeclaratorKind::Const, Some(&TypeRef::Literal(literal))) => return literal_key(literal),
                _ => return None,
            }
        }
        Decl::EnumMember(member) if let MemberKind::Property { init, .. } = unit[member].kind => init?,
        _ => return None,
    };
    let value = if let Expr::AsConst(value) = unit[init] { value } else { init };
    if let Expr::Literal(literal) = unit[value] { literal_key(literal) } else { None }
}
