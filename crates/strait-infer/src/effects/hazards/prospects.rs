//! Whether a variable or a property can lose anything at all. Most cannot, and then none of its uses is followed.

use std::cell::OnceCell;

use strait_hir::{Expr, ExprId};
use strait_solver::{Tags, Type};

use crate::effects::Effects;
use crate::effects::conduct::CLEARED_OUTSIDE;
use crate::effects::sight::{is_property_cleared, is_variable_cleared, is_written_in};

/// With more uses than this, the type is cheaper than the searches that it may spare.
const FEW_USES: usize = 4;

/// What its text does not tell is left to its declared type, which is worked out once a search has found a guard.
pub(super) struct Prospects {
    is_cleared: bool,
    declared: OnceCell<Type>,
}

impl Prospects {
    pub(super) fn of(effects: &Effects, read: ExprId, uses: usize) -> Prospects {
        let (db, file) = (effects.db, effects.id.file(effects.db));
        let is_cleared = match effects.unit[read] {
            Expr::Ident(ident) => is_variable_cleared(db, file, ident.name),
            Expr::Property { name, .. } => {
                is_property_cleared(db, name, ())
                    || CLEARED_OUTSIDE.iter().any(|row| name == row.property)
                    // A file that is no source of the project is not in its index.
                    || file.role(db) != strait_db::FileRole::Source && is_written_in(db, file, name)
            }
            _ => true,
        };
        let prospects = Prospects { is_cleared, declared: OnceCell::new() };
        if uses > FEW_USES {
            prospects.settle(effects, read);
        }
        prospects
    }

    pub(super) fn settle(&self, effects: &Effects, read: ExprId) {
        let declared =
            || effects.declared_type(read).map_or(Type::ANY, |it| effects.solver().base_constraint_or_self(it));
        self.declared.get_or_init(declared);
    }

    pub(super) fn may_become_absent(&self, effects: &Effects) -> bool {
        let admits_it = |&ty: &Type| ty.is_any_like() || ty == Type::AUTO || effects.is_nullable(ty);
        self.is_cleared || self.declared.get().is_none_or(admits_it)
    }

    pub(super) fn may_change_variant(&self, effects: &Effects) -> bool {
        self.declared.get().is_none_or(|&ty| effects.solver().without(ty, Tags::NULLISH).is(Tags::UNION))
    }
}
