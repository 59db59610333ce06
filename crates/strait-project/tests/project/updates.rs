//! A change costs what it changes, and leaves the inputs of a fresh load.

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use salsa::EventKind;
use strait_db::{DirEntry, FileSystem, MemoryFileSystem, Metadata, OverlayFileSystem, ReadError};
use strait_project::{Database, LoadedProject, Project, SharedLoads, Target, Update, parse};

use crate::{memory, render};

const FILES: &[(&str, &str)] = &[
    ("/p/tsconfig.json", r#"{ "extends": "./base", "include": ["src"] }"#),
    ("/p/base.json", "{}"),
    ("/p/src/a.ts", "import { b } from './b';\nimport 'dep';"),
    ("/p/src/b.ts", "export const b = 1;"),
    ("/p/other/c.ts", ""),
    ("/p/node_modules/dep/index.d.ts", "export {};"),
    ("/node_modules/typescript/package.json", "{}"),
    ("/node_modules/typescript/lib/lib.es5.d.ts", ""),
    ("/node_modules/typescript/lib/lib.esnext.full.d.ts", "/// <reference lib='es5' />"),
];

#[test]
fn an_edit_with_the_same_imports_runs_no_query_and_reads_nothing_else() {
    let mut disk = Disk::new();
    let cost = disk.write("/p/src/a.ts", "// moved down\nimport { b, c } from './b';\nimport 'dep';");
    assert_eq!(cost, Cost { update: Update::Text, executed: 0, validated: 0, touched_base: false });
}

#[test]
fn an_import_of_what_the_program_has_or_of_nothing_loads_nothing() {
    let mut disk = Disk::new();
    let steps = [
        ("import './a';", Update::Imports),
        ("import 'dep'; import './a';", Update::Imports),
        ("import '../later';", Update::Footprint),
        ("", Update::Imports),
    ];
    disk.write("/p/src/b.ts", "import './a'; import 'dep';");
    for (text, update) in steps {
        let cost = disk.write("/p/src/b.ts", text);
        assert_eq!((cost.update, cost.executed), (update, 0), "{text}");
        let fresh = Project::load(disk.fs.clone(), disk.project.target().clone());
        assert_eq!(contents(&disk.project), contents(&fresh));
    }
}

#[test]
fn a_module_that_an_edit_has_looked_for_is_found_when_it_appears() {
    let mut disk = Disk::new();
    disk.write("/p/src/b.ts", "import '../later';");
    assert_eq!(disk.project.unresolved_imports().len(), 1);
    assert_eq!(disk.write("/p/later.ts", "").update, Update::Reload);
    assert_eq!(disk.project.unresolved_imports(), []);
}

#[test]
fn an_import_that_brings_in_a_file_or_lets_one_go_reloads() {
    let mut disk = Disk::new();
    assert_eq!(disk.write("/p/src/b.ts", "import '../other/c';").update, Update::Reload);
    assert_eq!(disk.write("/p/src/b.ts", "").update, Update::Reload);
}

#[test]
fn only_what_depends_on_an_edited_file_is_validated_in_depth() {
    let mut disk = Disk::new();
    disk.project.open(Path::new("/p/src/a.ts"));
    let file = |path: &str| disk.project.file(Path::new(path)).unwrap();
    let (opened, other) = (file("/p/src/a.ts"), file("/p/src/b.ts"));
    assert_eq!(statement_count(disk.project.db(), opened), 2);
    assert_eq!(statement_count(disk.project.db(), other), 1);

    disk.write("/p/src/a.ts", "import { b } from './b';\nimport 'dep';\nb;");
    disk.validated.store(0, Ordering::Relaxed);
    assert_eq!(statement_count(disk.project.db(), other), 1);
    assert_eq!(disk.validated.load(Ordering::Relaxed), 1, "the query alone, without the survey below it");
    assert_eq!(statement_count(disk.project.db(), opened), 3);
}

#[salsa::tracked(returns(copy))]
fn statement_count(db: &dyn strait_db::Db, file: strait_db::File) -> usize {
    strait_project::survey(db, file);
    parse(db, file).tree().statements().count()
}

#[test]
fn a_reload_keeps_the_files_and_trees_that_did_not_change() {
    let mut disk = Disk::new();
    let before = disk.project.reported_files();
    let tree = |project: &Project| std::ptr::from_ref(parse(project.db(), before[0]).green().deref());
    let first_tree = tree(&disk.project);
    let cost = disk.write("/p/src/new.ts", "import './a';");
    assert_eq!((cost.update, cost.executed), (Update::Reload, 0));
    assert_eq!(disk.project.reported_files()[..2], before);
    assert_eq!(tree(&disk.project), first_tree);
}

#[test]
fn a_config_change_that_changes_nothing_sets_nothing() {
    let cost = Disk::new().write("/p/base.json", r#"{ "compilerOptions": { "strict": true } }"#);
    assert_eq!(cost, Cost { update: Update::Reload, executed: 0, validated: 0, touched_base: true });
}

#[test]
fn a_file_outside_the_program_matters_only_when_it_appears_where_the_load_looked() {
    let mut disk = Disk::new();
    assert_eq!(disk.write("/p/other/c.ts", "l").update, Update::Nothing);
    assert_eq!(disk.write("/p/src/unwanted.js", "l").update, Update::Reload);
    assert_eq!(disk.write("/p/src/unwanted.js", "le").update, Update::Nothing);
}

#[test]
fn each_write_of_a_package_managers_record_reloads() {
    let mut disk = Disk::new();
    for text in ["1", "2"] {
        assert_eq!(disk.write("/p/node_modules/.package-lock.json", text).update, Update::Reload);
    }
}

#[test]
fn projects_that_are_loaded_together_read_a_file_once() {
    let fs = memory(FILES);
    let shared = SharedLoads::new(&*fs, Vec::new());
    let load = |config| LoadedProject::load(Target::whole(config), &shared);
    let text = |project: LoadedProject| project.layout().member(Path::new("/p/src/b.ts")).unwrap().text().to_owned();
    let first = load("/p/tsconfig.json");
    fs.write("/p/src/b.ts", "not read");
    assert_eq!(text(load("/p/base.json")), text(first));
}

#[test]
fn projects_that_are_loaded_together_look_into_a_library_once() {
    let accesses_of_second = |library_files: usize| {
        let fs = CountingFileSystem { files: memory(FILES), accesses: AtomicUsize::new(0) };
        for index in 0..library_files {
            fs.files.write(format!("/node_modules/long/{index}.d.ts"), format!("import './{}';", index + 1));
        }
        let shared = SharedLoads::new(&fs, Vec::new());
        let load = |folder: &str| {
            fs.files.write(format!("{folder}/tsconfig.json"), "{}");
            fs.files.write(format!("{folder}/a.ts"), "import 'long/0';");
            let project = LoadedProject::load(Target::whole(format!("{folder}/tsconfig.json")), &shared);
            assert!(project.layout().members().count() > library_files);
            fs.accesses.swap(0, Ordering::Relaxed)
        };
        [load("/one"), load("/two")][1]
    };
    assert_eq!(accesses_of_second(1), accesses_of_second(20));
}

#[test]
fn a_file_that_comes_back_is_the_same_input() {
    let mut disk = Disk::new();
    let path = Path::new("/p/src/b.ts");
    let before = disk.project.file(path).unwrap();
    disk.fs.remove(path);
    disk.project.update(&[path.to_owned()]);
    assert_eq!(disk.project.file(path), None);
    disk.write("/p/src/b.ts", "export {};");
    assert_eq!(disk.project.file(path), Some(before));
}

#[test]
fn any_sequence_of_changes_equals_a_fresh_load() {
    const SOURCES: &[&str] = &[
        "/p/src/a.ts",
        "/p/src/b.ts",
        "/p/src/b.js",
        "/p/src/b/index.tsx",
        "/p/src/data.json",
        "/p/other/c.ts",
        "/p/node_modules/dep/index.d.ts",
        "/p/node_modules/dep/other.d.ts",
    ];
    const LINES: &[&str] = &[
        "import './a';",
        "import './b';",
        "import('../other/c');",
        "import 'dep';",
        "import './data.json';",
        "/// <reference types='dep' />",
        "declare module 'dep' {}",
        "export const x = <a />;",
        "function broken( {",
        "let y = 1;",
    ];
    const CONFIGS: &[(&str, &str)] = &[
        ("/p/tsconfig.json", FILES[0].1),
        ("/p/tsconfig.json", r#"{ "compilerOptions": { "module": "nodenext", "allowJs": true } }"#),
        ("/p/tsconfig.json", "{ broken"),
        ("/p/base.json", r#"{ "compilerOptions": { "jsx": "react-jsx", "strict": false, "noLib": true } }"#),
        ("/p/base.json", r#"{ "compilerOptions": { "paths": { "dep": ["./other/c"] } } }"#),
        ("/p/package.json", r#"{ "type": "module" }"#),
        ("/p/package.json", "{}"),
        ("/p/node_modules/dep/package.json", r#"{ "types": "other.d.ts" }"#),
        ("/p/node_modules/dep/package.json", r#"{ "exports": {} }"#),
    ];
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let Disk { fs, mut project, .. } = Disk::new();
        for step in 0..50 {
            let [path, other] = [(); 2].map(|()| PathBuf::from(random.choice(SOURCES).unwrap()));
            let mut changed = vec![path.clone()];
            match random.u8(0..12) {
                0 => fs.remove(&path),
                1 => fs.revert(&path),
                2 => changed.extend(fs.rename(&path, &other).ok().map(|()| other)),
                3 => project.open(&path),
                4 => {
                    changed = vec![path.parent().unwrap().to_owned()];
                    fs.remove(&changed[0]);
                }
                5 | 6 => {
                    let (path, text) = random.choice(CONFIGS).unwrap();
                    fs.write(path, *text);
                    changed = vec![path.into()];
                }
                _ => fs.write(&path, [(); 2].map(|()| *random.choice(LINES).unwrap()).join("\n")),
            }
            project.update(&changed);
            let fresh = Project::load(fs.clone(), project.target().clone());
            assert_eq!(contents(&project), contents(&fresh), "seed {seed}, step {step}");
        }
    }
}

fn contents(project: &Project) -> impl PartialEq + std::fmt::Debug {
    let (db, program) = (project.db(), project.program());
    let files = program.files(db).iter().map(|&file| (file.path(db), file.text(db), parse(db, file)));
    (render::project(project, &Default::default()), program.standard_library(db), files.collect::<Vec<_>>())
}

struct Disk {
    fs: Arc<OverlayFileSystem>,
    base: Arc<CountingFileSystem>,
    project: Project,
    executed: Arc<AtomicUsize>,
    validated: Arc<AtomicUsize>,
}

#[derive(Debug, PartialEq)]
struct Cost {
    update: Update,
    executed: usize,
    validated: usize,
    touched_base: bool,
}

impl Disk {
    fn new() -> Disk {
        let base = Arc::new(CountingFileSystem { files: memory(FILES), accesses: AtomicUsize::new(0) });
        let fs = Arc::new(OverlayFileSystem::new(base.clone()));
        let (executed, validated) = (Arc::new(AtomicUsize::new(0)), Arc::new(AtomicUsize::new(0)));
        let counters = (executed.clone(), validated.clone());
        let db = Database::with_event_callback(move |event| match event.kind {
            EventKind::WillExecute { .. } => _ = counters.0.fetch_add(1, Ordering::Relaxed),
            EventKind::DidValidateMemoizedValue { .. } => _ = counters.1.fetch_add(1, Ordering::Relaxed),
            _ => {}
        });
        let project = Project::load_into(db, fs.clone(), Target::whole("/p/tsconfig.json"));
        Disk { fs, base, project, executed, validated }
    }

    fn write(&mut self, path: &str, text: &str) -> Cost {
        self.fs.write(path, text);
        for counter in [&*self.executed, &*self.validated, &self.base.accesses] {
            counter.store(0, Ordering::Relaxed);
        }
        Cost {
            update: self.project.update(&[path.into()]),
            executed: self.executed.load(Ordering::Relaxed),
            validated: self.validated.load(Ordering::Relaxed),
            touched_base: self.base.accesses.load(Ordering::Relaxed) > 0,
        }
    }
}

struct CountingFileSystem {
    files: Arc<MemoryFileSystem>,
    accesses: AtomicUsize,
}

impl CountingFileSystem {
    fn access(&self) -> &MemoryFileSystem {
        self.accesses.fetch_add(1, Ordering::Relaxed);
        &self.files
    }
}

impl FileSystem for CountingFileSystem {
    fn read_text(&self, path: &Path) -> Result<Arc<str>, ReadError> {
        self.access().read_text(path)
    }

    fn metadata(&self, path: &Path) -> Result<Metadata, ReadError> {
        self.access().metadata(path)
    }

    fn read_directory(&self, path: &Path) -> Result<Vec<DirEntry>, ReadError> {
        self.access().read_directory(path)
    }

    fn canonicalize(&self, path: &Path) -> Result<PathBuf, ReadError> {
        self.access().canonicalize(path)
    }
}
