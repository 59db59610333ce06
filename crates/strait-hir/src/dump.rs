//! The lowered form of a file as text, for tests and debugging.

use std::fmt::Write;

use strait_db::{Db, File};
use strait_syntax::ensure_stack;

use crate::*;

/// Prints every unit of a file. A node is `(label children...)`, and a bound name is `name#binding`.
pub fn dump(db: &dyn Db, file: File) -> String {
    let mut out = String::new();
    for &id in units_of(db, file) {
        let mut printer = Printer { db, unit: unit(db, id), out: &mut out };
        printer.unit(id);
    }
    out
}

/// Such as `Class Shape / Function area`.
pub fn describe_unit(db: &dyn Db, id: UnitId) -> String {
    match id.parent(db).filter(|parent| parent.kind(db) != UnitKind::File) {
        Some(parent) => format!("{} / {}", describe_unit(db, parent), own_label(db, id)),
        None => own_label(db, id),
    }
}

fn own_label(db: &dyn Db, id: UnitId) -> String {
    let label = format!("{:?} {}{}", id.kind(db), id.name(db), "'".repeat(id.disambiguator(db).min(8) as usize));
    label.trim_end().to_owned()
}

struct Printer<'a> {
    db: &'a dyn Db,
    unit: &'a Unit,
    out: &'a mut String,
}

impl Printer<'_> {
    fn unit(&mut self, id: UnitId) {
        let unit = self.unit;
        _ = write!(self.out, "== {}{}", describe_unit(self.db, id), if unit.is_ambient { " (ambient)" } else { "" });
        for node in unit.root_nodes() {
            self.out.push('\n');
            self.node(node, 0);
        }
        self.out.push('\n');
        for binding in unit.bindings.values() {
            for decl in binding.decls.iter().filter(|decl| matches!(decl, Decl::Import(_))) {
                _ = writeln!(self.out, "import {} = {}", binding.name, self.decl(*decl));
            }
            for expando in &binding.expandos {
                _ = match expando {
                    Expando::Own(property) => writeln!(self.out, "expando {}.{}", binding.name, property.name),
                    Expando::Inherited(property) => {
                        writeln!(self.out, "expando {}.prototype.{}", binding.name, property.name)
                    }
                    Expando::Unnamed => writeln!(self.out, "expando {}[?]", binding.name),
                };
            }
        }
        for &name in &unit.links.export_order {
            let decls: Vec<String> = unit.links.exported(name).iter().map(|&decl| self.decl(decl)).collect();
            _ = writeln!(self.out, "export {name} = [{}]", decls.join(", "));
        }
        for specifier in &unit.links.star_exports {
            _ = writeln!(self.out, "export * from {specifier}");
        }
        self.out.push('\n');
    }

    fn node(&mut self, node: Node, depth: usize) {
        let mut children = Vec::new();
        self.unit.for_each_child(node, &mut |child| children.push(child));
        let label = self.label(node);
        if children.is_empty() && !label.contains(' ') {
            return self.out.push_str(&label);
        }
        _ = write!(self.out, "({label}");
        for child in children {
            let starts_line = matches!(child, Node::Stmt(_) | Node::Member(_));
            match starts_line {
                true => _ = write!(self.out, "\n{:1$}", "", 2 * (depth + 1).min(40)),
                false => self.out.push(' '),
            }
            if let Some(role) = self.role(node, child) {
                _ = write!(self.out, "{role}:");
            }
            ensure_stack(|| self.node(child, depth + usize::from(starts_line)));
        }
        self.out.push(')');
    }

    /// Names the children that their order alone does not tell apart.
    fn role(&self, parent: Node, child: Node) -> Option<&'static str> {
        let is = |ty: Option<TypeRefId>| ty.map(Node::Type) == Some(child);
        match parent {
            Node::Function(id) if is(self.unit[id].this) => Some("this"),
            Node::Function(id) if is(self.unit[id].returns) => Some("returns"),
            Node::Function(id) if is(self.unit[id].declared_as) => Some("declared-as"),
            Node::TypeParam(id) if is(self.unit[id].default) => Some("default"),
            Node::Class(id) if self.unit[id].extends.map(Node::Expr) == Some(child) => Some("extends"),
            Node::Class(id) if self.unit[id].implements.iter().any(|&ty| is(Some(ty))) => Some("implements"),
            _ => None,
        }
    }

    fn label(&self, node: Node) -> String {
        let unit = self.unit;
        let named = |keyword: &str, name: Option<Name>| name.map_or(keyword.into(), |name| format!("{keyword} {name}"));
        match node {
            Node::Expr(id) => self.expr(&unit[id]),
            Node::Stmt(id) => self.stmt(&unit[id].kind),
            Node::Type(id) => self.ty(&unit[id]),
            Node::Pat(id) => match &unit[id] {
                &Pat::Name { name, binding } => ident(Ident { name, binding: Some(binding) }),
                Pat::Object(elements) => format!("ObjectPat{}", list(elements.iter().map(pat_element))),
                Pat::Array(elements) => format!("ArrayPat{}", list(elements.iter().map(pat_element))),
                Pat::Missing => "_".into(),
            },
            Node::Declarator(id) => format!("{:?}{}", unit[id].kind, modifiers(unit[id].modifiers)),
            Node::TypeParam(id) => {
                let TypeParam { name, binding, modifiers: marks, .. } = unit[id];
                format!("TypeParam {}{}", ident(Ident { name, binding: Some(binding) }), modifiers(marks))
            }
            Node::Function(id) => function(&unit[id], named(&variant(&unit[id].kind), unit[id].name)),
            Node::Class(id) => named("Class", unit[id].name) + &modifiers(unit[id].modifiers),
            Node::Interface(id) => named("Interface", Some(unit[id].name)),
            Node::Alias(id) => named("Alias", Some(unit[id].name)),
            Node::Enum(id) => named("Enum", Some(unit[id].name)) + &modifiers(unit[id].modifiers),
            Node::Member(id) => self.member(&unit[id]),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        let link = |label: &str, chain: &Chain| match chain {
            Chain::None => label.to_owned(),
            chain => format!("{label} {chain:?}"),
        };
        match expr {
            Expr::Ident(it) => ident(*it),
            Expr::Literal(it) => literal(*it),
            Expr::Template { texts, .. } => {
                format!("Template{}", list(texts.iter().map(|it| format!("{:?}", it.as_str()))))
            }
            Expr::Function(FunctionRef::Unit(child)) => self.child(*child),
            Expr::Property { name, chain, .. } => link(&format!(".{name}"), chain),
            Expr::Element { chain, .. } | Expr::NonNull { chain, .. } => link(&variant(expr), chain),
            Expr::Call(call) if call.kind == CallKind::Plain => link("Call", &call.chain),
            Expr::Call(call) => variant(&call.kind),
            Expr::Require(name) | Expr::PrivateName(name) => format!("{} {name}", variant(expr)),
            Expr::Jsx(jsx) if let JsxTag::Intrinsic(name) = jsx.tag => format!("Jsx {name}"),
            Expr::Unary { op, .. } => variant(op),
            Expr::Binary { op, .. } => variant(op),
            Expr::Logical { op, .. } => variant(op),
            Expr::Assign { op, .. } if *op != AssignOp::Plain => format!("Assign {op:?}"),
            Expr::Yield { delegates: true, .. } => "Yield*".into(),
            _ => variant(expr),
        }
    }

    fn stmt(&self, stmt: &StmtKind) -> String {
        match stmt {
            StmtKind::Item(child) => self.child(*child),
            StmtKind::ForEach { kind, .. } => format!("For{kind:?}"),
            StmtKind::Break(Some(label)) | StmtKind::Continue(Some(label)) | StmtKind::Labeled { label, .. } => {
                format!("{} {label}", variant(stmt))
            }
            StmtKind::Switch { cases, .. } => {
                let case = |case: &SwitchCase| if case.test.is_some() { "case" } else { "default" }.to_owned();
                format!("Switch{}", list(cases.iter().map(case)))
            }
            _ => variant(stmt),
        }
    }

    fn ty(&self, ty: &TypeRef) -> String {
        let dotted = |names: &[Name]| names.iter().map(|name| format!(".{name}")).collect::<String>();
        match ty {
            TypeRef::Keyword(keyword) => variant(keyword).to_lowercase(),
            TypeRef::Literal(it) => literal(*it),
            TypeRef::Named { head, rest, .. } => ident(*head) + &dotted(rest),
            TypeRef::Import { specifier, path, is_typeof, .. } => {
                format!("{}import({specifier}){}", if *is_typeof { "typeof " } else { "" }, dotted(path))
            }
            TypeRef::Tuple(elements) => format!("Tuple{}", list(elements.iter().map(|it| variant(&it.kind)))),
            TypeRef::Mapped(it) => format!("Mapped readonly:{:?} optional:{:?}", it.readonly, it.optional),
            TypeRef::Infer(param) => format!("Infer {}", self.unit[*param].name),
            TypeRef::Template { texts, .. } => {
                format!("Template{}", list(texts.iter().map(|it| format!("{:?}", it.as_str()))))
            }
            TypeRef::Predicate { asserts, subject, .. } => {
                format!("{} {}", if *asserts { "Asserts" } else { "Is" }, subject.map_or("this", |name| name.as_str()))
            }
            TypeRef::Unit(child) => self.child(*child),
            _ => variant(ty),
        }
    }

    fn member(&self, member: &Member) -> String {
        let mut label = variant(&member.kind);
        label.extend(member.key.name().map(|name| format!(" {name}")));
        label += &modifiers(member.modifiers);
        match member.kind {
            MemberKind::ParameterProperty { index, .. } => format!("{label} {index}"),
            MemberKind::Method(FunctionRef::Unit(child))
            | MemberKind::Getter(FunctionRef::Unit(child))
            | MemberKind::Setter(FunctionRef::Unit(child))
            | MemberKind::Constructor(FunctionRef::Unit(child))
            | MemberKind::StaticBlock(FunctionRef::Unit(child)) => format!("{label} {}", self.child(child)),
            _ => label,
        }
    }

    fn decl(&self, decl: Decl) -> String {
        match decl {
            Decl::Item(child) => self.child(child),
            Decl::Import(index) => match &self.unit.links.imports[index as usize] {
                Import::Named { specifier, name } => format!("{name} from {specifier}"),
                Import::Required { specifier, name } => format!("require({specifier}).{name}"),
                Import::Module { specifier } => format!("* from {specifier}"),
                Import::Entity(path) => path.iter().map(Name::as_str).collect::<Vec<_>>().join("."),
            },
            _ => variant(&decl),
        }
    }

    fn child(&self, id: UnitId) -> String {
        format!("-> {}", own_label(self.db, id))
    }
}

fn function(function: &Function, mut label: String) -> String {
    label += &modifiers(function.modifiers);
    label.extend(function.uses_this.then_some(" uses-this"));
    label.extend(function.uses_arguments.then_some(" uses-arguments"));
    label.extend(function.this_assignments.iter().map(|property| format!(" assigns-{}", property.name)));
    label
}

fn pat_element(element: &PatElement) -> String {
    match element.key {
        _ if element.is_rest => "...".into(),
        key => key.name().map_or("_".into(), |name| name.to_string()),
    }
}

fn ident(ident: Ident) -> String {
    match ident.binding {
        Some(binding) => format!("{}#{}", ident.name, binding.into_raw()),
        None => ident.name.to_string(),
    }
}

fn literal(literal: Literal) -> String {
    match literal {
        Literal::Null => "null".into(),
        Literal::Boolean(value) => value.to_string(),
        Literal::Number(bits) => f64::from_bits(bits).to_string(),
        Literal::BigInt(digits) => format!("{digits}n"),
        Literal::String(text) => format!("{:?}", text.as_str()),
    }
}

fn modifiers(modifiers: Modifiers) -> String {
    modifiers.iter_names().map(|(name, _)| format!(" {}", name.to_lowercase())).collect()
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}

/// The name of an enum's variant.
fn variant(value: &impl std::fmt::Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphanumeric).collect()
}
