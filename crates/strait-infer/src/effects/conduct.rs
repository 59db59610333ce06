//! The table of what the platform's and the common libraries' functions do with callbacks, and of what they clear.
//!
//! A row holds only for a callee with no body in the project. What has one is worked out from it, in `timing`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use strait_hir::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Conduct {
    /// It calls its callback before it returns, and does not keep it.
    RunsNow,
    /// The same, but the method of an iterator calls it only when that is advanced.
    RunsNowOrOnAdvance,
    /// It runs a generator's body.
    Advances,
    /// The event loop calls its callback, unless the handle that it returns is cancelled.
    Schedules,
    Cancels,
    /// The event loop calls its callback once the receiver has settled.
    Continues,
    /// It keeps its callback as a listener, for the event that its first argument names.
    Listens,
    /// It drops a listener, and never calls it.
    Forgets,
    /// It runs the receiver's listeners now.
    Fires,
    /// It runs the listeners for `abort` of the receiver's `signal` now.
    Aborts,
    /// Reading or calling it tells whether work was called off.
    TellsCancellation,
    /// It keeps its callback for a render to call.
    Keeps,
    /// A test runner calls its callback, and never during another such.
    RunsApart,
    /// `Object.name` or `Reflect.name` writes to the properties of its first argument.
    WritesFirstArgument,
    /// It may give something else each time.
    Varies,
    /// It neither writes nor calls back, and nor do its methods.
    Harmless,
}

/// Where a function has to be declared for its row to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Home {
    StandardLibrary,
    /// Hosts and libraries each declare it for themselves, or it has no declaration.
    Anywhere,
}

#[rustfmt::skip]
const FUNCTIONS: &[(Conduct, Home, &[&str])] = &[
    (Conduct::RunsNow, Home::StandardLibrary, &[
        "some", "every", "find", "findIndex", "findLast", "findLastIndex", "reduce", "reduceRight", "sort", "toSorted",
        "from", "groupBy", "replace", "replaceAll", "parse", "stringify", "getOrInsertComputed", "try", "Promise",
    ]),
    (Conduct::RunsNow, Home::Anywhere, &["forEach", "useMemo", "flushSync"]),
    (Conduct::RunsNowOrOnAdvance, Home::StandardLibrary, &["map", "flatMap", "filter"]),
    (Conduct::Advances, Home::StandardLibrary, &["next", "return", "throw"]),
    (Conduct::Schedules, Home::Anywhere, &[
        "setTimeout", "setInterval", "setImmediate", "queueMicrotask", "nextTick", "requestAnimationFrame",
        "requestIdleCallback",
    ]),
    (Conduct::Cancels, Home::Anywhere, &[
        "clearTimeout", "clearInterval", "clearImmediate", "cancelAnimationFrame", "cancelIdleCallback",
    ]),
    (Conduct::Continues, Home::Anywhere, &["then", "catch", "finally"]),
    (Conduct::Listens, Home::Anywhere, &[
        "on", "once", "addListener", "prependListener", "prependOnceListener", "addEventListener",
    ]),
    (Conduct::Forgets, Home::Anywhere, &["off", "removeListener", "removeAllListeners", "removeEventListener"]),
    (Conduct::Fires, Home::Anywhere, &["emit", "dispatchEvent"]),
    (Conduct::Aborts, Home::Anywhere, &["abort"]),
    (Conduct::TellsCancellation, Home::Anywhere, &["aborted", "throwIfAborted", "isCancellationRequested"]),
    (Conduct::Keeps, Home::Anywhere, &["useEffect", "useLayoutEffect", "useCallback"]),
    (Conduct::RunsApart, Home::Anywhere, &[
        "it", "test", "before", "after", "beforeEach", "afterEach", "beforeAll", "afterAll",
    ]),
    (Conduct::WritesFirstArgument, Home::StandardLibrary, &[
        "assign", "defineProperty", "defineProperties", "set", "deleteProperty",
    ]),
    (Conduct::Varies, Home::StandardLibrary, &["random", "now", "exec"]),
    (Conduct::Harmless, Home::Anywhere, &["console", "structuredClone"]),
];

pub(super) fn row(name: Name) -> Option<(Conduct, Home)> {
    static ROWS: LazyLock<FxHashMap<Name, (Conduct, Home)>> = LazyLock::new(|| {
        let rows =
            FUNCTIONS.iter().flat_map(|&(conduct, home, names)| names.iter().map(move |&it| (it, conduct, home)));
        rows.map(|(name, conduct, home)| (name.into(), (conduct, home))).collect()
    });
    ROWS.get(&name).copied()
}

/// Going by the name alone.
pub(super) fn of(name: Name) -> Option<Conduct> {
    row(name).map(|row| row.0)
}

/// A property that code outside the project sets to null.
#[derive(Debug, PartialEq, Eq)]
pub struct ClearedOutside {
    pub(super) property: &'static str,
    /// The libraries' types that declare it.
    pub(super) owners: &'static [&'static str],
    /// The function that makes such an object, if that is only cleared while the project does not write it itself.
    pub(super) maker: Option<&'static str>,
    pub reason: &'static str,
}

pub(super) const CLEARED_OUTSIDE: &[ClearedOutside] = &[
    ClearedOutside {
        property: "currentTarget",
        owners: &["Event", "BaseSyntheticEvent"],
        maker: None,
        reason: "an event's `currentTarget` is reset once its listeners have returned",
    },
    ClearedOutside {
        property: "current",
        owners: &["RefObject", "MutableRefObject"],
        maker: Some("useRef"),
        reason: "React clears a ref when its element goes",
    },
];
