//! Statements.

use strait_syntax::{AstNode, SyntaxNode, ast, ensure_stack};
use text_size::TextRange;

use super::syntax::name_of;
use super::{Level, Lowerer, Place, next_id};
use crate::*;

impl Lowerer<'_> {
    /// The statements among the children of `list`, and the declarations in their doc comments.
    pub(super) fn statements(&mut self, list: &SyntaxNode, level: Level) -> Box<[StmtId]> {
        let mut body = Vec::new();
        let mut comments = self.declaring_comments(list).into_iter().peekable();
        for stmt in list.children().filter_map(ast::Stmt::cast) {
            let end = stmt.syntax().text_range().end();
            while let Some(comment) = comments.next_if(|comment| comment.text_range().start() < end) {
                self.doc_declarations(&comment, level, &mut body);
            }
            body.push(self.stmt_at(&stmt, level));
        }
        comments.for_each(|comment| self.doc_declarations(&comment, level, &mut body));
        body.into()
    }

    /// A block whose declarations belong to the current scope.
    pub(super) fn open_block(&mut self, block: &ast::Block) -> StmtId {
        let first_expr = self.expr_count();
        let body = self.statements(block.syntax(), Level::Nested);
        self.add_stmt(StmtKind::Block(body), first_expr, self.headed_span(block.syntax(), None))
    }

    fn stmt(&mut self, stmt: Option<impl Into<ast::Stmt>>) -> StmtId {
        match stmt {
            Some(stmt) => self.stmt_at(&stmt.into(), Level::Nested),
            None => self.add_stmt(StmtKind::Empty, self.expr_count(), self.missing_span()),
        }
    }

    fn stmt_at(&mut self, stmt: &ast::Stmt, level: Level) -> StmtId {
        ensure_stack(|| {
            let first_expr = self.expr_count();
            let kind = self.stmt_kind(stmt, level);
            let is_return = matches!(kind, StmtKind::Return(_));
            let id = self.add_stmt(kind, first_expr, self.headed_span(stmt.syntax(), None));
            if is_return && let Some(frame) = self.frames.last_mut() {
                frame.returns.push(id);
            }
            id
        })
    }

    fn stmt_kind(&mut self, stmt: &ast::Stmt, level: Level) -> StmtKind {
        use ast::Stmt as S;
        let label = |label: Option<ast::Name>| label.map(|label| name_of(&label));
        match stmt {
            S::EmptyStmt(_) => StmtKind::Empty,
            S::DebuggerStmt(_) => StmtKind::Debugger,
            S::Block(block) => {
                StmtKind::Block(self.in_new_scope(|this| this.statements(block.syntax(), Level::Nested)))
            }
            S::ExprStmt(it) => StmtKind::Expr(self.expr_stmt(it, level)),
            S::IfStmt(it) => StmtKind::If {
                test: self.expr(it.condition()),
                then: self.stmt(it.then_branch()),
                otherwise: it.else_branch().map(|branch| self.stmt(Some(branch))),
            },
            S::DoWhileStmt(it) => StmtKind::DoWhile { body: self.stmt(it.body()), test: self.expr(it.condition()) },
            S::WhileStmt(it) => StmtKind::While { test: self.expr(it.condition()), body: self.stmt(it.body()) },
            S::ForStmt(it) => self.in_new_scope(|this| this.for_stmt(it)),
            S::ForInStmt(it) => self.in_new_scope(|this| StmtKind::ForEach {
                kind: ForEachKind::In,
                target: this.for_target(it.declaration(), it.target()),
                source: this.expr(it.object()),
                body: this.stmt(it.body()),
            }),
            S::ForOfStmt(it) => self.in_new_scope(|this| StmtKind::ForEach {
                kind: if it.await_token().is_some() { ForEachKind::AwaitOf } else { ForEachKind::Of },
                target: this.for_target(it.declaration(), it.target()),
                source: this.expr(it.iterable()),
                body: this.stmt(it.body()),
            }),
            S::ContinueStmt(it) => StmtKind::Continue(label(it.label())),
            S::BreakStmt(it) => StmtKind::Break(label(it.label())),
            S::ReturnStmt(it) => {
                let doc = self.doc_of(it.syntax());
                let place = Place { unit_name: None, doc: doc.as_ref() };
                StmtKind::Return(it.expr().map(|value| self.expr_in(Some(value), place)))
            }
            S::ThrowStmt(it) => StmtKind::Throw(self.expr(it.expr())),
            S::WithStmt(it) => StmtKind::With { object: self.expr(it.object()), body: self.stmt(it.body()) },
            S::SwitchStmt(it) => self.switch(it),
            S::LabeledStmt(it) => {
                StmtKind::Labeled { label: label(it.label()).unwrap_or_default(), body: self.stmt(it.body()) }
            }
            S::TryStmt(it) => StmtKind::Try {
                body: self.stmt(it.body()),
                catch: it.catch_clause().map(|clause| self.in_new_scope(|this| this.catch(&clause))),
                finally: it.finalizer().map(|block| self.stmt(Some(block))),
            },
            S::VarStmt(it) => self.declaring(stmt, |this| this.variables(it, level)),
            S::FunctionDecl(it) => self.declaring(stmt, |this| this.function_decl(it, level)),
            S::ClassDecl(it) => self.declaring(stmt, |this| this.class_decl(it, level)),
            S::InterfaceDecl(it) => self.declaring(stmt, |this| this.interface_decl(it, level)),
            S::TypeAliasDecl(it) => self.declaring(stmt, |this| this.type_alias_decl(it, level)),
            S::EnumDecl(it) => self.declaring(stmt, |this| this.enum_decl(it, level)),
            S::ModuleDecl(it) => self.declaring(stmt, |this| this.module_decl(it, level)),
            S::ImportDecl(it) => self.import_decl(it),
            S::ImportEqualsDecl(it) => self.import_equals(it, level),
            S::ExportDecl(it) => self.export_decl(it),
            S::ExportAssignment(it) => self.export_assignment(it, level),
            S::NamespaceExportDecl(it) => {
                self.unit.links.global_name = label(it.name());
                StmtKind::Empty
            }
        }
    }

    /// Lowers a declaration, in an ambient context if it opens one.
    fn declaring(&mut self, stmt: &ast::Stmt, lower: impl FnOnce(&mut Self) -> StmtKind) -> StmtKind {
        let was_ambient = self.context.is_ambient;
        self.context.is_ambient = was_ambient || ast::Modifiers::of(stmt.syntax()).contains(ast::Modifiers::DECLARE);
        let kind = lower(self);
        self.context.is_ambient = was_ambient;
        kind
    }

    fn for_stmt(&mut self, stmt: &ast::ForStmt) -> StmtKind {
        let initializer = |this: &mut Self, expr: ast::Expr| {
            let first_expr = this.expr_count();
            let kind = StmtKind::Expr(this.expr(Some(expr.clone())));
            this.add_stmt(kind, first_expr, this.headed_span(expr.syntax(), None))
        };
        StmtKind::For {
            init: match stmt.declaration() {
                Some(declaration) => Some(self.stmt(Some(declaration))),
                None => stmt.initializer().map(|expr| initializer(self, expr)),
            },
            test: self.optional_expr(stmt.condition()),
            update: self.optional_expr(stmt.update()),
            body: self.stmt(stmt.body()),
        }
    }

    fn for_target(&mut self, declaration: Option<ast::VarStmt>, target: Option<ast::Expr>) -> ForTarget {
        match declaration.and_then(|declaration| self.loop_variable(&declaration)) {
            Some(declarator) => ForTarget::Declaration(declarator),
            None => ForTarget::Expr(self.expr(target)),
        }
    }

    fn switch(&mut self, switch: &ast::SwitchStmt) -> StmtKind {
        let subject = self.expr(switch.discriminant());
        let mut heads = Vec::new();
        let cases = self.in_new_scope(|this| {
            let case = |clause: ast::SwitchClause| {
                let whole = this.range(clause.syntax());
                let colon = clause.colon_token().map(|colon| colon.text_range().end() + this.tree_offset);
                heads.push(TextRange::new(whole.start(), colon.unwrap_or(whole.end())));
                let test = clause.default_token().is_none().then(|| this.expr(clause.test()));
                SwitchCase { test, body: this.statements(clause.syntax(), Level::Nested) }
            };
            switch.clauses().map(case).collect()
        });
        self.spans.cases.insert(next_id(&self.unit.stmts), heads);
        StmtKind::Switch { subject, cases }
    }

    fn catch(&mut self, clause: &ast::CatchClause) -> Catch {
        Catch { param: clause.declarator().map(|it| self.catch_variable(&it)), body: self.stmt(clause.body()) }
    }
}
