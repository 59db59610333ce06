//! The callbacks that a call fires, among those that its own file has registered.
//!
//! Both ends are reduced to the spot where the callback is kept: `this.bus.on("close", f)` keeps it among the
//! listeners of `this.bus`, and a method of the project that pushes its argument to `this.handlers` keeps it there.

use std::cell::LazyCell;

use smallvec::SmallVec;
use strait_db::{Db, File};
use strait_flow::{Container, FlowId, FlowKind, Target, declaring_pattern};
use strait_hir::{Call, CallKind, Expr, ExprId, Literal, Name, Node, StmtKind, UnitId, units_of};

use super::{Goal, Part, Point, Root, Spot, is_written_in};
use crate::effects::conduct::{self, Conduct};
use crate::effects::index::methods_in;
use crate::effects::{Effects, Routine};
use crate::entity::Owner;

/// Stands for the listeners of an emitter with no body in sight, being no identifier.
const LISTENERS: &str = "[listeners]";
const MAX_STEPS: u32 = 8;

type Links = SmallVec<[Name; 3]>;

#[derive(Clone, Debug, PartialEq, Eq)]
struct Channel {
    store: Spot,
    event: Option<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Registration {
    at: FlowId,
    channel: Channel,
    listener: Routine,
    /// The object that the listener is a method of.
    receiver: Option<Spot>,
    /// What the `this` of a class's methods is called here.
    instances: SmallVec<[(Owner, Spot); 2]>,
}

#[salsa::tracked(returns(deref))]
fn registrations(db: &dyn Db, unit: UnitId) -> Vec<Registration> {
    Effects::of_unit(db, unit, |effects| effects.graph().ids().flat_map(|node| effects.registered_at(node)).collect())
}

#[salsa::tracked(returns(deref))]
fn registrations_in(db: &dyn Db, file: File) -> Vec<(UnitId, Registration)> {
    let of_unit = |&unit: &UnitId| registrations(db, unit).iter().map(move |it| (unit, it.clone()));
    units_of(db, file).iter().flat_map(of_unit).collect()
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
    /// The listeners that a call fires and that can get at a goal, each with its name for it and where it was added.
    pub(super) fn listeners_with(&self, call: &Call, goal: &Goal) -> Vec<(Routine, Spot, Option<Point>)> {
        let is_written = |&name: &Name| is_written_in(self.db, self.id.file(self.db), name);
        if goal.part == Part::Value && !goal.spot.links.last().is_none_or(is_written) {
            return Vec::new();
        }
        let named = |(unit, it): (UnitId, &Registration)| {
            let spot = self.translated(&goal.spot, call, it).last()?;
            let spot = match &it.receiver {
                Some(receiver) if let Some(rest) = spot.after(receiver) => {
                    Spot::of(it.listener.this(self.db)).with(rest)
                }
                _ => spot,
            };
            Some((it.listener, spot, Some((unit, it.at))))
        };
        self.fired(call).into_iter().filter_map(named).collect()
    }

    pub(crate) fn listeners_fired_by(&self, call: &Call) -> Vec<Routine> {
        self.fired(call).into_iter().map(|(_, registration)| registration.listener).collect()
    }

    fn fired(&self, call: &Call) -> Vec<(UnitId, &Registration)> {
        let all = registrations_in(self.db, self.id.file(self.db));
        if all.is_empty() || call.kind != CallKind::Plain {
            return Vec::new();
        }
        let emitter = self.receiver_of(call).and_then(|receiver| self.object_spot(receiver));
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
        all.iter().filter(|it| is_fired(&it.1)).map(|(unit, it)| (*unit, it)).collect()
    }

    /// The names that a spot of the firing code may have where a listener was added.
    fn translated(&self, spot: &Spot, call: &Call, registration: &Registration) -> impl Iterator<Item = Spot> {
        let mut spots: SmallVec<[Spot; 2]> = SmallVec::new();
        match spot.root {
            Root::Variable(_) => spots.push(spot.clone()),
            Root::This(_) => {
                let class = self.class_around(call.callee.into());
                let own = registration.instances.iter().filter(|it| Some(it.0) == class);
                spots.extend(own.map(|it| it.1.with(&spot.links)));
            }
        }
        spots.into_iter()
    }

    fn channels_of(&self, call: &Call, emitter: Option<&Spot>, kept: Option<&Spot>) -> SmallVec<[Channel; 1]> {
        let event = self.event_of(call);
        let callees = self.callees_of(call.callee);
        let at = |links: &[Name], event| Some(Channel { store: emitter?.with(links), event });
        if !callees.bodies.is_empty() {
            let stores = callees.bodies.iter().flat_map(|&body| fired_by(self.db, body, ()));
            return stores.filter_map(|links| at(links, event)).collect();
        }
        let channel = match self.conduct_among(call, &callees) {
            Some(Conduct::Fires) => at(&[LISTENERS.into()], event),
            Some(Conduct::Aborts) => at(&["signal".into(), LISTENERS.into()], Some("abort".into())),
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
    fn store_called_by(&self, call: &Call) -> Option<Spot> {
        let is_indirect = matches!(self.called_name(call).as_str(), "call" | "apply");
        self.store_of(self.receiver_of(call).filter(|_| is_indirect).unwrap_or(call.callee), MAX_STEPS)
    }

    /// The property that a value is, or is an element of.
    fn store_of(&self, value: ExprId, steps: u32) -> Option<Spot> {
        let (value, steps) = (self.bare(value), steps.checked_sub(1)?);
        let source = match self.unit[value] {
            Expr::Property { .. } => return self.spot_of(value),
            Expr::Element { object: source, .. }
            | Expr::Logical { left: source, .. }
            | Expr::Assign { target: source, .. }
            | Expr::Spread(source) => source,
            Expr::Array(ref items) => *items.first()?,
            Expr::Call(ref call) => match self.called_name(call).as_str() {
                "get" | "slice" | "values" | "splice" | "shift" | "pop" => self.receiver_of(call)?,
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
    fn stored_at(&self, node: FlowId) -> Option<(Spot, SmallVec<[ExprId; 2]>)> {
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
    fn listener_in(&self, value: ExprId) -> Option<(Routine, Option<Spot>)> {
        match self.unit[value] {
            _ if let Some(closure) = self.local_closure(value) => Some((self.routine(closure), None)),
            Expr::Call(ref call) if self.called_name(call) == "bind" => self.listener_in(self.receiver_of(call)?),
            Expr::Property { object, name, .. }
                if self.unit[object] == Expr::This && self.may_be_function_member(name) =>
            {
                Some((*self.callees_of(value).bodies.first()?, self.object_spot(object)))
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
        let mut add = |value: ExprId, channel, keeper: Option<(Owner, Spot)>| {
            let Some((listener, receiver)) = self.listener_in(value) else { return };
            let own = Spot::of(super::spots::this_at(self.unit, self.id, value.into()));
            let instances =
                self.class_around(value.into()).map(|class| (class, own)).into_iter().chain(keeper).collect();
            found.push(Registration { at: node, channel, listener, receiver, instances });
        };
        if let Some((store, values)) = self.stored_at(node) {
            for value in values {
                add(value, Channel { store: store.clone(), event: None }, None);
                if let Some((event, outer)) =
                    store.links.split_last().and_then(|it| Some((it.0.strip_prefix("on")?, it.1)))
                {
                    let store = Spot::of(store.root).with(outer).with(&[LISTENERS.into()]);
                    add(value, Channel { store, event: Some(event.into()) }, None);
                }
            }
        }
        let may_keep = |call: &&Call| matches!(conduct::of(self.called_name(call)), None | Some(Conduct::Listens));
        let Some(call) = self.call_at(node).filter(may_keep) else { return found };
        for (position, &value) in call.args.iter().enumerate() {
            let event = self.event_of(call).filter(|_| position > 0);
            let receiver = self.receiver_of(call).filter(|_| position == 0 || event.is_some());
            let Some(receiver) = receiver.filter(|_| self.listener_in(value).is_some()) else { continue };
            let Some(emitter) = self.object_spot(receiver) else { continue };
            if self.conduct_of(call) == Some(Conduct::Listens) && event.is_some() {
                add(value, Channel { store: emitter.with(&[LISTENERS.into()]), event }, None);
            }
            for body in self.callees_of(call.callee).bodies {
                if let Some((links, class)) = kept_by(self.db, body, position) {
                    add(value, Channel { store: emitter.with(links), event }, class.map(|it| (it, emitter.clone())));
                }
            }
        }
        found
    }
}
