//! The server, driven over a connection in memory.

mod diagnostics;
mod editor;
mod protocol;
mod questions;
