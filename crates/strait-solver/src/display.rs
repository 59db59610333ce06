//! Types as TypeScript source.

use std::fmt::Write;

use crate::*;

/// Below this depth, or past this length, the inside of a type is left out.
const MAX_DEPTH: u32 = 5;
const MAX_LENGTH: usize = 600;

/// How tightly the text around a type binds it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Function,
    Union,
    Intersection,
    Operator,
    Postfix,
}

struct Printer<'s, 'a> {
    solver: &'s Solver<'a>,
    out: String,
    depth: u32,
    elision: Elision,
}

/// What stands in for the parts that are left out.
#[derive(Clone, Copy)]
enum Elision {
    Dots,
    /// A comment, so that the text still parses.
    Comment,
}

impl Solver<'_> {
    pub fn display(&self, ty: Type) -> String {
        self.display_with(ty, Elision::Dots)
    }

    fn display_with(&self, ty: Type, elision: Elision) -> String {
        let mut printer = Printer { solver: self, out: String::new(), depth: 0, elision };
        printer.print(ty, Precedence::Function);
        printer.out
    }

    /// Each variant as valid TypeScript, in the order in which the union prints. One that no value can have is `never`.
    pub fn display_variants(&self, ty: Type) -> Vec<String> {
        let text = |variant| self.display_with(self.reduced(variant), Elision::Comment);
        if ty.is(Tags::UNION) { self.sorted_texts(self.constituents(ty), text) } else { vec![text(ty)] }
    }

    /// The variants of a union, in the order in which they print.
    pub fn in_printed_order(&self, variants: &[Type]) -> Vec<Type> {
        self.sorted_by_text(variants, |variant| self.display(variant)).map(|entry| entry.0).collect()
    }

    /// The arguments that an instance or an alias is written with, or the elements of a tuple.
    pub fn written_arguments(&self, ty: Type) -> Vec<Type> {
        match *self.kind(ty) {
            Kind::Reference { decl, args, .. } => self.shown_args(decl, args).to_vec(),
            Kind::Array { element, .. } => vec![element],
            Kind::Tuple { ref elements, .. } => elements.iter().map(|element| self.element_type(element)).collect(),
            _ => self.alias_of(ty).map_or_else(Vec::new, |alias| self.arguments_of(alias).to_vec()),
        }
    }

    fn sorted_texts(&self, types: &[Type], text: impl FnMut(Type) -> String) -> Vec<String> {
        self.sorted_by_text(types, text).map(|entry| entry.1).collect()
    }

    fn sorted_by_text(
        &self,
        types: &[Type],
        mut text: impl FnMut(Type) -> String,
    ) -> impl Iterator<Item = (Type, String)> {
        let group = |ty: Type| if ty.is(Tags::UNION) { Tags::BOOLEAN_LITERAL } else { ty.tag() }.bits();
        let mut entries: Vec<_> =
            types.iter().map(|&ty| (group(ty), self.number_value(ty).unwrap_or(0.0), text(ty), ty)).collect();
        entries.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then_with(|| a.2.cmp(&b.2)));
        entries.into_iter().map(|entry| (entry.3, entry.2))
    }

    /// Leaves out the `this` of an enclosing class, and what an iterable returns and takes unless that is said.
    fn shown_args(&self, decl: Decl, args: List) -> &[Type] {
        match self.items(args) {
            all @ [_, Type::ANY, Type::ANY]
                if [self.globals.iterable, self.globals.async_iterable].contains(&Some(decl)) =>
            {
                &all[..1]
            }
            all => {
                let params = self.resolve_list(decl, Aspect::TypeParams);
                let outer = params
                    .iter()
                    .take(all.len())
                    .rposition(|&param| self.param_flags(param).contains(ParamFlags::THIS));
                &all[outer.map_or(0, |at| at + 1)..]
            }
        }
    }

    pub fn display_key(&self, key: Key) -> String {
        match key {
            Key::Name(name) => name.to_string(),
            Key::Symbol(symbol) => match self.kind(symbol) {
                Kind::UniqueSymbol { decl: None, name } => format!("[Symbol.{name}]"),
                Kind::UniqueSymbol { name, .. } => format!("[{name}]"),
                _ => "[symbol]".into(),
            },
        }
    }
}

impl Printer<'_, '_> {
    fn text(&mut self, text: impl std::fmt::Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.out, "{text}");
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut each: impl FnMut(&mut Self, T),
    ) {
        for (at, item) in items.into_iter().enumerate() {
            if at > 0 {
                self.text(separator);
            }
            each(self, item);
        }
    }

    fn grouped(&mut self, own: Precedence, around: Precedence, inner: impl FnOnce(&mut Self)) {
        self.text(if own < around { "(" } else { "" });
        inner(self);
        self.text(if own < around { ")" } else { "" });
    }

    fn elide_type(&mut self) {
        self.text(match self.elision {
            Elision::Dots => "...",
            Elision::Comment => "/* ... */ unknown",
        });
    }

    fn inner(&mut self, ty: Type, around: Precedence) {
        if self.depth >= MAX_DEPTH && !ty.is(Tags::PRIMITIVE | Tags::TOP | Tags::PARAM) || self.out.len() > MAX_LENGTH {
            return self.elide_type();
        }
        self.depth += 1;
        self.print(self.solver.force(ty), around);
        self.depth -= 1;
    }

    fn named(&mut self, name: Name, args: &[Type]) {
        self.text(name);
        if !args.is_empty() {
            self.text("<");
            self.separated(args, ", ", |this, &arg| this.inner(arg, Precedence::Function));
            self.text(">");
        }
    }

    /// Prints the alias that a declared type is the body of, if there is one.
    fn alias(&mut self, alias: Type) -> bool {
        let Kind::Alias { decl, args } = self.solver.kind(alias) else { return false };
        self.named(self.solver.name(*decl), self.solver.items(*args));
        true
    }

    fn print(&mut self, ty: Type, around: Precedence) {
        let solver = self.solver;
        if solver.alias_of(ty).is_some_and(|alias| self.alias(alias)) {
            return;
        }
        match solver.kind(ty) {
            Kind::Fresh(literal) => self.print(*literal, around),
            Kind::Literal(Value::String(text)) => self.text(quoted(text)),
            Kind::Literal(Value::BigInt(digits)) => self.text(format_args!("{digits}n")),
            Kind::Literal(value) => self.text(value.text()),
            Kind::EnumMember { owner, .. } if solver.resolve(*owner, Aspect::Type) == ty => {
                self.text(solver.name(*owner))
            }
            Kind::EnumMember { owner, name, .. } => self.text(format_args!("{}.{name}", solver.name(*owner))),
            Kind::UniqueSymbol { decl: None, name } => self.text(format_args!("typeof Symbol.{name}")),
            Kind::UniqueSymbol { name, .. } => self.text(format_args!("typeof {name}")),
            Kind::Union { .. } => self.union(ty, around),
            Kind::Intersection { members, .. } => self.grouped(Precedence::Intersection, around, |this| {
                this.separated(members, " & ", |this, &member| this.inner(member, Precedence::Operator))
            }),
            Kind::Reference { decl, args, .. } => self.named(solver.name(*decl), solver.shown_args(*decl, *args)),
            Kind::EvolvingArray(_) => self.print(solver.finish_evolving(ty), around),
            Kind::Array { element, readonly, .. } => self.maybe_readonly(*readonly, around, |this| {
                this.inner(*element, Precedence::Postfix);
                this.text("[]");
            }),
            Kind::Tuple { elements, readonly, .. } => self.maybe_readonly(*readonly, around, |this| {
                this.text("[");
                this.separated(elements, ", ", Self::element);
                this.text("]");
            }),
            Kind::Anonymous { decl, .. } if solver.decl_flags(*decl).contains(DeclFlags::TYPEOF) => {
                self.grouped(Precedence::Operator, around, |this| {
                    this.text(format_args!("typeof {}", solver.name(*decl)))
                })
            }
            Kind::Mapped { .. } if solver.is_generic_mapped(ty) => self.mapped(ty),
            Kind::Anonymous { .. } | Kind::Shape(_) | Kind::Mapped { .. } => self.object(&solver.members(ty), around),
            Kind::Conditional { .. } => self.grouped(Precedence::Function, around, |this| this.conditional(ty)),
            Kind::Param { decl, .. } => self.text(solver.name(*decl)),
            Kind::Keyof(operand) => self.grouped(Precedence::Operator, around, |this| {
                this.text("keyof ");
                this.inner(*operand, Precedence::Operator);
            }),
            Kind::Indexed { object, index } => {
                self.inner(*object, Precedence::Postfix);
                self.text("[");
                self.inner(*index, Precedence::Function);
                self.text("]");
            }
            Kind::Template { texts, types } => self.template(texts, types),
            Kind::StringMapping(casing, operand) => self.named(format!("{casing:?}").as_str().into(), &[*operand]),
            Kind::NoInfer(operand) => self.named("NoInfer".into(), &[*operand]),
            _ => self.text(keyword(ty)),
        }
    }

    fn maybe_readonly(&mut self, readonly: bool, around: Precedence, inner: impl FnOnce(&mut Self)) {
        self.grouped(if readonly { Precedence::Operator } else { Precedence::Postfix }, around, |this| {
            this.text(if readonly { "readonly " } else { "" });
            inner(this);
        });
    }

    fn union(&mut self, ty: Type, around: Precedence) {
        let solver = self.solver;
        if ty == Type::BOOLEAN {
            return self.text("boolean");
        }
        let plain = solver.regular(ty);
        let mut pieces: Vec<Type> = solver.label(ty).map_or(&[][..], |label| solver.items(List(label))).into();
        let mut rest: Vec<Type> = solver.variants(&plain).to_vec();
        let wholes: Vec<Type> = rest
            .iter()
            .filter(|member| member.is(Tags::BOOLEAN_LITERAL | Tags::ENUM))
            .map(|&member| solver.base_of_literal(member))
            .collect();
        rest.retain(|&member| !pieces.iter().any(|&piece| solver.has_variant(piece, member)));
        for whole in wholes {
            if whole.is(Tags::UNION) && solver.constituents(whole).iter().all(|member| rest.contains(member)) {
                rest.retain(|&member| !solver.has_variant(whole, member));
                pieces.push(whole);
            }
        }
        pieces.extend(rest);
        let texts = solver.sorted_texts(&pieces, |piece| {
            let mut printer = Printer { out: String::new(), ..*self };
            printer.inner(piece, Precedence::Operator);
            printer.out
        });
        let mut length = self.out.len();
        let fitting = texts
            .iter()
            .take_while(|text| {
                let before = length;
                length += text.len();
                before <= MAX_LENGTH
            })
            .count()
            .max(1);
        let own = if texts.len() > 1 { Precedence::Union } else { Precedence::Postfix };
        self.grouped(own, around, |this| {
            this.text(texts[..fitting].join(" | "));
            if fitting < texts.len() {
                this.text(" | ");
                this.elide_type();
            }
        });
    }

    fn element(&mut self, element: &Element) {
        self.text(if element.arity.is_fixed() { "" } else { "..." });
        let optional = if element.arity == Arity::Optional { "?" } else { "" };
        if let Some(label) = element.label {
            self.text(format_args!("{label}{optional}: "));
        }
        let suffix = if element.arity == Arity::Rest {
            "[]"
        } else if element.label.is_none() {
            optional
        } else {
            ""
        };
        self.inner(element.ty, if suffix.is_empty() { Precedence::Function } else { Precedence::Postfix });
        self.text(suffix);
    }

    fn template(&mut self, texts: &[Name], types: &[Type]) {
        let escaped = |text: &str| text.replace('\\', "\\\\").replace('`', "\\`").replace("${", "\\${");
        self.text(format_args!("`{}", escaped(&texts[0])));
        for (&hole, after) in types.iter().zip(&texts[1..]) {
            self.text("${");
            self.inner(hole, Precedence::Function);
            self.text(format_args!("}}{}", escaped(after)));
        }
        self.text("`");
    }

    fn conditional(&mut self, ty: Type) {
        let Some(view) = self.solver.conditional_view(ty) else { return self.elide_type() };
        let ((check, extends), [then, otherwise]) = (self.solver.conditional_test(&view), self.solver.branches(&view));
        for (part, after) in [(check, " extends "), (extends, " ? "), (then, " : ")] {
            self.inner(part, Precedence::Union);
            self.text(after);
        }
        self.inner(otherwise, Precedence::Function);
    }

    fn mapped(&mut self, ty: Type) {
        let Some(view) = self.solver.mapped_view(ty) else { return self.elide_type() };
        self.text("{ [");
        self.inner(view.param, Precedence::Function);
        self.text(" in ");
        self.inner(self.solver.mapped_keys(ty), Precedence::Function);
        if view.rename.is_some() {
            self.text(" as ");
            self.inner(self.solver.name_for(&view, view.param), Precedence::Function);
        }
        self.text(view.optional.map_or("]: ", |adds| if adds { "]?: " } else { "]-?: " }));
        self.inner(self.solver.value_for(&view, view.param), Precedence::Function);
        self.text("; }");
    }

    fn object(&mut self, shape: &Shape, around: Precedence) {
        let signatures = || {
            shape
                .calls
                .iter()
                .map(|&call| ("", call))
                .chain(shape.constructs.iter().map(|&construct| ("new ", construct)))
        };
        if shape.is_empty() {
            return self.text("{}");
        }
        if let (Some((prefix, only)), 1) =
            (signatures().next(), signatures().count() + shape.properties.len() + shape.indexes.len())
        {
            return self.grouped(Precedence::Function, around, |this| this.signature(prefix, only, " => "));
        }
        self.text("{ ");
        for (prefix, signature) in signatures() {
            if self.out.len() <= MAX_LENGTH {
                self.signature(prefix, signature, ": ");
                self.text("; ");
            }
        }
        for index in &shape.indexes {
            self.text("[key: ");
            self.inner(index.key, Precedence::Function);
            self.text("]: ");
            self.inner(index.value, Precedence::Function);
            self.text("; ");
        }
        for property in &shape.properties {
            if self.out.len() > MAX_LENGTH {
                self.text(match self.elision {
                    Elision::Dots => "...; ",
                    Elision::Comment => "/* ... */ ",
                });
                break;
            }
            self.property(property);
        }
        self.text("}");
    }

    fn property(&mut self, property: &Property) {
        self.text(if property.flags.contains(PropertyFlags::READONLY) { "readonly " } else { "" });
        let is_plain = |name: &str| {
            name.chars()
                .enumerate()
                .all(|(at, c)| c.is_alphabetic() || matches!(c, '_' | '$' | '#') || at > 0 && c.is_numeric())
        };
        match property.key {
            Key::Name(name) if (name.is_empty() || !is_plain(&name)) && property.key.as_index().is_none() => {
                self.text(quoted(&name))
            }
            key => self.text(self.solver.display_key(key)),
        }
        self.text(if property.is_optional() { "?" } else { "" });
        let is_method = property.flags & (PropertyFlags::METHOD | PropertyFlags::READONLY) == PropertyFlags::METHOD;
        let method = || self.solver.single_signature(self.solver.declared_type(property), CallKind::Call);
        if let Some(signature) = is_method.then(method).flatten() {
            self.signature("", signature, ": ");
        } else {
            self.text(": ");
            self.inner(self.solver.present_type(property), Precedence::Function);
        }
        self.text("; ");
    }

    fn type_param(&mut self, param: Type) {
        self.print(param, Precedence::Function);
        for (word, bound) in [(" extends ", self.solver.constraint(param)), (" = ", self.solver.default_of(param))] {
            if let Some(bound) = bound {
                self.text(word);
                self.inner(bound, Precedence::Function);
            }
        }
    }

    fn signature(&mut self, prefix: &str, signature: Signature, arrow: &str) {
        let solver = self.solver;
        let data = solver.signature_data(signature);
        self.text(prefix);
        if signature.is_generic() {
            self.text("<");
            self.separated(solver.type_params(signature), ", ", |this, &param| this.type_param(param));
            self.text(">");
        }
        self.text("(");
        let this = data.this.map(|ty| Parameter { name: "this".into(), ty, arity: Arity::Required });
        self.separated(this.iter().chain(&data.params), ", ", |this, param| {
            let (dots, mark) = (
                if param.arity == Arity::Rest { "..." } else { "" },
                if param.arity == Arity::Optional { "?" } else { "" },
            );
            this.text(format_args!("{dots}{}{mark}: ", param.name));
            this.inner(solver.part_of(signature, param.ty), Precedence::Function);
        });
        self.text(format_args!("){arrow}"));
        let Some(predicate) = solver.predicate(signature) else {
            return self.inner(solver.return_type(signature), Precedence::Function);
        };
        self.text(if predicate.asserts { "asserts " } else { "" });
        self.text(
            predicate.subject.and_then(|at| data.params.get(at as usize)).map_or("this", |param| param.name.as_str()),
        );
        if let Some(ty) = predicate.ty {
            self.text(" is ");
            self.inner(ty, Precedence::Function);
        }
    }
}

fn keyword(ty: Type) -> &'static str {
    match ty {
        Type::UNKNOWN => "unknown",
        Type::STRING => "string",
        Type::NUMBER => "number",
        Type::BIGINT => "bigint",
        Type::SYMBOL => "symbol",
        Type::VOID => "void",
        Type::NON_PRIMITIVE => "object",
        Type::NULL => "null",
        Type::UNDEFINED => "undefined",
        Type::ANY_FUNCTION => "Function",
        _ if ty.is(Tags::ANY) => "any",
        _ if ty.is_never() => "never",
        _ => "unresolved",
    }
}

fn quoted(text: &str) -> String {
    let mut out = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => {
                out.push_str(&format!("\\u{:04X}", c as u32))
            }
            _ => out.push(c),
        }
    }
    out + "\""
}
