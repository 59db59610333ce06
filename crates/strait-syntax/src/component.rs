//! Single-file components: their scripts, and what their templates do with the scripts' names.
//!
//! All that is not a script is blanked out, byte for byte, and the rest is parsed as one module. So each offset in the
//! tree is the true one, and nothing later has to map positions.

mod astro;
mod code;
mod markup;
mod svelte;
mod vue;

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::Path;

use rowan::TextRange;

use crate::parse::{Reading, parse_with};
use crate::{Dialect, MAX_FILE_SIZE, Parse};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Framework {
    Vue,
    Svelte,
    Astro,
}

impl Framework {
    pub fn of(path: &Path) -> Option<Framework> {
        match path.extension()?.to_str()? {
            "vue" => Some(Framework::Vue),
            "svelte" => Some(Framework::Svelte),
            "astro" => Some(Framework::Astro),
            _ => None,
        }
    }
}

/// What a component has beside the code of its scripts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sections {
    pub framework: Framework,
    /// The script that runs for each instance, and so after the one that runs once, wherever it stands.
    pub instance_script: Option<TextRange>,
    pub template: TemplateNames,
}

/// The names that a template uses. One may be in several sets.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TemplateNames {
    /// The first name of each target of an assignment or a two-way binding.
    pub assigned: BTreeSet<Box<str>>,
    pub element_refs: BTreeSet<Box<str>>,
    pub mentioned: BTreeSet<Box<str>>,
}

#[derive(Default)]
struct Scanned {
    /// In the order of the text.
    scripts: Vec<Script>,
    template: TemplateNames,
}

struct Script {
    content: Range<usize>,
    dialect: Dialect,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Module,
    Instance,
    /// It runs in the browser, apart from the others. It is parsed as a block, to keep its names to itself.
    Client,
}

pub fn parse_component(text: &str, framework: Framework) -> Parse {
    if text.len() > MAX_FILE_SIZE {
        return crate::parse(text, Dialect::Js);
    }
    let Scanned { scripts, template } = match framework {
        Framework::Vue => vue::scan(text),
        Framework::Svelte => svelte::scan(text),
        Framework::Astro => astro::scan(text),
    };
    let has = |dialect: &Dialect| scripts.iter().any(|script| script.dialect == *dialect);
    let dialect = [Dialect::Tsx, Dialect::Ts].into_iter().find(has).unwrap_or(Dialect::Js);
    let instance = scripts.iter().find(|script| script.role == Role::Instance).map(|script| &script.content);
    let instance_script = instance.map(|it| TextRange::new((it.start as u32).into(), (it.end as u32).into()));
    parse_with(
        &blank_around(text, &scripts),
        dialect,
        Reading::Component(Sections { framework, instance_script, template }),
    )
}

/// What is put in place of a tag keeps a comment or an expression from going on into the next script.
fn blank_around(text: &str, scripts: &[Script]) -> String {
    let mut code = String::with_capacity(text.len());
    let pad = |code: &mut String, end: usize| code.extend(std::iter::repeat_n(' ', end.saturating_sub(code.len())));
    for (index, Script { content, role, .. }) in scripts.iter().enumerate() {
        let opener = if *role == Role::Client { "{" } else { "" };
        pad(&mut code, content.start - opener.len());
        code.extend([opener, &text[content.clone()]]);
        code += match role {
            Role::Client => "\n}",
            _ if index + 1 < scripts.len() => "\n;",
            _ => "\n",
        };
    }
    pad(&mut code, text.len());
    // A script that is never closed has no tag to give way.
    code.truncate(text.len());
    code
}

/// `None` for a language that is not read, such as CoffeeScript.
fn dialect_named(language: &str) -> Option<Dialect> {
    match language.rsplit('/').next()?.to_ascii_lowercase().as_str() {
        "" | "js" | "jsx" | "javascript" | "babel" | "module" => Some(Dialect::Js),
        "ts" | "typescript" => Some(Dialect::Ts),
        "tsx" => Some(Dialect::Tsx),
        _ => None,
    }
}
