//! Relations between signatures.

use super::Relater;
use crate::*;

/// How the parameters and results of two signatures are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Outermost,
    /// The signatures are those of callback parameters, of functions.
    Callback,
    /// Likewise of methods, so that their results may fit either way round.
    MethodCallback,
}

impl Relater<'_, '_> {
    pub(super) fn signature_lists_related(self, source: Type, target: Type, wanted: &Shape, kind: CallKind) -> Verdict {
        let wanted = wanted.signatures(kind);
        if wanted.is_empty() || source == Type::ANY_FUNCTION {
            return Verdict::Yes;
        }
        let given = self.signatures(source, kind);
        let is_abstract =
            |signature: &Signature| self.signature_data(*signature).style == SignatureStyle::AbstractConstructor;
        if given.first().is_some_and(is_abstract) && !is_abstract(&wanted[0]) {
            return Verdict::No;
        }
        let this = if self.partial == super::Partial::Target { self } else { self.whole() };
        let erased = |own: Signature, other: Signature| {
            this.signatures_related(self.erased(own), self.erased(other), Position::Outermost)
        };
        match (&given[..], wanted) {
            ([], _) if self.may_have_unlisted_members(source) && !self.options.abridged_library => Verdict::Undecided,
            _ if given.len() == wanted.len() && self.same_declaration(source, target) => {
                Verdict::all(given.iter().zip(wanted), |(&own, &other)| erased(own, other))
            }
            (&[own], &[other]) if !self.is_comparing() => this.signatures_related(own, other, Position::Outermost),
            _ => Verdict::all(wanted, |&other| Verdict::any(&given, |&own| erased(own, other))),
        }
    }

    fn same_declaration(&self, source: Type, target: Type) -> bool {
        match (self.kind(source), self.kind(target)) {
            (Kind::Anonymous { decl: own, .. }, Kind::Anonymous { decl: other, .. }) => own == other,
            (Kind::Reference { decl: own, .. }, Kind::Reference { decl: other, .. }) => own == other,
            _ => false,
        }
    }

    fn signatures_related(self, source: Signature, target: Signature, position: Position) -> Verdict {
        if source == target {
            return Verdict::Yes;
        }
        let is_top = |signature| {
            self.parameters(signature).takes_anything(&self)
                && !signature.is_generic()
                && self.return_type(signature).is(Tags::ANY | Tags::UNKNOWN)
        };
        if is_top(target) {
            return Verdict::Yes;
        }
        if !self.is_lenient() && is_top(source) {
            return Verdict::No;
        }
        let (given, wanted) = (self.parameters(source), self.parameters(target));
        let needs_more = if self.relation == Relation::StrictSubtype && position == Position::Outermost {
            given.has_rest(&self) || given.count(&self) > wanted.count(&self)
        } else {
            given.required_count() > wanted.count(&self) && given.min_count(&self) > wanted.count(&self)
        };
        if needs_more && !wanted.has_rest(&self) {
            return Verdict::No;
        }
        let is_generic = source.is_generic() && source.type_params != target.type_params;
        let source = if is_generic { self.instantiate_to_fit(source, target, None) } else { source };
        self.parameters_related(source, target, position).and(|| self.results_related(source, target, position))
    }

    fn parameters_related(self, source: Signature, target: Signature, position: Position) -> Verdict {
        let (given, wanted) = (self.parameters(source), self.parameters(target));
        let is_strict = position == Position::Outermost
            && self.options.strict_function_types
            && !self.signature_data(target).style.is_bivariant();
        let this_fits = match (self.this_type(source).filter(|&ty| ty != Type::VOID), self.this_type(target)) {
            (Some(own), Some(other)) => {
                self.related(other, own).or(|| if is_strict { Verdict::No } else { self.related(own, other) })
            }
            _ => Verdict::Yes,
        };
        let structured_rest = given.structured_rest(&self).or_else(|| wanted.structured_rest(&self));
        let counts = (given.count(&self), wanted.count(&self));
        let count = if structured_rest.is_some() { counts.0.min(counts.1) } else { counts.0.max(counts.1) };
        if let Some(rest) = structured_rest {
            self.note_caveat(Caveat::Unreliable, rest);
        }
        this_fits.and(|| {
            Verdict::all(0..count, |at| {
                let type_at = |side: &Parameters| match structured_rest {
                    Some(_) if at + 1 == count => Some(side.tuple_from(&self, at))
                        .map(|rest| self.array_element(rest).filter(|element| element.is_any_like()).unwrap_or(rest)),
                    _ => side.at(&self, at),
                };
                let (Some(own), Some(other)) = (type_at(&given), type_at(&wanted)) else { return Verdict::Yes };
                let is_declared_variable = |signature| {
                    self.signature_data(signature).params.get(at).is_some_and(|param| param.ty.is(Tags::OPEN))
                };
                let callbacks = (position == Position::Outermost
                    && own != other
                    && !is_declared_variable(source)
                    && !is_declared_variable(target))
                .then(|| self.as_callbacks(own, other));
                let verdict = match callbacks.flatten() {
                    Some((own, other)) => self.signatures_related(
                        other,
                        own,
                        if is_strict { Position::Callback } else { Position::MethodCallback },
                    ),
                    None => self.related(other, own).or(|| {
                        if position == Position::Outermost && !is_strict {
                            self.related(own, other)
                        } else {
                            Verdict::No
                        }
                    }),
                };
                // Of two otherwise equal signatures, the one with the optional parameter is not the subtype.
                let is_looser = || {
                    at >= given.required_count()
                        && at < wanted.required_count()
                        && self.related(own, other) == Verdict::Yes
                };
                if self.relation == Relation::StrictSubtype && is_looser() { Verdict::No } else { verdict }
            })
        })
    }

    fn as_callbacks(&self, own: Type, other: Type) -> Option<(Signature, Signature)> {
        let callback = |ty| self.single_signature(self.without(ty, Tags::NULLISH), CallKind::Call);
        let pair = (callback(own)?, callback(other)?);
        let is_nullable = |ty| self.mentions(ty, Tags::NULLISH);
        let is_guard =
            |signature| self.signature_data(signature).predicate.is_some_and(|predicate| !predicate.is(Tags::LAZY));
        (is_nullable(own) == is_nullable(other) && !is_guard(pair.0) && !is_guard(pair.1)).then_some(pair)
    }

    fn results_related(self, source: Signature, target: Signature, position: Position) -> Verdict {
        if self.is_unmeasured(self.signature_data(target).returns, target.mapper) {
            return Verdict::Yes;
        }
        let wanted = self.return_type(target);
        if wanted.is(Tags::VOID | Tags::ANY) {
            return Verdict::Yes;
        }
        match (self.predicate(target), wanted) {
            (Some(other), _) => match self.predicate(source) {
                Some(own) if own.asserts == other.asserts && own.subject == other.subject => match (own.ty, other.ty) {
                    (Some(own), Some(other)) => self.related(own, other),
                    (own, other) => (own == other).into(),
                },
                None if self.return_type(source).is_unresolved() => Verdict::Undecided,
                own => (own.is_none() && other.asserts).into(),
            },
            _ => {
                let given = self.return_type(source);
                self.related(given, wanted)
                    .or(|| if position == Position::MethodCallback { self.related(wanted, given) } else { Verdict::No })
            }
        }
    }
}
