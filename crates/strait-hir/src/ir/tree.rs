//! A unit's nodes as a tree.

use std::sync::OnceLock;

use la_arena::{Arena, Idx, RawIdx};

use super::*;

impl Unit {
    /// The node that directly holds `node`.
    pub fn parent(&self, node: Node) -> Option<Node> {
        self.parents.0.get_or_init(|| Box::new(self.find_parents())).get(node).copied().flatten()
    }

    /// Calls `visit` on each node directly inside `node`, in source order.
    pub fn for_each_child(&self, node: Node, visit: &mut dyn FnMut(Node)) {
        let mut visit = Visitor(visit);
        match node {
            Node::Expr(id) => {
                if !self.assigned_types.is_empty() {
                    visit.all(self.assigned_types.get(&id));
                }
                visit.expr(&self[id]);
            }
            Node::Stmt(id) => visit.stmt(&self[id].kind),
            Node::Pat(id) => visit.pat(&self[id]),
            Node::Declarator(id) => {
                let it = &self[id];
                visit.all(&it.decorators).one(it.pat).all(&it.ty).all(&it.init);
            }
            Node::Type(id) if self.repeated_infers.contains(&id) => {}
            Node::Type(id) => visit.ty(&self[id]),
            Node::TypeParam(id) => _ = visit.all(&self[id].constraint).all(&self[id].default),
            Node::Function(id) => visit.function(&self[id]),
            Node::Class(id) => {
                let it = &self[id];
                visit.all(&it.decorators).all(&it.type_params).all(&it.extends).all(&it.extends_args);
                visit.all(&it.implements).all(&it.members);
            }
            Node::Interface(id) => _ = visit.all(&self[id].type_params).all(&self[id].extends).all(&self[id].members),
            Node::Alias(id) => _ = visit.all(&self[id].type_params).one(self[id].ty),
            Node::Enum(id) => _ = visit.all(&self[id].members),
            Node::Member(id) => visit.member(&self[id]),
        }
    }

    /// The nodes with no parent.
    pub fn root_nodes(&self) -> Vec<Node> {
        match self.root {
            Root::Statements { ref body, .. } => body.iter().map(|&stmt| stmt.into()).collect(),
            Root::Function(id) => vec![id.into()],
            Root::Class(id) => vec![id.into()],
            Root::Interface(id) => vec![id.into()],
            Root::TypeAlias(id) => vec![id.into()],
            Root::Enum(id) => vec![id.into()],
            Root::Annotation(id) => vec![id.into()],
            Root::Gone => Vec::new(),
        }
    }

    fn find_parents(&self) -> NodeTable<Option<Node>> {
        let mut parents = NodeTable::filled(self, None);
        for node in self.nodes() {
            self.for_each_child(node, &mut |child| parents.set(child, Some(node)));
        }
        parents
    }
}

/// Found on first use, as most units of a library are never asked. They follow from the rest, so they compare equal.
#[derive(Debug, Default)]
pub(crate) struct Parents(OnceLock<Box<NodeTable<Option<Node>>>>);

impl PartialEq for Parents {
    fn eq(&self, _: &Parents) -> bool {
        true
    }
}

impl Eq for Parents {}

macro_rules! node_kinds {
    ($($variant:ident($id:ident) in $arena:ident,)*) => {
        /// A value for each node of a unit.
        #[derive(Debug, Default)]
        pub(crate) struct NodeTable<T> {
            $($arena: Vec<T>,)*
        }

        impl<T: Clone + Default> NodeTable<T> {
            fn filled(unit: &Unit, value: T) -> Self {
                NodeTable { $($arena: vec![value.clone(); unit.$arena.len()],)* }
            }

            pub(crate) fn compact(&mut self) {
                $(self.$arena = self.$arena.as_slice().to_vec();)*
            }

            pub(crate) fn map(&self, change: impl Fn(&T) -> T) -> Self {
                NodeTable { $($arena: self.$arena.iter().map(&change).collect(),)* }
            }

            pub(crate) fn get(&self, node: Node) -> Option<&T> {
                match node {
                    $(Node::$variant(id) => self.$arena.get(position(id)),)*
                }
            }

            #[inline]
            pub(crate) fn set(&mut self, node: Node, value: T) {
                let (values, at) = match node {
                    $(Node::$variant(id) => (&mut self.$arena, position(id)),)*
                };
                if at < values.len() {
                    values[at] = value;
                } else {
                    values.resize(at, T::default());
                    values.push(value);
                }
            }
        }

        impl Unit {
            /// Gives back the room that the arenas grew into, about a third of a lowered program's memory.
            pub(crate) fn compact(&mut self) {
                $(compact(&mut self.$arena);)*
                compact(&mut self.scopes);
                compact(&mut self.bindings);
            }

            /// Every node, arena by arena.
            pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
                std::iter::empty()$(.chain(ids(self.$arena.len()).map(Node::$variant)))*
            }
        }

        $(impl From<$id> for Node {
            fn from(id: $id) -> Node {
                Node::$variant(id)
            }
        })*
    };
}

node_kinds! {
    Expr(ExprId) in exprs,
    Stmt(StmtId) in stmts,
    Pat(PatId) in pats,
    Declarator(DeclaratorId) in declarators,
    Type(TypeRefId) in types,
    TypeParam(TypeParamId) in type_params,
    Function(FunctionId) in functions,
    Class(ClassId) in classes,
    Interface(InterfaceId) in interfaces,
    Alias(AliasId) in aliases,
    Enum(EnumId) in enums,
    Member(MemberId) in members,
}

impl<T: Default> NodeTable<T> {
    pub(crate) fn with_room_for_code(exprs: usize, stmts: usize) -> Self {
        NodeTable { exprs: Vec::with_capacity(exprs), stmts: Vec::with_capacity(stmts), ..NodeTable::default() }
    }
}

/// Copies, since an allocator asked to shrink a block by less than half may leave it as it is.
fn compact<T>(arena: &mut Arena<T>) {
    let grown = std::mem::replace(arena, Arena::with_capacity(arena.len()));
    arena.alloc_many(grown.into_iter().map(|(_, value)| value));
}

fn position<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}

fn ids<T>(count: usize) -> impl Iterator<Item = Idx<T>> {
    (0..count as u32).map(|raw| Idx::from_raw(RawIdx::from_u32(raw)))
}

struct Visitor<'a>(&'a mut dyn FnMut(Node));

impl Visitor<'_> {
    fn one(&mut self, node: impl Into<Node>) -> &mut Self {
        (self.0)(node.into());
        self
    }

    fn all<'n, N: Into<Node> + Copy + 'n>(&mut self, nodes: impl IntoIterator<Item = &'n N>) -> &mut Self {
        nodes.into_iter().fold(self, |visitor, &node| visitor.one(node))
    }

    fn key(&mut self, key: Key) -> &mut Self {
        if let Key::Computed(expr) = key { self.one(expr) } else { self }
    }

    fn expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Missing
            | Expr::Omitted
            | Expr::Ident(_)
            | Expr::This
            | Expr::Super
            | Expr::Literal(_)
            | Expr::Regex(_)
            | Expr::TemplateStrings
            | Expr::Function(FunctionRef::Unit(_))
            | Expr::Require(_)
            | Expr::JsxText
            | Expr::PrivateName(_)
            | Expr::NewTarget
            | Expr::ImportMeta => self,
            Expr::Template { values: exprs, .. } | Expr::Array(exprs) | Expr::Import { args: exprs, .. } => {
                self.all(exprs)
            }
            Expr::Object(members) => self.all(members),
            Expr::Spread(value)
            | Expr::Property { object: value, .. }
            | Expr::Unary { operand: value, .. }
            | Expr::Update(value, _)
            | Expr::Await(value)
            | Expr::AsConst(value)
            | Expr::NonNull { value, .. } => self.one(*value),
            Expr::Function(FunctionRef::Inline(function)) => self.one(*function),
            Expr::Class(class) => self.one(*class),
            Expr::Element { object: left, index: right, .. }
            | Expr::Binary { left, right, .. }
            | Expr::Logical { left, right, .. }
            | Expr::Assign { target: left, value: right, .. } => self.one(*left).one(*right),
            Expr::Call(call) => self.one(call.callee).all(&call.type_args).all(&call.args),
            Expr::Jsx(jsx) => {
                if let JsxTag::Component(tag) = jsx.tag {
                    self.one(tag);
                }
                self.all(&jsx.type_args).one(jsx.attributes)
            }
            Expr::Conditional { test, then, otherwise } => self.all([test, then, otherwise]),
            Expr::Yield { value, .. } => self.all(value),
            Expr::Cast { value, ty } | Expr::Satisfies { value, ty } => self.one(*value).one(*ty),
            Expr::Instantiate { value, type_args } => self.one(*value).all(type_args),
        };
    }

    fn stmt(&mut self, stmt: &StmtKind) {
        match stmt {
            StmtKind::Empty | StmtKind::Debugger | StmtKind::Item(_) | StmtKind::Break(_) | StmtKind::Continue(_) => {
                self
            }
            StmtKind::Expr(expr) | StmtKind::Export(expr) | StmtKind::Throw(expr) => self.one(*expr),
            StmtKind::Variables(declarators) => self.all(declarators),
            StmtKind::Function(function) => self.one(*function),
            StmtKind::Class(class) => self.one(*class),
            StmtKind::Enum(id) => self.one(*id),
            StmtKind::TypeDeclaration(node) => self.one(*node),
            StmtKind::Block(body) => self.all(body),
            StmtKind::If { test, then, otherwise } => self.one(*test).one(*then).all(otherwise),
            StmtKind::While { test: head, body } | StmtKind::With { object: head, body } => self.one(*head).one(*body),
            StmtKind::DoWhile { body, test } => self.one(*body).one(*test),
            StmtKind::For { init, test, update, body } => self.all(init).all(test).all(update).one(*body),
            StmtKind::ForEach { target, source, body, .. } => {
                match *target {
                    ForTarget::Declaration(declarator) => self.one(declarator),
                    ForTarget::Expr(expr) => self.one(expr),
                };
                self.one(*source).one(*body)
            }
            StmtKind::Switch { subject, cases } => {
                cases.iter().fold(self.one(*subject), |visitor, case| visitor.all(&case.test).all(&case.body))
            }
            StmtKind::Try { body, catch, finally } => {
                self.one(*body);
                if let Some(catch) = catch {
                    self.all(&catch.param).one(catch.body);
                }
                self.all(finally)
            }
            StmtKind::Return(value) => self.all(value),
            StmtKind::Labeled { body, .. } => self.one(*body),
        };
    }

    fn pat(&mut self, pat: &Pat) {
        if let Pat::Object(elements) | Pat::Array(elements) = pat {
            for element in elements {
                self.key(element.key).one(element.pat).all(&element.default);
            }
        }
    }

    fn ty(&mut self, ty: &TypeRef) {
        match ty {
            TypeRef::Missing | TypeRef::Keyword(_) | TypeRef::Literal(_) | TypeRef::This | TypeRef::Unit(_) => self,
            TypeRef::Named { args: types, .. }
            | TypeRef::Import { args: types, .. }
            | TypeRef::Union(types)
            | TypeRef::Intersection(types)
            | TypeRef::Template { types, .. } => self.all(types),
            TypeRef::Query { value, args } => self.one(*value).all(args),
            TypeRef::Array(ty) | TypeRef::Readonly(ty) | TypeRef::Keyof(ty) => self.one(*ty),
            TypeRef::Tuple(elements) => self.all(elements.iter().map(|element| &element.ty)),
            TypeRef::Indexed { object, index } => self.all([object, index]),
            TypeRef::Object(members) => self.all(members),
            TypeRef::Function(function) => self.one(*function),
            TypeRef::Mapped(mapped) => self.one(mapped.param).all(&mapped.name).all(&mapped.value),
            TypeRef::Conditional(it) => self.all([&it.check, &it.extends, &it.then, &it.otherwise]),
            TypeRef::Infer(param) => self.one(*param),
            TypeRef::Predicate { ty, .. } => self.all(ty),
        };
    }

    fn function(&mut self, function: &Function) {
        self.all(&function.type_params).all(&function.this).all(&function.params).all(&function.returns);
        self.all(&function.declared_as).all(&function.overloads);
        match function.body {
            Body::None => self,
            Body::Block(block) => self.one(block),
            Body::Expr(expr) => self.one(expr),
        };
    }

    fn member(&mut self, member: &Member) {
        self.all(&member.decorators).key(member.key);
        match member.kind {
            MemberKind::Property { ty, init } => self.all(&ty).all(&init),
            MemberKind::ParameterProperty { .. } => self,
            MemberKind::Method(function)
            | MemberKind::Getter(function)
            | MemberKind::Setter(function)
            | MemberKind::Constructor(function)
            | MemberKind::StaticBlock(function) => match function {
                FunctionRef::Inline(function) => self.one(function),
                FunctionRef::Unit(_) => self,
            },
            MemberKind::CallSignature(function) | MemberKind::ConstructSignature(function) => self.one(function),
            MemberKind::Index { key, value } => self.one(key).one(value),
            MemberKind::Spread(expr) => self.one(expr),
        };
    }
}
