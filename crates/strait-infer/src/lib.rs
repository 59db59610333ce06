//! Internal to strait, with no stable API: the types of declarations and expressions, guards and effects.
//!
//! A *checker* is bound to one unit, and works out any type in it on demand. What it needs of another unit it gets
//! from a query in `queries`, which makes a checker of its own. So a body depends on the types that it uses, and not
//! on the code behind them. Only a query about a symbol visits several units: those that declare the symbol.
//!
//! ```text
//! function size(text?: string) {      `text` is `string | undefined`, and no guard narrows it
//!   return text.length;               so the checker stores that type, and a `Problem` for the read of `length`
//! }
//! ```
//!
//! Checkers stay inside this crate. [`TypedBody::of`] gives the one stored result of a body, for others to read.

mod ask;
mod checker;
mod effects;
mod entity;
mod environment;
mod queries;
mod stored;
mod variances;

pub use checker::{
    Early, History, Interference, Operand, Problem, ProblemKind, Site, Summary, TypedBody, Use, Visibility,
};
pub use queries::{flow_graph, interned_types};
pub use stored::{release, summary_of};

/// Which narrowings are kept and which are dropped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Profile {
    /// The ones that tsc keeps.
    #[default]
    Default,
    /// The ones that the code called in between cannot undo.
    Deep,
}

impl Profile {
    fn policy(self) -> Box<dyn checker::Policy> {
        match self {
            Profile::Default => Box::<effects::Trusting>::default(),
            Profile::Deep => Box::<effects::Informed>::default(),
        }
    }
}
