//! Operators and their operands.

use super::{support, *};
use crate::SyntaxKind::*;

impl BinaryExpr {
    pub fn lhs(&self) -> Option<Expr> {
        left_operand(self.syntax())
    }

    pub fn rhs(&self) -> Option<Expr> {
        support::child_after(self.syntax(), operator(self.syntax())?)
    }

    pub fn op(&self) -> Option<BinaryOp> {
        BinaryOp::from_token(operator(self.syntax())?)
    }

    pub fn op_token(&self) -> Option<SyntaxToken> {
        support::first_token(self.syntax())
    }
}

impl AssignExpr {
    pub fn lhs(&self) -> Option<Expr> {
        left_operand(self.syntax())
    }

    pub fn rhs(&self) -> Option<Expr> {
        support::child_after(self.syntax(), operator(self.syntax())?)
    }

    /// The operation of a compound assignment, or `None` for `=`.
    pub fn op(&self) -> Option<BinaryOp> {
        BinaryOp::from_compound_assignment(operator(self.syntax())?)
    }

    pub fn op_token(&self) -> Option<SyntaxToken> {
        support::first_token(self.syntax())
    }
}

impl PrefixExpr {
    pub fn op(&self) -> Option<UnaryOp> {
        UnaryOp::from_token(operator(self.syntax())?)
    }
}

impl PostfixExpr {
    pub fn op(&self) -> Option<UnaryOp> {
        UnaryOp::from_token(operator(self.syntax())?)
    }
}

fn left_operand(node: &SyntaxNode) -> Option<Expr> {
    support::find(node, &mut |kind| !kind.is_trivia()).and_then(support::cast)
}

fn operator(node: &SyntaxNode) -> Option<SyntaxKind> {
    support::child_kinds(node).find(|&kind| support::is_significant_token(kind))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Plus,
    Minus,
    BitNot,
    Not,
    Increment,
    Decrement,
    Typeof,
    Void,
    Delete,
}

impl UnaryOp {
    fn from_token(kind: SyntaxKind) -> Option<UnaryOp> {
        Some(match kind {
            PLUS => UnaryOp::Plus,
            MINUS => UnaryOp::Minus,
            TILDE => UnaryOp::BitNot,
            BANG => UnaryOp::Not,
            PLUS2 => UnaryOp::Increment,
            MINUS2 => UnaryOp::Decrement,
            TYPEOF_KW => UnaryOp::Typeof,
            VOID_KW => UnaryOp::Void,
            DELETE_KW => UnaryOp::Delete,
            _ => return None,
        })
    }
}

macro_rules! binary_operators {
    ($($op:ident = $token:ident $(| $compound:ident)?,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum BinaryOp {
            $($op,)*
        }

        impl BinaryOp {
            pub fn spelling(self) -> &'static str {
                match self {
                    $(BinaryOp::$op => $token.spelling().unwrap_or_default(),)*
                }
            }

            fn from_token(kind: SyntaxKind) -> Option<BinaryOp> {
                match kind {
                    $($token => Some(BinaryOp::$op),)*
                    _ => None,
                }
            }

            pub(crate) fn from_compound_assignment(kind: SyntaxKind) -> Option<BinaryOp> {
                match kind {
                    $($($compound => Some(BinaryOp::$op),)?)*
                    _ => None,
                }
            }
        }
    };
}

binary_operators! {
    Add = PLUS | PLUS_EQ,
    Sub = MINUS | MINUS_EQ,
    Mul = STAR | STAR_EQ,
    Div = SLASH | SLASH_EQ,
    Rem = PERCENT | PERCENT_EQ,
    Exp = STAR2 | STAR2_EQ,
    Shl = LT2 | LT2_EQ,
    Shr = GT2 | GT2_EQ,
    UnsignedShr = GT3 | GT3_EQ,
    BitAnd = AMP | AMP_EQ,
    BitOr = PIPE | PIPE_EQ,
    BitXor = CARET | CARET_EQ,
    And = AMP2 | AMP2_EQ,
    Or = PIPE2 | PIPE2_EQ,
    Coalesce = QUESTION2 | QUESTION2_EQ,
    Lt = LT,
    Gt = GT,
    LtEq = LT_EQ,
    GtEq = GT_EQ,
    LooseEq = EQ2,
    LooseNotEq = BANG_EQ,
    StrictEq = EQ3,
    StrictNotEq = BANG_EQ2,
    In = IN_KW,
    Instanceof = INSTANCEOF_KW,
    Comma = COMMA,
}
