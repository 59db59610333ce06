//! What may still change in a database, and so how durable each input is.
//!
//! Libraries are of high durability, source files of medium, and the text of a file that has been opened or edited of
//! low. So after a keystroke salsa validates only what depends on such a file. The list of files is of medium
//! durability too, so what a library's types rest on stands when another project with the same globals takes its turn.

use salsa::Durability;
use strait_db::FileRole;

use crate::layout::Member;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    /// Anything may change.
    Edits,
    /// Other projects may take their turns, but no text changes. A tree can go once it is lowered.
    Turns,
    /// Nothing changes, so salsa need not note what depends on what. A change panics.
    Final,
}

impl Outlook {
    /// Of a file's text, and of what follows from it.
    pub(super) fn of_text(self, member: &Member) -> Durability {
        match (self, member.role) {
            (Outlook::Edits, FileRole::Source) => Durability::MEDIUM,
            (Outlook::Edits, FileRole::Dependency | FileRole::StandardLibrary) => Durability::HIGH,
            (Outlook::Turns | Outlook::Final, _) => Durability::NEVER_CHANGE,
        }
    }

    /// Of its format and resolutions, on which projects seldom disagree.
    pub(super) fn of_links(self, member: &Member) -> Durability {
        if self == Outlook::Turns { Durability::HIGH } else { self.of_text(member) }
    }

    /// One project's source is the next one's dependency.
    pub(super) fn of_role(self, member: &Member) -> Durability {
        self.unless_final(if member.is_outlined { Durability::HIGH } else { Durability::MEDIUM })
    }

    pub(super) fn of_file_list(self) -> Durability {
        self.unless_final(Durability::MEDIUM)
    }

    /// Of the options, and of the list of files that declare globals.
    pub(super) fn of_environment(self) -> Durability {
        self.unless_final(Durability::HIGH)
    }

    fn unless_final(self, usual: Durability) -> Durability {
        if self == Outlook::Final { Durability::NEVER_CHANGE } else { usual }
    }
}
