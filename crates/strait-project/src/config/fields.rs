//! Typed access to the fields of a config, each of which remembers the file that set it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Include;
use super::inherit::ConfigFile;
use crate::json::Json;
use crate::paths::{is_json, join, parent};
use crate::problem::{Cause, Impact, Problem};

/// Reads values, and collects a problem for each that is wrong.
pub(super) struct Reader<'a> {
    /// The directory of the outermost config, which `${configDir}` stands for.
    pub(super) config_directory: &'a Path,
    pub(super) problems: Vec<Problem>,
}

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    name: &'a str,
    json: &'a Json,
    file: &'a ConfigFile,
}

/// The fields of one object, merged over `extends`.
#[derive(Default)]
pub(super) struct Section<'a>(BTreeMap<&'a str, Field<'a>>);

#[derive(Default)]
pub(super) struct Sections<'a> {
    pub(super) top: Section<'a>,
    pub(super) compiler_options: Section<'a>,
    pub(super) strait: Section<'a>,
    pub(super) rules: Section<'a>,
    /// Never inherited.
    pub(super) references: Option<Field<'a>>,
}

impl<'a> Field<'a> {
    pub(super) fn name(self) -> &'a str {
        self.name
    }

    pub(super) fn directory(self) -> &'a Path {
        parent(&self.file.path)
    }

    fn get(self, name: &'a str) -> Option<Field<'a>> {
        Some(Field { name, json: self.json.get(name).filter(|json| !json.is_null())?, ..self })
    }
}

impl<'a> Section<'a> {
    pub(super) fn get(&self, name: &str) -> Option<Field<'a>> {
        self.0.get(name).copied()
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = Field<'a>> {
        self.0.values().copied()
    }

    /// `null` takes back an inherited value.
    fn extend(&mut self, fields: Vec<Field<'a>>) {
        for field in fields {
            match field.json.is_null() {
                true => self.0.remove(field.name),
                false => self.0.insert(field.name, field),
            };
        }
    }
}

impl<'a> Reader<'a> {
    pub(super) fn new(config_directory: &'a Path) -> Self {
        Reader { config_directory, problems: Vec::new() }
    }

    pub(super) fn sections<'f>(&mut self, weakest_first: &'f [ConfigFile]) -> Sections<'f> {
        let mut sections = Sections::default();
        for file in weakest_first {
            let root = Field { name: "", json: &file.json, file };
            let mut entries = |field: Option<Field<'f>>| field.map(|field| self.entries(field)).unwrap_or_default();
            sections.top.extend(entries(Some(root)));
            sections.compiler_options.extend(entries(root.get("compilerOptions")));
            sections.strait.extend(entries(root.get("strait")));
            sections.rules.extend(entries(root.get("strait").and_then(|strait| strait.get("rules"))));
            sections.references = root.get("references");
        }
        sections
    }

    pub(super) fn entries<'f>(&mut self, field: Field<'f>) -> Vec<Field<'f>> {
        let entries = self.expect(field, "an object", field.json.as_object()).unwrap_or_default();
        entries.iter().map(|(name, json)| Field { name, json, ..field }).collect()
    }

    pub(super) fn flag(&mut self, field: Field<'_>) -> Option<bool> {
        self.expect(field, "true or false", field.json.as_bool())
    }

    pub(super) fn string(&mut self, field: Field<'_>) -> Option<String> {
        self.expect(field, "a string", field.json.as_str()).map(str::to_owned)
    }

    /// One of the given names, in any letter case.
    pub(super) fn choice<T: Copy>(&mut self, field: Field<'_>, choices: &[(&str, T)]) -> Option<T> {
        let written = field.json.as_str().unwrap_or_default().trim();
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(written)).map(|(_, value)| *value);
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        self.expect(field, &format!("one of {}", names.join(", ")), chosen)
    }

    pub(super) fn strings(&mut self, field: Field<'_>) -> Option<Vec<String>> {
        let elements = self.expect(field, "a list of strings", field.json.as_array())?;
        let string = |json| self.expect(Field { json, ..field }, "a list of strings", json.as_str());
        Some(elements.iter().filter_map(string).map(str::to_owned).collect())
    }

    pub(super) fn path(&mut self, field: Field<'_>) -> Option<PathBuf> {
        let written = self.string(field)?;
        Some(self.locate(field.directory(), &written))
    }

    pub(super) fn paths(&mut self, field: Field<'_>) -> Option<Vec<PathBuf>> {
        Some(self.strings(field)?.iter().map(|written| self.locate(field.directory(), written)).collect())
    }

    pub(super) fn globs(&mut self, field: Field<'_>) -> Option<Vec<Include>> {
        let written = self.strings(field)?;
        let include = |written: &String| {
            let (base, glob) = self.anchor(field.directory(), written);
            Include { base: base.to_owned(), glob: glob.replace('\\', "/") }
        };
        Some(written.iter().map(include).collect())
    }

    pub(super) fn references(&mut self, field: Field<'_>) -> Vec<PathBuf> {
        const EXPECTED: &str = "a list of objects with a `path`";
        let elements = self.expect(field, EXPECTED, field.json.as_array()).unwrap_or_default();
        let config_path = |json: &Json| {
            let written = self.expect(Field { json, ..field }, EXPECTED, json.get("path").and_then(Json::as_str))?;
            let path = self.locate(field.directory(), written);
            Some(if is_json(&path) { path } else { path.join("tsconfig.json") })
        };
        elements.iter().filter_map(config_path).collect()
    }

    pub(super) fn locate(&self, base: &Path, written: &str) -> PathBuf {
        let (base, relative) = self.anchor(base, written);
        join(base, relative)
    }

    /// The directory that a written path starts from, and the rest of it.
    pub(super) fn anchor<'s>(&'s self, base: &'s Path, written: &'s str) -> (&'s Path, &'s str) {
        match written.strip_prefix("${configDir}") {
            Some(rest) => (self.config_directory, rest.trim_start_matches(['/', '\\'])),
            None => (base, written),
        }
    }

    pub(super) fn reject(&mut self, field: Field<'_>, expected: &str) {
        let cause = Cause::InvalidSetting { name: field.name.to_owned(), expected: expected.to_owned() };
        self.problems.push(field.file.problem(Impact::Partial, field.json.offset, cause));
    }

    fn expect<T>(&mut self, field: Field<'_>, expected: &str, value: Option<T>) -> Option<T> {
        if value.is_none() {
            self.reject(field, expected);
        }
        value
    }
}
