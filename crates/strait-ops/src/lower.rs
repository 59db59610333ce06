//! Lowering a unit's HIR to bodies and tables.

mod calls;
mod classes;
mod expressions;
mod functions;
mod names;
mod places;
mod statements;
mod terms;

use rustc_hash::FxHashMap;
use strait_db::Db;
use strait_hir::{BindingId, ClassId, ExprId, FunctionId, FunctionRef, Name, Node, Root, Unit, UnitId};

use self::statements::Exit;
use crate::*;

pub(crate) fn unit(db: &dyn Db, id: UnitId) -> UnitOps {
    let unit = strait_hir::unit(db, id);
    if unit.is_ambient {
        return UnitOps::default();
    }
    let root = FuncId::root(db, id);
    let mut lowerer = Lowerer {
        db,
        id,
        unit,
        ops: UnitOps::default(),
        frame: Frame::new(root, root),
        functions: FxHashMap::default(),
        function_bindings: None,
        classes: FxHashMap::default(),
        literals: FxHashMap::default(),
        variables: vec![None; unit.bindings.len()],
        namesakes: FxHashMap::default(),
        outer_names: names::outer_names(db, id),
        is_strict: names::is_strict(db, id),
    };
    lowerer.ops.tables.definitions.reserve(unit.bindings.len());
    lowerer.namesakes.reserve(unit.bindings.len());
    match unit.root {
        Root::Statements { ref body, .. } => lowerer.top_level(body),
        Root::Function(function) => lowerer.function_body(root, function, HeldBy::Other),
        Root::Class(class) => lowerer.class_code(root, class),
        _ => {}
    }
    let mut ops = lowerer.ops;
    ops.functions.retain(|function| ops.bodies.contains_key(function));
    ops
}

struct Lowerer<'db> {
    db: &'db dyn Db,
    id: UnitId,
    unit: &'db Unit,
    ops: UnitOps,
    frame: Frame,
    functions: FxHashMap<FunctionId, FuncId>,
    /// Worked out at the first declaration of a function.
    function_bindings: Option<FxHashMap<FunctionId, BindingId>>,
    classes: FxHashMap<ClassId, FuncId>,
    literals: FxHashMap<ExprId, Holder>,
    /// By binding.
    variables: Vec<Option<Variable>>,
    namesakes: FxHashMap<(FuncId, Name), u32>,
    outer_names: Vec<names::TopLevel<'db>>,
    is_strict: bool,
}

/// The function that is being lowered.
struct Frame {
    id: FuncId,
    this: FuncId,
    /// In a class's static part, the variable that `this` is.
    class: Option<Variable>,
    ops: Vec<Op>,
    sites: Vec<Node>,
    labels: u32,
    locals: Vec<Local>,
    slots: FxHashMap<Variable, Slot>,
    /// What a jump may be inside of, innermost last.
    exits: Vec<Exit>,
    /// How many children have each name.
    children: FxHashMap<Name, u32>,
    literals: u32,
    is_caught: bool,
    /// What all its `return`s so far give.
    result: Option<Term>,
    /// The bindings of its parameters.
    parameters: Vec<Option<BindingId>>,
}

impl Frame {
    fn new(id: FuncId, this: FuncId) -> Frame {
        Frame {
            id,
            this,
            class: None,
            ops: Vec::new(),
            sites: Vec::new(),
            labels: 0,
            locals: Vec::new(),
            slots: FxHashMap::default(),
            exits: Vec::new(),
            children: FxHashMap::default(),
            literals: 0,
            is_caught: false,
            result: None,
            parameters: Vec::new(),
        }
    }
}

impl Lowerer<'_> {
    fn emit(&mut self, op: Op, site: impl Into<Node>) -> Temp {
        let at = self.here();
        self.frame.ops.push(op);
        self.frame.sites.push(site.into());
        at
    }

    fn here(&self) -> Temp {
        Temp(self.frame.ops.len() as u32)
    }

    fn label(&mut self) -> Label {
        self.frame.labels += 1;
        Label(self.frame.labels - 1)
    }

    fn place_label(&mut self, label: Label, site: impl Into<Node>) -> Temp {
        self.emit(Op::Label(label), site)
    }

    fn unknown(&mut self, site: impl Into<Node>) -> Temp {
        self.emit(Op::Unknown(None), site)
    }

    fn undefined(&mut self, lack: Lack, site: impl Into<Node>) -> Temp {
        self.emit(Op::Absent(Absence::Undefined, lack), site)
    }

    fn child(&mut self, name: Name) -> FuncId {
        let count = self.frame.children.entry(name).or_default();
        *count += 1;
        FuncId::new(self.db, self.id, Some(self.frame.id), name, *count - 1)
    }

    /// Of a function that has been lowered, or is a unit of its own.
    fn id_of(&self, function: FunctionRef) -> Option<FuncId> {
        match function {
            FunctionRef::Inline(function) => self.functions.get(&function).copied(),
            FunctionRef::Unit(unit) => Some(FuncId::root(self.db, unit)),
        }
    }
}
