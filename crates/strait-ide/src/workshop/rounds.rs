//! The order in which a run over all files takes the projects.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use strait_project::Outlook;

use super::Workshop;

/// A project with so many bytes to report on gains less from taking turns than salsa's notes for them cost.
const LARGE: usize = 512 << 10;
/// What was worked out in turns is let go after so many bytes, since salsa frees none of it.
const BYTES_PER_SWEEP: usize = 4 << 20;
/// Each further bench works the libraries out again, so alike projects get one only while threads would be idle.
const MAX_ALIKE_BENCHES: usize = 4;
/// A round with so many files for each thread takes in no further project.
const FILES_PER_THREAD: usize = 8;

/// What a run has to report on in one project.
pub(crate) struct Task {
    pub(crate) project: usize,
    pub(crate) files: usize,
    pub(crate) bytes: usize,
}

/// Projects that are analysed at the same time, each on a bench with this outlook.
#[derive(Default)]
pub(crate) struct Round {
    pub(crate) projects: Vec<(usize, Outlook)>,
    /// Whether the benches on which projects have taken turns are let go afterwards.
    pub(crate) ends_turns: bool,
}

impl Workshop {
    /// Projects that are alike follow each other. In a frozen host the large ones come last, each on its own.
    pub(crate) fn rounds(&self, tasks: Vec<Task>, threads: usize) -> Vec<Round> {
        let has_turns = tasks.iter().filter(|task| task.bytes < LARGE).count() > 1;
        let outlook_of = |task: &Task| match self.is_frozen {
            false => Outlook::Edits,
            true if has_turns && task.bytes < LARGE => Outlook::Turns,
            true => Outlook::Final,
        };
        let mut tasks = Vec::from_iter(tasks.into_iter().map(|task| (outlook_of(&task), task)));
        tasks.sort_by_cached_key(|(outlook, task)| {
            let layout = &self.layouts[task.project];
            let size = (*outlook == Outlook::Final).then_some(task.bytes);
            (size, FxBuildHasher.hash_one(layout.options()), layout.environment(), task.project)
        });

        let mut rounds = Vec::<Round>::new();
        let (mut files, mut bytes_in_turns) = (0, 0);
        for (index, &(outlook, ref task)) in tasks.iter().enumerate() {
            let has_room = |round: &Round| {
                let rivals = round.projects.iter().filter(|&&other| self.would_share((task.project, outlook), other));
                files < FILES_PER_THREAD * threads
                    && round.projects.len() < threads
                    && rivals.count() < if files < threads { MAX_ALIKE_BENCHES } else { 1 }
            };
            if !rounds.last().is_some_and(has_room) {
                rounds.push(Round::default());
                files = 0;
            }
            let Some(round) = rounds.last_mut() else { break };
            round.projects.push((task.project, outlook));
            files += task.files;
            if outlook == Outlook::Turns {
                bytes_in_turns += task.bytes;
                let is_last_turn = tasks.get(index + 1).is_none_or(|&(next, _)| next != Outlook::Turns);
                if is_last_turn || bytes_in_turns >= BYTES_PER_SWEEP {
                    (round.ends_turns, bytes_in_turns) = (true, 0);
                }
            }
        }
        rounds
    }

    fn would_share(&self, (one, outlook): (usize, Outlook), (other, others): (usize, Outlook)) -> bool {
        match (outlook, others) {
            (Outlook::Turns, Outlook::Turns) => true,
            (Outlook::Edits, Outlook::Edits) => self.layouts[one].environment() == self.layouts[other].environment(),
            _ => false,
        }
    }
}
