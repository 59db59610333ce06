//! Which value at a place fits the message.

use strait_hir::{
    Anchor, BinaryOp, CallKind, Chain, Expr, ExprId, ForEachKind, JsxTag, Literal, Name, Node, Pat, StmtKind, Unit,
};
use strait_trace::{Failure, Symptom};

use crate::body::Body;
use crate::{File, Location, Span};

/// What a library was handed is more likely at fault if it is a first argument.
const DOUBT_PER_ARGUMENT: u32 = 2;
/// Without a message, a member that is called is less likely at fault than its object.
const DOUBT_OF_CALLEE: u32 = 12;

/// A frame's place in a file.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) line: Span,
    pub(super) offset: Option<usize>,
    pub(super) is_mapped: bool,
}

/// An expression, or a pattern for the value that it takes apart.
pub(super) struct Suspect<'a> {
    pub(super) body: Body<'a>,
    pub(super) node: Node,
    pub(super) doubt: u32,
}

impl<'a> Suspect<'a> {
    pub(super) fn of(body: Body<'a>, node: Node) -> Suspect<'a> {
        Suspect { body, node, doubt: 0 }
    }

    pub(super) fn location(&self) -> Location {
        self.body.locate(Anchor::Whole(self.node))
    }
}

/// Something that throws if `value` is absent.
struct Use {
    kind: UseKind,
    value: Node,
    /// All of it, and the part that V8 points at.
    whole: Node,
    mark: Anchor,
}

enum UseKind {
    /// `None` for a key that is computed.
    Member(Option<Name>),
    Call,
    Iteration,
    Destructuring(Vec<Name>),
    Variable,
    Argument,
    Operand,
}

/// The values on a line whose use can give the symptom. A column leaves only the nearest.
pub(super) fn at<'a>(file: File<'a>, point: Point, symptom: Option<&Symptom>) -> Vec<Suspect<'a>> {
    let mut found = Vec::new();
    for body in bodies_at(file, point) {
        let map = strait_hir::source_map(body.db, body.id);
        for used in body.unit.nodes().flat_map(|node| uses_by(body.unit, node)) {
            let [whole, mark, value] =
                [Anchor::Whole(used.whole), used.mark, Anchor::Whole(used.value)].map(|it| Span::of(map.range_of(it)));
            // Other engines, and source maps, may point at the start of the whole.
            let is_here =
                [mark.start, whole.start, value.start].iter().any(|&start| point.line.contains(Span::empty(start)))
                    || matches!(used.kind, UseKind::Destructuring(_)) && whole.touches(point.line);
            let Some(looseness) = is_here.then(|| fit(body.unit, &used, symptom, point)).flatten() else { continue };
            let distance = point.offset.map_or((0, 0), |offset| match Span::empty(offset) {
                here if mark.contains(here) && offset < mark.end => (0, mark.end - mark.start),
                here if whole.contains(here) || value.contains(here) => (1, offset.abs_diff(mark.start)),
                _ => (2, offset.abs_diff(mark.start)),
            });
            // What fits any message proves nothing unless the column is on it.
            if looseness == Looseness::Exact || distance.0 < 2 {
                let doubt = if symptom.is_none() && matches!(used.kind, UseKind::Call) { DOUBT_OF_CALLEE } else { 0 };
                found.push((
                    (distance.0.max(1), looseness, distance),
                    value,
                    Suspect { body, node: used.value, doubt },
                ));
            }
        }
    }
    let best = found.iter().map(|it| it.0).min();
    found.retain(|it| Some(it.0) == best);
    found.sort_by_key(|it| it.1);
    found.dedup_by_key(|it| it.1);
    found.into_iter().map(|it| it.2).collect()
}

/// The arguments of the call that led into a library. A native frame may also be the use itself, as in `[...a]`.
pub(super) fn handed_over<'a>(file: File<'a>, point: Point, symptom: Option<&Symptom>) -> Vec<Suspect<'a>> {
    let Some((body, call)) = call_at(file, point) else { return at(file, point, symptom) };
    let handed = match &body.unit[call] {
        Expr::Call(call) if call.args.is_empty() => match body.unit[call.callee] {
            Expr::Property { object, .. } => vec![object],
            _ => Vec::new(),
        },
        Expr::Call(call) => call.args.to_vec(),
        _ => Vec::new(),
    };
    let suspect =
        |(argument, index): (ExprId, u32)| Suspect { body, node: argument.into(), doubt: index * DOUBT_PER_ARGUMENT };
    handed.into_iter().zip(0..).map(suspect).collect()
}

/// The call that a frame above the first stands in.
pub(super) fn call_at(file: File<'_>, point: Point) -> Option<(Body<'_>, ExprId)> {
    let mut found = Vec::new();
    for body in bodies_at(file, point) {
        let map = strait_hir::source_map(body.db, body.id);
        for (id, expr) in body.unit.exprs.iter() {
            let Expr::Call(call) = expr else { continue };
            let [whole, name] =
                [Anchor::Whole(id.into()), Anchor::Name(call.callee.into())].map(|it| Span::of(map.range_of(it)));
            // V8 points at the callee's name or at `new`, and other engines at the parenthesis.
            let marks = [name.start, name.end].into_iter().chain((call.kind == CallKind::New).then_some(whole.start));
            let on_line = marks.filter(|&mark| point.line.contains(Span::empty(mark)));
            let distance = on_line.map(|mark| mark.abs_diff(point.offset.unwrap_or(point.line.start))).min();
            found.extend(distance.map(|distance| (distance, body, id)));
        }
    }
    found.into_iter().min_by_key(|it| it.0).map(|(_, body, call)| (body, call))
}

fn bodies_at(file: File<'_>, point: Point) -> impl Iterator<Item = Body<'_>> {
    file.bodies().filter(move |body| {
        let roots = body.unit.root_nodes();
        body.unit.has_code() && roots.into_iter().any(|root| body.locate(Anchor::Whole(root)).span.touches(point.line))
    })
}

fn uses_by(unit: &Unit, node: Node) -> Vec<Use> {
    let of = |kind, value: ExprId, mark| Use { kind, value: value.into(), whole: node, mark };
    let whole = |kind, value: ExprId| of(kind, value, Anchor::Whole(value.into()));
    let apart =
        |kind, value| vec![Use { kind, value, whole: unit.parent(node).unwrap_or(node), mark: Anchor::Whole(node) }];
    match node {
        Node::Expr(id) => match unit[id] {
            Expr::Property { object, name, chain } if chain != Chain::Optional => {
                vec![of(UseKind::Member(Some(name)), object, Anchor::Name(node))]
            }
            Expr::Element { object, index, chain } if chain != Chain::Optional => {
                vec![of(UseKind::Member(written_key(&unit[index])), object, Anchor::Whole(index.into()))]
            }
            Expr::Call(ref call) => {
                let mark = Anchor::Name(call.callee.into());
                let first = call.args.first().map(|&argument| of(UseKind::Argument, argument, mark));
                first.into_iter().chain([of(UseKind::Call, call.callee, mark)]).collect()
            }
            Expr::Jsx(ref jsx) if let JsxTag::Component(tag) = jsx.tag => vec![whole(UseKind::Variable, tag)],
            Expr::Spread(value) | Expr::Yield { value: Some(value), delegates: true } => {
                vec![whole(UseKind::Iteration, value)]
            }
            Expr::Binary { op: BinaryOp::In | BinaryOp::Instanceof, right, .. } => vec![whole(UseKind::Operand, right)],
            Expr::Assign { target, value, .. } => match &unit[target] {
                Expr::Array(_) => vec![whole(UseKind::Iteration, value)],
                Expr::Object(members) => {
                    vec![whole(
                        UseKind::Destructuring(members.iter().filter_map(|&it| unit[it].key.name()).collect()),
                        value,
                    )]
                }
                // V8 points at the `=`.
                &Expr::Property { object, name, .. } => {
                    vec![of(UseKind::Member(Some(name)), object, Anchor::Name(target.into()))]
                }
                &Expr::Element { object, index, .. } => {
                    vec![of(UseKind::Member(written_key(&unit[index])), object, Anchor::Whole(index.into()))]
                }
                _ => Vec::new(),
            },
            Expr::Ident(_) => vec![whole(UseKind::Variable, id)],
            _ => Vec::new(),
        },
        Node::Pat(id) => {
            let value = match unit.parent(node) {
                Some(Node::Declarator(declarator))
                    if unit[declarator].kind != strait_hir::DeclaratorKind::Parameter =>
                {
                    unit[declarator].init.map_or(node, Node::Expr)
                }
                _ => node,
            };
            match &unit[id] {
                Pat::Object(elements) => {
                    apart(UseKind::Destructuring(elements.iter().filter_map(|it| it.key.name()).collect()), value)
                }
                Pat::Array(_) => apart(UseKind::Iteration, value),
                _ => Vec::new(),
            }
        }
        Node::Stmt(id) => match unit[id].kind {
            StmtKind::ForEach { kind: ForEachKind::Of | ForEachKind::AwaitOf, source, .. } => {
                vec![Use { whole: source.into(), ..whole(UseKind::Iteration, source) }]
            }
            _ => Vec::new(),
        },
        Node::Class(id) => Vec::from_iter(unit[id].extends.map(|base| whole(UseKind::Operand, base))),
        _ => Vec::new(),
    }
}

fn written_key(index: &Expr) -> Option<Name> {
    match *index {
        Expr::Literal(Literal::String(text)) => Some(text),
        Expr::Literal(Literal::Number(bits)) => Some(Name::from(f64::from_bits(bits).to_string().as_str())),
        _ => None,
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Looseness {
    /// The names in the message are those in the code.
    Exact,
    /// The code does not spell them, or a compiler may have changed them.
    Possible,
}

/// `None` if the use cannot give the symptom.
fn fit(unit: &Unit, used: &Use, symptom: Option<&Symptom>, point: Point) -> Option<Looseness> {
    use Failure as F;
    use Looseness::{Exact, Possible};
    let Some(symptom) = symptom else {
        return match used.kind {
            UseKind::Argument => None,
            UseKind::Variable => point.offset.map(|_| Exact).filter(|_| !is_callee(unit, used.value)),
            _ => Some(Exact),
        };
    };
    let key = symptom.key.as_deref();
    let by_key = match (&used.kind, symptom.failure) {
        (UseKind::Member(None), F::Read | F::Write | F::Access) => Possible,
        (UseKind::Member(Some(name)), F::Read | F::Write | F::Access) if key.is_none_or(|key| key == name.as_str()) => {
            Exact
        }
        (UseKind::Destructuring(keys), F::Destructuring | F::Read | F::Access)
            if key.is_none_or(|key| keys.iter().any(|name| name.as_str() == key)) =>
        {
            Exact
        }
        (UseKind::Call, F::Call | F::CallOrIteration) | (UseKind::Iteration, F::Iteration) => Exact,
        (UseKind::Variable, F::EarlyUse) | (UseKind::Argument, F::Argument) | (UseKind::Operand, F::Operand) => Exact,
        (UseKind::Iteration, F::CallOrIteration) => return Some(Exact),
        // Compiled for an old target, a loop reads the length, and a pattern an index.
        (UseKind::Iteration, F::Read | F::Access) if key.is_none_or(is_read_by_iteration) => Possible,
        (UseKind::Destructuring(_), F::Argument) => Possible,
        _ => return None,
    };
    // Only a variable is renamed by a compiler, and an import may become a member. In a pattern V8 names the outermost value.
    match (symptom.value.as_deref(), last_name(unit, used.value)) {
        (None, _) => Some(by_key),
        (Some(said), Some((name, _))) if said == name.as_str() => Some(by_key),
        (Some(_), Some((_, Spelling::Member))) if symptom.failure != F::Iteration => None,
        (Some(said), Some((_, Spelling::Variable))) if !point.is_mapped && !is_made_up(said) && key.is_none() => None,
        _ => Some(Possible),
    }
}

fn is_read_by_iteration(key: &str) -> bool {
    matches!(key, "length" | "Symbol(Symbol.iterator)") || key.parse::<u32>().is_ok()
}

/// A runner may map the frames itself, and leave a compiler's or a minifier's name in the message.
fn is_made_up(name: &str) -> bool {
    name.len() <= 2 || name.starts_with('_') || name.ends_with(|last: char| last.is_ascii_digit())
}

fn is_callee(unit: &Unit, node: Node) -> bool {
    matches!(unit.parent(node), Some(Node::Expr(parent)) if matches!(&unit[parent], Expr::Call(call) if Node::Expr(call.callee) == node))
}

enum Spelling {
    Variable,
    Member,
}

fn last_name(unit: &Unit, node: Node) -> Option<(Name, Spelling)> {
    let Node::Expr(mut id) = node else { return None };
    while let Expr::NonNull { value, .. } | Expr::Cast { value, .. } | Expr::Satisfies { value, .. } = unit[id] {
        id = value;
    }
    match unit[id] {
        Expr::Ident(ident) => Some((ident.name, Spelling::Variable)),
        Expr::Property { name, .. } => Some((name, Spelling::Member)),
        _ => None,
    }
}
