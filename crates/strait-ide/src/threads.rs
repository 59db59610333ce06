//! When the work on one file is shared between threads.

use crate::File;

/// From this many bytes on, one file among many could keep the other threads waiting.
const LEAST_TO_HOLD_UP: usize = 48 << 10;
/// A smaller file is done before another thread has woken.
const LEAST_TO_SHARE: usize = 4 << 10;

/// What else is going on while a file is asked about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Workload {
    /// The other threads have files of their own.
    AllFiles,
    /// They are idle, and nothing is known of the project yet.
    FirstQuestion,
    /// They are idle, and most of the answer stands.
    LaterQuestion,
    /// A fix is being tried under a lock, which a job that this thread took on meanwhile could wait for.
    Trial,
}

impl File<'_> {
    /// Whether its units are spread over the threads.
    pub(crate) fn is_worth_splitting(self) -> bool {
        match self.workload {
            Workload::AllFiles => self.size() >= LEAST_TO_HOLD_UP,
            Workload::FirstQuestion => self.size() >= LEAST_TO_SHARE,
            Workload::LaterQuestion | Workload::Trial => false,
        }
    }

    /// Whether a second thread is woken for its crashes, while the asking one finds its errors.
    pub(crate) fn is_worth_a_second_thread(self) -> bool {
        matches!(self.workload, Workload::FirstQuestion | Workload::LaterQuestion) && self.size() >= LEAST_TO_SHARE
    }

    fn size(self) -> usize {
        self.file.text(self.db).len()
    }
}
