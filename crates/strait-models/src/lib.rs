//! Internal to strait, with no stable API: what the platform's and the common libraries' functions do.
//!
//! This crate is the one place that knows libraries' names. A row of its table holds only for a callee with no body in
//! the project, and only where it is [declared](Declared) as the row says: an array's `forEach` is not a stream's.

mod collections;
mod members;
mod model;
mod side_effects;
mod state;
mod table;

use std::sync::LazyLock;

pub use collections::*;
pub use members::*;
pub use model::*;
use rustc_hash::{FxHashMap, FxHashSet};
pub use side_effects::{SideEffect, side_effect_of};
pub use state::*;
use strait_name::Name;

use crate::table::{Home, OTHERWISE, ROWS};

/// Where a function with no body in the project comes from. An empty module stands for the globals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Declared {
    /// An export or a global; or a member of one, as `keys` is of the owner `Object`.
    In { module: Name, owner: Name },
    /// A method of an instance of a library's class.
    On { module: Name, class: Name },
    /// A method of an object of which nothing is known.
    Unknown,
}

/// What the function `name` does, if the table knows.
pub fn model_of(declared: Declared, name: Name) -> Option<Model> {
    static BY_NAME: LazyLock<FxHashMap<Name, Vec<(Home, Model)>>> = LazyLock::new(|| {
        let mut by_name = FxHashMap::<Name, Vec<_>>::default();
        for &(home, model, names) in ROWS {
            names.iter().for_each(|&name| by_name.entry(name.into()).or_default().push((home, model)));
        }
        by_name
    });
    let rows = BY_NAME.get(&name).into_iter().flatten().chain(OTHERWISE);
    rows.copied().find(|(home, _)| home.holds(declared)).map(|row| row.1)
}

/// Whether some row is about the members of a global, as those of `Object` and `console` are.
pub fn has_statics(global: Name) -> bool {
    static OWNERS: LazyLock<FxHashSet<Name>> = LazyLock::new(|| {
        let homes = ROWS.iter().map(|row| row.0).chain(OTHERWISE.iter().map(|row| row.0));
        let homes = homes.chain(side_effects::ROWS.iter().map(|row| row.0));
        homes
            .flat_map(|home| if let Home::Statics(owners) = home { owners } else { &[] })
            .map(|&it| it.into())
            .collect()
    });
    OWNERS.contains(&global)
}

/// The package or built-in module that a specifier names, and the export that the rest of it picks, as in
/// `lodash/debounce`.
pub fn split_specifier(specifier: Name) -> (Name, Name) {
    let bare = specifier.strip_prefix("node:").unwrap_or(&specifier);
    match bare.split_once(['/', '.']) {
        Some((package @ ("lodash" | "lodash-es"), export)) => (package.into(), export.trim_end_matches(".js").into()),
        _ => (bare.into(), Name::default()),
    }
}

/// Whether node has a module of this name, which it prefers to any file that a config maps the name to.
pub fn is_node_module(specifier: &str) -> bool {
    #[rustfmt::skip]
    const MODULES: &[&str] = &[
        "assert", "buffer", "cluster", "console", "constants", "crypto", "dns", "domain", "events", "fs", "http",
        "https", "module", "net", "os", "path", "process", "querystring", "readline", "stream", "timers", "tls", "url",
        "util", "vm", "zlib",
    ];
    MODULES.contains(&specifier)
}

/// Whether a global runs a text as code, which may declare any variable.
pub fn evaluates_text(name: Name) -> bool {
    name == "eval"
}

/// Whether a global is the global object, whose members are the globals.
pub fn is_global_object(name: Name) -> bool {
    matches!(name.as_str(), "window" | "globalThis" | "global" | "self")
}

impl Home {
    fn holds(self, declared: Declared) -> bool {
        match (self, declared) {
            (Home::Global, Declared::In { module, owner }) => module.is_empty() && owner.is_empty(),
            (Home::Statics(owners), Declared::In { module, owner }) => {
                module.is_empty() && owners.contains(&owner.as_str())
            }
            (Home::Exports(modules), Declared::In { module, .. }) => modules.contains(&module.as_str()),
            (Home::Instances(modules, classes), Declared::On { module, class }) => {
                modules.contains(&module.as_str()) && (classes.is_empty() || classes.contains(&class.as_str()))
            }
            (Home::BuiltIn, Declared::On { module, .. }) => module.is_empty(),
            (Home::BuiltIn | Home::Protocol, Declared::In { module, owner }) => {
                !owner.is_empty() && (module.is_empty() || self == Home::Protocol)
            }
            (Home::BuiltIn | Home::Protocol, Declared::Unknown) | (Home::Protocol, Declared::On { .. }) => true,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on(module: &str, class: &str) -> Declared {
        Declared::On { module: module.into(), class: class.into() }
    }

    fn export_of(module: &str) -> Declared {
        Declared::In { module: split_specifier(module.into()).0, owner: Name::default() }
    }

    #[test]
    fn one_name_has_a_model_for_each_declaration() {
        let for_each = |declared| model_of(declared, "forEach".into());
        assert_eq!(for_each(on("", "Array")), Some(Model::Visits(Gives::Anything)));
        assert_eq!(for_each(on("stream", "Readable")), Some(Model::CallsBack));
        assert_eq!(for_each(on("some-package", "Cursor")), None);
        assert_eq!(model_of(export_of("node:timers"), "setTimeout".into()), Some(Model::Schedules));
        assert_eq!(model_of(export_of("node:timers/promises"), "setTimeout".into()), None);
    }

    #[test]
    fn a_path_into_a_package_may_pick_its_export() {
        assert_eq!(split_specifier("lodash/debounce.js".into()), ("lodash".into(), "debounce".into()));
        assert_eq!(split_specifier("node:fs/promises".into()), ("fs/promises".into(), Name::default()));
    }
}
