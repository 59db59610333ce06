//! The languages that the parser reads.

use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// `.ts`, `.mts` and `.cts`.
    Ts,
    Tsx,
    /// `.d.ts`, `.d.mts`, `.d.cts` and the likes of `.d.css.ts`.
    Dts,
    /// `.js`, `.jsx`, `.mjs` and `.cjs`, all of which may hold JSX.
    Js,
}

impl Dialect {
    /// The dialect for a file's name. An unknown extension is read as TypeScript.
    pub fn from_path(path: impl AsRef<Path>) -> Dialect {
        let name = path.as_ref().file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        match name.rsplit_once('.') {
            Some((_, "js" | "jsx" | "mjs" | "cjs")) => Dialect::Js,
            Some((_, "tsx")) => Dialect::Tsx,
            Some((stem, "ts" | "mts" | "cts")) if stem.ends_with(".d") => Dialect::Dts,
            Some((stem, "ts")) if stem.contains(".d.") => Dialect::Dts,
            _ => Dialect::Ts,
        }
    }

    pub fn is_javascript(self) -> bool {
        self == Dialect::Js
    }

    pub fn is_declaration(self) -> bool {
        self == Dialect::Dts
    }

    pub fn has_jsx(self) -> bool {
        matches!(self, Dialect::Tsx | Dialect::Js)
    }
}
