//! Declaring names, and binding their uses.
//!
//! A use may come before its declaration, so uses are noted on the way and bound together at the end.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Lowerer, next_id};
use crate::source_map::Span;
use crate::*;

pub(super) struct Scopes {
    details: ArenaMap<ScopeId, ScopeDetails>,
    uses: Vec<Use>,
}

#[derive(Clone, Copy)]
struct ScopeDetails {
    /// Where a `var` in this scope belongs.
    var_scope: ScopeId,
    /// For a function, the first use and the first binding of its body. Earlier uses do not see later bindings.
    body_start: Option<(usize, BindingId)>,
}

struct Use {
    node: UseNode,
    name: Name,
    scope: ScopeId,
    meaning: Meaning,
}

enum UseNode {
    Expr(ExprId),
    Type(TypeRefId),
}

impl Scopes {
    pub(super) fn new(root: ScopeId) -> Scopes {
        let details = [(root, ScopeDetails { var_scope: root, body_start: None })].into_iter().collect();
        Scopes { details, uses: Vec::new() }
    }

    pub(super) fn reserve(&mut self, uses: usize) {
        self.uses.reserve(uses);
    }

    pub(super) fn var_scope(&self, scope: ScopeId) -> ScopeId {
        self.details[scope].var_scope
    }
}

impl Lowerer<'_> {
    /// Runs `lower`, and then leaves every scope that it entered.
    pub(super) fn scoped<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope;
        let result = lower(self);
        self.scope = outer;
        result
    }

    pub(super) fn in_new_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.enter_scope();
            lower(this)
        })
    }

    pub(super) fn new_scope(&mut self) -> ScopeId {
        let scope = self.unit.scopes.alloc(Scope { parent: Some(self.scope), names: FxHashMap::default() });
        let var_scope = self.scopes.var_scope(self.scope);
        self.scopes.details.insert(scope, ScopeDetails { var_scope, body_start: None });
        scope
    }

    pub(super) fn enter_scope(&mut self) {
        self.scope = self.new_scope();
    }

    pub(super) fn enter_function_scope(&mut self) {
        self.enter_scope();
        self.scopes.details[self.scope].var_scope = self.scope;
    }

    pub(super) fn start_function_body(&mut self) {
        self.scopes.details[self.scope].body_start = Some((self.scopes.uses.len(), next_id(&self.unit.bindings)));
    }

    pub(super) fn bind(&mut self, name: Name, decl: Decl) -> BindingId {
        self.bind_in(self.scope, name, decl)
    }

    pub(super) fn bind_in(&mut self, scope: ScopeId, name: Name, decl: Decl) -> BindingId {
        let bindings = &mut self.unit.bindings;
        let new = || bindings.alloc(Binding { name, scope, decls: SmallVec::new(), expandos: Vec::new() });
        let binding = *self.unit.scopes[scope].names.entry(name).or_insert_with(new);
        self.unit.bindings[binding].decls.push(decl);
        binding
    }

    /// Whether a name has been declared around here so far.
    pub(super) fn is_bound(&self, name: Name) -> bool {
        self.unit.scopes_from(self.scope).any(|scope| self.unit[scope].names.contains_key(&name))
    }

    pub(super) fn add_ident(&mut self, name: Name, span: Span) -> ExprId {
        let id = self.add_expr(Expr::Ident(Ident { name, binding: None }), span);
        self.scopes.uses.push(Use { node: UseNode::Expr(id), name, scope: self.scope, meaning: Meaning::Value });
        id
    }

    pub(super) fn add_named_type(
        &mut self,
        name: Name,
        rest: Box<[Name]>,
        args: Box<[TypeRefId]>,
        span: Span,
    ) -> TypeRefId {
        let meaning = if rest.is_empty() { Meaning::Type } else { Meaning::Namespace };
        let id = self.add_type(TypeRef::Named { head: Ident { name, binding: None }, rest, args }, span);
        self.scopes.uses.push(Use { node: UseNode::Type(id), name, scope: self.scope, meaning });
        id
    }

    pub(super) fn bind_uses(&mut self) {
        if self.unit.bindings.is_empty() {
            return;
        }
        let mut visible = VisibleNames::default();
        for (position, it) in std::mem::take(&mut self.scopes.uses).into_iter().enumerate() {
            visible.move_to(&self.unit, it.scope);
            let found = visible.bindings(it.name).find(|&id| {
                let binding = &self.unit[id];
                let body_start = self.scopes.details[binding.scope].body_start;
                !body_start.is_some_and(|(first_use, first_binding)| position < first_use && id >= first_binding)
                    && binding.decls.iter().any(|&decl| self.may_mean(decl, it.meaning))
            });
            match it.node {
                UseNode::Expr(id) => {
                    if let Expr::Ident(ident) = &mut self.unit.exprs[id] {
                        ident.binding = found;
                    }
                }
                UseNode::Type(id) => {
                    if let TypeRef::Named { head, .. } = &mut self.unit.types[id] {
                        head.binding = found;
                    }
                }
            }
        }
    }

    /// What an import or a namespace means is not known here. Name resolution looks further if it has to.
    fn may_mean(&self, decl: Decl, meaning: Meaning) -> bool {
        match decl {
            Decl::Import(_) | Decl::Enum(_) => true,
            Decl::Variable(_) | Decl::Function(_) | Decl::EnumMember(_) | Decl::Expr(_) => meaning == Meaning::Value,
            Decl::Interface(_) | Decl::TypeAlias(_) | Decl::TypeParam(_) => meaning == Meaning::Type,
            Decl::Class(_) => meaning != Meaning::Namespace,
            Decl::Namespace => meaning != Meaning::Type,
            Decl::Item(item) => root_decl(item.kind(self.db)).is_some_and(|decl| self.may_mean(decl, meaning)),
        }
    }
}

/// The names in sight from one scope. Uses come in source order, so following them costs no more than the nesting does.
#[derive(Default)]
struct VisibleNames {
    open: Vec<ScopeId>,
    innermost: FxHashMap<Name, Option<BindingId>>,
    shadowed: ArenaMap<BindingId, BindingId>,
}

impl VisibleNames {
    fn move_to(&mut self, unit: &Unit, target: ScopeId) {
        let mut to_open: SmallVec<[ScopeId; 8]> = SmallVec::new();
        let mut next = Some(target);
        // A scope is made after those around it, so the later of two is not their common ancestor.
        while next != self.open.last().copied() {
            if let Some(scope) = next.filter(|_| next > self.open.last().copied()) {
                to_open.push(scope);
                next = unit[scope].parent;
            } else if let Some(closed) = self.open.pop() {
                for (&name, &binding) in &unit[closed].names {
                    self.innermost.insert(name, self.shadowed.remove(binding));
                }
            }
        }
        for &scope in to_open.iter().rev() {
            self.open.push(scope);
            for (&name, &binding) in &unit[scope].names {
                if let Some(Some(outer)) = self.innermost.insert(name, Some(binding)) {
                    self.shadowed.insert(binding, outer);
                }
            }
        }
    }

    /// Innermost first.
    fn bindings(&self, name: Name) -> impl Iterator<Item = BindingId> {
        let innermost = self.innermost.get(&name).copied().flatten();
        std::iter::successors(innermost, |&binding| self.shadowed.get(binding).copied())
    }
}
