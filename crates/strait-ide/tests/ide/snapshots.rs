//! Snapshots on other threads: parallel, cancelled, and proof against panics.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Barrier, mpsc};

use strait_ide::{Error, Expression};

use crate::fixture::{MAIN, host};

const MISTAKE: &str = "export const f = (a?: string) => a.length;";

#[test]
fn questions_run_at_the_same_time() {
    let snapshot = host(&[("main.ts", MISTAKE)]).snapshot();
    let both_inside = &Barrier::new(2);
    std::thread::scope(|scope| {
        for snapshot in [snapshot.clone(), snapshot] {
            scope.spawn(move || {
                let errors = snapshot.analyze(MAIN, |file| (both_inside.wait(), file.diagnostics().len()).1);
                assert_eq!(errors, Ok(1));
            });
        }
    });
}

#[test]
fn a_change_cancels_a_running_question() {
    let mut host = host(&[("main.ts", MISTAKE)]);
    let (snapshot, (started, has_started)) = (host.snapshot(), mpsc::channel());
    let endless = std::thread::spawn(move || {
        snapshot.analyze(MAIN, |file| {
            started.send(()).unwrap();
            while !file.diagnostics().is_empty() {}
        })
    });
    has_started.recv().unwrap();
    host.write(MAIN, "");
    assert_eq!(endless.join().unwrap(), Err(Error::Cancelled));
    assert_eq!(host.snapshot().diagnostics(MAIN), Ok(Vec::new()));
}

#[test]
fn errors_and_crashes_side_by_side_are_those_of_each_alone_and_can_be_cancelled() {
    let text = |edit: usize| {
        let function = |it| format!("export function f{it}(a?: string) {{ let b: any = null; a.at(0); b.c{edit}; }}\n");
        String::from_iter((0..200).map(function))
    };
    let mut host = host(&[("main.ts", &text(0))]);
    for edit in 1..6 {
        let snapshot = host.snapshot();
        let interrupted = std::thread::spawn(move || snapshot.analyze(MAIN, |file| _ = file.diagnostics_and_crashes()));
        host.write(MAIN, text(edit));
        assert!(matches!(interrupted.join().unwrap(), Ok(()) | Err(Error::Cancelled)));
        let both = host.snapshot().analyze(MAIN, |file| file.diagnostics_and_crashes()).unwrap();
        let fresh = crate::fixture::host(&[("main.ts", &text(edit))]).snapshot();
        assert_eq!((both.0.len(), both.1.len()), (200, 200));
        assert_eq!(Ok(both), fresh.analyze(MAIN, |file| (file.diagnostics(), file.crashes())));
    }
}

#[test]
fn a_kept_snapshot_holds_nothing_up_and_its_answers_outlive_it() {
    let mut host = host(&[("main.ts", MISTAKE)]);
    let old = host.snapshot();
    let diagnostics = old.diagnostics(MAIN).unwrap();
    host.write(MAIN, "");
    assert_eq!(old.diagnostics(MAIN), Err(Error::Cancelled));
    drop(host);
    assert_eq!(diagnostics[0].location.text(), "a");
}

#[test]
fn a_panic_in_a_query_fails_that_file_alone() {
    fn rule(expression: Expression<'_>) -> Option<()> {
        assert!(expression.ty().text != "1", "a bug");
        None
    }
    let snapshot = host(&[("a.ts", "export const a = 1;"), ("main.ts", MISTAKE)]).snapshot();
    let results = snapshot.analyze_all(|file| file.scan(file.profile(), rule).len());
    assert_eq!(results, [Err(Error::Panicked("a bug".to_owned())), Ok(0)]);
    assert_eq!(snapshot.diagnostics("/app/a.ts"), Ok(Vec::new()));
}

#[test]
fn a_rule_runs_again_only_in_the_function_that_changed() {
    static VISITS: AtomicUsize = AtomicUsize::new(0);
    fn rule(_: Expression<'_>) -> Option<()> {
        VISITS.fetch_add(1, Ordering::Relaxed);
        Some(())
    }
    let text = "function f() { return 1; }\nfunction g(a: 1) { return a + a; }";
    let mut host = host(&[("main.ts", text)]);
    host.open(MAIN);
    let scan = |host: &strait_ide::Host| {
        let found = host.snapshot().analyze(MAIN, |file| file.scan(file.profile(), rule).len()).unwrap();
        (found, VISITS.swap(0, Ordering::Relaxed))
    };
    assert_eq!(scan(&host), (4, 4));
    host.write(MAIN, text.replace("return 1", "return 1000"));
    assert_eq!(scan(&host), (4, 1));
}
