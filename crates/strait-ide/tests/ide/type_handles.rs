//! Types, signatures and declarations as handles.

use strait_ide::{Answer, CastTarget, Literal, ParameterKind, TypeHandle, TypeKind};

use crate::fixture::{MAIN, host, of_expressions};

/// Asks about a value of each written type.
fn of_types<T>(declarations: &str, types: &[&str], ask: impl Fn(TypeHandle<'_>) -> T) -> Vec<T> {
    let reads: String = types.iter().map(|ty| format!("(value: {ty}) => $value;\n")).collect();
    let text = format!("{declarations}\nexport function main<T, K extends 'a' | 'b'>() {{\n{reads}}}");
    of_expressions(&text, |read| ask(read.type_handle()))
}

fn shown(list: impl std::fmt::Debug) -> String {
    format!("{list:?}")
}

#[test]
fn each_type_has_a_kind() {
    use TypeKind::*;
    let cases = [
        ("Missing", Unresolved),
        ("any", Any),
        ("unknown", Unknown),
        ("never", Never),
        ("void", Void),
        ("null", Null),
        ("undefined", Undefined),
        ("Uppercase<string>", String),
        ("1", Number),
        ("bigint", BigInt),
        ("true", Boolean),
        ("symbol", Symbol),
        ("Level.Low", EnumMember),
        ("boolean", Union),
        ("Date & { a: 1 }", Intersection),
        ("readonly 1[]", Array),
        ("[1]", Tuple),
        ("new () => 1", Function),
        ("object", Object),
        ("Date", Object),
        ("T", TypeParameter),
        ("keyof T", Generic),
    ];
    let kinds = of_types("enum Level { Low, High }", &cases.map(|case| case.0), |ty| ty.kind());
    assert_eq!(kinds, cases.map(|case| case.1));
}

#[test]
fn unions_and_intersections_come_apart() {
    let types = ["'b' | null | 'a' | 10 | 9", "never", "Date & { a: 1 }"];
    let members = of_types("", &types, |ty| shown(ty.members()));
    assert_eq!(members, [r#"[`"a"`, `"b"`, `9`, `10`, `null`]"#, "[]", "[`Date & { a: 1; }`]"]);
    assert_eq!(of_types("", &types[2..], |ty| shown(ty.parts())), ["[`Date`, `{ a: 1; }`]"]);
}

#[test]
fn literal_types_have_their_values() {
    let values =
        of_types("enum E { A = 'x', B = 2 }", &["'a'", "-1", "2n", "false", "null", "E.A", "E"], |it| it.literal());
    let expected =
        [Literal::String("a"), Literal::Number(-1.0), Literal::BigInt("2"), Literal::Boolean(false), Literal::Null];
    assert_eq!(values[..5], expected.map(Some));
    assert_eq!(values[5..], [Some(Literal::String("x")), None]);
}

#[test]
fn a_declaration_tells_the_standard_library_from_a_namesake() {
    let declarations = "namespace Own { export class Promise<V> {} }
        class Task extends Promise<1> {}
        type Pair<V> = { a: V };
        enum E { A, B }";
    let types = ["Promise<1>", "Own.Promise<2>", "Task", "Pair<3>", "E.A", "4[]", "[5, 6]", "any"];
    let describe = |ty: TypeHandle| {
        let declaration = ty.declaration().map(|it| (it.name(), it.is_standard()));
        format!("{declaration:?} {:?} {:?}", ty.type_arguments(), ty.is_standard("Promise"))
    };
    let expected = [
        r#"Some(("Promise", true)) [`1`] Yes"#,
        r#"Some(("Promise", false)) [`2`] No"#,
        r#"Some(("Task", false)) [] Yes"#,
        r#"Some(("Pair", false)) [`3`] No"#,
        r#"Some(("E", false)) [] No"#,
        r#"Some(("Array", true)) [`4`] No"#,
        "None [`5`, `6`] No",
        "None [] Unknown",
    ];
    assert_eq!(of_types(declarations, &types, describe), expected);
    let places = |ty: TypeHandle| ty.declaration().unwrap().locations()[0].to_string();
    assert_eq!(of_types(declarations, &types[2..4], places), ["/app/main.ts:2:15", "/app/main.ts:3:14"]);
    assert_eq!(of_types(declarations, &["Task"], |ty| shown(ty.bases())), ["[`Promise<1>`]"]);
}

#[test]
fn properties_are_those_of_every_value() {
    let declarations = "interface Base<V> { readonly id: V } interface User extends Base<1> { name?: string }";
    let describe = |ty: TypeHandle| {
        let each = ty.properties().into_iter().map(|it| (it.name, it.ty, it.is_optional, it.is_readonly));
        shown(each.collect::<Vec<_>>())
    };
    let expected = [
        r#"[("name", `string | undefined`, true, false), ("id", `1`, false, true)]"#,
        r#"[("id", `1 | 2`, false, true)]"#,
    ];
    assert_eq!(of_types(declarations, &["User", "User | { id: 2 }"], describe), expected);
    let length = |ty: TypeHandle| ty.property("length").map(|it| it.ty.to_string());
    assert_eq!(of_types("", &["string", "{}"], length), [Some("number".to_owned()), None]);
}

#[test]
fn awaited_types_and_constraints_are_worked_out() {
    assert_eq!(of_types("", &["Promise<Promise<1>> | 2"], |ty| ty.awaited().to_type().text), ["1 | 2"]);
    assert_eq!(of_types("", &["K", "T", "1"], |ty| ty.constraint().to_string()), [r#""a" | "b""#, "unknown", "1"]);
}

#[test]
fn assignability_is_an_answer() {
    let pairs = ["[1, number]", "[number, 1]", "[Missing, 1]", "[any, 1]"];
    let fits = |pair: TypeHandle| pair.type_arguments()[0].is_assignable_to(pair.type_arguments()[1]);
    assert_eq!(of_types("", &pairs, fits), [Answer::Yes, Answer::No, Answer::Unknown, Answer::Yes]);
}

#[test]
fn types_of_different_projects_are_not_compared() {
    let snapshots = [(); 2].map(|()| host(&[("main.ts", "1;")]).snapshot());
    let compared = snapshots[0].analyze(MAIN, |one| {
        let own = one.expressions()[0].type_handle();
        let other = snapshots[1].analyze(MAIN, |other| own.is_assignable_to(other.expressions()[0].type_handle()));
        (own.is_assignable_to(own), other.unwrap())
    });
    assert_eq!(compared.unwrap(), (Answer::Yes, Answer::Unknown));
}

#[test]
fn signatures_have_parameters_and_results() {
    let ty = "{ <V>(a: V, b?: 1, ...rest: 2[]): V[]; new (): Date }";
    let describe = |ty: TypeHandle| {
        let call = ty.call_signatures()[0];
        let kinds: Vec<_> = call.parameters().iter().map(|it| it.kind).collect();
        assert_eq!(kinds, [ParameterKind::Required, ParameterKind::Optional, ParameterKind::Rest]);
        let parameters: Vec<_> = call.parameters().iter().map(|it| format!("{}: {}", it.name, it.ty)).collect();
        shown((call.type_parameters(), parameters, call.return_type(), ty.construct_signatures()[0].return_type()))
    };
    assert_eq!(of_types("", &[ty], describe), [r#"([`V`], ["a: V", "b: 1", "rest: 2[]"], `V[]`, `Date`)"#]);
}

#[test]
fn a_call_has_the_overload_that_it_means() {
    let text = "declare function pick(a: string): 1; declare function pick<V>(a: V[]): V; declare const loose: any;
        $pick('a'); $pick([true]); $pick(1); $loose();";
    let resolved =
        of_expressions(text, |callee| callee.parent().unwrap().resolved_signature().map(|it| it.to_string()));
    let resolved: Vec<_> = resolved.iter().map(Option::as_deref).collect();
    assert_eq!(resolved, [Some("(a: string) => 1"), Some("(a: boolean[]) => boolean"), None, None]);
}

#[test]
fn an_expression_has_the_type_that_its_place_expects() {
    let text = "declare function use<V>(options: { size: 1 | 2; held: V }): void; declare const a: 1;
        use({ size: $a, held: $a }); const b: number = $a; const c = $a; (): unknown => $a;";
    let expected = of_expressions(text, |value| shown(value.expected_type()));
    assert_eq!(expected, ["Some(`1 | 2`)", "Some(`1`)", "Some(`number`)", "None", "Some(`unknown`)"]);
}

#[test]
fn a_cast_has_its_target_and_as_const_has_none() {
    let describe = |value: strait_ide::Expression| match value.parent().unwrap().cast_target() {
        Some(CastTarget::Type(ty)) => ty.to_string(),
        other => shown(other),
    };
    assert_eq!(
        of_expressions("$1 as number; <unknown>$1; $1 as const; $1 + 1;", describe),
        ["number", "unknown", "Some(Const)", "None"]
    );
}
