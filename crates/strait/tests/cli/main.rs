//! The command, run on folders of files as a user would.

mod bad_input;
mod check;
mod components;
mod fix;
mod folder;
mod formats;
mod inspect;
mod projects;
mod running;
mod sources;
mod watch;
mod why;
