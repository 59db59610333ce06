//! The members that the platform's values have, and those that it or a framework gives a meaning.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;
use strait_name::Name;

use crate::Sort;

#[rustfmt::skip]
const OF_OBJECTS: &[&str] = &[
    "constructor", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString", "toString", "valueOf",
    "__proto__",
];

const OF_NUMBERS: &[&str] = &["toFixed", "toPrecision", "toExponential"];

#[rustfmt::skip]
const OF_STRINGS: &[&str] = &[
    "charAt", "charCodeAt", "codePointAt", "startsWith", "endsWith", "localeCompare", "match", "matchAll", "search",
    "normalize", "padStart", "padEnd", "repeat", "replace", "replaceAll", "split", "substr", "substring",
    "toUpperCase", "toLowerCase", "toLocaleUpperCase", "toLocaleLowerCase", "trim", "trimStart", "trimEnd",
];

#[rustfmt::skip]
const OF_ARRAYS: &[&str] = &[
    "map", "filter", "forEach", "reduce", "reduceRight", "some", "every", "flat", "flatMap", "join", "fill",
    "find", "findIndex", "findLast", "findLastIndex", "push", "pop", "shift", "unshift", "splice",
    "sort", "reverse", "toSorted", "toReversed", "toSpliced",
];

const OF_STRINGS_AND_ARRAYS: &[&str] = &["at", "concat", "includes", "indexOf", "lastIndexOf", "slice"];

#[rustfmt::skip]
const FORMATTERS: &[&str] = &[
    "toFixed", "toPrecision", "toExponential", "toString", "toLocaleString",
    "toDateString", "toTimeString", "toISOString", "toUTCString", "toJSON", "toLocaleDateString", "toLocaleTimeString",
    "toUpperCase", "toLowerCase", "toLocaleUpperCase", "toLocaleLowerCase", "normalize",
    "trim", "trimStart", "trimEnd", "trimLeft", "trimRight", "padStart", "padEnd",
];

/// The sorts that have a built-in method, if only some do. Empty for any other name.
pub fn sorts_with_method(name: &str) -> &'static [Sort] {
    match name {
        _ if OF_STRINGS.contains(&name) => &[Sort::String],
        _ if OF_ARRAYS.contains(&name) => &[Sort::Array],
        _ if OF_STRINGS_AND_ARRAYS.contains(&name) => &[Sort::String, Sort::Array],
        _ if OF_NUMBERS.contains(&name) => &[Sort::Number],
        _ => &[],
    }
}

/// Whether every object inherits a member.
pub fn is_on_every_object(name: &str) -> bool {
    OF_OBJECTS.contains(&name)
}

pub fn is_on_every_function(name: &str) -> bool {
    matches!(name, "prototype" | "name" | "length" | "call" | "apply" | "bind")
}

/// Whether `""`, `0` or `false` has a member, so that a value may be falsy and still have it.
pub fn is_on_falsy_value(name: &str) -> bool {
    let is_of_primitive = sorts_with_method(name).iter().any(|&sort| sort != Sort::Array);
    name == "length" || is_of_primitive || is_on_every_object(name)
}

pub fn is_on_promise(name: &str) -> bool {
    matches!(name, "then" | "catch" | "finally") || is_on_every_object(name)
}

/// Whether a method turns its receiver into text.
pub fn is_formatter(name: &str) -> bool {
    FORMATTERS.contains(&name)
}

/// Whether the instances of a global class are collections whose `get` may find nothing.
pub fn is_map(class: Name) -> bool {
    matches!(class.as_str(), "Map" | "WeakMap" | "ReadonlyMap")
}

/// Whether a library's type is that of the DOM's events, or of React's.
pub fn is_event(module: Name, class: Name) -> bool {
    matches!(module.as_str(), "" | "react") && class.ends_with("Event")
}

/// Whether a library's type is that of React's refs.
pub fn is_ref(module: Name, class: Name) -> bool {
    module == "react" && matches!(class.as_str(), "RefObject" | "MutableRefObject")
}

/// The event that a property such as `onload`, or an attribute such as `onClick`, holds the listener for.
pub fn event_of_handler(property: &str) -> Option<&str> {
    property.strip_prefix("on").filter(|event| event.len() > 2)
}

/// Whether the first parameter of a callback is, by its name, the error of Node's convention.
pub fn is_error_parameter(name: &str) -> bool {
    matches!(name.trim_start_matches('_'), "err" | "error")
}

/// Whether a module's functions give their callbacks results beside an error, as a failed command has its output.
pub fn has_results_despite_error(module: Name) -> bool {
    module == "child_process"
}

/// When a hook of Vue's runs, relative to the clearing of its component's template refs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unmounting {
    JustBefore,
    After,
}

pub fn unmounting_at(module: Name, hook: Name) -> Option<Unmounting> {
    match (module.as_str(), hook.as_str()) {
        ("vue", "onBeforeUnmount") => Some(Unmounting::JustBefore),
        ("vue", "onUnmounted") => Some(Unmounting::After),
        _ => None,
    }
}

/// Whether a member of a component's options holds functions whose `this` is the component.
pub fn is_group_of_methods(option: &str) -> bool {
    matches!(option, "methods" | "computed" | "watch")
}

/// Whether a method's name is one that frameworks and conventions give to the end of an object's life.
pub fn is_teardown(method: &str) -> bool {
    #[rustfmt::skip]
    const NAMES: &[&str] = &[
        "dispose", "destroy", "close", "stop", "teardown", "ngOnDestroy", "componentWillUnmount",
        "disconnectedCallback", "beforeDestroy", "beforeUnmount", "unmounted",
    ];
    NAMES.contains(&method)
}

/// Whether a method's name is one that frameworks call once, as they make the object.
pub fn is_set_up_by_framework(method: &str) -> bool {
    matches!(method, "data" | "setup" | "beforeCreate" | "created" | "ngOnInit" | "getInitialState")
}

/// Whether some platform, test runner or framework has a global of this name.
pub fn is_platform_global(name: &str) -> bool {
    /// Consoles and scripting hosts, whose globals have everyday names such as `debug` and `log`.
    const NO_HOME_OF_MODULES: &[&str] = &["applescript", "couch", "devtools", "nashorn", "rhino"];
    static NAMES: LazyLock<FxHashSet<&str>> = LazyLock::new(|| {
        let platforms = javascript_globals::GLOBALS.entries().filter(|it| !NO_HOME_OF_MODULES.contains(&it.0));
        platforms.flat_map(|it| it.1.keys().copied()).chain(["arguments"]).collect()
    });
    NAMES.contains(name)
}

/// Whether a regular expression's literal asks for no character, as those do that are written to match any text.
pub fn matches_empty_text(literal: &str) -> bool {
    let pattern = literal.rsplit_once('/').and_then(|(pattern, _)| pattern.strip_prefix('/'));
    let parsed = pattern.and_then(|pattern| regex_syntax::parse(pattern).ok());
    parsed.is_some_and(|it| it.properties().minimum_len() == Some(0))
}

/// The member of an event that is reset once its listeners have returned.
pub const CURRENT_TARGET: &str = "currentTarget";
/// The member of a React ref that holds its element, and the attribute that attaches one.
pub const REF_CURRENT: &str = "current";
pub const REF_ATTRIBUTE: &str = "ref";
/// The member of a Vue ref.
pub const REF_VALUE: &str = "value";
/// The member of an `AbortController` that listeners are added to, and their event.
pub const ABORT_SIGNAL: &str = "signal";
pub const ABORT_EVENT: &str = "abort";
/// The members that tell whether work was called off.
pub const CANCELLATION: &[&str] = &["aborted", "throwIfAborted", "isCancellationRequested"];
/// The methods that only events have.
pub const EVENT_METHODS: &[&str] = &["preventDefault", "stopPropagation"];
/// The method that every iterator has, and the one that every event target has.
pub const ITERATOR_METHOD: &str = "next";
pub const EVENT_TARGET_METHOD: &str = "dispatchEvent";
