//! What can happen to a place between two calls, or while a function waits.
//!
//! ```text
//! if (!this.socket) return;     the guard
//! await ready;                  the gap, during which any entry point can run
//! this.socket.send("hello");    the use
//! close() { this.socket = null; }     an entry point whose summary clears the place
//! ```
//!
//! Summaries speak of one call, and this of many. It reads them, and they never read it.

mod fields;
mod interference;
mod outside;
mod races;

pub(crate) use fields::field_findings;
pub(crate) use races::race_findings;
use smallvec::SmallVec;
use strait_db::Db;
use strait_hir::Name;
use strait_ops::{FuncId, Holder, Key, MentionKind, Op, Term, Variable, files_mentioning, writers_in};

use crate::callees::{Known, Resolver, links};
use crate::path::{AccessPath, Root, Step};

/// Whose place a path leads to, in terms that all functions share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Owner {
    Holder(Holder),
    Variable(Variable),
    /// A parameter of which nothing is known. Two such may or may not be one object.
    Untyped,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct SharedPlace {
    owner: Owner,
    steps: SmallVec<[Step; 2]>,
}

/// A function, with what its `this` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Actor {
    function: FuncId,
    holder: Option<Holder>,
}

impl Actor {
    fn of(db: &dyn Db, function: FuncId) -> Actor {
        Actor { function, holder: links(db, function).as_ref().and_then(|links| links.holder) }
    }

    /// The ways in which other functions may know one of this one's paths.
    fn places(self, db: &dyn Db, path: &AccessPath) -> SmallVec<[SharedPlace; 2]> {
        let instance = |term: &Term| match Resolver::new(db).term(term) {
            Known::Object(holder) => Some(Owner::Holder(holder)),
            Known::Class(class) => Some(Owner::Holder(Holder::Static(class))),
            _ => None,
        };
        let owners = match path.root {
            Root::This => [self.holder.map(Owner::Holder), None],
            Root::Variable(variable, _) if path.steps.is_empty() => [Some(Owner::Variable(variable)), None],
            Root::Variable(variable, _) => [Some(Owner::Variable(variable)), instance(&Term::Variable(variable))],
            Root::Parameter(_) if path.steps.is_empty() => [None, None],
            Root::Parameter(position) => {
                let parameter =
                    links(db, self.function).as_ref().and_then(|it| it.body.parameters.get(position as usize));
                [Some(parameter.and_then(|it| instance(&it.declared)).unwrap_or(Owner::Untyped)), None]
            }
        };
        let steps = path.steps.iter().map(|&step| if step == Step::Enumerated { Step::Entry } else { step });
        owners.into_iter().flatten().map(|owner| SharedPlace { owner, steps: steps.clone().collect() }).collect()
    }

    /// The place as the class of the last object on its way knows it, if other code can get at that object.
    fn inner_place(self, db: &dyn Db, path: &AccessPath) -> Option<SharedPlace> {
        let (Root::This, &[Step::Name(field), member], Some(holder)) = (path.root, &path.steps[..], self.holder) else {
            return None;
        };
        let is_public =
            crate::callees::class_of(db, holder.function())?.fields.iter().any(|it| it.name == field && !it.is_private);
        match Resolver::new(db).member(Known::Object(holder), field) {
            Known::Object(inner) if is_public => {
                Some(SharedPlace { owner: Owner::Holder(inner), steps: [member][..].into() })
            }
            _ => None,
        }
    }

    /// Whether a path of this function and one of another may be the same place.
    fn shares(self, db: &dyn Db, path: &AccessPath, other: Actor, other_path: &AccessPath) -> bool {
        let is_object = |path: &AccessPath| !matches!(path.root, Root::Variable(..));
        path.steps == other_path.steps
            && (is_object(path) && is_object(other_path) || {
                let places = other.places(db, other_path);
                self.places(db, path).iter().any(|place| places.contains(place))
            })
    }
}

/// Whether any code may put a bound function in a method's place.
pub(crate) fn may_be_rebound(db: &dyn Db, method: FuncId, name: Name) -> bool {
    let file = method.file(db);
    let is_on_this = |&(function, at): &(FuncId, strait_ops::Temp)| {
        let ops = links(db, function).as_ref().map_or(&[][..], |links| &links.body.ops);
        matches!(ops.get(at.index()), Some(&Op::Store { object, .. }) if !matches!(ops[object.index()], Op::Load { .. }))
    };
    // A helper that is handed `this` by the constructor may bind every method, and so may a decorator.
    let class = Actor::of(db, method).holder.and_then(|it| crate::callees::class_of(db, it.function()));
    let constructor = class.and_then(|it| it.constructor);
    let hands_this = constructor.and_then(|it| links(db, it).as_ref()).is_some_and(|links| {
        let (ops, is_this) = (&links.body.ops, |it: &strait_ops::Temp| links.body.ops[it.index()] == Op::This);
        ops.iter().any(|op| match op {
            Op::Call(call) => call.arguments.first().is_some_and(is_this),
            Op::Store { object, key: Key::Computed(_), .. } => is_this(object),
            _ => false,
        })
    });
    hands_this
        || class.is_some_and(|it| it.is_decorated)
        || writers_in(db, file, name).iter().any(is_on_this)
        || files_mentioning(db, MentionKind::Write, name).iter().any(|&other| other != file)
}

/// Whether the `this` of a callback is meant to be an instance: the callback is a method, or reads one of the members
/// of the holder in whose method it is written.
pub(crate) fn means_instance(db: &dyn Db, callback: FuncId, around: Option<Holder>) -> bool {
    let Some(own) = links(db, callback) else { return false };
    let is_member = |holder, name| crate::callees::has_member(db, holder, name);
    matches!(own.holder, Some(Holder::Instance(_)))
        || own.holder.is_none()
            && around.is_some_and(|holder| {
                own.body.ops.iter().any(|op| match *op {
                    Op::Load { object, key: Key::Name(name) } => {
                        own.body.ops[object.index()] == Op::This && is_member(holder, name)
                    }
                    _ => false,
                })
            })
}
