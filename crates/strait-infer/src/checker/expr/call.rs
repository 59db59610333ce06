//! Which signature a call means, and with which type arguments.

use std::sync::Arc;

use smallvec::SmallVec;
use strait_hir::{self as hir, Expr, ExprId, TypeRefId};
use strait_solver::{CallKind, Key, Marks, Reason, Relation, Signature, SignatureData, Tags, Type, Verdict};

use super::Mode;
use super::arguments::{Argument, Misfit};
use crate::checker::{CIRCULAR, Checker, Lookup, Slot};

pub(crate) struct ResolvedCall {
    /// With its type arguments applied.
    pub signature: Option<Signature>,
    /// The result, if there is no signature to take it from.
    pub result: Type,
    pub outcome: CallOutcome,
}

pub(crate) enum CallOutcome {
    /// The arguments fit, or there is nothing to hold them against.
    Accepted,
    /// There was one signature to choose, so whether the arguments fit it is left to the report.
    Unchecked,
    /// The choice of an overload, or of type arguments, rests on a verdict that is not decided.
    Doubtful,
    /// How each overload of the right arity was rejected.
    Rejected(Vec<Misfit>),
    NotCallable(Type),
}

pub(super) type Candidates = SmallVec<[Signature; 2]>;

impl ResolvedCall {
    fn without_signature(result: Type) -> ResolvedCall {
        ResolvedCall { signature: None, result, outcome: CallOutcome::Accepted }
    }

    fn doubtful() -> ResolvedCall {
        ResolvedCall { signature: None, result: Type::unresolved(Reason::Undecided), outcome: CallOutcome::Doubtful }
    }

    fn with(signature: Signature, outcome: CallOutcome) -> ResolvedCall {
        ResolvedCall { signature: Some(signature), result: Type::INVALID, outcome }
    }
}

impl<'db> Checker<'db> {
    pub(super) fn call_result(&self, expr: ExprId) -> Type {
        let Expr::Call(call) = &self.unit[expr] else { return Type::INVALID };
        if self.unit[call.callee] == Expr::Super {
            return Type::VOID;
        }
        let resolved = self.resolve_call(expr);
        match (resolved.signature, &resolved.outcome) {
            (_, CallOutcome::Doubtful) => Type::unresolved(Reason::Undecided),
            (Some(signature), CallOutcome::Accepted | CallOutcome::Unchecked) => self
                .policy
                .by_facts(self.view(), Lookup::Result { call: expr, signature })
                .unwrap_or_else(|| self.solver().return_type(signature)),
            _ => resolved.result,
        }
    }

    pub(in crate::checker) fn resolve_call(&self, expr: ExprId) -> Arc<ResolvedCall> {
        let known = || self.calls.borrow().get(&expr).cloned();
        if let Some(resolved) = known() {
            return resolved;
        }
        if self.is_underway(Slot::Call(expr)) {
            return Arc::new(ResolvedCall::without_signature(CIRCULAR));
        }
        self.settle_context_around(expr.into());
        let shortlist = self.shortlist(expr);
        let candidates = shortlist.clone().map_or_else(|| self.candidates(expr), Ok);
        if candidates.as_ref().is_ok_and(|all| all.iter().any(Signature::is_generic))
            && self.type_args_of(expr).is_empty()
        {
            // A call around this one has to go first, since it will try this one against its own parameters.
            self.expected_without_patterns(expr);
        }
        known().unwrap_or_else(|| {
            let resolved = match candidates {
                Ok(candidates) => {
                    let choose = || match shortlist {
                        Some(_) => self.choose_from_shortlist(expr, &candidates),
                        None => self.choose(expr, &candidates),
                    };
                    self.exclusively(Slot::Call(expr), || strait_solver::with_stack(choose))
                }
                Err(resolved) => Some(resolved),
            };
            let resolved = Arc::new(resolved.unwrap_or_else(|| ResolvedCall::without_signature(CIRCULAR)));
            self.log(Slot::Call(expr));
            self.calls.borrow_mut().insert(expr, resolved.clone());
            resolved
        })
    }

    fn type_args_of(&self, expr: ExprId) -> &[TypeRefId] {
        match &self.unit[expr] {
            Expr::Call(call) => &call.type_args,
            Expr::Jsx(element) => &element.type_args,
            _ => &[],
        }
    }

    /// The signatures to choose from, or the answer if there are none.
    fn candidates(&self, expr: ExprId) -> Result<Candidates, ResolvedCall> {
        let solver = self.solver();
        let Expr::Call(call) = &self.unit[expr] else {
            return self.jsx_candidates(expr).map_err(ResolvedCall::without_signature);
        };
        let callee = self.usable(self.operand_type(expr));
        let apparent = solver.apparent(callee);
        if apparent.is_any_like() || callee == Type::PENDING || callee.is_never() && self.flow.open_loops() > 0 {
            return Err(ResolvedCall::without_signature(apparent));
        }
        let constructs = call.kind == hir::CallKind::New || self.unit[call.callee] == Expr::Super;
        let mut candidates = solver.signatures(callee, if constructs { CallKind::Construct } else { CallKind::Call });
        if candidates.is_empty() && !constructs {
            candidates = self.method_of_merged_arrays(call.callee).unwrap_or_default();
        }
        if candidates.is_empty() {
            let function = solver.global(self.env.globals.function, &[]);
            let is_callable = |variant| variant == function || !solver.signatures(variant, CallKind::Call).is_empty();
            let is_any_function = match apparent.is(Tags::UNION | Tags::NEVER) {
                true => solver.has_variant(apparent, function) && solver.every(apparent, is_callable),
                false => !solver.has_signatures(callee) && solver.is_assignable(callee, function),
            };
            return Err(match () {
                _ if solver.may_have_unlisted_members(callee) && !self.env.solver_options.abridged_library => {
                    ResolvedCall::without_signature(Type::unresolved(Reason::MissingMember))
                }
                _ if constructs && self.unit.is_javascript => {
                    ResolvedCall::without_signature(Type::unresolved(Reason::Unsupported))
                }
                _ if constructs || is_any_function => ResolvedCall::without_signature(Type::ANY),
                _ => ResolvedCall { signature: None, result: Type::INVALID, outcome: CallOutcome::NotCallable(callee) },
            });
        }
        let is_hidden = constructs
            && solver.signature_data(candidates[0]).style == strait_solver::SignatureStyle::HiddenConstructor;
        if is_hidden && self.class_around(expr.into()).is_none() {
            return Err(ResolvedCall::without_signature(Type::INVALID));
        }
        self.order_overloads(&mut candidates);
        Ok(candidates)
    }

    /// The generic methods of `A[] | B[]` cannot be combined, so they are called as those of `(A | B)[]`.
    fn method_of_merged_arrays(&self, callee: ExprId) -> Option<Candidates> {
        let solver = self.solver();
        let Expr::Property { name, .. } = self.unit[callee] else { return None };
        let arrays = solver.apparent(self.accessed_object(callee));
        let elements = solver
            .variants(&arrays)
            .iter()
            .map(|&array| solver.index_value(array, Type::NUMBER).filter(|_| solver.is_array_like(array)));
        let merged = solver.array_with(
            solver.union(&elements.collect::<Option<Vec<_>>>()?),
            solver.some(arrays, |array| solver.is_readonly_array(array)),
        );
        Some(solver.signatures(solver.property_type(merged, Key::Name(name))?, CallKind::Call))
    }

    /// A generic call that makes a function waits until the other arguments have said what that will be given.
    pub(super) fn defers_generic_call(&self, expr: ExprId) -> bool {
        let solver = self.solver();
        if self.calls.borrow().contains_key(&expr)
            || !matches!(&self.unit[expr], Expr::Call(call) if call.kind == hir::CallKind::Plain && call.type_args.is_empty())
        {
            return false;
        }
        let makes_function = |signature: &Signature| {
            signature.is_generic() && {
                let result = solver.return_type(*signature);
                result.is(Tags::OBJECT) && !solver.signatures(result, CallKind::Call).is_empty()
            }
        };
        let waits = self.candidates(expr).is_ok_and(|all| all.iter().any(makes_function));
        if waits && let Some(call) = self.inference_around(expr) {
            call.skipped_generic.set(true);
        }
        waits
    }

    fn meets_constraints(&self, signature: Signature, type_args: &[Type]) -> bool {
        let (solver, params) = (self.solver(), self.solver().type_params(signature));
        let mapper = solver.mapper(params, &solver.fill_type_args(params, type_args, Type::ANY));
        let meets = |(&param, &arg)| {
            solver.constraint(param).is_none_or(|bound| solver.is_assignable(arg, solver.instantiate(bound, mapper)))
        };
        params.iter().zip(type_args).all(meets)
    }

    fn trial<'t>(&'t self, expr: ExprId, arguments: &'t [Argument], type_args: &'t [Type]) -> Trial<'t, 'db> {
        let callbacks_wait = arguments.iter().any(|argument| self.needs_context(argument.expr));
        Trial {
            checker: self,
            expr,
            arguments,
            type_args,
            callbacks_wait,
            has_generic_rival: false,
            is_contested: false,
        }
    }

    /// If none of the likely overloads fits, the report needs to know of them all.
    fn choose_from_shortlist(&self, expr: ExprId, shortlist: &[Signature]) -> ResolvedCall {
        let arguments = self.arguments(expr);
        let mut trial = self.trial(expr, &arguments, &[]);
        trial.first_that_fits(&trial.possible(shortlist)).unwrap_or_else(|_| match self.candidates(expr) {
            Ok(all) => self.choose(expr, &all),
            Err(resolved) => resolved,
        })
    }

    fn choose(&self, expr: ExprId, candidates: &[Signature]) -> ResolvedCall {
        let solver = self.solver();
        let type_args: Vec<Type> = self.type_args_of(expr).iter().map(|&arg| self.written(arg)).collect();
        let arguments = self.arguments(expr);
        let mut trial = self.trial(expr, &arguments, &type_args);
        match *trial.possible(candidates) {
            [] => {
                let longest =
                    candidates.iter().copied().max_by_key(|&signature| solver.parameters(signature).count(&solver));
                ResolvedCall {
                    signature: longest.map(|signature| trial.instantiate_only(signature)),
                    result: Type::INVALID,
                    outcome: CallOutcome::Rejected(Vec::new()),
                }
                .with_result_of_only(self, candidates)
            }
            [only] => {
                let signature = trial.instantiate_only(only);
                // Type arguments that failed to infer often give `never`, where tsc goes on with another overload.
                if candidates.len() > 1
                    && only.is_generic()
                    && solver.return_type(signature).is_never()
                    && let Err(misfits) = trial.first_that_fits(&[only])
                {
                    let (result, outcome) = (trial.likely_result(candidates), CallOutcome::Rejected(misfits));
                    return ResolvedCall { signature: None, result, outcome };
                }
                let outcome = match () {
                    _ if trial.is_contested => CallOutcome::Doubtful,
                    _ if self.takes_arguments(signature, &arguments) => CallOutcome::Unchecked,
                    _ => CallOutcome::Accepted,
                };
                ResolvedCall::with(signature, outcome)
            }
            ref possible => trial.first_that_fits(possible).unwrap_or_else(|misfits| ResolvedCall {
                signature: None,
                result: trial.likely_result(candidates),
                outcome: CallOutcome::Rejected(misfits),
            }),
        }
    }
}

impl ResolvedCall {
    /// A call with the wrong number of arguments still gives the result of a callee with one signature.
    fn with_result_of_only(self, checker: &Checker, candidates: &[Signature]) -> ResolvedCall {
        let result = self
            .signature
            .filter(|_| candidates.len() == 1)
            .map_or(self.result, |signature| checker.solver().return_type(signature));
        ResolvedCall { result, ..self }
    }
}

/// The arguments of one call, being tried against its candidates.
struct Trial<'t, 'db> {
    checker: &'t Checker<'db>,
    expr: ExprId,
    arguments: &'t [Argument],
    type_args: &'t [Type],
    /// No candidate has yet fitted the other arguments, so the callbacks' parameters are still untyped.
    callbacks_wait: bool,
    /// A later candidate would give the callbacks other parameters.
    has_generic_rival: bool,
    /// The last candidate also fits with rival type arguments, and then has another result.
    is_contested: bool,
}

impl Trial<'_, '_> {
    /// The candidates that take as many arguments and type arguments as there are.
    fn possible(&self, candidates: &[Signature]) -> Candidates {
        let (checker, type_args) = (self.checker, self.type_args);
        let is_possible = |signature: &Signature| {
            checker.takes_type_args(*signature, type_args.len(), true)
                && checker.takes_arguments(*signature, self.arguments)
        };
        let mut possible: Candidates = candidates.iter().copied().filter(is_possible).collect();
        if possible.len() > 1
            && !type_args.is_empty()
            && possible.iter().any(|&signature| checker.meets_constraints(signature, type_args))
        {
            possible.retain(|signature| checker.meets_constraints(*signature, type_args));
        }
        possible
    }

    /// As in tsc, an overload that the arguments are subtypes of is preferred to an earlier one that `any` merely fits.
    fn first_that_fits(&mut self, possible: &[Signature]) -> Result<ResolvedCall, Vec<Misfit>> {
        let solver = self.checker.solver();
        let mut misfits = Vec::new();
        for relation in [Relation::Subtype, Relation::Assignable] {
            misfits.clear();
            for (at, &candidate) in possible.iter().enumerate() {
                let later = &possible[at + 1..];
                self.has_generic_rival = later.iter().any(Signature::is_generic);
                match self.attempt(candidate, relation) {
                    Ok((signature, verdict)) => {
                        let differs = |&other: &Signature| {
                            other.is_generic() || solver.return_type(other) != solver.return_type(signature)
                        };
                        let is_doubtful =
                            self.is_contested || verdict == Verdict::Undecided && later.iter().any(differs);
                        let outcome = if is_doubtful { CallOutcome::Doubtful } else { CallOutcome::Accepted };
                        return Ok(ResolvedCall::with(signature, outcome));
                    }
                    Err(Some(Misfit { verdict: Verdict::Doubtful, .. })) if relation == Relation::Assignable => {
                        return Ok(ResolvedCall::doubtful());
                    }
                    Err(misfit) => misfits.extend(misfit),
                }
            }
        }
        Err(misfits)
    }

    fn instantiate_only(&mut self, candidate: Signature) -> Signature {
        let (checker, expr, arguments) = (self.checker, self.expr, self.arguments);
        // While callbacks wait, type arguments may come from the expected result alone. What is wrong by then stays so.
        let may_stop = candidate.is_generic()
            && self.callbacks_wait
            && arguments.iter().any(|it| matches!(checker.unit[it.expr], Expr::Object(_)))
            && checker.expected_without_patterns(expr).is_some_and(|expected| !expected.has(Marks::PARAMS));
        let found = self.rounds(candidate, &mut |signature, mode| {
            let fit = || checker.fit_arguments(expr, signature, arguments, Relation::Assignable, mode);
            let stops =
                may_stop && mode.contains(Mode::SKIP_CALLBACKS) && fit().is_err_and(|it| it.verdict == Verdict::No);
            if stops { Err(signature) } else { Ok(Verdict::Yes) }
        });
        found.map_or_else(|stopped| stopped, |found| found.0)
    }

    /// What a call that fits no overload was probably meant to give.
    fn likely_result(&self, candidates: &[Signature]) -> Type {
        let solver = self.checker.solver();
        if !candidates.iter().any(Signature::is_generic) {
            return solver
                .intersection(&candidates.iter().map(|&signature| solver.return_type(signature)).collect::<Vec<_>>());
        }
        let has_room = |signature: &&Signature| {
            let parameters = solver.parameters(**signature);
            parameters.has_rest(&solver) || parameters.count(&solver) >= self.arguments.len()
        };
        candidates
            .iter()
            .find(has_room)
            .filter(|signature| !signature.is_generic())
            .map_or(Type::INVALID, |&signature| solver.return_type(signature))
    }

    /// A failure has no misfit if it is the number of arguments that is wrong.
    fn attempt(&mut self, candidate: Signature, relation: Relation) -> Result<(Signature, Verdict), Option<Misfit>> {
        let (checker, expr, arguments) = (self.checker, self.expr, self.arguments);
        self.rounds(candidate, &mut |signature, mode| {
            if candidate.is_generic() && !checker.takes_arguments(signature, arguments) {
                return Err(None);
            }
            checker.fit_arguments(expr, signature, arguments, relation, mode).map_err(Some)
        })
    }

    /// First without the arguments that depend on the others, and then with them.
    fn rounds<E>(
        &mut self,
        candidate: Signature,
        fit: &mut dyn FnMut(Signature, Mode) -> Result<Verdict, E>,
    ) -> Result<(Signature, Verdict), E> {
        let (checker, solver) = (self.checker, self.checker.solver());
        let mut first = if self.callbacks_wait { Mode::TRIAL | Mode::SKIP_CALLBACKS } else { Mode::TRIAL };
        let call = (candidate.is_generic() && self.type_args.is_empty())
            .then(|| checker.begin_inference(self.expr, candidate));
        let (expr, arguments) = (self.expr, self.arguments);
        let is_contested = &mut self.is_contested;
        *is_contested = false;
        let mut instantiate = |mode: Mode| match &call {
            Some(call) => {
                checker.infer_from_arguments(expr, candidate, arguments, call, mode | Mode::INFERRING);
                let with = |args: &[Type]| {
                    checker.with_lifted_params(solver.apply_type_args(candidate, args), &call.lifted.borrow())
                };
                let chosen = with(&call.inference.solutions(&solver));
                let rivals = call.inference.rival_solutions(&solver);
                let fits = |&signature: &Signature| {
                    checker.fit_arguments(expr, signature, arguments, Relation::Assignable, mode).is_ok()
                };
                let fitting: Candidates = rivals.iter().map(|args| with(args)).filter(fits).collect();
                let signature = fitting.first().copied().filter(|_| !fits(&chosen)).unwrap_or(chosen);
                *is_contested = fitting.iter().any(|&rival| solver.return_type(rival) != solver.return_type(chosen));
                signature
            }
            None => checker.with_explicit_args(candidate, self.type_args),
        };
        let signature = instantiate(first | Mode::SKIP_GENERIC);
        let skipped_generic = call.as_ref().is_some_and(|call| call.skipped_generic.get());
        first.set(Mode::SKIP_GENERIC, skipped_generic);
        let verdict = fit(signature, first)?;
        if first == Mode::TRIAL || verdict == Verdict::Undecided && self.has_generic_rival {
            return Ok((signature, verdict));
        }
        self.callbacks_wait = false;
        let signature = instantiate(Mode::TRIAL);
        Ok((signature, fit(signature, Mode::TRIAL)?))
    }
}

impl Checker<'_> {
    /// Makes the function that a call returns generic in the type parameters of its generic arguments.
    fn with_lifted_params(&self, signature: Signature, lifted: &[Type]) -> Signature {
        let solver = self.solver();
        let result = (!lifted.is_empty()).then(|| solver.return_type(signature));
        let inner = [CallKind::Call, CallKind::Construct]
            .into_iter()
            .find_map(|kind| Some((kind, solver.single_signature(result?, kind)?)));
        let Some((kind, inner)) = inner else { return signature };
        let generic =
            solver.signature(SignatureData { type_params: solver.list(lifted), ..solver.flatten_signature(inner) });
        solver.with_return_type(signature, solver.function_type(generic, kind))
    }
}
