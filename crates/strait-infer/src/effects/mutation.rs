//! What the methods of arrays, maps and sets do to their contents. One that is not listed writes nothing.

/// A change to what an array, a map or a set holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Mutation {
    Append,
    Prepend,
    RemoveLast,
    RemoveFirst,
    /// The length stays.
    Rearrange,
    /// Anything may be gone afterwards.
    Remove,
}

impl Mutation {
    pub(crate) const ALL: [Mutation; 6] = [
        Mutation::Append,
        Mutation::Prepend,
        Mutation::RemoveLast,
        Mutation::RemoveFirst,
        Mutation::Rearrange,
        Mutation::Remove,
    ];

    pub(super) fn of_method(name: &str) -> Option<Mutation> {
        Mutation::ALL.into_iter().find(|mutation| mutation.methods().contains(&name))
    }

    pub(super) fn methods(self) -> &'static [&'static str] {
        match self {
            Mutation::Append => &["push"],
            Mutation::Prepend => &["unshift"],
            Mutation::RemoveLast => &["pop"],
            Mutation::RemoveFirst => &["shift"],
            Mutation::Rearrange => &["sort", "reverse", "fill", "copyWithin"],
            Mutation::Remove => &["splice", "delete", "clear"],
        }
    }

    pub(super) fn shrinks(self) -> bool {
        matches!(self, Mutation::RemoveLast | Mutation::RemoveFirst | Mutation::Remove)
    }

    /// Whether an element that stays may end up at another index.
    pub(super) fn moves_elements(self) -> bool {
        !matches!(self, Mutation::Append | Mutation::RemoveLast)
    }
}
