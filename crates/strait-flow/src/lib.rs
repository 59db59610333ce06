//! Internal to strait, with no stable API: flow graphs and variable models.
