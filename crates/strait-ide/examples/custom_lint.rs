//! A lint rule of one's own: `${value}` in a template prints "null" or "undefined" if the value may be either.
//!
//!     cargo run -p strait-ide --example custom_lint -- PATH

use std::process::ExitCode;

use strait_ide::{Expression, ExpressionKind, File, Host, Impact};

/// Looks at the shape first, which is cheap. `is_no` keeps the rule silent where the type is not known.
fn nullish_in_template(value: Expression<'_>) -> Option<String> {
    let is_substitution = value.parent()?.kind() == ExpressionKind::Template;
    (is_substitution && value.is_definitely_non_null().is_no()).then(|| value.ty().text)
}

fn warnings(file: File<'_>) -> Vec<String> {
    let found = file.scan(file.profile(), nullish_in_template);
    found.iter().map(|(value, ty)| format!("{}: this prints a `{ty}`", value.location())).collect()
}

fn main() -> ExitCode {
    let mut host = Host::on_disk();
    host.load([std::env::args_os().nth(1).unwrap_or_else(|| ".".into())]);
    let mut lines: Vec<String> = Vec::new();
    lines.extend(host.problems().iter().filter(|it| it.impact != Impact::Notice).map(ToString::to_string));
    for result in host.snapshot().analyze_all(warnings) {
        lines.extend(result.unwrap_or_else(|error| vec![error.to_string()]));
    }
    lines.iter().for_each(|line| println!("{line}"));
    if lines.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
