//! What a component's unit says of its template, and the order of its statements.

use strait_hir::{Anchor, Component, Name, Root, file_unit, range_of, unit};

use crate::fixture::Fixture;

fn component(fixture: &Fixture, name: &str) -> [String; 3] {
    let links = &unit(fixture.db(), file_unit(fixture.db(), fixture.file(name))).links;
    let Component { assigned, element_refs, mentioned, .. } = links.component.as_ref().unwrap();
    [assigned, element_refs, mentioned].map(|names| Vec::from_iter(names.iter().map(Name::as_str)).join(" "))
}

fn statements(name: &str, text: &str) -> Vec<String> {
    let fixture = Fixture::of_files([(name, text)]);
    let id = file_unit(fixture.db(), fixture.file(name));
    let Root::Statements { body, .. } = &unit(fixture.db(), id).root else { panic!("{name} has no statements") };
    let texts = body.iter().map(|&stmt| text[range_of(fixture.db(), id, Anchor::Whole(stmt.into()))].to_owned());
    texts.filter(|text| text.contains(char::is_alphabetic) && !text.starts_with('/')).collect()
}

#[test]
fn props_count_as_assigned() {
    let fixture = Fixture::new(
        "//- a.vue\n<template><p ref='p' @click='b = c(a)'/></template><script>export default { props: ['a'] }</script>\
         //- b.vue\n<script lang='ts'>export default defineComponent({ props: { a: String } as const, b: 1 })</script>\
         //- c.svelte\n<script context='module'>export let shared;</script>\
         <script>export let a, b = 1; export const c = 1; let d, e; export { d as class }; $: f = e; $: e = $g;</script>",
    );
    assert_eq!(component(&fixture, "a.vue"), ["a b", "p", "c"]);
    assert_eq!(component(&fixture, "b.vue"), ["a", "", ""]);
    assert_eq!(component(&fixture, "c.svelte"), ["a b d f", "", ""]);
}

#[test]
fn an_edit_of_the_template_reaches_the_unit() {
    let mut fixture =
        Fixture::new("//- a.vue\n<script setup lang='ts'>function f() {}</script><template>{{ a }}</template>");
    assert_eq!(component(&fixture, "a.vue"), ["", "", "a"]);
    fixture.replace("a.vue", "{{ a }}", "{{a++}}");
    assert_eq!(component(&fixture, "a.vue"), ["a", "", ""]);
}

#[test]
fn statements_are_in_the_order_in_which_they_run() {
    assert_eq!(statements("a.vue", "<script setup>b;</script><script>a;</script>"), ["a;", "b;"]);
    let reactions = "<script>$: log(b, c); $: [b = 1] = c.d; $: c.d = a; $: $s = 1; let a, c = {};</script>";
    let expected = ["b", "let a, c = {};", "$: c.d = a;", "$: [b = 1] = c.d;", "$: log(b, c);", "$: $s = 1;"];
    assert_eq!(statements("a.svelte", reactions), expected);
    let twice = "<script>let a; $: a = 1; $: if (a) a = 2;</script>";
    assert_eq!(statements("a.svelte", twice), ["let a;", "$: a = 1;", "$: if (a) a = 2;"]);
}
