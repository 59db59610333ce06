//! The specification's sections as JSON, for `measure/spec.mjs`.

use serde_json::{Value, json};
use strait_spec::{COMMON_OPTIONS, Line, Section, Source};

pub fn sections() -> Value {
    strait_spec::pages().iter().flat_map(|page| &page.sections).map(section).collect()
}

fn section(section: &Section) -> Value {
    let options: Vec<&str> = [COMMON_OPTIONS].into_iter().chain(section.options.iter().map(String::as_str)).collect();
    json!({
        "name": section.name(),
        "page": section.page,
        "heading": section.heading,
        "options": options.join(", "),
        "sources": section.sources.iter().map(source).collect::<Value>(),
    })
}

fn source(source: &Source) -> Value {
    let marks: Value = source.lines.iter().map(default_marks).collect();
    json!({ "name": source.name, "firstLine": source.first_line, "code": source.code(), "marks": marks })
}

fn default_marks(line: &Line) -> Value {
    json!({
        "type": line.ty.as_ref().map(|mark| &mark.default),
        "errors": line.errors.as_ref().map_or("", |mark| &mark.default),
        "tscType": line.tsc_type,
        "tscErrors": line.tsc_errors,
    })
}
