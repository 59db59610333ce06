//! Svelte's `$:` statements. They run after the rest of the script, each after those that write what it reads.

use la_arena::Idx;
use rustc_hash::FxHashMap;

use super::{Lowerer, next_id};
use crate::*;

impl Lowerer<'_> {
    /// Puts an instance's statements in the order in which they run. Returns the names that only a `$: name = value`
    /// declares, each of which gets a `var` at the top.
    pub(super) fn schedule_reactions(&mut self, body: &mut Vec<StmtId>) -> Vec<Name> {
        let is_reaction =
            |stmt: &mut StmtId| matches!(self.unit[*stmt].kind, StmtKind::Labeled { label, .. } if label == "$");
        let reactions: Vec<_> = body.extract_if(.., is_reaction).collect();
        let (mut declarations, mut names) = (Vec::new(), Vec::new());
        for (target, name) in reactions.iter().flat_map(|&it| self.outright_targets(it)).collect::<Vec<_>>() {
            // `$name` is the value of a store.
            if !name.starts_with('$') && !self.is_bound(name) {
                declarations.push(self.declare_at(target, name));
                names.push(name);
            }
        }
        body.splice(..0, declarations);
        body.extend(self.in_order_of_need(&reactions));
        names
    }

    fn outright_targets(&self, reaction: StmtId) -> Vec<(ExprId, Name)> {
        let mut found = Vec::new();
        if let StmtKind::Labeled { body, .. } = self.unit[reaction].kind
            && let StmtKind::Expr(expr) = self.unit[body].kind
            && let Expr::Assign { target, .. } = self.unit[expr]
        {
            // Those inside are the defaults of a pattern.
            let inner =
                (self.unit[body].exprs.start..target.into_raw().into_u32()).map(|raw| Idx::from_raw(raw.into()));
            let targets = inner.filter_map(|expr| self.target_of(expr)).chain([target]).collect();
            self.unit.for_each_name_in_targets(targets, &mut |expr, ident| found.push((expr, ident.name)));
        }
        found.sort_by_key(|&(expr, _)| expr);
        found
    }

    fn target_of(&self, expr: ExprId) -> Option<ExprId> {
        match self.unit[expr] {
            Expr::Assign { target, .. } | Expr::Update(target, _) => Some(target),
            _ => None,
        }
    }

    fn declare_at(&mut self, target: ExprId, name: Name) -> StmtId {
        let (span, end) = (self.span_of(target.into()), self.expr_count());
        let declarator = next_id(&self.unit.declarators);
        let pat = self.name_pattern(name, self.here(), span);
        let (kind, modifiers, decorators) = (DeclaratorKind::Var, Modifiers::empty(), Box::default());
        self.add_declarator(
            Declarator { kind, pat, ty: None, init: None, modifiers, decorators, exprs: end..end },
            span,
        );
        self.add_stmt(StmtKind::Variables([declarator].into()), end, span)
    }

    /// Otherwise, and in a cycle, they keep the order of the text.
    fn in_order_of_need(&self, reactions: &[StmtId]) -> Vec<StmtId> {
        let exprs = |index: usize| self.unit[reactions[index]].exprs.clone().map(|raw| ExprId::from_raw(raw.into()));
        let owner = |&expr: &ExprId| match self.unit[expr] {
            Expr::Property { object, .. } | Expr::Element { object, .. } => Some(object),
            _ => None,
        };
        let mut writers = FxHashMap::<Name, Vec<usize>>::default();
        for index in 0..reactions.len() {
            let roots = exprs(index).filter_map(|expr| std::iter::successors(self.target_of(expr), owner).last());
            let note = &mut |_, ident: Ident| writers.entry(ident.name).or_default().push(index);
            self.unit.for_each_name_in_targets(roots.collect(), note);
        }
        let (mut order, mut is_seen) = (Vec::new(), vec![false; reactions.len()]);
        let mut pending: Vec<_> = (0..reactions.len()).rev().map(Visit::Enter).collect();
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Leave(index) => order.push(reactions[index]),
                Visit::Enter(index) if !std::mem::replace(&mut is_seen[index], true) => {
                    let name = |expr: ExprId| if let Expr::Ident(it) = self.unit[expr] { Some(it.name) } else { None };
                    let mut needed: Vec<usize> = Vec::new();
                    for name in exprs(index).filter_map(name) {
                        // Of two that write one name, the later has the last word.
                        let all = writers.get(&name).map_or(&[][..], |all| all);
                        needed.extend(
                            all.iter().filter(|_| all.binary_search(&index).is_err()).filter(|&&it| !is_seen[it]),
                        );
                    }
                    pending.push(Visit::Leave(index));
                    pending.extend(needed.into_iter().rev().map(Visit::Enter));
                }
                Visit::Enter(_) => {}
            }
        }
        order
    }
}

enum Visit {
    Enter(usize),
    Leave(usize),
}
