//! Type parameters: their identity, their bounds, and which of them a declaration captures.

use strait_hir::{
    Container, TypeParamId, TypeRef, TypeRefId, UnitId, UnitKind, declarations, symbol_flags, unit, unit_symbol,
};
use strait_hir::{
    Decl, Expr, FunctionRef, Meaning, MemberKind, Modifiers, Node, Resolution, Root, Symbol, SymbolFlags,
    TupleElementKind,
};
use strait_solver::{Aspect, Kind, List, Mapper, ParamFlags, Type, with_stack};

use crate::checker::Checker;
use crate::entity::{Entity, Local, Owner};

impl Checker<'_> {
    pub(super) fn type_params(&self, ids: &[TypeParamId]) -> Vec<Type> {
        ids.iter().map(|&id| self.type_param(id)).collect()
    }

    pub(super) fn type_param(&self, id: TypeParamId) -> Type {
        let shared = self.parent(id).and_then(|holder| match self.owner_of(holder)? {
            Owner::Symbol(symbol) => Some((symbol, self.params_declared_by(holder).iter().position(|&own| own == id)?)),
            Owner::Class(..) => None,
        });
        let entity = shared.map_or(Entity::In(self.id, Local::TypeParam(id)), |(symbol, index)| {
            Entity::SharedParam(symbol, index as u32)
        });
        self.solver().param(entity.decl(self.db))
    }

    pub(super) fn param_of_enclosing_class(&self, class: UnitId, id: TypeParamId) -> Type {
        let index = param_position(self.db, class, id);
        let entity = unit_symbol(self.db, class)
            .map_or(Entity::In(class, Local::TypeParam(id)), |symbol| Entity::SharedParam(symbol, index));
        self.solver().param(entity.decl(self.db))
    }

    /// The class or interface that a node is.
    pub(in crate::checker) fn owner_of(&self, node: Node) -> Option<Owner> {
        match node {
            Node::Class(class) => Some(self.class_owner(class)),
            Node::Interface(id) => self.own_symbol(self.unit[id].binding).map(Owner::Symbol),
            _ => None,
        }
    }

    /// The class that this unit is a member of.
    pub(in crate::checker) fn enclosing_class_unit(&self) -> Option<Owner> {
        let class = self.id.parent(self.db).filter(|parent| parent.kind(self.db) == UnitKind::Class)?;
        unit_symbol(self.db, class).map(Owner::Symbol)
    }

    pub(in crate::checker) fn this_param(&self, owner: Owner) -> Type {
        self.solver().param(Entity::This(owner).decl(self.db))
    }

    pub(super) fn this_param_at(&self, node: Node) -> Option<Type> {
        Some(self.this_param(
            self.ancestors(node).find_map(|holder| self.owner_of(holder)).or_else(|| self.enclosing_class_unit())?,
        ))
    }

    fn params_declared_by(&self, node: Node) -> &[TypeParamId] {
        match node {
            Node::Function(id) => &self.unit[id].type_params,
            Node::Class(id) => &self.unit[id].type_params,
            Node::Interface(id) => &self.unit[id].type_params,
            Node::Alias(id) => &self.unit[id].type_params,
            Node::Type(id) => match &self.unit[id] {
                TypeRef::Mapped(mapped) => std::slice::from_ref(&mapped.param),
                TypeRef::Conditional(conditional) => &conditional.inferred,
                _ => &[],
            },
            _ => &[],
        }
    }

    /// The parameters in scope around a node, outermost first.
    pub(super) fn outer_params(&self, node: Node) -> Vec<Type> {
        let mut groups: Vec<Vec<Type>> = Vec::new();
        for (holder, inner) in self.holders(node).filter(|(holder, _)| !matches!(holder, Node::Stmt(_))) {
            let mut group = self.type_params(self.params_declared_by(holder));
            group.extend(self.owner_of(holder).map(|owner| self.this_param(owner)));
            // A `@type` for the whole function is where adopted parameters come from.
            if let Node::Function(function) = holder
                && self.unit[function].declared_as.map(Node::Type) != Some(inner)
            {
                group.extend(self.solver().items(self.adopted_type_params(function)));
            }
            groups.extend((!group.is_empty()).then_some(group));
        }
        if let Some(class) = self.enclosing_class_unit() {
            groups.push(self.solver().items(List(self.ask(Entity::Instance(class), Aspect::TypeParams))).to_vec());
        }
        groups.into_iter().rev().flatten().collect()
    }

    pub(in crate::checker) fn identity(&self, params: &[Type]) -> Mapper {
        self.solver().mapper(params, params)
    }

    /// For something whose type is inferred, and so may mention any parameter in scope.
    pub(in crate::checker) fn captures_around(&self, node: Node) -> Mapper {
        self.identity(&self.outer_params(node))
    }

    pub(super) fn captures_of_type(&self, id: TypeRefId) -> Mapper {
        match self.parent(id) {
            Some(Node::Alias(_)) => self.captures_around(id.into()),
            _ => self.captures_of(&[id.into()]),
        }
    }

    /// The outer parameters that the written types in `nodes` mention. Leaving out the rest makes more instances equal.
    pub(super) fn captures_of(&self, nodes: &[Node]) -> Mapper {
        let mut outer = nodes.first().map_or_else(Vec::new, |&first| self.outer_params(first));
        let mut mentioned = Vec::new();
        // A JSDoc type depends on every `@template` around it, as in tsc, where that settles them earlier in a call.
        let may_drop = !outer.is_empty() && !self.unit.is_javascript;
        if may_drop && nodes.iter().all(|&node| self.find_params(node, &mut mentioned)) {
            outer.retain(|param| mentioned.contains(param));
        }
        self.identity(&outer)
    }

    /// `false` if the node may depend on parameters that it does not name.
    fn find_params(&self, node: Node, found: &mut Vec<Type>) -> bool {
        match node {
            Node::Type(id) => match self.unit[id] {
                TypeRef::Query { value, .. } if self.may_be_local(value) => return false,
                TypeRef::This | TypeRef::Infer(_) => found.push(self.written(id)),
                TypeRef::Named { head, .. } if self.bound_param(head).is_some() => found.push(self.written(id)),
                TypeRef::Named { head, .. } if head.binding.is_some() || self.enclosing_class_unit().is_some() => {
                    match self.resolve_ident(head, Meaning::Type) {
                        Resolution::ClassTypeParam(..) => found.push(self.written(id)),
                        Resolution::Symbol(symbol) if matches!(symbol.container(self.db), Container::Block(..)) => {
                            return false;
                        }
                        _ => {}
                    }
                }
                _ => {}
            },
            Node::Function(id) if self.unit[id].returns.is_none() && self.unit[id].body != strait_hir::Body::None => {
                return false;
            }
            Node::Member(id) if matches!(self.unit[id].kind, MemberKind::Method(strait_hir::FunctionRef::Unit(_))) => {
                return false;
            }
            Node::Stmt(_) => return true,
            Node::Expr(_) => {
                return !matches!(self.parent(node), Some(Node::Declarator(id)) if self.unit[id].ty.is_none());
            }
            _ => {}
        }
        let mut is_complete = true;
        self.unit.for_each_child(node, &mut |child| {
            is_complete = is_complete && with_stack(|| self.find_params(child, found))
        });
        is_complete
    }

    /// Of a member of a top-level class. Any other parameter can get into its type only by way of another member.
    pub(super) fn class_params_named_by(&self, member: Local) -> Option<Type> {
        let start = match (member, &self.unit.root) {
            (Local::Result(id), &Root::Function(root)) if id == root && self.enclosing_class_unit().is_some() => {
                id.into()
            }
            (Local::Member(id), &Root::Class(class)) if self.parent(id) == Some(class.into()) => {
                match self.unit[id].kind {
                    MemberKind::Property { init, .. } => Node::Expr(init?),
                    _ => return None,
                }
            }
            _ => return None,
        };
        let (mut left, mut named): (Vec<Node>, Vec<Type>) = (vec![start], Vec::new());
        while let Some(node) = left.pop() {
            match node {
                Node::Type(id) if let TypeRef::Named { head, .. } = self.unit[id] => {
                    let is_of_class =
                        || matches!(self.resolve_ident(head, Meaning::Type), Resolution::ClassTypeParam(..));
                    named.extend((self.bound_param(head).is_some() || is_of_class()).then(|| self.written(id)));
                }
                Node::Expr(id) if let Expr::Function(FunctionRef::Unit(unit)) = self.unit[id] => {
                    let inner = self.ask(Entity::root_result(unit), Aspect::NamedParams).present()?;
                    named.extend(self.solver().items(List(inner)));
                }
                Node::Member(id)
                    if !matches!(self.unit[id].kind, MemberKind::Property { .. } | MemberKind::Spread(_)) =>
                {
                    return None;
                }
                _ => {}
            }
            self.unit.for_each_child(node, &mut |child| left.push(child));
        }
        Some(self.solver().list(&named).0)
    }

    fn may_be_local(&self, mut value: strait_hir::ExprId) -> bool {
        while let strait_hir::Expr::Property { object, .. } = self.unit[value] {
            value = object;
        }
        !matches!(self.unit[value], strait_hir::Expr::Ident(ident) if ident.binding.is_none_or(|binding| Some(self.unit[binding].scope) == self.unit.top_level_scope()))
    }

    pub(super) fn params_of(&self, owner: Owner) -> Type {
        let mut params = Vec::new();
        for declaration in self.declarations_of(owner) {
            let node = match declaration.decl {
                _ if strait_hir::is_plainly_not_generic(self.db, declaration.unit) => continue,
                Decl::Class(id) => Node::Class(id),
                Decl::Interface(id) => Node::Interface(id),
                Decl::TypeAlias(id) => {
                    return self.in_unit(declaration.unit, |checker| {
                        checker.solver().list(&checker.type_params(&checker.unit[id].type_params)).0
                    });
                }
                _ => continue,
            };
            let own = self.in_unit(declaration.unit, |checker| {
                [checker.outer_params(node), checker.type_params(checker.params_declared_by(node))].concat()
            });
            if own.len() > params.len() {
                params = own;
            }
        }
        params.push(self.this_param(owner));
        self.solver().list(&params).0
    }

    /// Where a shared parameter is written.
    pub(super) fn shared_declarations(&self, symbol: Symbol, index: u32) -> Vec<(UnitId, TypeParamId)> {
        let written = |declaration: &strait_hir::Declaration| match declaration.decl {
            Decl::Class(id) => unit(self.db, declaration.unit)[id].type_params.get(index as usize),
            Decl::Interface(id) => unit(self.db, declaration.unit)[id].type_params.get(index as usize),
            _ => None,
        };
        declarations(self.db, symbol)
            .iter()
            .filter_map(|declaration| Some((declaration.unit, *written(declaration)?)))
            .collect()
    }

    /// The default of a class's or interface's parameter, left for later if it may lead back to an alias.
    pub(super) fn lazy_default(&self, param: Type, earlier: Mapper) -> Option<Type> {
        let Kind::Param { decl, .. } = *self.solver().kind(param) else { return None };
        let Entity::SharedParam(symbol, index) = Entity::of(decl) else { return None };
        let names_alias = |(unit, id): (UnitId, TypeParamId)| {
            self.in_unit(unit, |checker| {
                checker.unit[id].default.is_some_and(|default| checker.may_need_alias(default))
            })
        };
        self.shared_declarations(symbol, index).into_iter().any(names_alias).then(|| self.solver().lazy(decl, earlier))
    }

    pub(super) fn param_aspect(&self, entity: Entity, aspect: Aspect) -> Type {
        match (entity, aspect) {
            (Entity::This(owner), Aspect::Constraint) => self.ask(Entity::Instance(owner), Aspect::Type),
            (Entity::This(_), Aspect::Flags) => self.solver().intern(Kind::ParamFlags(ParamFlags::THIS)),
            (Entity::In(_, Local::TypeParam(id)), _) => self.written_param_aspect(id, aspect),
            (Entity::SharedParam(symbol, index), _) => {
                let answers = self
                    .shared_declarations(symbol, index)
                    .into_iter()
                    .map(|(unit, id)| self.in_unit(unit, |checker| checker.written_param_aspect(id, aspect)));
                answers.into_iter().find_map(Type::present).unwrap_or(Type::ABSENT)
            }
            _ => Type::ABSENT,
        }
    }

    fn written_param_aspect(&self, id: TypeParamId, aspect: Aspect) -> Type {
        let (solver, param) = (self.solver(), &self.unit[id]);
        match aspect {
            Aspect::Constraint => match param.constraint.map(|constraint| self.written(constraint)) {
                Some(Type::ANY) if !matches!(self.parent(id), Some(Node::Type(_))) => Type::UNKNOWN,
                written => written.or_else(|| self.implied_constraint(id)).unwrap_or(Type::ABSENT),
            },
            Aspect::Default | Aspect::Type => param.default.map_or(Type::ABSENT, |default| self.written(default)),
            Aspect::TypeParams => {
                solver.list(&self.type_params(self.parent(id).map_or(&[], |holder| self.params_declared_by(holder)))).0
            }
            Aspect::Flags => {
                let mut flags = ParamFlags::empty();
                flags.set(ParamFlags::HAS_DEFAULT, param.default.is_some());
                for (modifier, flag) in [
                    (Modifiers::CONST, ParamFlags::CONST),
                    (Modifiers::IN, ParamFlags::IN),
                    (Modifiers::OUT, ParamFlags::OUT),
                ] {
                    flags.set(flag, param.modifiers.contains(modifier));
                }
                if flags.is_empty() { Type::ABSENT } else { solver.intern(Kind::ParamFlags(flags)) }
            }
            _ => Type::ABSENT,
        }
    }

    /// The constraint that an `infer` has from its place.
    fn implied_constraint(&self, id: TypeParamId) -> Option<Type> {
        let solver = self.solver();
        let Node::Type(infer) = self.parent(id)? else { return None };
        let any_array = || solver.array(Type::UNKNOWN);
        match self.parent(infer)? {
            Node::Declarator(param) => self.unit[param].modifiers.contains(Modifiers::REST).then(any_array),
            Node::TypeParam(_) => {
                Some(solver.any_key()).filter(|_| matches!(self.ancestors(infer).nth(1), Some(Node::Type(_))))
            }
            Node::Type(holder) => match &self.unit[holder] {
                TypeRef::Tuple(elements) => elements
                    .iter()
                    .any(|element| element.ty == infer && element.kind == TupleElementKind::Rest)
                    .then(any_array),
                TypeRef::Template { .. } => Some(Type::STRING),
                TypeRef::Named { head, rest, args } => {
                    let start =
                        self.resolve_ident(*head, if rest.is_empty() { Meaning::Type } else { Meaning::Namespace });
                    let symbol = self.resolve_path(start, rest, Meaning::Type).symbol()?;
                    let is_generic = symbol_flags(self.db, symbol)
                        .intersects(SymbolFlags::CLASS | SymbolFlags::INTERFACE | SymbolFlags::TYPE_ALIAS);
                    let params =
                        solver.items(List(self.ask(Entity::Instance(Owner::Symbol(symbol)), Aspect::TypeParams)));
                    let constraint = solver
                        .constraint(*params.get(args.iter().position(|&arg| arg == infer)?).filter(|_| is_generic)?)?;
                    let given: Vec<Type> = args.iter().map(|&arg| self.written(arg)).collect();
                    Some(solver.instantiate(constraint, solver.mapper(params, &given)))
                        .filter(|&bound| bound != self.type_param(id))
                }
                _ => None,
            },
            _ => None,
        }
    }
}

#[salsa::tracked(returns(copy))]
fn param_position(db: &dyn strait_db::Db, class: UnitId, id: TypeParamId) -> u32 {
    let unit = unit(db, class);
    let Root::Class(root) = unit.root else { return 0 };
    unit[root].type_params.iter().position(|&own| own == id).unwrap_or(0) as u32
}
