//! Generated from `typescript.ungram` by `cargo xtask codegen`. Do not edit.

use crate::{
    SyntaxKind::*,
    SyntaxToken,
    ast::{AstChildren, support::{self, ast_enum, ast_node}},
};

ast_node! {
    /// An identifier that declares something or selects a member.
    Name = NAME
}
impl Name {
    pub fn ident_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IDENT) }
}

ast_node! {
    /// An identifier that is looked up in scope.
    NameRef = NAME_REF
}
impl NameRef {
    pub fn ident_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IDENT) }
}

ast_node! {
    PrivateName = PRIVATE_NAME
}
impl PrivateName {
    pub fn private_ident_token(&self) -> Option<SyntaxToken> { support::token(&self.0, PRIVATE_IDENT) }
}

ast_node! {
    ComputedName = COMPUTED_NAME
}
impl ComputedName {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_enum! {
    Expr:
        NameRef = NAME_REF,
        PrivateName = PRIVATE_NAME,
        Literal = LITERAL,
        ThisExpr = THIS_EXPR,
        SuperExpr = SUPER_EXPR,
        TemplateExpr = TEMPLATE_EXPR,
        TaggedTemplateExpr = TAGGED_TEMPLATE_EXPR,
        ArrayExpr = ARRAY_EXPR,
        ObjectExpr = OBJECT_EXPR,
        Spread = SPREAD,
        Hole = HOLE,
        ParenExpr = PAREN_EXPR,
        FunctionExpr = FUNCTION_EXPR,
        ArrowFunction = ARROW_FUNCTION,
        ClassExpr = CLASS_EXPR,
        MemberExpr = MEMBER_EXPR,
        IndexExpr = INDEX_EXPR,
        CallExpr = CALL_EXPR,
        NewExpr = NEW_EXPR,
        ImportCall = IMPORT_CALL,
        MetaProperty = META_PROPERTY,
        InstantiationExpr = INSTANTIATION_EXPR,
        PrefixExpr = PREFIX_EXPR,
        PostfixExpr = POSTFIX_EXPR,
        AwaitExpr = AWAIT_EXPR,
        YieldExpr = YIELD_EXPR,
        BinaryExpr = BINARY_EXPR,
        AssignExpr = ASSIGN_EXPR,
        ConditionalExpr = CONDITIONAL_EXPR,
        AsExpr = AS_EXPR,
        SatisfiesExpr = SATISFIES_EXPR,
        TypeAssertion = TYPE_ASSERTION,
        NonNullExpr = NON_NULL_EXPR,
        JsxElement = JSX_ELEMENT,
}

ast_node! {
    QualifiedName = QUALIFIED_NAME
}
impl QualifiedName {
    pub fn qualifier(&self) -> Option<EntityName> { support::child(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT) }
}

ast_enum! {
    EntityName:
        NameRef = NAME_REF,
        QualifiedName = QUALIFIED_NAME,
}

ast_enum! {
    MemberName:
        Name = NAME,
        PrivateName = PRIVATE_NAME,
}

ast_enum! {
    PropertyName:
        Name = NAME,
        PrivateName = PRIVATE_NAME,
        Literal = LITERAL,
        ComputedName = COMPUTED_NAME,
}

ast_node! {
    Literal = LITERAL
}
impl Literal {
    pub fn number_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NUMBER) }
    pub fn bigint_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BIGINT) }
    pub fn string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STRING) }
    pub fn regex_token(&self) -> Option<SyntaxToken> { support::token(&self.0, REGEX) }
    pub fn true_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TRUE_KW) }
    pub fn false_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FALSE_KW) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NULL_KW) }
}

ast_enum! {
    /// An identifier, or a string in its place.
    ModuleName:
        Name = NAME,
        Literal = LITERAL,
}

ast_node! {
    SourceFile = SOURCE_FILE
}
impl SourceFile {
    pub fn statements(&self) -> AstChildren<Stmt> { support::children(&self.0) }
}

ast_enum! {
    Stmt:
        Block = BLOCK,
        EmptyStmt = EMPTY_STMT,
        ExprStmt = EXPR_STMT,
        IfStmt = IF_STMT,
        DoWhileStmt = DO_WHILE_STMT,
        WhileStmt = WHILE_STMT,
        ForStmt = FOR_STMT,
        ForInStmt = FOR_IN_STMT,
        ForOfStmt = FOR_OF_STMT,
        ContinueStmt = CONTINUE_STMT,
        BreakStmt = BREAK_STMT,
        ReturnStmt = RETURN_STMT,
        ThrowStmt = THROW_STMT,
        WithStmt = WITH_STMT,
        SwitchStmt = SWITCH_STMT,
        LabeledStmt = LABELED_STMT,
        TryStmt = TRY_STMT,
        DebuggerStmt = DEBUGGER_STMT,
        VarStmt = VAR_STMT,
        FunctionDecl = FUNCTION_DECL,
        ClassDecl = CLASS_DECL,
        InterfaceDecl = INTERFACE_DECL,
        TypeAliasDecl = TYPE_ALIAS_DECL,
        EnumDecl = ENUM_DECL,
        ModuleDecl = MODULE_DECL,
        ImportDecl = IMPORT_DECL,
        ImportEqualsDecl = IMPORT_EQUALS_DECL,
        ExportDecl = EXPORT_DECL,
        ExportAssignment = EXPORT_ASSIGNMENT,
        NamespaceExportDecl = NAMESPACE_EXPORT_DECL,
}

ast_node! {
    Block = BLOCK
}
impl Block {
    pub fn statements(&self) -> AstChildren<Stmt> { support::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    EmptyStmt = EMPTY_STMT
}
impl EmptyStmt {
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ExprStmt = EXPR_STMT
}
impl ExprStmt {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    IfStmt = IF_STMT
}
impl IfStmt {
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn then_branch(&self) -> Option<Stmt> { support::child_before(&self.0, ELSE_KW) }
    pub fn else_branch(&self) -> Option<Stmt> { support::child_after(&self.0, ELSE_KW) }
    pub fn if_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IF_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn else_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ELSE_KW) }
}

ast_node! {
    DoWhileStmt = DO_WHILE_STMT
}
impl DoWhileStmt {
    pub fn body(&self) -> Option<Stmt> { support::child(&self.0) }
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn do_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DO_KW) }
    pub fn while_token(&self) -> Option<SyntaxToken> { support::token(&self.0, WHILE_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    WhileStmt = WHILE_STMT
}
impl WhileStmt {
    pub fn condition(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn body(&self) -> Option<Stmt> { support::child(&self.0) }
    pub fn while_token(&self) -> Option<SyntaxToken> { support::token(&self.0, WHILE_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    /// In a loop's head a VarStmt has no semicolon of its own.
    ForStmt = FOR_STMT
}
impl ForStmt {
    pub fn declaration(&self) -> Option<VarStmt> { support::child_before(&self.0, R_PAREN) }
    pub fn initializer(&self) -> Option<Expr> { support::child_before(&self.0, SEMICOLON) }
    pub fn body(&self) -> Option<Stmt> { support::child_after(&self.0, R_PAREN) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FOR_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    ForInStmt = FOR_IN_STMT
}
impl ForInStmt {
    pub fn declaration(&self) -> Option<VarStmt> { support::child_before(&self.0, R_PAREN) }
    pub fn target(&self) -> Option<Expr> { support::child_before(&self.0, IN_KW) }
    pub fn object(&self) -> Option<Expr> { support::child_after(&self.0, IN_KW) }
    pub fn body(&self) -> Option<Stmt> { support::child_after(&self.0, R_PAREN) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FOR_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IN_KW) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    ForOfStmt = FOR_OF_STMT
}
impl ForOfStmt {
    pub fn declaration(&self) -> Option<VarStmt> { support::child_before(&self.0, R_PAREN) }
    pub fn target(&self) -> Option<Expr> { support::child_before(&self.0, OF_KW) }
    pub fn iterable(&self) -> Option<Expr> { support::child_after(&self.0, OF_KW) }
    pub fn body(&self) -> Option<Stmt> { support::child_after(&self.0, R_PAREN) }
    pub fn for_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FOR_KW) }
    pub fn await_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AWAIT_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn of_token(&self) -> Option<SyntaxToken> { support::token(&self.0, OF_KW) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    ContinueStmt = CONTINUE_STMT
}
impl ContinueStmt {
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn continue_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CONTINUE_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    BreakStmt = BREAK_STMT
}
impl BreakStmt {
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn break_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BREAK_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ReturnStmt = RETURN_STMT
}
impl ReturnStmt {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn return_token(&self) -> Option<SyntaxToken> { support::token(&self.0, RETURN_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ThrowStmt = THROW_STMT
}
impl ThrowStmt {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn throw_token(&self) -> Option<SyntaxToken> { support::token(&self.0, THROW_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    WithStmt = WITH_STMT
}
impl WithStmt {
    pub fn object(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn body(&self) -> Option<Stmt> { support::child(&self.0) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, WITH_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    SwitchStmt = SWITCH_STMT
}
impl SwitchStmt {
    pub fn discriminant(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn clauses(&self) -> AstChildren<SwitchClause> { support::children(&self.0) }
    pub fn switch_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SWITCH_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    LabeledStmt = LABELED_STMT
}
impl LabeledStmt {
    pub fn label(&self) -> Option<Name> { support::child(&self.0) }
    pub fn body(&self) -> Option<Stmt> { support::child(&self.0) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    TryStmt = TRY_STMT
}
impl TryStmt {
    pub fn body(&self) -> Option<Block> { support::child_before(&self.0, FINALLY_KW) }
    pub fn catch_clause(&self) -> Option<CatchClause> { support::child(&self.0) }
    pub fn finalizer(&self) -> Option<Block> { support::child_after(&self.0, FINALLY_KW) }
    pub fn try_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TRY_KW) }
    pub fn finally_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FINALLY_KW) }
}

ast_node! {
    DebuggerStmt = DEBUGGER_STMT
}
impl DebuggerStmt {
    pub fn debugger_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DEBUGGER_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    VarStmt = VAR_STMT
}
impl VarStmt {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn declarators(&self) -> AstChildren<VarDeclarator> { support::children(&self.0) }
    pub fn var_token(&self) -> Option<SyntaxToken> { support::token(&self.0, VAR_KW) }
    pub fn let_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LET_KW) }
    pub fn const_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CONST_KW) }
    pub fn await_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AWAIT_KW) }
    pub fn using_token(&self) -> Option<SyntaxToken> { support::token(&self.0, USING_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    FunctionDecl = FUNCTION_DECL
}
impl FunctionDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn function_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FUNCTION_KW) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STAR) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ClassDecl = CLASS_DECL
}
impl ClassDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn extends_clause(&self) -> Option<ExtendsClause> { support::child(&self.0) }
    pub fn implements_clause(&self) -> Option<ImplementsClause> { support::child(&self.0) }
    pub fn body(&self) -> Option<ClassBody> { support::child(&self.0) }
    pub fn class_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CLASS_KW) }
}

ast_node! {
    InterfaceDecl = INTERFACE_DECL
}
impl InterfaceDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn bases(&self) -> AstChildren<TypeRef> { support::children(&self.0) }
    pub fn body(&self) -> Option<ObjectType> { support::child(&self.0) }
    pub fn interface_token(&self) -> Option<SyntaxToken> { support::token(&self.0, INTERFACE_KW) }
    pub fn extends_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXTENDS_KW) }
}

ast_node! {
    TypeAliasDecl = TYPE_ALIAS_DECL
}
impl TypeAliasDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPE_KW) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    EnumDecl = ENUM_DECL
}
impl EnumDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn members(&self) -> AstChildren<EnumMember> { support::children(&self.0) }
    pub fn enum_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ENUM_KW) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    /// `namespace A.B {}` has one Name for each segment, `declare module "x"` a specifier, and
    /// `declare global` neither.
    ModuleDecl = MODULE_DECL
}
impl ModuleDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn specifier(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn namespace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NAMESPACE_KW) }
    pub fn module_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MODULE_KW) }
    pub fn global_token(&self) -> Option<SyntaxToken> { support::token(&self.0, GLOBAL_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ImportDecl = IMPORT_DECL
}
impl ImportDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn default_name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn namespace_import(&self) -> Option<NamespaceImport> { support::child(&self.0) }
    pub fn named_imports(&self) -> Option<NamedImports> { support::child(&self.0) }
    pub fn specifier(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn import_attributes(&self) -> Option<ImportAttributes> { support::child(&self.0) }
    pub fn import_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IMPORT_KW) }
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPE_KW) }
    pub fn defer_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DEFER_KW) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FROM_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ImportEqualsDecl = IMPORT_EQUALS_DECL
}
impl ImportEqualsDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn entity(&self) -> Option<EntityName> { support::child(&self.0) }
    pub fn specifier(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn import_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IMPORT_KW) }
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPE_KW) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
    pub fn require_token(&self) -> Option<SyntaxToken> { support::token(&self.0, REQUIRE_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ExportDecl = EXPORT_DECL
}
impl ExportDecl {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn namespace(&self) -> Option<ModuleName> { support::child_before(&self.0, FROM_KW) }
    pub fn named_exports(&self) -> Option<NamedExports> { support::child(&self.0) }
    pub fn specifier(&self) -> Option<Literal> { support::child_after(&self.0, FROM_KW) }
    pub fn import_attributes(&self) -> Option<ImportAttributes> { support::child(&self.0) }
    pub fn export_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXPORT_KW) }
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPE_KW) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STAR) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AS_KW) }
    pub fn from_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FROM_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    /// `export = x` or `export default x`.
    ExportAssignment = EXPORT_ASSIGNMENT
}
impl ExportAssignment {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn export_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXPORT_KW) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DEFAULT_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    NamespaceExportDecl = NAMESPACE_EXPORT_DECL
}
impl NamespaceExportDecl {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn export_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXPORT_KW) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AS_KW) }
    pub fn namespace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NAMESPACE_KW) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    SwitchClause = SWITCH_CLAUSE
}
impl SwitchClause {
    pub fn test(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn statements(&self) -> AstChildren<Stmt> { support::children(&self.0) }
    pub fn case_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CASE_KW) }
    pub fn default_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DEFAULT_KW) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    CatchClause = CATCH_CLAUSE
}
impl CatchClause {
    pub fn declarator(&self) -> Option<VarDeclarator> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn catch_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CATCH_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    VarDeclarator = VAR_DECLARATOR
}
impl VarDeclarator {
    pub fn pattern(&self) -> Option<Pattern> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn initializer(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn bang_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BANG) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
}

ast_node! {
    Decorator = DECORATOR
}
impl Decorator {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn at_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AT) }
}

ast_enum! {
    Pattern:
        Name = NAME,
        ObjectPattern = OBJECT_PATTERN,
        ArrayPattern = ARRAY_PATTERN,
}

ast_enum! {
    Type:
        KeywordType = KEYWORD_TYPE,
        ThisType = THIS_TYPE,
        LiteralType = LITERAL_TYPE,
        TemplateType = TEMPLATE_TYPE,
        TypeRef = TYPE_REF,
        TypeQuery = TYPE_QUERY,
        ImportType = IMPORT_TYPE,
        ObjectType = OBJECT_TYPE,
        MappedType = MAPPED_TYPE,
        ArrayType = ARRAY_TYPE,
        TupleType = TUPLE_TYPE,
        IndexedAccessType = INDEXED_ACCESS_TYPE,
        UnionType = UNION_TYPE,
        IntersectionType = INTERSECTION_TYPE,
        FunctionType = FUNCTION_TYPE,
        ConstructorType = CONSTRUCTOR_TYPE,
        ConditionalType = CONDITIONAL_TYPE,
        InferType = INFER_TYPE,
        TypeOperator = TYPE_OPERATOR,
        ParenType = PAREN_TYPE,
        TypePredicate = TYPE_PREDICATE,
        DocAnyType = DOC_ANY_TYPE,
        DocNullableType = DOC_NULLABLE_TYPE,
        DocNonNullableType = DOC_NON_NULLABLE_TYPE,
        DocOptionalType = DOC_OPTIONAL_TYPE,
        DocVariadicType = DOC_VARIADIC_TYPE,
        DocFunctionType = DOC_FUNCTION_TYPE,
}

ast_node! {
    ObjectPattern = OBJECT_PATTERN
}
impl ObjectPattern {
    pub fn elements(&self) -> AstChildren<BindingElement> { support::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    ArrayPattern = ARRAY_PATTERN
}
impl ArrayPattern {
    pub fn elements(&self) -> AstChildren<ArrayPatternElement> { support::children(&self.0) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node! {
    BindingElement = BINDING_ELEMENT
}
impl BindingElement {
    pub fn initializer(&self) -> Option<Expr> { support::child_after(&self.0, EQ) }
    pub fn dot3_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT3) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
}

ast_enum! {
    ArrayPatternElement:
        BindingElement = BINDING_ELEMENT,
        Hole = HOLE,
}

ast_node! {
    /// A skipped element, as in `[a, , b]`. It holds its comma, so that no node is empty.
    Hole = HOLE
}
impl Hole {
    pub fn comma_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COMMA) }
}

ast_node! {
    TypeParamList = TYPE_PARAM_LIST
}
impl TypeParamList {
    pub fn params(&self) -> AstChildren<TypeParam> { support::children(&self.0) }
    pub fn lt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LT) }
    pub fn gt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, GT) }
}

ast_node! {
    ParamList = PARAM_LIST
}
impl ParamList {
    pub fn params(&self) -> AstChildren<Param> { support::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    /// `this` in place of the pattern declares the receiver's type.
    Param = PARAM
}
impl Param {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn pattern(&self) -> Option<Pattern> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn initializer(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn dot3_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT3) }
    pub fn this_token(&self) -> Option<SyntaxToken> { support::token(&self.0, THIS_KW) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
}

ast_node! {
    TypeParam = TYPE_PARAM
}
impl TypeParam {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn constraint(&self) -> Option<Type> { support::child_before(&self.0, EQ) }
    pub fn default(&self) -> Option<Type> { support::child_after(&self.0, EQ) }
    pub fn extends_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXTENDS_KW) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
}

ast_node! {
    ExtendsClause = EXTENDS_CLAUSE
}
impl ExtendsClause {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
    pub fn extends_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXTENDS_KW) }
}

ast_node! {
    ImplementsClause = IMPLEMENTS_CLAUSE
}
impl ImplementsClause {
    pub fn types(&self) -> AstChildren<TypeRef> { support::children(&self.0) }
    pub fn implements_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IMPLEMENTS_KW) }
}

ast_node! {
    ClassBody = CLASS_BODY
}
impl ClassBody {
    pub fn members(&self) -> AstChildren<ClassMember> { support::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    TypeArgList = TYPE_ARG_LIST
}
impl TypeArgList {
    pub fn args(&self) -> AstChildren<Type> { support::children(&self.0) }
    pub fn lt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LT) }
    pub fn gt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, GT) }
}

ast_node! {
    TypeRef = TYPE_REF
}
impl TypeRef {
    pub fn name(&self) -> Option<EntityName> { support::child(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
}

ast_enum! {
    ClassMember:
        Property = PROPERTY,
        Method = METHOD,
        Getter = GETTER,
        Setter = SETTER,
        Constructor = CONSTRUCTOR,
        IndexSignature = INDEX_SIGNATURE,
        StaticBlock = STATIC_BLOCK,
}

ast_node! {
    Property = PROPERTY
}
impl Property {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<PropertyName> { support::child_before(&self.0, EQ) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn initializer(&self) -> Option<Expr> { support::child_after(&self.0, EQ) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
    pub fn bang_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BANG) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    Method = METHOD
}
impl Method {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<PropertyName> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STAR) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    Getter = GETTER
}
impl Getter {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<PropertyName> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn get_token(&self) -> Option<SyntaxToken> { support::token(&self.0, GET_KW) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    Setter = SETTER
}
impl Setter {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<PropertyName> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn set_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SET_KW) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    Constructor = CONSTRUCTOR
}
impl Constructor {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn constructor_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CONSTRUCTOR_KW) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    IndexSignature = INDEX_SIGNATURE
}
impl IndexSignature {
    pub fn param(&self) -> Option<Param> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    StaticBlock = STATIC_BLOCK
}
impl StaticBlock {
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn static_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STATIC_KW) }
}

ast_enum! {
    TypeMember:
        Property = PROPERTY,
        Method = METHOD,
        Getter = GETTER,
        Setter = SETTER,
        CallSignature = CALL_SIGNATURE,
        ConstructSignature = CONSTRUCT_SIGNATURE,
        IndexSignature = INDEX_SIGNATURE,
}

ast_node! {
    CallSignature = CALL_SIGNATURE
}
impl CallSignature {
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ConstructSignature = CONSTRUCT_SIGNATURE
}
impl ConstructSignature {
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn new_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NEW_KW) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
}

ast_node! {
    ObjectType = OBJECT_TYPE
}
impl ObjectType {
    pub fn members(&self) -> AstChildren<TypeMember> { support::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    EnumMember = ENUM_MEMBER
}
impl EnumMember {
    pub fn name(&self) -> Option<PropertyName> { support::child_before(&self.0, EQ) }
    pub fn initializer(&self) -> Option<Expr> { support::child_after(&self.0, EQ) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
}

ast_node! {
    NamespaceImport = NAMESPACE_IMPORT
}
impl NamespaceImport {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STAR) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AS_KW) }
}

ast_node! {
    NamedImports = NAMED_IMPORTS
}
impl NamedImports {
    pub fn specifiers(&self) -> AstChildren<ImportSpecifier> { support::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    ImportAttributes = IMPORT_ATTRIBUTES
}
impl ImportAttributes {
    pub fn attributes(&self) -> AstChildren<ImportAttribute> { support::children(&self.0) }
    pub fn with_token(&self) -> Option<SyntaxToken> { support::token(&self.0, WITH_KW) }
    pub fn assert_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ASSERT_KW) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    /// Without `as`, the one name is `imported`.
    ImportSpecifier = IMPORT_SPECIFIER
}
impl ImportSpecifier {
    pub fn imported(&self) -> Option<ModuleName> { support::child_before(&self.0, AS_KW) }
    pub fn alias(&self) -> Option<ModuleName> { support::child_after(&self.0, AS_KW) }
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPE_KW) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AS_KW) }
}

ast_node! {
    ImportAttribute = IMPORT_ATTRIBUTE
}
impl ImportAttribute {
    pub fn name(&self) -> Option<ModuleName> { support::child_before(&self.0, COLON) }
    pub fn value(&self) -> Option<Expr> { support::child_after(&self.0, COLON) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    NamedExports = NAMED_EXPORTS
}
impl NamedExports {
    pub fn specifiers(&self) -> AstChildren<ExportSpecifier> { support::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    /// Without `as`, the one name is `local`.
    ExportSpecifier = EXPORT_SPECIFIER
}
impl ExportSpecifier {
    pub fn local(&self) -> Option<ModuleName> { support::child_before(&self.0, AS_KW) }
    pub fn alias(&self) -> Option<ModuleName> { support::child_after(&self.0, AS_KW) }
    pub fn type_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPE_KW) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AS_KW) }
}

ast_node! {
    ThisExpr = THIS_EXPR
}
impl ThisExpr {
    pub fn this_token(&self) -> Option<SyntaxToken> { support::token(&self.0, THIS_KW) }
}

ast_node! {
    SuperExpr = SUPER_EXPR
}
impl SuperExpr {
    pub fn super_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SUPER_KW) }
}

ast_node! {
    TemplateExpr = TEMPLATE_EXPR
}
impl TemplateExpr {
    pub fn substitutions(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn template_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TEMPLATE) }
    pub fn template_head_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TEMPLATE_HEAD) }
    pub fn template_middle_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TEMPLATE_MIDDLE) }
    pub fn template_tail_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TEMPLATE_TAIL) }
}

ast_node! {
    TaggedTemplateExpr = TAGGED_TEMPLATE_EXPR
}
impl TaggedTemplateExpr {
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
    pub fn question_dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION_DOT) }
}

ast_node! {
    /// Array and object expressions also stand for the patterns of a destructuring assignment.
    ArrayExpr = ARRAY_EXPR
}
impl ArrayExpr {
    pub fn elements(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node! {
    ObjectExpr = OBJECT_EXPR
}
impl ObjectExpr {
    pub fn members(&self) -> AstChildren<ObjectMember> { support::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    Spread = SPREAD
}
impl Spread {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn dot3_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT3) }
}

ast_node! {
    ParenExpr = PAREN_EXPR
}
impl ParenExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    FunctionExpr = FUNCTION_EXPR
}
impl FunctionExpr {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn function_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FUNCTION_KW) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STAR) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    /// In `x => x` the ParamList has no parentheses.
    ArrowFunction = ARROW_FUNCTION
}
impl ArrowFunction {
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn body(&self) -> Option<Block> { support::child(&self.0) }
    pub fn body_expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FAT_ARROW) }
}

ast_node! {
    ClassExpr = CLASS_EXPR
}
impl ClassExpr {
    pub fn decorators(&self) -> AstChildren<Decorator> { support::children(&self.0) }
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn extends_clause(&self) -> Option<ExtendsClause> { support::child(&self.0) }
    pub fn implements_clause(&self) -> Option<ImplementsClause> { support::child(&self.0) }
    pub fn body(&self) -> Option<ClassBody> { support::child(&self.0) }
    pub fn class_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CLASS_KW) }
}

ast_node! {
    MemberExpr = MEMBER_EXPR
}
impl MemberExpr {
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT) }
    pub fn question_dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION_DOT) }
}

ast_node! {
    IndexExpr = INDEX_EXPR
}
impl IndexExpr {
    pub fn object(&self) -> Option<Expr> { support::child_before(&self.0, L_BRACKET) }
    pub fn index(&self) -> Option<Expr> { support::child_after(&self.0, L_BRACKET) }
    pub fn question_dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION_DOT) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node! {
    CallExpr = CALL_EXPR
}
impl CallExpr {
    pub fn callee(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList> { support::child(&self.0) }
    pub fn question_dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION_DOT) }
}

ast_node! {
    NewExpr = NEW_EXPR
}
impl NewExpr {
    pub fn callee(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList> { support::child(&self.0) }
    pub fn new_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NEW_KW) }
}

ast_node! {
    /// `import(...)` or `import.defer(...)`.
    ImportCall = IMPORT_CALL
}
impl ImportCall {
    pub fn phase(&self) -> Option<Name> { support::child(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList> { support::child(&self.0) }
    pub fn import_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IMPORT_KW) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT) }
}

ast_node! {
    MetaProperty = META_PROPERTY
}
impl MetaProperty {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn new_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NEW_KW) }
    pub fn import_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IMPORT_KW) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT) }
}

ast_node! {
    InstantiationExpr = INSTANTIATION_EXPR
}
impl InstantiationExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
}

ast_node! {
    PrefixExpr = PREFIX_EXPR
}
impl PrefixExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn plus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, PLUS) }
    pub fn minus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MINUS) }
    pub fn tilde_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TILDE) }
    pub fn bang_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BANG) }
    pub fn plus2_token(&self) -> Option<SyntaxToken> { support::token(&self.0, PLUS2) }
    pub fn minus2_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MINUS2) }
    pub fn typeof_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPEOF_KW) }
    pub fn void_token(&self) -> Option<SyntaxToken> { support::token(&self.0, VOID_KW) }
    pub fn delete_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DELETE_KW) }
}

ast_node! {
    PostfixExpr = POSTFIX_EXPR
}
impl PostfixExpr {
    pub fn operand(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn plus2_token(&self) -> Option<SyntaxToken> { support::token(&self.0, PLUS2) }
    pub fn minus2_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MINUS2) }
}

ast_node! {
    AwaitExpr = AWAIT_EXPR
}
impl AwaitExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn await_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AWAIT_KW) }
}

ast_node! {
    YieldExpr = YIELD_EXPR
}
impl YieldExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn yield_token(&self) -> Option<SyntaxToken> { support::token(&self.0, YIELD_KW) }
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STAR) }
}

ast_node! {
    /// Any operator that does not assign, the comma included.
    BinaryExpr = BINARY_EXPR
}
impl BinaryExpr {
}

ast_node! {
    AssignExpr = ASSIGN_EXPR
}
impl AssignExpr {
}

ast_node! {
    ConditionalExpr = CONDITIONAL_EXPR
}
impl ConditionalExpr {
    pub fn condition(&self) -> Option<Expr> { support::child_before(&self.0, QUESTION) }
    pub fn when_true(&self) -> Option<Expr> { support::child_after(&self.0, QUESTION) }
    pub fn when_false(&self) -> Option<Expr> { support::child_after(&self.0, COLON) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    /// In `x as const` the keyword stands in place of the type.
    AsExpr = AS_EXPR
}
impl AsExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AS_KW) }
    pub fn const_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CONST_KW) }
}

ast_node! {
    SatisfiesExpr = SATISFIES_EXPR
}
impl SatisfiesExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn satisfies_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SATISFIES_KW) }
}

ast_node! {
    TypeAssertion = TYPE_ASSERTION
}
impl TypeAssertion {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn lt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LT) }
    pub fn const_token(&self) -> Option<SyntaxToken> { support::token(&self.0, CONST_KW) }
    pub fn gt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, GT) }
}

ast_node! {
    NonNullExpr = NON_NULL_EXPR
}
impl NonNullExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn bang_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BANG) }
}

ast_node! {
    /// A fragment's tags have no name. A self-closing element has an opening tag alone.
    JsxElement = JSX_ELEMENT
}
impl JsxElement {
    pub fn opening(&self) -> Option<JsxOpeningTag> { support::child(&self.0) }
    pub fn children(&self) -> AstChildren<JsxChild> { support::children(&self.0) }
    pub fn closing(&self) -> Option<JsxClosingTag> { support::child(&self.0) }
}

ast_enum! {
    ObjectMember:
        PropertyAssignment = PROPERTY_ASSIGNMENT,
        ShorthandProperty = SHORTHAND_PROPERTY,
        Spread = SPREAD,
        Method = METHOD,
        Getter = GETTER,
        Setter = SETTER,
}

ast_node! {
    PropertyAssignment = PROPERTY_ASSIGNMENT
}
impl PropertyAssignment {
    pub fn name(&self) -> Option<PropertyName> { support::child_before(&self.0, COLON) }
    pub fn value(&self) -> Option<Expr> { support::child_after(&self.0, COLON) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    ShorthandProperty = SHORTHAND_PROPERTY
}
impl ShorthandProperty {
    pub fn name(&self) -> Option<NameRef> { support::child_before(&self.0, EQ) }
    pub fn initializer(&self) -> Option<Expr> { support::child_after(&self.0, EQ) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
}

ast_node! {
    ArgList = ARG_LIST
}
impl ArgList {
    pub fn args(&self) -> AstChildren<Expr> { support::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    JsxOpeningTag = JSX_OPENING_TAG
}
impl JsxOpeningTag {
    pub fn name(&self) -> Option<JsxTagName> { support::child(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
    pub fn attributes(&self) -> AstChildren<JsxAttributeLike> { support::children(&self.0) }
    pub fn lt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LT) }
    pub fn slash_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SLASH) }
    pub fn gt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, GT) }
}

ast_enum! {
    JsxChild:
        JsxText = JSX_TEXT,
        JsxExpr = JSX_EXPR,
        JsxElement = JSX_ELEMENT,
}

ast_node! {
    JsxClosingTag = JSX_CLOSING_TAG
}
impl JsxClosingTag {
    pub fn name(&self) -> Option<JsxTagName> { support::child(&self.0) }
    pub fn lt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, LT) }
    pub fn slash_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SLASH) }
    pub fn gt_token(&self) -> Option<SyntaxToken> { support::token(&self.0, GT) }
}

ast_enum! {
    /// An intrinsic tag (`div`, `my-tag`, `svg:path`) is a JsxName; the others are expressions.
    JsxTagName:
        JsxName = JSX_NAME,
        NameRef = NAME_REF,
        ThisExpr = THIS_EXPR,
        MemberExpr = MEMBER_EXPR,
}

ast_enum! {
    JsxAttributeLike:
        JsxAttribute = JSX_ATTRIBUTE,
        JsxSpreadAttribute = JSX_SPREAD_ATTRIBUTE,
}

ast_node! {
    JsxName = JSX_NAME
}
impl JsxName {
    pub fn ident_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IDENT) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    JsxAttribute = JSX_ATTRIBUTE
}
impl JsxAttribute {
    pub fn name(&self) -> Option<JsxName> { support::child(&self.0) }
    pub fn value(&self) -> Option<JsxAttributeValue> { support::child(&self.0) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
}

ast_node! {
    JsxSpreadAttribute = JSX_SPREAD_ATTRIBUTE
}
impl JsxSpreadAttribute {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn dot3_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT3) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_enum! {
    JsxAttributeValue:
        JsxString = JSX_STRING,
        JsxExpr = JSX_EXPR,
        JsxElement = JSX_ELEMENT,
}

ast_node! {
    JsxString = JSX_STRING
}
impl JsxString {
    pub fn jsx_quoted_token(&self) -> Option<SyntaxToken> { support::token(&self.0, JSX_QUOTED) }
}

ast_node! {
    JsxExpr = JSX_EXPR
}
impl JsxExpr {
    pub fn expr(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn dot3_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT3) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    JsxText = JSX_TEXT
}
impl JsxText {
    pub fn jsx_chars_token(&self) -> Option<SyntaxToken> { support::token(&self.0, JSX_CHARS) }
}

ast_node! {
    KeywordType = KEYWORD_TYPE
}
impl KeywordType {
    pub fn any_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ANY_KW) }
    pub fn unknown_token(&self) -> Option<SyntaxToken> { support::token(&self.0, UNKNOWN_KW) }
    pub fn never_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NEVER_KW) }
    pub fn void_token(&self) -> Option<SyntaxToken> { support::token(&self.0, VOID_KW) }
    pub fn undefined_token(&self) -> Option<SyntaxToken> { support::token(&self.0, UNDEFINED_KW) }
    pub fn null_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NULL_KW) }
    pub fn boolean_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BOOLEAN_KW) }
    pub fn number_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NUMBER_KW) }
    pub fn bigint_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BIGINT_KW) }
    pub fn string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STRING_KW) }
    pub fn symbol_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SYMBOL_KW) }
    pub fn object_token(&self) -> Option<SyntaxToken> { support::token(&self.0, OBJECT_KW) }
    pub fn intrinsic_token(&self) -> Option<SyntaxToken> { support::token(&self.0, INTRINSIC_KW) }
}

ast_node! {
    ThisType = THIS_TYPE
}
impl ThisType {
    pub fn this_token(&self) -> Option<SyntaxToken> { support::token(&self.0, THIS_KW) }
}

ast_node! {
    LiteralType = LITERAL_TYPE
}
impl LiteralType {
    pub fn minus_token(&self) -> Option<SyntaxToken> { support::token(&self.0, MINUS) }
    pub fn number_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NUMBER) }
    pub fn bigint_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BIGINT) }
    pub fn string_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STRING) }
    pub fn template_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TEMPLATE) }
    pub fn true_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TRUE_KW) }
    pub fn false_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FALSE_KW) }
}

ast_node! {
    TemplateType = TEMPLATE_TYPE
}
impl TemplateType {
    pub fn types(&self) -> AstChildren<Type> { support::children(&self.0) }
    pub fn template_head_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TEMPLATE_HEAD) }
    pub fn template_middle_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TEMPLATE_MIDDLE) }
    pub fn template_tail_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TEMPLATE_TAIL) }
}

ast_node! {
    /// In `typeof this.x` the first NameRef is spelled `this`.
    TypeQuery = TYPE_QUERY
}
impl TypeQuery {
    pub fn name(&self) -> Option<EntityName> { support::child(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
    pub fn typeof_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPEOF_KW) }
}

ast_node! {
    ImportType = IMPORT_TYPE
}
impl ImportType {
    pub fn specifier(&self) -> Option<Literal> { support::child(&self.0) }
    pub fn options(&self) -> Option<ObjectExpr> { support::child(&self.0) }
    pub fn qualifiers(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn type_arg_list(&self) -> Option<TypeArgList> { support::child(&self.0) }
    pub fn typeof_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TYPEOF_KW) }
    pub fn import_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IMPORT_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn comma_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COMMA) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT) }
}

ast_node! {
    MappedType = MAPPED_TYPE
}
impl MappedType {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn constraint(&self) -> Option<Type> { support::child_before(&self.0, AS_KW) }
    pub fn name_type(&self) -> Option<Type> { support::child_after(&self.0, AS_KW) }
    pub fn ty(&self) -> Option<Type> { support::child_after(&self.0, COLON) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn readonly_token(&self) -> Option<SyntaxToken> { support::token(&self.0, READONLY_KW) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn in_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IN_KW) }
    pub fn as_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AS_KW) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, SEMICOLON) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    ArrayType = ARRAY_TYPE
}
impl ArrayType {
    pub fn element(&self) -> Option<Type> { support::child(&self.0) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node! {
    TupleType = TUPLE_TYPE
}
impl TupleType {
    pub fn elements(&self) -> AstChildren<TupleElement> { support::children(&self.0) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node! {
    IndexedAccessType = INDEXED_ACCESS_TYPE
}
impl IndexedAccessType {
    pub fn object(&self) -> Option<Type> { support::child_before(&self.0, L_BRACKET) }
    pub fn index(&self) -> Option<Type> { support::child_after(&self.0, L_BRACKET) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node! {
    UnionType = UNION_TYPE
}
impl UnionType {
    pub fn types(&self) -> AstChildren<Type> { support::children(&self.0) }
    pub fn pipe_token(&self) -> Option<SyntaxToken> { support::token(&self.0, PIPE) }
}

ast_node! {
    IntersectionType = INTERSECTION_TYPE
}
impl IntersectionType {
    pub fn types(&self) -> AstChildren<Type> { support::children(&self.0) }
    pub fn amp_token(&self) -> Option<SyntaxToken> { support::token(&self.0, AMP) }
}

ast_node! {
    FunctionType = FUNCTION_TYPE
}
impl FunctionType {
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FAT_ARROW) }
}

ast_node! {
    ConstructorType = CONSTRUCTOR_TYPE
}
impl ConstructorType {
    pub fn type_param_list(&self) -> Option<TypeParamList> { support::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { support::child(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn new_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NEW_KW) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FAT_ARROW) }
}

ast_node! {
    ConditionalType = CONDITIONAL_TYPE
}
impl ConditionalType {
    pub fn check_type(&self) -> Option<Type> { support::child_before(&self.0, EXTENDS_KW) }
    pub fn extends_type(&self) -> Option<Type> { support::child_after(&self.0, EXTENDS_KW) }
    pub fn when_true(&self) -> Option<Type> { support::child_after(&self.0, QUESTION) }
    pub fn when_false(&self) -> Option<Type> { support::child_after(&self.0, COLON) }
    pub fn extends_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXTENDS_KW) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    InferType = INFER_TYPE
}
impl InferType {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn constraint(&self) -> Option<Type> { support::child(&self.0) }
    pub fn infer_token(&self) -> Option<SyntaxToken> { support::token(&self.0, INFER_KW) }
    pub fn extends_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EXTENDS_KW) }
}

ast_node! {
    TypeOperator = TYPE_OPERATOR
}
impl TypeOperator {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn keyof_token(&self) -> Option<SyntaxToken> { support::token(&self.0, KEYOF_KW) }
    pub fn unique_token(&self) -> Option<SyntaxToken> { support::token(&self.0, UNIQUE_KW) }
    pub fn readonly_token(&self) -> Option<SyntaxToken> { support::token(&self.0, READONLY_KW) }
}

ast_node! {
    ParenType = PAREN_TYPE
}
impl ParenType {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
}

ast_node! {
    TypePredicate = TYPE_PREDICATE
}
impl TypePredicate {
    pub fn param(&self) -> Option<Name> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn asserts_token(&self) -> Option<SyntaxToken> { support::token(&self.0, ASSERTS_KW) }
    pub fn this_token(&self) -> Option<SyntaxToken> { support::token(&self.0, THIS_KW) }
    pub fn is_token(&self) -> Option<SyntaxToken> { support::token(&self.0, IS_KW) }
}

ast_node! {
    DocAnyType = DOC_ANY_TYPE
}
impl DocAnyType {
    pub fn star_token(&self) -> Option<SyntaxToken> { support::token(&self.0, STAR) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
}

ast_node! {
    /// `?T` or `T?`.
    DocNullableType = DOC_NULLABLE_TYPE
}
impl DocNullableType {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
}

ast_node! {
    /// `!T` or `T!`.
    DocNonNullableType = DOC_NON_NULLABLE_TYPE
}
impl DocNonNullableType {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn bang_token(&self) -> Option<SyntaxToken> { support::token(&self.0, BANG) }
}

ast_node! {
    DocOptionalType = DOC_OPTIONAL_TYPE
}
impl DocOptionalType {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
}

ast_node! {
    DocVariadicType = DOC_VARIADIC_TYPE
}
impl DocVariadicType {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn dot3_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT3) }
}

ast_node! {
    DocFunctionType = DOC_FUNCTION_TYPE
}
impl DocFunctionType {
    pub fn params(&self) -> AstChildren<DocFunctionParam> { support::children(&self.0) }
    pub fn return_type(&self) -> Option<Type> { support::child(&self.0) }
    pub fn function_token(&self) -> Option<SyntaxToken> { support::token(&self.0, FUNCTION_KW) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_PAREN) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_PAREN) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    TupleElement = TUPLE_ELEMENT
}
impl TupleElement {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn dot3_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOT3) }
    pub fn question_token(&self) -> Option<SyntaxToken> { support::token(&self.0, QUESTION) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    DocFunctionParam = DOC_FUNCTION_PARAM
}
impl DocFunctionParam {
    pub fn name(&self) -> Option<Name> { support::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn this_token(&self) -> Option<SyntaxToken> { support::token(&self.0, THIS_KW) }
    pub fn new_token(&self) -> Option<SyntaxToken> { support::token(&self.0, NEW_KW) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { support::token(&self.0, COLON) }
}

ast_node! {
    JsDoc = JS_DOC
}
impl JsDoc {
    pub fn tags(&self) -> AstChildren<Tag> { support::children(&self.0) }
    pub fn doc_text_token(&self) -> Option<SyntaxToken> { support::token(&self.0, DOC_TEXT) }
}

ast_enum! {
    Tag:
        ParamTag = PARAM_TAG,
        ReturnsTag = RETURNS_TAG,
        TypeTag = TYPE_TAG,
        TypedefTag = TYPEDEF_TAG,
        CallbackTag = CALLBACK_TAG,
        TemplateTag = TEMPLATE_TAG,
        ImportTag = IMPORT_TAG,
        SatisfiesTag = SATISFIES_TAG,
        ThisTag = THIS_TAG,
        ExtendsTag = EXTENDS_TAG,
        ImplementsTag = IMPLEMENTS_TAG,
        EnumTag = ENUM_TAG,
        OverloadTag = OVERLOAD_TAG,
        MarkerTag = MARKER_TAG,
}

ast_node! {
    /// The names are the segments of `a.b` or `a[].b`. The tags for `a.b` follow that for `a` as siblings.
    ParamTag = PARAM_TAG
}
impl ParamTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn default(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}

ast_node! {
    ReturnsTag = RETURNS_TAG
}
impl ReturnsTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    TypeTag = TYPE_TAG
}
impl TypeTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    /// The template tags that apply are the comment's own, wherever they stand in it.
    TypedefTag = TYPEDEF_TAG
}
impl TypedefTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn properties(&self) -> AstChildren<PropertyTag> { support::children(&self.0) }
    pub fn type_tag(&self) -> Option<TypeTag> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    CallbackTag = CALLBACK_TAG
}
impl CallbackTag {
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn this_tag(&self) -> Option<ThisTag> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<ParamTag> { support::children(&self.0) }
    pub fn returns_tag(&self) -> Option<ReturnsTag> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    /// The constraint applies to the first parameter alone. `[T=U]` is one TypeParam.
    TemplateTag = TEMPLATE_TAG
}
impl TemplateTag {
    pub fn constraint(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<TypeParam> { support::children(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    /// The declaration lacks its `import` keyword.
    ImportTag = IMPORT_TAG
}
impl ImportTag {
    pub fn import_decl(&self) -> Option<ImportDecl> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    SatisfiesTag = SATISFIES_TAG
}
impl SatisfiesTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    ThisTag = THIS_TAG
}
impl ThisTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    ExtendsTag = EXTENDS_TAG
}
impl ExtendsTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    ImplementsTag = IMPLEMENTS_TAG
}
impl ImplementsTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    EnumTag = ENUM_TAG
}
impl EnumTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    OverloadTag = OVERLOAD_TAG
}
impl OverloadTag {
    pub fn this_tag(&self) -> Option<ThisTag> { support::child(&self.0) }
    pub fn params(&self) -> AstChildren<ParamTag> { support::children(&self.0) }
    pub fn returns_tag(&self) -> Option<ReturnsTag> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    /// A tag that says all by its presence, such as `@readonly`. Unknown tags are plain text.
    MarkerTag = MARKER_TAG
}
impl MarkerTag {
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
}

ast_node! {
    /// A tag's type. One that is malformed has no `ty`.
    DocType = DOC_TYPE
}
impl DocType {
    pub fn ty(&self) -> Option<Type> { support::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACE) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACE) }
}

ast_node! {
    PropertyTag = PROPERTY_TAG
}
impl PropertyTag {
    pub fn doc_type(&self) -> Option<DocType> { support::child(&self.0) }
    pub fn names(&self) -> AstChildren<Name> { support::children(&self.0) }
    pub fn default(&self) -> Option<Expr> { support::child(&self.0) }
    pub fn tag_name_token(&self) -> Option<SyntaxToken> { support::token(&self.0, TAG_NAME) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, L_BRACKET) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { support::token(&self.0, EQ) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { support::token(&self.0, R_BRACKET) }
}
