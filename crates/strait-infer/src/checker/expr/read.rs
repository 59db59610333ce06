//! Reads of variables: which declared type the flow starts from.

use strait_flow::{Container, FlowId, Path};
use strait_hir::{
    AssignOp, BinaryOp, BindingId, Decl, DeclaratorId, DeclaratorKind, Expr, ExprId, FunctionKind, Ident, Meaning,
};
use strait_hir::{MemberKind, Modifiers, Node, PatId, Resolution, StmtKind, SymbolFlags, UnitKind, symbol_flags};
use strait_solver::{Kind, Mapper, Marks, Origin, Property, PropertyFlags, Shape, Tags, Type, Values};

use super::Usage;
use crate::checker::narrow::{Scope, Subject};
use crate::checker::{Checker, Extension};
use crate::entity::Local;
use crate::queries;

/// A read whose type follows the flow.
pub(crate) struct Read {
    pub subject: Subject,
    pub at: FlowId,
    /// The type has no `undefined`, so one in the flow type means that nothing may have been assigned.
    pub needs_assignment: bool,
}

impl Checker<'_> {
    pub(super) fn ident_type(&self, expr: ExprId, ident: Ident) -> Type {
        let declared = self.declared_ident(expr, ident);
        let usage = self.usage(expr);
        if usage != Usage::Read && !self.is_assignable_name(ident) {
            return Type::INVALID;
        }
        if usage == Usage::Write {
            let declared = self.finish_auto(declared);
            return if self.is_self_arithmetic(expr) { self.solver().base_of_literal(declared) } else { declared };
        }
        let ty = match self.variable_read(expr, ident, declared) {
            Some(read) => self.read_type(expr, &read),
            None => self.finish_auto(declared),
        };
        if usage == Usage::Update && !self.is_logical_target(expr) { self.solver().base_of_literal(ty) } else { ty }
    }

    pub(in crate::checker) fn is_logical_target(&self, expr: ExprId) -> bool {
        matches!(self.parent(expr), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::Assign { op: AssignOp::Logical(_), .. }))
    }

    /// Whether `target = a + b`, or the like, is as good as `target += b`.
    pub(in crate::checker) fn is_self_arithmetic(&self, target: ExprId) -> bool {
        use BinaryOp::*;
        let Some(Node::Expr(parent)) = self.parent(target) else { return false };
        let Expr::Assign { op: AssignOp::Plain, value, .. } = self.unit[parent] else { return false };
        matches!(
            self.unit[value],
            Expr::Binary {
                op: Add
                    | Subtract
                    | Multiply
                    | Divide
                    | Remainder
                    | Power
                    | ShiftLeft
                    | ShiftRight
                    | ShiftRightUnsigned,
                ..
            }
        )
    }

    pub(in crate::checker) fn variable_pat(&self, binding: BindingId) -> Option<PatId> {
        self.unit[binding].decls.iter().find_map(|decl| if let Decl::Variable(pat) = decl { Some(*pat) } else { None })
    }

    pub(in crate::checker) fn local_variable(&self, ident: Ident) -> Option<(PatId, DeclaratorId)> {
        let pat = self.variable_pat(ident.binding?)?;
        Some((pat, self.declarator_of(pat)?))
    }

    fn outer_flags(&self, ident: Ident) -> SymbolFlags {
        match self.resolve_ident(ident, Meaning::Value) {
            Resolution::Symbol(symbol) => symbol_flags(self.db, symbol),
            Resolution::Property(..) => SymbolFlags::CONST,
            _ => SymbolFlags::empty(),
        }
    }

    fn is_assignable_name(&self, ident: Ident) -> bool {
        match self.local_variable(ident) {
            Some((_, declarator)) => self.unit[declarator].kind != DeclaratorKind::Const,
            None => self.outer_flags(ident).intersects(SymbolFlags::VAR | SymbolFlags::LET),
        }
    }

    /// The type of a name before narrowing, which may be an automatic one.
    pub(in crate::checker) fn declared_ident(&self, expr: ExprId, ident: Ident) -> Type {
        let solver = self.solver();
        let Some(binding) = ident.binding else {
            return match ident.name.as_str() {
                "undefined" => Type::UNDEFINED,
                "module" | "exports" if let Some(ty) = self.common_js_variable(ident) => ty,
                "arguments" if self.resolve_ident(ident, Meaning::Value) == Resolution::Missing => {
                    solver.global(self.env.standard.arguments, &[])
                }
                _ => self.value_type(self.resolve_ident(ident, Meaning::Value)),
            };
        };
        let is_top_level = Some(self.unit[binding].scope) == self.unit.top_level_scope();
        match (self.local_variable(ident), &*self.unit[binding].decls) {
            (Some((_, declarator)), _)
                if is_top_level
                    && self.is_auto_at_top_level(declarator)
                    && let Some(auto) = self.auto_type(declarator) =>
            {
                auto
            }
            (Some((pat, id)), _)
                if !is_top_level
                    || self.policy.extends(Extension::OwnTopLevel)
                        && self.unit[id].ty.is_none()
                        && self.unit[id].kind != DeclaratorKind::Var =>
            {
                self.correlated_type(expr, pat).unwrap_or_else(|| self.pat_type(pat))
            }
            (Some((pat, _)), _) if let Some(correlated) = self.correlated_type(expr, pat) => correlated,
            (None, [Decl::Function(function), ..]) if !is_top_level => {
                let local = if self.unit[*function].kind == FunctionKind::Expression {
                    Local::Function(*function)
                } else {
                    Local::Overloads(binding)
                };
                solver.intern(Kind::Anonymous {
                    decl: self.decl(local),
                    mapper: self.captures_around((*function).into()),
                })
            }
            _ => self.value_type(self.resolve_ident(ident, Meaning::Value)),
        }
    }

    /// The type of `module` or `exports`, unless the file declares them or is no CommonJS module.
    fn common_js_variable(&self, ident: Ident) -> Option<Type> {
        let is_declared = |symbol: strait_hir::Symbol| symbol.container(self.db) != strait_hir::Container::Global;
        if !self.unit.is_javascript || self.resolve_ident(ident, Meaning::Value).symbol().is_some_and(is_declared) {
            return None;
        }
        let solver = self.solver();
        let exports = match strait_hir::resolve_own_exports(self.db, self.id.file(self.db))? {
            Resolution::Symbol(symbol) if ident.name == "module" => {
                solver.lazy(crate::entity::Entity::Value(symbol).decl(self.db), Mapper::EMPTY)
            }
            exports => self.value_type(exports),
        };
        // The host gives `module` more properties.
        let module = || {
            solver.shape(Shape::of(
                Origin::Partial,
                vec![Property::new("exports".into(), exports, PropertyFlags::empty())],
            ))
        };
        Some(if ident.name == "module" { module() } else { exports })
    }

    fn is_auto_at_top_level(&self, id: DeclaratorId) -> bool {
        self.unit[id].ty.is_none()
            && !matches!(self.parent(id), Some(Node::Stmt(stmt)) if matches!(self.unit[stmt].kind, StmtKind::ForEach { .. }))
    }

    /// `None` if nothing in the flow can change the declared type.
    pub(in crate::checker) fn variable_read(&self, expr: ExprId, ident: Ident, declared: Type) -> Option<Read> {
        if declared.is_unresolved() || ident.binding.is_none() && ident.name == "undefined" {
            return None;
        }
        let (solver, graph) = (self.solver(), self.graph());
        let (path, at) = (graph.paths.of(expr)?, self.flow_at(expr)?);
        let declared = self.narrowable_type(expr, declared);
        let is_auto = declared == Type::AUTO || solver.evolving_element(declared).is_some();
        let Some((pat, id)) = self.local_variable(ident) else { return self.outer_read(expr, ident, declared, at) };
        let declarator = &self.unit[id];
        let home = graph.at_pat(pat).map_or(Container::TopLevel, |node| graph.container(node));
        let is_outer = graph.container(at) != home && !self.runs_in_place(at, home);
        let is_asserted =
            matches!(self.parent(expr), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::NonNull { .. }));
        let follows_static_block = !is_outer && ident.binding.is_some_and(|it| self.follows_static_block(expr, it));
        if follows_static_block && (is_auto || declared.is(Tags::UNION)) {
            let subject = Subject::assigned(path, Type::unresolved(strait_solver::Reason::Unsupported));
            return Some(Read { subject, at, needs_assignment: false });
        }
        let is_given = matches!(declarator.kind, DeclaratorKind::Parameter | DeclaratorKind::Catch)
            || declarator.modifiers.intersects(Modifiers::DEFINITE | Modifiers::AMBIENT);
        let follows_initializer = declarator.kind != DeclaratorKind::Var
            && !self.is_bare(id)
            && u32::from(expr.into_raw()) >= declarator.exprs.start
            && !self.is_in_case(id);
        let starts_assigned = is_given
            || is_asserted && !is_auto
            || follows_initializer
            || follows_static_block
            || self.is_in_method_name(expr)
            || declarator.ty.is_none() && declared.has(Marks::UNRESOLVED)
            || graph.at_expr(expr).is_none()
            || is_outer && !ident.binding.is_some_and(|binding| self.is_never_assigned(binding))
            || !is_auto && (!self.is_strict() || declared.is(Tags::TOP | Tags::VOID));
        if starts_assigned && !is_auto && !declared.is(Tags::UNION) && !graph.is_tested(path) {
            return None;
        }
        let initial = match starts_assigned {
            true if declarator.kind == DeclaratorKind::Parameter && self.parent(pat) == Some(id.into()) => {
                self.after_default(id, declared)
            }
            true => declared,
            false if is_auto => Type::UNDEFINED,
            false => solver.optional(declared),
        };
        let crosses_closures = match declarator.kind {
            DeclaratorKind::Const => !is_auto,
            _ => {
                graph.container(at) != home
                    && self.is_mutable_local(id, ident)
                    && self.is_past_last_write(path, pat, expr)
            }
        };
        let scope = if crosses_closures { Scope::UpTo(home) } else { Scope::OwnFunction };
        let exposure = (!crosses_closures).then(|| self.policy.exposure(self.view(), expr, declared)).flatten();
        let subject = Subject { path, declared, initial, starts_assigned, scope, exposure };
        Some(Read { subject, at, needs_assignment: !starts_assigned && !is_auto && initial != declared })
    }

    /// Whether a declaration stands right in a `case`, so that a later case sees it without having run it.
    pub(in crate::checker) fn is_in_case(&self, id: DeclaratorId) -> bool {
        matches!(self.ancestors(id).nth(1), Some(Node::Stmt(outer)) if matches!(self.unit[outer].kind, StmtKind::Switch { .. }))
    }

    /// The computed name of a method counts as part of that method.
    fn is_in_method_name(&self, expr: ExprId) -> bool {
        let holder = self.holders(expr.into()).next().map(|it| it.0);
        matches!(holder, Some(Node::Member(member)) if matches!(self.unit[member].kind, MemberKind::Method(_) | MemberKind::Getter(_) | MemberKind::Setter(_)))
    }

    /// Whether a variable is declared with no value.
    pub(in crate::checker) fn is_bare(&self, id: DeclaratorId) -> bool {
        self.unit[id].init.is_none()
            && !matches!(self.parent(id), Some(Node::Stmt(stmt)) if matches!(self.unit[stmt].kind, StmtKind::ForEach { .. }))
    }

    /// A default takes `undefined` out of a parameter, unless the default may be that itself.
    fn after_default(&self, id: DeclaratorId, declared: Type) -> Type {
        let solver = self.solver();
        match self.unit[id].init {
            Some(init) if self.is_strict() && solver.mentions(declared, Tags::UNDEFINED) => {
                let default =
                    self.memoized_or(crate::checker::Slot::Effect(init), Type::UNDEFINED, || self.type_of(init));
                if solver.mentions(default, Tags::UNDEFINED) {
                    declared
                } else {
                    solver.keep(declared, Values::UNDEFINED.others())
                }
            }
            _ => declared,
        }
    }

    /// A read of a variable that another unit declares.
    fn outer_read(&self, expr: ExprId, ident: Ident, declared: Type, at: FlowId) -> Option<Read> {
        let graph = self.graph();
        let path = graph.paths.of(expr)?;
        let may_be_captured =
            ident.binding.is_none() && declared.is(Tags::UNION | Tags::UNKNOWN | Tags::ANY) && self.is_closure_unit();
        let flags = self.outer_flags(ident);
        let follows_flow = flags.intersects(SymbolFlags::VARIABLE | SymbolFlags::EXPORTED_VALUE)
            || graph.is_tested(path) && self.is_imported(ident);
        if !follows_flow {
            return None;
        }
        let is_unassigned = ident.binding.is_none()
            && flags.contains(SymbolFlags::LET)
            && self.is_strict()
            && !declared.is(Tags::TOP | Tags::VOID)
            && {
                let is_asserted = matches!(self.parent(expr), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::NonNull { .. }));
                let mut outer_units = std::iter::successors(self.id.parent(self.db), |unit| unit.parent(self.db));
                !is_asserted
                    && graph.at_expr(expr).is_some()
                    && outer_units.any(|unit| {
                        unit.kind(self.db) != UnitKind::Class && queries::is_never_assigned(self.db, unit, ident.name)
                    })
            };
        let captured =
            may_be_captured.then(|| self.asker.take(queries::captured_type(self.db, self.id, ident.name))).flatten();
        let is_doubtful =
            ident.binding.is_none() && declared.is(Tags::UNION | Tags::UNKNOWN) && flags.contains(SymbolFlags::CONST);
        let captured =
            captured.or_else(|| is_doubtful.then(|| self.policy.captured(self.view(), ident.name)).flatten());
        let initial = if is_unassigned { self.solver().optional(declared) } else { captured.unwrap_or(declared) };
        let has_alias = || declared.is(Tags::UNION | Tags::UNKNOWN) && !self.outer_aliases(path).is_empty();
        if initial == declared
            && !graph.is_mentioned(path)
            && !has_alias()
            && !self.policy.may_know(self.view(), expr, declared)
        {
            return None;
        }
        let is_constant = flags.contains(SymbolFlags::CONST) || captured.is_some();
        let scope = if is_constant { Scope::UpTo(Container::TopLevel) } else { Scope::OwnFunction };
        Some(Read {
            subject: Subject {
                path,
                declared,
                initial,
                starts_assigned: !is_unassigned,
                scope,
                exposure: (!is_constant).then(|| self.policy.exposure(self.view(), expr, declared)).flatten(),
            },
            at,
            needs_assignment: is_unassigned && initial != declared,
        })
    }

    /// An import is narrowed like a constant, even if it is a class or a function.
    fn is_imported(&self, ident: Ident) -> bool {
        self.resolve_ident(ident, Meaning::Value).symbol().is_some_and(|symbol| {
            let declared = strait_hir::declarations(self.db, symbol).first();
            symbol.container(self.db) != strait_hir::Container::Global
                && declared.is_some_and(|first| first.unit.file(self.db) != self.id.file(self.db))
        })
    }

    fn is_closure_unit(&self) -> bool {
        let is_top_level = self.id.parent(self.db).is_some_and(|parent| parent.kind(self.db) != UnitKind::Class);
        matches!(self.unit.root, strait_hir::Root::Function(function) if is_top_level && self.unit[function].kind != FunctionKind::Declaration)
    }

    /// What a top-level variable is known to be inside a function that is a unit of its own.
    pub(crate) fn type_captured_by(&self, closure: strait_hir::UnitId, name: strait_hir::Name) -> Option<Type> {
        let graph = self.graph();
        let binding = self.unit.top_level_binding(name)?;
        let ident = Ident { name, binding: Some(binding) };
        let (pat, id) = self.local_variable(ident)?;
        let place = std::iter::once(self.unit.holder_of(closure)?)
            .chain(self.ancestors(self.unit.holder_of(closure)?))
            .find_map(|node| if let Node::Expr(expr) = node { Some(expr) } else { None })?;
        let path = graph.paths.find(Path::Local(binding))?;
        if self.unit[id].kind != DeclaratorKind::Const
            && !(self.is_mutable_local(id, ident) && self.is_past_last_write(path, pat, place))
        {
            return None;
        }
        let auto = self.auto_type(id).filter(|&auto| auto == Type::AUTO && self.is_auto_at_top_level(id));
        let declared = auto.unwrap_or_else(|| self.value_type(self.resolve_ident(ident, Meaning::Value)));
        let subject = Subject::assigned(path, declared);
        Some(self.finish_auto(self.model_at(&subject, graph.at_expr(place)?).ty))
    }

    pub(super) fn read_type(&self, expr: ExprId, read: &Read) -> Type {
        let solver = self.solver();
        let ty = self.model_of_read(expr, read).ty;
        if read.needs_assignment && solver.has_variant(ty, Type::UNDEFINED) {
            return read.subject.declared;
        }
        let is_asserted = || matches!(self.parent(expr), Some(Node::Expr(parent)) if matches!(self.unit[parent], Expr::NonNull { .. }));
        match solver.evolving_element(ty) {
            Some(_) if self.grows_array(expr) => solver.array(Type::ANY),
            _ if ty.is(Tags::NULLISH | Tags::UNION)
                && solver.every(ty, |variant| variant.is(Tags::NULLISH))
                && is_asserted() =>
            {
                self.finish_auto(read.subject.declared)
            }
            _ if read.subject.declared == Type::AUTO && is_asserted() => solver.non_nullish(self.finish_auto(ty)),
            _ => self.finish_auto(ty),
        }
    }

    /// Where the flow is at an expression. One inside a type has that of the statement or function around it.
    pub(in crate::checker) fn flow_at(&self, expr: ExprId) -> Option<FlowId> {
        let graph = self.graph();
        graph.at_expr(expr).or_else(|| {
            self.ancestors(expr).find_map(|node| match node {
                Node::Stmt(stmt) => Some(graph.at_stmt(stmt)),
                Node::Expr(outer) => graph.at_expr(outer).map(Some),
                Node::Function(id) if self.unit[id].body != strait_hir::Body::None => {
                    Some(graph.function(id).map(|flow| flow.entry))
                }
                Node::Function(_) => Some(None),
                _ => None,
            })?
        })
    }

    /// Whether the code at `node` is that of `container`, or of async functions that it calls in place.
    pub(in crate::checker) fn runs_in_place(&self, node: FlowId, container: Container) -> bool {
        let graph = self.graph();
        match *graph.kind(graph.start(node)) {
            strait_flow::FlowKind::Start { container: own, .. } if own == container => true,
            strait_flow::FlowKind::Start { container: Container::Function(function), outer: Some(outer) } => {
                self.immediate_call(function).is_some() && self.runs_in_place(outer, container)
            }
            _ => false,
        }
    }

    /// A generic type is read as its constraint where that lets a test narrow it.
    pub(super) fn narrowable_type(&self, expr: ExprId, ty: Type) -> Type {
        let solver = self.solver();
        if !ty.has(Marks::PARAMS) {
            return ty;
        }
        let ty = if let Kind::NoInfer(inner) = solver.kind(ty) { *inner } else { ty };
        let has_union_constraint = |part: &Type| {
            part.is(Tags::INSTANTIABLE) && solver.base_constraint_or_self(*part).is(Tags::UNION | Tags::NULLISH)
        };
        if !solver.some(ty, |variant| solver.conjuncts(&variant).iter().any(has_union_constraint)) {
            return ty;
        }
        let is_looked_into = match self.parent(expr) {
            Some(Node::Expr(parent)) => match self.unit[parent] {
                Expr::Property { .. } => true,
                Expr::Call(ref call) => call.callee == expr,
                Expr::Element { object, index, .. } if object == expr => {
                    let is_never_null = |variant: Type| {
                        solver
                            .conjuncts(&variant)
                            .iter()
                            .any(|&part| part.is(Tags::INSTANTIABLE) && !self.is_nullable(part))
                    };
                    !(solver.some(ty, is_never_null) && solver.is_generic_index(self.type_of(index)))
                }
                _ => false,
            },
            _ => false,
        };
        // The rest of a generic object is generic too.
        let has_rest = matches!(self.parent(expr), Some(Node::Declarator(id)) if self.pattern_elements(self.unit[id].pat).iter().any(|element| element.is_rest));
        let context = || if has_rest { self.expected_without_patterns(expr) } else { self.expected_type(expr) };
        // An argument that type parameters are inferred from stays as generic as it is.
        let feeds_inference =
            || !self.is_underway(crate::checker::Slot::Expr(expr)) && self.inference_around(expr).is_some();
        // A closure may be expected to be what it is itself inferred to be, which says nothing.
        let is_concrete = |context: Type| context != crate::checker::CIRCULAR && !solver.is_generic(context);
        if is_looked_into || !feeds_inference() && context().is_some_and(is_concrete) {
            return solver.map(ty, |variant| solver.base_constraint_or_self(variant));
        }
        ty
    }
}
