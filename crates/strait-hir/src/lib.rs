//! Internal to strait, with no stable API: position-free program structure and name resolution.
