//! Another machine's paths, and source maps.

use serde_json::json;
use strait_db::MemoryFileSystem;
use strait_trace::{Frame, Located, Locator, Unplaced};

fn locate(files: &[(&str, &str)], path: &str, column: u32) -> Result<String, Unplaced> {
    let (fs, root) = (MemoryFileSystem::default(), std::path::absolute("/shop").unwrap());
    files.iter().for_each(|(name, text)| fs.write(root.join(name), *text));
    let frame = Frame { path: path.to_owned(), line: 1, column: Some(column), function: None };
    Ok(match Locator::new(&fs, std::slice::from_ref(&root)).locate(&frame)? {
        Located::Own(place) => {
            let path = place.path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
            format!("{path}:{}:{}", place.line, place.column.unwrap())
        }
        Located::Library => "library".to_owned(),
    })
}

/// Its one mapping leads from the start of the output to line 2, column 3.
fn map(source: &str) -> serde_json::Value {
    json!({ "version": 3, "sources": [source], "names": [], "mappings": "AACE" })
}

#[test]
fn a_path_is_matched_by_its_end() {
    let manifest = ("packages/ui/package.json", r#"{ "name": "@shop/ui" }"#);
    let files =
        [("index.js", ""), ("src/index.js", ""), ("src/my cart.js", ""), ("packages/ui/src/index.js", ""), manifest];
    let paths = [
        ("/usr/app/index.js", "index.js:1:1"),
        (r"D:\build\src\index.js", "src/index.js:1:1"),
        ("file:///srv/src/my%20cart.js", "src/my cart.js:1:1"),
        ("webpack://shop/./src/index.js?abcd", "src/index.js:1:1"),
        ("http://localhost:5173/@fs/home/packages/ui/src/index.js?t=1", "packages/ui/src/index.js:1:1"),
        ("/app/node_modules/.pnpm/a@1/node_modules/@shop/ui/src/index.js", "packages/ui/src/index.js:1:1"),
        ("/app/node_modules/other/src/index.js", "library"),
        ("node:internal/index.js", "library"),
    ];
    for (path, expected) in paths {
        assert_eq!(locate(&files, path, 1).as_deref(), Ok(expected), "{path}");
    }
    assert!(matches!(locate(&files, "/app/gone.js", 1), Err(Unplaced::NoSuchFile(_))));
}

#[test]
fn a_path_that_fits_two_files_is_not_guessed() {
    let found = locate(&[("a/src/index.js", ""), ("b/src/index.js", "")], "/app/src/index.js", 1);
    let Err(Unplaced::Ambiguous(_, paths)) = found else { panic!("{found:?}") };
    assert_eq!(paths, ["/shop/a/src/index.js", "/shop/b/src/index.js"].map(|it| std::path::absolute(it).unwrap()));
}

#[test]
fn a_map_is_found_wherever_it_lies() {
    let (relative, bundled) = (map("../src/a.ts").to_string(), map("webpack://shop/./src/a.ts").to_string());
    let inline = format!(
        "a;\n//# sourceMappingURL=data:application/json;base64,{}",
        base64_simd::STANDARD.encode_to_string(&relative)
    );
    let index =
        json!({ "version": 3, "sections": [{ "offset": { "line": 0, "column": 0 }, "map": map("../src/a.ts") }] })
            .to_string();
    let builds: [&[(&str, &str)]; 6] = [
        &[("dist/a.js", "a;\n//# sourceMappingURL=../maps/b.map"), ("maps/b.map", &relative)],
        &[("dist/a.js", "a;\n//# sourceMappingURL=https://cdn.example/b.map"), ("dist/b.map", &bundled)],
        &[("dist/a.js", "a;"), ("dist/a.js.map", &index)],
        &[("dist/a.js.map", &bundled)],
        &[("dist/a.js", &inline)],
        &[("dist/a.js.map", &map("../lib/b.js").to_string().replace("AACE", "AAAA")), ("lib/b.js", &inline)],
    ];
    for build in builds {
        let files = [build, &[("src/a.ts", "")]].concat();
        assert_eq!(locate(&files, "https://cdn.example/a.js", 900).as_deref(), Ok("src/a.ts:2:3"), "{build:?}");
    }
}

#[test]
fn a_map_that_cannot_serve_is_told() {
    let with = |map: &str| locate(&[("a.js", ""), ("a.js.map", map), ("a.ts", "\nnow")], "/a.js", 900);
    let mut outdated = map("a.ts");
    outdated["sourcesContent"] = json!(["\nthen"]);
    assert!(matches!(with(&outdated.to_string()), Err(Unplaced::Outdated(_))));
    assert!(matches!(with("{"), Err(Unplaced::BrokenMap(_))));
    assert_eq!(with(&map("node_modules/b/a.ts").to_string()).as_deref(), Ok("library"));
    assert!(matches!(locate(&[("a.js", "")], "/a.js", 900), Err(Unplaced::Minified(_))));
}
