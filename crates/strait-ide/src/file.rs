//! One file of a snapshot, and the ways into its expressions.

use strait_db::Program;
use strait_hir::{UnitId, units_of};
use strait_project::{Database, parse};
use strait_syntax::{Dialect, DirectiveKind, Parse};

use crate::body::{Body, Inspect};
use crate::source::source_of;
use crate::{Expression, Profile, Settings, Source};

/// A file, for the length of one [`Snapshot::analyze`](crate::Snapshot::analyze).
#[derive(Clone, Copy)]
pub struct File<'a> {
    pub(crate) db: &'a Database,
    pub(crate) file: strait_db::File,
    pub(crate) settings: &'a Settings,
    pub(crate) profile: Profile,
    pub(crate) threads: Threads,
    pub(crate) inspectors: &'a dyn Inspect,
}

/// Where a file's units may be checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Threads {
    Current,
    Pool,
}

impl<'a> File<'a> {
    /// Its path and text.
    pub fn source(self) -> &'a Source {
        source_of(self.db, self.file)
    }

    /// The settings of its project.
    pub fn settings(self) -> &'a Settings {
        self.settings
    }

    /// The profile that answers are given under.
    pub fn profile(self) -> Profile {
        self.profile
    }

    /// Whether [`File::diagnostics`] includes type errors. It does not for declaration files, JSON, a file with
    /// `@ts-nocheck`, and JavaScript with neither `checkJs` nor `@ts-check`. Their expressions still have types.
    pub fn is_type_checked(self) -> bool {
        let requested = self.parse().directives().iter().rev().find_map(|directive| match directive.kind {
            DirectiveKind::TsCheck => Some(true),
            DirectiveKind::TsNoCheck => Some(false),
            _ => None,
        });
        let by_default = || self.parse().dialect() != Dialect::Js || Program::get(self.db).options(self.db).check_js;
        self.has_code() && requested.unwrap_or_else(by_default)
    }

    /// Every read of a variable or of a property `a.b`, in the order of the text.
    pub fn reads(self) -> Vec<Expression<'a>> {
        let reads_of = |body: Body<'a>| body.inspect(|it| it.reads()).into_iter().map(move |id| body.expression(id));
        in_text_order(self.bodies().filter(|body| !body.unit.exprs.is_empty()).flat_map(reads_of).collect())
    }

    pub(crate) fn parse(self) -> &'a Parse {
        parse(self.db, self.file)
    }

    pub(crate) fn is_json(self) -> bool {
        self.file.path(self.db).extension().is_some_and(|extension| extension == "json")
    }

    pub(crate) fn has_code(self) -> bool {
        !self.parse().dialect().is_declaration() && !self.is_json()
    }

    pub(crate) fn units(self) -> &'a [UnitId] {
        units_of(self.db, self.file)
    }

    pub(crate) fn body(self, unit: UnitId) -> Body<'a> {
        Body::new(self.db, unit, self.inspectors)
    }

    fn bodies(self) -> impl Iterator<Item = Body<'a>> {
        self.units().iter().map(move |&unit| self.body(unit))
    }
}

fn in_text_order(mut expressions: Vec<Expression<'_>>) -> Vec<Expression<'_>> {
    expressions.sort_by_cached_key(|expression| expression.span());
    expressions
}
