//! What the callback of `filter`, `find`, `every` or `some` proves of an element.

use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Path, PathId, Segment, Test};
use strait_hir::{Expr, ExprId, FunctionId, Modifiers, Name, Node, Pat, StmtKind};
use strait_models::{Search, replaces_elements};
use strait_ops::{Written, is_written};
use strait_solver::{Key, Origin, Property, PropertyFlags, Shape, Signature, Tags, Type, TypeGuard, Values};

use crate::checker::{Inference, Subject, Syntax};
use crate::effects::access_path::AccessPath;
use crate::effects::changes::Change;
use crate::effects::inputs::inputs_of;
use crate::effects::summary::{project_writes, summary};
use crate::effects::timing::Timing;
use crate::effects::{Effects, Holder, Place, Routine, Write, unit_effects};

/// What holds of a value for which a function gives something truthy.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Proof {
    ty: Type,
    properties: Vec<(Name, Type)>,
}

#[salsa::tracked]
fn proof_by(db: &dyn Db, routine: Routine, element: Type) -> Option<Proof> {
    let Container::Function(function) = routine.container else { return None };
    Effects::inside(db, routine, |effects| effects.proof_in(function, element))?
}

impl Effects<'_, '_> {
    /// The receiver, the method and the callback of such a call on an array.
    fn search_of(&self, call: ExprId) -> Option<(ExprId, Search, ExprId)> {
        let (array, name, &[callback]) = self.method_call(call)? else { return None };
        let search = Search::of_method(name)?;
        let solver = self.solver();
        solver
            .every(self.usable(self.type_of(array)), |it| solver.is_array_or_tuple(it))
            .then_some((array, search, callback))
    }

    pub(crate) fn result_by_callback(&self, call: ExprId, signature: Signature) -> Option<Type> {
        let (solver, (array, search, callback)) = (self.solver(), self.search_of(call).filter(|_| self.is_strict())?);
        let result = solver.return_type(signature);
        let refined = match search {
            Search::Filter if !self.holder_may_grow(call) => {
                solver.array(self.kept_by(call, callback, solver.array_element(result)?)?)
            }
            Search::Find => {
                let element =
                    solver.try_indexed(self.usable(self.type_of(array)), Type::NUMBER, strait_solver::Access::Type)?;
                let found = if solver.mentions(element, Tags::UNDEFINED) {
                    result
                } else {
                    solver.without(result, Tags::UNDEFINED)
                };
                solver.optional_if(
                    self.kept_by(call, callback, found).unwrap_or(found),
                    !self.is_known_to_find(call, array, callback),
                )
            }
            _ => return None,
        };
        (refined != result).then(|| self.refining(refined))
    }

    /// The array that `every` is called on, and its type where that has passed.
    pub(super) fn after_every(&self, call: ExprId, ty: Type) -> Option<(ExprId, Type)> {
        let (solver, (array, Search::Every, callback)) = (self.solver(), self.search_of(call)?) else { return None };
        let kept = self.kept_by(call, callback, solver.array_element(ty)?).filter(|_| !self.may_grow(array))?;
        Some((array, solver.array_with(kept, solver.is_readonly_array(ty))))
    }

    /// `None` if the callback proves nothing.
    fn kept_by(&self, call: ExprId, callback: ExprId, element: Type) -> Option<Type> {
        let solver = self.solver();
        if element.is_any_like() {
            return None;
        }
        let proof = match self.local_closure(callback) {
            _ if self.is_global(callback, "Boolean") => {
                Proof { ty: solver.narrow_type(element, &TypeGuard::Truthy, true), properties: Vec::new() }
            }
            Some(closure) => self.proof_in(closure, element)?,
            None => proof_by(self.db, self.only_body(callback)?, element).clone()?,
        };
        let lasting = proof.properties.iter().filter(|&&(name, ty)| self.stays_true(call, proof.ty, name, ty));
        let properties: Vec<_> =
            lasting.map(|&(name, ty)| Property::new(Key::Name(name), ty, PropertyFlags::empty())).collect();
        let checked = (!properties.is_empty()).then(|| solver.shape(Shape::of(Origin::Closed, properties)));
        let kept = checked.map_or(proof.ty, |checked| solver.intersection2(proof.ty, checked));
        (kept != element && !kept.is_never() && !kept.is_any_like()).then_some(kept)
    }

    fn only_body(&self, function: ExprId) -> Option<Routine> {
        let callees = self.callees_of(function);
        let [body] = callees.bodies[..] else { return None };
        (!callees.may_be_unseen && !callees.may_be_standard).then_some(body)
    }

    fn proof_in(&self, function: FunctionId, element: Type) -> Option<Proof> {
        let (solver, graph, data) = (self.solver(), self.graph(), &self.unit[function]);
        let param = &self.unit[*data.params.first()?];
        if data.modifiers.intersects(Modifiers::ASYNC | Modifiers::GENERATOR)
            || param.modifiers.contains(Modifiers::REST)
            || param.init.is_some()
        {
            return None;
        }
        let path_of = |pat| match self.unit[pat] {
            Pat::Name { binding, .. } if !self.is_reassigned(binding) => graph.paths.find(Path::Local(binding)),
            _ => None,
        };
        let whole = path_of(param.pat);
        let ty = whole.map_or(element, |path| self.where_truthy(function, path, element));
        let members =
            data.exprs.clone().filter_map(|raw| match graph.paths.get(graph.paths.of(ExprId::from_raw(raw.into()))?) {
                member @ Path::Member(object, Segment::Name(name)) if Some(object) == whole => {
                    Some((name, graph.paths.find(member)?))
                }
                _ => None,
            });
        let taken = self.pattern_elements(param.pat).iter().filter(|it| it.default.is_none() && !it.is_rest);
        let mut properties: Vec<(Name, Type)> = Vec::new();
        for (name, path) in members.chain(taken.filter_map(|it| it.key.name().zip(path_of(it.pat)))) {
            let Some(declared) = solver.property_type(ty, Key::Name(name)) else { continue };
            let narrowed = self.where_truthy(function, path, declared);
            let is_news = narrowed != declared && !narrowed.is_never() && properties.iter().all(|it| it.0 != name);
            properties.extend(is_news.then_some((name, narrowed)));
        }
        Some(Proof { ty, properties })
    }

    /// The type of a path wherever a function returns something truthy.
    fn where_truthy(&self, function: FunctionId, path: PathId, declared: Type) -> Type {
        let (solver, subject) = (self.solver(), Subject::assigned(path, declared));
        let values = self.returned_values(function).into_iter().flatten();
        let may_be_truthy = |&value: &ExprId| {
            !matches!(self.unit[value], Expr::Literal(_)) || solver.may_be(self.type_of(value), Values::TRUTHY)
        };
        let at_return = |value| {
            Some(self.narrow_by_test(&subject, self.model_at(&subject, self.graph().at_expr(value)?).ty, value, true))
        };
        let narrowed = solver.union_of(values.filter(may_be_truthy).filter_map(at_return));
        if solver.same_variants(narrowed, declared) { declared } else { narrowed }
    }

    /// Whether nothing gives a property of the elements another type while the result of a call can be read.
    fn stays_true(&self, call: ExprId, element: Type, name: Name, ty: Type) -> bool {
        let (solver, graph) = (self.solver(), self.graph());
        let undoes = |write: Write| {
            (write.holder == Holder::Untyped
                || write.holder.ty().is_none_or(|it| solver.may_be_same_object(it, element)))
                && (write.value.is_any_like() || !solver.is_assignable(write.value, ty))
        };
        if !is_written(self.db, Written::Member(name), ()) {
            return true;
        }
        let place = Place::Property(name);
        let is_ever_undone =
            || project_writes(self.db, place, ()).iter().any(|&(holder, value)| undoes(Write { place, holder, value }));
        let is_used_here = match self.parent(call) {
            Some(Node::Expr(parent)) => {
                matches!(self.unit[parent], Expr::Property { .. } | Expr::Unary { .. } | Expr::Logical { .. })
            }
            Some(Node::Stmt(stmt)) => !matches!(self.unit[stmt].kind, StmtKind::Return(_) | StmtKind::Export(_)),
            outer => matches!(outer, Some(Node::Declarator(_))) && self.function_around(call.into()).is_some(),
        };
        let Some(at) = graph.at_expr(call) else { return false };
        let is_later = |&node: &FlowId| {
            graph.start(node) == graph.start(at) && graph.may_precede(at, node)
                || graph.creation_in(graph.start(at), node).is_some()
        };
        // Under tsc's types, since a later callback's callee may be a method of this very result.
        let has_lasting_closure = || {
            Effects::of_unit(self.db, self.id, |plain| {
                graph.ids().filter(is_later).any(|node| {
                    matches!(*graph.kind(node), FlowKind::Start { container: Container::Function(closure), .. }
                        if node != graph.start(at) && plain.timing_of_closure(closure) != Timing::AtOnce)
                })
            })
        };
        (is_used_here && !has_lasting_closure() || !is_ever_undone())
            && !graph.ids().filter(is_later).any(|node| self.may_write(node, name, &undoes))
    }

    /// Whether the variable that a new array is given is added to.
    fn holder_may_grow(&self, array: ExprId) -> bool {
        let Some(Node::Declarator(id)) = self.parent(array) else { return false };
        let path = self.written_path(strait_flow::Target::Pat(self.unit[id].pat));
        let is_shared = self.function_around(array.into()).is_none() && self.is_changed_in_file(self.unit[id].pat);
        is_shared || path.and_then(|path| self.graph().paths.first_use(path)).is_some_and(|read| self.may_grow(read))
    }

    fn may_grow(&self, array: ExprId) -> bool {
        let Some(access) = self.object_path(array) else { return true };
        let growing = &self.memory.proofs.growing;
        if let Some(&known) = growing.borrow().get(&access) {
            return known;
        }
        // The search types callees, which may come back to this question.
        growing.borrow_mut().insert(access.clone(), true);
        let grows = self.is_added_to(&access);
        growing.borrow_mut().insert(access, grows);
        grows
    }

    fn is_added_to(&self, access: &AccessPath) -> bool {
        let graph = self.graph();
        let adds = |node| {
            let replacing = self.call_at(node).filter(|call| replaces_elements(&self.called_name(call)));
            replacing.and_then(|call| self.object_path(self.receiver_of(call)?)).as_ref() == Some(access)
                || self.changes_to_contents(node, access).contains(&Change::Renewed)
        };
        graph.ids().any(|node| {
            matches!(graph.kind(node), FlowKind::Call { .. } | FlowKind::Assign(strait_flow::Target::Expr(_)))
                && adds(node)
        })
    }

    /// Whether `some` has just passed for the same pure callback, with nothing written since.
    fn is_known_to_find(&self, call: ExprId, array: ExprId, callback: ExprId) -> bool {
        let (db, graph) = (self.db, self.graph());
        let Some(at) = graph.at_expr(call) else { return false };
        let is_same_search = |&(node, test): &(FlowId, ExprId)| {
            matches!(graph.kind(node), FlowKind::Condition { test: Test::Truthy, .. })
                && matches!(self.search_of(test), Some((own, Search::Some, given)) if self.says_the_same(own, array) && self.says_the_same(given, callback))
        };
        let has_effects = |routine: Routine| {
            let summary = summary(db, routine.unit, routine.container);
            !summary.writes.is_empty() || summary.runs_unknown || summary.is_unbounded
        };
        let disturbs = |node| match *graph.kind(node) {
            FlowKind::Suspend(_) | FlowKind::Assign(strait_flow::Target::Expr(_)) => true,
            _ => unit_effects(db, self.id).steps.get(&node).is_some_and(|step| {
                !step.writes.is_empty() || step.runs_unknown || step.callees.iter().any(|&callee| has_effects(callee))
            }),
        };
        let is_pure = |body: Routine| !has_effects(body) && !inputs_of(db, body).varies;
        self.branches_to(at).find(is_same_search).is_some_and(|(node, _)| {
            (self.is_global(callback, "Boolean") || self.only_body(callback).is_some_and(is_pure))
                && self.is_clear_between(node, at, &disturbs)
        })
    }
}
