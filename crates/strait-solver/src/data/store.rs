//! The interner, shared by all threads. Nothing is removed from it until it is dropped.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use parking_lot::Mutex;
use rustc_hash::FxBuildHasher;

use super::{Kind, Marks, Reason, Type};

const SHARDS: usize = 64;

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
struct Shard(Mutex<HashTable<(u64, Type)>>);

impl Default for TypeStore {
    fn default() -> Self {
        let store = TypeStore { entries: boxcar::Vec::new(), shards: std::array::from_fn(|_| Shard::default()) };
        let constants = Type::CONSTANTS.iter().map(|&constant| (constant, Kind::of_constant(constant)));
        for (ty, kind) in
            constants.chain(Reason::ALL.map(|reason| (Type::unresolved(reason), Kind::Unresolved(reason))))
        {
            let hash = FxBuildHasher.hash_one(&kind);
            store.shard(hash).lock().insert_unique(hash, (hash, ty), |entry| entry.0);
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

    pub(crate) fn intern(&self, kind: Kind) -> Type {
        let hash = FxBuildHasher.hash_one(&kind);
        let mut table = self.shard(hash).lock();
        if let Some(&(_, found)) = table.find(hash, |&(other, ty)| other == hash && *self.kind(ty) == kind) {
            return found;
        }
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
        table.insert_unique(hash, (hash, ty), |entry| entry.0);
        ty
    }

    fn shard(&self, hash: u64) -> &Mutex<HashTable<(u64, Type)>> {
        &self.shards[(hash >> 40) as usize % SHARDS].0
    }
}
