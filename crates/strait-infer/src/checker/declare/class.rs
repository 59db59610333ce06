//! Classes: what they extend, how they are constructed, and the fields that assignments declare.

use strait_hir::{
    self as hir, AssignedProperty, ClassId, Decl, Expando, Expr, ExprId, FunctionId, FunctionRef, MemberId, MemberKind,
    Modifiers, Name, Node, Root, UnitId,
};
use strait_solver::{
    Aspect, CallKind, Key, List, Mapper, Origin, Property, PropertyFlags, Signature, SignatureData, SignatureStyle,
    Tags, Type,
};

use super::members::{ShapeBuilder, Side};
use crate::checker::Checker;
use crate::entity::{Entity, Local, Owner};
use crate::queries;

impl Checker<'_> {
    /// The type of a class as a value. A mixin is also whatever its generic base is.
    pub(in crate::checker) fn class_value(&self, class: ClassId) -> Type {
        let captures = self.captures_around(class.into());
        let statics = self.statics_type(self.class_owner(class), captures);
        let base = self.unit[class].extends.filter(|_| captures != Mapper::EMPTY).map(|base| self.type_of(base));
        base.filter(|&base| self.solver().mentions(base, Tags::VARIABLE))
            .map_or(statics, |base| self.solver().intersection2(statics, base))
    }

    pub(super) fn bases_of(&self, owner: Owner) -> Type {
        let solver = self.solver();
        let mut bases = Vec::new();
        for declaration in self.declarations_of(owner) {
            match declaration.decl {
                Decl::Class(class) => bases
                    .splice(..0, self.in_unit(declaration.unit, |checker| checker.base_instance(class)))
                    .for_each(drop),
                Decl::Interface(id) => self.in_unit(declaration.unit, |checker| {
                    bases.extend(checker.unit[id].extends.iter().map(|&base| checker.written(base)))
                }),
                _ => {}
            }
        }
        solver.list(&bases.into_iter().map(|base| solver.reduced(base)).collect::<Vec<_>>()).0
    }

    fn base_instance(&self, class: ClassId) -> Option<Type> {
        let solver = self.solver();
        let base = self.type_of(self.unit[class].extends?);
        if base.is_any_like() {
            return Some(base);
        }
        let first = self.base_constructors(class).first().map(|&signature| solver.return_type(signature));
        first.or((base != Type::NULL).then_some(Type::INVALID))
    }

    /// The constructors of the base class, with the type arguments of the `extends` clause.
    pub(in crate::checker) fn base_constructors(&self, class: ClassId) -> Vec<Signature> {
        let (solver, class) = (self.solver(), &self.unit[class]);
        let Some(base) = class.extends else { return Vec::new() };
        let given: Vec<Type> = class.extends_args.iter().map(|&arg| self.written(arg)).collect();
        let fitting = solver
            .signatures(self.type_of(base), CallKind::Construct)
            .into_iter()
            .filter(|&signature| self.unit.is_javascript || self.takes_type_args(signature, given.len(), false));
        fitting.map(|signature| self.with_explicit_args(signature, &given)).collect()
    }

    pub(in crate::checker) fn constructor_of(&self, class: ClassId) -> Option<FunctionRef> {
        self.constructors(class).last()
    }

    fn constructors(&self, class: ClassId) -> impl Iterator<Item = FunctionRef> {
        self.unit[class].members.iter().filter_map(|&member| match self.unit[member].kind {
            MemberKind::Constructor(function) => Some(function),
            _ => None,
        })
    }

    /// The type parameters that `new` takes, and the type that it gives.
    fn construction(&self, owner: Owner, own_count: usize) -> (List, Type) {
        let solver = self.solver();
        let instance = self.ask(Entity::Instance(owner), Aspect::Type);
        let params = solver.type_args(instance);
        // An interface that merges with the class may declare more of them.
        let is_shared = |param: &&Type| matches!(solver.kind(**param), strait_solver::Kind::Param { decl, .. } if matches!(Entity::of(*decl), Entity::SharedParam(symbol, _) if Owner::Symbol(symbol) == owner));
        let own_count = own_count.max(params.iter().filter(is_shared).count());
        (solver.list(&params[params.len().saturating_sub(own_count)..]), instance)
    }

    pub(super) fn declare_statics(&self, class: ClassId, builder: &mut ShapeBuilder) {
        let (solver, owner) = (self.solver(), self.class_owner(class));
        self.declare_class_members(class, Side::Static, builder);
        let (type_params, instance) = self.construction(owner, self.unit[class].type_params.len());
        let erased = solver.instantiate(
            instance,
            solver.mapper(solver.items(type_params), &vec![Type::ANY; solver.items(type_params).len()]),
        );
        builder.properties.add_if_absent(Property::new("prototype".into(), erased, PropertyFlags::PROTOTYPE));

        let base = self.unit[class].extends.map(|base| self.type_of(base));
        let mut signatures = self.overloads(self.constructors(class).collect());
        if signatures.is_empty() {
            signatures = self.base_constructors(class);
        }
        let is_hidden_constructor = |&member: &strait_hir::MemberId| {
            matches!(self.unit[member].kind, MemberKind::Constructor(_))
                && self.unit[member].modifiers.intersects(Modifiers::PRIVATE | Modifiers::PROTECTED)
        };
        let style = if self.unit[class].modifiers.contains(Modifiers::ABSTRACT) {
            SignatureStyle::AbstractConstructor
        } else if self.unit[class].members.iter().any(is_hidden_constructor) {
            SignatureStyle::HiddenConstructor
        } else {
            SignatureStyle::Method
        };
        let mut data: Vec<SignatureData> =
            signatures.into_iter().map(|signature| solver.flatten_signature(signature)).collect();
        if data.is_empty() {
            let anything = base.filter(|base| base.is_any_like()).map(|base| strait_solver::Parameter {
                name: "args".into(),
                ty: solver.array(base),
                arity: strait_solver::Arity::Rest,
            });
            data.push(SignatureData {
                type_params,
                this: None,
                params: anything.into_iter().collect(),
                returns: instance,
                predicate: None,
                style,
                has_literal_param: false,
            });
        }
        builder.shape.constructs.extend(
            data.into_iter()
                .map(|data| solver.signature(SignatureData { type_params, returns: instance, style, ..data })),
        );

        match base {
            Some(base) if base.is_any_like() => builder.shape.origin = Origin::Partial,
            Some(base) => {
                let inherited = solver.members(base);
                inherited.properties.iter().for_each(|property| builder.properties.add_if_absent(*property));
                if inherited.origin == Origin::Partial {
                    builder.shape.origin = Origin::Partial;
                }
            }
            None => {}
        }
    }

    pub(super) fn declare_class_members(&self, class: ClassId, side: Side, builder: &mut ShapeBuilder) {
        self.declare_members(&self.unit[class].members, side, builder);
        if !self.unit.is_javascript {
            return;
        }
        let bases = self.ask(Entity::Instance(self.class_owner(class)), Aspect::Bases);
        let is_inherited = |name| {
            side == Side::Instance
                && self
                    .solver()
                    .items(List(bases))
                    .iter()
                    .any(|&base| self.solver().property(base, Key::Name(name)).is_some())
        };
        let mut declared = rustc_hash::FxHashSet::default();
        for (unit, is_constructor, assignment) in self.this_assignments(class, side) {
            // Only a constructor's plain assignment declares a field anew, if the base class has it too.
            let is_first = declared.insert(assignment.name);
            if !is_first || (assignment.ty.is_some() || !is_constructor) && is_inherited(assignment.name) {
                continue;
            }
            let ty =
                self.solver().lazy(Entity::In(unit, Local::Assigned(assignment.expr)).decl(self.db), Mapper::EMPTY);
            let flags = if assignment.ty.is_none() { PropertyFlags::ASSIGNED } else { PropertyFlags::empty() };
            builder.properties.add_if_absent(Property::new(Key::Name(assignment.name), ty, flags));
        }
        if side == Side::Instance
            && let Owner::Symbol(symbol) = self.class_owner(class)
            && let (Some(unit), expandos) = super::symbol::expandos_of(self.db, symbol)
        {
            self.declare_expandos(*unit, expandos, Expando::inherited, Mapper::EMPTY, &mut builder.properties);
        }
    }

    /// Each `this.name = value` in a JavaScript class: those with a type first, then the constructor's.
    fn this_assignments(&self, class: ClassId, side: Side) -> Vec<(UnitId, bool, AssignedProperty)> {
        let mut found = Vec::new();
        for &member in self.unit[class].members.iter().filter(|&&member| self.side_of(member) == side) {
            let kind = self.unit[member].kind;
            let (MemberKind::Constructor(function)
            | MemberKind::Method(function)
            | MemberKind::Getter(function)
            | MemberKind::Setter(function)) = kind
            else {
                continue;
            };
            let (unit, assignments) = match function {
                FunctionRef::Inline(id) => (self.id, &*self.unit[id].this_assignments),
                FunctionRef::Unit(unit) => (unit, this_assignments_of(self.db, unit)),
            };
            found.extend(
                assignments.iter().map(|&assignment| (unit, matches!(kind, MemberKind::Constructor(_)), assignment)),
            );
        }
        found.sort_by_key(|(_, is_constructor, assignment)| (assignment.ty.is_none(), !is_constructor));
        found
    }

    /// Whether what has no annotation and no initialiser takes its type from what is assigned to it.
    pub(super) fn infers_from_assignments(&self) -> bool {
        self.env.options.no_implicit_any || self.unit.is_javascript
    }

    pub(in crate::checker) fn field_after(&self, constructor: FunctionRef, name: Name, declared: Type) -> Type {
        match constructor {
            FunctionRef::Inline(function) => self.field_at_exit(function, name, declared),
            FunctionRef::Unit(unit) => {
                self.asker.take(queries::constructed_field(self.db, unit, name, declared, self.profile()))
            }
        }
    }

    pub(super) fn field_type_from_assignments(&self, member: MemberId) -> Type {
        let (Some(Node::Class(class)), Some(name)) = (self.parent(member), self.unit[member].key.name()) else {
            return Type::ANY;
        };
        let is_inferred = self.infers_from_assignments()
            && self.side_of(member) == Side::Instance
            && !self.unit[member].modifiers.contains(Modifiers::AMBIENT);
        let written = || {
            self.this_assignments(class, Side::Instance)
                .into_iter()
                .find(|found| found.2.name == name && found.2.ty.is_some())
        };
        match written() {
            Some((unit, _, assignment)) => self.ask(Entity::In(unit, Local::Assigned(assignment.expr)), Aspect::Type),
            None => is_inferred.then(|| self.type_from_constructor(class, name)).flatten().unwrap_or(Type::ANY),
        }
    }

    fn type_from_constructor(&self, class: ClassId, name: Name) -> Option<Type> {
        let solver = self.solver();
        let assigned = self.field_after(self.constructor_of(class)?, name, Type::AUTO);
        (!solver.every(assigned, |variant| variant.is(Tags::NULLISH))).then(|| solver.widen(assigned))
    }

    /// The type of the property that the assignment `first` declares.
    pub(super) fn assigned_property_type(&self, first: ExprId) -> Type {
        let solver = self.solver();
        let is_first = |assignment: &&AssignedProperty| assignment.expr == first;
        for (_, binding) in self.unit.bindings.iter().filter(|entry| !entry.1.expandos.is_empty()) {
            for pick in [Expando::own, Expando::inherited] {
                let all = || binding.expandos.iter().filter_map(pick);
                let Some(own) = all().find(|own| own.expr == first) else { continue };
                let same: Vec<AssignedProperty> = all().filter(|other| other.name == own.name).collect();
                // In JavaScript, `library.util = {}` is filled in later, by statements that are not followed.
                let value = |other: &AssignedProperty| match self.unit[other.expr] {
                    Expr::Assign { value, .. } if self.unit.is_javascript && self.unit.is_empty_object(value) => {
                        solver.shape(strait_solver::Shape::of(Origin::Partial, Vec::new()))
                    }
                    _ => self.assigned_value(other.expr),
                };
                return same
                    .iter()
                    .find_map(|other| other.ty)
                    .map_or_else(|| solver.widen(solver.union_of(same.iter().map(value))), |ty| self.written(ty));
            }
        }
        let holder = self
            .unit
            .functions
            .iter()
            .find_map(|(id, function)| Some((id, function.this_assignments.iter().find(is_first)?)));
        let Some((function, own)) = holder else { return Type::ANY };
        if let Some(ty) = own.ty {
            return self.written(ty);
        }
        let Some((unit, class, side)) = self.class_of_method(function) else { return Type::ANY };
        self.in_unit(unit, |checker| {
            let all: Vec<_> =
                checker.this_assignments(class, side).into_iter().filter(|found| found.2.name == own.name).collect();
            let is_constructed = all.iter().any(|found| found.1);
            is_constructed.then(|| checker.type_from_constructor(class, own.name)).flatten().unwrap_or_else(|| {
                let values = solver.union_of(
                    all.iter().map(|found| self.in_unit(found.0, |checker| checker.assigned_value(found.2.expr))),
                );
                if solver.every(values, |variant| variant.is(Tags::NULLISH)) {
                    Type::ANY
                } else {
                    solver.optional_if(
                        solver.widen(values),
                        !is_constructed
                            && !all
                                .first()
                                .is_some_and(|first| starts_as_container(hir::unit(self.db, first.0), first.2.expr)),
                    )
                }
            })
        })
    }

    fn assigned_value(&self, assignment: ExprId) -> Type {
        match self.unit[assignment] {
            Expr::Assign { value, .. } if self.is_empty_array(value) => self.solver().array(Type::ANY),
            Expr::Assign { target, value, .. } if self.is_common_js_export(target) => {
                self.solver().regular(self.type_of(value))
            }
            Expr::Assign { value, .. } => self.solver().widen_literal(self.type_of(value)),
            _ => Type::NEVER,
        }
    }

    fn class_of_method(&self, function: FunctionId) -> Option<(UnitId, ClassId, Side)> {
        let (id, member) = self.member_of(function)?;
        let unit = hir::unit(self.db, id);
        let Some(Node::Class(class)) = unit.parent(member.into()) else { return None };
        Some((
            id,
            class,
            if unit[member].modifiers.contains(Modifiers::STATIC) { Side::Static } else { Side::Instance },
        ))
    }
}

#[salsa::tracked(returns(deref))]
fn this_assignments_of(db: &dyn strait_db::Db, method: UnitId) -> Box<[AssignedProperty]> {
    let unit = hir::unit(db, method);
    match unit.root {
        Root::Function(function) => unit[function].this_assignments.clone(),
        _ => Box::new([]),
    }
}

/// tsc takes a field that begins as `{}`, a function or a class to be there from the start.
fn starts_as_container(unit: &hir::Unit, assignment: hir::ExprId) -> bool {
    let Expr::Assign { value, .. } = unit[assignment] else { return false };
    unit.is_empty_object(value) || matches!(unit[value], Expr::Function(_) | Expr::Class(_))
}
