//! `strait check --watch`

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::folder::{Folder, MISTAKE};

/// Only so that a command that never answers fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

#[test]
fn it_checks_again_after_each_change() {
    let folder = Folder::with(&[("a.ts", "export {};")]);
    let watch = Watch::start(folder.command("check --watch"));
    watch.await_line("No errors in 1 file");
    folder.write("a.ts", MISTAKE);
    watch.await_line("1 error in 1 file");
    folder.write("new/folder/b.ts", MISTAKE);
    watch.await_line("2 errors in 2 files");
    std::fs::remove_file(folder.path("a.ts")).unwrap();
    watch.await_line("1 error in 1 file");
    folder.write("tsconfig.json", r#"{ "compilerOptions": { "strict": false } }"#);
    watch.await_line("No errors in 1 file");
}

#[test]
fn it_sees_each_install_of_scoped_and_hoisted_packages() {
    let text = "import { a } from '@scope/a';\nimport { b } from '@scope/b';\na.length;\nb.length;";
    let folder = Folder::with(&[("packages/app/tsconfig.json", "{}"), ("packages/app/main.ts", text)]);
    let install = |name: &str, ty: &str| {
        _ = std::fs::remove_dir_all(folder.path(&format!("node_modules/@scope/{name}")));
        folder.write(&format!("node_modules/@scope/{name}/package.json"), r#"{ "types": "dist/main.d.ts" }"#);
        folder.write(&format!("node_modules/@scope/{name}/dist/main.d.ts"), format!("export const {name}: {ty};"));
    };
    let watch = Watch::start(folder.command("check --watch packages/app"));
    watch.await_line("No errors");
    install("a", "string | null");
    watch.await_line("1 error");
    install("b", "string | null");
    watch.await_line("2 errors");
    install("a", "string");
    watch.await_line("1 error in 1 file; 100.0%");
    folder.write("node_modules/@scope/a/dist/main.d.ts", "export const a: string | null;");
    watch.await_line("2 errors");
}

#[cfg(unix)]
#[test]
fn an_unreadable_folder_outside_the_project_is_no_obstacle() {
    use std::fs::{Permissions, set_permissions};
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;

    const NOBODY: u32 = 65534;
    let folder = Folder::with(&[("tsconfig.json", r#"{ "include": ["src"] }"#), ("src/a.ts", ""), ("data/rows", "")]);
    let permit = |name, mode| set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    permit("data", 0o000);
    let mut command = folder.command("check --watch");
    // The superuser reads any folder. Another user may not reach the command where it was built.
    if folder.path("data").read_dir().is_ok() {
        permit("", 0o755);
        let copied = Command::new("cp").arg(command.get_program()).arg(folder.path("strait")).status();
        assert!(copied.unwrap().success());
        command = Command::new(folder.path("strait"));
        command.args(["check", "--watch"]).current_dir(folder.path("")).uid(NOBODY);
    }
    let watch = Watch::start(command);
    watch.await_line("No errors in 1 file");
    folder.write("src/a.ts", MISTAKE);
    watch.await_line("1 error in 1 file");
    permit("data", 0o755);
}

/// The process is ended even if the test fails.
struct Watch {
    process: Child,
    lines: Receiver<String>,
}

impl Watch {
    fn start(mut command: Command) -> Watch {
        let mut process = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        let output = BufReader::new(process.stdout.take().unwrap());
        std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));
        Watch { process, lines }
    }

    fn await_line(&self, start: &str) {
        while !self.lines.recv_timeout(PATIENCE).expect(start).starts_with(start) {}
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
