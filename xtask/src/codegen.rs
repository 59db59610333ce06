//! Generates `SyntaxKind` and the typed AST of `strait-syntax` from `typescript.ungram`.

mod kinds;
mod nodes;

use std::{fs, path::PathBuf};

use anyhow::Context;
use ungrammar::{Grammar, Node, Rule};

const HEADER: &str = "//! Generated from `typescript.ungram` by `cargo xtask codegen`. Do not edit.\n\n";

pub fn run() -> anyhow::Result<()> {
    for (path, text) in generated_files()? {
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
        }
    }
    Ok(())
}

fn generated_files() -> anyhow::Result<[(PathBuf, String); 2]> {
    let root = crate::workspace_root().join("crates/strait-syntax");
    let source = fs::read_to_string(root.join("typescript.ungram")).context("cannot read the grammar")?;
    let grammar: Grammar = source.parse().context("typescript.ungram is malformed")?;
    Ok([
        (root.join("src/generated/kinds.rs"), HEADER.to_owned() + &kinds::generate(&grammar)),
        (root.join("src/generated/nodes.rs"), HEADER.to_owned() + &nodes::generate(&grammar, &source)?),
    ])
}

/// The variants of a rule that is a choice between nodes, and so has no syntax kind of its own.
fn variants(grammar: &Grammar, node: Node) -> Option<Vec<Node>> {
    let Rule::Alt(choices) = &grammar[node].rule else { return None };
    choices.iter().map(|choice| if let Rule::Node(node) = choice { Some(*node) } else { None }).collect()
}

fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for c in name.chars() {
        if c.is_ascii_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.push(c.to_ascii_lowercase());
    }
    snake
}

#[cfg(test)]
mod tests {
    #[test]
    fn generated_files_are_fresh() {
        for (path, text) in super::generated_files().unwrap() {
            let on_disk = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
            assert!(on_disk == text, "{} is stale: run `cargo xtask codegen`", path.display());
        }
    }
}
