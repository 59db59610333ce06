//! The interner, shared by all threads. Nothing is removed from it until it is dropped.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use parking_lot::{Mutex, MutexGuard};
use rustc_hash::FxBuildHasher;

use super::{Kind, Marks, Reason, Type};

const SHARDS: usize = 64;
const CONSTANTS: usize = Type::CONSTANTS.len() + Reason::ALL.len();

pub struct TypeStore {
    entries: boxcar::Vec<Entry>,
    shards: [Shard; SHARDS],
}

struct Entry {
    kind: Kind,
    depth: u32,
}

/// Aligned so that two threads on different shards share no cache line.
#[derive(Default)]
#[repr(align(64))]
struct Shard(Mutex<HashTable<Type>>);

impl Default for TypeStore {
    fn default() -> Self {
        let store = TypeStore { entries: boxcar::Vec::new(), shards: std::array::from_fn(|_| Shard::default()) };
        let constants = Type::CONSTANTS.iter().map(|&constant| (constant, Kind::of_constant(constant)));
        for (ty, kind) in
            constants.chain(Reason::ALL.map(|reason| (Type::unresolved(reason), Kind::Unresolved(reason))))
        {
            let hash = hash_of(&kind);
            store.shard(hash).lock().insert_unique(spread(hash), ty, |&ty| spread(hash_of(store.kind(ty))));
            store.entries.push(Entry { kind, depth: 0 });
        }
        store
    }
}

impl TypeStore {
    pub fn kind(&self, ty: Type) -> &Kind {
        &self.entries[ty.index()].kind
    }

    /// How deeply the type's parts are nested.
    pub(crate) fn depth(&self, ty: Type) -> u32 {
        self.entries[ty.index()].depth
    }

    /// How many types and parts are held.
    pub fn count(&self) -> usize {
        self.entries.count()
    }

    /// An order that is the same whatever was interned first. The sorts of type come in the order of [`super::Tags`].
    #[inline]
    pub fn compare(&self, left: Type, right: Type) -> Ordering {
        match left.rank().cmp(&right.rank()) {
            Ordering::Equal if left != right => self.break_tie(left, right),
            order => order,
        }
    }

    #[cold]
    fn break_tie(&self, left: Type, right: Type) -> Ordering {
        let parts = |ty| {
            let mut parts = Vec::new();
            self.kind(ty).for_each_part(|part| parts.push(part));
            parts
        };
        // Equal in all of their hashes, they most likely hold parts that are tied in turn.
        let by_parts = || {
            let differing = parts(left).into_iter().zip(parts(right)).find(|(own, other)| own != other);
            differing
                .map_or(left.index().cmp(&right.index()), |(own, other)| crate::with_stack(|| self.compare(own, other)))
        };
        hash_of(self.kind(left)).cmp(&hash_of(self.kind(right))).then_with(by_parts)
    }

    pub fn sort(&self, types: &mut [Type]) {
        types.sort_unstable_by(|&left, &right| self.compare(left, right));
    }

    /// Searches types that [`Self::sort`] has ordered.
    #[inline]
    pub(crate) fn is_among(sorted: &[Type], ty: Type) -> bool {
        let first = sorted.partition_point(|other| other.rank() < ty.rank());
        sorted[first..].iter().take_while(|other| other.rank() == ty.rank()).any(|&other| other == ty)
    }

    pub(crate) fn intern(&self, kind: Kind) -> Type {
        let hash = hash_of(&kind);
        let table = self.shard(hash).lock();
        match self.find(&table, hash, |other| *other == kind) {
            Some(found) => found,
            None => self.insert(table, hash, kind),
        }
    }

    /// Allocates only if the list is new.
    pub(crate) fn intern_list(&self, types: &[Type]) -> Type {
        let hash = FxBuildHasher.hash_one(types);
        let table = self.shard(hash).lock();
        let found = self.find(&table, hash, |other| matches!(other, Kind::List(own) if **own == *types));
        found.unwrap_or_else(|| self.insert(table, hash, Kind::List(types.into())))
    }

    pub(crate) fn intern_mapper(&self, pairs: &[(Type, Type)]) -> Type {
        let hash = FxBuildHasher.hash_one(pairs);
        let table = self.shard(hash).lock();
        let found = self.find(&table, hash, |other| matches!(other, Kind::Mapper(own) if **own == *pairs));
        found.unwrap_or_else(|| self.insert(table, hash, Kind::Mapper(pairs.into())))
    }

    fn find(&self, table: &HashTable<Type>, hash: u64, is_same: impl Fn(&Kind) -> bool) -> Option<Type> {
        // A constant's handle has no hash in it.
        let may_be = |ty: Type| ty.hash_bits() == hash & Type::HASH_MASK || ty.index() < CONSTANTS;
        table.find(spread(hash), |&ty| may_be(ty) && is_same(self.kind(ty))).copied()
    }

    fn insert(&self, mut table: MutexGuard<HashTable<Type>>, hash: u64, kind: Kind) -> Type {
        if self.entries.count() + SHARDS >= Type::MAX_INDEX {
            return Type::unresolved(Reason::Budget);
        }
        let (mut inner_marks, mut depth) = (Marks::empty(), 0);
        kind.for_each_part(|part| {
            inner_marks |= part.marks();
            depth = depth.max(self.depth(part) + 1);
        });
        let (tag, marks) = (kind.tag(), kind.own_marks() | (inner_marks & kind.inherited_marks()));
        let ty = Type::pack(tag, hash, marks, self.entries.push(Entry { kind, depth }) as u32);
        table.insert_unique(spread(hash), ty, |&ty| {
            spread(if ty.index() < CONSTANTS { hash_of(self.kind(ty)) } else { ty.hash_bits() })
        });
        ty
    }

    fn shard(&self, hash: u64) -> &Mutex<HashTable<Type>> {
        &self.shards[(hash >> 40) as usize % SHARDS].0
    }
}

fn hash_of(kind: &Kind) -> u64 {
    match kind {
        Kind::List(types) => FxBuildHasher.hash_one(&**types),
        Kind::Mapper(pairs) => FxBuildHasher.hash_one(&**pairs),
        _ => FxBuildHasher.hash_one(kind),
    }
}

/// A table's hash, from the bits that a handle keeps. So a table holds handles alone, and grows with no lookup.
fn spread(hash: u64) -> u64 {
    (hash & Type::HASH_MASK).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32) ^ (hash & Type::HASH_MASK) << 38
}
