//! The command, run on folders of files as a user would.

mod bad_input;
mod baseline;
mod check;
mod components;
mod fix;
mod folder;
mod formats;
mod gate;
mod inspect;
mod lint;
mod projects;
mod reports;
mod running;
mod sources;
mod strait_json;
mod watch;
mod why;
