//! What runs again after an edit.

use expect_test::{Expect, expect};
use salsa::Database;
use salsa::plumbing::FromId;
use strait_db::Db;
use strait_hir::*;

use crate::fixture::Fixture;

const PROJECT: &str = "
//- shapes.ts
import { scale, unused } from './util';
export interface Sized { size: number }
export class Square<T> {
    area(tag: T) { return scale(2) * version; }
    side(): Sized { return { size: 1 }; }
}
export const table = { first() { return 1; }, second: () => scale(3) };
//- util.ts
const factor = 2;
export function scale(n: number) { return n * factor; }
export function unused() { return 0; }
//- globals.ts
declare const version: number;
function helper() { return version; }
//- legacy.js
/** @param {string} text */
export const shout = (text) => text;
export function whisper() { return shout; }
";

/// Stands for a checker: it reads a unit, and what each of its free names is.
#[salsa::tracked]
fn reader(db: &dyn Db, id: UnitId) -> Vec<Option<SymbolFlags>> {
    let data = unit(db, id);
    let values =
        data.exprs.values().filter_map(|it| if let Expr::Ident(it) = it { Some((it, Meaning::Value)) } else { None });
    let types = data.types.values().filter_map(|it| match it {
        TypeRef::Named { head, .. } => Some((head, Meaning::Type)),
        _ => None,
    });
    let free = values.chain(types).filter(|(ident, _)| ident.binding.is_none());
    let symbols = free.map(|(ident, meaning)| resolve_free_name(db, id, ident.name, meaning).symbol());
    symbols.chain([unit_symbol(db, id)]).map(|symbol| Some(symbol_flags(db, symbol?))).collect()
}

fn read_all(fixture: &Fixture) {
    for file in fixture.files() {
        for &id in units_of(fixture.db(), file) {
            reader(fixture.db(), id);
        }
    }
}

/// The units that were lowered or read, and the program-wide tables that were built.
fn executed(fixture: &Fixture) -> String {
    let db = fixture.db();
    let describe = |key: salsa::DatabaseKeyIndex| match &*db.ingredient_debug_name(key.ingredient_index()) {
        query @ ("lowered" | "reader") => {
            Some(format!("{query} {}\n", describe_unit(db, UnitId::from_id(key.key_index()))))
        }
        query @ ("program_index" | "augmentations") => Some(format!("{query}\n")),
        _ => None,
    };
    let mut lines: Vec<String> = fixture.take_executed().into_iter().filter_map(describe).collect();
    lines.sort();
    lines.concat()
}

fn check(file: &str, old: &str, new: &str, expected: Expect) {
    let mut fixture = Fixture::new(PROJECT);
    fixture.open(file);
    read_all(&fixture);
    fixture.take_executed();
    fixture.replace(file, old, new);
    read_all(&fixture);
    expected.assert_eq(&executed(&fixture));
}

#[test]
fn an_edit_in_a_method_changes_that_method_alone() {
    check(
        "shapes.ts",
        "scale(2)",
        "scale(2 + 40)",
        expect![[r#"
        lowered Class Square
        lowered Class Square / Function area
        lowered File
        reader Class Square / Function area
    "#]],
    );
}

#[test]
fn an_edit_in_an_object_member_changes_that_member_alone() {
    check(
        "shapes.ts",
        "return 1",
        "return 2",
        expect![[r#"
        lowered File
        lowered Function first
        reader Function first
    "#]],
    );
}

#[test]
fn a_comment_changes_no_unit() {
    check(
        "shapes.ts",
        "return scale",
        "/** why */\n\n  return scale",
        expect![[r#"
        lowered Class Square
        lowered Class Square / Function area
        lowered File
    "#]],
    );
    check(
        "shapes.ts",
        "import",
        "// header\nimport",
        expect![[r#"
        lowered File
    "#]],
    );
}

#[test]
fn a_doc_comment_in_javascript_changes_its_function() {
    check(
        "legacy.js",
        "{string}",
        "{number}",
        expect![[r#"
        lowered File
        lowered Function shout
        reader Function shout
    "#]],
    );
}

#[test]
fn a_new_declaration_leaves_the_users_of_the_others() {
    check(
        "util.ts",
        "const factor",
        "let added = 1; function more() {} const factor",
        expect![[r#"
        lowered File
        lowered Function more
        reader File
        reader Function more
    "#]],
    );
    check(
        "shapes.ts",
        "Square<T>",
        "Square<T, U>",
        expect![[r#"
        lowered Class Square
        lowered File
        reader Class Square
    "#]],
    );
}

#[test]
fn a_changed_export_reaches_only_its_users() {
    check(
        "util.ts",
        "export function scale",
        "function scale",
        expect![[r#"
        lowered File
        lowered Function scale
        reader Class Square / Function area
        reader File
        reader Function scale
        reader Function second
    "#]],
    );
}

#[test]
fn the_global_index_follows_names_and_not_bodies() {
    check(
        "globals.ts",
        "return version",
        "return version + 1",
        expect![[r#"
        lowered File
        lowered Function helper
        reader Function helper
    "#]],
    );
    check(
        "globals.ts",
        "declare const",
        "declare const other: 1; declare const",
        expect![[r#"
        augmentations
        lowered File
        program_index
        reader File
    "#]],
    );
}

#[test]
fn resolving_an_import_lowers_no_declaration() {
    let fixture = Fixture::new(PROJECT);
    let db = fixture.db();
    resolve_global(db, "version".into(), Meaning::Value).unwrap();
    assert!(!executed(&fixture).contains("Function"));

    let importer = file_unit(db, fixture.file("shapes.ts"));
    let flags =
        |name: &str, meaning| symbol_flags(db, resolve_free_name(db, importer, name.into(), meaning).symbol().unwrap());
    assert_eq!(flags("scale", Meaning::Value), SymbolFlags::FUNCTION);
    assert_eq!(flags("Square", Meaning::Type), SymbolFlags::CLASS);
    assert_eq!(flags("Sized", Meaning::Type), SymbolFlags::INTERFACE);
    assert_eq!(executed(&fixture), "lowered File\nlowered File\n");
}

#[test]
fn a_deleted_unit_is_gone() {
    let mut fixture = Fixture::new(PROJECT);
    let id = *units_of(fixture.db(), fixture.file("util.ts")).last().unwrap();
    let symbol = unit_symbol(fixture.db(), id).unwrap();
    fixture.replace("util.ts", "export function unused() { return 0; }", "");
    assert_eq!(unit(fixture.db(), id).root, Root::Gone);
    assert_eq!(unit_symbol(fixture.db(), id), None);
    assert_eq!(declarations(fixture.db(), symbol), []);
}

/// If it were, the index of globals would be as little durable as the open file, and so would every library's type.
#[test]
fn a_keystroke_in_a_module_does_not_put_its_summary_in_doubt() {
    let mut fixture = Fixture::new(PROJECT);
    fixture.open("util.ts");
    file_summary(fixture.db(), fixture.file("util.ts"));
    fixture.replace("util.ts", "n * factor", "n + factor");
    fixture.take_executed();
    file_summary(fixture.db(), fixture.file("util.ts"));
    assert_eq!(fixture.take_executed(), []);
}

#[test]
fn a_library_s_type_shows_that_it_is_not_generic_before_it_is_lowered() {
    let fixture = Fixture::new(
        "//- main.ts
import 'kit';
//- node_modules/kit/index.d.ts
export interface Plain { size: number }
export declare class Derived extends Base<number> {}
export declare class Base <T> { value: T }
export interface Commented /* of what */ <T> { value: T }
export type Alias = {};",
    );
    let db = fixture.db();
    let children = unit(db, file_unit(db, fixture.file("node_modules/kit/index.d.ts"))).children();
    let plain = children.filter(|&id| is_plainly_not_generic(db, id)).map(|id| id.name(db).as_str());
    assert_eq!(Vec::from_iter(plain), ["Plain", "Derived"]);
    assert_eq!(executed(&fixture), "lowered File\n");
}
