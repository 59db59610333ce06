//! A random monorepo whose packages have the same libraries, and often but not always see them in the same way.

use std::collections::BTreeMap;
use std::fmt;

use fastrand::Rng;
use strait_ide::Change;

/// Sorted. The others import `core`: as a source, through a reference, or not at all.
pub const PACKAGES: &[&str] = &["a", "b", "core", "d", "e"];

/// Each file has one of its texts, and is absent with an empty one. The first is the likeliest.
type Choices = (&'static str, &'static [&'static str]);

/// Of two copies of one version, the first that a project meets stands for both.
const TWIN: &str = r#"{ "name": "twin", "version": "1.0.0" }"#;

const COMMON: &[Choices] = &[
    (
        "node_modules/dep/index.d.ts",
        &[
            "export interface Options { size?: number } export const options: Options;
            export * from 'inner'; export { twin } from 'twin';",
            "/// <reference types='env' />\nexport interface Options { size: 1 } export const options: Options;",
            "import 'core'; export const options: Partial<Host>; export { picked } from 'inner';",
        ],
    ),
    (
        "node_modules/inner/package.json",
        &[r#"{ "exports": { "custom": "./other.d.ts", "require": "./other.d.ts", "types": "./index.d.ts" } }"#, ""],
    ),
    ("node_modules/twin/package.json", &[TWIN, "{}"]),
    ("node_modules/twin/index.d.ts", &["export const twin: string;", ""]),
    ("node_modules/inner/index.d.ts", &["export const picked: string;", "export const picked: 1 | null;"]),
    ("node_modules/inner/other.d.ts", &["export const picked: number | undefined;", ""]),
    ("node_modules/@types/env/index.d.ts", &["interface Host { size: number } declare var host: Host;", ""]),
    (
        "core/tsconfig.json",
        &[
            r#"{ "compilerOptions": { "outDir": "lib", "rootDir": "src" }, "include": ["src"] }"#,
            r#"{ "compilerOptions": { "strict": false, "customConditions": ["custom"] }, "include": ["src"] }"#,
        ],
    ),
    (
        "core/src/main.ts",
        &[
            "import { options, picked } from 'dep';
            export const all = { ...options, picked, extra: [].added };
            export class Link {
              socket: { id: number } | null = null;
              close() { this.socket = null; }
              step() {}
              async send() { if (!this.socket) return; await 0; return this.socket.id; }
              run() { if (!this.socket) return; this.step(); return this.socket.id; }
            }",
            "export const all = globalThis.host;
            export class Link {
              socket?: { id: number };
              close() {}
              step() {}
              run() { if (!this.socket) return; this.step(); return this.socket.id; }
            }",
        ],
    ),
];

const OF_EACH_PACKAGE: &[Choices] = &[
    (
        "tsconfig.json",
        &[
            "{}",
            r#"{ "references": [{ "path": "../core" }] }"#,
            r#"{ "references": [{ "path": "../core" }], "compilerOptions": { "paths": { "core": ["../core/lib/main"] } } }"#,
            r#"{ "compilerOptions": { "paths": { "core": ["../core/lib/main"] } } }"#,
            r#"{ "compilerOptions": { "types": ["env"] } }"#,
            r#"{ "compilerOptions": { "strict": false } }"#,
            r#"{ "compilerOptions": { "customConditions": ["custom"] } }"#,
            r#"{ "compilerOptions": { "module": "nodenext" } }"#,
            r#"{ "compilerOptions": { "paths": { "inner": ["./src/extra"] } } }"#,
        ],
    ),
    ("node_modules/@types/env/index.d.ts", &["", "declare var host: { size: string | null };"]),
    ("node_modules/twin/package.json", &[TWIN, ""]),
    ("node_modules/twin/index.d.ts", &["", "export const twin: number;"]),
    (
        "src/extra.ts",
        &[
            "export const picked = true;",
            "export {}; declare global { interface Array<T> { added: T | null } }",
            "export {}; declare module 'dep' { interface Options { added: string } }",
            "export {}; declare module '../../core/src/main' { interface Link { added?: string } }",
            "interface Host { added: 1 } declare var host: Host;",
            "import { Link } from '../../core/src/main'; export class Own extends Link { step() { this.socket = null; } }",
            "import { Link } from '../../core/src/main'; export const drop = (link: Link) => { link.socket = null; };",
            "",
        ],
    ),
    (
        "src/main.ts",
        &[
            "import 'twin';
            import { options, picked, twin } from 'dep';
            import { all, Link } from '../../core/src/main';
            export const size: string = options.size + options.added + [1].added + host.size;
            export const lengths = [picked.length, all.picked.length, all.added, all.extra, all.size, twin];
            export function use(link: Link) { if (link.socket) { link.close(); link.socket.id; } link.added; }
            export function step(link: Link) { if (link.socket) { link.step(); return link.socket.id; } }
            export async function wait(link: Link) { if (link.socket) { await 0; return link.socket.id; } }",
            "import { options, picked } from 'dep'; export const both = [options.added, picked.length, host];",
            "import { all } from 'core'; export const some = all.picked;",
        ],
    ),
];

pub struct Repository {
    files: BTreeMap<String, (&'static [&'static str], &'static str)>,
}

impl Repository {
    pub fn random(rng: &mut Rng) -> Repository {
        let common = COMMON.iter().map(|&(name, texts)| (format!("/app/{name}"), texts));
        let own = PACKAGES.iter().filter(|&&package| package != "core").flat_map(|package| {
            OF_EACH_PACKAGE.iter().map(move |&(name, texts)| (format!("/app/{package}/{name}"), texts))
        });
        Repository { files: common.chain(own).map(|(path, texts)| (path, (texts, pick(rng, texts)))).collect() }
    }

    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|(path, &(_, text))| (path.as_str(), text)).filter(|(_, text)| !text.is_empty())
    }

    /// Makes a change, and says how to make it to a host.
    pub fn change(&mut self, rng: &mut Rng) -> Change {
        let (path, (texts, text)) = rng.choice(&mut self.files).unwrap();
        *text = rng.choice(texts.iter().filter(|&other| other != text).collect::<Vec<_>>()).unwrap();
        if text.is_empty() { Change::Remove(path.into()) } else { Change::Write(path.into(), (*text).into()) }
    }
}

impl fmt::Display for Repository {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files().try_for_each(|(path, text)| writeln!(f, "//- {path}\n{text}"))
    }
}

fn pick(rng: &mut Rng, texts: &[&'static str]) -> &'static str {
    if rng.u8(..3) == 0 { texts[0] } else { texts[rng.usize(..texts.len())] }
}
