//! Declared generic types: their members, variances, inference and operators.

use strait_solver::*;

use crate::{object, with_declarations};

const BOTH_WAYS: [bool; 2] = [true, true];
const COVARIANT: [bool; 2] = [true, false];
const CONTRAVARIANT: [bool; 2] = [false, true];
const INVARIANT: [bool; 2] = [false, false];

fn signature(s: &Solver, type_params: &[Type], params: &[Type], returns: Type, style: SignatureStyle) -> Signature {
    let params = params.iter().map(|&ty| Parameter { name: "value".into(), ty, arity: Arity::Required }).collect();
    let type_params = s.list(type_params);
    s.signature(SignatureData {
        type_params,
        this: None,
        params,
        returns,
        predicate: None,
        style,
        has_literal_param: false,
    })
}

fn function(s: &Solver, params: &[Type], returns: Type) -> Type {
    s.function_type(signature(s, &[], params, returns, SignatureStyle::Function), CallKind::Call)
}

/// Whether the instance for `"a"` surely fits that for `string`, and the other way round.
fn directions(s: &Solver, generic: Decl) -> [bool; 2] {
    let [narrow, wide] = [s.string("a"), Type::STRING].map(|arg| s.reference(generic, &[arg]));
    [(narrow, wide), (wide, narrow)].map(|(from, to)| s.relate(from, to, Relation::Assignable) == Verdict::Yes)
}

/// What `param` is inferred to be, given each argument with the type of its parameter.
fn infer(s: &Solver, param: Type, arguments: &[(Type, Type)]) -> String {
    let callee = signature(s, &[param], &[], Type::VOID, SignatureStyle::Function);
    let inference = Inference::for_signature(s, callee, Type::UNKNOWN);
    arguments.iter().for_each(|&(given, wanted)| inference.collect(s, given, wanted, Priority::empty()));
    s.display(inference.solutions(s)[0])
}

fn apply(s: &Solver, generic: Type, param: Type, arg: Type) -> String {
    s.display(s.instantiate(generic, s.mapper(&[param], &[arg])))
}

#[test]
fn members_take_the_arguments_of_an_instance_through_its_bases() {
    with_declarations(|s, declared| {
        let (t, u) = (declared.param("T"), declared.param("U"));
        let base = declared.interface("Base", &[t], |_, this| object(&s, &[("held", t), ("next", this)]));
        let derived = declared.interface("Derived", &[u], |_, _| object(&s, &[("own", u)]));
        declared.set(derived, Aspect::Bases, s.list(&[s.reference(base, &[s.array(u)])]).0);

        let instance = s.reference(derived, &[Type::STRING]);
        let type_of = |name: &str| s.property_type(instance, name.into()).map(|ty| s.display(ty));
        assert_eq!(
            ["own", "held", "next"].map(|name| type_of(name).unwrap()),
            ["string", "string[]", "Derived<string>"]
        );
        assert_eq!(type_of("other"), None);
        assert_eq!(s.display(s.keyof(instance)), r#""held" | "next" | "own""#);
        assert_eq!(s.as_instance_of(instance, base), Some(s.reference(base, &[s.array(Type::STRING)])));
    });
}

#[test]
fn only_the_parameters_whose_arguments_differ_are_measured() {
    with_declarations(|s, declared| {
        let (t, u) = (declared.param("T"), declared.param("U"));
        let pair = declared.interface("Pair", &[t, u], |_, _| object(&s, &[("first", t), ("second", u)]));
        let [narrow, wide] = [s.string("a"), Type::STRING].map(|second| s.reference(pair, &[Type::NUMBER, second]));
        assert_eq!(s.relate(narrow, wide, Relation::Assignable), Verdict::Yes);
        assert_eq!(declared.measured.take(), [1]);
    });
}

#[test]
fn a_direction_is_measured_no_further_than_it_takes_to_tell() {
    with_declarations(|s, declared| {
        let t = declared.param("T");
        let measure = |member, extent| {
            let decl = declared.interface("Generic", &[t], |_, _| object(&s, &[("member", member)]));
            let question = VarianceQuestion { generic: s.reference(decl, &[t]), position: 0, extent };
            let Kind::Variance(variance) = *s.kind(declared.variance(question).ty) else { panic!("no variance") };
            [variance.covariant, variance.contravariant].map(|it| it == Verdict::Yes)
        };
        assert_eq!(measure(Type::NUMBER, Extent::Whole), BOTH_WAYS);
        assert_eq!(measure(Type::NUMBER, Extent::Direction), COVARIANT);
        assert_eq!(measure(function(&s, &[t], Type::VOID), Extent::Direction), CONTRAVARIANT);
        assert_eq!(measure(function(&s, &[t], t), Extent::Direction), INVARIANT);
    });
}

#[test]
fn variance_follows_where_a_parameter_stands() {
    with_declarations(|s, declared| {
        let t = declared.param("T");
        let having =
            |member| directions(&s, declared.interface("Generic", &[t], |_, _| object(&s, &[("member", member)])));
        let method = s.function_type(signature(&s, &[], &[t], Type::VOID, SignatureStyle::Method), CallKind::Call);
        assert_eq!(having(t), COVARIANT);
        assert_eq!(having(function(&s, &[t], Type::VOID)), CONTRAVARIANT);
        assert_eq!(having(function(&s, &[t], t)), INVARIANT);
        assert_eq!(having(function(&s, &[function(&s, &[t], Type::VOID)], Type::VOID)), COVARIANT);
        assert_eq!(having(method), BOTH_WAYS);
        assert_eq!(having(Type::NUMBER), BOTH_WAYS);
    });
}

#[test]
fn variance_is_composed_through_other_generics() {
    with_declarations(|s, declared| {
        let t = declared.param("T");
        let sink = declared.interface("Sink", &[t], |_, _| object(&s, &[("put", function(&s, &[t], Type::VOID))]));
        let holding = |held| declared.interface("Holder", &[t], |_, _| object(&s, &[("held", held)]));
        let once = s.reference(sink, &[t]);
        assert_eq!(directions(&s, holding(once)), CONTRAVARIANT);
        assert_eq!(directions(&s, holding(s.reference(sink, &[once]))), COVARIANT);
    });
}

#[test]
fn an_annotation_decides_a_variance() {
    with_declarations(|s, declared| {
        let annotated = |flags| {
            let t = declared.param_with("T", flags, None);
            directions(&s, declared.interface("Tag", &[t], |_, _| object(&s, &[("id", Type::NUMBER)])))
        };
        assert_eq!(annotated(ParamFlags::OUT), COVARIANT);
        assert_eq!(annotated(ParamFlags::IN), CONTRAVARIANT);
        assert_eq!(annotated(ParamFlags::IN | ParamFlags::OUT), INVARIANT);
    });
}

#[test]
fn a_type_that_holds_itself_is_related_by_its_other_members() {
    with_declarations(|s, declared| {
        let t = declared.param("T");
        let list = |name| {
            declared.interface(name, &[t], |own, _| object(&s, &[("head", t), ("tail?", s.reference(own, &[t]))]))
        };
        let (list, chain) = (list("List"), list("Chain"));
        assert_eq!(directions(&s, list), COVARIANT);
        let to_chain =
            |arg| s.relate(s.reference(list, &[arg]), s.reference(chain, &[Type::STRING]), Relation::Assignable);
        assert_eq!([s.string("a"), Type::NUMBER].map(to_chain), [Verdict::Yes, Verdict::No]);
    });
}

#[test]
fn a_comparison_of_types_that_grow_without_end_stops() {
    with_declarations(|s, declared| {
        let t = declared.param("T");
        let members = |own, _| object(&s, &[("value", t), ("next", s.reference(own, &[s.array(t)]))]);
        let [grow, rise] = ["Grow", "Rise"].map(|name| declared.interface(name, &[t], members));
        assert!(s.is_assignable(s.reference(grow, &[s.string("a")]), s.reference(rise, &[Type::STRING])));
        assert!(!s.is_assignable(s.reference(grow, &[Type::NUMBER]), s.reference(rise, &[Type::STRING])));
    });
}

#[test]
fn an_unresolved_argument_leaves_a_relation_undecided() {
    with_declarations(|s, declared| {
        let t = declared.param("T");
        let cell = declared.interface("Cell", &[t], |_, _| object(&s, &[("held", t)]));
        let [unknown, known] =
            [Type::unresolved(Reason::MissingName), Type::STRING].map(|arg| s.reference(cell, &[arg]));
        assert_eq!(s.relate(unknown, known, Relation::Assignable), Verdict::Undecided);
        assert_eq!(s.relate(Type::NUMBER, unknown, Relation::Assignable), Verdict::No);
    });
}

#[test]
fn a_parameter_fits_what_its_constraint_does() {
    with_declarations(|s, declared| {
        let t = declared.param_with("T", ParamFlags::empty(), Some(Type::STRING));
        let u = declared.param_with("U", ParamFlags::empty(), Some(t));
        assert_eq!([t, Type::STRING, Type::NUMBER].map(|target| s.is_assignable(u, target)), [true, true, false]);
        assert_eq!([t, Type::STRING].map(|source| s.is_assignable(source, u)), [false, false]);
        assert_eq!([u, declared.param("Free")].map(|param| s.base_constraint(param)), [Some(Type::STRING), None]);
    });
}

#[test]
fn inference_goes_by_arguments_in_their_direction_and_else_by_members() {
    with_declarations(|s, declared| {
        let (t, wanted) = (declared.param("T"), declared.param("Wanted"));
        let source = declared.interface("Source", &[t], |_, _| object(&s, &[("held", t)]));
        let sink = declared.interface("Sink", &[t], |_, _| object(&s, &[("put", function(&s, &[t], Type::VOID))]));
        let from_instances = |generic| {
            let args = [Type::STRING, s.union2(Type::STRING, Type::NUMBER)];
            infer(&s, wanted, &args.map(|arg| (s.reference(generic, &[arg]), s.reference(generic, &[wanted]))))
        };
        assert_eq!([source, sink].map(from_instances), ["string | number", "string"]);
        assert_eq!(
            infer(&s, wanted, &[(object(&s, &[("held", Type::BOOLEAN)]), s.reference(source, &[wanted]))]),
            "boolean"
        );
        assert_eq!(infer(&s, wanted, &[]), "unknown");
    });
}

#[test]
fn a_constraint_keeps_literals_and_replaces_what_breaks_it() {
    with_declarations(|s, declared| {
        let (free, bounded) = (declared.param("T"), declared.param_with("U", ParamFlags::empty(), Some(Type::STRING)));
        let given = |param, arg| infer(&s, param, &[(s.fresh(arg), param)]);
        assert_eq!([free, bounded].map(|param| given(param, s.string("a"))), ["string", r#""a""#]);
        assert_eq!(given(bounded, s.number(1.0)), "string");
    });
}

#[test]
fn a_generic_signature_is_instantiated_to_fit() {
    with_declarations(|s, declared| {
        let t = declared.param("T");
        let same = s.function_type(signature(&s, &[t], &[t], t, SignatureStyle::Function), CallKind::Call);
        let [keeps, converts] = [Type::STRING, Type::NUMBER].map(|result| function(&s, &[Type::STRING], result));
        assert_eq!(
            [(same, keeps), (same, converts), (keeps, same)].map(|(a, b)| s.is_assignable(a, b)),
            [true, false, false]
        );
    });
}

#[test]
fn a_conditional_type_waits_for_its_argument_and_goes_through_unions() {
    with_declarations(|s, declared| {
        let (t, item) = (declared.param("T"), declared.param("Item"));
        let unwrapped = declared.conditional(t, [s.array(item), item, Type::NULL], &[item]);
        assert!(unwrapped.is(Tags::CONDITIONAL));
        let args = [s.array(Type::STRING), s.union2(s.array(Type::STRING), Type::NUMBER), Type::NEVER];
        assert_eq!(args.map(|arg| apply(&s, unwrapped, t, arg)), ["string", "string | null", "never"]);
    });
}

#[test]
fn a_mapped_type_is_applied_and_undone() {
    with_declarations(|s, declared| {
        let (t, key) = (declared.param("T"), declared.param("K"));
        let listed = declared.mapped(t, key, s.array(s.indexed(t, key)));
        let args = [object(&s, &[("id", Type::NUMBER)]), s.tuple_of(&[Type::STRING]), Type::NUMBER];
        assert_eq!(args.map(|arg| apply(&s, listed, t, arg)), ["{ id: number[]; }", "[string[]]", "number"]);
        assert_eq!(infer(&s, t, &[(object(&s, &[("id", s.array(Type::NUMBER))]), listed)]), "{ id: number; }");
    });
}

#[test]
fn a_large_table_is_not_copied_for_parameters_that_it_does_not_mention() {
    with_declarations(|s, declared| {
        let [own, free, unrelated] = ["T", "U", "V"].map(|name| declared.param(name));
        let generic = s.function_type(signature(&s, &[own], &[own], free, SignatureStyle::Function), CallKind::Call);
        let entry = |at| Property::new(Key::from_index(at), generic, PropertyFlags::empty());
        let table = s.shape(Shape::of(Origin::Closed, (0..100).map(entry).collect()));
        let with_string_for = |param| s.instantiate(table, s.mapper(&[param], &[Type::STRING]));
        assert_eq!(with_string_for(unrelated), table);
        assert_ne!(with_string_for(free), table);
    });
}
