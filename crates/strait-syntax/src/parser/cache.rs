//! Sharing tokens, and nodes of one token, saves most of a parse's allocations.

use std::hash::BuildHasher;

use rowan::{GreenNode, GreenToken};
use rustc_hash::FxBuildHasher;

use crate::SyntaxKind;

/// Direct-mapped: a collision evicts. Larger nodes are never looked up, as hashing them costs their size.
pub(super) struct Cache {
    /// Keywords and punctuation, by kind.
    spelled: Vec<Option<GreenToken>>,
    tokens: Vec<Option<GreenToken>>,
    leaves: Vec<Option<(GreenToken, GreenNode)>>,
}

impl Cache {
    pub(super) fn for_text_of(size: usize) -> Cache {
        let slots = (size / 32).clamp(8, 8192).next_power_of_two();
        Cache { spelled: vec![None; SyntaxKind::ERROR as usize], tokens: vec![None; slots], leaves: vec![None; slots] }
    }

    #[inline]
    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        if kind >= SyntaxKind::L_PAREN {
            return self.spelled[kind as usize].get_or_insert_with(|| GreenToken::new(kind.into(), text)).clone();
        }
        let index = FxBuildHasher.hash_one(text.as_bytes()) as usize & (self.tokens.len() - 1);
        match &mut self.tokens[index] {
            Some(token) if token.kind() == kind.into() && token.text() == text => token.clone(),
            slot => slot.insert(GreenToken::new(kind.into(), text)).clone(),
        }
    }

    #[inline]
    pub(super) fn leaf(&mut self, node: SyntaxKind, kind: SyntaxKind, text: &str) -> GreenNode {
        let index = (FxBuildHasher.hash_one(text.as_bytes()) as usize ^ node as usize) & (self.leaves.len() - 1);
        if let Some((token, leaf)) = &self.leaves[index]
            && leaf.kind() == node.into()
            && token.kind() == kind.into()
            && token.text() == text
        {
            return leaf.clone();
        }
        let token = self.token(kind, text);
        let leaf = GreenNode::new(node.into(), [token.clone().into()]);
        self.leaves[index] = Some((token, leaf.clone()));
        leaf
    }
}
