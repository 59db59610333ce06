//! Signatures and their instantiation.

use crate::solver::Types;
use crate::*;

impl<'a> Solver<'a> {
    pub fn signature(&self, data: SignatureData) -> Signature {
        self.declared_signature(self.intern(Kind::Signature(Box::new(data))))
    }

    /// The signature that a `Kind::Signature` is.
    pub fn declared_signature(&self, base: Type) -> Signature {
        let bare = Signature { base, mapper: Mapper::EMPTY, type_params: List::EMPTY, layer: 0 };
        Signature { type_params: self.signature_data(bare).type_params, ..bare }
    }

    /// The parts of a signature, to which its mapper is yet to be applied.
    pub fn signature_data(&self, signature: Signature) -> &'a SignatureData {
        static UNRESOLVED: std::sync::LazyLock<SignatureData> = std::sync::LazyLock::new(|| {
            let unresolved = Type::unresolved(Reason::Circular);
            SignatureData {
                type_params: List::EMPTY,
                this: None,
                params: Box::new([Parameter { name: "args".into(), ty: unresolved, arity: Arity::Rest }]),
                returns: unresolved,
                predicate: None,
                style: SignatureStyle::Function,
                has_literal_param: false,
            }
        });
        match self.kind(signature.base) {
            Kind::Signature(data) => data,
            _ => &UNRESOLVED,
        }
    }

    /// The type of a function with just this signature.
    pub fn function_type(&self, signature: Signature, kind: CallKind) -> Type {
        self.shape(match kind {
            CallKind::Call => Shape { calls: vec![signature], ..Shape::default() },
            CallKind::Construct => Shape { constructs: vec![signature], ..Shape::default() },
        })
    }

    /// A function with no type parameters, `this` or predicate.
    pub fn plain_function(&self, params: Box<[Parameter]>, returns: Type) -> Type {
        let data = SignatureData {
            type_params: List::EMPTY,
            this: None,
            params,
            returns,
            predicate: None,
            style: SignatureStyle::Function,
            has_literal_param: false,
        };
        self.function_type(self.signature(data), CallKind::Call)
    }

    /// The one signature of a type that has no other member.
    pub fn single_signature(&self, ty: Type, kind: CallKind) -> Option<Signature> {
        if !ty.is(Tags::OBJECT) || !self.has_signatures(ty) {
            return None;
        }
        let members = self.members(ty);
        let is_alone = members.calls.len() + members.constructs.len() == 1
            && members.properties.is_empty()
            && members.indexes.is_empty();
        members.signatures(kind).first().copied().filter(|_| is_alone)
    }

    pub(crate) fn part_of(&self, signature: Signature, part: Type) -> Type {
        self.instantiate(self.force(part), signature.mapper)
    }

    pub fn return_type(&self, signature: Signature) -> Type {
        self.part_of(signature, self.signature_data(signature).returns)
    }

    pub fn this_type(&self, signature: Signature) -> Option<Type> {
        Some(self.part_of(signature, self.signature_data(signature).this?))
    }

    pub fn predicate(&self, signature: Signature) -> Option<Predicate> {
        match self.kind(self.part_of(signature, self.signature_data(signature).predicate?)) {
            Kind::Predicate(predicate) => Some(*predicate),
            _ => None,
        }
    }

    /// Applies a substitution for the parameters of what the signature is declared in. Its own type parameters
    /// become new ones, so that they cannot be confused with themselves in the substituted types.
    pub fn instantiate_signature(&self, signature: Signature, mapper: Mapper) -> Signature {
        let changes_nothing = self.captured(mapper).all(|(param, arg)| param == arg);
        if changes_nothing || !signature.base.has(Marks::PARAMS) && !signature.is_generic() {
            return signature;
        }
        let own = self.items(signature.type_params);
        let copy = |&param: &Type| match *self.kind(param) {
            Kind::Param { decl, outer } => self.intern(Kind::Param { decl, outer: self.compose(outer, mapper) }),
            _ => param,
        };
        let copies: Types = own.iter().map(copy).collect();
        let renaming: Vec<(Type, Type)> = own.iter().copied().zip(copies.iter().copied()).collect();
        let mapper = if own.is_empty() { mapper } else { self.extend_mapper(mapper, &renaming) };
        Signature { mapper: self.compose(signature.mapper, mapper), type_params: self.list(&copies), ..signature }
    }

    /// The type parameters that a call has to find arguments for.
    pub fn type_params(&self, signature: Signature) -> &'a [Type] {
        self.items(signature.type_params)
    }

    /// The signature with these type arguments.
    pub fn apply_type_args(&self, signature: Signature, args: &[Type]) -> Signature {
        let declared = self.items(self.signature_data(signature).type_params);
        let given: smallvec::SmallVec<[(Type, Type); 4]> = declared.iter().copied().zip(args.iter().copied()).collect();
        Signature { mapper: self.extend_mapper(signature.mapper, &given), type_params: List::EMPTY, ..signature }
    }

    /// The signature with `any` for each type parameter.
    pub fn erased(&self, signature: Signature) -> Signature {
        if !signature.is_generic() {
            return signature;
        }
        self.apply_type_args(signature, &vec![Type::ANY; self.type_params(signature).len()])
    }

    /// The signature with its constraint for each type parameter.
    pub fn at_constraints(&self, signature: Signature) -> Signature {
        let params = self.type_params(signature);
        if params.is_empty() {
            return signature;
        }
        let bounds: Types = params.iter().map(|&param| self.constraint(param).unwrap_or(Type::UNKNOWN)).collect();
        let (step, erase) = (self.mapper(params, &bounds), self.mapper(params, &vec![Type::ANY; params.len()]));
        let settle =
            |&bound: &Type| self.instantiate((1..params.len()).fold(bound, |ty, _| self.instantiate(ty, step)), erase);
        self.apply_type_args(signature, &bounds.iter().map(settle).collect::<Types>())
    }

    /// `signature` in terms of the type parameters of `other`, if they have equally many.
    pub(crate) fn align_type_params(&self, signature: Signature, other: Signature) -> Signature {
        let theirs = self.type_params(other);
        if signature.is_generic() && theirs.len() == self.type_params(signature).len() {
            self.apply_type_args(signature, theirs)
        } else {
            signature
        }
    }

    pub(crate) fn same_type_params(&self, left: Signature, right: Signature) -> bool {
        let (ours, theirs) = (self.type_params(left), self.type_params(right));
        let same_bound = |(&a, &b): (&Type, &Type)| {
            let renamed = self.constraint(b).map(|bound| self.instantiate(bound, self.mapper(theirs, ours)));
            self.is_identical(self.constraint(a).unwrap_or(Type::UNKNOWN), renamed.unwrap_or(Type::UNKNOWN))
        };
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(same_bound)
    }

    pub fn same_parameters(&self, left: Signature, right: Signature) -> bool {
        if left == right {
            return true;
        }
        if !self.same_type_params(left, right) {
            return false;
        }
        let (ours, theirs) = (self.parameters(left), self.parameters(self.align_type_params(right, left)));
        let outline = |side: &Parameters| (side.count(self), side.min_count(self), side.has_rest(self));
        outline(&ours) == outline(&theirs)
            && (0..ours.count(self))
                .all(|at| ours.at(self, at).zip(theirs.at(self, at)).is_some_and(|(a, b)| self.is_identical(a, b)))
    }

    /// The parts of a signature with its mapper applied, to build another from.
    pub fn flatten_signature(&self, signature: Signature) -> SignatureData {
        self.map_signature_data(signature, &|ty| ty)
    }

    pub(crate) fn rewrite_signature(&self, signature: Signature, change: &dyn Fn(Type) -> Type) -> Signature {
        let own = self.type_params(signature);
        let keep_own = |ty| self.instantiate_with(ty, &|param| (!own.contains(&param)).then(|| change(param)));
        self.signature(self.map_signature_data(signature, &keep_own))
    }

    fn map_signature_data(&self, signature: Signature, change: &dyn Fn(Type) -> Type) -> SignatureData {
        let data = self.signature_data(signature);
        let part = |ty| change(self.instantiate(ty, signature.mapper));
        SignatureData {
            type_params: signature.type_params,
            this: data.this.map(part),
            params: data.params.iter().map(|param| Parameter { ty: part(param.ty), ..*param }).collect(),
            returns: part(data.returns),
            predicate: data.predicate.map(part),
            style: data.style,
            has_literal_param: data.has_literal_param,
        }
    }

    pub fn with_return_type(&self, signature: Signature, returns: Type) -> Signature {
        self.signature(SignatureData { returns, predicate: None, ..self.flatten_signature(signature) })
    }
}
