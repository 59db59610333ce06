//! JavaScript's operators.

use std::fmt;

use strait_hir::{BinaryOp, LogicalOp, UnaryOp};

macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($source:ident { $($variant:ident $spelling:literal,)* } => $convert:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = concat!("`", $spelling, "`")] $variant,)*)*
        }

        impl $name {
            $(pub(crate) fn $convert(operator: $source) -> $name {
                match operator {
                    $($source::$variant => $name::$variant,)*
                }
            })*
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    $($($name::$variant => $spelling,)*)*
                })
            }
        }
    };
}

operators! {
    /// An operator before one operand. It displays as it is written.
    UnaryOperator {
        UnaryOp { Not "!", Plus "+", Minus "-", BitNot "~", Typeof "typeof", Void "void", Delete "delete", } => of,
    }
}

operators! {
    /// An operator between two operands. It displays as it is written.
    BinaryOperator {
        BinaryOp {
            Add "+", Subtract "-", Multiply "*", Divide "/", Remainder "%", Power "**",
            ShiftLeft "<<", ShiftRight ">>", ShiftRightUnsigned ">>>", BitAnd "&", BitOr "|", BitXor "^",
            Less "<", LessOrEqual "<=", Greater ">", GreaterOrEqual ">=",
            LooseEqual "==", LooseNotEqual "!=", StrictEqual "===", StrictNotEqual "!==",
            In "in", Instanceof "instanceof", Comma ",",
        } => of,
        LogicalOp { And "&&", Or "||", Coalesce "??", } => of_logical,
    }
}
