//! The things that the solver may ask about, and their packing into its opaque [`Decl`].

use std::hash::BuildHasher;

use la_arena::Idx;
use rustc_hash::FxBuildHasher;
use salsa::plumbing::{AsId, FromId};
use strait_db::Db;
use strait_hir::{
    BindingId, ClassId, Container, ExprId, FunctionId, MemberId, PatId, Symbol, TypeParamId, TypeRefId, UnitId,
    UnitKind,
};
use strait_solver::{Decl, Typing};

/// What declares a class, interface, enum, alias, function or namespace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Symbol(Symbol),
    /// A class with no name.
    Class(UnitId, ClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Entity {
    /// What the owner's name means as a type.
    Instance(Owner),
    /// The object that the owner is as a value.
    Statics(Owner),
    This(Owner),
    /// A type parameter of a class or interface, which all its declarations share.
    SharedParam(Symbol, u32),
    /// The type of a variable or an export.
    Value(Symbol),
    In(UnitId, Local),
}

/// An entity that one node of a unit declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Local {
    TypeParam(TypeParamId),
    Type(TypeRefId),
    Member(MemberId),
    /// What a setter takes.
    Written(MemberId),
    /// The function that a method and its overloads are.
    Method(MemberId),
    /// As an anonymous type, the function object. As a lazy type, its signature.
    Function(FunctionId),
    Result(FunctionId),
    Predicate(FunctionId),
    Pat(PatId),
    /// The function that the declarations of a local name are.
    Overloads(BindingId),
    /// A property that is declared by assignments, of which this is the first.
    Assigned(ExprId),
    /// For a unit that is a function, the type that its place calls for.
    Context,
    /// For a unit that is a function, the `this` that its place gives it.
    OuterThis,
    /// The type that a unit that is an annotation stands for.
    Annotation,
}

const INDEX_BITS: u32 = 27;

fn raw<T>(id: Idx<T>) -> u32 {
    id.into_raw().into()
}

fn idx<T>(raw: u32) -> Idx<T> {
    Idx::from_raw(raw.into())
}

impl Entity {
    /// The root of a unit that is a function.
    pub(crate) fn root_function(unit: UnitId) -> Entity {
        Entity::In(unit, Local::Function(idx(0)))
    }

    /// What that function returns.
    pub(crate) fn root_result(unit: UnitId) -> Entity {
        Entity::In(unit, Local::Result(idx(0)))
    }

    pub(crate) fn decl(self, db: &dyn Db) -> Decl {
        let typing = match self {
            Entity::In(unit, Local::Function(id) | Local::Result(id) | Local::Predicate(id))
                if raw(id) > 0 || unit.kind(db) != UnitKind::Function =>
            {
                Typing::Contextual
            }
            Entity::In(_, Local::Pat(_) | Local::Overloads(_)) => Typing::Contextual,
            Entity::In(_, Local::Result(_) | Local::Predicate(_) | Local::Assigned(_)) => Typing::Inferred,
            _ => Typing::Written,
        };
        self.decl_typed(db, typing)
    }

    pub(crate) fn decl_typed(self, db: &dyn Db, typing: Typing) -> Decl {
        let of_symbol = |symbol: Symbol, sort: u32, index: u32| (symbol.as_id(), symbol.rank(db), sort, index);
        let of_unit = |unit: UnitId, sort: u32, index: u32| (unit.as_id(), unit.rank(db), sort, index);
        let of_owner = |owner: Owner, sort: u32| match owner {
            Owner::Symbol(symbol) => of_symbol(symbol, sort, 0),
            Owner::Class(unit, class) => of_unit(unit, sort + 1, raw(class)),
        };
        let (id, rank, sort, index) = match self {
            Entity::Instance(owner) => of_owner(owner, 0),
            Entity::Statics(owner) => of_owner(owner, 2),
            Entity::This(owner) => of_owner(owner, 4),
            Entity::SharedParam(symbol, index) => of_symbol(symbol, 6, index),
            Entity::Value(symbol) => of_symbol(symbol, 7, 0),
            Entity::In(unit, local) => match local {
                Local::TypeParam(id) => of_unit(unit, 8, raw(id)),
                Local::Type(id) => of_unit(unit, 9, raw(id)),
                Local::Member(id) => of_unit(unit, 10, raw(id)),
                Local::Written(id) => of_unit(unit, 11, raw(id)),
                Local::Method(id) => of_unit(unit, 12, raw(id)),
                Local::Function(id) => of_unit(unit, 13, raw(id)),
                Local::Result(id) => of_unit(unit, 14, raw(id)),
                Local::Predicate(id) => of_unit(unit, 15, raw(id)),
                Local::Pat(id) => of_unit(unit, 16, raw(id)),
                Local::Overloads(id) => of_unit(unit, 17, raw(id)),
                Local::Assigned(id) => of_unit(unit, 18, raw(id)),
                Local::Context => of_unit(unit, 19, 0),
                Local::OuterThis => of_unit(unit, 20, 0),
                Local::Annotation => of_unit(unit, 21, 0),
            },
        };
        let place = sort << INDEX_BITS | index;
        // Units and symbols are never collected, so the upper half of their ids, a generation, is always zero.
        Decl { key: u64::from(place) << 32 | id.as_bits(), rank: FxBuildHasher.hash_one((rank, place)) as u32, typing }
    }

    pub(crate) fn from_key(key: u64) -> Entity {
        let id = salsa::Id::from_bits(key & u64::from(u32::MAX));
        let (sort, index) = ((key >> 32) as u32 >> INDEX_BITS, (key >> 32) as u32 & ((1 << INDEX_BITS) - 1));
        let owner = || {
            if sort % 2 == 0 {
                Owner::Symbol(Symbol::from_id(id))
            } else {
                Owner::Class(UnitId::from_id(id), idx(index))
            }
        };
        let local = match sort {
            0 | 1 => return Entity::Instance(owner()),
            2 | 3 => return Entity::Statics(owner()),
            4 | 5 => return Entity::This(owner()),
            6 => return Entity::SharedParam(Symbol::from_id(id), index),
            7 => return Entity::Value(Symbol::from_id(id)),
            8 => Local::TypeParam(idx(index)),
            9 => Local::Type(idx(index)),
            10 => Local::Member(idx(index)),
            11 => Local::Written(idx(index)),
            12 => Local::Method(idx(index)),
            13 => Local::Function(idx(index)),
            14 => Local::Result(idx(index)),
            15 => Local::Predicate(idx(index)),
            16 => Local::Pat(idx(index)),
            17 => Local::Overloads(idx(index)),
            18 => Local::Assigned(idx(index)),
            19 => Local::Context,
            20 => Local::OuterThis,
            _ => Local::Annotation,
        };
        Entity::In(UnitId::from_id(id), local)
    }

    /// salsa may run an old question again before it finds that nothing asks it any more.
    pub(crate) fn exists_in(self, unit: &strait_hir::Unit) -> bool {
        let (index, count) = match self {
            Entity::Instance(Owner::Class(_, id))
            | Entity::Statics(Owner::Class(_, id))
            | Entity::This(Owner::Class(_, id)) => (raw(id), unit.classes.len()),
            Entity::In(_, Local::TypeParam(id)) => (raw(id), unit.type_params.len()),
            Entity::In(_, Local::Type(id)) => (raw(id), unit.types.len()),
            Entity::In(_, Local::Member(id) | Local::Written(id) | Local::Method(id)) => (raw(id), unit.members.len()),
            Entity::In(_, Local::Function(id) | Local::Result(id) | Local::Predicate(id)) => {
                (raw(id), unit.functions.len())
            }
            Entity::In(_, Local::Pat(id)) => (raw(id), unit.pats.len()),
            Entity::In(_, Local::Overloads(id)) => (raw(id), unit.bindings.len()),
            Entity::In(_, Local::Assigned(id)) => (raw(id), unit.exprs.len()),
            _ => return true,
        };
        (index as usize) < count
    }

    pub(crate) fn of(decl: Decl) -> Entity {
        Entity::from_key(decl.key)
    }

    pub(crate) fn symbol(self) -> Option<Symbol> {
        match self {
            Entity::Instance(Owner::Symbol(symbol))
            | Entity::Statics(Owner::Symbol(symbol))
            | Entity::This(Owner::Symbol(symbol)) => Some(symbol),
            Entity::SharedParam(symbol, _) | Entity::Value(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// The unit that the entity lies wholly in. `None` for a symbol whose declarations may be anywhere.
    pub(crate) fn home(self, db: &dyn Db) -> Option<UnitId> {
        match self {
            Entity::In(unit, Local::Context | Local::OuterThis) => unit.parent(db),
            Entity::In(unit, _) => Some(unit),
            Entity::Instance(Owner::Class(unit, _))
            | Entity::Statics(Owner::Class(unit, _))
            | Entity::This(Owner::Class(unit, _)) => Some(unit),
            _ => match self.symbol()?.container(db) {
                Container::Block(unit, _) => Some(unit),
                _ => None,
            },
        }
    }
}
