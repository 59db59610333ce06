//! The queries for variances. Generic types that mention each other are found first and measured as one group, so
//! that the result does not depend on which of them is asked about.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::Db;
use strait_solver::{Answer, List, Solver, State, Type, VarianceQuestion};

use crate::Profile;
use crate::ask::{Asker, Reply};
use crate::environment::Environment;

/// Past this many types on the cycles that it leads to, a type is compared by its members.
const MAX_SEARCHED: usize = 2_000;

const UNMEASURED: Answer = Answer::local(Type::ABSENT);

/// A generic type with its parameters as its arguments, or a list of such types.
#[salsa::interned(debug, unsafe(no_lifetime), revisions = usize::MAX)]
struct Generic {
    #[returns(copy)]
    ty: Type,
}

#[salsa::tracked(returns(copy), cycle_result = |_, _, _, _| Reply::in_cycle(UNMEASURED))]
pub(crate) fn variance(db: &dyn Db, question: VarianceQuestion, _: ()) -> Reply<Answer> {
    let _span = tracing::trace_span!("variance", ?question).entered();
    let (generic, position) = (Generic::new(db, question.generic), question.position);
    solving(db, generic, |solver, asker| {
        let measured = match asker.take(is_on_cycle(db, generic)) {
            false => solver.measure_alone(question).present(),
            true => solver.items(List(asker.take(variances_in_group(db, generic)))).get(position as usize).copied(),
        };
        measured.map_or(UNMEASURED, Answer::settled)
    })
}

#[salsa::tracked(returns(copy), cycle_result = |_, _, _| Reply::in_cycle(Type::ABSENT))]
fn variances_in_group(db: &dyn Db, generic: Generic) -> Reply<Type> {
    let ty = generic.ty(db);
    solving(db, generic, |solver, asker| {
        let measured = || {
            let group = group_of(solver, asker, ty)?;
            let all = asker.take(group_variances(db, Generic::new(db, solver.list(&group).0)));
            solver.items(List(all)).get(group.iter().position(|&member| member == ty)?).copied()
        };
        measured().unwrap_or(Type::ABSENT)
    })
}

#[salsa::tracked(returns(copy), cycle_result = |_, _, _| Reply::in_cycle(Type::ABSENT))]
fn group_variances(db: &dyn Db, group: Generic) -> Reply<Type> {
    solving(db, group, |solver, _| solver.measure_group(solver.items(List(group.ty(db)))))
}

#[salsa::tracked(returns(copy), cycle_result = |_, _, _| Reply::in_cycle(Type::ABSENT))]
fn mentioned(db: &dyn Db, generic: Generic) -> Reply<Type> {
    solving(db, generic, |solver, _| solver.generics_mentioned(generic.ty(db)))
}

/// Whether a type leads back to itself through others. It is salsa that finds out.
#[salsa::tracked(returns(copy), cycle_result = |_, _, _| Reply::in_cycle(true))]
fn is_on_cycle(db: &dyn Db, generic: Generic) -> Reply<bool> {
    solving(db, generic, |solver, asker| {
        for &other in solver.items(List(asker.take(mentioned(db, generic)))) {
            asker.take(is_on_cycle(db, Generic::new(db, other)));
        }
        false
    })
}

/// The types that `start` leads to and that lead back to it, in the store's order.
fn group_of(solver: &Solver, asker: &Asker, start: Type) -> Option<Vec<Type>> {
    let db = asker.db;
    let mut mentioned_by = FxHashMap::<Type, Vec<Type>>::from_iter([(start, Vec::new())]);
    let mut left = vec![start];
    while let Some(ty) = left.pop() {
        let others = solver.items(List(asker.take(mentioned(db, Generic::new(db, ty)))));
        for &other in others.iter().filter(|&&other| asker.take(is_on_cycle(db, Generic::new(db, other)))) {
            left.extend((!mentioned_by.contains_key(&other)).then_some(other));
            mentioned_by.entry(other).or_default().push(ty);
        }
        if mentioned_by.len() > MAX_SEARCHED {
            return None;
        }
    }
    let (mut group, mut left) = (FxHashSet::from_iter([start]), vec![start]);
    while let Some(ty) = left.pop() {
        left.extend(mentioned_by[&ty].iter().filter(|&&other| group.insert(other)));
    }
    let mut group = Vec::from_iter(group);
    solver.store.sort(&mut group);
    Some(group)
}

fn solving<T>(db: &dyn Db, about: Generic, work: impl FnOnce(&Solver, &Asker) -> T) -> Reply<T> {
    Asker::replying(db, about.ty(db).scatter(), |asker| {
        let env = Environment::of(db);
        work(&env.solver(asker, &State::measuring(env.memo(Profile::Default))), asker)
    })
}
