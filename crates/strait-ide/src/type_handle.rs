//! Types as handles, to take apart and to compare.

use std::fmt;

use strait_solver::{CallKind, Key, Kind, PropertyFlags, Relation, Solver, Tags, Value, Verdict};

use crate::body::Body;
use crate::{Answer, Declaration, Expression, Literal, Signature, Type};

impl<'a> Expression<'a> {
    /// Its type at this point of the flow, as a handle.
    pub fn type_handle(self) -> TypeHandle<'a> {
        let ty = self.body.typed(|typed| self.current_type(typed));
        TypeHandle::of(self.body, ty.unwrap_or(strait_solver::Type::INVALID))
    }

    /// The type that its place calls for, such as that of the parameter that it is given to. `None` if any will do.
    pub fn expected_type(self) -> Option<TypeHandle<'a>> {
        Some(TypeHandle::of(self.body, self.body.typed(|typed| typed.expected_type(self.id))?))
    }

    /// What it is cast to. `None` unless it is an [`ExpressionKind::Cast`](crate::ExpressionKind::Cast).
    pub fn cast_target(self) -> Option<CastTarget<'a>> {
        match self.body.unit[self.id] {
            strait_hir::Expr::AsConst(_) => Some(CastTarget::Const),
            strait_hir::Expr::Cast { .. } => Some(CastTarget::Type(self.type_handle())),
            _ => None,
        }
    }
}

/// What follows `as`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CastTarget<'a> {
    /// `as const`, which asserts nothing.
    Const,
    /// Any other cast.
    Type(TypeHandle<'a>),
}

/// A type, for the length of one [`Snapshot::analyze`](crate::Snapshot::analyze). It displays as TypeScript would print it.
///
/// Equal handles are the same type. Two declarations with the same members are not, though each is assignable to the other.
///
/// ```
/// # use strait_ide::{Host, Literal, TypeKind};
/// let text = "export const f = (mode: 'on' | 'off') => mode;";
/// # let mut host = Host::in_memory();
/// # host.write("/a.ts", text);
/// # host.open("/a.ts");
/// # host.snapshot().analyze("/a.ts", |file| {
/// let mode = file.expression_at(text.rfind("mode").unwrap()).unwrap().type_handle();
/// assert_eq!(mode.kind(), TypeKind::Union);
/// assert_eq!(mode.members()[0].literal(), Some(Literal::String("off")));
/// # }).unwrap();
/// ```
#[derive(Clone, Copy)]
pub struct TypeHandle<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) ty: strait_solver::Type,
}

impl<'a> TypeHandle<'a> {
    pub(crate) fn of(body: Body<'a>, ty: strait_solver::Type) -> Self {
        let settled = |solver: Solver| solver.regular(solver.reduced(solver.finish_evolving(solver.force(ty))));
        TypeHandle { body, ty: body.typed(|typed| settled(typed.solver())) }
    }

    /// What sort of type it is.
    pub fn kind(self) -> TypeKind {
        let by_tag = [
            (Tags::UNRESOLVED, TypeKind::Unresolved),
            (Tags::ANY, TypeKind::Any),
            (Tags::UNKNOWN, TypeKind::Unknown),
            (Tags::NEVER, TypeKind::Never),
            (Tags::VOID, TypeKind::Void),
            (Tags::NULL, TypeKind::Null),
            (Tags::UNDEFINED, TypeKind::Undefined),
            (Tags::ENUM, TypeKind::EnumMember),
            (Tags::STRING_LIKE, TypeKind::String),
            (Tags::NUMBER_LIKE, TypeKind::Number),
            (Tags::BIGINT_LIKE, TypeKind::BigInt),
            (Tags::BOOLEAN_LITERAL, TypeKind::Boolean),
            (Tags::SYMBOL_LIKE, TypeKind::Symbol),
            (Tags::UNION, TypeKind::Union),
            (Tags::INTERSECTION, TypeKind::Intersection),
            (Tags::PARAM, TypeKind::TypeParameter),
            (Tags::INSTANTIABLE, TypeKind::Generic),
        ];
        let of_object = |solver: &Solver, ty| match solver.kind(ty) {
            Kind::Array { .. } => TypeKind::Array,
            Kind::Tuple { .. } => TypeKind::Tuple,
            _ if solver.has_signatures(ty) => TypeKind::Function,
            _ => TypeKind::Object,
        };
        by_tag.into_iter().find(|entry| self.ty.is(entry.0)).map_or_else(|| self.ask(of_object), |entry| entry.1)
    }

    /// The flattened union, in the order in which it prints, with `boolean` as `true` and `false` and an enum as its
    /// members. `never` has none, and any other type is its own one member.
    pub fn members(self) -> Vec<TypeHandle<'a>> {
        let members = self.ask(|solver, ty| solver.in_printed_order(solver.variants(&ty)));
        self.handles(members).into_iter().filter(|member| !member.ty.is_never()).collect()
    }

    /// The parts of an intersection. Any other type is its own one part.
    pub fn parts(self) -> Vec<TypeHandle<'a>> {
        self.handles(self.ask(|solver, ty| solver.conjuncts(&ty).to_vec()))
    }

    /// The one value of a literal type, of `null`, or of an enum's member that is not computed.
    pub fn literal(self) -> Option<Literal<'static>> {
        let value = self.ask(|solver, ty| match *solver.kind(ty) {
            Kind::Literal(value) | Kind::EnumMember { value: Some(value), .. } => Some(value),
            _ => None,
        });
        match value {
            Some(Value::String(text)) => Some(Literal::String(text.as_str())),
            Some(Value::Number(bits)) => Some(Literal::Number(f64::from_bits(bits))),
            Some(Value::BigInt(digits)) => Some(Literal::BigInt(digits.as_str())),
            Some(Value::Boolean(value)) => Some(Literal::Boolean(value)),
            None => self.ty.is(Tags::NULL).then_some(Literal::Null),
        }
    }

    /// Whether it has just one value, as a literal, `undefined`, an enum's member and a unique symbol do.
    pub fn is_unit(self) -> bool {
        self.ty.is(Tags::UNIT)
    }

    /// The class or interface that it is an instance of, the enum that it is a member of, or else the alias that it
    /// goes by.
    pub fn declaration(self) -> Option<Declaration<'a>> {
        let decl = self.ask(|solver, ty| match *solver.kind(ty) {
            Kind::EnumMember { owner, .. } => Some(owner),
            _ => solver.instance_decl(ty).or_else(|| match *solver.kind(solver.alias_of(ty)?) {
                Kind::Alias { decl, .. } => Some(decl),
                _ => None,
            }),
        });
        Some(Declaration { body: self.body, decl: decl? })
    }

    /// The arguments of that [declaration](Self::declaration), the element of an array, or the elements of a tuple.
    pub fn type_arguments(self) -> Vec<TypeHandle<'a>> {
        self.handles(self.ask(|solver, ty| solver.written_arguments(ty)))
    }

    /// What the class or interface of an instance directly extends.
    pub fn bases(self) -> Vec<TypeHandle<'a>> {
        self.handles(self.ask(|solver, ty| solver.bases(ty).to_vec()))
    }

    /// Whether each of its values is an instance of the standard library's class or interface of this name, or of one
    /// that extends it. Unlike [`Expression::is_narrowed_to`], it is not misled by another `Promise` or `Map`.
    pub fn is_standard(self, name: &str) -> Answer {
        self.ask(|solver, ty| crate::facts::is_standard_instance(solver, ty, name))
    }

    /// For a type that depends on type parameters, what is known of it whatever they are. Otherwise itself.
    pub fn constraint(self) -> TypeHandle<'a> {
        self.map(|solver, ty| match solver.base_constraint(ty) {
            None if ty.is(Tags::OPEN) => strait_solver::Type::UNKNOWN,
            constraint => constraint.unwrap_or(ty),
        })
    }

    /// The properties with names that all its values have, inherited ones too. A primitive has those of its wrapper.
    pub fn properties(self) -> Vec<Property<'a>> {
        let members = self.ask(|solver, ty| solver.members(solver.apparent(ty)));
        members.properties.iter().filter_map(|property| self.described(property)).collect()
    }

    /// One of those, or one that every object has.
    pub fn property(self, name: &str) -> Option<Property<'a>> {
        self.described(&self.ask(|solver, ty| solver.property(ty, name.into()))?)
    }

    /// The ways in which it can be called, in order.
    pub fn call_signatures(self) -> Vec<Signature<'a>> {
        self.signatures(CallKind::Call)
    }

    /// The ways in which it can be called with `new`, in order.
    pub fn construct_signatures(self) -> Vec<Signature<'a>> {
        self.signatures(CallKind::Construct)
    }

    /// What `await` makes of it.
    pub fn awaited(self) -> TypeHandle<'a> {
        self.map(|solver, ty| solver.awaited(ty))
    }

    /// Whether its values may be put where `target` is expected. Not known if that is undecided, if either is
    /// unresolved, or if they are of different projects. `any` is assignable to all but `never`.
    pub fn is_assignable_to(self, target: TypeHandle<'_>) -> Answer {
        if !self.shares_project_with(target) || self.ty.is_unresolved() || target.ty.is_unresolved() {
            return Answer::Unknown;
        }
        // What a literal has too many is a matter for its place, and not for its type.
        match self.ask(|solver, ty| solver.relate(solver.stale(ty), target.ty, Relation::Assignable)) {
            Verdict::Yes => Answer::Yes,
            Verdict::No => Answer::No,
            _ => Answer::Unknown,
        }
    }

    /// Whether neither it nor any part that it is made of is unresolved.
    pub fn is_resolved(self) -> bool {
        !self.ty.has(strait_solver::Marks::UNRESOLVED)
    }

    /// The type as plain data, which outlives the snapshot.
    pub fn to_type(self) -> Type {
        self.body.typed(|typed| Type::of(typed, Some(self.ty)))
    }

    fn shares_project_with(self, other: TypeHandle<'_>) -> bool {
        let store = |body: Body| body.typed(|typed| std::ptr::from_ref(typed.solver().store).addr());
        store(self.body) == store(other.body)
    }

    fn ask<T>(self, question: impl FnOnce(&Solver, strait_solver::Type) -> T) -> T {
        self.body.typed(|typed| question(&typed.solver(), self.ty))
    }

    fn map(self, change: impl FnOnce(&Solver, strait_solver::Type) -> strait_solver::Type) -> TypeHandle<'a> {
        TypeHandle::of(self.body, self.ask(change))
    }

    fn handles(self, types: Vec<strait_solver::Type>) -> Vec<TypeHandle<'a>> {
        types.into_iter().map(|ty| TypeHandle::of(self.body, ty)).collect()
    }

    fn signatures(self, kind: CallKind) -> Vec<Signature<'a>> {
        let signatures = self.ask(|solver, ty| solver.signatures(ty, kind));
        signatures.into_iter().map(|signature| Signature { body: self.body, signature }).collect()
    }

    fn described(self, property: &strait_solver::Property) -> Option<Property<'a>> {
        let Key::Name(name) = property.key else { return None };
        Some(Property {
            name: name.as_str(),
            ty: self.map(|solver, _| solver.read_type(property)),
            is_optional: property.is_optional(),
            is_readonly: property.flags.contains(PropertyFlags::READONLY),
        })
    }
}

impl PartialEq for TypeHandle<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.ty == other.ty && self.shares_project_with(*other)
    }
}

impl Eq for TypeHandle<'_> {}

impl fmt::Display for TypeHandle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.ask(|solver, ty| solver.display(ty)))
    }
}

impl fmt::Debug for TypeHandle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}

/// The sort of a [`TypeHandle`]. A literal type has the kind of its primitive: see [`TypeHandle::literal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TypeKind {
    /// strait could not work it out. A rule should stay silent.
    Unresolved,
    /// `any`
    Any,
    /// `unknown`
    Unknown,
    /// `never`
    Never,
    /// `void`
    Void,
    /// `null`
    Null,
    /// `undefined`
    Undefined,
    /// `string`, a literal or a template.
    String,
    /// `number` or a literal.
    Number,
    /// `bigint` or a literal.
    BigInt,
    /// `true` or `false`. `boolean` is their union.
    Boolean,
    /// `symbol` or a unique one.
    Symbol,
    /// One member of an enum. An enum with several is their union.
    EnumMember,
    /// See [`TypeHandle::members`].
    Union,
    /// See [`TypeHandle::parts`].
    Intersection,
    /// `T[]` or `readonly T[]`.
    Array,
    /// `[A, B]`
    Tuple,
    /// An object that can be called, with or without `new`.
    Function,
    /// Any other object type, or `object`.
    Object,
    /// A type parameter, or the `this` of a class.
    TypeParameter,
    /// It waits for type arguments, as `T[K]`, `keyof T` and `T extends U ? A : B` do. See [`TypeHandle::constraint`].
    Generic,
}

/// A property of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Property<'a> {
    /// Its name.
    pub name: &'a str,
    /// What reading it gives, with `undefined` if it is optional.
    pub ty: TypeHandle<'a>,
    /// Whether it may be left out.
    pub is_optional: bool,
    /// Whether it may not be assigned.
    pub is_readonly: bool,
}
