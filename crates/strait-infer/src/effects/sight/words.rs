//! Which files assign to a property, going by their text, so that none has to be lowered to be ruled out.
//!
//! It sees `.name =`, `delete a.name` and `get name(`. A word in a comment or a string only costs a closer look.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::{Db, File, FileRole, Program};
use strait_hir::Name;

#[derive(Debug, Default, PartialEq, Eq)]
struct Words {
    written: FxHashSet<Name>,
    forced: Vec<Name>,
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '#')
}

/// The `name` of a text that ends in `.name`.
fn last_member(text: &str) -> Option<Name> {
    let before = text.trim_end_matches(is_in_name);
    (before.ends_with('.') && before.len() < text.len()).then(|| text[before.len()..].into())
}

fn words_in(text: &str) -> Words {
    let mut words = Words::default();
    for (at, _) in text.match_indices('=') {
        let value = &text[at + 1..];
        let Some(name) = (!value.starts_with(['=', '>'])).then(|| last_member(text[..at].trim_end())).flatten() else {
            continue;
        };
        words.written.insert(name);
        let absent = ["undefined", "null"].into_iter().find_map(|word| value.trim_start().strip_prefix(word));
        if absent.is_some_and(|rest| rest.starts_with('!') || rest.starts_with(" as ")) && !words.forced.contains(&name)
        {
            words.forced.push(name);
        }
    }
    let leading = |from: usize, is_part: fn(char) -> bool| {
        let rest = &text[from..];
        rest.split_at(rest.len() - rest.trim_start_matches(is_part).len())
    };
    for (at, word) in text.match_indices("delete ") {
        words.written.extend(last_member(leading(at + word.len(), |it| is_in_name(it) || ".!".contains(it)).0));
    }
    for (at, word) in text.match_indices("get ") {
        let (name, rest) = leading(at + word.len(), is_in_name);
        words.written.extend(rest.starts_with("()").then(|| Name::from(name)));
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
}
