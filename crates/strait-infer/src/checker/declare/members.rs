//! The members of classes, interfaces and object types.

use strait_hir::{self as hir, Decl, Expr, ExprId, FunctionRef, MemberId, MemberKind, Modifiers, Node};
use strait_solver::{
    Aspect, IndexSignature, Key, Kind, Mapper, Origin, Property, PropertyFlags, PropertyTable, Shape, Tags, Type,
    Typing,
};

use super::Overloads;
use crate::checker::Checker;
use crate::entity::{Entity, Local, Owner};

/// Which of a class's members are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Instance,
    Static,
}

/// A shape that is being put together from several declarations.
#[derive(Default)]
pub(super) struct ShapeBuilder {
    pub properties: PropertyTable,
    pub shape: Shape,
}

impl ShapeBuilder {
    pub(super) fn finish(self, checker: &Checker) -> Type {
        checker.solver().shape(Shape { properties: self.properties.finish(), ..self.shape })
    }
}

impl Checker<'_> {
    pub(super) fn object_type_members(&self, members: &[MemberId]) -> Type {
        let mut builder = ShapeBuilder::default();
        builder.shape.origin = Origin::Closed;
        self.declare_members(members, Side::Instance, &mut builder);
        builder.finish(self)
    }

    pub(super) fn instance_members(&self, owner: Owner) -> Type {
        let mut builder = ShapeBuilder::default();
        for (declaration, layer) in self.declarations_of(owner).into_iter().zip(0..=u16::MAX) {
            let earlier = (builder.shape.calls.len(), builder.shape.constructs.len());
            match declaration.decl {
                Decl::Interface(id) => self.in_unit(declaration.unit, |checker| {
                    checker.declare_members(&checker.unit[id].members, Side::Instance, &mut builder)
                }),
                Decl::Class(id) => self.in_unit(declaration.unit, |checker| {
                    checker.declare_class_members(id, Side::Instance, &mut builder)
                }),
                _ => {}
            }
            let added = builder.shape.calls[earlier.0..].iter_mut().chain(&mut builder.shape.constructs[earlier.1..]);
            added.for_each(|signature| signature.layer = layer);
        }
        builder.finish(self)
    }

    pub(super) fn side_of(&self, member: MemberId) -> Side {
        if self.unit[member].modifiers.contains(Modifiers::STATIC) { Side::Static } else { Side::Instance }
    }

    pub(super) fn declare_members(&self, members: &[MemberId], side: Side, builder: &mut ShapeBuilder) {
        let solver = self.solver();
        for &id in members.iter().filter(|&&id| self.side_of(id) == side) {
            match self.unit[id].kind {
                MemberKind::CallSignature(function) => {
                    builder.shape.calls.push(self.signature_of(FunctionRef::Inline(function)))
                }
                MemberKind::ConstructSignature(function) => {
                    builder.shape.constructs.push(self.signature_of(FunctionRef::Inline(function)))
                }
                MemberKind::Index { key, value } => {
                    let (keys, readonly) = (self.written(key), self.unit[id].modifiers.contains(Modifiers::READONLY));
                    let value = solver.lazy(self.decl(Local::Type(value)), Mapper::EMPTY);
                    let is_new = |key: &&Type| builder.shape.indexes.iter().all(|index| index.key != **key);
                    let added: Vec<_> = solver
                        .variants(&keys)
                        .iter()
                        .filter(is_new)
                        .map(|&key| IndexSignature { key, value, readonly })
                        .collect();
                    builder.shape.indexes.extend(added);
                }
                MemberKind::Constructor(_) | MemberKind::StaticBlock(_) | MemberKind::Spread(_) => {}
                _ => match self.member_key(id) {
                    Ok(key) => self.declare_property(id, key, Mapper::EMPTY, &mut builder.properties),
                    Err(key_type) if key_type.is_unresolved() => builder.shape.origin = Origin::Partial,
                    Err(_) => {}
                },
            }
        }
    }

    /// The key of a member or, if that is computed and not one known value, its type.
    pub(in crate::checker) fn member_key(&self, member: MemberId) -> Result<Key, Type> {
        self.key_of(self.unit[member].key)
    }

    pub(in crate::checker) fn key_of(&self, key: hir::Key) -> Result<Key, Type> {
        match key {
            hir::Key::Name(name) | hir::Key::Number(name) => Ok(Key::Name(name)),
            hir::Key::Computed(expr) => {
                let ty = self.well_known_symbol(expr).unwrap_or_else(|| self.type_of(expr));
                self.solver().key_of(ty).ok_or(ty)
            }
            hir::Key::None => Err(Type::NEVER),
        }
    }

    /// In the standard library, `Symbol.iterator` is known without reading the interface that is being declared.
    fn well_known_symbol(&self, expr: ExprId) -> Option<Type> {
        let Expr::Property { object, name, .. } = self.unit[expr] else { return None };
        let is_symbol =
            matches!(self.unit[object], Expr::Ident(ident) if ident.name == "Symbol" && ident.binding.is_none());
        (is_symbol && self.unit.is_ambient).then(|| self.solver().well_known_symbol(&name))
    }

    pub(in crate::checker) fn declare_property(
        &self,
        id: MemberId,
        key: Key,
        captures: Mapper,
        table: &mut PropertyTable,
    ) {
        let (solver, member) = (self.solver(), &self.unit[id]);
        let lazy = |local, typing| solver.lazy(Entity::In(self.id, local).decl_typed(self.db, typing), captures);
        let is_written = match member.kind {
            MemberKind::Property { ty, init } => ty.is_some() || init.is_none() && self.unit.is_ambient,
            MemberKind::Getter(FunctionRef::Inline(function)) => self.unit[function].returns.is_some(),
            _ => true,
        };
        let is_literal = matches!(self.parent(id), Some(Node::Expr(_)));
        let ty = lazy(
            Local::Member(id),
            if is_literal {
                Typing::Contextual
            } else if is_written {
                Typing::Written
            } else {
                Typing::Inferred
            },
        );
        let flags = self.property_flags(id);
        let setter = matches!(member.kind, MemberKind::Setter(_)).then(|| lazy(Local::Written(id), Typing::Written));
        match (table.get_mut(key), member.kind) {
            (Some(other), MemberKind::Setter(_)) => {
                (other.setter, other.flags) = (setter, other.flags - PropertyFlags::READONLY)
            }
            (Some(other), MemberKind::Getter(_)) => other.ty = ty,
            (Some(_), _) => {}
            (None, _) => {
                let owner = flags
                    .intersects(PropertyFlags::HIDDEN)
                    .then(|| Some(Entity::Instance(self.owner_of(self.parent(id)?)?).decl(self.db)))
                    .flatten();
                table.set(
                    self.keyed_as_written(Property { setter, owner, ..Property::new(key, ty, flags) }, member.key),
                );
            }
        }
    }

    fn property_flags(&self, id: MemberId) -> PropertyFlags {
        let member = &self.unit[id];
        let in_class = matches!(self.parent(id), Some(Node::Class(_)));
        let prototype = if in_class { PropertyFlags::PROTOTYPE } else { PropertyFlags::empty() };
        let is_bare_field = in_class
            && !self.unit.is_ambient
            && !member.modifiers.intersects(Modifiers::STATIC | Modifiers::ABSTRACT | Modifiers::AMBIENT);
        let mut flags = match member.kind {
            MemberKind::Method(_) => PropertyFlags::METHOD | prototype,
            MemberKind::Getter(_) => PropertyFlags::ACCESSOR | PropertyFlags::READONLY | prototype,
            MemberKind::Setter(_) => PropertyFlags::ACCESSOR | prototype,
            MemberKind::Property { ty: Some(_), init: None }
                if is_bare_field && !member.modifiers.contains(Modifiers::DEFINITE) =>
            {
                PropertyFlags::UNINITIALIZED
            }
            MemberKind::Property { ty: None, init: None } if is_bare_field && self.infers_from_assignments() => {
                PropertyFlags::ASSIGNED
            }
            _ => PropertyFlags::empty(),
        };
        let modifiers = [
            (Modifiers::OPTIONAL, PropertyFlags::OPTIONAL),
            (Modifiers::READONLY, PropertyFlags::READONLY),
            (Modifiers::PRIVATE, PropertyFlags::PRIVATE),
            (Modifiers::PROTECTED, PropertyFlags::PROTECTED),
        ];
        flags.extend(modifiers.into_iter().filter(|pair| member.modifiers.contains(pair.0)).map(|pair| pair.1));
        match member.key {
            hir::Key::Name(name) if in_class && name.starts_with('#') => flags | PropertyFlags::PRIVATE,
            _ => flags,
        }
    }

    pub(in crate::checker) fn keyed_as_written(&self, property: Property, key: hir::Key) -> Property {
        match key {
            hir::Key::Computed(expr) if matches!(property.key, Key::Name(_)) => {
                self.solver().keyed_by(property, self.type_of(expr))
            }
            hir::Key::Number(_) => Property { flags: property.flags | PropertyFlags::NUMERIC, ..property },
            _ => property,
        }
    }

    pub(in crate::checker) fn member_type(&self, id: MemberId) -> Type {
        let (solver, member) = (self.solver(), &self.unit[id]);
        match member.kind {
            MemberKind::Property { ty: Some(ty), .. } => self.written(ty),
            MemberKind::Property { init: Some(init), .. } => {
                let is_constant = member.modifiers.contains(Modifiers::READONLY);
                let symbol = (is_constant && member.modifiers.contains(Modifiers::STATIC) && self.makes_symbol(init))
                    .then(|| self.unique_symbol(id.into()));
                symbol.flatten().unwrap_or_else(|| self.widen_initializer(init, is_constant))
            }
            MemberKind::Property { .. } => self.field_type_from_assignments(id),
            MemberKind::ParameterProperty { constructor, index } => {
                let (unit, pat) = match constructor {
                    FunctionRef::Inline(function) => (self.id, parameter_pat(self.unit, function, index)),
                    FunctionRef::Unit(unit) => (unit, parameter_of_root(self.db, unit, index)),
                };
                pat.map_or(Type::ANY, |pat| self.ask(Entity::In(unit, Local::Pat(pat)), Aspect::Type))
            }
            MemberKind::Method(_) => {
                let overloads: Vec<Node> = self.namesakes(id).map(Node::Member).collect();
                let is_merged = self.merged_declarations(id).len() > 1;
                let mapper = if is_merged { self.captures_around(id.into()) } else { self.captures_of(&overloads) };
                solver.intern(Kind::Anonymous { decl: self.decl(Local::Method(id)), mapper })
            }
            MemberKind::Getter(getter) => {
                let returns = solver.signature_data(self.signature_of(getter)).returns;
                let setter = self.namesakes(id).find(|&other| matches!(self.unit[other].kind, MemberKind::Setter(_)));
                let written = setter.filter(|_| returns.is(Tags::LAZY)).map(|setter| self.setter_annotation(setter));
                written.flatten().unwrap_or_else(|| solver.force(returns))
            }
            MemberKind::Setter(_) => self.setter_annotation(id).unwrap_or(Type::ANY),
            _ => Type::ANY,
        }
    }

    pub(in crate::checker) fn setter_annotation(&self, id: MemberId) -> Option<Type> {
        let MemberKind::Setter(setter) = self.unit[id].kind else { return None };
        Some(self.solver().signature_data(self.signature_of(setter)).params.first()?.ty).filter(|ty| !ty.is(Tags::LAZY))
    }

    pub(super) fn setter_type(&self, id: MemberId) -> Type {
        let getter = || self.namesakes(id).find(|&other| matches!(self.unit[other].kind, MemberKind::Getter(_)));
        self.setter_annotation(id)
            .or_else(|| Some(self.ask(Entity::In(self.id, Local::Member(getter()?)), Aspect::Type)))
            .unwrap_or(Type::ANY)
    }

    pub(in crate::checker) fn members_of_node(&self, holder: Node) -> &[MemberId] {
        match holder {
            Node::Class(id) => &self.unit[id].members,
            Node::Interface(id) => &self.unit[id].members,
            Node::Type(id) if let hir::TypeRef::Object(members) = &self.unit[id] => members,
            Node::Expr(id) if let Expr::Object(members) = &self.unit[id] => members,
            _ => &[],
        }
    }

    /// The members of the same declaration with the same key as this one, itself included.
    pub(in crate::checker) fn namesakes(&self, id: MemberId) -> impl Iterator<Item = MemberId> {
        self.members_keyed(self.parent(id), self.member_key(id), self.side_of(id))
    }

    fn members_keyed(
        &self,
        holder: Option<Node>,
        key: Result<Key, Type>,
        side: Side,
    ) -> impl Iterator<Item = MemberId> {
        let has_key = move |other: MemberId| match (self.unit[other].key.name(), key) {
            (Some(name), _) => key == Ok(Key::Name(name)),
            // Computed keys that are not one known value may all differ.
            (None, _) => key.is_ok() && self.member_key(other) == key,
        };
        holder
            .map_or(&[][..], |holder| self.members_of_node(holder))
            .iter()
            .copied()
            .filter(move |&other| self.side_of(other) == side && has_key(other))
    }

    /// The declarations that merge with the one that holds a member.
    fn merged_declarations(&self, id: MemberId) -> Vec<(hir::UnitId, Node)> {
        let Some(holder) = self.parent(id) else { return Vec::new() };
        let Some(owner) = self.owner_of(holder) else { return vec![(self.id, holder)] };
        let node = |declaration: hir::Declaration| match declaration.decl {
            Decl::Class(class) => Some((declaration.unit, Node::Class(class))),
            Decl::Interface(interface) => Some((declaration.unit, Node::Interface(interface))),
            _ => None,
        };
        self.declarations_of(owner).into_iter().filter_map(node).collect()
    }

    pub(super) fn method_members(&self, id: MemberId) -> Type {
        let (key, side) = (self.member_key(id), self.side_of(id));
        let mut calls = Vec::new();
        for ((unit, holder), layer) in self.merged_declarations(id).into_iter().zip(0..=u16::MAX) {
            let own = self.in_unit(unit, |checker| {
                let method = |other: MemberId| match checker.unit[other].kind {
                    MemberKind::Method(function) => Some(function),
                    _ => None,
                };
                checker.overloads(checker.members_keyed(Some(holder), key, side).filter_map(method).collect())
            });
            calls.extend(own.into_iter().map(|signature| strait_solver::Signature { layer, ..signature }));
        }
        self.solver().shape(Shape { calls, ..Shape::default() })
    }

    pub(super) fn overloads(&self, functions: Vec<FunctionRef>) -> Vec<strait_solver::Signature> {
        let mut overloads = Overloads::default();
        functions.into_iter().for_each(|function| overloads.add(self, function));
        overloads.finish()
    }
}

fn parameter_pat(unit: &hir::Unit, function: hir::FunctionId, index: u32) -> Option<hir::PatId> {
    Some(unit[*unit[function].params.get(index as usize)?].pat)
}

#[salsa::tracked(returns(copy))]
fn parameter_of_root(db: &dyn strait_db::Db, id: hir::UnitId, index: u32) -> Option<hir::PatId> {
    let unit = hir::unit(db, id);
    let hir::Root::Function(function) = unit.root else { return None };
    parameter_pat(unit, function, index)
}
