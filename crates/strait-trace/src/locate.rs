//! From a frame to a place in the checkout's own source.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use strait_db::FileSystem;

use crate::Frame;
use crate::checkout::{Checkout, Match, segments};
use crate::maps::Map;

/// Nobody writes a line that reaches this column.
const MINIFIED_COLUMN: u32 = 500;
/// A bundle's map may lead to a compiler's output, which has a map of its own.
const MAX_MAPS: usize = 4;

pub struct Locator<'a> {
    fs: &'a dyn FileSystem,
    checkout: Checkout,
    maps: FxHashMap<PathBuf, Option<Result<Rc<Map>, String>>>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Located {
    Own(Place),
    /// In an installed package, in the runtime, or in code that a bundler added.
    Library,
}

/// Both numbers start at 1, and the column counts UTF-16 units.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub path: PathBuf,
    pub line: u32,
    pub column: Option<u32>,
    /// The code that ran was made from this source, and may have had other names.
    pub is_mapped: bool,
    /// The frame, if it is in a compiler's output for this file that is not here. Only its function's name holds then.
    pub compiled: Option<Frame>,
}

/// Why a frame has no place.
#[derive(Debug, PartialEq, Eq)]
pub enum Unplaced {
    NoSuchFile(Frame),
    Ambiguous(Frame, Vec<PathBuf>),
    Minified(Frame),
    BrokenMap(String),
    /// The map has the source that it was made from, and that line of the file differs.
    Outdated(Place),
}

impl<'a> Locator<'a> {
    /// It looks for files below the folders, but not in installed packages.
    pub fn new(fs: &'a dyn FileSystem, folders: &[PathBuf]) -> Locator<'a> {
        Locator { fs, checkout: Checkout::of(fs, folders), maps: FxHashMap::default() }
    }

    pub fn locate(&mut self, frame: &Frame) -> Result<Located, Unplaced> {
        match self.follow(frame, self.checkout.find(&frame.path), 0) {
            Err(Unplaced::NoSuchFile(_) | Unplaced::Ambiguous(..)) if let Some(path) = self.source_of(frame) => {
                Ok(Located::Own(Place { compiled: Some(frame.clone()), ..Place::at(path, frame, true) }))
            }
            located => located,
        }
    }

    /// The TypeScript file that a frame's file may have been compiled from.
    fn source_of(&self, frame: &Frame) -> Option<PathBuf> {
        let (stem, extension) = frame.path.rsplit_once('.').filter(|_| frame.function.is_some())?;
        let source = |suffix| match self.checkout.find(&format!("{stem}.{}{suffix}", extension.replace("js", "ts"))) {
            Match::One(path) => Some(path),
            _ => None,
        };
        ["", "x"].into_iter().filter(|_| extension.ends_with("js")).find_map(source)
    }

    fn follow(&mut self, frame: &Frame, found: Match, maps_followed: usize) -> Result<Located, Unplaced> {
        let (file, map) = match found {
            Match::Library => return Ok(Located::Library),
            Match::Several(paths) => return Err(Unplaced::Ambiguous(frame.clone(), paths)),
            Match::One(file) => (Some(file.clone()), self.map_of(&file)),
            Match::None => (None, self.map_without_its_file(frame)),
        };
        let is_minified = frame.column.is_some_and(|column| column >= MINIFIED_COLUMN) || frame.path.contains(".min.");
        let as_it_is = match file {
            _ if is_minified => Err(Unplaced::Minified(frame.clone())),
            Some(path) => Ok(Located::Own(Place::at(path, frame, maps_followed > 0))),
            None => Err(Unplaced::NoSuchFile(frame.clone())),
        };
        let map = match map.filter(|_| maps_followed < MAX_MAPS) {
            Some(map) => map.map_err(Unplaced::BrokenMap)?,
            None => return as_it_is,
        };
        let Some(original) = map.original(frame.line, frame.column) else { return as_it_is };
        let found = match self.checkout.find(&original.frame.path) {
            Match::Library => Match::Library,
            _ if original.is_library => Match::Library,
            _ if self.fs.metadata(&original.beside).is_ok() => Match::One(original.beside.clone()),
            Match::None if as_it_is.is_ok() => return as_it_is,
            found => found,
        };
        if let (Match::One(path), Some(then)) = (&found, original.text) {
            let line = |text: &str| {
                Some(
                    text.lines()
                        .nth(original.frame.line as usize - 1)?
                        .trim_matches([' ', '\t', '\u{feff}'])
                        .to_owned(),
                )
            };
            if self.fs.read_text(path).is_ok_and(|now| line(&now) != line(then)) {
                return Err(Unplaced::Outdated(Place::at(path.clone(), &original.frame, true)));
            }
        }
        self.follow(&original.frame, found, maps_followed + 1)
    }

    fn map_of(&mut self, file: &Path) -> Option<Result<Rc<Map>, String>> {
        let read = || Some(Map::of(self.fs, file, &self.fs.read_text(file).unwrap_or_default())?.map(Rc::new));
        self.maps.entry(file.to_owned()).or_insert_with(read).clone()
    }

    /// A build that was deployed may have left only its maps behind.
    fn map_without_its_file(&mut self, frame: &Frame) -> Option<Result<Rc<Map>, String>> {
        let Match::One(path) = self.checkout.find(&(segments(&frame.path).join("/") + ".map")) else { return None };
        self.maps.entry(path.clone()).or_insert_with(|| Some(Map::at(self.fs, &path).map(Rc::new))).clone()
    }
}

impl Place {
    fn at(path: PathBuf, frame: &Frame, is_mapped: bool) -> Place {
        Place { path, line: frame.line, column: frame.column, is_mapped, compiled: None }
    }
}
