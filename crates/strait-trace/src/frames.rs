//! One frame, in the forms of V8, Firefox and Safari, and of the consoles and test runners that reprint them.

use std::fmt;

/// A frame is never this long, and matching a minified line would take time.
const MAX_PIECE: usize = 4096;

/// A place as the trace spells it. Both numbers start at 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub path: String,
    pub line: u32,
    pub column: Option<u32>,
    /// The last part of its function's name.
    pub function: Option<String>,
}

/// The lines of a text, cut again before each `at`, since a log may have put all frames on one.
pub(crate) fn pieces(text: &str) -> impl Iterator<Item = &str> {
    text.lines().flat_map(|line| {
        let mut starts = Vec::from_iter(regex!(r#"[\s"'|]at "#).find_iter(line).map(|at| at.start() + 1));
        starts.insert(0, 0);
        let ends = Vec::from_iter(starts[1..].iter().copied().chain([line.len()]));
        starts.into_iter().zip(ends).map(|(start, end)| {
            let piece = line[start..end].trim();
            &piece[..piece.floor_char_boundary(MAX_PIECE)]
        })
    })
}

impl Frame {
    /// `Some(None)` for native code, and `None` for what is no frame.
    pub(crate) fn read(piece: &str) -> Option<Option<Frame>> {
        if regex!(r"^at (?:.*\((?:<anonymous>[:\d]*|native|index \d+|eval at .*)\)|<anonymous>[:\d]*)|\[native code\]| > (?:eval|Function):\d").is_match(piece) {
            return Some(None);
        }
        let forms = [
            // V8: `at f (path:1:2)`, and `at path:1:2`.
            regex!(
                r"^at [^(/\\]*(?:\[as [^\]]*\] |\(anonymous function\)[^(]*)?\((?<path>.+?):(?<line>\d+)(?::(?<column>\d+))?\)"
            ),
            regex!(r"^at .*? \((?<path>(?:[\w-]+:|[/\\.]).+?):(?<line>\d+):(?<column>\d+)\)"),
            regex!(r#"^at (?:async )?(?<path>.+?):(?<line>\d+)(?::(?<column>\d+))?(?:$|[\s"',}\]])"#),
            // Firefox and Safari: `f@path:1:2`. Chrome's console: `f @ path:1`.
            regex!(r#"^(?:[^@]*[^@/\\]|[^@]*</?)?@ ?(?<path>\S.*?):(?<line>\d+)(?::(?<column>\d+))?["',}\s]*$"#),
            // Sentry.
            regex!(r#"^File "(?<path>[^"]+)", line (?<line>\d+)(?:, col (?<column>\d+))?"#),
            // Vitest, and the consoles of Firefox and Safari: `f path:1`, and `f (path:1:2)`.
            regex!(
                r"^(?:[❯>] )?(?:(?:async |new |\(anonymous function\)|[\w$.<>/*#]+)\s+){1,2}\(?(?<path>[^\s(]\S*?):(?<line>\d+)(?::(?<column>\d+))?\)?$"
            ),
            regex!(r"^❯ (?<path>\S+?):(?<line>\d+)(?::(?<column>\d+))?$"),
        ];
        let found = forms.iter().filter_map(|form| form.captures(piece)).find(|found| is_script(&found["path"]))?;
        let number =
            |name| found.name(name).and_then(|digits| digits.as_str().parse::<u32>().ok()).filter(|&it| it > 0);
        let named = regex!(r"^(?:at (?:async )?)?(?:[\w$<>]+\.)*([\w$#]+)(?: \[as [^\]]*\])?(?: \(|@)").captures(piece);
        let function = named.map(|named| named[1].to_owned());
        Some(Some(Frame { function, path: found["path"].to_owned(), line: number("line")?, column: number("column") }))
    }
}

/// Tells a path from a time of day, or from a host and its port.
fn is_script(path: &str) -> bool {
    regex!(r"(?i)\.(?:[cm]?[jt]sx?|vue|svelte|astro|html?|bundle|coffee)(?:$|[?#])|^(?:node|bun|ext):|^[\w-]+://[^/]*/")
        .is_match(path)
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.path, self.line)?;
        self.column.map_or(Ok(()), |column| write!(f, ":{column}"))
    }
}
