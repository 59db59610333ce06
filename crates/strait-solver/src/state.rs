//! The work in progress and the answers of one run of the solver.
//!
//! An answer is *pure* if it rests on nothing but finished declarations: no cycle was cut, no budget reached, nothing
//! assumed, and the host worked nothing out in place. Pure answers may go into a memo that outlives the run.

use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::narrow::DiscriminantIndex;
use crate::relate::RelationStack;
use crate::solver::Operation;
use crate::*;

#[derive(Default)]
pub struct State {
    own: Memo,
    shared: Option<Rc<Memo>>,
    purity: Cell<Purity>,
    pub(crate) depth: Cell<u32>,
    pub(crate) instantiations: Cell<u32>,
    pub(crate) relations: RelationStack,
    pub(crate) active: RefCell<Vec<(Operation, Type)>>,
}

/// Counts what makes an answer impure. One is pure if these stand still while it is worked out.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Purity {
    taints: u32,
    assumptions: u32,
}

type Table<K, V> = RefCell<FxHashMap<K, V>>;

/// Picks one table of a memo.
pub(crate) trait Pick<K, V>: Fn(&Memo) -> &Table<K, V> + Copy {}
impl<K, V, F: Fn(&Memo) -> &Table<K, V> + Copy> Pick<K, V> for F {}

#[derive(Default)]
pub struct Memo {
    pub(crate) resolved: Table<(u64, Aspect), Type>,
    /// The same for what is typed by its context, which is never shared.
    pub(crate) contextual: Table<(u64, Aspect), Type>,
    pub(crate) derived: Table<(Operation, Type), Type>,
    pub(crate) instantiated: Table<(Type, Mapper), Type>,
    pub(crate) members: Table<Type, Members>,
    pub(crate) properties: Table<(Type, Key), Option<Property>>,
    pub(crate) related: Table<(Type, Type, u8), Verdict>,
    pub(crate) discriminants: Table<(Type, Key), Option<Arc<DiscriminantIndex>>>,
    pub(crate) is_discriminant: Table<(Type, Key), bool>,
    pub(crate) intersections: Table<SmallVec<[Type; 4]>, Type>,
}

impl Memo {
    /// A rough measure of the memory held, in entries.
    pub fn size(&self) -> usize {
        const SHAPE_WEIGHT: usize = 16;
        self.instantiated.borrow().len()
            + self.related.borrow().len()
            + 3 * self.properties.borrow().len()
            + SHAPE_WEIGHT * self.members.borrow().len()
    }
}

impl State {
    /// A state that takes pure answers from `shared`, and adds its own to it.
    pub fn sharing(shared: Rc<Memo>) -> State {
        State { shared: Some(shared), ..State::default() }
    }

    /// Notes that what is being worked out may come out differently in another run.
    pub fn taint(&self) {
        let purity = self.purity.get();
        self.purity.set(Purity { taints: purity.taints.wrapping_add(1), ..purity });
    }

    /// Runs `work` as if no operation were under way, for a host that has to catch up on something unrelated.
    pub fn afresh<R>(&self, work: impl FnOnce() -> R) -> R {
        let (active, relations) = (self.active.take(), RelationStack::default());
        self.relations.swap(&relations);
        let result = work();
        self.relations.swap(&relations);
        self.active.replace(active);
        result
    }

    pub(crate) fn note_assumption(&self) {
        let purity = self.purity.get();
        self.purity.set(Purity { assumptions: purity.assumptions.wrapping_add(1), ..purity });
    }

    /// The assumptions made since `start` have held.
    pub(crate) fn discharge(&self, start: Purity) {
        self.purity.set(Purity { assumptions: start.assumptions, ..self.purity.get() });
    }

    pub(crate) fn purity(&self) -> Purity {
        self.purity.get()
    }

    #[inline]
    pub(crate) fn recall<K: Hash + Eq, V: Clone>(&self, table: impl Pick<K, V>, key: &K) -> Option<V> {
        self.recall_own(table, key).or_else(|| table(self.shared.as_ref()?).borrow().get(key).cloned())
    }

    #[inline]
    pub(crate) fn recall_own<K: Hash + Eq, V: Clone>(&self, table: impl Pick<K, V>, key: &K) -> Option<V> {
        table(&self.own).borrow().get(key).cloned().inspect(|_| self.taint())
    }

    /// Remembers an answer whose working out began at `start`.
    pub(crate) fn keep<K: Hash + Eq, V>(&self, table: impl Pick<K, V>, key: K, value: V, start: Purity) {
        let memo = self.shared.as_deref().filter(|_| self.purity.get() == start).unwrap_or(&self.own);
        table(memo).borrow_mut().insert(key, value);
    }

    #[inline]
    pub(crate) fn get_or<K: Hash + Eq, V: Clone>(
        &self,
        table: impl Pick<K, V>,
        key: K,
        compute: impl FnOnce() -> V,
    ) -> V {
        self.recall(table, &key).unwrap_or_else(|| {
            let (start, value) = (self.purity(), compute());
            self.keep(table, key, value.clone(), start);
            value
        })
    }

    pub(crate) fn forget_relations(&self) {
        self.own.related.borrow_mut().clear();
    }

    /// Forgets what was learnt about contextually typed declarations, because the host will answer differently.
    pub fn forget_contextual(&self) {
        let (memo, stands) = (&self.own, |ty: Type| !ty.has(Marks::CONTEXTUAL));
        memo.contextual.borrow_mut().clear();
        memo.derived.borrow_mut().retain(|key, _| stands(key.1));
        memo.instantiated.borrow_mut().retain(|key, _| stands(key.0) && stands(key.1.0));
        memo.members.borrow_mut().retain(|key, _| stands(*key));
        memo.properties.borrow_mut().retain(|key, _| stands(key.0));
        memo.related.borrow_mut().retain(|key, _| stands(key.0) && stands(key.1));
    }
}
