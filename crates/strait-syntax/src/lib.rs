//! Internal to strait, with no stable API: lexer, parser and syntax tree.
