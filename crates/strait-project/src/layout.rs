//! A program as plain data: what the inputs of a database have to hold for it.

use std::ffi::OsStr;
use std::hash::{Hash, Hasher};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHasher};
use strait_db::{FileRole, Options, StandardLibrary};
use strait_syntax::Survey;

use crate::load::Node;
use crate::parsing::{Detail, Parsed};

/// Which member each path stands for.
#[derive(Default)]
pub(crate) struct Places {
    /// Copies of a package's file have the same index.
    pub(crate) indices: FxHashMap<Arc<OsStr>, usize>,
    /// Whether each file that was to be loaded is a member itself: none is a copy, and none unreadable.
    pub(crate) is_direct: bool,
}

/// One project at one moment. A change makes a new layout, which shares what it can with the last.
pub struct Layout {
    pub(crate) project: ProjectId,
    pub(crate) options: Options,
    pub(crate) standard_library: StandardLibrary,
    pub(crate) members: Vec<Arc<Member>>,
    /// Two layouts that share this differ in texts alone.
    pub(crate) places: Arc<Places>,
    /// One for each member, until they are released.
    pub(crate) trees: Mutex<Vec<Arc<Parsed>>>,
    environment: OnceLock<u64>,
}

/// What the layouts of one project have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProjectId(u64);

/// A file of a program.
#[derive(Clone)]
pub struct Member {
    pub(crate) node: Arc<Node>,
    pub(crate) text: Arc<str>,
    pub(crate) survey: Arc<Survey>,
    pub(crate) role: FileRole,
    pub(crate) is_outlined: bool,
}

impl Layout {
    pub fn project(&self) -> ProjectId {
        self.project
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// In program order.
    pub fn members(&self) -> impl Iterator<Item = &Member> + Clone {
        self.members.iter().map(|member| &**member)
    }

    /// `path` is as [`absolute`](crate::absolute) gives it.
    pub fn member(&self, path: &Path) -> Option<&Member> {
        Some(&self.members[self.index_of(path)?])
    }

    /// A hash of the options, and of which files declare globals or augment modules. Between projects that agree in
    /// it, the types of all that they have in common stand. It guides which share a database, and decides no answer.
    pub fn environment(&self) -> u64 {
        *self.environment.get_or_init(|| {
            let mut hasher = FxHasher::default();
            self.options.hash(&mut hasher);
            // JavaScript with no module syntax is mostly CommonJS, which declares no globals.
            let declares = |it: &&Member| !it.survey.is_self_contained() && !it.survey.dialect().is_javascript();
            self.members().filter(declares).for_each(|it| it.node.path.hash(&mut hasher));
            hasher.finish()
        })
    }

    /// Lets the trees go, once no other layout or database holds them. One that is needed after all is made again.
    pub fn release_trees(&self) {
        drop(std::mem::take(&mut *self.trees.lock()));
    }

    pub(crate) fn of_new_project() -> Layout {
        static PROJECTS: AtomicU64 = AtomicU64::new(0);
        let project = ProjectId(PROJECTS.fetch_add(1, Ordering::Relaxed));
        Layout::new(project, Options::default(), StandardLibrary::Installed, Vec::new(), Arc::default())
    }

    pub(crate) fn new(
        project: ProjectId,
        options: Options,
        standard_library: StandardLibrary,
        files: Vec<(Arc<Member>, Arc<Parsed>)>,
        places: Arc<Places>,
    ) -> Layout {
        let (members, trees) = files.into_iter().unzip();
        let (trees, environment) = (Mutex::new(trees), OnceLock::new());
        Layout { project, options, standard_library, members, places, trees, environment }
    }

    pub(crate) fn index_of(&self, path: &Path) -> Option<usize> {
        let index = *self.places.indices.get(path.as_os_str())?;
        (self.members[index].path().as_os_str() == path).then_some(index)
    }

    pub(crate) fn tree_of(&self, path: &Path) -> Option<Arc<Parsed>> {
        let index = self.index_of(path)?;
        self.trees.lock().get(index).cloned()
    }

    /// Each of a file's specifiers, with the index of the member that it leads to.
    pub(crate) fn targets<'a>(&'a self, member: &'a Member) -> impl Iterator<Item = (&'a str, Option<usize>)> {
        let place = |path: &Path| self.places.indices.get(path.as_os_str()).copied();
        member.node.edges.iter().filter_map(move |edge| Some((edge.specifier.as_deref()?, place(&edge.target.path))))
    }

    /// Whether each of a file's specifiers leads to the very file that it was resolved to.
    pub(crate) fn has_direct_targets(&self, member: &Member) -> bool {
        self.places.is_direct && member.node.edges.iter().all(|edge| edge.loads_target)
    }

    /// The specifiers that lead to a member, each with its index.
    pub(crate) fn resolutions<'a>(&'a self, member: &'a Member) -> impl Iterator<Item = (&'a str, usize)> {
        self.targets(member).filter_map(|(specifier, index)| Some((specifier, index?)))
    }

    pub(crate) fn with_text(&self, index: usize, parsed: Arc<Parsed>) -> Layout {
        let mut files = Vec::from_iter(self.members.iter().cloned().zip(self.trees.lock().iter().cloned()));
        let member = &self.members[index];
        files[index] = (Arc::new(Member::new(member.node.clone(), &parsed, member.role)), parsed);
        self.with_files(files, self.places.clone())
    }

    /// The same files in another order and with other imports. `None` if they or their roles are not the same.
    pub(crate) fn rearranged<'a>(
        &self,
        order: impl Iterator<Item = (&'a Arc<Node>, FileRole)>,
        places: Places,
    ) -> Option<Layout> {
        let trees = self.trees.lock();
        let file = |(node, role): (&Arc<Node>, FileRole)| {
            let index = self.index_of(Path::new(&node.path)).filter(|&index| self.members[index].role == role)?;
            let member = match &self.members[index] {
                member if Arc::ptr_eq(&member.node, node) => member.clone(),
                member => Arc::new(Member { node: node.clone(), ..Member::clone(member) }),
            };
            Some((member, trees[index].clone()))
        };
        let files: Vec<_> = order.map(file).collect::<Option<_>>()?;
        (files.len() == self.members.len()).then(|| self.with_files(files, Arc::new(places)))
    }

    fn with_files(&self, files: Vec<(Arc<Member>, Arc<Parsed>)>, places: Arc<Places>) -> Layout {
        Layout::new(self.project, self.options.clone(), self.standard_library, files, places)
    }
}

impl Member {
    pub fn path(&self) -> &Path {
        Path::new(&self.node.path)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn role(&self) -> FileRole {
        self.role
    }

    pub(crate) fn new(node: Arc<Node>, parsed: &Parsed, role: FileRole) -> Member {
        let is_outlined = parsed.detail == Detail::Outline && role != FileRole::Source;
        Member { node, text: parsed.text.clone(), survey: parsed.parse.survey().clone(), role, is_outlined }
    }
}
