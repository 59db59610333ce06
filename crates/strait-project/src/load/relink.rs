//! Following a change of one file's imports without loading again.
//!
//! It covers the usual edit, after which the program has the same files in the same roles. Any other needs a load.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use strait_db::{FileRole, FileSystem};
use strait_syntax::Parse;

use super::arrange::Arrangement;
use super::crawl::{Crawler, Edge, Graph, Node};
use super::{EarlierParses, Entries, KnownParses, MissingModule};
use crate::config::Config;
use crate::footprint::Footprint;
use crate::lookups::Lookups;
use crate::parsing::SharedParses;
use crate::paths::is_json;
use crate::referenced::ReferencedProjects;

/// What a load found out about which file leads to which.
pub(crate) struct ImportGraph {
    pub(super) config: Config,
    pub(super) referenced: ReferencedProjects,
    pub(super) entries: Entries,
    pub(super) nodes: Graph,
}

pub(crate) struct Relinked<'a> {
    /// The program's files, in their new order. If they or their roles are not those of before, it takes a load.
    pub(crate) order: Vec<(&'a Path, FileRole)>,
    /// The edited file's specifiers, each with an index into `order`.
    pub(crate) resolutions: Vec<(Box<str>, usize)>,
    pub(crate) unresolved: &'a [MissingModule],
    pub(crate) behind_components: FxHashSet<PathBuf>,
    pub(crate) footprint: Footprint,
}

impl ImportGraph {
    /// `None` if it takes a load, which has to replace this graph.
    pub(crate) fn relink(&mut self, fs: &dyn FileSystem, path: &Path, parse: &Parse) -> Option<Relinked<'_>> {
        let _span = tracing::debug_span!("relink", path = %path.display()).entered();
        let lookups = Lookups::new(fs);
        let known = KnownParses { earlier: &EarlierParses::default(), shared: &SharedParses::default() };
        let new = Crawler::new(&lookups, &self.config, &self.referenced, known).link(path, parse);
        let old = std::mem::replace(self.nodes.get_mut(path.as_os_str())?.as_mut().ok()?, new);
        let new = self.nodes[path.as_os_str()].as_ref().ok()?;

        let arrangement = Arrangement::of(&self.nodes, &self.entries);
        // Whether JSON is imported decides whether it is watched.
        let is_plain = |edge: &Edge| {
            let target = &edge.target.path;
            !edge.loads_target || arrangement.is_member(target) && !is_json(target)
        };
        let only_in = |own: &Node, other: &Node| own.edges.iter().all(|it| other.edges.contains(it) || is_plain(it));
        let stands = only_in(new, &old) && only_in(&old, new) && new.broken_references == old.broken_references;
        stands.then(|| Relinked {
            resolutions: arrangement.resolutions(new),
            order: arrangement.order.iter().map(|&(path, node)| (path, arrangement.role(path, node))).collect(),
            unresolved: &new.unresolved,
            behind_components: arrangement.behind_components(&self.entries),
            footprint: lookups.into_footprint(),
        })
    }
}
