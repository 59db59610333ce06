//! The arguments of a call: how they line up with parameters, and what they say of type parameters.

use std::rc::Rc;

use smallvec::SmallVec;
use strait_hir::{Expr, ExprId};
use strait_solver::{
    Access, Arity, Element, Inference, Marks, Parameters, Priority, Protocol, Relation, Signature, Tags, Type, Verdict,
};

use super::context::CallInference;
use super::{Expectation, Mode};
use crate::checker::Checker;

/// One argument, or one element of a tuple that is spread.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Argument {
    pub expr: ExprId,
    /// For what a spread gives, whose expression has another type.
    pub ty: Option<Type>,
    /// It stands for any number of arguments, and `ty` is their array.
    pub is_spread: bool,
}

pub(crate) type Arguments = SmallVec<[Argument; 4]>;

impl Checker<'_> {
    pub(in crate::checker) fn arguments(&self, call: ExprId) -> Arguments {
        let solver = self.solver();
        let written = match &self.unit[call] {
            Expr::Call(call) => &call.args[..],
            Expr::Jsx(element) => std::slice::from_ref(&element.attributes),
            _ => &[],
        };
        let mut arguments = Arguments::new();
        for &expr in written {
            let Expr::Spread(value) = self.unit[expr] else {
                arguments.push(Argument { expr, ty: None, is_spread: false });
                continue;
            };
            let spread = self.type_of(value);
            let of_element = |element: &Element| match element.arity {
                Arity::Rest => Argument { expr, ty: Some(solver.array(element.ty)), is_spread: true },
                Arity::Variadic => Argument { expr, ty: Some(element.ty), is_spread: true },
                Arity::Required | Arity::Optional => {
                    Argument { expr, ty: Some(solver.element_type(element)), is_spread: false }
                }
            };
            match solver.tuple_elements(spread) {
                Some(elements) => arguments.extend(elements.iter().map(of_element)),
                None => arguments.push(Argument { expr, ty: Some(spread), is_spread: true }),
            }
        }
        arguments
    }

    pub(super) fn takes_arguments(&self, signature: Signature, arguments: &[Argument]) -> bool {
        let solver = self.solver();
        let parameters = solver.parameters(signature);
        let has_room = |count| parameters.has_rest(&solver) || count <= parameters.count(&solver);
        match arguments.iter().position(|argument| argument.is_spread) {
            Some(spread) => spread >= parameters.min_count(&solver) && has_room(spread + 1),
            None => {
                has_room(arguments.len())
                    && (arguments.len() >= parameters.required_count()
                        || arguments.len() >= parameters.min_count(&solver))
            }
        }
    }

    /// With an empty mode, the type that the argument ends up with.
    fn argument_type(&self, argument: &Argument, expected: Type, call: Option<&Rc<CallInference>>, mode: Mode) -> Type {
        let solver = self.solver();
        match argument.ty {
            Some(spread) if argument.is_spread => solver.iterated(spread, Protocol::Sync).unwrap_or(Type::INVALID),
            Some(element) => element,
            None if mode.is_empty() => self.type_of(argument.expr),
            None => self.expecting(Expectation { argument: argument.expr, ty: expected, call: call.cloned() }, || {
                let ty = self.infer(argument.expr, mode);
                // A literal that the parameter asks for is not to be widened by inference.
                let is_asked_for = ty.has(Marks::FRESH)
                    && solver.asks_for_literal(
                        self.instantiate_expected(expected, argument.expr, super::context::Purpose::Value),
                        ty,
                    );
                if is_asked_for { solver.regular(ty) } else { ty }
            }),
        }
    }

    /// The arguments that a rest parameter of type `rest` takes, as a tuple.
    fn rest_arguments(&self, arguments: &[Argument], rest: Type, call: Option<&Rc<CallInference>>, mode: Mode) -> Type {
        let solver = self.solver();
        if let [Argument { ty: Some(spread), is_spread: true, .. }] = *arguments
            && spread.is_any_like()
        {
            return spread;
        }
        let is_const = solver.is_const_variable(rest);
        let element = |(at, argument): (usize, &Argument)| match argument.ty {
            Some(spread) if argument.is_spread && !spread.is_any_like() && solver.is_array_like(spread) => {
                Element::new(spread, Arity::Variadic)
            }
            _ if argument.is_spread => Element::new(self.argument_type(argument, rest, call, mode), Arity::Rest),
            _ => {
                let expected = self.expected_in_rest(rest, at, arguments.len());
                let ty = self.argument_type(argument, expected, call, mode);
                let keeps_literal = is_const
                    || solver.mentions(expected, Tags::PRIMITIVE | Tags::KEYOF)
                    || solver.mentions(ty, Tags::UNIQUE_SYMBOL);
                Element::new(
                    if keeps_literal { solver.regular(ty) } else { solver.widen_for_context(ty, Some(expected)) },
                    Arity::Required,
                )
            }
        };
        let elements: Vec<Element> = arguments.iter().enumerate().map(element).collect();
        match *elements {
            [Element { ty, arity: Arity::Variadic, .. }]
                if !solver.some(solver.base_constraint_or_self(ty), |variant| solver.is_readonly_array(variant)) =>
            {
                ty
            }
            [Element { arity: Arity::Variadic, .. }] => solver.tuple(&elements, false),
            _ => solver.tuple(
                &elements,
                is_const && !solver.is_assignable(solver.base_constraint_or_self(rest), solver.array(Type::ANY)),
            ),
        }
    }

    /// What a rest parameter of type `rest` expects of the argument at a position, among `count` of them.
    fn expected_in_rest(&self, rest: Type, at: usize, count: usize) -> Type {
        let solver = self.solver();
        let elements = solver.tuple_elements(rest).unwrap_or_default();
        let tail = elements.iter().rev().take_while(|element| element.arity.is_fixed()).count();
        let middle = elements.get(solver.fixed_length(elements)..elements.len() - tail).unwrap_or_default();
        match count - at {
            from_end if from_end <= tail => solver.element_type(&elements[elements.len() - from_end]),
            _ if at >= solver.fixed_length(elements) && !middle.is_empty() => {
                solver.union_of(middle.iter().map(|element| solver.element_type(element)))
            }
            _ => solver.try_indexed(rest, solver.number(at as f64), Access::Type).unwrap_or(Type::UNKNOWN),
        }
    }

    /// The arguments that are matched one by one, and the rest parameter's type with those that it takes together.
    fn split_arguments<'s>(
        &self,
        parameters: &Parameters,
        arguments: &'s [Argument],
    ) -> (&'s [Argument], Option<(Type, &'s [Argument])>) {
        let solver = self.solver();
        let Some(rest) = parameters.structured_rest(&solver) else { return (arguments, None) };
        let (single, together) = arguments.split_at(parameters.fixed_count(&solver).min(arguments.len()));
        (single, Some((rest, together)))
    }

    /// The object that a call's `this` is.
    fn receiver_type(&self, call: ExprId) -> Type {
        let Expr::Call(call) = &self.unit[call] else { return Type::VOID };
        let mut callee = call.callee;
        while let Expr::NonNull { value, .. }
        | Expr::Cast { value, .. }
        | Expr::Satisfies { value, .. }
        | Expr::Instantiate { value, .. } = self.unit[callee]
        {
            callee = value;
        }
        match self.unit[callee] {
            Expr::Property { object, .. } if self.unit[object] == Expr::Super => self.this_at(object),
            Expr::Property { .. } | Expr::Element { .. } => self.usable(self.operand_type(callee)),
            _ => Type::VOID,
        }
    }

    pub(super) fn begin_inference(&self, call: ExprId, signature: Signature) -> Rc<CallInference> {
        let solver = self.solver();
        let fallback = if self.unit.is_javascript { Type::ANY } else { Type::UNKNOWN };
        let inference = Inference::for_signature(&solver, signature, fallback);
        let mut hints = None;
        let has_defaults = || solver.type_params(signature).iter().all(|&param| solver.default_of(param).is_some());
        let declared = matches!(self.unit[call], Expr::Call(_)).then(|| self.expected_without_patterns(call)).flatten();
        let expected = declared.or_else(|| {
            (matches!(self.unit[call], Expr::Call(_)) && !has_defaults()).then(|| self.expected_type(call)).flatten()
        });
        if let Some((expected, result)) =
            expected.map(|expected| (expected, solver.return_type(signature))).filter(|pair| pair.1.has(Marks::PARAMS))
        {
            let outer = expected.has(Marks::PARAMS).then(|| self.inference_around(call)).flatten();
            if declared.is_some() {
                let known = outer.as_ref().map_or(expected, |outer| outer.inference.tentative().fix(&solver, expected));
                let opened =
                    solver.single_signature(known, strait_solver::CallKind::Call).filter(Signature::is_generic);
                let source = opened.map_or(known, |generic| {
                    solver.function_type(
                        solver.apply_type_args(generic, solver.type_params(generic)),
                        strait_solver::CallKind::Call,
                    )
                });
                // In an optional chain, the chain itself accounts for an expected `undefined`.
                let is_chained = source.is(Tags::UNION) && self.is_chained(call) && self.may_skip(call);
                let source = if is_chained { solver.filter(source, |it| !it.is(Tags::UNDEFINED)) } else { source };
                inference.collect(&solver, source, result, Priority::RESULT);
            }
            let own_hints = Inference::for_signature(&solver, signature, fallback);
            let hinted = outer
                .as_ref()
                .and_then(|outer| outer.hints.as_ref())
                .map_or(expected, |hints| hints.instantiate_known(&solver, expected));
            let hinted =
                outer.as_ref().map_or(hinted, |outer| outer.inference.tentative().instantiate_known(&solver, hinted));
            own_hints.collect(&solver, hinted, result, Priority::empty());
            hints = own_hints.known_part();
        }
        Rc::new(CallInference {
            inference,
            hints,
            lifted: Default::default(),
            skipped_generic: Default::default(),
            earlier: Default::default(),
        })
    }

    pub(super) fn infer_from_arguments(
        &self,
        expr: ExprId,
        signature: Signature,
        arguments: &[Argument],
        call: &Rc<CallInference>,
        mode: Mode,
    ) {
        let (solver, inference) = (self.solver(), &call.inference);
        let parameters = solver.parameters(signature);
        let (single, rest) = self.split_arguments(&parameters, arguments);
        if let Some((rest, together)) = rest.filter(|rest| rest.1.iter().all(|argument| !argument.is_spread)) {
            inference.set_implied_length(rest, together.len());
        }
        if let Some(this) = solver.this_type(signature).filter(|this| this.has(Marks::PARAMS)) {
            inference.collect(&solver, self.receiver_type(expr), this, Priority::empty());
        }
        for (at, argument) in single.iter().enumerate() {
            if let Some(expected) = parameters.at(&solver, at).filter(|expected| expected.has(Marks::PARAMS)) {
                inference.collect(
                    &solver,
                    self.argument_type(argument, expected, Some(call), mode),
                    expected,
                    Priority::empty(),
                );
                call.earlier.take();
            }
        }
        if let Some((rest, together)) = rest.filter(|rest| rest.0.has(Marks::PARAMS)) {
            inference.collect(&solver, self.rest_arguments(together, rest, Some(call), mode), rest, Priority::empty());
        }
    }

    /// Whether the arguments fit and, if they do not, the first that does not.
    pub(in crate::checker) fn fit_arguments(
        &self,
        expr: ExprId,
        signature: Signature,
        arguments: &[Argument],
        relation: Relation,
        mode: Mode,
    ) -> Result<Verdict, Misfit> {
        let solver = self.solver();
        let parameters = solver.parameters(signature);
        let (single, rest) = self.split_arguments(&parameters, arguments);
        let mut verdict = Verdict::Yes;
        let mut test = |at: Option<Argument>, given: Type, expected: Type| {
            // With callbacks left out, what looks like an excess property may belong to a variant that they select.
            let given = if mode.contains(Mode::SKIP_CALLBACKS) { solver.stale(given) } else { given };
            verdict = verdict.min(solver.relate(given, expected, relation));
            if verdict.is_against() {
                Err(Misfit { signature, argument: at, given, expected, verdict })
            } else {
                Ok(())
            }
        };
        let is_plain_call = matches!(&self.unit[expr], Expr::Call(call) if call.kind != strait_hir::CallKind::New && self.unit[call.callee] != Expr::Super);
        if let Some(this) = solver.this_type(signature).filter(|&this| this != Type::VOID && is_plain_call) {
            test(None, self.receiver_type(expr), this)?;
        }
        for (at, argument) in single.iter().enumerate() {
            let expected = parameters.at(&solver, at).unwrap_or(Type::ANY);
            if !expected.is(Tags::ANY) || self.needs_context(argument.expr) && !mode.is_empty() {
                test(Some(*argument), self.argument_type(argument, expected, None, mode), expected)?;
            }
        }
        if let Some((rest, together)) = rest {
            let at = together.first().map(|&first| Argument { ty: Some(rest), ..first });
            test(
                at.or(Some(Argument { expr, ty: Some(rest), is_spread: true })),
                self.rest_arguments(together, rest, None, mode),
                rest,
            )?;
        }
        Ok(verdict)
    }
}

/// An argument that its parameter does not take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Misfit {
    pub signature: Signature,
    /// `None` for `this`.
    pub argument: Option<Argument>,
    pub given: Type,
    pub expected: Type,
    pub verdict: Verdict,
}
