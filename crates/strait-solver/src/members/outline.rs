//! The members of a large mapped type, without a table for each of its instances.
//!
//! `{ [K in keyof Commands]: Method<K, Replies> }` has the same keys and modifiers whatever `Replies` is. Its *outline*
//! is the instance with only the arguments that those depend on, and its table serves for all.

use crate::solver::{Operation, Types};
use crate::*;

/// A smaller table is made sooner than it is shared.
const LEAST_KEYS: usize = 32;

impl Solver<'_> {
    /// The keys, flags, signatures and index signatures of a type. The types of its properties mean nothing.
    pub(crate) fn listed(&self, ty: Type) -> Members {
        self.members(self.outline(ty))
    }

    pub(super) fn mapped_property(&self, ty: Type, key: Key) -> Option<Property> {
        let outline = self.outline(ty);
        let property = *self.members(outline).property(key)?;
        let Some(view) = self.mapped_view(ty).filter(|_| outline != ty) else { return Some(property) };
        Some(Property { mapper: self.mapper_for(&view, self.instantiate(view.param, property.mapper)), ..property })
    }

    /// The type itself unless it is a large mapped one.
    pub(crate) fn outline(&self, ty: Type) -> Type {
        let Kind::Mapped { decl, mapper } = *self.kind(ty) else { return ty };
        self.derive(Operation::Outline, ty, ty, || {
            let Some(view) = self.mapped_view(ty) else { return ty };
            let declared = self.intern(Kind::Mapped { decl, mapper: Mapper::EMPTY });
            let of_keys = self.items(List(self.derive(Operation::KeyParams, declared, Type::EMPTY_LIST, || {
                let parts = [view.keys].into_iter().chain(view.source).chain(view.rename);
                self.list(&parts.flat_map(|part| self.params_in(self.force(part))).collect::<Types>()).0
            })));
            if self.captured(mapper).all(|pair| of_keys.contains(&pair.0)) || self.count_of_keys(&view) < LEAST_KEYS {
                return ty;
            }
            let mapper = self.mapper_of(self.captured(mapper).filter(|pair| of_keys.contains(&pair.0)));
            Some(self.intern(Kind::Mapped { decl, mapper }))
                .filter(|&it| self.members(it).indexes.is_empty())
                .unwrap_or(ty)
        })
    }
}
