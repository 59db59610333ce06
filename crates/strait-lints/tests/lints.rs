//! The rules, on the programs in `test_data/lints`, and the ways to adjust them.

use std::path::Path;

use strait_ide::{Diagnostic, Encoding, Host, Severity};
use strait_lints::{Levels, Rule};

const FORMATS_NULL: &str = "/** @param {number | null} n */\nexport const f = (n) =>\n";

/// A line that ends in `// warn RULE` or `// error CODE` has that diagnostic, and no other line has any.
/// A line `// with RULE` names a rule, as a flag would.
#[test]
fn the_marked_lines_are_reported() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data/lints");
    let mut host = Host::in_memory();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        host.write(Path::new("/app").join(entry.file_name()), std::fs::read_to_string(entry.path()).unwrap());
    }
    host.load(["/app"]);
    let mut differences = Vec::new();
    for path in host.snapshot().files() {
        let ask = |file: strait_ide::File<'_>| {
            let named = file.source().text().lines().filter_map(|line| line.strip_prefix("// with "));
            let levels = named.map(|name| (name.parse().unwrap(), Some(Severity::Warning))).collect();
            (file.source().clone(), strait_lints::diagnostics(file, &levels))
        };
        let (source, found) = host.snapshot().analyze(path, ask).unwrap();
        for (line, text) in (0..).zip(source.text().lines()) {
            let marked = text
                .rsplit_once(" // ")
                .map(|it| it.1)
                .filter(|it| it.starts_with("warn ") || it.starts_with("error "));
            let here: Vec<_> =
                found.iter().filter(|it| it.location.start(Encoding::Utf8).line == line).map(mark).collect();
            if here != Vec::from_iter(marked) {
                differences.push(format!("{}:{}: {here:?} at {}", path.display(), line + 1, text.trim()));
            }
        }
    }
    assert!(host.snapshot().files().len() > 10 && differences.is_empty(), "{differences:#?}");
}

#[test]
fn a_flag_comes_before_the_config() {
    let host = project(&format!("{FORMATS_NULL}n.toFixed();"), r#"{ "unsafe-formatting-methods": "error" }"#);
    let with = |level| marks(&host, &Levels::from_iter([(Rule::UnsafeFormattingMethods, level)]));
    assert_eq!(marks(&host, &Levels::default()), ["error unsafe-formatting-methods"]);
    assert_eq!(with(Some(Severity::Warning)), ["warn unsafe-formatting-methods"]);
    assert_eq!(with(None), [""; 0]);
}

#[test]
fn a_rule_that_is_off_does_not_hide_another() {
    let text = "/** @param {(string | null)[]} a */\nexport const First = (a) => a[0].trim();";
    let host = project(text, r#"{ "unsafe-array-operations": "off" }"#);
    assert_eq!(marks(&host, &Levels::default()), ["warn unsafe-formatting-methods"]);
}

#[test]
fn without_strict_null_checks_only_a_length_decides_a_condition() {
    let mut host = project("const [a, b] = [[1], { c: 1 }];\nif (a.length >= 0) a;\nif (b) b;", "{}");
    let levels = Levels::from_iter([(Rule::UnnecessaryCondition, Some(Severity::Warning))]);
    let mut lines = |is_strict| {
        host.write("/app/jsconfig.json", format!(r#"{{ "compilerOptions": {{ "strictNullChecks": {is_strict} }} }}"#));
        Vec::from_iter(diagnostics(&host, &levels).iter().map(|it| it.location.start(Encoding::Utf8).line))
    };
    assert_eq!((lines(true), lines(false)), (vec![1, 2], vec![1]));
}

#[test]
fn variables_that_all_feed_one_another_are_not_traced_without_end() {
    let copies = String::from_iter((0..400).map(|n| format!("v{} = v{}; v0[0].x - v1;\n", n % 20, n / 20)));
    let names = Vec::from_iter((0..20).map(|n| format!("v{n}"))).join(", ");
    let text = format!("{FORMATS_NULL}{{ let {names};\n{copies} n.toFixed(); }};");
    let found = marks(&project(&text, "{}"), &Levels::default());
    assert_eq!(found, ["warn null-dereference", "warn unsafe-formatting-methods"]);
}

#[test]
fn an_unknown_name_suggests_the_nearest() {
    let host = project("// strait-ignore unsafe-format\n1;", r#"{ "unsafe-arrays": "off" }"#);
    let in_config = strait_lints::unknown_rules(&host).remove(0).to_string();
    assert_eq!(
        in_config,
        "/app/jsconfig.json: there is no rule `unsafe-arrays`; did you mean `unsafe-array-operations`?"
    );
    let in_comment = diagnostics(&host, &Levels::default()).remove(0);
    assert!(in_comment.severity == Severity::Error && in_comment.message.ends_with("`unsafe-formatting-methods`?"));
}

#[test]
fn a_fix_mends_the_code_where_the_grammar_allows_one() {
    let fixed = |code: &str| {
        let mut text = format!("{FORMATS_NULL}{code}");
        let fix = diagnostics(&project(&text, "{}"), &Levels::default()).remove(0).fix?;
        fix.edits.iter().rev().for_each(|edit| text.replace_range(edit.span.start..edit.span.end, &edit.text));
        assert_eq!(marks(&project(&text, "{}"), &Levels::default()), [""; 0], "{text}");
        Some(text.replace(FORMATS_NULL, ""))
    };
    assert_eq!(fixed("n.toFixed().length").as_deref(), Some("n?.toFixed().length"));
    assert_eq!(fixed("(n)\n  .toFixed()").as_deref(), Some("(n)\n  ?.toFixed()"));
    assert_eq!(fixed("n.toFixed().length = 1"), None);
    assert_eq!(fixed("n.toFixed()`tag`"), None);
}

fn project(text: &str, rules: &str) -> Host {
    let mut host = Host::in_memory();
    host.write("/app/jsconfig.json", format!(r#"{{ "strait": {{ "rules": {rules} }} }}"#));
    host.write("/app/a.js", text);
    host.load(["/app"]);
    host
}

fn diagnostics(host: &Host, levels: &Levels) -> Vec<Diagnostic> {
    host.snapshot().analyze("/app/a.js", |file| strait_lints::diagnostics(file, levels)).unwrap()
}

fn marks(host: &Host, levels: &Levels) -> Vec<String> {
    diagnostics(host, levels).iter().map(mark).collect()
}

fn mark(diagnostic: &Diagnostic) -> String {
    format!("{} {}", if diagnostic.severity == Severity::Warning { "warn" } else { "error" }, diagnostic.code)
}
