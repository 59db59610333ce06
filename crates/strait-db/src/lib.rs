//! Internal to strait, with no stable API: files and options as incremental inputs.
