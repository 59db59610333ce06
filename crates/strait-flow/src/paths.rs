//! Paths: the places that a test or a write can say something about.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::FxBuildHasher;
use strait_hir::{BinaryOp, Ident};
use strait_hir::{BindingId, Body, Decl, DeclaratorKind, Expr, ExprId, FunctionId, Literal, Name, Node, PatId, Unit};

pub type PathId = Idx<Path>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Path {
    Local(BindingId),
    /// A variable declared outside the unit.
    Free(Name),
    This,
    Super,
    ImportMeta,
    /// The value that a pattern takes apart, which a test of one of its names narrows.
    Destructured(PatId),
    /// Likewise the arguments of a callback, as a whole.
    Arguments(FunctionId),
    Member(PathId, Segment),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Segment {
    Name(Name),
    /// An element whose key is the value of another path.
    Key(PathId),
}

#[derive(Debug, Default)]
pub struct Paths {
    arena: Arena<Path>,
    ids: HashTable<PathId>,
    of_expr: Vec<Option<PathId>>,
    first_uses: ArenaMap<PathId, ExprId>,
}

/// The table of ids follows from the arena.
impl PartialEq for Paths {
    fn eq(&self, other: &Paths) -> bool {
        (&self.arena, &self.of_expr, &self.first_uses) == (&other.arena, &other.of_expr, &other.first_uses)
    }
}

impl Eq for Paths {}

impl Paths {
    pub(crate) fn of_unit(unit: &Unit, outer_key: &dyn Fn(ExprId) -> Option<Name>) -> Paths {
        let mut paths = Paths { of_expr: Vec::with_capacity(unit.exprs.len()), ..Paths::default() };
        for (id, expr) in unit.exprs.iter() {
            let path = paths.path_for(unit, expr, outer_key);
            paths.of_expr.push(path);
            if let Some(path) = path {
                paths.first_uses.entry(path).or_insert(id);
            }
        }
        paths
    }

    fn path_for(&mut self, unit: &Unit, expr: &Expr, outer_key: &dyn Fn(ExprId) -> Option<Name>) -> Option<PathId> {
        let path = match *expr {
            Expr::Ident(Ident { binding: Some(binding), .. }) => Path::Local(binding),
            Expr::Ident(Ident { name, .. }) => Path::Free(name),
            Expr::This => Path::This,
            Expr::Super => Path::Super,
            Expr::ImportMeta => Path::ImportMeta,
            Expr::Property { object, name, .. } => {
                Path::Member(self.of(without_doc_cast(unit, object))?, Segment::Name(name))
            }
            Expr::Element { object, index, .. } => {
                let object = self.of(object)?;
                let key = constant_key(unit, index).or_else(|| outer_key(index));
                Path::Member(object, key.map(Segment::Name).or_else(|| self.of(index).map(Segment::Key))?)
            }
            Expr::NonNull { value: same, .. } | Expr::Satisfies { value: same, .. } => return self.of(same),
            Expr::Assign { target: same, .. } | Expr::Binary { op: BinaryOp::Comma, right: same, .. } => {
                return self.of(same);
            }
            _ => return None,
        };
        Some(self.intern(path))
    }

    pub(crate) fn intern(&mut self, path: Path) -> PathId {
        self.find(path).unwrap_or_else(|| {
            let (id, arena) = (self.arena.alloc(path), &self.arena);
            self.ids.insert_unique(FxBuildHasher.hash_one(path), id, |&id| FxBuildHasher.hash_one(arena[id]));
            id
        })
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.arena.shrink_to_fit();
        self.first_uses.shrink_to_fit();
    }

    /// The path whose value an expression has. An assignment has that of its target.
    pub fn of(&self, expr: ExprId) -> Option<PathId> {
        self.of_expr.get(u32::from(expr.into_raw()) as usize).copied().flatten()
    }

    /// The first expression that spells a path.
    pub fn first_use(&self, path: PathId) -> Option<ExprId> {
        self.first_uses.get(path).copied()
    }

    /// `None` if the unit never mentions the path.
    pub fn find(&self, path: Path) -> Option<PathId> {
        self.ids.find(FxBuildHasher.hash_one(path), |&id| self.arena[id] == path).copied()
    }

    pub fn get(&self, path: PathId) -> Path {
        self.arena[path]
    }

    pub fn parent(&self, path: PathId) -> Option<PathId> {
        match self.get(path) {
            Path::Member(parent, _) => Some(parent),
            _ => None,
        }
    }

    /// The path itself, and then each that it is a member of.
    pub fn with_prefixes(&self, path: PathId) -> impl Iterator<Item = PathId> {
        std::iter::successors(Some(path), |&path| self.parent(path))
    }

    pub fn root(&self, path: PathId) -> Path {
        self.get(self.with_prefixes(path).last().unwrap_or(path))
    }

    pub fn is_within(&self, path: PathId, prefix: PathId) -> bool {
        self.with_prefixes(path).any(|own| own == prefix)
    }
}

/// The key that an index spells out, directly or as a local constant.
fn constant_key(unit: &Unit, index: ExprId) -> Option<Name> {
    let spelled = |expr: ExprId| if let Expr::Literal(literal) = unit[expr] { literal_key(literal) } else { None };
    spelled(index).or_else(|| spelled(constant_value(unit, index)?))
}

/// To what is read from it, a JSDoc cast is only a pair of parentheses.
pub fn without_doc_cast(unit: &Unit, expr: ExprId) -> ExprId {
    match unit[expr] {
        Expr::Cast { value, .. } if unit.is_javascript => value,
        _ => expr,
    }
}

/// The property that a literal names as an index.
pub fn literal_key(literal: Literal) -> Option<Name> {
    match literal {
        Literal::String(text) => Some(text),
        Literal::Number(bits) => Some(f64::from_bits(bits).to_string().as_str().into()),
        _ => None,
    }
}

/// The initialiser of the constant, with no annotation, that an identifier names.
pub fn constant_value(unit: &Unit, expr: ExprId) -> Option<ExprId> {
    let Node::Declarator(declarator) = unit.parent(declaring_pattern(unit, expr)?.into())? else { return None };
    let declarator = &unit[declarator];
    declarator.init.filter(|_| declarator.kind == DeclaratorKind::Const && declarator.ty.is_none())
}

/// The name, in a declaration, of the local variable that an identifier reads.
pub fn declaring_pattern(unit: &Unit, expr: ExprId) -> Option<PatId> {
    let Expr::Ident(ident) = unit[expr] else { return None };
    unit[ident.binding?].decls.iter().find_map(|decl| match decl {
        Decl::Variable(pat) => Some(*pat),
        _ => None,
    })
}

/// Whether a function may get its parameters from one tuple: it has several, and a body.
pub(crate) fn has_related_parameters(unit: &Unit, function: FunctionId) -> bool {
    let function = &unit[function];
    function.params.len() > 1
        && function.body != Body::None
        && function.params.iter().all(|&param| unit[param].ty.is_none())
}
