//! A file's operations as text, for golden tests.

use std::fmt::Write;

use strait_db::{Db, File};

use crate::{Body, Constant, FuncId, Key, Op, Slot, Temp, functions_of, unit_ops};

pub fn dump(db: &dyn Db, file: File) -> String {
    let mut text = String::new();
    for &function in functions_of(db, file) {
        let Some(body) = unit_ops(db, function.unit(db)).body(function) else { continue };
        _ = writeln!(text, "{} {:?}", title(db, function), body.kind);
        for (at, op) in body.ops.iter().enumerate() {
            _ = writeln!(text, "{at:4} {}", describe(db, body, op));
        }
    }
    text
}

fn title(db: &dyn Db, function: FuncId) -> String {
    match function.parent(db) {
        Some(parent) => format!("{}/{}#{}", title(db, parent), function.name(db), function.ordinal(db)),
        None => format!("<{}>", function.unit(db).name(db)),
    }
}

fn describe(db: &dyn Db, body: &Body, op: &Op) -> String {
    let name = |slot: &Slot| body.locals[slot.index()].variable.name;
    let list = |temps: &mut dyn Iterator<Item = String>| temps.collect::<Vec<_>>().join(", ");
    let place = |object: &Temp, key: &Key| match key {
        Key::Name(name) => format!("{}.{name}", object.0),
        Key::Computed(key) => format!("{}[{}]", object.0, key.0),
    };
    match op {
        Op::Constant(Constant::Number(bits)) => f64::from_bits(*bits).to_string(),
        Op::Function(function) | Op::Class(function) => title(db, *function),
        Op::Declare(slot) => format!("declare {}", name(slot)),
        Op::Read(slot) => format!("read {}", name(slot)),
        Op::Assign(slot, value) => format!("assign {} = {}", name(slot), value.0),
        Op::Load { object, key } => format!("load {}", place(object, key)),
        Op::Store { object, key, value } => format!("store {} = {}", place(object, key), value.0),
        Op::Use { value, sink, .. } => format!("use {} {sink:?}", value.0),
        Op::Branch { test, value, when, to } => format!("if {test:?} {} is {when} → {}", value.0, to.0),
        Op::Allocate(made) => {
            let members = list(&mut made.members.iter().map(|(name, value)| format!("{name}: {}", value.0)));
            format!("allocate {:?} {{{members}}}{}", made.sort, if made.is_open { " open" } else { "" })
        }
        Op::Call(call) => {
            let arguments = list(&mut call.arguments.iter().map(|it| it.0.to_string()));
            let receiver = call.receiver.map(|it| format!(" on {}", it.0)).unwrap_or_default();
            format!("call {:?} {}({arguments}){receiver} {:?}", call.kind, call.callee.0, call.result)
        }
        _ => format!("{op:?}"),
    }
}
