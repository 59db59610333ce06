//! Path arithmetic that never touches the file system.

use std::path::{Component, Path, PathBuf};

/// Makes a path absolute against the working directory, and removes `.` and `..`.
///
/// Every path in a project has this form.
pub fn absolute(path: &Path) -> PathBuf {
    normalize(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
}

/// Joins a path as written in a config or an import, with either kind of slash, and removes `.` and `..`.
pub(crate) fn join(directory: &Path, written: &str) -> PathBuf {
    match written.contains('\\') {
        true => normalize(&directory.join(written.replace('\\', "/"))),
        false => normalize(&directory.join(written)),
    }
}

fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::with_capacity(path.as_os_str().len());
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = normal.pop(),
            other => normal.push(other),
        }
    }
    normal
}

pub(crate) fn parent(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Whether a specifier names a path rather than a package.
pub(crate) fn is_path_specifier(specifier: &str) -> bool {
    let first = specifier.split(['/', '\\']).next();
    matches!(first, Some("." | "..")) || Path::new(specifier).has_root()
}

/// Whether `path` is in a `node_modules` folder, other than one that holds the project itself.
pub(crate) fn is_installed(path: &Path, project_directory: &Path) -> bool {
    is_in_node_modules(path.strip_prefix(project_directory).unwrap_or(path))
}

pub fn is_in_node_modules(path: &Path) -> bool {
    path.iter().any(|name| name == "node_modules")
}

/// Whether the extension would be a known one in lower case, which is the only case that TypeScript knows.
pub(crate) fn has_miscased_extension(path: &Path) -> bool {
    Extension::of(path).is_none() && Extension::of(Path::new(&path.as_os_str().to_ascii_lowercase())).is_some()
}

pub fn is_declaration(path: &Path) -> bool {
    Extension::of(path).is_some_and(Extension::is_declaration)
}

pub fn is_component(path: &Path) -> bool {
    Extension::of(path).is_some_and(Extension::is_component)
}

pub fn is_json(path: &Path) -> bool {
    Extension::of(path) == Some(Extension::Json)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extension {
    Ts,
    Tsx,
    Dts,
    Js,
    Jsx,
    Mts,
    Dmts,
    Mjs,
    Cts,
    Dcts,
    Cjs,
    Json,
    Vue,
    Svelte,
    Astro,
}

impl Extension {
    pub(crate) fn of(path: &Path) -> Option<Extension> {
        use Extension::*;
        let bytes = path.as_os_str().as_encoded_bytes();
        let longest_first = [Dts, Dmts, Dcts, Ts, Tsx, Js, Jsx, Mts, Mjs, Cts, Cjs, Json, Vue, Svelte, Astro];
        longest_first.into_iter().find(|extension| bytes.ends_with(extension.as_str().as_bytes()))
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Extension::Ts => ".ts",
            Extension::Tsx => ".tsx",
            Extension::Dts => ".d.ts",
            Extension::Js => ".js",
            Extension::Jsx => ".jsx",
            Extension::Mts => ".mts",
            Extension::Dmts => ".d.mts",
            Extension::Mjs => ".mjs",
            Extension::Cts => ".cts",
            Extension::Dcts => ".d.cts",
            Extension::Cjs => ".cjs",
            Extension::Json => ".json",
            Extension::Vue => ".vue",
            Extension::Svelte => ".svelte",
            Extension::Astro => ".astro",
        }
    }

    pub(crate) fn is_javascript(self) -> bool {
        matches!(self, Extension::Js | Extension::Jsx | Extension::Mjs | Extension::Cjs)
    }

    pub(crate) fn is_typescript(self) -> bool {
        !self.is_javascript() && !self.is_component() && self != Extension::Json
    }

    pub(crate) fn is_component(self) -> bool {
        matches!(self, Extension::Vue | Extension::Svelte | Extension::Astro)
    }

    pub(crate) fn is_declaration(self) -> bool {
        matches!(self, Extension::Dts | Extension::Dmts | Extension::Dcts)
    }

    /// The extensions under which one module may exist, best first.
    pub(crate) fn family(self) -> &'static [Extension] {
        use Extension::*;
        match self {
            Ts | Tsx | Dts | Js | Jsx => &[Ts, Tsx, Dts, Js, Jsx],
            Mts | Dmts | Mjs => &[Mts, Dmts, Mjs],
            Cts | Dcts | Cjs => &[Cts, Dcts, Cjs],
            Json => &[Json],
            Vue => &[Vue],
            Svelte => &[Svelte],
            Astro => &[Astro],
        }
    }

    /// `path` without this extension.
    pub(crate) fn strip(self, path: &Path) -> PathBuf {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        path.with_file_name(name.strip_suffix(self.as_str()).unwrap_or(&name))
    }
}

pub(crate) fn append(path: &Path, suffix: &str) -> PathBuf {
    let mut appended = path.as_os_str().to_owned();
    appended.push(suffix);
    appended.into()
}
