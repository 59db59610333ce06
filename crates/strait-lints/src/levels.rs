//! Which rules are on, how loudly, and how far they reach.
//!
//! Levels come in layers: the caller's, then the configs', then the defaults. The first layer that names a rule or its
//! group decides, and within a layer the rule's own name beats the group's.

use std::collections::{BTreeMap, BTreeSet};

use strait_ide::{Host, Impact, Problem, Settings, Severity};

use crate::{Group, Rule, Selector};

/// What the caller asks for, as by flags. A level of `None` turns a rule off.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    before_configs: BTreeMap<Selector, Option<Severity>>,
    on_by_default: BTreeSet<Selector>,
}

impl Levels {
    /// Gives a level that comes before those of any config. Of two for one name, the later counts.
    pub fn set(&mut self, selector: Selector, level: Option<Severity>) {
        self.before_configs.insert(selector, level);
    }

    /// Makes it a warning where no config gives it a level.
    pub fn turn_on_by_default(&mut self, selector: Selector) {
        self.on_by_default.insert(selector);
    }

    /// `None` if the rule is off.
    pub fn severity(&self, rule: Rule, settings: &Settings) -> Option<Severity> {
        self.choice_for(rule, settings).unwrap_or(rule.default_severity())
    }

    /// The level of a default rule's doubtful findings: that of `suspicious`, unless the rule is turned off by name.
    pub fn doubtful_severity(&self, rule: Rule, settings: &Settings) -> Option<Severity> {
        let is_silenced = self.choice(&[Selector::Rule(rule)], settings).is_some_and(|own| own.is_none())
            && self.severity(rule, settings).is_none();
        self.choice(&[Selector::Group(Group::Suspicious)], settings).filter(|_| !is_silenced)?
    }

    /// Whether a rule reports all that is not proved right, and not only what is shown to be wrong.
    pub fn has_full_reach(&self, rule: Rule, settings: &Settings) -> bool {
        let named = self.before_configs.get(&Selector::Rule(rule)).or_else(|| settings.rules.get(rule.name()));
        named.is_some_and(Option::is_some)
    }

    fn choice_for(&self, rule: Rule, settings: &Settings) -> Option<Option<Severity>> {
        let own = Selector::Rule(rule);
        self.choice(&[own, rule.group().map_or(own, Selector::Group)], settings)
    }

    fn choice(&self, names: &[Selector], settings: &Settings) -> Option<Option<Severity>> {
        let in_layer = |level_of: &dyn Fn(Selector) -> Option<Option<Severity>>| {
            names.iter().find_map(|&selector| level_of(selector))
        };
        in_layer(&|name| self.before_configs.get(&name).copied())
            .or_else(|| in_layer(&|name| settings.rules.get(name.name()).copied()))
            .or_else(|| in_layer(&|name| self.on_by_default.contains(&name).then_some(Some(Severity::Warning))))
    }
}

impl FromIterator<(Rule, Option<Severity>)> for Levels {
    fn from_iter<I: IntoIterator<Item = (Rule, Option<Severity>)>>(levels: I) -> Levels {
        let mut all = Levels::default();
        levels.into_iter().for_each(|(rule, level)| all.set(Selector::Rule(rule), level));
        all
    }
}

/// A problem for each name in a config's `rules` that is neither a rule nor a group.
pub fn unknown_rules(host: &Host) -> Vec<Problem> {
    let mut problems = Vec::new();
    for settings in host.settings() {
        // A project without a config only borrows its section.
        let Some(config) = settings.config.clone() else { continue };
        let unknown = settings.rules.keys().filter_map(|name| name.parse::<Selector>().err());
        problems.extend(unknown.map(|unknown| Problem::new(&config, unknown.to_string(), Impact::Partial)));
    }
    problems
}
