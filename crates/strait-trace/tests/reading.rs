//! Traces as people paste them.

use strait_trace::{Absence, Failure, MAX_TRACE_SIZE, Symptom, Unreadable, read};

const V8: &str = "TypeError: Cannot read properties of undefined (reading 'price')
    at total (/app/src/cart.js:41:19)
    at Array.map (<anonymous>)
    at /app/src/main.js:3:1";

fn frames(text: &str) -> Vec<String> {
    let frames = read(text).unwrap().frames;
    frames.iter().map(|frame| frame.as_ref().map_or("native".to_owned(), ToString::to_string)).collect()
}

#[test]
fn what_logs_do_to_a_trace_is_undone() {
    let json = serde_json::json!({ "level": "error", "msg": "failed at 12:30:45", "stack": V8 }).to_string();
    let texts = [
        V8.replace('\n', "\r\n"),
        V8.replace('\n', ""),
        V8.replace('\n', "#012"),
        V8.replace('\n', "\\n"),
        V8.lines().map(|line| format!("2026-01-02T03:04:05.678Z web.1  | \x1b[31m{line}\x1b[39m\n")).collect(),
        V8.replace("/app/", "\x1b[90m/app/\x1b[39m"),
        V8.lines().map(|line| format!("    '{}\\n' +\n", line.replace('\'', "\\'"))).collect(),
        serde_json::json!({ "stack": Vec::from_iter(V8.lines().map(str::trim)) }).to_string(),
        serde_json::json!({ "log": json }).to_string(),
        json,
        format!("/app/src/cart.js:41\n  return item.price;\n              ^\n\n{V8}\n\nNode.js v20.0.0"),
        format!("Error: no checkout\n    at pay (/app/pay.js:1:1) {{\n  [cause]: {V8}\n}}"),
        format!("{V8}\nError: later\n    at other (/app/other.js:1:1)"),
    ];
    for text in texts {
        assert_eq!(frames(&text), ["/app/src/cart.js:41:19", "native", "/app/src/main.js:3:1"], "{text}");
        assert_eq!(read(&text).unwrap().symptom.unwrap().key.as_deref(), Some("price"), "{text}");
    }
}

#[test]
fn each_form_of_a_frame_is_read() {
    let forms = [
        (r"at new Cart (C:\Program Files (x86)\new\cart.js:1:2)", r"C:\Program Files (x86)\new\cart.js:1:2"),
        (r"at C:\Program Files (x86)\new\cart.js:1:2", r"C:\Program Files (x86)\new\cart.js:1:2"),
        ("at async file:///app/cart.mjs:1:2", "file:///app/cart.mjs:1:2"),
        ("at Object.total [as handle] (/app/cart.js:1:2)", "/app/cart.js:1:2"),
        ("at ./src/cart.js (http://localhost:3000/main.js:1:2)", "http://localhost:3000/main.js:1:2"),
        ("at f (webpack-internal:///(rsc)/./app/page.tsx:1:2)", "webpack-internal:///(rsc)/./app/page.tsx:1:2"),
        ("at total(./src/cart.ts:1:2)", "./src/cart.ts:1:2"),
        ("at total (cart.js?t=17:1)", "cart.js?t=17:1"),
        ("at node:internal/main:1:2", "node:internal/main:1:2"),
        ("total/<@http://localhost:3000/@scope/cart.js:1:2", "http://localhost:3000/@scope/cart.js:1:2"),
        ("@https://shop.example/cart.js:1:2", "https://shop.example/cart.js:1:2"),
        ("[12:00] async*total@https://shop.example/cart.js:1:2", "https://shop.example/cart.js:1:2"),
        ("global code@https://shop.example/:1:2", "https://shop.example/:1:2"),
        ("total @ cart.js:1", "cart.js:1"),
        ("    total https://shop.example/cart.js:1", "https://shop.example/cart.js:1"),
        ("\ttotal (cart.js:1:2)", "cart.js:1:2"),
        (" ❯ Module.total src/cart.ts:1:2", "src/cart.ts:1:2"),
        (" ❯ src/cart.ts:1:2", "src/cart.ts:1:2"),
        (r#"File "src/cart.js", line 1, col 2, in total"#, "src/cart.js:1:2"),
    ];
    for (line, expected) in forms {
        assert_eq!(frames(&format!("forEach@[native code]\n{line}")), ["native", expected], "{line}");
    }
}

#[test]
fn a_message_tells_the_use_and_the_value() {
    use Absence::{Null, Undefined};
    use Failure::*;
    let messages = [
        ("Cannot read property 'a' of null", Read, Some("a"), None, Some(Null)),
        ("Cannot set properties of undefined (setting '0')", Write, Some("0"), None, Some(Undefined)),
        (r#"can't access property "a", this.user is null"#, Access, Some("a"), Some("user"), Some(Null)),
        ("rows[0] is undefined", Access, None, None, Some(Undefined)),
        ("undefined is not an object (evaluating 'e.user.a')", Access, Some("a"), None, Some(Undefined)),
        ("(0 , _util.parse) is not a function", Call, None, Some("parse"), None),
        ("a.b(...).then is not a function. (In 'a.b().then(c)', 'then' is undefined)", Call, None, Some("then"), None),
        (
            "object null is not iterable (cannot read property Symbol(Symbol.iterator))",
            Iteration,
            None,
            None,
            Some(Null),
        ),
        ("order.items is not iterable", Iteration, None, Some("items"), None),
        ("Cannot destructure property 'a' of 'f(...)' as it is null.", Destructuring, Some("a"), None, Some(Null)),
        ("can't access lexical declaration 'a' before initialization", EarlyUse, None, Some("a"), None),
        (r#"The "path" argument must be of type string. Received undefined"#, Argument, None, None, Some(Undefined)),
    ];
    for (message, failure, key, value, absence) in messages {
        let it = Symptom::read(&format!("Uncaught TypeError: {message}")).unwrap();
        assert_eq!(
            (it.failure, it.key.as_deref(), it.value.as_deref(), it.absence),
            (failure, key, value, absence),
            "{message}"
        );
    }
}

#[test]
fn a_message_may_follow_its_stack_or_be_missing() {
    let trace = read(
        r#"{"stack":"f@https://a.example/a.js:1:2\ng@https://a.example/a.js:3:4\n","message":"a.f is not a function"}"#,
    );
    assert_eq!(trace.map(|it| (it.symptom.unwrap().failure, it.frames.len())), Ok((Failure::Call, 2)));
    assert_eq!(read("f@https://a.example/a.js:1:2").unwrap().symptom, None);
}

#[test]
fn what_is_no_such_trace_is_refused() {
    for text in
        ["", "TypeError: a is not a function", "failed at 12:30:45", "listening at localhost:3000", "at a.js:0:0"]
    {
        assert_eq!(read(text), Err(Unreadable::NoFrame), "{text}");
    }
    let other = "RangeError: Invalid array length";
    assert_eq!(read(&format!("{other}\n    at /app/a.js:1:2")), Err(Unreadable::OtherError(other.to_owned())));
    assert_eq!(read(&" ".repeat(MAX_TRACE_SIZE + 1)), Err(Unreadable::TooLarge));
}
