//! The types that declarations have: the checker's side of the solver's questions.

mod annotation;
mod class;
mod enums;
mod generics;
mod members;
mod names;
mod signature;
mod symbol;
mod variable;

pub(crate) use signature::Overloads;

use strait_db::FileRole;
use strait_hir::{Container, Node, Root, SymbolFlags, TypeRef, declarations, symbol_flags};
use strait_solver::{Aspect, DeclFlags, Kind, Name, Reason, Type};

use crate::checker::Checker;
use crate::entity::{Entity, Local, Owner};

impl Checker<'_> {
    pub(super) fn compute_aspect(&self, entity: Entity, aspect: Aspect) -> Type {
        if !entity.exists_in(self.unit) {
            return Type::unresolved(Reason::MissingName);
        }
        let solver = self.solver();
        match (entity, aspect) {
            (_, Aspect::Name) => solver.string(self.name_of(entity)),
            (Entity::This(_) | Entity::SharedParam(..) | Entity::In(_, Local::TypeParam(_)), _) => {
                self.param_aspect(entity, aspect)
            }
            (_, Aspect::Flags) => solver.intern(Kind::DeclFlags(self.decl_flags(entity))),
            (Entity::Instance(owner), Aspect::Type) => self.declared_type_of(owner),
            (Entity::Instance(owner), Aspect::Members) => self.instance_members(owner),
            (Entity::Instance(owner), Aspect::Bases) => self.bases_of(owner),
            (Entity::Instance(owner), Aspect::TypeParams) => self.params_of(owner),
            (Entity::Statics(owner), Aspect::Members) => self.static_members(owner),
            (Entity::Statics(owner), Aspect::Bases) => self.base_value(owner),
            (Entity::Value(symbol), Aspect::Type) => self.value_of(symbol),
            (Entity::In(_, Local::Type(id)), Aspect::Members) => self.written_members(id),
            (Entity::In(_, Local::Type(id)), Aspect::Parts) => self.written_parts(id),
            (Entity::In(_, Local::Type(id)), Aspect::Alias) => self.alias_with_body(id),
            (Entity::In(_, Local::Method(member)), Aspect::Members) => self.method_members(member),
            (Entity::In(_, Local::Function(function)), Aspect::Members) => self.function_members(function),
            (Entity::In(_, Local::Overloads(binding)), Aspect::Members) => self.local_function_members(binding),
            (Entity::In(unit, Local::Context), Aspect::Type) => self.context_of_child(unit).unwrap_or(Type::ABSENT),
            (Entity::In(unit, Local::OuterThis), Aspect::Type) => self.this_of_child(unit),
            (Entity::In(_, local), Aspect::NamedParams) => self.class_params_named_by(local).unwrap_or(Type::ABSENT),
            (Entity::In(_, local), Aspect::Type) => self.lazy_type(local),
            _ => Type::ABSENT,
        }
    }

    fn lazy_type(&self, local: Local) -> Type {
        match (local, &self.unit.root) {
            (Local::Type(id), _) | (Local::Annotation, &Root::Annotation(id)) => self.written(id),
            (Local::Member(member), _) => self.member_type(member),
            (Local::Written(member), _) => self.setter_type(member),
            (Local::Function(function), _) => self.build_signature(function),
            (Local::Result(function), _) => self.inferred_result(function),
            (Local::Predicate(function), _) => self.inferred_predicate(function).unwrap_or(Type::ABSENT),
            (Local::Pat(pat), _) => self.pat_type(pat),
            (Local::Assigned(expr), _) => self.assigned_property_type(expr),
            _ => Type::ABSENT,
        }
    }

    fn name_of(&self, entity: Entity) -> Name {
        match entity {
            Entity::This(_) => "this".into(),
            Entity::SharedParam(symbol, index) => self
                .shared_declarations(symbol, index)
                .first()
                .map(|&(unit, id)| strait_hir::unit(self.db, unit)[id].name)
                .unwrap_or_default(),
            Entity::In(_, Local::TypeParam(id)) => self.unit[id].name,
            _ => match entity.symbol().map(|symbol| (symbol.container(self.db), symbol.name(self.db))) {
                Some((Container::File(file), _)) => {
                    let stem = file.path(self.db).file_stem().unwrap_or_default().to_string_lossy();
                    format!("import({:?})", stem.strip_suffix(".d").unwrap_or(&stem)).as_str().into()
                }
                Some((Container::AmbientModule, name)) => format!("import({:?})", name.as_str()).as_str().into(),
                Some((Container::GlobalThis, _)) => "globalThis".into(),
                Some((_, name)) => name,
                None => self.name_of_anonymous(entity),
            },
        }
    }

    /// A class with no name goes by that of the variable that holds it.
    fn name_of_anonymous(&self, entity: Entity) -> Name {
        let (Entity::Instance(Owner::Class(_, class)) | Entity::Statics(Owner::Class(_, class))) = entity else {
            return Name::default();
        };
        match self.ancestors(class).nth(1) {
            Some(Node::Declarator(id)) if let strait_hir::Pat::Name { name, .. } = self.unit[self.unit[id].pat] => name,
            _ => "(anonymous class)".into(),
        }
    }

    fn decl_flags(&self, entity: Entity) -> DeclFlags {
        let own = entity.symbol().map_or(SymbolFlags::CLASS, |symbol| symbol_flags(self.db, symbol));
        let is_standard = |unit: strait_hir::UnitId| unit.file(self.db).role(self.db) == FileRole::StandardLibrary;
        let mut flags = DeclFlags::empty();
        match entity {
            Entity::Instance(_) => flags.set(DeclFlags::CLASS, own.contains(SymbolFlags::CLASS)),
            Entity::Statics(_) => {
                flags.set(
                    DeclFlags::TYPEOF,
                    own.intersects(SymbolFlags::CLASS | SymbolFlags::ENUM | SymbolFlags::VALUE_NAMESPACE)
                        || own.is_empty(),
                );
                flags.set(DeclFlags::ENUM, own.contains(SymbolFlags::ENUM));
            }
            _ => {}
        }
        let is_global_this = entity.symbol().is_some_and(|symbol| symbol.container(self.db) == Container::GlobalThis);
        let from_library = entity.symbol().map_or(is_standard(self.id), |symbol| {
            declarations(self.db, symbol).iter().any(|declaration| is_standard(declaration.unit))
        });
        flags.set(DeclFlags::STANDARD_LIBRARY, from_library || is_global_this);
        flags
    }

    fn written_members(&self, id: strait_hir::TypeRefId) -> Type {
        match self.unit[id] {
            TypeRef::Object(ref members) => self.object_type_members(members),
            TypeRef::Function(function) => self.function_members(function),
            _ => Type::EMPTY_OBJECT,
        }
    }
}
