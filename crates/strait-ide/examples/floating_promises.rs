//! A rule with options: a promise that is neither awaited nor handled loses its error.
//!
//!     cargo run -p strait-ide --example floating_promises -- PATH [NAME OF A CALLEE TO ALLOW]...

use strait_ide::{Expression, ExpressionKind as Kind, File, Host, Statement, StatementKind};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Options {
    /// Functions whose promises may float.
    pub allowed: Vec<String>,
}

fn floats(value: Expression<'_>, options: &Options) -> bool {
    let (callee, arguments) = match value.kind() {
        Kind::Assignment { .. } => return false,
        Kind::Call { callee, .. } => (Some(callee.kind()), value.arguments().len()),
        _ => (None, 0),
    };
    match callee {
        Some(Kind::Identifier(name)) if options.allowed.iter().any(|allowed| allowed == name) => false,
        Some(Kind::Property { name: "catch", .. }) if arguments > 0 => false,
        Some(Kind::Property { name: "then", .. }) if arguments > 1 => false,
        Some(Kind::Property { name: "finally", object, .. }) => floats(object, options),
        _ => value.type_handle().members().iter().any(|member| member.is_standard("Promise").is_yes()),
    }
}

fn floating_promise(statement: Statement<'_>, options: &Options) -> Option<String> {
    let StatementKind::Expression(value) = statement.kind() else { return None };
    (floats(value, options) && !statement.is_unreachable()).then(|| value.type_handle().to_string())
}

pub fn warnings(file: File<'_>, options: &Options) -> Vec<String> {
    let found = file.scan_statements(file.profile(), options.clone(), floating_promise);
    found.iter().map(|(statement, ty)| format!("{}: nothing waits for this `{ty}`", statement.location())).collect()
}

fn main() {
    let mut host = Host::on_disk();
    host.load([std::env::args_os().nth(1).unwrap_or_else(|| ".".into())]);
    host.problems().iter().for_each(|problem| eprintln!("{problem}"));
    let options = Options { allowed: std::env::args().skip(2).collect() };
    for result in host.snapshot().analyze_all(|file| warnings(file, &options)) {
        result.unwrap_or_else(|error| vec![error.to_string()]).iter().for_each(|line| println!("{line}"));
    }
}
