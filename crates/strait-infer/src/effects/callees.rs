//! Which bodies a call may run.

use strait_db::{Db, FileRole};
use strait_flow::Container;
use strait_hir::{
    Body, Call, CallKind, ClassId, Decl, DeclaratorKind, Expr, ExprId, FunctionRef, Meaning, MemberId, MemberKind,
    Modifiers, Node, Symbol, Unit, UnitId, declarations, unit,
};
use strait_solver::{Aspect, DeclFlags, Kind, Tags, Type, with_stack};

use super::Routine;
use super::facts::Watch;
use super::members::{Method, methods_named};
use crate::checker::{Inference, Syntax};
use crate::effects::Effects;
use crate::entity::{Entity, Local, Owner};

/// How many classes up a constructor is followed, and how many variables back a function.
const MAX_STEPS: usize = 16;

/// All that a function value may be.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Callees {
    pub bodies: Vec<Routine>,
    pub may_be_standard: bool,
    pub may_be_unseen: bool,
}

impl Callees {
    fn of(bodies: Vec<Routine>) -> Callees {
        Callees { may_be_unseen: bodies.is_empty(), bodies, may_be_standard: false }
    }

    fn standard() -> Callees {
        Callees { may_be_standard: true, ..Callees::default() }
    }

    fn add(&mut self, other: &Callees) {
        self.bodies.extend(&other.bodies);
        self.may_be_standard |= other.may_be_standard;
        self.may_be_unseen |= other.may_be_unseen;
    }
}

impl Effects<'_, '_> {
    /// What calling the value of an expression runs.
    pub(super) fn callees_of(&self, expr: ExprId) -> Callees {
        self.callees_within(expr, MAX_STEPS)
    }

    /// The same for the callee of a call, or of `new`.
    pub(super) fn callees_of_call(&self, call: &Call) -> Callees {
        match self.unit[call.callee] {
            Expr::Super => self.constructors_of(call.callee),
            _ if call.kind == CallKind::New => self.constructors_of(call.callee),
            // The arguments are shifted, or are in an array.
            Expr::Property { name, .. } if name == "call" || name == "apply" => Callees::of(Vec::new()),
            _ => self.callees_of(call.callee),
        }
    }

    fn callees_within(&self, expr: ExprId, steps: usize) -> Callees {
        let Some(steps) = steps.checked_sub(1) else { return Callees::of(Vec::new()) };
        let inner = |expr| with_stack(|| self.callees_within(expr, steps));
        match self.unit[expr] {
            Expr::Function(function) => Callees::of(vec![Routine::of(self.id, function)]),
            Expr::Cast { value, .. }
            | Expr::Satisfies { value, .. }
            | Expr::NonNull { value, .. }
            | Expr::Instantiate { value, .. } => inner(value),
            Expr::Conditional { then: left, otherwise: right, .. } | Expr::Logical { left, right, .. } => {
                let mut either = inner(left);
                either.add(&inner(right));
                either
            }
            Expr::Call(ref call)
                if let Expr::Property { object, name, .. } = self.unit[call.callee]
                    && name == "bind" =>
            {
                inner(object)
            }
            Expr::Ident(ident) if let Some((pat, id)) = self.local_variable(ident) => {
                let init = self.unit[id]
                    .init
                    .filter(|_| self.unit[id].pat == pat && self.unit[id].kind != DeclaratorKind::Parameter);
                let mut found = init.map_or_else(|| self.callees_by_type(self.type_of(expr)), inner);
                found.may_be_unseen |= ident.binding.is_some_and(|binding| self.is_reassigned(binding));
                found
            }
            Expr::Ident(ident)
                if let Some(symbol) = self.resolve_ident(ident, Meaning::Value).symbol()
                    && let Some(body) = function_in_constant(self.db, symbol) =>
            {
                Callees::of(vec![body])
            }
            Expr::Property { object, name, .. } => {
                let mut found = self.callees_by_type(self.type_of(expr));
                let is_virtual = self.unit[object] != Expr::Super && (found.may_be_unseen || !found.may_be_standard);
                if is_virtual && self.watch != Watch::Nothing {
                    self.add_overrides(self.accessed_object(expr), methods_named(self.db, name, ()), &mut found);
                }
                found
            }
            _ => self.callees_by_type(self.type_of(expr)),
        }
    }

    /// An unresolved callee does nothing, since an error that rested on it could be false.
    pub(super) fn callees_by_type(&self, ty: Type) -> Callees {
        let solver = self.solver();
        let mut found = Callees::default();
        let ty = solver.without(solver.base_constraint_or_self(ty), Tags::PRIMITIVE | Tags::UNRESOLVED);
        for part in solver.variants(&ty).iter().flat_map(|variant| solver.conjuncts(variant)) {
            match *solver.kind(*part) {
                Kind::Anonymous { decl, .. } | Kind::Reference { decl, .. } => {
                    found.add(bodies_of_value(self.db, decl.key, ()))
                }
                _ => found.may_be_unseen = true,
            }
        }
        found
    }

    /// Adds the method of each class in the project that the receiver may be an instance of.
    pub(super) fn add_overrides(&self, receiver: Type, methods: &[Method], found: &mut Callees) {
        let solver = self.solver();
        let receiver = solver.apparent(receiver);
        for method in methods.iter().filter(|_| !receiver.is_any_like()) {
            if found.bodies.contains(&method.body) {
                continue;
            }
            let instance = method.instance(self.db);
            let may_be = |variant: Type| match solver.instance_decl(variant) {
                Some(decl) if solver.decl_flags(decl).contains(DeclFlags::CLASS) => {
                    solver.as_instance_of(instance, decl).is_some()
                }
                _ => solver.is_instance_assignable(instance, variant),
            };
            found.bodies.extend(solver.some(receiver, may_be).then_some(method.body));
        }
    }

    /// The constructors and field initialisers that `new` runs for the class, or `super(...)` for its base.
    pub(super) fn constructors_of(&self, callee: ExprId) -> Callees {
        let solver = self.solver();
        let base_of = |instance: Type| solver.bases(instance).first().copied();
        let instance_of = |owner| self.ask(Entity::Instance(owner), Aspect::Type);
        let first = match (&self.unit[callee], solver.kind(self.type_of(callee))) {
            (Expr::Super, _) => self.class_around(callee.into()).map(instance_of).and_then(base_of),
            (_, Kind::Anonymous { decl, .. }) if let Entity::Statics(owner) = Entity::of(*decl) => {
                Some(instance_of(owner))
            }
            _ => return self.callees_by_type(self.type_of(callee)),
        };
        let mut found = Callees::default();
        for instance in std::iter::successors(first, |&instance| base_of(instance)).take(MAX_STEPS) {
            solver
                .instance_decl(instance)
                .into_iter()
                .for_each(|decl| found.add(construction_of(self.db, decl.key, ())));
        }
        found
    }
}

fn is_standard(db: &dyn Db, unit: UnitId) -> bool {
    unit.file(db).role(db) == FileRole::StandardLibrary
}

fn has_body(unit: &Unit, function: FunctionRef) -> bool {
    !matches!(function, FunctionRef::Inline(id) if unit[id].body == Body::None)
}

pub(super) fn declarations_of(db: &dyn Db, owner: Owner) -> Vec<(UnitId, Decl)> {
    match owner {
        Owner::Symbol(symbol) => declarations(db, symbol).iter().map(|found| (found.unit, found.decl)).collect(),
        Owner::Class(unit, class) => vec![(unit, Decl::Class(class))],
    }
}

/// What calling a value runs, given the key of the declaration that its type comes from.
#[salsa::tracked]
pub(super) fn bodies_of_value(db: &dyn Db, key: u64, _: ()) -> Callees {
    let entity = Entity::from_key(key);
    let declared = match entity {
        Entity::In(id, _) if is_standard(db, id) => return Callees::standard(),
        Entity::In(id, _) if !entity.exists_in(unit(db, id)) => Vec::new(),
        Entity::In(id, Local::Function(function)) => vec![(id, Decl::Function(function))],
        Entity::In(id, Local::Overloads(binding)) => {
            unit(db, id)[binding].decls.iter().map(|&decl| (id, decl)).collect()
        }
        Entity::In(id, Local::Method(member)) => return bodies_of_method(id, unit(db, id), member),
        Entity::Statics(owner) | Entity::Instance(owner) => declarations_of(db, owner),
        _ => Vec::new(),
    };
    if declared.iter().any(|&(id, _)| is_standard(db, id)) {
        return Callees::standard();
    }
    let body = |(id, decl)| match decl {
        Decl::Function(function) if has_body(unit(db, id), FunctionRef::Inline(function)) => {
            Some(Routine::of(id, FunctionRef::Inline(function)))
        }
        _ => None,
    };
    Callees::of(declared.into_iter().filter_map(body).collect())
}

fn bodies_of_method(id: UnitId, unit: &Unit, member: MemberId) -> Callees {
    let Some(Node::Class(class)) = unit.parent(member.into()) else { return Callees::of(Vec::new()) };
    let side = |member: MemberId| unit[member].modifiers & Modifiers::STATIC;
    let body = |&other: &MemberId| match unit[other].kind {
        MemberKind::Method(function)
            if unit[other].key == unit[member].key && side(other) == side(member) && has_body(unit, function) =>
        {
            Some(Routine::of(id, function))
        }
        _ => None,
    };
    let mut found = Callees::of(unit[class].members.iter().filter_map(body).collect());
    // The bodies of an abstract method are its overrides.
    found.may_be_unseen &= unit.is_ambient || !unit[member].modifiers.contains(Modifiers::ABSTRACT);
    found
}

/// What one class adds to the construction of an instance.
#[salsa::tracked]
fn construction_of(db: &dyn Db, key: u64, _: ()) -> Callees {
    let mut found = Callees::default();
    let entity = Entity::from_key(key);
    let Entity::Instance(owner) = entity else { return found };
    for (id, decl) in declarations_of(db, owner) {
        let unit = unit(db, id);
        match decl {
            _ if is_standard(db, id) => found.may_be_standard = true,
            Decl::Class(_) if !entity.exists_in(unit) => {}
            Decl::Class(class) if unit.is_ambient || unit[class].modifiers.contains(Modifiers::AMBIENT) => {
                found.may_be_unseen = true
            }
            Decl::Class(class) => {
                found.bodies.extend(unit[class].members.iter().filter_map(|&member| match unit[member].kind {
                    MemberKind::Constructor(function) if has_body(unit, function) => Some(Routine::of(id, function)),
                    MemberKind::Property { init: Some(_), .. }
                        if !unit[member].modifiers.contains(Modifiers::STATIC) =>
                    {
                        Some(Routine { unit: id, container: Container::Field(member) })
                    }
                    _ => None,
                }))
            }
            _ => {}
        }
    }
    found
}

impl Method {
    pub(super) fn instance(&self, db: &dyn Db) -> Type {
        instance_of_class(db, self.class.0, self.class.1)
    }
}

#[salsa::tracked(returns(copy))]
fn instance_of_class(db: &dyn Db, id: UnitId, class: ClassId) -> Type {
    Effects::of_unit(db, id, |effects| match (u32::from(class.into_raw()) as usize) < effects.unit.classes.len() {
        true => effects.ask(Entity::Instance(effects.class_owner(class)), Aspect::Type),
        false => Type::INVALID,
    })
}

/// The function that a top-level constant is initialised with, whatever its annotation says.
#[salsa::tracked(returns(copy))]
fn function_in_constant(db: &dyn Db, symbol: Symbol) -> Option<Routine> {
    let declaration = declarations(db, symbol).first()?;
    let (unit, Decl::Variable(pat)) = (unit(db, declaration.unit), declaration.decl) else { return None };
    let Node::Declarator(id) = unit.parent(pat.into())? else { return None };
    let Expr::Function(function) = unit[unit[id].init?] else { return None };
    (unit[id].kind == DeclaratorKind::Const).then(|| Routine::of(declaration.unit, function))
}
