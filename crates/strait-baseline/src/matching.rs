//! Pairs a file's findings with its entries.

use std::collections::{HashMap, HashSet};

use crate::Mark;

/// What one file has today.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    /// One for each finding, in the findings' order.
    pub of_findings: Vec<Mark>,
    /// The scope of each function, with or without a finding.
    pub scopes: HashSet<String>,
}

pub struct Comparison<'a> {
    /// For each finding, whether an entry stands for it.
    pub is_known: Vec<bool>,
    pub matched: Vec<&'a Mark>,
    pub unmatched: Vec<&'a Mark>,
}

impl Marks {
    /// An entry of a function that is gone, as after a renaming, stands for an equal finding anywhere in the file.
    pub fn compare<'a>(&self, entries: &'a [Mark]) -> Comparison<'a> {
        let mut spare = HashMap::<_, Vec<&Mark>>::new();
        for entry in entries {
            let scope = Some(&entry.scope).filter(|&scope| scope.is_empty() || self.scopes.contains(scope));
            spare.entry((scope, &entry.rule, &entry.code)).or_default().push(entry);
        }
        let mut matched = Vec::new();
        let is_known = self.of_findings.iter().map(|Mark { scope, rule, code }| {
            let entry = [Some(scope), None].into_iter().find_map(|scope| spare.get_mut(&(scope, rule, code))?.pop());
            matched.extend(entry);
            entry.is_some()
        });
        let is_known = is_known.collect();
        let mut unmatched = Vec::from_iter(spare.into_values().flatten());
        unmatched.sort_unstable();
        Comparison { is_known, matched, unmatched }
    }
}
