//! Internal to strait, with no stable API: stack traces, their paths and their source maps.
//!
//! [`read`] finds an error and its frames in a text as people paste it. A [`Locator`] then finds each frame's place in
//! a checkout. Nothing here knows what the code means, and nothing is fetched.
//!
//! ```
//! let text = "TypeError: cart is undefined\ntotal@https://shop.example/src/cart.js:41:9";
//! let trace = strait_trace::read(text).unwrap();
//! assert_eq!(trace.symptom.unwrap().value.as_deref(), Some("cart"));
//! assert_eq!(trace.frames[0].as_ref().unwrap().to_string(), "https://shop.example/src/cart.js:41:9");
//! ```

/// A pattern that is compiled once.
macro_rules! regex {
    ($pattern:expr) => {{
        static REGEX: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new($pattern).expect("the pattern is valid"));
        &*REGEX
    }};
}

mod checkout;
mod frames;
mod locate;
mod maps;
mod plain;
mod symptom;

pub use frames::Frame;
pub use locate::{Located, Locator, Place, Unplaced};
pub use symptom::{Absence, Failure, Symptom};

/// The longest text that is read, in bytes.
pub const MAX_TRACE_SIZE: usize = 1 << 20;
/// Frames below these are left out.
const MAX_FRAMES: usize = 200;

#[derive(Debug, PartialEq, Eq)]
pub struct Trace {
    /// `None` if the text has frames alone, as the `stack` of an error has in Firefox and Safari.
    pub symptom: Option<Symptom>,
    /// Innermost first. `None` stands for native code.
    pub frames: Vec<Option<Frame>>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Unreadable {
    TooLarge,
    NoFrame,
    /// The error, which is not one that an absent value causes.
    OtherError(String),
}

/// Of several errors in a text, it takes the first that an absent value causes.
pub fn read(text: &str) -> Result<Trace, Unreadable> {
    if text.len() > MAX_TRACE_SIZE {
        return Err(Unreadable::TooLarge);
    }
    let text = plain::of(text);
    let (mut stacks, mut other_error) = (vec![Trace { symptom: None, frames: Vec::new() }], None);
    for piece in frames::pieces(&text) {
        if let Some(frame) = Frame::read(piece) {
            stacks.last_mut().into_iter().for_each(|stack| stack.frames.push(frame.clone()));
        } else if let Some(symptom) = Symptom::read(piece) {
            stacks.push(Trace { symptom: Some(symptom), frames: Vec::new() });
        } else if let Some(error) = regex!(r"\b\w*(?:Error|Exception)(?: \[\w+\])?: \S.{0,200}").find(piece) {
            other_error.get_or_insert(error.as_str().trim_end());
            // What stands between a message and its frames, such as an excerpt of the code, parts nothing.
            if stacks.last().is_some_and(Trace::has_place) {
                stacks.push(Trace { symptom: None, frames: Vec::new() });
            }
        }
    }
    let whole = stacks.iter().position(|stack| stack.symptom.is_some() && stack.has_place());
    let index = whole.or_else(|| stacks.iter().position(Trace::has_place)).ok_or(Unreadable::NoFrame)?;
    let mut trace = stacks.remove(index);
    // In a JSON log the message may follow the stack.
    trace.symptom = trace.symptom.or_else(|| stacks.into_iter().find_map(|stack| stack.symptom));
    trace.frames.truncate(MAX_FRAMES);
    match other_error {
        Some(error) if trace.symptom.is_none() => Err(Unreadable::OtherError(error.to_owned())),
        _ => Ok(trace),
    }
}

impl Trace {
    fn has_place(&self) -> bool {
        self.frames.iter().any(Option::is_some)
    }
}
