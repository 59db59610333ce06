//! Classes. Each is two functions: its static part, which runs where it is declared, and the initialisers of its fields.

use strait_db::Program;
use strait_hir::{ClassId, Expr, FunctionRef, MemberId, MemberKind, Modifiers, Name, Node, UnitId};

use super::{Frame, Lowerer};
use crate::*;

impl Lowerer<'_> {
    /// A class that stands in the current function.
    pub(super) fn class(&mut self, class: ClassId) -> Temp {
        let statics = self.child(self.unit[class].name.unwrap_or_default());
        let value = self.emit(Op::Class(statics.class(self.db)), class);
        if let Some(binding) = self.unit[class].binding {
            let variable = self.variable(binding);
            self.declare(variable, class);
            self.assign_variable(variable, value, Term::Class(statics.class(self.db)), class);
        }
        self.class_code(statics, class);
        self.run_statics(statics, class.into());
        value
    }

    /// A class that is a unit of its own.
    pub(super) fn class_item(&mut self, item: UnitId, site: Node) {
        if let Some(binding) = self.unit.top_level_binding(item.name(self.db)) {
            let variable = self.variable(binding);
            self.declare(variable, site);
        }
        self.run_statics(FuncId::root(self.db, item), site);
    }

    fn run_statics(&mut self, statics: FuncId, site: Node) {
        let callee = self.emit(Op::Function(statics), site);
        self.plain_call(CallKind::Plain, callee, None, Vec::new(), site);
    }

    pub(super) fn class_code(&mut self, statics: FuncId, class: ClassId) {
        let (data, id) = (&self.unit[class], statics.class(self.db));
        self.classes.insert(class, id);
        let was_strict = std::mem::replace(&mut self.is_strict, true);
        let mut frame = Frame::new(statics, statics);
        frame.class = match data.binding {
            Some(binding) => Some(self.variable(binding)),
            None => data.name.and_then(|name| self.outer_variable(name)),
        };
        let outer = self.enter(frame);
        data.extends.into_iter().for_each(|base| _ = self.expr(base));
        let mut listed = Class {
            base: data.extends.map(|base| self.term(base)),
            interfaces: data.implements.iter().map(|&ty| self.annotation(Some(ty))).collect(),
            is_decorated: !data.decorators.is_empty(),
            ..Class::default()
        };
        self.methods(class, id, &mut listed);
        self.fields(class, id, &mut listed);
        self.static_fields(class, id);
        self.ops.tables.classes.insert(id, listed);
        let frame = std::mem::replace(&mut self.frame, outer);
        self.finish(frame, BodyKind::Statics, |_| {});
        self.is_strict = was_strict;
    }

    fn holder_for(&self, class: FuncId, member: MemberId) -> Holder {
        let is_static = self.unit[member].modifiers.contains(Modifiers::STATIC);
        if is_static { Holder::Static(class) } else { Holder::Instance(class) }
    }

    fn is_public(&self, member: MemberId) -> bool {
        let member = &self.unit[member];
        !member.modifiers.intersects(Modifiers::PRIVATE | Modifiers::PROTECTED)
            && member.key.name().is_none_or(|name| !name.starts_with(['#', '_']))
    }

    fn methods(&mut self, class: ClassId, id: FuncId, listed: &mut Class) {
        for &member in &self.unit[class].members {
            let data = &self.unit[member];
            let Some(function) = Self::function_of_member(data.kind) else { continue };
            if matches!(function, FunctionRef::Inline(it) if self.unit[it].body == strait_hir::Body::None) {
                continue;
            }
            let (function, holder) = (self.function(function), self.holder_for(id, member));
            let name = data.key.name().unwrap_or_default();
            let is_constructor = matches!(data.kind, MemberKind::Constructor(_));
            let is_public = self.is_public(member) && !is_constructor;
            self.ops.tables.receivers.insert(function, Receiver { holder, name, is_public });
            match self.function_member(data.kind) {
                // A decorator may put any function in the method's place.
                Some(_) if !data.decorators.is_empty() => {
                    self.add_member(holder, name, Member::Value(Term::Unknown), false)
                }
                Some(listed) => self.add_member(holder, name, listed, is_public),
                None => listed.constructor = Some(function),
            }
        }
    }

    /// Whether the class's own code gives a field its value, and not a decorator or another class.
    fn is_own_field(&self, member: MemberId) -> bool {
        let member = &self.unit[member];
        member.decorators.is_empty() && !member.modifiers.intersects(Modifiers::AMBIENT | Modifiers::ABSTRACT)
    }

    fn fields(&mut self, class: ClassId, id: FuncId, listed: &mut Class) {
        let data = &self.unit[class];
        let outer = self.enter(Frame::new(id, id));
        let holder = Holder::Instance(id);
        self.ops.tables.receivers.insert(id, Receiver { holder, name: Name::default(), is_public: false });
        let this = self.emit(Op::This, class);
        if data.extends.is_some() && listed.constructor.is_none() {
            let (callee, site) = (self.emit(Op::Base, class), data.extends.map_or(class.into(), Node::Expr));
            let at = self.plain_call(CallKind::Super, callee, Some(this), Vec::new(), site);
            if let Op::Call(call) = &mut self.frame.ops[at.index()] {
                call.has_spread = true;
            }
        }
        let defines = self.unit.is_javascript || Program::get(self.db).options(self.db).use_define_for_class_fields;
        let is_parameter = |&member: &MemberId| matches!(self.unit[member].kind, MemberKind::ParameterProperty { .. });
        let mut members: Vec<MemberId> = data.members.to_vec();
        members.retain(|&member| self.holder_for(id, member) == holder);
        members.sort_by_key(|member| is_parameter(member) == defines);
        for member in members {
            let (has_initializer, value) = match self.unit[member].kind {
                MemberKind::ParameterProperty { index, .. } => (true, Some(self.emit(Op::Parameter(index), member))),
                MemberKind::Property { init: Some(init), .. } => (true, Some(self.expr(init))),
                MemberKind::Property { .. } if defines && self.is_own_field(member) => {
                    (false, Some(self.undefined(Lack::Uninitialized, member)))
                }
                MemberKind::Property { .. } => (false, None),
                _ => continue,
            };
            let Some(name) = self.set_field(holder, member, this, value) else { continue };
            if self.is_own_field(member) {
                let is_private = self.unit[member].modifiers.contains(Modifiers::PRIVATE) || name.starts_with('#');
                listed.fields.push(Field { name, has_initializer, is_private });
            }
        }
        let frame = std::mem::replace(&mut self.frame, outer);
        self.finish(frame, BodyKind::Fields, |_| {});
    }

    fn set_field(&mut self, holder: Holder, member: MemberId, object: Temp, value: Option<Temp>) -> Option<Name> {
        let Some(name) = self.unit[member].key.name() else {
            value.into_iter().for_each(|value| _ = self.emit(Op::Escape(value), member));
            return None;
        };
        let term = match self.unit[member].kind {
            MemberKind::Property { ty, init } => match init.map(|init| self.term(init)) {
                Some(term @ (Term::Function(_) | Term::Instance(_))) => term,
                Some(term @ Term::Call(_)) if ty.is_none() => term,
                _ => self.annotation(ty),
            },
            _ => Term::Unknown,
        };
        self.add_member(holder, name, Member::Field(term), self.is_public(member));
        if let Some(mut value) = value {
            // A decorator may keep any other value for it, such as an observable copy.
            if !self.unit[member].decorators.is_empty() {
                self.emit(Op::Escape(value), member);
                value = self.unknown(member);
            }
            self.emit(Op::Store { object, key: Key::Name(name), value }, member);
        }
        Some(name)
    }

    fn static_fields(&mut self, class: ClassId, id: FuncId) {
        let (data, holder) = (&self.unit[class], Holder::Static(id));
        let is_code = |kind| matches!(kind, MemberKind::StaticBlock(_) | MemberKind::Property { .. });
        let is_static = |&it: &MemberId| {
            self.holder_for(id, it) == holder || matches!(self.unit[it].kind, MemberKind::StaticBlock(_))
        };
        let members: Vec<_> =
            data.members.iter().copied().filter(|it| is_static(it) && is_code(self.unit[*it].kind)).collect();
        if members.is_empty() {
            return;
        }
        let object = self.this(class.into());
        for &member in members.iter().filter(|_| data.extends.is_none() && data.decorators.is_empty()) {
            if let Some(name) = self.unit[member].key.name().filter(|_| self.is_own_field(member)) {
                let value = self.undefined(Lack::Uninitialized, member);
                self.emit(Op::Store { object, key: Key::Name(name), value }, member);
            }
        }
        for member in members {
            match self.unit[member].kind {
                MemberKind::StaticBlock(block) => {
                    let block = self.function(block);
                    let callee = self.emit(Op::Function(block), member);
                    self.plain_call(CallKind::Plain, callee, Some(object), Vec::new(), member.into());
                }
                MemberKind::Property { init, .. } => {
                    let value = init.map(|init| self.expr(init));
                    self.set_field(holder, member, object, value);
                }
                _ => {}
            }
        }
    }

    /// Runs the initialisers of the current constructor's class.
    pub(super) fn initialize_fields(&mut self, site: Node) {
        let mut arguments = Vec::new();
        for binding in self.frame.parameters.clone() {
            let slot = binding.map(|binding| self.variable(binding)).map(|variable| self.slot(variable));
            arguments.push(self.emit(slot.map_or(Op::Unknown(None), Op::Read), site));
        }
        let this = self.emit(Op::This, site);
        self.plain_call(CallKind::Fields, this, Some(this), arguments, site);
    }

    pub(super) fn this(&mut self, site: Node) -> Temp {
        let slot = self.frame.class.map(|class| self.slot(class));
        self.emit(slot.map_or(Op::This, Op::Read), site)
    }

    pub(super) fn is_super(&self, expr: strait_hir::ExprId) -> bool {
        self.unit[expr] == Expr::Super
    }
}
