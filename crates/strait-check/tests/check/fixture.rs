//! A project in memory, with the embedded standard library, and node to run generated programs.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::Arc;

use strait_db::{File, MemoryFileSystem};
use strait_project::{Database, Project, absolute, discover};
use strait_spec::COMMON_OPTIONS;

pub struct Fixture(Project);

impl Fixture {
    /// `options` are further members of `compilerOptions`.
    pub fn new<'a>(options: &str, files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Fixture {
        let fs = Arc::new(MemoryFileSystem::default());
        fs.write(path("tsconfig.json"), format!(r#"{{ "compilerOptions": {{ {COMMON_OPTIONS}, {options} }} }}"#));
        files.into_iter().for_each(|(name, text)| fs.write(path(name), text));
        let target = discover(&*fs, &[path("")]).targets.remove(0);
        Fixture(Project::load_into(Database::default(), fs, target))
    }

    pub fn freeze(&mut self) {
        self.0.freeze();
    }

    pub fn db(&self) -> &Database {
        self.0.db()
    }

    pub fn file(&self, name: &str) -> File {
        let file = self.0.file(&path(name)).unwrap_or_else(|| panic!("{name} is not in the project"));
        assert_eq!(strait_project::parse(self.db(), file).errors(), [], "in {name}");
        file
    }
}

fn path(name: &str) -> PathBuf {
    absolute(&PathBuf::from("/app").join(name))
}

/// The seeds of the generated programs, as the environment sets them.
pub fn seeds(default_count: u64) -> std::ops::Range<u64> {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().expect("a number"));
    let first = setting("STRAIT_SEED", 0);
    first..first + setting("STRAIT_PROGRAMS", default_count)
}

/// The lines that a module prints.
pub fn run_node(script: &str) -> Vec<String> {
    let mut command = Command::new("node");
    command.arg("--input-type=module").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut node = command.spawn().expect("node is installed");
    node.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = node.wait_with_output().unwrap();
    assert!(output.status.success(), "node failed");
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}
