//! The command line. The doc comments here are the help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use strait_ide::Severity;
use strait_lints::{Group, Levels, Rule, Selector};

use crate::place::Place;
use crate::related::Selection;

const AFTER_HELP: &str = "\
Examples:
  strait lint                     find the crashes that tsc accepts, in the project in this folder
  strait check                    report type errors too
  strait check --deep src         also catch narrowings that a call or an await undoes
  strait why < trace.txt          tell where the value behind a crash came from
  strait explain src/a.ts:12:9    tell how the value there got its type
  strait graph src/a.ts:12 | dot -Tsvg > flow.svg

Exit status:
  0  no errors
  1  errors or too many warnings were found, or a file could not be read
  2  strait could not run: a bad argument, a missing path, a broken config or baseline

Environment:
  NO_COLOR      turns colour off
  STRAIT_LOG    shows what strait does and how long it takes: info, debug or trace";

/// Flow analysis for TypeScript and JavaScript.
///
/// strait follows each value through guards, writes and loops, and reports where it may be null, unassigned or of
/// the wrong type. It reads your tsconfig.json, and needs neither node nor tsc. It checks less than tsc does: what
/// it cannot work out is counted as unresolved, and causes no error.
#[derive(Parser)]
#[command(name = "strait", version, after_help = AFTER_HELP, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Look at what calls do: drop narrowings that may be stale, and keep more that are safe
    #[arg(long, global = true, help_heading = "Global options")]
    pub deep: bool,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = threads, help_heading = "Global options")]
    pub threads: Option<u16>,
    /// When to use colour
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", help_heading = "Global options")]
    pub color: Color,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report errors and lint warnings
    #[command(after_help = rules_help())]
    Check(Check),
    /// Run the lint rules alone: what tsc does not report
    #[command(after_help = rules_help())]
    Lint(Check),
    /// List the lint rules, with the levels that the configs give them; for a file, with where each came from
    Rules(Rules),
    /// Print the type at every read, or at one place
    Types(Types),
    /// Tell how the value at a place got its type: each guard, write and join
    Explain(Explain),
    /// Tell where the null or undefined behind a crash came from, given its stack trace or its place
    Why(crate::commands::why::Options),
    /// Draw a function's flow graph, with conditions on the edges and dead code marked
    Graph(Graph),
    /// Run the language server on standard input and output
    Lsp {
        /// Some clients pass this.
        #[arg(long, hide = true)]
        stdio: bool,
        /// And this. The server ends with its input, so it need not watch the client's process.
        #[arg(long = "clientProcessId", hide = true, value_name = "PID")]
        client_process_id: Option<String>,
    },
}

#[derive(Args)]
pub struct Check {
    /// Files, folders or tsconfig files
    #[arg(default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// How to print the findings
    #[arg(long, default_value = "text")]
    pub format: CheckFormat,
    /// Also report the findings elsewhere whose trace passes through the named paths
    #[arg(long, conflicts_with_all = ["fix", "update_baseline", "prune_baseline"])]
    related: bool,
    /// Write the report in that format to a file, and print the text as usual
    #[arg(long, short, value_name = "FILE")]
    pub output_file: Option<PathBuf>,
    /// Print only errors and the summary; warnings still count
    #[arg(long, short)]
    pub quiet: bool,
    /// Fail if there are more warnings than this
    #[arg(long, value_name = "N")]
    pub max_warnings: Option<usize>,
    /// Check again whenever a file changes
    #[arg(long, short)]
    pub watch: bool,
    /// First apply the fixes that cannot change what the program does
    #[arg(long, conflicts_with = "watch")]
    pub fix: bool,
    /// Show how many reads were resolved, why the rest were not, and where source files were left out
    #[arg(long)]
    pub stats: bool,
    /// Turn a lint rule or a group off
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<Selector>,
    /// Make a lint rule or a group a warning
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    warn: Vec<Selector>,
    /// Make a lint rule or a group an error
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    deny: Vec<Selector>,
    #[command(flatten)]
    pub baseline: BaselineOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Baseline")]
pub struct BaselineOptions {
    /// Hide the known findings in this file [default: the `baseline` of strait.json]
    #[arg(long = "baseline", value_name = "FILE")]
    pub file: Option<PathBuf>,
    /// Accept today's findings into the baseline
    #[arg(long, group = "action", conflicts_with = "watch")]
    update_baseline: bool,
    /// Only drop the entries whose findings are gone
    #[arg(long, group = "action", conflicts_with = "watch")]
    prune_baseline: bool,
    /// Show the known findings too
    #[arg(long, group = "action")]
    no_baseline: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BaselineAction {
    Use,
    Update,
    Prune,
    Disregard,
}

impl BaselineOptions {
    pub fn action(&self) -> BaselineAction {
        match self {
            _ if self.update_baseline => BaselineAction::Update,
            _ if self.prune_baseline => BaselineAction::Prune,
            _ if self.no_baseline => BaselineAction::Disregard,
            _ => BaselineAction::Use,
        }
    }
}

impl BaselineAction {
    pub fn writes(self) -> bool {
        matches!(self, BaselineAction::Update | BaselineAction::Prune)
    }
}

impl Check {
    pub fn selection(&self) -> Selection {
        Selection::new(&self.paths, self.related)
    }

    /// For a rule that is named twice, the stricter level stands.
    pub fn levels(&self) -> Levels {
        let flags = [(&self.allow, None), (&self.warn, Some(Severity::Warning)), (&self.deny, Some(Severity::Error))];
        let mut levels = Levels::default();
        for (names, level) in flags {
            names.iter().for_each(|&name| levels.set(name, level));
        }
        levels
    }
}

#[derive(Args)]
pub struct Rules {
    /// Files, folders or tsconfig files
    #[arg(default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// How to print the rules
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Types {
    /// Files, folders or tsconfig files; or one FILE:LINE:COL
    #[arg(default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// How to print the types
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Explain {
    /// A read of a variable or property. Lines and columns start at 1
    #[arg(value_name = "FILE:LINE:COL")]
    pub place: Place,
    /// How to print the explanation
    #[arg(long, default_value = "text")]
    pub format: Format,
}

#[derive(Args)]
pub struct Graph {
    /// The line on which a function starts, or any line inside it
    #[arg(value_name = "FILE:LINE")]
    pub place: Place,
    /// The language of the drawing
    #[arg(long, default_value = "dot")]
    pub format: GraphFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    /// For people, with excerpts of the source
    Text,
    /// One JSON object on each line
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// A Code Quality report for GitLab
    Gitlab,
    /// One SARIF 2.1.0 log, for code scanning
    Sarif,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// One JSON object on each line
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum GraphFormat {
    /// For Graphviz
    Dot,
    /// For Markdown on GitHub and elsewhere
    Mermaid,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Color {
    Auto,
    Always,
    Never,
}

impl Color {
    pub fn choice(self) -> anstream::ColorChoice {
        match self {
            Color::Auto => anstream::ColorChoice::Auto,
            Color::Always => anstream::ColorChoice::Always,
            Color::Never => anstream::ColorChoice::Never,
        }
    }
}

fn threads(text: &str) -> Result<u16, &'static str> {
    text.parse().ok().filter(|count| (1..=1024).contains(count)).ok_or("expected a number from 1 to 1024")
}

fn rules_help() -> String {
    let mut help = "Lint rules:".to_owned();
    for rule in Rule::ALL {
        let default = match rule.group() {
            Some(Group::Recommended) => "",
            Some(Group::Suspicious) => " (in `suspicious`, off by default)",
            None => " (off by default)",
        };
        help += &format!("\n  {}{default}\n          {}", rule.name(), rule.summary());
    }
    help += "\n\nGroups, which set levels and never widen a rule:";
    for group in Group::ALL {
        help += &format!("\n  {}\n          {}", group.name(), group.summary());
    }
    help
}
