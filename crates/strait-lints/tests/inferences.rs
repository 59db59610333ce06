//! How often a body is inferred, counted by its tracing span. One test, since a process has one subscriber.

use std::sync::{Arc, Mutex};

use strait_ide::{File, Host, Severity};
use strait_lints::{Levels, Rule};
use tracing_subscriber::fmt::format::FmtSpan;

const PATH: &str = "/app/main.ts";
const TEXT: &str = "export function first(rows: { size: number }[], name: string | null) {
    if (rows) return rows[0].size + name.length;
}";

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<u8>>>);

impl std::io::Write for Log {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Log {
    /// The profile of each inference of `first` since the last call.
    fn inferences(&self) -> Vec<String> {
        let text = String::from_utf8(std::mem::take(&mut *self.0.lock().unwrap())).unwrap();
        let profile = |line: &str| {
            Some(line.split_once("infer_body{name=first profile=")?.1.split_once("}: strait")?.0.to_owned())
        };
        text.lines().filter_map(profile).filter(|profile| !profile.contains('}')).collect()
    }
}

/// Diagnostics with all rules, a hover and an explanation.
fn ask_everything(file: File<'_>) {
    let levels: Levels = Rule::ALL.into_iter().map(|rule| (rule, Some(Severity::Warning))).collect();
    let codes: Vec<_> = strait_lints::diagnostics(file, &levels).into_iter().map(|it| it.code).collect();
    assert_eq!(codes, ["unnecessary-condition", "unsafe-array-operations", "TS18047"]);
    let name = TEXT.rfind("name").unwrap();
    assert_eq!(file.type_at(name).unwrap().1.current.text, "string | null");
    assert_eq!(file.expression_at(name).unwrap().explain().len(), 1);
}

#[test]
fn a_body_is_inferred_once_for_each_profile_in_use() {
    let log = Log::default();
    let writer = log.clone();
    let subscriber = tracing_subscriber::fmt().with_max_level(tracing::Level::DEBUG).with_span_events(FmtSpan::NEW);
    subscriber.with_writer(move || writer.clone()).init();
    let loaded = || {
        let mut host = Host::in_memory();
        host.write(PATH, TEXT);
        host.load(["/app"]);
        host
    };

    let host = loaded();
    host.snapshot().analyze_all(ask_everything).remove(0).unwrap();
    assert_eq!(log.inferences(), ["Default", "Deep"]);
    host.snapshot().analyze(PATH, ask_everything).unwrap();
    assert_eq!(log.inferences(), [""; 0]);

    // A frozen host lets go of a file's results once `analyze_all` is done with it, and answers the same afterwards.
    let frozen = loaded().freeze();
    frozen.snapshot().analyze_all(ask_everything).remove(0).unwrap();
    assert_eq!(log.inferences(), ["Default", "Deep"]);
    frozen.snapshot().analyze(PATH, ask_everything).unwrap();
    assert_eq!(log.inferences(), ["Default"]);

    // A host with only open files starts afresh once much has been closed, and then follows edits as before.
    let mut host = Host::in_memory();
    host.write("/app/tsconfig.json", "{}");
    host.write("/app/small.ts", "export {};");
    host.write("/app/large.ts", "// filler\n".repeat(30_000));
    host.write(PATH, TEXT);
    ["/app/small.ts", "/app/large.ts", PATH].iter().for_each(|path| host.open(path));
    let inferences = |host: &Host| (host.snapshot().diagnostics(PATH).unwrap().len(), log.inferences().len());
    assert_eq!(inferences(&host), (1, 1));
    host.close("/app/small.ts");
    assert_eq!(inferences(&host), (1, 0));
    host.close("/app/large.ts");
    assert_eq!(inferences(&host), (1, 1));
    host.write(PATH, format!("// moved down\n{TEXT}"));
    assert_eq!(inferences(&host), (1, 0));
}
