//! The groups of a match, where its regular expression is a literal.

use strait_db::Db;
use strait_flow::{FlowKind, Target, declaring_pattern};
use strait_hir::{
    Decl, DeclaratorKind, Expr, ExprId, Meaning, Name, Node, PatId, StmtKind, Symbol, declarations, unit,
};
use strait_models::MATCH_TYPES;
use strait_solver::{IndexSignature, Key, Origin, Property, PropertyFlags, Shape, Type};

use super::pattern::Pattern;
use crate::checker::{Inference, Syntax};
use crate::effects::Effects;

const MAX_STEPS: u32 = 6;

#[salsa::tracked(returns(copy))]
fn literal_in_constant(db: &dyn Db, symbol: Symbol) -> Option<Name> {
    let [declaration] = declarations(db, symbol) else { return None };
    let (home, Decl::Variable(pat)) = (unit(db, declaration.unit), declaration.decl) else { return None };
    let Node::Declarator(id) = home.parent(pat.into())? else { return None };
    let Expr::Regex(literal) = home[home[id].init?] else { return None };
    (home[id].kind == DeclaratorKind::Const).then_some(literal)
}

impl Effects<'_, '_> {
    fn is_match(&self, ty: Type) -> bool {
        let solver = self.solver();
        let is_standard = |decl| solver.decl_flags(decl).contains(strait_solver::DeclFlags::STANDARD_LIBRARY);
        let is_match = |decl| MATCH_TYPES.contains(&solver.name(decl).as_str()) && is_standard(decl);
        self.is_strict() && solver.instance_decl(ty).is_some_and(is_match)
    }

    /// `match[position]`
    pub(crate) fn group_at(&self, matched: ExprId, ty: Type, position: usize) -> Option<Type> {
        let pattern = self.is_match(ty).then(|| self.pattern_of(matched, MAX_STEPS))??;
        let is_optional = position > 0 && pattern.groups.get(position - 1).is_none_or(|group| group.is_optional);
        Some(self.refining(self.solver().optional_if(Type::STRING, is_optional)))
    }

    /// The same for a name in `const [, first] = match`, or in the head of a loop over matches.
    pub(crate) fn group_taken_by(&self, pattern: PatId, ty: Type, position: usize) -> Option<Type> {
        let Node::Declarator(id) = self.parent(pattern).filter(|_| self.is_match(self.usable(ty)))? else {
            return None;
        };
        self.group_at(self.source_of(id)?, self.usable(ty), position)
    }

    /// `match.groups`
    pub(crate) fn named_groups(&self, access: ExprId, ty: Type) -> Option<Type> {
        let solver = self.solver();
        let pattern = self.is_match(ty).then(|| self.pattern_of(self.link_operand(access)?.0, MAX_STEPS))??;
        let mut properties: Vec<Property> = Vec::new();
        for (name, group) in pattern.groups.iter().filter_map(|group| Some((Key::Name(group.name?), group))) {
            let property =
                Property::new(name, solver.optional_if(Type::STRING, group.is_optional), PropertyFlags::empty());
            properties.extend(properties.iter().all(|it| it.key != name).then_some(property));
        }
        let indexes = vec![IndexSignature { key: Type::STRING, value: Type::STRING, readonly: false }];
        (!properties.is_empty())
            .then(|| self.refining(solver.shape(Shape { indexes, ..Shape::of(Origin::Closed, properties) })))
    }

    /// What a declaration takes its value from, or iterates.
    fn source_of(&self, id: strait_hir::DeclaratorId) -> Option<ExprId> {
        match self.parent(id)? {
            Node::Stmt(stmt) if let StmtKind::ForEach { source, .. } = self.unit[stmt].kind => Some(source),
            Node::Stmt(_) => self.unit[id].init,
            _ => None,
        }
    }

    /// For a match, or for the iterator of `matchAll`.
    fn pattern_of(&self, matched: ExprId, steps: u32) -> Option<Pattern> {
        let (matched, steps) = (self.bare(matched), steps.checked_sub(1)?);
        match self.method_call(matched) {
            Some((regex, "exec", [_])) | Some((_, "matchAll", &[regex])) => {
                return Pattern::parse(&self.literal_of(regex)?);
            }
            // With `g`, it gives all the matches and no groups.
            Some((_, "match", &[regex])) => return Pattern::parse(&self.literal_of(regex)?).filter(|it| !it.is_global),
            _ => {}
        }
        let (graph, pat) = (self.graph(), declaring_pattern(self.unit, matched)?);
        let Node::Declarator(id) = self
            .parent(pat)
            .filter(|_| self.declarator_of(pat).is_some_and(|it| self.unit[it].kind != DeclaratorKind::Parameter))?
        else {
            return None;
        };
        let value_at = |&node| match *graph.kind(node) {
            FlowKind::Assign(Target::Pat(_)) => self.source_of(id),
            FlowKind::Assign(target) => self.assigned_expr(target),
            _ => None,
        };
        let values: Vec<ExprId> = graph.writes(graph.paths.of(matched)?).iter().map(value_at).collect::<Option<_>>()?;
        let mut patterns =
            values.into_iter().filter(|&it| !self.is_null_or_undefined(it)).map(|it| self.pattern_of(it, steps));
        let is_shared = matches!(self.unit[matched], Expr::Ident(it) if it.binding.is_some_and(|it| self.is_written_by_other_units(it)));
        let first = patterns.next()??;
        (!is_shared && patterns.all(|other| other.as_ref() == Some(&first))).then_some(first)
    }

    fn literal_of(&self, regex: ExprId) -> Option<Name> {
        match self.unit[self.fixed_value(regex).unwrap_or(regex)] {
            Expr::Regex(literal) => Some(literal),
            Expr::Ident(ident) => literal_in_constant(self.db, self.resolve_ident(ident, Meaning::Value).symbol()?),
            _ => None,
        }
    }
}
