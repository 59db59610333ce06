//! The types of expressions.
//!
//! An expression's *expected* type is what its place calls for; tsc says contextual type. A *trial* holds the arguments
//! of a call against one candidate signature, first without the callbacks that need their parameters' types.
//!
//! ```text
//! names.map((name) => name.length)      the first round has nothing to go on; the callback is given `string`,
//!                                       and its result makes `U` a `number`
//! ```
//!
//! An expression's type is remembered, unless it is an argument being tried against one candidate signature: then
//! whatever depends on the expected type is worked out afresh each time.

mod access;
mod arguments;
mod call;
mod callback;
mod closure;
mod context;
mod decorator;
mod jsx;
mod literal;
mod operators;
mod overloads;
mod property_read;
mod read;
mod result;
mod this;
mod usage;
mod waiting;

pub(crate) use arguments::Misfit;
pub(crate) use call::{CallOutcome, ResolvedCall};
pub(crate) use closure::ClosureContext;
pub(crate) use context::Expectation;
pub(crate) use literal::OpenLiteral;
pub(crate) use overloads::OverloadIndex;
pub(crate) use read::Read;
pub(crate) use usage::{Usage, usage_in};

use strait_hir::{Chain, Expr, ExprId, FunctionRef, Meaning, resolve_module};
use strait_solver::{Key, Origin, Property, PropertyFlags, Protocol, Reason, Shape, Tags, Type};

use crate::checker::{Checker, Slot};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Mode: u8 {
        /// Against a candidate signature, so the result is not remembered.
        const TRIAL = 1;
        /// The result goes into type-argument inference.
        const INFERRING = 1 << 1;
        /// Callbacks that need their parameters' types are left for a later round.
        const SKIP_CALLBACKS = 1 << 2;
        /// So are generic functions, which need to know what they will be called with.
        const SKIP_GENERIC = 1 << 3;
    }
}

impl Checker<'_> {
    pub(super) fn type_of(&self, expr: ExprId) -> Type {
        self.memoized(Slot::Expr(expr), || self.compute(expr, Mode::empty()))
    }

    fn infer(&self, expr: ExprId, mode: Mode) -> Type {
        if mode.is_empty() {
            return self.type_of(expr);
        }
        let ty = match self.unit[expr] {
            Expr::Call(_) if mode.contains(Mode::SKIP_GENERIC) && self.defers_generic_call(expr) => {
                return Type::PENDING;
            }
            Expr::Call(_)
            | Expr::Literal(_)
            | Expr::Cast { .. }
            | Expr::Unary { .. }
            | Expr::Jsx(_)
            | Expr::Class(_) => self.type_of(expr),
            Expr::Ident(_) | Expr::Property { .. } | Expr::Element { .. } | Expr::This => {
                match self.known(Slot::Expr(expr)) {
                    Some(known) if !known.has(strait_solver::Marks::PARAMS) => known,
                    _ => self.deeper(|| self.compute(expr, mode)),
                }
            }
            _ => self.deeper(|| self.compute(expr, mode)),
        };
        if mode.intersects(Mode::INFERRING | Mode::SKIP_GENERIC) {
            self.fit_generic_function(expr, ty, mode)
        } else {
            ty
        }
    }

    fn compute(&self, expr: ExprId, mode: Mode) -> Type {
        let (solver, standard) = (self.solver(), self.env.standard);
        match self.unit[expr] {
            Expr::Missing => Type::unresolved(Reason::SyntaxError),
            Expr::Omitted => Type::UNDEFINED,
            Expr::Ident(ident) => self.ident_type(expr, ident),
            Expr::This => self.this_expr(expr),
            Expr::Super => self.super_expr(expr),
            Expr::Literal(literal) => solver.fresh(self.literal_type(literal)),
            Expr::Regex(_) => solver.global(standard.regexp, &[]),
            Expr::Template { ref texts, ref values } => self.template_expr(expr, texts, values),
            Expr::TemplateStrings => solver.global(standard.template_strings, &[]),
            Expr::Array(ref elements) => self.array_literal(expr, elements, mode),
            Expr::Object(ref members) => self.object_literal(expr, members, mode),
            Expr::Spread(value) => solver.iterated(self.infer(value, mode), Protocol::Sync).unwrap_or(Type::INVALID),
            Expr::Function(FunctionRef::Unit(callback)) if self.is_argument(expr) => self.callback_type(expr, callback),
            Expr::Function(function) => self.function_expr(function, mode),
            Expr::Class(class) => self.class_value(class),
            Expr::Property { chain, .. } | Expr::Element { chain, .. } if chain == Chain::None => self.link_type(expr),
            Expr::Call(ref call) if call.chain == Chain::None => self.link_type(expr),
            Expr::NonNull { value, chain: Chain::None } => solver.non_nullish(self.infer(value, mode)),
            Expr::Property { .. } | Expr::Element { .. } | Expr::Call(_) | Expr::NonNull { .. } => {
                solver.optional_if(self.chain_link(expr), self.may_skip(expr))
            }
            Expr::Import { specifier, .. } => {
                solver.promise(specifier.map_or(Type::ANY, |specifier| self.imported_module(specifier)))
            }
            Expr::Require(specifier) => {
                self.value_type(resolve_module(self.db, self.id.file(self.db), specifier, Meaning::Value))
            }
            Expr::Jsx(_) => self.jsx_element_type(),
            Expr::JsxText => Type::STRING,
            Expr::Unary { op, operand } => self.unary(op, operand),
            Expr::Update(operand, _) => self.numeric_result(self.type_of(operand)),
            Expr::Binary { op, left, right } => self.binary(op, left, right, mode),
            Expr::Logical { op, left, right } => self.logical(op, self.infer(left, mode), || self.infer(right, mode)),
            Expr::Assign { op, target, value } => self.assignment(op, target, value, mode),
            Expr::Conditional { .. } => {
                let types = self.alternatives(expr).map(|value| self.infer(value, mode));
                solver.union_of_supertypes(&types.collect::<smallvec::SmallVec<[Type; 4]>>())
            }
            Expr::Await(value) => solver.awaited(self.infer(value, mode)),
            Expr::Yield { value, delegates } => self.yield_expr(expr, value, delegates),
            Expr::Cast { ty, .. } => self.written(ty),
            Expr::AsConst(value) => solver.regular(self.infer(value, mode)),
            Expr::Satisfies { value, .. } => self.type_of(value),
            Expr::Instantiate { value, ref type_args } => self.with_type_args(self.type_of(value), type_args),
            Expr::PrivateName(_) => Type::ANY,
            Expr::NewTarget => self.new_target(expr),
            Expr::ImportMeta => solver.global(standard.import_meta, &[]),
        }
    }

    /// What `import()` gives: a module that may be CommonJS has its exports as its default too.
    fn imported_module(&self, specifier: strait_hir::Name) -> Type {
        let solver = self.solver();
        let resolution = resolve_module(self.db, self.id.file(self.db), specifier, Meaning::Value);
        let module = self.value_type(resolution);
        if !module.is(Tags::STRUCTURED)
            || solver.property(module, "default".into()).is_some()
            || resolution.symbol().is_some_and(|symbol| symbol.is_module(self.db))
                && strait_hir::resolve_import(
                    self.db,
                    self.id.file(self.db),
                    specifier,
                    "default".into(),
                    Meaning::Value,
                ) != resolution
        {
            return module;
        }
        let default = Property::new(Key::from("default"), module, PropertyFlags::empty());
        solver.intersection2(module, solver.shape(Shape::of(Origin::Closed, vec![default])))
    }
}
