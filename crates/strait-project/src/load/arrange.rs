//! From the crawled graph to the program: the order of its files, their roles and their problems.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::FileRole;

use super::crawl::{Edge, Graph, Node, Origin, Parses};
use super::{Entries, Loaded};
use crate::layout::{Member, Places};
use crate::paths::is_component;
use crate::problem::{Impact, Problem};
use crate::standard_library;

/// Which nodes of a graph are the program, in which order and in which role.
pub(super) struct Arrangement<'a> {
    graph: &'a Graph,
    pub(super) order: Vec<(&'a Path, &'a Arc<Node>)>,
    sources: FxHashSet<&'a OsStr>,
    /// Into `order`, by identity.
    indices: FxHashMap<&'a OsStr, usize>,
}

impl<'a> Arrangement<'a> {
    pub(super) fn of(graph: &'a Graph, entries: &'a Entries) -> Self {
        let order = program_order(graph, entries);
        let indices = order.iter().enumerate().map(|(index, (_, node))| (identity(node), index)).collect();
        Arrangement { graph, order, sources: source_files(graph, &entries.roots, |_| true), indices }
    }

    pub(super) fn role(&self, path: &Path, node: &Node) -> FileRole {
        match node.origin {
            Origin::StandardLibrary => FileRole::StandardLibrary,
            _ if self.sources.contains(path.as_os_str()) => FileRole::Source,
            Origin::Foreign | Origin::Local => FileRole::Dependency,
        }
    }

    /// The components, and the sources that only they lead to. tsc would look at none of them.
    pub(super) fn behind_components(&self, entries: &Entries) -> FxHashSet<PathBuf> {
        if !self.sources.iter().any(|path| is_component(path.as_ref())) {
            return FxHashSet::default();
        }
        let others = source_files(self.graph, &entries.roots, |path| !is_component(path));
        self.sources.difference(&others).map(PathBuf::from).collect()
    }

    pub(super) fn places(&self) -> Places {
        let place = |node: &Arc<Node>| Some((node.path.clone(), *self.indices.get(identity(node))?));
        let indices = self.graph.values().flatten().filter_map(place).collect();
        Places { indices, is_direct: self.graph.len() == self.order.len() }
    }

    /// A copy of a package's file that another copy stands for is none.
    pub(super) fn is_member(&self, path: &Path) -> bool {
        self.index_of(path).is_some_and(|index| self.order[index].0 == path)
    }

    fn index_of(&self, path: &Path) -> Option<usize> {
        self.indices.get(identity(node(self.graph, path)?)).copied()
    }
}

impl Loaded {
    pub(super) fn arrange(&mut self, graph: &Graph, parses: &Parses, entries: &Entries) {
        self.note_unreadable(graph, entries);
        let arrangement = Arrangement::of(graph, entries);
        self.behind_components = arrangement.behind_components(entries);
        let first_broken = self.problems.len();
        for &(path, node) in &arrangement.order {
            let role = arrangement.role(path, node);
            if role == FileRole::Source {
                let impact = if self.behind_components.contains(path) { Impact::Notice } else { Impact::Partial };
                let causes = node.broken_references.iter().cloned();
                self.problems.extend(causes.map(|cause| Problem::new(impact, path, cause)));
            }
            let parsed = &parses[path.as_os_str()];
            self.files.push((Arc::new(Member::new(node.clone(), parsed, role)), parsed.clone()));
        }
        self.places = arrangement.places();
        // An edit may change the order of the files with no load.
        self.problems[first_broken..].sort_by(|a, b| a.path.cmp(&b.path));
    }

    fn note_unreadable(&mut self, graph: &Graph, entries: &Entries) {
        let has_source = entries.roots.iter().any(|root| node(graph, root).is_some());
        let impact = if has_source { Impact::Partial } else { Impact::Fatal };
        let mut errors: Vec<_> = graph.values().filter_map(|node| node.as_ref().err()).collect();
        errors.sort_by_key(|error| &error.path);
        for error in errors {
            self.footprint.own.read.insert(error.path.clone());
            self.problems.push(Problem::from_read(impact, error.clone()));
        }
    }
}

/// Standard libraries first, and then every file after those that it refers to.
fn program_order<'a>(graph: &'a Graph, entries: &'a Entries) -> Vec<(&'a Path, &'a Arc<Node>)> {
    let mut order = Vec::new();
    let (mut met, mut identities) = (FxHashSet::default(), FxHashSet::default());
    // Most edges lead to a file that has been met, and cost one lookup.
    let mut enter = |path: &'a PathBuf| {
        let unmet = met.insert(path.as_os_str()).then(|| node(graph, path)).flatten();
        let node = unmet.filter(|node| identities.insert(identity(node)))?;
        Some((path.as_path(), node, node.edges.iter().filter(|edge| edge.loads_target)))
    };
    // A chain of imports can be as long as the project is large, so the stack is explicit.
    let mut stack = Vec::new();
    for entry in entries.roots.iter().chain(&entries.types).chain(&entries.libraries) {
        stack.extend(enter(entry));
        while let Some((path, node, edges)) = stack.last_mut() {
            match edges.next() {
                Some(edge) => stack.extend(enter(&edge.target.path)),
                None => {
                    order.push((*path, *node));
                    stack.pop();
                }
            }
        }
    }
    let (mut libraries, others): (Vec<_>, Vec<_>) =
        order.into_iter().partition(|(_, node)| node.origin == Origin::StandardLibrary);
    libraries.sort_by_cached_key(|(path, _)| standard_library::merge_rank(path));
    libraries.extend(others);
    libraries
}

/// The user's own code: the roots, and what they reach without entering a package or another project.
fn source_files<'a>(graph: &'a Graph, roots: &'a [PathBuf], enters: fn(&Path) -> bool) -> FxHashSet<&'a OsStr> {
    let roots = roots.iter().filter(|root| enters(root));
    let mut sources: FxHashSet<_> = roots.clone().map(|root| root.as_os_str()).collect();
    let mut pending: Vec<_> = roots.filter_map(|root| node(graph, root)).collect();
    while let Some(importer) = pending.pop() {
        for Edge { target, .. } in importer.edges.iter().filter(|edge| edge.loads_target && !edge.target.is_package) {
            let path = target.path.as_path();
            let unmet = (!sources.contains(path.as_os_str())).then(|| node(graph, path)).flatten();
            if let Some(local) = unmet.filter(|node| node.origin == Origin::Local && enters(path)) {
                sources.insert(path.as_os_str());
                pending.push(local);
            }
        }
    }
    sources
}

/// Copies of one version of a package are one module, or a class of one would not be assignable to its twin.
fn identity(node: &Node) -> &OsStr {
    node.published_name.as_ref().map_or(&node.path, OsStr::new)
}

fn node<'a>(graph: &'a Graph, path: &Path) -> Option<&'a Arc<Node>> {
    graph.get(path.as_os_str())?.as_ref().ok()
}
