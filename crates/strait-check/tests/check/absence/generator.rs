//! Random programs with no types, in which absent values go through variables, members, results, arguments and
//! closures, under three flags. Each use has a line of its own.

use fastrand::Rng;

const FLAGS: [&str; 3] = ["a", "b", "c"];
const PLACES: [&str; 3] = ["x", "y", "box.held"];

pub struct Program {
    pub analysed: String,
    /// The body of a function that returns `main`, in which each use reports its line and does not throw.
    pub observed: String,
}

struct Writer {
    random: Rng,
    analysed: Vec<String>,
    observed: Vec<String>,
}

impl Program {
    pub fn generate(seed: u64) -> Program {
        let mut writer = Writer { random: Rng::with_seed(seed), analysed: Vec::new(), observed: Vec::new() };
        writer.line("function pick(wanted) { if (wanted === false) return null; return () => {}; }");
        writer.line("function clear(target, really) { if (really) target.held = undefined; }");
        writer.line("function touch(value, really) { if (really)");
        writer.use_of("value", false);
        writer.line("}");
        writer.line("function main(a, b, c) {");
        writer.line("let x = () => {}, y = () => {}; const box = { held: () => {} };");
        writer.block(0);
        writer.line("}");
        let (analysed, observed) = (writer.analysed.join("\n"), writer.observed.join("\n"));
        Program { analysed: analysed + "\nexport { main };\n", observed: observed + "\nreturn main;" }
    }
}

impl Writer {
    fn line(&mut self, text: &str) {
        self.analysed.push(text.into());
        self.observed.push(text.into());
    }

    fn use_of(&mut self, place: &str, is_call: bool) {
        let line = self.analysed.len() + 1;
        self.analysed.push(format!("  {place}{};", if is_call { "()" } else { ".own" }));
        self.observed.push(format!("{}({place}, {line});", if is_call { "call" } else { "read" }));
    }

    fn flag(&mut self) -> &'static str {
        FLAGS[self.random.usize(..FLAGS.len())]
    }

    fn place(&mut self) -> &'static str {
        PLACES[self.random.usize(..PLACES.len())]
    }

    fn value(&mut self) -> String {
        match self.random.u8(..10) {
            0 => "null".into(),
            1 => "undefined".into(),
            2 => "7".into(),
            3 => format!("pick({})", self.flag()),
            4 => format!("{} ? null : () => {{}}", self.flag()),
            5 => self.place().into(),
            6 => format!("{} ?? (() => {{}})", self.place()),
            _ => "() => {}".into(),
        }
    }

    fn test(&mut self) -> String {
        match self.random.u8(..6) {
            0 => self.place().into(),
            1 => format!("{} == null", self.place()),
            2 => format!("!{}", self.flag()),
            3 => format!("{} && {}", self.flag(), self.flag()),
            _ => self.flag().into(),
        }
    }

    fn block(&mut self, depth: u32) {
        (0..self.random.u32(1..=if depth == 0 { 9 } else { 3 })).for_each(|_| self.statement(depth));
    }

    fn statement(&mut self, depth: u32) {
        let (place, value, test, flag) = (self.place(), self.value(), self.test(), self.flag());
        let (open, close) = match self.random.u8(..16) {
            0..=3 => return self.line(&format!("{place} = {value};")),
            4..=6 => return self.use_of(place, false),
            7 => return self.use_of(place, true),
            8 => return self.line(&format!("if ({test}) return;")),
            9 => return self.line(&format!("clear(box, {flag});")),
            10 => return self.line(&format!("touch({place}, {flag});")),
            _ if depth == 2 => return,
            11 => ("try {".to_owned(), "} finally {}"),
            _ => (format!("if ({test}) {{"), "}"),
        };
        self.line(&open);
        self.block(depth + 1);
        self.line(close);
    }
}
