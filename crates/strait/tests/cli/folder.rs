//! A folder to run the command in.

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const MISTAKE: &str = "export const size = (name?: string) => name.length;\n";
/// It has one finding of a default rule, and no error.
pub const STALE: &str = "function clear(box: { text?: string }) { box.text = undefined; }
export function size(box: { text?: string }) {
  if (!box.text) return;
  clear(box);
  return box.text.length;
}
";
const LIBRARY_NOTICE: &str = "no `typescript` package is installed";

pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    /// Without the notice about the standard library.
    pub stderr: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_strait"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        for name in ["NO_COLOR", "CLICOLOR_FORCE", "STRAIT_LOG", "CI_PROJECT_DIR"] {
            command.env_remove(name);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let Output { status, stdout, stderr } = command.output().unwrap();
        let stderr = String::from_utf8(stderr).unwrap();
        assert!(stderr.matches(LIBRARY_NOTICE).count() <= 1, "{stderr}");
        Run {
            status: status.code().expect("no signal"),
            stdout: String::from_utf8(stdout).unwrap(),
            stderr: stderr.split_inclusive('\n').filter(|line| !line.contains(LIBRARY_NOTICE)).collect(),
        }
    }

    /// Both streams and the status, to compare with a golden text.
    pub fn transcript(&self) -> String {
        let errors: String = self.stderr.lines().map(|line| format!("! {line}\n")).collect();
        format!("{}{errors}status {}\n", self.stdout, self.status)
    }

    pub fn rows(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// `file:line:column severity code` for each JSON row.
    pub fn findings(&self) -> Vec<String> {
        let describe = |row: &Value| {
            let text = |name: &str| row[name].as_str().unwrap();
            format!("{}:{}:{} {} {}", text("file"), row["line"], row["column"], text("severity"), text("code"))
        };
        self.rows().iter().map(describe).collect()
    }
}
