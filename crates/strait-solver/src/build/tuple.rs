//! Arrays and tuples.

use crate::solver::Types;
use crate::*;

const MAX_TUPLE_LENGTH: usize = 10_000;

impl<'a> Solver<'a> {
    pub fn array(&self, element: Type) -> Type {
        self.array_with(element, false)
    }

    pub fn array_with(&self, element: Type, readonly: bool) -> Type {
        self.intern(Kind::Array { element, readonly, label: None })
    }

    /// The element type of `T[]` or `readonly T[]`.
    pub fn array_element(&self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            Kind::Array { element, .. } => Some(self.force(*element)),
            _ => None,
        }
    }

    pub fn tuple_elements(&self, ty: Type) -> Option<&'a [Element]> {
        match self.kind(ty) {
            Kind::Tuple { elements, .. } => Some(elements),
            _ => None,
        }
    }

    pub fn is_tuple(&self, ty: Type) -> bool {
        ty.is(Tags::OBJECT) && self.tuple_elements(ty).is_some()
    }

    pub fn is_array_or_tuple(&self, ty: Type) -> bool {
        ty.is(Tags::OBJECT) && matches!(self.kind(ty), Kind::Array { .. } | Kind::Tuple { .. })
    }

    pub fn is_readonly_array(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Array { readonly: true, .. } | Kind::Tuple { readonly: true, .. })
    }

    pub fn is_generic_tuple(&self, ty: Type) -> bool {
        self.tuple_elements(ty).is_some_and(|elements| elements.iter().any(|element| element.arity == Arity::Variadic))
    }

    pub fn is_array_like(&self, ty: Type) -> bool {
        self.is_array_or_tuple(ty) || !ty.is(Tags::NULLISH) && self.is_assignable(ty, self.array_with(Type::ANY, true))
    }

    pub fn is_tuple_like(&self, ty: Type) -> bool {
        self.is_tuple(ty)
            || ty.is(Tags::STRUCTURED) && self.array_element(ty).is_none() && self.property(ty, "0".into()).is_some()
    }

    pub fn with_readonly(&self, ty: Type, readonly: bool) -> Type {
        match self.kind(ty) {
            Kind::Array { element, .. } => self.array_with(*element, readonly),
            Kind::Tuple { elements, .. } => {
                self.intern(Kind::Tuple { elements: elements.clone(), readonly, label: None })
            }
            _ => ty,
        }
    }

    pub fn tuple_of(&self, types: &[Type]) -> Type {
        let elements = types.iter().map(|&ty| Element::new(ty, Arity::Required)).collect();
        self.intern(Kind::Tuple { elements, readonly: false, label: None })
    }

    /// Spreads each variadic element that is not generic.
    pub fn tuple(&self, elements: &[Element], readonly: bool) -> Type {
        let is_spread = |element: &Element, tags| element.arity == Arity::Variadic && element.ty.is(tags);
        if let Some(at) =
            elements.iter().position(|element| is_spread(element, Tags::UNION | Tags::NEVER | Tags::UNRESOLVED))
        {
            return self.map(elements[at].ty, |ty| {
                let mut elements = elements.to_vec();
                elements[at].ty = ty;
                if ty.is_unresolved() { ty } else { self.tuple(&elements, readonly) }
            });
        }
        let mut flat: Vec<Element> = Vec::with_capacity(elements.len());
        for &element in elements {
            match self.tuple_elements(element.ty) {
                _ if element.arity != Arity::Variadic => flat.push(element),
                Some(inner) if flat.len() + inner.len() > MAX_TUPLE_LENGTH => return Type::unresolved(Reason::Budget),
                Some(inner) => flat.extend_from_slice(inner),
                None if element.ty.is(Tags::OPEN) || self.is_generic_object(element.ty) => flat.push(element),
                None => {
                    let ty = self.index_value(element.ty, Type::NUMBER).unwrap_or(Type::ANY);
                    flat.push(Element { ty, arity: Arity::Rest, label: element.label });
                }
            }
        }
        self.order_elements(&mut flat);
        match *flat {
            [Element { ty, arity: Arity::Rest, .. }] => self.array_with(ty, readonly),
            _ => self.intern(Kind::Tuple { elements: flat.into(), readonly, label: None }),
        }
    }

    /// No optional element before a required one, and one rest element for all that follows the first.
    fn order_elements(&self, elements: &mut Vec<Element>) {
        let last_required = elements.iter().rposition(|element| element.arity == Arity::Required).unwrap_or(0);
        for element in elements[..last_required].iter_mut().filter(|element| element.arity == Arity::Optional) {
            *element = Element { ty: self.element_type(element), arity: Arity::Required, ..*element };
        }
        let first_rest = elements.iter().position(|element| element.arity == Arity::Rest);
        let last_open = elements.iter().rposition(|element| matches!(element.arity, Arity::Rest | Arity::Optional));
        if let (Some(first), Some(last)) = (first_rest, last_open)
            && first < last
        {
            elements[first].ty = self.union_of_elements(&elements[first..=last]);
            elements.drain(first + 1..=last);
        }
    }

    /// What reading at the element's place gives.
    pub fn element_type(&self, element: &Element) -> Type {
        let ty = self.force(element.ty);
        match element.arity {
            Arity::Optional => self.optional(ty),
            Arity::Variadic => self.indexed(ty, Type::NUMBER),
            Arity::Required | Arity::Rest => ty,
        }
    }

    pub fn union_of_elements(&self, elements: &[Element]) -> Type {
        self.union(&elements.iter().map(|element| self.element_type(element)).collect::<Types>())
    }

    /// How many elements at the start have a place of their own.
    pub fn fixed_length(&self, elements: &[Element]) -> usize {
        elements.iter().take_while(|element| element.arity.is_fixed()).count()
    }

    pub fn min_length(&self, elements: &[Element]) -> usize {
        elements.iter().filter(|element| matches!(element.arity, Arity::Required | Arity::Variadic)).count()
    }

    /// A tuple without its first `skip` elements and its last `skip_end`.
    pub fn slice_tuple(&self, elements: &[Element], skip: usize, skip_end: usize) -> Type {
        let fixed = self.fixed_length(elements);
        if skip > fixed && fixed < elements.len() {
            return self.array(self.union_of_elements(&elements[fixed..]));
        }
        let end = elements.len().saturating_sub(skip_end);
        self.tuple(&elements[skip.min(end)..end], false)
    }

    pub fn evolving_array(&self, element: Type) -> Type {
        self.intern(Kind::EvolvingArray(element))
    }

    pub fn evolving_element(&self, ty: Type) -> Option<Type> {
        match self.kind(ty) {
            Kind::EvolvingArray(element) => Some(*element),
            _ => None,
        }
    }

    /// The ordinary array that an evolving one has become so far.
    pub fn finish_evolving(&self, ty: Type) -> Type {
        match self.evolving_element(ty) {
            Some(element) if element.is_never() => self.array(Type::ANY),
            Some(element) => self.array(self.union_of_supertypes(self.variants(&element))),
            None => ty,
        }
    }
}
