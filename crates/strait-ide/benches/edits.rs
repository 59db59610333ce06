//! Memory over a long editing session: `cargo xtask bench memory`.
//!
//! Each edit is a keystroke, followed by the file's diagnostics. What is typed has names and literals that were
//! never seen before, since those are what a host could fail to let go of.

use std::process::ExitCode;

use peak_alloc::PeakAlloc;
use strait_ide::{Error, Host, Profile};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const MODULES: usize = 100;
const FUNCTIONS: usize = 20;
const OPEN_FILES: usize = 3;
const CHECKPOINTS: [usize; 4] = [100, 1_000, 5_000, 10_000];
const MAX_GROWTH: f64 = 1.2;

/// What is typed, and the text after which it goes.
const PHRASES: [(&str, &str); 4] = [
    ("/* body */", "const total# = item.name?.length ?? #; if (total# > 1) return 'long#';"),
    ("/* top */", "export function added#(text?: string) { return text ? text.length : #; }"),
    ("/* body */", "for (const tag# of item.tags) { if (tag# === 'x#') item.name = null; }"),
    ("/* member */", "extra#?: 'a#' | number[];"),
];

fn main() -> Result<ExitCode, Error> {
    let profile = if std::env::args().any(|it| it == "--deep") { Profile::Deep } else { Profile::Default };
    let mut host = Host::in_memory();
    (0..MODULES).for_each(|index| host.write(path(index), module(index)));
    host.load(["/app"]);
    (0..OPEN_FILES).for_each(|index| host.open(path(index)));
    host.snapshot().with_profile(profile).analyze_all(|file| file.diagnostics());

    println!("\nmemory, in a project of {} lines", MODULES * module(0).lines().count());
    let mut sizes = Vec::new();
    for (count, (index, text)) in (1..=CHECKPOINTS[3]).zip(keystrokes()) {
        host.write(path(index), text);
        host.snapshot().with_profile(profile).diagnostics(path(index))?;
        if CHECKPOINTS.contains(&count) {
            sizes.push(HEAP.current_usage() as f64);
            println!("  after {count:>5} edits: {:.2} MiB on the heap", HEAP.current_usage_as_mb());
        }
    }
    let growth = sizes[3] / sizes[0];
    let per_edit = (sizes[3] - sizes[0]) / (CHECKPOINTS[3] - CHECKPOINTS[0]) as f64;
    println!("  {growth:.2} times the first, or {per_edit:.0} bytes an edit");
    Ok(if growth <= MAX_GROWTH { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Each phrase takes the place of the last one in its file.
fn keystrokes() -> impl Iterator<Item = (usize, String)> {
    (0..).flat_map(|round: usize| {
        let (index, (mark, phrase)) = (round % OPEN_FILES, PHRASES[round % PHRASES.len()]);
        let (text, phrase) = (module(index), phrase.replace('#', &round.to_string()));
        (1..=phrase.len()).map(move |typed| (index, text.replacen(mark, &phrase[..typed], 1)))
    })
}

fn path(index: usize) -> String {
    format!("/app/m{index}.ts")
}

fn module(index: usize) -> String {
    let function = |n| {
        format!(
            "export function label{n}(item: Item, limit?: number): string {{
                /* body */
                if (item.name === null || limit === undefined) return other.label{n}(item, {n});
                const tags = item.tags.filter((tag) => tag.length < limit);
                return [item.name.trim(), ...tags].join(', ');
            }}\n"
        )
    };
    let head = format!(
        "import * as other from './m{}';
        export interface Item {{ name: string | null; tags: string[]; /* member */ }}
        /* top */\n",
        (index + 1) % MODULES
    );
    head + &(0..FUNCTIONS).map(function).collect::<String>()
}
