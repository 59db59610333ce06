//! `.vue`, `.svelte` and `.astro` files.

use crate::folder::{Folder, MISTAKE};
use crate::sources::CRASH;

fn lint(folder: &Folder) -> Vec<String> {
    folder.run("lint --format json").findings()
}

#[test]
fn findings_are_at_their_true_positions_however_the_file_is_saved() {
    let components = [
        ("a.vue", format!("<template>\n<p>é 😀</p></template>\n<!--😀--><script setup lang=\"ts\">{CRASH}</script>")),
        ("b.svelte", format!("<p>é {{'😀'}}</p>\n\n<!--😀--><script context='module'>{CRASH}</script>")),
        (
            "c.astro",
            format!("---\n---\n<p>😀 it's                </p><script>{CRASH}</script>").replace("export {};", ""),
        ),
    ];
    for (name, text) in components {
        let line = text.lines().nth(2).unwrap();
        let column = line[..line.find("late").unwrap()].encode_utf16().count() + 1;
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in [text.clone().into(), format!("\u{feff}{}", text.replace('\n', "\r\n")).into(), utf16] {
            let folder = Folder::with(&[]);
            folder.write(name, saved);
            assert_eq!(lint(&folder), [format!("{name}:3:{column} warning early-use")]);
        }
    }
}

#[test]
fn statements_count_in_the_order_in_which_they_run() {
    let folder = Folder::with(&[
        ("a.vue", "<script setup>const size = names.length</script><script>const names = ['a']</script>"),
        ("b.svelte", "<script>\n$: size = words.length;\n$: words = text.split(' ');\nlet text = 'a';\n</script>"),
        ("c.astro", "<script>const size = 1; alert(size.toFixed())</script><script>const size = 2</script>"),
        ("d.astro", "---\nimport a from './a.vue';\nif (!a) return Astro.redirect('/');\nawait (a);\n---\n"),
    ]);
    assert_eq!(lint(&folder), [""; 0]);
}

#[test]
fn components_and_what_only_they_import_get_no_type_errors() {
    let main = "import App, { Props, absent } from './App.vue';\nimport Menu from './Menu';\n\
        export const all: number[] = [App, Menu, absent, (await import('./Page.svelte')).default];";
    let folder = Folder::with(&[
        ("tsconfig.json", r#"{ "files": ["main.ts"] }"#),
        ("main.ts", main),
        ("App.vue", &format!("<script lang='ts'>import './util';\n{MISTAKE}export default {{}}</script>")),
        ("Menu.vue", "<template><nav/></template>"),
        ("Page.svelte", "<script>let = = </script>"),
        ("util.ts", MISTAKE),
    ]);
    let check = folder.run("check --format json");
    assert_eq!((check.findings(), check.status), (vec!["Page.svelte:1:15 warning TS1109".to_owned()], 0));
    assert!(check.stderr.starts_with("0 errors and 1 warning in 5 files"), "{}", check.stderr);
    assert_eq!(lint(&folder)[0], "Page.svelte:1:15 error TS1109");
}

#[test]
fn a_write_in_a_component_bears_on_the_module_that_it_imports() {
    let store = "export const state: { user: { id: number } | null } = { user: null };\n\
        export async function greet() {\n  if (!state.user) return;\n  await 0;\n  return state.user.id;\n}";
    let folder = Folder::with(&[
        ("tsconfig.json", "{}"),
        ("store.ts", store),
        (
            "Leave.vue",
            "<script>import { state } from './store';\nexport function leave() { state.user = null }</script>",
        ),
    ]);
    let run = folder.run("lint --format json store.ts");
    assert_eq!(run.findings(), ["store.ts:5:10 warning stale-narrowing"]);
    assert!(run.stdout.contains(r#""file":"Leave.vue","line":2"#), "{}", run.stdout);
}

#[test]
fn a_named_export_of_a_component_has_its_type() {
    let folder = Folder::with(&[
        ("a.svelte", "<script module lang='ts'>export const size = 1;</script>"),
        ("b.ts", "import { size } from './a.svelte';\nsize;"),
    ]);
    assert_eq!(folder.run("types --format json b.ts:2:1").rows()[0]["type"], "1");
}

#[test]
fn only_a_script_in_typescript_has_its_assertions_removed() {
    let cast = "<p>😀</p>\n<script>export const f = (/** @type {string} */ a) => /** @type {string} */ (a);</script>";
    let asserted = "<p>😀</p>\n<script lang='ts'>export const f = (a: string) => a!.length;</script>";
    let folder = Folder::with(&[("a.svelte", cast), ("b.svelte", asserted)]);
    assert_eq!(folder.run("lint --warn unnecessary-assertion --fix --format json").findings(), [""; 0]);
    let read = |name| std::fs::read_to_string(folder.path(name)).unwrap();
    assert_eq!([read("a.svelte"), read("b.svelte")], [cast.to_owned(), asserted.replace("a!", "a")]);
}
