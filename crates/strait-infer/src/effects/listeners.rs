//! The callbacks that a call fires, among those that its own file has registered.
//!
//! Both ends are reduced to the access path where the callback is kept: `this.bus.on("close", f)` keeps it among the
//! listeners of `this.bus`, and a method of the project that pushes its argument to `this.handlers` keeps it there.

use std::cell::LazyCell;

use smallvec::SmallVec;
use strait_db::{Db, File};
use strait_flow::{Container, FlowId, FlowKind, Target, declaring_pattern};
use strait_hir::{Call, CallKind, Expr, ExprId, Literal, Name, Node, StmtKind, UnitId, units_of};
use strait_models::{ABORT_EVENT, ABORT_SIGNAL, Model, gives_contents};

use super::access_path::{AccessPath, Root, this_at};
use super::members::methods_in;
use super::{Effects, Routine};
use crate::checker::Syntax;
use crate::entity::Owner;

/// Stands for the listeners of an emitter with no body in sight, being no identifier.
const LISTENERS: &str = "[listeners]";
const MAX_STEPS: u32 = 8;

type Links = SmallVec<[Name; 3]>;

#[derive(Clone, Debug, PartialEq, Eq)]
struct Channel {
    store: AccessPath,
    event: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Registration {
    channel: Channel,
    listener: Routine,
    /// The object that the listener is a method of.
    receiver: Option<AccessPath>,
    /// What the `this` of a class's methods is called here.
    instances: SmallVec<[(Owner, AccessPath); 2]>,
}

#[salsa::tracked(returns(deref))]
fn registrations(db: &dyn Db, unit: UnitId) -> Vec<Registration> {
    Effects::of_unit(db, unit, |effects| effects.graph().ids().flat_map(|node| effects.registered_at(node)).collect())
}

#[salsa::tracked(returns(deref))]
fn registrations_in(db: &dyn Db, file: File) -> Vec<Registration> {
    units_of(db, file).iter().flat_map(|&unit| registrations(db, unit)).cloned().collect()
}

/// The member of its `this` in which a method keeps an argument, and the method's class.
#[salsa::tracked]
fn kept_by(db: &dyn Db, method: Routine, position: usize) -> Option<(Links, Option<Owner>)> {
    Effects::inside(db, method, |effects| {
        let start = effects.graph().start_of(method.container)?;
        effects.graph().nodes_of(start).find_map(|node| {
            let (store, values) = effects.stored_at(node)?;
            let mut is_kept = false;
            for &value in &values {
                effects.for_each_held(value, &mut |held| {
                    is_kept |= effects.parameter_read_by(held, node) == Some(position)
                });
            }
            (is_kept && store.root == method.this(db)).then(|| (store.links, effects.class_around(values[0].into())))
        })
    })?
}

/// The members of its `this` whose functions a method calls.
#[salsa::tracked(returns(deref))]
fn fired_by(db: &dyn Db, method: Routine, _: ()) -> Vec<Links> {
    let fired = Effects::inside(db, method, |effects| {
        let Container::Function(function) = method.container else { return Vec::new() };
        let exprs = effects.unit[function].exprs.clone().map(|raw| &effects.unit[ExprId::from_raw(raw.into())]);
        let stores =
            exprs.filter_map(|expr| if let Expr::Call(call) = expr { effects.store_called_by(call) } else { None });
        stores.filter(|store| store.root == method.this(db)).map(|store| store.links).collect()
    });
    fired.unwrap_or_default()
}

impl Effects<'_, '_> {
    /// The listeners that a call fires and that can get at an access path, each with its own name for it.
    pub(super) fn listeners_with(&self, call: &Call, path: &AccessPath) -> Vec<(Routine, AccessPath)> {
        let named = |it: &Registration| {
            let path = self.translated(path, call, it).last()?;
            let path = match &it.receiver {
                Some(receiver) if let Some(rest) = path.after(receiver) => {
                    AccessPath::of(it.listener.this(self.db)).with(rest)
                }
                _ => path,
            };
            Some((it.listener, path))
        };
        self.fired(call).into_iter().filter_map(named).collect()
    }

    pub(super) fn listeners_fired_by(&self, call: &Call) -> Vec<Routine> {
        self.fired(call).into_iter().map(|registration| registration.listener).collect()
    }

    fn fired(&self, call: &Call) -> Vec<&Registration> {
        let all = registrations_in(self.db, self.id.file(self.db));
        if all.is_empty() || call.kind != CallKind::Plain {
            return Vec::new();
        }
        let emitter = self.receiver_of(call).and_then(|receiver| self.object_path(receiver));
        let kept = self.store_called_by(call);
        // Finding the channels takes types, so it waits for a listener that is kept in the right object.
        let channels = LazyCell::new(|| self.channels_of(call, emitter.as_ref(), kept.as_ref()));
        let is_fired = |it: &Registration| {
            let holds_it = |own| self.translated(own, call, it).any(|own| it.channel.store.after(&own).is_some());
            emitter.iter().chain(&kept).any(holds_it)
                && channels.iter().any(|channel| {
                    (it.channel.event.is_none() || it.channel.event == channel.event)
                        && self.translated(&channel.store, call, it).any(|store| store == it.channel.store)
                })
        };
        all.iter().filter(|it| is_fired(it)).collect()
    }

    /// The names that an access path of the firing code may have where a listener was added.
    fn translated(
        &self,
        path: &AccessPath,
        call: &Call,
        registration: &Registration,
    ) -> impl Iterator<Item = AccessPath> {
        let mut paths: SmallVec<[AccessPath; 2]> = SmallVec::new();
        match path.root {
            Root::Variable(_) => paths.push(path.clone()),
            Root::This(_) => {
                let class = self.class_around(call.callee.into());
                let own = registration.instances.iter().filter(|it| Some(it.0) == class);
                paths.extend(own.map(|it| it.1.with(&path.links)));
            }
        }
        paths.into_iter()
    }

    fn channels_of(
        &self,
        call: &Call,
        emitter: Option<&AccessPath>,
        kept: Option<&AccessPath>,
    ) -> SmallVec<[Channel; 1]> {
        let event = self.event_of(call);
        let callees = self.callees_of(call.callee);
        let at = |links: &[Name], event| Some(Channel { store: emitter?.with(links), event });
        if !callees.bodies.is_empty() {
            let stores = callees.bodies.iter().flat_map(|&body| fired_by(self.db, body, ()));
            return stores.filter_map(|links| at(links, event)).collect();
        }
        let channel = match self.modelled(call).model {
            Some(Model::Fires(None)) => at(&[LISTENERS.into()], event),
            Some(Model::Aborts) => at(&[ABORT_SIGNAL.into(), LISTENERS.into()], Some(ABORT_EVENT.into())),
            _ => kept.filter(|_| !callees.may_be_standard).map(|store| Channel { store: store.clone(), event: None }),
        };
        channel.into_iter().collect()
    }

    /// A literal, the name of a constant, or the first argument of `new Event(...)`.
    fn event_of(&self, call: &Call) -> Option<Name> {
        match self.unit[self.bare(*call.args.first()?)] {
            Expr::Literal(Literal::String(name)) | Expr::Property { name, .. } => Some(name),
            Expr::Ident(ident) if self.local_variable(ident).is_none() => Some(ident.name),
            Expr::Call(ref inner) if inner.kind == CallKind::New => self.event_of(inner),
            _ => None,
        }
    }

    /// Where the function that a call runs may have been kept.
    fn store_called_by(&self, call: &Call) -> Option<AccessPath> {
        let is_indirect = matches!(self.called_name(call).as_str(), "call" | "apply");
        self.store_of(self.receiver_of(call).filter(|_| is_indirect).unwrap_or(call.callee), MAX_STEPS)
    }

    /// The property that a value is, or is an element of.
    fn store_of(&self, value: ExprId, steps: u32) -> Option<AccessPath> {
        let (value, steps) = (self.bare(value), steps.checked_sub(1)?);
        let source = match self.unit[value] {
            Expr::Property { .. } => return self.access_path(value),
            Expr::Element { object: source, .. }
            | Expr::Logical { left: source, .. }
            | Expr::Assign { target: source, .. }
            | Expr::Spread(source) => source,
            Expr::Array(ref items) => *items.first()?,
            Expr::Call(ref call) => match self.called_name(call).as_str() {
                name if gives_contents(name) => self.receiver_of(call)?,
                "from" => *call.args.first()?,
                _ => return None,
            },
            _ => {
                let declarator = self.declarator_of(declaring_pattern(self.unit, value)?)?;
                match self.parent(declarator)? {
                    Node::Stmt(stmt) if let StmtKind::ForEach { source, .. } = self.unit[stmt].kind => source,
                    Node::Function(function) => self.receiver_of(self.call_at(self.graph().call_with(function)?)?)?,
                    _ => self.unit[declarator].init?,
                }
            }
        };
        self.store_of(source, steps)
    }

    /// Where a node puts values.
    fn stored_at(&self, node: FlowId) -> Option<(AccessPath, SmallVec<[ExprId; 2]>)> {
        let (store, values): (_, SmallVec<_>) = match *self.graph().kind(node) {
            FlowKind::Assign(target @ Target::Expr(store)) => (store, self.assigned_expr(target).into_iter().collect()),
            _ => {
                let call = self.call_at(node).filter(|call| self.stores_argument(call))?;
                (self.receiver_of(call)?, call.args[..].into())
            }
        };
        Some((self.store_of(store, MAX_STEPS)?, values)).filter(|stored| !stored.1.is_empty())
    }

    /// A closure, `this.method` or `this.method.bind(this)`.
    fn listener_in(&self, value: ExprId) -> Option<(Routine, Option<AccessPath>)> {
        match self.unit[value] {
            _ if let Some(closure) = self.local_closure(value) => Some((self.routine(closure), None)),
            Expr::Call(ref call) if self.called_name(call) == "bind" => self.listener_in(self.receiver_of(call)?),
            Expr::Property { object, name, .. }
                if self.unit[object] == Expr::This && self.may_be_function_member(name) =>
            {
                Some((*self.callees_of(value).bodies.first()?, self.object_path(object)))
            }
            _ => None,
        }
    }

    /// Going by the file's index, which spares the types of all the other members that are passed around.
    fn may_be_function_member(&self, name: Name) -> bool {
        !methods_in(self.db, self.id.file(self.db), name).is_empty()
    }

    fn registered_at(&self, node: FlowId) -> Vec<Registration> {
        let mut found = Vec::new();
        let mut add = |value: ExprId, channel, keeper: Option<(Owner, AccessPath)>| {
            let Some((listener, receiver)) = self.listener_in(value) else { return };
            let own = AccessPath::of(this_at(self.unit, self.id, value.into()));
            let instances =
                self.class_around(value.into()).map(|class| (class, own)).into_iter().chain(keeper).collect();
            found.push(Registration { channel, listener, receiver, instances });
        };
        if let Some((store, values)) = self.stored_at(node) {
            for value in values {
                add(value, Channel { store: store.clone(), event: None }, None);
                if let Some((event, outer)) =
                    store.links.split_last().and_then(|it| Some((it.0.strip_prefix("on")?, it.1)))
                {
                    let store = AccessPath::of(store.root).with(outer).with(&[LISTENERS.into()]);
                    add(value, Channel { store, event: Some(event.into()) }, None);
                }
            }
        }
        let Some(call) = self.call_at(node) else { return found };
        for (position, &value) in call.args.iter().enumerate() {
            let event = self.event_of(call).filter(|_| position > 0);
            let receiver = self.receiver_of(call).filter(|_| position == 0 || event.is_some());
            let Some(receiver) = receiver.filter(|_| self.listener_in(value).is_some()) else { continue };
            let Some(emitter) = self.object_path(receiver) else { continue };
            let bodies = self.callees_of(call.callee).bodies;
            if event.is_some() && bodies.is_empty() && self.modelled(call).model == Some(Model::Listens) {
                add(value, Channel { store: emitter.with(&[LISTENERS.into()]), event }, None);
            }
            for body in bodies {
                if let Some((links, class)) = kept_by(self.db, body, position) {
                    add(value, Channel { store: emitter.with(links), event }, class.map(|it| (it, emitter.clone())));
                }
            }
        }
        found
    }
}
