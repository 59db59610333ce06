//! From a crash to where its value came from.
//!
//! `strait-trace` gives the message and the places. `suspects` picks the values there that fit the message, the value
//! analysis walks back from each, and `wording` puts its trails in words.

mod error;
mod suspects;
mod wording;

use std::fmt;
use std::path::{Path, PathBuf};

use strait_db::Program;
use strait_trace::{Absence, Failure, Located, Locator, Place, Symptom, Unplaced};
use strait_values::origins::{Caller, MAX_TRAILS, Wanted, origins};

use crate::{Encoding, Expression, File, Host, Location, Note, Position, Snapshot};
pub use error::WhyError;
pub use strait_trace::MAX_TRACE_SIZE;
use suspects::{Point, Suspect};

/// Where the value behind a crash may have come from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Why {
    /// The expression that had the value. There are several if the place and the message do not tell which.
    pub values: Vec<Location>,
    /// Likeliest first.
    pub origins: Vec<Origin>,
    /// What limits the answer, such as a frame that has no source map.
    pub notes: Vec<String>,
}

/// A place where the value was made, or past which it cannot be followed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// What sort of place.
    pub kind: OriginKind,
    /// Where.
    pub location: Location,
    /// What happens there.
    pub message: String,
    /// The way from there, in the order in which it runs.
    pub steps: Vec<Note>,
    /// Which of [`Why::values`] it leads to.
    pub value: Location,
}

/// The sort of an [`Origin`]. It displays in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OriginKind {
    /// The code makes the value: a `null`, an argument left out, a field that is not set, a bare `return`.
    Absent,
    /// A search, an index or a key that may find nothing.
    Lookup,
    /// Data enters from outside the project.
    Outside,
    /// The trail ends at code that is not known, or at a limit.
    Unknown,
}

impl Host {
    /// Where the value came from that a stack trace complains of. The text may be as people paste it.
    ///
    /// Its paths, and their source maps, are looked for below the loaded paths and the projects' configs.
    ///
    /// ```
    /// let mut host = strait_ide::Host::in_memory();
    /// host.write("/shop/cart.js", "const total = (cart) => cart.sum;\ntotal();");
    /// host.load(["/shop"]);
    /// let why = host.why("TypeError: Cannot read properties of undefined (reading 'sum')\n at /srv/cart.js:1:30")?;
    /// assert_eq!((why.values[0].text(), why.origins[0].location.text()), ("cart", "total()"));
    /// # Ok::<(), strait_ide::WhyError>(())
    /// ```
    pub fn why(&self, trace: &str) -> Result<Why, WhyError> {
        let trace = strait_trace::read(trace).map_err(WhyError::of_text)?;
        let mut locator = Locator::new(self.file_system(), &self.search_folders());
        let mut frames =
            trace.frames.iter().map(|frame| frame.as_ref().map_or(Ok(Located::Library), |it| locator.locate(it)));
        let mut is_thrown_here = true;
        let place = loop {
            match frames.next().ok_or(WhyError::NoOwnFrame)?.map_err(|it| WhyError::of_frame(&it))? {
                Located::Own(place) => break place,
                Located::Library => is_thrown_here = false,
            }
        };
        let frames = Vec::from_iter(frames);
        let unplaced = frames.iter().filter_map(|frame| frame.as_ref().err());
        let lacking = unplaced.filter(|it| !matches!(it, Unplaced::NoSuchFile(_))).take(1);
        let mut notes = Vec::from_iter(lacking.map(|it| format!("a caller is not known: {}", WhyError::of_frame(it))));
        if let Some(frame) = &place.compiled {
            if !is_thrown_here || trace.symptom.is_none() {
                return Err(WhyError::NoSuchFile { frame: frame.to_string() });
            }
            notes.push(format!(
                "{frame} has no source map, so each use in the source's function that fits the message counts"
            ));
        }
        if !is_thrown_here {
            notes.push("it was thrown inside a library, so this follows what the call hands to that".to_owned());
        }
        let above =
            frames.into_iter().map(|frame| if let Ok(Located::Own(place)) = frame { Some(place) } else { None });
        let crash = Crash { place, symptom: trace.symptom, is_thrown_here, above: above.collect() };
        Ok(Why { notes, ..crash.explain(&self.snapshot())? })
    }

    /// The same for a place, as a trace would give it: a column, in UTF-16 units, marks the `b` of `a.b` for an absent
    /// `a`. Both numbers start at 1. Without a column or the error's message, each use on the line counts.
    pub fn why_at(
        &self,
        path: impl AsRef<Path>,
        line: u32,
        column: Option<u32>,
        message: Option<&str>,
    ) -> Result<Why, WhyError> {
        let read = |message: &str| Symptom::read(message).ok_or_else(|| WhyError::OtherError(message.to_owned()));
        let place =
            Place { path: strait_project::absolute(path.as_ref()), line, column, is_mapped: false, compiled: None };
        let crash = Crash { place, symptom: message.map(read).transpose()?, is_thrown_here: true, above: Vec::new() };
        crash.explain(&self.snapshot())
    }

    fn search_folders(&self) -> Vec<PathBuf> {
        let is_folder = |path: &&Path| self.file_system().read_directory(path).is_ok();
        let configs = self.settings().iter().filter_map(|settings| settings.config.as_deref());
        let mut folders =
            Vec::from_iter(self.named_paths().chain(configs).filter_map(|it| it.ancestors().find(is_folder)));
        folders.sort_unstable();
        folders.dedup_by(|inner, outer| inner.starts_with(*outer));
        folders.into_iter().map(Path::to_owned).collect()
    }
}

impl Expression<'_> {
    /// Where a `null` or an `undefined` here may come from, likeliest first.
    pub fn origins(self) -> Vec<Origin> {
        ranked(&[Suspect::of(self.body, self.id.into())], Wanted::Absent, &[])
    }
}

struct Crash {
    /// The innermost frame in the project's own code.
    place: Place,
    symptom: Option<Symptom>,
    /// If not, a library threw, and the place is the call that led there.
    is_thrown_here: bool,
    /// `None` for a frame that is not the project's.
    above: Vec<Option<Place>>,
}

impl Crash {
    fn explain(&self, snapshot: &Snapshot) -> Result<Why, WhyError> {
        snapshot.analyze(&self.place.path, |file| {
            let (point, symptom) = (Point::of(file, &self.place), self.symptom.as_ref());
            let found = point.map_or_else(Vec::new, |point| match self.is_thrown_here {
                true => suspects::at(file, point, symptom),
                false => suspects::handed_over(file, point, symptom),
            });
            if let Some(frame) = self.place.compiled.as_ref().filter(|_| found.is_empty()) {
                return Err(WhyError::NoSuchFile { frame: frame.to_string() });
            }
            if found.is_empty() {
                let Place { path, line, .. } = self.place.clone();
                return Err(WhyError::Mismatch { path, line, message: symptom.map(|it| it.message.clone()) });
            }
            let caller = |place: &Option<Place>| {
                let (place, files) =
                    (place.as_ref().filter(|it| it.compiled.is_none())?, Program::get(file.db).files(file.db));
                let file = File { file: *files.iter().find(|it| *it.path(file.db) == place.path)?, ..file };
                let (body, call) = suspects::call_at(file, Point::of(file, place)?)?;
                Some(Caller { unit: body.id, call })
            };
            let callers = Vec::from_iter(self.above.iter().map(caller));
            let values = found.iter().map(Suspect::location).collect();
            Ok(Why { values, origins: ranked(&found, self.wanted(), &callers), notes: Vec::new() })
        })?
    }

    fn wanted(&self) -> Wanted {
        match self.symptom.as_ref().map(|symptom| (symptom.absence, symptom.failure)) {
            Some((Some(Absence::Null), _)) => Wanted::Null,
            Some((Some(Absence::Undefined), _)) => Wanted::Undefined,
            Some((None, Failure::Call | Failure::CallOrIteration)) if self.is_thrown_here => Wanted::NoFunction,
            Some((None, Failure::Iteration)) if self.is_thrown_here => Wanted::NoIterable,
            Some((None, Failure::EarlyUse)) => Wanted::Uninitialized,
            _ => Wanted::Absent,
        }
    }
}

fn ranked(suspects: &[Suspect<'_>], wanted: Wanted, callers: &[Option<Caller>]) -> Vec<Origin> {
    let mut found = Vec::new();
    for suspect in suspects {
        let trails = origins(suspect.body.db, suspect.body.id, suspect.node, wanted, callers);
        found.extend(trails.into_iter().map(|trail| (trail.doubt + suspect.doubt, wording::origin(suspect, &trail))));
    }
    found.sort_by_key(|&(doubt, _)| doubt);
    let mut origins = Vec::<Origin>::new();
    for (_, origin) in found {
        if origins.len() < MAX_TRAILS && !origins.iter().any(|known| known.location == origin.location) {
            origins.push(origin);
        }
    }
    origins
}

impl Point {
    /// `None` past the end of the file, or if the frame's function is not one of the file's.
    fn of(file: File<'_>, place: &Place) -> Option<Point> {
        if let Some(frame) = &place.compiled {
            let named =
                Vec::from_iter(file.functions().into_iter().filter(|it| is_named(*it, frame.function.as_deref())));
            let [only] = named[..] else { return None };
            return Some(Point { line: only.span(), offset: None, is_mapped: true });
        }
        let (source, line) = (file.source(), place.line.checked_sub(1)?);
        let offset = |column: u32| source.offset(Position { line, column: column.saturating_sub(1) }, Encoding::Utf16);
        let point = Point { line: source.line(line), offset: place.column.map(offset), is_mapped: place.is_mapped };
        (point.line.start < source.text().len()).then_some(point)
    }
}

/// By its own name, or that of the variable or member that holds it.
fn is_named(function: crate::Function<'_>, name: Option<&str>) -> bool {
    use strait_hir::{Node, Pat};
    let unit = function.body.unit;
    let mut around = std::iter::successors(unit.parent(function.id.into()), |&node| unit.parent(node));
    let holder = match around
        .find(|node| !matches!(node, Node::Expr(id) if matches!(unit[*id], strait_hir::Expr::Function(_))))
    {
        Some(Node::Member(member)) => unit[member].key.name(),
        Some(Node::Declarator(id)) if let Pat::Name { name, .. } = unit[unit[id].pat] => Some(name),
        Some(_) => None,
        None => Some(function.body.id.name(function.body.db)),
    };
    name.is_some() && (function.name() == name || holder.map(|it| it.as_str()) == name)
}

impl fmt::Display for OriginKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
