//! Internal to strait, with no stable API: files and options as incremental inputs.

mod inputs;
mod options;

pub use inputs::{Db, File, FileRole, ModuleFormat, Program, StandardLibrary};
pub use options::{JsxMode, Options};
