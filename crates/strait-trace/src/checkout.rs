//! The files of a checkout, and which of them another machine's path means.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{EntryKind, FileSystem};

/// The search for files ends after so many folders.
const MAX_FOLDERS: usize = 200_000;
const INSTALLED: &str = "node_modules";

pub(crate) struct Checkout {
    roots: Vec<PathBuf>,
    by_name: FxHashMap<OsString, Vec<PathBuf>>,
    /// The folders of the checkout's own packages, by name.
    packages: FxHashMap<String, Vec<PathBuf>>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Match {
    One(PathBuf),
    Several(Vec<PathBuf>),
    /// It is an installed package's, or the runtime's.
    Library,
    None,
}

impl Checkout {
    pub(crate) fn of(fs: &dyn FileSystem, roots: &[PathBuf]) -> Checkout {
        let mut checkout = Checkout { roots: roots.to_vec(), by_name: <_>::default(), packages: <_>::default() };
        let (mut pending, mut seen) = (roots.to_vec(), FxHashSet::default());
        while let Some(folder) = pending.pop().filter(|_| seen.len() < MAX_FOLDERS) {
            if !seen.insert(folder.clone()) {
                continue;
            }
            for entry in fs.read_directory(&folder).unwrap_or_default() {
                let (path, Ok(metadata)) = (folder.join(&entry.name), entry.metadata) else { continue };
                match metadata.kind {
                    EntryKind::File => checkout.by_name.entry(entry.name).or_default().push(path),
                    _ if metadata.is_symlink || entry.name == INSTALLED || entry.name == ".git" => {}
                    // Another checkout, such as a worktree, has the same files again.
                    _ if entry.name.to_string_lossy().starts_with('.') && holds_checkouts(fs, &path) => {}
                    EntryKind::Directory => pending.push(path),
                }
            }
        }
        for manifest in checkout.by_name.get(&OsString::from("package.json")).into_iter().flatten() {
            let json =
                fs.read_text(manifest).ok().and_then(|text| serde_json::from_str::<serde_json::Value>(&text).ok());
            if let Some((name, folder)) = json.as_ref().and_then(|json| json["name"].as_str()).zip(manifest.parent()) {
                checkout.packages.entry(name.to_owned()).or_default().push(folder.to_owned());
            }
        }
        checkout
    }

    /// The file whose path has the longest end in common with a path or URL.
    pub(crate) fn find(&self, spelled: &str) -> Match {
        if regex!(r"^(?:node|bun|ext|deno|electron|[\w-]+-extension|resource|chrome):|^internal/|^webpack/(?:runtime|bootstrap)").is_match(spelled) {
            return Match::Library;
        }
        let all = segments(spelled);
        // A report from a user of one of the checkout's packages has that package installed.
        let (wanted, within) = match all.iter().rposition(|segment| segment == INSTALLED || segment == "~") {
            Some(0) if all[0] == "~" => (&all[1..], &self.roots),
            Some(at) => {
                let end = all.len().min(at + if all.get(at + 1).is_some_and(|it| it.starts_with('@')) { 3 } else { 2 });
                let Some(folders) = self.packages.get(&all[at + 1..end].join("/")) else { return Match::Library };
                (&all[end..], folders)
            }
            None => (&all[..], &self.roots),
        };
        let namesakes = wanted.last().and_then(|name| self.by_name.get(&OsString::from(name))).into_iter().flatten();
        let fit = |path: &PathBuf| {
            let depth =
                within.iter().filter_map(|root| Some(path.strip_prefix(root).ok()?.components().count())).max()?;
            let is_same = |(own, wanted): &(Component<'_>, &String)| own.as_os_str() == wanted.as_str();
            let shared = path.components().rev().zip(wanted.iter().rev()).take_while(is_same).count();
            // `/app/index.js` is `index.js` rather than `lib/index.js`, whose folder it contradicts.
            Some((shared, shared >= depth))
        };
        let fits = Vec::from_iter(namesakes.filter_map(|path| Some((fit(path)?, path))));
        let best = fits.iter().map(|&(fit, _)| fit).max();
        let mut paths = Vec::from_iter(fits.iter().filter(|it| Some(it.0) == best).map(|it| it.1.clone()));
        paths.sort_unstable();
        match paths.len() {
            0 => Match::None,
            1 => Match::One(paths.remove(0)),
            _ => Match::Several(paths),
        }
    }
}

fn holds_checkouts(fs: &dyn FileSystem, folder: &Path) -> bool {
    let inside = fs.read_directory(folder).unwrap_or_default().into_iter().map(|entry| folder.join(entry.name));
    inside.chain([folder.to_owned()]).any(|folder| fs.metadata(&folder.join(".git")).is_ok())
}

/// The folders and the file's name, without a scheme, a host, a query or a bundler's loaders.
pub(crate) fn segments(spelled: &str) -> Vec<String> {
    let path = spelled.rsplit("!./").next().unwrap_or(spelled);
    let scheme = regex!(r"^(?:[\w+-]{2,}:)+//[^/]*").find(path);
    let rest = &path[scheme.map_or(0, |scheme| scheme.end())..];
    let rest = regex!(r"(\.\w+)[?#][^/\\]*$|(\.\w+)\?.*$").replace(rest, "$1$2");
    let decoded =
        if scheme.is_some() { percent_encoding::percent_decode_str(&rest).decode_utf8_lossy() } else { rest.clone() };
    let mut segments = Vec::new();
    for segment in decoded.split(['/', '\\']) {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop(),
            _ => segments.push(segment.to_owned()),
        }
    }
    segments
}
