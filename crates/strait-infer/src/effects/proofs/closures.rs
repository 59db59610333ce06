//! Narrowings that hold inside a function which runs later: nothing ever undoes them, or it is only used past them.

use rustc_hash::{FxHashMap, FxHashSet};
use strait_db::Db;
use strait_flow::{Container, Domain, Entry, FlowId, FlowKind, Path};
use strait_hir::{
    BindingId, Decl, DeclaratorKind, Expr, ExprId, FunctionId, FunctionKind, Name, Node, UnitId, UnitKind, unit,
};
use strait_solver::Type;

use crate::checker::{Inference, Narrowing, Subject, Syntax};
use crate::effects::Effects;

/// A function with more uses than this is not looked into.
const MAX_USES: usize = 32;

impl Effects<'_, '_> {
    pub(crate) fn entry_of_later(&self, narrowing: &Narrowing, function: FunctionId) -> Option<Entry<Type>> {
        let (graph, subject) = (self.graph(), narrowing.subject);
        let FlowKind::Start { outer: Some(made), .. } = *graph.kind(graph.function(function)?.entry) else {
            return None;
        };
        let read = graph.paths.first_use(subject.path).filter(|_| graph.is_mentioned(subject.path))?;
        let root = graph.paths.with_prefixes(subject.path).last()?;
        let sees_path = match graph.paths.get(root) {
            Path::This => self.unit[function].kind == FunctionKind::Arrow,
            Path::Local(binding) => {
                self.variable_pat(binding).is_some_and(|pat| self.ancestors(pat).all(|it| it != function.into()))
            }
            other => matches!(other, Path::Free(_)),
        };
        if !sees_path || !self.keys_in(subject.path).is_empty() || matches!(self.unit[read], Expr::Element { .. }) {
            return None;
        }
        let places = if self.is_closure(function) { vec![made] } else { self.uses_of_declaration(function)? };
        let models: Vec<_> = places.iter().map(|&place| self.model_at(subject, place)).collect();
        let model = narrowing.join(&models);
        let is_narrowed =
            model.ty != subject.initial && model.ty != subject.declared && !model.ty.is_never() && !places.is_empty();
        let is_written_later =
            |&write: &FlowId| places.iter().any(|&place| graph.may_precede(place, write) && place != write);
        let is_declaration =
            |&&write: &&FlowId| matches!(graph.kind(write), FlowKind::Assign(strait_flow::Target::Pat(_)));
        let is_lasting = || {
            let mut writes = graph
                .paths
                .with_prefixes(subject.path)
                .flat_map(|it| graph.writes(it))
                .filter(|it| !is_declaration(it));
            !writes.any(is_written_later)
                && places.iter().min().is_some_and(|&first| self.is_never_undone(read, subject, model.ty, first))
        };
        (is_narrowed && subject.declared != Type::AUTO && is_lasting()).then_some(Entry::Known(model))
    }

    /// Where a hoisted function is called or handed on, by way of other such functions too.
    fn uses_of_declaration(&self, function: FunctionId) -> Option<Vec<FlowId>> {
        let graph = self.graph();
        let reads = self.memory.proofs.reads.get_or_init(|| {
            let mut reads: FxHashMap<BindingId, Vec<ExprId>> = FxHashMap::default();
            for (expr, data) in self.unit.exprs.iter() {
                if let Expr::Ident(strait_hir::Ident { binding: Some(binding), .. }) = *data
                    && matches!(*self.unit[binding].decls, [Decl::Function(_), ..])
                {
                    reads.entry(binding).or_default().push(expr);
                }
            }
            reads
        });
        let home = self.function_around(function.into());
        let (mut pending, mut seen, mut uses) = (vec![function], FxHashSet::from_iter([function]), Vec::new());
        while let Some(function) = pending.pop() {
            let is_own = |binding: &&BindingId| self.unit[**binding].decls.contains(&Decl::Function(function));
            let binding =
                reads.keys().find(is_own).filter(|_| self.unit[function].kind == FunctionKind::Declaration)?;
            for &read in &reads[binding] {
                let around =
                    self.ancestors(read).filter_map(|it| if let Node::Function(it) = it { Some(it) } else { None });
                match around.take_while(|&it| Some(it) != home).last() {
                    Some(outer) if !self.is_closure(outer) && !graph.is_inlined(outer) => {
                        pending.extend(seen.insert(outer).then_some(outer))
                    }
                    _ => {
                        let (at, container) =
                            (graph.at_expr(read), home.map_or(Container::TopLevel, Container::Function));
                        let mut places = at.into_iter().flat_map(|at| std::iter::once(at).chain(graph.creations(at)));
                        // A class's field is initialised at no known place.
                        uses.extend(at.map(|_| places.find(|&it| graph.container(it) == container)));
                    }
                }
            }
        }
        uses.into_iter()
            .collect::<Option<Vec<_>>>()
            .filter(|uses| uses.len() <= MAX_USES && home.is_none_or(|home| !graph.is_inlined(home)))
    }

    /// The type that a constant of the top level has wherever this unit's code can first run.
    pub(crate) fn type_when_first_used(&self, name: Name) -> Option<Type> {
        let mut outer = std::iter::successors(Some(self.id), |unit| unit.parent(self.db));
        let item =
            outer.find(|unit| unit.parent(self.db).is_some_and(|parent| parent.kind(self.db) == UnitKind::File))?;
        let is_tested = *tested_names(self.db, item.parent(self.db)?).get(&name)?;
        (is_tested && item.kind(self.db) != UnitKind::Namespace).then(|| narrowed_for(self.db, item, name))?
    }
}

/// The constants of a file's top level, and whether a test there concerns them.
#[salsa::tracked]
fn tested_names(db: &dyn Db, top_level: UnitId) -> FxHashMap<Name, bool> {
    let (data, graph) = (unit(db, top_level), crate::flow_graph(db, top_level));
    let constant = |declarator: &strait_hir::Declarator| match data[declarator.pat] {
        strait_hir::Pat::Name { name, binding }
            if declarator.kind == DeclaratorKind::Const && data.top_level_binding(name) == Some(binding) =>
        {
            Some((name, graph.paths.find(Path::Local(binding)).is_some_and(|path| graph.is_tested(path))))
        }
        _ => None,
    };
    data.declarators.values().filter_map(constant).collect()
}

/// The free names of a unit and of those inside it.
#[salsa::tracked]
fn free_names(db: &dyn Db, id: UnitId) -> FxHashSet<Name> {
    let data = unit(db, id);
    let own = data.exprs.values().filter_map(|expr| match expr {
        Expr::Ident(ident) if ident.binding.is_none() => Some(ident.name),
        _ => None,
    });
    own.chain(data.children().flat_map(|child| free_names(db, child).iter().copied())).collect()
}

#[salsa::tracked(returns(copy))]
fn narrowed_for(db: &dyn Db, item: UnitId, name: Name) -> Option<Type> {
    Effects::of_unit(db, item.parent(db)?, |top| {
        let (graph, binding) = (top.graph(), top.unit.top_level_binding(name)?);
        let (mut pending, mut seen, mut places) = (vec![item], FxHashSet::from_iter([item]), Vec::new());
        while let Some(item) = pending.pop() {
            let holder = top.unit.holder_of(item)?;
            if item.kind(db) != UnitKind::Function || !matches!(holder, Node::Stmt(_)) {
                let stmt = std::iter::once(holder)
                    .chain(top.ancestors(holder))
                    .filter_map(|it| if let Node::Stmt(it) = it { Some(it) } else { None })
                    .last();
                places.push(graph.at_stmt(stmt?)?);
                continue;
            }
            // Other modules get to a function once this one has run.
            places.extend(graph.exits(graph.start_of(Container::TopLevel)?));
            let own = item.name(db);
            let reads =
                top.unit.exprs.iter().filter(|entry| matches!(entry.1, Expr::Ident(ident) if ident.name == own));
            places.extend(
                reads.filter_map(|(read, _)| graph.at_expr(read)).map(|at| graph.creations(at).last().unwrap_or(at)),
            );
            pending.extend(
                top.unit.children().filter(|&child| free_names(db, child).contains(&own) && seen.insert(child)),
            );
        }
        let declared = top.pat_type(top.variable_pat(binding)?);
        let subject = Subject::assigned(graph.paths.find(Path::Local(binding))?, declared);
        let narrowed = top.solver().union_of(places.into_iter().map(|place| top.model_at(&subject, place).ty));
        Some(narrowed).filter(|&it| !it.is_never() && !it.is_any_like() && !top.solver().same_variants(it, declared))
    })
}
