//! Which rules are on, and how loudly.

use std::collections::BTreeMap;

use strait_ide::{Host, Impact, Problem, Settings, Severity};

use crate::Rule;

/// Levels that come before those of any config. `None` turns a rule off.
#[derive(Clone, Debug, Default)]
pub struct Levels(BTreeMap<Rule, Option<Severity>>);

impl Levels {
    /// `None` if the rule is off.
    pub fn severity(&self, rule: Rule, settings: &Settings) -> Option<Severity> {
        let chosen = self.0.get(&rule).or_else(|| settings.rules.get(rule.name()));
        chosen.copied().unwrap_or(rule.default_severity())
    }

    /// Whether a flag or a config gives the rule its level.
    pub(crate) fn is_named(&self, rule: Rule, settings: &Settings) -> bool {
        self.0.contains_key(&rule) || settings.rules.contains_key(rule.name())
    }
}

/// Of two levels for one rule, the later counts.
impl FromIterator<(Rule, Option<Severity>)> for Levels {
    fn from_iter<I: IntoIterator<Item = (Rule, Option<Severity>)>>(levels: I) -> Levels {
        let mut all = Levels::default();
        all.0.extend(levels);
        all
    }
}

/// A problem for each name in a config's `rules` that is no rule.
pub fn unknown_rules(host: &Host) -> Vec<Problem> {
    let mut problems = Vec::new();
    for settings in host.settings() {
        let config = settings.config.clone().unwrap_or_default();
        let unknown = settings.rules.keys().filter_map(|name| name.parse::<Rule>().err());
        problems.extend(unknown.map(|unknown| Problem::new(&config, unknown.to_string(), Impact::Partial)));
    }
    problems
}
