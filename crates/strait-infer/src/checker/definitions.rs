//! Where names and properties are declared.

use strait_hir::{Anchor, Decl, Expr, Meaning, Node, Resolution, TypeRef, UnitId, declarations, unit};
use strait_solver::{Key, Kind, Lazy, Type};

use crate::checker::Checker;
use crate::entity::{Entity, Local, Owner};

impl Checker<'_> {
    pub(super) fn definitions(&self, node: Node) -> Vec<(UnitId, Anchor)> {
        let (ident, rest, meaning) = match node {
            Node::Expr(expr) => match self.unit[expr] {
                Expr::Ident(ident) => (ident, &[][..], Meaning::Value),
                Expr::Property { .. } if let Some(export) = self.namespace_member(expr) => {
                    return self.places_of(export);
                }
                Expr::Property { name, .. } => {
                    return self
                        .solver()
                        .variants(&self.solver().apparent(self.accessed_object(expr)))
                        .iter()
                        .flat_map(|&object| self.property_places(object, Key::Name(name)))
                        .collect();
                }
                _ => return Vec::new(),
            },
            Node::Type(ty) if let TypeRef::Named { head, rest, .. } = &self.unit[ty] => {
                (*head, &rest[..], Meaning::Type)
            }
            _ => return Vec::new(),
        };
        let local: Vec<_> = ident
            .binding
            .iter()
            .flat_map(|&binding| &self.unit[binding].decls)
            .filter_map(|&decl| Some((self.id, self.anchor_of(self.id, decl)?)))
            .collect();
        if !local.is_empty() && rest.is_empty() {
            return local;
        }
        self.places_of(self.resolve_path(
            self.resolve_ident(ident, if rest.is_empty() { meaning } else { Meaning::Namespace }),
            rest,
            meaning,
        ))
    }

    pub(super) fn places_of_type(&self, decl: strait_solver::Decl) -> Vec<(UnitId, Anchor)> {
        match Entity::of(decl) {
            Entity::Instance(Owner::Class(unit, class)) => vec![(unit, Anchor::Name(class.into()))],
            Entity::Instance(Owner::Symbol(symbol)) => {
                // The standard library declares a variable beside most of its interfaces.
                let types = declarations(self.db, symbol).iter().filter(|it| !matches!(it.decl, Decl::Variable(_)));
                types.filter_map(|found| Some((found.unit, self.anchor_of(found.unit, found.decl)?))).collect()
            }
            _ => Vec::new(),
        }
    }

    fn places_of(&self, resolution: Resolution) -> Vec<(UnitId, Anchor)> {
        match resolution {
            Resolution::Symbol(symbol) => declarations(self.db, symbol)
                .iter()
                .filter_map(|found| Some((found.unit, self.anchor_of(found.unit, found.decl)?)))
                .collect(),
            Resolution::ClassTypeParam(class, id) => vec![(class, Anchor::Name(id.into()))],
            Resolution::Property(symbol, name) => self.property_places(self.symbol_type(symbol), Key::Name(name)),
            _ => Vec::new(),
        }
    }

    fn anchor_of(&self, id: UnitId, decl: Decl) -> Option<Anchor> {
        Some(Anchor::Name(match decl {
            Decl::Variable(pat) => pat.into(),
            Decl::Function(function) => function.into(),
            Decl::Class(class) => class.into(),
            Decl::Interface(interface) => interface.into(),
            Decl::TypeAlias(alias) => alias.into(),
            Decl::Enum(id) => id.into(),
            Decl::EnumMember(member) => member.into(),
            Decl::TypeParam(param) => param.into(),
            Decl::Expr(expr) => expr.into(),
            Decl::Namespace => *unit(self.db, id).root_nodes().first()?,
            Decl::Item(_) | Decl::Import(_) => return None,
        }))
    }

    fn property_places(&self, object: Type, key: Key) -> Vec<(UnitId, Anchor)> {
        let solver = self.solver();
        let place = |&part: &Type| {
            let (Kind::Lazy(Lazy::Declared(decl, _)) | Kind::Anonymous { decl, .. }) =
                solver.kind(solver.property(part, key)?.ty)
            else {
                return None;
            };
            Some(match Entity::of(*decl) {
                Entity::In(unit, Local::Member(member)) => vec![(unit, Anchor::Name(member.into()))],
                Entity::In(unit, Local::Function(function)) => vec![(unit, Anchor::Name(function.into()))],
                Entity::In(unit, Local::Assigned(expr)) => vec![(unit, Anchor::Whole(expr.into()))],
                Entity::Value(symbol) => self.places_of(Resolution::Symbol(symbol)),
                _ => return None,
            })
        };
        solver.conjuncts(&object).iter().filter_map(place).flatten().collect()
    }
}
