//! A statement's place and shape, and whether it is reached.

use std::cmp::Reverse;
use std::fmt;

use strait_hir::{Anchor, ForEachKind, Node, StmtId, StmtKind};

use crate::body::Body;
use crate::{Expression, File, Function, Location, Span};

impl<'a> File<'a> {
    /// Every statement, in the order of the text, and each before those inside it.
    pub fn statements(self) -> Vec<Statement<'a>> {
        let mut statements: Vec<_> = self.bodies().flat_map(|body| body.statements().rev()).collect();
        statements.sort_by_cached_key(|statement| (statement.span().start, Reverse(statement.span().end)));
        statements
    }
}

impl<'a> Expression<'a> {
    /// The innermost statement around it. `None` if it is in none of its function's, as an arrow's `=> value` is.
    pub fn statement(self) -> Option<Statement<'a>> {
        self.body.statement_around(self.id.into())
    }
}

/// A statement of a [`File`], for the length of one [`Snapshot::analyze`](crate::Snapshot::analyze).
#[derive(Clone, Copy)]
pub struct Statement<'a> {
    pub(crate) body: Body<'a>,
    pub(crate) id: StmtId,
}

impl<'a> Statement<'a> {
    /// What it is, with its parts.
    pub fn kind(self) -> StatementKind<'a> {
        use StatementKind as Kind;
        let (at, inner) = (|id| self.body.expression(id), |id| self.body.statement(id));
        match self.body.unit[self.id].kind {
            StmtKind::Expr(value) => Kind::Expression(at(value)),
            StmtKind::Variables(ref all) => {
                Kind::Variables(all.iter().filter_map(|&id| self.body.unit[id].init).map(at).collect())
            }
            StmtKind::Block(ref body) => Kind::Block(body.iter().copied().map(inner).collect()),
            StmtKind::If { test, then, otherwise } => {
                Kind::If { test: at(test), then: inner(then), otherwise: otherwise.map(inner) }
            }
            StmtKind::While { test, body } => Kind::While { test: at(test), body: inner(body) },
            StmtKind::DoWhile { body, test } => Kind::DoWhile { body: inner(body), test: at(test) },
            StmtKind::For { init, test, update, body } => {
                Kind::For { init: init.map(inner), test: test.map(at), update: update.map(at), body: inner(body) }
            }
            StmtKind::ForEach { kind: ForEachKind::In, source, body, .. } => {
                Kind::ForIn { source: at(source), body: inner(body) }
            }
            StmtKind::ForEach { kind, source, body, .. } => {
                Kind::ForOf { source: at(source), body: inner(body), is_await: kind == ForEachKind::AwaitOf }
            }
            StmtKind::Switch { subject, ref cases } => {
                let case = |case: &strait_hir::SwitchCase| Case {
                    test: case.test.map(at),
                    body: case.body.iter().copied().map(inner).collect(),
                };
                Kind::Switch { subject: at(subject), cases: cases.iter().map(case).collect() }
            }
            StmtKind::Try { body, catch, finally } => {
                Kind::Try { body: inner(body), catch: catch.map(|it| inner(it.body)), finally: finally.map(inner) }
            }
            StmtKind::Return(value) => Kind::Return(value.map(at)),
            StmtKind::Throw(value) => Kind::Throw(at(value)),
            StmtKind::Break(label) => Kind::Break(label.map(|label| label.as_str())),
            StmtKind::Continue(label) => Kind::Continue(label.map(|label| label.as_str())),
            StmtKind::Labeled { label, body } => Kind::Labeled { label: label.as_str(), body: inner(body) },
            StmtKind::Function(_)
            | StmtKind::Class(_)
            | StmtKind::Enum(_)
            | StmtKind::TypeDeclaration(_)
            | StmtKind::Item(_) => Kind::Declaration,
            StmtKind::Empty | StmtKind::Debugger | StmtKind::Export(_) | StmtKind::With { .. } => Kind::Other,
        }
    }

    /// The statement directly around it. `None` for the body of a function, and at the top level.
    pub fn parent(self) -> Option<Statement<'a>> {
        self.body.statement_around(self.id.into())
    }

    /// The innermost function around it.
    pub fn function(self) -> Option<Function<'a>> {
        self.body.function_around(self.id.into())
    }

    /// Whether the flow of its function proves that it is never run.
    pub fn is_unreachable(self) -> bool {
        self.body.typed(|typed| typed.is_unreachable(Node::Stmt(self.id)))
    }

    /// Where it is.
    pub fn span(self) -> Span {
        Span::of(strait_hir::range_of(self.body.db, self.body.id, Anchor::Whole(self.id.into())))
    }

    /// Where it is, with its file and so its text.
    pub fn location(self) -> Location {
        self.body.locate(Anchor::Whole(self.id.into()))
    }
}

/// The same place in the same file, as opposed to the same text.
impl PartialEq for Statement<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.body.id, self.id) == (other.body.id, other.id)
    }
}

impl Eq for Statement<'_> {}

impl fmt::Debug for Statement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.location().text())
    }
}

/// The shape of a [`Statement`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum StatementKind<'a> {
    /// An expression whose value is dropped.
    Expression(Expression<'a>),
    /// `const`, `let`, `var` or `using`, with the initialisers that it has.
    Variables(Vec<Expression<'a>>),
    /// `{ ... }`
    Block(Vec<Statement<'a>>),
    /// `if (test) then else otherwise`
    If { test: Expression<'a>, then: Statement<'a>, otherwise: Option<Statement<'a>> },
    /// `while (test) body`
    While { test: Expression<'a>, body: Statement<'a> },
    /// `do body while (test)`
    DoWhile { body: Statement<'a>, test: Expression<'a> },
    /// `for (init; test; update) body`
    For {
        init: Option<Statement<'a>>,
        test: Option<Expression<'a>>,
        update: Option<Expression<'a>>,
        body: Statement<'a>,
    },
    /// `for (key in source) body`
    ForIn { source: Expression<'a>, body: Statement<'a> },
    /// `for (item of source) body`, or `for await`.
    ForOf { source: Expression<'a>, body: Statement<'a>, is_await: bool },
    /// `switch (subject) { cases }`
    Switch { subject: Expression<'a>, cases: Vec<Case<'a>> },
    /// `try body catch finally`, each a block.
    Try { body: Statement<'a>, catch: Option<Statement<'a>>, finally: Option<Statement<'a>> },
    /// `return` or `return value`.
    Return(Option<Expression<'a>>),
    /// `throw value`
    Throw(Expression<'a>),
    /// `break` or `break label`.
    Break(Option<&'a str>),
    /// `continue` or `continue label`.
    Continue(Option<&'a str>),
    /// `label: body`
    Labeled { label: &'a str, body: Statement<'a> },
    /// A function, class, enum, namespace, interface or type alias.
    Declaration,
    /// Anything else, such as `;`, an import or `export default value`.
    Other,
}

/// One `case` or the `default` of a `switch`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case<'a> {
    /// `None` for `default`.
    pub test: Option<Expression<'a>>,
    /// The statements up to the next case.
    pub body: Vec<Statement<'a>>,
}
