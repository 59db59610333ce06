//! Yes-or-no questions about the values that an expression can have.

use rustc_hash::FxHashSet;
use strait_check::{Assignment, Type};
use strait_solver::{DeclFlags, Kind, Relation, Solver, Tags, Values, Verdict};

use crate::Expression;

impl Expression<'_> {
    /// Whether it is never `null` or `undefined` here. Without `strictNullChecks` that is never known.
    pub fn is_definitely_non_null(self) -> Answer {
        self.ask(|solver, ty| match solver.values(ty) {
            values if values.intersects(Values::NULLISH) => Answer::No,
            values if values.contains(Values::UNTRACKED) => Answer::Unknown,
            _ => Answer::Yes,
        })
    }

    /// Whether every value that it can have here is of one sort.
    ///
    /// The sort is `"string"`, `"number"`, `"bigint"`, `"boolean"`, `"symbol"`, `"undefined"`, `"null"`,
    /// `"function"`, `"object"` (neither `null` nor a function), `"array"` (tuples too), `"tuple"`, or the name of a
    /// class or interface, such as `"Date"`, which those that extend it match too. Any of that name will do:
    /// [`TypeHandle::is_standard`](crate::TypeHandle::is_standard) tells the standard library's from others.
    ///
    /// ```
    /// # use strait_ide::{Answer, Host};
    /// let text = "export const f = (at: Date | number, raw: any) => [at instanceof Date && at, raw];";
    /// # let mut host = Host::in_memory();
    /// # host.write("/a.ts", text);
    /// # host.open("/a.ts");
    /// # host.snapshot().analyze("/a.ts", |file| {
    /// let last = |name| file.expression_at(text.rfind(name).unwrap()).unwrap();
    /// assert_eq!(last("at").is_narrowed_to("Date"), Answer::Yes);
    /// assert_eq!(last("at").is_narrowed_to("number"), Answer::No);
    /// assert_eq!(last("raw").is_narrowed_to("number"), Answer::Unknown);
    /// # }).unwrap();
    /// ```
    pub fn is_narrowed_to(self, sort: &str) -> Answer {
        self.ask(|solver, ty| match values_named(sort) {
            Some(values) => (!values_of(solver, ty).intersects(values.others())).into(),
            None => Answer::all(
                variants(solver, ty).into_iter().map(|variant| is_instance(solver, variant, sort, DeclFlags::empty())),
            ),
        })
    }

    /// Whether its type here admits a value of a sort, named as for [`Expression::is_narrowed_to`].
    pub fn may_be(self, sort: &str) -> Answer {
        self.ask(|solver, ty| match values_named(sort) {
            Some(values) if values_of(solver, ty).intersects(values) => Answer::Yes,
            Some(Values::NULL | Values::UNDEFINED) if solver.may_be(ty, Values::UNTRACKED) => Answer::Unknown,
            Some(_) => Answer::No,
            None if solver.values(ty).contains(Values::NULLISH.others()) => Answer::Yes,
            None => !Answer::all(
                variants(solver, ty).into_iter().map(|variant| !is_instance(solver, variant, sort, DeclFlags::empty())),
            ),
        })
    }

    /// Whether every value that it can have here is truthy.
    pub fn is_definitely_truthy(self) -> Answer {
        self.ask(|solver, ty| match values_of(solver, ty) & Values::FALSY {
            Values::UNTRACKED => Answer::Unknown,
            falsy => falsy.is_empty().into(),
        })
    }

    /// Whether every value that it can have here is falsy.
    pub fn is_definitely_falsy(self) -> Answer {
        self.ask(|solver, ty| (!solver.may_be(ty, Values::TRUTHY)).into())
    }

    /// Whether every value that it can have here, other than `null` and `undefined`, has a member declared under this
    /// name. An index signature does not count.
    pub fn has_member(self, name: &str) -> Answer {
        self.ask(|solver, ty| {
            let present = variants(solver, ty).into_iter().filter(|variant| !variant.is(Tags::NULLISH));
            Answer::all(present.map(|variant| match solver.property(variant, name.into()) {
                Some(_) => Answer::Yes,
                None if solver.may_have_unlisted_members(variant) => Answer::Unknown,
                None => Answer::No,
            }))
        })
    }

    /// Whether the variable or property that it names is declared in a declaration file or a `declare` block. Its
    /// type is then a promise, which the code that runs may not keep.
    pub fn is_ambient(self) -> bool {
        let places = self.body.typed(|typed| typed.definitions(self.id.into()));
        places.into_iter().any(|(unit, _)| strait_hir::unit(self.body.db, unit).is_ambient)
    }

    /// Whether questions about its values have answers. They have none if its type is unresolved, `any` or `void`,
    /// which say nothing of a value, or `never`, which has none.
    pub fn has_known_type(self) -> bool {
        self.ask(|_, _| Answer::Yes).is_yes()
    }

    /// Whether it has at least one element or character here. Not known unless it is an array or a string.
    pub fn is_definitely_non_empty(self) -> Answer {
        self.min_length().map_or(Answer::Unknown, |length| (length > 0).into())
    }

    /// A lower bound on its `length` here. `None` unless it is known to be an array or a string.
    pub fn min_length(self) -> Option<u32> {
        self.body.typed(|typed| typed.min_length(self.id))
    }

    /// Whether the flow proves that it is never evaluated.
    pub fn is_unreachable(self) -> bool {
        self.body.typed(|typed| typed.is_unreachable(self.id.into()))
    }

    /// Whether the variable that it reads has been given a value. `None` if it reads no variable.
    pub fn assignment_state(self) -> Option<AssignmentState> {
        self.body.typed(|typed| typed.assignment(self.id)).map(|assignment| match assignment {
            Assignment::Unassigned => AssignmentState::Unassigned,
            Assignment::Maybe => AssignmentState::Maybe,
            Assignment::Definitely => AssignmentState::Definitely,
        })
    }

    fn ask(self, question: impl FnOnce(&Solver<'_>, Type) -> Answer) -> Answer {
        self.body.typed(|typed| {
            let solver = typed.solver();
            let says_nothing = |ty: Type| ty.is_never() || solver.mentions(ty, Tags::ANY_LIKE | Tags::VOID);
            match self.current_type(typed) {
                Some(ty) if !says_nothing(ty) && !says_nothing(solver.base_constraint_or_self(ty)) => {
                    question(&solver, ty)
                }
                _ => Answer::Unknown,
            }
        })
    }
}

/// An answer that may not be known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Answer {
    /// The types and the flow show that it is so.
    Yes,
    /// The type is known, and does not show it.
    No,
    /// There is nothing to go by: see [`Expression::has_known_type`]. A lint rule should stay silent.
    Unknown,
}

impl Answer {
    /// Whether it is [`Answer::Yes`].
    pub fn is_yes(self) -> bool {
        self == Answer::Yes
    }

    /// Whether it is [`Answer::No`], which is more than not being yes.
    pub fn is_no(self) -> bool {
        self == Answer::No
    }

    fn all(answers: impl Iterator<Item = Answer>) -> Answer {
        answers.fold(Answer::Yes, |all, answer| if all.is_no() || answer.is_yes() { all } else { answer })
    }
}

impl From<bool> for Answer {
    fn from(is_so: bool) -> Answer {
        if is_so { Answer::Yes } else { Answer::No }
    }
}

/// Swaps yes and no.
impl std::ops::Not for Answer {
    type Output = Answer;

    fn not(self) -> Answer {
        if self == Answer::Unknown { self } else { self.is_no().into() }
    }
}

/// Whether a variable has been given a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AssignmentState {
    /// On no route to here.
    Unassigned,
    /// On some routes.
    Maybe,
    /// On every route.
    Definitely,
}

/// A string fits `{ length: number }`, although narrowing takes that for an object, as tsc does.
fn values_of(solver: &Solver<'_>, ty: Type) -> Values {
    let objects = solver.filter(solver.base_constraint_or_self(ty), |variant| variant.is(Tags::OBJECT));
    let primitives =
        [Type::STRING, Type::NUMBER, Type::BIGINT, Type::BOOLEAN].into_iter().filter(|_| !objects.is_never());
    let fitting =
        primitives.filter(|&primitive| solver.relate(primitive, objects, Relation::Assignable) == Verdict::Yes);
    fitting.fold(solver.values(ty), |all, primitive| all | solver.values(primitive))
}

fn values_named(sort: &str) -> Option<Values> {
    Some(match sort {
        "string" => Values::STRING,
        "number" => Values::NUMBER,
        "bigint" => Values::BIGINT,
        "boolean" => Values::BOOLEAN,
        "symbol" => Values::SYMBOL,
        "undefined" => Values::UNDEFINED,
        "null" => Values::NULL,
        "function" => Values::FUNCTION,
        "object" => Values::OBJECT,
        _ => return None,
    })
}

/// A type parameter stands for its constraint.
fn variants(solver: &Solver<'_>, ty: Type) -> Vec<Type> {
    solver.variants(&solver.base_constraint_or_self(ty)).to_vec()
}

pub(crate) fn is_standard_instance(solver: &Solver<'_>, ty: Type, name: &str) -> Answer {
    if ty.is_never() {
        return Answer::Unknown;
    }
    Answer::all(variants(solver, ty).into_iter().map(|it| is_instance(solver, it, name, DeclFlags::STANDARD_LIBRARY)))
}

/// Searches `ty`, the members of an intersection, and all that they extend, for a declaration with `flags`.
fn is_instance(solver: &Solver<'_>, ty: Type, sort: &str, flags: DeclFlags) -> Answer {
    let mut answer = Answer::No;
    let mut seen = FxHashSet::default();
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        let decl = solver.instance_decl(ty);
        let is_match = match (sort, solver.kind(ty)) {
            ("array", Kind::Array { .. } | Kind::EvolvingArray(_)) | ("array" | "tuple", Kind::Tuple { .. }) => true,
            _ => decl.is_some_and(|decl| solver.name(decl) == sort && solver.decl_flags(decl).contains(flags)),
        };
        if is_match {
            return Answer::Yes;
        } else if ty.is_any_like() {
            answer = Answer::Unknown;
        } else if ty.is(Tags::INTERSECTION) {
            pending.extend(solver.constituents(ty));
        } else if decl.is_none_or(|decl| seen.insert(decl)) {
            pending.extend(solver.bases(ty));
        }
    }
    answer
}
