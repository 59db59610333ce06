//! The result of parsing a file.

use std::sync::Arc;

use rowan::{GreenNode, GreenToken};

use crate::{
    AstNode, Dialect, MAX_FILE_SIZE, Refusal, Sections, Subtree, Survey, SyntaxKind, SyntaxNode, ast, grammar,
    outline::Outline,
    parser::{Context, Parser, Source},
    remarks::Remarks,
    reparse::{self, Earlier, Island, Stride},
};

pub fn parse(text: &str, dialect: Dialect) -> Parse {
    parse_with(text, dialect, Reading::Afresh)
}

/// Parses a declaration file, but leaves all after the name of each declaration to [`Excerpt::complete`](crate::Excerpt).
pub fn parse_outline(text: &str) -> Parse {
    parse_with(text, Dialect::Dts, Reading::Outline)
}

pub(crate) enum Reading<'t> {
    Afresh,
    Outline,
    After(Earlier<'t>),
    /// The text is a component's, with all but its scripts blanked out.
    Component(Sections),
}

pub(crate) fn parse_with<'t>(text: &'t str, dialect: Dialect, reading: Reading<'t>) -> Parse {
    if text.len() > MAX_FILE_SIZE {
        return refuse("", dialect, Refusal::TooLarge, None);
    }
    let outline = matches!(reading, Reading::Outline).then_some(Outline::START);
    let read = |context, earlier| {
        let mut p = Parser::new(text, text.len(), Source::File(dialect), context);
        (p.outline, p.earlier) = (outline, earlier);
        grammar::source_file(&mut p);
        p
    };
    let (mut p, sections) = match reading {
        Reading::Afresh | Reading::Outline => (read(Context::empty(), None), None),
        Reading::After(earlier) => (read(Context::empty(), Some(earlier)), None),
        Reading::Component(sections) => (read(Context::AWAIT, None), Some(Box::new(sections))),
    };
    if let Some(earlier) = p.earlier.take() {
        p.remarks.carry_over(&earlier);
        p.islands.extend(earlier.carried(&earlier.parse.0.seams.islands));
    }
    // `await (x)` is a call in a script, and only the end of the file tells whether it is one.
    if p.saw_top_level_await_name {
        if !p.remarks.module_syntax.is_empty() {
            p = read(Context::AWAIT, None);
        }
        p.strides.clear();
    }
    if let Some(refusal) = p.refusal {
        return refuse(text, dialect, refusal, sections);
    }
    let root = p.take_root(SyntaxKind::SOURCE_FILE);
    let mut remarks = std::mem::take(&mut p.remarks);
    let seams = Seams { islands: std::mem::take(&mut p.islands), strides: std::mem::take(&mut p.strides) };
    remarks.sort();
    let data = ParseData::new(root, dialect, remarks, seams, None, sections);
    Parse(Arc::new(ParseData { is_outline: outline.is_some(), ..data }))
}

fn refuse(text: &str, dialect: Dialect, refusal: Refusal, sections: Option<Box<Sections>>) -> Parse {
    let token = (!text.is_empty()).then(|| GreenToken::new(SyntaxKind::UNKNOWN.into(), text).into());
    let root = GreenNode::new(SyntaxKind::SOURCE_FILE.into(), token);
    Parse(Arc::new(ParseData::new(root, dialect, Remarks::default(), Seams::default(), Some(refusal), sections)))
}

/// A file's tree, and what was noted on the way. Cloning is cheap.
///
/// Keep it alive longer than the nodes taken from it, for the reason that [`Subtree`] gives.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parse(pub(crate) Arc<ParseData>);

#[derive(Debug)]
pub(crate) struct ParseData {
    pub(crate) root: Subtree,
    survey: Arc<Survey>,
    pub(crate) seams: Seams,
    is_outline: bool,
}

/// Where the next parse can take over parts of this one.
#[derive(Debug, Default)]
pub(crate) struct Seams {
    pub(crate) islands: Vec<Island>,
    /// In the order of the text.
    pub(crate) strides: Vec<Stride>,
}

impl ParseData {
    fn new(
        root: GreenNode,
        dialect: Dialect,
        remarks: Remarks,
        seams: Seams,
        refusal: Option<Refusal>,
        sections: Option<Box<Sections>>,
    ) -> Self {
        let root = Subtree::from(root);
        let survey = Arc::new(Survey::new(&root, dialect, remarks, refusal, sections));
        ParseData { root, survey, seams, is_outline: false }
    }
}

/// The seams only make the next parse faster, so they are not compared.
impl PartialEq for ParseData {
    fn eq(&self, other: &ParseData) -> bool {
        (&self.root, &self.survey) == (&other.root, &other.survey)
    }
}

impl Eq for ParseData {}

impl std::ops::Deref for Parse {
    type Target = Survey;

    fn deref(&self) -> &Survey {
        &self.0.survey
    }
}

impl Parse {
    pub(crate) fn new(root: GreenNode, dialect: Dialect, remarks: Remarks, seams: Seams) -> Parse {
        Parse(Arc::new(ParseData::new(root, dialect, remarks, seams, None, None)))
    }

    pub fn green(&self) -> &GreenNode {
        self.0.root.green()
    }

    pub fn syntax(&self) -> SyntaxNode {
        self.0.root.syntax()
    }

    pub fn tree(&self) -> ast::SourceFile {
        ast::SourceFile::cast(self.syntax()).expect("the root is a source file")
    }

    pub fn survey(&self) -> &Arc<Survey> {
        &self.0.survey
    }

    /// Whether its nodes need an [`Excerpt`](crate::Excerpt) of the text.
    pub fn is_outline(&self) -> bool {
        self.0.is_outline
    }

    /// The parse of `new_text`, given that `self` is that of `old_text`.
    ///
    /// It equals a fresh parse. After an edit inside a block, it shares all nodes outside that block,
    /// and after another edit the top-level statements away from it.
    pub fn reparse(&self, old_text: &str, new_text: &str) -> Parse {
        match self.sections() {
            Some(sections) => crate::parse_component(new_text, sections.framework),
            None => reparse::reparse(self, old_text, new_text),
        }
    }
}
