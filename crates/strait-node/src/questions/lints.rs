//! The lint rules, and the levels that a caller gives them.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};
use strait_ide::{Diagnostic, File, Severity};
use strait_lints::{Levels, Reports, Rule};

use crate::encode::level_of;
use crate::failure::Failure;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Level {
    Off,
    Warn,
    Error,
}

#[derive(Deserialize)]
pub(crate) struct NamedLevels(BTreeMap<String, Level>);

impl NamedLevels {
    pub(super) fn parse(self) -> Result<Levels, Failure> {
        let levels = self.0.into_iter().map(|(name, level)| {
            let rule = name.parse::<Rule>().map_err(|unknown| Failure::InvalidArgument(unknown.to_string()))?;
            Ok(match level {
                Level::Off => (rule, None),
                Level::Warn => (rule, Some(Severity::Warning)),
                Level::Error => (rule, Some(Severity::Error)),
            })
        });
        levels.collect()
    }
}

pub(crate) fn rules() -> Value {
    let describe = |rule: Rule| {
        json!({
            "name": rule.name(),
            "summary": rule.summary(),
            "details": rule.details(),
            "advice": rule.advice(),
            "defaultLevel": level_of(rule.default_severity()),
        })
    };
    Rule::ALL.into_iter().map(describe).collect()
}

pub(super) fn findings(file: File<'_>, levels: &Levels) -> Vec<Diagnostic> {
    let mut found = strait_lints::findings(file, levels, Reports::RulesOnly);
    found.retain(|it| it.code.parse::<Rule>().is_ok());
    found
}
