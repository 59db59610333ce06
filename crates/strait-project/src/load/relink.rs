//! Following a change of one file's imports without loading again.
//!
//! It covers the usual edit, after which the program has the same files in the same roles. Any other needs a load.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use strait_db::FileSystem;
use strait_syntax::Parse;

use super::arrange::Arrangement;
use super::crawl::{Crawler, Edge, Graph, Node};
use super::{Entries, SharedLoads};
use crate::config::Config;
use crate::footprint::Footprint;
use crate::layout::Layout;
use crate::paths::is_json;
use crate::referenced::ReferencedProjects;

/// What a load found out about which file leads to which.
pub(crate) struct ImportGraph {
    pub(super) config: Config,
    pub(super) referenced: ReferencedProjects,
    pub(super) entries: Entries,
    pub(super) nodes: Graph,
}

pub(crate) struct Relinked {
    pub(crate) layout: Layout,
    pub(crate) behind_components: FxHashSet<PathBuf>,
    pub(crate) footprint: Footprint,
}

impl ImportGraph {
    /// `layout` has the new text already. `None` if it takes a load, which has to replace this graph.
    pub(crate) fn relink(
        &mut self,
        fs: &dyn FileSystem,
        layout: &Layout,
        path: &Path,
        parse: &Parse,
    ) -> Option<Relinked> {
        let _span = tracing::debug_span!("relink", path = %path.display()).entered();
        let shared = SharedLoads::new(fs, Vec::new());
        let (new, _) = Crawler::new(&shared, &self.config, &self.referenced, layout).link(path, parse);
        let old = std::mem::replace(self.nodes.get_mut(path.as_os_str())?.as_mut().ok()?, new.clone());

        let arrangement = Arrangement::of(&self.nodes, &self.entries);
        // Whether JSON is imported decides whether it is watched.
        let is_plain = |edge: &Edge| {
            let target = &edge.target.path;
            !edge.loads_target || arrangement.is_member(target) && !is_json(target)
        };
        let only_in = |own: &Node, other: &Node| own.edges.iter().all(|it| other.edges.contains(it) || is_plain(it));
        if !only_in(&new, &old) || !only_in(&old, &new) || new.broken_references != old.broken_references {
            return None;
        }
        let order = arrangement.order.iter().map(|&(path, node)| (node, arrangement.role(path, node)));
        Some(Relinked {
            layout: layout.rearranged(order, arrangement.places())?,
            behind_components: arrangement.behind_components(&self.entries),
            footprint: shared.into_footprint(),
        })
    }
}
