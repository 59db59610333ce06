//! `tsconfig.json` and `jsconfig.json`.

mod compiler_options;
mod defaults;
mod fields;
mod inferred;
mod inherit;
mod settings;
pub(crate) mod strait_json;

use std::path::{Path, PathBuf};

pub(crate) use compiler_options::{CompilerOptions, Edition, Libraries, ModuleKind, ResolutionOptions, Strategy};
pub use settings::{Profile, RuleLevel, Settings};

use crate::lookups::Lookups;
use crate::paths::{Extension, parent};
use crate::problem::Problem;
use crate::standard_library::InstalledLibraries;
use defaults::Defaults;
use fields::Reader;

/// A project's configuration, with `extends` followed, defaults applied and paths made absolute.
pub(crate) struct Config {
    /// The config file or, without one, the folder that has all the files.
    pub(crate) path: PathBuf,
    pub(crate) directory: PathBuf,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) include: Vec<Include>,
    pub(crate) exclude: Vec<PathBuf>,
    /// Whether `files` or `include` is written. A config with neither takes all that is in its folder.
    pub(crate) names_inputs: bool,
    /// The config files of the referenced projects.
    pub(crate) references: Vec<PathBuf>,
    pub(crate) typescript: Option<InstalledLibraries>,
    pub(crate) compiler: CompilerOptions,
    pub(crate) settings: Settings,
    /// Values that were wrong and have been ignored.
    pub(crate) problems: Vec<Problem>,
}

/// A glob below a directory whose own name is taken literally.
pub(crate) struct Include {
    pub(crate) base: PathBuf,
    pub(crate) glob: String,
}

impl Config {
    pub(crate) fn read(lookups: &Lookups<'_>, path: &Path) -> Result<Config, Problem> {
        match inherit::merge(lookups, path)? {
            (merged, None) => Ok(Config::of_merged(lookups, path, &merged)),
            (_, Some(missing_base)) => Err(missing_base),
        }
    }

    fn of_merged(lookups: &Lookups<'_>, path: &Path, merged: &[inherit::ConfigFile]) -> Config {
        let directory = parent(path);
        let mut reader = Reader::new(directory);
        let sections = reader.sections(merged);
        let is_jsconfig = path.file_name().is_some_and(|name| name == "jsconfig.json");
        let typescript = InstalledLibraries::find(lookups, directory);
        let defaults = Defaults::of(typescript.as_ref());
        let compiler = CompilerOptions::read(&mut reader, &sections.compiler_options, defaults, is_jsconfig);
        let files = sections.top.get("files").and_then(|field| reader.paths(field));
        let include = sections.top.get("include").and_then(|field| reader.globs(field));
        let exclude = sections.top.get("exclude").and_then(|field| reader.paths(field));
        Config {
            path: path.to_owned(),
            directory: directory.to_owned(),
            names_inputs: files.is_some() || include.is_some(),
            include: include.unwrap_or_else(|| Vec::from_iter(files.is_none().then(|| Include::all(directory)))),
            files: files.unwrap_or_default(),
            exclude: exclude.unwrap_or_else(|| compiler.resolution.output_directories.clone()),
            references: sections.references.map(|field| reader.references(field)).unwrap_or_default(),
            typescript,
            compiler,
            settings: Settings::read(&mut reader, &sections.strait, &sections.rules),
            problems: reader.problems,
        }
    }

    /// Whether files with this extension can be part of the program.
    pub(crate) fn accepts(&self, extension: Extension) -> bool {
        match extension {
            Extension::Json => self.compiler.resolution.json_modules,
            _ => !extension.is_javascript() || self.compiler.allow_js,
        }
    }
}

impl Include {
    pub(crate) fn all(directory: &Path) -> Include {
        Include { base: directory.to_owned(), glob: "**/*".to_owned() }
    }
}
