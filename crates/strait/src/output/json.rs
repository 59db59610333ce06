//! JSON Lines. Lines and columns start at 1, columns count UTF-16 units, and the end is exclusive.

use serde::Serialize;
use serde_json::{Value, json};
use strait_ide::{Diagnostic, Encoding, Fix, FixEffect, Location, NarrowedType, Step, Type};

use super::{from_one, relative};

pub fn diagnostic(diagnostic: &Diagnostic) -> String {
    #[derive(Serialize)]
    struct Fields<'a> {
        severity: String,
        code: &'a str,
        message: &'a str,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        notes: Vec<Row<Value>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        fix: Option<Value>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        suggestions: Vec<Value>,
    }
    let Diagnostic { location, severity, code, message, notes, fix, .. } = diagnostic;
    let notes = notes.iter().map(|note| Row::new(&note.location, json!({ "message": note.text }))).collect();
    let change = |fix: &Fix| {
        let edits = fix.edits.iter().map(|it| Row::new(&location.source.at(it.span), json!({ "text": it.text })));
        json!({ "title": fix.title, "edits": edits.collect::<Vec<_>>() })
    };
    let mut fix = fix.as_ref().map(change);
    if let Some(fix) = fix.as_mut().filter(|_| diagnostic.fix_effect == FixEffect::Nothing) {
        fix["safe"] = true.into();
    }
    let suggestions = diagnostic.suggestions.iter().map(change).collect();
    Row::new(location, Fields { severity: severity.to_string(), code, message, notes, fix, suggestions }).line()
}

pub fn origin(origin: &strait_ide::Origin, rank: usize) -> String {
    let steps = Vec::from_iter(origin.steps.iter().map(|it| Row::new(&it.location, json!({ "message": it.text }))));
    let value = Row::new(&origin.value, json!({ "text": origin.value.excerpt() }));
    let (kind, message) = (origin.kind.to_string(), &origin.message);
    Row::new(
        &origin.location,
        json!({ "rank": rank, "kind": kind, "message": message, "steps": steps, "value": value }),
    )
    .line()
}

pub fn read(location: &Location, ty: &Type) -> String {
    Row::new(location, TypeFields::of(ty)).line()
}

pub fn explanation(location: &Location, ty: &NarrowedType, steps: Option<&[Step]>) -> String {
    #[derive(Serialize)]
    struct Fields<'a> {
        #[serde(flatten)]
        current: TypeFields<'a>,
        declared: &'a str,
        promotions: Vec<&'a str>,
        #[serde(skip_serializing_if = "Option::is_none")]
        steps: Option<Vec<Row<Value>>>,
    }
    let step = |step: &Step| {
        Row::new(&step.location, json!({ "kind": step.kind.to_string(), "message": step.text, "type": step.ty.text }))
    };
    let fields = Fields {
        current: TypeFields::of(&ty.current),
        declared: &ty.declared.text,
        promotions: ty.promotions.iter().map(|it| it.text.as_str()).collect(),
        steps: steps.map(|steps| steps.iter().map(step).collect()),
    };
    Row::new(location, fields).line()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Row<T> {
    file: String,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    #[serde(flatten)]
    fields: T,
}

impl<T: Serialize> Row<T> {
    fn new(location: &Location, fields: T) -> Row<T> {
        let (line, column) = from_one(location.start(Encoding::Utf16));
        let (end_line, end_column) = from_one(location.end(Encoding::Utf16));
        Row { file: relative(location.source.path()), line, column, end_line, end_column, fields }
    }

    fn line(&self) -> String {
        serde_json::to_string(self).expect("all keys are strings") + "\n"
    }
}

#[derive(Serialize)]
struct TypeFields<'a> {
    #[serde(rename = "type")]
    text: &'a str,
    members: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unresolved: Option<&'a str>,
}

impl TypeFields<'_> {
    fn of(ty: &Type) -> TypeFields<'_> {
        TypeFields { text: &ty.text, members: ty.members.as_deref(), unresolved: ty.unresolved }
    }
}
