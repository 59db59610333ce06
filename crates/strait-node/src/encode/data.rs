//! The answers that are plain data. `js/strait/src/data.ts` declares the same.

use serde_json::{Value, json};
use strait_ide::{
    Coverage, Diagnostic, Encoding, Fix, FixEffect, FlowEdge, FlowGraph, FlowNode, Hazard, Location, NarrowedType,
    Note, Problem, Settings, Severity, Step, Type, UnresolvedImport,
};

use super::{Encode, Encoder, name_of, object};

impl Encode for Location {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        let (start, end) = (self.start(Encoding::Utf16), self.end(Encoding::Utf16));
        json!({
            "path": self.source.path().to_string_lossy(),
            "range": encoder.offsets(&self.source).range(self.span),
            "line": start.line + 1,
            "column": start.column + 1,
            "endLine": end.line + 1,
            "endColumn": end.column + 1,
        })
    }
}

impl Encode for Diagnostic {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        let described = |fix, is_safe| fix_at(&self.location, fix, is_safe, encoder);
        object!(encoder, {
            "location": self.location,
            "severity": self.severity.to_string(),
            "code": self.code,
            "message": self.message,
            "notes": self.notes,
            "fix": self.fix.as_ref().map(|fix| described(fix, self.fix_effect == FixEffect::Nothing)),
            "suggestions": Value::from_iter(self.suggestions.iter().map(|fix| described(fix, false))),
        })
    }
}

impl Encode for Hazard {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, {
            "kind": name_of(self.kind),
            "location": self.location,
            "message": self.message,
            "notes": self.notes,
            "suggestion": self.suggestion.as_ref().map(|fix| fix_at(&self.location, fix, false, encoder)),
        })
    }
}

impl Encode for strait_ide::Why {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, { "values": self.values, "origins": self.origins, "notes": self.notes })
    }
}

impl Encode for strait_ide::Origin {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, {
            "kind": name_of(self.kind),
            "location": self.location,
            "message": self.message,
            "steps": self.steps,
            "value": self.value,
        })
    }
}

impl Encode for Note {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, { "location": self.location, "message": self.text })
    }
}

fn fix_at(finding: &Location, fix: &Fix, is_safe: bool, encoder: &Encoder<'_>) -> Value {
    let offsets = encoder.offsets(&finding.source);
    let edits = fix.edits.iter().map(|edit| json!({ "range": offsets.range(edit.span), "text": edit.text }));
    json!({ "title": fix.title, "edits": Value::from_iter(edits), "isSafe": is_safe })
}

impl Encode for Type {
    fn encode(&self, _: &Encoder<'_>) -> Value {
        json!({ "text": self.text, "members": self.members, "unresolved": self.unresolved })
    }
}

impl Encode for NarrowedType {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, {
            "declared": self.declared,
            "current": self.current,
            "promotions": self.promotions,
            "isNarrowed": self.is_narrowed(),
        })
    }
}

impl Encode for Step {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, {
            "kind": name_of(self.kind),
            "location": self.location,
            "message": self.text,
            "type": self.ty,
        })
    }
}

impl Encode for FlowGraph {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        let node = |FlowNode { kind, label, location, is_dead, .. }: &FlowNode| object!(encoder, { "kind": name_of(kind), "label": *label, "location": *location, "isDead": *is_dead });
        let edge = |FlowEdge { from, to, conditions, is_dead, .. }: &FlowEdge| object!(encoder, { "from": *from, "to": *to, "conditions": *conditions, "isDead": *is_dead });
        let (nodes, edges) = (self.nodes.iter().map(node), self.edges.iter().map(edge));
        json!({ "nodes": Value::from_iter(nodes), "edges": Value::from_iter(edges) })
    }
}

impl Encode for Coverage {
    fn encode(&self, _: &Encoder<'_>) -> Value {
        let Coverage { reads, unresolved, undecided, .. } = self;
        json!({ "reads": reads, "resolved": self.resolved(), "unresolved": unresolved, "undecided": undecided })
    }
}

impl Encode for Settings {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        let rules = self.rules.iter().map(|(name, &severity)| (name, level_of(severity)));
        object!(encoder, { "config": self.config, "profile": name_of(self.profile), "rules": Value::from_iter(rules) })
    }
}

impl Encode for Problem {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, {
            "path": self.path,
            "line": self.position.map(|it| it.line + 1),
            "column": self.position.map(|it| it.column + 1),
            "message": self.message,
            "impact": name_of(self.impact),
        })
    }
}

impl Encode for UnresolvedImport {
    fn encode(&self, encoder: &Encoder<'_>) -> Value {
        object!(encoder, {
            "path": self.path,
            "specifier": self.specifier,
            "awaitsInstallation": self.awaits_installation,
        })
    }
}

/// As a config spells it.
pub(crate) fn level_of(severity: Option<Severity>) -> &'static str {
    match severity {
        None => "off",
        Some(Severity::Warning) => "warn",
        Some(Severity::Error) => "error",
    }
}
