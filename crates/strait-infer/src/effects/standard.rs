//! What the functions of the standard library do, going by their names. One that is not listed writes nothing.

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

/// Whether the function calls its callback before it returns, and does not keep it.
pub(super) fn calls_back_at_once(name: &str) -> bool {
    matches!(
        name,
        "forEach"
            | "map"
            | "flatMap"
            | "filter"
            | "some"
            | "every"
            | "find"
            | "findIndex"
            | "findLast"
            | "findLastIndex"
            | "reduce"
            | "reduceRight"
            | "sort"
            | "toSorted"
            | "from"
            | "groupBy"
            | "replace"
            | "replaceAll"
            | "parse"
            | "stringify"
            | "getOrInsertComputed"
            | "try"
    )
}

/// Whether the method of an iterator only makes another, which calls the callback when it is advanced.
pub(super) fn is_lazy_on_iterators(name: &str) -> bool {
    matches!(name, "map" | "flatMap" | "filter")
}

/// Whether the method runs code that was handed over earlier: a generator's body, or listeners.
pub(super) fn resumes_other_code(name: &str) -> bool {
    matches!(name, "next" | "return" | "throw" | "dispatchEvent")
}

/// Whether `Object.name` or `Reflect.name` writes to the properties of its first argument.
pub(super) fn writes_first_argument(name: &str) -> bool {
    matches!(name, "assign" | "defineProperty" | "defineProperties" | "set" | "deleteProperty")
}

/// The globals that each host declares for itself, and that neither write nor call back at once.
pub(super) fn is_harmless_global(name: &str) -> bool {
    matches!(
        name,
        "console"
            | "setTimeout"
            | "setInterval"
            | "setImmediate"
            | "queueMicrotask"
            | "structuredClone"
            | "clearTimeout"
            | "clearInterval"
    )
}
