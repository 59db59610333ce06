//! One file of a snapshot, and the ways into its expressions.

use std::cmp::Reverse;
use std::sync::Arc;

use strait_db::Program;
use strait_hir::{Anchor, Node, UnitId, node_at, node_covering, units_of, units_with_code};
use strait_project::{Database, Target, is_generated, survey};
use strait_syntax::{Dialect, DirectiveKind, Survey, TextRange, TextSize};

use crate::body::{Body, Lend};
use crate::catalog::{Errors, Treatment};
use crate::source::source_of;
use crate::threads::Workload;
use crate::trial::Stages;
use crate::{Expression, Location, NarrowedType, Profile, Settings, Source, Span, Type};

/// A file, for the length of one [`Snapshot::analyze`](crate::Snapshot::analyze).
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub(crate) db: &'a Database,
    pub(crate) file: strait_db::File,
    pub(crate) treatment: Treatment,
    pub(crate) settings: &'a Settings,
    pub(crate) profile: Profile,
    pub(crate) workload: Workload,
    pub(crate) typed_bodies: &'a dyn Lend,
    pub(crate) target: &'a Arc<Target>,
    pub(crate) stages: &'a Arc<Stages>,
}

impl<'a> File<'a> {
    /// Its path and text.
    pub fn source(self) -> &'a Source {
        source_of(self.db, self.file)
    }

    /// The settings of its project, and its nearest `strait.json`.
    pub fn settings(self) -> &'a Settings {
        self.settings
    }

    /// The profile that answers are given under.
    pub fn profile(self) -> Profile {
        self.profile
    }

    /// Whether it has anything that runs: it is neither a declaration file nor JSON.
    pub fn has_code(self) -> bool {
        !self.parse().dialect().is_declaration() && !self.is_json()
    }

    /// Whether its code is JavaScript, by its extension or, in a component, by the `lang` of its scripts.
    pub fn is_javascript(self) -> bool {
        self.parse().dialect().is_javascript()
    }

    /// Whether [`File::diagnostics`] includes type errors. It does not for declaration files, JSON, a file with
    /// `@ts-nocheck`, JavaScript with neither `checkJs` nor `@ts-check`, components, and what the config above a
    /// file leaves out. Their expressions still have types.
    pub fn is_type_checked(self) -> bool {
        let requested = self.parse().directives().iter().rev().find_map(|directive| match directive.kind {
            DirectiveKind::TsCheck => Some(true),
            DirectiveKind::TsNoCheck => Some(false),
            _ => None,
        });
        let by_default = || self.parse().dialect() != Dialect::Js || Program::get(self.db).options(self.db).check_js;
        self.has_code() && self.treatment.errors == Errors::All && requested.unwrap_or_else(by_default)
    }

    /// Whether the lint rules pass it over: it is minified or generated, and was neither loaded by its own path nor
    /// opened.
    pub fn is_skipped(self) -> bool {
        !self.treatment.is_named && self.has_code() && is_generated(self.file.path(self.db), self.file.text(self.db))
    }

    /// Whether its project has `strictNullChecks`. Without it, no type tells whether a value can be absent.
    pub fn has_strict_null_checks(self) -> bool {
        Program::get(self.db).options(self.db).strict_null_checks
    }

    /// Every read of a variable or of a property `a.b`, in the order of the text.
    pub fn reads(self) -> Vec<Expression<'a>> {
        let reads_of = |body: Body<'a>| body.typed(|it| it.reads()).into_iter().map(move |id| body.expression(id));
        in_text_order(self.bodies().filter(|body| !body.unit.exprs.is_empty()).flat_map(reads_of).collect())
    }

    /// Every expression, in the order of the text, and each before those inside it.
    pub fn expressions(self) -> Vec<Expression<'a>> {
        // Reversed, so that of two with one span the outer comes first.
        in_text_order(self.bodies().flat_map(|body| body.expressions().rev()).collect())
    }

    /// The innermost expression at an offset. On the `b` of `a.b` that is `a.b`. The end of a name counts as on it.
    pub fn expression_at(self, offset: usize) -> Option<Expression<'a>> {
        match self.node_at(offset)? {
            (body, Node::Expr(id)) => Some(body.expression(id)),
            _ => None,
        }
    }

    /// The innermost expression that contains a span.
    pub fn expression_covering(self, span: Span) -> Option<Expression<'a>> {
        let range = (span.start <= span.end).then_some((self.offset(span.start)?, self.offset(span.end)?))?;
        let (unit, node) = node_covering(self.db, self.file, TextRange::new(range.0, range.1))?;
        self.body(unit).expression_around(node)
    }

    /// The name or expression at an offset, with its type. Unlike [`File::expression_at`], it also answers for the
    /// names that declarations introduce.
    pub fn type_at(self, offset: usize) -> Option<(Location, NarrowedType)> {
        match self.node_at(offset)? {
            (body, Node::Expr(id)) => Some((body.expression(id).location(), body.expression(id).narrowed_type())),
            (body, node @ (Node::Pat(_) | Node::Function(_) | Node::Member(_))) => {
                let name = Some(body.locate(Anchor::Name(node))).filter(|it| it.span.contains(Span::empty(offset)))?;
                let ty = body.typed(|typed| Some(Type::of(typed, Some(typed.type_of(node)?))))?;
                Some((name, NarrowedType { declared: ty.clone(), current: ty, promotions: Vec::new() }))
            }
            _ => None,
        }
    }

    /// Where the variable, property or type that is named at an offset is declared. Imports are followed.
    pub fn definitions_at(self, offset: usize) -> Vec<Location> {
        let Some((body, node)) = self.node_at(offset) else { return Vec::new() };
        let places = body.typed(|typed| typed.definitions(node));
        places.into_iter().map(|(unit, anchor)| Location::of(self.db, unit, anchor)).collect()
    }

    fn node_at(self, offset: usize) -> Option<(Body<'a>, Node)> {
        let (unit, node) = node_at(self.db, self.file, self.offset(offset)?)?;
        Some((self.body(unit), node))
    }

    fn offset(self, offset: usize) -> Option<TextSize> {
        TextSize::try_from(offset).ok().filter(|_| offset <= self.file.text(self.db).len())
    }

    pub(crate) fn parse(self) -> &'a Survey {
        survey(self.db, self.file)
    }

    pub(crate) fn is_json(self) -> bool {
        self.file.path(self.db).extension().is_some_and(|extension| extension == "json")
    }

    pub(crate) fn units_with_code(self) -> &'a [UnitId] {
        units_with_code(self.db, self.file)
    }

    pub(crate) fn body(self, unit: UnitId) -> Body<'a> {
        Body::new(self.db, unit, self.typed_bodies)
    }

    pub(crate) fn bodies(self) -> impl Iterator<Item = Body<'a>> {
        units_of(self.db, self.file).iter().map(move |&unit| self.body(unit))
    }
}

fn in_text_order(mut expressions: Vec<Expression<'_>>) -> Vec<Expression<'_>> {
    expressions.sort_by_cached_key(|expression| {
        let span = expression.span();
        (span.start, Reverse(span.end))
    });
    expressions
}
