//! The `exports` and `imports` fields of a `package.json`.

use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Path, PathBuf};

use super::{Mode, Resolved, Search};
use crate::config::Strategy;
use crate::json::{Json, Value};
use crate::lookups::Package;
use crate::paths::{is_installed, is_path_specifier, join};

impl Search<'_> {
    /// `subpath` is what follows the package's name and a slash, and empty for the package itself.
    pub(super) fn through_exports(self, package: &Package, subpath: &str) -> Option<PathBuf> {
        let exports = package.field("exports")?;
        let key = if subpath.is_empty() { ".".to_owned() } else { format!("./{subpath}") };
        let (target, rest) = match exports.as_object().filter(|it| it.iter().any(|(key, _)| key.starts_with('.'))) {
            Some(subpaths) => best_subpath(subpaths, &key)?,
            None if subpath.is_empty() => (exports, Rest::Star("")),
            None => return None,
        };
        self.first_target(target, &|template| self.target_file(package, &rest.fill(template)?)).break_value()?
    }

    pub(super) fn through_imports(self, package: &Package, specifier: &str) -> Option<Resolved> {
        let (target, rest) = best_subpath(package.field("imports")?.as_object()?, specifier)?;
        let resolve = |template: &str| match is_path_specifier(template) {
            true => self.target_file(package, &rest.fill(template)?).map(Resolved::local),
            false => self.installed(&package.directory, &rest.fill(template)?),
        };
        self.first_target(target, &resolve).break_value()?
    }

    /// Walks conditions and fallbacks in order until a target resolves, or a `null` forbids the path.
    fn first_target<T>(self, target: &Json, resolve: &dyn Fn(&str) -> Option<T>) -> ControlFlow<Option<T>> {
        match &target.value {
            Value::String(template) => resolve(template).map_or(Continue(()), |found| Break(Some(found))),
            Value::Array(fallbacks) => fallbacks.iter().try_for_each(|target| self.first_target(target, resolve)),
            Value::Object(conditions) => conditions
                .iter()
                .filter(|(condition, _)| self.meets(condition))
                .try_for_each(|(_, target)| self.first_target(target, resolve)),
            Value::Null => Break(None),
            Value::Number | Value::Boolean(_) => Continue(()),
        }
    }

    fn meets(self, condition: &str) -> bool {
        let options = self.resolver.options;
        let is_built_in = match condition {
            "default" | "types" => true,
            "import" => self.mode == Mode::Import,
            "require" => self.mode == Mode::Require,
            "node" => options.strategy == Strategy::Node16,
            _ => condition.strip_prefix("types@").is_some_and(|range| self.accepts_version(range)),
        };
        is_built_in || options.custom_conditions.iter().any(|custom| custom == condition)
    }

    fn target_file(self, package: &Package, target: &str) -> Option<PathBuf> {
        let relative = target.strip_prefix("./")?;
        if relative.split('/').any(|name| matches!(name, ".." | "node_modules")) {
            return None;
        }
        let path = join(&package.directory, relative);
        self.source_of_own_output(package, &path).or_else(|| self.entry_file(&path))
    }

    /// A project that imports itself by name points at its output, which stands for the sources being checked.
    fn source_of_own_output(self, package: &Package, output: &Path) -> Option<PathBuf> {
        let options = self.resolver.options;
        if is_installed(output, &options.project_directory)
            || !self.resolver.project_directory().starts_with(&package.directory)
        {
            return None;
        }
        let relative = options.output_directories.iter().find_map(|directory| output.strip_prefix(directory).ok())?;
        self.replacing_extension(&options.root_dir.join(relative))
    }
}

/// What a key leaves of a subpath.
#[derive(Clone, Copy)]
enum Rest<'a> {
    Star(&'a str),
    /// After a key that ends in a slash, which maps a whole folder.
    InFolder(&'a str),
}

impl Rest<'_> {
    fn fill(self, template: &str) -> Option<String> {
        match self {
            Rest::Star(star) => Some(template.replace('*', star)),
            Rest::InFolder(rest) => template.ends_with('/').then(|| format!("{template}{rest}")),
        }
    }
}

/// The entry whose key is `subpath`, or else the most specific one that matches, wherever it is written.
fn best_subpath<'a>(entries: &'a [(String, Json)], subpath: &'a str) -> Option<(&'a Json, Rest<'a>)> {
    let matches = entries.iter().filter_map(|(key, target)| {
        let (fixed_length, rest) = match key.split_once('*') {
            Some((prefix, suffix)) => {
                (prefix.len() + 1, Rest::Star(subpath.strip_prefix(prefix)?.strip_suffix(suffix)?))
            }
            None if key == subpath => (usize::MAX, Rest::Star("")),
            None if key.ends_with('/') => (key.len(), Rest::InFolder(subpath.strip_prefix(key)?)),
            None => return None,
        };
        Some(((fixed_length, matches!(rest, Rest::Star(_)), key.len()), target, rest))
    });
    matches.max_by_key(|(specificity, ..)| *specificity).map(|(_, target, rest)| (target, rest))
}
