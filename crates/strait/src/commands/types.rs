//! `strait types`

use anyhow::{Context, anyhow};
use strait_ide::{Location, NarrowedType, Profile, Type};

use crate::Status;
use crate::arguments::{Format, Types};
use crate::output::{self, harmless, json, messages, position};
use crate::place::Place;
use crate::session::{Session, status_of};

pub fn run(options: &Types, profile: Option<Profile>) -> anyhow::Result<Status> {
    if let [only] = &options.paths[..]
        && let Some(text) = only.to_str().filter(|text| !only.exists() && text.ends_with(|c: char| c.is_ascii_digit()))
        && text.contains(':')
    {
        return at_place(&text.parse().map_err(|error| anyhow!("{text}: {error}"))?, options.format, profile);
    }
    let row = match options.format {
        Format::Text => |location: &Location, ty: &Type| line(location, ty) + "\n",
        Format::Json => json::read,
    };
    let (files, problems) = Session::load(&options.paths, profile)
        .ask_all(|file| file.reads().iter().map(|read| row(&read.location(), &read.ty())).collect::<String>());
    output::print(files)?;
    problems.iter().for_each(messages::problem);
    Ok(status_of(&problems))
}

fn at_place(place: &Place, format: Format, profile: Option<Profile>) -> anyhow::Result<Status> {
    let (location, ty) = Session::ask_at(place, profile, |file| {
        file.type_at(place.offset(file.source())?).with_context(|| format!("{place}: there is no value here"))
    })?;
    output::print([match format {
        Format::Text => narrowed_line(&location, &ty) + "\n",
        Format::Json => json::explanation(&location, &ty, None),
    }])?;
    Ok(Status::Clean)
}

fn narrowed_line(location: &Location, ty: &NarrowedType) -> String {
    let current = line(location, &ty.current);
    if ty.is_narrowed() { format!("{current} (declared as {})", harmless(&ty.declared.text)) } else { current }
}

fn line(location: &Location, ty: &Type) -> String {
    let reason = ty.unresolved.map(|reason| format!(" ({reason})")).unwrap_or_default();
    harmless(&format!("{}: {}: {ty}{reason}", position(location), location.excerpt())).into_owned()
}
