//! Which of a file's findings the client is told of.

use strait_ide::{Diagnostic, File, Profile};
use strait_lints::Levels;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reports {
    All,
    /// Nothing that a TypeScript server says too: neither its errors nor dead code.
    BeyondTsc,
}

impl Reports {
    pub(super) fn of(self, file: File<'_>) -> Vec<Diagnostic> {
        let mut found = file.without_known(strait_lints::diagnostics(file, &Levels::default()));
        if self == Reports::BeyondTsc {
            let of_tsc = file.diagnostics_under(Profile::Default);
            let is_of_tsc = |it: &Diagnostic| {
                let from = of_tsc.partition_point(|error| error.location.span < it.location.span);
                let mut here = of_tsc[from..].iter().take_while(|error| error.location.span == it.location.span);
                here.any(|error| error.code == it.code && it.code != "limit")
            };
            found.retain(|it| !is_of_tsc(it));
        }
        found
    }
}
