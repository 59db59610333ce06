//! What names resolve to.

use strait_db::{Db, File};

use crate::units::stable_hash;
use crate::{Decl, Name, ScopeId, TypeParamId, UnitId, file_unit};

/// All the declarations that merge under one name. Its identity survives edits, unless it is in a block.
#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)]
pub struct Symbol {
    #[returns(copy)]
    pub container: Container,
    #[returns(copy)]
    pub name: Name,
    /// A hash that is the same in every run, to order things by.
    #[returns(copy)]
    pub rank: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Container {
    Global,
    /// The symbol is the module that this file is.
    File(File),
    /// The symbol is the module of a `declare module "name"`.
    AmbientModule,
    /// The symbol is `globalThis`, whose exports are the globals.
    GlobalThis,
    /// Exported by a module or namespace, or a member of an enum.
    Exports(Symbol),
    /// At the top level of a module or namespace, and not exported under that name.
    Locals(UnitId),
    Block(UnitId, ScopeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Declaration {
    pub unit: UnitId,
    /// Never `Item` or `Import`.
    pub decl: Decl,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct SymbolFlags: u16 {
        const VAR = 1;
        const LET = 1 << 1;
        const CONST = 1 << 2;
        const FUNCTION = 1 << 3;
        const CLASS = 1 << 4;
        const INTERFACE = 1 << 5;
        const TYPE_ALIAS = 1 << 6;
        const ENUM = 1 << 7;
        const ENUM_MEMBER = 1 << 8;
        /// A module, or a namespace that holds a value.
        const VALUE_NAMESPACE = 1 << 9;
        const TYPE_NAMESPACE = 1 << 10;
        /// Declared by a `Decl::Expr`.
        const EXPORTED_VALUE = 1 << 11;
        const VARIABLE = Self::VAR.bits() | Self::LET.bits() | Self::CONST.bits();
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Value,
    Type,
    Namespace,
}

/// What a name stands for, once imports and re-exports are followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Resolution {
    Symbol(Symbol),
    /// A type parameter of the class that the unit is a member of.
    ClassTypeParam(UnitId, TypeParamId),
    /// A named import from an `export =` of a value: a property of that value's type.
    Property(Symbol, Name),
    /// From a module declared with no body, so `any`.
    Untyped,
    /// From a module that was not found.
    MissingModule,
    Missing,
}

impl Symbol {
    /// The symbol of `name` in `container`, whether or not anything declares it.
    pub fn of(db: &dyn Db, container: Container, name: Name) -> Symbol {
        let container_rank = match container {
            Container::Global => 0,
            Container::AmbientModule => 1,
            Container::GlobalThis => 2,
            Container::File(file) => file_unit(db, file).rank(db),
            Container::Exports(owner) => owner.rank(db),
            Container::Locals(unit) => unit.rank(db),
            Container::Block(unit, scope) => stable_hash((unit.rank(db), scope.into_raw().into_u32())),
        };
        Symbol::new(db, container, name, stable_hash((container_rank, name.as_str())))
    }

    pub fn global_this(db: &dyn Db) -> Symbol {
        Symbol::of(db, Container::GlobalThis, Name::from("globalThis"))
    }

    /// Whether this is a file's module or an ambient one.
    pub fn is_module(self, db: &dyn Db) -> bool {
        matches!(self.container(db), Container::File(_) | Container::AmbientModule)
    }

    pub(super) fn of_file(db: &dyn Db, file: File) -> Symbol {
        Symbol::of(db, Container::File(file), Name::default())
    }

    pub(super) fn member(self, db: &dyn Db, name: Name) -> Symbol {
        match self.container(db) {
            Container::GlobalThis => Symbol::of(db, Container::Global, name),
            _ => Symbol::of(db, Container::Exports(self), name),
        }
    }
}

impl SymbolFlags {
    pub fn has_meaning(self, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Value => !(self - Self::INTERFACE - Self::TYPE_ALIAS - Self::TYPE_NAMESPACE).is_empty(),
            Meaning::Type => {
                self.intersects(Self::CLASS | Self::INTERFACE | Self::TYPE_ALIAS | Self::ENUM | Self::ENUM_MEMBER)
            }
            Meaning::Namespace => self.intersects(Self::VALUE_NAMESPACE | Self::TYPE_NAMESPACE | Self::ENUM),
        }
    }
}

impl Meaning {
    pub const ALL: [Meaning; 3] = [Meaning::Value, Meaning::Type, Meaning::Namespace];
}

impl Resolution {
    pub fn symbol(self) -> Option<Symbol> {
        match self {
            Resolution::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    /// `None` for `Missing`, so that a search can go on.
    pub(super) fn found(self) -> Option<Resolution> {
        (self != Resolution::Missing).then_some(self)
    }
}
