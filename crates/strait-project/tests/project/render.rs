//! Projects as text.

use std::fmt::Write;
use std::path::PathBuf;
use std::sync::Arc;

use strait_db::{File, FileSystem, ModuleFormat, Options};
use strait_project::{Cause, Discovery, Problem, Project, Settings, Target, discover};

/// Discovers and loads everything at `paths`.
pub fn discovered(fs: Arc<dyn FileSystem>, paths: &[PathBuf]) -> String {
    let discovery = discover(&*fs, paths);
    let mut out: String = discovery.problems.iter().map(problem).collect();
    for target in &discovery.targets {
        let name = target.config().map_or("without a config".into(), |config| config.to_string_lossy());
        writeln!(out, "project {name}").unwrap();
        let loaded = Project::load(fs.clone(), target.clone());
        for line in project(&loaded, &discovery).lines() {
            writeln!(out, "  {line}").unwrap();
        }
    }
    out.extend(discovery.unlisted.iter().map(|path| format!("unlisted {}\n", path.display())));
    out.extend(discovery.generated.iter().map(|path| format!("generated {}\n", path.display())));
    out
}

/// Everything but the files' texts, leaving out default options and the embedded library.
pub fn project(project: &Project, discovery: &Discovery) -> String {
    let db = project.db();
    let mut out: String = project
        .problems()
        .iter()
        .filter(|it| it.cause != Cause::EmbeddedLibrary)
        .filter_map(|it| Some(problem(&discovery.weigh(project.target(), it)?)))
        .collect();
    out += &options(project.program().options(db));
    if *project.settings() != Settings::default() {
        writeln!(out, "{:?}", project.settings()).unwrap();
    }
    for &member in project.program().files(db).iter().filter(|file| file.path(db).has_root()) {
        let assigns = |target: &Target| discovery.assigns(member.path(db), target);
        let is_ceded = !assigns(project.target()) && discovery.targets.iter().any(assigns);
        out += &file(project, member, is_ceded, discovery.is_only_linted(member.path(db), project.target()));
    }
    for import in project.unresolved_imports() {
        writeln!(out, "unresolved {} in {}", import.module.specifier, import.path.display()).unwrap();
    }
    out
}

fn file(project: &Project, file: File, is_ceded: bool, is_only_linted: bool) -> String {
    let db = project.db();
    let mut out = file.path(db).display().to_string();
    if !project.is_reported(file) {
        write!(out, " ({:?}, not reported)", file.role(db)).unwrap();
    } else if is_ceded {
        out += " (another project's)";
    } else if is_only_linted {
        out += " (only linted)";
    }
    if file.format(db) != ModuleFormat::Unspecified {
        write!(out, " [{:?}]", file.format(db)).unwrap();
    }
    let mut resolutions: Vec<_> = file.resolutions(db).iter().collect();
    resolutions.sort_by_key(|(specifier, _)| *specifier);
    for (specifier, target) in resolutions {
        write!(out, "\n  {specifier} -> {}", target.path(db).display()).unwrap();
    }
    out + "\n"
}

fn options(options: &Options) -> String {
    let fields = |options: &Options| -> Vec<String> {
        let text = format!("{options:?}");
        text["Options { ".len()..text.len() - " }".len()].split(", ").map(str::to_owned).collect()
    };
    let defaults = fields(&Options::default());
    fields(options).iter().filter(|field| !defaults.contains(field)).map(|field| format!("option {field}\n")).collect()
}

fn problem(problem: &Problem) -> String {
    format!("{:?}: {problem}\n", problem.impact)
}
