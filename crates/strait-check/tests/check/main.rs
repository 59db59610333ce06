mod execution;
mod fixture;
mod golden;
