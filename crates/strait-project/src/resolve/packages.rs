//! From a package name to a file: the importer's own package, `node_modules` and `@types`.

use std::path::{Path, PathBuf};

use super::{Resolved, Search, Wanted};
use crate::lookups::Lookups;
use crate::paths::{join, parent};

impl Search<'_> {
    pub(super) fn package(self, importer: &Path, specifier: &str) -> Option<Resolved> {
        self.in_own_package(importer, specifier).or_else(|| self.installed(parent(importer), specifier))
    }

    /// Types anywhere up the tree win over JavaScript that is nearer.
    pub(super) fn installed(self, directory: &Path, specifier: &str) -> Option<Resolved> {
        // `node:fs` and URLs name no folder.
        if specifier.is_empty() || specifier.contains(':') {
            return None;
        }
        let typed = || {
            let search = Search { wanted: Wanted::Types, ..self };
            let in_type_roots = || search.in_type_roots(self.resolver.options.type_roots.as_ref()?, specifier);
            search.in_node_modules(directory, specifier).or_else(in_type_roots)
        };
        let path = match self.wanted {
            Wanted::Types => typed(),
            Wanted::Anything => typed().or_else(|| self.in_node_modules(directory, specifier)),
            Wanted::Config => self.in_node_modules(directory, specifier),
        };
        path.map(|path| self.resolver.in_package(path))
    }

    /// `#name` through `imports`, or the package's own name through `exports`.
    fn in_own_package(self, importer: &Path, specifier: &str) -> Option<Resolved> {
        let options = self.resolver.options;
        let package = self.resolver.lookups.package_around(importer)?;
        if specifier.starts_with('#') && !options.ignore_imports {
            return self.through_imports(&package, specifier);
        }
        let (name, subpath) = split_package_name(specifier);
        if options.ignore_exports || package.string("name") != Some(name) {
            return None;
        }
        self.through_exports(&package, subpath).map(Resolved::local)
    }

    pub(super) fn in_node_modules(self, directory: &Path, specifier: &str) -> Option<PathBuf> {
        let (name, subpath) = split_package_name(specifier);
        self.resolver.lookups.node_modules(directory).find_map(|folder| {
            let in_types = || self.in_package(&join(&folder.join("@types"), &types_package_name(name)), subpath);
            let own = self.in_package(&join(&folder, name), subpath);
            if self.wanted == Wanted::Types { own.or_else(in_types) } else { own }
        })
    }

    pub(super) fn in_type_roots(self, roots: &[PathBuf], name: &str) -> Option<PathBuf> {
        roots.iter().find_map(|root| match root.ends_with("node_modules/@types") {
            true => self.file_or_directory(&join(root, &types_package_name(name))),
            false => self.file_or_directory(&join(root, name)),
        })
    }

    fn in_package(self, directory: &Path, subpath: &str) -> Option<PathBuf> {
        let package = self.resolver.lookups.package_at(directory);
        if let Some(package) = &package
            && package.field("exports").is_some()
            && !self.resolver.options.ignore_exports
        {
            return self.through_exports(package, subpath);
        }
        if subpath.is_empty() {
            // Even Node's ECMAScript loader completes a package's main entry.
            return self.file(directory).or_else(|| Search { exact_paths: false, ..self }.directory(directory));
        }
        let path = join(directory, subpath);
        // A folder with a manifest of its own comes before the package's `typesVersions`.
        let nested = self.through_manifest(&path).map(|entry| self.file(&path).unwrap_or(entry));
        nested.or_else(|| self.versioned(&*package?, subpath)).or_else(|| self.file_or_directory(&path))
    }
}

/// Whether the package that a specifier names, or its `@types`, is a declared dependency that is not installed.
pub(crate) fn awaits_installation(lookups: &Lookups<'_>, directory: &Path, specifier: &str) -> bool {
    let (name, _) = split_package_name(specifier);
    lookups.lacks_dependency(directory, name)
        || lookups.lacks_dependency(directory, &format!("@types/{}", types_package_name(name)))
}

/// `@scope/name/a/b` is `@scope/name` and `a/b`.
pub(crate) fn split_package_name(specifier: &str) -> (&str, &str) {
    match specifier.match_indices('/').nth(usize::from(specifier.starts_with('@'))) {
        Some((slash, _)) => (&specifier[..slash], &specifier[slash + 1..]),
        None => (specifier, ""),
    }
}

/// The types of `@scope/name` are published as `@types/scope__name`.
fn types_package_name(name: &str) -> String {
    name.strip_prefix('@').map_or_else(|| name.to_owned(), |scoped| scoped.replacen('/', "__", 1))
}
