//! Tries the removal of assertions on a copy of a file, to learn which of them change nothing.
//!
//! Four things must hold afterwards: the tree is the same but for its assertions, no name has lost its last use, and
//! under each config that lists the file the types are the same, and so are the errors.

mod circles;
mod names;
mod shape;
mod stage;
mod typing;

use strait_db::{Program, Release};
use strait_project::Target;
use strait_syntax::ast::{self, AstNode};
use strait_syntax::{Parse, TextRange};

use crate::{Edit, File, Span};
pub(crate) use stage::Stages;

/// How many sets of removals one test may try on one file. Those that are left over are [`Outcome::Unproved`].
const MAX_TRIALS: usize = 256;

/// The edits that take a `!` or a cast away.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Removal {
    /// The whole of `value!` or `value as T`.
    pub assertion: Span,
    /// They overlap none of another removal's.
    pub edits: Vec<Edit>,
}

/// What comes of a [`Removal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Nothing changes, also if all the others that are safe are made with it.
    Safe,
    /// The program is the same, but tsc may object: a name loses its last use, or a type or an option is not known.
    Unproved,
    /// The text would be read as another program, or as none.
    Misread,
    /// A type changes or an error appears, under some config that lists the file.
    Needed,
}

impl File<'_> {
    /// Makes the removals on a copy of the file, and gives the outcome of each. The host is not changed.
    ///
    /// The first call for a project loads a second copy of it, which later calls share.
    pub fn try_removals(self, removals: &[Removal]) -> Vec<Outcome> {
        let _span = tracing::debug_span!("try_removals", removals = removals.len()).entered();
        if removals.is_empty() || !self.syntax_errors().is_empty() {
            return vec![Outcome::Unproved; removals.len()];
        }
        let text = self.source().text();
        let mut trial = Trial { text, removals, outcomes: vec![Outcome::Safe; removals.len()] };
        let original = strait_project::parse(self.db, self.file);
        trial.test_syntax(&original);
        for target in self.stages.targets_for(self.target, self.source().path()) {
            if trial.outcomes.contains(&Outcome::Safe) {
                self.stages.with(&target, self, |stage| typing::test(&mut trial, stage));
            }
        }
        let mut uses = names::Uses::of(&original);
        let hidden = crate::suppression::Suppressions::of(self);
        // Test runners and linters often check such a file under that config, whose options no trial has had.
        let is_left_out = matches!(**self.target, Target::Loose { neighbour: Some(_), .. });
        let is_older = Program::get(self.db).options(self.db).release == Release::BeforeSix;
        for index in trial.with_outcome(Outcome::Safe) {
            let removal = &removals[index];
            let is_seen_otherwise = is_older && is_in_loop_update(&original, removal.assertion);
            if is_left_out || is_seen_otherwise || hidden.touch(removal.assertion) || !uses.give_up(&removal.edits) {
                trial.outcomes[index] = Outcome::Unproved;
            }
        }
        // What was held back may have been all that kept two others from being read as one.
        trial.test_syntax(&original);
        trial.outcomes
    }
}

/// Most releases of TypeScript 5 take a `continue` to skip the last clause of a `for`, and so narrow otherwise there.
fn is_in_loop_update(parse: &Parse, span: Span) -> bool {
    let range = TextRange::new((span.start as u32).into(), (span.end as u32).into());
    let covering = parse.syntax().text_range().contains_range(range).then(|| parse.syntax().covering_element(range));
    let mut updates = covering.iter().flat_map(|it| it.ancestors()).filter_map(|it| ast::ForStmt::cast(it)?.update());
    updates.any(|update| update.syntax().text_range().contains_range(range))
}

struct Trial<'t> {
    text: &'t str,
    removals: &'t [Removal],
    outcomes: Vec<Outcome>,
}

impl Trial<'_> {
    fn test_syntax(&mut self, original: &Parse) {
        let text = self.text;
        self.sift(Outcome::Misread, |edited| shape::is_same_program(original, &original.reparse(text, edited)));
    }

    fn with_outcome(&self, outcome: Outcome) -> Vec<usize> {
        (0..self.outcomes.len()).filter(|&index| self.outcomes[index] == outcome).collect()
    }

    /// Keeps as many of the safe removals as pass together. A set that fails is halved, so few failures take few trials.
    fn sift(&mut self, failure: Outcome, mut passes: impl FnMut(&str) -> bool) {
        let candidates = self.with_outcome(Outcome::Safe);
        let (mut kept, mut pending, mut trials) = (Vec::new(), vec![&candidates[..]], 0);
        while let Some(set) = pending.pop().filter(|set| !set.is_empty()) {
            trials += 1;
            if trials > MAX_TRIALS {
                set.iter().for_each(|&index| self.outcomes[index] = Outcome::Unproved);
            } else if self.edited(kept.iter().chain(set)).is_some_and(|edited| passes(&edited)) {
                kept.extend(set);
            } else if let [only] = *set {
                self.outcomes[only] = failure;
            } else {
                let (first, second) = set.split_at(set.len() / 2);
                pending.extend([second, first]);
            }
        }
    }

    /// `None` if the edits overlap, or are not in the text.
    fn edited<'i>(&self, removals: impl Iterator<Item = &'i usize>) -> Option<String> {
        let mut edits: Vec<&Edit> = removals.flat_map(|&index| &self.removals[index].edits).collect();
        edits.sort_by_key(|edit| edit.span);
        let (mut edited, mut from) = (String::with_capacity(self.text.len()), 0);
        for edit in edits {
            edited.extend([self.text.get(from..edit.span.start)?, &edit.text]);
            from = edit.span.end;
        }
        Some(edited + self.text.get(from..)?)
    }
}
