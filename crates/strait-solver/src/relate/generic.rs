//! Relations in which a side is not yet instantiated.

use super::Relater;
use crate::*;

impl Relater<'_, '_> {
    /// The few ways to fit a target that depends on type parameters.
    pub(super) fn against_generic(self, source: Type, target: Type) -> Verdict {
        match *self.kind(target) {
            Kind::Param { .. } => self.against_param(source, target),
            Kind::Keyof(operand) => self.against_keyof(source, operand),
            Kind::Indexed { object, index } => {
                // No marker fits another's `T[keyof T]`, though most real arguments do.
                if index.is(Tags::KEYOF) {
                    self.note_caveat(Caveat::Unreliable, index);
                }
                self.against_indexed(source, object, index)
            }
            Kind::Conditional { .. } => self.against_conditional(source, target),
            Kind::Template { ref texts, .. }
                if self.is_comparing()
                    && let Kind::Template { texts: own, .. } = self.kind(source) =>
            {
                let (first, last) = ((own[0], texts[0]), (own[own.len() - 1], texts[texts.len() - 1]));
                let starts_alike = first.0.starts_with(first.1.as_str()) || first.1.starts_with(first.0.as_str());
                (starts_alike && (last.0.ends_with(last.1.as_str()) || last.1.ends_with(last.0.as_str()))).into()
            }
            Kind::StringMapping(casing, operand)
                if let Kind::StringMapping(own, inner) = *self.kind(source)
                    && own == casing =>
            {
                self.related(inner, operand)
            }
            Kind::Template { .. } | Kind::StringMapping(..) => {
                self.note_caveat(Caveat::Unreliable, source);
                self.fits_pattern(source, target).into()
            }
            Kind::Mapped { .. } if self.is_generic_mapped(target) && !self.is_generic_mapped(source) => {
                self.against_mapped(source, target)
            }
            Kind::Tuple { ref elements, readonly, .. }
                if let [Element { ty, arity: Arity::Variadic, .. }] = **elements =>
            {
                if readonly || !self.is_readonly_array(self.base_constraint_or_self(source)) {
                    self.related(source, ty)
                } else {
                    Verdict::No
                }
            }
            _ => Verdict::No,
        }
        .or(|| match self.tuple_elements(source) {
            Some(&[Element { ty, arity: Arity::Variadic, .. }]) if !self.is_readonly_array(source) => {
                self.related(ty, target)
            }
            _ => Verdict::No,
        })
    }

    fn against_param(self, source: Type, target: Type) -> Verdict {
        let Some(view) = self.mapped_view(source).filter(|view| view.rename.is_none() && view.optional != Some(true))
        else {
            return Verdict::No;
        };
        let has_all_keys = self.related(self.keyof(target), self.mapped_keys(source));
        has_all_keys.and(|| self.related(self.value_for(&view, view.param), self.indexed(target, view.param)))
    }

    fn against_keyof(self, source: Type, operand: Type) -> Verdict {
        let same_operand = match self.kind(source) {
            Kind::Keyof(own) => self.related(operand, *own),
            _ => Verdict::No,
        };
        same_operand.or(|| {
            let known_keys = match self.tuple_elements(operand) {
                Some(elements) => {
                    let places = (0..self.fixed_length(elements)).map(|at| self.key_type(Key::from_index(at)));
                    Some(self.union_of(places.chain([self.keyof(self.array(Type::ANY))])))
                }
                None if operand.is(Tags::INTERSECTION) => {
                    Some(self.union_of(self.constituents(operand).iter().map(|&member| self.keyof(member))))
                }
                None => self.renamed_keys(operand).or_else(|| {
                    let simpler = Some(self.simplified(operand)).filter(|&simpler| simpler != operand);
                    Some(self.keyof(simpler.or_else(|| self.bound(operand))?))
                }),
            };
            known_keys.map_or(Verdict::No, |keys| self.related(source, keys))
        })
    }

    fn against_indexed(self, source: Type, object: Type, index: Type) -> Verdict {
        let same_parts = match *self.kind(source) {
            Kind::Indexed { object: own_object, index: own_index } => {
                self.related(own_object, object).and(|| self.related(own_index, index))
            }
            _ => Verdict::No,
        };
        same_parts.or(|| {
            let (base_object, base_index) = (self.base_constraint_or_self(object), self.base_constraint_or_self(index));
            if !self.is_lenient()
                || self.relation == Relation::Unconstrained
                    && self.rests_on_parameter(self.intern(Kind::Indexed { object, index }))
                || self.is_generic_object(base_object)
                || self.is_generic_index(base_index)
            {
                return Verdict::No;
            }
            // An index signature of the constraint does not say what a subtype holds under one key.
            let is_listed = |key| {
                key == Type::ANY
                    || self.key_of(key).is_some_and(|key| self.property(base_object, key).is_some())
                    || key.is(Tags::NUMBER_LIKE) && self.index_signature(base_object, Type::NUMBER).is_some()
            };
            if base_object != object && !self.every(base_index, is_listed) && !base_object.is_any_like() {
                return Verdict::No;
            }
            self.try_indexed(base_object, base_index, Access::Write)
                .map_or(Verdict::No, |wanted| self.related(source, wanted))
        })
    }

    /// What fits both branches fits, unless the branches depend on the test.
    fn against_conditional(self, source: Type, target: Type) -> Verdict {
        let Some(view) = self.conditional_view(target) else { return Verdict::Undecided };
        if !view.inferred.is_empty()
            || self.conditional_view(source).is_some_and(|own| own.decl == view.decl)
            || self.branches_mention_check(&view)
        {
            return Verdict::No;
        }
        let (check, extends) = self.conditional_test(&view);
        let [then, otherwise] = self.branches(&view);
        let never_passes = !self.is_assignable(self.permissive(check), self.permissive(extends));
        let always_passes = !never_passes && self.relate(check, extends, Relation::Unconstrained) == Verdict::Yes;
        // Between two conditional types it is the tests that decide, so an estimate that misfits leaves no doubt.
        let fits = |branch| match self.related(source, branch) {
            Verdict::Doubtful if source.is(Tags::CONDITIONAL) => Verdict::No,
            verdict => verdict,
        };
        Verdict::from(never_passes).or(|| fits(then)).and(|| Verdict::from(always_passes).or(|| fits(otherwise)))
    }

    fn against_mapped(self, source: Type, target: Type) -> Verdict {
        let Some(view) = self.mapped_view(target) else { return Verdict::Undecided };
        if self.is_lenient()
            && view.optional == Some(true)
            && source.is(Tags::OBJECT | Tags::NON_PRIMITIVE)
            && self.is_empty_object(source)
        {
            return Verdict::Yes;
        }
        if view.optional == Some(false) {
            return Verdict::No;
        }
        let value = self.value_for(&view, view.param);
        let indexed_object = match *self.kind(self.without(value, Tags::NULLISH)) {
            Kind::Indexed { object, index } if index == view.param && view.rename.is_none() => Some(object),
            _ => None,
        };
        if indexed_object == Some(source) {
            return Verdict::Yes;
        }
        let (wanted_keys, own_keys) = (self.name_for(&view, self.mapped_keys(target)), self.keyof(source));
        let key = self.name_for(&view, view.param);
        let (has_keys, key) = if view.optional == Some(true) {
            ((!self.intersection2(wanted_keys, own_keys).is_never()).into(), self.intersection2(own_keys, key))
        } else {
            (
                self.related(
                    wanted_keys,
                    self.without(
                        own_keys,
                        if source.is(Tags::OBJECT) { Tags::STRING | Tags::NUMBER } else { Tags::empty() },
                    ),
                ),
                key,
            )
        };
        has_keys.and(|| match indexed_object {
            Some(object) => self.related(source, object),
            None => self.related(self.indexed(source, key), self.optional_if(value, view.optional == Some(true))),
        })
    }

    /// Whether a type is a parameter, or is indexed from one or by one.
    fn rests_on_parameter(&self, ty: Type) -> bool {
        match *self.kind(ty) {
            Kind::Indexed { object, index } => self.is_generic_object(object) || self.mentions(index, Tags::VARIABLE),
            _ => ty.is(Tags::PARAM),
        }
    }

    /// The constraint, as far as this relation may use it.
    fn bound(&self, ty: Type) -> Option<Type> {
        if self.relation == Relation::Unconstrained && self.rests_on_parameter(ty) {
            None
        } else {
            self.constraint(ty).filter(|&bound| bound != ty)
        }
    }

    /// A generic source fits if all that it may be does.
    pub(super) fn of_generic(self, source: Type, target: Type) -> Verdict {
        match *self.kind(source) {
            Kind::Keyof(operand) => {
                let renamed = || self.renamed_keys(operand).map_or(Verdict::No, |keys| self.related(keys, target));
                self.related(self.any_key(), target).or(renamed)
            }
            Kind::Conditional { .. } => self.of_conditional(source, target),
            Kind::Template { .. } | Kind::StringMapping(..) => {
                match self.base_constraint(source).filter(|&base| base != source) {
                    Some(base) => self.related(base, target),
                    None if target.is(Tags::OBJECT) => self.objects(source, target),
                    None => Verdict::No,
                }
            }
            Kind::Indexed { .. } if target.is(Tags::INDEXED) => Verdict::No,
            _ if self.is_comparing() && source.is(Tags::PARAM) && target.is(Tags::PARAM) => self
                .bound(source)
                .filter(|&bound| self.some(bound, |ty| ty.is(Tags::PARAM)))
                .map_or(Verdict::No, |bound| self.related(bound, target)),
            _ => {
                let bound = self.bound(source).unwrap_or(Type::UNKNOWN);
                self.related(bound, target)
                    .or(|| self.with_own_this(source, bound, target))
                    .or(|| self.by_index_constraint(source, target))
            }
        }
    }

    /// The members of `T extends Base` have `T` where those of `Base` have `this`.
    fn with_own_this(self, source: Type, bound: Type, target: Type) -> Verdict {
        let applies = target.is(Tags::OBJECT)
            && target.has(Marks::PARAMS)
            && matches!(self.kind(bound), Kind::Reference { .. })
            && !self.is_generic_mapped(target);
        if applies { self.members_related(source, target, &[]) } else { Verdict::No }
    }

    fn by_index_constraint(self, source: Type, target: Type) -> Verdict {
        let Kind::Indexed { object, index } = *self.kind(source) else { return Verdict::No };
        let narrower =
            self.bound(index).filter(|_| self.is_generic_mapped(object) || self.is_mapped_access(object, index));
        narrower.map_or(Verdict::No, |index| self.related(self.indexed(object, index), target))
    }

    /// Two instances of one conditional type are alike if their arguments fit each other both ways.
    fn by_equivalent_captures(self, source: Type, target: Type) -> Verdict {
        if self.conditional_view(source).map(|view| view.decl) != self.conditional_view(target).map(|view| view.decl) {
            return Verdict::No;
        }
        let pairs = self.arguments_of(source).into_iter().zip(self.arguments_of(target));
        Verdict::all(pairs, |(own, other)| self.related(own, other).and(|| self.related(other, own)))
    }

    fn of_conditional(self, source: Type, target: Type) -> Verdict {
        let Some(view) = self.conditional_view(source) else { return Verdict::Undecided };
        // The markers fit either way round here, and say nothing of what the test does with real arguments.
        self.note_caveat(Caveat::Unreliable, self.conditional_test(&view).0);
        let alike = self.conditional_view(target).map_or(Verdict::No, |other| {
            let ((check, mut extends), (other_check, other_extends)) =
                (self.conditional_test(&view), self.conditional_test(&other));
            let ([mut then, otherwise], [other_then, other_otherwise]) = (self.branches(&view), self.branches(&other));
            if !view.inferred.is_empty() && view.decl != other.decl {
                let renaming = self.mapper(
                    view.inferred,
                    &self.infer_for_conditional(view.inferred, view.mapper, other_extends, extends),
                );
                (extends, then) = (self.instantiate(extends, renaming), self.instantiate(then, renaming));
            }
            Verdict::from(self.is_identical(extends, other_extends))
                .and(|| self.related(check, other_check).or(|| self.related(other_check, check)))
                .and(|| {
                    self.related(then, other_then).or(|| {
                        let (own, other) = (self.then_given_test(&view), self.then_given_test(&other));
                        other.map_or(Verdict::No, |other| self.related(own.unwrap_or(then), other))
                    })
                })
                .and(|| self.related(otherwise, other_otherwise))
        });
        let by_proven_branch = || {
            let proven = self.then_given_test(&view);
            proven.map_or(Verdict::No, |then| self.related(self.union2(then, self.branches(&view)[1]), target))
        };
        alike
            .or(|| self.by_equivalent_captures(source, target))
            .or(|| self.by_alias_arguments(source, target))
            .or(|| self.related(self.either_branch(source), target))
            .or(by_proven_branch)
            .or(|| {
                let usable = !target.is(Tags::CONDITIONAL) && self.relation != Relation::Unconstrained;
                usable
                    .then(|| self.distributed_constraint(source))
                    .flatten()
                    .map_or(Verdict::No, |constraint| self.related(constraint, target))
            })
    }

    pub(super) fn both_mapped(self, source: Type, target: Type) -> Verdict {
        let (Some(own), Some(other)) = (self.mapped_view(source), self.mapped_view(target)) else { return Verdict::No };
        let looseness = |ty| self.optionality(ty).map_or(0, |adds| if adds { 1 } else { -1 });
        if !self.is_comparing() && looseness(source) > looseness(target) {
            return Verdict::No;
        }
        self.note_caveat(
            if looseness(source) < 0 { Caveat::Unmeasurable } else { Caveat::Unreliable },
            self.mapped_keys(source),
        );
        let value =
            |view: &_, adds: Option<bool>| self.optional_if(self.value_for(view, other.param), adds == Some(true));
        self.related(self.mapped_keys(target), self.mapped_keys(source))
            .and(|| (self.name_for(&own, other.param) == self.name_for(&other, other.param)).into())
            .and(|| self.related(value(&own, own.optional), value(&other, other.optional)))
    }
}
