//! Lists of types that share their beginnings, so that a model holds one in a word.

use std::cell::RefCell;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A list in [`Chains`]. Equal lists have equal handles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Chain(u32);

impl Chain {
    pub const EMPTY: Chain = Chain(0);
}

#[derive(Clone, Copy)]
struct Link<T> {
    earlier: Chain,
    ty: T,
    length: u32,
}

pub struct Chains<T> {
    links: RefCell<Vec<Link<T>>>,
    handles: RefCell<FxHashMap<(Chain, T), Chain>>,
}

impl<T> Default for Chains<T> {
    fn default() -> Self {
        Chains { links: RefCell::default(), handles: RefCell::default() }
    }
}

impl<T: Copy + Eq + Hash> Chains<T> {
    /// The list with `ty` at its end, unless it ends so already.
    pub fn push(&self, earlier: Chain, ty: T) -> Chain {
        if self.link(earlier).is_some_and(|last| last.ty == ty) {
            return earlier;
        }
        *self.handles.borrow_mut().entry((earlier, ty)).or_insert_with(|| {
            let link = Link { earlier, ty, length: self.length(earlier) + 1 };
            let mut links = self.links.borrow_mut();
            links.push(link);
            Chain(links.len() as u32)
        })
    }

    /// The types of a list, the latest first.
    pub fn latest_first(&self, chain: Chain) -> impl Iterator<Item = T> {
        std::iter::successors(self.link(chain), |link| self.link(link.earlier)).map(|link| link.ty)
    }

    /// The beginning that the lists share.
    pub(crate) fn common(&self, chains: impl Iterator<Item = Chain>) -> Chain {
        let of_two = |mut left: Chain, mut right: Chain| {
            while left != right && left != Chain::EMPTY {
                let longer = if self.length(left) > self.length(right) { &mut left } else { &mut right };
                *longer = self.link(*longer).map_or(Chain::EMPTY, |link| link.earlier);
            }
            left
        };
        chains.reduce(of_two).unwrap_or_default()
    }

    /// The shared beginning, and then at most `most` of the latest types of each list.
    pub(crate) fn merged(&self, chains: impl Iterator<Item = Chain> + Clone, most: usize) -> Chain {
        let common = self.common(chains.clone());
        chains.fold(common, |all, chain| {
            let own = (self.length(chain) - self.length(common)) as usize;
            let types: Vec<T> = self.latest_first(chain).take(own.min(most)).collect();
            types.into_iter().rev().fold(all, |all, ty| self.push(all, ty))
        })
    }

    fn link(&self, chain: Chain) -> Option<Link<T>> {
        Some(self.links.borrow()[chain.0.checked_sub(1)? as usize])
    }

    fn length(&self, chain: Chain) -> u32 {
        self.link(chain).map_or(0, |link| link.length)
    }
}
