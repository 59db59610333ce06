//! Spells what a finding is about, so that layout, quotes, parentheses and comments make no difference.
//!
//! Committed baselines hold these spellings: to change one takes a new version of that file.

use crate::{Expression, ExpressionKind as Kind, File, Literal, Location};

const MAX_CHARACTERS: usize = 120;
const MAX_DEPTH: usize = 32;

pub(super) fn of(file: File<'_>, place: &Location) -> String {
    let is_meant = |it: &Expression<'_>| it.span() == place.span || it.name_location().span == place.span;
    let mut spelling = Spelling(String::new());
    match file.expression_covering(place.span).filter(is_meant) {
        Some(expression) => spelling.expression(whole_chain(expression), 0),
        None => spelling.words(place.text()),
    }
    spelling.0.chars().take(MAX_CHARACTERS).collect()
}

pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '#')
}

/// All of `a.b(c).d`, whichever link a rule points at.
fn whole_chain(start: Expression<'_>) -> Expression<'_> {
    let longer = |link: &Expression<'_>, parent: &Expression<'_>| match parent.kind() {
        Kind::Property { object, .. } | Kind::Element { object, .. } => object.span() == link.span(),
        Kind::Call { callee, .. } => callee.span() == link.span(),
        Kind::NonNull(_) | Kind::Cast(_) | Kind::Satisfies(_) => true,
        _ => false,
    };
    let chain = std::iter::successors(Some(start), |link| link.parent().filter(|parent| longer(link, parent)));
    chain.take(MAX_DEPTH / 2).last().unwrap_or(start)
}

struct Spelling(String);

impl Spelling {
    /// Bodies and the contents of literals are left out: an edit there is none of the finding.
    fn expression(&mut self, expression: Expression<'_>, depth: usize) {
        if depth > MAX_DEPTH || self.is_full() {
            return self.0.push_str("...");
        }
        let mut write = |before: &str, part, after: &str| {
            self.0.push_str(before);
            self.expression(part, depth + 1);
            self.0.push_str(after);
        };
        match expression.kind() {
            Kind::Property { object, name, .. } => write("", object, &format!(".{name}")),
            Kind::Element { object, index, .. } => {
                write("", object, "[");
                write("", index, "]");
            }
            kind @ (Kind::Call { callee, .. } | Kind::New(callee)) => {
                write(if matches!(kind, Kind::New(_)) { "new " } else { "" }, callee, "(");
                for (index, argument) in expression.arguments().into_iter().take(MAX_CHARACTERS).enumerate() {
                    write(if index == 0 { "" } else { ", " }, argument, "");
                }
                self.0.push(')');
            }
            Kind::Binary { operator, left, right } => {
                write("", left, &format!(" {operator} "));
                write("", right, "");
            }
            Kind::Assignment { target, value, .. } => {
                write("", target, " = ");
                write("", value, "");
            }
            Kind::Conditional { test, then, otherwise } => {
                write("", test, " ? ");
                write("", then, " : ");
                write("", otherwise, "");
            }
            Kind::Unary { operator, operand } => {
                let operator = operator.to_string();
                write(&if operator.len() > 1 { operator + " " } else { operator }, operand, "");
            }
            Kind::TaggedTemplate(tag) => write("", tag, "``"),
            Kind::Spread(value) => write("...", value, ""),
            Kind::Await(value) => write("await ", value, ""),
            Kind::Update(value) | Kind::Cast(value) | Kind::Satisfies(value) | Kind::NonNull(value) => {
                write("", value, "")
            }
            Kind::Literal(literal) => self.literal(literal),
            Kind::Identifier(name) => self.0.push_str(name),
            Kind::This => self.0.push_str("this"),
            Kind::RegularExpression => self.0.push_str("/.../"),
            Kind::Template => self.0.push_str("``"),
            Kind::Array => self.0.push_str("[]"),
            Kind::Object => self.0.push_str("{}"),
            Kind::Function => self.0.push_str("function"),
            Kind::Class => self.0.push_str("class"),
            Kind::Jsx => self.0.push_str("</>"),
            Kind::Yield(_) => self.0.push_str("yield"),
            Kind::Other => self.words(expression.location().text()),
        }
    }

    fn literal(&mut self, literal: Literal<'_>) {
        self.0 += &match literal {
            Literal::Null => "null".to_owned(),
            Literal::Boolean(value) => value.to_string(),
            Literal::Number(value) => value.to_string(),
            Literal::BigInt(digits) => format!("{digits}n"),
            Literal::String(text) => {
                format!("'{}'", Vec::from_iter(text.split_whitespace().take(MAX_CHARACTERS)).join(" "))
            }
        };
    }

    /// For what is no expression. Formatters respell numbers, so those are left out.
    fn words(&mut self, text: &str) {
        let words = text.split(|c| !is_in_word(c)).filter(|word| word.starts_with(|c: char| !c.is_ascii_digit()));
        self.0 += &Vec::from_iter(words.take(MAX_CHARACTERS)).join(" ");
    }

    fn is_full(&self) -> bool {
        self.0.chars().nth(MAX_CHARACTERS).is_some()
    }
}
