//! Crashes whose two ends are in different files.

use strait_ide::Host;
use strait_lints::{Levels, Reports};

/// Each finding, as its file, its rule and the text that it points at.
fn findings(files: &[(&str, &str)]) -> Vec<String> {
    let mut host = Host::in_memory();
    files.iter().for_each(|(name, text)| host.write(format!("/app/{name}"), *text));
    host.load(["/app"]);
    let all = host.snapshot().analyze_all(|file| strait_lints::findings(file, &Levels::default(), Reports::RulesOnly));
    let brief = |it: strait_ide::Diagnostic| {
        format!("{} {} {}", it.location.source.path().file_name().unwrap().display(), it.code, it.location.text())
    };
    all.into_iter().flat_map(Result::unwrap).map(brief).collect()
}

#[test]
fn an_argument_is_followed_through_imports_and_require() {
    let label = "export function label(node) { return node.name; }";
    let through_barrel = [
        ("label.js", label),
        ("index.js", "export * from './label.js';"),
        ("main.js", "import * as all from './index.js';\nall.label(null);"),
    ];
    assert_eq!(findings(&through_barrel), ["main.js null-dereference all.label(null)"]);
    for exports in [
        "exports.label = function (node) { return node.name; };",
        "module.exports = { label(node) { return node.name; } };",
    ] {
        let files = [("label.js", exports), ("main.js", "const { label } = require('./label');\nlabel();")];
        assert_eq!(findings(&files), ["main.js null-dereference label()"], "{exports}");
    }
}

#[test]
fn a_method_that_a_subclass_elsewhere_overrides_is_not_trusted() {
    let base = "export class Base { find(id) { console.log(id); } name() { return this.find(1).name; } }";
    assert_eq!(findings(&[("base.js", base)]), ["base.js null-dereference this.find(1)"]);
    let derived =
        "import { Base } from './base.js';\nexport class Derived extends Base { find(id) { return { name: id }; } }";
    assert_eq!(findings(&[("base.js", base), ("derived.js", derived)]), [""; 0]);
}

#[test]
fn a_top_level_that_reads_the_module_which_is_loading_it_is_too_early() {
    let shape =
        ("shape.ts", "import { Disc } from './disc';\nexport class Shape { static disc() { return new Disc(); } }");
    let disc = ("disc.ts", "import { Shape } from './shape';\nexport class Disc extends Shape {}");
    let by_shape = ("main.ts", "import { Shape } from './shape';\nShape.disc();");
    assert_eq!(findings(&[shape, disc, by_shape]), ["disc.ts early-use Shape"]);
    let by_disc = ("main.ts", "import { Disc } from './disc';\nimport { Shape } from './shape';\nShape.disc(Disc);");
    assert_eq!(findings(&[shape, disc, by_disc]), [""; 0]);
    let only_as_type = ("shape.ts", "import { Disc } from './disc';\nexport class Shape { static disc(_?: Disc) {} }");
    assert_eq!(findings(&[only_as_type, disc, by_shape]), [""; 0]);
}

#[test]
fn a_name_that_a_module_does_not_export_is_undefined() {
    let main = ("main.js", "const text = require('./text');\ntext.pad('a');\ntext.trimAll('a');");
    for exports in ["exports.pad = (it) => it;", "const pad = (it) => it;\nmodule.exports = { pad };"] {
        assert_eq!(findings(&[("text.js", exports), main]), ["main.js invalid-operation text.trimAll"], "{exports}");
    }
    let named = ("main.js", "import { trimAll } from './text.js';\ntrimAll('a');");
    assert_eq!(findings(&[("text.js", "export const pad = 1;"), named]), ["main.js invalid-operation trimAll"]);
    for open in [
        "exports.pad = (it) => it;\nObject.assign(exports, require('more'));",
        "exports.pad = (it) => it;\nfor (const name of process.argv) exports[name] = name;",
        "module.exports = { pad: (it) => it, ...require('more') };",
        "export const pad = (it) => it;\nexport * from 'more';",
    ] {
        assert_eq!(findings(&[("text.js", open), main]), [""; 0], "{open}");
    }
}

#[test]
fn a_free_name_is_a_mistake_unless_the_project_takes_it_for_a_global() {
    let user = ("user.js", "export const now = () => Clock.now();");
    assert_eq!(findings(&[user]), [""; 0]);
    let importer = ("importer.js", "import Clock from 'clock';\nClock.start();");
    assert_eq!(findings(&[user, importer]), ["user.js invalid-operation Clock"]);
    for other in ["export const then = () => Clock.then();", "var Clock = {};", "globalThis.Clock = {};"] {
        assert_eq!(findings(&[user, importer, ("other.js", other)]), [""; 0], "{other}");
    }
    let log = ("log.js", "exports.info = console.info;\nexports.whisper = console.trace;");
    let forgetful = "const { info } = require('./log');\ninfo(whisper(1));";
    let both = findings(&[log, ("a.js", forgetful), ("b.js", forgetful)]);
    assert_eq!(both, ["a.js invalid-operation whisper", "b.js invalid-operation whisper"]);
}

#[test]
fn a_member_that_another_file_writes_in_any_spelling_is_not_missing() {
    let page = ("page.js", "export class Page { constructor() {} name() { return this.owner.name; } }");
    assert_eq!(findings(&[page]), ["page.js invalid-operation this.owner"]);
    for write in ["page.owner = 1", "page['owner'] = 1", "page.owner++", "[page.owner] = [1]", "delete page.owner"] {
        let other = format!("export function adopt(page) {{ {write}; }}");
        assert_eq!(findings(&[page, ("other.js", &other)]), [""; 0], "{write}");
    }
}

#[test]
fn a_field_that_another_file_puts_on_the_prototype_is_not_read_too_early() {
    let view =
        ("view.ts", "export class View { theme: any; base: string; constructor() { this.base = this.theme.base; } }");
    assert_eq!(findings(&[view]), ["view.ts early-use this.theme"]);
    let config = ("tsconfig.json", r#"{ "compilerOptions": { "useDefineForClassFields": false } }"#);
    let theme = ("theme.ts", "import { View } from './view';\nView.prototype.theme = { base: '/' };");
    assert_eq!(findings(&[view, theme, config]), [""; 0]);
}

#[test]
fn a_constant_that_may_be_absent_is_so_for_a_top_level_that_imports_it() {
    let total = ("total.js", "export const total = Math.random() ? 1 : null;");
    let main =
        ("main.js", "import { total } from './total.js';\ntotal.toFixed();\nexport const f = () => total.toFixed();");
    assert_eq!(findings(&[total, main]), ["main.js unsafe-formatting-methods total"]);
}

#[test]
fn a_folder_of_tests_is_known_in_a_project_with_no_config() {
    let (label, call) =
        ("export const label = (node) => node.name;", "import { label } from '/app/src/label.js';\nlabel();");
    let files = [("src/label.js", label), ("test/unit/deep/label.js", call), ("src/unit/deep/main.js", call)];
    assert_eq!(findings(&files), ["main.js null-dereference label()"]);
}

#[test]
fn a_test_of_types_is_a_test() {
    let crash = "const label = (node?: any) => node.name;\nlabel();\nexport {};";
    assert_eq!(findings(&[("label.test-d.ts", crash), ("label.ts", crash)]), ["label.ts null-dereference label()"]);
}

#[test]
fn a_folder_of_tests_above_a_config_counts_if_it_is_in_the_same_package() {
    let crash = "const label = (node) => node.name;\nlabel();\nexport {};";
    let project = [("test/forms/deep/jsconfig.json", "{}"), ("test/forms/deep/main.js", crash)];
    let (named, found) = (r#"{ "name": "shop" }"#, &["main.js null-dereference label()"][..]);
    for (manifest, expected) in [
        (("package.json", named), &[][..]),
        (("package.json", "{}"), found),
        (("test/forms/package.json", named), found),
        (("test/forms/deep/package.json", named), found),
    ] {
        assert_eq!(findings(&[&project[..], &[manifest]].concat()), expected, "{manifest:?}");
    }
}

#[test]
fn a_file_that_has_the_name_of_a_module_of_node_may_not_be_what_is_imported() {
    let config = ("jsconfig.json", r#"{ "compilerOptions": { "baseUrl": "." } }"#);
    for (name, expected) in [("util", &[][..]), ("tools", &["main.js invalid-operation parse"])] {
        let (file, main) = (format!("{name}.js"), format!("import {{ parse }} from '{name}';\nparse();"));
        assert_eq!(findings(&[config, (&file, "export const pad = 1;"), ("main.js", &main)]), expected);
    }
}
