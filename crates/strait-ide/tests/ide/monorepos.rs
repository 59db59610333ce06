//! Projects share their loading and their databases, and each answers as it does alone.

mod repository;

use std::path::{Path, PathBuf};

use fastrand::Rng;
use rayon::ThreadPool;
use strait_ide::{Change, Host, Profile};

use crate::fixture::{codes, host};
use crate::incremental::{answers, assert_same, pools, profile_for, seeds};
use repository::{PACKAGES, Repository};

const STEPS: usize = 4;

/// Each package has `USE`, and only the first has what makes it right.
#[test]
fn what_one_package_declares_or_maps_does_not_reach_the_next() {
    const USE: &str = "import { options, picked } from 'dep';
        export const a: number = options.added;
        export const b: number = host.added;
        export const c: number = host.size;
        export const d: number = picked;";
    let first =
        r#"{ "compilerOptions": { "types": ["env"], "paths": { "inner": ["../node_modules/inner/number.d.ts"] } } }"#;
    let files = [
        (
            "node_modules/dep/index.d.ts",
            "export interface Options {} export const options: Options; export * from 'inner';",
        ),
        ("node_modules/inner/index.d.ts", "export const picked: string;"),
        ("node_modules/inner/number.d.ts", "export const picked: number;"),
        ("node_modules/@types/env/index.d.ts", "interface Host { size: number }"),
        ("host.d.ts", "interface Host {} declare var host: Host;"),
        ("a/tsconfig.json", first),
        (
            "a/add.ts",
            "export {}; declare global { interface Host { added: 1 } } declare module 'dep' { interface Options { added: 1 } }",
        ),
        ("b/tsconfig.json", "{}"),
        ("c/tsconfig.json", "{}"),
    ];
    let text = format!("/// <reference path='../host.d.ts' />\n{USE}");
    let files = [&files[..], &["a/use.ts", "b/use.ts", "c/use.ts"].map(|name| (name, &*text))].concat();
    let errors_in = |name| ["3 TS2339", "4 TS2339", "5 TS2339", "6 TS2322"].map(|it| format!("{name}/use.ts:{it}"));
    let expected = [errors_in("b"), errors_in("c")].concat();
    assert_eq!(codes(&host(&files)), expected);
    assert_eq!(codes(&host(&files).freeze()), expected);
}

#[test]
fn each_package_answers_in_a_whole_run_as_it_does_alone() {
    let pools = pools();
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let (mut repository, profile) = (Repository::random(rng), profile_for(seed));
        let mut host = load(&repository, ["/app".into()]);
        for step in 0..STEPS {
            let context = || format!("seed {seed}, step {step}:\n{repository}");
            let expected = each_alone(&repository, profile);
            let pool = &pools[step % pools.len()];
            assert_same(&in_one_run(&host, profile, pool), &expected, context);
            let frozen = load(&repository, ["/app".into()]).freeze();
            assert_same(&in_one_run(&frozen, profile, pool), &expected, context);
            if step == 0 {
                assert_same(&in_one_run(&frozen, profile, pool), &expected, context);
            }
            host.apply([repository.change(rng)]);
        }
    }
}

/// One host has a file of each package open, as an editor does. The other loads one at a time, as a linter does.
#[test]
fn packages_that_are_asked_about_in_any_order_answer_as_they_do_alone() {
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let (mut repository, profile) = (Repository::random(rng), profile_for(seed));
        let (mut editor, mut linter) = (load(&repository, []), load(&repository, []));
        PACKAGES.iter().for_each(|package| editor.open(main_of(package)));
        for step in 0..STEPS * 4 {
            let context = || format!("seed {seed}, step {step}:\n{repository}");
            let package = rng.choice(PACKAGES).unwrap();
            let of_main =
                |host: &Host| host.snapshot().with_profile(profile).analyze(main_of(package), answers).unwrap();
            let expected = of_main(&load(&repository, [config_of(package)]));
            linter.load([config_of(package)]);
            assert_same(&of_main(&editor), &expected, context);
            assert_same(&of_main(&linter), &expected, context);
            if rng.bool() {
                let change = repository.change(rng);
                editor.apply([change.clone()]);
                linter.apply([change]);
            }
        }
    }
}

#[test]
fn a_question_may_be_asked_inside_one_about_another_package() {
    let mistake = "export const f = (a?: string) => a.length;";
    let host = host(&[("a/tsconfig.json", "{}"), ("a/a.ts", mistake), ("b/tsconfig.json", "{}"), ("b/b.ts", mistake)]);
    let snapshot = host.snapshot();
    let counts = snapshot
        .analyze("/app/a/a.ts", |file| (snapshot.diagnostics("/app/b/b.ts").unwrap().len(), file.diagnostics().len()));
    assert_eq!(counts, Ok((1, 1)));
}

#[test]
fn the_packages_have_errors_and_findings_to_disagree_about() {
    let of_seed = |seed| each_alone(&Repository::random(&mut Rng::with_seed(seed)), Profile::Default);
    let all: String = (0..8).map(of_seed).collect();
    assert!(["TS2339", "TS2322", "TS1804", "can be cleared"].iter().all(|it| all.contains(it)), "{all}");
}

fn load(repository: &Repository, paths: impl IntoIterator<Item = PathBuf>) -> Host {
    let mut host = Host::in_memory();
    host.apply(repository.files().map(|(path, text)| Change::Write(path.into(), text.into())));
    host.load(paths);
    host
}

fn each_alone(repository: &Repository, profile: Profile) -> String {
    let alone = |package: &&str| {
        let snapshot = load(repository, [config_of(package)]).snapshot().with_profile(profile);
        let own = snapshot.files().iter().filter(|path| path.starts_with(Path::new("/app").join(package)));
        own.map(|path| snapshot.analyze(path, answers).unwrap()).collect::<String>()
    };
    PACKAGES.iter().map(alone).collect()
}

fn in_one_run(host: &Host, profile: Profile, pool: &ThreadPool) -> String {
    let snapshot = host.snapshot().with_profile(profile);
    pool.install(|| snapshot.analyze_all(answers)).into_iter().map(Result::unwrap).collect()
}

fn config_of(package: &str) -> PathBuf {
    format!("/app/{package}/tsconfig.json").into()
}

fn main_of(package: &str) -> PathBuf {
    format!("/app/{package}/src/main.ts").into()
}
