mod absence;
mod execution;
mod fixture;
mod golden;
mod schedules;
mod spec;
