//! The table. Of a name's rows, the first whose home fits holds.

use crate::Gives::{self, *};
use crate::Model::{self, *};
use crate::{Settled, Sort};

/// Where a function has to be declared for its row to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    Global,
    /// On one of these globals.
    Statics(&'static [&'static str]),
    /// In one of these modules.
    Exports(&'static [&'static str]),
    /// On the instances of these modules' classes: the listed ones, or all.
    Instances(&'static [&'static str], &'static [&'static str]),
    /// On the platform's own objects, which an object of unknown origin is taken to be.
    BuiltIn,
    /// On any object, since libraries share the protocol.
    Protocol,
}

const REACT: Home = Home::Exports(&["react", "react-dom", "preact/hooks", "preact/compat"]);
pub(crate) const VUE: Home = Home::Exports(&["vue", "@vue/runtime-core", "@vue/reactivity", "@vue/composition-api"]);
const SVELTE: Home = Home::Exports(&["svelte"]);
const LODASH: Home = Home::Exports(&["lodash", "lodash-es", "underscore"]);
const TIMERS: Home = Home::Exports(&["timers"]);
const PROCESS: Home = Home::Exports(&["process"]);
const ASSERT: Home = Home::Exports(&["assert", "assert/strict"]);
const TEST_RUNNERS: Home = Home::Exports(&["test", "vitest", "@jest/globals", "mocha", "bun:test", "@playwright/test"]);
const STREAMS: Home = Home::Instances(&["stream", "fs", "net", "http"], &[]);

const STRING: Gives = A(Sort::String);
const NUMBER: Gives = A(Sort::Number);
const ARRAY: Gives = A(Sort::Array);
const SCHEDULERS: &[&str] =
    &["setTimeout", "setInterval", "setImmediate", "queueMicrotask", "requestAnimationFrame", "requestIdleCallback"];
const CANCELLERS: &[&str] =
    &["clearTimeout", "clearInterval", "clearImmediate", "cancelAnimationFrame", "cancelIdleCallback"];
const TESTS: &[&str] =
    &["describe", "it", "test", "before", "after", "beforeEach", "afterEach", "beforeAll", "afterAll"];

#[rustfmt::skip]
pub(crate) const ROWS: &[(Home, Model, &[&str])] = &[
    // ECMAScript
    (Home::Global, IsTruthy, &["Boolean"]),
    (Home::Global, Reads(STRING), &["String", "encodeURIComponent", "decodeURIComponent", "encodeURI", "decodeURI"]),
    (Home::Global, Reads(NUMBER), &["Number", "parseInt", "parseFloat"]),
    (Home::Global, Reads(Anything), &[
        "Error", "TypeError", "RangeError", "Date", "RegExp", "Symbol", "Map", "Set", "WeakMap", "WeakSet",
        "structuredClone",
    ]),
    (Home::Global, RunsNow, &["Promise"]),
    (Home::Statics(&["Array"]), IsArray, &["isArray"]),
    (Home::Statics(&["Array"]), Visits(ARRAY), &["from"]),
    (Home::Statics(&["Object"]), Inspects(ARRAY), &["keys", "values", "entries", "getOwnPropertyNames"]),
    (Home::Statics(&["Object"]), Assigns, &["assign"]),
    (Home::Statics(&["Object"]), Identity, &["freeze", "seal"]),
    (Home::Statics(&["Object", "Map"]), Visits(Anything), &["groupBy"]),
    (Home::Statics(&["JSON"]), Reads(Anything), &["parse", "stringify"]),
    (Home::Statics(&["Date", "performance"]), Reads(NUMBER), &["now"]),
    (Home::Statics(&["Number"]), Reads(NUMBER), &["parseInt", "parseFloat"]),

    // Node
    (Home::Global, Schedules, SCHEDULERS),
    (Home::Global, Cancels, CANCELLERS),
    (TIMERS, Schedules, SCHEDULERS),
    (TIMERS, Cancels, CANCELLERS),
    (Home::Statics(&["process"]), Schedules, &["nextTick"]),
    (Home::Statics(&["process"]), Exits, &["exit", "abort"]),
    (PROCESS, Schedules, &["nextTick"]),
    (PROCESS, Exits, &["exit", "abort"]),
    (Home::Global, Asserts, &["assert"]),
    (ASSERT, Asserts, &["", "ok", "strict"]),
    (ASSERT, Exits, &["fail"]),
    (Home::Exports(&["fs"]), CallsBack, &[
        "access", "appendFile", "chmod", "close", "copyFile", "fstat", "lstat", "mkdir", "mkdtemp", "open", "read",
        "readFile", "readdir", "readlink", "realpath", "rename", "rm", "rmdir", "stat", "unlink", "write", "writeFile",
    ]),
    (Home::Exports(&["fs/promises"]), Promises(None), &[
        "lstat", "mkdtemp", "open", "opendir", "readFile", "readdir", "readlink", "realpath", "stat",
    ]),
    (Home::Exports(&["child_process"]), CallsBack, &["exec", "execFile"]),
    (Home::Exports(&["crypto"]), CallsBack, &["pbkdf2", "randomBytes", "scrypt"]),
    (Home::Exports(&["dns"]), CallsBack, &["lookup", "resolve", "resolve4", "resolve6", "resolveSrv", "reverse"]),
    (Home::Exports(&["zlib"]), CallsBack, &["deflate", "gunzip", "gzip", "inflate", "unzip"]),
    (Home::Exports(&["stream"]), CallsBack, &["finished", "pipeline"]),
    (STREAMS, CallsBack, &["forEach", "map", "flatMap", "filter", "find", "some", "every", "reduce"]),

    // The DOM
    (Home::Global, Registers, &["MutationObserver", "ResizeObserver", "IntersectionObserver", "PerformanceObserver"]),
    (Home::Global, Promises(Some("Response")), &["fetch"]),
    (Home::Instances(&[""], &["Response", "Request"]), Promises(None), &["arrayBuffer", "blob", "formData", "json", "text"]),
    (Home::Global, Listens, &["addEventListener"]),
    (Home::Global, Cancels, &["removeEventListener"]),
    (Home::BuiltIn, Reads(Element), &["querySelector", "getElementById", "closest"]),
    (Home::BuiltIn, Reads(Anything), &["querySelectorAll", "getAttribute", "hasAttribute", "getBoundingClientRect"]),
    (Home::BuiltIn, Fires(Some("focus")), &["focus"]),
    (Home::BuiltIn, Fires(Some("blur")), &["blur"]),
    (Home::BuiltIn, Fires(Some("click")), &["click"]),

    // React
    (REACT, RunsNow, &["useMemo", "useState", "flushSync", "startTransition"]),
    (REACT, RunsEffect, &["useEffect", "useLayoutEffect", "useInsertionEffect"]),
    (REACT, Identity, &["useCallback", "memo"]),
    (REACT, MakesRef, &["useRef", "createRef"]),

    // Vue and Svelte
    (VUE, RunsNow, &["watchEffect", "watchSyncEffect"]),
    (VUE, Computes, &["computed"]),
    (VUE, Schedules, &["nextTick"]),
    (VUE, Identity, &["defineComponent", "markRaw"]),
    (VUE, Registers, &[
        "watch", "watchPostEffect", "onBeforeMount", "onMounted", "onBeforeUpdate", "onUpdated", "onBeforeUnmount",
        "onUnmounted", "onActivated", "onDeactivated", "onScopeDispose",
    ]),
    (Home::Protocol, Schedules, &["$nextTick"]),
    (SVELTE, Registers, &["onMount", "onDestroy", "beforeUpdate", "afterUpdate"]),
    (Home::Global, Registers, &["$effect"]),

    // Other libraries
    (LODASH, Delays, &["debounce", "throttle"]),
    (LODASH, Schedules, &["defer", "delay"]),
    (LODASH, Visits(Lookup), &["find", "findLast"]),
    (LODASH, Visits(Anything), &["each", "forEach", "map", "filter", "some", "every", "reduce"]),
    (Home::Instances(&["rxjs"], &[]), Subscribes, &["subscribe"]),
    (Home::Instances(&["rxjs"], &[]), Fires(Some("")), &["next"]),
    (Home::Protocol, Queues, &["runExclusive"]),
    (Home::Global, RunsApart, TESTS),
    (TEST_RUNNERS, RunsApart, TESTS),

    // Protocols
    (Home::Protocol, Continues(Settled::Fulfilled), &["then"]),
    (Home::Protocol, Continues(Settled::Rejected), &["catch"]),
    (Home::Protocol, Continues(Settled::Either), &["finally"]),
    (Home::Protocol, Listens, &["on", "once", "addListener", "prependListener", "prependOnceListener", "addEventListener"]),
    (Home::Protocol, Cancels, &[
        "off", "removeListener", "removeAllListeners", "removeEventListener", "unsubscribe", "disconnect", "cancel",
    ]),
    (Home::Protocol, Fires(None), &["emit", "dispatchEvent"]),
    (Home::Protocol, Aborts, &["abort"]),
    (Home::Protocol, Bind, &["bind"]),
    (Home::BuiltIn, Call, &["call"]),
    (Home::BuiltIn, Apply, &["apply"]),

    // Arrays, strings and collections
    (Home::BuiltIn, Visits(Anything), &["forEach", "map", "flatMap", "some", "every", "sort", "toSorted", "replace", "replaceAll"]),
    (Home::BuiltIn, Visits(Subset), &["filter"]),
    (Home::BuiltIn, Visits(Lookup), &["find", "findLast"]),
    (Home::BuiltIn, Visits(Position), &["findIndex", "findLastIndex"]),
    (Home::BuiltIn, Reduces, &["reduce", "reduceRight"]),
    (Home::BuiltIn, Grows, &["push", "unshift"]),
    (Home::BuiltIn, Shrinks(Anything), &["pop", "shift", "splice"]),
    (Home::BuiltIn, Reads(Position), &["indexOf", "lastIndexOf"]),
    (Home::BuiltIn, Reads(Lookup), &["match"]),
    (Home::Instances(&[""], &["RegExp"]), Reads(Lookup), &["exec"]),
    (Home::BuiltIn, Reads(Parts), &["split"]),
    (Home::BuiltIn, Reads(Anything), &[
        "slice", "concat", "join", "at", "flat", "values", "entries", "toString", "toFixed", "toLowerCase",
        "toUpperCase", "trim", "trimStart", "trimEnd", "padStart", "padEnd", "substring", "substr", "charAt",
        "charCodeAt", "repeat", "localeCompare", "getTime", "toISOString",
    ]),
    (Home::BuiltIn, ListsKeys, &["keys"]),
    (Home::BuiltIn, GetsEntry, &["get"]),
    (Home::BuiltIn, HasEntry, &["has"]),
    (Home::BuiltIn, SetsEntry, &["set"]),
    (Home::BuiltIn, DeletesEntry, &["delete"]),
    (Home::BuiltIn, DeletesEntries, &["clear"]),
];

/// For the names that have no row.
pub(crate) const OTHERWISE: &[(Home, Model)] =
    &[(Home::Statics(&["console"]), Reads(Anything)), (Home::Statics(&["Math"]), Reads(NUMBER))];
