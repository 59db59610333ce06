//! The `SyntaxKind` enum: the tokens listed here, then one kind for each node of the grammar.

use ungrammar::Grammar;

use super::{snake_case, variants};

pub(super) fn generate(grammar: &Grammar) -> String {
    let keywords = || RESERVED_WORDS.split_whitespace().chain(CONTEXTUAL_KEYWORDS.split_whitespace());
    let spelled: Vec<(&str, String)> = (PUNCTUATION.iter().map(|&(text, name)| (text, name.to_owned())))
        .chain(keywords().map(|word| (word, token_kind(word))))
        .collect();
    let nodes = grammar.iter().filter(|&node| variants(grammar, node).is_none());
    let kinds: Vec<String> = (OTHER_TOKENS.split_whitespace().map(str::to_owned))
        .chain(spelled.iter().map(|(_, name)| name.clone()))
        .chain(["ERROR".to_owned()])
        .chain(nodes.map(|node| snake_case(&grammar[node].name).to_uppercase()))
        .collect();

    let count = kinds.len();
    let declarations: String = kinds.iter().map(|kind| format!("    {kind},\n")).collect();
    let all: String = kinds.iter().map(|kind| format!("        {kind},\n")).collect();
    let spellings: String = spelled.iter().map(|(text, kind)| format!("            {kind} => {text:?},\n")).collect();
    let lookups: String = keywords().map(|word| format!("            {word:?} => {},\n", token_kind(word))).collect();
    let (reserved, contextual) = (range_test(RESERVED_WORDS), range_test(CONTEXTUAL_KEYWORDS));
    format!(
        "use SyntaxKind::*;

/// The kind of a token or a node.
#[allow(non_camel_case_types, clippy::upper_case_acronyms)]
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u16)]
pub enum SyntaxKind {{
{declarations}}}

impl SyntaxKind {{
    pub(crate) const ALL: &[SyntaxKind; {count}] = &[
{all}    ];

    /// The text of a keyword or a punctuation token.
    pub fn spelling(self) -> Option<&'static str> {{
        Some(match self {{
{spellings}            _ => return None,
        }})
    }}

    pub fn from_keyword(word: &str) -> Option<SyntaxKind> {{
        Some(match word {{
{lookups}            _ => return None,
        }})
    }}

    /// A keyword that can never name a variable.
    #[inline]
    pub fn is_reserved_word(self) -> bool {{
        {reserved}
    }}

    /// A keyword that is an identifier in other places.
    #[inline]
    pub fn is_contextual_keyword(self) -> bool {{
        {contextual}
    }}
}}
"
    )
}

/// The kind of a token as the grammar spells it: `(`, `if` or `#ident`.
pub(super) fn token_kind(text: &str) -> String {
    if let Some(name) = text.strip_prefix('#') {
        return name.to_uppercase();
    }
    match PUNCTUATION.iter().find(|(spelling, _)| *spelling == text) {
        Some((_, name)) => (*name).to_owned(),
        None => format!("{}_KW", text.to_uppercase()),
    }
}

fn range_test(words: &str) -> String {
    let kinds: Vec<String> = words.split_whitespace().map(token_kind).collect();
    format!("({} as u16..={} as u16).contains(&(self as u16))", kinds[0], kinds[kinds.len() - 1])
}

const OTHER_TOKENS: &str = "
    WHITESPACE COMMENT DOC_COMMENT SHEBANG EOF UNKNOWN DEFERRED_BODY IDENT PRIVATE_IDENT NUMBER BIGINT STRING REGEX
    TEMPLATE TEMPLATE_HEAD TEMPLATE_MIDDLE TEMPLATE_TAIL JSX_CHARS JSX_QUOTED DOC_TEXT TAG_NAME";

const RESERVED_WORDS: &str = "
    break case catch class const continue debugger default delete do else enum export extends false finally for
    function if import in instanceof new null return super switch this throw true try typeof var void while with";

const CONTEXTUAL_KEYWORDS: &str = "
    abstract accessor any as assert asserts async await bigint boolean constructor declare defer from get global
    implements infer interface intrinsic is keyof let module namespace never number object of out override private
    protected public readonly require satisfies set static string symbol type undefined unique unknown using yield";

#[rustfmt::skip]
const PUNCTUATION: &[(&str, &str)] = &[
    ("(", "L_PAREN"), (")", "R_PAREN"), ("[", "L_BRACKET"), ("]", "R_BRACKET"), ("{", "L_BRACE"), ("}", "R_BRACE"),
    (";", "SEMICOLON"), (",", "COMMA"), (":", "COLON"), (".", "DOT"), ("...", "DOT3"), ("@", "AT"),
    ("?", "QUESTION"), ("?.", "QUESTION_DOT"), ("=>", "FAT_ARROW"), ("!", "BANG"), ("~", "TILDE"),
    ("++", "PLUS2"), ("--", "MINUS2"),
    ("<", "LT"), (">", "GT"), ("<=", "LT_EQ"), (">=", "GT_EQ"),
    ("==", "EQ2"), ("!=", "BANG_EQ"), ("===", "EQ3"), ("!==", "BANG_EQ2"),
    ("+", "PLUS"), ("-", "MINUS"), ("*", "STAR"), ("/", "SLASH"), ("%", "PERCENT"), ("**", "STAR2"),
    ("<<", "LT2"), (">>", "GT2"), (">>>", "GT3"), ("&", "AMP"), ("|", "PIPE"), ("^", "CARET"),
    ("&&", "AMP2"), ("||", "PIPE2"), ("??", "QUESTION2"),
    ("=", "EQ"), ("+=", "PLUS_EQ"), ("-=", "MINUS_EQ"), ("*=", "STAR_EQ"), ("/=", "SLASH_EQ"),
    ("%=", "PERCENT_EQ"), ("**=", "STAR2_EQ"), ("<<=", "LT2_EQ"), (">>=", "GT2_EQ"), (">>>=", "GT3_EQ"),
    ("&=", "AMP_EQ"), ("|=", "PIPE_EQ"), ("^=", "CARET_EQ"),
    ("&&=", "AMP2_EQ"), ("||=", "PIPE2_EQ"), ("??=", "QUESTION2_EQ"),
];
