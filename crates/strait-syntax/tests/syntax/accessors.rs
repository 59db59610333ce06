//! The hand-written parts of the typed AST.

use strait_syntax::{
    AstNode, Dialect,
    ast::{self, BinaryOp, HasModifiers, LiteralValue, MappedModifier, Marker, Modifiers, UnaryOp, VarKind},
    jsdoc, literal, parse,
};

#[test]
fn a_missing_child_is_not_replaced_by_its_sibling() {
    let stmt: ast::ForStmt = first("for (;; i++) body;");
    assert_eq!([text(stmt.initializer()), text(stmt.condition()), text(stmt.update())], ["", "", "i++"]);
    let stmt: ast::ForOfStmt = first("for (const a of b) var c;");
    assert_eq!([text(stmt.declaration()), text(stmt.iterable()), text(stmt.body())], ["const a", "b", "var c;"]);
    let stmt: ast::IfStmt = first("if (a) else b;");
    assert_eq!([text(stmt.then_branch()), text(stmt.else_branch())], ["", "b;"]);
    let expr: ast::ConditionalExpr = first("a ? : c");
    assert_eq!([text(expr.condition()), text(expr.when_true()), text(expr.when_false())], ["a", "", "c"]);
    let expr: ast::MemberExpr = first("a?.");
    assert_eq!([text(expr.object()), text(expr.name())], ["a", ""]);
}

#[test]
fn children_of_the_same_kind_are_told_apart() {
    let ty: ast::ConditionalType = first("type T = A extends B ? C : D");
    assert_eq!([ty.check_type(), ty.extends_type(), ty.when_true(), ty.when_false()].map(text), ["A", "B", "C", "D"]);
    let ty: ast::MappedType = first("type T = { -readonly [K in A]+?: B }");
    assert_eq!([ty.constraint(), ty.name_type(), ty.ty()].map(text), ["A", "", "B"]);
    assert_eq!(ty.readonly_modifier(), Some(MappedModifier::Remove));
    assert_eq!(ty.optional_modifier(), Some(MappedModifier::Add));
    let element: ast::BindingElement = first("let { a: b = c } = d");
    assert_eq!([text(element.key()), text(element.pattern()), text(element.initializer())], ["a", "b", "c"]);
    let element: ast::BindingElement = first("let { a = 1 } = d");
    assert_eq!([text(element.key()), text(element.pattern()), text(element.initializer())], ["", "a", "1"]);
    let tagged: ast::TaggedTemplateExpr = first("`a``b`");
    assert_eq!([text(tagged.tag()), text(tagged.template())], ["`a`", "`b`"]);
    let specifier: ast::ImportSpecifier = first("import { type as as as } from 'm'");
    assert!(specifier.type_token().is_some());
    assert_eq!([specifier.imported(), specifier.local()].map(text), ["as", "as"]);
}

#[test]
fn operators() {
    let expr: ast::BinaryExpr = first("a /* */ >>> b");
    assert_eq!(expr.op(), Some(BinaryOp::UnsignedShr));
    assert_eq!([expr.lhs(), expr.rhs()].map(text), ["a", "b"]);
    assert_eq!(first::<ast::AssignExpr>("a ??= b").op(), Some(BinaryOp::Coalesce));
    assert_eq!(first::<ast::AssignExpr>("a = b").op(), None);
    assert_eq!(first::<ast::PrefixExpr>("typeof a").op(), Some(UnaryOp::Typeof));
    assert_eq!(first::<ast::PostfixExpr>("a--").op(), Some(UnaryOp::Decrement));
}

#[test]
fn modifiers() {
    let class: ast::ClassDecl = first("/** */ @a export default @b abstract class {}");
    assert_eq!(class.modifiers(), Modifiers::EXPORT | Modifiers::DEFAULT | Modifiers::ABSTRACT);
    assert_eq!(first::<ast::Method>("class A { static async() {} }").modifiers(), Modifiers::STATIC);
    assert_eq!(first::<ast::EnumDecl>("declare const enum E {}").modifiers(), Modifiers::DECLARE | Modifiers::CONST);
    let variables: ast::VarStmt = first("export const a = 1");
    assert_eq!((variables.modifiers(), variables.kind()), (Modifiers::EXPORT, VarKind::Const));
    assert_eq!(first::<ast::VarStmt>("await using a = b").kind(), VarKind::AwaitUsing);
}

#[test]
fn doc_comments_are_in_the_node_but_not_in_its_range() {
    let source = "// a\n/** b */ /* c */ /** d */\nlet x";
    let stmt: ast::VarStmt = first(source);
    assert_eq!(stmt.doc_comments().map(|comment| comment.to_string()).collect::<Vec<_>>(), ["/** b */", "/** d */"]);
    assert_eq!(&source[stmt.range()], "let x");
    let source = "f(/** @type {A} */ (a).b)";
    assert_eq!(&source[first::<ast::MemberExpr>(source).range()], "(a).b");
    assert_eq!(first::<ast::ParenExpr>(source).doc_comments().count(), 1);
}

#[test]
fn strings_and_names_are_decoded() {
    assert_eq!(literal::string(r#"'\n\x41\u0042\u{43}\104\0\q\''"#), "\nABCD\0q'");
    assert_eq!(literal::string("'a\\\r\nb'"), "ab");
    assert_eq!(literal::string(r"'\uD83D\uDE00\uD83D'"), "😀\u{fffd}");
    assert_eq!(literal::string("'open"), "open");
    assert_eq!(first::<ast::NameRef>(r"\u0061\u{62}c").text(), "abc");
    assert_eq!(first::<ast::TemplateExpr>("`a\r\n${b}\\`${c}`").chunks().collect::<Vec<_>>(), ["a\n", "`", ""]);
    assert_eq!(first::<ast::Property>("class A { 0x10 }").name().unwrap().text().unwrap(), "16");
}

#[test]
fn numbers_are_decoded() {
    let numbers = ["1_0", ".5", "5.", "1e3", "0xfF", "0o17", "0b11", "017", "019", "1e"].map(literal::number);
    assert_eq!(numbers, [10.0, 0.5, 5.0, 1000.0, 255.0, 15.0, 3.0, 15.0, 19.0, 1.0]);
    assert_eq!(["0n", "1_0n", "0x1_0000_0000_0000_0000n"].map(literal::bigint), ["0", "10", "18446744073709551616"]);
    assert_eq!([1.5, -0.0, 1e21, 1e-7, 1e-6].map(literal::number_to_string), ["1.5", "0", "1e+21", "1e-7", "0.000001"]);
    assert_eq!(first::<ast::LiteralType>("type T = -1").value(), LiteralValue::Number(-1.0));
    assert_eq!(first::<ast::LiteralType>("type T = -0b10n").value(), LiteralValue::BigInt("-2".into()));
}

#[test]
fn doc_tags() {
    let doc = jsdoc::parse("/** @param {A=} a\n@param {B} [b.c=1]\n@param {C} d[].e\n@param {<} f\n@class */");
    let params: Vec<ast::ParamTag> = doc.syntax().children().filter_map(ast::ParamTag::cast).collect();
    assert_eq!(params.iter().map(ast::ParamTag::is_optional).collect::<Vec<_>>(), [true, true, false, false]);
    assert_eq!(params[1].names().map(Some).map(text).collect::<Vec<_>>(), ["b", "c"]);
    assert_eq!(text(params[1].default()), "1");
    assert_eq!(params[3].doc_type().unwrap().ty(), None);
    assert!(matches!(doc.tags().last(), Some(ast::Tag::MarkerTag(tag)) if tag.marker() == Some(Marker::Constructor)));
}

#[test]
fn dialects() {
    let dialects = ["a.cts", "a.tsx", "a.d.mts", "a.d.css.ts", "a.d.x/b.ts", "A.JSX", "a.d.js"].map(Dialect::from_path);
    assert_eq!(
        dialects,
        [Dialect::Ts, Dialect::Tsx, Dialect::Dts, Dialect::Dts, Dialect::Ts, Dialect::Js, Dialect::Js]
    );
}

fn first<N: AstNode>(source: &str) -> N {
    parse(source, Dialect::Ts).syntax().descendants().find_map(N::cast).unwrap()
}

fn text(node: Option<impl AstNode>) -> String {
    node.map(|node| node.syntax().to_string()).unwrap_or_default()
}
