//! The spot that an expression names, and what one node does to a spot by itself.

use smallvec::SmallVec;
use strait_db::Db;
use strait_flow::{Container, FlowId, FlowKind, Target, declaring_pattern, literal_key};
use strait_hir::{
    AssignOp, BindingId, CallKind, DeclaratorId, DeclaratorKind, Expr, ExprId, FunctionKind, Literal, LogicalOp,
    Modifiers, Name, Node, Pat, UnaryOp, Unit, UnitId,
};
use strait_solver::Values;

use super::{Change, Goal, Part, Root, Spot};
use crate::effects::{Effects, Mutation, Routine, Variable};

/// How many links and constants a spot is followed through.
const MAX_STEPS: u32 = 12;

/// What `this` means at a node, or in a function.
pub(super) fn this_at(unit: &Unit, id: UnitId, node: Node) -> Root {
    let holder = std::iter::successors(Some(node), |&node| unit.parent(node)).find_map(|node| match node {
        Node::Function(function) if unit[function].kind != FunctionKind::Arrow || unit.parent(node).is_none() => {
            Some(Container::Function(function))
        }
        Node::Member(member) if matches!(unit.parent(node), Some(Node::Class(_))) => Some(Container::Field(member)),
        _ => None,
    });
    Root::This(Routine { unit: id, container: holder.unwrap_or(Container::TopLevel) })
}

/// What a function calls its `this` and its parameters. A caller rests on this, and not on the callee's whole unit.
#[salsa::tracked]
fn roots_of(db: &dyn Db, routine: Routine, _: ()) -> (Root, SmallVec<[Option<BindingId>; 4]>) {
    let Some(Container::Function(function)) = routine.exists(db).then_some(routine.container) else {
        return (Root::This(routine), SmallVec::new());
    };
    let unit = strait_hir::unit(db, routine.unit);
    let binding = |&param: &DeclaratorId| match unit[unit[param].pat] {
        Pat::Name { binding, .. } if !unit[param].modifiers.contains(Modifiers::REST) => Some(binding),
        _ => None,
    };
    (this_at(unit, routine.unit, function.into()), unit[function].params.iter().map(binding).collect())
}

impl Routine {
    pub(crate) fn this(self, db: &dyn Db) -> Root {
        roots_of(db, self, ()).0
    }

    pub(crate) fn parameter(self, db: &dyn Db, position: usize) -> Option<Root> {
        Some(Root::Variable(Variable::Local(self.unit, (*roots_of(db, self, ()).1.get(position)?)?)))
    }
}

impl Effects<'_, '_> {
    /// An expression without what only types add to it.
    pub(crate) fn bare(&self, mut expr: ExprId) -> ExprId {
        while let Expr::NonNull { value, .. } | Expr::Cast { value, .. } | Expr::Satisfies { value, .. } =
            self.unit[expr]
        {
            expr = value;
        }
        expr
    }

    /// The object and the name of `a.b` or `a["b"]`.
    pub(crate) fn member_access(&self, expr: ExprId) -> Option<(ExprId, Name)> {
        match self.unit[expr] {
            Expr::Property { object, name, .. } => Some((object, name)),
            Expr::Element { object, index, .. } if let Expr::Literal(key) = self.unit[index] => {
                Some((object, literal_key(key)?))
            }
            _ => None,
        }
    }

    /// The variable or property that an expression reads.
    pub(crate) fn spot_of(&self, expr: ExprId) -> Option<Spot> {
        self.spot_within(self.bare(expr), MAX_STEPS)
    }

    /// Where the object that an expression gives comes from: a constant stands for what it was taken from.
    pub(crate) fn object_spot(&self, expr: ExprId) -> Option<Spot> {
        self.object_spot_within(expr, MAX_STEPS)
    }

    fn spot_within(&self, expr: ExprId, steps: u32) -> Option<Spot> {
        match self.member_access(expr) {
            _ if matches!(self.unit[expr], Expr::This | Expr::Super) => {
                Some(Spot::of(this_at(self.unit, self.id, expr.into())))
            }
            _ if let Some(variable) = self.variable_of(expr) => Some(Spot::of(Root::Variable(variable))),
            access => access.and_then(|(object, name)| Some(self.object_spot_within(object, steps)?.with(&[name]))),
        }
    }

    fn object_spot_within(&self, expr: ExprId, steps: u32) -> Option<Spot> {
        let (expr, steps) = (self.bare(expr), steps.checked_sub(1)?);
        let destructured = || {
            let pat = declaring_pattern(self.unit, expr)?;
            let Node::Pat(pattern) = self.parent(pat)? else { return None };
            let Node::Declarator(id) = self.parent(pattern)? else { return None };
            let name = self.pattern_elements(pattern).iter().find(|element| element.pat == pat)?.key.name()?;
            let source = self.unit[id].init.filter(|_| self.unit[id].kind == DeclaratorKind::Const)?;
            Some(self.object_spot_within(source, steps)?.with(&[name]))
        };
        let copied = self.fixed_value(expr).and_then(|value| self.object_spot_within(value, steps));
        copied.or_else(destructured).or_else(|| self.spot_within(expr, steps))
    }

    /// What a node may change by itself, and how.
    pub(crate) fn written_at(&self, node: FlowId) -> Option<(ExprId, Part, Change)> {
        match *self.graph().kind(node) {
            FlowKind::Assign(Target::Expr(target)) => {
                let change = self.change_by_write(target, node);
                Some(match self.unit[self.bare(target)] {
                    Expr::Property { object, name, .. } if name == "length" => {
                        let is_some =
                            |value| matches!(self.unit[value], Expr::Literal(Literal::Number(bits)) if bits != 0);
                        let keeps_some = self.assigned_expr(Target::Expr(target)).is_some_and(is_some);
                        (object, Part::Contents, if keeps_some { Change::Renewed } else { Change::Removed })
                    }
                    Expr::Element { object, index, .. }
                        if !matches!(self.unit[index], Expr::Literal(Literal::String(_))) =>
                    {
                        (object, Part::Contents, if change.takes_away() { Change::Removed } else { Change::Renewed })
                    }
                    _ => (self.bare(target), Part::Value, change),
                })
            }
            _ => {
                let call = self.call_at(node)?;
                let name = self.called_name(call);
                let adds = name == "splice" && call.args.len() > 2;
                let change = match Mutation::of_method(&name) {
                    Some(mutation) if mutation.shrinks() && !adds => Change::Removed,
                    _ if self.stores_argument(call) => Change::Renewed,
                    _ => return None,
                };
                Some((self.receiver_of(call)?, Part::Contents, change))
            }
        }
    }

    pub(crate) fn change_at(&self, node: FlowId, goal: &Goal) -> Option<Change> {
        if let FlowKind::Assign(Target::Pat(pat)) | FlowKind::Declare(pat) = *self.graph().kind(node) {
            let Pat::Name { binding, .. } = self.unit[pat] else { return None };
            return (goal.spot.root == Root::Variable(Variable::Local(self.id, binding))).then_some(Change::Renewed);
        }
        let (place, part, change) = self.written_at(node)?;
        if part == Part::Contents {
            return (goal.part == part && self.object_spot(place)? == goal.spot).then_some(change);
        }
        if self.member_access(place).is_some_and(|(_, name)| !goal.spot.links.contains(&name)) {
            return None;
        }
        Some(match (goal.spot.after(&self.spot_of(place)?)?, goal.part, change) {
            ([], Part::Value, _) => change,
            ([], Part::Contents, Change::Assigned(_, value)) if self.is_empty_collection(value) => Change::Removed,
            _ => Change::Renewed,
        })
    }

    pub(super) fn is_empty_collection(&self, value: ExprId) -> bool {
        match &self.unit[self.bare(value)] {
            Expr::Array(items) => items.is_empty(),
            Expr::Object(members) => members.is_empty(),
            Expr::Call(call) => call.kind == CallKind::New && call.args.is_empty(),
            _ => false,
        }
    }

    fn change_by_write(&self, target: ExprId, node: FlowId) -> Change {
        let Some(Node::Expr(parent)) = self.parent(target) else { return Change::Renewed };
        match self.unit[parent] {
            Expr::Unary { op: UnaryOp::Delete, .. } => Change::Cleared(Values::UNDEFINED),
            Expr::Assign { op: AssignOp::Plain | AssignOp::Logical(LogicalOp::And), value, .. }
                if self.assigned_expr(Target::Expr(target)).is_some() =>
            {
                self.change_by_value(value, node)
            }
            _ => Change::Renewed,
        }
    }

    /// What it is to be given the value of an expression of the function that `node` is in.
    pub(super) fn change_by_value(&self, mut value: ExprId, node: FlowId) -> Change {
        while let Expr::Assign { op: AssignOp::Plain, value: inner, .. } = self.unit[value] {
            value = inner;
        }
        let absent = |value| match self.unit[value] {
            Expr::Literal(Literal::Null) => Some(Values::NULL),
            Expr::Unary { op: UnaryOp::Void, .. } => Some(Values::UNDEFINED),
            _ => self.is_null_or_undefined(value).then_some(Values::UNDEFINED),
        };
        match (absent(value), absent(self.bare(value))) {
            (Some(values), _) => Change::Cleared(values),
            (None, Some(values)) => Change::Forced(values),
            _ if let Some(position) = self.parameter_read_by(value, node) => Change::Passed(position, self.id, value),
            _ => Change::Assigned(self.id, value),
        }
    }

    /// The position of the parameter that an identifier reads, in the function that a node is in.
    pub(crate) fn parameter_read_by(&self, ident: ExprId, node: FlowId) -> Option<usize> {
        let (pat, Container::Function(function)) = (declaring_pattern(self.unit, ident)?, self.graph().container(node))
        else {
            return None;
        };
        self.unit[function].params.iter().position(|&param| self.unit[param].pat == pat)
    }

    /// Whether an expression, or one inside it, passes a test. Functions are not entered.
    pub(crate) fn has_part(&self, expr: ExprId, test: &mut dyn FnMut(ExprId) -> bool) -> bool {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            if test(expr) {
                return true;
            }
            self.unit.for_each_child(expr.into(), &mut |child| {
                pending.extend(if let Node::Expr(child) = child { Some(child) } else { None })
            });
        }
        false
    }
}
