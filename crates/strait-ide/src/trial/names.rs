//! Whether a removal takes the last use of a name, which is an error under `noUnusedLocals`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use strait_syntax::ast::Modifiers;
use strait_syntax::{Parse, SyntaxKind as Kind, SyntaxNode};

use crate::Edit;

/// The uses of the names that a file declares and does not export.
pub(super) struct Uses {
    /// By offset.
    uses: BTreeMap<usize, Used>,
    counts: FxHashMap<SyntaxNode, usize>,
}

enum Used {
    /// The name in its declaration.
    Name(SyntaxNode),
    /// `import("a").B`, which may be all that brings a file's globals into the program.
    Module,
}

impl Uses {
    pub(super) fn of(parse: &Parse) -> Uses {
        let mut declared = FxHashMap::<(SyntaxNode, String), Vec<SyntaxNode>>::default();
        for name in parse.syntax().descendants().filter(|node| node.kind() == Kind::NAME) {
            if let Some(scope) = scope_of(&name) {
                declared.entry((scope, name.text().to_string())).or_default().push(name);
            }
        }
        let (mut uses, mut counts) = (BTreeMap::new(), FxHashMap::default());
        for node in parse.syntax().descendants() {
            let offset = usize::from(node.text_range().start());
            if node.kind() == Kind::IMPORT_TYPE {
                uses.insert(offset, Used::Module);
            } else if node.kind() == Kind::NAME_REF && !is_only_written(&node) {
                let text = node.text().to_string();
                let in_scope = |scope| declared.get(&(scope, text.clone()))?.iter().find(|it| has_meaning(it, &node));
                let name = node.ancestors().filter(|node| is_scope(node.kind())).find_map(in_scope);
                if let Some(name) = name.filter(|name| !is_exported(name) && !is_own_use(name, &node)) {
                    *counts.entry(name.clone()).or_default() += 1;
                    uses.insert(offset, Used::Name(name.clone()));
                }
            }
        }
        Uses { uses, counts }
    }

    /// Takes away the uses in the text that the edits replace, unless a name would be left with none.
    pub(super) fn give_up(&mut self, edits: &[Edit]) -> bool {
        let mut lost = FxHashMap::<&SyntaxNode, usize>::default();
        for (_, used) in edits.iter().flat_map(|edit| self.uses.range(edit.span.start..edit.span.end)) {
            let Used::Name(name) = used else { return false };
            *lost.entry(name).or_default() += 1;
        }
        let all_stay_used = lost.iter().all(|(&name, &count)| self.counts[name] > count);
        for (name, count) in lost.into_iter().filter(|_| all_stay_used) {
            self.counts.entry(name.clone()).and_modify(|left| *left -= count);
        }
        all_stay_used
    }
}

fn is_scope(kind: Kind) -> bool {
    is_function(kind)
        || matches!(kind, Kind::SOURCE_FILE | Kind::BLOCK | Kind::SWITCH_STMT | Kind::CATCH_CLAUSE)
        || matches!(kind, Kind::FOR_STMT | Kind::FOR_IN_STMT | Kind::FOR_OF_STMT)
        || matches!(kind, Kind::CLASS_DECL | Kind::CLASS_EXPR | Kind::INTERFACE_DECL | Kind::TYPE_ALIAS_DECL)
        || matches!(kind, Kind::MAPPED_TYPE | Kind::CONDITIONAL_TYPE | Kind::INDEX_SIGNATURE)
}

fn is_function(kind: Kind) -> bool {
    matches!(kind, Kind::FUNCTION_DECL | Kind::FUNCTION_EXPR | Kind::ARROW_FUNCTION | Kind::CONSTRUCTOR)
        || matches!(kind, Kind::METHOD | Kind::GETTER | Kind::SETTER)
        || matches!(
            kind,
            Kind::FUNCTION_TYPE | Kind::CONSTRUCTOR_TYPE | Kind::CALL_SIGNATURE | Kind::CONSTRUCT_SIGNATURE
        )
}

/// `None` for a name that declares nothing, such as that of a member.
fn scope_of(name: &SyntaxNode) -> Option<SyntaxNode> {
    let declaration = name.parent()?;
    let declares = match declaration.kind() {
        // In `a as b` and `a: b`, only the second is declared.
        Kind::IMPORT_SPECIFIER => name.next_sibling().is_none(),
        Kind::BINDING_ELEMENT => name.next_sibling().is_none_or(|next| !is_pattern(next.kind())),
        Kind::IMPORT_DECL | Kind::NAMESPACE_IMPORT | Kind::IMPORT_EQUALS_DECL | Kind::MODULE_DECL => true,
        Kind::VAR_DECLARATOR | Kind::PARAM | Kind::FUNCTION_DECL | Kind::CLASS_DECL | Kind::ENUM_DECL => true,
        Kind::INTERFACE_DECL | Kind::TYPE_ALIAS_DECL | Kind::TYPE_PARAM | Kind::INFER_TYPE => true,
        Kind::MAPPED_TYPE => return Some(declaration),
        _ => false,
    };
    declaration.ancestors().skip(1).find(|node| is_scope(node.kind())).filter(|_| declares)
}

fn is_pattern(kind: Kind) -> bool {
    matches!(kind, Kind::NAME | Kind::OBJECT_PATTERN | Kind::ARRAY_PATTERN)
}

/// A type and a value may share a name.
fn has_meaning(name: &SyntaxNode, reference: &SyntaxNode) -> bool {
    let holder = reference.ancestors().skip(1).find(|node| node.kind() != Kind::QUALIFIED_NAME);
    let wants_type = holder.is_some_and(|holder| holder.kind() == Kind::TYPE_REF);
    match name.parent().map(|declaration| declaration.kind()) {
        Some(Kind::VAR_DECLARATOR | Kind::PARAM | Kind::BINDING_ELEMENT | Kind::FUNCTION_DECL) => !wants_type,
        Some(
            Kind::INTERFACE_DECL | Kind::TYPE_ALIAS_DECL | Kind::TYPE_PARAM | Kind::INFER_TYPE | Kind::MAPPED_TYPE,
        ) => wants_type,
        _ => true,
    }
}

fn is_exported(name: &SyntaxNode) -> bool {
    let declaration =
        name.parent().and_then(|it| if it.kind() == Kind::VAR_DECLARATOR { it.parent() } else { Some(it) });
    declaration.is_some_and(|declaration| Modifiers::of(&declaration).contains(Modifiers::EXPORT))
}

/// A declaration that names itself is not used by that.
fn is_own_use(name: &SyntaxNode, reference: &SyntaxNode) -> bool {
    name.parent().is_some_and(|declaration| {
        declaration.kind() != Kind::MAPPED_TYPE && declaration.text_range().contains_range(reference.text_range())
    })
}

fn is_only_written(reference: &SyntaxNode) -> bool {
    reference.prev_sibling().is_none() && reference.parent().is_some_and(|parent| parent.kind() == Kind::ASSIGN_EXPR)
}
