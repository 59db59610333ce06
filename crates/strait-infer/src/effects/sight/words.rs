//! Which files assign to a property, going by their text, so that none has to be lowered to be ruled out.
//!
//! It sees `.name =`, `delete a.name` and `get name(`. A word in a comment or a string only costs a closer look.

use memchr::{memchr_iter, memmem};
use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, File, FileRole, Program};
use strait_hir::Name;

#[derive(Debug, Default, PartialEq, Eq)]
struct Words {
    written: FxHashSet<Name>,
    forced: Vec<Name>,
    /// The properties that are given `null` or `undefined` in so many words, are deleted, or have a getter.
    cleared: FxHashSet<Name>,
    cleared_variables: FxHashSet<Name>,
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '#')
}

/// The `name` of a text that ends in `.name`.
fn last_member(text: &str) -> Option<Name> {
    let before = text.trim_end_matches(is_in_name);
    (before.ends_with('.') && before.len() < text.len()).then(|| text[before.len()..].into())
}

/// Whether a text begins with the `=` of an assignment.
fn assigned(text: &str) -> Option<&str> {
    text.strip_prefix('=').filter(|value| !value.starts_with(['=', '>']))
}

/// What follows the `null`, `undefined` or `void` that a value is, behind parentheses, casts and other assignments.
fn after_absent(mut value: &str) -> Option<&str> {
    const MOST_PARTS: usize = 32;
    for _ in 0..MOST_PARTS {
        value = value.trim_start_matches(|it: char| it.is_ascii_whitespace() || it == '(');
        let rest = value.trim_start_matches(|it| is_in_name(it) || it == '.');
        value = match &value[..value.len() - rest.len()] {
            "null" | "undefined" | "void" => return Some(rest),
            "" if value.starts_with("/*") => value.split_once("*/")?.1,
            "" if value.starts_with('<') => value.split_once('>')?.1,
            _ => assigned(rest.trim_ascii_start())?,
        };
    }
    None
}

fn words_in(text: &str) -> Words {
    let mut words = Words::default();
    for at in memchr_iter(b'=', text.as_bytes()) {
        let Some(value) = assigned(&text[at..]) else { continue };
        let (target, rest) = (text[..at].trim_ascii_end(), after_absent(value));
        let Some(name) = last_member(target) else {
            let variable = || Name::from(&target[target.trim_end_matches(is_in_name).len()..]);
            words.cleared_variables.extend(rest.map(|_| variable()));
            continue;
        };
        words.written.insert(name);
        words.cleared.extend(rest.map(|_| name));
        if rest.is_some_and(|rest| rest.starts_with('!') || rest.starts_with(" as ")) && !words.forced.contains(&name) {
            words.forced.push(name);
        }
    }
    let after = |word: &'static str, is_part: fn(char) -> bool| {
        memmem::find_iter(text.as_bytes(), word).map(move |at| {
            let rest = &text[at + word.len()..];
            rest.split_at(rest.len() - rest.trim_start_matches(is_part).len())
        })
    };
    let deleted = after("delete ", |it| is_in_name(it) || ".!".contains(it)).filter_map(|it| last_member(it.0));
    let getters = after("get ", is_in_name).filter(|it| it.1.starts_with("()")).map(|it| Name::from(it.0));
    for name in deleted.chain(getters) {
        words.written.insert(name);
        words.cleared.insert(name);
    }
    words
}

#[salsa::tracked]
fn words_of(db: &dyn Db, file: File) -> Words {
    words_in(file.text(db))
}

/// The properties that a file clears against their types.
#[salsa::tracked(returns(deref))]
pub(crate) fn forced_names(db: &dyn Db, file: File) -> Vec<Name> {
    words_of(db, file).forced.clone()
}

#[salsa::tracked(returns(copy))]
pub(crate) fn is_written_in(db: &dyn Db, file: File, name: Name) -> bool {
    words_of(db, file).written.contains(&name)
}

#[salsa::tracked(returns(copy))]
pub(crate) fn is_variable_cleared(db: &dyn Db, file: File, name: Name) -> bool {
    words_of(db, file).cleared_variables.contains(&name)
}

#[salsa::tracked(returns(copy))]
pub(crate) fn is_property_cleared(db: &dyn Db, name: Name, _: ()) -> bool {
    files_writing(db, name, ()).iter().any(|&file| words_of(db, file).cleared.contains(&name))
}

#[salsa::tracked]
fn project_words(db: &dyn Db) -> FxHashMap<Name, Vec<File>> {
    let mut files: FxHashMap<Name, Vec<File>> = FxHashMap::default();
    for &file in Program::get(db).files(db).iter().filter(|file| file.role(db) == FileRole::Source) {
        words_of(db, file).written.iter().for_each(|&name| files.entry(name).or_default().push(file));
    }
    files
}

/// In the order of their paths.
#[salsa::tracked(returns(deref))]
pub(crate) fn files_writing(db: &dyn Db, name: Name, _: ()) -> Vec<File> {
    let mut files = project_words(db).get(&name).cloned().unwrap_or_default();
    files.sort_by_key(|file| file.path(db));
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_are_told_from_comparisons() {
        let words = words_in(
            "a.one = 1; a.#two\n= null!; a.no == b.nor; a.never += 1; x = (a.b) => 1; delete a!.é; get four() {}",
        );
        let mut written: Vec<&str> = words.written.iter().map(Name::as_str).collect();
        written.sort_unstable();
        assert_eq!(written, ["#two", "four", "one", "é"]);
        assert_eq!(words.forced, ["#two"]);
    }

    #[test]
    fn absent_values_are_seen_behind_casts_and_chains() {
        let words = words_in(
            "a.one = a.two =\n null; a.three = <any>(void 0); a.four = /** @type {T} */ (undefined);
             a.no = nullable; a.nor = b == null; five = null; never = 1;",
        );
        let mut cleared: Vec<&str> = words.cleared.iter().map(Name::as_str).collect();
        cleared.sort_unstable();
        assert_eq!(cleared, ["four", "one", "three", "two"]);
        assert!(words.cleared_variables.contains(&"five".into()) && !words.cleared_variables.contains(&"never".into()));
    }
}
