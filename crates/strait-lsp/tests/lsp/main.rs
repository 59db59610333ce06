//! The server, driven over a connection in memory.

mod beside_tsc;
mod diagnostics;
mod editor;
mod protocol;
mod questions;
