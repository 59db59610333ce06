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
