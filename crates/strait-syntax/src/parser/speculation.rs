//! Guessing: reading ahead as one construct, and going back if it is not that.
//!
//! A guess fails at its first error. The parser then *halts*: it sees the end of the text, so that
//! the grammar returns at once with no checks of its own.
//!
//! Guesses nest. In `(a = (b = (c = 1)))` each `(` may open parameters, and reading every level both
//! ways would take exponential time. Two tables keep it linear. One holds the guesses that failed.
//! The other holds the end of each expression that was read during a guess: a later guess jumps over
//! it, and if that guess proves right, the text is read once more to build its tree.

use rowan::{NodeOrToken, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, Docs, GreenElement, Marker, Parser, Recovery, Token};
use crate::{Subtree, SyntaxKind::UNKNOWN, remarks::Counts};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Guess {
    Arrow,
    /// An arrow function that leaves a colon for the conditional around it.
    ArrowInTrueBranch,
    TypeArguments,
    InferConstraint,
    DocFragment,
}

#[derive(Default)]
pub(super) struct Speculation {
    mode: Mode,
    halted: bool,
    failed: FxHashSet<(Guess, TextSize)>,
    known_ends: FxHashMap<(u32, Context), u32>,
    jumps: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Off,
    /// An error fails the guess.
    Strict,
    /// In an expression or a body inside a guess, whose errors say nothing about the guess.
    Tolerant,
}

struct Checkpoint {
    token: Token,
    previous_end: u32,
    /// The height of the stack below `doc_trivia`.
    height: usize,
    /// A copy of the elements that a node may claim.
    doc_trivia: Vec<GreenElement>,
    trivia: usize,
    docs: Docs,
    recovery: Recovery,
    remarks: Counts,
}

impl Parser<'_> {
    /// Keeps what `read` consumes if it meets no error and returns true. It must not finish older markers.
    pub(crate) fn guess(&mut self, guess: Guess, read: impl Fn(&mut Self) -> bool) -> bool {
        let start = self.range().start();
        if self.is_halted() || self.speculation.failed.contains(&(guess, start)) {
            return false;
        }
        let (checkpoint, jumps) = (self.checkpoint(), self.speculation.jumps);
        if !self.strictly(&read) {
            self.rewind(checkpoint);
            self.rule_out(guess, start);
            return false;
        }
        if !self.is_speculating() && self.speculation.jumps != jumps {
            self.rewind(checkpoint);
            read(self);
        }
        true
    }

    /// Whether `read` would meet no error and return true.
    pub(crate) fn look_ahead(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        if self.is_halted() {
            return false;
        }
        let checkpoint = self.checkpoint();
        let result = self.strictly(read);
        self.rewind(checkpoint);
        result
    }

    pub(crate) fn rule_out(&mut self, guess: Guess, start: TextSize) {
        self.speculation.failed.insert((guess, start));
    }

    /// Reads an expression or a type, or jumps over it if this is a guess and it has been read before.
    #[inline]
    pub(crate) fn read_once(&mut self, read: impl FnOnce(&mut Self) -> Option<Marker>) -> Option<Marker> {
        if !self.is_speculating() {
            return read(self);
        }
        let key = (self.token.start, self.context);
        if let Some(&end) = self.speculation.known_ends.get(&key).filter(|_| !self.is_halted()) {
            self.speculation.jumps += 1;
            let m = self.start();
            let placeholder = self.cache.token(UNKNOWN, "?");
            self.stack.push(placeholder.into());
            self.advance_from(end);
            return Some(m);
        }
        let node = self.tolerantly(read);
        if node.is_some() && !self.is_halted() {
            self.speculation.known_ends.insert(key, self.previous_end);
        }
        node
    }

    /// Reads a part whose errors do not fail the guess that it is in.
    pub(crate) fn tolerantly<R>(&mut self, read: impl FnOnce(&mut Self) -> R) -> R {
        self.in_mode(if self.is_speculating() { Mode::Tolerant } else { Mode::Off }, read)
    }

    #[inline]
    pub(crate) fn is_speculating(&self) -> bool {
        self.speculation.mode != Mode::Off
    }

    pub(crate) fn is_strict(&self) -> bool {
        self.speculation.mode == Mode::Strict
    }

    #[inline]
    pub(crate) fn is_halted(&self) -> bool {
        self.speculation.halted
    }

    pub(super) fn halt(&mut self) {
        self.speculation.halted = true;
        self.token = Token::end_at(self.token.end);
    }

    fn strictly(&mut self, read: impl FnOnce(&mut Self) -> bool) -> bool {
        self.in_mode(Mode::Strict, read) && !self.is_halted()
    }

    fn in_mode<R>(&mut self, mode: Mode, read: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.speculation.mode, mode);
        let result = read(self);
        self.speculation.mode = outer;
        result
    }

    fn checkpoint(&self) -> Checkpoint {
        let height = self.stack.len() - self.docs.first;
        Checkpoint {
            token: self.token,
            previous_end: self.previous_end,
            height,
            doc_trivia: self.stack[height..].to_vec(),
            trivia: self.trivia,
            docs: self.docs,
            recovery: self.recovery,
            remarks: self.remarks.counts(),
        }
    }

    fn rewind(&mut self, checkpoint: Checkpoint) {
        // After a refusal the parser stays halted, and its tree is not used.
        if self.refusal.is_some() {
            return;
        }
        self.horizon.set(self.horizon.get().max(self.token.end));
        self.cut_stack(checkpoint.height);
        self.stack.extend(checkpoint.doc_trivia);
        self.remarks.truncate(checkpoint.remarks);
        self.speculation.halted = false;
        (self.token, self.previous_end) = (checkpoint.token, checkpoint.previous_end);
        (self.trivia, self.docs, self.recovery) = (checkpoint.trivia, checkpoint.docs, checkpoint.recovery);
    }

    pub(super) fn cut_stack(&mut self, height: usize) {
        self.stack.drain(height..).filter_map(NodeOrToken::into_node).for_each(|node| drop(Subtree::from(node)));
    }
}
