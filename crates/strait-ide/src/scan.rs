//! Runs a caller's rule as an incremental query.

use std::any::{Any, TypeId};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use strait_db::Db;
use strait_hir::{ExprId, UnitId};

use crate::body::{Body, Inspectors};
use crate::{Expression, File, Profile};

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
        let rule = RuleKey(Arc::new(Rule(rule)));
        let mut found = Vec::new();
        for body in self.bodies().filter(|body| !body.unit.exprs.is_empty()) {
            let matches = scan_unit(self.db, body.id, profile, rule.clone()).downcast_ref::<Vec<(ExprId, T)>>();
            found.extend(matches.into_iter().flatten().map(|(id, value)| (body.expression(*id), value.clone())));
        }
        found.sort_by_cached_key(|(expression, _)| expression.span());
        found
    }
}

/// The `Vec<(ExprId, T)>` of a `Rule<T>`. A query cannot be generic.
type Matches = Box<dyn Any + Send + Sync>;

#[salsa::tracked(no_eq)]
fn scan_unit(db: &dyn Db, unit: UnitId, profile: Profile, rule: RuleKey) -> Matches {
    rule.0.run(Body::new(db, unit, &Inspectors::new(db, profile)))
}

struct Rule<T>(fn(Expression<'_>) -> Option<T>);

trait AnyRule: Send + Sync {
    fn run(&self, body: Body<'_>) -> Matches;

    /// Two functions share an address only if their code is the same.
    fn identity(&self) -> (usize, TypeId);
}

impl<T: Send + Sync + 'static> AnyRule for Rule<T> {
    fn run(&self, body: Body<'_>) -> Matches {
        let matches = body.expressions().filter_map(|expression| Some((expression.id, self.0(expression)?)));
        Box::new(matches.collect::<Vec<_>>())
    }

    fn identity(&self) -> (usize, TypeId) {
        (self.0 as usize, TypeId::of::<T>())
    }
}

#[derive(Clone)]
struct RuleKey(Arc<dyn AnyRule>);

impl PartialEq for RuleKey {
    fn eq(&self, other: &RuleKey) -> bool {
        self.0.identity() == other.0.identity()
    }
}

impl Eq for RuleKey {}

impl Hash for RuleKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.identity().hash(state);
    }
}
