//! A Markdown page, as sections that are each a project.

use std::path::PathBuf;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Parser, Tag};

use crate::Line;

pub struct Page {
    pub path: PathBuf,
    pub text: String,
    pub sections: Vec<Section>,
}

/// A heading and the programs below it.
#[derive(Clone)]
pub struct Section {
    /// Such as `narrowing/typeof.md`.
    pub page: String,
    pub heading: String,
    /// The heading's line in the page, from one.
    pub line: usize,
    /// Members of `compilerOptions`, besides the common ones.
    pub options: Vec<String>,
    pub profiles: Profiles,
    pub sources: Vec<Source>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Profiles {
    Default,
    Both,
}

/// A fenced block.
#[derive(Clone)]
pub struct Source {
    pub name: String,
    /// The line of the page on which the code begins, from one.
    pub first_line: usize,
    pub lines: Vec<Line>,
}

impl Page {
    pub(crate) fn parse(path: PathBuf, name: String, text: String) -> Page {
        // What stands under the title holds for every section.
        let mut title = Section {
            page: name,
            heading: String::new(),
            line: 1,
            options: Vec::new(),
            profiles: Profiles::Default,
            sources: Vec::new(),
        };
        let mut sections: Vec<Section> = Vec::new();
        for (event, range) in Parser::new(&text).into_offset_iter() {
            let Event::Start(tag) = event else { continue };
            let (line, written) = (text[..range.start].matches('\n').count() + 1, &text[range]);
            let current = sections.last_mut().unwrap_or(&mut title);
            let outcome = match tag {
                Tag::Heading { level, .. } if level != HeadingLevel::H1 => {
                    let heading = written.trim_start_matches('#').trim().into();
                    sections.push(Section { heading, line, ..title.clone() });
                    Ok(())
                }
                Tag::Paragraph => written.lines().try_for_each(|line| current.read_setting(line)),
                Tag::CodeBlock(CodeBlockKind::Fenced(info)) => current.add_source(&info, written, line),
                _ => Ok(()),
            };
            outcome.unwrap_or_else(|problem| panic!("{}:{line}: {problem}", title.page));
        }
        if let Some(empty) = sections.iter().find(|section| section.sources.len() == title.sources.len()) {
            panic!("{empty} has no program");
        }
        assert!(!sections.is_empty(), "{} has no section", title.page);
        Page { path, text, sections }
    }
}

impl Section {
    /// What a filter is matched against.
    pub fn name(&self) -> String {
        format!("{} {}", self.page, self.heading)
    }

    fn read_setting(&mut self, line: &str) -> Result<(), String> {
        match line.split_once(": ") {
            Some(("Options", options)) => self.options.push(options.trim_matches('`').into()),
            Some(("Profiles", "both")) => self.profiles = Profiles::Both,
            Some(("Profiles", other)) => return Err(format!("`Profiles:` takes `both`, and not `{other}`")),
            _ => {}
        }
        Ok(())
    }

    fn add_source(&mut self, info: &str, block: &str, fence_line: usize) -> Result<(), String> {
        let name = match info.split_whitespace().collect::<Vec<_>>()[..] {
            [language @ ("ts" | "tsx" | "js" | "jsx")] => format!("main.{language}"),
            ["ts" | "tsx" | "js" | "jsx" | "json", name] => name.into(),
            _ => return Err(format!("`{info}` is not a language with an optional file name")),
        };
        if self.sources.iter().any(|source| source.name == name) {
            return Err(format!("the section already has a file {name}"));
        }
        let mut lines: Vec<Line> = block.lines().skip(1).map(Line::parse).collect();
        lines.pop().filter(|last| last.code.starts_with("```")).ok_or("the block is indented, or is not closed")?;
        self.sources.push(Source { name, first_line: fence_line + 1, lines });
        Ok(())
    }
}

impl std::fmt::Display for Section {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "test_data/spec/{}:{}: {}", self.page, self.line, self.heading)
    }
}

impl Source {
    /// The program without its marks.
    pub fn code(&self) -> String {
        self.lines.iter().flat_map(|line| [&line.code, "\n"]).collect()
    }
}
