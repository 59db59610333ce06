//! `strait why`

use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail};
use clap::Args;
use strait_ide::{Error, Impact, MAX_TRACE_SIZE, Why, WhyError};
use strait_lints::Reports;

use crate::Status;
use crate::arguments::Format;
use crate::output::{self, json, messages, relative, terminal};
use crate::place::Place;
use crate::session::{Session, load_host_for};

#[derive(Args)]
pub struct Options {
    /// Where it crashed, as a trace gives it [default: read a stack trace from standard input]
    #[arg(value_name = "FILE:LINE[:COL]")]
    place: Option<Place>,
    /// The error's message, which tells what on the line was absent
    #[arg(long, value_name = "TEXT", requires = "place")]
    message: Option<String>,
    /// The folder to look for the trace's files and for callers in
    #[arg(long, value_name = "FOLDER")]
    root: Option<PathBuf>,
    /// How to print the origins
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(options: &Options) -> anyhow::Result<Status> {
    let trace = if options.place.is_none() { read_trace()? } else { String::new() };
    let mut paths = vec![options.root.clone().unwrap_or_else(|| default_root(options.place.as_ref()))];
    let why = loop {
        let host = Session::once(load_host_for(&paths, Reports::RulesOnly), None).host;
        let answer = match &options.place {
            Some(place) => host.why_at(&place.path, place.line, place.column, options.message.as_deref()),
            None => host.why(&trace),
        };
        match answer {
            // What git ignores, such as a build, is loaded only by its own path.
            Err(WhyError::Analysis(Error::UnknownFile(path))) if paths.len() == 1 => paths.push(path),
            Err(error @ (WhyError::Analysis(_) | WhyError::NoSuchFile { .. })) => {
                let is_about =
                    |path: &Path| paths.iter().any(|named| std::path::absolute(named).is_ok_and(|it| it == path));
                let fatal = host.problems().into_iter().filter(|problem| problem.impact == Impact::Fatal);
                match fatal.max_by_key(|problem| is_about(&problem.path)) {
                    Some(problem) if !matches!(error, WhyError::NoSuchFile { .. }) || !paths[0].exists() => {
                        bail!("{}", messages::describe(&problem))
                    }
                    _ => bail!("{}", error.describe(relative)),
                }
            }
            answer => break answer.map_err(|error| anyhow!("{}", error.describe(relative)))?,
        }
    };
    print(&why, options.format)?;
    Ok(Status::Clean)
}

/// The working directory, or for a file outside it the nearest package.
fn default_root(place: Option<&Place>) -> PathBuf {
    let here = std::env::current_dir().and_then(|here| here.canonicalize()).unwrap_or_default();
    let Some(file) = place.map(|it| &it.path).filter(|it| it.canonicalize().is_ok_and(|it| !it.starts_with(&here)))
    else {
        return ".".into();
    };
    let package =
        file.ancestors().find(|folder| !folder.as_os_str().is_empty() && folder.join("package.json").is_file());
    package.unwrap_or(file).to_owned()
}

fn read_trace() -> anyhow::Result<String> {
    let input = std::io::stdin();
    if input.is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        messages::plain(&format!("Paste the error with its stack trace, and then press {end}."));
    }
    let mut bytes = Vec::new();
    input.take(MAX_TRACE_SIZE as u64 + 1).read_to_end(&mut bytes).context("cannot read standard input")?;
    if bytes.len() > MAX_TRACE_SIZE {
        bail!("standard input: {}", WhyError::TooLarge);
    }
    // A log that is full of colour codes would pass for a binary file.
    Ok(strait_db::decode(&bytes).map_or_else(|_| String::from_utf8_lossy(&bytes).into_owned(), |text| text.to_string()))
}

fn print(why: &Why, format: Format) -> anyhow::Result<()> {
    let ranked = why.origins.iter().zip(1..);
    match format {
        Format::Text => output::print(ranked.map(|(origin, rank)| terminal::origin(origin, rank))),
        Format::Json => output::print(ranked.map(|(origin, rank)| json::origin(origin, rank))),
    }?;
    why.notes.iter().for_each(|note| messages::note(note));
    if why.origins.is_empty() {
        for value in &why.values {
            let (place, value) = (output::position(value), value.excerpt());
            messages::note(&format!("{place}: no origin was found: each way to `{value}` gives it a value"));
        }
    }
    Ok(())
}
