//! The public API, used as an embedder would.

mod changes;
mod examples;
mod facts;
mod fixture;
mod flow_graph;
mod incremental;
mod limits;
mod monorepos;
mod navigation;
mod snapshots;
mod statements;
mod type_handles;
