//! Types as plain data, and how a read came by its type.

use std::fmt;

use strait_check::TypedBody;
use strait_solver::Reason;

use crate::{Expression, Location};

impl Expression<'_> {
    /// Its type at this point of the flow.
    pub fn ty(self) -> Type {
        self.body.typed(|typed| Type::of(typed, self.current_type(typed)))
    }

    /// Its declared type, its type at this point of the flow, and the types in between.
    pub fn narrowed_type(self) -> NarrowedType {
        self.body.typed(|typed| {
            let current = self.current_type(typed);
            let promotions = typed.history(self.id).map_or_else(Vec::new, |history| history.promotions());
            NarrowedType {
                declared: Type::of(typed, typed.declared_type(self.id).or(current)),
                current: Type::of(typed, current),
                promotions: promotions.into_iter().map(|ty| Type::of(typed, Some(ty))).collect(),
            }
        })
    }

    /// How a read got its type: each guard, write and join, in the order in which they run.
    /// Empty for an expression that reads no variable or property.
    pub fn explain(self) -> Vec<Step> {
        self.body.typed(|typed| {
            let steps = strait_check::explain(typed, self.id).into_iter().map(|step| Step {
                kind: StepKind::of(step.kind),
                location: Location::of(self.body.db, step.unit, step.anchor),
                ty: Type::of(typed, Some(step.ty)),
                text: step.text,
            });
            steps.collect()
        })
    }
}

/// A type, as TypeScript would print it. To take one apart, see [`TypeHandle`](crate::TypeHandle).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Type {
    /// The whole type, with alias names, such as `Shape | null`.
    pub text: String,
    /// The flattened union, with `boolean` as `true` and `false` and an enum as its members. A type that is no
    /// union is its own one member. `None` if the type is unresolved.
    pub members: Option<Vec<String>>,
    /// Why strait could not work the type out. Unresolved is not `any`: it says nothing of the code.
    pub unresolved: Option<&'static str>,
}

impl Type {
    pub(crate) fn of(typed: &TypedBody<'_>, ty: Option<strait_check::Type>) -> Type {
        let Some(ty) = ty else {
            return Type { text: "unresolved".into(), members: None, unresolved: Some(Reason::Unsupported.describe()) };
        };
        let (solver, unresolved) = (typed.solver(), ty.reason().map(|reason| reason.describe()));
        let members = unresolved.is_none().then(|| solver.display_variants(ty));
        Type { text: solver.display(solver.reduced(ty)), members, unresolved }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// What narrowing did to an expression's type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NarrowedType {
    /// The type of the variable or property before any narrowing. For other expressions, the same as `current`.
    pub declared: Type,
    /// The type at this point of the flow.
    pub current: Type,
    /// The types that it was narrowed through after `declared`, ending with `current`. Empty if it was not.
    pub promotions: Vec<Type>,
}

impl NarrowedType {
    /// Whether the current type is known, and differs from the declared one.
    pub fn is_narrowed(&self) -> bool {
        self.current.unresolved.is_none() && self.current.members != self.declared.members
    }
}

/// One thing that happened to a read's type.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What sort of thing.
    pub kind: StepKind,
    /// Where.
    pub location: Location,
    /// A short sentence about that place.
    pub text: String,
    /// The type afterwards.
    pub ty: Type,
}

/// The sort of a [`Step`]. It displays in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    /// The variable or property is declared.
    Declaration,
    /// A test or an assertion narrows it.
    Guard,
    /// It is assigned.
    Write,
    /// Routes meet.
    Join,
    /// A loop comes round.
    Loop,
    /// The read is inside a function that may run later.
    Closure,
    /// A call may change it.
    Call,
}

impl StepKind {
    fn of(kind: strait_check::StepKind) -> StepKind {
        match kind {
            strait_check::StepKind::Declaration => StepKind::Declaration,
            strait_check::StepKind::Guard => StepKind::Guard,
            strait_check::StepKind::Write => StepKind::Write,
            strait_check::StepKind::Join => StepKind::Join,
            strait_check::StepKind::Loop => StepKind::Loop,
            strait_check::StepKind::Closure => StepKind::Closure,
            strait_check::StepKind::Call => StepKind::Call,
        }
    }
}

impl fmt::Display for StepKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
