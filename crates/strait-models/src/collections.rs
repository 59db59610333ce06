//! What the built-in methods of arrays, strings, maps and sets do to contents and lengths.
//!
//! These go by a method's name. It is for the asker to know that the receiver is such a value, or may be one.

/// A change to what an array, a map or a set holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mutation {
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
    pub const ALL: [Mutation; 6] = [
        Mutation::Append,
        Mutation::Prepend,
        Mutation::RemoveLast,
        Mutation::RemoveFirst,
        Mutation::Rearrange,
        Mutation::Remove,
    ];

    pub fn of_method(name: &str) -> Option<Mutation> {
        Mutation::ALL.into_iter().find(|mutation| mutation.methods().contains(&name))
    }

    fn methods(self) -> &'static [&'static str] {
        match self {
            Mutation::Append => &["push"],
            Mutation::Prepend => &["unshift"],
            Mutation::RemoveLast => &["pop"],
            Mutation::RemoveFirst => &["shift"],
            Mutation::Rearrange => &["sort", "reverse", "fill", "copyWithin"],
            Mutation::Remove => &["splice", "delete", "clear"],
        }
    }

    pub fn shrinks(self) -> bool {
        matches!(self, Mutation::RemoveLast | Mutation::RemoveFirst | Mutation::Remove)
    }

    /// Whether an element that stays may end up at another index.
    pub fn moves_elements(self) -> bool {
        !matches!(self, Mutation::Append | Mutation::RemoveLast)
    }
}

/// What a call that may find nothing looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sought {
    /// The entry of a map.
    Entry,
    /// The element at an end or at an index.
    Element,
    /// An element that passes a callback.
    Passing,
    /// A match of a pattern.
    Match,
    /// The index of an element.
    Index,
}

pub fn sought_by(method: &str) -> Option<Sought> {
    Some(match method {
        "get" => Sought::Entry,
        "pop" | "shift" | "at" => Sought::Element,
        "find" | "findLast" => Sought::Passing,
        "match" | "exec" => Sought::Match,
        "indexOf" | "lastIndexOf" | "findIndex" | "findLastIndex" => Sought::Index,
        _ => return None,
    })
}

/// What an array's method makes of a callback that tests its elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Filter,
    Find,
    Every,
    Some,
}

impl Search {
    pub fn of_method(method: &str) -> Option<Search> {
        Some(match method {
            "filter" => Search::Filter,
            "every" => Search::Every,
            "some" => Search::Some,
            _ if sought_by(method) == Some(Sought::Passing) => Search::Find,
            _ => return None,
        })
    }
}

/// How the length of a method's result follows from that of its receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResultLength {
    Same,
    /// It is empty only if the receiver is.
    NotEmptied,
    /// It is no shorter, and is filled up to the first argument.
    Padded,
    Sliced,
    Concatenated,
    /// It is the number of the receiver's parts.
    Split,
}

impl ResultLength {
    pub fn of_method(method: &str) -> Option<ResultLength> {
        Some(match method {
            "map" | "sort" | "toSorted" | "reverse" | "toReversed" | "fill" | "copyWithin" | "with" => Self::Same,
            "toUpperCase" | "toLowerCase" | "normalize" => Self::NotEmptied,
            "padStart" | "padEnd" => Self::Padded,
            "slice" => Self::Sliced,
            "concat" => Self::Concatenated,
            "split" => Self::Split,
            _ => return None,
        })
    }
}

/// Whether a method puts its last arguments into its receiver.
pub fn stores_argument(method: &str) -> bool {
    matches!(method, "push" | "unshift" | "add" | "set")
}

/// Whether a method may put its arguments in the place of elements.
pub fn replaces_elements(method: &str) -> bool {
    matches!(method, "fill" | "splice")
}

/// Whether a call with this many arguments takes from its receiver and puts nothing in.
pub fn only_removes(method: &str, arguments: usize) -> bool {
    Mutation::of_method(method).is_some_and(Mutation::shrinks) && (method != "splice" || arguments <= 2)
}

pub fn returns_receiver(method: &str) -> bool {
    Mutation::of_method(method) == Some(Mutation::Rearrange) || matches!(method, "set" | "add")
}

/// Whether a method gives an array that holds nothing but its receiver's elements.
pub fn selects_elements(method: &str) -> bool {
    matches!(method, "sort" | "toSorted" | "reverse" | "slice")
}

/// Whether a method gives one or some of the values that its receiver holds.
pub fn gives_contents(method: &str) -> bool {
    matches!(method, "get" | "slice" | "values" | "splice" | "shift" | "pop")
}

/// Whether a method calls its callback with each element and its index.
pub fn passes_element_and_index(method: &str) -> bool {
    matches!(method, "forEach" | "map" | "flatMap" | "filter" | "some" | "every" | "find" | "findIndex")
}

/// Whether an iterator's method calls its callback only when the result is advanced, unlike an array's.
pub fn is_lazy_on_iterator(method: &str) -> bool {
    matches!(method, "map" | "flatMap" | "filter")
}

/// Whether a method tells if its receiver holds its argument.
pub fn tests_membership(method: &str) -> bool {
    matches!(method, "includes" | "has")
}

/// Whether a method looks for its argument among what its receiver holds.
pub fn seeks_argument(method: &str) -> bool {
    tests_membership(method) || method == "indexOf"
}

/// Whether an array's method is false when that is empty.
pub fn needs_an_element(method: &str) -> bool {
    matches!(method, "some" | "includes")
}

/// Whether a global class makes collections, whose methods hand the collection to no other code.
pub fn is_collection(class: &str) -> bool {
    matches!(class, "Map" | "Set" | "WeakMap" | "Array")
}

/// The types of a regular expression's matches, and of the indices of their groups.
pub const MATCH_TYPES: &[&str] = &["RegExpMatchArray", "RegExpExecArray"];
pub const MATCH_INDICES_TYPE: &str = "RegExpIndicesArray";
