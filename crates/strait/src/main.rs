//! The `strait` command.

mod arguments;
mod commands;
mod gate;
mod output;
mod place;
mod progress;
mod related;
mod replace;
mod session;

use std::io;

use anyhow::Context;
use arguments::{Arguments, Command};
use clap::Parser;
use output::messages;
use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};
use strait_lints::Reports;
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Only touched pages count, and deep code runs faster on a stack that need not grow.
const STACK_SIZE: usize = 64 << 20;

fn main() {
    let status = run(Arguments::parse()).unwrap_or_else(|error| {
        messages::error(&format!("{error:#}"));
        Status::Failed
    });
    std::process::exit(status as i32)
}

/// The exit status. Of two, the greater stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Clean = 0,
    Errors = 1,
    Failed = 2,
}

fn run(arguments: Arguments) -> anyhow::Result<Status> {
    arguments.color.choice().write_global();
    start_logging()?;
    start_threads(&arguments)?;
    let profile = arguments.deep.then_some(strait_ide::Profile::Deep);
    match arguments.command {
        Command::Check(options) => commands::check::run(&options, Reports::All, profile),
        Command::Lint(options) => commands::check::run(&options, Reports::RulesOnly, profile),
        Command::Rules(options) => commands::rules::run(&options),
        Command::Types(options) => commands::types::run(&options, profile),
        Command::Explain(options) => commands::explain::run(&options, profile),
        Command::Why(options) => commands::why::run(&options),
        Command::Graph(options) => commands::graph::run(&options, profile),
        Command::Lsp { .. } => Ok(match strait_lsp::serve_stdio(profile)? {
            strait_lsp::Ending::Orderly => Status::Clean,
            strait_lsp::Ending::Abrupt => Status::Errors,
        }),
    }
}

fn start_threads(arguments: &Arguments) -> Result<(), ThreadPoolBuildError> {
    let pool = ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from)).stack_size(STACK_SIZE);
    match arguments.command {
        // This thread will mostly be waiting for a message.
        Command::Lsp { .. } => pool.build_global(),
        // Each thread that allocates holds a few MiB of its own.
        _ => pool.use_current_thread().build_global(),
    }
}

fn start_logging() -> anyhow::Result<()> {
    let Some(filter) = std::env::var("STRAIT_LOG").ok().filter(|filter| !filter.is_empty()) else { return Ok(()) };
    // The error's own sources only repeat it.
    let filter: Targets = filter.parse().map_err(|error| anyhow::anyhow!("{error}")).context("STRAIT_LOG")?;
    // salsa has a line for each step of its own, which would drown ours.
    let names_salsa = filter.iter().any(|(target, _)| target.starts_with("salsa"));
    let filter = if names_salsa { filter } else { filter.with_target("salsa", LevelFilter::OFF) };
    let layer = tracing_subscriber::fmt::layer().with_writer(io::stderr).with_span_events(FmtSpan::CLOSE);
    tracing_subscriber::registry().with(layer).with(filter).init();
    Ok(())
}
