//! A random project whose modules import each other in cycles, and random changes to it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use fastrand::Rng;
use strait_ide::Change;

const MODULES: usize = 4;

/// A module has one line of each group. `@` stands for another module, or the same one.
const LINES: &[&[&str]] = &[
    &[
        "export interface Item { name: string | null; next?: @.Item }",
        "export interface Item extends @.Item { name: string }",
        "export type Item = { name?: string; next: @.Item | null };",
        "export type Item = Partial<@.Item>;",
        "export class Item { name = @.value; next?: @.Item; clear() { this.next = undefined; } }",
    ],
    &[
        "export const value = 'a';",
        "export let value: string | null = null;",
        "export const value = @.value;",
        "export const value = @.get();",
        "export const value = Math.random() ? @.value : undefined;",
    ],
    &[
        "export function get(): string | undefined { return 'a'; }",
        "export function get() { return @.value; }",
        "export function get() { return Math.random() ? @.get() : null; }",
        "export const get = () => @.get() ?? 1;",
        "export { get } from './@';",
    ],
    &[
        "export function test(a: unknown): a is string { return true; }",
        "export function test(a: string | null | undefined) { return a != null; }",
        "export function test(a: string | null | undefined) { return @.test(a); }",
        "export const test = (a: unknown) => Math.random() > 0.5;",
    ],
    &[
        "export function touch(item: @.Item) { item.name = null; }",
        "export function touch(item: @.Item) { @.touch(item); }",
        "export function touch(item: @.Item): never { throw item; }",
        "export function touch(item: @.Item) { if (item.next) @.touch(item.next); else item.name = @.get(); }",
    ],
    &[
        "export interface Box<T> { held: T; map<U>(f: (a: T) => U): @.Box<U> }",
        "export type Box<T> = { held?: T; inner: @.Box<T[]> };",
        "export interface Box<T> { held: T | null; put: (a: @.Box<T>) => void }",
    ],
    &[
        "function a(item: @.Item) { if (item.name) { @.touch(item); return item.name.length; } }",
        "async function a(item: @.Item) { if (item.next) { await 0; return item.next.name!.length; } }",
        "class A { it?: @.Item; end() { delete this.it; } async a() { if (!this.it) return; await 0; @.touch(this.it); } }",
        "function a() { let x = @.get(); while (!@.test(x)) x = @.value; return x.length; }",
        "function a(box: @.Box<'a'>) { const wide: @.Box<string> = box; return wide.held.length; }",
    ],
    &[
        "function b() { let x; try { x = @.get(); } finally { x?.length; } return x.length; }",
        "function b(items: @.Item[]) { if (items.length) return items.map((it) => it.next.name); }",
        "declare global { var shared: typeof @.value } shared.length;",
    ],
    &[
        "test('a', () => { @.get().length; test('b', async () => { @.touch({ name: value }); }); });",
        "test('a', () => { let x = @.value; test('b', () => { x.length; }); test('c', () => { @.touch(null); }); });",
        "import { get as again } from './@'; test('a', () => { again().length; });",
    ],
];

const OPTIONS: &[&str] =
    &["", r#""strict": false"#, r#""noImplicitReturns": true"#, r#""allowUnreachableCode": false"#, "{"];
const NOISE: &[&str] = &["{", "}", "(", "'", "`", "/*", "// ", "\n", ".", "?", " return ", "export ", "é"];

pub struct Project {
    files: BTreeMap<PathBuf, String>,
}

impl Project {
    pub fn random(rng: &mut Rng) -> Project {
        Project { files: (0..MODULES).map(|index| (path(index), module(rng))).collect() }
    }

    pub fn writes(&self) -> Vec<Change> {
        self.files.iter().map(|(path, text)| Change::Write(path.clone(), text.as_str().into())).collect()
    }

    /// Makes a change, and says how to make it to a host.
    pub fn change(&mut self, rng: &mut Rng) -> Vec<Change> {
        let target = path(rng.usize(..MODULES));
        let Some(mut text) = self.files.get(&target).cloned() else { return self.write(target, module(rng)) };
        let at = text.floor_char_boundary(rng.usize(..=text.len()));
        match rng.u8(..12) {
            0 => {
                self.files.remove(&target);
                return vec![Change::Remove(target)];
            }
            1 => {
                let to = path(rng.usize(..=MODULES));
                self.files.remove(&target);
                self.files.insert(to.clone(), text);
                return vec![Change::Rename(target, to)];
            }
            2 => {
                return self.write(
                    "/app/tsconfig.json".into(),
                    format!(r#"{{ "compilerOptions": {{ {} }} }}"#, pick(rng, OPTIONS)),
                );
            }
            3 | 4 => text.insert_str(at, pick(rng, NOISE)),
            5 => text.replace_range(at..text.floor_char_boundary(at + rng.usize(..30)), ""),
            6 => text = module(rng),
            _ => {
                let (group, mut lines) =
                    (rng.usize(..LINES.len()), text.lines().map(str::to_owned).collect::<Vec<_>>());
                lines.resize(lines.len().max(LINES.len() + 1), String::new());
                lines[group + 1] = line(rng, LINES[group]);
                text = lines.join("\n");
            }
        }
        self.write(target, text)
    }

    fn write(&mut self, path: PathBuf, text: String) -> Vec<Change> {
        self.files.insert(path.clone(), text.clone());
        vec![Change::Write(path, text.into())]
    }
}

impl fmt::Display for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|(path, text)| writeln!(f, "//- {}\n{text}", path.display()))
    }
}

fn path(index: usize) -> PathBuf {
    format!("/app/m{index}.ts").into()
}

fn module(rng: &mut Rng) -> String {
    let imports: String = (0..MODULES).map(|index| format!("import * as m{index} from './m{index}'; ")).collect();
    std::iter::once(imports).chain(LINES.iter().map(|group| line(rng, group))).collect::<Vec<_>>().join("\n")
}

fn line(rng: &mut Rng, group: &[&str]) -> String {
    let template = pick(rng, group);
    template.chars().map(|c| if c == '@' { format!("m{}", rng.usize(..MODULES)) } else { c.to_string() }).collect()
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}
