//! The members of an object type.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Decl, List, Mapper, Type};
use crate::Name;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Shape {
    pub properties: Vec<Property>,
    pub calls: Vec<Signature>,
    pub constructs: Vec<Signature>,
    pub indexes: Vec<IndexSignature>,
    pub origin: Origin,
    pub positions: Positions,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Origin {
    /// A class, interface or function: not known to list all that it has.
    #[default]
    Open,
    /// An object type, a namespace, or a literal that has been widened.
    Closed,
    /// An object literal as it is written, which may have no property that its target lacks.
    FreshLiteral,
    /// An object literal that has passed that test or is exempt from it.
    Literal,
    /// The target of a destructuring, as a hint to its source.
    Pattern,
    /// A widened object literal in JavaScript, which may gain properties.
    Expandable,
    /// Extends or maps something unresolved, so it may have members that are not listed.
    Partial,
}

impl Origin {
    pub fn is_unwidened(self) -> bool {
        matches!(self, Origin::FreshLiteral | Origin::Literal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Name(Name),
    /// A unique symbol type.
    Symbol(Type),
}

impl From<&str> for Key {
    fn from(name: &str) -> Key {
        Key::Name(name.into())
    }
}

impl Key {
    /// The number that the key spells, if it is just how that number prints.
    pub fn as_number(self) -> Option<f64> {
        let Key::Name(name) = self else { return None };
        if !name.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '-' | 'I' | 'N')) {
            return None;
        }
        name.parse().ok().filter(|number: &f64| ryu_js::Buffer::new().format(*number) == name.as_str())
    }

    pub fn as_index(self) -> Option<usize> {
        self.as_number().filter(|number| *number >= 0.0 && number.fract() == 0.0).map(|number| number as usize)
    }

    pub fn from_index(index: usize) -> Key {
        Key::Name(index.to_string().as_str().into())
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct PropertyFlags: u16 {
        const OPTIONAL = 1;
        const READONLY = 1 << 1;
        const PRIVATE = 1 << 2;
        const PROTECTED = 1 << 3;
        const METHOD = 1 << 4;
        const ACCESSOR = 1 << 5;
        /// Lives on a class's prototype, so a spread does not copy it.
        const PROTOTYPE = 1 << 6;
        /// Its key was written as a number.
        const NUMERIC = 1 << 7;
        /// Is in a literal with a spread, so it is no excess property unless it is `WRITTEN` there too.
        const SPREAD = 1 << 8;
        /// `undefined` is to be taken out of its type, as a mapped type's `-?` does.
        const DEFINED = 1 << 9;
        /// A field with a type and no initialiser, which the constructor has to assign.
        const UNINITIALIZED = 1 << 10;
        /// A field that takes its type from what the constructor assigns to it.
        const ASSIGNED = 1 << 11;
        /// A global variable, or one of a namespace.
        const VARIABLE = 1 << 12;
        /// Is spelled out in a literal that has a spread.
        const WRITTEN = 1 << 13;
        /// Its key was written as a member of the enum that is its `owner`.
const ENUM_KEY = 1 << 14;
/// Is written out in a JSX tag.
const ATTRIBUTE = 1 << 15;
const HIDDEN = Self::PRIVATE.bits() | Self::PROTECTED.bits();
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Property {
    pub key: Key,
    /// May be lazy, and lacks the `undefined` of an optional property. See [`crate::Solver::read_type`].
    pub ty: Type,
    /// What a setter takes, if that is written.
    pub setter: Option<Type>,
    /// Still to be applied to the types above.
    pub mapper: Mapper,
    pub flags: PropertyFlags,
    /// The class that declares a private or protected property, or the enum of an `ENUM_KEY`.
    pub owner: Option<Decl>,
}

impl Property {
    pub fn new(key: Key, ty: Type, flags: PropertyFlags) -> Property {
        Property { key, ty, setter: None, mapper: Mapper::EMPTY, flags, owner: None }
    }

    pub fn is_optional(&self) -> bool {
        self.flags.contains(PropertyFlags::OPTIONAL)
    }

    /// `#x`, which has nothing to do with another class's `#x`.
    pub fn has_private_name(&self) -> bool {
        self.flags.contains(PropertyFlags::PRIVATE) && matches!(self.key, Key::Name(name) if name.starts_with('#'))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IndexSignature {
    pub key: Type,
    pub value: Type,
    pub readonly: bool,
}

/// A declared signature under a substitution, which is applied to a part only when that part is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    /// A `Kind::Signature`.
    pub base: Type,
    pub mapper: Mapper,
    /// Empty once type arguments are given.
    pub type_params: List,
    /// Counts the merged declarations before the one that it is in. A call tries those of a later one first.
    pub layer: u16,
}

impl Signature {
    pub fn is_generic(&self) -> bool {
        self.type_params != List::EMPTY
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SignatureData {
    pub type_params: List,
    pub this: Option<Type>,
    pub params: Box<[Parameter]>,
    /// May be lazy.
    pub returns: Type,
    /// A `Kind::Predicate`, or a lazy type that may turn out to be one.
    pub predicate: Option<Type>,
    pub style: SignatureStyle,
    /// A parameter is written as a literal type, so that this overload is tried before the others.
    pub has_literal_param: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SignatureStyle {
    Function,
    /// A method or a class's constructor, whose parameters are compared both ways.
    Method,
    /// A private or protected constructor, which is compared like a method.
    HiddenConstructor,
    AbstractConstructor,
}

impl SignatureStyle {
    pub(crate) fn is_bivariant(self) -> bool {
        matches!(self, SignatureStyle::Method | SignatureStyle::HiddenConstructor)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    pub name: Name,
    /// May be lazy. For a rest parameter, the whole array.
    pub ty: Type,
    pub arity: super::Arity,
}

/// Finds a property among many. Derived data, so it takes no part in a shape's identity.
#[derive(Debug, Default)]
pub struct Positions(OnceLock<FxHashMap<Key, u32>>);

impl Clone for Positions {
    fn clone(&self) -> Self {
        Positions::default()
    }
}

impl PartialEq for Positions {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Positions {}

impl Hash for Positions {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Shape {
    pub fn of(origin: Origin, properties: Vec<Property>) -> Shape {
        Shape { properties, origin, ..Shape::default() }
    }

    /// Must not be called on a shape whose properties will still change.
    pub fn property(&self, key: Key) -> Option<&Property> {
        const MOST_TO_SCAN: usize = 12;
        if self.properties.len() <= MOST_TO_SCAN {
            return self.properties.iter().find(|property| property.key == key);
        }
        let positions = self.positions.0.get_or_init(|| self.properties.iter().map(|p| p.key).zip(0..).collect());
        positions.get(&key).map(|&at| &self.properties[at as usize])
    }

    pub fn has_signatures(&self) -> bool {
        !self.calls.is_empty() || !self.constructs.is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.properties.is_empty() && self.indexes.is_empty() && !self.has_signatures()
    }

    pub(crate) fn for_each_part(&self, mut visit: impl FnMut(Type)) {
        for property in &self.properties {
            visit(property.ty);
            visit(property.mapper.0);
        }
        for signature in self.calls.iter().chain(&self.constructs) {
            visit(signature.base);
            visit(signature.mapper.0);
        }
        for index in &self.indexes {
            visit(index.value);
        }
    }
}

/// Adds signatures that a call tries only after all that are there.
pub(crate) fn append_signatures(first: &mut Vec<Signature>, later: &[Signature]) {
    if let Some(highest) = later.iter().map(|signature| signature.layer).max().filter(|&highest| highest > 0) {
        first
            .iter_mut()
            .for_each(|signature| signature.layer = signature.layer.saturating_add(highest).saturating_add(1));
    }
    first.extend(later);
}

impl SignatureData {
    pub(crate) fn for_each_part(&self, mut visit: impl FnMut(Type)) {
        self.params.iter().for_each(|param| visit(param.ty));
        self.this.into_iter().chain(self.predicate).chain([self.returns]).for_each(visit);
    }
}

/// Builds a list of properties in which a later one replaces an earlier one of the same key.
#[derive(Default)]
pub struct PropertyTable {
    properties: Vec<Property>,
    positions: FxHashMap<Key, u32>,
}

impl From<Vec<Property>> for PropertyTable {
    fn from(properties: Vec<Property>) -> Self {
        PropertyTable { properties, positions: FxHashMap::default() }
    }
}

impl PropertyTable {
    const MOST_TO_SCAN: usize = 16;

    pub fn get_mut(&mut self, key: Key) -> Option<&mut Property> {
        if self.properties.len() <= Self::MOST_TO_SCAN {
            return self.properties.iter_mut().find(|property| property.key == key);
        }
        let indexed = self.positions.len();
        self.positions.extend(self.properties[indexed..].iter().map(|property| property.key).zip(indexed as u32..));
        self.positions.get(&key).map(|&at| &mut self.properties[at as usize])
    }

    pub fn set(&mut self, property: Property) {
        match self.get_mut(property.key) {
            Some(earlier) => *earlier = property,
            None => self.properties.push(property),
        }
    }

    pub fn add_if_absent(&mut self, property: Property) {
        if self.get_mut(property.key).is_none() {
            self.properties.push(property);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.properties.is_empty()
    }

    pub fn finish(self) -> Vec<Property> {
        self.properties
    }
}
