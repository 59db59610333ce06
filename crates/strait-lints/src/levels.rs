//! Which rules are on, how loudly, and how far they reach.
//!
//! Levels come in layers: the caller's, the overrides and the rules of `strait.json`, the `strait` section of a
//! tsconfig, the defaults. The first layer that names a rule or its group decides, and within a layer the rule's own
//! name beats the group's.

use std::collections::{BTreeMap, BTreeSet};

use strait_ide::{Encoding, Host, Impact, Problem, Reach, RuleSet, RuleSetting, Settings, Severity, StraitJson};

use crate::{Group, Rule, Selector};

/// What the caller asks for, as by flags. A level of `None` turns a rule off.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    before_configs: BTreeMap<Selector, Option<Severity>>,
    on_by_default: BTreeSet<Selector>,
}

/// A level, the name that it was given to, and where.
#[derive(Clone, Copy)]
pub struct Choice<'a> {
    pub level: Option<Severity>,
    pub selector: Selector,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Caller,
    StraitJson(&'a RuleSet, &'a RuleSetting),
    Section,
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
        self.choice_for(rule, settings).map_or(rule.default_severity(), |choice| choice.level)
    }

    /// The level of a default rule's doubtful findings: that of `suspicious`, unless the rule is turned off by name.
    pub fn doubtful_severity(&self, rule: Rule, settings: &Settings) -> Option<Severity> {
        let is_silenced = self.choice(&[Selector::Rule(rule)], settings).is_some_and(|own| own.level.is_none())
            && self.severity(rule, settings).is_none();
        self.choice(&[Selector::Group(Group::Suspicious)], settings).filter(|_| !is_silenced)?.level
    }

    /// Whether a rule reports all that is not proved right, and not only what is shown to be wrong.
    ///
    /// A flag or a tsconfig widens the rule that it names. A `strait.json` has to say so.
    pub fn has_full_reach(&self, rule: Rule, settings: &Settings) -> bool {
        let stated = || settings.rule_sets().find_map(|set| setting_in(set, Selector::Rule(rule))?.reach);
        (self.before_configs.get(&Selector::Rule(rule)).map(Option::is_some))
            .or_else(|| stated().map(|reach| reach == Reach::Full))
            .unwrap_or_else(|| settings.rules.get(rule.name()).is_some_and(Option::is_some))
    }

    /// What gives a rule its level. `None` if it has its default.
    pub fn choice_for<'a>(&self, rule: Rule, settings: &'a Settings) -> Option<Choice<'a>> {
        let own = Selector::Rule(rule);
        self.choice(&[own, rule.group().map_or(own, Selector::Group)], settings)
    }

    fn choice<'a>(&self, names: &[Selector], settings: &'a Settings) -> Option<Choice<'a>> {
        let in_layer = |look: &dyn Fn(Selector) -> Option<(Option<Severity>, Origin<'a>)>| {
            names.iter().find_map(|&selector| look(selector).map(|(level, origin)| Choice { level, selector, origin }))
        };
        let in_set = |set| in_layer(&|name| setting_in(set, name).map(|it| (it.level, Origin::StraitJson(set, it))));
        in_layer(&|name| Some((*self.before_configs.get(&name)?, Origin::Caller)))
            .or_else(|| settings.rule_sets().find_map(in_set))
            .or_else(|| in_layer(&|name| Some((*settings.rules.get(name.name())?, Origin::Section))))
            .or_else(|| {
                in_layer(&|name| self.on_by_default.get(&name).map(|_| (Some(Severity::Warning), Origin::Caller)))
            })
    }
}

/// Of duplicate keys the last counts, as in `JSON.parse`.
fn setting_in(set: &RuleSet, selector: Selector) -> Option<&RuleSetting> {
    set.rules.iter().rfind(|setting| setting.name == selector.name())
}

impl FromIterator<(Rule, Option<Severity>)> for Levels {
    fn from_iter<I: IntoIterator<Item = (Rule, Option<Severity>)>>(levels: I) -> Levels {
        let mut all = Levels::default();
        levels.into_iter().for_each(|(rule, level)| all.set(Selector::Rule(rule), level));
        all
    }
}

/// A problem for each name in a config's `rules` that is neither a rule nor a group, and each group with a reach.
pub fn unknown_rules(host: &Host) -> Vec<Problem> {
    let mut problems = Vec::new();
    for settings in host.settings() {
        // A project without a config only borrows its section.
        let Some(config) = settings.config.as_ref().filter(|config| !host.is_ignored(config)) else { continue };
        let unknown = settings.rules.keys().filter_map(|name| name.parse::<Selector>().err());
        problems.extend(unknown.map(|unknown| Problem::new(config, unknown.to_string(), Impact::Partial)));
    }
    for problem in host.strait_jsons().iter().flat_map(|config| unknown_rules_in(config)) {
        // Several may extend one file.
        if !problems.contains(&problem) {
            problems.push(problem);
        }
    }
    problems
}

/// All that is wrong in a host's set-up, for a caller that uses the configs' baselines.
pub fn problems_of_host(host: &Host) -> Vec<Problem> {
    let mut of_baselines = Vec::from_iter(host.strait_jsons().iter().filter_map(|config| config.baseline_problem()));
    of_baselines.dedup();
    [host.problems(), unknown_rules(host), of_baselines].concat()
}

/// All that is wrong in one file's `strait.json` and baseline.
pub fn problems_of_settings(settings: &Settings) -> Vec<Problem> {
    let Some(config) = &settings.strait_json else { return Vec::new() };
    config.problems.iter().cloned().chain(unknown_rules_in(config)).chain(config.baseline_problem()).collect()
}

fn unknown_rules_in(config: &StraitJson) -> impl Iterator<Item = Problem> {
    config.rule_sets.iter().rev().flat_map(|set| &set.rules).filter_map(
        |RuleSetting { name, reach, location, .. }| {
            let message = match name.parse() {
                Err(unknown) => format!("{unknown}"),
                Ok(Selector::Group(_)) if *reach == Some(Reach::Full) => {
                    format!("`{name}` is a group, which has no reach: name the rule to widen")
                }
                Ok(_) => return None,
            };
            let mut problem = Problem::new(location.source.path(), message, Impact::Partial);
            problem.position = Some(location.start(Encoding::Utf16));
            Some(problem)
        },
    )
}
