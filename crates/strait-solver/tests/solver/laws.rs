//! Laws that hold for any types, tried on seeded random ones.

use fastrand::Rng;
use strait_solver::*;

use crate::{object, with_solver};

const CASES: u64 = 3000;

/// Types that no guard splits further, so that they stand for values.
fn atoms(s: &Solver) -> Vec<Type> {
    let mut atoms =
        vec![Type::NULL, Type::UNDEFINED, Type::TRUE, Type::FALSE, s.string(""), s.string("a"), s.string("b")];
    atoms.extend([s.number(0.0), s.number(1.0), s.array(Type::NUMBER)]);
    atoms.extend(["a", "b"].map(|tag| object(s, &[("kind", s.string(tag)), (tag, Type::NUMBER)])));
    atoms
}

fn any_type(s: &Solver, random: &mut Rng) -> Type {
    let choices = [&atoms(s)[..], &[Type::STRING, Type::NUMBER, Type::BOOLEAN, Type::BIGINT, Type::SYMBOL]].concat();
    match random.usize(..12) {
        11 => Type::UNKNOWN,
        count => s.union_of((0..count / 2).map(|_| choices[random.usize(..choices.len())])),
    }
}

fn any_guard(s: &Solver, random: &mut Rng) -> TypeGuard {
    let [first, second] = [(); 2].map(|()| atoms(s)[random.usize(..9)]);
    match random.u8(..9) {
        0 => TypeGuard::Truthy,
        1 => TypeGuard::NonNullish,
        2 => TypeGuard::Typeof(TypeofTag::NAMES[random.usize(..7)].1),
        3 => TypeGuard::StrictlyEquals(first),
        4 => TypeGuard::LooselyEquals(first),
        5 => TypeGuard::OneOf(vec![first, second]),
        6 => TypeGuard::Is(any_type(s, random)),
        7 => TypeGuard::Has("a".into()),
        _ => TypeGuard::Discriminant {
            key: "kind".into(),
            guard: Box::new(TypeGuard::StrictlyEquals(first)),
            is_optional: random.bool(),
        },
    }
}

fn for_each_case(mut test: impl FnMut(&Solver, &mut Rng)) {
    with_solver(|s| (0..CASES).for_each(|seed| test(&s, &mut Rng::with_seed(seed))));
}

#[test]
fn the_join_is_a_least_upper_bound() {
    for_each_case(|s, random| {
        let [a, b, c] = [(); 3].map(|()| any_type(s, random));
        let (join, shown) = (s.union2(a, b), [a, b, c].map(|ty| s.display(ty)));
        assert_eq!(join, s.union2(b, a), "{shown:?}");
        assert_eq!(s.union2(join, c), s.union2(a, s.union2(b, c)), "{shown:?}");
        assert_eq!([s.union2(join, a), s.union2(join, Type::NEVER)], [join; 2], "{shown:?}");
        assert!(s.is_assignable(a, join) && s.is_assignable(b, join), "{shown:?}");
        assert_eq!(s.is_assignable(join, c), s.is_assignable(a, c) && s.is_assignable(b, c), "{shown:?}");
    });
}

#[test]
fn each_branch_is_within_the_source_and_the_two_cover_it() {
    for_each_case(|s, random| {
        let (ty, guard) = (any_type(s, random), any_guard(s, random));
        let branches = [true, false].map(|sense| s.narrow_type(ty, &guard, sense));
        let shown = format!("{} by {guard:?} gives {:?}", s.display(ty), branches.map(|branch| s.display(branch)));
        assert!(branches.iter().all(|&branch| s.is_assignable(branch, ty)), "{shown}");
        assert!(s.is_assignable(ty, s.union(&branches)), "{shown}");
    });
}

#[test]
fn an_assignment_keeps_the_value_and_stays_within_the_declared_type() {
    for_each_case(|s, random| {
        let assigned = any_type(s, random);
        let declared = s.union2(assigned, any_type(s, random));
        let narrowed = s.narrow_by_assignment(declared, assigned);
        assert!(s.is_assignable(assigned, narrowed) && s.is_assignable(narrowed, declared), "{}", s.display(declared));
    });
}
