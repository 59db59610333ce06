//! After any changes a host answers as a fresh one does, whatever the order of the files and the number of threads.

mod project;

use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;
use rayon::{ThreadPool, ThreadPoolBuilder};
use strait_ide::{Change, File, Host, Profile};

use project::Project;

const STEPS: usize = 20;

/// `STRAIT_SEEDS=500` runs more than CI does.
pub fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("STRAIT_SEEDS").map_or(8, |count| count.parse().expect("STRAIT_SEEDS is a number"))
}

pub fn pools() -> [ThreadPool; 2] {
    [1, 8].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap())
}

#[test]
fn incremental_equals_fresh() {
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let (mut project, profile) = (Project::random(rng), profile_for(seed));
        let mut host = load(project.writes());
        for step in 0..STEPS {
            host.apply(project.change(rng));
            let context = || format!("seed {seed}, step {step}:\n{project}");
            assert_same(&in_order(&host, profile), &in_order(&load(project.writes()), profile), context);
        }
    }
}

#[test]
fn order_and_threads_do_not_matter() {
    let pools = pools();
    for seed in seeds() {
        let rng = &mut Rng::with_seed(seed);
        let (mut project, profile) = (Project::random(rng), profile_for(seed));
        for step in 0..STEPS / 4 {
            project.change(rng);
            let context = || format!("seed {seed}, step {step}:\n{project}");
            let expected = in_order(&load(project.writes()), profile);
            let mut writes = project.writes();
            rng.shuffle(&mut writes);
            assert_same(&shuffled(&load(writes.clone()), profile, rng), &expected, context);
            for pool in &pools {
                let results =
                    pool.install(|| load(writes.clone()).snapshot().with_profile(profile).analyze_all(answers));
                assert_same(&results.into_iter().map(Result::unwrap).collect::<String>(), &expected, context);
            }
        }
    }
}

#[test]
fn the_projects_have_errors_and_narrowings_to_disagree_about() {
    let all: String = (0..8)
        .map(|seed| in_order(&load(Project::random(&mut Rng::with_seed(seed)).writes()), Profile::Default))
        .collect();
    assert!(all.contains("TS1804") && all.contains("narrowed from") && all.contains("can be cleared"), "{all}");
}

pub fn profile_for(seed: u64) -> Profile {
    if seed.is_multiple_of(2) { Profile::Default } else { Profile::Deep }
}

fn load(writes: Vec<Change>) -> Host {
    let mut host = Host::in_memory();
    host.apply(writes);
    host.load(["/app"]);
    host
}

fn in_order(host: &Host, profile: Profile) -> String {
    let snapshot = host.snapshot().with_profile(profile);
    snapshot.files().iter().map(|path| snapshot.analyze(path, answers).unwrap()).collect()
}

/// Asks about the reads of all files in a random order first, so that cycles are entered anywhere.
fn shuffled(host: &Host, profile: Profile, rng: &mut Rng) -> String {
    let snapshot = host.snapshot().with_profile(profile);
    let mut paths: Vec<&Path> = snapshot.files().iter().map(AsRef::as_ref).collect();
    rng.shuffle(&mut paths);
    for path in paths {
        let ask = |file: File<'_>| {
            let mut reads = file.reads();
            rng.shuffle(&mut reads);
            reads.iter().for_each(|read| _ = read.ty());
        };
        snapshot.analyze(path, ask).unwrap();
    }
    in_order(host, profile)
}

pub fn answers(file: File<'_>) -> String {
    let mut text = String::new();
    for diagnostic in file.diagnostics() {
        writeln!(text, "{diagnostic} {:?}", diagnostic.notes).unwrap();
    }
    for hazard in file.crashes() {
        writeln!(text, "{:?}: {} {:?}", hazard.location, hazard.message, hazard.notes).unwrap();
    }
    for read in file.reads() {
        let ty = read.narrowed_type();
        let origin = if ty.is_narrowed() { format!(" narrowed from {}", ty.declared) } else { String::new() };
        writeln!(text, "{:?}: {}{origin}, {:?}", read.location(), ty.current, read.min_length()).unwrap();
    }
    text + &format!("{:?} {:?}\n", file.dead_code(), file.coverage())
}

#[track_caller]
pub fn assert_same(actual: &str, expected: &str, context: impl Fn() -> String) {
    let difference = actual.lines().zip(expected.lines()).find(|(actual, expected)| actual != expected);
    assert!(actual == expected, "{difference:#?}\nat {}", context());
}
