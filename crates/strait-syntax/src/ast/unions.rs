//! One view of the nodes that have the same parts.

use super::{
    support::{self, ast_enum},
    *,
};

ast_enum! {
    /// Anything with a parameter list.
    FunctionLike:
        FunctionDecl = FUNCTION_DECL,
        FunctionExpr = FUNCTION_EXPR,
        ArrowFunction = ARROW_FUNCTION,
        Method = METHOD,
        Getter = GETTER,
        Setter = SETTER,
        Constructor = CONSTRUCTOR,
        CallSignature = CALL_SIGNATURE,
        ConstructSignature = CONSTRUCT_SIGNATURE,
        FunctionType = FUNCTION_TYPE,
        ConstructorType = CONSTRUCTOR_TYPE,
}

impl FunctionLike {
    pub fn is_generator(&self) -> bool {
        support::child_kinds(self.syntax()).any(|kind| kind == SyntaxKind::STAR)
    }

    pub fn type_param_list(&self) -> Option<TypeParamList> {
        support::child(self.syntax())
    }

    pub fn param_list(&self) -> Option<ParamList> {
        support::child(self.syntax())
    }

    pub fn return_type(&self) -> Option<Type> {
        support::child(self.syntax())
    }

    pub fn body(&self) -> Option<Block> {
        support::child(self.syntax())
    }

    /// The body of an arrow function without braces.
    pub fn body_expr(&self) -> Option<Expr> {
        if let FunctionLike::ArrowFunction(arrow) = self { arrow.body_expr() } else { None }
    }
}

ast_enum! {
    ClassLike:
        ClassDecl = CLASS_DECL,
        ClassExpr = CLASS_EXPR,
}

impl ClassLike {
    pub fn decorators(&self) -> AstChildren<Decorator> {
        support::children(self.syntax())
    }

    pub fn name(&self) -> Option<Name> {
        support::child(self.syntax())
    }

    pub fn type_param_list(&self) -> Option<TypeParamList> {
        support::child(self.syntax())
    }

    pub fn extends_clause(&self) -> Option<ExtendsClause> {
        support::child(self.syntax())
    }

    pub fn implements_clause(&self) -> Option<ImplementsClause> {
        support::child(self.syntax())
    }

    pub fn body(&self) -> Option<ClassBody> {
        support::child(self.syntax())
    }
}
