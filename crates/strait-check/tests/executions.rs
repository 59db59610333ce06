//! Which bodies are inferred again after an edit, by salsa's own count of executions.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use salsa::Database as _;
use strait_check::{Profile, check_body, prepare};
use strait_db::MemoryFileSystem;
use strait_hir::{UnitId, UnitKind, units_of};
use strait_project::{Database, LoadedProject, Outlook, Project, SharedLoads, Target, Workbench, absolute, discover};

const LIBRARY: &str = "
export interface User { name: string | null }
export const limit: number = 3;
export function find(id: number): User | undefined { return id > limit ? undefined : { name: null }; }
export function greeting(user: User) { return user.name === null ? 'hello' : 'hello ' + user.name; }
export function twice(n: number): number { return n * 2; }
";

const MAIN: &str = "
import { find, greeting, limit, twice } from './library';
export function lookup() { const user = find(1); return user !== undefined; }
export function greet() { return greeting({ name: 'a' }).length; }
export function capped(n: number) { return n < limit; }
export class Counter {
    count = 0;
    step(): void { this.count = twice(this.count); }
    reset(): void { this.count = 0; }
}
declare function test(title: string, body: () => void): void;
test('library', () => {
    test('doubles', () => { Math.abs(1); });
    test('keeps', () => { [1].length; });
});
";

#[test]
fn a_comment_or_whitespace_infers_no_body() {
    let mut fixture = Fixture::new(Profile::Default);
    assert_eq!(fixture.edit("library.ts", "export interface", "// Users.\nexport interface"), [""; 0]);
    assert_eq!(fixture.edit("library.ts", "return n * 2;", "\n\n  return n /* double */ * 2;\n"), [""; 0]);
    assert_eq!(fixture.edit("main.ts", "reset()", "/** Starts again. */\n    reset()"), [""; 0]);
    assert_eq!(fixture.edit("main.ts", "import", "\n\nimport"), [""; 0]);
}

#[test]
fn an_edit_under_the_same_signature_infers_that_function_alone() {
    for profile in [Profile::Default, Profile::Deep] {
        let mut fixture = Fixture::new(profile);
        assert_eq!(fixture.edit("library.ts", "n * 2", "n + n"), ["twice"]);
        assert_eq!(fixture.edit("main.ts", "this.count = 0; }", "this.count = 1; }"), ["reset"]);
    }
}

#[test]
fn an_inferred_result_that_stays_the_same_stops_the_edit() {
    let mut fixture = Fixture::new(Profile::Default);
    assert_eq!(fixture.edit("library.ts", "'hello ' + user.name", "user.name + '!'"), ["greeting"]);
}

#[test]
fn a_changed_export_infers_only_the_bodies_that_use_it() {
    let mut fixture = Fixture::new(Profile::Default);
    assert_eq!(fixture.edit("library.ts", "User | undefined", "User | undefined | null"), ["find", "lookup"]);
    assert_eq!(fixture.edit("library.ts", "? 'hello' :", "? [] :"), ["greet", "greeting"]);
    assert_eq!(fixture.edit("library.ts", "twice(n: number)", "twice(n: number, m?: 1)"), ["step", "twice"]);
    assert_eq!(fixture.edit("library.ts", "limit: number", "limit: 3"), ["capped", "find", "library.ts"]);
}

#[test]
fn an_edit_in_a_test_infers_that_test_alone() {
    for profile in [Profile::Default, Profile::Deep] {
        let mut fixture = Fixture::new(profile);
        assert_eq!(fixture.edit("main.ts", "Math.abs(1);", "Math.abs(2);"), ["doubles"]);
        assert_eq!(fixture.edit("main.ts", "Math.abs(2);", "throw 0;"), ["doubles", "library"]);
    }
}

#[test]
fn an_added_import_infers_no_function() {
    let mut fixture = Fixture::new(Profile::Default);
    assert_eq!(fixture.edit("main.ts", "import", "import * as own from './main';\nimport"), ["main.ts"]);
}

#[test]
fn an_edit_that_leaves_a_summary_equal_analyses_no_caller_again() {
    let mut fixture = Fixture::new(Profile::Default);
    let chain = "export function label(user: User) { return user.name; }
        export function middle(user: User) { return label(user); }
        export function outer(user: User) { return middle(user); }";
    fixture.edit("library.ts", "export const limit", &format!("{chain}\nexport const limit"));
    let analysed = |fixture: &Fixture| fixture.executing("analysis", &|db, unit| prepare(db, unit));
    assert!(analysed(&fixture).contains(&"outer".to_owned()));
    fixture.edit("library.ts", "return user.name; }", "const unused = 1 + 2; return user.name; }");
    assert_eq!(analysed(&fixture), ["label"]);
    fixture.edit("library.ts", "return user.name; }", "return user?.name; }");
    assert_eq!(analysed(&fixture), ["label", "middle", "outer"]);
}

#[test]
fn an_edit_in_a_closure_analyses_none_of_its_siblings_again() {
    let mut fixture = Fixture::new(Profile::Default);
    let bundle = "export function bundle() { return [function first() { Math.abs(1); }, function second() {}]; }";
    fixture.edit("library.ts", "export const limit", &format!("{bundle}\nexport const limit"));
    let analysed = |fixture: &Fixture| fixture.executing("analysis", &|db, unit| prepare(db, unit));
    assert_eq!(analysed(&fixture).iter().filter(|it| *it == "bundle").count(), 3);
    fixture.edit("library.ts", "Math.abs(1); }, f", "Math.abs(2); Math.abs(3); }, f");
    assert_eq!(analysed(&fixture), ["bundle"]);
}

#[test]
fn a_project_that_takes_its_turn_works_out_nothing_of_a_library_again() {
    let fs = MemoryFileSystem::default();
    fs.write(path("library.ts"), LIBRARY);
    let load = |name: &str, more: &str| {
        let config = path(&format!("{name}/tsconfig.json"));
        fs.write(&config, "{}");
        let text = format!("import {{ find, greeting }} from '../library'; greeting(find(1)!).length; {more}");
        fs.write(path(&format!("{name}/main.ts")), text);
        LoadedProject::load(Target::whole(config), &SharedLoads::new(&fs, Vec::new()))
    };
    for outlook in [Outlook::Edits, Outlook::Turns] {
        let executed = Arc::new(Mutex::new(Vec::new()));
        let log = executed.clone();
        let db = Database::with_event_callback(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log.lock().unwrap().push(database_key.ingredient_index());
            }
        });
        let mut bench = Workbench::new(db, outlook, load("first", "").layout(), []);
        let mut check = |name: &str, more: &str| {
            bench.turn_to(load(name, more).layout());
            let (db, main) = (bench.db(), bench.file(&path(&format!("{name}/main.ts"))).unwrap());
            units_of(db, main).iter().for_each(|&unit| _ = check_body(db, unit, Profile::Default));
            let executed = std::mem::take(&mut *executed.lock().unwrap());
            let count = |query| executed.iter().filter(|&&it| db.ingredient_debug_name(it) == query).count();
            ["lowered", "declared", "program_index"].map(count)
        };
        assert!(check("first", "").iter().all(|&count| count > 0));
        assert_eq!(check("alike", ""), [1, 0, 0], "{outlook:?}");
        if outlook == Outlook::Turns {
            assert_eq!(check("unlike", "declare global {}"), [2, 0, 1]);
        }
    }
}

struct Fixture {
    fs: Arc<MemoryFileSystem>,
    project: Project,
    profile: Profile,
    executed: Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>,
}

impl Fixture {
    fn new(profile: Profile) -> Fixture {
        let fs = Arc::new(MemoryFileSystem::default());
        fs.write(path("library.ts"), LIBRARY);
        fs.write(path("main.ts"), MAIN);
        let executed = Arc::new(Mutex::new(Vec::new()));
        let log = executed.clone();
        let db = Database::with_event_callback(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                log.lock().unwrap().push(database_key);
            }
        });
        let target = discover(&*fs, &[path("")]).targets.remove(0);
        let mut project = Project::load_into(db, fs.clone(), target);
        project.open(&path("library.ts"));
        project.open(&path("main.ts"));
        let fixture = Fixture { fs, project, profile, executed };
        assert!(fixture.inferred().contains(&"reset".to_owned()));
        fixture
    }

    /// The bodies that a check infers after one replacement.
    fn edit(&mut self, name: &str, old: &str, new: &str) -> Vec<String> {
        let text = self.project.file(&path(name)).unwrap().text(self.project.db()).to_string();
        assert!(text.contains(old), "{name} has no {old:?}");
        self.fs.write(path(name), text.replacen(old, new, 1));
        self.project.update(&[path(name)]);
        self.inferred()
    }

    fn inferred(&self) -> Vec<String> {
        self.executing("infer_body", &|db, unit| _ = check_body(db, unit, self.profile))
    }

    /// The units for which a question runs a query again.
    fn executing(&self, query: &str, ask: &dyn Fn(&Database, UnitId)) -> Vec<String> {
        let db = self.project.db();
        let units = self.project.reported_files().into_iter().flat_map(|file| units_of(db, file));
        let mut counts = HashMap::new();
        for &unit in units {
            ask(db, unit);
            let executed = std::mem::take(&mut *self.executed.lock().unwrap());
            let is_query = |key: &&salsa::DatabaseKeyIndex| db.ingredient_debug_name(key.ingredient_index()) == query;
            *counts.entry(self.name_of(unit)).or_insert(0) += executed.iter().filter(is_query).count();
        }
        let mut names: Vec<_> = counts.into_iter().flat_map(|(name, count)| vec![name; count]).collect();
        names.sort();
        names
    }

    fn name_of(&self, unit: UnitId) -> String {
        let db = self.project.db();
        match unit.kind(db) {
            UnitKind::File => unit.file(db).path(db).file_name().unwrap().display().to_string(),
            _ => unit.name(db).to_string(),
        }
    }
}

fn path(name: &str) -> PathBuf {
    absolute(&PathBuf::from("/app").join(name))
}
