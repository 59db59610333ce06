//! Template literal types and the string mappings.

use crate::solver::Types;
use crate::*;

const MAX_COMBINATIONS: usize = 100_000;
/// How many bytes and holes a string may have that is put together from others.
pub const MAX_STRING_LENGTH: usize = 100_000;

impl Solver<'_> {
    pub fn template(&self, texts: &[Name], types: &[Type]) -> Type {
        if let Some(&spreading) =
            types.iter().find(|ty| ty.is(Tags::UNRESOLVED | Tags::NEVER) || **ty == Type::WILDCARD)
        {
            return spreading;
        }
        if let Some(at) = types.iter().position(|ty| ty.is(Tags::UNION)) {
            if types.iter().fold(1usize, |count, ty| count.saturating_mul(self.variants(ty).len())) > MAX_COMBINATIONS {
                return Type::unresolved(Reason::Budget);
            }
            let mut chosen: Types = types.into();
            return self.map(types[at], |variant| {
                chosen[at] = variant;
                self.template(texts, &chosen)
            });
        }
        let size = |&ty: &Type| match self.kind(ty) {
            Kind::Template { texts, .. } => texts.iter().map(|text| text.len() + 1).sum(),
            _ => self.string_value(ty).map_or(0, |text| text.len()),
        };
        if types.len() > 1 && types.iter().map(size).sum::<usize>() > MAX_STRING_LENGTH {
            return Type::unresolved(Reason::Budget);
        }
        let (mut own_texts, mut holes) = (Vec::<Name>::new(), Types::new());
        let mut text = texts[0].to_string();
        let mut add_hole = |text: &mut String, hole: Type| {
            own_texts.push(std::mem::take(text).as_str().into());
            holes.push(hole);
        };
        for (&ty, after) in types.iter().zip(&texts[1..]) {
            match self.kind(ty) {
                _ if let Some(value) = self.value(ty) => text.push_str(&value.text()),
                _ if ty.is(Tags::NULLISH) => text.push_str(if ty == Type::NULL { "null" } else { "undefined" }),
                Kind::Template { texts, types } => {
                    text.push_str(&texts[0]);
                    for (&hole, after) in types.iter().zip(&texts[1..]) {
                        add_hole(&mut text, hole);
                        text.push_str(after);
                    }
                }
                _ if self.is_generic_index(ty) || self.is_placeholder(ty) => add_hole(&mut text, ty),
                _ => return Type::STRING,
            }
            text.push_str(after);
        }
        if holes.is_empty() {
            return self.string(text.as_str());
        }
        own_texts.push(text.as_str().into());
        match *holes {
            _ if own_texts.iter().any(|text| !text.is_empty()) => {}
            _ if holes.iter().all(|&hole| hole == Type::STRING) => return Type::STRING,
            [only] if self.is_pattern(only) => return only,
            _ => {}
        }
        self.intern(Kind::Template { texts: own_texts.into(), types: holes[..].into() })
    }

    fn is_placeholder(&self, ty: Type) -> bool {
        if ty.is(Tags::INTERSECTION) {
            return !self.is_generic(ty)
                && self.constituents(ty).iter().any(|&part| part.is(Tags::LITERAL) || self.is_placeholder(part));
        }
        ty.is(Tags::ANY | Tags::STRING | Tags::NUMBER | Tags::BIGINT) || self.is_pattern(ty)
    }

    /// A template or string mapping with nothing generic in it, such as `` `id-${number}` ``.
    pub fn is_pattern(&self, ty: Type) -> bool {
        ty.is(Tags::PATTERN)
            && match self.kind(ty) {
                Kind::Template { types, .. } => types.iter().all(|&hole| self.is_placeholder(hole)),
                Kind::StringMapping(_, operand) => self.is_placeholder(*operand),
                _ => false,
            }
    }

    pub fn string_mapping(&self, casing: Casing, ty: Type) -> Type {
        self.map(ty, |ty| match self.kind(ty) {
            _ if let Some(text) = self.string_value(ty) => self.string(recase(casing, &text)),
            Kind::Template { texts, types } => {
                let (mut texts, mut types) = (texts.to_vec(), types.to_vec());
                let is_whole = matches!(casing, Casing::Uppercase | Casing::Lowercase);
                let text_count = if is_whole { texts.len() } else { 1 };
                let type_count = if is_whole { types.len() } else { usize::from(texts[0].is_empty()) };
                texts[..text_count].iter_mut().for_each(|text| *text = recase(casing, text));
                types[..type_count].iter_mut().for_each(|ty| *ty = self.string_mapping(casing, *ty));
                self.template(&texts, &types)
            }
            Kind::StringMapping(inner, _) if *inner == casing => ty,
            _ if ty.is_unresolved() || ty == Type::WILDCARD => ty,
            _ if self.is_generic_index(ty) || self.is_placeholder(ty) => self.intern(Kind::StringMapping(casing, ty)),
            _ => ty,
        })
    }

    /// Whether every string of `source` is one of the template or string mapping `pattern`.
    pub(crate) fn fits_pattern(&self, source: Type, pattern: Type) -> bool {
        match self.kind(pattern) {
            Kind::Template { texts, types } => self
                .split_by_template(source, texts)
                .is_some_and(|pieces| pieces.iter().zip(types).all(|(&piece, &hole)| self.fits_hole(piece, hole))),
            Kind::StringMapping(..) => {
                let (mapped, innermost) = self.map_like(source, pattern);
                mapped == self.regular(source) && self.fits_hole(source, innermost)
            }
            _ => false,
        }
    }

    /// Applies a stack of string mappings to `source`, and gives their innermost operand too.
    fn map_like(&self, source: Type, pattern: Type) -> (Type, Type) {
        let Kind::StringMapping(casing, operand) = *self.kind(pattern) else { return (source, pattern) };
        let (mapped, innermost) = self.map_like(source, operand);
        (self.string_mapping(casing, mapped), innermost)
    }

    fn fits_hole(&self, piece: Type, hole: Type) -> bool {
        if hole.is(Tags::INTERSECTION) {
            return self
                .constituents(hole)
                .iter()
                .all(|&part| part == Type::EMPTY_OBJECT || self.fits_hole(piece, part));
        }
        if hole.is(Tags::STRING | Tags::ANY) || self.is_assignable(piece, hole) {
            return true;
        }
        match self.kind(piece) {
            _ if let Some(text) = self.string_value(piece) => {
                hole == Type::NUMBER && parse_number(&text).is_some() || hole == Type::BIGINT && is_integer(&text)
            }
            Kind::Template { texts, types } => {
                texts.iter().all(|text| text.is_empty()) && matches!(**types, [only] if self.is_assignable(only, hole))
            }
            _ => false,
        }
    }

    /// The pieces of a string literal or template that fall between the `delimiters` of another template.
    pub(crate) fn split_by_template(&self, source: Type, delimiters: &[Name]) -> Option<Types> {
        let literal = self.string_value(source).map(|text| [text]);
        let (texts, holes): (&[Name], &[Type]) = match (&literal, self.kind(source)) {
            (Some(text), _) => (text, &[]),
            (_, Kind::Template { texts, types }) => (texts, types),
            _ => return None,
        };
        if texts == delimiters {
            let as_string = |&hole: &Type| {
                let is_string = self.is_assignable(self.base_constraint_or_self(hole), Type::STRING);
                if is_string { hole } else { self.template(&[Name::default(); 2], &[hole]) }
            };
            return Some(holes.iter().map(as_string).collect());
        }
        let [prefix, inner @ .., suffix] = delimiters else { return None };
        let mut rest: smallvec::SmallVec<[&str; 4]> = texts.iter().map(|text| text.as_str()).collect();
        let mut holes = holes;
        if !prefix.is_empty() {
            rest[0] = rest[0].strip_prefix(prefix.as_str())?;
        }
        let last = rest.last_mut()?;
        *last = last.strip_suffix(suffix.as_str())?;
        let join = |texts: &[&str], holes: &[Type]| {
            self.template(&texts.iter().map(|&text| text.into()).collect::<Vec<_>>(), holes)
        };
        let mut pieces = Types::new();
        for delimiter in inner {
            // Between two holes with nothing to separate them, the first takes one character or one hole.
            let (segment, offset) = match rest[0].chars().next() {
                _ if !delimiter.is_empty() => {
                    rest.iter().enumerate().find_map(|(at, text)| Some((at, text.find(delimiter.as_str())?)))?
                }
                Some(first) => (0, first.len_utf8()),
                None if holes.is_empty() => return None,
                None => (1, 0),
            };
            let mut taken = rest[..=segment].to_vec();
            taken[segment] = &taken[segment][..offset];
            pieces.push(join(&taken, &holes[..segment]));
            rest.drain(..segment);
            rest[0] = &rest[0][offset + delimiter.len()..];
            holes = &holes[segment..];
        }
        pieces.push(join(&rest, holes));
        Some(pieces)
    }

    /// The literal of a sort in `constraint` that prints as `text`, for `` `${infer N extends number}` ``.
    pub(crate) fn literal_spelled(&self, text: Name, constraint: Type) -> Option<Type> {
        self.variants(&constraint).iter().find_map(|&sort| match sort {
            Type::NUMBER => Key::Name(text).as_number().map(|number| self.number(number)),
            Type::BIGINT => is_integer(&text).then(|| self.literal(Value::BigInt(text))),
            Type::NULL => (text == "null").then_some(sort),
            Type::UNDEFINED => (text == "undefined").then_some(sort),
            _ => self.value(sort).filter(|value| value.text() == text).map(|_| sort),
        })
    }
}

fn recase(casing: Casing, text: &str) -> Name {
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    let changed = match casing {
        Casing::Uppercase => text.to_uppercase(),
        Casing::Lowercase => text.to_lowercase(),
        Casing::Capitalize => first.to_uppercase() + rest,
        Casing::Uncapitalize => first.to_lowercase() + rest,
    };
    changed.as_str().into()
}

fn parse_number(text: &str) -> Option<f64> {
    let radix = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find_map(|(prefix, radix)| Some((text.strip_prefix(prefix)?, radix)));
    match radix {
        Some((digits, radix)) => u64::from_str_radix(digits, radix).ok().map(|number| number as f64),
        None => text.trim().parse().ok().filter(|number: &f64| number.is_finite()),
    }
}

fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}
