//! The words for where a bad value comes from.

use strait_ops::Holder;
use strait_values::{BadValue, Frequency, Route, Rule, Scope, Source};

use super::{Words, absence_in_words};

/// The reason in a message, and the note at the source.
fn reason_for(value: &BadValue) -> (String, String) {
    let (name, absent) = (value.name, absence_in_words(value.absence));
    let (reason, note) = match value.source {
        Source::Written | Source::Forced => {
            return (format!("it is given {absent}"), format!("{absent} comes from here"));
        }
        Source::Default => return (format!("its default is {absent}"), "the default".into()),
        Source::Unassigned => ("it has not been given a value", "declared here with no value"),
        Source::Uninitialized => ("it has not been set", "declared here with no value"),
        Source::Deleted => ("it has been removed", "removed here"),
        Source::NoResult => ("the call returns nothing", "this returns nothing"),
        Source::ShortCircuit => ("an optional chain gives that where it stops", "this can stop the chain"),
        Source::LeftOut => ("the call leaves that argument out", "this call leaves it out"),
        Source::Undeclared => ("its declaration has not run", "declared here, later"),
        Source::AbsentBranch => ("this is the branch where its test has failed", "tested here"),
        Source::FailedAnd => ("an `&&` gives that where it stops", "this can stop the `&&`"),
        Source::Tested => ("a test allows for that, and does not cover this use", "tested here"),
        Source::TestedLater => ("it is tested only after this use", "tested here, too late"),
        Source::Lookup | Source::FixedLookup | Source::Entry => {
            ("the lookup may find nothing", "this may find nothing")
        }
        Source::LaterPart => ("the text may not have the separator", "there may be no such part"),
        Source::Neighbour => ("the element may have no neighbour", "this may be past the end"),
        Source::Filtered => ("the filter may leave nothing", "there may be no such element"),
        Source::Empty => ("the array is too short", "the array is too short here"),
        Source::NegativeIndex => ("the index is negative", "read at a negative index"),
        Source::PastEnd => ("the loop lets the index reach the length", "read past the end"),
        Source::ErrorIgnored => ("there is no result where there is an error, and the error is ignored", "the result"),
        Source::MissingMember => return (format!("the object has no `{name}`"), format!("the object has no `{name}`")),
        Source::WrongSort(sort) => return (format!("{} has no `{name}`", sort.in_words()), "read here".into()),
        Source::PromiseMember => {
            return (
                format!("`{name}` is read from a promise, which is not awaited"),
                "this is a promise's member".into(),
            );
        }
        Source::LostThis => ("", "this calls it without its object"),
        Source::NotCallable(_) | Source::NotIterable | Source::GetterOnly => ("", "it comes from here"),
        Source::Constant | Source::Undefined(_) => ("", "used here"),
    };
    (reason.into(), note.into())
}

impl Words<'_> {
    pub(super) fn bad_value(&mut self, value: &BadValue) -> String {
        let (subject, (mut reason, mut note)) = (self.subject(), reason_for(value));
        let is_plain = matches!(value.source, Source::Written | Source::Forced | Source::Default | Source::Deleted);
        self.guard(value.guard);
        match (value.route, value.origin.split_last()) {
            (Route::Stored, Some((&write, [call, inner @ ..]))) if !value.is_latent => {
                if is_plain {
                    (reason, note) = ("it can be cleared by a call".into(), "cleared here".into());
                }
                self.note(*call, "this call can change it");
                self.trail(&[inner, &[write]].concat(), &note);
            }
            (route, Some((&source, calls))) => {
                if route == Route::Returned && value.source != Source::NoResult {
                    reason = format!("the call can return {}", absence_in_words(value.absence));
                }
                if value.source != Source::Uninitialized || value.set_later.is_none() {
                    self.note(source, note);
                }
                let returns = calls.iter().skip(usize::from(value.is_latent)).rev();
                returns.for_each(|&call| self.note(call, "it comes out of this call"));
            }
            (_, None) => {}
        }
        value.set_later.into_iter().for_each(|place| self.note(place, "set here, later"));
        let verb = if value.frequency == Frequency::Always && value.guard.is_none() { "is" } else { "may be" };
        match value.source {
            Source::Undeclared => format!("`{}` is read before its declaration has run", value.name),
            _ if self.finding.rule == Rule::EarlyUse && !value.name.is_empty() => {
                format!("`{}` is read before it is set", value.name)
            }
            Source::NotCallable(sort) => format!("{subject} is called, and {verb} {}", sort.in_words()),
            Source::NotIterable => format!("{subject} is iterated, and {verb} a promise that is not awaited"),
            Source::GetterOnly => format!("`{}` is written, and has a getter but no setter", value.name),
            Source::LostThis => "`this` is not its object here: the function is called without it".into(),
            Source::Constant => format!("`{}` is assigned, and is a constant", value.name),
            Source::Undefined(Scope::Global) => format!("`{}` is read, and nothing declares it here", value.name),
            Source::Undefined(Scope::Exports(_) | Scope::Members(Holder::Literal(..))) => {
                format!("{subject} is undefined here: its module exports no `{}`", value.name)
            }
            Source::Undefined(Scope::Members(_)) => {
                format!("{subject} is undefined here: its class has no `{}`, and nothing sets one", value.name)
            }
            _ if self.finding.usage.len() > 1 && !self.is_in_closure() && !value.is_latent => {
                format!("{subject} {verb} {} where this call uses it: {reason}", absence_in_words(value.absence))
            }
            _ => format!("{subject} {verb} {} {}: {reason}", absence_in_words(value.absence), self.despite()),
        }
    }
}
