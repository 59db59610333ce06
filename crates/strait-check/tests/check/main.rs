mod execution;
mod fixture;
mod golden;
mod spec;
