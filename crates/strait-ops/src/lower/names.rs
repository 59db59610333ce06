//! Variables: which one a name is, and what it is defined as.

use rustc_hash::FxHashSet;
use strait_db::Db;
use strait_hir::{
    BindingId, Decl, DeclaratorKind, Ident, Import, Modifiers, Name, Node, UnitId, UnitKind, file_unit, unit,
};

use super::Lowerer;
use crate::*;

/// A top level, with the names that it binds.
pub(super) type TopLevel<'db> = (FuncId, &'db FxHashSet<Name>);

/// The top levels around a unit, innermost first.
pub(super) fn outer_names(db: &dyn Db, id: UnitId) -> Vec<TopLevel<'_>> {
    let outer = std::iter::successors(id.parent(db), |unit| unit.parent(db));
    let top_levels = outer.filter(|unit| matches!(unit.kind(db), UnitKind::File | UnitKind::Namespace));
    top_levels.map(|unit| (FuncId::root(db, unit), names_at_top(db, unit))).collect()
}

#[salsa::tracked]
fn names_at_top(db: &dyn Db, id: UnitId) -> FxHashSet<Name> {
    let unit = unit(db, id);
    unit.top_level_scope().iter().flat_map(|&scope| unit[scope].names.keys()).copied().collect()
}

pub(super) fn is_strict(db: &dyn Db, id: UnitId) -> bool {
    let is_in_class = std::iter::successors(Some(id), |it| it.parent(db)).any(|it| it.kind(db) == UnitKind::Class);
    is_in_class || has_module_syntax(db, file_unit(db, id.file(db)))
}

#[salsa::tracked(returns(copy))]
fn has_module_syntax(db: &dyn Db, id: UnitId) -> bool {
    strait_project::survey(db, id.file(db)).has_module_syntax()
}

impl Lowerer<'_> {
    /// `None` for a global.
    pub(super) fn variable_of(&mut self, ident: Ident) -> Option<Variable> {
        match ident.binding {
            Some(binding) => Some(self.variable(binding)),
            None => self.outer_variable(ident.name),
        }
    }

    pub(super) fn outer_variable(&self, name: Name) -> Option<Variable> {
        let &(owner, _) = self.outer_names.iter().find(|(_, names)| names.contains(&name))?;
        Some(Variable { owner, name, ordinal: 0 })
    }

    pub(super) fn variable(&mut self, binding: BindingId) -> Variable {
        let index = binding.into_raw().into_u32() as usize;
        if let Some(known) = self.variables[index] {
            return known;
        }
        let (data, owner) = (&self.unit[binding], self.owner_of(binding));
        let ordinal = match Some(data.scope) == self.unit.top_level_scope() {
            true => 0,
            false => *self.namesakes.entry((owner, data.name)).and_modify(|count| *count += 1).or_insert(1),
        };
        let variable = Variable { owner, name: data.name, ordinal };
        self.variables[index] = Some(variable);
        let definition = self.first_definition(binding);
        self.ops.tables.definitions.insert(variable, definition);
        variable
    }

    fn owner_of(&self, binding: BindingId) -> FuncId {
        let declaration = self.unit[binding].decls.iter().find_map(|decl| match *decl {
            Decl::Variable(pat) => Some(Node::Pat(pat)),
            Decl::Function(function) => Some(Node::Function(function)),
            Decl::Class(class) => Some(Node::Class(class)),
            Decl::Enum(it) => Some(Node::Enum(it)),
            _ => None,
        });
        let mut outer = std::iter::successors(declaration, |&node| self.unit.parent(node)).skip(1);
        let function =
            outer.find_map(|node| if let Node::Function(it) = node { self.functions.get(&it) } else { None });
        function.copied().unwrap_or_else(|| FuncId::root(self.db, self.id))
    }

    /// What the declarations say before any code runs.
    fn first_definition(&mut self, binding: BindingId) -> Definition {
        let mut definition = Definition::default();
        for &decl in &self.unit[binding].decls {
            let value = match decl {
                Decl::Import(index) => self.import_term(index),
                Decl::Item(item) if item.kind(self.db) == UnitKind::Function => {
                    Term::Function(FuncId::root(self.db, item))
                }
                Decl::Item(item) if item.kind(self.db) == UnitKind::Class => {
                    definition.kind = VariableKind::Const;
                    Term::Class(FuncId::root(self.db, item).class(self.db))
                }
                Decl::Class(_) => {
                    definition.kind = VariableKind::Const;
                    continue;
                }
                Decl::Variable(pat) if definition.assignments == 0 => {
                    let mut outer = std::iter::successors(Some(Node::Pat(pat)), |&node| self.unit.parent(node));
                    let declarator = outer.find_map(|it| if let Node::Declarator(it) = it { Some(it) } else { None });
                    let Some(declarator) = declarator.map(|it| &self.unit[it]) else { continue };
                    definition.kind = match declarator.kind {
                        _ if declarator.modifiers.contains(Modifiers::AMBIENT) => VariableKind::Given,
                        DeclaratorKind::Var => VariableKind::Var,
                        DeclaratorKind::Let => VariableKind::Let,
                        DeclaratorKind::Const => VariableKind::Const,
                        DeclaratorKind::Parameter | DeclaratorKind::Catch => return definition,
                    };
                    continue;
                }
                Decl::Function(_) => return Definition::default(),
                _ => continue,
            };
            // Of a function's overloads, the last has the body.
            (definition.value, definition.assignments) = (value, 1);
        }
        definition
    }

    pub(super) fn import_term(&mut self, index: u32) -> Term {
        let file = self.id.file(self.db);
        match &self.unit.links.imports[index as usize] {
            &Import::Named { specifier, name } | &Import::Required { specifier, name } => {
                Term::Module(file, specifier).member(name)
            }
            &Import::Module { specifier } => Term::Module(file, specifier),
            Import::Entity(path) => {
                let head = self.unit.top_level_binding(path[0]).map(|binding| self.variable_without_cycle(binding));
                let head = head.or_else(|| self.outer_variable(path[0])).map_or(Term::Unknown, Term::Variable);
                path[1..].iter().fold(head, |owner, &name| owner.member(name))
            }
        }
    }

    /// A variable of the top level, which needs no definition to be named.
    fn variable_without_cycle(&self, binding: BindingId) -> Variable {
        Variable { owner: FuncId::root(self.db, self.id), name: self.unit[binding].name, ordinal: 0 }
    }

    pub(super) fn slot(&mut self, variable: Variable) -> Slot {
        let locals = &mut self.frame.locals;
        *self.frame.slots.entry(variable).or_insert_with(|| {
            locals.push(Local { variable, declared_at: None });
            Slot(locals.len() as u32 - 1)
        })
    }

    pub(super) fn declare(&mut self, variable: Variable, site: impl Into<Node>) {
        let slot = self.slot(variable);
        if self.frame.locals[slot.index()].declared_at.is_none() {
            self.frame.locals[slot.index()].declared_at = Some(self.emit(Op::Declare(slot), site));
        }
    }

    pub(super) fn assign_variable(&mut self, variable: Variable, value: Temp, term: Term, site: impl Into<Node>) {
        self.define(variable, term);
        let slot = self.slot(variable);
        self.emit(Op::Assign(slot, value), site);
    }

    pub(super) fn define(&mut self, variable: Variable, term: Term) {
        let Some(definition) = self.ops.tables.definitions.get_mut(&variable) else { return };
        if definition.assignments == 0 {
            definition.value = term;
        }
        definition.assignments += 1;
        definition.is_shared |= variable.owner != self.frame.id;
    }
}
