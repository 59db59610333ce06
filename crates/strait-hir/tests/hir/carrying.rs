//! A unit that is carried over an edit is the one that lowering it would give.

use strait_hir::*;

use crate::fixture::Fixture;
use crate::lowering::samples;

const SUITE: &str = r#"
let shared = 1;
export class Timer { static { run(); } tick = () => { run(); }; constructor(public at = () => { run(); }) { run(); } }
export function wait() { if (shared) { run(); } }
namespace Inner { export function deep() { run(); } }
switch (shared) { case 1: run(); }
describe("outer", () => {
    let local = 2;
    it("arrow", () => { if (run()) { run(() => { run(); }); } });
    it("function", function () { run(function () { run(); }); });
    it("inline", () => { local; });
});
test("last", () => { other; });
"#;

/// Each unit, with the places of its nodes.
fn described(fixture: &Fixture, name: &str) -> String {
    let (db, file) = (fixture.db(), fixture.file(name));
    let places = |&id: &UnitId| {
        let case = |node| if let Node::Stmt(stmt) = node { Anchor::Case(stmt, 0) } else { Anchor::Whole(node) };
        let anchors = unit(db, id).nodes().flat_map(|node| [Anchor::Whole(node), Anchor::Name(node), case(node)]);
        format!("{:?}\n", Vec::from_iter(anchors.map(|anchor| range_of(db, id, anchor))))
    };
    dump(db, file) + &String::from_iter(units_of(db, file).iter().map(places))
}

#[test]
fn an_edit_in_any_block_gives_what_a_fresh_lowering_does() {
    let statements = ["local;", "shared;", "this;", "arguments;", "return 1;", "x = other;", "}"];
    let samples = samples().into_iter().map(|(name, text)| (name, text, &statements[..1]));
    for (name, text, statements) in samples.chain([("a.ts".into(), SUITE.into(), &statements[..])]) {
        let mut fixture = Fixture::of_files([(&*name, &*text)]);
        let original = described(&fixture, &name);
        for ((brace, _), statement) in text.match_indices('{').flat_map(|it| statements.iter().map(move |s| (it, s))) {
            let edited = format!("{} {statement}{}", &text[..=brace], &text[brace + 1..]);
            fixture.write(&name, &edited);
            assert_eq!(described(&fixture, &name), described(&Fixture::of_files([(&*name, &*edited)]), &name));
            fixture.write(&name, &text);
            assert_eq!(described(&fixture, &name), original, "after {edited}");
        }
    }
}

#[test]
fn an_edit_in_a_function_leaves_the_units_around_it_where_they_are() {
    let mut fixture = Fixture::of_files([("a.ts", SUITE)]);
    let addresses = |fixture: &Fixture| {
        let db = fixture.db();
        let with_address = |&id: &UnitId| (describe_unit(db, id), std::ptr::from_ref(unit(db, id)));
        Vec::from_iter(units_of(db, fixture.file("a.ts")).iter().map(with_address))
    };
    fixture.open("a.ts");
    let before = addresses(&fixture);
    fixture.replace("a.ts", "if (run())", "if (run(1))");
    let moved = addresses(&fixture).into_iter().filter(|it| !before.contains(it)).map(|it| it.0);
    assert_eq!(Vec::from_iter(moved), ["Function outer / Function arrow"]);
}
