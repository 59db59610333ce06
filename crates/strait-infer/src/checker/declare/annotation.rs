//! From types as they are written to the solver's.

use strait_hir::{
    Container, Decl, Expr, Ident, Keyword, Literal, MappedModifier, Meaning, Name, Node, Resolution, Symbol,
    SymbolFlags,
};
use strait_hir::{TupleElement, TupleElementKind, TypeParamId, TypeRef, TypeRefId, resolve_module, symbol_flags};
use strait_solver::{Arity, Aspect, ConditionalParts, Element, Key, Kind, MappedParts, Reason, Tags, Type, Value};

use crate::checker::{Checker, Slot};
use crate::entity::{Entity, Local, Owner};

pub(crate) fn literal_value(literal: Literal) -> Option<Value> {
    Some(match literal {
        Literal::Null => return None,
        Literal::Boolean(value) => Value::Boolean(value),
        Literal::Number(bits) => Value::number(f64::from_bits(bits)),
        Literal::BigInt(digits) => Value::BigInt(digits),
        Literal::String(text) => Value::String(text),
    })
}

impl Checker<'_> {
    pub(in crate::checker) fn literal_type(&self, literal: Literal) -> Type {
        literal_value(literal).map_or(Type::NULL, |value| self.solver().literal(value))
    }

    pub(in crate::checker) fn written(&self, id: TypeRefId) -> Type {
        match self.unit[id] {
            TypeRef::Keyword(keyword) => self.keyword_type(id, keyword),
            _ => self.memoized(Slot::Type(id), || self.lower_type(id)),
        }
    }

    fn keyword_type(&self, id: TypeRefId, keyword: Keyword) -> Type {
        match keyword {
            Keyword::Any => Type::ANY,
            Keyword::Unknown => Type::UNKNOWN,
            Keyword::Never => Type::NEVER,
            Keyword::Void => Type::VOID,
            Keyword::Undefined => Type::UNDEFINED,
            Keyword::Boolean => Type::BOOLEAN,
            Keyword::Number => Type::NUMBER,
            Keyword::BigInt => Type::BIGINT,
            Keyword::String => Type::STRING,
            Keyword::Symbol => self
                .parent(id)
                .filter(|&holder| self.is_well_known(holder))
                .and_then(|holder| self.unique_symbol(holder))
                .unwrap_or(Type::SYMBOL),
            Keyword::UniqueSymbol => {
                self.parent(id).and_then(|holder| self.unique_symbol(holder)).unwrap_or(Type::SYMBOL)
            }
            Keyword::Object => Type::NON_PRIMITIVE,
            Keyword::Intrinsic => Type::unresolved(Reason::Unsupported),
        }
    }

    fn lower_type(&self, id: TypeRefId) -> Type {
        let solver = self.solver();
        let all = |ids: &[TypeRefId]| ids.iter().map(|&id| self.written(id)).collect::<Vec<_>>();
        let argument = |arg| if self.is_in_alias_body(id) { self.written_lazily(arg) } else { self.written(arg) };
        let decl = || self.decl(Local::Type(id));
        match self.unit[id] {
            TypeRef::Missing => Type::unresolved(Reason::SyntaxError),
            TypeRef::Keyword(keyword) => self.keyword_type(id, keyword),
            TypeRef::Literal(literal) => self.literal_type(literal),
            TypeRef::This => self.this_param_at(id.into()).unwrap_or(Type::INVALID),
            TypeRef::Named { head, ref rest, .. }
                if rest.is_empty()
                    && let Some(param) = self.bound_param(head) =>
            {
                self.type_param(param)
            }
            TypeRef::Named { head, ref rest, ref args } => {
                let resolve = |meaning| {
                    self.resolve_path(
                        self.resolve_ident(head, if rest.is_empty() { meaning } else { Meaning::Namespace }),
                        rest,
                        meaning,
                    )
                };
                self.type_or_value(id, &resolve, args)
            }
            TypeRef::Import { specifier, ref path, ref args, is_typeof } => {
                self.imported_type(id, specifier, path, args, is_typeof)
            }
            TypeRef::Query { value, ref args } => {
                self.with_type_args(solver.regular(solver.widen(self.type_of(value))), args)
            }
            TypeRef::Array(element) => solver.array(argument(element)),
            TypeRef::Tuple(ref elements) => solver.tuple(
                &elements.iter().map(|element| self.tuple_element(element, &argument)).collect::<Vec<_>>(),
                false,
            ),
            TypeRef::Readonly(inner) => solver.with_readonly(self.written(inner), true),
            TypeRef::Keyof(operand) => solver.keyof(self.written(operand)),
            TypeRef::Union(ref members) => solver.union(&all(members)),
            TypeRef::Intersection(ref members) => solver.written_intersection(&all(members)),
            TypeRef::Indexed { object, index } => {
                let (object, index) = (self.written(object), self.written(index));
                solver
                    .try_indexed(object, index, strait_solver::Access::Type)
                    .unwrap_or(Type::unresolved(Reason::MissingMember))
            }
            TypeRef::Object(ref members) if members.is_empty() => Type::EMPTY_OBJECT,
            TypeRef::Object(_) | TypeRef::Function(_) => {
                solver.intern(Kind::Anonymous { decl: decl(), mapper: self.captures_of_type(id) })
            }
            TypeRef::Mapped(_) => solver.intern(Kind::Mapped { decl: decl(), mapper: self.captures_of_type(id) }),
            TypeRef::Conditional(_) => solver.conditional(decl(), self.captures_of_type(id)),
            TypeRef::Infer(param) => self.type_param(param),
            TypeRef::Template { ref texts, ref types } => solver.template(texts, &all(types)),
            TypeRef::Predicate { asserts, .. } => {
                if asserts {
                    Type::VOID
                } else {
                    Type::BOOLEAN
                }
            }
            TypeRef::Unit(unit) => self.ask(Entity::In(unit, Local::Annotation), Aspect::Type),
        }
    }

    pub(super) fn bound_param(&self, name: Ident) -> Option<TypeParamId> {
        self.unit[name.binding?].decls.iter().find_map(|decl| match decl {
            Decl::TypeParam(id) => Some(*id),
            _ => None,
        })
    }

    /// In JSDoc, the name of a value stands for its type.
    fn type_or_value(&self, id: TypeRefId, resolve: &dyn Fn(Meaning) -> Resolution, args: &[TypeRefId]) -> Type {
        match resolve(Meaning::Type) {
            Resolution::Missing if self.unit.is_javascript => {
                let value = self.value_type(resolve(Meaning::Value));
                let constructed = self.solver().signatures(value, strait_solver::CallKind::Construct);
                let fallback =
                    if self.is_constructor_function(value) { Type::unresolved(Reason::Unsupported) } else { value };
                constructed
                    .first()
                    .map_or(fallback, |&signature| self.solver().return_type(self.solver().erased(signature)))
            }
            Resolution::Symbol(global)
                if self.unit.is_javascript && self.is_shadowed_by_function(global, resolve(Meaning::Value)) =>
            {
                Type::unresolved(Reason::Unsupported)
            }
            resolution => self.named_type(resolution, args, self.is_in_alias_body(id)),
        }
    }

    /// A module's own `function Node() {}` is a class to it, and not the global `Node`.
    fn is_shadowed_by_function(&self, global: Symbol, value: Resolution) -> bool {
        global.container(self.db) == Container::Global
            && value
                .symbol()
                .is_some_and(|own| own != global && symbol_flags(self.db, own).contains(SymbolFlags::FUNCTION))
    }

    /// Whether a value is a plain function that assigns to `this`, as classes were written before there were any.
    fn is_constructor_function(&self, value: Type) -> bool {
        let Kind::Anonymous { decl, .. } = self.solver().kind(value) else { return false };
        assigns_to_this(self.db, decl.key, ())
    }

    fn imported_type(
        &self,
        id: TypeRefId,
        specifier: Name,
        path: &[Name],
        args: &[TypeRefId],
        is_typeof: bool,
    ) -> Type {
        let module = |meaning| resolve_module(self.db, self.id.file(self.db), specifier, meaning);
        if !is_typeof {
            return self.type_or_value(
                id,
                &|meaning| {
                    self.resolve_path(module(if path.is_empty() { meaning } else { Meaning::Namespace }), path, meaning)
                },
                args,
            );
        }
        let member = |owner: Type, name: &Name| {
            let missing = if owner.is_any_like() { owner } else { Type::unresolved(Reason::MissingMember) };
            self.solver().property_type(owner, Key::Name(*name)).unwrap_or(missing)
        };
        self.with_type_args(
            self.solver().regular(path.iter().fold(self.value_type(module(Meaning::Value)), member)),
            args,
        )
    }

    fn tuple_element(&self, element: &TupleElement, argument: &dyn Fn(TypeRefId) -> Type) -> Element {
        let (ty, arity) = match (element.kind, &self.unit[element.ty]) {
            (TupleElementKind::Required, _) => (argument(element.ty), Arity::Required),
            (TupleElementKind::Optional, _) => (argument(element.ty), Arity::Optional),
            (TupleElementKind::Rest, TypeRef::Array(each)) => (argument(*each), Arity::Rest),
            (TupleElementKind::Rest, _) => (self.written(element.ty), Arity::Variadic),
        };
        Element { ty, arity, label: element.label }
    }

    /// Whether working out an alias would work out this node too.
    fn is_in_alias_body(&self, id: TypeRefId) -> bool {
        let is_deferred =
            |node: &Node| !matches!(node, Node::Type(outer) if !matches!(self.unit[*outer], TypeRef::Mapped(_)));
        matches!(self.ancestors(id).find(is_deferred), Some(Node::Alias(_)))
    }

    /// An argument inside an alias waits if it may lead back to that alias, as in `type Tree = Leaf | Tree[]`.
    pub(super) fn written_lazily(&self, id: TypeRefId) -> Type {
        if self.may_need_alias(id) {
            self.solver().lazy(self.decl(Local::Type(id)), self.captures_of_type(id))
        } else {
            self.written(id)
        }
    }

    pub(super) fn may_need_alias(&self, id: TypeRefId) -> bool {
        match self.unit[id] {
            TypeRef::Named { head, ref rest, .. } if self.bound_param(head).is_none() => {
                let start = self.resolve_ident(head, if rest.is_empty() { Meaning::Type } else { Meaning::Namespace });
                self.resolve_path(start, rest, Meaning::Type)
                    .symbol()
                    .is_some_and(|symbol| symbol_flags(self.db, symbol).contains(SymbolFlags::TYPE_ALIAS))
            }
            TypeRef::Query { .. } | TypeRef::Import { .. } => true,
            TypeRef::Union(_)
            | TypeRef::Intersection(_)
            | TypeRef::Indexed { .. }
            | TypeRef::Conditional(_)
            | TypeRef::Keyof(_) => {
                let mut found = false;
                self.unit.for_each_child(id.into(), &mut |child| found = found || matches!(child, Node::Type(child) if strait_solver::with_stack(|| self.may_need_alias(child))));
                found
            }
            _ => false,
        }
    }

    pub(super) fn written_parts(&self, id: TypeRefId) -> Type {
        let solver = self.solver();
        let lazy = |part| solver.lazy(self.decl(Local::Type(part)), strait_solver::Mapper::EMPTY);
        let modifier = |modifier| match modifier {
            MappedModifier::Keep => None,
            MappedModifier::Add => Some(true),
            MappedModifier::Remove => Some(false),
        };
        solver.intern(match &self.unit[id] {
            TypeRef::Conditional(conditional) => Kind::ConditionalParts(Box::new(ConditionalParts {
                check: self.written(conditional.check),
                extends: self.written(conditional.extends),
                then: lazy(conditional.then),
                otherwise: lazy(conditional.otherwise),
                inferred: self.type_params(&conditional.inferred).into(),
            })),
            TypeRef::Mapped(mapped) => {
                let (keys, source) = self.keys_and_source(self.unit[mapped.param].constraint);
                Kind::MappedParts(Box::new(MappedParts {
                    param: self.type_param(mapped.param),
                    keys,
                    rename: mapped.name.map(|name| self.written(name)),
                    value: mapped.value.map_or(Type::ANY, lazy),
                    source,
                    readonly: modifier(mapped.readonly),
                    optional: modifier(mapped.optional),
                }))
            }
            _ => return Type::ABSENT,
        })
    }

    /// What a mapped type ranges over, and the type that those are the keys of.
    fn keys_and_source(&self, constraint: Option<TypeRefId>) -> (Type, Option<Type>) {
        let solver = self.solver();
        let Some(constraint) = constraint else { return (Type::unresolved(Reason::SyntaxError), None) };
        if let TypeRef::Keyof(operand) = self.unit[constraint] {
            let source = self.written(operand);
            return (solver.intern(Kind::Keyof(source)), Some(source));
        }
        let keys = self.written(constraint);
        let bound = if keys.is(Tags::PARAM) { solver.constraint(keys).unwrap_or(keys) } else { keys };
        (keys, if let Kind::Keyof(source) = solver.kind(bound) { Some(*source) } else { None })
    }

    pub(super) fn alias_with_body(&self, id: TypeRefId) -> Type {
        let Some(Node::Alias(alias)) = self.parent(id) else { return Type::ABSENT };
        let Some(symbol) = self.own_symbol(self.unit[alias].binding) else { return Type::ABSENT };
        let decl = Entity::Instance(Owner::Symbol(symbol)).decl(self.db);
        self.solver()
            .intern(Kind::Alias { decl, args: self.solver().list(&self.type_params(&self.unit[alias].type_params)) })
    }

    /// `ABSENT` for an intrinsic.
    pub(super) fn alias_type(&self, alias: strait_hir::AliasId, decl: strait_solver::Decl) -> Type {
        let alias = &self.unit[alias];
        let body = self.written(alias.ty);
        let takes_name = match self.unit[alias.ty] {
            TypeRef::Keyword(Keyword::Intrinsic) => return Type::ABSENT,
            TypeRef::Union(_) | TypeRef::Intersection(_) => body.is(Tags::COMPOSITE),
            TypeRef::Array(_) | TypeRef::Readonly(_) => true,
            TypeRef::Tuple(ref elements) => {
                !elements.is_empty()
                    && elements.iter().all(|element| {
                        element.kind != TupleElementKind::Rest || matches!(self.unit[element.ty], TypeRef::Array(_))
                    })
            }
            TypeRef::Named { head, ref rest, ref args } => {
                let start = self.resolve_ident(head, if rest.is_empty() { Meaning::Type } else { Meaning::Namespace });
                let named = self.resolve_path(start, rest, Meaning::Type).symbol().filter(|_| !body.is(Tags::PARAM));
                // Only an alias can hand an argument on, and those of a class may have to wait.
                let hands_on = |named| {
                    symbol_flags(self.db, named).contains(SymbolFlags::TYPE_ALIAS)
                        && args.iter().any(|&arg| self.written(arg) == body)
                };
                named.is_some_and(|named| self.renames(decl, named, body) && !hands_on(named))
            }
            TypeRef::Indexed { .. } => body.is(Tags::UNION),
            _ => false,
        };
        if takes_name { self.solver().with_alias(body, decl, &self.type_params(&alias.type_params)) } else { body }
    }

    /// Whether `result`, an instance of the generic type `named`, goes by the name of the alias that stands for it.
    fn renames(&self, alias: strait_solver::Decl, named: Symbol, result: Type) -> bool {
        let (solver, entity) = (self.solver(), Entity::Instance(Owner::Symbol(named)));
        if !symbol_flags(self.db, named).contains(SymbolFlags::TYPE_ALIAS) {
            return result.is(Tags::OBJECT);
        }
        let is_local = |symbol: Symbol| matches!(symbol.container(self.db), Container::Block(..));
        if solver.resolve_list(entity.decl(self.db), Aspect::TypeParams).is_empty()
            || Entity::of(alias).symbol().is_some_and(is_local) && !is_local(named)
        {
            return false;
        }
        // An alias that picks or maps a type hands it on with the name that it has.
        let body = self.ask(entity, Aspect::Type);
        result.is(Tags::UNION | Tags::CONDITIONAL) || !body.is(Tags::OPEN) && !solver.maps_parameter(body)
    }

    /// The type of the symbol that a constant or a read-only property is declared to be.
    pub(super) fn unique_symbol(&self, holder: Node) -> Option<Type> {
        let (decl, name) = match holder {
            Node::Declarator(id) => {
                let strait_hir::Pat::Name { name, binding } = self.unit[self.unit[id].pat] else { return None };
                let entity = self
                    .top_level_symbol(binding)
                    .map_or(Entity::In(self.id, Local::Pat(self.unit[id].pat)), Entity::Value);
                (Some(entity.decl(self.db)), name)
            }
            Node::Member(id) => {
                ((!self.is_well_known(holder)).then(|| self.decl(Local::Member(id))), self.unit[id].key.name()?)
            }
            _ => return None,
        };
        Some(self.solver().intern(Kind::UniqueSymbol { decl, name }))
    }

    /// Whether a node declares a property of the global `Symbol`.
    fn is_well_known(&self, node: Node) -> bool {
        matches!(self.parent(node), Some(Node::Interface(owner)) if self.unit[owner].name == "SymbolConstructor")
    }

    /// Whether an expression is `Symbol(...)` or `Symbol.for(...)`.
    pub(in crate::checker) fn makes_symbol(&self, expr: strait_hir::ExprId) -> bool {
        let Expr::Call(call) = &self.unit[expr] else { return false };
        let callee = match self.unit[call.callee] {
            Expr::Property { object, name, .. } if name == "for" => object,
            _ => call.callee,
        };
        matches!(self.unit[callee], Expr::Ident(Ident { name, binding: None }) if name == "Symbol")
            && self.type_of(expr) == Type::SYMBOL
    }
}

/// Whether the function that an entity is has an assignment to `this`. A query, so as not to depend on all its code.
#[salsa::tracked(returns(copy))]
fn assigns_to_this(db: &dyn strait_db::Db, key: u64, _: ()) -> bool {
    let declared = match Entity::from_key(key) {
        entity @ Entity::In(id, _) if !entity.exists_in(strait_hir::unit(db, id)) => Vec::new(),
        Entity::In(id, Local::Function(function)) => vec![(id, strait_hir::Decl::Function(function))],
        Entity::In(id, Local::Overloads(binding)) => {
            strait_hir::unit(db, id)[binding].decls.iter().map(|&decl| (id, decl)).collect()
        }
        entity => {
            let all = entity.symbol().map_or(&[][..], |symbol| strait_hir::declarations(db, symbol));
            all.iter().map(|found| (found.unit, found.decl)).collect()
        }
    };
    declared.into_iter().any(|(id, decl)| {
        matches!(decl, strait_hir::Decl::Function(function) if !strait_hir::unit(db, id)[function].this_assignments.is_empty())
    })
}
