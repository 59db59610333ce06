//! The databases of a host, and which project has its turn in which.
//!
//! A project gets a database when it is first asked about. It takes one over from another project if that is idle and
//! the two have enough in common. Where it is put decides what is worked out again, and never an answer.

mod rounds;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use strait_project::{Database, Layout, Outlook, ProjectId, Workbench};

pub(crate) use rounds::{Round, Task};

#[derive(Default)]
pub(crate) struct Workshop {
    /// One for each loaded project.
    layouts: Vec<Arc<Layout>>,
    benches: Vec<Workbench>,
    /// The last bench whose project was let go. The next project to come is likely to have the same libraries.
    spare: Option<Workbench>,
    open: BTreeSet<PathBuf>,
    /// The project that was edited last keeps its bench, so that the next keystroke costs no turn.
    edited: Option<ProjectId>,
    is_frozen: bool,
}

impl Workshop {
    /// Brings each bench up to date. One that changes waits for its running questions, which it cancels.
    pub(crate) fn follow(&mut self, layouts: Vec<Arc<Layout>>, open: &BTreeSet<PathBuf>) {
        for path in open.difference(&self.open) {
            self.benches.iter_mut().chain(&mut self.spare).for_each(|bench| bench.open(path));
        }
        if self.open != *open {
            self.open = open.clone();
        }
        for mut bench in std::mem::take(&mut self.benches) {
            match layouts.iter().find(|layout| layout.project() == bench.layout().project()) {
                Some(layout) => {
                    bench.turn_to(layout);
                    self.benches.push(bench);
                }
                None => self.spare = Some(bench),
            }
        }
        self.layouts = layouts;
    }

    pub(crate) fn note_edit(&mut self, project: ProjectId) {
        self.edited = Some(project);
    }

    /// Lets go of all that was worked out.
    pub(crate) fn clear(&mut self) {
        self.benches.clear();
        self.spare = None;
    }

    pub(crate) fn freeze(&mut self) {
        self.clear();
        self.is_frozen = true;
    }

    /// The bench of a project. It stays the project's for as long as a clone of its database is kept.
    pub(crate) fn bench_of(&mut self, project: usize) -> &mut Workbench {
        self.bench_with(project, if self.is_frozen { Outlook::Final } else { Outlook::Edits })
    }

    /// The same, with the outlook that the bench is to have unless the project has one already.
    pub(crate) fn bench_with(&mut self, project: usize, outlook: Outlook) -> &mut Workbench {
        let layout = self.layouts[project].clone();
        let index = self.benches.iter().position(|bench| bench.layout().project() == layout.project());
        let index = index.unwrap_or_else(|| {
            // A bench that a panic leaves half turned is not put back.
            let bench = match self.take_free(&layout, outlook) {
                Some(mut bench) => {
                    bench.turn_to(&layout);
                    bench
                }
                None => Workbench::new(Database::default(), outlook, &layout, self.open.iter().map(PathBuf::as_path)),
            };
            self.benches.push(bench);
            self.benches.len() - 1
        });
        &mut self.benches[index]
    }

    /// Takes out the benches that a round is the last to use. Dropping them takes a while.
    pub(crate) fn take_finished(&mut self, round: &Round) -> Vec<Workbench> {
        let is_in_round = |layout: &Layout| {
            round.projects.iter().any(|&(index, _)| self.layouts[index].project() == layout.project())
        };
        let is_finished = |bench: &mut Workbench| match bench.outlook() {
            Outlook::Edits => false,
            Outlook::Turns => round.ends_turns,
            Outlook::Final => is_in_round(bench.layout()),
        };
        self.benches.extract_if(.., is_finished).collect()
    }

    fn take_free(&mut self, layout: &Layout, outlook: Outlook) -> Option<Workbench> {
        let is_free = |bench: &Workbench| {
            bench.outlook() == outlook
                && bench.is_idle()
                && self.edited != Some(bench.layout().project())
                && bench.can_take(layout)
        };
        let agrees = |bench: &Workbench| bench.layout().environment() == layout.environment();
        // With edits to come, projects are asked about again and again, and turns between two that differ cost too much.
        let other = || self.benches.iter().position(|bench| outlook == Outlook::Turns && is_free(bench));
        match self.benches.iter().position(|bench| agrees(bench) && is_free(bench)).or_else(other) {
            Some(index) => Some(self.benches.swap_remove(index)),
            None => self.spare.take_if(|bench| bench.is_idle()),
        }
    }
}

#[cfg(test)]
mod tests {
    use strait_db::MemoryFileSystem;
    use strait_project::{LoadedProject, SharedLoads, Target, absolute};

    use super::*;

    const MODULE: &str = "export {};";
    const SCRIPT: &str = "let global;";

    /// One project for each text.
    fn workshop(texts: &[&str]) -> Workshop {
        let fs = MemoryFileSystem::default();
        let load = |(index, text): (usize, &&str)| {
            let folder = absolute(format!("/{index}").as_ref());
            fs.write(folder.join("tsconfig.json"), "{}");
            fs.write(folder.join("a.ts"), *text);
            let target = Target::whole(folder.join("tsconfig.json"));
            LoadedProject::load(target, &SharedLoads::new(&fs, Vec::new())).layout().clone()
        };
        Workshop { layouts: texts.iter().enumerate().map(load).collect(), ..Workshop::default() }
    }

    fn benches_after(workshop: &mut Workshop, projects: &[usize]) -> usize {
        projects.iter().for_each(|&project| _ = workshop.bench_of(project));
        workshop.benches.len()
    }

    #[test]
    fn with_edits_to_come_only_projects_that_agree_share_a_database() {
        let workshop = &mut workshop(&[MODULE, MODULE, MODULE, SCRIPT]);
        assert_eq!(benches_after(workshop, &[0, 1, 2, 0]), 1);
        assert_eq!(benches_after(workshop, &[3, 1, 3]), 2);
    }

    #[test]
    fn a_project_that_is_in_use_or_was_edited_last_keeps_its_database() {
        let workshop = &mut workshop(&[MODULE; 4]);
        workshop.note_edit(workshop.layouts[0].project());
        assert_eq!(benches_after(workshop, &[0, 1, 2]), 2);
        let _in_use = workshop.bench_of(2).db().clone();
        assert_eq!(benches_after(workshop, &[1, 3]), 3);
    }

    #[test]
    fn a_project_takes_the_database_of_one_that_was_let_go() {
        let workshop = &mut workshop(&[SCRIPT, SCRIPT]);
        workshop.bench_of(0);
        workshop.follow(workshop.layouts[1..].to_vec(), &BTreeSet::new());
        assert!(workshop.spare.is_some());
        assert_eq!((benches_after(workshop, &[0]), workshop.spare.is_some()), (1, false));
    }

    #[test]
    fn a_single_run_has_one_database_at_a_time_and_gives_a_large_project_its_own() {
        let workshop = &mut workshop(&[MODULE, SCRIPT, MODULE, SCRIPT]);
        workshop.freeze();
        let task = |(project, bytes)| Task { project, files: 1, bytes };
        let mut seen = Vec::new();
        for round in workshop.rounds([1, 1, 10 << 20, 1].into_iter().enumerate().map(task).collect(), 1) {
            let [(project, outlook)] = round.projects[..] else { panic!("one thread takes one project") };
            workshop.bench_with(project, outlook);
            seen.push((outlook, workshop.benches.len(), workshop.take_finished(&round).len()));
        }
        let turn = |dropped| (Outlook::Turns, 1, dropped);
        assert_eq!(seen, [turn(0), turn(0), turn(1), (Outlook::Final, 1, 1)]);
    }
}
