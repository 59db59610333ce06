//! The closing line of a check, which says how much was understood as well as what was found.

use strait_ide::{Coverage, Diagnostic, File, Host, Impact, Problem, Severity};

use super::{count, left_out};

#[derive(Default)]
pub struct Summary {
    pub errors: usize,
    warnings: usize,
    files: usize,
    /// Files with code that got only the syntax check and the lint rules.
    unchecked_files: usize,
    coverage: Coverage,
}

impl Summary {
    /// For one file.
    pub fn of<'a>(diagnostics: impl ExactSizeIterator<Item = &'a Diagnostic> + Clone) -> Summary {
        let errors = diagnostics.clone().filter(|it| it.severity == Severity::Error).count();
        Summary { errors, warnings: diagnostics.len() - errors, files: 1, ..Summary::default() }
    }

    /// It infers all of the file.
    pub fn with_coverage_of(self, file: File<'_>) -> Summary {
        let unchecked_files = usize::from(file.has_code() && !file.is_type_checked() && !file.is_skipped());
        Summary { unchecked_files, coverage: file.coverage(), ..self }
    }

    pub fn line(&self, problems: &[Problem], host: &Host) -> String {
        let problems = problems.iter().filter(|problem| problem.impact != Impact::Notice).count();
        if self.files == 0 {
            return format!("Nothing was checked{}.", left_out::unseen(host));
        }
        let mut line = match (self.errors, self.warnings, problems) {
            (0, 0, 0) => "No errors".to_owned(),
            (errors, 0, _) => count(errors, "error"),
            (errors, warnings, _) => format!("{} and {}", count(errors, "error"), count(warnings, "warning")),
        };
        line += &format!(" in {}", count(self.files, "file"));
        if self.coverage.reads > 0 {
            let share = self.share(self.coverage.resolved());
            line += &format!("; {share} of {} resolved", count(self.coverage.reads, "read"));
        }
        if self.unchecked_files > 0 {
            line += &format!("; {} linted but not type-checked", count(self.unchecked_files, "file"));
        }
        line += &left_out::unseen(host);
        if problems > 0 {
            line += &format!("; incomplete, because of {} above", count(problems, "problem"));
        }
        line + "."
    }

    pub fn stats(&self) -> String {
        let mut reasons: Vec<_> = self.coverage.unresolved.iter().collect();
        reasons.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let row = |number: usize, text: &str| format!("{number:>9} {:>7}  {text}\n", self.share(number));
        let mut table = "Reads of variables and properties:\n".to_owned() + &row(self.coverage.resolved(), "resolved");
        table.extend(reasons.into_iter().map(|(reason, &number)| row(number, &format!("unresolved: {reason}"))));
        table + &format!("Undecided, and so no error: {}.\n", count(self.coverage.undecided, "verdict"))
    }

    /// Rounded down, so that 100% means all.
    fn share(&self, reads: usize) -> String {
        let thousandths = reads * 1000 / self.coverage.reads.max(1);
        format!("{}.{}%", thousandths / 10, thousandths % 10)
    }
}

impl std::iter::Sum for Summary {
    fn sum<I: Iterator<Item = Summary>>(summaries: I) -> Summary {
        summaries.fold(Summary::default(), |mut all, one| {
            all.errors += one.errors;
            all.warnings += one.warnings;
            all.files += one.files;
            all.unchecked_files += one.unchecked_files;
            all.coverage += one.coverage;
            all
        })
    }
}
