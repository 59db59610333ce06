//! Reads a `strait.json`. What is wrong in it is left out, and becomes a problem.

use std::path::Path;

use super::{Patterns, Reach, RuleEntry, RuleSet, StraitJson};
use crate::config::inherit::{self, ConfigFile};
use crate::config::settings::{LEVELS, PROFILES};
use crate::json::Json;
use crate::lookups::Lookups;
use crate::paths::{is_installed, join, parent};
use crate::problem::{Cause, Impact};

const KEYS: &[&str] = &["$schema", "extends", "rules", "ignore", "overrides", "baseline", "profile"];
const REACHES: &[(&str, Reach)] = &[("default", Reach::Default), ("full", Reach::Full)];

pub(super) fn read(lookups: &Lookups<'_>, path: &Path) -> StraitJson {
    let mut config = StraitJson { path: path.to_owned(), ..StraitJson::default() };
    match inherit::merge(lookups, path) {
        Err(problem) | Ok((_, Some(problem))) => config.problems.push(problem),
        Ok((weakest_first, None)) => {
            for file in &weakest_first {
                // A shared package's paths can only be meant for the project that installs it.
                let base = parent(if is_installed(&file.path, parent(path)) { path } else { &file.path });
                Reader { file, base, config: &mut config }.top_level();
            }
        }
    }
    config.rule_sets.sort_by_key(RuleSet::is_override);
    config.rule_sets.reverse();
    config
}

struct Reader<'a> {
    file: &'a ConfigFile,
    /// What its globs and paths start at.
    base: &'a Path,
    config: &'a mut StraitJson,
}

impl Reader<'_> {
    fn top_level(&mut self) {
        let top = &self.file.json;
        self.check_keys(top, KEYS);
        if let Some(profile) = top.get("profile") {
            self.config.profile = self.choice("profile", profile, PROFILES).or(self.config.profile);
        }
        match top.get("baseline").map(|value| (value, value.as_str().filter(|path| !path.is_empty()))) {
            None => {}
            Some((_, Some(path))) => self.config.baseline = Some(join(self.base, path)),
            Some((value, None)) if value.is_null() => self.config.baseline = None,
            Some((value, None)) => self.reject("baseline", value, "a path, or null"),
        }
        if let Some(globs) = top.get("ignore") {
            let inherited = std::mem::take(&mut self.config.ignore);
            self.config.ignore = self.patterns("ignore", globs, inherited);
        }
        if let Some(rules) = top.get("rules") {
            self.rule_set(rules, None);
        }
        match top.get("overrides").map(|value| (value, value.as_array())) {
            None => {}
            Some((_, Some(overrides))) => overrides.iter().for_each(|it| self.one_override(it)),
            Some((value, None)) => self.reject("overrides", value, "a list"),
        }
    }

    fn one_override(&mut self, value: &Json) {
        let has_known_keys = self.check_keys(value, &["files", "rules"]);
        match value.get("files").zip(value.get("rules")) {
            Some((files, rules)) => {
                let files = self.patterns("files", files, Patterns::default());
                self.rule_set(rules, Some(files));
            }
            None if has_known_keys => self.reject("overrides", value, "a list of objects with `files` and `rules`"),
            None => {}
        }
    }

    fn rule_set(&mut self, rules: &Json, files: Option<Patterns>) {
        let Some(entries) = rules.as_object() else { return self.reject("rules", rules, "an object") };
        let entries = entries.iter().filter_map(|(name, value)| self.rule_entry(name, value)).collect();
        let (path, text) = (self.file.path.clone(), self.file.text.clone());
        self.config.rule_sets.push(RuleSet { path, text, entries, files });
    }

    fn rule_entry(&mut self, name: &str, value: &Json) -> Option<RuleEntry> {
        let (level, options) = match value.as_array() {
            None => (value, None),
            Some([level]) => (level, None),
            Some([level, options]) if options.as_object().is_some() => (level, Some(options)),
            Some(_) => {
                self.reject(name, value, r#"a level, or a list such as `["warn", { "reach": "full" }]`"#);
                return None;
            }
        };
        let reach = options.and_then(|options| {
            self.check_keys(options, &["reach"]);
            self.choice("reach", options.get("reach")?, REACHES)
        });
        let level = self.choice(name, level, LEVELS)?;
        Some(RuleEntry { name: name.to_owned(), offset: self.offset_of_key(name, value), level, reach })
    }

    fn patterns(&mut self, name: &str, value: &Json, mut patterns: Patterns) -> Patterns {
        for glob in value.as_array().unwrap_or(std::slice::from_ref(value)) {
            match glob.as_str().filter(|it| !matches!(*it, "" | "!")).map(|written| patterns.add(self.base, written)) {
                Some(Ok(())) => {}
                Some(Err(error)) => self.reject(name, glob, &format!("a list of valid globs: {}", error.kind())),
                None => self.reject(name, glob, "a list of globs"),
            }
        }
        patterns
    }

    fn choice<T: Copy>(&mut self, name: &str, value: &Json, choices: &[(&str, T)]) -> Option<T> {
        let chosen = choices.iter().find(|choice| Some(choice.0) == value.as_str()).map(|choice| choice.1);
        if chosen.is_none() {
            let names = Vec::from_iter(choices.iter().map(|choice| format!("\"{}\"", choice.0)));
            self.reject(name, value, &names.join(" or "));
        }
        chosen
    }

    /// Tells whether all are known.
    fn check_keys(&mut self, object: &Json, known: &[&'static str]) -> bool {
        let before = self.config.problems.len();
        for (name, value) in object.as_object().unwrap_or_default().iter().filter(|it| !known.contains(&&*it.0)) {
            let likeness = |key: &str| strsim::jaro(&name.to_lowercase(), key);
            let nearest = known.iter().copied().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default();
            self.report(self.offset_of_key(name, value), Cause::UnknownKey { name: name.clone(), nearest });
        }
        self.config.problems.len() == before
    }

    /// A key that is written with escapes is given the place of its value.
    fn offset_of_key(&self, name: &str, value: &Json) -> usize {
        self.file.text[..value.offset].rfind(&format!("\"{name}\"")).unwrap_or(value.offset)
    }

    fn reject(&mut self, name: &str, value: &Json, expected: &str) {
        self.report(value.offset, Cause::InvalidSetting { name: name.to_owned(), expected: expected.to_owned() });
    }

    fn report(&mut self, offset: usize, cause: Cause) {
        self.config.problems.push(self.file.problem(Impact::Partial, offset, cause));
    }
}
