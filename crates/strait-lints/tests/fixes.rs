//! Which removals of assertions are shown to be safe, on the programs in `test_data/fixes`.

use std::path::Path;

use strait_ide::{Diagnostic, Encoding, Host, Severity};
use strait_lints::{Levels, Reports, Rule};

const MARKS: [&str; 3] = ["fixed", "suggested", "no edit"];
const FIRST: &str = "export const first = (rows: string[], name: string) => rows[0]!.length + name!.length;\n";

/// A line that ends in one of the marks has that finding, and no other line has any.
#[test]
fn the_marked_lines_are_fixed() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data/fixes");
    let mut host = Host::in_memory();
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        host.write(Path::new("/app").join(entry.file_name()), std::fs::read_to_string(entry.path()).unwrap());
    }
    host.load(["/app"]);
    let (mut differences, results) =
        (Vec::new(), host.snapshot().analyze_all(|it| (it.source().clone(), findings(it))));
    for (source, found) in results.into_iter().map(Result::unwrap) {
        for (line, text) in (0..).zip(source.text().lines()) {
            let marked = text.rsplit_once(" // ").map(|it| it.1).filter(|it| MARKS.contains(it));
            let here =
                Vec::from_iter(found.iter().filter(|it| it.location.start(Encoding::Utf8).line == line).map(mark));
            if here != Vec::from_iter(marked) {
                differences.push(format!("{}:{}: {here:?} at {}", source.path().display(), line + 1, text.trim()));
            }
        }
    }
    assert!(!host.snapshot().files().is_empty() && differences.is_empty(), "{differences:#?}");
}

#[test]
fn an_assertion_that_another_config_needs_is_no_finding() {
    let stricter = r#""compilerOptions": { "noUncheckedIndexedAccess": true }"#;
    let others = [
        ("/app/tsconfig.strict.json", format!(r#"{{ "extends": "./tsconfig.json", {stricter} }}"#), 1),
        ("/app/tsconfig.test.json", format!(r#"{{ "include": ["src"], {stricter} }}"#), 1),
        ("/tsconfig.json", format!("{{ {stricter} }}"), 1),
        ("/app/tsconfig.test.json", format!(r#"{{ "include": ["tests"], {stricter} }}"#), 2),
    ];
    for (path, config, count) in others {
        let mut host = project(FIRST);
        assert_eq!(marks(&host), ["fixed"; 2]);
        host.write(path, config);
        assert_eq!(marks(&host), vec!["fixed"; count], "{path}");
    }
}

#[test]
fn a_file_that_the_config_above_leaves_out_gets_suggestions() {
    let mut host = Host::in_memory();
    let config = r#"{ "include": ["src"], "compilerOptions": { "noUncheckedIndexedAccess": true } }"#;
    host.write("/app/tsconfig.json", config);
    host.write("/app/src/a.ts", "");
    host.write("/app/test/a.ts", FIRST);
    host.load(["/app"]);
    let found = host.snapshot().analyze("/app/test/a.ts", findings).unwrap();
    assert_eq!(Vec::from_iter(found.iter().map(mark)), ["suggested"; 2]);
}

#[test]
fn a_config_that_is_only_extended_does_not_count() {
    let mut host = project(FIRST);
    host.write("/app/tsconfig.base.json", r#"{ "compilerOptions": { "noUncheckedIndexedAccess": true } }"#);
    let own = r#"{ "extends": "./tsconfig.base.json", "compilerOptions": { "noUncheckedIndexedAccess": false } }"#;
    host.write("/app/tsconfig.json", own);
    assert_eq!(marks(&host), ["fixed"; 2]);
}

#[test]
fn a_trial_follows_the_edits_to_other_files() {
    let mut host = project("import { name } from './b';\nexport const size = name!.length;");
    for (ty, expected) in [("string", &["fixed"][..]), ("string | null", &[]), ("number[]", &["fixed"])] {
        host.write("/app/src/b.ts", format!("export declare const name: {ty};"));
        assert_eq!(marks(&host), expected, "{ty}");
    }
}

#[test]
fn a_file_with_a_syntax_error_gets_suggestions() {
    assert_eq!(marks(&project(&format!("{FIRST}\nlet = ;"))), ["suggested"; 2]);
}

#[test]
fn typescript_5_needs_more_assertions() {
    let text = "
        interface Item { next: Item | null }
        interface Row extends Item { cells: number }
        declare function find<T extends Item = Item>(): T;
        declare function draw(row: Row): void;
        export function first(known: Row | undefined) {
            const row = known ?? find();
            draw(row as Row);
        }
        export function inner(table?: { find: typeof find }) {
            const row: Row | undefined = table?.find();
            return row && row!.cells;
        }
        export function last(item: Item | null) {
            for (; item; item = item!.next) {
                if (item.next) continue;
                return item;
            }
        }";
    for (version, expected) in [("6.0.3", &["fixed"; 3][..]), ("5.7.3", &["fixed", "suggested"])] {
        let mut host = project(text);
        host.write("/app/tsconfig.json", r#"{ "compilerOptions": { "strict": true, "lib": ["es5"] } }"#);
        host.write("/app/node_modules/typescript/package.json", format!(r#"{{ "version": "{version}" }}"#));
        host.write("/app/node_modules/typescript/lib/lib.es5.d.ts", "interface Object {}");
        assert_eq!(marks(&host), expected, "{version}");
        assert_eq!(host.snapshot().diagnostics("/app/src/a.ts").unwrap(), [], "{version}");
    }
}

fn project(text: &str) -> Host {
    let mut host = Host::in_memory();
    host.write("/app/tsconfig.json", "{}");
    host.write("/app/src/a.ts", text);
    host.load(["/app"]);
    host
}

fn findings(file: strait_ide::File<'_>) -> Vec<Diagnostic> {
    let levels = Levels::from_iter([(Rule::UnnecessaryAssertion, Some(Severity::Warning))]);
    let mut found = strait_lints::findings(file, &levels, Reports::RulesOnly);
    found.retain(|it| it.code == Rule::UnnecessaryAssertion.name());
    found
}

fn marks(host: &Host) -> Vec<&'static str> {
    host.snapshot().analyze("/app/src/a.ts", findings).unwrap().iter().map(mark).collect()
}

fn mark(found: &Diagnostic) -> &'static str {
    match (&found.fix, &found.suggestions[..]) {
        (Some(_), _) => "fixed",
        (None, []) => "no edit",
        (None, _) => "suggested",
    }
}
