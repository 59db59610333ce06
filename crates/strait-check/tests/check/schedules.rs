//! Execution as the judge of hazards, both ways: a report has to crash under some schedule, and a crash has to be
//! reported.
//!
//! `STRAIT_PROGRAMS` sets how many programs are run, and `STRAIT_SEED` the seed of the first.

mod generator;

use std::collections::BTreeSet;

use strait_check::Confidence;
use strait_hir::{Anchor, Expr, Node, unit};

use crate::fixture::{Fixture, run_node, seeds};
use generator::Program;

const BATCH: usize = 50;

#[test]
fn reports_crash_and_crashes_are_reported() {
    let (mut reports, mut crashes, mut only_suspected) = (0, 0, 0);
    let (mut untrue, mut unreported) = (Vec::new(), Vec::new());
    for seeds in seeds(100).collect::<Vec<_>>().chunks(BATCH) {
        let programs: Vec<(String, Program)> =
            seeds.iter().map(|&seed| (format!("{seed}.ts"), Program::generate(seed))).collect();
        let fixture = Fixture::new(r#""strict": true"#, programs.iter().map(|(name, it)| (&**name, &*it.typescript)));
        for ((name, program), crashed) in programs.iter().zip(run(&programs)) {
            let reported = reported_uses(&fixture, name, Confidence::Shown);
            let suspected = reported_uses(&fixture, name, Confidence::Suspected);
            // One lost narrowing is one finding, at any of the uses that lean on it.
            let by_guard =
                |uses: &BTreeSet<usize>| uses.iter().map(|&it| program.guard_of_use[it]).collect::<BTreeSet<_>>();
            let (lost, told) = (by_guard(&crashed), by_guard(&(&reported | &suspected)));
            only_suspected += (&(&lost & &told) - &by_guard(&reported)).len();
            (reports, crashes) = (reports + reported.len(), crashes + lost.len());
            untrue.extend(reported.difference(&crashed).map(|it| format!("{}{name}: use{it}", program.typescript)));
            let missed = crashed.iter().filter(|&&it| !told.contains(&program.guard_of_use[it]));
            let missed = missed.map(|&it| (program.guard_of_use[it], it)).collect::<std::collections::BTreeMap<_, _>>();
            unreported.extend(missed.values().map(|it| format!("{}{name}: use{it}", program.typescript)));
        }
    }
    println!(
        "{} of {reports} reports never crash, and of {crashes} crashes, {only_suspected} are only suspected and {} missed",
        untrue.len(),
        unreported.len()
    );
    let shortest = |all: &[String]| all.iter().min_by_key(|text| text.len()).cloned().unwrap_or_default();
    assert!(reports > 50, "too few reports to show anything");
    assert!(untrue.len() * 20 <= reports, "reports that never crash, such as:\n{}", shortest(&untrue));
    assert!(only_suspected * 5 <= crashes, "too many crashes are only suspected");
    assert!(unreported.len() * 10 <= crashes, "crashes that are not reported, such as:\n{}", shortest(&unreported));
}

/// The number in each `.useN` whose object has a hazard.
fn reported_uses(fixture: &Fixture, name: &str, confidence: Confidence) -> BTreeSet<usize> {
    let db = fixture.db();
    let number = |warning: &strait_check::Warning| {
        let (unit, Anchor::Whole(node)) = (unit(db, warning.usage.0), warning.usage.1) else { unreachable!() };
        let Some(Node::Expr(access)) = unit.parent(node) else { unreachable!() };
        let Expr::Property { name, .. } = unit[access] else { unreachable!() };
        name.strip_prefix("use").unwrap().parse::<usize>().unwrap()
    };
    let warnings = strait_check::crashes_in(db, fixture.file(name)).iter();
    warnings.filter(|it| it.confidence == confidence).map(number).collect()
}

/// For each program, the uses that threw.
fn run(programs: &[(String, Program)]) -> Vec<BTreeSet<usize>> {
    let calls = programs.iter().map(|(_, program)| format!("await explore({});\n", program.javascript));
    let lines = run_node(&(include_str!("schedules/harness.js").to_owned() + &calls.collect::<String>()));
    assert_eq!(lines.len(), programs.len());
    lines.iter().map(|line| line.split_whitespace().map(|number| number.parse().unwrap()).collect()).collect()
}
