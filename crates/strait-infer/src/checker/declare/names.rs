//! From names to symbols, and from symbols to types.

use strait_hir::{
    ClassId, Container, Decl, Declaration, Ident, Meaning, Name, Resolution, Root, Symbol, SymbolFlags, TypeRefId,
};
use strait_hir::{declarations, resolve_binding, resolve_export, resolve_free_name, symbol_flags, unit_symbol};
use strait_solver::{Aspect, Casing, Key, Kind, Mapper, Reason, Type};

use crate::checker::Checker;
use crate::entity::{Entity, Owner};

impl Checker<'_> {
    pub(in crate::checker) fn resolve_ident(&self, ident: Ident, meaning: Meaning) -> Resolution {
        match ident.binding {
            Some(binding) => resolve_binding(self.db, self.id, binding, meaning),
            None if meaning == Meaning::Value => *self
                .free_values
                .borrow_mut()
                .entry(ident.name)
                .or_insert_with(|| resolve_free_name(self.db, self.id, ident.name, meaning)),
            None => resolve_free_name(self.db, self.id, ident.name, meaning),
        }
    }

    /// Follows `path` through namespaces, to something with `meaning`.
    pub(in crate::checker) fn resolve_path(&self, start: Resolution, path: &[Name], meaning: Meaning) -> Resolution {
        path.iter().enumerate().fold(start, |owner, (at, &name)| match owner {
            Resolution::Symbol(owner) => {
                resolve_export(self.db, owner, name, if at + 1 == path.len() { meaning } else { Meaning::Namespace })
            }
            Resolution::Untyped | Resolution::MissingModule => owner,
            _ => Resolution::Missing,
        })
    }

    pub(in crate::checker) fn value_type(&self, resolution: Resolution) -> Type {
        match resolution {
            Resolution::Symbol(symbol) => self.symbol_type(symbol),
            Resolution::Property(symbol, name) => {
                let owner = self.symbol_type(symbol);
                let missing = if owner.is_any_like() { owner } else { Type::unresolved(Reason::MissingMember) };
                self.solver().property_type(owner, Key::Name(name)).unwrap_or(missing)
            }
            _ => failure(resolution),
        }
    }

    pub(in crate::checker) fn symbol_type(&self, symbol: Symbol) -> Type {
        let flags = symbol_flags(self.db, symbol);
        let is_plain_object = !flags.intersects(
            SymbolFlags::VARIABLE | SymbolFlags::EXPORTED_VALUE | SymbolFlags::ENUM_MEMBER | SymbolFlags::CLASS,
        );
        if is_plain_object {
            self.statics_type(Owner::Symbol(symbol), Mapper::EMPTY)
        } else {
            self.ask(Entity::Value(symbol), Aspect::Type)
        }
    }

    pub(in crate::checker) fn statics_type(&self, owner: Owner, mapper: Mapper) -> Type {
        self.solver().intern(Kind::Anonymous { decl: Entity::Statics(owner).decl(self.db), mapper })
    }

    pub(in crate::checker) fn class_owner(&self, class: ClassId) -> Owner {
        let symbol = match self.unit[class].binding {
            Some(binding) => resolve_binding(self.db, self.id, binding, Meaning::Type).symbol(),
            None => unit_symbol(self.db, self.id).filter(|_| self.unit.root == Root::Class(class)),
        };
        symbol.map_or(Owner::Class(self.id, class), Owner::Symbol)
    }

    /// The symbol of an interface, alias or enum of this unit.
    pub(super) fn own_symbol(&self, binding: Option<strait_hir::BindingId>) -> Option<Symbol> {
        binding.map_or_else(
            || unit_symbol(self.db, self.id),
            |binding| resolve_binding(self.db, self.id, binding, Meaning::Type).symbol(),
        )
    }

    pub(in crate::checker) fn declarations_of(&self, owner: Owner) -> Vec<Declaration> {
        match owner {
            Owner::Symbol(symbol) => declarations(self.db, symbol).to_vec(),
            Owner::Class(unit, class) => vec![Declaration { unit, decl: Decl::Class(class) }],
        }
    }

    /// The type that a name stands for, with the arguments written after it.
    pub(super) fn named_type(&self, resolution: Resolution, args: &[TypeRefId], lazily: bool) -> Type {
        let solver = self.solver();
        let symbol = match resolution {
            Resolution::Symbol(symbol) => symbol,
            Resolution::ClassTypeParam(class, id) => return self.param_of_enclosing_class(class, id),
            _ => return failure(resolution),
        };
        let flags = symbol_flags(self.db, symbol);
        let decl = Entity::Instance(Owner::Symbol(symbol)).decl(self.db);
        if flags.intersects(SymbolFlags::CLASS | SymbolFlags::INTERFACE) {
            let given: Vec<Type> =
                args.iter().map(|&arg| if lazily { self.written_lazily(arg) } else { self.written(arg) }).collect();
            return self.instance_with(symbol, &given, lazily);
        }
        if flags.contains(SymbolFlags::TYPE_ALIAS) {
            let given: Vec<Type> = args.iter().map(|&arg| self.written(arg)).collect();
            return self.apply_alias(symbol, &given);
        }
        match symbol.container(self.db) {
            _ if flags.contains(SymbolFlags::ENUM) => solver.resolve(decl, Aspect::Type),
            Container::Exports(_) if flags.contains(SymbolFlags::ENUM_MEMBER) => {
                solver.regular(self.symbol_type(symbol))
            }
            _ => Type::unresolved(Reason::MissingName),
        }
    }

    pub(in crate::checker) fn apply_alias(&self, symbol: Symbol, args: &[Type]) -> Type {
        let solver = self.solver();
        let decl = Entity::Instance(Owner::Symbol(symbol)).decl(self.db);
        let body = solver.resolve(decl, Aspect::Type);
        if body == Type::ABSENT {
            return self.intrinsic(symbol.name(self.db), args.first().copied().unwrap_or(Type::ANY));
        }
        let params = solver.resolve_list(decl, Aspect::TypeParams);
        if !self.is_valid_count(params, args.len()) {
            return Type::INVALID;
        }
        match params {
            [] => body,
            _ if args.len() < params.len() => {
                let mut args = args.to_vec();
                self.add_loose_args(params, &mut args);
                solver.apply_alias(decl, &args)
            }
            _ => solver.apply_alias(decl, args),
        }
    }

    /// In JavaScript, an argument that is left out is `any` unless its default says something.
    fn add_loose_args(&self, params: &[Type], args: &mut Vec<Type>) {
        let solver = self.solver();
        while self.unit.is_javascript && args.len() < params.len() {
            let default = self.next_default(params, args);
            let says_nothing = default == Type::UNKNOWN || solver.is_empty_anonymous_object(default);
            args.push(if says_nothing { Type::ANY } else { default });
        }
    }

    /// What the first parameter that has no argument is given.
    fn next_default(&self, params: &[Type], args: &[Type]) -> Type {
        self.solver().fill_type_args(&params[..=args.len()], args, Type::ANY)[args.len()]
    }

    fn is_valid_count(&self, params: &[Type], given: usize) -> bool {
        given == params.len()
            || self.unit.is_javascript
            || params.get(given).is_some_and(|&next| self.solver().has_default(next))
    }

    /// The aliases that the standard library declares as `intrinsic`.
    fn intrinsic(&self, name: Name, operand: Type) -> Type {
        let solver = self.solver();
        match name.as_str() {
            "Uppercase" => solver.string_mapping(Casing::Uppercase, operand),
            "Lowercase" => solver.string_mapping(Casing::Lowercase, operand),
            "Capitalize" => solver.string_mapping(Casing::Capitalize, operand),
            "Uncapitalize" => solver.string_mapping(Casing::Uncapitalize, operand),
            "NoInfer" => solver.no_infer(operand),
            "BuiltinIteratorReturn" if self.env.options.strict_builtin_iterator_return => Type::UNDEFINED,
            "BuiltinIteratorReturn" => Type::ANY,
            _ => Type::unresolved(Reason::Unsupported),
        }
    }

    /// An instance of a class or interface, given the arguments for its own parameters.
    pub(in crate::checker) fn instance_with(&self, symbol: Symbol, given: &[Type], lazily: bool) -> Type {
        let solver = self.solver();
        let generic = self.ask(Entity::Instance(Owner::Symbol(symbol)), Aspect::Type);
        let Some(decl) = solver.instance_decl(generic) else { return generic };
        let params = solver.type_args(generic);
        if params.is_empty() && given.is_empty() {
            return generic;
        }
        let is_own = |param: &Type| matches!(solver.kind(*param), Kind::Param { decl, .. } if Entity::of(*decl).symbol() == Some(symbol));
        let outer = if matches!(symbol.container(self.db), Container::Block(..)) {
            params.iter().position(is_own).unwrap_or(params.len())
        } else {
            0
        };
        if !self.is_valid_count(&params[outer..], given.len()) {
            return Type::INVALID;
        }
        let mut args = [&params[..outer], given].concat();
        self.add_loose_args(&params, &mut args);
        while let Some(&param) = params.get(args.len()).filter(|_| lazily) {
            let default = self.lazy_default(param, solver.mapper(&params, &args));
            args.push(default.unwrap_or_else(|| self.next_default(&params, &args)));
        }
        solver.reference(decl, &solver.fill_type_args(&params, &args, Type::ANY))
    }
}

fn failure(resolution: Resolution) -> Type {
    match resolution {
        Resolution::Untyped => Type::ANY,
        Resolution::MissingModule => Type::unresolved(Reason::MissingModule),
        _ => Type::unresolved(Reason::MissingName),
    }
}
