//! Execution as the judge: each value that node sees at a read has to belong to the type that strait gave the read.
//!
//! `STRAIT_PROGRAMS` sets how many programs are run, and `STRAIT_SEED` the seed of the first.

mod generator;

use std::collections::BTreeMap;

use strait_check::{Profile, Type, TypedBody};
use strait_hir::{Expr, Literal, unit, units_of};

use crate::fixture::{Fixture, run_node, seeds};
use generator::Program;

/// Programs that share a project, and one run of node.
const BATCH: usize = 20;

#[test]
fn every_value_belongs_to_its_deep_type() {
    let verdict = judge(seeds(150), Profile::Deep);
    println!("{} reads ran, of which {} were narrowed", verdict.reads, verdict.narrowed);
    assert!(verdict.narrowed * 5 > verdict.reads, "too few reads are narrowed to show anything");
    assert!(
        verdict.wrong.is_empty(),
        "wrong types: {:#?}\nthe shortest:\n{}",
        verdict.wrong.iter().filter_map(|text| text.lines().last()).collect::<Vec<_>>(),
        verdict.wrong.iter().min_by_key(|text| text.len()).unwrap()
    );
}

#[test]
fn the_default_profile_fails_the_same_test() {
    assert_ne!(judge(0..40, Profile::Default).wrong, [""; 0]);
}

#[derive(Default)]
struct Verdict {
    reads: usize,
    narrowed: usize,
    wrong: Vec<String>,
}

fn judge(seeds: std::ops::Range<u64>, profile: Profile) -> Verdict {
    let mut verdict = Verdict::default();
    for seeds in seeds.collect::<Vec<_>>().chunks(BATCH) {
        let programs: Vec<(String, Program)> =
            seeds.iter().map(|&seed| (format!("{seed}.ts"), Program::generate(seed))).collect();
        let files = programs.iter().map(|(name, program)| (&**name, &*program.typescript));
        let fixture = Fixture::new(r#""noUncheckedIndexedAccess": true"#, files);
        for ((name, program), seen) in programs.iter().zip(run(&programs)) {
            let types = types_of_reads(&fixture, name, profile);
            for (read, values) in seen {
                let members = &types[&read];
                verdict.reads += 1;
                verdict.narrowed += usize::from(!members.iter().any(|member| member == "undefined"));
                let belongs =
                    |value: &&String| members.iter().any(|member| member == *value || member == sort_of(value));
                if let Some(value) = values.iter().find(|value| !belongs(value)) {
                    verdict
                        .wrong
                        .push(format!("{}\n{name}: read {read} saw {value}, but is {members:?}", program.typescript));
                }
            }
        }
    }
    verdict
}

fn sort_of(value: &str) -> &str {
    match value.chars().next() {
        Some('"') => "string",
        Some('0'..='9') => "number",
        _ => value,
    }
}

/// The members of the type of `value` in each `see(read, value)`.
fn types_of_reads(fixture: &Fixture, name: &str, profile: Profile) -> BTreeMap<u32, Vec<String>> {
    let (db, mut types) = (fixture.db(), BTreeMap::new());
    for &id in units_of(db, fixture.file(name)) {
        let (unit, body) = (unit(db, id), TypedBody::of(db, id, profile));
        for expr in unit.exprs.values() {
            if let Expr::Call(call) = expr
                && matches!(unit[call.callee], Expr::Ident(callee) if callee.name == "see")
                && let Expr::Literal(Literal::Number(read)) = unit[call.args[0]]
            {
                // `?.` on what is surely null is an error, as it is to tsc. No other unresolved type is a way to pass.
                let ty = body.type_of(call.args[1].into()).unwrap();
                let ty = if ty == Type::INVALID { Type::UNDEFINED } else { ty };
                let members = if ty.is_unresolved() { Vec::new() } else { body.solver().display_variants(ty) };
                types.insert(f64::from_bits(read) as u32, members);
            }
        }
    }
    types
}

/// For each program, the values seen at each read.
fn run(programs: &[(String, Program)]) -> Vec<BTreeMap<u32, Vec<String>>> {
    let mut script = include_str!("execution/harness.js").to_string();
    programs
        .iter()
        .for_each(|(_, program)| script += &format!("await observe(async () => {{\n{}\n}});\n", program.javascript));
    let read = |entry: &str| {
        let mut words = entry.split(' ');
        (words.next().unwrap().parse().unwrap(), words.map(String::from).collect())
    };
    let seen: Vec<_> = run_node(&script).iter().map(|line| line.split_terminator(';').map(read).collect()).collect();
    assert_eq!(seen.len(), programs.len());
    seen
}
