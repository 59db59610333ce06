//! A signature's parameters by position, with a rest parameter of tuple type spread out.

use crate::*;

pub struct Parameters<'a> {
    signature: Signature,
    listed: &'a [Parameter],
    /// The type of the rest parameter.
    rest: Option<Type>,
    /// Its elements, if it is a tuple.
    spread: Option<&'a [Element]>,
}

impl<'a> Solver<'a> {
    pub fn parameters(&self, signature: Signature) -> Parameters<'a> {
        let all = &*self.signature_data(signature).params;
        let (listed, rest) = match all {
            [listed @ .., last] if last.arity == Arity::Rest => (listed, Some(self.part_of(signature, last.ty))),
            _ => (all, None),
        };
        Parameters { signature, listed, rest, spread: rest.and_then(|rest| self.tuple_elements(rest)) }
    }
}

impl Parameters<'_> {
    /// How many have a position of their own.
    pub fn fixed_count(&self, solver: &Solver) -> usize {
        self.listed.len() + self.spread.map_or(0, |elements| solver.fixed_length(elements))
    }

    /// A rest parameter counts as one.
    pub fn count(&self, solver: &Solver) -> usize {
        self.fixed_count(solver) + usize::from(self.has_rest(solver))
    }

    pub fn has_rest(&self, solver: &Solver) -> bool {
        self.spread.map_or(self.rest.is_some(), |elements| solver.fixed_length(elements) < elements.len())
    }

    /// How many arguments are written as required.
    pub fn required_count(&self) -> usize {
        match self.spread.unwrap_or_default().iter().take_while(|element| element.arity == Arity::Required).count() {
            0 => self.listed.iter().rposition(|param| param.arity == Arity::Required).map_or(0, |last| last + 1),
            spread => self.listed.len() + spread,
        }
    }

    /// How many arguments must be given: one of type `void` at the end may be left out.
    pub fn min_count(&self, solver: &Solver) -> usize {
        let is_needed = |&at: &usize| !self.at(solver, at).is_some_and(|ty| solver.has_variant(ty, Type::VOID));
        (0..self.required_count()).rfind(is_needed).map_or(0, |last| last + 1)
    }

    pub fn name(&self, at: usize) -> Name {
        let label = || self.spread?.get(at - self.listed.len())?.label;
        self.listed.get(at).map(|param| param.name).or_else(label).unwrap_or_else(|| "arg".into())
    }

    pub fn at(&self, solver: &Solver, at: usize) -> Option<Type> {
        if let Some(param) = self.listed.get(at) {
            return Some(solver.optional_if(solver.part_of(self.signature, param.ty), param.arity == Arity::Optional));
        }
        let (rest, offset) = (self.rest?, at - self.listed.len());
        match self.spread {
            Some(elements) if offset < solver.fixed_length(elements) => Some(solver.element_type(&elements[offset])),
            _ if !self.has_rest(solver) => None,
            _ => Some(solver.array_element(rest).unwrap_or_else(|| solver.indexed(rest, solver.number(offset as f64)))),
        }
    }

    /// The array or generic type that takes all arguments past the fixed ones.
    pub fn rest_type(&self, solver: &Solver) -> Option<Type> {
        let rest = self.rest.filter(|_| self.has_rest(solver))?;
        Some(match self.spread {
            Some(elements) => match elements[solver.fixed_length(elements)..] {
                [Element { ty, arity: Arity::Variadic, .. }] => ty,
                ref open => solver.tuple(open, false),
            },
            None if rest.is_any_like() => solver.array(rest),
            None => rest,
        })
    }

    /// The rest type, if it has to be matched with the remaining arguments as a whole.
    pub fn structured_rest(&self, solver: &Solver) -> Option<Type> {
        self.rest_type(solver).filter(|&rest| solver.array_element(rest).is_none())
    }

    /// The parameters from `start` on, as one tuple or array.
    pub fn tuple_from(&self, solver: &Solver, start: usize) -> Type {
        let (fixed, rest) = (self.fixed_count(solver), self.rest_type(solver));
        if let Some(rest) = rest.filter(|_| start >= fixed) {
            return if start == fixed { rest } else { solver.array(solver.indexed(rest, Type::NUMBER)) };
        }
        let required = self.required_count();
        let element = |at| {
            let ty = self.at(solver, at).unwrap_or(Type::ANY);
            Element {
                ty,
                arity: if at < required { Arity::Required } else { Arity::Optional },
                label: Some(self.name(at)),
            }
        };
        let elements: Vec<Element> =
            (start..fixed).map(element).chain(rest.map(|rest| Element::new(rest, Arity::Variadic))).collect();
        solver.tuple(&elements, false)
    }

    /// Whether the parameters are just `(...args: any[])` or `(...args: never)`.
    pub fn takes_anything(&self, solver: &Solver) -> bool {
        self.listed.is_empty()
            && self.rest.is_some_and(|rest| solver.array_element(rest).unwrap_or(rest).is(Tags::ANY_LIKE | Tags::NEVER))
    }
}
