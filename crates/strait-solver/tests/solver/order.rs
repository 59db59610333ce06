//! The order of a union's members, whatever was interned first.

use strait_solver::*;

use crate::declarations::ToyDeclarations;

/// Among so many, some handles have the same bits of hash, and so do the arrays of those.
const COUNT: usize = 30_000;

fn members_when_interned(order: impl Iterator<Item = usize>) -> Vec<Name> {
    ToyDeclarations::default().solve(|s| {
        let literals: Vec<Type> = order.map(|n| s.string(format!("text {n}"))).collect();
        let arrays: Vec<Type> = literals.iter().map(|&literal| s.array(literal)).collect();
        let union = s.union(&[literals, arrays].concat());
        assert!(s.variants(&union).iter().all(|&member| s.has_variant(union, member)));
        let text = |&member: &Type| s.string_value(s.array_element(member).unwrap_or(member)).unwrap();
        s.variants(&union).iter().map(text).collect()
    })
}

#[test]
fn members_come_in_the_same_order_even_where_hashes_collide() {
    let forwards = members_when_interned(0..COUNT);
    assert_eq!(forwards.len(), 2 * COUNT);
    assert!(forwards == members_when_interned((0..COUNT).rev()));
}

#[test]
fn what_a_constant_stands_for_is_interned_as_that_constant() {
    crate::with_solver(|s| {
        for constant in [Type::TRUE, Type::BOOLEAN, Type::EMPTY_OBJECT] {
            assert_eq!(s.intern(s.kind(constant).clone()), constant);
        }
    });
}
