//! `strait rules`

use std::path::Path;

use serde_json::json;
use strait_ide::{Encoding, Host, Impact, Problem, Settings, Severity};
use strait_lints::{Choice, Levels, Origin, Reports, Rule, Selector};

use crate::Status;
use crate::arguments::{Format, Rules};
use crate::output::{self, from_one, harmless, messages, relative};
use crate::session::{load_host_for, status_of};

/// The levels of one file that was named, or of all the files that have the same ones.
struct Table<'a> {
    file: Option<&'a Path>,
    settings: Settings,
}

pub fn run(options: &Rules) -> anyhow::Result<Status> {
    let host = load_host_for(&options.paths, Reports::RulesOnly);
    // With no path given, a folder that has no project still gets the defaults.
    let is_asked_for = |problem: &Problem| !options.paths.iter().eq([Path::new(".")]) || problem.path.is_file();
    let problems: Vec<_> =
        host.problems().into_iter().filter(is_asked_for).chain(strait_lints::unknown_rules(&host)).collect();
    let tables = Vec::from_iter(tables(&host, options).iter().map(|table| table.render(options.format)));
    output::print([tables.join(if options.format == Format::Text { "\n" } else { "" })])?;
    problems.iter().filter(|problem| problem.impact != Impact::Notice).for_each(messages::problem);
    Ok(status_of(&problems))
}

fn tables<'a>(host: &Host, options: &'a Rules) -> Vec<Table<'a>> {
    let is_source = |path: &Path| path.is_file() && path.extension().is_none_or(|it| it != "json");
    if options.paths.iter().all(|path| is_source(path)) {
        return options.paths.iter().map(|path| Table { file: Some(path), settings: host.settings_at(path) }).collect();
    }
    let snapshot = host.snapshot();
    let paths = if snapshot.files().is_empty() { &options.paths } else { snapshot.files() };
    let mut tables = Vec::<Table<'_>>::new();
    for path in paths {
        let table = Table { file: None, settings: host.settings_at(path) };
        if tables.iter().all(|known| !known.sources().eq(table.sources())) {
            tables.push(table);
        }
    }
    tables.sort_by_cached_key(|table| Vec::from_iter(table.sources()));
    tables
}

impl Table<'_> {
    /// The places that give levels, the weakest first.
    fn sources(&self) -> impl Iterator<Item = String> {
        let Settings { config, rules, strait_json, .. } = &self.settings;
        let files = [config.as_ref().filter(|_| !rules.is_empty()), strait_json.as_ref().map(|it| &it.path)];
        let overrides = self.settings.rule_sets().filter(|set| set.is_override).filter_map(|set| set.rules.first());
        let overrides = overrides.map(|first| {
            let (line, _) = from_one(first.location.start(Encoding::Utf16));
            format!("the override at {}:{line}", relative(first.location.source.path()))
        });
        files.into_iter().flatten().map(|path| relative(path)).chain(Vec::from_iter(overrides).into_iter().rev())
    }

    fn render(&self, format: Format) -> String {
        let heading = match (self.file.map(relative), Vec::from_iter(self.sources()).join(" and ")) {
            (Some(file), _) if self.settings.is_ignored => Some(format!("For {file}, which its strait.json ignores:")),
            (Some(file), _) => Some(format!("For {file}:")),
            (None, sources) => (!sources.is_empty()).then(|| format!("Under {sources}:")),
        };
        let heading = heading.filter(|_| format == Format::Text).map(|text| format!("{}\n", harmless(&text)));
        heading.into_iter().chain(Rule::ALL.map(|rule| self.row(rule, format))).collect()
    }

    fn row(&self, rule: Rule, format: Format) -> String {
        let (levels, settings) = (Levels::default(), &self.settings);
        let (name, level) = (rule.name(), name_of(levels.severity(rule, settings)));
        let (choice, is_full) = (levels.choice_for(rule, settings), levels.has_full_reach(rule, settings));
        let place = choice.and_then(|choice| self.place_of(choice));
        let group = choice.map(|it| it.selector).filter(|it| matches!(it, Selector::Group(_))).map(Selector::name);
        let is_override = matches!(choice.map(|it| it.origin), Some(Origin::StraitJson(set, _)) if set.is_override);
        if format == Format::Json {
            let from = place
                .map(|(file, line)| json!({ "file": file, "line": line, "group": group, "override": is_override }));
            let row = json!({
                "rule": name,
                "level": level,
                "default": name_of(rule.default_severity()),
                "summary": rule.summary(),
                "config": settings.config.as_deref().filter(|_| !settings.rules.is_empty()).map(relative),
                "group": rule.group().map(|group| group.name()),
                "reach": if is_full { "full" } else { "default" },
                "from": from,
                "file": self.file.map(relative),
                "ignored": settings.is_ignored,
            });
            return format!("{row}\n");
        }
        let place = place.map(|(file, line)| line.map_or(file.clone(), |line| format!("{file}:{line}")));
        let origin = [
            Some(place.unwrap_or_else(|| "default".to_owned())),
            is_override.then(|| "in an override".to_owned()),
            group.map(|group| format!("as one of `{group}`")),
            is_full.then(|| "with its full reach".to_owned()),
        ];
        let origin = Vec::from_iter(origin.into_iter().flatten()).join(", ");
        let width = Rule::ALL.iter().map(|rule| rule.name().len()).max().unwrap_or(0);
        format!(
            "{name:<width$}  {level:<5}  {}\n",
            harmless(if self.file.is_some() { &origin } else { rule.summary() })
        )
    }

    fn place_of(&self, choice: Choice<'_>) -> Option<(String, Option<u32>)> {
        match choice.origin {
            Origin::Caller => None,
            Origin::Section => Some((relative(self.settings.config.as_ref()?), None)),
            Origin::StraitJson(_, setting) => {
                let (line, _) = from_one(setting.location.start(Encoding::Utf16));
                Some((relative(setting.location.source.path()), Some(line)))
            }
        }
    }
}

fn name_of(level: Option<Severity>) -> &'static str {
    level.map_or("off", |level| if level == Severity::Error { "error" } else { "warn" })
}
