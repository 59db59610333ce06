//! Runs a caller's rule as an incremental query.

use std::any::Any;
use std::hash::{Hash, Hasher};
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use strait_db::Db;
use strait_hir::{Unit, UnitId};

use crate::body::{Body, TypedBodies};
use crate::{Expression, File, Profile, Statement};

impl<'a> File<'a> {
    /// The expressions for which `rule` gives something, in the order of the text. It is asked under `profile`.
    ///
    /// What a rule gives is remembered for each function, and after an edit it runs again only where an answer that
    /// it got may have changed. So it must depend on nothing but its expression. It should not ask for places or
    /// text, which change with every edit: ask the expressions that come back.
    ///
    /// ```
    /// use strait_ide::{Expression, ExpressionKind, Host};
    ///
    /// fn needless_assertion(expression: Expression<'_>) -> Option<()> {
    ///     let ExpressionKind::NonNull(value) = expression.kind() else { return None };
    ///     value.is_definitely_non_null().is_yes().then_some(())
    /// }
    ///
    /// let mut host = Host::in_memory();
    /// host.write("/a.ts", "export const f = (a?: string, b?: string) => a && a!.length + b!.length;");
    /// host.open("/a.ts");
    /// let found = host.snapshot().analyze("/a.ts", |file| {
    ///     let found = file.scan(file.profile(), needless_assertion);
    ///     found.iter().map(|(expression, ())| expression.location().text().to_owned()).collect::<Vec<_>>()
    /// });
    /// assert_eq!(found.unwrap(), ["a!"]);
    /// ```
    pub fn scan<T: Clone + Send + Sync + 'static>(
        self,
        profile: Profile,
        rule: fn(Expression<'_>) -> Option<T>,
    ) -> Vec<(Expression<'a>, T)> {
        self.expressions_matching(profile, Rule::Plain(rule, ()))
    }

    /// Like [`File::scan`], for a rule that takes options. Its results are remembered for each value of them.
    pub fn scan_with<O: RuleOptions, T: Clone + Send + Sync + 'static>(
        self,
        profile: Profile,
        options: O,
        rule: fn(Expression<'_>, &O) -> Option<T>,
    ) -> Vec<(Expression<'a>, T)> {
        self.expressions_matching(profile, Rule::Expressions(rule, options))
    }

    /// Like [`File::scan_with`], over statements. A rule that has no options takes `()`.
    pub fn scan_statements<O: RuleOptions, T: Clone + Send + Sync + 'static>(
        self,
        profile: Profile,
        options: O,
        rule: fn(Statement<'_>, &O) -> Option<T>,
    ) -> Vec<(Statement<'a>, T)> {
        let rule = RuleKey(Arc::new(Rule::Statements(rule, options)));
        let mut found = self.matches(profile, &rule, |unit| !unit.stmts.is_empty(), Body::statement);
        found.sort_by_cached_key(|(statement, _)| statement.span());
        found
    }

    fn expressions_matching<O: RuleOptions, T: Clone + Send + Sync + 'static>(
        self,
        profile: Profile,
        rule: Rule<O, T>,
    ) -> Vec<(Expression<'a>, T)> {
        let mut found =
            self.matches(profile, &RuleKey(Arc::new(rule)), |unit| !unit.exprs.is_empty(), Body::expression);
        found.sort_by_cached_key(|(expression, _)| expression.span());
        found
    }

    fn matches<Id: Copy + 'static, Handle, T: Clone + 'static>(
        self,
        profile: Profile,
        rule: &RuleKey,
        has_candidates: fn(&Unit) -> bool,
        handle: fn(Body<'a>, Id) -> Handle,
    ) -> Vec<(Handle, T)> {
        let mut found = Vec::new();
        for body in self.bodies().filter(|body| has_candidates(body.unit)) {
            let matches = scan_unit(self.db, body.id, profile, rule.clone()).downcast_ref::<Vec<(Id, T)>>();
            found.extend(matches.into_iter().flatten().map(|(id, value)| (handle(body, *id), value.clone())));
        }
        found
    }
}

/// What a rule may be given beside its node: anything that can be compared, hashed and kept.
pub trait RuleOptions: Eq + Hash + Send + Sync + 'static {}

impl<O: Eq + Hash + Send + Sync + 'static> RuleOptions for O {}

/// The `Vec<(ExprId, T)>` or `Vec<(StmtId, T)>` of a rule. A query cannot be generic.
type Matches = Box<dyn Any + Send + Sync>;

#[salsa::tracked(no_eq)]
fn scan_unit(db: &dyn Db, unit: UnitId, profile: Profile, rule: RuleKey) -> Matches {
    rule.0.run(Body::new(db, unit, &TypedBodies::new(db, profile)))
}

enum Rule<O, T> {
    Plain(fn(Expression<'_>) -> Option<T>, O),
    Expressions(fn(Expression<'_>, &O) -> Option<T>, O),
    Statements(fn(Statement<'_>, &O) -> Option<T>, O),
}

impl<O, T> Rule<O, T> {
    /// Two functions of one sort share an address only if their code is the same.
    fn identity(&self) -> (Discriminant<Self>, usize, &O) {
        let (address, options) = match self {
            Rule::Plain(rule, options) => (*rule as usize, options),
            Rule::Expressions(rule, options) => (*rule as usize, options),
            Rule::Statements(rule, options) => (*rule as usize, options),
        };
        (discriminant(self), address, options)
    }
}

trait AnyRule: Any + Send + Sync {
    fn run(&self, body: Body<'_>) -> Matches;

    fn equals(&self, other: &dyn Any) -> bool;

    fn hash_into(&self, state: &mut dyn Hasher);
}

impl<O: RuleOptions, T: Send + Sync + 'static> AnyRule for Rule<O, T> {
    fn run(&self, body: Body<'_>) -> Matches {
        let over_expressions = |rule: &dyn Fn(Expression<'_>) -> Option<T>| -> Matches {
            Box::new(body.expressions().filter_map(|it| Some((it.id, rule(it)?))).collect::<Vec<_>>())
        };
        match self {
            Rule::Plain(rule, _) => over_expressions(rule),
            Rule::Expressions(rule, options) => over_expressions(&|expression| rule(expression, options)),
            Rule::Statements(rule, options) => {
                Box::new(body.statements().filter_map(|it| Some((it.id, rule(it, options)?))).collect::<Vec<_>>())
            }
        }
    }

    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref::<Self>().is_some_and(|other| self.identity() == other.identity())
    }

    fn hash_into(&self, mut state: &mut dyn Hasher) {
        self.identity().hash(&mut state);
    }
}

#[derive(Clone)]
struct RuleKey(Arc<dyn AnyRule>);

impl PartialEq for RuleKey {
    fn eq(&self, other: &RuleKey) -> bool {
        self.0.equals(&*other.0)
    }
}

impl Eq for RuleKey {}

impl Hash for RuleKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash_into(state);
    }
}
