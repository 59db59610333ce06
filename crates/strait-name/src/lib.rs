//! Internal to strait, with no stable API: interned strings.
//!
//! The interners on crates.io either take a lock to read a string, or reserve more memory at the start than the
//! names of a large project need.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Deref;
use std::{fmt, ptr};

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

const SHARDS: usize = 64;

static NAMES: [Mutex<HashTable<Name>>; SHARDS] = [const { Mutex::new(HashTable::new()) }; SHARDS];
static EMPTY: Entry = Entry { hash: 0, text: "" };

thread_local! {
    /// Most names come again soon, and are then found with no lock.
    static RECENT: [Cell<Name>; 1024] = const { [const { Cell::new(Name(&EMPTY)) }; 1024] };
}

/// A string that is one word long, compares by address and lives until the process ends.
///
/// Its order and its hash are those of its text, so neither depends on what was interned first.
#[derive(Clone, Copy)]
pub struct Name(&'static Entry);

struct Entry {
    hash: u64,
    text: &'static str,
}

impl Name {
    #[inline]
    pub fn as_str(&self) -> &'static str {
        self.0.text
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        if text.is_empty() {
            return Name::default();
        }
        let hash = FxBuildHasher.hash_one(text.as_bytes());
        RECENT.with(|recent| {
            let slot = &recent[hash as usize % recent.len()];
            if slot.get().0.hash != hash || slot.get() != text {
                slot.set(intern(text, hash));
            }
            slot.get()
        })
    }
}

fn intern(text: &str, hash: u64) -> Name {
    // The table itself goes by the lowest and the highest bits.
    let mut shard = NAMES[(hash >> 32) as usize % SHARDS].lock();
    let leak = || Name(Box::leak(Box::new(Entry { hash, text: Box::leak(text.into()) })));
    *shard.entry(hash, |name| name.0.hash == hash && *name == text, |name| name.0.hash).or_insert_with(leak).get()
}

impl From<&String> for Name {
    fn from(text: &String) -> Name {
        Name::from(text.as_str())
    }
}

impl From<String> for Name {
    fn from(text: String) -> Name {
        Name::from(text.as_str())
    }
}

impl Default for Name {
    fn default() -> Name {
        Name(&EMPTY)
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Name) -> bool {
        ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl PartialEq<&str> for Name {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Name {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::Name;

    #[test]
    fn equal_texts_are_one_name_on_any_thread() {
        let intern = || (0..5000).map(|n| Name::from(format!("name{n}"))).collect::<Vec<_>>();
        let [first, second] = [(); 2].map(|()| std::thread::spawn(intern)).map(|thread| thread.join().unwrap());
        assert_eq!(first, second);
        assert_ne!(first[1], first[2]);
        assert_eq!(first[42], "name42");
        assert_eq!(Name::from(""), Name::default());
    }

    #[test]
    fn names_are_ordered_by_text() {
        let (late, early) = (Name::from("z"), Name::from("a"));
        assert!(early < late);
    }
}
