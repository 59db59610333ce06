//! A trail in words.

use strait_hir::{Anchor, Name, Node};
use strait_values::origins::{Absence, End, Hop, Spot, Trail};

use super::suspects::Suspect;
use super::{Origin, OriginKind};
use crate::{Encoding, Location, Note};

pub(super) fn origin(suspect: &Suspect<'_>, trail: &Trail) -> Origin {
    let locate = |(unit, node): Spot| {
        // A function or a statement is pointed at by its name or its first word.
        let anchor =
            if matches!(node, Node::Expr(_) | Node::Pat(_)) { Anchor::Whole(node) } else { Anchor::Name(node) };
        Location::of(suspect.body.db, unit, anchor)
    };
    let (location, value) = (locate(trail.spot), suspect.location());
    let (kind, message) = describe(trail, &location.excerpt());
    let line_of = |it: &Location| (it.source.path().to_owned(), it.start(Encoding::Utf8).line);
    let mut steps = Vec::<Note>::new();
    // That a parameter takes its argument goes without saying.
    let is_binding = |index: usize| {
        trail.hops[index].0 == Hop::Assigned
            && index > 0
            && matches!(trail.hops[index - 1].0, Hop::Passed | Hop::PassedOnStack)
    };
    for (_, &(hop, spot)) in trail.hops.iter().enumerate().filter(|&(index, _)| !is_binding(index)) {
        let step = Note { location: locate(spot), text: words_for(hop).to_owned() };
        // One step on a line is enough to follow it.
        if line_of(steps.last().map_or(&location, |last| &last.location)) != line_of(&step.location)
            && step.location != value
        {
            steps.push(step);
        }
    }
    Origin { kind, location, message, steps, value }
}

fn describe(trail: &Trail, code: &str) -> (OriginKind, String) {
    use OriginKind::*;
    let spelled = |absence| if absence == Absence::Null { "null" } else { "undefined" };
    let member = spell(&trail.path);
    let lacks = if trail.path.is_empty() { "may be absent".to_owned() } else { format!("may have no `{member}`") };
    let is_function = matches!(trail.spot.1, Node::Function(_));
    match trail.end {
        End::Written(absence) => (Absent, format!("`{}` is written here", spelled(absence))),
        End::Default(absence) => (Absent, format!("the default is `{}`", spelled(absence))),
        End::Unassigned => (Absent, format!("`{code}` is declared with no value, and may not have been given one")),
        End::Uninitialized => (Absent, format!("the field `{code}` starts with no value")),
        End::NotSet if matches!(trail.spot.1, Node::Member(_)) => {
            (Absent, format!("the field `{member}` starts with no value"))
        }
        End::NotSet if code.contains('=') => {
            (Absent, format!("`{member}` has no value until a write such as this, which may not have run"))
        }
        End::NotSet => (Absent, format!("nothing in the project gives `{code}` a `{member}`")),
        End::Deleted => (Absent, "the member is deleted here".to_owned()),
        End::NoResult if is_function => (Absent, "this function can end without returning a value".to_owned()),
        End::NoResult => (Absent, "this `return` gives no value".to_owned()),
        End::LeftOut(position) => (Absent, format!("`{code}` leaves out argument {}", position + 1)),
        End::NoMember => (Absent, format!("this object has no `{member}`")),
        End::OtherSort(sort) if trail.path.is_empty() => (Absent, format!("`{code}` is {}", sort.in_words())),
        End::OtherSort(sort) => (Absent, format!("`{code}` is {}, which has no `{member}`", sort.in_words())),
        End::Promise => (Absent, format!("`{code}` gives a promise, and nothing awaits it")),
        End::NoReceiver => (Absent, format!("`{code}` has the function run without a `this`")),
        End::NotExported(name) => (Absent, format!("the module behind `{code}` does not export `{name}`")),
        End::Cycle => {
            (Absent, format!("`{code}` comes from a module that imports this one in turn, and may still be loading"))
        }
        End::Declaration => (Absent, format!("the declaration of `{code}` has not run yet")),
        End::Search => (Lookup, format!("`{code}` may find nothing")),
        End::Element => (Lookup, format!("there may be no element or entry for `{code}`")),
        End::Result => (Outside, format!("the result of `{code}` comes from outside the project, and {lacks}")),
        End::Supplied => {
            (Outside, format!("what `{code}` gives its callback comes from outside the project, and {lacks}"))
        }
        End::NoCaller => (Outside, format!("`{code}` comes from a caller that is not in sight, and {lacks}")),
        End::Global => (Outside, format!("`{code}` is set outside the project's modules, and {lacks}")),
        End::Library => (Outside, format!("`{code}` comes from a package or a data file, which {lacks}")),
        End::UnknownCallee => {
            (Unknown, format!("the trail ends: it is not known what `{code}` calls, and its result {lacks}"))
        }
        End::Untracked => (Unknown, format!("the trail ends: `{code}` is not followed, and {lacks}")),
        End::Limit => (Unknown, format!("the trail ends: the search reached its limit at `{code}`")),
    }
}

fn spell(path: &[Option<Name>]) -> String {
    let part = |name: &Option<Name>| match name {
        Some(index) if index.parse::<u32>().is_ok() => format!("[{index}]"),
        Some(name) => format!(".{name}"),
        None => "[…]".to_owned(),
    };
    String::from_iter(path.iter().map(part)).trim_start_matches('.').to_owned()
}

fn words_for(hop: Hop) -> &'static str {
    match hop {
        Hop::Assigned => "assigned here",
        Hop::Stored => "stored here",
        Hop::PassedOnStack => "passed here, by a call in the trace",
        Hop::Passed => "passed here",
        Hop::Returned => "returned here",
        Hop::Called => "through this call",
        Hop::Read => "read here",
        Hop::Imported => "through an import",
        Hop::ShortCircuit => "`?.` makes it `undefined`",
    }
}
