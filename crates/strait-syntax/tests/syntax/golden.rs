//! Each source under `test_data/{lexer,parser}` against the `.txt` file beside it.
//!
//! Run with `UPDATE_EXPECT=1` to write those files.

use std::{
    fmt::Write,
    fs,
    path::{Path, PathBuf},
};

use expect_test::expect_file;
use strait_syntax::{
    AstNode, Dialect, DirectiveKind, NodeOrToken, Parse, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, jsdoc, parse,
};

#[test]
fn lexer() {
    check("lexer", tokens);
}

#[test]
fn valid_code() {
    check("parser/ok", |parse| {
        assert_eq!(parse.errors(), []);
        tree(&parse.syntax())
    });
}

#[test]
fn recovery() {
    check("parser/err", |parse| {
        assert_ne!(parse.errors(), []);
        tree(&parse.syntax())
    });
}

#[test]
fn doc_comments() {
    check("parser/jsdoc", |parse| {
        let comments = all_tokens(parse).filter(|token| token.kind() == SyntaxKind::DOC_COMMENT);
        let docs = comments.map(|comment| {
            let doc = jsdoc::parse(comment.text());
            assert_eq!(doc.syntax().text(), comment.text());
            tree(doc.syntax())
        });
        docs.collect()
    });
}

#[test]
fn directives_and_module_references() {
    check("parser/findings", findings);
}

fn check(folder: &str, render: fn(&Parse) -> String) {
    for (path, text) in sources(folder) {
        let parse = parse(&text, Dialect::from_path(&path));
        assert_eq!(parse.syntax().text(), text.as_str(), "{} is not reproduced", path.display());
        let mut actual = render(&parse);
        for error in parse.errors() {
            let line = text[..error.range.start().into()].split('\n').count();
            writeln!(actual, "error {} on line {line} at {:?}: {}", error.code, &text[error.range], error.message)
                .unwrap();
        }
        expect_file![path.with_extension("txt")].assert_eq(&actual);
    }
}

pub(crate) fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data").join(folder);
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "txt"));
    paths.sort();
    assert!(!paths.is_empty());
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn all_tokens(parse: &Parse) -> impl Iterator<Item = SyntaxToken> {
    parse.syntax().descendants_with_tokens().filter_map(NodeOrToken::into_token)
}

/// The tokens, with a line of output for each line of input. Plain spaces are left out.
fn tokens(parse: &Parse) -> String {
    let mut out = String::new();
    for token in all_tokens(parse) {
        match token.text() {
            text if text.bytes().all(|byte| byte == b' ') => {}
            text if text.bytes().all(|byte| byte == b' ' || byte == b'\n') => out = out.trim_end().to_owned() + "\n",
            text => write!(out, "{:?}{text:?} ", token.kind()).unwrap(),
        }
    }
    out.trim_end().to_owned() + "\n"
}

/// The tree without white space. A node that fits on a line is `KIND(children)`, and a name is its text.
fn tree(root: &SyntaxNode) -> String {
    let mut out = String::new();
    write_indented(&mut out, root, 0);
    out
}

fn write_indented(out: &mut String, node: &SyntaxNode, indent: usize) {
    let line = one_line(node);
    if indent + line.len() <= 120 {
        return writeln!(out, "{:indent$}{line}", "").unwrap();
    }
    writeln!(out, "{:indent$}{:?}", "", node.kind()).unwrap();
    for child in node.children_with_tokens().filter(|child| child.kind() != SyntaxKind::WHITESPACE) {
        match child {
            NodeOrToken::Node(node) => write_indented(out, &node, indent + 2),
            NodeOrToken::Token(token) => writeln!(out, "{:indent$}  {:?}", "", token.text()).unwrap(),
        }
    }
}

fn one_line(node: &SyntaxNode) -> String {
    match node.kind() {
        SyntaxKind::NAME => return format!("NAME({node})"),
        SyntaxKind::NAME_REF | SyntaxKind::LITERAL => return node.to_string(),
        _ => {}
    }
    let children = node.children_with_tokens().filter(|child| child.kind() != SyntaxKind::WHITESPACE);
    let children: Vec<String> = children
        .map(|child| match child {
            NodeOrToken::Node(node) => one_line(&node),
            NodeOrToken::Token(token) => format!("{:?}", token.text()),
        })
        .collect();
    format!("{:?}({})", node.kind(), children.join(" "))
}

fn findings(parse: &Parse) -> String {
    let text = parse.syntax().to_string();
    let at = |range: TextRange| &text[range];
    let mut out = format!("module syntax: {}, JSX: {}\n", parse.has_module_syntax(), parse.has_jsx());
    for directive in parse.directives() {
        match &directive.kind {
            DirectiveKind::StraitIgnore(rules) => {
                assert!(rules.iter().all(|(name, range)| **name == *at(*range)));
                write!(out, "StraitIgnore({:?})", rules.iter().map(|(name, _)| name).collect::<Vec<_>>())
            }
            kind => write!(out, "{kind:?}"),
        }
        .unwrap();
        writeln!(out, " at {:?}", at(directive.range)).unwrap();
    }
    for reference in parse.module_references() {
        let (kind, mode) = (reference.kind, reference.mode());
        writeln!(out, "{kind:?} of {} at {}, mode {mode:?}", reference.specifier, at(reference.range)).unwrap();
    }
    for module in parse.ambient_modules() {
        writeln!(out, "declares {} at {}", module.name, at(module.range)).unwrap();
    }
    out
}
