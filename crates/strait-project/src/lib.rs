//! Internal to strait, with no stable API: configuration, file discovery and module resolution.
