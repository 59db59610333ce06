//! The declared types of variables and parameters, through patterns.

use strait_hir::{
    self as hir, DeclaratorId, DeclaratorKind, Expr, ExprId, ForEachKind, Ident, Literal, Modifiers, Node, Pat,
    PatElement, PatId, StmtKind,
};
use strait_solver::{
    Access, Arity, Element, IndexSignature, Key, Origin, Property, PropertyFlags, PropertyTable, Protocol, Reason,
    Shape, Tags, Type, Values, Widening,
};

use crate::checker::Lookup;
use crate::checker::{CIRCULAR, Checker, Slot};

impl Checker<'_> {
    /// The declared type of a name, or the type of the value that a pattern takes apart.
    pub(in crate::checker) fn pat_type(&self, pat: PatId) -> Type {
        if let Some(known) = self.known(Slot::Pat(pat)) {
            return known;
        }
        let holder = self.parent(pat);
        if !matches!(holder, Some(Node::Declarator(id)) if self.unit[id].ty.is_some()) {
            self.settle_context_around(pat.into());
        }
        self.memoized_or(Slot::Pat(pat), CIRCULAR, || match holder {
            Some(Node::Declarator(id)) => self.with_room_for_writes(pat, self.declarator_type(id)),
            Some(Node::Pat(pattern)) => self.with_room_for_writes(pat, self.element_type(pattern, pat)),
            _ => Type::unresolved(Reason::SyntaxError),
        })
    }

    pub(in crate::checker) fn declarator_of(&self, pat: PatId) -> Option<DeclaratorId> {
        self.ancestors(pat).find_map(|node| if let Node::Declarator(id) = node { Some(id) } else { None })
    }

    fn declarator_type(&self, id: DeclaratorId) -> Type {
        let (solver, declarator) = (self.solver(), &self.unit[id]);
        let is_optional = declarator.modifiers.contains(Modifiers::OPTIONAL);
        if let Some(ty) = declarator.ty.map(|ty| self.written(ty)) {
            // Anything may be thrown, whatever the annotation says.
            return if declarator.kind == DeclaratorKind::Catch && !ty.is(Tags::TOP) {
                Type::ANY
            } else {
                solver.optional_if(ty, is_optional)
            };
        }
        if let Some(item) = self.iteration_item(id) {
            return self.widen_for(declarator.pat, item);
        }
        match (declarator.kind, self.parent(id)) {
            (DeclaratorKind::Catch, _) => {
                return if self.env.options.use_unknown_in_catch_variables { Type::UNKNOWN } else { Type::ANY };
            }
            (DeclaratorKind::Parameter, Some(Node::Function(function)))
                if let Some(ty) = self.contextual_param(function, id) =>
            {
                // tsc does not hold a pattern against a type parameter that nothing was inferred for.
                let is_pattern = !self.pattern_elements(declarator.pat).is_empty();
                let ty = if ty == Type::UNKNOWN && is_pattern { Type::unresolved(Reason::Undecided) } else { ty };
                return solver.optional_if(ty, is_optional);
            }
            (DeclaratorKind::Parameter, _) => {}
            _ if let Some(auto) = self.auto_type(id) => return auto,
            _ => {}
        }
        let is_pattern = matches!(self.unit[declarator.pat], Pat::Object(_) | Pat::Array(_));
        match declarator.init {
            Some(init) if declarator.kind == DeclaratorKind::Const && self.makes_symbol(init) => {
                self.unique_symbol(id.into()).unwrap_or(Type::SYMBOL)
            }
            Some(init) if is_pattern && declarator.kind == DeclaratorKind::Parameter => {
                solver.widen(self.pad_for_pattern(self.type_of(init), declarator.pat))
            }
            Some(init) if is_pattern => self.type_of(init),
            Some(init) => self
                .with_expandos(declarator.pat, self.widen_initializer(init, declarator.kind == DeclaratorKind::Const)),
            None if is_pattern => {
                solver.optional_if(self.implied_by_pattern(declarator.pat, Origin::Closed), is_optional)
            }
            None if declarator.modifiers.contains(Modifiers::REST) => solver.array(Type::ANY),
            None => Type::ANY,
        }
    }

    /// `AUTO`, or an empty evolving array, for a variable whose type follows what is put into it.
    pub(in crate::checker) fn auto_type(&self, id: DeclaratorId) -> Option<Type> {
        let declarator = &self.unit[id];
        let is_plain = matches!(self.unit[declarator.pat], Pat::Name { .. })
            && !declarator.modifiers.intersects(Modifiers::EXPORT | Modifiers::AMBIENT);
        match declarator.init {
            _ if !is_plain || !self.infers_from_assignments() => None,
            Some(init) if self.is_empty_array(init) => Some(self.solver().evolving_array(Type::NEVER)),
            Some(init) if !self.is_null_or_undefined(init) => None,
            _ => (declarator.kind != DeclaratorKind::Const).then_some(Type::AUTO),
        }
    }

    /// The type that an automatic one is where no flow is followed.
    pub(in crate::checker) fn finish_auto(&self, ty: Type) -> Type {
        if ty == Type::AUTO { Type::ANY } else { self.solver().finish_evolving(ty) }
    }

    pub(in crate::checker) fn is_empty_array(&self, expr: ExprId) -> bool {
        matches!(&self.unit[expr], Expr::Array(elements) if elements.is_empty())
    }

    pub(in crate::checker) fn is_null_or_undefined(&self, expr: ExprId) -> bool {
        match self.unit[expr] {
            Expr::Ident(Ident { name, binding: None }) => name == "undefined",
            ref other => *other == Expr::Literal(Literal::Null),
        }
    }

    pub(super) fn widen_initializer(&self, init: ExprId, is_constant: bool) -> Type {
        let solver = self.solver();
        let ty = self.type_of(init);
        let is_loose_variable = self.unit.is_javascript && !is_constant;
        if is_loose_variable && ty == Type::UNDEFINED && self.is_null_or_undefined(init) {
            return Type::ANY;
        }
        if is_loose_variable && self.is_empty_array(init) {
            return solver.array(Type::ANY);
        }
        if self.unit.is_javascript
            && let Expr::Assign { target, value, .. } = self.unit[init]
            && (self.is_empty_array(value) || self.accessed_key(target) == Some("exports".into()))
        {
            return self.exported_type(value);
        }
        let ty = if is_constant { ty } else { solver.widen_literal(ty) };

        solver.widen_as(
            if ty.is(Tags::UNIQUE_SYMBOL) && !matches!(self.unit[init], Expr::Cast { .. }) { Type::SYMBOL } else { ty },
            self.widening(),
        )
    }

    pub(in crate::checker) fn widening(&self) -> Widening {
        if self.unit.is_javascript && !self.env.options.no_implicit_any {
            Widening::Expandable
        } else {
            Widening::Closed
        }
    }

    fn with_expandos(&self, pat: PatId, ty: Type) -> Type {
        let solver = self.solver();
        let Pat::Name { binding, .. } = self.unit[pat] else { return ty };
        let expandos = &self.unit[binding].expandos;
        if expandos.iter().all(|expando| expando.own().is_none()) || !ty.is(Tags::OBJECT) {
            return ty;
        }
        let members = solver.members(ty);
        let mut properties = PropertyTable::from(members.properties.clone());
        self.declare_expandos(self.id, expandos, hir::Expando::own, self.captures_around(pat.into()), &mut properties);
        solver.shape(Shape { properties: properties.finish(), ..Shape::clone(&members) })
    }

    /// A name is widened. A pattern is not, since its names will be.
    fn widen_for(&self, pat: PatId, ty: Type) -> Type {
        if matches!(self.unit[pat], Pat::Name { .. }) { self.solver().widen(ty) } else { ty }
    }

    /// What the variable of a `for…in` or `for…of` is given.
    pub(in crate::checker) fn iteration_item(&self, id: DeclaratorId) -> Option<Type> {
        let Node::Stmt(stmt) = self.parent(id)? else { return None };
        let StmtKind::ForEach { kind, source, .. } = self.unit[stmt].kind else { return None };
        Some(self.item_of(kind, source))
    }

    pub(in crate::checker) fn item_of(&self, kind: ForEachKind, source: ExprId) -> Type {
        let solver = self.solver();
        let given = self.type_of(source);
        let source = if self.is_nullable(given) { solver.non_nullish(given) } else { given };
        match kind {
            ForEachKind::In => match (
                source.has(strait_solver::Marks::PARAMS).then(|| solver.keyof(source)),
                self.env.standard.extract,
            ) {
                (Some(keys), Some(extract)) if keys.is(Tags::KEYOF | Tags::PARAM) => {
                    self.apply_alias(extract, &[keys, Type::STRING])
                }
                _ => Type::STRING,
            },
            ForEachKind::Of => solver.iterated(source, Protocol::Sync).unwrap_or(Type::INVALID),
            ForEachKind::AwaitOf => solver.iterated(source, Protocol::Async).unwrap_or(Type::INVALID),
        }
    }

    pub(in crate::checker) fn pattern_elements(&self, pattern: PatId) -> &[PatElement] {
        match &self.unit[pattern] {
            Pat::Object(elements) | Pat::Array(elements) => elements,
            Pat::Name { .. } | Pat::Missing => &[],
        }
    }

    /// The value that a pattern takes apart, once a default for the whole has been applied.
    pub(in crate::checker) fn pattern_source(&self, pattern: PatId) -> Type {
        let (solver, ty) = (self.solver(), self.pat_type(pattern));
        match self.parent(pattern) {
            Some(Node::Declarator(id))
                if self.is_strict()
                    && self.unit[id].init.is_some_and(|init| !solver.may_be(self.type_of(init), Values::UNDEFINED)) =>
            {
                solver.keep(ty, Values::UNDEFINED.others())
            }
            _ => ty,
        }
    }

    fn element_type(&self, pattern: PatId, pat: PatId) -> Type {
        let ty = self.element_from(pattern, pat, self.pattern_source(pattern));
        self.widen_for(pat, ty)
    }

    /// The type of one element of a pattern, if the whole has the type `source`.
    pub(in crate::checker) fn element_from(&self, pattern: PatId, pat: PatId, source: Type) -> Type {
        let solver = self.solver();
        let Some(element) = self.pattern_elements(pattern).iter().find(|element| element.pat == pat) else {
            return Type::INVALID;
        };
        let taken = self.narrowed_element(
            pattern,
            element,
            self.raw_element(pattern, element, source).unwrap_or(Type::INVALID),
        );
        let declarator = self.declarator_of(pattern).map(|id| &self.unit[id]);
        let is_annotated = declarator.is_some_and(|declarator| declarator.ty.is_some());
        let is_constant = declarator.is_some_and(|declarator| declarator.kind == DeclaratorKind::Const);
        let defined = || solver.keep(self.generic_as_constraint_if_undefined(taken), Values::UNDEFINED.others());
        let ty = match element.default {
            _ if taken.is_any_like() => return taken,
            Some(default) if is_annotated => {
                return if self.is_strict() && !self.listed_nullish(self.type_of(default)).contains(Values::UNDEFINED) {
                    defined()
                } else {
                    taken
                };
            }
            Some(default) => solver.union_of_supertypes(&[defined(), self.type_of(default)]),
            None => taken,
        };
        if is_constant || element.default.is_none() { ty } else { solver.widen_literal(ty) }
    }

    fn generic_as_constraint_if_undefined(&self, ty: Type) -> Type {
        let solver = self.solver();
        let hides_undefined = |variant: Type| {
            variant.is(Tags::OPEN) && solver.mentions(solver.base_constraint_or_self(variant), Tags::UNDEFINED)
        };
        if solver.some(ty, hides_undefined) {
            solver.map(ty, |variant| solver.base_constraint_or_self(variant))
        } else {
            ty
        }
    }

    /// `None` if the source has nothing for the element.
    pub(in crate::checker) fn raw_element(&self, pattern: PatId, element: &PatElement, source: Type) -> Option<Type> {
        let (solver, elements) = (self.solver(), self.pattern_elements(pattern));
        if source.is(Tags::ANY_LIKE | Tags::NEVER) {
            return Some(source);
        }
        if matches!(self.unit[pattern], Pat::Array(_)) {
            let at = elements.iter().position(|other| other.pat == element.pat)?;
            let known = (!element.is_rest)
                .then(|| self.policy.by_facts(self.view(), Lookup::Item { pattern, source, position: at }))
                .flatten();
            return known.or_else(|| self.destructured_item(source, at, element.is_rest));
        }
        if element.is_rest {
            return Some(self.destructured_rest(source, elements.iter().map(|other| other.key)));
        }
        let found = self.destructured_property(source, element.key);
        found.or((element.default.is_some() && solver.some(source, |variant| solver.is_object_literal(variant)))
            .then_some(Type::UNDEFINED))
    }

    fn key_type(&self, key: hir::Key) -> Type {
        match key {
            hir::Key::Computed(expr) => self.solver().regular(self.type_of(expr)),
            _ => key.name().map_or(Type::NEVER, |name| self.solver().string(name)),
        }
    }

    pub(in crate::checker) fn destructured_property(&self, source: Type, key: hir::Key) -> Option<Type> {
        let solver = self.solver();
        let found = solver.try_indexed(source, self.key_type(key), Access::Read);
        found.or_else(|| solver.may_have_unlisted_members(source).then_some(Type::unresolved(Reason::MissingMember)))
    }

    pub(in crate::checker) fn destructured_rest(&self, source: Type, taken: impl Iterator<Item = hir::Key>) -> Type {
        let omit = |source, keys| {
            self.env
                .standard
                .omit
                .map_or(Type::unresolved(Reason::MissingName), |omit| self.apply_alias(omit, &[source, keys]))
        };
        self.solver().rest_of(source, self.solver().union_of(taken.map(|key| self.key_type(key))), &omit)
    }

    pub(in crate::checker) fn destructured_item(&self, source: Type, at: usize, is_rest: bool) -> Option<Type> {
        let solver = self.solver();
        let base =
            solver.map(
                source,
                |variant| if variant.is(Tags::OPEN) { solver.base_constraint_or_self(variant) } else { variant },
            );
        if is_rest && solver.every(base, |variant| solver.is_tuple(variant)) {
            return Some(
                solver.map(base, |tuple| solver.slice_tuple(solver.tuple_elements(tuple).unwrap_or_default(), at, 0)),
            );
        }
        if !is_rest && solver.is_array_like(source) {
            return solver.try_indexed(source, solver.number(at as f64), Access::Read);
        }
        let item = solver.iterated(source, Protocol::Sync)?;
        Some(if is_rest {
            solver.array(item)
        } else {
            solver.optional_if(item, self.env.options.no_unchecked_indexed_access)
        })
    }

    /// The type that a pattern asks for, going by its shape and its defaults.
    pub(in crate::checker) fn implied_by_pattern(&self, pattern: PatId, origin: Origin) -> Type {
        let (solver, elements) = (self.solver(), self.pattern_elements(pattern));
        let implied = |element: &PatElement| match element.default {
            // A default may mention the other names of the pattern, whose types are yet to be found.
            Some(default) if origin == Origin::Pattern && !matches!(self.unit[default], Expr::Literal(_)) => Type::ANY,
            Some(default) => solver
                .optional(solver.widen(solver.widen_literal(self.pad_for_pattern(self.type_of(default), element.pat)))),
            None => self.deeper(|| self.implied_by_pattern(element.pat, origin)),
        };
        match self.unit[pattern] {
            Pat::Object(_) => {
                let flags = |element: &PatElement| {
                    if element.default.is_some() { PropertyFlags::OPTIONAL } else { PropertyFlags::empty() }
                };
                let properties = elements.iter().filter_map(|element| {
                    Some(Property::new(Key::Name(element.key.name()?), implied(element), flags(element)))
                });
                let rest = elements.iter().any(|element| element.is_rest).then_some(IndexSignature {
                    key: Type::STRING,
                    value: Type::ANY,
                    readonly: false,
                });
                solver.shape(Shape { indexes: rest.into_iter().collect(), ..Shape::of(origin, properties.collect()) })
            }
            Pat::Array(_) if elements.iter().all(|element| element.is_rest) => {
                solver.global(self.env.globals.iterable, &[Type::ANY])
            }
            Pat::Array(_) => {
                let is_needed = |element: &PatElement| {
                    !element.is_rest && element.default.is_none() && self.unit[element.pat] != Pat::Missing
                };
                let needed = elements.iter().rposition(is_needed).map_or(0, |last| last + 1);
                let arity = |at, element: &PatElement| {
                    if element.is_rest {
                        Arity::Rest
                    } else if at < needed {
                        Arity::Required
                    } else {
                        Arity::Optional
                    }
                };
                solver.tuple(
                    &elements
                        .iter()
                        .enumerate()
                        .map(|(at, element)| Element::new(implied(element), arity(at, element)))
                        .collect::<Vec<_>>(),
                    false,
                )
            }
            Pat::Name { .. } | Pat::Missing => Type::ANY,
        }
    }

    /// In `({ size = 1 } = {})`, the parameter has an optional `size` although its default has none.
    fn pad_for_pattern(&self, ty: Type, pattern: PatId) -> Type {
        let solver = self.solver();
        let implied = self.implied_by_pattern(pattern, Origin::Closed);
        if let (Some(own), Some(wanted)) = (solver.as_shape(ty), solver.as_shape(implied)) {
            let mut properties = PropertyTable::from(own.properties.clone());
            wanted
                .properties
                .iter()
                .filter(|property| property.is_optional())
                .for_each(|property| properties.add_if_absent(*property));
            for element in self.pattern_elements(pattern) {
                if let Some(property) = element.key.name().and_then(|name| properties.get_mut(Key::Name(name))) {
                    property.flags.set(PropertyFlags::OPTIONAL, property.is_optional() || element.default.is_some());
                    property.ty = self.deeper(|| self.pad_for_pattern(property.ty, element.pat));
                }
            }
            return solver.shape(Shape { properties: properties.finish(), ..own.clone() });
        }
        match (solver.tuple_elements(ty), solver.tuple_elements(implied)) {
            (Some(own), Some(wanted)) if own.len() < wanted.len() => {
                let added = wanted[own.len()..]
                    .iter()
                    .filter(|element| element.arity != Arity::Rest)
                    .map(|element| Element::new(element.ty, Arity::Optional));
                solver.tuple(&own.iter().copied().chain(added).collect::<Vec<_>>(), false)
            }
            _ => ty,
        }
    }
}
