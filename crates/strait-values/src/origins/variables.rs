//! Variables, through closures and imports.

use strait_db::{File, FileRole};
use strait_hir::{DEFAULT_EXPORT, Decl, EXPORT_ASSIGNMENT, Name, Node, UnitId, file_unit, unit};
use strait_ops::{Absence, Definition, FuncId, Op, Temp, Term, Variable, VariableKind, functions_of, unit_ops};

use super::code::{Code, Place, Root, value_of};
use super::{At, End, Goal, Hop, Path, Selector, Spot, Walk};

/// How many files a search for an export, or for a way back to the importer, looks at.
const MAX_MODULES: usize = 256;

impl<'a> Walk<'a> {
    /// A read of a variable or of `this`.
    pub(super) fn read(&mut self, code: &Code<'a>, op: Temp, goal: Goal) {
        match code.variable(op) {
            Some(variable) => self.variable_at(code, op, variable, goal),
            None => {
                if let Some(absences) = self.scan(code, op, &Place { root: Root::This, path: Path::new() }, &goal).open
                {
                    self.this(code, op, Goal { absences, ..goal });
                }
            }
        }
    }

    fn definition(&self, variable: Variable) -> Option<&'a Definition> {
        unit_ops(self.db, variable.owner.unit(self.db)).tables.definitions.get(&variable)
    }

    fn variable_at(&mut self, code: &Code<'a>, op: Temp, variable: Variable, goal: Goal) {
        let beyond = self.scan(code, op, &Place { root: Root::Variable(variable), path: Path::new() }, &goal);
        let assignments = self.assignments(variable);
        let is_own = variable.owner == code.function;
        if beyond.is_exposed || is_own && beyond.open.is_some() {
            let others = assignments.iter().filter(|at| at.function != code.function && at.function != variable.owner);
            others.for_each(|&at| self.assigned(at, &goal.doubted(1)));
        }
        let Some(goal) = beyond.open.map(|absences| Goal { absences, ..goal }) else { return };
        // What never changes is as it was where the closure was made, with the tests that come before that.
        let parent =
            code.function.parent(self.db).filter(|_| !is_own && assignments.len() == 1).and_then(|it| self.code(it));
        let made = parent.as_ref().and_then(|parent| parent.ops().find(|it| *it.1 == Op::Function(code.function)));
        let is_made_later =
            |made: Temp, parent: &Code<'_>| assignments[0].function != parent.function || assignments[0].op < made;
        match (&parent, made) {
            (Some(parent), Some((made, _)))
                if is_made_later(made, parent) && assignments[0].function == variable.owner =>
            {
                self.variable_at(parent, made, variable, goal);
            }
            _ if is_own => self.initial_value(code.spot(op), variable, &goal),
            _ => self.variable(code.spot(op), variable, goal),
        }
    }

    /// All that a variable may hold at some time.
    fn variable(&mut self, read: Spot, variable: Variable, goal: Goal) {
        let assignments = self.assignments(variable);
        let is_initialized = |this: &mut Self, at: &At| {
            let declared = |code: &Code<'_>| at.op.0 > 0 && matches!(code[Temp(at.op.0 - 1)], Op::Declare(_));
            at.function == variable.owner && this.code(at.function).is_some_and(|code| declared(&code))
        };
        if !assignments.iter().any(|at| is_initialized(self, at)) {
            self.initial_value(read, variable, &goal);
        }
        assignments.iter().for_each(|&at| self.assigned(at, &goal.doubted(u32::from(assignments.len() > 1))));
    }

    fn assigned(&mut self, at: At, goal: &Goal) {
        if let Some(&Op::Assign(_, value)) = self.code(at.function).as_ref().map(|code| &code[at.op]) {
            let goal = self.via(goal, Hop::Assigned, self.spot(at));
            self.follow(At { op: value, ..at }, goal);
        }
    }

    fn assignments(&mut self, variable: Variable) -> Vec<At> {
        let db = self.db;
        let functions = match variable.ordinal {
            0 => functions_of(db, variable.owner.file(db)),
            _ => &unit_ops(db, variable.owner.unit(db)).functions[..],
        };
        let mut found = Vec::new();
        // A top level that only declares is not among the file's functions.
        for &function in functions.iter().chain((!functions.contains(&variable.owner)).then_some(&variable.owner)) {
            let Some(body) = unit_ops(db, function.unit(db)).body(function) else { continue };
            let Some(slot) = body.locals.iter().position(|local| local.variable == variable) else { continue };
            let own = (0..).zip(&body.ops).filter(|(_, op)| matches!(op, Op::Assign(to, _) if to.index() == slot));
            found.extend(own.map(|(at, _)| At { function, op: Temp(at) }));
        }
        found
    }

    /// What a variable holds before any assignment.
    fn initial_value(&mut self, read: Spot, variable: Variable, goal: &Goal) {
        let Some(definition) = self.definition(variable) else { return };
        match (definition.kind, &definition.value) {
            (VariableKind::Var, _) if goal.is_direct() && goal.absences.has(Absence::Undefined) => {
                let spot = self.declared_at(variable).unwrap_or(read);
                self.end(spot, End::Unassigned, goal);
            }
            (VariableKind::Given, Term::Unknown) if definition.assignments == 0 => self.end(read, End::Global, goal),
            (VariableKind::Given, value) | (VariableKind::Const, value @ Term::Class(_)) => {
                self.term(read, value, goal.clone())
            }
            _ => {}
        }
    }

    fn declared_at(&mut self, variable: Variable) -> Option<Spot> {
        let code = self.code(variable.owner)?;
        Some(code.spot(code.body.locals.iter().find(|local| local.variable == variable)?.declared_at?))
    }

    /// A declaration, an import or an export.
    fn term(&mut self, read: Spot, term: &Term, goal: Goal) {
        match *term {
            Term::Function(function) | Term::Class(function) => self.statics(read, function, goal),
            Term::Module(file, specifier) => self.module(read, file, specifier, goal),
            Term::Member(ref owner, name) if goal.path.len() < super::MAX_PATH => {
                self.term(read, owner, goal.within(Selector::Name(name)));
            }
            // Modules that export each other's exports would go round for ever.
            Term::Variable(variable) if goal.doubt < MAX_MODULES as u32 => self.variable(read, variable, goal),
            _ => {}
        }
    }

    pub(super) fn module(&mut self, read: Spot, importer: File, specifier: Name, goal: Goal) {
        let db = self.db;
        let Some(file) = source_for(db, importer, specifier).filter(|_| goal.doubt < MAX_MODULES as u32) else {
            if !goal.is_direct() {
                self.end(read, End::Library, &goal);
            }
            return;
        };
        let (goal, may_be_missing) =
            (goal.settled(), goal.settled().path.len() == 1 && goal.absences.has(Absence::Undefined));
        if may_be_missing && self.is_loading(read) && leads_back(db, file, importer) {
            self.end(read, End::Cycle, &goal);
        }
        let imported = self.via(&goal.doubted(1), Hop::Imported, read);
        let name = if let Some(&Selector::Name(name)) = goal.path.first() { Some(name) } else { None };
        let exporter = name.and_then(|name| exporter_of(db, file, name));
        match (name, exporter) {
            (Some(name), Some(exporter)) if self.export(read, exporter, name, imported.past(1)) => {}
            _ if self.export(
                read,
                file_unit(db, file),
                *EXPORT_ASSIGNMENT,
                imported.past(usize::from(name == Some(*DEFAULT_EXPORT))),
            ) => {}
            (Some(name), _) if name == *DEFAULT_EXPORT && goal.path.len() > 1 => {
                self.module(read, importer, specifier, goal.past(1).doubted(1))
            }
            (Some(name), None) if may_be_missing => self.end(read, End::NotExported(name), &goal),
            _ => {}
        }
    }

    /// Whether a read is in a module's own statements, or the stack shows that those are running.
    fn is_loading(&self, (unit, node): Spot) -> bool {
        let is_top =
            |unit: UnitId| unit.parent(self.db).is_none_or(|_| unit.kind(self.db) == strait_hir::UnitKind::Class);
        let hir = strait_hir::unit(self.db, unit);
        let is_in_function =
            std::iter::successors(Some(node), |&it| hir.parent(it)).any(|it| matches!(it, Node::Function(_)));
        is_top(unit) && !is_in_function
            || self
                .stack
                .iter()
                .flatten()
                .any(|at| at.function.parent(self.db).is_none() && is_top(at.function.unit(self.db)))
    }

    /// Gives whether there is such an export.
    fn export(&mut self, read: Spot, module: UnitId, name: Name, goal: Goal) -> bool {
        let written = unit(self.db, module).links.exported(name).iter().filter_map(|decl| match *decl {
            Decl::Expr(value) => value_of(self.db, module, value.into()),
            _ => None,
        });
        let (written, term) = (Vec::from_iter(written), unit_ops(self.db, module).tables.exports.get(&name));
        written.iter().for_each(|&at| self.follow(at, goal.clone()));
        term.filter(|_| written.is_empty()).into_iter().for_each(|term| self.term(read, term, goal.clone()));
        term.is_some() || !written.is_empty()
    }

    /// Where the variable is declared that was read too early, with the calls that got there first.
    pub(super) fn declaration(&mut self, read: At, mut goal: Goal) {
        let Some(code) = self.code(read.function) else { return };
        let Op::Read(slot) = code[read.op] else { return };
        let variable = code.links.variables[slot.index()].variable;
        let frames =
            self.stack.iter().flatten().position(|at| at.function == variable.owner).map_or(0, |last| last + 1);
        for &at in self.stack.iter().flatten().take(frames) {
            goal = self.via(&goal, Hop::Called, self.spot(at));
        }
        if let Some(spot) = self.declared_at(variable) {
            self.end(spot, End::Declaration, &goal);
        }
        if variable.owner.file(self.db) != read.function.file(self.db) {
            self.end(code.spot(read.op), End::Cycle, &goal);
        }
    }

    /// A function or a class, as a value.
    pub(super) fn statics(&mut self, spot: Spot, function: FuncId, goal: Goal) {
        match goal.is_direct() {
            true => self.present(spot, strait_models::Sort::Function, &goal),
            false => self.fields(spot, strait_ops::Holder::Static(function), goal.settled()),
        }
    }
}

/// JSON is data from outside, like a library.
fn source_for(db: &dyn strait_db::Db, importer: File, specifier: Name) -> Option<File> {
    let file = *importer.resolutions(db).get(specifier.as_str())?;
    (file.role(db) == FileRole::Source && file.path(db).extension().is_none_or(|it| it != "json")).then_some(file)
}

/// The module that declares an export, through any `export *`.
fn exporter_of(db: &dyn strait_db::Db, file: File, name: Name) -> Option<UnitId> {
    let links = |file| &unit(db, file_unit(db, file)).links;
    let stars = |file: File| links(file).star_exports.iter().filter_map(|&it| source_for(db, file, it)).collect();
    reachable(file, stars)
        .into_iter()
        .find(|&file| links(file).exports.contains_key(&name))
        .map(|file| file_unit(db, file))
}

fn leads_back(db: &dyn strait_db::Db, file: File, importer: File) -> bool {
    let imports = |file: File| {
        let mut all =
            Vec::from_iter(file.resolutions(db).values().copied().filter(|it| it.role(db) == FileRole::Source));
        all.sort_by_key(|file| file.path(db));
        all
    };
    reachable(file, imports).contains(&importer)
}

fn reachable(start: File, next: impl Fn(File) -> Vec<File>) -> Vec<File> {
    let (mut files, mut done) = (vec![start], 0);
    while let Some(&file) = files.get(done).filter(|_| done < MAX_MODULES) {
        done += 1;
        for other in next(file) {
            if !files.contains(&other) {
                files.push(other);
            }
        }
    }
    files
}
