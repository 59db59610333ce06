//! Random classes that tsc accepts, with listeners, timers and async methods that interleave. Each use of a field
//! reads a member of its own, so that the error tells which one threw. Text between `«` and `»` is TypeScript's alone.

use fastrand::Rng;

const FIELDS: [&str; 2] = ["this.left", "this.right"];

pub struct Program {
    pub typescript: String,
    /// The class, as an expression.
    pub javascript: String,
    /// For each use, a number for the test or write that it leans on.
    pub guard_of_use: Vec<usize>,
}

/// The guard that each field is narrowed by, for tsc.
type Narrowed = [Option<usize>; 2];

struct Writer {
    random: Rng,
    guards: usize,
    guard_of_use: Vec<usize>,
}

impl Program {
    pub fn generate(seed: u64) -> Program {
        let mut writer = Writer { random: Rng::with_seed(seed), guards: 0, guard_of_use: Vec::new() };
        let text = writer.class();
        let declarations = "type Connection = Record<string, number>;
declare function connect(): Connection;
declare function flip(): boolean;
declare function pause(): Promise<void>;
declare function setTimeout(work: () => void): number;
declare function clearTimeout(handle: number): void;
declare class Emitter { on(event: string, listener: () => void): void; emit(event: string): void }
export ";
        Program {
            typescript: declarations.to_owned() + &text.replace(['«', '»'], ""),
            javascript: text.split(['«', '»']).step_by(2).collect(),
            guard_of_use: writer.guard_of_use,
        }
    }
}

impl Writer {
    fn class(&mut self) -> String {
        let (listener, close, reset) = (self.change(), self.change(), self.change());
        let cancel = if self.random.bool() { "clearTimeout(this.timer);" } else { "" };
        let (first, second) = (self.block(&mut [None; 2], 0), self.block(&mut [None; 2], 0));
        format!(
            "class Subject {{
left«: Connection | null» = connect(); right«: Connection | null» = connect();
isClosed = false; timer = 0; bus = new Emitter();
constructor() {{ this.bus.on(\"end\", () => {{ {listener} }}); }}
close() {{ this.isClosed = true; {cancel} {close} }}
reset() {{ {reset} }}
async first() {{\n{first}\n}}
async second() {{\n{second}\n}}
}}\n"
        )
    }

    fn change(&mut self) -> String {
        let field = FIELDS[self.random.usize(..2)];
        match self.random.u8(..6) {
            0 | 1 => format!("{field} = null;"),
            2 => format!("if (flip()) {field} = null;"),
            3 => format!("{field} = null; {field} = connect();"),
            4 => format!("{field} = connect();"),
            _ => String::new(),
        }
    }

    fn guard(&mut self) -> Option<usize> {
        self.guards += 1;
        Some(self.guards)
    }

    fn member(&mut self, guard: usize) -> String {
        self.guard_of_use.push(guard);
        format!("use{}", self.guard_of_use.len() - 1)
    }

    fn block(&mut self, narrowed: &mut Narrowed, depth: u32) -> String {
        let count = self.random.u32(2..=if depth == 0 { 10 } else { 4 });
        (0..count).map(|_| self.statement(narrowed, depth)).collect::<Vec<_>>().join("\n")
    }

    fn statement(&mut self, narrowed: &mut Narrowed, depth: u32) -> String {
        let at = self.random.usize(..2);
        let field = FIELDS[at];
        match (self.random.u8(..16), narrowed[at]) {
            (0..=4, Some(guard)) => format!("{field}.{};", self.member(guard)),
            (0..=3, None) => {
                narrowed[at] = self.guard();
                format!("if (!{field}) return;")
            }
            (4, None) => {
                narrowed[at] = self.guard();
                format!("{field} = connect();")
            }
            (5..=8, _) => "await pause();".into(),
            (9, _) => format!("if (flip()) this.{}();", ["close", "reset"][self.random.usize(..2)]),
            (10, _) => format!("if (flip()) this.bus.emit(\"{}\");", ["end", "data"][self.random.usize(..2)]),
            (11, _) => "if (this.isClosed) return;".into(),
            (12, _) => {
                let own = self.guard().unwrap_or_default();
                let timer = format!("setTimeout(() => {field}«!».{});", self.member(own));
                let kept = format!("clearTimeout(this.timer); this.timer = {timer}");
                format!("if (!{field} || this.isClosed) return; {}", if self.random.bool() { timer } else { kept })
            }
            _ if depth < 2 => format!("if (flip()) {{\n{}\n}}", self.block(&mut { *narrowed }, depth + 1)),
            _ => String::new(),
        }
    }
}
