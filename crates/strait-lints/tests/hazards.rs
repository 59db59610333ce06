//! What a finding of the crash rules shows, and what it offers.

use strait_ide::{Diagnostic, Host};
use strait_lints::{Levels, Reports};

const LINK: &str = "export class Link {
  socket: { send(): void } | null = null;
  private drop() { this.socket = null; }
  close() { this.drop(); }
}";

const USER: &str = "import { Link } from './link';
export class Feed extends Link {
  async greet(ready: Promise<void>) {
    if (!this.socket) return;
    await ready;
    this.socket.send();
  }
}";

fn host_with(user: &str) -> Host {
    let mut host = Host::in_memory();
    host.write("/app/link.ts", LINK);
    host.write("/app/user.ts", user);
    host.load(["/app"]);
    host
}

fn lint(host: &Host) -> Vec<Diagnostic> {
    let ask = |file: strait_ide::File<'_>| strait_lints::findings(file, &Levels::default(), Reports::RulesOnly);
    host.snapshot().analyze("/app/user.ts", ask).unwrap()
}

#[test]
fn a_finding_shows_the_test_the_wait_the_calls_and_the_write() {
    let found = lint(&host_with(USER)).remove(0);
    assert_eq!(found.message, "`this.socket` may be null here: it can be cleared during an `await`");
    let notes: Vec<_> = found.notes.iter().map(|note| (note.location.text(), note.text.as_str())).collect();
    let expected = [
        ("this.socket", "checked here"),
        ("await ready", "other code runs while this waits"),
        ("this.drop()", "by way of this"),
        ("this.socket = null", "cleared here"),
    ];
    assert_eq!(notes, expected);
}

#[test]
fn a_finding_follows_an_edit_to_the_file_of_the_write() {
    let mut host = host_with(USER);
    assert_eq!(lint(&host).len(), 1);
    host.write("/app/link.ts", LINK.replace("this.socket = null;", ""));
    assert_eq!(lint(&host), []);
    host.write("/app/link.ts", LINK);
    assert_eq!(lint(&host).len(), 1);
}

#[test]
fn a_copy_to_a_constant_is_offered_where_it_fits() {
    let copied = |text: &str| {
        let (mut text, fix) = (text.to_owned(), lint(&host_with(text)).remove(0).suggestions.pop()?);
        fix.edits.iter().rev().for_each(|edit| text.replace_range(edit.span.start..edit.span.end, &edit.text));
        assert_eq!(host_with(&text).snapshot().diagnostics("/app/user.ts").unwrap(), []);
        assert_eq!(lint(&host_with(&text)), []);
        Some(text)
    };
    let mended = "    const socket = this.socket;\n    if (!socket) return;\n    await ready;\n    socket.send();";
    assert!(copied(USER).unwrap().contains(mended));
    assert!(copied(&USER.replace('\n', "\r\n")).unwrap().contains(&mended.replace('\n', "\r\n")));
    assert!(copied(&USER.replace("ready", "socket")).unwrap().contains("const socketNow = this.socket;"));
    assert_eq!(copied(&USER.replace("send();", "send(); this.socket = null;")), None);
}

#[test]
fn an_early_read_in_another_file_is_reported_at_the_call() {
    let mut host = host_with("import { count } from './link';\nexport class A { n = count(this); rows = [1]; }");
    host.write("/app/link.ts", "export const count = (it: { rows: number[] }): number => it.rows.length;");
    let found = lint(&host).remove(0);
    assert_eq!((found.location.text(), found.message.as_str()), ("count(this)", "`rows` is read before it is set"));
    assert!(found.notes.iter().any(|note| note.location.text() == "it.rows"));
}
