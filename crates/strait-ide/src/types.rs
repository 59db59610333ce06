//! Types as plain data.

use std::fmt;

use strait_check::Inspector;
use strait_solver::Reason;

use crate::Expression;

impl Expression<'_> {
    /// Its type at this point of the flow.
    pub fn ty(self) -> Type {
        self.body.inspect(|inspector| Type::of(inspector, inspector.type_of(self.id.into())))
    }
}

/// A type, as TypeScript would print it.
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
    pub(crate) fn of(inspector: &Inspector<'_>, ty: Option<strait_check::Type>) -> Type {
        match ty.map(|ty| inspector.describe(ty)) {
            Some(info) => Type { text: info.text, members: info.members, unresolved: info.unresolved },
            None => Type { text: "unresolved".into(), members: None, unresolved: Some(Reason::Unsupported.describe()) },
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
