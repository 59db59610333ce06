//! The options, and the standard declarations that the language relies on.

use std::sync::Arc;

use strait_db::{Db, Options, Program, StandardLibrary};
use strait_hir::{Meaning, Symbol, SymbolFlags, resolve_global, symbol_flags};
use strait_solver::{Decl, Declarations, Globals, Memo, Solver, SolverOptions, State, TypeStore};

use crate::Profile;
use crate::entity::{Entity, Owner};
use crate::queries::type_store;
use crate::stored::Releasable;

/// What every checker of a program shares.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'db> {
    pub store: &'db TypeStore,
    pub options: &'db Options,
    pub solver_options: SolverOptions,
    pub globals: &'db Globals,
    pub standard: &'db Standard,
    common: &'db Common,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Standard {
    options: Options,
    is_abridged: bool,
    globals: Globals,
    pub regexp: Option<Decl>,
    pub arguments: Option<Decl>,
    pub template_strings: Option<Decl>,
    pub import_meta: Option<Decl>,
    pub this_type: Option<Decl>,
    pub omit: Option<Symbol>,
    pub extract: Option<Symbol>,
}

impl<'db> Environment<'db> {
    pub(crate) fn of(db: &'db dyn Db) -> Self {
        let common = common(db, Program::get(db));
        let standard = &common.standard;
        let options = &standard.options;
        let solver_options = SolverOptions {
            strict_null_checks: options.strict_null_checks,
            strict_function_types: options.strict_function_types,
            exact_optional_properties: options.exact_optional_property_types && options.strict_null_checks,
            unchecked_index_is_undefined: options.no_unchecked_indexed_access,
            infers_fitting_part: options.release == strait_db::Release::SinceSix,
            abridged_library: standard.is_abridged,
        };
        Environment { store: &common.store, options, solver_options, globals: &standard.globals, standard, common }
    }

    #[inline]
    pub(crate) fn solver<'s>(&'s self, declarations: &'s dyn Declarations, state: &'s State<'s>) -> Solver<'s> {
        Solver { store: self.store, declarations, globals: self.globals, options: self.solver_options, state }
    }

    /// `None` unless the database is frozen.
    pub(crate) fn releasable(&self) -> Option<&'db Releasable> {
        self.common.releasable.as_ref()
    }

    pub(crate) fn memo(&self, profile: Profile) -> &'db Memo {
        match profile {
            Profile::Default => &self.common.default,
            Profile::Deep => &self.common.deep,
        }
    }
}

/// One query has it all, since each checker depends on it, and salsa checks each dependency after each edit.
struct Common {
    standard: Standard,
    store: Arc<TypeStore>,
    /// The solver's answers, for each profile's inferred results.
    default: Memo,
    deep: Memo,
    releasable: Option<Releasable>,
}

/// The answers last as long as the options and the standard declarations, which they rest on without asking.
#[salsa::tracked(no_eq)]
fn common(db: &dyn Db, program: Program) -> Common {
    let is_frozen = program.is_frozen(db);
    let memo = if program.is_final(db) { Memo::for_final_answers } else { Memo::default };
    let (standard, store) = (standard(db).clone(), type_store(db).clone());
    Common { standard, store, default: memo(), deep: memo(), releasable: is_frozen.then(Releasable::default) }
}

#[salsa::tracked]
fn standard(db: &dyn Db) -> Standard {
    let program = Program::get(db);
    let options = program.options(db).clone();
    let find = |name: &str, flags| {
        resolve_global(db, name.into(), Meaning::Type).filter(|&symbol| symbol_flags(db, symbol).intersects(flags))
    };
    let decl = |symbol| Entity::Instance(Owner::Symbol(symbol)).decl(db);
    let interface = |name: &str| find(name, SymbolFlags::INTERFACE | SymbolFlags::CLASS).map(decl);
    let alias = |name: &str| find(name, SymbolFlags::TYPE_ALIAS);
    let strict_function =
        |name: &str| interface(name).filter(|_| options.strict_bind_call_apply).or_else(|| interface("Function"));
    let iterators = |prefix: &str| {
        ["Iterable", "Iterator", "IterableIterator", "IteratorObject", "Generator"]
            .iter()
            .filter_map(|name| interface(&format!("{prefix}{name}")))
            .collect()
    };
    let globals = Globals {
        object: interface("Object"),
        function: interface("Function"),
        callable_function: strict_function("CallableFunction"),
        newable_function: strict_function("NewableFunction"),
        string: interface("String"),
        number: interface("Number"),
        boolean: interface("Boolean"),
        bigint: interface("BigInt"),
        symbol: interface("Symbol"),
        array: interface("Array"),
        readonly_array: interface("ReadonlyArray"),
        promise: interface("Promise"),
        promise_like: interface("PromiseLike"),
        iterable: interface("Iterable"),
        async_iterable: interface("AsyncIterable"),
        generator: interface("Generator"),
        async_generator: interface("AsyncGenerator"),
        iterators: iterators(""),
        async_iterators: iterators("Async"),
        awaited: alias("Awaited").map(decl),
        record: alias("Record").map(decl),
    };
    Standard {
        is_abridged: program.standard_library(db) == StandardLibrary::Embedded,
        globals,
        regexp: interface("RegExp"),
        arguments: interface("IArguments"),
        template_strings: interface("TemplateStringsArray"),
        import_meta: interface("ImportMeta"),
        this_type: interface("ThisType"),
        omit: alias("Omit"),
        extract: alias("Extract"),
        options,
    }
}
