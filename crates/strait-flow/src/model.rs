//! What is known of one path at one node.

/// Whether a variable has been given a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assignment {
    Unassigned,
    Maybe,
    Definitely,
}

impl Assignment {
    pub fn join(self, other: Assignment) -> Assignment {
        if self == other { self } else { Assignment::Maybe }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariableModel<T> {
    pub ty: T,
    pub assignment: Assignment,
    /// A lower bound on `length`, for an array or a string.
    pub min_length: u32,
}

impl<T: Copy + PartialEq> VariableModel<T> {
    pub fn assigned(ty: T) -> Self {
        VariableModel { ty, assignment: Assignment::Definitely, min_length: 0 }
    }

    pub fn with_type(self, ty: T) -> Self {
        VariableModel { ty, ..self }
    }

    /// What holds on every one of several routes. `None` if there is none.
    pub fn join(models: &[Self], join_types: impl FnOnce(&mut dyn Iterator<Item = T>) -> T) -> Option<Self> {
        let first = *models.first()?;
        let is_one_type = models.iter().all(|model| model.ty == first.ty);
        Some(VariableModel {
            ty: if is_one_type { first.ty } else { join_types(&mut models.iter().map(|model| model.ty)) },
            assignment: models.iter().fold(first.assignment, |all, model| all.join(model.assignment)),
            min_length: models.iter().fold(first.min_length, |least, model| least.min(model.min_length)),
        })
    }
}
