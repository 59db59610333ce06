//! Finding a component's scripts, and reading its template.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use strait_syntax::{Dialect, Framework, parse_component};

use Framework::{Astro, Svelte, Vue};

fn code(framework: Framework, text: &str) -> String {
    let parse = parse_component(text, framework);
    assert_eq!((usize::from(parse.green().text_len()), parse.errors()), (text.len(), &[][..]), "{text}");
    parse.syntax().to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The assigned names, the element refs, and the other names.
fn names(framework: Framework, text: &str) -> [String; 3] {
    let parse = parse_component(text, framework);
    let names = &parse.sections().unwrap().template;
    let join = |set: &BTreeSet<Box<str>>| Vec::from_iter(set.iter().cloned()).join(" ");
    [join(&names.assigned), join(&names.element_refs), join(&(&names.mentioned - &names.assigned))]
}

#[test]
fn only_a_components_own_scripts_are_code() {
    let cases = [
        (Vue, "<script>a // b</script><script setup>(c)</script>", "a // b ; (c)"),
        (Vue, "<!-- <script>a</script> --><script setup generic='T extends A<B>'>b</script >", "b"),
        (
            Vue,
            "<template><template v-if='a>b'>{{ a <script }}</template><script>b</script></template><script>c</script>",
            "c",
        ),
        (Vue, "<docs><script>a</script></docs><script src='./b.js' /><script lang=coffee>c -></script>", ""),
        (Vue, "<script>'unclosed'", "'unclosed'"),
        (Svelte, "<svelte:head><script>a</script></svelte:head>{#if b}<script>b</script>{/if}<script>c</script>", "c"),
        (Svelte, "{@html `<script>${'}'}</script>`}<p title={a > b}>{/}/.test(c)}<script>await d</script>", "await d"),
        (
            Astro,
            "---\nconst a = `\n---\n`\n---\n<p>it's</p><script>import 'b'</script>",
            "const a = ` --- ` ; {import 'b' }",
        ),
        (Astro, "<script type='application/ld+json'>{\"a\": 1}</script>\n---\na\n---", ""),
    ];
    cases.into_iter().for_each(|(framework, text, expected)| assert_eq!(code(framework, text), expected));
}

#[test]
fn typescript_in_one_script_is_typescript_in_both() {
    let dialect = |text| parse_component(text, Vue).dialect();
    assert_eq!(dialect("<script>a</script>"), Dialect::Js);
    assert_eq!(dialect("<script>a</script><script setup lang=ts>b</script>"), Dialect::Ts);
    assert_eq!(dialect("<script lang=\"tsx\">a</script>"), Dialect::Tsx);
}

#[test]
fn a_handler_assigns_the_first_name_of_each_target() {
    let cases = [
        ("a = b; c.d.e += f; g[h]++; --i; delete j.k", "a c g i j", "b f h"),
        ("[a, b] = c; ({ d } = e); (f!).g ??= 1", "a b d f", "c e"),
        ("this.a = b >= c; d == e; f.push(g => h = g)", "a h", "b c d e f g"),
        ("a &amp;&amp; (b = `c = ${d}`); /e = 1/.test('f = 1')", "b", "a d"),
    ];
    for (handler, assigned, mentioned) in cases {
        assert_eq!(names(Vue, &format!("<template><a @click=\"{handler}\"/></template>")), [assigned, "", mentioned]);
    }
}

#[test]
fn each_framework_has_its_bindings() {
    let vue = r#"<template><my-list v-model:open.lazy="a.b" :c.sync="d" ref="e" :ref="el => f = el" :g-h v-focus title="no">
        {{ i | j }}</my-list></template><style>p { color: v-bind('k.l') }</style>"#;
    assert_eq!(names(Vue, vue), ["a d f", "e", "MyList el gH i j k myList vFocus"]);
    let pug = "<template lang=\"pug\">\ninput(v-model='a', ref=\"b\"\n  @click=\"c = d\") {{ e }}\n</template>";
    assert_eq!(names(Vue, pug), ["a c", "b", "d e"]);
    let svelte = r#"<input bind:value bind:group={a.b} bind:this={c} on:click={() => d = $e} use:f class:g {...h} id="x{i}">
        {#if j}{@const k = l}<Item bind:this={m[0]} />{:else}no{/if}"#;
    assert_eq!(names(Svelte, svelte), ["a d m value", "c", "$e Item e f g h i j l"]);
    assert_eq!(
        names(Astro, "---\n---\n<Card a={b} c=\"{no}\">no {d.e && <i>{f}</i>} no</Card>"),
        ["", "", "Card b d f"]
    );
}

const PIECES: &str = "<script >|<script setup>|<script module>|</script>|<template>|<template lang=pug>|</template>|<a |</|<!--|\
    -->|/>|>|=|\"|'|`|${|{|}|{{|}}|{/|{#if |{@const |\n---|---|\n| |é|😀|a|:b|@c|v-|ref|bind:|[|]|(|)|.|/|\\";

proptest! {
    #![proptest_config(Config { cases: 5000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_is_read_at_its_own_length(pieces in prop::collection::vec(select(Vec::from_iter(PIECES.split('|'))), 0..24)) {
        let text = pieces.concat();
        for framework in [Vue, Svelte, Astro] {
            prop_assert_eq!(usize::from(parse_component(&text, framework).green().text_len()), text.len());
        }
    }
}
