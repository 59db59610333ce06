//! What a function *may* do that its [`Model`](crate::Model) does not say, for those who must rule things out.

use strait_name::Name;

use crate::Declared;
use crate::table::{Home, VUE};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SideEffect {
    /// It neither writes nor calls back, whatever it is given.
    Harmless,
    /// It may call its callback before it returns, and does not keep it.
    MayCallNow,
    /// It runs a generator's body.
    Advances,
    /// It writes to the properties of its first argument.
    WritesFirstArgument,
    /// It may give something else each time.
    Varies,
    /// Its model is only a part of what it does.
    Unbounded,
}

#[rustfmt::skip]
pub(crate) const ROWS: &[(Home, SideEffect, &[&str])] = &[
    (Home::Global, SideEffect::Harmless, &["structuredClone"]),
    (Home::Statics(&["JSON"]), SideEffect::MayCallNow, &["parse", "stringify"]),
    (Home::Statics(&["Promise"]), SideEffect::MayCallNow, &["try"]),
    (Home::Instances(&[""], &[]), SideEffect::MayCallNow, &["getOrInsertComputed", "from"]),
    (Home::Instances(&[""], &[]), SideEffect::Advances, &["next", "return", "throw"]),
    (Home::Statics(&["Object", "Reflect"]), SideEffect::WritesFirstArgument, &[
        "assign", "defineProperty", "defineProperties", "set", "deleteProperty",
    ]),
    (Home::Statics(&["Math"]), SideEffect::Varies, &["random"]),
    (Home::Statics(&["Date", "performance"]), SideEffect::Varies, &["now"]),
    (Home::Instances(&[""], &[]), SideEffect::Varies, &["exec", "now"]),
    (VUE, SideEffect::Unbounded, &["watchEffect", "watchSyncEffect"]),
    (Home::Protocol, SideEffect::Unbounded, &["unsubscribe", "disconnect", "cancel"]),
];

pub fn side_effect_of(declared: Declared, name: Name) -> Option<SideEffect> {
    if Home::Statics(&["console"]).holds(declared) {
        return Some(SideEffect::Harmless);
    }
    ROWS.iter().find(|(home, _, names)| home.holds(declared) && names.contains(&name.as_str())).map(|row| row.1)
}
