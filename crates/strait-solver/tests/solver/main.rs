//! The solver on types alone: no source text, and a host that declares nothing.

mod laws;
mod narrowing;
mod relations;

use strait_solver::*;

struct NoDeclarations;

impl Host for NoDeclarations {
    fn resolve(&self, _: Decl, _: Aspect) -> Type {
        Type::ABSENT
    }

    fn variances(&self, _: Type) -> Type {
        Type::ABSENT
    }

    fn name(&self, _: Decl) -> Name {
        Name::default()
    }
}

fn with_solver(test: impl FnOnce(Solver)) {
    let (store, globals, state) = (TypeStore::default(), Globals::default(), State::default());
    test(Solver {
        store: &store,
        host: &NoDeclarations,
        globals: &globals,
        options: SolverOptions::default(),
        state: &state,
    });
}

/// A name that ends in `?` is optional.
fn object(solver: &Solver, properties: &[(&str, Type)]) -> Type {
    let property = |&(name, ty): &(&str, Type)| match name.strip_suffix('?') {
        Some(name) => Property::new(name.into(), ty, PropertyFlags::OPTIONAL),
        None => Property::new(name.into(), ty, PropertyFlags::empty()),
    };
    solver.shape(Shape::of(Origin::Closed, properties.iter().map(property).collect()))
}
