//! What a unit's variables, members and exports are defined as, whatever the order in which its code runs.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::File;
use strait_hir::Name;

use crate::{Absence, Constant, FuncId, Variable};

/// An expression, as far as it can lead to a function or to a library.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Term {
    #[default]
    Unknown,
    Constant(Constant),
    Absent(Absence),
    /// A `?:` of which one arm is absent.
    Optional(Absence),
    Function(FuncId),
    Class(FuncId),
    Literal(Holder),
    Variable(Variable),
    Global(Name),
    /// The `this` of a function.
    This(FuncId),
    /// What a specifier names in a file.
    Module(File, Name),
    Member(Arc<Term>, Name),
    /// What `new` makes of a class, or what an annotation with its name stands for.
    Instance(Arc<Term>),
    /// The result of a callee, with the first argument.
    Call(Arc<(Term, Term)>),
}

impl Term {
    pub fn member(self, name: Name) -> Term {
        if self == Term::Unknown { self } else { Term::Member(Arc::new(self), name) }
    }

    pub fn instance(self) -> Term {
        if self == Term::Unknown { self } else { Term::Instance(Arc::new(self)) }
    }
}

/// What members are declared on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    /// The instances of a class or of a constructor function.
    Instance(FuncId),
    /// The class or function itself.
    Static(FuncId),
    /// An object literal, by its function and an ordinal.
    Literal(FuncId, u32),
}

impl Holder {
    pub fn function(self) -> FuncId {
        let (Holder::Instance(function) | Holder::Static(function) | Holder::Literal(function, _)) = self;
        function
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Tables {
    pub definitions: FxHashMap<Variable, Definition>,
    pub members: FxHashMap<(Holder, Name), Member>,
    /// What `this` is in each function that is a member. The functions may be those of the units inside this one.
    pub receivers: FxHashMap<FuncId, Receiver>,
    /// Also the functions that have members on their prototype.
    pub classes: FxHashMap<FuncId, Class>,
    /// What each function assigns to members of its `this`, in order.
    pub assigned_fields: FxHashMap<FuncId, Vec<(Name, Term)>>,
    /// The holders that may have members which are not listed.
    pub open: FxHashSet<Holder>,
    /// The variables whose value is handed on or has a computed member written, also those of other units.
    pub exposed: FxHashSet<Variable>,
    /// The variables that are given to an element as its `ref`.
    pub attached: FxHashSet<Variable>,
    pub exports: FxHashMap<Name, Term>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Definition {
    pub kind: VariableKind,
    /// The first value that it is given.
    pub value: Term,
    /// What its annotation says that it is.
    pub declared: Term,
    /// How many places of the unit give it a value.
    pub assignments: u32,
    /// Whether one of them is outside the function that declares it.
    pub is_shared: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum VariableKind {
    /// A parameter, a function, an import or an ambient name: it has its value from the start.
    #[default]
    Given,
    Var,
    Let,
    /// Also a class.
    Const,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Member {
    /// A method, or a member of a literal or a prototype.
    Value(Term),
    /// A class's field, with what it is declared as or starts as.
    Field(Term),
    Accessor {
        getter: Option<FuncId>,
        setter: Option<FuncId>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Receiver {
    pub holder: Holder,
    pub name: Name,
    /// Whether code outside the holder may call it.
    pub is_public: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Class {
    pub base: Option<Term>,
    pub interfaces: Vec<Term>,
    pub constructor: Option<FuncId>,
    pub fields: Vec<Field>,
    /// A decorator may set any field.
    pub is_decorated: bool,
}

/// An instance field that the class itself is to set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: Name,
    pub has_initializer: bool,
    pub is_private: bool,
}
