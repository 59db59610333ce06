//! What a file asks of the loader, with no positions in it. While this stays equal, an edit changes only text.

use strait_db::{JsxMode, Options};
use strait_syntax::{DirectiveKind, ModuleReference, Parse, ReferenceKind, ResolutionMode, Survey};

use crate::resolve::Mode;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Request {
    File(Box<str>),
    Types(Box<str>, Usage),
    Library(Box<str>),
    Module(Box<str>, Usage),
    /// `declare module "x"` in a module. It brings no file into the program.
    Augmentation(Box<str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Declaration,
    ImportCall,
    Fixed(Mode),
}

/// In the order in which tsc follows them: directives by kind, the JSX runtime, declarations, and then the imports
/// inside expressions, types and comments.
pub(crate) fn requests(parse: &Parse, options: &Options) -> Vec<Request> {
    let mut requests: Vec<_> = parse.directives().iter().filter_map(|it| directive_request(&it.kind)).collect();
    requests.sort_by_key(|request| !matches!(request, Request::File(_)));
    requests.extend(jsx_runtime(parse, options).map(|runtime| Request::Module(runtime, Usage::Declaration)));

    let mut references: Vec<_> = parse.module_references().iter().collect();
    references.sort_by_cached_key(|reference| !is_declaration(parse, reference));
    requests.extend(references.iter().map(|it| Request::Module(it.specifier.clone(), usage(it))));

    if parse.has_module_syntax() || (options.force_modules && !parse.dialect().is_declaration()) {
        requests.extend(parse.ambient_modules().iter().map(|module| Request::Augmentation(module.name.clone())));
    }
    requests
}

/// Whether a specifier among a file's requests is there only because the file might have had JSX.
pub(crate) fn is_implicit_import(survey: &Survey, specifier: &str) -> bool {
    !survey.has_jsx() && survey.module_references().iter().all(|reference| *reference.specifier != *specifier)
}

fn directive_request(directive: &DirectiveKind) -> Option<Request> {
    match directive {
        DirectiveKind::ReferencePath(path) => Some(Request::File(path.clone())),
        DirectiveKind::ReferenceTypes(name, mode) => {
            Some(Request::Types(name.clone(), mode.map_or(Usage::Declaration, fixed)))
        }
        DirectiveKind::ReferenceLib(name) => Some(Request::Library(name.clone())),
        _ => None,
    }
}

/// Files without JSX import the runtime too, as they do in tsc: it may declare globals.
fn jsx_runtime(parse: &Parse, options: &Options) -> Option<Box<str>> {
    if parse.dialect().is_declaration() {
        return None;
    }
    let (mut import_source, mut is_automatic) = (None, None);
    for directive in parse.directives() {
        match &directive.kind {
            DirectiveKind::JsxImportSource(source) => import_source = Some(source),
            DirectiveKind::JsxRuntime(runtime) => is_automatic = Some(&**runtime != "classic"),
            _ => {}
        }
    }
    let configured = match &options.jsx {
        JsxMode::Automatic { runtime } => Some(&**runtime),
        JsxMode::Classic { .. } => None,
    };
    if !is_automatic.unwrap_or(configured.is_some() || import_source.is_some()) {
        return None;
    }
    let (default_source, entry) = configured.and_then(|it| it.rsplit_once('/')).unwrap_or(("react", "jsx-runtime"));
    Some(format!("{}/{entry}", import_source.map_or(default_source, |source| source)).into())
}

fn is_declaration(parse: &Parse, reference: &ModuleReference) -> bool {
    let is_in_comment = || parse.syntax().covering_element(reference.range).kind().is_trivia();
    match reference.kind {
        ReferenceKind::DynamicImport | ReferenceKind::ImportType | ReferenceKind::Require => false,
        ReferenceKind::Import => !(parse.dialect().is_javascript() && is_in_comment()),
        ReferenceKind::SideEffectImport | ReferenceKind::Export | ReferenceKind::ImportEquals => true,
    }
}

fn usage(reference: &ModuleReference) -> Usage {
    match (reference.kind, reference.mode_attribute) {
        (ReferenceKind::DynamicImport, None) => Usage::ImportCall,
        _ => reference.mode().map_or(Usage::Declaration, fixed),
    }
}

fn fixed(mode: ResolutionMode) -> Usage {
    Usage::Fixed(match mode {
        ResolutionMode::Import => Mode::Import,
        ResolutionMode::Require => Mode::Require,
    })
}
