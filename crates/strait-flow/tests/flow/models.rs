//! The laws of the join of variable models, with sets of bits for types.

use strait_flow::{Assignment, VariableModel};

fn join(left: VariableModel<u8>, right: VariableModel<u8>) -> VariableModel<u8> {
    VariableModel::join(&[left, right], |types| types.fold(0, |all, ty| all | ty)).unwrap()
}

#[test]
fn the_join_is_idempotent_commutative_and_associative() {
    let states = [Assignment::Unassigned, Assignment::Maybe, Assignment::Definitely];
    let with_state =
        |assignment| (0..12).map(move |n: u8| VariableModel { ty: n % 4, assignment, min_length: u32::from(n / 4) });
    let models: Vec<_> = states.into_iter().flat_map(with_state).collect();
    for (&a, &b) in models.iter().flat_map(|a| models.iter().map(move |b| (a, b))) {
        assert_eq!(join(a, b), join(b, a));
        assert_eq!(join(join(a, b), a), join(a, b));
        assert!(join(a, b).min_length <= a.min_length);
        assert_eq!(
            join(a, b).assignment == Assignment::Maybe,
            a.assignment != b.assignment || a.assignment == Assignment::Maybe
        );
        models.iter().for_each(|&c| assert_eq!(join(join(a, b), c), join(a, join(b, c))));
    }
}
