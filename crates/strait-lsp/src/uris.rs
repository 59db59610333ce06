//! Between `file:` URIs and paths.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types as lsp;
use parking_lot::RwLock;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// `None` unless it names a file.
pub(crate) fn path(uri: &lsp::Uri) -> Option<PathBuf> {
    Some(PathBuf::from(System::THIS.path(&uri.0)?)).filter(|path| path.is_absolute())
}

/// How the client writes the URIs of folders. A place under another spelling would open as a second document.
#[derive(Clone, Default)]
pub(crate) struct Spellings(Arc<RwLock<BTreeMap<PathBuf, String>>>);

impl Spellings {
    pub(crate) fn learn(&self, uri: &lsp::Uri, path: &Path) {
        let mut known = self.0.write();
        let mut spelled = uri.0.as_str();
        for folder in path.ancestors() {
            // Imports of linked packages lead to real paths.
            if folder != path && folder.is_symlink() {
                known.extend(dunce::canonicalize(folder).map(|real_path| (real_path, spelled.to_owned())));
            }
            known.insert(folder.to_owned(), spelled.to_owned());
            match spelled.rsplit_once('/').filter(|(rest, _)| !rest.ends_with(":/")) {
                Some((rest, _)) if folder.parent().is_some_and(|parent| parent.file_name().is_some()) => spelled = rest,
                _ => break,
            }
        }
    }

    /// `None` for the built-in declarations, which are not on disk.
    pub(crate) fn uri(&self, path: &Path) -> Option<lsp::Uri> {
        let text = path.to_str().filter(|_| path.is_absolute())?;
        let known = self.0.read();
        let Some((folder, spelled)) = path.ancestors().find_map(|folder| known.get_key_value(folder)) else {
            return Some(lsp::Uri(System::THIS.uri(text)));
        };
        let names = path.strip_prefix(folder).ok()?.iter().map(|name| format!("/{}", escape(&name.to_string_lossy())));
        Some(lsp::Uri(std::iter::once(spelled.clone()).chain(names).collect()))
    }
}

/// The rules for paths. They work on text, so that those of either system can be tested on both.
#[derive(Clone, Copy)]
enum System {
    Unix,
    Windows,
}

impl System {
    const THIS: System = if cfg!(windows) { System::Windows } else { System::Unix };

    fn path(self, uri: &str) -> Option<String> {
        let rest = uri.get(.."file:".len()).filter(|it| it.eq_ignore_ascii_case("file:")).map(|it| &uri[it.len()..])?;
        let rest = percent_decode_str(rest).decode_utf8().ok()?;
        let is_local = |host: &str| host.is_empty() || host.eq_ignore_ascii_case("localhost");
        // Any other host stays, as the server of a network path.
        let path = match rest.strip_prefix("//").and_then(|it| Some(it.split_at(it.find('/')?))) {
            Some((host, path)) if is_local(host) => path,
            _ => &rest,
        };
        Some(match (self, path.as_bytes()) {
            (System::Unix, _) => path.to_owned(),
            // Editors write a drive in either case, and the system in upper case.
            (System::Windows, [b'/', drive, b':', ..]) if drive.is_ascii_alphabetic() => {
                format!("{}{}", drive.to_ascii_uppercase() as char, path[2..].replace('/', "\\"))
            }
            (System::Windows, _) => path.replace('/', "\\"),
        })
    }

    fn uri(self, path: &str) -> String {
        let System::Windows = self else { return format!("file://{}", escape(path)) };
        let path = path.replace('\\', "/");
        match path.strip_prefix("//?/UNC/").or_else(|| path.strip_prefix("//").filter(|it| !it.starts_with("?/"))) {
            Some(on_server) => format!("file://{}", escape(on_server)),
            None => format!("file:///{}", escape(path.trim_start_matches("//?/"))),
        }
    }
}

fn escape(path: &str) -> String {
    utf8_percent_encode(path, ESCAPED).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_and_uris_correspond_on_either_system() {
        let pairs = [
            (System::Unix, "file:///my%20caf%C3%A9/a%23.ts", "/my café/a#.ts"),
            (System::Windows, "file:///C:/my%20app/a.ts", r"C:\my app\a.ts"),
            (System::Windows, "file://server/share/a.ts", r"\\server\share\a.ts"),
            (System::Windows, "file://wsl%24/Debian/a.ts", r"\\wsl$\Debian\a.ts"),
        ];
        for (system, uri, path) in pairs {
            assert_eq!((system.path(uri).as_deref(), system.uri(path).as_str()), (Some(path), uri));
        }
    }

    #[test]
    fn other_spellings_come_to_the_same() {
        for uri in ["file:///c%3A/a.ts", "file:/c:/a.ts", "FILE://localhost/C:/a.ts"] {
            assert_eq!(System::Windows.path(uri).as_deref(), Some(r"C:\a.ts"), "{uri}");
        }
        assert_eq!(System::Windows.path("file:////server/share/a.ts").as_deref(), Some(r"\\server\share\a.ts"));
        assert_eq!(System::Windows.uri(r"\\?\C:\a.ts"), "file:///C:/a.ts");
        assert_eq!(System::Windows.uri(r"\\?\UNC\server\share\a.ts"), "file://server/share/a.ts");
        assert_eq!(System::Unix.path("untitled:1"), None);
    }
}
