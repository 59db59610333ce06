//! Source maps that lie on disk, or in the file that they are for.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use oxc_sourcemap::SourceMap;
use strait_db::FileSystem;

use crate::Frame;
use crate::checkout::segments;

pub(crate) struct Map {
    map: SourceMap<'static>,
    /// Where its sources' paths start.
    folder: PathBuf,
}

/// What a map says of one place.
pub(crate) struct Original<'m> {
    pub(crate) frame: Frame,
    /// Where the source is if the map was made in this checkout.
    pub(crate) beside: PathBuf,
    /// The source as it was then.
    pub(crate) text: Option<&'m str>,
    pub(crate) is_library: bool,
}

impl Map {
    /// The one that a file names, or else `FILE.map`. An error says which map is broken, and how.
    pub(crate) fn of(fs: &dyn FileSystem, file: &Path, text: &str) -> Option<Result<Map, String>> {
        let folder = file.parent()?;
        let named = text.rfind("sourceMappingURL=").filter(|&at| {
            regex!(r"^\s*(?://|/\*)[#@] ?$")
                .is_match(text[..at].rsplit(['\n', ';', '}', ')']).next().unwrap_or_default())
        });
        let url = named.and_then(|at| text[at..].split_once('=')?.1.split_whitespace().next());
        if let Some((header, data)) = url.and_then(|url| url.strip_prefix("data:")?.split_once(',')) {
            let bytes = match header.ends_with(";base64") {
                true => base64_simd::forgiving_decode_to_vec(data.as_bytes()).unwrap_or_default(),
                false => percent_encoding::percent_decode_str(data).collect(),
            };
            return Some(Map::parse(&String::from_utf8_lossy(&bytes), file));
        }
        let mut beside = file.as_os_str().to_owned();
        beside.push(".map");
        // Of a URL, only a copy beside the file can be had.
        let by_name = url.and_then(|url| Some(folder.join(segments(url).pop()?)));
        let relative = url.filter(|url| !url.contains("://")).map(|url| joined(folder, url));
        let mut paths = relative.into_iter().chain(by_name).chain([PathBuf::from(beside)]);
        paths.find(|path| fs.metadata(path).is_ok()).map(|path| Map::at(fs, &path))
    }

    pub(crate) fn at(fs: &dyn FileSystem, path: &Path) -> Result<Map, String> {
        let json: Arc<str> = fs.read_text(path).map_err(|error| error.to_string())?;
        Map::parse(&json, path)
    }

    fn parse(json: &str, path: &Path) -> Result<Map, String> {
        let map = SourceMap::from_json_string(json).map_err(|error| format!("{}: {error}", path.display()))?;
        Ok(Map { map: map.into_owned(), folder: path.parent().unwrap_or(path).to_owned() })
    }

    /// `None` for code that the bundler added.
    pub(crate) fn original(&self, line: u32, column: Option<u32>) -> Option<Original<'_>> {
        let lines = self.map.generate_lookup_table();
        let token = self.map.lookup_token_approx(&lines, line - 1, column.map_or(0, |column| column - 1))?;
        let id = token.get_source_id()?;
        let path = match (self.map.get_source_root().filter(|root| !root.is_empty()), self.map.get_source(id)?) {
            (Some(root), source) if !source.contains("://") => format!("{}/{source}", root.trim_end_matches('/')),
            (_, source) => source.to_owned(),
        };
        let (line, column) = (token.get_src_line().saturating_add(1), column.and(token.get_src_col().checked_add(1)));
        Some(Original {
            beside: joined(&self.folder, &path),
            frame: Frame { path, line, column, function: None },
            text: self.map.get_source_content(id),
            is_library: self.map.get_ignore_list().is_some_and(|ignored| ignored.contains(&id)),
        })
    }
}

/// With no `..` in it, as a file system wants it.
fn joined(folder: &Path, relative: &str) -> PathBuf {
    let mut path = PathBuf::new();
    for component in folder.join(relative.replace('\\', "/")).components() {
        match component {
            Component::ParentDir => _ = path.pop(),
            _ => path.push(component),
        }
    }
    path
}
