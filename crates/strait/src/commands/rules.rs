//! `strait rules`

use std::collections::BTreeSet;

use serde_json::json;
use strait_ide::{Settings, Severity};
use strait_lints::{Levels, Rule};

use crate::Status;
use crate::arguments::{Format, Rules};
use crate::output::{self, harmless, messages, relative};
use crate::session::{load_host, status_of};

pub fn run(options: &Rules) -> anyhow::Result<Status> {
    let host = load_host(&options.paths);
    // With no path given, a folder that has no project still gets the defaults.
    let is_asked_for =
        |problem: &strait_ide::Problem| !options.paths.iter().eq([std::path::Path::new(".")]) || problem.path.is_file();
    let problems: Vec<_> =
        host.problems().into_iter().filter(is_asked_for).chain(strait_lints::unknown_rules(&host)).collect();
    let configured: Vec<&Settings> = host.settings().iter().filter(|settings| !settings.rules.is_empty()).collect();
    let has_plain = configured.len() < host.settings().len() || configured.is_empty();
    let plain = Settings::default();
    let mut seen = BTreeSet::new();
    let all =
        has_plain.then_some(&plain).into_iter().chain(configured).filter(|settings| seen.insert(&settings.config));
    let tables: Vec<String> = all.map(|settings| table(settings, options.format)).collect();
    output::print([tables.join(if options.format == Format::Text { "\n" } else { "" })])?;
    problems.iter().filter(|problem| problem.impact != strait_ide::Impact::Notice).for_each(messages::problem);
    Ok(status_of(&problems))
}

fn table(settings: &Settings, format: Format) -> String {
    let name_of =
        |level: Option<Severity>| level.map_or("off", |level| if level == Severity::Error { "error" } else { "warn" });
    let (config, width) =
        (settings.config.as_deref().map(relative), Rule::ALL.iter().map(|rule| rule.name().len()).max());
    let row = |rule: Rule| {
        let (name, level, summary) = (rule.name(), name_of(Levels::default().severity(rule, settings)), rule.summary());
        match format {
            Format::Text => format!("{name:<0$}  {level:<5}  {summary}\n", width.unwrap_or(0)),
            Format::Json => {
                let default = name_of(rule.default_severity());
                json!({ "rule": name, "level": level, "default": default, "summary": summary, "config": config })
                    .to_string()
                    + "\n"
            }
        }
    };
    let heading =
        config.as_deref().filter(|_| format == Format::Text).map(|config| format!("Under {}:\n", harmless(config)));
    heading.into_iter().chain(Rule::ALL.map(row)).collect()
}
