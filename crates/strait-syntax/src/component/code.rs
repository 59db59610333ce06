//! The code in a template, read as tokens: each framework adds syntax of its own, which no parser of ours would take.

use super::TemplateNames;
use crate::SyntaxKind::{self, *};
use crate::lexer::{lex, rescan};

/// Without trivia.
struct Tokens<'t> {
    text: &'t str,
    at: usize,
    previous: SyntaxKind,
    /// For each open brace, whether it is a template literal's.
    braces: Vec<bool>,
}

impl<'t> Tokens<'t> {
    fn new(text: &'t str) -> Self {
        Tokens { text, at: 0, previous: L_PAREN, braces: Vec::new() }
    }
}

impl<'t> Iterator for Tokens<'t> {
    type Item = (SyntaxKind, &'t str);

    fn next(&mut self) -> Option<Self::Item> {
        let mut lexeme = lex(self.text, self.at);
        while lexeme.kind.is_trivia() {
            self.at += lexeme.len as usize;
            lexeme = lex(self.text, self.at);
        }
        let rest = &self.text[self.at..];
        match lexeme.kind {
            EOF => return None,
            L_BRACE => self.braces.push(false),
            R_BRACE if self.braces.pop() == Some(true) => lexeme = rescan::template(rest),
            GT => lexeme = rescan::greater_than(rest),
            SLASH | SLASH_EQ if awaits_operand(self.previous) => lexeme = rescan::regex(rest),
            _ => {}
        }
        if matches!(lexeme.kind, TEMPLATE_HEAD | TEMPLATE_MIDDLE) {
            self.braces.push(true);
        }
        self.previous = lexeme.kind;
        self.at += lexeme.len as usize;
        Some((lexeme.kind, &rest[..lexeme.len as usize]))
    }
}

fn awaits_operand(previous: SyntaxKind) -> bool {
    matches!(
        previous,
        L_PAREN | L_BRACKET | COMMA | COLON | QUESTION | EQ | FAT_ARROW | AMP2 | PIPE2 | QUESTION2 | BANG | SEMICOLON
    ) || matches!(previous, IF_KW | RETURN_KW | TEMPLATE_HEAD | TEMPLATE_MIDDLE)
}

fn is_assignment(kind: SyntaxKind) -> bool {
    matches!(kind, EQ | PLUS2 | MINUS2 | PLUS_EQ | MINUS_EQ | STAR_EQ | SLASH_EQ | PERCENT_EQ | STAR2_EQ | LT2_EQ)
        || matches!(kind, GT2_EQ | GT3_EQ | AMP_EQ | PIPE_EQ | CARET_EQ | AMP2_EQ | PIPE2_EQ | QUESTION2_EQ)
}

/// How far the code goes that follows a `{`.
pub(super) fn length_to_closing_brace(text: &str) -> usize {
    let mut tokens = Tokens::new(text);
    loop {
        let depth = tokens.braces.len();
        match tokens.next() {
            Some((R_BRACE, _)) if depth == 0 => return tokens.at - 1,
            Some(_) => {}
            None => return text.len(),
        }
    }
}

pub(super) fn token_starts(text: &str) -> impl Iterator<Item = usize> {
    let mut tokens = Tokens::new(text);
    std::iter::from_fn(move || tokens.next().map(|(_, token)| tokens.at - token.len()))
}

/// `my-item` is `myItem`.
pub(super) fn camel_case(name: &str) -> String {
    let mut words = name.split('-');
    words.next().into_iter().map(str::to_owned).chain(words.map(capitalized)).collect()
}

pub(super) fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl TemplateNames {
    /// Notes the names in an expression or in statements.
    pub(super) fn read(&mut self, code: &str) {
        let mut names = Vec::new();
        // The names that an assignment would write if it came next, as indices into `names`.
        let mut target = 0..0;
        // For each open bracket, the first name inside it, and the target that it is an index into.
        let mut brackets = Vec::new();
        let mut written = Vec::new();
        let mut previous = L_PAREN;
        for (kind, text) in Tokens::new(code) {
            match kind {
                _ if matches!(previous, DOT | QUESTION_DOT) && kind != L_BRACKET && kind != L_PAREN => {}
                // In a template, `this.a` is `a`.
                THIS_KW | DOT | QUESTION_DOT | BANG => {}
                _ if kind == IDENT || kind.is_contextual_keyword() => {
                    target = names.len()..names.len() + 1;
                    names.push(text);
                    written.extend(matches!(previous, PLUS2 | MINUS2 | DELETE_KW).then(|| target.clone()));
                }
                L_BRACKET | L_BRACE | L_PAREN => {
                    brackets.push((names.len(), Some(std::mem::take(&mut target)).filter(|it| !it.is_empty())))
                }
                R_BRACKET | R_BRACE | R_PAREN => {
                    target = brackets.pop().map_or(0..0, |(first, outer)| outer.unwrap_or(first..names.len()))
                }
                _ => written.extend(Some(std::mem::take(&mut target)).filter(|_| is_assignment(kind))),
            }
            previous = if (previous, kind) == (THIS_KW, DOT) { L_PAREN } else { kind };
        }
        // Patterns nest, so each name is taken once.
        written.sort_by_key(|range| range.start);
        let mut done = 0;
        for range in written {
            self.assigned.extend(names[range.start.max(done)..range.end.max(done)].iter().map(|&name| name.into()));
            done = done.max(range.end);
        }
        self.mentioned.extend(names.into_iter().map(Box::from));
    }

    /// Notes the target of a two-way binding.
    pub(super) fn bind(&mut self, target: &str) {
        self.read(&format!("{target}\n= 0"));
    }

    /// Notes the place that gets an element. Any but a plain name is written to like any other.
    pub(super) fn bind_element(&mut self, target: &str) {
        match Tokens::new(target).collect::<Vec<_>>()[..] {
            [(_, name)] => _ = self.element_refs.insert(name.into()),
            _ => self.bind(target),
        }
    }

    /// Notes the component that a tag may stand for.
    pub(super) fn read_tag_name(&mut self, name: &str) {
        if name.contains(|c: char| c.is_uppercase() || c == '-' || c == '.') {
            self.read(&camel_case(name));
            self.read(&capitalized(&camel_case(name)));
        }
    }
}
