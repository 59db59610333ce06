//! The tables of answers, one for each topic.

use std::cell::RefCell;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Entry, Reads};
use crate::budget::Spent;
use crate::narrow::DiscriminantIndex;
use crate::relate::Comparison;
use crate::solver::Operation;
use crate::*;

const SHARDS: usize = 32;

type Own<K, V> = RefCell<FxHashMap<K, V>>;

/// A table for all threads. A shard that is full starts afresh, which bounds the memory.
pub(crate) struct Shared<K, V> {
    shards: [Shard<K, V>; SHARDS],
    most_in_shard: usize,
}

/// Aligned so that two threads on different shards share no cache line.
#[repr(align(64))]
struct Shard<K, V>(Mutex<HashTable<(K, V)>>);

impl<K: Hash + Eq, V: Clone> Shared<K, V> {
    /// A power of two for `slots` wastes none, since a hash table fills seven eighths of such a size.
    fn with_room(slots: usize) -> Self {
        Shared { shards: std::array::from_fn(|_| Shard(Mutex::default())), most_in_shard: slots / SHARDS / 8 * 7 }
    }

    fn shard(&self, hash: u64) -> &Mutex<HashTable<(K, V)>> {
        // The table itself goes by the lowest and the highest bits.
        &self.shards[(hash >> 32) as usize % SHARDS].0
    }

    #[inline]
    pub(super) fn get(&self, key: &K) -> Option<V> {
        let hash = FxBuildHasher.hash_one(key);
        self.shard(hash).lock().find(hash, |entry| entry.0 == *key).map(|entry| entry.1.clone())
    }

    pub(super) fn insert(&self, key: K, value: V) {
        let hash = FxBuildHasher.hash_one(&key);
        let mut table = self.shard(hash).lock();
        if table.len() >= self.most_in_shard {
            table.clear();
        }
        table.entry(hash, |entry| entry.0 == key, |entry| FxBuildHasher.hash_one(&entry.0)).insert((key, value));
    }
}

/// One sort of question whose answers are remembered.
pub(crate) trait Topic: Copy {
    type Key: Hash + Eq + Clone;
    type Value: Clone;

    fn own(tables: &OwnTables) -> &Own<Self::Key, Entry<Self::Value>>;
    fn shared(tables: &SharedTables) -> &Shared<Self::Key, (Self::Value, Reads, Spent)>;
    /// The answer past the budget.
    fn refusal(key: &Self::Key) -> Self::Value;
}

macro_rules! topics {
    ($($topic:ident in $field:ident[$slots:expr]: $key:ty => $value:ty, $refusal:expr,)*) => {
        pub(crate) mod topic {
            $(#[derive(Clone, Copy)] pub(crate) struct $topic;)*
        }

        $(impl Topic for topic::$topic {
            type Key = $key;
            type Value = $value;

            fn own(tables: &OwnTables) -> &Own<$key, Entry<$value>> {
                &tables.$field
            }

            fn shared(tables: &SharedTables) -> &Shared<$key, ($value, Reads, Spent)> {
                &tables.$field
            }

            fn refusal(key: &$key) -> $value {
                let refusal: fn(&$key) -> $value = $refusal;
                refusal(key)
            }
        })*

        #[derive(Default)]
        pub(crate) struct OwnTables {
            pub(super) resolved: Own<(u64, Aspect), Answer>,
            /// The same for what is typed by its context.
            pub(super) contextual: Own<(u64, Aspect), Answer>,
            $($field: Own<$key, Entry<$value>>,)*
        }

        pub(crate) struct SharedTables {
            pub(super) resolved: Shared<(u64, Aspect), Type>,
            $($field: Shared<$key, ($value, Reads, Spent)>,)*
        }

        impl Default for SharedTables {
            fn default() -> Self {
                SharedTables { resolved: Shared::with_room(1 << 19), $($field: Shared::with_room($slots),)* }
            }
        }
    };
}

const REFUSED: Type = Type::unresolved(Reason::Budget);

topics! {
    Derived in derived[1 << 17]: (Operation, Type) => Type, |_| REFUSED,
    Instantiated in instantiated[1 << 19]: (Type, Mapper) => Type, |_| REFUSED,
    Members in members[1 << 15]: Type => crate::Members, |_| crate::members::partial(),
    Property in properties[1 << 17]: (Type, Key) => Option<Property>,
        |key| Some(Property::new(key.1, REFUSED, PropertyFlags::empty())),
    Related in related[1 << 18]: (Type, Type, Comparison) => Verdict, |_| Verdict::Undecided,
    Discriminants in discriminants[1 << 12]: (Type, Key) => Option<Arc<DiscriminantIndex>>, |_| None,
    IsDiscriminant in is_discriminant[1 << 15]: (Type, Key) => bool, |_| true,
    Variance in variances[1 << 15]: VarianceQuestion => Option<crate::Variance>, |_| None,
    Intersection in intersections[1 << 15]: SmallVec<[Type; 4]> => Type, |_| REFUSED,
}

impl OwnTables {
    /// The shares are those of typical code.
    pub(crate) fn reserve(&self, expressions: usize) {
        self.resolved.borrow_mut().reserve(expressions / 2);
        self.instantiated.borrow_mut().reserve(expressions / 2);
        self.related.borrow_mut().reserve(expressions / 8);
        self.properties.borrow_mut().reserve(expressions / 8);
        self.members.borrow_mut().reserve(expressions / 8);
        self.derived.borrow_mut().reserve(expressions / 8);
    }

    pub(crate) fn forget_relations(&self) {
        self.related.borrow_mut().clear();
    }

    pub(crate) fn forget_contextual(&self) {
        let stands = |ty: Type| !ty.has(Marks::CONTEXTUAL);
        self.contextual.borrow_mut().clear();
        self.derived.borrow_mut().retain(|key, _| stands(key.1));
        self.instantiated.borrow_mut().retain(|key, _| stands(key.0) && stands(key.1.0));
        self.members.borrow_mut().retain(|key, _| stands(*key));
        self.properties.borrow_mut().retain(|key, _| stands(key.0));
        self.related.borrow_mut().retain(|key, _| stands(key.0) && stands(key.1));
    }
}
