//! How a unit is tied to others: its imports, its exports and the units inside it.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
pub use strait_syntax::Framework;

use super::{BindingId, Decl, Node, ScopeId, Unit};
use crate::{Name, UnitId};

/// The name of the export that `export = e` or `module.exports = e` declares.
pub static EXPORT_ASSIGNMENT: LazyLock<Name> = LazyLock::new(|| Name::from("export="));
pub static DEFAULT_EXPORT: LazyLock<Name> = LazyLock::new(|| Name::from("default"));

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Links {
    /// What each `Decl::Import` stands for, be it in a binding or in `exports`.
    pub imports: Vec<Import>,
    /// The places in `imports` of those written with `type`, in order. They do not exist at run time.
    pub type_only: Vec<u32>,
    /// An entry with no declaration is a property of the exported value. A script's globals are not listed.
    pub exports: FxHashMap<Name, SmallVec<[Decl; 1]>>,
    /// The keys of `exports`, in declaration order.
    pub export_order: Vec<Name>,
    /// The specifier of each `export *`.
    pub star_exports: Vec<Name>,
    /// From `export as namespace`.
    pub global_name: Option<Name>,
    /// JavaScript with no `import` or `export` that uses `require`, `exports` or `module.exports`.
    pub is_common_js: bool,
    /// Set on the file's unit of a `.vue`, `.svelte` or `.astro` file.
    pub component: Option<Component>,
}

/// What a component's template and its parent do with the top-level names, or Vue option fields, of its scripts.
///
/// Each list is sorted by text. It may have names that no script declares, such as those of a loop in the template.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    pub framework: Framework,
    /// They, or anything reached from them, may be given any value at any time: props, two-way bindings, and the
    /// targets of assignments in handlers.
    pub assigned: Vec<Name>,
    /// They get an element or a component while that is mounted.
    pub element_refs: Vec<Name>,
    /// All other names that the template reads, calls or passes on.
    pub mentioned: Vec<Name>,
}

/// Another name for something declared elsewhere.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Import {
    /// One export of a module, perhaps `default`.
    Named { specifier: Name, name: Name },
    /// `require("specifier").name`, which takes `default` for a name like any other.
    Required { specifier: Name, name: Name },
    /// `* as name` or `require`.
    Module { specifier: Name },
    /// `a.b.c`, looked up from the unit's top level. Never empty.
    Entity(Box<[Name]>),
}

impl Links {
    pub fn exported(&self, name: Name) -> &[Decl] {
        self.exports.get(&name).map_or(&[], |decls| decls)
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Children {
    pub(crate) list: Vec<Child>,
    pub(crate) positions: FxHashMap<UnitId, usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Child {
    pub(crate) id: UnitId,
    pub(crate) holder: Option<Node>,
    /// The innermost scope around it.
    pub(crate) scope: ScopeId,
    pub(crate) declares: Declares,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declares {
    Nothing,
    Binding(BindingId),
    /// A function or class with no name, after `export default`.
    DefaultExport,
    /// `declare module "name" {}`, which declares or augments a module.
    Module,
    /// `declare module "name";`.
    UntypedModule,
    /// `declare global {}`.
    Globals,
}

impl Unit {
    /// The node that stands for `child` here: a statement, an expression, a member or a type.
    pub fn holder_of(&self, child: UnitId) -> Option<Node> {
        self.child(child)?.holder
    }

    /// The units directly inside this one, in source order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = UnitId> {
        self.children.list.iter().map(|child| child.id)
    }

    pub(crate) fn child(&self, id: UnitId) -> Option<&Child> {
        Some(&self.children.list[*self.children.positions.get(&id)?])
    }
}
