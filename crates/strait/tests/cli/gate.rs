//! What makes a run fail, and what it then prints and writes.

use serde_json::Value;

use crate::folder::{Folder, MISTAKE, STALE};

#[test]
fn warnings_fail_a_run_only_past_the_limit() {
    let folder = Folder::with(&[("a.ts", STALE), ("b.ts", STALE)]);
    let statuses = ["lint", "lint --max-warnings 2", "lint --max-warnings 1"].map(|it| folder.run(it).status);
    assert_eq!(statuses, [0, 0, 1]);
    assert!(folder.run("lint --max-warnings 1").stderr.contains("2 warnings, and `--max-warnings` allows 1"));
}

#[test]
fn quiet_prints_errors_only_and_still_counts() {
    let folder = Folder::with(&[("a.ts", STALE), ("b.ts", MISTAKE), ("c.ts", "import 'absent';")]);
    let run = folder.run("check --quiet --format json");
    assert_eq!(run.findings(), ["b.ts:1:40 error TS18048"]);
    assert!(run.stderr.starts_with("1 error and 1 warning in 3 files"), "{}", run.stderr);
    assert_eq!(["lint --quiet", "lint --quiet --max-warnings 0"].map(|it| folder.run(it).status), [0, 1]);
}

#[test]
fn an_output_file_gets_the_report_and_the_log_stays_readable() {
    let folder = Folder::with(&[("a.ts", MISTAKE)]);
    let run = folder.run("check --format json --output-file reports/out.jsonl");
    assert_eq!(run.transcript(), folder.run("check").transcript());
    assert_eq!(folder.read("reports/out.jsonl"), folder.run("check --format json").stdout);

    assert!(folder.run("check --color always --output-file out.txt").stdout.contains('\x1b'));
    assert!(folder.run("check").stdout.starts_with(&folder.read("out.txt")) && !folder.read("out.txt").is_empty());

    let refused = folder.run("check --output-file reports");
    assert!(refused.status == 2 && refused.stderr.contains("cannot write the report to reports"));
    assert!(refused.stdout.contains("TS18048"), "the findings are not lost");
}

#[test]
fn a_run_that_fails_replaces_an_earlier_clean_report() {
    let folder = Folder::with(&[("a.ts", ""), ("known.json", "{")]);
    let run_of = |arguments: &str| {
        folder.run(&format!("lint --format sarif --output-file out.sarif {arguments}"));
        let run = serde_json::from_str::<Value>(&folder.read("out.sarif")).unwrap()["runs"][0].take();
        (run["invocations"][0]["executionSuccessful"] == true, run.get("results").is_some())
    };
    assert_eq!(run_of("."), (true, true));
    assert_eq!(run_of("--baseline known.json"), (false, false));
    assert_eq!(run_of("gone"), (false, false));
    assert_eq!(run_of(". gone"), (false, true));
}
