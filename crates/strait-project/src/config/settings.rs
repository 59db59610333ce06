//! The `"strait"` section. It stays out of `Options`, so that changing a rule's level invalidates no types.

use std::collections::BTreeMap;

use super::fields::{Reader, Section};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub profile: Profile,
    /// Rule names as written: only the crate that has the rules can tell which exist.
    pub rules: BTreeMap<String, RuleLevel>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Profile {
    #[default]
    Default,
    Deep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleLevel {
    Off,
    Warn,
    Error,
}

pub(super) const PROFILES: &[(&str, Profile)] = &[("default", Profile::Default), ("deep", Profile::Deep)];
pub(super) const LEVELS: &[(&str, RuleLevel)] =
    &[("off", RuleLevel::Off), ("warn", RuleLevel::Warn), ("error", RuleLevel::Error)];

impl Settings {
    pub(super) fn read(reader: &mut Reader<'_>, section: &Section<'_>, rules: &Section<'_>) -> Settings {
        for unknown in section.fields().filter(|field| !matches!(field.name(), "profile" | "rules")) {
            reader.reject(unknown, "removed: the `strait` section has only `profile` and `rules`");
        }
        Settings {
            profile: section.get("profile").and_then(|field| reader.choice(field, PROFILES)).unwrap_or_default(),
            rules: rules.fields().filter_map(|it| Some((it.name().to_owned(), reader.choice(it, LEVELS)?))).collect(),
        }
    }
}
