//! A database in which projects take turns.
//!
//! Turning to a layout sets only the inputs that differ, as an edit does. So the answers are those of a fresh database,
//! and whatever does not depend on the difference, such as a library's units and types, is not worked out again.

mod outlook;

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use salsa::{Durability, Setter};
use strait_db::{File, Program};

pub use outlook::Outlook;

use crate::database::Database;
use crate::layout::{Layout, Member};
use crate::load::Node;
use crate::parsing::{Parsed, is_same_text};

/// Whatever changes an input waits until all clones of the database are dropped.
pub struct Workbench {
    db: Database,
    outlook: Outlook,
    program: Program,
    layout: Arc<Layout>,
    /// Every file that has been here. salsa never frees an input, so one that is gone is emptied and kept for reuse.
    inputs: FxHashMap<Arc<OsStr>, Input>,
    /// The files whose text has low durability.
    volatile: FxHashSet<OsString>,
    new_global_files: Vec<File>,
}

struct Input {
    file: File,
    /// `None` until its resolutions are set.
    links: Option<Links>,
}

/// What a file's resolutions were set from, which is quicker to compare than they are.
struct Links {
    node: Arc<Node>,
    /// `None` if they are [direct](Layout::has_direct_targets), so that the node says it all.
    targets: Option<Vec<Option<File>>>,
}

impl Workbench {
    /// `db` holds no program yet.
    pub fn new<'a>(
        db: Database,
        outlook: Outlook,
        layout: &Arc<Layout>,
        open: impl IntoIterator<Item = &'a Path>,
    ) -> Workbench {
        let program = Program::builder(layout.options.clone(), Vec::new(), Vec::new(), layout.standard_library)
            .is_frozen(outlook != Outlook::Edits)
            .is_final(outlook == Outlook::Final)
            .durability(Durability::NEVER_CHANGE)
            .options_durability(outlook.of_environment())
            .standard_library_durability(outlook.of_environment())
            .files_durability(Durability::LOW)
            .global_files_durability(Durability::LOW)
            .new(&db);
        let (empty, volatile) = (Arc::new(Layout::of_new_project()), open.into_iter().map(Into::into).collect());
        let (inputs, new_global_files) = Default::default();
        let mut bench = Workbench { db, outlook, program, layout: empty, inputs, volatile, new_global_files };
        bench.turn_to(layout);
        bench
    }

    /// Turns to a later layout of the same project, or to another project that it [can take](Workbench::can_take).
    pub fn turn_to(&mut self, layout: &Arc<Layout>) {
        if Arc::ptr_eq(&self.layout, layout) {
            return;
        }
        let former = std::mem::replace(&mut self.layout, layout.clone());
        let files = match Arc::ptr_eq(&former.places, &layout.places) {
            true => self.follow_texts(&former, layout),
            false => self.admit_all(&former, layout),
        };
        self.set_program(layout, files);
        if self.outlook != Outlook::Edits {
            layout.release_trees();
        }
    }

    /// Whether none of the inputs that are fixed here would have to change.
    pub fn can_take(&self, layout: &Layout) -> bool {
        let agrees = |member: &Member| {
            self.inputs.get(&member.node.path).is_none_or(|&Input { file, .. }| {
                is_same_text(file.text(&self.db), &member.text) && file.is_outlined(&self.db) == member.is_outlined
            })
        };
        match self.outlook {
            Outlook::Edits => true,
            Outlook::Turns => layout.members().all(agrees),
            Outlook::Final => false,
        }
    }

    /// Says that a file is about to be edited, which gives its text low durability.
    ///
    /// A first edit does so too, but salsa runs again whatever depends on a value that became less durable, even if
    /// the value is equal. Opening a file before asking anything about it avoids that.
    pub fn open(&mut self, path: &Path) {
        if self.volatile.insert(path.into())
            && let Some(&Input { file, .. }) = self.inputs.get(path.as_os_str())
        {
            let (text, resolutions) = (file.text(&self.db).clone(), file.resolutions(&self.db).clone());
            file.set_text(&mut self.db).with_durability(Durability::LOW).to(text);
            file.set_resolutions(&mut self.db).with_durability(Durability::LOW).to(resolutions);
        }
    }

    /// The files that declare globals and have come since the last call. The first global name needs them all lowered.
    pub fn take_new_global_files(&mut self) -> Vec<File> {
        std::mem::take(&mut self.new_global_files)
    }

    /// Whether the database has no clone, so that a change need not wait.
    pub fn is_idle(&self) -> bool {
        !self.db.has_clones()
    }

    pub fn db(&self) -> &Database {
        &self.db
    }

    pub fn outlook(&self) -> Outlook {
        self.outlook
    }

    /// The one whose turn it is.
    pub fn layout(&self) -> &Arc<Layout> {
        &self.layout
    }

    pub fn program(&self) -> Program {
        self.program
    }

    /// The program's file at this path, as [`absolute`](crate::absolute) gives it.
    pub fn file(&self, path: &Path) -> Option<File> {
        Some(self.program.files(&self.db)[self.layout.index_of(path)?])
    }

    fn follow_texts(&mut self, former: &Layout, layout: &Layout) -> Vec<File> {
        let trees = layout.trees.lock();
        for (index, (old, new)) in former.members.iter().zip(&layout.members).enumerate() {
            if !Arc::ptr_eq(old, new) {
                self.admit(new, trees.get(index));
            }
        }
        self.program.files(&self.db).clone()
    }

    fn admit_all(&mut self, former: &Layout, layout: &Layout) -> Vec<File> {
        let trees = layout.trees.lock();
        let files = Vec::from_iter(layout.members().enumerate().map(|(at, member)| self.admit(member, trees.get(at))));
        layout.members().for_each(|member| self.link(member, layout, &files));
        if former.project == layout.project {
            former.members().filter(|it| layout.member(it.path()).is_none()).for_each(|gone| self.empty(gone));
        }
        files
    }

    fn admit(&mut self, member: &Member, tree: Option<&Arc<Parsed>>) -> File {
        let Some(&Input { file, .. }) = self.inputs.get(&member.node.path) else { return self.add(member, tree) };
        let is_same_text = is_same_text(file.text(&self.db), &member.text);
        if !is_same_text {
            // A file that comes back after it was emptied has not been edited.
            if file.scratch(&self.db).get::<Parsed>().is_some() {
                self.volatile.insert(member.path().into());
            }
            let durability = self.unless_volatile(member, self.outlook.of_text(member));
            file.set_text(&mut self.db).with_durability(durability).to(member.text.clone());
        }
        let db = &mut self.db;
        if let Some(tree) = tree.filter(|_| self.outlook == Outlook::Edits) {
            file.scratch(db).set(tree.clone());
        }
        if file.role(db) != member.role {
            file.set_role(db).to(member.role);
        }
        if file.format(db) != member.node.format {
            file.set_format(db).to(member.node.format);
        }
        if file.is_self_contained(db) != member.survey.is_self_contained() {
            file.set_is_self_contained(db).to(member.survey.is_self_contained());
        }
        if file.is_outlined(db) != member.is_outlined {
            file.set_is_outlined(db).to(member.is_outlined);
        }
        file
    }

    fn add(&mut self, member: &Member, tree: Option<&Arc<Parsed>>) -> File {
        let (outlook, node) = (self.outlook, &member.node);
        // Resolutions are set once all files are there. While they are of low durability, that puts nothing in doubt.
        let is_linked = node.edges.iter().all(|edge| edge.specifier.is_none());
        let of_resolutions = if is_linked { self.durability_of_resolutions(member) } else { Durability::LOW };
        let file = File::builder(member.path().into(), member.text.clone(), member.role, node.format, <_>::default())
            .is_self_contained(member.survey.is_self_contained())
            .is_outlined(member.is_outlined)
            .durability(outlook.of_text(member))
            .text_durability(self.unless_volatile(member, outlook.of_text(member)))
            .role_durability(outlook.of_role(member))
            .format_durability(outlook.of_links(member))
            .resolutions_durability(of_resolutions)
            .new(&self.db);
        tree.into_iter().for_each(|tree| file.scratch(&self.db).set(tree.clone()));
        self.new_global_files.extend((!member.survey.is_self_contained()).then_some(file));
        self.inputs.insert(
            node.path.clone(),
            Input { file, links: is_linked.then(|| Links { node: node.clone(), targets: None }) },
        );
        file
    }

    fn link(&mut self, member: &Member, layout: &Layout, files: &[File]) {
        let targets = || layout.targets(member).map(|(_, index)| index.map(|index| files[index]));
        let Input { file, ref links } = self.inputs[&member.node.path];
        let is_direct = layout.has_direct_targets(member);
        let is_as_before = |links: &Links| {
            Arc::ptr_eq(&links.node, &member.node)
                && links.targets.as_ref().map_or(is_direct, |known| targets().eq(known.iter().copied()))
        };
        if links.as_ref().is_some_and(is_as_before) {
            return;
        }
        let mut resolutions = FxHashMap::default();
        for (specifier, index) in layout.resolutions(member) {
            // Where a specifier is both imported and required, its first use decides.
            resolutions.entry(specifier.into()).or_insert(files[index]);
        }
        if links.is_none() {
            let durability = self.durability_of_resolutions(member);
            file.set_resolutions(&mut self.db).with_durability(durability).to(resolutions);
        } else if *file.resolutions(&self.db) != resolutions {
            file.set_resolutions(&mut self.db).to(resolutions);
        }
        let links = Some(Links { node: member.node.clone(), targets: (!is_direct).then(|| targets().collect()) });
        self.inputs.insert(member.node.path.clone(), Input { file, links });
    }

    fn empty(&mut self, member: &Member) {
        let (file, db) = (self.inputs[&member.node.path].file, &mut self.db);
        file.set_resolutions(db).to(FxHashMap::default());
        file.set_text(db).to(Arc::default());
        file.scratch(db).clear();
        file.lowerings(db).clear();
        self.inputs.insert(member.node.path.clone(), Input { file, links: None });
    }

    fn set_program(&mut self, layout: &Layout, files: Vec<File>) {
        let (db, program, outlook) = (&mut self.db, self.program, self.outlook);
        if *program.options(db) != layout.options {
            program.set_options(db).to(layout.options.clone());
        }
        if program.standard_library(db) != layout.standard_library {
            program.set_standard_library(db).to(layout.standard_library);
        }
        let global = files.iter().zip(layout.members()).filter(|(_, member)| !member.survey.is_self_contained());
        let global = Vec::from_iter(global.map(|(&file, _)| file));
        // Until the first files come, both lists are of low durability.
        if *program.global_files(db) != global || program.files(db).is_empty() {
            program.set_global_files(db).with_durability(outlook.of_environment()).to(global);
        }
        if *program.files(db) != files {
            program.set_files(db).with_durability(outlook.of_file_list()).to(files);
        }
    }

    fn durability_of_resolutions(&self, member: &Member) -> Durability {
        self.unless_volatile(member, self.outlook.of_links(member))
    }

    fn unless_volatile(&self, member: &Member, usual: Durability) -> Durability {
        if self.volatile.contains(&*member.node.path) { Durability::LOW } else { usual }
    }
}
