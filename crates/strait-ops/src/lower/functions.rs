//! Functions and top levels.

use std::sync::Arc;

use strait_hir::{
    Decl, Expr, FunctionId, FunctionKind, FunctionRef, JsxTag, MemberKind, Modifiers, Name, Node, Pat, StmtId, StmtKind,
};
use strait_models::Sort;
use strait_syntax::ensure_stack;

use super::places::Binding;
use super::{Frame, Lowerer};
use crate::*;

impl Lowerer<'_> {
    pub(super) fn top_level(&mut self, statements: &[StmtId]) {
        let root = self.frame.id;
        self.ops.functions.push(root);
        let scope = self.unit.top_level_scope();
        for (binding, _) in self.unit.bindings.iter().filter(|(_, it)| Some(it.scope) == scope) {
            self.variable(binding);
        }
        self.block(statements);
        self.note_exports();
        let frame = std::mem::replace(&mut self.frame, Frame::new(root, root));
        self.finish(frame, BodyKind::TopLevel, |_| {});
    }

    /// Lowers a function that stands in the current one.
    pub(super) fn function(&mut self, function: FunctionRef) -> FuncId {
        let FunctionRef::Inline(inline) = function else { return self.id_of(function).unwrap_or(self.frame.id) };
        let id = self.name_function(inline);
        let held_by = self.held_by(inline);
        ensure_stack(|| self.function_body(id, inline, held_by));
        id
    }

    /// Gives a function its identity. A declaration has it before its body is lowered.
    pub(super) fn name_function(&mut self, function: FunctionId) -> FuncId {
        if let Some(&known) = self.functions.get(&function) {
            return known;
        }
        let id = self.child(self.unit[function].name.unwrap_or_else(|| self.name_of_holder(function)));
        self.functions.insert(function, id);
        id
    }

    fn holder_of(&self, function: FunctionId) -> Option<Node> {
        match self.unit.parent(function.into())? {
            node @ Node::Expr(_) => self.unit.parent(node),
            node => Some(node),
        }
    }

    fn name_of_holder(&self, function: FunctionId) -> Name {
        let named = match self.holder_of(function) {
            Some(Node::Member(member)) => return self.unit[member].key.name().unwrap_or_default(),
            Some(Node::Declarator(it)) if let Pat::Name { name, .. } = self.unit[self.unit[it].pat] => return name,
            Some(Node::Expr(holder)) => match self.unit[holder] {
                Expr::Call(ref call) => call.callee,
                Expr::Assign { target, .. } => target,
                _ => holder,
            },
            _ => return Name::default(),
        };
        match self.unit[named] {
            Expr::Ident(ident) => ident.name,
            Expr::Property { name, .. } => name,
            _ => Name::default(),
        }
    }

    fn held_by(&mut self, function: FunctionId) -> HeldBy {
        let element = |member| self.unit.parent(self.unit.parent(member)?);
        match self.holder_of(function) {
            Some(Node::Expr(holder)) if let Expr::Call(call) = &self.unit[holder] => match self.unit[call.callee] {
                Expr::Function(_) => HeldBy::Other,
                Expr::Property { object, name, .. } => HeldBy::Call(Term::Member(Arc::new(self.term(object)), name)),
                _ => HeldBy::Call(self.term(call.callee)),
            },
            Some(node @ Node::Member(member))
                if let Some(Node::Expr(element)) = element(node)
                    && matches!(&self.unit[element], Expr::Jsx(it) if matches!(it.tag, JsxTag::Intrinsic(_))) =>
            {
                self.unit[member].key.name().map_or(HeldBy::Other, HeldBy::Attribute)
            }
            _ => HeldBy::Other,
        }
    }

    pub(super) fn function_body(&mut self, id: FuncId, function: FunctionId, held_by: HeldBy) {
        let data = &self.unit[function];
        self.functions.insert(function, id);
        if data.body == strait_hir::Body::None {
            return;
        }
        let is_arrow = matches!(data.kind, FunctionKind::Arrow | FunctionKind::StaticBlock);
        let mut frame = Frame::new(id, if is_arrow { self.frame.this } else { id });
        frame.class = self.frame.class.filter(|_| is_arrow);
        let outer = self.enter(frame);
        let parameters = self.parameters(function);
        if data.kind == FunctionKind::Constructor && !self.calls_super(function) {
            self.initialize_fields(function.into());
        }
        match data.body {
            strait_hir::Body::Block(block) => self.statement(block),
            strait_hir::Body::Expr(value) => self.give_back(Some(value), value.into()),
            strait_hir::Body::None => {}
        }
        let nothing = self.undefined(Lack::NoResult, function);
        self.emit(Op::Return(nothing), function);
        let declared = self.annotation(data.returns);
        let frame = std::mem::replace(&mut self.frame, outer);
        let kind = match data.kind {
            FunctionKind::Constructor => BodyKind::Constructor,
            _ if is_arrow => BodyKind::Arrow,
            _ => BodyKind::Function,
        };
        let is_placeholder = self.is_placeholder(data.body);
        self.finish(frame, kind, |body| {
            body.pace = match data.modifiers {
                it if it.contains(Modifiers::GENERATOR) => Pace::Generator,
                it if it.contains(Modifiers::ASYNC) => Pace::Async,
                _ => Pace::Sync,
            };
            body.is_variadic = data.uses_arguments || parameters.len() < data.params.len();
            (body.parameters, body.is_placeholder, body.held_by) = (parameters, is_placeholder, held_by);
            if declared != Term::Unknown {
                body.result = declared;
            }
        });
    }

    /// Gives back the frame that was current.
    pub(super) fn enter(&mut self, frame: Frame) -> Frame {
        self.ops.functions.push(frame.id);
        std::mem::replace(&mut self.frame, frame)
    }

    pub(super) fn finish(&mut self, frame: Frame, kind: BodyKind, complete: impl FnOnce(&mut Body)) {
        let Frame { id, mut ops, mut sites, mut locals, .. } = frame;
        locals.shrink_to_fit();
        ops.shrink_to_fit();
        sites.shrink_to_fit();
        let mut body = Body {
            kind,
            pace: Pace::Sync,
            ops,
            labels: frame.labels,
            locals,
            parameters: Vec::new(),
            is_variadic: false,
            this: frame.this,
            is_strict: self.is_strict,
            is_javascript: self.unit.is_javascript,
            is_placeholder: false,
            result: frame.result.unwrap_or_default(),
            held_by: HeldBy::Other,
        };
        complete(&mut body);
        body.parameters.shrink_to_fit();
        self.ops.bodies.insert(id, (Arc::new(body), sites));
    }

    fn parameters(&mut self, function: FunctionId) -> Vec<Parameter> {
        let data = &self.unit[function];
        let mut parameters = Vec::new();
        for (position, &id) in (0..).zip(&data.params) {
            let parameter = &self.unit[id];
            let binding = if let Pat::Name { binding, .. } = self.unit[parameter.pat] { Some(binding) } else { None };
            let declared = self.annotation(parameter.ty);
            let is_rest = parameter.modifiers.contains(Modifiers::REST);
            // With `arguments`, its count or its elements may stand guard over the parameters.
            let op = match (is_rest, data.uses_arguments) {
                (true, _) => Op::Unknown(Some(Sort::Array)),
                (false, true) => Op::Unknown(None),
                (false, false) => Op::Parameter(position),
            };
            let given = self.emit(op, parameter.pat);
            let value = self.or_default(given, parameter.init);
            self.bind(parameter.pat, value, Term::Unknown, Binding::Parameter);
            let variable = binding.map(|binding| self.variable(binding));
            if let Some(definition) = variable.and_then(|it| self.ops.tables.definitions.get_mut(&it)) {
                definition.declared = declared.clone();
            }
            self.frame.parameters.push(binding);
            if !is_rest && !data.uses_arguments {
                let is_required = !self.unit.is_javascript
                    && !parameter.modifiers.contains(Modifiers::OPTIONAL)
                    && parameter.ty.is_some_and(|ty| self.excludes_absence(ty));
                parameters.push(Parameter { variable, declared, is_required });
            }
        }
        parameters
    }

    fn calls_super(&self, function: FunctionId) -> bool {
        let mut inside =
            self.unit[function].exprs.clone().map(|raw| &self.unit[strait_hir::ExprId::from_raw(raw.into())]);
        inside.any(|expr| matches!(expr, Expr::Call(call) if self.unit[call.callee] == Expr::Super))
    }

    fn is_placeholder(&self, body: strait_hir::Body) -> bool {
        let is_constant = |value| match &self.unit[self.unwrapped(value)] {
            Expr::Ident(ident) => ident.name == "undefined",
            Expr::Object(members) => members.is_empty(),
            Expr::Array(elements) => elements.is_empty(),
            expr => matches!(expr, Expr::Literal(_)),
        };
        match body {
            strait_hir::Body::Expr(value) => is_constant(value),
            strait_hir::Body::Block(block) if let StmtKind::Block(all) = &self.unit[block].kind => {
                all.iter().all(|&statement| match self.unit[statement].kind {
                    StmtKind::Return(value) => value.is_none_or(is_constant),
                    StmtKind::Throw(_) | StmtKind::Empty => true,
                    _ => false,
                })
            }
            _ => false,
        }
    }

    /// Defines the functions that a list of statements declares, which have their values before any of them runs.
    pub(super) fn hoist(&mut self, statements: &[StmtId]) {
        for &statement in statements {
            let StmtKind::Function(function) = self.unit[statement].kind else { continue };
            if self.unit[function].body == strait_hir::Body::None {
                continue;
            }
            let id = self.name_function(function);
            if let Some(binding) = self.binding_of_function(function) {
                let variable = self.variable(binding);
                self.define(variable, Term::Function(id));
            }
        }
    }

    fn binding_of_function(&mut self, function: FunctionId) -> Option<strait_hir::BindingId> {
        let unit = self.unit;
        let declared = self.function_bindings.get_or_insert_with(|| {
            let decls = unit.bindings.iter().flat_map(|(id, it)| it.decls.iter().map(move |&decl| (decl, id)));
            decls.filter_map(|(decl, id)| if let Decl::Function(it) = decl { Some((it, id)) } else { None }).collect()
        });
        declared.get(&function).copied()
    }

    /// The function of a member, unless it is a field.
    pub(super) fn function_of_member(kind: MemberKind) -> Option<FunctionRef> {
        match kind {
            MemberKind::Method(function)
            | MemberKind::Getter(function)
            | MemberKind::Setter(function)
            | MemberKind::Constructor(function) => Some(function),
            _ => None,
        }
    }
}
