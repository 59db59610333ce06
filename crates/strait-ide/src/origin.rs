//! Where the value of a variable or a property comes from, and where else it is read.

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_flow::PathId;
use strait_hir::{BindingId, Decl, DeclaratorKind, Expr, ExprId, Node, Pat, UnitId};

use crate::Expression;

const MAX_STEPS_TO_PROPS: usize = 16;

impl<'a> Expression<'a> {
    /// For a local variable or parameter: its initialiser and the right side of each assignment to it, wherever
    /// they are. `None` for anything else, and where those do not say all that it may hold: for a variable that is
    /// declared with no value or by destructuring, and for a parameter in an array pattern.
    pub fn assigned_values(self) -> Option<Vec<Expression<'a>>> {
        let unit = self.body.unit;
        let Expr::Ident(ident) = unit[self.id] else { return None };
        let binding = ident.binding?;
        let mut values = Vec::new();
        for decl in &unit[binding].decls {
            let Decl::Variable(pat) = *decl else { return None };
            let mut holders = std::iter::successors(unit.parent(pat.into()), |&node| unit.parent(node));
            let outside = holders.find(|node| !matches!(*node, Node::Pat(id) if matches!(unit[id], Pat::Object(_))));
            let Node::Declarator(declarator) = outside? else { return None };
            match &unit[declarator] {
                parameter if parameter.kind == DeclaratorKind::Parameter => values.extend(parameter.init),
                variable => values.push(variable.init.filter(|_| variable.pat == pat)?),
            }
        }
        values.extend(mentions(self.body.db, self.body.id).assigned.get(&binding).into_iter().flatten());
        Some(values.into_iter().map(|id| self.body.expression(id)).collect())
    }

    /// Whether its type can be relied on to list all its values. That of `rows[0]`, `record.key`, a cast or a
    /// library's member cannot, nor that of a variable, field or result that is given such a value, nor a narrowing
    /// that other code has had the time to undo.
    pub fn has_reliable_type(self) -> bool {
        self.body.typed(|typed| typed.has_reliable_type(self.id))
    }

    /// The same for the elements of a collection. An array that is filled by index may have holes, and one that is
    /// mapped from lookups holds whatever they gave.
    pub fn has_reliable_elements(self) -> bool {
        self.body.typed(|typed| typed.has_reliable_contents(self.id))
    }

    /// Whether it reads a parameter, or a name in a parameter's pattern.
    pub fn is_parameter(self) -> bool {
        declarator_of(self.body.unit, self.id).is_some_and(|it| it.0.kind == DeclaratorKind::Parameter)
    }

    /// Whether it is a component's props, or is taken from them through members, constants, and arrays' methods and
    /// their callbacks. A component is a function whose name begins with a capital. It needs no types.
    pub fn is_from_props(self) -> bool {
        let unit = self.body.unit;
        let source = |&expr: &ExprId| match unit[expr] {
            Expr::Property { object, .. } | Expr::Element { object, .. } => Some(object),
            Expr::Call(ref call) if let Expr::Property { object, .. } = unit[call.callee] => Some(object),
            Expr::Ident(_) => match declarator_of(unit, expr).filter(|_| !self.is_reassigned(expr))? {
                (declarator, _) if declarator.kind != DeclaratorKind::Parameter => declarator.init,
                (_, Node::Function(callback)) => match unit.parent(unit.parent(callback.into())?)? {
                    Node::Expr(call) if matches!(unit[call], Expr::Call(_)) => Some(call),
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        };
        let is_props = |expr| {
            matches!(declarator_of(unit, expr), Some((declarator, Node::Function(function)))
                if unit[function].params.first().is_some_and(|&first| std::ptr::eq(&unit[first], declarator))
                    && self.is_component(function)
                    && !self.is_reassigned(expr))
        };
        std::iter::successors(Some(self.id), source).take(MAX_STEPS_TO_PROPS).any(is_props)
    }

    fn is_component(self, function: strait_hir::FunctionId) -> bool {
        let unit = self.body.unit;
        let holder = || match unit.parent(function.into()) {
            None => Some(self.body.id.name(self.body.db)),
            Some(closure) => match unit.parent(closure)? {
                Node::Declarator(it) if let Pat::Name { name, .. } = unit[unit[it].pat] => Some(name),
                _ => None,
            },
        };
        unit[function].name.or_else(holder).is_some_and(|name| name.starts_with(char::is_uppercase))
    }

    fn is_reassigned(self, read: ExprId) -> bool {
        matches!(self.body.unit[read], Expr::Ident(strait_hir::Ident { binding: Some(binding), .. })
            if mentions(self.body.db, self.body.id).assigned.contains_key(&binding))
    }

    /// Every expression of its top-level declaration or method that spells the same variable or chain of members,
    /// itself included, in the order of the text. Empty for other expressions. It needs no types.
    pub fn same_reads(self) -> Vec<Expression<'a>> {
        let paths = &strait_check::flow_graph(self.body.db, self.body.id).paths;
        let reads = paths.of(self.id).and_then(|path| mentions(self.body.db, self.body.id).reads.get(&path));
        reads.into_iter().flatten().map(|&id| self.body.expression(id)).collect()
    }
}

/// The declarator of the variable that an expression reads, and the node that holds that.
fn declarator_of(unit: &strait_hir::Unit, read: ExprId) -> Option<(&strait_hir::Declarator, Node)> {
    let pat = strait_flow::declaring_pattern(unit, read).map(Node::Pat);
    match std::iter::successors(pat, |&node| unit.parent(node)).find(|node| !matches!(node, Node::Pat(_)))? {
        node @ Node::Declarator(id) => Some((&unit[id], unit.parent(node)?)),
        _ => None,
    }
}

/// A rule may ask about each read of a body, and a bundle is one body.
#[derive(Default, PartialEq, Eq)]
struct Mentions {
    reads: FxHashMap<PathId, Vec<ExprId>>,
    assigned: FxHashMap<BindingId, Vec<ExprId>>,
}

#[salsa::tracked]
fn mentions(db: &dyn Db, id: UnitId) -> Mentions {
    let (unit, paths) = (strait_hir::unit(db, id), &strait_check::flow_graph(db, id).paths);
    let mut mentions = Mentions::default();
    for (expr, data) in unit.exprs.iter() {
        match *data {
            Expr::Ident(_) | Expr::Property { .. } | Expr::Element { .. } if let Some(path) = paths.of(expr) => {
                mentions.reads.entry(path).or_default().push(expr);
            }
            Expr::Assign { target, value, .. }
                if let Expr::Ident(ident) = unit[target]
                    && let Some(binding) = ident.binding =>
            {
                mentions.assigned.entry(binding).or_default().push(value);
            }
            _ => {}
        }
    }
    mentions
}
