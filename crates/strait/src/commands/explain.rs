//! `strait explain`

use anyhow::Context;
use strait_ide::Profile;

use crate::Status;
use crate::arguments::{Explain, Format};
use crate::output::{self, json, terminal};
use crate::session::Session;

pub fn run(Explain { place, format }: &Explain, profile: Option<Profile>) -> anyhow::Result<Status> {
    let (location, ty, steps) = Session::ask_at(place, profile, |file| {
        let offset = place.offset(file.source())?;
        let (location, ty) = file.type_at(offset).with_context(|| format!("{place}: there is no value here"))?;
        Ok((location, ty, file.expression_at(offset).map(|read| read.explain()).unwrap_or_default()))
    })?;
    output::print([match format {
        Format::Text => terminal::explanation(&location, &ty, &steps),
        Format::Json => json::explanation(&location, &ty, Some(&steps)),
    }])?;
    Ok(Status::Clean)
}
