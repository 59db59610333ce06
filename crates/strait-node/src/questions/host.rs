//! Questions about all that a host has loaded.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::Value;
use strait_ide::{Diagnostic, File, Profile, Snapshot};
use strait_lints::Levels;

use super::lints::{self, NamedLevels};
use crate::ahead::Ahead;
use crate::encode::Encoder;
use crate::failure::Failure;
use crate::session::Session;
use crate::view::{Keys, Work};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(crate) enum OfHost {
    /// Answered with the index of a new view.
    View {
        path: PathBuf,
        profile: Option<ProfileName>,
        counts_bom: bool,
    },
    Files,
    Has(PathBuf),
    IsIgnored(PathBuf),
    Problems,
    UnresolvedImports,
    LeftOut,
    Settings,
    Why(String),
    WhyAt {
        path: PathBuf,
        line: u32,
        column: Option<u32>,
        message: Option<String>,
    },
    Check(Run),
    Lint(Run),
    /// Starts the work of `Lint`, and does not wait for it.
    LintAhead(Run),
}

#[derive(Deserialize)]
pub(crate) struct Run {
    profile: Option<ProfileName>,
    rules: NamedLevels,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum ProfileName {
    Default,
    Deep,
}

pub(crate) fn answer(session: &mut Session, question: OfHost) -> Result<Value, Failure> {
    let (host, keys, work) = (session.host(), Keys::default(), Work::new(true));
    let encoder = Encoder { keys: &keys, marks: session.marks(), work: &work };
    Ok(match question {
        OfHost::View { path, profile, counts_bom } => {
            session.add_view(under(profile, host.snapshot()), path, counts_bom)?.into()
        }
        OfHost::Files => encoder.encode(&host.snapshot().files().to_vec()),
        OfHost::Has(path) => host.snapshot().files().binary_search(&path).is_ok().into(),
        OfHost::IsIgnored(path) => host.is_ignored(path).into(),
        OfHost::Problems => encoder.encode(&strait_lints::problems_of_host(host)),
        OfHost::UnresolvedImports => encoder.encode(&host.unresolved_imports()),
        OfHost::LeftOut => encoder.encode(&host.left_out()),
        OfHost::Settings => encoder.encode(&host.settings().to_vec()),
        OfHost::Why(trace) => encoder.encode(&host.why(&trace)?),
        OfHost::WhyAt { path, line, column, message } => {
            encoder.encode(&host.why_at(path, line, column, message.as_deref())?)
        }
        OfHost::Check(run) => encoder.encode(&run.over_all_files(host.snapshot(), lints::errors_and_findings)?),
        OfHost::Lint(run) => encoder.encode(&run.over_all_files(host.snapshot(), lints::findings)?),
        OfHost::LintAhead(Run { profile, rules }) => {
            let (snapshot, levels) = (under(profile, host.snapshot()), rules.parse()?);
            let work = move |file: File<'_>| _ = lints::findings(file, &levels);
            session.keep(Ahead::start(host, &snapshot, session.latest_file(), Ahead::spare_threads(), work));
            Value::Null
        }
    })
}

impl Run {
    fn over_all_files(
        self,
        snapshot: Snapshot,
        report: fn(File<'_>, &Levels) -> Vec<Diagnostic>,
    ) -> Result<Vec<Diagnostic>, Failure> {
        let (snapshot, levels) = (under(self.profile, snapshot), self.rules.parse()?);
        let mut all = Vec::new();
        for (found, path) in snapshot.analyze_all(|file| report(file, &levels)).into_iter().zip(snapshot.files()) {
            all.extend(found.map_err(|error| Failure::Internal(format!("{}: {error}", path.display())))?);
        }
        Ok(all)
    }
}

fn under(profile: Option<ProfileName>, snapshot: Snapshot) -> Snapshot {
    match profile {
        Some(ProfileName::Default) => snapshot.with_profile(Profile::Default),
        Some(ProfileName::Deep) => snapshot.with_profile(Profile::Deep),
        None => snapshot,
    }
}
