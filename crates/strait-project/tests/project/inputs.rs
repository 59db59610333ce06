//! What a load puts into the database, beyond the lists that the golden files show.

use std::path::Path;

use strait_db::{FileRole, StandardLibrary};
use strait_project::{Cause, Impact, Project, Target, parse};
use strait_syntax::ast;

use crate::{memory, render};

#[test]
fn the_embedded_library_serves_with_one_notice_and_is_well_formed() {
    let project =
        Project::load(memory(&[("/p/tsconfig.json", "{}"), ("/p/a.ts", "")]), Target::whole("/p/tsconfig.json"));
    let db = project.db();
    assert_eq!(project.program().standard_library(db), StandardLibrary::Embedded);
    let problems: Vec<_> = project.problems().iter().map(|problem| (problem.impact, &problem.cause)).collect();
    assert_eq!(problems, [(Impact::Notice, &Cause::EmbeddedLibrary)]);

    let (_, libraries) = project.program().files(db).split_last().unwrap();
    assert!(libraries.iter().any(|library| library.text(db).contains("interface Promise<T>")));
    for &library in libraries {
        assert_eq!(library.role(db), FileRole::StandardLibrary);
        assert_eq!(parse(db, library).errors(), [], "{}", library.path(db).display());
    }
}

#[test]
fn a_json_module_is_one_export_assignment() {
    let fs = memory(&[("/p/tsconfig.json", "{}"), ("/p/a.ts", "import './b.json';"), ("/p/b.json", r#"{ "b": [1] }"#)]);
    let project = Project::load(fs, Target::whole("/p/tsconfig.json"));
    let parse = parse(project.db(), project.file(Path::new("/p/b.json")).unwrap());
    assert_eq!(parse.errors(), []);
    assert!(matches!(parse.tree().statements().collect::<Vec<_>>()[..], [ast::Stmt::ExportAssignment(_)]));
}

#[test]
fn a_config_means_the_same_in_any_encoding() {
    let config = "// réglages\r\n{ \"compilerOptions\": { \"noImplicitReturns\": true } }";
    let utf16: Vec<u8> = format!("\u{feff}{config}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = config.chars().map(|character| character as u8).collect();
    for bytes in [format!("\u{feff}{config}").as_bytes(), &utf16, &utf16[2..], &latin1] {
        let fs = memory(&[("/p/a.ts", "")]);
        fs.write_bytes("/p/tsconfig.json", bytes);
        let project = Project::load(fs, Target::whole("/p/tsconfig.json"));
        assert_eq!(render::project(&project, &Default::default()), "option no_implicit_returns: true\n/p/a.ts\n");
    }
}

#[test]
fn a_long_chain_of_imports_is_ordered_the_same_on_any_number_of_threads() {
    const LENGTH: usize = 10_000;
    let fs = memory(&[("/p/tsconfig.json", "{}")]);
    for index in 0..LENGTH {
        fs.write(format!("/p/{index}.ts"), format!("import './{}';", (index + 1) % LENGTH));
    }
    let expected: Vec<_> = (0..LENGTH).rev().map(|index| format!("/p/{index}.ts")).collect();
    for threads in [1, 8] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let project = pool.install(|| Project::load(fs.clone(), Target::whole("/p/tsconfig.json")));
        let files = project.reported_files();
        assert!(files.iter().map(|file| file.path(project.db()).to_str().unwrap()).eq(&expected));
    }
}

#[test]
fn whether_a_file_is_self_contained_follows_its_text() {
    let fs = memory(&[("/p/tsconfig.json", "{}"), ("/p/a.ts", "export {};")]);
    let mut project = Project::load(fs.clone(), Target::whole("/p/tsconfig.json"));
    let file = project.file(Path::new("/p/a.ts")).unwrap();
    assert!(file.is_self_contained(project.db()));
    for (text, expected) in [
        ("let script;", false),
        ("export namespace N {}", true),
        ("export {}; declare global {}", false),
        ("import './a';", true),
        ("export {}; declare module './a' {}", false),
        ("export {}; export as namespace N;", false),
    ] {
        fs.write("/p/a.ts", text);
        project.update(&["/p/a.ts".into()]);
        assert_eq!(file.is_self_contained(project.db()), expected, "{text}");
    }
}
