//! Access paths: how one function names a place to another.

use smallvec::SmallVec;
use strait_hir::Name;
use strait_ops::Variable;

/// Longer paths are not followed from one function to another.
pub(crate) const MAX_STEPS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AccessPath {
    pub root: Root,
    pub steps: SmallVec<[Step; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Root {
    This,
    Parameter(u32),
    Variable(Variable, Mutability),
}

/// Whether a variable can get another value while a function that does not declare it waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mutability {
    Fixed,
    Mutable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Name(Name),
    /// Some element or entry.
    Entry,
    /// The entry under a key that a `for`-`in` has just given.
    Enumerated,
}

impl AccessPath {
    pub fn of(root: Root) -> AccessPath {
        AccessPath { root, steps: SmallVec::new() }
    }

    pub fn then(mut self, step: Step) -> AccessPath {
        self.steps.push(step);
        self
    }

    /// Whether it names one place.
    pub fn is_exact(&self) -> bool {
        self.steps.iter().all(|step| matches!(step, Step::Name(_)))
    }

    pub fn is_entry(&self) -> bool {
        matches!(self.steps.last(), Some(Step::Entry | Step::Enumerated))
    }

    /// For an entry, what its collection is called. A parameter has no name.
    pub fn collection_name(&self) -> Name {
        match (self.root, &self.steps[..]) {
            (_, &[.., Step::Name(name), _]) => name,
            (Root::Variable(variable, _), _) => variable.name,
            _ => Name::default(),
        }
    }

    /// The name, if it is `this.name`.
    pub fn field(&self) -> Option<Name> {
        match (self.root, &self.steps[..]) {
            (Root::This, &[Step::Name(name)]) => Some(name),
            _ => None,
        }
    }
}

/// Whether a member's name is an array index that is written out.
pub(crate) fn is_index(name: &str) -> bool {
    name.parse::<u32>().is_ok()
}
