//! Name resolution. A question is `value a.b`, `type a.b` or `namespace a.b`, asked in the last unit of the last file.

use strait_db::Db;
use strait_hir::*;

use crate::fixture::Fixture;

/// Each line of `expected` is `question => answer`. They are asked in both orders, on fresh databases.
#[track_caller]
fn check(project: &str, expected: &str) {
    let last_file = project.rsplit("//- ").next().and_then(|file| file.lines().next()).unwrap();
    let mut lines: Vec<&str> = expected.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    for _ in 0..2 {
        let fixture = Fixture::new(project);
        let unit = *units_of(fixture.db(), fixture.file(last_file)).last().unwrap();
        let questions = lines.iter().map(|line| line.split(" => ").next().unwrap());
        let actual: Vec<_> = questions.map(|it| format!("{it} => {}", answer(fixture.db(), unit, it))).collect();
        assert!(actual == lines, "the answers were:\n{}", actual.join("\n"));
        lines.reverse();
    }
}

fn answer(db: &dyn Db, unit: UnitId, question: &str) -> String {
    let (verb, path) = question.split_once(' ').unwrap();
    let meaning = match verb {
        "value" => Meaning::Value,
        "type" => Meaning::Type,
        _ => Meaning::Namespace,
    };
    let path: Vec<Name> = path.split('.').map(Name::from).collect();
    let meaning_at = |position| if position + 1 == path.len() { meaning } else { Meaning::Namespace };
    let mut found = resolve_free_name(db, unit, path[0], meaning_at(0));
    for (position, &name) in path.iter().enumerate().skip(1) {
        found = found.symbol().map_or(found, |owner| resolve_export(db, owner, name, meaning_at(position)));
    }
    match found {
        Resolution::Symbol(owner) if verb == "exports" => {
            export_names(db, owner).iter().map(Name::as_str).collect::<Vec<_>>().join(" ")
        }
        _ => show(db, found),
    }
}

fn show(db: &dyn Db, resolution: Resolution) -> String {
    match resolution {
        Resolution::Symbol(symbol) => match declarations(db, symbol).len() {
            0 | 1 => path_of(db, symbol),
            count => format!("{} x{count}", path_of(db, symbol)),
        },
        Resolution::ClassTypeParam(class, _) => format!("parameter of {}", class.name(db)),
        Resolution::Property(owner, name) => format!("property {name} of {}", path_of(db, owner)),
        other => format!("{other:?}"),
    }
}

fn path_of(db: &dyn Db, symbol: Symbol) -> String {
    let name = symbol.name(db);
    match symbol.container(db) {
        Container::Global | Container::GlobalThis => name.to_string(),
        Container::File(file) => format!("<{}>", file.path(db).file_name().unwrap().display()),
        Container::AmbientModule => format!("<{name}>"),
        Container::Exports(owner) => format!("{}.{name}", path_of(db, owner)),
        Container::Locals(unit) => format!("{}#{name}", path_of(db, unit_symbol(db, unit).unwrap())),
        Container::Block(..) => format!("block#{name}"),
    }
}

#[test]
fn globals_merge_across_scripts_and_blocks() {
    check(
        "//- a.ts
        interface Box {} declare var Box: 1; namespace Types { export type T = 1; }
        //- b.ts
        export const hidden = 1; declare global { interface Box {} var added: 1; }
        //- c.d.ts
        export declare function member(): void; export as namespace Umd;
        //- main.ts
        interface Box {}",
        "type Box => Box x4
        value added => added
        value hidden => Missing
        value Types => Missing
        type Types.T => Types.T
        value Umd.member => <c.d.ts>.member
        value globalThis.added => added",
    );
}

#[test]
fn imports_and_re_exports() {
    check(
        "//- a.ts
        export const a = 1; const local = 2; export { local as renamed }; export default class Main {}
        //- b.ts
        export * from './a'; export * as ns from './a'; export { default as Main } from './a'; export let own;
        //- main.ts
        import * as b from './b'; import none, { a, renamed as r, absent as Array, Main } from './b';
        import { lost } from './nowhere';",
        "value a => <a.ts>.a
        value r => <a.ts>#local
        type Main => <a.ts>#Main
        value b.ns.default => <a.ts>#Main
        value none => Missing
        type Array => Missing
        value lost => MissingModule
        exports b => ns Main own a renamed",
    );
}

#[test]
fn one_name_with_several_meanings() {
    check(
        "//- a.ts
        export type Both = 1; export const Promise = 1; export type Half = 1; const Half = 2;
        //- main.ts
        import { Both, Promise, Half } from './a'; const Both = 1;",
        "type Both => <a.ts>.Both
        value Both => <main.ts>#Both
        value Promise => <a.ts>.Promise
        value Half => Missing",
    );
    check(
        "//- a.ts
        export const Shared = 1;
        //- globals.ts
        interface Shared {}
        //- main.ts
        import { Shared } from './a';",
        "type Shared => Shared",
    );
}

#[test]
fn default_exports() {
    check(
        "//- alias.ts
        interface I {} const I = 1; export default I;
        //- entity.ts
        namespace N { export class C {} } export default N.C;
        //- property.ts
        const object = { p: 1 }; export default object.p;
        //- anonymous.ts
        export default function () {}
        //- plain.d.ts
        export const v: 1;
        //- data.json
        { \"key\": 1 }
        //- main.ts
        import a from './alias'; import e from './entity'; import p from './property'; import f from './anonymous';
        import plain from './plain'; import data, { key } from './data.json';",
        "type a => <alias.ts>#I x2
        type e => <entity.ts>#N.C
        value p => <property.ts>.default
        value f => <anonymous.ts>.default
        value plain => <plain.d.ts>
        value data => <data.json>.export=
        value key => property key of <data.json>.export=",
    );
}

#[test]
fn export_assignments() {
    check(
        "//- lib.d.ts
        declare function lib(): void; declare namespace lib { interface Options {} const version: 1; } export = lib;
        //- main.ts
        import whole = require('./lib'); import d, { Options, version, call } from './lib';
        import * as star from './lib'; import O = whole.Options;",
        "value whole => <lib.d.ts>#lib x2
        value d => <lib.d.ts>#lib x2
        value star => <lib.d.ts>#lib x2
        type Options => <lib.d.ts>#lib.Options
        type O => <lib.d.ts>#lib.Options
        value version => <lib.d.ts>#lib.version
        value call => property call of <lib.d.ts>#lib",
    );
}

#[test]
fn ambient_modules() {
    check(
        "//- node_modules/real/index.d.ts
        export const v: 1;
        //- ambient.d.ts
        declare module 'real' { const v: 2; global { var fromModule: 1; } }
        declare module 'listed' { const shown: 1, hidden: 1; export { shown }; }
        declare module '*.css' { const v: 3; }
        declare module 'theme/*' { const v: 4; }
        declare module 'untyped';
        //- main.ts
        import { v as real } from 'real'; import * as listed from 'listed'; import { v as css } from './a.css';
        import { v as theme } from 'theme/a.css'; import { anything } from 'untyped';",
        "value real => <real>.v
        value fromModule => fromModule
        exports listed => shown
        value css => <*.css>.v
        value theme => <theme/*>.v
        type anything => Untyped",
    );
}

#[test]
fn augmentations() {
    check(
        "//- inner.ts
        export interface Starred {} interface Local {} export { Local as Renamed };
        //- outer.ts
        export * from './inner'; export interface Own {}
        //- assigned.d.ts
        declare namespace Lib { namespace JSX { interface Tags {} } } export = Lib;
        //- main.ts
        import * as outer from './outer'; import * as inner from './inner'; import Lib from './assigned';
        declare module './assigned' { namespace JSX { interface Tags {} } }
        declare module './outer' { interface Own {} interface Starred {} interface Renamed {} interface Added {} }",
        "type outer.Own => <outer.ts>.Own x2
        type outer.Added => <outer.ts>.Added
        type inner.Starred => <inner.ts>.Starred x2
        type outer.Starred => <inner.ts>.Starred x2
        type outer.Renamed => <inner.ts>#Local x2
        type Starred => <inner.ts>.Starred x2
        type Lib.JSX.Tags => <assigned.d.ts>#Lib.JSX.Tags x2",
    );
}

#[test]
fn cycles() {
    check(
        "//- a.ts
        export * from './b'; export const a = 1; export { loop } from './b';
        //- b.ts
        export * from './a'; export * from './b'; export const b = 1; export { loop } from './a';
        //- open.ts
        export * from './nowhere';
        //- main.ts
        import * as a from './a'; import * as b from './b'; import * as open from './open';
        import x = y.z; import y = x.z;",
        "value a.b => <b.ts>.b
        value b.a => <a.ts>.a
        value a.loop => Missing
        value b.loop => Missing
        value a.absent => Missing
        value open.any => MissingModule
        value x => Missing
        exports a => a loop b",
    );
}

#[test]
fn namespaces_enums_and_classes() {
    check(
        "//- main.ts
        enum E { A } enum E { B = A }
        namespace N { export const shared = 1; const secret = 1; export import Alias = E; }
        namespace N.Inner { const own = 1; export class C<T> { m() {} } }",
        "value shared => N.shared
        value secret => Missing
        value own => N.Inner#own
        type Alias.B => E.B
        type T => parameter of C
        value T => Missing
        exports E => A B",
    );
    check("//- main.ts\nenum E { A } enum E { B = A }", "value A => E.A");
    check(
        "//- main.ts\nfunction f() { class Local {} { namespace N { export interface I {} } } }",
        "type Local => block#Local
        type I => block#N.I",
    );
}

#[test]
fn common_js() {
    check(
        "//- object.js
        /** @typedef {string} Id */
        function f() {}
        module.exports = { f, n: 1 };
        //- named.js
        exports.a = void 0; exports.a = 1; module.exports.B = class {};
        //- forward.js
        module.exports = require('./named');
        //- main.js
        const object = require('./object'), { f, n: renamed } = require('./object'), a = require('./forward').a;
        /** @import { B } from './named' */
        exports.own = 1;",
        "value object => <object.js>.export=
        type object.Id => <object.js>.Id
        value f => <object.js>#f
        value renamed => property n of <object.js>.export=
        value a => <named.js>.a
        type B => <named.js>.B
        value own => Missing",
    );
}

#[test]
fn bindings_and_symbols_lead_to_each_other() {
    let fixture = Fixture::new(
        "//- a.ts
        export function top() { enum Local { Member } function inner() {} } const arrow = () => {};",
    );
    let db = fixture.db();
    let mut seen = Vec::new();
    for &id in units_of(db, fixture.file("a.ts")) {
        for (binding, _) in unit(db, id).bindings.iter() {
            let symbol = resolve_binding(db, id, binding, Meaning::Value).symbol().unwrap();
            seen.push((path_of(db, symbol), binding_of_symbol(db, symbol) == Some((id, binding))));
        }
    }
    let expected = [
        ("<a.ts>.top", true),
        ("<a.ts>#arrow", true),
        ("block#Local", true),
        ("block#Local.Member", false),
        ("block#inner", true),
    ];
    assert_eq!(seen, expected.map(|(path, leads_back)| (path.to_owned(), leads_back)));
}
