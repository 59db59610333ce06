//! Internal to strait, with no stable API: lint rules.
