//! Incremental, embeddable flow analysis for TypeScript and JavaScript.
