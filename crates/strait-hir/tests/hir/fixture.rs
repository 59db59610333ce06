//! A project from one string, in which a line `//- name` starts each file.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use strait_db::{File, MemoryFileSystem};
use strait_project::{Database, Project, absolute, discover};

const CONFIG: &str = r#"{ "compilerOptions": {
    "allowJs": true, "jsx": "preserve", "module": "preserve", "resolveJsonModule": true
} }"#;

pub struct Fixture {
    fs: Arc<MemoryFileSystem>,
    project: Project,
    executed: Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>,
}

impl Fixture {
    pub fn new(text: &str) -> Fixture {
        let files = text.split("//- ").skip(1).map(|file| file.split_once('\n').expect("a name, then text"));
        Fixture::of_files(files)
    }

    pub fn of_files<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Fixture {
        let fs = Arc::new(MemoryFileSystem::default());
        fs.write(path("tsconfig.json"), CONFIG);
        for (name, text) in files {
            fs.write(path(name), text);
        }
        let executed = Arc::new(Mutex::new(Vec::new()));
        let log = executed.clone();
        let db = Database::with_event_callback(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log.lock().unwrap().push(database_key);
            }
        });
        let target = discover(&*fs, &[path("")]).targets.remove(0);
        Fixture { project: Project::load_into(db, fs.clone(), target), fs, executed }
    }

    pub fn db(&self) -> &Database {
        self.project.db()
    }

    pub fn file(&self, name: &str) -> File {
        self.project.file(&path(name)).unwrap_or_else(|| panic!("{name} is not in the project"))
    }

    pub fn files(&self) -> Vec<File> {
        self.project.reported_files()
    }

    /// Opening a file lowers its durability, which salsa takes for a change to all that depends on it.
    pub fn open(&mut self, name: &str) {
        self.project.open(&path(name));
    }

    pub fn freeze(&mut self) {
        self.project.freeze();
    }

    pub fn write(&mut self, name: &str, text: &str) {
        self.fs.write(path(name), text);
        self.project.update(&[path(name)]);
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.file(name).text(self.db()).to_string();
        assert!(text.contains(old), "{name} has no {old:?}");
        self.write(name, &text.replacen(old, new, 1));
    }

    /// The queries that ran since the last call.
    pub fn take_executed(&self) -> Vec<salsa::DatabaseKeyIndex> {
        std::mem::take(&mut self.executed.lock().unwrap())
    }
}

fn path(name: &str) -> PathBuf {
    absolute(&PathBuf::from("/app").join(name))
}
