//! The `strait-ignore` comments of a file: what they hide, and which of them are wrong or idle.

use strait_ide::{Diagnostic, File, IgnoreComment, Location, Settings, Span};

use crate::{Levels, Rule, Selector};

pub(crate) struct Ignores<'a> {
    /// In the order of their lines.
    comments: Vec<Comment>,
    settings: &'a Settings,
}

struct Comment {
    written: IgnoreComment,
    /// The rules whose findings it has hidden.
    hidden: Vec<Rule>,
}

impl<'a> Ignores<'a> {
    pub(crate) fn of(file: File<'a>) -> Ignores<'a> {
        let comments = file.ignore_comments().into_iter().map(|written| Comment { written, hidden: Vec::new() });
        Ignores { comments: comments.collect(), settings: file.settings() }
    }

    /// Ask before any other reason to drop a finding, so that its comment counts as used.
    pub(crate) fn hide(&mut self, rule: Rule, place: Span) -> bool {
        let from = self.comments.partition_point(|comment| comment.written.line.end < place.start);
        let on_line = self.comments[from..].iter_mut().take_while(|comment| comment.written.line.start <= place.start);
        let mut is_hidden = false;
        for comment in on_line.filter(|comment| comment.written.rules.is_empty() || comment.names(rule)) {
            comment.hidden.push(rule);
            is_hidden = true;
        }
        is_hidden
    }

    /// The names that are no rule's, and the comments that have hidden nothing.
    pub(crate) fn into_findings(self, levels: &Levels) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for name in self.comments.iter().flat_map(|comment| &comment.written.rules) {
            if let Err(unknown) = name.text().parse::<Selector>() {
                found.push(Diagnostic::new(name.clone(), "unknown-rule", unknown.to_string()));
            }
        }
        let Some(severity) = levels.severity(Rule::UnusedIgnore, self.settings) else { return found };
        let is_on = |rule| levels.severity(rule, self.settings).is_some();
        for (location, message) in self.comments.iter().flat_map(|comment| comment.idle_parts(is_on)) {
            let mut diagnostic = Diagnostic::new(location.clone(), Rule::UnusedIgnore.name(), message);
            diagnostic.severity = severity;
            found.push(diagnostic);
        }
        found
    }
}

impl Comment {
    fn names(&self, rule: Rule) -> bool {
        self.written.rules.iter().any(|name| name.text().parse().is_ok_and(|it: Selector| it.covers(rule)))
    }

    /// The name of a rule that is off is not judged: another run may turn it on.
    fn idle_parts(&self, is_on: impl Fn(Rule) -> bool) -> Vec<(&Location, String)> {
        if self.written.rules.is_empty() && self.hidden.is_empty() {
            return vec![(&self.written.location, "this `strait-ignore` hides nothing".to_owned())];
        }
        let is_idle = |selector: Selector| {
            Rule::ALL.into_iter().any(|rule| selector.covers(rule) && is_on(rule))
                && !self.hidden.iter().any(|&rule| selector.covers(rule))
                && !self.names(Rule::UnusedIgnore)
        };
        let idle = self.written.rules.iter().filter(|name| name.text().parse().is_ok_and(&is_idle));
        idle.map(|name| (name, format!("this `strait-ignore` hides no finding of `{}`", name.text()))).collect()
    }
}
