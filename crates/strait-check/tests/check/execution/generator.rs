//! Random programs with guards, writes, aliases, closures, calls, loops and awaits. Text between `«` and `»` is
//! TypeScript's alone, so that one text gives both what strait checks and what node runs.

mod idioms;

use fastrand::Rng;

const FUNCTIONS: usize = 3;
const VALUES: [&str; 6] = ["\"text\"", "\"\"", "1", "0", "null", "undefined"];

pub struct Program {
    pub typescript: String,
    pub javascript: String,
}

impl Program {
    pub fn generate(seed: u64) -> Program {
        let text = Writer { random: Rng::with_seed(seed), names: 0, meddles: seed.is_multiple_of(2) }.program();
        Program {
            typescript: text.replace(['«', '»'], ""), javascript: text.split(['«', '»']).step_by(2).collect()
        }
    }
}

/// What a statement can mention.
#[derive(Clone, Default)]
struct Scope {
    boxes: Vec<String>,
    variables: Vec<String>,
    arrays: Vec<String>,
    closures: Vec<String>,
    /// What was last tested or written, which is worth reading.
    recent: Vec<String>,
    /// What may be tested again.
    conditions: Vec<String>,
    /// The functions below this number can be called with no fear of recursion.
    rank: usize,
    is_async: bool,
    in_loop: bool,
    depth: u32,
}

impl Scope {
    fn with(boxes: &[&str], rank: usize, is_async: bool) -> Scope {
        let boxes = boxes.iter().chain(&["shared"]).map(|name| name.to_string()).collect();
        Scope { boxes, variables: vec!["global".into()], rank, is_async, ..Scope::default() }
    }

    fn inner(&self) -> Scope {
        Scope { depth: self.depth + 1, ..self.clone() }
    }

    fn in_closure(&self, is_async: bool) -> Scope {
        Scope { is_async, in_loop: false, ..self.inner() }
    }
}

struct Writer {
    random: Rng,
    names: u32,
    /// Whether the program calls a function with no body in sight.
    meddles: bool,
}

impl Writer {
    fn program(&mut self) -> String {
        let [method, overriding] = [(); 2].map(|()| self.block(Scope { depth: 2, ..Scope::with(&["this"], 0, false) }));
        let mut text = format!(
            "«type Value = string | number | null | undefined;
declare function meddle(box: Box): void;
function see(read: number, value: unknown): void {{}}
function flip(): boolean {{ return Math.random() < 0.5; }}»
function each(step«: () => void»)«: void» {{ while (flip()) step(); }}
function fail(){{ if (flip()) throw new Error(); }}
class Box {{
a«: Value» = \"a\"; b«: Value» = 1; next«: Box | null» = null; mode«: \"on\" | \"off\"» = \"on\";
items«: string[]» = [\"x\"]; table = new Map«<string, string>»(); hook«: () => void» = () => {{}};
{}
ticks = 0; get taken()«: string | undefined» {{ return this.ticks++ % 2 ? \"odd\" : undefined; }}
act()«: void» {method}
}}
class Crate extends Box {{ act()«: void» {overriding} }}
let global«: Value» = \"global\";
const shared«: Box» = new Crate();
{}\n",
            idioms::MEMBERS,
            idioms::FUNCTIONS
        );
        if self.meddles {
            // An `await` drops only what code in sight may write, so that has to cover what `meddle` does.
            text += "function reset(box«: Box») { box.a = flip() ? null : 7; box.b = undefined; box.next = null; box.items.length = 0; box.table.clear(); delete box.record.k; }\n";
        }
        for rank in 0..FUNCTIONS {
            let body = self.block(Scope { depth: 1, ..Scope::with(&["p", "q"], rank, false) });
            text += &format!("function f{rank}(p«: Box», q«: Box»)«: void» {body}\n");
        }
        for task in ["first", "second"] {
            text += &format!(
                "async function {task}(p«: Box», q«: Box») {}\n",
                self.block(Scope::with(&["p", "q"], FUNCTIONS, true))
            );
        }
        text + "const one = new Box(), other = flip() ? one : shared;\none.next = other;\none.peers = [one, other];\nawait Promise.all([first(one, other), second(other, one)]);\n"
    }

    fn pick<T: ToString>(&mut self, choices: &[T]) -> String {
        choices[self.random.usize(..choices.len())].to_string()
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn block(&mut self, mut scope: Scope) -> String {
        let count = self.random.u32(1..=[9, 5, 3, 2, 1][scope.depth.min(4) as usize]);
        let mut statements: Vec<String> = (0..count).map(|_| self.statement(&mut scope)).collect();
        statements.push(self.read(&scope));
        format!("{{\n{}\n}}", statements.join("\n"))
    }

    fn place(&mut self, scope: &Scope) -> String {
        match self.random.u8(..5) {
            0 | 1 => self.pick(&scope.variables),
            _ => format!("{}.{}", self.pick(&scope.boxes), self.pick(&["a", "a", "b"])),
        }
    }

    fn array(&mut self, scope: &Scope) -> String {
        if scope.arrays.is_empty() || self.random.bool() {
            format!("{}.items", self.pick(&scope.boxes))
        } else {
            self.pick(&scope.arrays)
        }
    }

    fn read(&mut self, scope: &Scope) -> String {
        let recent = &scope.recent[scope.recent.len().saturating_sub(3)..];
        let value = if recent.is_empty() { self.place(scope) } else { self.pick(recent) };
        format!("see({}, {value});", self.name(""))
    }

    fn test(&mut self, scope: &mut Scope) -> String {
        let (place, object, array) = (self.place(scope), self.pick(&scope.boxes), self.array(scope));
        let (test, read) = match self.random.u8(..24) {
            14.. => self.idiomatic_test(scope),
            0 => (place.clone(), place),
            1 | 2 => (format!("typeof {place} === {}", self.pick(&["\"string\"", "\"number\""])), place),
            3 | 4 => {
                (format!("{place} {} {}", self.pick(&["!=", "!==", "==="]), self.pick(&["null", "undefined"])), place)
            }
            5 => (format!("{object}.mode === \"on\""), format!("{object}.mode")),
            6 => (format!("{object}.next?.b"), format!("{object}.next{}", self.pick(&["", "?.b"]))),
            7 | 8 => {
                let bound = self.pick(&["", " > 0", " >= 2", " !== 0", " === 1", " - 1 > 0"]);
                let element =
                    self.pick(&["[0]", "[1]", ".pop()", ".shift()", ".at(-1)", &format!("[{array}.length - 1]")]);
                (format!("{array}.length{bound}"), format!("{array}{element}"))
            }
            9 => (format!("{object}.table.has(\"k\")"), format!("{object}.table.get(\"k\")")),
            10 => (format!("{object}.taken"), format!("{object}.taken")),
            11 => (format!("{array}[0]"), format!("{array}[0]")),
            _ => {
                return format!(
                    "({} {} {})",
                    self.test(scope),
                    self.pick(&["&&", "&&", "||"]),
                    self.pick(&[place, "flip()".into()])
                );
            }
        };
        scope.conditions.push(test.clone());
        scope.recent.push(read);
        test
    }

    fn write(&mut self, scope: &mut Scope) -> String {
        let (place, object, array, value) =
            (self.place(scope), self.pick(&scope.boxes), self.array(scope), self.pick(&VALUES));
        let (write, read) = match self.random.u8(..15) {
            12.. => self.idiomatic_write(scope),
            0..=3 => (format!("{place} {} {value};", self.pick(&["=", "=", "=", "??=", "&&="])), place),
            4 => (format!("{place} = {};", self.place(scope)), place),
            5 => (format!("{object}.mode = {};", self.pick(&["\"on\"", "\"off\""])), format!("{object}.mode")),
            6 => (
                format!("{object}.next = {};", self.pick(&[&scope.boxes[..], &["null".into()]].concat())),
                format!("{object}.next"),
            ),
            7 => (format!("if ({object}.next) {object}.next.b = {value};"), format!("{object}.next?.b")),
            8 | 9 => (
                format!(
                    "{array}.{};",
                    self.pick(&["push(\"y\")", "push(\"y\")", "pop()", "shift()", "splice(0, 2)", "length = 0"])
                ),
                format!("{array}[0]"),
            ),
            10 => (
                format!("{object}.table.{};", self.pick(&["set(\"k\", \"v\")", "delete(\"k\")"])),
                format!("{object}.table.get(\"k\")"),
            ),
            _ => (format!("[{place}, {object}.items] = [{value}, []];"), place),
        };
        scope.recent.push(read);
        write
    }

    fn call(&mut self, scope: &Scope) -> String {
        let (object, other, rank) = (self.pick(&scope.boxes), self.pick(&scope.boxes), self.random.usize(..FUNCTIONS));
        match self.random.u8(..9) {
            0 | 1 if rank < scope.rank => format!("f{rank}({object}, {other});"),
            0 | 1 => format!("if (flip()) f{rank}({object}, {other});"),
            2 => format!("if (flip()) {object}.act();"),
            3 if self.meddles => format!("meddle({object});"),
            4 => format!("if (flip()) {object}.hook();"),
            5 | 6 if !scope.closures.is_empty() => {
                self.pick(&["@();", "each(@);"]).replace('@', &self.pick(&scope.closures))
            }
            _ if scope.is_async => "await null;".into(),
            _ => self.read(scope),
        }
    }

    fn declaration(&mut self, scope: &mut Scope) -> String {
        let name = self.name("v");
        let (declaration, list) = match self.random.u8(..7) {
            0 | 1 => (format!("let {name}«: Value» = {};", self.pick(&VALUES)), &mut scope.variables),
            2 => (format!("let {name}«: Value» = {};", self.place(scope)), &mut scope.variables),
            3 => (
                format!("const {name} = {};", self.pick(&[&scope.boxes[..], &["new Box()".into()]].concat())),
                &mut scope.boxes,
            ),
            4 => (
                format!("const {name} = {};", if self.random.bool() { self.array(scope) } else { "[\"z\"]".into() }),
                &mut scope.arrays,
            ),
            _ => (format!("const {name} = () => {};", self.block(scope.in_closure(false))), &mut scope.closures),
        };
        list.push(name);
        declaration
    }

    fn statement(&mut self, scope: &mut Scope) -> String {
        match self.random.u8(..if scope.depth < 4 { 28 } else { 11 }) {
            24.. => self.idiomatic_statement(scope),
            0..=2 => self.read(scope),
            3..=6 => self.write(scope),
            7..=10 => self.call(scope),
            11..=13 => self.declaration(scope),
            14..=16 => {
                format!("if ({}) {} else {}", self.test(scope), self.block(scope.inner()), self.block(scope.inner()))
            }
            17 | 18 => format!(
                "if (!({})) {};",
                self.test(scope),
                self.pick(&["return", "break", "continue"][..if scope.in_loop { 3 } else { 1 }])
            ),
            19 => format!(
                "while (flip() && {}) {}",
                self.test(scope),
                self.block(Scope { in_loop: true, ..scope.inner() })
            ),
            20 => {
                let (index, array, mut inner) =
                    (self.name("i"), self.array(scope), Scope { in_loop: true, ..scope.inner() });
                inner.recent.push(format!("{array}[{index}]"));
                format!("for (let {index} = 0; flip() && {index} < {array}.length; {index}++) {}", self.block(inner))
            }
            21 => {
                let [before, after, caught, last] =
                    [(); 4].map(|()| self.block(Scope { depth: scope.depth + 2, ..scope.clone() }));
                format!("try {{ {before} fail(); {after} }} catch {caught} finally {last}")
            }
            _ => self.closure_use(scope),
        }
    }

    fn closure_use(&mut self, scope: &Scope) -> String {
        let (kind, object) = (self.random.u8(..7), self.pick(&scope.boxes));
        let body = self.block(scope.in_closure(kind == 0));
        match kind {
            0 => format!("void (async () => {body})();"),
            1 => format!("(() => {body})();"),
            2 => format!("void [1, 2].forEach(() => {body});"),
            3 => format!("each(() => {body});"),
            4 => format!("new Promise(() => {body});"),
            5 => format!("Promise.resolve().then(() => {body});"),
            _ => format!("{object}.hook = () => {body};"),
        }
    }
}
