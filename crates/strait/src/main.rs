//! The `strait` command.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::{Args, Parser, ValueEnum};
use serde_json::{Value, json};
use strait_ide::{Encoding, File, Host, Impact, Location, Profile};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
#[command(version)]
enum Command {
    /// Report errors
    Check(Options),
    /// Print the type at every read
    Types(Options),
}

#[derive(Args)]
struct Options {
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    #[arg(long, default_value = "json")]
    format: Format,
    #[arg(long)]
    deep: bool,
    #[arg(long, default_value_t = 0)]
    threads: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Json,
}

fn main() -> anyhow::Result<()> {
    if let Ok(filter) = std::env::var("STRAIT_LOG") {
        let layer = tracing_subscriber::fmt::layer().with_writer(std::io::stderr).with_span_events(FmtSpan::CLOSE);
        tracing_subscriber::registry().with(layer).with(filter.parse::<Targets>()?).init();
    }
    let command = Command::parse();
    let (Command::Check(options) | Command::Types(options)) = &command;
    rayon::ThreadPoolBuilder::new().num_threads(options.threads).stack_size(64 << 20).build_global()?;
    let mut host = Host::on_disk();
    host.load(&options.paths);
    let mut status = 0;
    for problem in host.problems() {
        eprintln!("{problem}");
        status = status.max(match problem.impact {
            Impact::Notice => 0,
            Impact::Partial => 1,
            Impact::Fatal => 2,
        });
    }
    let snapshot = if options.deep { host.snapshot().with_profile(Profile::Deep) } else { host.snapshot() };
    let here = std::env::current_dir()?;
    let rows = |file: File<'_>| -> String {
        match command {
            Command::Check(_) => (file.diagnostics().iter())
                .map(|it| {
                    row(&here, &it.location, json!({"severity": "error", "code": it.code, "message": it.message}))
                })
                .collect(),
            Command::Types(_) => (file.reads().iter().map(|read| (read.location(), read.ty())))
                .map(|(at, ty)| {
                    row(&here, &at, json!({"type": ty.text, "members": ty.members, "unresolved": ty.unresolved}))
                })
                .collect(),
        }
    };
    let mut out = BufWriter::new(std::io::stdout());
    for (path, result) in snapshot.files().iter().zip(snapshot.analyze_all(rows)) {
        match result {
            Ok(rows) => {
                status = status.max(i32::from(!rows.is_empty() && matches!(command, Command::Check(_))));
                out.write_all(rows.as_bytes())?;
            }
            Err(error) => {
                eprintln!("{}: {error}", path.display());
                status = 2;
            }
        }
    }
    out.flush()?;
    std::process::exit(status)
}

fn row(here: &Path, location: &Location, mut fields: Value) -> String {
    let (path, start, end) = (location.source.path(), location.start(Encoding::Utf16), location.end(Encoding::Utf16));
    fields["file"] = path.strip_prefix(here).unwrap_or(path).to_string_lossy().into();
    fields["line"] = (start.line + 1).into();
    fields["column"] = (start.column + 1).into();
    fields["endLine"] = (end.line + 1).into();
    fields["endColumn"] = (end.column + 1).into();
    format!("{fields}\n")
}
