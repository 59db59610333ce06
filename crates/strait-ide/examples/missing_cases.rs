//! A rule on types: a `switch` with no `default` that misses a member of its union.
//!
//!     cargo run -p strait-ide --example missing_cases -- PATH

use strait_ide::{File, Host, Statement, StatementKind, TypeHandle, TypeKind};

/// Whether a `case` can stand for all of a type.
fn is_one_value(ty: TypeHandle<'_>) -> bool {
    ty.literal().is_some() || matches!(ty.kind(), TypeKind::Undefined | TypeKind::EnumMember)
}

/// The subject's type is the one at the `switch`, so what a guard has ruled out is not missed.
fn missing_cases(statement: Statement<'_>, _: &()) -> Option<Vec<String>> {
    let StatementKind::Switch { subject, cases } = statement.kind() else { return None };
    let tested: Vec<TypeHandle> = cases.iter().map(|case| Some(case.test?.type_handle())).collect::<Option<_>>()?;
    let members = subject.type_handle().constraint().members();
    if !members.iter().chain(&tested).all(|&ty| is_one_value(ty)) {
        return None;
    }
    let is_covered = |member: &TypeHandle| {
        tested.iter().any(|case| case == member || case.literal().is_some() && case.literal() == member.literal())
    };
    let missing: Vec<String> = members.iter().filter(|member| !is_covered(member)).map(ToString::to_string).collect();
    (!missing.is_empty()).then_some(missing)
}

pub fn warnings(file: File<'_>) -> Vec<String> {
    let found = file.scan_statements(file.profile(), (), missing_cases);
    found.iter().map(|(switch, missing)| format!("{}: no case for {}", switch.location(), missing.join(", "))).collect()
}

fn main() {
    let mut host = Host::on_disk();
    host.load([std::env::args_os().nth(1).unwrap_or_else(|| ".".into())]);
    host.problems().iter().for_each(|problem| eprintln!("{problem}"));
    for result in host.snapshot().analyze_all(warnings) {
        result.unwrap_or_else(|error| vec![error.to_string()]).iter().for_each(|line| println!("{line}"));
    }
}
