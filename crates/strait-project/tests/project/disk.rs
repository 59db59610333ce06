//! What only a real file system has: symbolic links, and files that cannot be read.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::sync::Arc;

use expect_test::{Expect, expect};
use strait_db::{DiskFileSystem, MAX_FILE_SIZE};
use strait_project::{Project, Target, Update};
use tempfile::TempDir;

use crate::render;

struct Folder(TempDir);

impl Folder {
    fn new(files: &[(&str, &str)], links: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        for (path, text) in files {
            fs::write(folder.prepare(path), text).unwrap();
        }
        for (path, target) in links {
            symlink(target, folder.prepare(path)).unwrap();
        }
        folder
    }

    fn path(&self, relative: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(relative)
    }

    fn prepare(&self, relative: &str) -> PathBuf {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    fn check(&self, relative: &str, expected: Expect) {
        let output = render::discovered(Arc::new(DiskFileSystem), &[self.path(relative)]);
        expected.assert_eq(&output.replace(self.path("").to_str().unwrap(), ""));
    }
}

#[test]
fn a_linked_workspace_is_loaded_at_its_real_path_unless_links_are_preserved() {
    let folder = Folder::new(
        &[
            ("app/tsconfig.json", "{}"),
            ("app/preserve.json", r#"{ "compilerOptions": { "preserveSymlinks": true } }"#),
            ("app/main.ts", "import 'ui';"),
            ("ui/package.json", r#"{ "exports": "./index.ts" }"#),
            ("ui/index.ts", "import './button';"),
            ("ui/button.ts", ""),
        ],
        &[("node_modules/ui", "../ui")],
    );
    folder.check(
        "app",
        expect![[r#"
        project app/tsconfig.json
          ui/button.ts (Dependency, not reported)
          ui/index.ts (Dependency, not reported)
            ./button -> ui/button.ts
          app/main.ts
            ui -> ui/index.ts
    "#]],
    );
    folder.check(
        "app/preserve.json",
        expect![[r#"
        project app/preserve.json
          node_modules/ui/button.ts (Dependency, not reported)
          node_modules/ui/index.ts (Dependency, not reported)
            ./button -> node_modules/ui/button.ts
          app/main.ts
            ui -> node_modules/ui/index.ts
    "#]],
    );
}

#[test]
fn a_linked_reference_needs_no_build() {
    let folder = Folder::new(
        &[
            ("app/tsconfig.json", r#"{ "references": [{ "path": "../ui" }] }"#),
            ("app/main.ts", "import 'ui';"),
            ("ui/package.json", r#"{ "types": "dist/index.d.ts" }"#),
            ("ui/tsconfig.json", r#"{ "compilerOptions": { "outDir": "dist", "rootDir": "src" } }"#),
            ("ui/src/index.ts", ""),
        ],
        &[("node_modules/ui", "../ui")],
    );
    folder.check(
        "app",
        expect![[r#"
        project app/tsconfig.json
          ui/src/index.ts (Dependency, not reported)
          app/main.ts
            ui -> ui/src/index.ts
    "#]],
    );
}

#[test]
fn link_loops_are_named_and_the_other_files_are_kept() {
    let folder = Folder::new(
        &[("tsconfig.json", "{}"), ("src/main.ts", "")],
        &[("src/up", ".."), ("src/a.ts", "b.ts"), ("src/b.ts", "a.ts"), ("src/dangling.ts", "gone.ts")],
    );
    folder.check(
        ".",
        expect![[r#"
            Notice: src/a.ts: this symbolic link forms a loop
            Notice: src/b.ts: this symbolic link forms a loop
            Notice: src/dangling.ts: no such file or directory
            Notice: src/up: this symbolic link forms a loop
            project tsconfig.json
              Notice: src/a.ts: this symbolic link forms a loop
              Notice: src/b.ts: this symbolic link forms a loop
              Partial: src/dangling.ts: no such file or directory
              Notice: src/up: this symbolic link forms a loop
              src/main.ts
        "#]],
    );
    folder.check(
        "src/a.ts",
        expect![[r#"
        Fatal: src/a.ts: this symbolic link forms a loop
    "#]],
    );
}

#[test]
fn binary_and_oversize_files_are_refused_one_by_one() {
    let folder = Folder::new(&[("my project/größe.ts", ""), ("my project/video.ts", "G\0\0\x10\0\0\0\x01")], &[]);
    fs::File::create(folder.path("my project/huge.js")).unwrap().set_len(MAX_FILE_SIZE + 1).unwrap();
    folder.check(
        "my project",
        expect![[r#"
            project without a config
              Partial: my project/huge.js: the file has 67108865 bytes, over the limit of 64 MiB
              Partial: my project/video.ts: this is a binary file, not UTF-8 or UTF-16 text
              my project/größe.ts
        "#]],
    );
    folder.check(
        "my project/video.ts",
        expect![[r#"
            project without a config
              Fatal: my project/video.ts: this is a binary file, not UTF-8 or UTF-16 text
        "#]],
    );
}

#[test]
fn an_edit_reaches_a_file_that_is_known_through_a_link() {
    let folder = Folder::new(&[("app/tsconfig.json", "{}"), ("shared/a.ts", "")], &[("app/shared", "../shared")]);
    let mut project = Project::load(Arc::new(DiskFileSystem), Target::whole(folder.path("app/tsconfig.json")));
    for text in ["let first;", "let second;"] {
        fs::write(folder.path("shared/a.ts"), text).unwrap();
        assert_eq!(project.update(&[folder.path("shared/a.ts")]), Update::Text);
        assert_eq!(&**project.file(&folder.path("app/shared/a.ts")).unwrap().text(project.db()), text);
    }
}
