//! JSX: an element is a call of its component, whose one argument is the object of its attributes.

use smallvec::SmallVec;
use strait_db::JsxMode;
use strait_hir::{
    Expr, ExprId, JsxTag, Meaning, Name, Resolution, Symbol, SymbolFlags, resolve_export, resolve_free_name,
    resolve_global, resolve_module, symbol_flags,
};
use strait_solver::{
    Arity, CallKind, Key, List, Parameter, Reason, Signature, SignatureData, SignatureStyle, Tags, Type,
};

use crate::checker::Checker;

impl Checker<'_> {
    fn jsx_namespace(&self) -> Option<Symbol> {
        let factory = match &self.env.options.jsx {
            JsxMode::Automatic { runtime } => {
                resolve_module(self.db, self.id.file(self.db), Name::from(&**runtime), Meaning::Namespace)
            }
            JsxMode::Classic { factory_namespace } => {
                resolve_free_name(self.db, self.id, Name::from(&**factory_namespace), Meaning::Namespace)
            }
        };
        self.resolve_path(factory, &["JSX".into()], Meaning::Namespace)
            .symbol()
            .or_else(|| resolve_global(self.db, "JSX".into(), Meaning::Namespace))
    }

    fn jsx_type(&self, name: &str, args: &[Type]) -> Option<Type> {
        let Resolution::Symbol(symbol) = resolve_export(self.db, self.jsx_namespace()?, name.into(), Meaning::Type)
        else {
            return None;
        };
        Some(if symbol_flags(self.db, symbol).contains(SymbolFlags::TYPE_ALIAS) {
            self.apply_alias(symbol, args)
        } else {
            self.instance_with(symbol, args, false)
        })
    }

    pub(super) fn jsx_element_type(&self) -> Type {
        self.jsx_type("Element", &[]).unwrap_or(Type::unresolved(Reason::MissingName))
    }

    /// The signatures that an element's attributes are matched with, or the type that stands for them if there are none.
    pub(super) fn jsx_candidates(&self, expr: ExprId) -> Result<SmallVec<[Signature; 2]>, Type> {
        let solver = self.solver();
        let Expr::Jsx(element) = &self.unit[expr] else { return Err(Type::INVALID) };
        let component = match element.tag {
            JsxTag::Fragment => return Err(Type::ANY),
            JsxTag::Intrinsic(name) => solver.string(name),
            JsxTag::Component(tag) => self.type_of(tag),
        };
        if let Some(name) = solver.string_value(component) {
            let props = self
                .jsx_type("IntrinsicElements", &[])
                .and_then(|all| solver.property_or_index_type(all, Key::Name(name)));
            return Ok(smallvec::smallvec![
                self.taking_props(List::EMPTY, solver.non_nullish(props.ok_or(Type::unresolved(Reason::MissingName))?))
            ]);
        }
        if component.is_any_like() {
            return Err(component);
        }
        let constructors = solver.signatures(component, CallKind::Construct);
        let (signatures, kind) = if constructors.is_empty() {
            (solver.signatures(component, CallKind::Call), CallKind::Call)
        } else {
            (constructors, CallKind::Construct)
        };
        if signatures.is_empty() {
            return Err(Type::unresolved(Reason::Unsupported));
        }
        Ok(signatures
            .into_iter()
            .map(|signature| self.taking_props(signature.type_params, self.props_of(component, signature, kind)))
            .collect())
    }

    fn props_of(&self, component: Type, signature: Signature, kind: CallKind) -> Type {
        let solver = self.solver();
        let first_parameter = || solver.parameters(signature).at(&solver, 0).unwrap_or(Type::UNKNOWN);
        let holder = (kind == CallKind::Construct).then(|| self.jsx_type("ElementAttributesProperty", &[])).flatten();
        let props = match holder.map(|holder| solver.members(holder).properties.first().map(|property| property.key)) {
            Some(Some(key)) => solver.property_type(solver.return_type(signature), key).unwrap_or(Type::UNKNOWN),
            Some(None) => solver.return_type(signature),
            None => first_parameter(),
        };
        if props.is(Tags::ANY_LIKE) {
            return props;
        }
        let managed = self.jsx_type("LibraryManagedAttributes", &[component, props]).unwrap_or(props);
        let of_class = (kind == CallKind::Construct)
            .then(|| self.jsx_type("IntrinsicClassAttributes", &[solver.return_type(signature)]))
            .flatten();
        solver.intersection(
            &self
                .jsx_type("IntrinsicAttributes", &[])
                .into_iter()
                .chain(of_class)
                .filter(|ty| !ty.is_unresolved())
                .chain([managed])
                .collect::<Vec<_>>(),
        )
    }

    fn taking_props(&self, type_params: List, props: Type) -> Signature {
        let params = Box::new([Parameter { name: "props".into(), ty: props, arity: Arity::Required }]);
        self.solver().signature(SignatureData {
            type_params,
            this: None,
            params,
            returns: Type::VOID,
            predicate: None,
            style: SignatureStyle::Function,
            has_literal_param: false,
        })
    }
}
