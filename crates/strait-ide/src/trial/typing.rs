//! Whether the types and the errors of a file stay the same, under one config.

use rustc_hash::FxHashMap;
use strait_hir::{Expr, Node, UnitId};

use super::stage::Stage;
use super::{Outcome, Trial};
use crate::body::Body;
use crate::{Expression, ExpressionKind, File, Span};

pub(super) fn test(trial: &mut Trial<'_>, stage: &mut Stage<'_>) {
    let candidates = trial.with_outcome(Outcome::Safe);
    let before = stage.ask(trial.text, |file| {
        let assertions: FxHashMap<Span, Expression<'_>> =
            file.expressions().into_iter().filter(|it| operand(*it).is_some()).map(|it| (it.span(), it)).collect();
        let mut units = Vec::new();
        for &index in &candidates {
            let assertion = assertions.get(&trial.removals[index].assertion);
            trial.outcomes[index] = assertion.map_or(Outcome::Unproved, |&assertion| on_its_own(assertion));
            units.extend(assertion.map(|assertion| assertion.body.id));
        }
        units.dedup();
        (Typing::of(file, &units), units)
    });
    match before {
        Some((before, units)) => trial.sift(Outcome::Needed, |edited| {
            stage.ask(edited, |file| Typing::of(file, &units)).is_some_and(|after| after == before)
        }),
        None => candidates.iter().for_each(|&index| trial.outcomes[index] = Outcome::Unproved),
    }
}

fn operand(assertion: Expression<'_>) -> Option<Expression<'_>> {
    match assertion.kind() {
        ExpressionKind::NonNull(value) | ExpressionKind::Cast(value) => Some(value),
        _ => None,
    }
}

/// strait has only some of tsc's errors, so that none appears is not enough: the value must fit as it is.
fn on_its_own(assertion: Expression<'_>) -> Outcome {
    let Some(value) = operand(assertion) else { return Outcome::Unproved };
    let (given, asserted) = (value.type_handle(), assertion.type_handle());
    let is_present = matches!(assertion.kind(), ExpressionKind::NonNull(_)) && value.is_definitely_non_null().is_yes();
    let fits = || assertion.expected_type().is_some_and(|expected| given.is_assignable_to(expected).is_yes());
    match () {
        _ if !given.is_resolved() || !asserted.is_resolved() => Outcome::Unproved,
        _ if super::circles::is_cut_by(assertion.body.unit, assertion.id) => Outcome::Needed,
        _ if given == asserted || is_present || fits() => Outcome::Safe,
        _ => Outcome::Needed,
    }
}

/// What an edit must leave as it is. It holds types as text, since an edit renumbers the declarations in them.
#[derive(PartialEq)]
struct Typing {
    types: Vec<Vec<String>>,
    errors: Vec<String>,
}

impl Typing {
    /// Other units see these only through the types of their declarations, which are among those listed.
    fn of(file: File<'_>, units: &[UnitId]) -> Typing {
        Typing {
            types: units.iter().map(|&unit| types_in(file.body(unit))).collect(),
            errors: file.diagnostics().into_iter().map(|error| error.code).collect(),
        }
    }
}

fn types_in(body: Body<'_>) -> Vec<String> {
    let is_kept = |node: &Node| match *node {
        Node::Expr(id) => !matches!(body.unit[id], Expr::Cast { .. } | Expr::NonNull { .. }),
        Node::Pat(_) | Node::Function(_) | Node::Member(_) => true,
        _ => false,
    };
    body.typed(|typed| {
        let (solver, mut texts) = (typed.solver(), FxHashMap::default());
        let describe = |node: Node| {
            let ty = typed.type_of(node)?;
            let text: &String = texts.entry(ty).or_insert_with(|| solver.display(solver.reduced(ty)));
            // A variable that holds a fresh literal is widened where it is copied.
            let widens = matches!(node, Node::Pat(_)) && solver.regular(ty) != ty;
            Some(if widens { format!("fresh {text}") } else { text.clone() })
        };
        body.unit.nodes().filter(is_kept).filter(|&node| !is_in_type(body, node)).filter_map(describe).collect()
    })
}

/// What a cast's type declares goes with the cast.
fn is_in_type(body: Body<'_>, node: Node) -> bool {
    let around = std::iter::successors(body.unit.parent(node), |&node| body.unit.parent(node));
    around.take_while(|node| !matches!(node, Node::Expr(_) | Node::Stmt(_))).any(|node| matches!(node, Node::Type(_)))
}
