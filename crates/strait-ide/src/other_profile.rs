//! A file's errors under another profile than its snapshot's.

use crate::body::TypedBodies;
use crate::{Diagnostic, File, Profile};

impl File<'_> {
    /// Like [`File::diagnostics`], under `profile`. Those of [`Profile::Default`] are the ones that tsc reports too.
    pub fn diagnostics_under(self, profile: Profile) -> Vec<Diagnostic> {
        File { profile, typed_bodies: &TypedBodies::new(self.db, profile), ..self }.diagnostics()
    }
}
