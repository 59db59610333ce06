//! Internal to strait, with no stable API: the language server.
