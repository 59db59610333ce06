//! Conditions that are kept in a constant at the top level, and tested in a function.
//!
//! After `const hasStore = store !== undefined`, the test `if (hasStore)` narrows the constant `store` in any function
//! of the file. That function is another unit, so it asks for the answer rather than reading the condition.

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_flow::{Path, PathId};
use strait_hir::{DeclaratorKind, Expr, ExprId, Name, Node, Pat, UnitId, UnitKind, unit};
use strait_solver::{Type, with_stack};

use super::Subject;
use crate::Profile;
use crate::ask::{Asker, Reply};
use crate::checker::Checker;

impl Checker<'_> {
    fn top_level_unit(&self) -> Option<UnitId> {
        std::iter::successors(self.id.parent(self.db), |unit| unit.parent(self.db))
            .find(|unit| unit.kind(self.db) != UnitKind::Class)
    }

    /// The constants that hold a condition on a variable of the top level, as far as this unit tests them.
    pub(in crate::checker) fn outer_aliases(&self, path: PathId) -> Vec<PathId> {
        let graph = self.graph();
        let (Path::Free(name), Some(outer)) = (graph.paths.get(path), self.top_level_unit()) else { return Vec::new() };
        let aliases = aliases_of(self.db, outer, name).iter().filter_map(|&alias| graph.paths.find(Path::Free(alias)));
        aliases.filter(|&alias| graph.is_tested(alias)).collect()
    }

    pub(super) fn narrow_by_outer_alias(&self, subject: &Subject, ty: Type, test: ExprId, sense: bool) -> Option<Type> {
        let paths = &self.graph().paths;
        let (Path::Free(name), Path::Free(alias)) = (paths.get(subject.path), paths.get(paths.of(test)?)) else {
            return None;
        };
        let outer = self.top_level_unit().filter(|&outer| aliases_of(self.db, outer, name).contains(&alias))?;
        self.asker.take(narrowed_by_alias(self.db, outer, [name, alias], [subject.declared, ty], sense))
    }
}

#[salsa::tracked(returns(copy), cycle_result = |_, _, _, _, _, _| Reply::in_cycle(None))]
fn narrowed_by_alias(db: &dyn Db, id: UnitId, names: [Name; 2], types: [Type; 2], sense: bool) -> Reply<Option<Type>> {
    Asker::replying(db, id.rank(db), |asker| {
        Checker::working_for(asker, id, Profile::Default, |checker| narrow_by_alias(checker, names, types, sense))
    })
}

fn narrow_by_alias(
    checker: &Checker,
    [name, alias]: [Name; 2],
    [declared, current]: [Type; 2],
    sense: bool,
) -> Option<Type> {
    let path = checker.graph().paths.find(Path::Local(checker.unit.top_level_binding(name)?))?;
    let condition =
        checker.unit[checker.declarator_of(checker.variable_pat(checker.unit.top_level_binding(alias)?)?)?].init?;
    checker
        .is_constant_path(path)
        .then(|| with_stack(|| checker.narrow_by_test(&Subject::assigned(path, declared), current, condition, sense)))
}

#[salsa::tracked(returns(deref))]
fn aliases_of(db: &dyn Db, id: UnitId, name: Name) -> Vec<Name> {
    aliases_in(db, id).get(&name).cloned().unwrap_or_default()
}

/// For each name, the top-level constants whose initialiser looks like a condition and mentions it.
#[salsa::tracked]
fn aliases_in(db: &dyn Db, id: UnitId) -> FxHashMap<Name, Vec<Name>> {
    let (unit, mut aliases) = (unit(db, id), FxHashMap::<Name, Vec<Name>>::default());
    for declarator in unit.declarators.values().filter(|it| it.kind == DeclaratorKind::Const && it.ty.is_none()) {
        let (&Pat::Name { name: alias, binding }, Some(init)) = (&unit[declarator.pat], declarator.init) else {
            continue;
        };
        let mut pending: Vec<ExprId> =
            (unit.top_level_binding(alias) == Some(binding)).then_some(init).into_iter().collect();
        while let Some(expr) = pending.pop() {
            match unit[expr] {
                Expr::Ident(ident) if ident.binding.is_some() && expr != init => {
                    aliases.entry(ident.name).or_default().push(alias)
                }
                Expr::Binary { .. }
                | Expr::Logical { .. }
                | Expr::Unary { .. }
                | Expr::Property { .. }
                | Expr::Call(_) => {
                    unit.for_each_child(expr.into(), &mut |child| {
                        pending.extend(if let Node::Expr(child) = child { Some(child) } else { None })
                    });
                }
                _ => {}
            }
        }
    }
    aliases
}
