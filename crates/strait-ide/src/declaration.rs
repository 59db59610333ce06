//! What declares a type.

use std::fmt;

use strait_solver::{Decl, DeclFlags};

use crate::Location;
use crate::body::Body;

/// A class, interface, enum or type alias, with all its declarations merged.
#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) decl: Decl,
}

impl<'a> Declaration<'a> {
    /// Its name, without any namespace.
    pub fn name(self) -> &'a str {
        self.body.typed(|typed| typed.solver().name(self.decl)).as_str()
    }

    /// Whether the standard library declares it, whatever else adds to it.
    pub fn is_standard(self) -> bool {
        self.body.typed(|typed| typed.solver().decl_flags(self.decl)).contains(DeclFlags::STANDARD_LIBRARY)
    }

    /// The name in each of its declarations.
    pub fn locations(self) -> Vec<Location> {
        let places = self.body.typed(|typed| typed.places_of_type(self.decl));
        places.into_iter().map(|(unit, anchor)| Location::of(self.body.db, unit, anchor)).collect()
    }
}

impl fmt::Debug for Declaration<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.name())
    }
}
