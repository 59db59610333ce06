//! The typed AST: a struct with accessors for each node, and an enum for each choice of nodes.

use anyhow::bail;
use ungrammar::{Grammar, Node, Rule};

use super::{kinds::token_kind, snake_case, variants};

/// Children that no token tells apart from their siblings.
const WRITTEN_BY_HAND: &[&str] = &[
    "AssignExpr.lhs",
    "AssignExpr.rhs",
    "BinaryExpr.lhs",
    "BinaryExpr.rhs",
    "BindingElement.key",
    "BindingElement.pattern",
    "ForStmt.condition",
    "ForStmt.update",
    "MemberExpr.name",
    "MemberExpr.object",
    "TaggedTemplateExpr.tag",
    "TaggedTemplateExpr.template",
];

pub(super) fn generate(grammar: &Grammar, source: &str) -> anyhow::Result<String> {
    let mut out = String::from(
        "use crate::{\n    SyntaxKind::*,\n    SyntaxToken,\n    \
         ast::{AstChildren, support::{self, ast_enum, ast_node}},\n};\n",
    );
    for node in grammar.iter() {
        let name = &grammar[node].name;
        let docs = comment_above(source, name);
        match variants(grammar, node) {
            Some(variants) => {
                out += &format!("\nast_enum! {{\n{docs}    {name}:\n");
                for variant in variants {
                    out += &format!("        {} = {},\n", grammar[variant].name, node_kind(grammar, variant));
                }
                out += "}\n";
            }
            None => {
                out += &format!("\nast_node! {{\n{docs}    {name} = {}\n}}\n", node_kind(grammar, node));
                out += &format!("impl {name} {{\n{}}}\n", accessors(grammar, node)?);
            }
        }
    }
    Ok(out)
}

struct Child {
    name: String,
    node: Node,
    repeated: bool,
    /// The kind of the token that the rule puts just before this child.
    introducer: Option<String>,
}

#[derive(Default)]
struct Contents {
    children: Vec<Child>,
    tokens: Vec<String>,
}

fn accessors(grammar: &Grammar, node: Node) -> anyhow::Result<String> {
    let mut contents = Contents::default();
    collect(grammar, &grammar[node].rule, None, false, None, &mut contents);
    let mut out = String::new();
    for (index, child) in contents.children.iter().enumerate() {
        let (name, ty) = (&child.name, &grammar[child.node].name);
        let path = format!("{}.{name}", grammar[node].name);
        if WRITTEN_BY_HAND.contains(&path.as_str()) {
            continue;
        }
        let overlaps = |other: &&Child| overlap(grammar, child.node, other.node);
        let earlier = contents.children[..index].iter().find(overlaps);
        let later = contents.children[index + 1..].iter().find(overlaps);
        let lookup = match (earlier, later, &child.introducer) {
            (None, None, _) if child.repeated => "children(&self.0)".to_owned(),
            (None, None, _) => "child(&self.0)".to_owned(),
            (None, Some(Child { introducer: Some(token), .. }), _) => format!("child_before(&self.0, {token})"),
            (_, _, Some(token)) => format!("child_after(&self.0, {token})"),
            _ => bail!("{path} is ambiguous: put a token before it, or write its accessor by hand"),
        };
        let wrapper = if child.repeated { "AstChildren" } else { "Option" };
        out += &format!("    pub fn {name}(&self) -> {wrapper}<{ty}> {{ support::{lookup} }}\n");
    }
    for kind in &contents.tokens {
        let name = kind.trim_end_matches("_KW").to_lowercase();
        out +=
            &format!("    pub fn {name}_token(&self) -> Option<SyntaxToken> {{ support::token(&self.0, {kind}) }}\n");
    }
    Ok(out)
}

fn collect(
    grammar: &Grammar,
    rule: &Rule,
    label: Option<&str>,
    repeated: bool,
    introducer: Option<&str>,
    contents: &mut Contents,
) {
    match rule {
        Rule::Node(node) => {
            let plural = if repeated { "s" } else { "" };
            let name = label.map_or_else(|| snake_case(&grammar[*node].name) + plural, str::to_owned);
            contents.children.push(Child { name, node: *node, repeated, introducer: introducer.map(token_kind) });
        }
        Rule::Token(token) => {
            let kind = token_kind(&grammar[*token].name);
            if kind != "OPERATOR" && !contents.tokens.contains(&kind) {
                contents.tokens.push(kind);
            }
        }
        Rule::Labeled { label, rule } => collect(grammar, rule, Some(label), repeated, introducer, contents),
        Rule::Opt(rule) => collect(grammar, rule, label, repeated, introducer, contents),
        Rule::Rep(rule) => collect(grammar, rule, label, true, introducer, contents),
        Rule::Alt(rules) => rules.iter().for_each(|rule| collect(grammar, rule, label, repeated, introducer, contents)),
        Rule::Seq(rules) => {
            let mut introducer = introducer;
            for rule in rules {
                collect(grammar, rule, label, repeated, introducer, contents);
                introducer = if let Rule::Token(token) = rule { Some(&grammar[*token].name) } else { None };
            }
        }
    }
}

fn overlap(grammar: &Grammar, a: Node, b: Node) -> bool {
    let kinds = |node| variants(grammar, node).unwrap_or_else(|| vec![node]);
    let of_b = kinds(b);
    kinds(a).iter().any(|kind| of_b.contains(kind))
}

fn node_kind(grammar: &Grammar, node: Node) -> String {
    snake_case(&grammar[node].name).to_uppercase()
}

/// The comment on the lines just above a rule, as a doc comment.
fn comment_above(source: &str, name: &str) -> String {
    let definition = format!("{name} =");
    let above: Vec<&str> = source.lines().take_while(|line| !line.starts_with(&definition)).collect();
    let start = above.iter().rposition(|line| !line.starts_with("//")).map_or(0, |index| index + 1);
    above[start..].iter().map(|line| format!("    /{line}\n")).collect()
}
