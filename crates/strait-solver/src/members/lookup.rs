//! Finding one property or index signature, without listing the rest.

use smallvec::SmallVec;

use crate::memo::topic;
use crate::solver::Operation;
use crate::*;

const MOST_VARIANTS_REMEMBERED: usize = 8;

impl Solver<'_> {
    /// A property that every value of the type has, counting those of all objects and all functions.
    pub fn property(&self, ty: Type, key: Key) -> Option<Property> {
        // A literal is held against every optional property of its target, and a miss is not worth remembering.
        match self.as_shape(ty).map(|shape| (shape.property(key), shape.has_signatures())) {
            Some((Some(property), _)) => return Some(*property),
            Some((None, false)) if ty != Type::ANY_FUNCTION && !self.may_be_universal(key) => return None,
            _ => {}
        }
        if let Some(found) = self.recall(topic::Property, &(ty, key)) {
            return found;
        }
        let attempt = self.state.attempt();
        match self.search_property(ty, key) {
            Some(found) => self.retain(topic::Property, (ty, key), found, &attempt),
            None => self.unless_refused(topic::Property, (ty, key), None, &attempt),
        }
    }

    /// The property of each variant of a union. Those of a large one are too many to remember one by one.
    pub(crate) fn properties_of(&self, variants: &[Type], key: Key) -> impl Iterator<Item = Option<Property>> {
        let is_large = variants.len() > MOST_VARIANTS_REMEMBERED;
        variants.iter().map(move |&variant| match is_large {
            true => self.search_property(variant, key).unwrap_or_else(|| self.property(variant, key)),
            false => self.property(variant, key),
        })
    }

    /// `None` past a limit.
    fn search_property(&self, ty: Type, key: Key) -> Option<Option<Property>> {
        self.nested(|| self.find_property(ty, key, ty).or_else(|| self.universal_property(ty, key)))
    }

    /// A property that the type declares or inherits.
    pub fn own_property(&self, ty: Type, key: Key) -> Option<Property> {
        self.find_property(ty, key, ty)
    }

    /// The `#x` that `class` declares, which a subclass or another member of an intersection does not hide.
    pub fn private_property(&self, ty: Type, key: Key, class: Decl) -> Option<Property> {
        let instance = self.as_instance_of(self.apparent(ty), class)?;
        self.find_property(instance, key, ty).filter(|property| property.owner == Some(class))
    }

    pub fn property_type(&self, ty: Type, key: Key) -> Option<Type> {
        self.property(ty, key).map(|property| self.read_type(&property))
    }

    /// The type of a property, or of the index signature that covers its key.
    pub fn property_or_index_type(&self, ty: Type, key: Key) -> Option<Type> {
        self.property_type(ty, key).or_else(|| Some(self.optional(self.index_for_key(ty, key)?.value)))
    }

    /// A property of `ty`, as part of the type `this`.
    pub fn find_property(&self, ty: Type, key: Key, this: Type) -> Option<Property> {
        let ty = self.apparent(ty);
        let declared = |decl| self.as_shape(self.resolve(decl, Aspect::Members))?.property(key);
        match self.kind(ty) {
            Kind::Shape(shape) => shape.property(key).copied(),
            Kind::Anonymous { decl, mapper } => Some(self.property_under(declared(*decl)?, *mapper)),
            Kind::Mapped { .. } => self.mapped_property(ty, key),
            Kind::Reference { .. } | Kind::Array { .. } => {
                let decl = self.instance_decl(ty)?;
                if let Some(property) = declared(decl) {
                    return Some(self.property_under(property, self.instance_mapper(ty, decl, this)));
                }
                let bases = self.bases_as(ty, this);
                if bases.is_empty() {
                    return None;
                }
                self.guarded(Operation::Bases, ty, || {
                    bases.iter().find_map(|&base| self.find_property(base, key, this))
                })
                .flatten()
            }
            Kind::Tuple { elements, readonly, .. } if key.as_index().is_some() || key == "length".into() => {
                self.tuple_properties(elements, *readonly).into_iter().find(|property| property.key == key)
            }
            Kind::Tuple { elements, readonly, .. } => {
                self.find_property(self.tuple_base(elements, *readonly), key, this)
            }
            Kind::Intersection { .. } => self.intersect_properties(this, &self.shared_properties(ty, key, this)),
            Kind::Union { members, .. } => self.union_property(members, key),
            _ => None,
        }
    }

    pub(super) fn shared_properties(&self, intersection: Type, key: Key, this: Type) -> SmallVec<[Property; 2]> {
        self.conjuncts(&intersection).iter().filter_map(|&member| self.find_property(member, key, this)).collect()
    }

    /// Whether all objects may have a property.
    fn may_be_universal(&self, key: Key) -> bool {
        self.globals.object.is_some_and(|object| {
            self.as_shape(self.resolve(object, Aspect::Members)).is_some_and(|own| own.property(key).is_some())
                || !self.resolve_list(object, Aspect::Bases).is_empty()
        })
    }

    fn universal_property(&self, ty: Type, key: Key) -> Option<Property> {
        let apparent = self.apparent(ty);
        if !apparent.is(Tags::OBJECT | Tags::INTERSECTION) {
            return None;
        }
        let of = |decl: Option<Decl>| self.find_property(self.reference(decl?, &[]), key, ty);
        let function = if ty == Type::ANY_FUNCTION {
            self.globals.function
        } else if !self.has_signatures(apparent) {
            None
        } else if self.members(apparent).calls.is_empty() {
            self.globals.newable_function
        } else {
            self.globals.callable_function
        };
        of(function).or_else(|| of(self.globals.object))
    }

    /// The property's type, without the `undefined` that its being optional adds.
    pub fn declared_type(&self, property: &Property) -> Type {
        let ty = self.instantiate(self.force(property.ty), property.mapper);
        if property.flags.contains(PropertyFlags::DEFINED) { self.without(ty, Tags::UNDEFINED) } else { ty }
    }

    pub fn read_type(&self, property: &Property) -> Type {
        self.optional_if(self.declared_type(property), property.is_optional())
    }

    /// The type of a property that is present.
    pub fn present_type(&self, property: &Property) -> Type {
        if self.options.exact_optional_properties { self.declared_type(property) } else { self.read_type(property) }
    }

    pub fn write_type(&self, property: &Property) -> Type {
        self.present_type(&Property { ty: property.setter.unwrap_or(property.ty), ..*property })
    }

    pub fn index_signatures(&self, ty: Type) -> SmallVec<[IndexSignature; 2]> {
        let of_array = |value, readonly| smallvec::smallvec![IndexSignature { key: Type::NUMBER, value, readonly }];
        match self.kind(ty) {
            Kind::Array { element, readonly, .. } => of_array(self.force(*element), *readonly),
            Kind::Tuple { elements, readonly, .. } => of_array(self.union_of_elements(elements), *readonly),
            Kind::Union { members, .. } => self.common_indexes(members).into(),
            _ if !self.may_have_indexes(ty) => SmallVec::new(),
            _ => self
                .listed(ty)
                .indexes
                .iter()
                .map(|index| IndexSignature { value: self.force(index.value), ..*index })
                .collect(),
        }
    }

    /// Rules out most classes and interfaces without listing all that they inherit.
    fn may_have_indexes(&self, ty: Type) -> bool {
        let (Kind::Reference { decl, .. } | Kind::Anonymous { decl, .. }) = *self.kind(ty) else { return true };
        let inherits = || self.bases(ty).iter().any(|&base| self.may_have_indexes(base));
        self.as_shape(self.resolve(decl, Aspect::Members)).is_none_or(|own| !own.indexes.is_empty())
            || self.guarded(Operation::Bases, ty, inherits).unwrap_or(true)
    }

    /// The index signature with just this key type.
    pub fn index_signature(&self, ty: Type, key: Type) -> Option<IndexSignature> {
        self.index_signatures(ty).into_iter().find(|index| index.key == key)
    }

    pub fn index_value(&self, ty: Type, key: Type) -> Option<Type> {
        self.applicable_index(ty, key).map(|index| index.value)
    }

    pub fn index_for_key(&self, ty: Type, key: Key) -> Option<IndexSignature> {
        self.applicable_index(ty, self.key_type(key))
    }

    /// The index signature that covers `key`. One for `string` gives way to any other.
    pub fn applicable_index(&self, ty: Type, key: Type) -> Option<IndexSignature> {
        let mut covering = self.index_signatures(ty);
        covering.retain(|index| self.index_covers(index.key, key));
        if covering.len() > 1 {
            covering.retain(|index| index.key != Type::STRING);
        }
        let first = *covering.first()?;
        Some(IndexSignature {
            value: self.intersection(&covering.iter().map(|index| index.value).collect::<Vec<_>>()),
            ..first
        })
    }

    pub(crate) fn index_covers(&self, index_key: Type, key: Type) -> bool {
        let is_numeric_text = || {
            self.string_value(key).is_some_and(|text| Key::Name(text).as_number().is_some())
                || key.is(Tags::TEMPLATE) && key == self.template(&[Name::default(); 2], &[Type::NUMBER])
        };
        self.is_assignable(key, index_key)
            || index_key == Type::STRING && self.is_assignable(key, Type::NUMBER)
            || index_key == Type::NUMBER && is_numeric_text()
    }
}
