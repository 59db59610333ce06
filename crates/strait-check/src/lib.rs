//! Internal to strait, with no stable API: declaration and expression types, guards and diagnostics.
