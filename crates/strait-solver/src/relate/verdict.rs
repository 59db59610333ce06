//! The answers of a relation, and the one rule for those that rest on an approximation.

/// From the worst to the best. Only `No` is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    No,
    /// No, but by a step at which tsc may go another way. It serves as a guess, and proves nothing.
    Doubtful,
    /// Something unresolved, or a limit, stood in the way.
    Undecided,
    Yes,
}

impl Verdict {
    /// Whether the types do not fit, as far as can be told.
    pub fn is_against(self) -> bool {
        self <= Verdict::Doubtful
    }

    pub fn is_decided(self) -> bool {
        matches!(self, Verdict::No | Verdict::Yes)
    }

    /// A refusal proves nothing if it rests on a step that only approximates tsc: a cycle or a limit that cut the
    /// work short, rival candidates, an unreliable variance, or the estimate of a type that is still generic.
    pub fn doubted_if(self, is_approximate: impl FnOnce() -> bool) -> Verdict {
        if self == Verdict::No && is_approximate() { Verdict::Doubtful } else { self }
    }

    pub(crate) fn and(self, other: impl FnOnce() -> Verdict) -> Verdict {
        if self.is_against() { self } else { self.min(other()) }
    }

    pub(crate) fn or(self, other: impl FnOnce() -> Verdict) -> Verdict {
        if self == Verdict::Yes { self } else { self.max(other()) }
    }

    pub(crate) fn all<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Verdict) -> Verdict {
        let mut verdict = Verdict::Yes;
        for item in items {
            verdict = verdict.min(test(item));
            if verdict.is_against() {
                break;
            }
        }
        verdict
    }

    pub(crate) fn any<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Verdict) -> Verdict {
        let mut verdict = Verdict::No;
        for item in items {
            verdict = verdict.max(test(item));
            if verdict == Verdict::Yes {
                break;
            }
        }
        verdict
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Verdict {
        if holds { Verdict::Yes } else { Verdict::No }
    }
}
