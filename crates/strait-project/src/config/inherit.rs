//! Follows `extends`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::json::{Json, Value};
use crate::lookups::Lookups;
use crate::paths::{append, is_path_specifier, join, parent};
use crate::problem::{Cause, Impact, Position, Problem};
use crate::resolve::resolve_package_config;

const MAX_EXTENDS_DEPTH: usize = 100;

pub(super) struct ConfigFile {
    pub(super) path: PathBuf,
    pub(super) text: Arc<str>,
    pub(super) json: Json,
}

/// The config at `path` and all that it extends. Each file overrides those before it, so `path` is the last.
///
/// A base that is not there is passed over, and the first such comes back beside the files.
pub(super) fn merge(lookups: &Lookups<'_>, path: &Path) -> Result<(Vec<ConfigFile>, Option<Problem>), Problem> {
    let (chain, seen, strongest_first, missing_base) = Default::default();
    let mut walk = Walk { lookups, chain, seen, strongest_first, missing_base };
    walk.visit(path)?;
    walk.strongest_first.reverse();
    Ok((walk.strongest_first, walk.missing_base))
}

struct Walk<'a> {
    lookups: &'a Lookups<'a>,
    /// The real paths of the files that lead to the current one.
    chain: Vec<PathBuf>,
    seen: FxHashSet<PathBuf>,
    strongest_first: Vec<ConfigFile>,
    missing_base: Option<Problem>,
}

impl Walk<'_> {
    fn visit(&mut self, path: &Path) -> Result<(), Problem> {
        let real_path = self.lookups.real_path(path);
        // A file that is reached again would lose every setting to its own first appearance.
        if !self.seen.insert(real_path.clone()) {
            return Ok(());
        }
        self.chain.push(real_path);
        let file = ConfigFile::read(self.lookups, path)?;
        let mut bases = Vec::new();
        for base in file.extends() {
            match self.locate(&file, base) {
                Err(problem) if problem.is_missing_base() => _ = self.missing_base.get_or_insert(problem),
                located => bases.push(located?),
            }
        }
        self.strongest_first.push(file);
        for base in bases.iter().rev() {
            self.visit(base)?;
        }
        self.chain.pop();
        Ok(())
    }

    fn locate(&self, file: &ConfigFile, base: &Json) -> Result<PathBuf, Problem> {
        let fatal = |cause| file.problem(Impact::Fatal, base.offset, cause);
        let Some(specifier) = base.as_str() else {
            let expected = "a string or a list of strings".to_owned();
            return Err(fatal(Cause::InvalidSetting { name: "extends".to_owned(), expected }));
        };
        let path = if is_path_specifier(specifier) {
            let exact = join(parent(&file.path), specifier);
            let completed = append(&exact, ".json");
            [exact, completed].into_iter().find(|path| self.lookups.is_file(path))
        } else {
            resolve_package_config(self.lookups, &file.path, specifier)
        };
        let path = path.ok_or_else(|| fatal(Cause::MissingBaseConfig { specifier: specifier.to_owned() }))?;
        let real_path = self.lookups.real_path(&path);
        if self.chain.contains(&real_path) {
            return Err(fatal(Cause::CircularConfig { chain: [&self.chain[..], &[real_path]].concat() }));
        }
        if self.chain.len() >= MAX_EXTENDS_DEPTH {
            return Err(fatal(Cause::ExtendsTooDeep { limit: MAX_EXTENDS_DEPTH }));
        }
        Ok(path)
    }
}

impl ConfigFile {
    fn read(lookups: &Lookups<'_>, path: &Path) -> Result<ConfigFile, Problem> {
        let text = lookups.read_config(path).map_err(|error| Problem::from_read(Impact::Fatal, error))?;
        // An editor may hand over the text with its byte-order mark.
        let text = text.strip_prefix('\u{feff}').map_or(text.clone(), Arc::from);
        let (offset, message) = match Json::parse(&text) {
            Ok(json) if json.as_object().is_some() => return Ok(ConfigFile { path: path.to_owned(), text, json }),
            Ok(json) => (json.offset, "Expected an object".to_owned()),
            Err(error) => (error.offset, error.message),
        };
        let position = Some(Position::of_offset(&text, offset));
        Err(Problem { position, ..Problem::new(Impact::Fatal, path, Cause::ConfigSyntax { message }) })
    }

    fn extends(&self) -> &[Json] {
        match self.json.get("extends") {
            None | Some(Json { value: Value::Null, .. }) => &[],
            Some(bases) => bases.as_array().unwrap_or(std::slice::from_ref(bases)),
        }
    }

    pub(super) fn problem(&self, impact: Impact, offset: usize, cause: Cause) -> Problem {
        Problem { position: Some(Position::of_offset(&self.text, offset)), ..Problem::new(impact, &self.path, cause) }
    }
}
