//! Execution as the judge of the rules on absent and unsuitable values, both ways: a report has to crash for some
//! arguments, and a program that crashes has to get one.
//!
//! `STRAIT_PROGRAMS` sets how many programs are run, and `STRAIT_SEED` the seed of the first.

mod generator;

use std::collections::BTreeSet;

use strait_check::Confidence;

use crate::fixture::{Fixture, run_node, seeds};
use generator::Program;

/// It runs a program with every choice of its flags, and goes on after a use that would have thrown.
const HARNESS: &str = "function explore(make) {
  const crashed = new Set();
  const read = (value, use) => { if (value == null) crashed.add(use); };
  const call = (value, use) => { if (typeof value !== 'function') crashed.add(use); };
  const main = make(read, call);
  for (let flags = 0; flags < 8; flags++) main(!!(flags & 1), !!(flags & 2), !!(flags & 4));
  console.log([...crashed].join(' '));
}\n";

#[test]
fn reports_crash_and_crashing_programs_are_reported() {
    let programs: Vec<(String, Program)> =
        seeds(200).map(|seed| (format!("{seed}.js"), Program::generate(seed))).collect();
    let fixture = Fixture::new(r#""allowJs": true"#, programs.iter().map(|(name, it)| (&**name, &*it.analysed)));
    let calls: String =
        programs.iter().map(|(_, it)| format!("explore((read, call) => {{ {} }});\n", it.observed)).collect();
    let (mut reports, mut crashing, mut untrue, mut unreported) = (0, 0, Vec::new(), Vec::new());
    for ((name, program), line) in programs.iter().zip(run_node(&(HARNESS.to_owned() + &calls))) {
        let crashed: BTreeSet<usize> = line.split_whitespace().map(|line| line.parse().unwrap()).collect();
        let reported = reported_lines(&fixture, name, &program.analysed);
        (reports, crashing) = (reports + reported.len(), crashing + usize::from(!crashed.is_empty()));
        untrue.extend(reported.difference(&crashed).map(|line| format!("{}{name}:{line}", program.analysed)));
        if !crashed.is_empty() && crashed.is_disjoint(&reported) {
            unreported.push(format!("{}{name}: {crashed:?}", program.analysed));
        }
    }
    println!(
        "{} of {reports} reports never crash, and {} of {crashing} crashing programs get none",
        untrue.len(),
        unreported.len()
    );
    let shortest = |all: &[String]| all.iter().min_by_key(|text| text.len()).cloned().unwrap_or_default();
    assert!(reports > 50, "too few reports to show anything");
    assert!(untrue.len() * 50 <= reports, "reports that never crash, such as:\n{}", shortest(&untrue));
    assert!(unreported.len() * 3 <= crashing, "crashes that are not reported, such as:\n{}", shortest(&unreported));
}

/// The line of each use that a default rule reports.
fn reported_lines(fixture: &Fixture, name: &str, text: &str) -> BTreeSet<usize> {
    let warnings = strait_check::crashes_in(fixture.db(), fixture.file(name)).iter();
    let ranges = warnings
        .filter(|it| it.confidence == Confidence::Shown)
        .map(|it| strait_hir::range_of(fixture.db(), it.usage.0, it.usage.1));
    ranges.map(|range| text[..range.start().into()].lines().count()).collect()
}
