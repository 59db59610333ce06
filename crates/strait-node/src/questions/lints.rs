//! The lint rules, and the levels that a caller gives them.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};
use strait_ide::{Diagnostic, File, Severity};
use strait_lints::{Group, Levels, Reports, Rule, Selector};

use crate::encode::level_of;
use crate::failure::Failure;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Level {
    Off,
    Warn,
    Error,
    /// A warning, unless a config gives a level.
    On,
}

#[derive(Deserialize)]
pub(crate) struct NamedLevels(BTreeMap<String, Level>);

impl NamedLevels {
    pub(super) fn parse(self) -> Result<Levels, Failure> {
        let mut levels = Levels::default();
        for (name, level) in self.0 {
            let name = name.parse::<Selector>().map_err(|unknown| Failure::InvalidArgument(unknown.to_string()))?;
            match level {
                Level::Off => levels.set(name, None),
                Level::Warn => levels.set(name, Some(Severity::Warning)),
                Level::Error => levels.set(name, Some(Severity::Error)),
                Level::On => levels.turn_on_by_default(name),
            }
        }
        Ok(levels)
    }
}

pub(crate) fn rules() -> Value {
    let describe = |rule: Rule| {
        json!({
            "name": rule.name(),
            "summary": rule.summary(),
            "details": rule.details(),
            "advice": rule.advice(),
            "group": rule.group().map(Group::name),
            "defaultLevel": level_of(rule.default_severity()),
        })
    };
    Rule::ALL.into_iter().map(describe).collect()
}

pub(super) fn findings(file: File<'_>, levels: &Levels) -> Vec<Diagnostic> {
    let mut found = strait_lints::findings(file, levels, Reports::RulesOnly);
    found.retain(|it| it.code.parse::<Rule>().is_ok());
    file.without_known(found)
}

pub(super) fn errors_and_findings(file: File<'_>, levels: &Levels) -> Vec<Diagnostic> {
    file.without_known(strait_lints::diagnostics(file, levels))
}
