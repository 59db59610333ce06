//! Undoes what logs do to a trace: colour codes, and the escapes of JSON and of other strings.

use regex_lite::Captures;

/// A log may hold JSON that holds JSON.
const MAX_NESTING: usize = 3;

pub(crate) fn of(text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..MAX_NESTING {
        if text.contains('\\') {
            text = regex!(r#""(?:[^"\\\n]|\\.)*""#).replace_all(&text, unquoted).into_owned();
        }
    }
    let colour =
        regex!(r"(?:\x1b|\\u001[bB]|\\x1[bB]|\^\[|#033)(?:\[[0-9;?]*[A-Za-z]|\]8;[^\x07\x1b\n]*(?:\x07|\x1b\\))");
    let text = colour.replace_all(&text, "");
    // In a piece of a string, `\n` ends a line only where it cannot be part of a Windows path.
    let text = regex!(r"(:\d+\)?)(?:\\+r)?\\+n|(?:\\+r)?\\+n(?:\\+t|[\s'])|#012").replace_all(&text, "$1\n ");
    text.replace("\\'", "'")
        .replace("\\\"", "\"")
        .replace(['\r', '\u{2028}'], "\n")
        .replace(['\u{a0}', '\u{feff}'], " ")
}

/// A string with escapes comes to stand on lines of its own.
fn unquoted(string: &Captures<'_>) -> String {
    let decoded =
        Some(&string[0]).filter(|it| it.contains('\\')).and_then(|it| serde_json::from_str::<String>(it).ok());
    decoded.map_or_else(|| string[0].to_owned(), |decoded| format!("\n{decoded}\n"))
}
