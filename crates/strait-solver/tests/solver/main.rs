//! The solver on types alone: no source text, and declarations that the tests make.

mod declarations;
mod generics;
mod laws;
mod memo;
mod narrowing;
mod order;
mod relations;

use strait_solver::*;

use declarations::ToyDeclarations;

fn with_solver(test: impl FnOnce(Solver)) {
    with_declarations(|solver, _| test(solver));
}

fn with_declarations(test: impl FnOnce(Solver, &ToyDeclarations)) {
    let declared = ToyDeclarations::default();
    declared.solve(|solver| test(solver, &declared));
}

/// A name that ends in `?` is optional.
fn object(solver: &Solver, properties: &[(&str, Type)]) -> Type {
    let property = |&(name, ty): &(&str, Type)| match name.strip_suffix('?') {
        Some(name) => Property::new(name.into(), ty, PropertyFlags::OPTIONAL),
        None => Property::new(name.into(), ty, PropertyFlags::empty()),
    };
    solver.shape(Shape::of(Origin::Closed, properties.iter().map(property).collect()))
}
