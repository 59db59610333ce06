use strait_solver::*;

use crate::{object, with_solver};

#[test]
fn assignability_has_three_answers() {
    with_solver(|s| {
        let wanted = object(&s, &[("id", Type::NUMBER), ("name?", Type::STRING)]);
        let with_id = |ty| s.relate(object(&s, &[("id", ty)]), wanted, Relation::Assignable);
        assert_eq!(
            [s.number(1.0), Type::STRING, Type::unresolved(Reason::Budget)].map(with_id),
            [Verdict::Yes, Verdict::No, Verdict::Undecided]
        );
    });
}

#[test]
fn a_tuple_is_an_array_but_not_the_other_way_round() {
    with_solver(|s| {
        let (pair, list) = (s.tuple_of(&[Type::NUMBER; 2]), s.array(Type::NUMBER));
        assert!(s.is_assignable(pair, list));
        assert!(!s.is_assignable(list, pair));
        assert!(!s.is_assignable(s.with_readonly(pair, true), list));
    });
}

#[test]
fn an_object_is_split_by_its_discriminant() {
    with_solver(|s| {
        let [either, on, off] = [Type::BOOLEAN, Type::TRUE, Type::FALSE].map(|tag| object(&s, &[("ok", tag)]));
        assert!(s.is_assignable(either, s.union2(on, off)));
        assert!(s.reduced(s.intersection2(on, off)).is_never());
    });
}

#[test]
fn a_template_takes_the_strings_that_fit() {
    with_solver(|s| {
        let width = s.template(&["".into(), "px".into()], &[Type::NUMBER]);
        assert_eq!(["1.5px", "px", "widepx"].map(|text| s.is_assignable(s.string(text), width)), [true, false, false]);
    });
}
