//! What projects that are loaded together find out once.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use strait_db::{FileSystem, ReadError};

use super::crawl::Node;
use super::manner::Manner;
use super::{LibraryUse, read_source};
use crate::footprint::Footprint;
use crate::layout::Layout;
use crate::lookups::Lookups;
use crate::parsing::{Detail, Parsed};
use crate::problem::Problem;
use crate::referenced::{ReferencedProject, SourcesOfOutputs};
use crate::resolve::Reliance;

/// Lets projects read, parse and link each file once. It is good only while no file changes, and has to be dropped
/// before its projects are updated: only then do they learn what it has looked at.
pub struct SharedLoads<'fs> {
    pub(crate) lookups: Lookups<'fs>,
    pub(super) footprint: Arc<OnceLock<Footprint>>,
    pub(super) library_use: LibraryUse,
    neighbours: Vec<Arc<Layout>>,
    parses: DashMap<(OsString, Detail), Arc<Parsed>, FxBuildHasher>,
    referenced: Mutex<FxHashMap<PathBuf, Result<Arc<ReferencedProject>, Problem>>>,
    manners: Mutex<Vec<Manner>>,
    links: DashMap<Arc<OsStr>, Vec<Link>, FxBuildHasher>,
}

/// Equal manners have the same id.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct MannerId(usize);

/// A file as one project has read and linked it.
pub(super) struct Link {
    pub(super) node: Arc<Node>,
    pub(super) parsed: Arc<Parsed>,
    pub(super) manner: MannerId,
    pub(super) reliance: Reliance,
}

impl<'fs> SharedLoads<'fs> {
    /// A file whose text is as it was in one of the `neighbours` is not parsed again.
    pub fn new(fs: &'fs dyn FileSystem, neighbours: Vec<Arc<Layout>>) -> Self {
        let (footprint, parses, referenced, manners, links) = Default::default();
        let (lookups, library_use) = (Lookups::new(fs), LibraryUse::default());
        SharedLoads { lookups, footprint, library_use, neighbours, parses, referenced, manners, links }
    }

    pub fn with_library_use(mut self, library_use: LibraryUse) -> Self {
        self.library_use = library_use;
        self
    }

    /// `former` is the layout that the project has had until now.
    pub(crate) fn read(&self, path: &Path, detail: Detail, former: &Layout) -> Result<Arc<Parsed>, ReadError> {
        let key = (path.into(), detail);
        if let Some(known) = self.parses.get(&key) {
            return Ok(known.clone());
        }
        let earlier = former.tree_of(path).or_else(|| self.neighbours.iter().find_map(|it| it.tree_of(path)));
        let parsed = Parsed::new(path, read_source(self.lookups.fs, path)?, detail, earlier);
        Ok(self.parses.entry(key).or_insert(parsed).clone())
    }

    pub(crate) fn referenced_project(&self, config: &Path) -> Result<Arc<ReferencedProject>, Problem> {
        let read = || ReferencedProject::read(&self.lookups, config).map(Arc::new);
        self.referenced.lock().entry(config.to_owned()).or_insert_with(read).clone()
    }

    pub(super) fn id_of(&self, manner: Manner) -> MannerId {
        let mut manners = self.manners.lock();
        MannerId(manners.iter().position(|known| *known == manner).unwrap_or_else(|| {
            manners.push(manner);
            manners.len() - 1
        }))
    }

    pub(super) fn linked(
        &self,
        path: &Path,
        manner: MannerId,
        sources: &SourcesOfOutputs,
    ) -> Option<(Arc<Node>, Arc<Parsed>)> {
        let links = self.links.get(path.as_os_str())?;
        let link = links.iter().find(|link| link.manner == manner && link.reliance.holds_with(sources))?;
        Some((link.node.clone(), link.parsed.clone()))
    }

    pub(super) fn offer(&self, link: Link) {
        if !link.reliance.is_for_one_project() {
            self.links.entry(link.node.path.clone()).or_insert_with(|| Vec::with_capacity(1)).push(link);
        }
    }

    pub(super) fn into_footprint(mut self) -> Footprint {
        self.take_footprint()
    }

    fn take_footprint(&mut self) -> Footprint {
        let unused = Lookups::new(self.lookups.fs);
        std::mem::replace(&mut self.lookups, unused).into_footprint()
    }
}

impl Drop for SharedLoads<'_> {
    fn drop(&mut self) {
        if Arc::strong_count(&self.footprint) > 1 {
            let footprint = self.take_footprint();
            self.footprint.get_or_init(|| footprint);
        }
    }
}
