//! Tests of lowering and name resolution, on projects that exist only in memory.

mod carrying;
mod components;
mod fixture;
mod incremental;
mod lowering;
mod names;
mod positions;
mod robustness;
