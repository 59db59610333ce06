//! `compilerOptions`, with the defaults of the installed TypeScript. Options that change no answer are not read.

use std::path::{Path, PathBuf};

use strait_db::{JsxMode, Options};

use super::defaults::Defaults;
use super::fields::{Reader, Section};

pub(crate) struct CompilerOptions {
    pub(crate) checking: Options,
    pub(crate) resolution: ResolutionOptions,
    pub(crate) libraries: Libraries,
    /// Packages of global declarations; `*` stands for all in the type roots.
    pub(crate) types: Vec<String>,
    pub(crate) allow_js: bool,
    pub(crate) no_resolve: bool,
    pub(crate) skip_lib_check: bool,
}

pub(crate) enum Libraries {
    None,
    /// ECMAScript of this edition, with the DOM.
    ForTarget(Edition),
    /// Names in lower case, such as `dom.iterable`.
    Listed(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Edition {
    Es5,
    Year(u16),
    Next,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct ResolutionOptions {
    pub(crate) project_directory: PathBuf,
    pub(crate) strategy: Strategy,
    pub(crate) module: ModuleKind,
    pub(crate) base_url: Option<PathBuf>,
    pub(crate) paths: Vec<(String, Vec<Substitution>)>,
    pub(crate) root_dirs: Vec<PathBuf>,
    pub(crate) type_roots: Option<Vec<PathBuf>>,
    pub(crate) custom_conditions: Vec<String>,
    pub(crate) module_suffixes: Vec<String>,
    pub(crate) ignore_exports: bool,
    pub(crate) ignore_imports: bool,
    pub(crate) json_modules: bool,
    pub(crate) preserve_symlinks: bool,
    /// `declarationDir` and then `outDir`, where they are set.
    pub(crate) output_directories: Vec<PathBuf>,
    pub(crate) root_dir: PathBuf,
}

/// One target of an entry in `paths`. It may contain a `*`.
#[derive(Clone, PartialEq)]
pub(crate) struct Substitution {
    pub(crate) base: PathBuf,
    pub(crate) template: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strategy {
    #[default]
    Bundler,
    Node16,
    Node10,
}

/// The values of `module`, as far as they differ for resolution and for defaults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ModuleKind {
    #[default]
    EcmaScript,
    CommonJs,
    Node16,
    Node20,
    NodeNext,
    Preserve,
    /// AMD, UMD, SystemJS or none.
    Legacy,
}

impl ModuleKind {
    fn is_node(self) -> bool {
        matches!(self, ModuleKind::Node16 | ModuleKind::Node20 | ModuleKind::NodeNext)
    }
}

#[derive(Clone, Copy)]
enum Jsx {
    Untransformed,
    Automatic,
    AutomaticDevelopment,
}

const TARGETS: &[(&str, Edition)] = &[
    ("es3", Edition::Es5),
    ("es5", Edition::Es5),
    ("es6", Edition::Year(2015)),
    ("es2015", Edition::Year(2015)),
    ("es2016", Edition::Year(2016)),
    ("es2017", Edition::Year(2017)),
    ("es2018", Edition::Year(2018)),
    ("es2019", Edition::Year(2019)),
    ("es2020", Edition::Year(2020)),
    ("es2021", Edition::Year(2021)),
    ("es2022", Edition::Year(2022)),
    ("es2023", Edition::Year(2023)),
    ("es2024", Edition::Year(2024)),
    ("es2025", Edition::Year(2025)),
    ("es2026", Edition::Year(2026)),
    ("esnext", Edition::Next),
];

const MODULES: &[(&str, ModuleKind)] = &[
    ("commonjs", ModuleKind::CommonJs),
    ("es6", ModuleKind::EcmaScript),
    ("es2015", ModuleKind::EcmaScript),
    ("es2020", ModuleKind::EcmaScript),
    ("es2022", ModuleKind::EcmaScript),
    ("esnext", ModuleKind::EcmaScript),
    ("preserve", ModuleKind::Preserve),
    ("node16", ModuleKind::Node16),
    ("node18", ModuleKind::Node16),
    ("node20", ModuleKind::Node20),
    ("nodenext", ModuleKind::NodeNext),
    ("amd", ModuleKind::Legacy),
    ("umd", ModuleKind::Legacy),
    ("system", ModuleKind::Legacy),
    ("none", ModuleKind::Legacy),
];

const STRATEGIES: &[(&str, Strategy)] = &[
    ("bundler", Strategy::Bundler),
    ("node16", Strategy::Node16),
    ("nodenext", Strategy::Node16),
    ("node10", Strategy::Node10),
    ("node", Strategy::Node10),
    ("classic", Strategy::Node10),
];

const JSX: &[(&str, Jsx)] = &[
    ("preserve", Jsx::Untransformed),
    ("react", Jsx::Untransformed),
    ("react-native", Jsx::Untransformed),
    ("react-jsx", Jsx::Automatic),
    ("react-jsxdev", Jsx::AutomaticDevelopment),
];

impl CompilerOptions {
    pub(super) fn read(reader: &mut Reader<'_>, section: &Section<'_>, defaults: Defaults, is_jsconfig: bool) -> Self {
        let mut source = Source { reader, section, defaults };
        let module = source.choice("module", MODULES);
        let target = source.choice("target", TARGETS).unwrap_or(defaults.target(module));
        let default_module = if target == Edition::Es5 { ModuleKind::CommonJs } else { ModuleKind::EcmaScript };
        let module = module.unwrap_or(default_module);
        let checking = source.checking(target, module);
        CompilerOptions {
            resolution: source.resolution(module),
            libraries: source.libraries(target),
            types: source.strings("types").unwrap_or_else(|| defaults.types()),
            allow_js: source.flag("allowJs").unwrap_or(is_jsconfig || checking.check_js),
            no_resolve: source.is_on("noResolve"),
            skip_lib_check: source.flag("skipLibCheck").unwrap_or(is_jsconfig),
            checking,
        }
    }

    /// With no config to list them, every installed `@types` package is taken.
    pub(super) fn inferred(directory: &Path) -> Self {
        let defaults =
            CompilerOptions::read(&mut Reader::new(directory), &Section::default(), Defaults::of(None), true);
        CompilerOptions { libraries: Libraries::ForTarget(Edition::Next), types: vec!["*".to_owned()], ..defaults }
    }
}

struct Source<'s, 'r> {
    reader: &'s mut Reader<'r>,
    section: &'s Section<'s>,
    defaults: Defaults,
}

impl Source<'_, '_> {
    fn checking(&mut self, target: Edition, module: ModuleKind) -> Options {
        let strict = self.flag("strict").unwrap_or(self.defaults.is_strict());
        let forces_modules = self.choice("moduleDetection", &[("auto", false), ("legacy", false), ("force", true)]);
        Options {
            strict_null_checks: self.flag("strictNullChecks").unwrap_or(strict),
            strict_function_types: self.flag("strictFunctionTypes").unwrap_or(strict),
            experimental_decorators: self.flag("experimentalDecorators").unwrap_or(false),
            strict_bind_call_apply: self.flag("strictBindCallApply").unwrap_or(strict),
            strict_property_initialization: self.flag("strictPropertyInitialization").unwrap_or(strict),
            strict_builtin_iterator_return: self.flag("strictBuiltinIteratorReturn").unwrap_or(strict),
            no_implicit_any: self.flag("noImplicitAny").unwrap_or(strict),
            no_implicit_this: self.flag("noImplicitThis").unwrap_or(strict),
            use_unknown_in_catch_variables: self.flag("useUnknownInCatchVariables").unwrap_or(strict),
            no_unchecked_indexed_access: self.is_on("noUncheckedIndexedAccess"),
            exact_optional_property_types: self.is_on("exactOptionalPropertyTypes"),
            no_implicit_returns: self.is_on("noImplicitReturns"),
            no_fallthrough_cases_in_switch: self.is_on("noFallthroughCasesInSwitch"),
            allow_unreachable_code: self.flag("allowUnreachableCode"),
            use_define_for_class_fields: self.flag("useDefineForClassFields").unwrap_or(target >= Edition::Year(2022)),
            check_js: self.is_on("checkJs"),
            force_modules: forces_modules.unwrap_or(module.is_node()),
            jsx: self.jsx(),
            release: self.defaults.0,
        }
    }

    fn jsx(&mut self) -> JsxMode {
        let import_source = self.string("jsxImportSource");
        let entry = match self.choice("jsx", JSX) {
            Some(Jsx::AutomaticDevelopment) => "jsx-dev-runtime",
            Some(Jsx::Automatic) => "jsx-runtime",
            _ if import_source.is_some() => "jsx-runtime",
            _ => {
                let factory = self.string("jsxFactory").or_else(|| self.string("reactNamespace"));
                let namespace = factory.as_deref().and_then(|factory| factory.split('.').next());
                return JsxMode::Classic { factory_namespace: namespace.unwrap_or("React").into() };
            }
        };
        JsxMode::Automatic { runtime: format!("{}/{entry}", import_source.as_deref().unwrap_or("react")).into() }
    }

    fn resolution(&mut self, module: ModuleKind) -> ResolutionOptions {
        let strategy = self.choice("moduleResolution", STRATEGIES).unwrap_or(self.defaults.strategy(module));
        let json_by_default =
            strategy == Strategy::Bundler || matches!(module, ModuleKind::Node20 | ModuleKind::NodeNext);
        let mut ignores = |option| match strategy {
            Strategy::Node10 => true,
            Strategy::Node16 => false,
            Strategy::Bundler => self.flag(option) == Some(false),
        };
        let (ignore_exports, ignore_imports) =
            (ignores("resolvePackageJsonExports"), ignores("resolvePackageJsonImports"));
        let project_directory = self.reader.config_directory.to_owned();
        let base_url = self.path("baseUrl");
        ResolutionOptions {
            strategy,
            module,
            paths: self.path_mappings(base_url.as_deref()),
            base_url,
            root_dirs: self.paths("rootDirs").unwrap_or_default(),
            type_roots: self.paths("typeRoots"),
            custom_conditions: self.strings("customConditions").unwrap_or_default(),
            module_suffixes: self.strings("moduleSuffixes").unwrap_or_default(),
            ignore_exports,
            ignore_imports,
            json_modules: self.flag("resolveJsonModule").unwrap_or(json_by_default),
            preserve_symlinks: self.is_on("preserveSymlinks"),
            output_directories: self.path("declarationDir").into_iter().chain(self.path("outDir")).collect(),
            root_dir: self.path("rootDir").unwrap_or_else(|| project_directory.clone()),
            project_directory,
        }
    }

    fn path_mappings(&mut self, base_url: Option<&Path>) -> Vec<(String, Vec<Substitution>)> {
        let Some(paths) = self.section.get("paths") else { return Vec::new() };
        let mut mappings = Vec::new();
        for entry in self.reader.entries(paths) {
            let targets = self.reader.strings(entry).unwrap_or_default();
            let substitution = |written: &String| {
                let (base, template) = self.reader.anchor(base_url.unwrap_or(paths.directory()), written);
                Substitution { base: base.to_owned(), template: template.to_owned() }
            };
            mappings.push((entry.name().to_owned(), targets.iter().map(substitution).collect()));
        }
        mappings
    }

    fn libraries(&mut self, target: Edition) -> Libraries {
        if self.is_on("noLib") {
            return Libraries::None;
        }
        match self.strings("lib") {
            Some(names) => Libraries::Listed(names.iter().map(|name| name.trim().to_lowercase()).collect()),
            None => Libraries::ForTarget(target),
        }
    }

    fn is_on(&mut self, name: &str) -> bool {
        self.flag(name).unwrap_or(false)
    }

    fn flag(&mut self, name: &str) -> Option<bool> {
        self.reader.flag(self.section.get(name)?)
    }

    fn choice<T: Copy>(&mut self, name: &str, choices: &[(&str, T)]) -> Option<T> {
        self.reader.choice(self.section.get(name)?, choices)
    }

    fn string(&mut self, name: &str) -> Option<String> {
        self.reader.string(self.section.get(name)?)
    }

    fn strings(&mut self, name: &str) -> Option<Vec<String>> {
        self.reader.strings(self.section.get(name)?)
    }

    fn path(&mut self, name: &str) -> Option<PathBuf> {
        self.reader.path(self.section.get(name)?)
    }

    fn paths(&mut self, name: &str) -> Option<Vec<PathBuf>> {
        self.reader.paths(self.section.get(name)?)
    }
}
