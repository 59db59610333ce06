//! The comments at the end of a line of code: `value; //: string //! TS2454 //tsc: any //tsc! none`.

use std::fmt;

/// A line of a program, split into its code and its marks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub code: String,
    /// `None` unless the line asks for a type.
    pub ty: Option<Mark>,
    /// `None` if the line has no error in either profile.
    pub errors: Option<Mark>,
    /// tsc's type, where it is known to differ.
    pub tsc_type: Option<String>,
    /// tsc's errors or `none`, where they are known to differ.
    pub tsc_errors: Option<String>,
}

/// What each profile answers. An empty text is no answer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    pub default: String,
    pub deep: String,
}

impl Line {
    pub fn parse(mut text: &str) -> Line {
        let mut take = |sign| {
            let (before, after) = text.split_once(sign)?;
            text = before;
            Some(after.trim())
        };
        let tsc_errors = take(" //tsc!").map(String::from);
        let tsc_type = take(" //tsc:").map(String::from);
        let errors = take(" //!").map(Mark::parse);
        let ty = take(" //:").map(Mark::parse);
        Line { code: text.into(), ty, errors, tsc_type, tsc_errors }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.code)?;
        let marks = [
            (":", self.ty.as_ref().map(Mark::to_string)),
            ("!", self.errors.as_ref().map(Mark::to_string)),
            ("tsc:", self.tsc_type.clone()),
            ("tsc!", self.tsc_errors.clone()),
        ];
        marks.iter().try_for_each(|(sign, text)| text.iter().try_for_each(|text| write!(f, " //{sign} {text}")))
    }
}

impl Mark {
    fn parse(text: &str) -> Mark {
        let (default, deep) = match (text.strip_prefix("default "), text.strip_prefix("deep ")) {
            (Some(rest), _) => rest.split_once(", deep ").unwrap_or((rest, "")),
            (_, Some(deep)) => ("", deep),
            _ => (text, text),
        };
        Mark { default: default.into(), deep: deep.into() }
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&*self.default, &*self.deep) {
            (default, deep) if default == deep => f.write_str(default),
            (default, "") => write!(f, "default {default}"),
            ("", deep) => write!(f, "deep {deep}"),
            (default, deep) => write!(f, "default {default}, deep {deep}"),
        }
    }
}
