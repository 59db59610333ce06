//! The capturing groups of a regular expression that is written as a literal.

use strait_hir::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Pattern {
    /// From group 1 on.
    pub groups: Vec<Group>,
    pub is_global: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Group {
    pub name: Option<Name>,
    /// A match need not go through it.
    pub is_optional: bool,
}

/// A pair of parentheses that is open, or the whole pattern.
#[derive(Default)]
struct Level {
    /// How many groups there were before it, and before what it holds.
    before: usize,
    inside: usize,
    has_alternatives: bool,
    is_negated: bool,
}

impl Pattern {
    /// `None` for a literal that is not well formed.
    pub(super) fn parse(literal: &str) -> Option<Pattern> {
        let (mut rest, flags) = literal.trim().strip_prefix('/')?.rsplit_once('/')?;
        let (mut groups, mut levels) = (Vec::<Group>::new(), vec![Level::default()]);
        let make_optional = |groups: &mut [Group]| groups.iter_mut().for_each(|group| group.is_optional = true);
        let mut classes = 0u32;
        while let Some(first) = rest.chars().next() {
            rest = &rest[first.len_utf8()..];
            match first {
                '\\' => rest = &rest[rest.chars().next()?.len_utf8()..],
                '[' if classes == 0 || flags.contains('v') => classes += 1,
                ']' => classes = classes.saturating_sub(1),
                _ if classes > 0 => {}
                '|' => levels.last_mut()?.has_alternatives = true,
                '(' => {
                    let (before, is_negated) = (groups.len(), rest.starts_with("?!") || rest.starts_with("?<!"));
                    let name = rest.strip_prefix("?<").filter(|name| !name.starts_with(['=', '!']));
                    if name.is_some() || !rest.starts_with('?') {
                        let name = name.and_then(|name| name.split_once('>')).map(|name| name.0.into());
                        groups.push(Group { name, is_optional: false });
                    }
                    levels.push(Level { before, inside: groups.len(), has_alternatives: false, is_negated });
                }
                ')' => {
                    let level = levels.pop().filter(|_| !levels.is_empty())?;
                    let may_be_skipped =
                        rest.starts_with(['?', '*']) || rest.starts_with("{0}") || rest.starts_with("{0,");
                    if may_be_skipped || level.is_negated {
                        make_optional(&mut groups[level.before..]);
                    } else if level.has_alternatives {
                        make_optional(&mut groups[level.inside..]);
                    }
                }
                _ => {}
            }
        }
        let [whole] = &levels[..] else { return None };
        make_optional(if whole.has_alternatives { &mut groups } else { &mut [] });
        Some(Pattern { groups, is_global: flags.contains('g') })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn groups(literal: &str) -> Option<String> {
        let show = |group: &Group| {
            format!("{}{}", group.name.as_deref().unwrap_or("_"), if group.is_optional { "?" } else { "" })
        };
        Some(Pattern::parse(literal)?.groups.iter().map(show).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn groups_are_counted_and_marked() {
        for (literal, expected) in [
            (r"/(a)(?<unit>b)?(c)+(d){0,2}(e){1,}/", "_ unit? _ _? _"),
            (r"/(?:(a)|b)(c|(d))/", "_? _ _?"),
            (r"/(a)|(b)/", "_? _?"),
            (r"/\((a)[(|)\]]\)?(?!(b))(?<=(c))/", "_ _? _"),
            (r"/[[a](]](b)/v", "_"),
            (r"/é(ü)*/g", "_?"),
        ] {
            assert_eq!(groups(literal).as_deref(), Some(expected), "{literal}");
        }
    }

    #[test]
    fn a_broken_literal_has_no_pattern() {
        for literal in ["/(a/", "/a)/", "/a", r"/a\/"] {
            assert_eq!(groups(literal), None, "{literal}");
        }
    }
}
