//! The idioms that the deep profile proves beyond plain guards, and the writes that undo them.

use super::{Scope, VALUES, Writer};

pub const MEMBERS: &str = "record«: Record<string, string>» = { k: \"v\", j: \"w\" }; key = \"k\";
mixed«: Value[]» = [\"m\", null, 0]; peers«: Box[]» = []; once«: string | null» = null; pair«: [] | [string]» = [];
list«: string | readonly string[]» = \"l\"; choice«: Choice» = { on: true, load: \"c\" };
packet«: { head: { kind: \"text\" }; load: string } | { head: { kind: \"ping\" }; load: number }» = { head: { kind: \"ping\" }, load: 1 };
fill()«: void» { this.a ??= \"filled\"; if (flip()) this.b = null; }
isReady()«: boolean» { return this.b != null; }";

pub const FUNCTIONS: &str = "«type Choice = { on: true; load: string } | { on?: false; load: number };»
function need(value«: Value»)«: void» { if (value == null) throw new Error(); }
function prepare(box«: Box»)«: void» { box.fill(); }
const isText = (value«: Value») => typeof value === \"string\" && value !== \"\";";

impl Writer {
    /// A condition, and what is worth reading under it.
    pub(super) fn idiomatic_test(&mut self, scope: &Scope) -> (String, String) {
        let (place, other, object, array) =
            (self.place(scope), self.place(scope), self.pick(&scope.boxes), self.array(scope));
        match self.random.u8(..16) {
            0 => (format!("Boolean({place})"), place),
            1 => (format!("({object}.next?.ticks ?? -1) {} 0", self.pick(&[">=", "<"])), format!("{object}.next")),
            2 => (format!("[\"on\"].includes({object}.mode)"), format!("{object}.mode")),
            3 => {
                let test = self.pick(&["@.key in @.record", "Object.hasOwn(@.record, @.key)"]);
                (test.replace('@', &object), format!("{object}.record[{object}.key]"))
            }
            4 => (format!("{object}.packet.head.kind === \"text\""), format!("{object}.packet.load")),
            5 => (format!("{object}.pair.length > 0"), format!("{object}.pair[0]")),
            6 => (format!("{object}.mixed.some(isText)"), format!("{object}.mixed.find(isText)")),
            7 => {
                (format!("({object}.mixed.length > 0 && {object}.mixed.every(Boolean))"), format!("{object}.mixed[0]"))
            }
            8 => (format!("{object}.isReady()"), format!("{object}.b")),
            9 => (format!("{object}.once"), format!("{object}.once")),
            10 => (format!("!({place} == null && {other} == null)"), other),
            11 => (format!("{place} === (({place} = {}), \"text\")", self.pick(&VALUES)), place),
            12 => {
                let index =
                    self.pick(&["@.length >> 1", "3 % @.length", "Math.min(2, @.length - 1)"]).replace('@', &array);
                (format!("{array}.length"), format!("{array}[{index}]"))
            }
            _ if scope.conditions.is_empty() => (place.clone(), place),
            _ => (self.pick(&scope.conditions), self.pick(&[&scope.recent[..], &[place]].concat())),
        }
    }

    pub(super) fn idiomatic_write(&mut self, scope: &Scope) -> (String, String) {
        let (write, read) = [
            ("delete @.record[@.key];", "@.record[@.key]"),
            ("@.record[@.key] = \"r\";", "@.record[@.key]"),
            ("@.key = flip() ? \"k\" : \"none\";", "@.record[@.key]"),
            ("@.mixed.unshift(null);", "@.mixed[0]"),
            ("@.mixed = [\"n\"];", "@.mixed[0]"),
            ("@.once = \"set\";", "@.once"),
            ("@.pair = flip() ? [] : [\"p\"];", "@.pair[0]"),
            (
                "@.packet = flip() ? { head: { kind: \"text\" }, load: \"t\" } : { head: { kind: \"ping\" }, load: 2 };",
                "@.packet.load",
            ),
            ("@.choice = flip() ? { on: true, load: \"c\" } : { load: 3 };", "@.choice.load"),
            ("@.fill();", "@.a"),
            ("prepare(@);", "@.a"),
        ][self.random.usize(..11)];
        let object = self.pick(&scope.boxes);
        (write.replace('@', &object), read.replace('@', &object))
    }

    pub(super) fn idiomatic_statement(&mut self, scope: &mut Scope) -> String {
        let (place, object, array, name) =
            (self.place(scope), self.pick(&scope.boxes), self.array(scope), self.name("n"));
        let mut inner = Scope { in_loop: true, ..scope.inner() };
        let mut looping = |this: &mut Self, head: String, read: String| {
            inner.recent.push(read);
            format!("for ({head}) {}", this.block(inner.clone()))
        };
        let (statement, read) = match self.random.u8(..11) {
            0 => {
                let test = self.test(scope);
                scope.conditions.push(name.clone());
                return format!("const {name} = {test};");
            }
            1 => {
                return looping(
                    self,
                    format!("const {name} of {object}.mixed.filter({})", ["Boolean", "(it) => it"][name.len() % 2]),
                    name,
                );
            }
            2 => {
                return looping(
                    self,
                    format!("const {name} of {object}.peers.filter((it) => it.a != null)"),
                    format!("{name}.a"),
                );
            }
            3 => {
                return looping(
                    self,
                    format!("const {name} of Object.keys({object}.record)"),
                    format!("{object}.record[{name}]"),
                );
            }
            4 => {
                let index = self
                    .pick(&["(# + 1) % @.length", "@.length - 1 - #", "# + 1"])
                    .replace('@', &array)
                    .replace('#', &name);
                return looping(
                    self,
                    format!("let {name} = 0; flip() && {name} < {array}.length; {name}++"),
                    format!("{array}[{index}]"),
                );
            }
            5 => (format!("const {name} = {{ ...{object} }};"), format!("{name}.a")),
            6 => (
                format!("const {name} = /^(a)(b)?/.exec(flip() ? \"a\" : \"ab\"); if (!{name}) return;"),
                format!("{name}[{}]", self.random.u8(1..3)),
            ),
            7 => (
                format!("const {{ on: {name}on = false, load: {name} }} = {object}.choice; if ({name}on) return;"),
                name,
            ),
            8 => return format!("try {{ need({place}); see({}, {place}); }} catch {{}}", self.name("")),
            9 => {
                return format!(
                    "{{ const {name} = {object}.list; if (!Array.isArray({name})) see({}, {name}); }}",
                    self.name("")
                );
            }
            _ => {
                let (early, read) = (self.pick(&["", "", &format!("{name}f();")]), self.name(""));
                return format!(
                    "{{ const {name} = {place}; {early} if ({name} != null) {name}f(); function {name}f() {{ see({read}, {name}); }} }}"
                );
            }
        };
        scope.recent.push(read);
        statement
    }
}
