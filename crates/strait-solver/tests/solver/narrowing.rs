use strait_solver::*;

use crate::{object, with_solver};

#[track_caller]
fn check(solver: &Solver, members: &[Type], guard: TypeGuard, expected: [&str; 2]) {
    assert_eq!(
        [true, false].map(|sense| solver.display(solver.narrow_type(solver.union(members), &guard, sense))),
        expected
    );
}

#[test]
fn typeof_splits_a_union() {
    with_solver(|s| {
        let list = s.array(Type::STRING);
        check(
            &s,
            &[Type::STRING, Type::NUMBER, Type::NULL],
            TypeGuard::Typeof(TypeofTag::String),
            ["string", "number | null"],
        );
        check(
            &s,
            &[list, Type::NULL, Type::BOOLEAN],
            TypeGuard::Typeof(TypeofTag::Object),
            ["string[] | null", "boolean"],
        );
        check(&s, &[Type::STRING], TypeGuard::Typeof(TypeofTag::Number), ["never", "string"]);
    });
}

#[test]
fn unknown_becomes_what_the_guard_proves() {
    with_solver(|s| {
        check(&s, &[Type::UNKNOWN], TypeGuard::Typeof(TypeofTag::Object), ["object | null", "{} | undefined"]);
        check(&s, &[Type::UNKNOWN], TypeGuard::NonNullish, ["{}", "null | undefined"]);
        check(&s, &[Type::UNKNOWN], TypeGuard::StrictlyEquals(s.string("on")), ["\"on\"", "unknown"]);
    });
}

#[test]
fn truthiness_keeps_a_primitive_on_both_sides() {
    with_solver(|s| {
        check(&s, &[Type::STRING, Type::UNDEFINED], TypeGuard::Truthy, ["string", "string | undefined"]);
        check(&s, &[s.number(0.0), s.number(1.0), Type::BOOLEAN], TypeGuard::Truthy, ["true | 1", "false | 0"]);
    });
}

#[test]
fn loose_equality_with_null_takes_undefined_too() {
    with_solver(|s| {
        let members = [Type::NUMBER, Type::NULL, Type::UNDEFINED];
        check(&s, &members, TypeGuard::LooselyEquals(Type::NULL), ["null | undefined", "number"]);
        check(&s, &members, TypeGuard::StrictlyEquals(Type::NULL), ["null", "number | undefined"]);
    });
}

#[test]
fn cases_pick_literals() {
    with_solver(|s| {
        let [a, b, c] = ["a", "b", "c"].map(|text| s.string(text));
        check(&s, &[a, b, c], TypeGuard::OneOf(vec![a, c]), ["\"a\" | \"c\"", "\"b\""]);
        check(&s, &[Type::STRING], TypeGuard::OneOf(vec![a]), ["\"a\"", "string"]);
    });
}

#[test]
fn a_discriminant_picks_objects() {
    with_solver(|s| {
        let [on, off] = [Type::TRUE, Type::FALSE].map(|tag| object(&s, &[("ok", tag)]));
        let guard =
            TypeGuard::Discriminant { key: "ok".into(), guard: Box::new(TypeGuard::Truthy), is_optional: false };
        check(&s, &[on, off], guard, ["{ ok: true; }", "{ ok: false; }"]);
    });
}

#[test]
fn an_optional_property_may_be_present_or_not() {
    with_solver(|s| {
        let members = [object(&s, &[("a?", Type::NULL)]), object(&s, &[("b", Type::NULL)])];
        check(&s, &members, TypeGuard::Has("b".into()), ["{ b: null; }", "{ a?: null | undefined; }"]);
        check(
            &s,
            &members,
            TypeGuard::Has("a".into()),
            ["{ a?: null | undefined; }", "{ a?: null | undefined; } | { b: null; }"],
        );
    });
}

#[test]
fn a_predicate_gives_the_more_specific_type() {
    with_solver(|s| {
        check(&s, &[Type::STRING, Type::NUMBER], TypeGuard::Is(s.string("a")), ["\"a\"", "string | number"]);
        check(&s, &[s.string("a"), Type::NUMBER], TypeGuard::Is(Type::STRING), ["\"a\"", "number"]);
    });
}

#[test]
fn a_type_parameter_is_intersected() {
    with_solver(|s| {
        let param = s.param(Decl { key: 1, rank: 1, typing: Typing::Written });
        assert_eq!(
            s.narrow_type(param, &TypeGuard::Typeof(TypeofTag::String), true),
            s.intersection2(param, Type::STRING)
        );
        assert_eq!(s.narrow_type(param, &TypeGuard::NonNullish, true), s.intersection2(param, Type::EMPTY_OBJECT));
    });
}

#[test]
fn an_enum_is_split_by_its_members() {
    with_solver(|s| {
        let owner = Decl { key: 1, rank: 1, typing: Typing::Written };
        let [off, on] = [("Off", 0.0), ("On", 1.0)].map(|(name, value)| {
            s.intern(Kind::EnumMember { owner, name: name.into(), value: Some(Value::number(value)) })
        });
        for guard in [TypeGuard::Truthy, TypeGuard::StrictlyEquals(on), TypeGuard::StrictlyEquals(s.number(1.0))] {
            assert_eq!([true, false].map(|sense| s.narrow_type(s.union2(off, on), &guard, sense)), [on, off]);
        }
    });
}

#[test]
fn an_unresolved_guard_gives_an_unresolved_type() {
    with_solver(|s| {
        let missing = Type::unresolved(Reason::MissingName);
        for guard in [TypeGuard::Is(missing), TypeGuard::Instanceof(missing), TypeGuard::StrictlyEquals(missing)] {
            check(&s, &[Type::STRING, Type::NULL], guard, ["unresolved", "unresolved"]);
        }
    });
}
