//! What a symbol is as a type and as a value, with all its declarations merged.

use strait_hir::{
    AssignedProperty, BindingId, Container, Decl, EXPORT_ASSIGNMENT, Expando, Expr, FunctionRef, Meaning, Node,
    Resolution, Symbol, SymbolFlags, UnitId, UnitKind,
};
use strait_hir::{binding_of_symbol, declarations, export_names, resolve_binding, resolve_export, symbol_flags};
use strait_solver::{
    Aspect, Key, List, Mapper, Origin, Property, PropertyFlags, PropertyTable, Reason, Shape, Tags, Type,
};

use super::Overloads;
use super::members::ShapeBuilder;
use crate::checker::{CIRCULAR, Checker};
use crate::entity::{Entity, Local, Owner};

impl Checker<'_> {
    /// The symbol of a binding at the top level of this file or namespace.
    pub(super) fn top_level_symbol(&self, binding: BindingId) -> Option<Symbol> {
        let is_top_level = Some(self.unit[binding].scope) == self.unit.top_level_scope();
        is_top_level.then(|| resolve_binding(self.db, self.id, binding, Meaning::Value).symbol()).flatten()
    }

    pub(super) fn declared_type_of(&self, owner: Owner) -> Type {
        let (solver, decl) = (self.solver(), Entity::Instance(owner).decl(self.db));
        for declaration in self.declarations_of(owner) {
            match declaration.decl {
                Decl::TypeAlias(alias) => {
                    return self.in_unit(declaration.unit, |checker| checker.alias_type(alias, decl));
                }
                Decl::Enum(_) => return self.enum_type(owner),
                Decl::Class(class)
                    if let own = self.class_owner_in(declaration.unit, class)
                        && own != owner =>
                {
                    return self.ask(Entity::Instance(own), Aspect::Type);
                }
                Decl::Class(_) | Decl::Interface(_) => {
                    let params = solver.items(List(solver.resolve(decl, Aspect::TypeParams)));
                    return params.split_last().map_or(CIRCULAR, |(_, params)| solver.reference(decl, params));
                }
                _ => {}
            }
        }
        Type::unresolved(Reason::MissingName)
    }

    fn class_owner_in(&self, unit: UnitId, class: strait_hir::ClassId) -> Owner {
        let unlowered =
            strait_hir::is_plainly_not_generic(self.db, unit).then(|| strait_hir::unit_symbol(self.db, unit));
        unlowered.flatten().map_or_else(|| self.in_unit(unit, |checker| checker.class_owner(class)), Owner::Symbol)
    }

    pub(super) fn value_of(&self, symbol: Symbol) -> Type {
        let solver = self.solver();
        let all = declarations(self.db, symbol);

        for declaration in all {
            return match declaration.decl {
                Decl::Variable(pat) => {
                    self.in_unit(declaration.unit, |checker| checker.finish_auto(checker.pat_type(pat)))
                }
                Decl::Class(class) => self.in_unit(declaration.unit, |checker| checker.class_value(class)),
                Decl::Expr(_) => {
                    let assigned = solver.union_of(all.iter().filter_map(|other| match other.decl {
                        Decl::Expr(expr) => Some(self.in_unit(other.unit, |checker| checker.exported_type(expr))),
                        _ => None,
                    }));
                    // In JavaScript, `null` alone keeps the place for a value that comes later.
                    let is_placeholder = solver.every(assigned, |variant| variant.is(Tags::NULLISH))
                        && strait_hir::unit(self.db, declaration.unit).is_javascript;
                    if is_placeholder { Type::ANY } else { self.with_later_exports(symbol, assigned) }
                }
                Decl::EnumMember(_) if let Container::Exports(owner) = symbol.container(self.db) => {
                    let object = self.statics_type(Owner::Symbol(owner), Mapper::EMPTY);
                    solver.property_type(object, Key::Name(symbol.name(self.db))).unwrap_or(CIRCULAR)
                }
                _ => continue,
            };
        }
        self.statics_type(Owner::Symbol(symbol), Mapper::EMPTY)
    }

    /// After `module.exports = value`, each `module.exports.name = …` adds a property to that value.
    fn with_later_exports(&self, symbol: Symbol, value: Type) -> Type {
        let solver = self.solver();
        let Container::Exports(module) = symbol.container(self.db) else { return value };
        if symbol.name(self.db) != *EXPORT_ASSIGNMENT || !self.unit.is_javascript || !value.is(Tags::OBJECT) {
            return value;
        }
        let added =
            export_names(self.db, module).iter().filter(|&&name| solver.property(value, Key::Name(name)).is_none());
        let property = |&name: &strait_hir::Name| {
            let export = Entity::Value(resolve_export(self.db, module, name, Meaning::Value).symbol()?);
            Some(Property::new(
                Key::Name(name),
                solver.lazy(export.decl(self.db), Mapper::EMPTY),
                PropertyFlags::empty(),
            ))
        };
        let added: Vec<Property> = added.filter_map(property).collect();
        if added.is_empty() {
            return value;
        }
        let own = solver.members(value);
        solver.shape(Shape { properties: [&own.properties[..], &added].concat(), ..Shape::clone(&own) })
    }

    /// After `var library = module.exports = value`, more may be exported through the variable.
    pub(super) fn exported_type(&self, value: strait_hir::ExprId) -> Type {
        let solver = self.solver();
        if self.unit.is_javascript && self.is_empty_array(value) {
            return solver.array(Type::ANY);
        }
        let ty = solver.widen(self.type_of(value));
        let is_held = matches!(self.ancestors(value).nth(1), Some(Node::Declarator(_)));
        if (is_held || self.is_extended_in_place(value)) && ty.is(Tags::OBJECT) {
            solver.shape(Shape { origin: Origin::Partial, ..Shape::clone(&solver.members(ty)) })
        } else {
            ty
        }
    }

    /// After `exports.parse = function () {}`, `exports.parse.strict = …` adds to the function.
    fn is_extended_in_place(&self, value: strait_hir::ExprId) -> bool {
        let (graph, Some(Node::Expr(assignment))) = (self.graph(), self.parent(value)) else { return false };
        let (Expr::Assign { target, .. }, Expr::Function(_) | Expr::Class(_)) =
            (&self.unit[assignment], &self.unit[value])
        else {
            return false;
        };
        // What is added to `module.exports` itself is an export.
        let is_named = matches!(self.unit[*target], Expr::Property { name, .. } if name != "exports");
        let mut uses = graph.paths.of(*target).into_iter().flat_map(|path| graph.uses(path));
        is_named && uses.any(|&node| matches!(graph.kind(node), strait_flow::FlowKind::Assign(_)))
    }

    pub(super) fn static_members(&self, owner: Owner) -> Type {
        let mut builder = ShapeBuilder::default();
        let (mut overloads, mut enum_values) = (Overloads::default(), super::enums::EnumValues::default());
        let flags = Entity::Statics(owner).symbol().map_or(SymbolFlags::CLASS, |symbol| symbol_flags(self.db, symbol));
        if !flags.intersects(SymbolFlags::CLASS | SymbolFlags::FUNCTION) {
            builder.shape.origin = Origin::Closed;
        }
        let declarations = self.declarations_of(owner);
        let mut holder = None;
        for declaration in &declarations {
            let parent = declaration.unit.parent(self.db);
            overloads.layer += u16::from(holder.replace(parent).is_some_and(|last| last != parent));
            match declaration.decl {
                Decl::Function(_)
                    if declaration.unit.kind(self.db) == UnitKind::Function
                        && Entity::Statics(owner).home(self.db).is_none() =>
                {
                    overloads.add(self, FunctionRef::Unit(declaration.unit));
                }
                Decl::Function(function) => {
                    self.in_unit(declaration.unit, |checker| overloads.add(checker, FunctionRef::Inline(function)))
                }
                Decl::Enum(id) => self.in_unit(declaration.unit, |checker| {
                    checker.declare_enum_members(id, owner, &mut enum_values, &mut builder)
                }),
                _ => {}
            }
        }
        builder.shape.calls = overloads.finish();
        if let Owner::Symbol(symbol) = owner {
            self.declare_exports(symbol, flags, &mut builder.properties);
        }
        if let Some((unit, class)) = declarations
            .iter()
            .find_map(|found| if let Decl::Class(class) = found.decl { Some((found.unit, class)) } else { None })
        {
            self.in_unit(unit, |checker| checker.declare_statics(class, &mut builder));
        }
        builder.finish(self)
    }

    fn declare_exports(&self, symbol: Symbol, flags: SymbolFlags, properties: &mut PropertyTable) {
        let solver = self.solver();
        if flags.intersects(SymbolFlags::FUNCTION | SymbolFlags::CLASS) {
            let (unit, expandos) = expandos_of(self.db, symbol);
            unit.iter()
                .for_each(|&unit| self.declare_expandos(unit, expandos, Expando::own, Mapper::EMPTY, properties));
            if !flags.contains(SymbolFlags::VALUE_NAMESPACE) {
                return;
            }
        }
        let mut declare = |name: strait_hir::Name, export: Resolution, flags: SymbolFlags| {
            let ty = match export {
                Resolution::Missing => return,
                Resolution::Symbol(export) => solver.lazy(Entity::Value(export).decl(self.db), Mapper::EMPTY),
                other => self.value_type(other),
            };
            let mut property = Property::new(Key::Name(name), ty, PropertyFlags::VARIABLE);
            property.flags.set(PropertyFlags::READONLY, flags.contains(SymbolFlags::CONST));
            properties.add_if_absent(property);
        };
        if symbol.container(self.db) == Container::GlobalThis {
            let lexical = SymbolFlags::LET | SymbolFlags::CONST | SymbolFlags::CLASS | SymbolFlags::ENUM;
            let members = strait_hir::global_values(self.db).iter().filter(|value| !value.2.intersects(lexical));
            return members.for_each(|&(name, export, flags)| declare(name, export, flags));
        }
        for &name in export_names(self.db, symbol) {
            let export = strait_hir::resolve_run_time_export(self.db, symbol, name);
            declare(name, export, export.symbol().map_or(SymbolFlags::empty(), |export| symbol_flags(self.db, export)));
        }
    }

    pub(super) fn declare_expandos(
        &self,
        unit: UnitId,
        expandos: &[Expando],
        pick: fn(&Expando) -> Option<AssignedProperty>,
        captures: Mapper,
        properties: &mut PropertyTable,
    ) {
        for expando in expandos.iter().filter_map(pick) {
            let ty = self.solver().lazy(Entity::In(unit, Local::Assigned(expando.expr)).decl(self.db), captures);
            let flags = if expando.ty.is_none() { PropertyFlags::ASSIGNED } else { PropertyFlags::empty() };
            properties.add_if_absent(Property::new(Key::Name(expando.name), ty, flags));
        }
    }

    pub(super) fn local_function_members(&self, binding: BindingId) -> Type {
        let functions = self.unit[binding].decls.iter().filter_map(|decl| match decl {
            Decl::Function(function) => Some(FunctionRef::Inline(*function)),
            _ => None,
        });
        let mut builder = ShapeBuilder::default();
        builder.shape.calls = self.overloads(functions.collect());
        self.declare_expandos(
            self.id,
            &self.unit[binding].expandos,
            Expando::own,
            Mapper::EMPTY,
            &mut builder.properties,
        );
        builder.finish(self)
    }
}

/// A query of its own, so that the type of a function does not depend on the rest of its file.
#[salsa::tracked]
pub(super) fn expandos_of(db: &dyn strait_db::Db, symbol: Symbol) -> (Option<UnitId>, Vec<Expando>) {
    let binding = binding_of_symbol(db, symbol);
    (
        binding.map(|found| found.0),
        binding.map_or_else(Vec::new, |(unit, binding)| strait_hir::unit(db, unit)[binding].expandos.clone()),
    )
}
