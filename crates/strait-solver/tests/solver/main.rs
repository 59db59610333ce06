//! The solver on types alone: no source text, and a host whose declarations are made by the tests.

mod generics;
mod host;
mod laws;
mod memo;
mod narrowing;
mod order;
mod relations;

use strait_solver::*;

use host::ToyHost;

fn with_solver(test: impl FnOnce(Solver)) {
    with_host(|solver, _| test(solver));
}

fn with_host(test: impl FnOnce(Solver, &ToyHost)) {
    let host = ToyHost::default();
    host.solve(|solver| test(solver, &host));
}

/// A name that ends in `?` is optional.
fn object(solver: &Solver, properties: &[(&str, Type)]) -> Type {
    let property = |&(name, ty): &(&str, Type)| match name.strip_suffix('?') {
        Some(name) => Property::new(name.into(), ty, PropertyFlags::OPTIONAL),
        None => Property::new(name.into(), ty, PropertyFlags::empty()),
    };
    solver.shape(Shape::of(Origin::Closed, properties.iter().map(property).collect()))
}
