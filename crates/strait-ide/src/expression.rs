//! An expression's place and shape. Nothing here needs a type.

use std::fmt;

use strait_hir::{Anchor, AssignOp, CallKind, Chain, Expr, ExprId, ForTarget, LogicalOp, Node, StmtKind, UnaryOp};

use crate::body::Body;
use crate::{BinaryOperator, Location, Span, UnaryOperator};

/// An expression of a [`File`](crate::File). Parentheses are not expressions: they belong to the one around them.
///
/// Its shape and its place are cheap to ask for. Types are worked out only when a question needs them.
#[derive(Clone, Copy)]
pub struct Expression<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) id: ExprId,
    /// See [`Expression::as_operand`].
    pub(crate) is_inner_link: bool,
}

impl<'a> Expression<'a> {
    /// What it is, with its operator, name or value, and its operands.
    pub fn kind(self) -> ExpressionKind<'a> {
        use ExpressionKind as Kind;
        let at = |id| self.body.expression(id);
        match *self.data() {
            Expr::Ident(ident) => Kind::Identifier(ident.name.as_str()),
            Expr::This => Kind::This,
            Expr::Literal(literal) => Kind::Literal(Literal::of(literal)),
            Expr::Regex(_) => Kind::RegularExpression,
            Expr::Template { .. } => Kind::Template,
            Expr::Array(_) => Kind::Array,
            Expr::Object(_) => Kind::Object,
            Expr::Function(_) => Kind::Function,
            Expr::Class(_) => Kind::Class,
            Expr::Jsx(_) => Kind::Jsx,
            Expr::Spread(value) => Kind::Spread(at(value)),
            Expr::Property { object, name, chain } => {
                Kind::Property { object: at(object), name: name.as_str(), is_optional: chain == Chain::Optional }
            }
            Expr::Element { object, index, chain } => {
                Kind::Element { object: at(object), index: at(index), is_optional: chain == Chain::Optional }
            }
            Expr::Call(ref call) => match call.kind {
                CallKind::Plain => Kind::Call { callee: at(call.callee), is_optional: call.chain == Chain::Optional },
                CallKind::New => Kind::New(at(call.callee)),
                CallKind::Tagged => Kind::TaggedTemplate(at(call.callee)),
            },
            Expr::Unary { op, operand } => Kind::Unary { operator: UnaryOperator::of(op), operand: at(operand) },
            Expr::Update(operand, _) => Kind::Update(at(operand)),
            Expr::Binary { op, left, right } => {
                Kind::Binary { operator: BinaryOperator::of(op), left: at(left), right: at(right) }
            }
            Expr::Logical { op, left, right } => {
                Kind::Binary { operator: BinaryOperator::of_logical(op), left: at(left), right: at(right) }
            }
            Expr::Assign { op, target, value } => {
                let operator = match op {
                    AssignOp::Plain => None,
                    AssignOp::Compound(op) => Some(BinaryOperator::of(op)),
                    AssignOp::Logical(op) => Some(BinaryOperator::of_logical(op)),
                };
                Kind::Assignment { operator, target: at(target), value: at(value) }
            }
            Expr::Conditional { test, then, otherwise } => {
                Kind::Conditional { test: at(test), then: at(then), otherwise: at(otherwise) }
            }
            Expr::Await(value) => Kind::Await(at(value)),
            Expr::Yield { value, .. } => Kind::Yield(value.map(at)),
            Expr::Cast { value, .. } | Expr::AsConst(value) => Kind::Cast(at(value)),
            Expr::Satisfies { value, .. } => Kind::Satisfies(at(value)),
            Expr::NonNull { value, .. } => Kind::NonNull(at(value)),
            _ => Kind::Other,
        }
    }

    /// The arguments of a call or of `new`. Empty for anything else.
    pub fn arguments(self) -> Vec<Expression<'a>> {
        match self.data() {
            Expr::Call(call) if call.kind != CallKind::Tagged => {
                call.args.iter().map(|&id| self.body.expression(id)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The expressions directly inside it, in order. The body of a function or class is not entered.
    pub fn children(self) -> Vec<Expression<'a>> {
        let mut children = Vec::new();
        let mut add = |node| {
            if let Node::Expr(id) = node {
                children.push(self.body.expression(id));
            }
        };
        self.body.unit.for_each_child(self.id.into(), &mut |node| match node {
            Node::Member(_) => self.body.unit.for_each_child(node, &mut add),
            _ => add(node),
        });
        children
    }

    /// The expression that has this one among its [children](Expression::children).
    pub fn parent(self) -> Option<Expression<'a>> {
        let unit = self.body.unit;
        let holder = match unit.parent(self.id.into())? {
            member @ Node::Member(_) => unit.parent(member)?,
            holder => holder,
        };
        if let Node::Expr(id) = holder { Some(self.body.expression(id)) } else { None }
    }

    /// Whether it is tested for truth: by `if`, a loop, `?:` or `!`, on the left of `&&` or `||`, or on the right of
    /// one that is itself tested.
    pub fn is_condition(self) -> bool {
        let unit = self.body.unit;
        let mut id = self.id;
        loop {
            match unit.parent(id.into()) {
                Some(Node::Stmt(stmt)) => {
                    return matches!(unit[stmt].kind,
                        StmtKind::If { test, .. } | StmtKind::While { test, .. } | StmtKind::DoWhile { test, .. }
                        | StmtKind::For { test: Some(test), .. } if test == id);
                }
                Some(Node::Expr(parent)) => match unit[parent] {
                    Expr::Logical { op: LogicalOp::And | LogicalOp::Or, left, .. } if left == id => return true,
                    Expr::Logical { op: LogicalOp::And | LogicalOp::Or, .. } => id = parent,
                    Expr::Conditional { test, .. } => return test == id,
                    ref other => return matches!(other, Expr::Unary { op: UnaryOp::Not, .. }),
                },
                _ => return false,
            }
        }
    }

    /// Whether it is a later link of an optional chain, as the `.c` of `a?.b.c` is. The type of its operand then has
    /// an `undefined` that never gets here, since that ends the chain.
    pub fn continues_optional_chain(self) -> bool {
        match *self.data() {
            Expr::Property { chain, .. } | Expr::Element { chain, .. } => chain == Chain::Continue,
            Expr::Call(ref call) => call.chain == Chain::Continue,
            _ => false,
        }
    }

    /// Whether it is written to: by an assignment, `++` or `--`, a destructuring, or the head of a loop.
    pub fn is_assigned_to(self) -> bool {
        let mut target = self;
        while let Some(parent) = target.parent() {
            match *parent.data() {
                Expr::Assign { target: id, .. } | Expr::Update(id, _) => return id == target.id,
                Expr::Array(_) | Expr::Object(_) | Expr::Spread(_) | Expr::NonNull { .. } => target = parent,
                _ => return false,
            }
        }
        let Some(Node::Stmt(stmt)) = self.body.unit.parent(target.id.into()) else { return false };
        matches!(self.body.unit[stmt].kind, StmtKind::ForEach { target: ForTarget::Expr(id), .. } if id == target.id)
    }

    /// Where it is.
    pub fn span(self) -> Span {
        Span::of(strait_hir::range_of(self.body.db, self.body.id, Anchor::Whole(self.id.into())))
    }

    /// Where it is, with its file and so its text.
    pub fn location(self) -> Location {
        self.body.locate(Anchor::Whole(self.id.into()))
    }

    /// The `b` of `a.b`, or the tag of an element. For most other expressions, the whole.
    pub fn name_location(self) -> Location {
        self.body.locate(Anchor::Name(self.id.into()))
    }

    fn data(self) -> &'a Expr {
        &self.body.unit[self.id]
    }
}

/// The same place in the same file, as opposed to the same text.
impl PartialEq for Expression<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.body.id, self.id) == (other.body.id, other.id)
    }
}

impl Eq for Expression<'_> {}

impl fmt::Debug for Expression<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.location().text())
    }
}

/// The shape of an [`Expression`]. `is_optional` says that the link itself is written with `?.`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum ExpressionKind<'a> {
    /// A name, which may be `undefined`.
    Identifier(&'a str),
    /// `this`
    This,
    /// A primitive value that is written out.
    Literal(Literal<'a>),
    /// `/a/g`
    RegularExpression,
    /// A template with substitutions.
    Template,
    /// `[a, b]`, also as the target of an assignment.
    Array,
    /// `{ a: b }`, also as the target of an assignment, and the attributes of a JSX element.
    Object,
    /// A function expression or an arrow.
    Function,
    /// A class expression.
    Class,
    /// A JSX element or fragment.
    Jsx,
    /// `...value`, in an array or among arguments.
    Spread(Expression<'a>),
    /// `object.name`
    Property { object: Expression<'a>, name: &'a str, is_optional: bool },
    /// `object[index]`
    Element { object: Expression<'a>, index: Expression<'a>, is_optional: bool },
    /// `callee(...)`: see [`Expression::arguments`].
    Call { callee: Expression<'a>, is_optional: bool },
    /// `new Class(...)`: see [`Expression::arguments`].
    New(Expression<'a>),
    /// A template after its tag.
    TaggedTemplate(Expression<'a>),
    /// `operator operand`
    Unary { operator: UnaryOperator, operand: Expression<'a> },
    /// `++` or `--`, on either side.
    Update(Expression<'a>),
    /// `left operator right`, including `&&`, `||` and `??`.
    Binary { operator: BinaryOperator, left: Expression<'a>, right: Expression<'a> },
    /// `target = value`, or `target operator= value`.
    Assignment { operator: Option<BinaryOperator>, target: Expression<'a>, value: Expression<'a> },
    /// `test ? then : otherwise`
    Conditional { test: Expression<'a>, then: Expression<'a>, otherwise: Expression<'a> },
    /// `await value`
    Await(Expression<'a>),
    /// `yield`, `yield value` or `yield* value`.
    Yield(Option<Expression<'a>>),
    /// `value as T`, `<T>value`, `value as const` or a JSDoc cast: see [`Expression::cast_target`].
    Cast(Expression<'a>),
    /// `value satisfies T`
    Satisfies(Expression<'a>),
    /// `value!`
    NonNull(Expression<'a>),
    /// Anything else, such as `super`, `import()` or a gap left by a syntax error.
    Other,
}

/// A primitive value. A minus sign directly before a number is part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Literal<'a> {
    /// `null`
    Null,
    /// `true` or `false`.
    Boolean(bool),
    /// A number.
    Number(f64),
    /// Decimal digits, without the `n`.
    BigInt(&'a str),
    /// A string or a template with no substitution, with its escapes resolved.
    String(&'a str),
}

impl Literal<'_> {
    fn of(literal: strait_hir::Literal) -> Self {
        match literal {
            strait_hir::Literal::Null => Literal::Null,
            strait_hir::Literal::Boolean(value) => Literal::Boolean(value),
            strait_hir::Literal::Number(bits) => Literal::Number(f64::from_bits(bits)),
            strait_hir::Literal::BigInt(digits) => Literal::BigInt(digits.as_str()),
            strait_hir::Literal::String(text) => Literal::String(text.as_str()),
        }
    }
}
