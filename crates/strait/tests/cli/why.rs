//! `strait why`, on traces that node makes.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use expect_test::expect;

use crate::folder::{Folder, Run};

const CART: &str =
    "function total(cart) {\n  return cart.items.length;\n}\nconst cart = { items: null };\ntotal(cart);\n";

fn crash(folder: &Folder, main: &str) -> String {
    let output = Command::new("node").arg(main).current_dir(folder.path("")).output().expect("node is installed");
    assert!(!output.status.success(), "{main} does not crash");
    String::from_utf8(output.stderr).unwrap()
}

fn why(folder: &Folder, arguments: &str, trace: impl AsRef<[u8]>) -> Run {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(trace.as_ref()).and_then(|()| std::io::Seek::rewind(&mut input)).unwrap();
    Run::of(folder.command(arguments).stdin(Stdio::from(input)))
}

fn places(run: &Run) -> Vec<String> {
    run.rows().iter().map(|row| format!("{}:{}", row["file"].as_str().unwrap(), row["line"])).collect()
}

/// In `test_data/why`, `=== title` starts a program and `--- name` a file of it. The first file is run, and the first
/// origin has to be on the line that ends in `// origin`, or in `// outside` if data enters there.
#[test]
fn the_marked_line_is_the_first_origin() {
    let (mut wrong, mut count) = (Vec::new(), 0);
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data/why")).unwrap() {
        for program in std::fs::read_to_string(entry.unwrap().path()).unwrap()["=== ".len()..].split("\n=== ") {
            let (title, files) = program.split_once("\n--- ").unwrap();
            let files = Vec::from_iter(files.split("\n--- ").map(|file| file.split_once('\n').unwrap()));
            let marked = files.iter().find_map(|(name, text)| {
                let (line, text) =
                    (1..).zip(text.lines()).find(|it| it.1.ends_with("// origin") || it.1.ends_with("// outside"))?;
                Some((format!("{name}:{line}"), text.ends_with("outside")))
            });
            let folder = Folder::with(&files);
            let run = why(&folder, "why --format json", crash(&folder, files[0].0));
            let first =
                places(&run).into_iter().zip(run.rows()).map(|(place, row)| (place, row["kind"] == "outside")).next();
            if first.is_none() || first != marked {
                wrong.push(format!("{title}: {:?} {}", places(&run), run.stderr));
            }
            count += 1;
        }
    }
    assert!(count > 0 && wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn an_origin_is_shown_with_its_way() {
    let folder = Folder::with(&[("src/cart.js", CART)]);
    let trace = crash(&folder, "src/cart.js");
    expect![[r#"
        origin 1: `null` is written here
         --> src/cart.js:4:23
          |
        2 |   return cart.items.length;
          |          ---------- 3. `cart.items` is used here
        3 | }
        4 | const cart = { items: null };
          |                       ^^^^ 1. it starts here
        5 | total(cart);
          |       ---- 2. passed here, by a call in the trace

        status 0
    "#]]
    .assert_eq(&why(&folder, "why", &trace).transcript());
    expect![[r#"
        {"file":"src/cart.js","line":4,"column":23,"endLine":4,"endColumn":27,"kind":"absent","message":"`null` is written here","rank":1,"steps":[{"column":7,"endColumn":11,"endLine":5,"file":"src/cart.js","line":5,"message":"passed here, by a call in the trace"}],"value":{"column":10,"endColumn":20,"endLine":2,"file":"src/cart.js","line":2,"text":"cart.items"}}
    "#]].assert_eq(&why(&folder, "why --format json", &trace).stdout);
    let saved_on_windows =
        Vec::from_iter(format!("\u{feff}{}", trace.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(why(&folder, "why", saved_on_windows).stdout, why(&folder, "why", &trace).stdout);
}

#[test]
fn other_engines_and_places_give_the_same_origin() {
    let folder = Folder::with(&[("src/cart.js", CART)]);
    let traces = [
        "TypeError: can't access property \"length\", cart.items is null\ntotal@https://shop.example/src/cart.js:2:3",
        "TypeError: null is not an object (evaluating 'cart.items.length')\ntotal@webpack:///./src/cart.js:2:20",
        "TypeError: Cannot read property 'length' of null\n    at total (C:\\shop\\src\\cart.js:2:21)",
    ];
    for trace in traces {
        assert_eq!(places(&why(&folder, "why --format json", trace)), ["src/cart.js:4"], "{trace}");
    }
    for place in ["src/cart.js:2", "src/cart.js:2:21"] {
        assert_eq!(places(&folder.run(&format!("why {place} --format json"))), ["src/cart.js:4"], "{place}");
    }
}

#[test]
fn a_build_with_no_map_is_matched_by_its_function() {
    let source = "const other = (a?: any) => a.size;\nother();\nclass Cart { total(b: any) { return b.size; } }\nnew Cart().total(undefined);";
    let folder = Folder::with(&[("package.json", r#"{ "name": "shop" }"#), ("src/cart.ts", source)]);
    let at = |function: &str| {
        format!(
            "Cannot read properties of undefined (reading 'size')\n at {function} (/app/node_modules/shop/dist/cart.js:70:9)"
        )
    };
    let run = why(&folder, "why --format json", at("Cart.total"));
    assert!(places(&run) == ["src/cart.ts:4"] && run.stderr.contains("has no source map"), "{}", run.transcript());
    assert_eq!(places(&why(&folder, "why --format json", at("other"))), ["src/cart.ts:2"]);
    assert_eq!(why(&folder, "why", at("gone")).status, 2);
}

#[test]
fn a_framework_s_state_is_followed() {
    let view = "import { useState } from 'react';\nconst Name = ({ user }) => <b>{user.name}</b>;\nexport function Page() {\n\
        const [user, setUser] = useState({ name: '' });\nconst leave = () => setUser(null);\nreturn <Name user={user} onClick={leave} />;\n}";
    let trace = "TypeError: Cannot read properties of null (reading 'name')\n at Name (http://localhost/page.jsx:2:37)\n\
        at render (http://localhost/node_modules/react-dom/index.js:1:1)";
    assert_eq!(places(&why(&Folder::with(&[("page.jsx", view)]), "why --format json", trace)), ["page.jsx:5"]);
}

#[test]
fn what_does_not_fit_is_told_and_not_guessed() {
    let folder = Folder::with(&[("src/cart.js", CART), ("a/lib/x.js", ""), ("b/lib/x.js", "")]);
    let at = |frame: &str| format!("TypeError: Cannot read properties of null (reading 'size')\n    at f ({frame})");
    let refusals = [
        (at("/app/src/cart.js:2:21"), "src/cart.js:2: the source here does not fit \"Cannot read properties of null"),
        (at("/app/src/cart.js:99:1"), "src/cart.js:99: the source here does not fit"),
        (at("/app/lib/x.js:1:1"), "fits 2 files: a/lib/x.js, b/lib/x.js"),
        (at("/app/gone.js:1:1"), "no file here has this name"),
        (at("https://cdn.example/main.3f9a.js:2:48211"), "is in minified code, and has no source map"),
        (at("/app/node_modules/other/index.js:1:1"), "every frame of the trace is in a library"),
        ("it broke".to_owned(), "the text has no stack frame"),
        (" ".repeat(2 << 20), "longer than the limit of 1 MiB"),
    ];
    for (trace, reason) in refusals {
        let run = why(&folder, "why", trace);
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(reason), "{reason}: {}", run.stderr);
    }
}
