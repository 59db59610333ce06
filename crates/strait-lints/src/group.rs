//! Groups of rules, and the names that a level can be given to.

use std::str::FromStr;

use crate::{Rule, UnknownRule};

/// A group sets its rules' levels, and never widens their reach. [`Rule::group`] says who belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group {
    Recommended,
    Suspicious,
}

impl Group {
    pub const ALL: [Group; 2] = [Group::Recommended, Group::Suspicious];

    pub fn name(self) -> &'static str {
        match self {
            Group::Recommended => "recommended",
            Group::Suspicious => "suspicious",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Group::Recommended => "the rules that are on by default",
            Group::Suspicious => "code that gives reason for doubt, where no crash can be shown",
        }
    }
}

/// What a flag, a config or a comment names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Selector {
    Rule(Rule),
    Group(Group),
}

impl Selector {
    pub fn all() -> impl Iterator<Item = Selector> {
        Rule::ALL.map(Selector::Rule).into_iter().chain(Group::ALL.map(Selector::Group))
    }

    pub fn name(self) -> &'static str {
        match self {
            Selector::Rule(rule) => rule.name(),
            Selector::Group(group) => group.name(),
        }
    }

    pub fn covers(self, rule: Rule) -> bool {
        self == Selector::Rule(rule) || Some(self) == rule.group().map(Selector::Group)
    }
}

impl FromStr for Selector {
    type Err = UnknownRule;

    fn from_str(name: &str) -> Result<Selector, UnknownRule> {
        let named = Selector::all().find(|selector| selector.name() == name);
        named.ok_or_else(|| UnknownRule::among(name, Selector::all().map(Selector::name)))
    }
}
