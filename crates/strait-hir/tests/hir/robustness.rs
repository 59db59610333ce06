//! Any text lowers to well-formed units, however broken or large.

use rustc_hash::FxHashSet;
use strait_db::{Db, File};
use strait_hir::*;

use crate::fixture::Fixture;
use crate::lowering::samples;

fn assert_well_formed(db: &dyn Db, file: File) {
    let text = file.text(db);
    for &id in units_of(db, file) {
        let (unit, map) = (unit(db, id), source_map(db, id));
        assert_ne!(unit.root, Root::Gone, "in {text}");
        assert!(unit.children().all(|child| unit.holder_of(child).is_some()), "in {text}");

        let mut reached = FxHashSet::default();
        let mut pending = unit.root_nodes();
        while let Some(node) = pending.pop() {
            assert!(reached.insert(node), "{node:?} has two parents in {text}");
            assert!(usize::from(map.range_of(Anchor::Whole(node)).end()) <= text.len());
            unit.for_each_child(node, &mut |child| {
                assert_eq!(unit.parent(child), Some(node));
                if let (Node::Expr(operand), Node::Expr(expr)) = (child, node) {
                    assert!(operand < expr);
                }
                pending.push(child);
            });
        }
        assert_eq!(unit.nodes().find(|node| !reached.contains(node)), None, "an orphan in {text}");
        for (binding, _) in unit.bindings.iter() {
            resolve_binding(db, id, binding, Meaning::Value);
        }
    }
}

#[test]
fn samples_with_a_part_cut_out() {
    for (name, text) in samples() {
        let mut fixture = Fixture::of_files([(&*name, &*text)]);
        assert_well_formed(fixture.db(), fixture.file(&name));
        for start in (0..text.len()).step_by(11) {
            let end = if start % 5 == 0 { text.len() } else { text.len().min(start + start % 13 + 1) };
            fixture.write(&name, &format!("{}{}", &text[..start], &text[end..]));
            assert_well_formed(fixture.db(), fixture.file(&name));
        }
    }
}

#[test]
fn long_and_deep_code() {
    let numbered = |count: usize, line: fn(usize) -> String| (0..count).map(line).collect::<String>();
    let programs = [
        format!("function f(a) {{ return a{}; }}", " + a".repeat(20_000)),
        format!("a{};", "?.b()!".repeat(10_000)),
        format!("function f(a) {{ {} {{}} }}", "if (a) { a; } else ".repeat(3_000)),
        format!("function f() {{ {} }}", numbered(20_000, |n| format!("let v{n} = v0;"))),
        numbered(30_000, |n| format!("function f{n}() {{}}\n")),
        format!("let a; {}{}", "{ let b = a; ".repeat(3_000), "}".repeat(3_000)),
        format!("let a = {}{};", "[".repeat(3_000), "]".repeat(3_000)),
        format!("type T = a{}; let v: typeof a{};", "[]".repeat(20_000), ".b".repeat(20_000)),
        format!("namespace a{} {{ let v; }}", ".a".repeat(5_000)),
        format!("{}{}", "namespace a { let v; ".repeat(1_000), "}".repeat(1_000)),
    ];
    for text in programs {
        let fixture = Fixture::of_files([("a.ts", &*text)]);
        assert_eq!(strait_project::parse(fixture.db(), fixture.file("a.ts")).refusal(), None);
        assert_well_formed(fixture.db(), fixture.file("a.ts"));
    }
}

#[test]
fn a_long_chain_of_aliases() {
    let aliases: String = (1..=20_000).map(|n| format!("import a{n} = a{};\n", n - 1)).collect();
    let fixture = Fixture::new(&format!("//- a.ts\nnamespace a0 {{ export let v; }}\n{aliases}"));
    let found = resolve_global(fixture.db(), "a20000".into(), Meaning::Value);
    assert_eq!(found.unwrap().name(fixture.db()), "a0");
}
