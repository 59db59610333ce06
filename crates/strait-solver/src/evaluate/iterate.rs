//! The iteration protocols.

use crate::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Sync,
    /// Falls back on the synchronous protocol, as `for await` does.
    Async,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IterationTypes {
    pub yields: Type,
    pub returns: Type,
    pub takes: Type,
}

impl IterationTypes {
    fn all(ty: Type) -> IterationTypes {
        IterationTypes { yields: ty, returns: ty, takes: ty }
    }
}

impl Solver<'_> {
    /// The elements of an iterable. `None` if it is not one.
    pub fn iterated(&self, ty: Type, protocol: Protocol) -> Option<Type> {
        self.iteration_types(ty, protocol).map(|types| types.yields)
    }

    pub fn iteration_types(&self, ty: Type, protocol: Protocol) -> Option<IterationTypes> {
        let estimate =
            || self.mentions(ty, Tags::CONDITIONAL).then_some(IterationTypes::all(Type::unresolved(Reason::Undecided)));
        self.iteration_of_constraint(ty, protocol).or_else(estimate)
    }

    fn iteration_of_constraint(&self, ty: Type, protocol: Protocol) -> Option<IterationTypes> {
        let ty = self.reduced(if self.mentions(ty, Tags::OPEN) { self.base_constraint_or_self(ty) } else { ty });
        if ty.is(Tags::ANY_LIKE | Tags::NEVER) {
            return Some(IterationTypes::all(ty));
        }
        if ty.is(Tags::UNION) {
            let parts = self.constituents(ty).iter().map(|&variant| self.iteration_types(variant, protocol));
            let parts = parts.collect::<Option<Vec<_>>>()?;
            return Some(IterationTypes {
                yields: self.union_of(parts.iter().map(|part| part.yields)),
                returns: self.union_of(parts.iter().map(|part| part.returns)),
                takes: self.intersection(&parts.iter().map(|part| part.takes).collect::<Vec<_>>()),
            });
        }
        // What the `next` of an async iterator gives has been awaited once already.
        let found = self.iteration_by(ty, protocol).or_else(|| {
            let types = (protocol == Protocol::Async).then(|| self.iteration_by(ty, Protocol::Sync))??;
            Some(self.all_awaited(types))
        });
        found.or_else(|| {
            self.may_have_unlisted_members(ty).then(|| IterationTypes::all(Type::unresolved(Reason::MissingMember)))
        })
    }

    fn all_awaited(&self, types: IterationTypes) -> IterationTypes {
        IterationTypes { yields: self.awaited(types.yields), returns: self.awaited(types.returns), ..types }
    }

    fn iteration_by(&self, ty: Type, protocol: Protocol) -> Option<IterationTypes> {
        let builtin = |yields| {
            (protocol == Protocol::Sync).then_some(IterationTypes {
                yields,
                returns: Type::UNDEFINED,
                takes: Type::UNKNOWN,
            })
        };
        match self.kind(ty) {
            Kind::Array { element, .. } => return builtin(self.force(*element)),
            Kind::Tuple { elements, .. } => return builtin(self.union_of_elements(elements)),
            _ if ty.is(Tags::STRING_LIKE) => return builtin(Type::STRING),
            _ => {}
        }
        if let Some(types) = self.standard_iteration(ty, protocol) {
            return Some(types);
        }
        let symbol = self.well_known_symbol(if protocol == Protocol::Sync { "iterator" } else { "asyncIterator" });
        let Some(method) = self.property(ty, Key::Symbol(symbol)).filter(|method| !method.is_optional()) else {
            // A library older than iterators still lets an array be walked.
            let is_old_array = self.globals.iterable.is_none() && self.is_array_like(ty);
            return self.index_value(ty, Type::NUMBER).filter(|_| is_old_array).and_then(builtin);
        };
        self.iterator_types(self.result_of_calling(self.read_type(&method))?, protocol)
    }

    fn standard_iteration(&self, ty: Type, protocol: Protocol) -> Option<IterationTypes> {
        let Kind::Reference { decl, .. } = self.kind(ty) else { return None };
        let standard = if protocol == Protocol::Sync { &self.globals.iterators } else { &self.globals.async_iterators };
        let args = standard.contains(decl).then(|| self.type_args(ty))?;
        let arg = |at: usize| args.get(at).copied().unwrap_or(Type::ANY);
        let types = IterationTypes { yields: arg(0), returns: arg(1), takes: arg(2) };
        Some(if protocol == Protocol::Async { self.all_awaited(types) } else { types })
    }

    /// The types of an iterator, or of the declared result of a generator.
    pub fn iterator_types(&self, iterator: Type, protocol: Protocol) -> Option<IterationTypes> {
        if iterator.is_any_like() {
            return Some(IterationTypes::all(iterator));
        }
        if let Some(types) = self.standard_iteration(iterator, protocol) {
            return Some(types);
        }
        let next = self.property_type(iterator, "next".into())?;
        let result = self.result_of_calling(next)?;
        let result = if protocol == Protocol::Async { self.awaited(result) } else { result };
        if result.is_any_like() {
            return Some(IterationTypes::all(result));
        }
        if protocol == Protocol::Sync && self.is_instance_of(result, self.globals.promise) {
            return None;
        }
        let values_when = |done: Type| {
            let may_be =
                |variant| self.is_assignable(done, self.property_type(variant, "done".into()).unwrap_or(Type::FALSE));
            self.property_type(self.filter(result, may_be), "value".into()).unwrap_or(Type::NEVER)
        };
        let takes =
            self.signatures(next, CallKind::Call).first().and_then(|&signature| self.parameters(signature).at(self, 0));
        Some(IterationTypes {
            yields: values_when(Type::FALSE),
            returns: values_when(Type::TRUE),
            takes: takes.unwrap_or(Type::UNKNOWN),
        })
    }

    fn result_of_calling(&self, method: Type) -> Option<Type> {
        if method.is_any_like() {
            return Some(method);
        }
        let signatures = self.signatures(method, CallKind::Call);
        let callable = signatures.iter().filter(|&&signature| self.parameters(signature).min_count(self) == 0);
        let results: Vec<Type> = callable.map(|&signature| self.return_type(signature)).collect();
        (!results.is_empty()).then(|| self.intersection(&results))
    }
}
