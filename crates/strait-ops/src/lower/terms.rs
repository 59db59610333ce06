//! Filling the tables: terms for expressions and annotations, and the members that assignments declare.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use strait_hir::{
    AssignOp, BinaryOp, Decl, Expr, ExprId, Keyword, Literal, LogicalOp, MemberId, MemberKind, Name, Node, TypeRef,
    TypeRefId, UnitKind,
};
use strait_models::is_group_of_methods;

use super::Lowerer;
use super::expressions::constant_of;
use crate::*;

/// How many members, calls and aliases deep a term goes.
const MAX_DEPTH: u32 = 8;

impl Lowerer<'_> {
    /// Of an expression that has been lowered.
    pub(super) fn term(&mut self, expr: ExprId) -> Term {
        self.term_within(expr, MAX_DEPTH)
    }

    fn term_within(&mut self, expr: ExprId, depth: u32) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return Term::Unknown };
        let global = |name: &str| Term::Global(name.into()).instance();
        match self.unit[self.unwrapped(expr)] {
            Expr::Literal(Literal::Null) => Term::Absent(Absence::Null),
            Expr::Literal(literal) => constant_of(literal).map_or(Term::Unknown, Term::Constant),
            Expr::Ident(ident) => self.variable_of(ident).map_or(Term::Global(ident.name), Term::Variable),
            Expr::This => self.frame.class.map_or(Term::This(self.frame.this), Term::Variable),
            Expr::Regex(_) => global("RegExp"),
            Expr::Array(_) => global("Array"),
            Expr::Object(ref members) => Term::Literal(self.literal(self.unwrapped(expr), members, depth)),
            Expr::Function(function) => self.id_of(function).map_or(Term::Unknown, Term::Function),
            Expr::Class(class) => self.classes.get(&class).map_or(Term::Unknown, |&it| Term::Class(it)),
            Expr::Property { object, name, .. } => self.term_within(object, depth).member(name),
            Expr::Require(specifier) | Expr::Import { specifier: Some(specifier), .. } => {
                Term::Module(self.id.file(self.db), specifier)
            }
            Expr::Call(ref call) => match (call.kind, self.term_within(call.callee, depth)) {
                (_, Term::Unknown) => Term::Unknown,
                (strait_hir::CallKind::New, class) => class.instance(),
                (_, callee) => {
                    let first = call.args.first().map_or(Term::Unknown, |&first| self.term_within(first, depth));
                    Term::Call(Arc::new((callee, first)))
                }
            },
            Expr::Conditional { then, otherwise, .. } => {
                self.absence_of(then).or(self.absence_of(otherwise)).map_or(Term::Unknown, Term::Optional)
            }
            Expr::Await(value)
            | Expr::Assign { op: AssignOp::Plain, value, .. }
            | Expr::Binary { op: BinaryOp::Comma, right: value, .. } => self.term_within(value, depth),
            // A default that is made on the spot says what the other value is, too.
            Expr::Logical { op: LogicalOp::Or | LogicalOp::Coalesce, right, .. } => {
                Some(self.term_within(right, depth)).filter(|it| matches!(it, Term::Instance(_))).unwrap_or_default()
            }
            _ => Term::Unknown,
        }
    }

    pub(super) fn annotation(&mut self, ty: Option<TypeRefId>) -> Term {
        let Some(ty) = ty else { return Term::Unknown };
        match self.unit[ty] {
            TypeRef::Named { head, ref args, .. } if matches!(head.name.as_str(), "Promise" | "Readonly") => {
                self.annotation(args.first().copied())
            }
            TypeRef::Named { head, ref rest, .. } => {
                let head = self.variable_of(head).map_or(Term::Global(head.name), Term::Variable);
                rest.iter().fold(head, |owner, &name| owner.member(name)).instance()
            }
            TypeRef::Array(_) => Term::Global("Array".into()).instance(),
            TypeRef::Union(ref members) => {
                let is_absent =
                    |it| matches!(it, &TypeRef::Keyword(Keyword::Undefined) | &TypeRef::Literal(Literal::Null));
                let mut present = members.iter().copied().filter(|&it| !is_absent(&self.unit[it]));
                let only = present.next().filter(|_| present.next().is_none());
                self.annotation(only)
            }
            _ => Term::Unknown,
        }
    }

    /// Whether an annotation, as it is written, has no room for `null` or `undefined`.
    pub(super) fn excludes_absence(&self, ty: TypeRefId) -> bool {
        let is_open = |ty: TypeRefId| match self.unit[ty] {
            TypeRef::Keyword(it) => matches!(it, Keyword::Any | Keyword::Unknown | Keyword::Undefined | Keyword::Void),
            ref other => *other == TypeRef::Literal(Literal::Null),
        };
        if let TypeRef::Union(members) = &self.unit[ty] { !members.iter().copied().any(is_open) } else { !is_open(ty) }
    }

    fn literal(&mut self, expr: ExprId, members: &[MemberId], depth: u32) -> Holder {
        if let Some(&known) = self.literals.get(&expr) {
            return known;
        }
        let holder = Holder::Literal(self.frame.id, self.frame.literals);
        self.frame.literals += 1;
        self.literals.insert(expr, holder);
        self.add_members(holder, members, depth);
        holder
    }

    fn add_members(&mut self, holder: Holder, members: &[MemberId], depth: u32) {
        for member in members.iter().map(|&member| &self.unit[member]) {
            match (member.key.name(), member.kind) {
                (Some(name), MemberKind::Property { init: Some(init), .. }) => {
                    let value = self.term_within(init, depth);
                    self.add_member(holder, name, Member::Value(value), true);
                    if let Expr::Object(group) = &self.unit[init]
                        && is_group_of_methods(&name)
                    {
                        self.add_members(holder, group, depth.saturating_sub(1));
                        self.ops.tables.open.insert(holder);
                    }
                }
                (Some(name), kind) if let Some(function) = self.function_member(kind) => {
                    self.add_member(holder, name, function, true);
                }
                _ => _ = self.ops.tables.open.insert(holder),
            }
        }
    }

    pub(super) fn function_member(&self, kind: MemberKind) -> Option<Member> {
        Some(match kind {
            MemberKind::Method(function) => Member::Value(Term::Function(self.id_of(function)?)),
            MemberKind::Getter(function) => Member::Accessor { getter: self.id_of(function), setter: None },
            MemberKind::Setter(function) => Member::Accessor { getter: None, setter: self.id_of(function) },
            _ => return None,
        })
    }

    /// A member that is given two values is known to be neither.
    pub(super) fn add_member(&mut self, holder: Holder, name: Name, member: Member, is_public: bool) {
        let function = match &member {
            Member::Value(term) | Member::Field(term) => match self.local_value(term) {
                Term::Function(function) => Some(function),
                _ => None,
            },
            Member::Accessor { getter, setter } => getter.or(*setter),
        };
        // A function that is only named here, as in `module.exports = { Parser }`, has a `this` of its own.
        let is_named = matches!(member, Member::Value(Term::Variable(_))) && !matches!(holder, Holder::Instance(_));
        if let Some(function) = function.filter(|_| !is_named) {
            self.ops.tables.receivers.insert(function, Receiver { holder, name, is_public });
        }
        if let Holder::Instance(class) = holder {
            self.ops.tables.classes.entry(class).or_default();
        }
        match (self.ops.tables.members.entry((holder, name)), member) {
            (Entry::Vacant(entry), member) => _ = entry.insert(member),
            (Entry::Occupied(mut entry), member) => match (entry.get_mut(), member) {
                (Member::Accessor { getter, setter }, Member::Accessor { getter: new_getter, setter: new_setter }) => {
                    (*getter, *setter) = (getter.or(new_getter), setter.or(new_setter));
                }
                (Member::Accessor { .. }, _) => {}
                (known, _) => *known = Member::Value(Term::Unknown),
            },
        }
    }

    /// What a term is, after following this unit's variables.
    fn local_value(&self, term: &Term) -> Term {
        let next = |term: &Term| match term {
            Term::Variable(variable) => self.ops.tables.definitions.get(variable).map(|it| it.value.clone()),
            _ => None,
        };
        std::iter::successors(Some(term.clone()), next).take(MAX_DEPTH as usize).last().unwrap_or_default()
    }

    fn local_holder(&self, term: &Term) -> Option<Holder> {
        match self.local_value(term) {
            Term::Function(function) | Term::Class(function) => Some(Holder::Static(function)),
            Term::Literal(holder) => Some(holder),
            Term::Member(owner, name) if name == "prototype" => match self.local_value(&owner) {
                Term::Function(function) | Term::Class(function) => Some(Holder::Instance(function)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Notes what `object.name = value` declares.
    pub(super) fn note_store(&mut self, object: ExprId, name: Name, value: Option<ExprId>) {
        let owner = self.term(object);
        let holder = self.local_holder(&owner);
        if holder.is_none() && !matches!(owner, Term::This(_)) {
            return;
        }
        match (owner, holder, value) {
            (_, Some(Holder::Static(class)), Some(value)) if name == "prototype" => self.note_prototype(class, value),
            (owner, holder, value) => {
                let term = value.map_or(Term::Unknown, |value| self.term(value));
                if let Term::This(function) = owner {
                    self.ops.tables.assigned_fields.entry(function).or_default().push((name, term));
                } else if let Some(holder) = holder {
                    self.add_member(holder, name, Member::Value(term), !name.starts_with('_'));
                }
            }
        }
    }

    /// `Class.prototype = { … }`, or `= Object.create(Base.prototype)`.
    fn note_prototype(&mut self, class: FuncId, value: ExprId) {
        match (&self.unit[value], self.term(value)) {
            (Expr::Object(members), _) => self.add_members(Holder::Instance(class), members, MAX_DEPTH),
            (_, term) => {
                let base = match term {
                    Term::Call(ref call) if let Term::Member(base, _) = &call.1 => (**base).clone(),
                    Term::Instance(base) => (*base).clone(),
                    _ => Term::Unknown,
                };
                self.ops.tables.classes.entry(class).or_default().base = Some(base);
            }
        }
    }

    /// Notes the members that a call like `Object.assign(Class.prototype, { … })` may add.
    pub(super) fn note_mixin(&mut self, arguments: &[ExprId]) {
        let &[target, source] = arguments else { return };
        if let (Expr::Property { name, .. }, Expr::Object(members)) = (&self.unit[target], &self.unit[source])
            && *name == "prototype"
        {
            let target = self.term(target);
            self.local_holder(&target).into_iter().for_each(|holder| self.add_members(holder, members, MAX_DEPTH));
        }
    }

    pub(super) fn note_exports(&mut self) {
        for &name in &self.unit.links.export_order {
            let mut terms = self.unit.links.exported(name).iter().filter_map(|&decl| self.exported_term(decl));
            // The first of several is an alias for the others.
            if let Some(term) = terms.next() {
                self.ops.tables.exports.insert(name, term);
            }
        }
    }

    fn exported_term(&mut self, decl: Decl) -> Option<Term> {
        let name = match decl {
            Decl::Import(index) => return Some(self.import_term(index)),
            Decl::Expr(value) => return Some(self.term(value)),
            Decl::Class(class) => return self.classes.get(&class).map(|&class| Term::Class(class)),
            Decl::Variable(pat) if let strait_hir::Pat::Name { name, .. } = self.unit[pat] => name,
            Decl::Item(item) if matches!(item.kind(self.db), UnitKind::Function | UnitKind::Class) => {
                let (name, root) = (item.name(self.db), FuncId::root(self.db, item));
                match (self.unit.top_level_binding(name), item.kind(self.db)) {
                    (Some(_), _) => name,
                    (None, UnitKind::Class) => return Some(Term::Class(root.class(self.db))),
                    (None, _) => return Some(Term::Function(root)),
                }
            }
            _ => return None,
        };
        Some(Term::Variable(self.variable(self.unit.top_level_binding(name)?)))
    }

    /// Notes a read of a variable that lets its object go where any member may be added to it.
    pub(super) fn note_read(&mut self, variable: Variable, read: ExprId) {
        let is_member_read = matches!(self.unit.parent(read.into()), Some(Node::Expr(parent))
            if matches!(self.unit[parent], Expr::Property { .. }));
        if !is_member_read && variable.ordinal == 0 {
            self.ops.tables.exposed.insert(variable);
        }
    }
}
