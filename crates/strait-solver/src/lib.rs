//! Internal to strait, with no stable API: types, relations, inference and narrowing.
